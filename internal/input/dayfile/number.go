package dayfile

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/fuelplan/fuelplan/internal/input/table"
)

// marks is a set of decimal marks.
type marks uint8

const (
	point marks = 1 << iota
	comma
)

// numeral is a number as it was written, with its value under either decimal mark.
type numeral struct {
	// fits has the marks under which the text is a number.
	fits             marks
	asPoint, asComma float64
}

func (n numeral) ambiguous() bool { return n.fits == point|comma && n.asPoint != n.asComma }

func (n numeral) under(mark marks) float64 {
	if mark == comma {
		return n.asComma
	}
	return n.asPoint
}

func parseNumeral(cell string) numeral {
	var n numeral
	var ok bool
	if n.asPoint, ok = parseUnder(cell, '.', ','); ok {
		n.fits |= point
	}
	if n.asComma, ok = parseUnder(cell, ',', '.'); ok {
		n.fits |= comma
	}
	return n
}

// parseUnder reads a number whose thousands may be grouped by the other mark, by
// spaces or by apostrophes, in threes and in one way throughout.
func parseUnder(cell string, decimal, thousands byte) (float64, bool) {
	var buffer [40]byte
	if cell == "" || len(cell) > len(buffer) {
		return 0, false
	}
	digits := buffer[:0]
	if cell[0] == '-' || cell[0] == '+' {
		digits, cell = append(digits, cell[0]), cell[1:]
	}
	var group byte
	run, i := 0, 0
whole:
	for ; i < len(cell); i++ {
		switch c := cell[i]; {
		case c >= '0' && c <= '9':
			digits, run = append(digits, c), run+1
		case c != thousands && c != ' ' && c != '\'':
			break whole
		case group == 0 && run >= 1 && run <= 3 && cell[0] != '0', group == c && run == 3:
			group, run = c, 0
		default:
			return 0, false
		}
	}
	if group != 0 && run != 3 {
		return 0, false
	}
	for first := i; i < len(cell); i++ {
		switch c := cell[i]; {
		case c == decimal && i == first:
			digits = append(digits, '.')
		case c >= '0' && c <= '9', group == 0 && (c == 'e' || c == 'E' || c == '-' || c == '+'):
			digits = append(digits, c)
		default:
			return 0, false
		}
	}
	x, err := strconv.ParseFloat(string(digits), 64)
	return x, err == nil
}

// splitNumber splits a cell such as "2 500 l" or "€4,20" into the number and its unit.
func splitNumber(cell string) (number, unit string) {
	if !strings.ContainsFunc(cell, func(r rune) bool { return r > '9' || r < '+' }) {
		return cell, ""
	}
	cell = strings.NewReplacer("−", "-", "’", "'").Replace(norm.NFKC.String(cell))
	for _, sign := range []string{"€", "$", "£", "EUR"} {
		if rest, ok := strings.CutPrefix(cell, sign); ok {
			return strings.TrimSpace(rest), "€"
		}
	}
	for i, r := range cell {
		exponent := (r == 'e' || r == 'E') && i+1 < len(cell) && strings.ContainsRune("+-0123456789", rune(cell[i+1]))
		if unicode.IsLetter(r) && !exponent || strings.ContainsRune("%°€$£", r) {
			return strings.TrimSpace(cell[:i]), cell[i:]
		}
	}
	return cell, ""
}

// number reads a cell in the measure's own unit.
func (c *cursor) number(f *field, cell string) (float64, bool) {
	x, _, ok := c.measured(f, cell)
	return x, ok
}

// measured is number, with the factor of the unit in which the cell is written.
func (c *cursor) measured(f *field, cell string) (x, factor float64, ok bool) {
	digits, unit := splitNumber(cell)
	n := parseNumeral(digits)
	if f.Measure == table.Degrees && (n.fits == 0 || unit != "" || strings.Contains(digits, " ")) {
		x, ok = c.degrees(f, cell)
		return x, 1, ok
	}
	if f.Measure == table.Duration && (n.fits == 0 || unit != "") {
		if minutes, ok := parseDuration(cell); ok {
			return minutes, 1, true
		}
	}
	if n.fits == 0 {
		c.failAt(f, "%s is not a number", quote(cell))
		return 0, 0, false
	}
	if factor, ok = c.factor(f, cell, unit); !ok {
		return 0, 0, false
	}
	mark := n.fits
	if n.ambiguous() {
		if mark = c.settle(f, digits, factor); mark == 0 {
			c.failOnce(f, "%s is %v with a decimal point and %v with a decimal comma; pass --decimal point or --decimal comma",
				quote(cell), n.asPoint, n.asComma)
			return 0, 0, false
		}
	}
	x = n.under(mark)
	// A spreadsheet stores 80% as 0.8, whatever the heading says.
	if f.Measure == table.Share && unit == "" && factor != 1 && x > 0 && x <= 1 {
		c.failAt(f, "%s may be a percentage or a fraction; take the %% out of the heading, and write 0.8 or 80%%", quote(cell))
		return 0, 0, false
	}
	return x * factor, factor, true
}

