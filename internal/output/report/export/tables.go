// Package export writes a report's tables for programs and spreadsheets: CSV, JSON and XLSX.
package export

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/fuelplan/fuelplan/internal/output/report"
)

// dataTable is a report's data for programs and spreadsheets. A cell is nil, a
// string, a bool, a date, a time.Time, an int or one of the model's quantities.
type dataTable struct {
	name string
	// whole tables need the plans themselves.
	whole   bool
	columns string // separated by spaces
	rows    func(r *report.Report, add func(cells ...any))
}

// date is a YYYY-MM-DD cell.
type date string

// Tables names the tables that a report has, with or without Query.Whole.
func Tables(whole bool) []string {
	var names []string
	for _, t := range dataTables {
		if whole || !t.whole {
			names = append(names, t.name)
		}
	}
	return names
}

func findTable(name string) (dataTable, bool) {
	at := slices.IndexFunc(dataTables, func(t dataTable) bool { return t.name == name })
	if at < 0 {
		return dataTable{}, false
	}
	return dataTables[at], true
}

func (t dataTable) header() []string { return strings.Fields(t.columns) }

func (t dataTable) cells(r *report.Report) [][]any {
	var rows [][]any
	t.rows(r, func(cells ...any) { rows = append(rows, cells) })
	return rows
}

// when is an empty cell unless the value means something.
func when(meaningful bool, value any) any {
	if !meaningful {
		return nil
	}
	return value
}

// orEmpty is an empty cell for a nil pointer.
func orEmpty[T any](value *T) any {
	if value == nil {
		return nil
	}
	return *value
}

// percentage is a share as a number with two decimals, as in the view cost_report.
func percentage(share float64) float64 { return math.Round(share*10_000) / 100 }

var dataTables = []dataTable{
	{name: "days", rows: dayRows, columns: `delivery_date region version plan_cost manual_plan manual_cost saving saving_percent
		cumulative_saving trips litres km fill_percent cost_per_m3 unserved distance_cost toll_cost freight_cost fixed_cost time_cost
		top_up_expected_cost top_up_saving stale approved supply_cost changeover_cost deviation bound gap_percent`},
	{name: "summary", rows: summaryRow, columns: `from to planned_days compared_days compared_with compared_plan_cost manual_cost saving
		saving_percent plan_cost trips litres km fill_percent cost_per_m3 unserved top_up_expected_cost top_up_saving unplanned_days
		edited_days optimised_cost edit_cost recorded_days delivered_litres`},
	{name: "manual_plans", rows: manualRows, columns: `delivery_date region plan_cost manual_plan manual_cost manual_km saving saving_percent counted why_not_comparable`},
	{name: "trucks", rows: truckRows, columns: `truck capacity_litres days_available days_used trips rounds litres km work_minutes fill_percent cost`},
	{name: "runs", rows: runRows, columns: `run_id delivery_date region kind status started_at finished_at version plan_cost error note`},
	{name: "dispatch", rows: dispatchRows, columns: `delivery_date region optimised_version version optimised_cost dispatched_cost edit_cost optimised_km
		dispatched_km optimised_litres dispatched_litres delivered_litres optimised_unserved dispatched_unserved stops_done stops_failed stops_open
		delivered_top_up_litres`},
	{name: "trips", whole: true, rows: tripRows, columns: `delivery_date region truck trip depot stops litres fill_percent km cost loads_at leaves_at returns_at
		shift driver approach_from approach_km approach_leaves_at returns_to supply_cost changeover_cost`},
	{name: "loads", whole: true, rows: loadRows, columns: `delivery_date region truck trip stop station station_name arrives_at compartment
		compartment_litres product un_number litres return_litres tank changed_from via`},
	{name: "unserved", whole: true, rows: unservedRows, columns: `delivery_date region station station_name product litres top_up cause reason tank`},
	{name: "rounds", whole: true, rows: roundRows, columns: `delivery_date region truck depot stops km expected_minutes expected_cost
		when_empty_cost top_up_saving high_cost method flags loads_at leaves_at returns_at shift driver approach_from approach_km approach_leaves_at returns_to round`},
	{name: "round_loads", whole: true, rows: roundLoadRows, columns: `delivery_date region truck compartment product un_number litres changed_from round`},
	{name: "driver_cards", whole: true, rows: cardRows, columns: `delivery_date region truck stop station station_name expected card fixed arrives_at round`},
	{name: "breaks", whole: true, rows: breakRows, columns: `delivery_date region truck trip driver after_stop starts_at ends_at minutes`},
	{name: "edits", whole: true, rows: editRows, columns: `delivery_date region version detail asked_by cost_change`},
	{name: "supply", whole: true, rows: supplyRows, columns: `delivery_date region depot product litres available_litres price_per_m3`},
}

