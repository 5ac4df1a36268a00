package terminal

import (
	"fmt"
	"io"
	"strconv"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/internal/output/report/show"
)

// PrintReport writes the plans of a date, or the costs of a period.
func PrintReport(w io.Writer, r *report.Report) error {
	t := newTerminal(w, r.Units)
	switch {
	case len(r.Period.Days) == 0:
		t.line("There is no plan for %s.", r.Span())
	case r.Whole:
		for i, d := range r.Plans {
			if i > 0 {
				fmt.Fprintln(t)
			}
			t.version(d.Stored)
			t.day(d)
		}
		if len(r.Plans) > 1 {
			t.heading("All regions")
			t.period(r.Period)
		}
	default:
		t.line("Cost against manual plans, %s", r.Span())
		t.period(r.Period)
		t.trucks(r.Period)
		t.dispatches(r.Period)
		if days := r.Period.Days; len(days) == 1 {
			t.manual(days[0].Manual, nil)
		}
		t.saving(r.Period)
	}
	if len(r.Plans) > 1 {
		t.saving(r.Period)
	}
	if missing := r.Missing(); missing != "" {
		t.heading("%s", missing)
	}
	return t.Flush()
}

func (t terminal) version(s *report.Stored) {
	region := ""
	if s.ShowRegion {
		region = ", region " + s.Region
	}
	t.line("Plan for %s%s: %s, planned at %s", s.Date, region, s.Name(), s.Planned)
	if s.Chosen != "" {
		t.line("  Chosen %s.", s.Chosen)
	}
	if s.Approved != "" {
		t.line("  Approved %s.", s.Approved)
	}
	t.sentences(s.Warning())
}

func (t terminal) period(p *report.Period) {
	row := func(name, region string, sum *report.Totals) []string {
		return []string{name, region, strconv.Itoa(sum.Trips), t.DistanceFigure(sum.Distance), show.Percent(sum.Fill()), t.UnitCost(sum.PerCubicMetre()), t.Money(sum.Cost.Total)}
	}
	var rows [][]string
	for _, d := range p.Days {
		cells := row(d.Date, "", &d.Totals)
		if p.SeveralRegions() {
			cells[1] = d.Region
		}
		if c := d.Against; c != nil {
			cells = append(cells, c.Name, t.Money(c.Total), t.Money(c.Saved()), show.FinePercent(c.Share()))
		} else {
			cells = append(cells, d.Why(), "", "", "")
		}
		if cells = append(cells, "", d.Marks()); d.Rounds > 0 {
			cells[len(cells)-2] = t.Money(d.ExpectedCost)
		}
		rows = append(rows, cells)
	}
	if len(p.Days) > 1 {
		rows = append(rows, row("Total", "", &p.Totals))
	}
	fmt.Fprintln(t)
	t.table("Date|Region|Trips>|km>|Fill>|Per "+t.Lot()+">|Planned>|Against|Manual>|Saving>|%>|Top-ups>|Note", rows)
}

func (t terminal) trucks(p *report.Period) {
	var rows [][]string
	for _, u := range p.Trucks {
		if u.Used == 0 {
			continue
		}
		row := []string{u.Truck, fmt.Sprintf("%d of %d", u.Used, u.Available), ""}
		if u.Rounds > 0 {
			row[2] = strconv.Itoa(u.Rounds)
		}
		if u.Trips > 0 {
			row = append(row, strconv.Itoa(u.Trips), t.DistanceFigure(u.Distance), show.Duration(u.Work), t.VolumeFigure(u.Litres), show.Percent(u.Fill()), t.Money(u.Cost))
		}
		rows = append(rows, row)
	}
	if len(rows) > 0 {
		t.heading("Trucks: %d of %d used", len(rows), len(p.Trucks))
		t.table("Truck|Days out>|Rounds>|Trips>|km>|Work>|Litres>|Fill>|Cost>", rows)
	}
}

func (t terminal) saving(p *report.Period) {
	if p.Compared == 0 {
		t.heading("%s", p.Basis())
	} else {
		t.heading("Saving: %s (%s), from %s manual to %s planned", t.Money(p.Saving()), show.FinePercent(p.SavingShare()), t.Money(p.ManualCost), t.Money(p.ComparedCost))
		t.sentences(p.Basis())
	}
	if p.Rounds > 0 {
		t.heading("Top-ups, apart from the above: %s at an expected cost of %s", show.Count(p.Rounds, "round"), t.Money(p.ExpectedCost))
		t.line("  The cards are expected to save %s over returning only when empty.", t.Money(p.TopUpSaving))
	}
}
