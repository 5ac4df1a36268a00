package dayfile

import (
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/solver/model"
)

// notProducts are the headings of a grid that name no product.
var notProducts = words("name, station name, όνομα, επωνυμία, note, notes, comment, comments, remarks, σχόλια, " +
	"address, town, city, region, phone, tel, id, code, no, nr, α/α")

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

// readGrid makes an order of each cell that is neither empty nor 0.
func (r *reader) readGrid(s *source, h *header) {
	factor, stated := unitIn(volume, s.title(h))
	var cells []*field
	var names, ignored []string
	for _, at := range h.others {
		heading := h.Cells[at]
		f := &field{column: &column{name: heading, measure: volume}, at: at, heading: heading, factor: factor, stated: stated}
		if open := strings.LastIndexAny(heading, "(["); open > 0 {
			if own, known := factorOf(volume, squash(heading[open:])); known {
				f.name, f.factor, f.stated = strings.TrimSpace(heading[:open]), own, true
			}
		}
		if folded := strings.Fields(fold(f.name)); len(folded) == 0 || notProducts[squash(f.name)] || totalWords[folded[0]] {
			ignored = append(ignored, heading)
			continue
		}
		if slices.Contains(names, f.name) {
			r.fail(Place{File: s.name, Line: h.Line}, "the product %s has two columns", quote(f.name))
		}
		cells, names = append(cells, f), append(names, f.name)
	}
	if corner, found := unitIn(volume, h.field("station").heading); found {
		for _, f := range cells {
			if f.name == f.heading {
				f.factor, f.stated = corner, true
			}
		}
	}
	for _, f := range h.fields {
		if f.measure == volume {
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
	if len(ignored) > 0 {
		r.note("%s: columns not read: %s", s.name, some(ignored))
	}
	r.tables.Orders.open(s, columns)
	for range c.lines() {
		c.readGridRow(cells)
	}
}

func (c *cursor) readGridRow(cells []*field) {
	order := Order{Date: c.day("date"), Order: model.Order{Station: c.text("station")}}
	c.orderTerms(&order)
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
			order.Product, order.Litres = f.name, model.Litres(litres)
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
	if c.date == "" && len(found) == 1 {
		if c.date = c.dateIn(&field{column: &column{}}, found[0]); c.date != "" {
			c.note("%s: dated %s by its title", c.src.name, c.date)
		}
	}
}
