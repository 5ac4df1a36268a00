package dayfile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/fuelplan/fuelplan/internal/input/sheet"
	"github.com/fuelplan/fuelplan/internal/input/table"
)

// headRows is how far down a sheet its header may stand.
const headRows = 30

// source is a sheet that holds a table.
type source struct {
	*sheet.Sheet
	name, path string
	kind       *kind
	head       []sheet.Row // the first rows, tidied
	// headings are Options.Headings.
	headings map[string]string
}

func (s *source) top() []sheet.Row {
	if s.head == nil {
		for row := range s.Rows {
			row.Cells = slices.Clone(row.Cells)
			for i, cell := range row.Cells {
				row.Cells[i] = tidy(cell)
			}
			if s.head = append(s.head, row); len(s.head) == headRows {
				break
			}
		}
	}
	return s.head
}

// field is a column as one sheet has it.
type field struct {
	*column
	at      int // the index in a row
	heading string
	factor  float64
	// stated says that the sheet names the unit, assumed that it need not, and byRow
	// that a column of units does.
	stated, assumed, byRow bool
	// own says that the settings name the heading.
	own bool
	// day is the column with the date, where a moment has its time of day apart.
	day *field
}

func newField(c table.Column, at int, factor float64) *field {
	return &field{column: &column{Column: c}, at: at, heading: c.Name, factor: factor, assumed: true}
}

// header is a row of a sheet, matched against the columns of a kind.
type header struct {
	sheet.Row
	index  int // in the source's head
	fields []*field
	twice  []*field
	others []int // the cells that name no column
}

func (h *header) field(name string) *field {
	for _, f := range h.fields {
		if f.Name == name {
			return f
		}
	}
	return nil
}

func (h *header) missing(k *kind) (names []string) {
	for _, c := range k.columns {
		if c.Required && h.field(c.Name) == nil {
			names = append(names, c.Name)
		}
	}
	return names
}

func (h *header) names() (names []string) {
	for _, f := range h.fields {
		names = append(names, f.Name)
	}
	return names
}

// findHeader takes the first row that names the most columns. It is nil for an empty sheet.
func (s *source) findHeader(k *kind) *header {
	var best *header
	for i, row := range s.top() {
		h := s.matchHeader(k, row)
		// A grid's header names one column, as "Date:" in its title does, but is wider.
		grid := best != nil && len(h.fields) == 1 && len(best.fields) == 1 && h.field("station") != nil && len(h.others) >= len(best.others)
		if best == nil || len(h.fields) > len(best.fields) || grid || len(best.fields) == 0 && len(h.others) > len(best.others) {
			best, h.index = h, i
		}
	}
	return best
}

func (s *source) matchHeader(k *kind, row sheet.Row) *header {
	h := &header{Row: row}
	for at, heading := range row.Cells {
		if heading == "" {
			continue
		}
		f := s.matchColumn(k, heading)
		if f == nil {
			h.others = append(h.others, at)
			continue
		}
		f.at = at
		switch first := h.field(f.Name); {
		case first == nil:
			h.fields = append(h.fields, f)
		case first.rank() == f.rank():
			h.twice = append(h.twice, f)
		case f.rank() > first.rank():
			h.others = append(h.others, first.at)
			*first = *f
		default:
			h.others = append(h.others, at)
		}
	}
	return h
}

func (s *source) matchColumn(k *kind, heading string) *field {
	if len(heading) > maxText {
		return nil
	}
	for i := range k.columns {
		if factor, stated, ok := k.columns[i].matchOwn(heading, s.headings[k.name+"."+k.columns[i].Name]); ok {
			return &field{column: &k.columns[i], heading: heading, factor: factor, stated: stated, assumed: true, own: true}
		}
	}
	// No standard heading starts with a digit, which spares the rows of a wide matrix.
	if heading[0] >= '0' && heading[0] <= '9' {
		return nil
	}
	for i := range k.columns {
		if factor, stated, ok := k.columns[i].match(heading); ok {
			return &field{column: &k.columns[i], heading: heading, factor: factor, stated: stated}
		}
	}
	return nil
}

var deliveryDates = words(table.DeliveryDate)

// rank decides between two headings for one column, so that "customer" may stand beside "station".
func (f *field) rank() int {
	name, _, _ := strings.Cut(f.heading, "(")
	return -slices.Index([]bool{f.own, deliveryDates[squash(name)], squash(f.heading) == squash(f.Name), f.stated && f.factor != unusable, true}, true)
}

// usableHeading checks a heading that is itself a code, as in a grid or a matrix.
func (r *reader) usableHeading(s *source, h *header, heading string) bool {
	usable := len(heading) <= maxText && !isBroken(heading) && !strings.ContainsFunc(heading, unicode.IsControl)
	if !usable {
		r.fail(Place{File: s.name, Line: h.Line}, "the heading %s cannot be a code", quote(heading))
	}
	return usable
}

// checkHeader reports whether the rows can be read, and notes the columns that are not.
func (c *cursor) checkHeader() bool {
	at, before := c.place(""), len(c.list)
	var others, lines []string
	for _, i := range c.others {
		others = append(others, c.Cells[i])
	}
	for _, name := range c.missing(c.src.kind) {
		if name == "date" && c.date != "" {
			continue
		}
		near := nearest(name, others)
		hint := "; the header has " + some(slices.DeleteFunc(slices.Clone(c.Cells), func(cell string) bool { return cell == "" }))
		if near != "" {
			hint = "; is " + quote(near) + " meant to be it?"
		} else if name == "date" {
			hint = "; add it, or pass --date"
		}
		c.fail(at, "there is no column %q%s", name, hint)
		lines = append(lines, "        "+name+": "+quote(cmp.Or(near, "its heading")))
	}
	if len(lines) > 0 && len(others) > 0 {
		c.fail(at, "to read the file by its own headings, add these lines to the settings (fuelplan.yaml):\n    headings:\n      %s:\n%s",
			c.src.kind.name, strings.Join(lines, "\n"))
	}
	if c.src.kind == hours && c.field("opens") == nil && c.field("closes") == nil && c.hasUnreadTimes() {
		c.fail(at, "there are no columns \"opens\" and \"closes\", so every row would close its site; give each opening a row, with its two times")
	}
	c.checkRepeatedColumns()
	if len(c.list) > before {
		return false
	}
	var absent, ignored []string
	for _, column := range c.src.kind.columns {
		if c.field(column.Name) == nil {
			absent = append(absent, column.Name)
		}
	}
	for _, heading := range others[:min(len(others), 20)] {
		ignored = append(ignored, quote(heading)+DidYouMean(heading, absent))
	}
	if len(ignored) > 0 {
		c.note("%s: columns not read: %s", c.src.name, strings.Join(ignored, ", "))
	}
	return true
}

var someTime = regexp.MustCompile(`\d[:.h]\d\d|\d ?- ?\d`)

// hasUnreadTimes reports whether a column that is not read holds times of day.
func (c *cursor) hasUnreadTimes() bool {
	return slices.ContainsFunc(c.src.top()[c.index+1:], func(row sheet.Row) bool {
		return slices.ContainsFunc(c.others, func(at int) bool { return at < len(row.Cells) && someTime.MatchString(row.Cells[at]) })
	})
}

func (c *cursor) checkRepeatedColumns() {
	for _, f := range c.twice {
		if first := c.field(f.Name); first.rank() == f.rank() {
			c.fail(c.place(""), "the columns %s and %s both give %s; remove or rename one, or name it in the setting headings.%s.%[3]s",
				quote(first.heading), quote(f.heading), f.Name, c.src.kind.name)
		}
	}
}
