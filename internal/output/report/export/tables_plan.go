package export

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/solver/model"
)

// eachPlan visits the plans with an add that starts each row with the date and the region.
func eachPlan(r *report.Report, add func(...any), visit func(d *report.Day, add func(...any))) {
	for _, d := range r.Plans {
		visit(d, func(cells ...any) { add(append([]any{date(d.Stored.Date), d.Stored.Region}, cells...)...) })
	}
}

// moment is empty for the zero time.
func moment(d *report.Day, t time.Time) any { return when(!t.IsZero(), t.In(d.Zone)) }

func text(s string) any { return when(s != "", s) }

// scheduleCells are the columns from loads_at to returns_to, which trips and rounds share.
func scheduleCells(t *report.Tour) []any {
	s, approach := t.Schedule, cmp.Or(t.Schedule.Approach, &model.Approach{})
	return []any{
		moment(t.Day, s.LoadsAt), moment(t.Day, s.LeavesAt), moment(t.Day, s.ReturnsAt), max(s.Shift, 1), text(s.Driver),
		text(approach.From), when(s.Approach != nil, approach.Distance), moment(t.Day, approach.LeavesAt), t.To.Code,
	}
}

// changedFrom is the product that a compartment held last, if that was another.
func changedFrom(cargo *report.Cargo, compartment int) any {
	if change := cargo.Compartment(compartment).Changeover; change != nil {
		return change.From
	}
	return nil
}

func tripRows(r *report.Report, add func(...any)) {
	eachPlan(r, add, func(d *report.Day, add func(...any)) {
		for _, t := range d.Trips {
			head := []any{t.Truck, t.Number, t.Depot, len(t.Visits), t.Cargo.Litres, percentage(t.Cargo.Fill()), t.Distance, t.Cost.Total}
			add(slices.Concat(head, scheduleCells(&t.Tour), []any{t.Cost.Supply, t.Cost.Changeovers})...)
		}
	})
}

func loadRows(r *report.Report, add func(...any)) {
	eachPlan(r, add, func(d *report.Day, add func(...any)) {
		for _, t := range d.Trips {
			for _, c := range t.Visits {
				row := func(l model.Load, back model.Litres) {
					add(t.Truck, t.Number, c.Number, c.Station, c.Site.Name, c.ArrivesAt.In(d.Zone), l.Compartment,
						t.Cargo.Compartment(l.Compartment).Size, l.Product, d.Product(l.Product).UN, l.Litres, back,
						text(l.Tank), changedFrom(t.Cargo, l.Compartment), text(strings.Join(c.Via, " ")))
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
			add(u.Station, d.Site(u.Station).Name, u.Product, u.Litres, u.TopUp, string(u.Cause), u.Reason, text(u.Tank))
		}
	})
}

func roundRows(r *report.Report, add func(...any)) {
	eachPlan(r, add, func(d *report.Day, add func(...any)) {
		for _, o := range d.Rounds {
			head := []any{o.Truck, o.Depot, len(o.Visits), o.Distance, o.ExpectedTime, o.ExpectedCost, o.WhenEmptyCost, o.Saving(), o.HighCost}
			add(slices.Concat(head, []any{o.Method, strings.Join(o.Flags, "; ")}, scheduleCells(&o.Tour), []any{max(o.Number, 1)})...)
		}
	})
}

func roundLoadRows(r *report.Report, add func(...any)) {
	eachPlan(r, add, func(d *report.Day, add func(...any)) {
		for _, o := range d.Rounds {
			for _, load := range o.Loads {
				add(o.Truck, load.Compartment, load.Product, d.Product(load.Product).UN, load.Litres, changedFrom(o.Cargo, load.Compartment), max(o.Number, 1))
			}
		}
	})
}

func cardRows(r *report.Report, add func(...any)) {
	eachPlan(r, add, func(d *report.Day, add func(...any)) {
		for _, o := range d.Rounds {
			for _, c := range o.Visits {
				byTopUp := map[bool][]string{}
				for _, dr := range c.Drops {
					byTopUp[dr.TopUp] = append(byTopUp[dr.TopUp], fmt.Sprintf("%s %s", dr.Litres, dr.Product.Name))
				}
				add(o.Truck, c.Number, c.Site.Code, c.Site.Name, strings.Join(byTopUp[true], "; "), strings.Join(c.Card, "; "),
					text(strings.Join(byTopUp[false], "; ")), moment(d, c.ArrivesAt), max(o.Number, 1))
			}
		}
	})
}

func breakRows(r *report.Report, add func(...any)) {
	eachPlan(r, add, func(d *report.Day, add func(...any)) {
		for _, t := range d.Tours() {
			s := t.Schedule
			for _, b := range s.Breaks {
				add(s.Truck, when(!t.IsRound, s.Number), text(s.Driver), b.AfterStop, moment(d, b.StartsAt), moment(d, b.EndsAt),
					model.Minutes(b.EndsAt.Sub(b.StartsAt).Minutes()))
			}
		}
	})
}

func supplyRows(r *report.Report, add func(...any)) {
	eachPlan(r, add, func(d *report.Day, add func(...any)) {
		for _, l := range d.Liftings() {
			add(l.Depot.Code, l.Product.Name, l.Litres, orEmpty(l.Available), orEmpty(l.PerM3))
		}
	})
}

func editRows(r *report.Report, add func(...any)) {
	eachPlan(r, add, func(d *report.Day, add func(...any)) {
		for _, e := range cmp.Or(d.Dispatch, &report.Dispatch{}).Edits {
			add(e.Version, e.Detail, text(e.By), e.CostChange)
		}
	})
}
