package terminal

import (
	"cmp"
	"io"
	"strconv"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/solver/model"
)

// PrintPlan writes a plan of the problem as tables for a terminal.
func PrintPlan(w io.Writer, problem *model.Problem, plan *model.Plan, units show.Units) error {
	t := newTerminal(w, units)
	t.line("Plan for %s", cmp.Or(plan.Date, "the day"))
	t.day(report.NewDay(problem, plan, units))
	return t.Flush()
}

// day ends with the money, which is what stays on the screen after a long plan.
func (t terminal) day(d *report.Day) {
	if d.Empty() {
		t.sentences("There are no orders, so no truck goes out.")
	}
	t.unserved(d)
	if len(d.Plan.Notes) > 0 {
		t.heading("Notes")
		t.sentences(d.Plan.Notes...)
	}
	for _, trip := range d.Trips {
		t.trip(trip)
	}
	for _, round := range d.Rounds {
		t.round(round)
	}
	t.supply(d)
	t.changes(d)
	t.alternatives(d)
	t.cost(d)
	t.dispatch(d.Dispatch)
	t.manual(d.Manual, d.Against)
	if n := len(d.Plan.Unserved); n > 0 && len(d.Trips)+len(d.Rounds) > 0 {
		t.heading("Not served: %s, listed at the top.", show.Count(n, "order"))
	}
}

func (t terminal) unserved(d *report.Day) {
	if len(d.Plan.Unserved) > 0 {
		t.heading("Unserved orders (%d)", len(d.Plan.Unserved))
	}
	for _, u := range d.Plan.Unserved {
		t.line("  %s: %s", d.Site(u.Station), d.OrderText(u))
		t.line("    %s", t.Sentence(u.Reason))
	}
}

func (t terminal) supply(d *report.Day) {
	var rows [][]string
	for _, l := range d.Liftings() {
		row := []string{l.Depot.String(), l.Product.Name, t.VolumeFigure(l.Litres), "", ""}
		if l.Available != nil {
			row[3] = t.VolumeFigure(*l.Available)
		}
		if l.PerM3 != nil {
			row[4] = t.UnitCost(*l.PerM3)
		}
		rows = append(rows, row)
	}
	if len(rows) > 0 {
		t.heading("Loaded at each depot")
		t.table("Depot|Product|Litres>|Allocation>|Per "+t.Lot()+">", rows)
	}
}

func (t terminal) changes(d *report.Day) {
	if len(d.Plan.Changes) == 0 {
		return
	}
	var rows [][]string
	for _, c := range d.Plan.Changes {
		rows = append(rows, []string{d.Site(c.Station).String(), report.TruckOrNone(c.FromTruck), report.TruckOrNone(c.ToTruck)})
	}
	t.heading("Changes from the previous plan")
	t.table("Station|Was on|Now on", rows)
}

func (t terminal) alternatives(d *report.Day) {
	if len(d.Plan.Alternatives) == 0 {
		return
	}
	var rows [][]string
	for i, other := range d.Plan.Alternatives {
		rows = append(rows, []string{strconv.Itoa(i + 1), t.Money(other.Cost.Total), t.Money(other.ExtraCost), t.DistanceFigure(other.Distance), d.Differences(other)})
	}
	t.heading("Alternatives")
	t.table("No.>|Cost>|Extra>|km>|Trips that differ", rows)
}

func (t terminal) cost(d *report.Day) {
	if len(d.Trips) > 0 {
		t.heading("Cost of %s: %s, %s", show.Count(len(d.Trips), "trip"), t.Distance(d.Plan.Distance), t.Volume(d.Litres))
		var rows [][]string
		for _, part := range d.CostParts() {
			rows = append(rows, []string{part.Name, t.Money(part.Amount)})
		}
		t.table("|>", append(rows, []string{"Total", t.Money(d.Plan.Cost.Total)}))
		t.sentences(d.Terms()...)
		t.sentences(d.Proof(), d.Estimates())
	}
	if len(d.Rounds) > 0 {
		scope := "apart from the fixed orders"
		if d.FixedOnRounds() {
			scope = "with the fixed orders on board"
		}
		t.heading("Expected cost of %s, %s", show.Count(len(d.Rounds), "top-up round"), scope)
		t.table("|>", [][]string{
			{"Following the cards", t.Money(d.ExpectedCost)},
			{"Returning only when empty", t.Money(d.ExpectedCost + d.TopUpSaving)},
			{"Expected saving", t.Money(d.TopUpSaving)},
		})
	}
}

func (t terminal) manual(all []*report.Comparison, taken *report.Comparison) {
	if len(all) == 0 {
		return
	}
	var rows [][]string
	for _, c := range all {
		row := []string{c.Name, t.Money(c.Total), t.DistanceFigure(c.Distance), "", "", "no fair comparison"}
		if c.Fair() {
			row = append(row[:3], t.Money(c.Saved()), show.FinePercent(c.Share()))
		}
		rows = append(rows, row)
	}
	t.heading("Manual plans")
	t.table("Plan|Cost>|km>|Saving>|%>|Note", rows)
	for _, c := range all {
		for _, fault := range c.Faults() {
			t.line("  %s: %s", c.Name, t.Sentence(fault))
		}
	}
	if taken != nil && len(all) > 1 {
		t.line("  Saving against %s: %s (%s).", taken.Name, t.Money(taken.Saved()), show.FinePercent(taken.Share()))
	}
}
