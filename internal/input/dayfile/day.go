package dayfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/internal/input/table"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Day chooses what to plan, and gives what the tables do not hold.
type Day struct {
	// Date may be empty where the orders have one date.
	Date string
	// Region may be empty where one region has orders on the date.
	Region   string
	TimeZone string
	Rules    model.Rules
}

// Problem gathers one date of one region. It shares memory with the tables.
func (t *Tables) Problem(day Day) (*model.Problem, error) {
	if err := t.choose(&day); err != nil {
		return nil, err
	}
	p := &model.Problem{Date: day.Date, TimeZone: day.TimeZone, Rules: day.Rules, Products: t.Products.Rows, Zones: t.Zones.Rows, Changeovers: t.Changeovers.Rows}
	here := map[string]bool{}
	for _, d := range t.Depots.Rows {
		if d.Region == day.Region {
			p.Depots, here[d.Code] = append(p.Depots, d.Depot), true
		}
	}
	for _, s := range t.Stations.Rows {
		if s.Region == day.Region {
			p.Stations, here[s.Code] = append(p.Stations, s.Station), true
		}
	}
	if p.Roads = t.Roads.Rows; len(here) < len(t.Depots.Rows)+len(t.Stations.Rows) {
		p.Roads = where(p.Roads, func(r model.Road) bool { return here[r.From] && here[r.To] })
	}
	away, fleet := map[string]bool{}, map[string]bool{}
	for _, a := range t.Unavailable.Rows {
		away[a.Truck] = away[a.Truck] || a.From <= day.Date && day.Date <= a.To
	}
	for _, truck := range t.Trucks.Rows {
		if here[truck.Depot] {
			truck.Unavailable, fleet[truck.Code] = away[truck.Code], true
			p.Trucks = append(p.Trucks, truck)
		}
	}
	p.Supply = where(t.Supply.Rows, func(s model.Supply) bool { return here[s.Depot] })
	p.Hours = where(t.Hours.Rows, func(h model.Hours) bool { return here[h.Site] })
	p.Shifts = where(t.Shifts.Rows, func(s model.Shift) bool { return fleet[s.Truck] })
	history := t.history(day.Date)
	for _, o := range t.ordersOn(day.Date) {
		if here[o.Station] {
			if o.TopUp {
				o.History = history[[2]string{o.Station, o.Product}]
			}
			p.Orders = append(p.Orders, o.Order)
		}
	}
	// The plan must not depend on the order of a list's rows or of a grid's columns.
	slices.SortStableFunc(p.Orders, func(a, b model.Order) int {
		return cmp.Or(len(a.Station)-len(b.Station), cmp.Compare(a.Station, b.Station), cmp.Compare(a.Product, b.Product), cmp.Compare(a.Litres, b.Litres))
	})
	for _, pin := range t.Pins.Rows {
		if pin.Date == day.Date && here[pin.Station] {
			p.Pins = append(p.Pins, pin.Pin)
		}
	}
	p.ManualPlans = t.manualPlans(day.Date, here)
	if p.Tanks = t.forecastTanks(day.Date, here); p.LooksAhead() {
		for _, a := range where(t.Unavailable.Rows, func(a table.Absence) bool { return fleet[a.Truck] && a.To > day.Date }) {
			p.Absences = append(p.Absences, model.Absence{Truck: a.Truck, From: a.From, To: a.To})
		}
	}
	return p, nil
}

func where[T any](rows []T, keep func(T) bool) (kept []T) {
	for _, row := range rows {
		if keep(row) {
			kept = append(kept, row)
		}
	}
	return kept
}

