package terminal

import (
	"cmp"
	"fmt"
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
	t.changes(d)
	t.alternatives(d)
	t.cost(d)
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

func (t terminal) trip(trip *report.Trip) {
	t.heading("%s: %s, %s, %s (%s full), cost %s", trip.Title(), show.Count(len(trip.Visits), "stop"),
		t.Distance(trip.Distance), t.Volume(trip.Cargo.Litres), show.Percent(trip.Cargo.Fill()), t.Money(trip.Cost.Total))
	rows := [][]string{{"", trip.From.String(), "", trip.Leaves}}
	if trip.Loads != trip.Leaves {
		rows[0][2] = trip.Loads
	}
	rest := func(rests []string) {
		for _, span := range rests {
			rows = append(rows, []string{"", "break " + span})
		}
	}
	for _, c := range trip.Visits {
		rest(c.Rests)
		var lines []string
		if c.Starts != "" {
			lines = append(lines, "wait until "+c.Starts)
		}
		for _, dr := range c.Drops {
			line := fmt.Sprintf("%s %s", t.Volume(dr.Litres), dr.Product.Name)
			if dr.Ordered > 0 {
				line += fmt.Sprintf(" (%s ordered)", t.Volume(dr.Ordered))
			}
			lines = append(lines, line)
		}
		for _, back := range c.HandsBack {
			lines = append(lines, fmt.Sprintf("take back %s %s", t.Volume(back.Litres), back.Product.Name))
		}
		rows = append(rows, []string{strconv.Itoa(c.Number), c.Site.String(), c.Arrives, c.Leaves, t.DistanceFigure(c.Distance), ""})
		for i, line := range lines {
			if i > 0 {
				rows = append(rows, make([]string, 6))
			}
			rows[len(rows)-1][5] = line
		}
	}
	rest(trip.Rests)
	t.table("Stop>|Station|Arrive|Leave|km>|Deliver", append(rows, []string{"", trip.From.String(), trip.Returns, "", t.DistanceFigure(trip.Home)}))
	t.cargo(trip.Cargo)
}

func (t terminal) cargo(cargo *report.Cargo) {
	var rows [][]string
	for _, c := range cargo.Compartments {
		head := []string{strconv.Itoa(c.Number), t.VolumeFigure(c.Size)}
		if cargo.Bulk() {
			head[0] = "hold"
		}
		if len(c.Portions) == 0 {
			rows = append(rows, append(head, "empty"))
		}
		for _, p := range c.Portions {
			fill := report.Ratio(p.Litres, c.Size)
			rows = append(rows, append(head, p.Product.Name, t.VolumeFigure(p.Litres), fmt.Sprintf("%s %4s", gauge(fill), show.Percent(fill)), p.For()))
			head = []string{"", ""}
		}
	}
	fmt.Fprintln(t)
	t.table("Comp.>|Size>|Product|Litres>|Fill|For", rows)
}

func (t terminal) round(r *report.Round) {
	t.heading("%s from %s: %s, %s without reloads, about %s", r.Title(), r.From, show.Count(len(r.Visits), "stop"), t.Distance(r.Distance), show.Duration(r.ExpectedTime))
	t.line("  Expected cost %s (%s policy); nine days in ten stay within %s.", t.Money(r.ExpectedCost), r.Method, t.Money(r.HighCost))
	for _, flag := range r.Flags {
		t.line("  Take care: %s", t.Sentence(flag))
	}
	t.cargo(r.Cargo)
	t.heading("  Driver's card")
	for _, c := range r.Visits {
		line := fmt.Sprintf("%4d  %s", c.Number, c.Site)
		for _, dr := range c.Drops {
			line += fmt.Sprintf(", about %s %s", t.Volume(dr.Litres), dr.Product.Name)
		}
		t.line("%s", line)
		for _, sentence := range c.Card {
			t.line("        %s", t.Sentence(sentence))
		}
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
		if d.Plan.Balance != 0 {
			t.line("  Balance term, which is not money and not in the total: %s.", t.Money(d.Plan.Balance))
		}
		t.sentences(d.Proof(), d.Estimates())
	}
	if len(d.Rounds) > 0 {
		t.heading("Expected cost of %s, apart from the fixed orders", show.Count(len(d.Rounds), "top-up round"))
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
