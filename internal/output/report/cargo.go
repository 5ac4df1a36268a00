package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Cargo is a truck as it leaves the rack.
type Cargo struct {
	Loading model.Loading
	// Compartments run front to back. A bulk truck has one.
	Compartments     []*Compartment
	Totals           []*Portion // by product
	Litres, Capacity model.Litres
	// Assigned is false on a round, where nobody knows which stop takes which litres.
	Assigned bool
}

// Compartment is one compartment with what it holds.
type Compartment struct {
	Number       int
	Size, Litres model.Litres
	// Portions has more than one product only in a bulk hold.
	Portions []*Portion
	// Dedicated is the one product that it may hold, or empty.
	Dedicated string
	// Changeover is nil unless it last held another product.
	Changeover *model.Changeover
}

// Portion is one product's litres, and the stops that they are for.
type Portion struct {
	Product *Product
	Litres  model.Litres
	stops   []string
	sites   []*Site
}

func (d *Day) newCargo(truck string) *Cargo {
	t := &Cargo{Loading: model.Compartments}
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
		t.Compartments = append(t.Compartments, &Compartment{Number: i + 1, Size: size, Dedicated: known.Dedicated[i+1]})
	}
	return t
}

// load adds litres, and returns the portion that holds them, or nil if there are
// none or no such compartment.
func (t *Cargo) load(p *Product, l model.Load) *Portion {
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

func addPortion(list *[]*Portion, p *Product, l model.Litres) *Portion {
	at := slices.IndexFunc(*list, func(have *Portion) bool { return have.Product.Name == p.Name })
	if at < 0 {
		at, *list = len(*list), append(*list, &Portion{Product: p})
	}
	(*list)[at].Litres += l
	return (*list)[at]
}

// markChangeovers compares each compartment with what it held last, and brings that up to date.
func (d *Day) markChangeovers(cargo *Cargo, held map[int]string) {
	for _, c := range cargo.Compartments {
		if cargo.Bulk() || len(c.Portions) == 0 {
			continue
		}
		from, to := held[c.Number], c.Portions[0].Product.Name
		if held[c.Number] = to; from == "" || from == to {
			continue
		}
		c.Changeover = &model.Changeover{From: from, To: to}
		if at := slices.IndexFunc(d.Problem.Changeovers, func(row model.Changeover) bool { return row.From == from && row.To == to }); at >= 0 {
			c.Changeover = &d.Problem.Changeovers[at]
		}
	}
}

// Cautions has a sentence for each compartment that is dedicated, or whose product changes.
func (t *Cargo) Cautions() []string {
	var list []string
	for _, c := range t.Compartments {
		if c.Dedicated != "" {
			list = append(list, fmt.Sprintf("Compartment %d is only for %s.", c.Number, c.Dedicated))
		}
		if change := c.Changeover; change != nil {
			allow := ""
			if change.Time > 0 {
				allow = "; allow " + show.Duration(change.Time)
			}
			list = append(list, fmt.Sprintf("Compartment %d changes from %s to %s%s.", c.Number, change.From, change.To, allow))
		}
	}
	return list
}

// Fill is the share of the capacity that is loaded.
func (t *Cargo) Fill() float64 { return Ratio(t.Litres, t.Capacity) }

// Bulk reports whether the products share one hold.
func (t *Cargo) Bulk() bool { return t.Loading == model.Bulk }

// Mode is empty for the usual way of loading.
func (t *Cargo) Mode() string {
	if t.Loading == model.Compartments {
		return ""
	}
	return string(t.Loading)
}

// HasUN reports whether any product on board has a UN number.
func (t *Cargo) HasUN() bool {
	return slices.ContainsFunc(t.Totals, func(p *Portion) bool { return p.Product.UN != "" })
}

// Kilograms is the weight on board, or empty if a product has no density.
func (t *Cargo) Kilograms() string {
	var grams int64
	for _, total := range t.Totals {
		if total.Product.density == 0 {
			return ""
		}
		grams += int64(total.Litres) * int64(total.Product.density)
	}
	return show.Number(math.Ceil(float64(grams)/1000), 0) + " kg"
}

// Fill is the share of its size that is loaded.
func (c *Compartment) Fill() float64 { return Ratio(c.Litres, c.Size) }

func (p *Portion) serves(stop int, station *Site) {
	if label := strconv.Itoa(stop); !slices.Contains(p.stops, label) {
		p.stops, p.sites = append(p.stops, label), append(p.sites, station)
	}
}

// For names the one station that gets the portion, or else lists its stops.
func (p *Portion) For() string {
	switch len(p.stops) {
	case 0:
		return ""
	case 1:
		return "stop " + p.stops[0] + ", " + p.sites[0].String()
	}
	return "stops " + strings.Join(p.stops, ", ")
}

// Compartment finds one by its number. One that the truck does not have is empty, and of size 0.
func (t *Cargo) Compartment(number int) *Compartment {
	if number < 1 || number > len(t.Compartments) {
		return &Compartment{}
	}
	return t.Compartments[number-1]
}
