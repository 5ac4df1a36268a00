package terminal

import (
	"fmt"
	"strconv"

	"github.com/fuelplan/fuelplan/internal/output/report"
)

func (t terminal) dispatch(d *report.Dispatch) {
	if !d.Differs() {
		return
	}
	fmt.Fprintln(t)
	t.table("|Optimised>|Dispatched>|Delivered>", d.Columns(t.Units))
	if len(d.Edits) == 0 {
		return
	}
	var rows [][]string
	for _, e := range d.Edits {
		rows = append(rows, []string{strconv.Itoa(e.Version), e.Detail, e.By, t.Money(e.CostChange)})
	}
	t.heading("Cost of the edits: %s", t.Money(d.EditCost()))
	t.table("Version>|Edit|By|Cost>", rows)
}

func (t terminal) dispatches(p *report.Period) {
	var rows [][]string
	for _, d := range p.Dispatch.Days {
		row := []string{d.Day.Date, "", t.Money(d.OptimisedCost), t.Money(d.Day.Cost.Total), t.Money(d.EditCost()), t.Volume(d.Day.Litres), "", d.Progress()}
		if p.SeveralRegions() {
			row[1] = d.Day.Region
		}
		if d.Delivered != nil {
			row[6] = t.Volume(*d.Delivered)
		}
		rows = append(rows, row)
	}
	t.heading("Optimised, dispatched and delivered")
	if len(rows) > 0 {
		t.table("Date|Region|Optimised>|Dispatched>|Edits>|Sent>|Delivered>|Stops", rows)
	}
	for _, sentence := range p.DispatchSummary(t.Units) {
		t.line("  %s", sentence)
	}
}