func dayRows(r *report.Report, add func(...any)) {
	for _, d := range r.Period.Days {
		against := make([]any, 4)
		if c := d.Against; c != nil {
			against = []any{c.Name, c.Total, c.Saved(), percentage(c.Share())}
		}
		add(slices.Concat([]any{date(d.Date), d.Region, d.Version, d.Cost.Total}, against, []any{
			d.Cumulative, d.Trips, d.Litres, d.Distance, when(d.Trips > 0, percentage(d.Fill())), when(d.Litres > 0, d.PerCubicMetre()), d.Unserved,
			d.Cost.Distance, d.Cost.Tolls, d.Cost.Freight, d.Cost.Fixed, d.Cost.Time,
			when(d.Rounds > 0, d.ExpectedCost), when(d.Rounds > 0, d.TopUpSaving), d.Stale, d.Approved,
			d.Cost.Supply, d.Cost.Changeovers, d.Deviation, orEmpty(d.Bound), orEmpty(d.GapPercent),
		})...)
	}
}

func summaryRow(r *report.Report, add func(...any)) {
	p, with := r.Period, r.Manual
	if with == "" {
		with = "the cheapest comparable manual plan"
	}
	compared := p.Compared > 0
	add(date(r.From), date(r.To), len(p.Days), p.Compared, with, when(compared, p.ComparedCost), when(compared, p.ManualCost),
		when(compared, p.Saving()), when(compared, percentage(p.SavingShare())), p.Cost.Total, p.Trips, p.Litres, p.Distance,
		when(p.Trips > 0, percentage(p.Fill())), when(p.Litres > 0, p.PerCubicMetre()), p.Unserved,
		when(p.Rounds > 0, p.ExpectedCost), when(p.Rounds > 0, p.TopUpSaving), len(r.Unplanned),
		p.Dispatch.Edited, p.Dispatch.OptimisedCost, p.Dispatch.EditCost, p.Dispatch.Recorded, when(p.Dispatch.Recorded > 0, p.Dispatch.Delivered))
}

func manualRows(r *report.Report, add func(...any)) {
	for _, d := range r.Period.Days {
		for _, c := range d.Manual {
			add(date(d.Date), d.Region, d.Cost.Total, c.Name, c.Total, c.Distance, when(c.Fair(), c.Saved()),
				when(c.Fair(), percentage(c.Share())), c.Taken, when(!c.Fair(), c.Why()))
		}
	}
}

func dispatchRows(r *report.Report, add func(...any)) {
	for _, day := range r.Period.Days {
		if d := day.Dispatch; d != nil {
			recorded := d.Delivered != nil
			add(date(day.Date), day.Region, d.OptimisedVersion, day.Version, d.OptimisedCost, day.Cost.Total, d.EditCost(), d.OptimisedDistance,
				day.Distance, d.OptimisedLitres, day.Litres, orEmpty(d.Delivered), d.OptimisedUnserved, day.Unserved,
				when(recorded, d.Done), when(recorded, d.Failed), when(recorded, d.Open), when(d.TopUps > 0, d.TopUps))
		}
	}
}

func truckRows(r *report.Report, add func(...any)) {
	for _, u := range r.Period.Trucks {
		add(u.Truck, u.Capacity, u.Available, u.Used, u.Trips, u.Rounds, u.Litres, u.Distance, u.Work, when(u.Trips > 0, percentage(u.Fill())), u.Cost)
	}
}

func runRows(r *report.Report, add func(...any)) {
	for _, e := range r.Runs.List {
		var finished any
		if e.FinishedAt != nil {
			finished = e.FinishedAt.Truncate(time.Second)
		}
		add(int(e.ID), date(e.Date), e.Region, string(e.Kind), e.Status, e.StartedAt.Truncate(time.Second), finished,
			when(e.Version > 0, e.Version), orEmpty(e.Cost), when(e.Error != "", e.Error), when(e.Note != "", e.Note))
	}
}
