package dayfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/internal/input/table"
	"github.com/fuelplan/fuelplan/solver/model"
)

// sumOf is what a pivot table puts before a heading.
var sumOf = regexp.MustCompile(`^(Sum of|Sum -|Summe von|Somme de|Suma de|Somma di|Som van|Άθροισμα από) `)

// splitProduct takes the unit off a heading such as "diesel (m3)" or "diesel in US gallons".
func splitProduct(heading string) (product string, factor float64, found bool) {
	for at, r := range heading {
		if !strings.ContainsRune(" _,([", r) || at == 0 {
			continue
		}
		// A lone letter may be part of the name, as in "Super T".
		name := squash(heading[at:])
		if factor, found = factorOf(table.Volume, strings.TrimPrefix(name, "in")); found && (len(name) > 1 || strings.ContainsAny(heading[at:], "([")) {
			return heading[:at], factor, true
		}
	}
	return heading, 0, false
}

// isGrid reports whether an order sheet has a row for each station and a column for each product.
func isGrid(h *header) bool {
	return h.field("station") != nil && h.field("product") == nil && h.field("litres") == nil && len(h.others) > 0
}

// gridWithoutCorner finds a grid whose column of stations has no heading.
func (s *source) gridWithoutCorner() *header {
	for i, row := range s.top() {
		if len(row.Cells) > 1 && row.Cells[0] == "" && row.Cells[1] != "" {
			row.Cells = slices.Concat([]string{"station"}, row.Cells[1:])
			h := s.matchHeader(orders, row)
			h.index = i
			return h
		}
	}
	return nil
}

// productFields makes a field of each heading that names a product, or reports that the
// sheet is a list after all. A product's unit is in its own heading, or else in that of
// the stations, or else in the title.
func (r *reader) productFields(s *source, h *header) (fields []*field, isList bool) {
	factor, stated := unitIn(table.Volume, h.field("station").heading)
	if !stated {
		factor, stated = unitIn(table.Volume, s.title(h))
	}
	var ignored []string
	var worded bool
	roles := map[*field]headingRole{}
	for _, at := range h.others {
		f := newField(table.Column{Name: sumOf.ReplaceAllString(h.Cells[at], ""), Measure: table.Volume}, at, factor)
		f.stated = stated
		if product, own, found := splitProduct(f.heading); found {
			f.Name, f.factor, f.stated = product, own, true
		}
		switch roles[f] = r.roleOf(f.Name); {
		case roles[f] == partOfList:
			return nil, true
		case roles[f] != knownProduct && roles[f] != notProduct && s.holdsWords(h, at):
			ignored, worded = append(ignored, f.heading), true
		case roles[f] == notProduct:
			ignored = append(ignored, f.heading)
		case r.usableHeading(s, h, f.heading):
			fields = append(fields, f)
		}
	}
	besideKnown := slices.ContainsFunc(fields, func(f *field) bool { return roles[f] == knownProduct })
	if worded && !besideKnown {
		return nil, true // the words may be a list's products
	}
	numbers, at := s.firstNumbers(h, fields), Place{File: s.name, Line: h.Line}
	for i, f := range fields {
		doubt := map[headingRole]string{doubtful: "it is not a known product"}[roles[f]]
		if roles[f] == someProduct {
			doubt = unlikeProduct(f, i, numbers, besideKnown)
		}
		if doubt != "" {
			r.fail(at, "the column %s would be read as a product of a grid, but %s. If it is one, list it in products.csv; "+
				"if the sheet is a list, name its columns in the settings headings.orders.product and headings.orders.litres; "+
				"otherwise remove it or head it \"notes\"", quote(f.heading), doubt)
		}
	}
	if len(ignored) > 0 {
		r.note("%s: columns not read: %s", s.name, some(ignored))
	}
	return fields, len(fields) == 0
}

