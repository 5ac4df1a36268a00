package sheet

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// format is what a cell's number format says of the number's meaning. The zero value says nothing.
type format struct {
	date, time bool
	// elapsed says that hours run on past 24.
	elapsed bool
	// colon says that the last two digits are shown as minutes.
	colon   bool
	percent bool
	// unit is shown after the number.
	unit string
}

var (
	// literals are the parts of a format that are shown as they are, or not at all.
	literals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general|e[+-])`)
	padding  = regexp.MustCompile(`["\\]|[_*].`)
	// digitsAsClock is a format that shows 630 as 06:30.
	digitsAsClock = regexp.MustCompile(`^[0#]{1,2}:00$`)
	elapsedTime   = regexp.MustCompile(`(?i)\[(h+|m+|s+)\]`)
	shownUnit     = regexp.MustCompile(`(?i)(?:[0#]|general) ?(m3|m³|cbm|hl|kl|l|lt|ltr|litres|liters|(us |uk |imp\.? )?gal(lons)?|kg|t|lbs?|mi|miles|km|m|h|hrs?|hours|mins?|minutes|s|sec)\.?$`)
)

// formatOf takes the number of a built-in format, or a format's own code.
func formatOf(builtIn int, code *string) format {
	if code == nil {
		return format{
			date:    builtIn >= 14 && builtIn <= 17 || builtIn == 22 || builtIn >= 27 && builtIn <= 31 || builtIn == 36 || builtIn >= 50 && builtIn <= 58,
			time:    builtIn >= 18 && builtIn <= 21 || builtIn >= 32 && builtIn <= 35 || builtIn >= 45 && builtIn <= 47,
			elapsed: builtIn == 46,
			percent: builtIn == 9 || builtIn == 10,
		}
	}
	section, _, _ := strings.Cut(*code, ";")
	codes := strings.ToLower(literals.ReplaceAllString(section, ""))
	f := format{date: strings.ContainsAny(codes, "yd"), elapsed: elapsedTime.MatchString(section), percent: strings.Contains(codes, "%")}
	f.time = f.elapsed || strings.ContainsAny(codes, "hs")
	shown := strings.TrimSpace(padding.ReplaceAllString(section, ""))
	f.colon = digitsAsClock.MatchString(shown)
	if m := shownUnit.FindStringSubmatch(shown); m != nil && !f.date && !f.time {
		f.unit = m[1]
	}
	return f
}

// show writes a stored number so that its meaning is plain: a date, a time, a percentage or a quantity.
func (f format) show(cell string, date1904 bool) string {
	x, err := strconv.ParseFloat(cell, 64)
	if err != nil || !(math.Abs(x) < 3e6) { // the last date is day 2,958,465
		return cell
	}
	seconds := int64(math.Round(x * 24 * 3600))
	switch {
	case f.percent:
		return strconv.FormatFloat(x*100, 'g', 12, 64) + "%"
	case f.colon && x >= 0 && x == math.Round(x):
		return fmt.Sprintf("%02d:%02d", int(x)/100, int(x)%100)
	case f.unit != "":
		return cell + " " + f.unit
	case !f.date && !f.time, x < 0:
		return cell
	case f.elapsed || x < 2:
		if !f.elapsed && x > 1 {
			seconds %= 24 * 3600
		}
		return fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	}
	day := 30
	if date1904 {
		day += 1462
	}
	return strings.TrimSuffix(time.Date(1899, 12, day, 0, 0, int(seconds), 0, time.UTC).Format(time.DateTime), " 00:00:00")
}
