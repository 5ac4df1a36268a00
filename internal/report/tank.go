package report

import (
	"cmp"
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
}

type compartment struct {
	Number       int
	Size, Litres model.Litres
	// Portions has more than one product only in a bulk hold.
	Portions []*portion
	// Width is the size in eighths of the truck's largest compartment.
	Width int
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
		t.Compartments = append(t.Compartments, &compartment{Number: i + 1, Size: size, Width: int(math.Ceil(8 * ratio(size, slices.Max(sizes))))})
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

// band is a portion in the drawing of a compartment that is 100 high.
type band struct {
	Colour      int
	Top, Height float64
}

func (c *compartment) Bands() []band {
	var bands []band
	top := 100.0
	for _, p := range c.Portions {
		height := 100 * ratio(p.Litres, c.Size)
		top -= height
		bands = append(bands, band{p.Product.Colour, top, height})
	}
	return bands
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
