package report

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Lifting is what the day's trips, and its rounds' first loads, take of one product from one depot.
type Lifting struct {
	Depot   *Site
	Product *Product
	Litres  model.Litres
	// PerM3 and Available are nil where the depot has no price, or no allocation.
	PerM3     *model.Money
	Available *model.Litres
}

// Liftings is empty where nothing has a price or an allocation, and there is one depot to load at.
func (d *Day) Liftings() []*Lifting {
	var list []*Lifting
	for _, t := range d.Tours() {
		for _, total := range t.Cargo.Totals {
			at := slices.IndexFunc(list, func(l *Lifting) bool { return l.Depot.Code == t.From.Code && l.Product.Name == total.Product.Name })
			if at < 0 {
				at, list = len(list), append(list, d.newLifting(t.From, total.Product))
			}
			list[at].Litres += max(total.Litres, t.delivers(total.Product))
		}
	}
	if len(d.Problem.Supply) == 0 && !slices.ContainsFunc(list, func(l *Lifting) bool { return l.Depot != list[0].Depot }) {
		return nil
	}
	slices.SortFunc(list, func(a, b *Lifting) int {
		return cmp.Or(naturalOrder(a.Depot.Code, b.Depot.Code), cmp.Compare(a.Product.Name, b.Product.Name))
	})
	return list
}

// delivers is more than the first load where a round is expected to reload.
func (t *Tour) delivers(product *Product) (litres model.Litres) {
	for _, v := range t.Visits {
		for _, drop := range v.Drops {
			if drop.Product.Name == product.Name {
				litres += drop.Litres
			}
		}
	}
	return litres
}

func (d *Day) newLifting(depot *Site, product *Product) *Lifting {
	l := &Lifting{Depot: depot, Product: product}
	// The date's own row comes last, and so replaces the one with no date.
	for _, date := range []string{"", d.Plan.Date} {
		for _, row := range d.Problem.Supply {
			if row.Depot == depot.Code && row.Product == product.Name && row.Date == date {
				l.PerM3, l.Available = row.PerM3, row.Available
			}
		}
	}
	return l
}
