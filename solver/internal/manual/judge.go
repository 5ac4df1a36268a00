package manual

import (
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/assemble"
	"github.com/fuelplan/fuelplan/solver/internal/loading"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/internal/rules"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Judge loads, times and checks trips that are given as trucks and stations.
func Judge(in *routing.Instance, trips []model.Itinerary) (model.Plan, []string) {
	r := newReader(in)
	return r.judge(trips, r.read(trips))
}

func (r *reader) judge(itineraries []model.Itinerary, read reading) (model.Plan, []string) {
	day, routes := r.in.Day, read.list()
	assemble.Retime(r.in, r.e, routes)
	written := map[string][]model.Trip{}
	trucks, _ := byTruck(read.drafts)
	for _, code := range slices.DeleteFunc(trucks, func(code string) bool { return slices.Contains(read.failed, code) }) {
		truck, _ := day.TruckIndex(code)
		written[code], routes = assemble.Trips(r.in, r.e, truck, routes[0]), routes[1:]
	}
	trips := make([]model.Trip, len(itineraries))
	failed := map[string][]*model.Trip{}
	for i, given := range itineraries {
		if rest := written[given.Truck]; len(rest) > 0 {
			trips[i], written[given.Truck] = rest[0], rest[1:]
		} else {
			trips[i] = Unarranged(r.in, r.e, read.drafts[i], given.Stations)
			failed[given.Truck] = append(failed[given.Truck], &trips[i])
		}
	}
	for _, trips := range failed {
		nearestToLegal(day, trips)
	}
	return day.CheckTimetable(trips)
}

// nearestToLegal gives a truck's trips the shifts and depots with which they break the
// fewest rules, so that the check names no fault that another choice would avoid.
func nearestToLegal(day *model.Day, trips []*model.Trip) {
	truck, known := day.TruckIndex(trips[0].Truck)
	if !known {
		return
	}
	terms, own := day.Terms(truck), make([]model.Trip, len(trips))
	for i, trip := range trips {
		own[i] = *trip
	}
	fewest := math.MaxInt
	try := func() {
		if _, broken := day.CheckTimetable(own); len(broken) < fewest {
			fewest = len(broken)
			for i, trip := range trips {
				*trip = own[i]
			}
		}
	}
	for i, trip := range trips {
		depots := terms.LoadsAt
		if trip.Depot != "" {
			depots = nil
		}
		// A shift goes to the later trips too, since they cannot be in an earlier one.
		for _, turn := range terms.Turns {
			if i == 0 || turn.Number >= own[i-1].Shift {
				for later := range own[i:] {
					own[i+later].Shift = turn.Number
				}
				try()
			}
		}
		for later := i; later < len(own); later++ {
			own[later] = *trips[later]
		}
		for _, depot := range depots {
			own[i].Depot = day.Code(depot)
			try()
		}
		own[i] = *trip
	}
}

// Unarranged writes a trip of a truck that has no legal route, with what loading it
// has and no times, so that the check can say which rules it breaks.
func Unarranged(in *routing.Instance, e *routing.Evaluator, draft Draft, stations []string) model.Trip {
	day, fleet := in.Day, in.Fleet
	var items []loading.Item
	visits := slices.Clone(draft.Visits)
	for stop, code := range stations {
		site, known := day.StationSite(code)
		if visits[stop] == nil {
			v := &routing.Visit{Site: site}
			if _, compiled := in.Node(site); known && !compiled {
				// No truck can get there in time, which the check will say if there is something to bring.
				v.Rows = slices.DeleteFunc(slices.Clone(day.Rows(site)), func(row int) bool {
					return !fleet.Able(fleet.Working, site, []int{row}, []rules.Rule{rules.Quantity})
				})
			}
			v.Items, visits[stop] = day.Items(v.Rows), v
		}
		items = append(items, fleet.LoadingItems(stop, visits[stop].Items)...)
	}
	var loaded *loading.Loaded
	if truck, known := day.TruckIndex(draft.Truck); known {
		if all, ok := e.Cheapest(fleet.CleanHold(truck), [][]loading.Item{items}); ok {
			loaded = &all[0]
		}
	}
	trip := model.Trip{Truck: draft.Truck, Depot: draft.Depot, Stops: assemble.Stops(day, visits, loaded)}
	for stop, code := range stations {
		trip.Stops[stop].Station = code
	}
	return trip
}