// settle finds the decimal mark of a number such as 2.500, or 0 where nothing shows it.
func (c *cursor) settle(f *field, digits string, factor float64) marks {
	written, other := point, comma
	if strings.Contains(digits, ",") {
		written, other = comma, point
	}
	switch {
	case f.Measure == table.Degrees, f.Measure == table.Share, f.Measure == table.Density && factor == 1:
		return written // these are never in the thousands
	case c.src.Separator == 0 && written == point && !strings.HasSuffix(digits, "0"):
		return point // a workbook stores its numbers so, whatever it shows
	case c.src.Separator == ',' && !c.src.Quoted && f.Measure == table.Distance:
		return point // no cell has a comma, so a million roads need no survey
	}
	// Whole numbers in the thousands, such as litres, show little of how others are written.
	whole := f.Measure == table.Count || factor < 100 && (f.Measure == table.Volume || f.Measure == table.Weight)
	inColumn, inSheet := c.decimalMarks(f)
	// Where the decimal mark is a comma, spreadsheets separate their cells with something else.
	pointFile := c.src.Separator == ',' && inSheet&comma == 0
	switch {
	case inColumn == point, inColumn == comma:
		return inColumn
	case inColumn == 0 && (inSheet == other || inSheet == written && !whole):
		return inSheet
	case pointFile && written == point && !whole && (f.Measure != table.Amount || c.options.Decimal == ""):
		return point
	case c.options.Decimal != "":
		return map[string]marks{"point": point, "comma": comma}[c.options.Decimal]
	case pointFile && written == comma && whole:
		return point
	}
	return 0
}

// decimalMarks tells which marks the numbers that can be read in only one way
// use. Coordinates do not count: they are pasted from maps.
func (c *cursor) decimalMarks(f *field) (inColumn, inSheet marks) {
	if c.marks == nil {
		c.marks = map[int]marks{}
		c.survey(func(f *field, cell string) {
			if f.Measure < table.Count || f.Measure == table.Degrees || !strings.ContainsAny(cell, ".,") {
				return
			}
			for _, item := range f.items(cell) {
				digits, _ := splitNumber(item)
				// A workbook's own numbers say nothing of those that were typed as text.
				if fits := parseNumeral(digits).fits; fits == comma || fits == point && c.src.Separator != 0 {
					c.marks[f.at] |= fits
					c.allMarks |= fits
				}
			}
		})
	}
	return c.marks[f.at], c.allMarks
}

// whole rounds away the noise of a spreadsheet's arithmetic, and the fractions that
// gallons and pounds leave. Compartments are rounded up, so that a full load still fits.
func (c *cursor) whole(f *field, cell string) (int64, bool) {
	x, factor, ok := c.measured(f, cell)
	if factor != math.Round(factor) && f.List {
		x = math.Ceil(x)
	} else if factor != math.Round(factor) {
		x = math.Round(x)
	}
	switch {
	case !ok:
	case math.Abs(x) > math.MaxInt32:
		c.failAt(f, "%s is too large", quote(cell))
	case math.Abs(x-math.Round(x)) > 1e-6 && !f.Rounded:
		hint := ""
		if f.Measure == table.Volume {
			hint = " of litres"
			if factor == 1 && x < 100 {
				hint += fmt.Sprintf("; for cubic metres, name the column %s", quote(strings.TrimSuffix(f.heading, "_litres")+" (m3)"))
			}
		}
		c.failAt(f, "%s is not a whole number%s", quote(cell), hint)
	default:
		return int64(math.Round(x)), true
	}
	return 0, false
}

// items gives the numbers in a cell: one, or a truck's compartments.
func (f *field) items(cell string) []string {
	if !f.List {
		return []string{cell}
	}
	cell = strings.ReplaceAll(cell, ", ", "|")
	items := strings.Fields(cell)
	if strings.ContainsAny(cell, "|;/") {
		items = splitList(cell, "|;/")
	}
	// A unit that only the last item has serves them all.
	if digits, unit := splitNumber(cell); unit != "" && !strings.ContainsAny(strings.TrimSuffix(unit, "3"), "0123456789") {
		items = f.items(digits)
		for i := range items {
			items[i] += " " + unit
		}
	}
	return items
}

func splitList(cell, separators string) (items []string) {
	for item := range strings.FieldsFuncSeq(cell, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}
