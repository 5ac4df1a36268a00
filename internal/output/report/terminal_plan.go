package report

import (
	"cmp"
	"fmt"
	"io"
	"strconv"

	"github.com/fuelplan/fuelplan/solver/model"
)

// PrintPlan writes a plan of the problem as tables for a terminal.
func PrintPlan(w io.Writer, problem *model.Problem, plan *model.Plan) error {
	t := newTerminal(w)
	t.line("Plan for %s", cmp.Or(plan.Date, "the day"))
	t.day(newDay(problem, plan))
	return t.Flush()
}

// day ends with the money, which is what stays on the screen after a long plan.
func (t terminal) day(d *day) {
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
		t.heading("Not served: %s, listed at the top.", count(n, "order"))
	}
}

func (t terminal) unserved(d *day) {
	if len(d.Plan.Unserved) > 0 {
		t.heading("Unserved orders (%d)", len(d.Plan.Unserved))
	}
	for _, u := range d.Plan.Unserved {
		t.line("  %s: %s", d.Site(u.Station), orderText(u))
		t.line("    %s", u.Reason)
	}
}

func orderText(u model.Unserved) string {
	if u.TopUp {
		return fmt.Sprintf("a top-up of about %s of %s", u.Litres, u.Product)
	}
	return fmt.Sprintf("%s of %s", u.Litres, u.Product)
}

func (t terminal) trip(trip *trip) {
	t.heading("%s: %s, %s km, %s (%s full), cost %s", trip.Title(), count(len(trip.Calls), "stop"),
		km(trip.Distance), trip.Tank.Litres, percent(trip.Tank.Fill()), money(trip.Cost.Total))
	rows := [][]string{{"", trip.From.String(), "", trip.Leaves}}
	if trip.Loads != trip.Leaves {
		rows[0][2] = trip.Loads
	}
	rest := func(rests []string) {
		for _, span := range rests {
			rows = append(rows, []string{"", "break " + span})
		}
	}
	for _, c := range trip.Calls {
		rest(c.Rests)
		var lines []string
		if c.Starts != "" {
			lines = append(lines, "wait until "+c.Starts)
		}
		for _, dr := range c.Drops {
			line := fmt.Sprintf("%s %s", dr.Litres, dr.Product.Name)
			if dr.Ordered > 0 {
				line += fmt.Sprintf(" (%s ordered)", dr.Ordered)
			}
			lines = append(lines, line)
		}
		for _, back := range c.HandsBack {
			lines = append(lines, fmt.Sprintf("take back %s %s", back.Litres, back.Product.Name))
		}
		rows = append(rows, []string{strconv.Itoa(c.Number), c.Site.String(), c.Arrives, c.Leaves, km(c.Distance), ""})
		for i, line := range lines {
			if i > 0 {
				rows = append(rows, make([]string, 6))
			}
			rows[len(rows)-1][5] = line
		}
	}
	rest(trip.Rests)
	t.table("Stop>|Station|Arrive|Leave|km>|Deliver", append(rows, []string{"", trip.From.String(), trip.Returns, "", km(trip.Home)}))
	t.tank(trip.Tank)
}

func (t terminal) tank(tank *tank) {
	var rows [][]string
	for _, c := range tank.Compartments {
		head := []string{strconv.Itoa(c.Number), litres(c.Size)}
		if tank.Bulk() {
			head[0] = "hold"
		}
		if len(c.Portions) == 0 {
			rows = append(rows, append(head, "empty"))
		}
		for _, p := range c.Portions {
			fill := ratio(p.Litres, c.Size)
			rows = append(rows, append(head, p.Product.Name, litres(p.Litres), fmt.Sprintf("%s %4s", gauge(fill), percent(fill)), p.For()))
			head = []string{"", ""}
		}
	}
	fmt.Fprintln(t)
	t.table("Comp.>|Size>|Product|Litres>|Fill|For", rows)
}

func (t terminal) round(r *round) {
	t.heading("%s from %s: %s, %s km without reloads, about %s", r.Title(), r.From, count(len(r.Calls), "stop"), km(r.Distance), hours(r.ExpectedTime))
	t.line("  Expected cost %s (%s policy); nine days in ten stay within %s.", money(r.ExpectedCost), r.Method, money(r.HighCost))
	for _, flag := range r.Flags {
		t.line("  Take care: %s", flag)
	}
	t.tank(r.Tank)
	t.heading("  Driver's card")
	for _, c := range r.Calls {
		line := fmt.Sprintf("%4d  %s", c.Number, c.Site)
		for _, dr := range c.Drops {
			line += fmt.Sprintf(", about %s %s", dr.Litres, dr.Product.Name)
		}
		t.line("%s", line)
		for _, sentence := range c.Card {
			t.line("        %s", sentence)
		}
	}
}

func (t terminal) changes(d *day) {
	if len(d.Plan.Changes) == 0 {
		return
	}
	var rows [][]string
	for _, c := range d.Plan.Changes {
		rows = append(rows, []string{d.Site(c.Station).String(), truckOrNone(c.FromTruck), truckOrNone(c.ToTruck)})
	}
	t.heading("Changes from the previous plan")
	t.table("Station|Was on|Now on", rows)
}

func truckOrNone(truck string) string {
	if truck == "" {
		return "no truck"
	}
	return "truck " + truck
}

func (t terminal) alternatives(d *day) {
	if len(d.Plan.Alternatives) == 0 {
		return
	}
	var rows [][]string
	for i, other := range d.Plan.Alternatives {
		rows = append(rows, []string{strconv.Itoa(i + 1), money(other.Cost.Total), money(other.ExtraCost), km(other.Distance), d.Differences(other)})
	}
	t.heading("Alternatives")
	t.table("No.>|Cost>|Extra>|km>|Trips that differ", rows)
}

func (t terminal) cost(d *day) {
	if len(d.Trips) > 0 {
		t.heading("Cost of %s: %s km, %s", count(len(d.Trips), "trip"), km(d.Plan.Distance), d.Litres)
		var rows [][]string
		for _, part := range d.CostParts() {
			rows = append(rows, []string{part.Name, money(part.Amount)})
		}
		t.table("|>", append(rows, []string{"Total", money(d.Plan.Cost.Total)}))
		if d.Plan.Balance != 0 {
			t.line("  Balance term, which is not money and not in the total: %s.", money(d.Plan.Balance))
		}
		t.sentences(d.Proof(), d.Estimates())
	}
	if len(d.Rounds) > 0 {
		t.heading("Expected cost of %s, apart from the fixed orders", count(len(d.Rounds), "top-up round"))
		t.table("|>", [][]string{
			{"Following the cards", money(d.ExpectedCost)},
			{"Returning only when empty", money(d.ExpectedCost + d.TopUpSaving)},
			{"Expected saving", money(d.TopUpSaving)},
		})
	}
}

func (t terminal) manual(all []*comparison, taken *comparison) {
	if len(all) == 0 {
		return
	}
	var rows [][]string
	for _, c := range all {
		row := []string{c.Name, money(c.Total), km(c.Distance), "", "", "no fair comparison"}
		if c.Fair() {
			row = append(row[:3], money(c.Saved()), finePercent(c.Share()))
		}
		rows = append(rows, row)
	}
	t.heading("Manual plans")
	t.table("Plan|Cost>|km>|Saving>|%>|Note", rows)
	for _, c := range all {
		for _, fault := range c.Faults() {
			t.line("  %s: %s", c.Name, fault)
		}
	}
	if taken != nil && len(all) > 1 {
		t.line("  Saving against %s: %s (%s).", taken.Name, money(taken.Saved()), finePercent(taken.Share()))
	}
}
