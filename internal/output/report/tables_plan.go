package report

import (
	"fmt"
	"strings"

	"github.com/fuelplan/fuelplan/solver/model"
)

// eachPlan visits the plans with an add that starts each row with the date and the region.
func eachPlan(r *Report, add func(...any), visit func(d *day, add func(...any))) {
	for _, d := range r.Plans {
		visit(d, func(cells ...any) { add(append([]any{date(d.Stored.Date), d.Stored.Region}, cells...)...) })
	}
}

func tripRows(r *Report, add func(...any)) {
	eachPlan(r, add, func(d *day, add func(...any)) {
		for _, t := range d.Trips {
			add(t.Truck, t.Number, t.Depot, len(t.Calls), t.Tank.Litres, percentage(t.Tank.Fill()), t.Distance, t.Cost.Total,
				t.LoadsAt.In(d.zone), t.LeavesAt.In(d.zone), t.ReturnsAt.In(d.zone))
		}
	})
}

func loadRows(r *Report, add func(...any)) {
	eachPlan(r, add, func(d *day, add func(...any)) {
		for _, t := range d.Trips {
			for _, c := range t.Calls {
				row := func(l model.Load, back model.Litres) {
					add(t.Truck, t.Number, c.Number, c.Station, c.Site.Name, c.ArrivesAt.In(d.zone), l.Compartment,
						t.Tank.size(l.Compartment), l.Product, d.product(l.Product).UN, l.Litres, back)
				}
				for _, load := range c.Loads {
					if load.Litres > 0 {
						row(load, 0)
					}
				}
				for _, back := range c.Returns {
					row(model.Load{Compartment: 1, Product: back.Product}, back.Litres)
				}
			}
		}
	})
}

func unservedRows(r *Report, add func(...any)) {
	eachPlan(r, add, func(d *day, add func(...any)) {
		for _, u := range d.Plan.Unserved {
			add(u.Station, d.Site(u.Station).Name, u.Product, u.Litres, u.TopUp, string(u.Cause), u.Reason)
		}
	})
}

func roundRows(r *Report, add func(...any)) {
	eachPlan(r, add, func(d *day, add func(...any)) {
		for _, o := range d.Rounds {
			add(o.Truck, o.Depot, len(o.Calls), o.Distance, o.ExpectedTime, o.ExpectedCost, o.WhenEmptyCost, o.Saving(), o.HighCost,
				o.Method, strings.Join(o.Flags, "; "))
		}
	})
}

func roundLoadRows(r *Report, add func(...any)) {
	eachPlan(r, add, func(d *day, add func(...any)) {
		for _, o := range d.Rounds {
			for _, load := range o.Loads {
				add(o.Truck, load.Compartment, load.Product, d.product(load.Product).UN, load.Litres)
			}
		}
	})
}

func cardRows(r *Report, add func(...any)) {
	eachPlan(r, add, func(d *day, add func(...any)) {
		for _, o := range d.Rounds {
			for _, c := range o.Calls {
				var expected []string
				for _, dr := range c.Drops {
					expected = append(expected, fmt.Sprintf("%s %s", dr.Litres, dr.Product.Name))
				}
				add(o.Truck, c.Number, c.Site.Code, c.Site.Name, strings.Join(expected, "; "), strings.Join(c.Card, "; "))
			}
		}
	})
}
