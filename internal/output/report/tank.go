package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fuelplan/fuelplan/solver/model"
)

// tank is a truck as it leaves the rack.
type tank struct {
	Loading model.Loading
	// Compartments run front to back. A bulk truck has one.
	Compartments     []*compartment
	Totals           []*portion // by product
	Litres, Capacity model.Litres
	// Assigned is false on a round, where nobody knows which stop takes which litres.
	Assigned bool
}

type compartment struct {
	Number       int
	Size, Litres model.Litres
	// Portions has more than one product only in a bulk hold.
	Portions []*portion
}

// portion is one product's litres, and the stops that they are for.
type portion struct {
	Product *product
	Litres  model.Litres
	stops   []string
	sites   []*site
}

func (d *day) newTank(truck string) *tank {
	t := &tank{Loading: model.Compartments}
	known := d.trucks[truck]
	if known == nil {
		return t
	}
	t.Loading, t.Capacity = cmp.Or(known.Loading, model.Compartments), known.Capacity()
	sizes := known.Compartments
	if t.Loading == model.Bulk {
		sizes = []model.Litres{t.Capacity}
	}
	for i, size := range sizes {
		t.Compartments = append(t.Compartments, &compartment{Number: i + 1, Size: size})
	}
	return t
}

// load adds litres, and returns the portion that holds them, or nil if there are
// none or no such compartment.
func (t *tank) load(p *product, l model.Load) *portion {
	if l.Litres == 0 {
		return nil
	}
	t.Litres += l.Litres
	addPortion(&t.Totals, p, l.Litres)
	if l.Compartment < 1 || l.Compartment > len(t.Compartments) {
		return nil
	}
	c := t.Compartments[l.Compartment-1]
	c.Litres += l.Litres
	return addPortion(&c.Portions, p, l.Litres)
}

func addPortion(list *[]*portion, p *product, l model.Litres) *portion {
	at := slices.IndexFunc(*list, func(have *portion) bool { return have.Product.Name == p.Name })
	if at < 0 {
		at, *list = len(*list), append(*list, &portion{Product: p})
	}
	(*list)[at].Litres += l
	return (*list)[at]
}

func (t *tank) Fill() float64 { return ratio(t.Litres, t.Capacity) }

func (t *tank) Bulk() bool { return t.Loading == model.Bulk }

// Mode is empty for the usual way of loading.
func (t *tank) Mode() string {
	if t.Loading == model.Compartments {
		return ""
	}
	return string(t.Loading)
}

// HasUN reports whether any product on board has a UN number.
func (t *tank) HasUN() bool {
	return slices.ContainsFunc(t.Totals, func(p *portion) bool { return p.Product.UN != "" })
}

// Kilograms is the weight on board, or empty if a product has no density.
func (t *tank) Kilograms() string {
	var grams int64
	for _, total := range t.Totals {
		if total.Product.density == 0 {
			return ""
		}
		grams += int64(total.Litres) * int64(total.Product.density)
	}
	return number(math.Ceil(float64(grams)/1000), 0) + " kg"
}

func (c *compartment) Fill() float64 { return ratio(c.Litres, c.Size) }

// cell is a part of a truck's drawing.
type cell struct {
	// Portion is nil where the cell is empty.
	Portion      *portion
	Title        string
	Above, Below string
	// Width is in eighths of the widest cell, and Level is how high it is filled, in percent.
	Width int
	Level float64
}

// Cells draws each compartment. A bulk hold is drawn as its products side by side, and then its free room.
func (t *tank) Cells() []cell {
	var cells []cell
	var sizes []model.Litres
	for _, c := range t.Compartments {
		if t.Bulk() {
			for _, p := range c.Portions {
				cells = append(cells, cell{Portion: p, Title: "In the hold", Below: percent(ratio(p.Litres, c.Size)), Level: 100})
				sizes = append(sizes, p.Litres)
			}
			if free := c.Size - c.Litres; free > 0 {
				cells, sizes = append(cells, cell{Title: free.String() + " of the hold", Below: "free"}), append(sizes, free)
			}
			continue
		}
		drawn := cell{Title: fmt.Sprintf("Compartment %d of %s", c.Number, c.Size), Above: strconv.Itoa(c.Number), Below: "–"}
		if len(c.Portions) > 0 {
			drawn.Portion, drawn.Below, drawn.Level = c.Portions[0], percent(c.Fill()), 100*c.Fill()
		}
		cells, sizes = append(cells, drawn), append(sizes, c.Size)
	}
	for i, size := range sizes {
		cells[i].Width = max(int(math.Round(8*ratio(size, slices.Max(sizes)))), 1)
	}
	return cells
}

func (p *portion) serves(stop int, station *site) {
	if label := strconv.Itoa(stop); !slices.Contains(p.stops, label) {
		p.stops, p.sites = append(p.stops, label), append(p.sites, station)
	}
}

// For names the one station that gets the portion, or else lists its stops.
func (p *portion) For() string {
	switch len(p.stops) {
	case 0:
		return ""
	case 1:
		return "stop " + p.stops[0] + ", " + p.sites[0].String()
	}
	return "stops " + strings.Join(p.stops, ", ")
}

// size is 0 for a compartment that the truck does not have.
func (t *tank) size(number int) model.Litres {
	if number < 1 || number > len(t.Compartments) {
		return 0
	}
	return t.Compartments[number-1].Size
}
