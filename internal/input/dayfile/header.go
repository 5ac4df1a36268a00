package dayfile

import (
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
}

func newSource(s *sheet.Sheet, name, path string) *source {
	return &source{Sheet: s, name: name, path: path}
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
	stated  bool // the sheet names the unit
}

func newField(c table.Column, at int, factor float64) *field {
	return &field{column: &column{Column: c}, at: at, heading: c.Name, factor: factor}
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
		h := matchHeader(k, row)
		// A grid's header names one column, as "Date:" in its title does, but is wider.
		if best == nil || len(h.fields) > len(best.fields) || len(h.fields) == 1 && len(best.fields) == 1 && h.field("station") != nil && len(h.others) >= len(best.others) {
			best, h.index = h, i
		}
	}
	return best
}

func matchHeader(k *kind, row sheet.Row) *header {
	h := &header{Row: row}
	for at, heading := range row.Cells {
		if heading == "" {
			continue
		}
		f := matchColumn(k, heading)
		if f == nil {
			h.others = append(h.others, at)
			continue
		}
		f.at = at
		// A column's own name wins over an alias, so "customer" may stand beside "station".
		switch first := h.field(f.Name); {
		case first == nil:
			h.fields = append(h.fields, f)
		case first.exact() == f.exact():
			h.twice = append(h.twice, f)
		case f.exact():
			h.others = append(h.others, first.at)
			*first = *f
		default:
			h.others = append(h.others, at)
		}
	}
	return h
}

func matchColumn(k *kind, heading string) *field {
	// No heading starts with a digit, which spares the rows of a wide matrix.
	if len(heading) > maxText || heading[0] >= '0' && heading[0] <= '9' {
		return nil
	}
	for i := range k.columns {
		if factor, stated, ok := k.columns[i].match(heading); ok {
			return &field{column: &k.columns[i], heading: heading, factor: factor, stated: stated}
		}
	}
	return nil
}

func (f *field) exact() bool { return squash(f.heading) == squash(f.Name) }

// title is the text above the header.
func (s *source) title(h *header) string {
	var cells []string
	for _, row := range s.top()[:h.index] {
		cells = append(cells, row.Cells...)
	}
	return strings.Join(cells, " ")
}

// unitIn finds the one unit that a title names in full.
func unitIn(m table.Measure, title string) (factor float64, found bool) {
	folded := strings.Fields(fold(title))
	for end := 1; end <= len(folded); end++ {
		if _, f, ok := splitUnit(m, folded[:end]); ok && len(folded[end-1]) > 1 {
			if found && f != factor {
				return 1, false
			}
			factor, found = f, true
		}
	}
	if !found {
		return 1, false
	}
	return factor, true
}

var unitRowWords = words("unit, units, text, code, hh:mm, yyyy-mm-dd, dd/mm/yyyy, mm/dd/yyyy, eur/km, eur/h, eur/m3")

// takeUnits applies a row of units below the header, if there is one, and
// returns the last line of the header.
func (s *source) takeUnits(h *header) int {
	if h.index+1 == len(s.top()) {
		return h.Line
	}
	row, named := s.top()[h.index+1], false
	for _, cell := range row.Cells {
		name := squash(cell)
		known := unitRowWords[name] || slices.ContainsFunc(units, func(u unit) bool { return u.names[name] })
		if name != "" && !known {
			return h.Line
		}
		named = named || known || cell == "%"
	}
	// In a table with no numbers, "L" or "T" is a code.
	if !named || !slices.ContainsFunc(h.fields, func(f *field) bool {
		return f.Measure > table.Days && f.at < len(row.Cells) && row.Cells[f.at] != ""
	}) {
		return h.Line
	}
	for _, f := range h.fields {
		if f.at >= len(row.Cells) {
			continue
		}
		if factor, known := factorOf(f.Measure, squash(row.Cells[f.at])); known {
			f.factor, f.stated = factor, true
		} else if f.Measure == table.Share && strings.Contains(row.Cells[f.at], "%") {
			f.factor = 0.01
		}
	}
	return row.Line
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
func (r *reader) checkHeader(s *source, h *header, excused ...string) bool {
	at, before := Place{File: s.name, Line: h.Line}, len(r.list)
	var others []string
	for _, i := range h.others {
		others = append(others, h.Cells[i])
	}
	for _, name := range h.missing(s.kind) {
		if slices.Contains(excused, name) {
			continue
		}
		hint := "; the header has " + some(slices.DeleteFunc(slices.Clone(h.Cells), func(cell string) bool { return cell == "" }))
		if near := nearest(name, others); near != "" {
			hint = "; is " + quote(near) + " meant to be it?"
		} else if name == "date" {
			hint = "; add it, or pass --date"
		}
		r.fail(at, "there is no column %q%s", name, hint)
	}
	for _, f := range h.twice {
		if first := h.field(f.Name); first.exact() == f.exact() {
			r.fail(at, "the columns %s and %s both give %s; remove or rename one", quote(first.heading), quote(f.heading), f.Name)
		}
	}
	for _, f := range h.fields {
		if f.factor == 0 {
			r.fail(at, "the column %s is not in a unit that can be read; give litres or m³", quote(f.heading))
		} else if f.Measure == table.Duration && !f.stated {
			r.fail(at, "the column %s has no unit; name it %s", quote(f.heading), quote(f.Name))
		} else if f.Measure == table.Volume && !f.stated {
			r.fail(at, "the column %s has no unit; name it %s or %s", quote(f.heading), quote(f.heading+" (litres)"), quote(f.heading+" (m3)"))
		}
	}
	if len(r.list) > before {
		return false
	}
	var absent, ignored []string
	for _, c := range s.kind.columns {
		if h.field(c.Name) == nil {
			absent = append(absent, c.Name)
		}
	}
	for _, heading := range others[:min(len(others), 20)] {
		ignored = append(ignored, quote(heading)+DidYouMean(heading, absent))
	}
	if len(ignored) > 0 {
		r.note("%s: columns not read: %s", s.name, strings.Join(ignored, ", "))
	}
	return true
}
