package terminal

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/internal/output/report/show"
)

func (t terminal) trip(trip *report.Trip) {
	t.heading("%s: %s, %s, %s (%s full), cost %s", title(&trip.Tour), show.Count(len(trip.Visits), "stop"),
		t.Distance(trip.Distance), t.Volume(trip.Cargo.Litres), show.Percent(trip.Cargo.Fill()), t.Money(trip.Cost.Total))
	var rows [][]string
	// Each remark after the first has a line of its own.
	add := func(cells []string, remarks ...string) {
		for _, remark := range remarks {
			if remark != "" {
				rows, cells = append(rows, append(cells, remark)), slices.Repeat([]string{""}, len(cells))
			}
		}
		if cells[1] != "" {
			rows = append(rows, cells)
		}
	}
	rest := func(rests []string) {
		for _, span := range rests {
			add([]string{"", "break " + span})
		}
	}
	depot := []string{"", trip.From.String(), "", trip.Leaves, ""}
	if trip.Loading != trip.Leaves {
		depot[2] = trip.Loading
	}
	if trip.Wait != nil {
		depot[2] = trip.Day.Clock(trip.Wait.Since)
	}
	if trip.Origin != nil {
		add([]string{"", trip.Origin.String(), "", trip.SetsOut, ""}, "drive empty to load")
		depot[2], depot[4] = trip.Reaches, t.DistanceFigure(trip.Approach.Distance)
	}
	rest(trip.EarlyRests)
	add(depot, trip.Waiting())
	for _, v := range trip.Visits {
		rest(v.Rests)
		add([]string{strconv.Itoa(v.Number), v.Site.String(), v.Arrives, v.Leaves, t.DistanceFigure(v.Distance)}, t.tasks(v)...)
	}
	rest(trip.Rests)
	add([]string{"", trip.To.String(), trip.Returns, "", t.DistanceFigure(trip.Home)})
	t.table("Stop>|Station|Arrive|Leave|km>|Deliver", rows)
	t.cargo(trip.Cargo)
}

func title(tour *report.Tour) string {
	if duty := tour.Duty(); duty != "" {
		return tour.Title() + " (" + duty + ")"
	}
	return tour.Title()
}

// tasks lists what the driver does at a stop.
func (t terminal) tasks(v *report.Visit) []string {
	var lines []string
	if v.Starts != "" {
		lines = append(lines, "wait until "+v.Starts)
	}
	for _, drop := range v.Drops {
		line := t.Volume(drop.Litres) + " " + drop.Product.Name
		if drop.TopUp {
			line = "about " + line
		}
		if from := v.Shared(drop); from > 0 {
			line += " from compartment " + strconv.Itoa(from)
		}
		if drop.Tank != "" {
			line += " into tank " + drop.Tank
		}
		if drop.Ordered > 0 {
			line += " (" + t.Volume(drop.Ordered) + " ordered)"
		}
		if drop.Why != "" {
			line += " (" + drop.Why + ")"
		}
		lines = append(lines, line)
	}
	for _, back := range v.HandsBack {
		lines = append(lines, "take back "+t.Volume(back.Litres)+" "+back.Product.Name)
	}
	return append(lines, v.Remarks()...)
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
	t.sentences(cargo.Cautions()...)
}

func (t terminal) round(r *report.Round) {
	t.heading("%s from %s: %s, %s without reloads, about %s", title(&r.Tour), r.From, show.Count(len(r.Visits), "stop"), t.Distance(r.Distance), show.Duration(r.ExpectedTime))
	if r.Origin != nil {
		t.line("  Leave %s empty at %s.", r.Origin, r.SetsOut)
	}
	if r.Leaves != "" {
		t.line("  Load at %s, leave at %s, and expect to reach %s at %s.", r.Loading, r.Leaves, r.To, r.Returns)
	}
	t.line("  Expected cost %s (%s policy); nine days in ten stay within %s.", t.Money(r.ExpectedCost), r.Method, t.Money(r.HighCost))
	for _, flag := range r.Flags {
		t.line("  Take care: %s", t.Sentence(flag))
	}
	t.cargo(r.Cargo)
	t.heading("  Driver's card")
	rest := func(rests []string) {
		for _, span := range rests {
			t.line("      break %s", span)
		}
	}
	rest(r.EarlyRests)
	for _, v := range r.Visits {
		rest(v.Rests)
		place := v.Site.String()
		if v.Arrives != "" {
			place += " at about " + v.Arrives
		}
		t.line("%4d  %s", v.Number, strings.Join(append([]string{place}, t.tasks(v)...), ", "))
		for _, sentence := range v.Card {
			t.line("        %s", t.Sentence(sentence))
		}
	}
	rest(r.Rests)
}
