package edit

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// held is what a dispatcher has taken up.
type held struct {
	station string
	// visit is what is to be put down.
	visit *routing.Visit
	// from is the tour that it comes from, or nil. There it was the visit was, at the place origin.
	from   *tour
	was    *routing.Visit
	origin model.Place
}

func forbid(format string, args ...any) error { return model.Forbidden(fmt.Sprintf(format, args...)) }

// take finds what a pick names.
func (d *Desk) take(pick model.Pick) (held, error) {
	site, known := d.day.StationSite(pick.Station)
	if !known || !slices.ContainsFunc(d.rest.Whole.Orders, func(o model.Order) bool { return o.Station == pick.Station }) {
		return held{}, forbid("station %q has no order on this date", pick.Station)
	}
	stops := d.stopsAt(site)
	named := slices.DeleteFunc(slices.Clone(stops), func(h held) bool {
		return pick.Unplanned || cmp.Or(pick.Truck, h.origin.Truck) != h.origin.Truck || cmp.Or(pick.Trip, h.origin.Trip) != h.origin.Trip
	})
	switch {
	case len(named) == 1:
		return named[0], d.mayLeave(named[0])
	case len(named) > 1:
		return held{}, forbid("station %s has several stops, so name the truck and the trip of the one to move", pick.Station)
	}

	// The stop of a truck that is out of service has been taken off its trip, and is found among these rows.
	rows := d.unplanned(site, stops, pick)
	if len(rows) == 0 {
		return held{}, d.whyNothing(site, pick)
	}
	for _, h := range stops {
		if all := union(rows, h.visit.Rows); !d.day.Rules.SplitOrders && d.day.ShareVisit(site, all) {
			// The station gets one visit, so its stop goes where these rows go.
			h.visit = d.whole(site, all)
			return h, nil
		}
	}
	return held{station: pick.Station, visit: d.whole(site, rows)}, nil
}

func union(a, b []int) []int {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(a, b))))
}

func (d *Desk) stopsAt(site int) (stops []held) {
	for _, t := range d.tours {
		for _, trip := range t.trips {
			for i, v := range trip.visits {
				if v.Site == site {
					stops = append(stops, held{d.day.Code(site), v, t, v, model.Place{Truck: d.code(t), Trip: trip.number, Stop: i + 1}})
				}
			}
		}
	}
	return stops
}

// unplanned chooses among a station's rows that are on no trip. It leaves out those that
// no truck can bring, that can wait, or that need a visit of their own, unless there are no others.
func (d *Desk) unplanned(site int, stops []held, pick model.Pick) []int {
	rows := slices.DeleteFunc(slices.Clone(d.day.Rows(site)), func(row int) bool {
		return cmp.Or(pick.Product, d.day.Orders[row].Product) != d.day.Orders[row].Product || pick.Truck != "" && d.removed[row] == "" ||
			slices.ContainsFunc(stops, func(h held) bool { return slices.Contains(h.visit.Rows, row) }) || d.roundOf(row) != nil
	})
	node, compiled := d.in.Node(site)
	for _, aside := range []func(row int) bool{
		func(row int) bool { return compiled && !slices.Contains(d.in.Stations[node].Rows, row) },
		func(row int) bool { return d.day.Orders[row].LaterCost != nil && d.removed[row] == "" },
		func(row int) bool { return !d.day.ShareVisit(site, rows[:slices.Index(rows, row)+1]) },
	} {
		if others := slices.DeleteFunc(slices.Clone(rows), aside); len(others) > 0 {
			rows = others
		}
	}
	return rows
}

// roundOf is the round that brings a row, or nil.
func (d *Desk) roundOf(row int) *model.Round {
	for _, round := range d.rounds {
		if slices.ContainsFunc(round.Stops, func(stop model.RoundStop) bool { return slices.Contains(stop.Orders, row) }) {
			return &round
		}
	}
	return nil
}

func (d *Desk) whyNothing(site int, pick model.Pick) error {
	open := slices.ContainsFunc(d.day.Orders, func(o model.Order) bool { return o.Station == pick.Station })
	switch {
	case !open || pick.Trip > 0 && pick.Trip <= d.rest.Loaded(pick.Truck):
		return forbid("the order of station %s is delivered or aboard, and a loaded truck keeps its load", pick.Station)
	case !slices.ContainsFunc(d.day.Rows(site), func(row int) bool { return d.roundOf(row) == nil }):
		return forbid("station %s is served by a top-up round, which only the planner makes: pin it to a truck and plan again", pick.Station)
	case pick.Truck != "":
		return forbid("truck %s has no such stop at station %s", pick.Truck, pick.Station)
	}
	return forbid("station %s has no order of %s that is on no trip", pick.Station, cmp.Or(pick.Product, "any product"))
}

func (d *Desk) mayLeave(h held) error {
	for _, trip := range h.from.trips {
		if trip.number == h.origin.Trip && d.locked(h.from, trip) {
			return forbid("trip %d of truck %s is locked: unlock it first", trip.number, h.origin.Truck)
		}
	}
	return nil
}

func (d *Desk) locked(t *tour, trip trip) bool {
	return slices.ContainsFunc(d.day.Locks, func(lock model.Itinerary) bool {
		return lock.Truck == d.code(t) && slices.EqualFunc(lock.Stations, trip.visits, func(code string, v *routing.Visit) bool { return code == d.day.Code(v.Site) })
	})
}

// pinnedTo is the working truck that a move would take a station from against its pin, or empty.
func (d *Desk) pinnedTo(h held) string {
	for _, pin := range d.day.Pins {
		truck, known := d.day.TruckIndex(pin.Truck)
		if pin.Station == h.station && known && d.day.Available(truck) && h.origin.Truck == pin.Truck &&
			!slices.ContainsFunc(d.stopsAt(h.visit.Site), func(o held) bool { return o.was != h.was && o.from == h.from }) {
			return pin.Truck
		}
	}
	return ""
}
