package manual

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Starts lists the routes that a search starts from: first the locked trips alone,
// and then with them as much of the previous plan and of each manual plan as is legal.
// The notes explain the locks that cannot be kept.
func Starts(in *routing.Instance) (starts [][]routing.Route, notes []string) {
	day := in.Day
	if len(day.Locks)+len(day.Previous)+len(day.ManualPlans) == 0 {
		return [][]routing.Route{nil}, nil
	}
	r := newReader(in)
	locks, notes := r.keepLocks()
	r.locked = map[string]bool{}
	for _, lock := range locks {
		for _, station := range lock.Stations {
			r.locked[station] = true
		}
	}
	starts = append(starts, r.read(locks).list())

	pins := map[string]string{}
	for _, pin := range day.Pins {
		pins[pin.Station] = pin.Truck
	}
	plans := [][]model.Itinerary{without(day.Previous, func(truck, station string) bool {
		return pins[station] != "" && pins[station] != truck && !r.locked[station]
	})}
	if len(pins) > 0 {
		plans = append(plans, day.Previous)
	}
	for _, manual := range day.ManualPlans {
		plans = append(plans, manual.Trips)
	}
	for _, trips := range plans {
		if routes := r.salvage(r.withLocks(trips, locks)); len(trips) > 0 && routes != nil {
			starts = append(starts, routes)
		}
	}
	return starts, notes
}

// without drops some stops, and the trips that are then empty.
func without(trips []model.Itinerary, drop func(truck, station string) bool) (kept []model.Itinerary) {
	for _, trip := range trips {
		trip.Stations = slices.DeleteFunc(slices.Clone(trip.Stations), func(station string) bool { return drop(trip.Truck, station) })
		if len(trip.Stations) > 0 {
			kept = append(kept, trip)
		}
	}
	return kept
}

// idle reports whether a station has nothing that can be served.
func (r *reader) idle(_, station string) bool {
	site, known := r.in.Day.StationSite(station)
	_, served := r.in.Node(site)
	return !known || !served
}

// keepLocks lists the locked trips that are still legal, and explains the others.
func (r *reader) keepLocks() (kept []model.Itinerary, notes []string) {
	faults := func(trips []model.Itinerary) []string {
		read := r.read(trips)
		_, broken := r.judge(trips, read)
		if len(broken) == 0 && len(read.failed) > 0 {
			return []string{"no timetable was found for it"}
		}
		return broken
	}
	// The trips that share a split station are legal only together.
	all := len(faults(without(r.in.Day.Locks, r.idle))) == 0
	for _, lock := range r.in.Day.Locks {
		name := fmt.Sprintf("the locked trip of truck %s (%s)", lock.Truck, strings.Join(lock.Stations, ", "))
		trip, broken := without([]model.Itinerary{lock}, r.idle), []string{"none of its stations has anything to deliver"}
		if len(trip) > 0 {
			if broken = nil; !all {
				broken = faults(slices.Concat(kept, trip))
			}
		}
		if len(broken) > 0 {
			notes = append(notes, fmt.Sprintf("%s is not kept: %s", name, strings.Join(broken, "; ")))
			continue
		}
		if kept = append(kept, trip[0]); len(trip[0].Stations) < len(lock.Stations) {
			notes = append(notes, name+" is kept without the stations that have nothing to deliver")
		}
	}
	return kept, notes
}

// withLocks puts the locked trips into a plan: in their own place if it has them, and otherwise first.
func (r *reader) withLocks(trips, locks []model.Itinerary) (joined []model.Itinerary) {
	missing := slices.Clone(locks)
	for _, trip := range without(trips, r.idle) {
		if at := slices.IndexFunc(missing, func(lock model.Itinerary) bool {
			return lock.Truck == trip.Truck && slices.Equal(lock.Stations, trip.Stations)
		}); at >= 0 {
			joined, missing = append(joined, missing[at]), slices.Delete(missing, at, at+1)
		} else {
			joined = append(joined, without([]model.Itinerary{trip}, func(_, station string) bool { return r.locked[station] })...)
		}
	}
	return append(missing, joined...)
}

// salvage gives a plan's routes without the stops that make them illegal, or nil if a locked one does.
func (r *reader) salvage(trips []model.Itinerary) []routing.Route {
	read := r.read(trips)
	if len(read.failed) == 0 {
		return read.list()
	}
	// A station's pieces add up only together, so one with several visits is left to the search.
	visits := map[string]int{}
	for _, trip := range trips {
		for _, station := range trip.Stations {
			visits[station]++
		}
	}
	read = r.read(without(trips, func(_, station string) bool { return visits[station] > 1 && !r.locked[station] }))
	routes := read.list()
	ledger := r.in.NewLedger(routes...)
	_, drafts := byTruck(read.drafts)
	for _, truck := range read.failed {
		route, ok := r.longestLegal(drafts[truck], routing.Beside{Ledger: ledger})
		if !ok {
			return nil
		}
		if route.Visits != nil {
			routes = append(routes, route)
			ledger.Replace(nil, route.Use)
		}
	}
	return routes
}

// longestLegal starts from a truck's locked trips, and adds its other stops one by one while the route stays legal.
func (r *reader) longestLegal(drafts []Draft, others routing.Beside) (route routing.Route, ok bool) {
	kept := slices.Clone(drafts)
	arrange := func() bool {
		trips := slices.DeleteFunc(slices.Clone(kept), func(d Draft) bool { return len(d.Visits) == 0 })
		if len(trips) == 0 {
			return true
		}
		next, legal := Arrange(r.in, r.e, trips, others)
		if legal {
			route = next
		}
		return legal
	}
	for i, draft := range drafts {
		if first := draft.Visits[0]; first == nil || !first.Locked {
			kept[i].Visits, kept[i].Depot = nil, ""
		}
	}
	if !arrange() {
		return route, false
	}
	for i, draft := range drafts {
		for _, v := range draft.Visits {
			if before := kept[i].Visits; v != nil && !v.Locked {
				if kept[i].Visits = append(slices.Clip(before), v); !arrange() {
					kept[i].Visits = before
				}
			}
		}
	}
	return route, true
}