// holdsWords reports whether a column has text, and no cell that starts as a number does.
func (s *source) holdsWords(h *header, at int) (found bool) {
	for row := range s.Rows {
		if row.Line > h.Line && at < len(row.Cells) {
			cell := tidy(row.Cells[at])
			if digits, _ := splitNumber(cell); parseNumeral(digits).fits != 0 || isBroken(cell) {
				return false
			}
			_, isUnit := factorOf(table.Volume, squash(cell))
			found = found || len(squash(cell)) > 1 && !isUnit
		}
	}
	return found
}

// firstNumbers gives the numbers in the first rows of each field, roughly, with 0 for any other cell.
func (s *source) firstNumbers(h *header, fields []*field) [][]float64 {
	numbers := make([][]float64, len(fields))
	for _, row := range s.top()[h.index+1:] {
		if slices.ContainsFunc(row.Cells, func(cell string) bool { _, isTotal := totalOf(cell); return isTotal }) {
			continue
		}
		for i, f := range fields {
			var n numeral
			if f.at < len(row.Cells) {
				digits, _ := splitNumber(row.Cells[f.at])
				n = parseNumeral(digits)
			}
			numbers[i] = append(numbers[i], max(n.asPoint, n.asComma))
		}
	}
	return numbers
}

// readGrid makes an order of each cell that is neither empty nor 0. It reports false for a sheet that is no grid.
func (r *reader) readGrid(s *source, list *header) bool {
	h := *list
	h.others, h.fields = slices.Clone(h.others), slices.Clone(h.fields)
	unitsAt := s.findUnitColumn(&h, table.Volume)
	cells, isList := r.productFields(s, &h)
	if isList {
		return false
	}
	at, columns := Place{File: s.name, Line: h.Line}, h.names()
	for _, f := range h.fields {
		if f.Measure == table.Volume {
			r.fail(at, "a grid cannot have the column %s; list these orders one a row", quote(f.heading))
		}
	}
	if r.failedLine(at) {
		return true
	}
	var names []string
	for _, f := range cells {
		if f.Name, f.byRow = r.product(f.Name), unitsAt >= 0; slices.Contains(names, f.Name) {
			r.fail(at, "the product %s has two columns", quote(f.Name))
		}
		names = append(names, f.Name)
	}
	h.fields = append(h.fields, cells...)
	c := r.newCursor(s, &h)
	c.isGrid, c.unitsAt = true, unitsAt
	c.checkRepeatedColumns()
	if c.findDate(); h.field("date") == nil && c.date == "" && !c.failedLine(at) {
		r.fail(at, "the grid has no date; add a date column, put the date in the title, or pass --date")
	}
	if c.failedLine(at) {
		return true
	}
	r.note("%s: read as a grid of the products %s", s.name, some(names))
	r.tables.Orders.open(s, columns)
	next := rowReader(c, table.Orders)
	for range c.lines() {
		c.readGridRow(*next(), cells)
	}
	return true
}

func (c *cursor) readGridRow(order table.Order, cells []*field) {
	for _, f := range cells {
		cell := c.usable(f)
		if cell == "" {
			continue
		}
		// With no unit stated, litres are the rule; but no tanker sets out with 2.5 or 10 of them.
		if digits, unit := splitNumber(cell); !f.stated && unit == "" && (!f.byRow || c.cellAt(c.unitsAt) == "") {
			if n := parseNumeral(digits); n.fits != 0 && max(n.asPoint, n.asComma) > 0 && max(n.asPoint, n.asComma) < 50 {
				c.failOnce(f, "%s may be litres or cubic metres; write (litres) or (m3) in the title or after the heading of the stations", quote(cell))
				continue
			}
		}
		litres, _ := c.whole(f, cell)
		if litres < 0 {
			c.failAt(f, "%s is below 0", quote(cell))
		} else if litres > 0 {
			order.Product, order.Litres = f.Name, model.Litres(litres)
			c.tables.Orders.add(c.row.Line, order)
		}
	}
}