// choose fills in a date and a region where the tables leave no choice.
func (t *Tables) choose(day *Day) error {
	refuse := func(format string, args ...any) error {
		return Faults{{Message: fmt.Sprintf(format, args...)}}
	}
	switch dates := t.Dates(); {
	case day.Date != "":
	case len(dates) == 1:
		day.Date = dates[0]
	case len(dates) > 1:
		return refuse("the orders have the dates %s; choose one with --date", some(dates))
	}
	regionOf := map[string]string{}
	for _, s := range t.Stations.Rows {
		regionOf[s.Code] = s.Region
	}
	ordering := distinct(t.ordersOn(day.Date), func(o table.Order) string { return regionOf[o.Station] })
	ordering = distinct(append(ordering, distinct(t.Tanks.Rows, func(tank model.Tank) string { return regionOf[tank.Station] })...), strings.Clone)
	all := distinct(t.Stations.Rows, func(s table.Station) string { return s.Region })
	switch {
	case day.Region != "" && !slices.Contains(all, day.Region):
		return refuse("no station is in the region %q%s", day.Region, DidYouMean(day.Region, all))
	case day.Region != "":
	case len(ordering) > 1:
		return refuse("the regions %s have orders on %s, and each is planned apart; choose one with --region", some(ordering), day.Date)
	case len(ordering) == 1:
		day.Region = ordering[0]
	default:
		day.Region = table.DefaultRegion
	}
	return nil
}

// history is the last deliveries before a date, oldest first, by station and product.
func (t *Tables) history(before string) map[[2]string][]model.Litres {
	history := map[[2]string][]model.Litres{}
	for _, d := range slices.SortedStableFunc(slices.Values(t.Deliveries.Rows), func(a, b table.Delivery) int {
		return cmp.Or(cmp.Compare(a.Date, b.Date), cmp.Compare(a.Litres, b.Litres))
	}) {
		if key := [2]string{d.Station, d.Product}; d.Date < before {
			earlier := history[key]
			history[key] = append(earlier[max(0, len(earlier)+1-table.HistoryLength):], d.Litres)
		}
	}
	return history
}

// manualPlans keeps plans and trucks in the order in which the file first names them.
func (t *Tables) manualPlans(date string, here map[string]bool) []model.ManualPlan {
	var stops []table.ManualStop
	rank := map[[2]string]int{}
	for _, s := range t.ManualPlans.Rows {
		if s.Date == date && here[s.Station] {
			stops = append(stops, s)
			for _, key := range [][2]string{{s.Plan}, {s.Plan, s.Truck}} {
				rank[key] = cmp.Or(rank[key], len(stops))
			}
		}
	}
	slices.SortFunc(stops, func(a, b table.ManualStop) int {
		return cmp.Or(rank[[2]string{a.Plan}]-rank[[2]string{b.Plan}],
			rank[[2]string{a.Plan, a.Truck}]-rank[[2]string{b.Plan, b.Truck}], a.Trip-b.Trip, a.Stop-b.Stop)
	})
	return table.Itineraries(stops)
}

// Locate takes the faults that the solver found in a problem back to their lines.
// Read has judged all that does not depend on the settings, the date or the region,
// which leaves these tables. Any other error passes through.
func (t *Tables) Locate(p *model.Problem, err error) error {
	found, ok := errors.AsType[model.Faults](err)
	if !ok {
		return err
	}
	faults := make(Faults, len(found))
	for i, f := range found {
		switch f.Table {
		case "trucks":
			f.Row = slices.IndexFunc(t.Trucks.Rows, func(truck model.Truck) bool { return truck.Code == p.Trucks[f.Row].Code })
		case "supply":
			f.Row = slices.Index(t.Supply.Rows, p.Supply[f.Row])
		case "hours":
			f.Row = slices.Index(t.Hours.Rows, p.Hours[f.Row])
		case "shifts":
			f.Row = slices.Index(t.Shifts.Rows, p.Shifts[f.Row])
		default:
			f.Row = -1
		}
		at, placed := t.placeOf(f)
		if !placed {
			at = Place{File: f.Table}
		}
		faults[i] = Fault{at, f.Message}
	}
	return faults
}
