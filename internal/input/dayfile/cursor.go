package dayfile

import (
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/fuelplan/fuelplan/internal/input/sheet"
	"github.com/fuelplan/fuelplan/solver/model"
)

// cursor walks the rows below a header and reads their cells. A bad cell is
// reported and read as empty, so that one pass finds every problem.
type cursor struct {
	*reader
	*header
	src   *source
	start int // the header's last line
	row   sheet.Row
	// date serves a sheet that has no column for it.
	date string

	// What the sheet as a whole shows, found when first needed.
	marks     map[int]marks
	allMarks  marks
	orders    map[string]bool
	fractions *bool

	told map[string]bool
	// dropped says a row could not be read at all, so its code is missing.
	dropped bool
}

func (r *reader) newCursor(s *source, h *header) *cursor {
	return &cursor{reader: r, header: h, src: s, start: s.takeUnits(h), row: h.Row, told: map[string]bool{}}
}

// lines steps through the rows that hold data.
func (c *cursor) lines() iter.Seq[int] {
	return func(yield func(int) bool) {
		for c.row = range c.src.Rows {
			switch {
			case c.row.Line <= c.start:
			case c.full(c.src.name):
				return
			case c.row.Err != nil:
				c.fail(c.place(""), "%v", c.row.Err)
				c.dropped = true
			case c.repeatsHeader(), c.isTotal(), c.overflows():
			case !yield(c.row.Line):
				return
			}
		}
	}
}

// survey visits every cell that is read, apart from the walk in progress.
func (c *cursor) survey(visit func(*field, string)) {
	for row := range c.src.Rows {
		for _, f := range c.fields {
			if row.Line > c.start && f.measure != text && f.at < len(row.Cells) {
				visit(f, tidy(row.Cells[f.at]))
			}
		}
	}
}

func (c *cursor) repeatsHeader() bool {
	return len(c.fields) > 1 && !slices.ContainsFunc(c.fields, func(f *field) bool { return c.cellAt(f) != c.Cells[f.at] })
}

var totalWords = words("total, totals, grand total, subtotal, sum, σύνολο, σύνολα, γενικό σύνολο")

// isTotal knows a row of sums by its label, and by having no other text. A
// station may well be called Total.
func (c *cursor) isTotal() bool {
	first := slices.IndexFunc(c.row.Cells, func(cell string) bool { return cell != "" })
	label := strings.TrimSpace(c.row.Cells[first])
	if len(label) < 3 || len(label) > 30 || strings.ContainsAny(label, "0123456789") || c.sites.has[label] {
		return false
	}
	for _, cell := range c.row.Cells[first+1:] {
		if digits, _ := splitNumber(tidy(cell)); cell != "" && parseNumeral(digits).fits == 0 {
			return false
		}
	}
	if !totalWords[squash(label)] {
		return false
	}
	c.note("%s: the row of totals is not read", c.place(""))
	return true
}

// overflows catches a row that a stray separator has cut into too many cells.
func (c *cursor) overflows() bool {
	width := len(c.Cells)
	if c.src.Separator == 0 || len(c.row.Cells) <= width {
		return false
	}
	// Empty cells at the end do no harm if all rows have them, or if the last column
	// is never empty, so that they cannot be its cell pushed along.
	if !slices.ContainsFunc(c.row.Cells[width:], func(cell string) bool { return tidy(cell) != "" }) {
		if slices.ContainsFunc(c.fields, func(f *field) bool { return f.at == width-1 && f.required }) ||
			!slices.ContainsFunc(c.src.top()[c.index+1:], func(row sheet.Row) bool { return len(row.Cells) == width }) {
			return false
		}
	}
	c.fail(c.place(""), "the row has %d cells and the header %d; a cell that holds a %q must be in quotes", len(c.row.Cells), width, c.src.Separator)
	c.dropped = true
	return true
}

func (c *cursor) place(column string) Place {
	return Place{File: c.src.name, Line: c.row.Line, Column: column}
}

func (c *cursor) failAt(f *field, format string, args ...any) {
	c.fail(c.place(f.name), format, args...)
}

// failOnce reports a doubt that one option settles for the whole sheet.
func (c *cursor) failOnce(f *field, format string, args ...any) {
	if !c.told[format] {
		c.told[format] = true
		c.failAt(f, format, args...)
	}
	c.cells[c.place(f.name)], c.cells[c.place("")] = true, true
}

func (c *cursor) cellAt(f *field) string {
	if f.at >= len(c.row.Cells) {
		return ""
	}
	return tidy(c.row.Cells[f.at])
}

// cell gives a column's cell, which is empty if it is absent or unusable.
func (c *cursor) cell(name string) (*field, string) {
	f := c.field(name)
	if f == nil {
		return nil, ""
	}
	return f, c.usable(f)
}

func (c *cursor) usable(f *field) string {
	switch cell := c.cellAt(f); {
	case cell == "-" && !f.required && f.measure != text:
	case cell == "":
		if f.required {
			c.failAt(f, "the cell is empty")
		}
	case cell == sheet.Uncalculated:
		c.failAt(f, "the formula was saved without its result; open the workbook in a spreadsheet and save it")
	case isBroken(cell):
		c.failAt(f, "the cell holds the spreadsheet error %s", quote(cell))
	case strings.ContainsFunc(cell, unicode.IsControl):
		c.failAt(f, "%s has a control character", quote(cell))
	default:
		return cell
	}
	return ""
}

func (c *cursor) text(name string) string {
	f, cell := c.cell(name)
	if len(cell) > maxText {
		c.failAt(f, "the text is over the limit of %d bytes", maxText)
		return ""
	}
	return cell
}

func (c *cursor) codes(name string) []string {
	_, cell := c.cell(name)
	return splitList(cell, "|")
}

var (
	yesWords = words("yes, y, true, 1, x, ναι, αληθές")
	noWords  = words("no, n, false, 0, όχι, ψευδές")
)

func (c *cursor) flag(name string) bool {
	f, cell := c.cell(name)
	word := squash(strings.TrimSuffix(cell, ".0"))
	if cell != "" && cell != "-" && !yesWords[word] && !noWords[word] {
		c.failAt(f, "%s is neither yes nor no", quote(cell))
	}
	return yesWords[word]
}

func (c *cursor) day(name string) string {
	f, cell := c.cell(name)
	if f == nil {
		return c.date
	}
	if cell == "" {
		return ""
	}
	return c.dateIn(f, cell)
}

func (c *cursor) clock(name string) *model.Clock {
	if f, cell := c.cell(name); cell != "" {
		return c.clockIn(f, cell)
	}
	return nil
}

// integer reads a whole number of at least so much, and gives 0 for an empty cell.
func (c *cursor) integer(name string, least int64) int64 {
	f, cell := c.cell(name)
	if cell == "" {
		return 0
	}
	n, ok := c.whole(f, cell)
	if ok && n < least {
		c.failAt(f, "%s must be at least %d", quote(cell), least)
		return 0
	}
	return n
}

// optional reads a number into its type, and gives nil for an empty cell.
func optional[T any](c *cursor, name string, convert func(float64) T) *T {
	if x, ok := c.real(name); ok {
		return new(convert(x))
	}
	return nil
}

// value is optional with 0 for an empty cell.
func value[T any](c *cursor, name string, convert func(float64) T) T {
	x, _ := c.real(name)
	return convert(x)
}

func (c *cursor) real(name string) (float64, bool) {
	if f, cell := c.cell(name); cell != "" {
		return c.number(f, cell)
	}
	return 0, false
}
