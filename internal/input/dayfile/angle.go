package dayfile

import (
	"regexp"
	"strconv"
	"strings"
)

// angle matches 39°44'16.8"N, N 39 44.28, -39:44:17 and 39.738° N.
var angle = regexp.MustCompile(`^([NSEW-]?) ?(\d{1,3}(?:\.\d+)?) ?(?:[°º˚D:]|DEG)?` +
	`(?:(?: |\b)(\d{1,2}(?:\.\d+)?) ?['′’´:]?(?:(?: |\b)(\d{1,2}(?:\.\d+)?) ?(?:["″”]|''|′′|’’)?)?)? ?([NSEW]?)$`)

// degrees reads a coordinate that is not a plain number: one with minutes, seconds or a hemisphere.
func (c *cursor) degrees(f *field, cell string) (float64, bool) {
	m := angle.FindStringSubmatch(strings.NewReplacer(",", ".", "−", "-").Replace(strings.ToUpper(cell)))
	valid := m != nil && (m[1] == "" || m[5] == "")
	var x float64
	for i, per := 2, 1.0; valid && i <= 4; i, per = i+1, per*60 {
		part, _ := strconv.ParseFloat(m[i], 64)
		// Only the last part may have a fraction.
		valid = (i == 2 || part < 60) && (i == 4 || m[i+1] == "" || !strings.Contains(m[i], "."))
		x += part / per
	}
	if !valid {
		c.failAt(f, `%s is not a number of degrees; write it as 39.738 or 39°44'17"N`, quote(cell))
		return 0, false
	}
	switch side := m[1] + m[5]; {
	case side != "" && side != "-" && (side == "N" || side == "S") != (f.Name == "lat"):
		c.failAt(f, "%s does not belong in the column %s; are lat and lon swapped?", quote(cell), f.Name)
		return 0, false
	case side == "-", side == "S", side == "W":
		return -x, true
	}
	return x, true
}
