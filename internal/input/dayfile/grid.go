package dayfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/internal/input/table"
	"github.com/fuelplan/fuelplan/solver/model"
)

// notProducts are the headings of a grid that name no product.
var notProducts = words("name, station name, όνομα, επωνυμία, note, notes, comment, comments, remarks, σχόλια, " +
	"address, town, city, region, phone, tel, id, code, no, nr, α/α")

var unitOfProduct = regexp.MustCompile(`^(.+?)[ _,]*([(\[][^(\[]*|[ _](?i:m3|m³|litres|liters))$`)

// isGrid reports whether an order sheet has a row for each station and a column for each product.
func isGrid(h *header) bool {
	return h.field("station") != nil && h.field("product") == nil && h.field("litres") == nil && len(h.others) > 0
}

// gridWithoutCorner finds a grid whose column of stations has no heading.
func (s *source) gridWithoutCorner() *header {
	for i, row := range s.top() {
		if len(row.Cells) > 1 && row.Cells[0] == "" && row.Cells[1] != "" {
			row.Cells = slices.Concat([]string{"station"}, row.Cells[1:])
			h := matchHeader(orders, row)
			h.index = i
			return h
		}
	}
	return nil
}

// productFields makes a field of each heading that names a product. Its unit is in
// its own heading, or else in that of the stations, or else in the title.
func (r *reader) productFields(s *source, h *header) (fields []*field, names []string) {
	factor, stated := unitIn(table.Volume, h.field("station").heading)
	if !stated {
		factor, stated = unitIn(table.Volume, s.title(h))
	}
	var ignored []string
	for _, at := range h.others {
		heading := h.Cells[at]
		f := newField(table.Column{Name: heading, Measure: table.Volume}, at, factor)
		f.stated = stated
		if m := unitOfProduct.FindStringSubmatch(heading); m != nil {
			if own, known := factorOf(table.Volume, squash(m[2])); known {
				f.Name, f.factor, f.stated = m[1], own, true
			}
		}
		switch folded := strings.Fields(fold(f.Name)); {
		case len(folded) == 0 || notProducts[squash(f.Name)] || totalWords[folded[0]]:
			ignored = append(ignored, heading)
		case slices.Contains(names, f.Name):
			r.fail(Place{File: s.name, Line: h.Line}, "the product %s has two columns", quote(f.Name))
		case r.usableHeading(s, h, heading):
			fields, names = append(fields, f), append(names, f.Name)
		}
	}
	if len(ignored) > 0 {
		r.note("%s: columns not read: %s", s.name, some(ignored))
	}
	return fields, names
}

// readGrid makes an order of each cell that is neither empty nor 0.
func (r *reader) readGrid(s *source, h *header) {
	cells, names := r.productFields(s, h)
	for _, f := range h.fields {
		if f.Measure == table.Volume {
			r.fail(Place{File: s.name, Line: h.Line}, "a grid cannot have the column %s; list these orders one a row", quote(f.heading))
		}
	}
	columns := h.names()
	h.fields = append(h.fields, cells...)
	c := r.newCursor(s, h)
	if c.findDate(); len(cells) == 0 || slices.ContainsFunc(cells, func(f *field) bool { return f.factor == 0 }) {
		r.fail(c.place(""), "orders need the columns product and litres, or a column for each product in litres or m³")
		return
	}
	if h.field("date") == nil && c.date == "" {
		if !c.failedLine(c.place("")) {
			r.fail(c.place(""), "the grid has no date; add a date column, put the date in the title, or pass --date")
		}
		return
	}
	r.note("%s: read as a grid of the products %s", s.name, some(names))
	r.tables.Orders.open(s, columns)
	next := rowReader(c, table.Orders)
	for range c.lines() {
		c.readGridRow(*next(), cells)
	}
}

func (c *cursor) readGridRow(order table.Order, cells []*field) {
	for _, f := range cells {
		cell := c.usable(f)
		if cell == "" {
			continue
		}
		// With no unit stated, litres are the rule; but no tanker sets out with 2.5 or 10 of them.
		if digits, unit := splitNumber(cell); !f.stated && unit == "" {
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

// findDate dates a sheet that has no column for it: by the option, or in a grid
// by the one date in its title.
func (c *cursor) findDate() {
	if c.date = c.options.Date; c.field("date") != nil {
		return
	}
	found := slices.Compact(dateInTitle.FindAllString(c.src.title(c.header), 3))
	switch {
	case len(found) != 1:
	case c.date != "":
		if dayFirst, monthFirst := parseDate(found[0], false); c.date != dayFirst && c.date != monthFirst {
			c.note("%s: dated %s by --date, though its title says %s", c.src.name, c.date, found[0])
		}
	default:
		if c.date = c.dateIn(newField(table.Column{}, 0, 1), found[0]); c.date != "" {
			c.note("%s: dated %s by its title", c.src.name, c.date)
		}
	}
}
