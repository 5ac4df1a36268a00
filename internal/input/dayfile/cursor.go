package dayfile

import (
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/fuelplan/fuelplan/internal/input/sheet"
	"github.com/fuelplan/fuelplan/internal/input/table"
)

// cursor walks the rows below a header and reads their cells. A bad cell is
// reported and read as empty, so that one pass finds every problem.
type cursor struct {
	*reader
	*header
	src   *source
	start int // the header's last line
	row   sheet.Row
	// above has the cells of the last row of data.
	above []string
	// date serves a sheet that has no column for it.
	date string
	// unitsAt is the column of units, or -1.
	unitsAt int
	// isGrid says that each number in a row is an order.
	isGrid bool

	// What the sheet as a whole shows, found when first needed.
	marks       map[int]marks
	allMarks    marks
	shown       *dateOrders
	asked       dateOrders
	fractions   *bool
	knownGallon float64

	told map[string]bool
	// badLine is the last line with a cell that could not be read.
	badLine int
	// dropped says a row could not be read at all, so its code is missing.
	dropped bool
}

func (r *reader) newCursor(s *source, h *header) *cursor {
	return &cursor{reader: r, header: h, src: s, start: s.takeUnitRow(h), unitsAt: -1, row: h.Row, told: map[string]bool{}}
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
			case c.repeatsHeader(), c.isPivotBlank(), c.isTotal(), c.overflows():
			default:
				if c.checkUnheaded(); !yield(c.row.Line) {
					return
				}
			}
		}
	}
}

// survey visits every cell that is read, apart from the walk in progress.
func (c *cursor) survey(visit func(*field, string)) {
	for row := range c.src.Rows {
		for _, f := range c.fields {
			if row.Line > c.start && f.Measure > table.Days && f.at < len(row.Cells) {
				visit(f, tidy(row.Cells[f.at]))
			}
		}
	}
}

func (c *cursor) repeatsHeader() bool {
	return len(c.fields) > 1 && !slices.ContainsFunc(c.fields, func(f *field) bool { return c.cellAt(f.at) != c.Cells[f.at] })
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
		if slices.ContainsFunc(c.fields, func(f *field) bool { return f.at == width-1 && f.Required }) ||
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
	c.badLine = c.row.Line
	c.fail(c.place(f.Name), format, args...)
}

// failOnce reports a doubt that one option settles for the whole sheet.
func (c *cursor) failOnce(f *field, format string, args ...any) {
	if !c.told[format] {
		c.told[format] = true
		c.failAt(f, format, args...)
	}
	c.cells[c.place(f.Name)], c.cells[c.place("")], c.badLine = true, true, c.row.Line
}

func (c *cursor) cellAt(at int) string {
	if c.row.Merged != nil {
		at = c.row.MergeAt(at).First
	}
	if at >= len(c.row.Cells) {
		return ""
	}
	return tidy(c.row.Cells[at])
}

func (c *cursor) usable(f *field) string {
	switch cell := c.cellAt(f.at); {
	case cell == "-" && !f.Required && f.Measure != table.Text:
	case cell == "":
		if f.Required {
			c.failAt(f, "the cell is empty")
		}
	case c.row.Merged != nil && f.Measure == table.Volume && (summed[f.Name] || c.isGrid) && c.isCovered(f.at):
		c.failAt(f, "%s is in a merged cell, and may count once or for each; give each its own quantity", quote(cell))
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

// summed are the columns whose litres add up over the rows, unlike a size or a limit.
var summed = map[string]bool{"litres": true, "return_litres": true, "available_litres": true}

// isCovered reports whether a cell is the further part of a merged one.
func (c *cursor) isCovered(at int) bool {
	m := c.row.MergeAt(at)
	return m.FromAbove || m.First < at
}

// checkUnheaded tells of numbers that stand under no heading. In a grid they would be orders.
func (c *cursor) checkUnheaded() {
	for at, cell := range c.row.Cells {
		if at == 0 || cell == "" || at < len(c.Cells) && c.Cells[at] != "" {
			continue
		}
		digits, _ := splitNumber(tidy(cell))
		if n := parseNumeral(digits); n.fits == 0 || n.under(n.fits) == 0 {
			continue
		}
		const message = "%s stands in column %d, which has no heading of its own"
		if c.isGrid {
			c.failOnce(newField(table.Column{}, at, 1), message+"; head it with its product, or remove it", quote(cell), at+1)
		} else if !c.told[message] {
			c.told[message] = true
			c.note("%s: "+message+" and is not read", c.place(""), quote(cell), at+1)
		}
	}
}
