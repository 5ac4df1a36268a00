package export

import (
	"fmt"
	"strings"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/solver/model"
)

// eachPlan visits the plans with an add that starts each row with the date and the region.
func eachPlan(r *report.Report, add func(...any), visit func(d *report.Day, add func(...any))) {
	for _, d := range r.Plans {
		visit(d, func(cells ...any) { add(append([]any{date(d.Stored.Date), d.Stored.Region}, cells...)...) })
	}
}

func tripRows(r *report.Report, add func(...any)) {
	eachPlan(r, add, func(d *report.Day, add func(...any)) {
		for _, t := range d.Trips {
			add(t.Truck, t.Number, t.Depot, len(t.Visits), t.Cargo.Litres, percentage(t.Cargo.Fill()), t.Distance, t.Cost.Total,
				t.LoadsAt.In(d.Zone), t.LeavesAt.In(d.Zone), t.ReturnsAt.In(d.Zone))
		}
	})
}

func loadRows(r *report.Report, add func(...any)) {
	eachPlan(r, add, func(d *report.Day, add func(...any)) {
		for _, t := range d.Trips {
			for _, c := range t.Visits {
				row := func(l model.Load, back model.Litres) {
					add(t.Truck, t.Number, c.Number, c.Station, c.Site.Name, c.ArrivesAt.In(d.Zone), l.Compartment,
						t.Cargo.Size(l.Compartment), l.Product, d.Product(l.Product).UN, l.Litres, back)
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

func unservedRows(r *report.Report, add func(...any)) {
	eachPlan(r, add, func(d *report.Day, add func(...any)) {
		for _, u := range d.Plan.Unserved {
			add(u.Station, d.Site(u.Station).Name, u.Product, u.Litres, u.TopUp, string(u.Cause), u.Reason)
		}
	})
}

func roundRows(r *report.Report, add func(...any)) {
	eachPlan(r, add, func(d *report.Day, add func(...any)) {
		for _, o := range d.Rounds {
			add(o.Truck, o.Depot, len(o.Visits), o.Distance, o.ExpectedTime, o.ExpectedCost, o.WhenEmptyCost, o.Saving(), o.HighCost,
				o.Method, strings.Join(o.Flags, "; "))
		}
	})
}

func roundLoadRows(r *report.Report, add func(...any)) {
	eachPlan(r, add, func(d *report.Day, add func(...any)) {
		for _, o := range d.Rounds {
			for _, load := range o.Loads {
				add(o.Truck, load.Compartment, load.Product, d.Product(load.Product).UN, load.Litres)
			}
		}
	})
}

func cardRows(r *report.Report, add func(...any)) {
	eachPlan(r, add, func(d *report.Day, add func(...any)) {
		for _, o := range d.Rounds {
			for _, c := range o.Visits {
				var expected []string
				for _, dr := range c.Drops {
					expected = append(expected, fmt.Sprintf("%s %s", dr.Litres, dr.Product.Name))
				}
				add(o.Truck, c.Number, c.Site.Code, c.Site.Name, strings.Join(expected, "; "), strings.Join(c.Card, "; "))
			}
		}
	})
}
