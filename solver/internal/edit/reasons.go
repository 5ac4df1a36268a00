package edit

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/fuelplan/fuelplan/solver/internal/manual"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/internal/rules"
	"github.com/fuelplan/fuelplan/solver/model"
)

// barred names what keeps the pick off a truck altogether, if anything does.
func (m *mover) barred(t *tour) string {
	code, day := m.code(t), m.in.Day
	whole, _ := m.rest.Whole.TruckIndex(code)
	switch {
	case m.rest.Whole.Trucks[whole].Unavailable:
		return "the truck is out of service"
	case day.Trucks[t.truck].Unavailable:
		return "the truck is on a top-up round"
	case !m.rest.Whole.Available(whole):
		return "the truck has no shift on this date"
	case !day.Available(t.truck):
		return "the truck has no trip or no time left in its shift"
	case m.pinned != "" && m.pinned != code:
		return fmt.Sprintf("the station is pinned to truck %s: unpin it first", m.pinned)
	case !day.MayEnter(t.truck, m.visit.Site):
		return "the truck cannot enter station " + m.station
	case m.stuck != "" && t != m.from:
		return m.stuck
	case m.visit.Node == noNode:
		if why := m.in.Fleet.Obstacles([]int{t.truck}, m.visit.Site, m.visit.Rows, rules.All); len(why) > 0 {
			return why[0].Fault
		}
	}
	return ""
}

func (m *mover) noTripLeft(t *tour, trips []trip) string {
	terms, most := &m.in.Fleet.Terms[t.truck], 0
	for _, turn := range terms.Turns {
		most += turn.MaxTrips
	}
	if len(trips) < most {
		return ""
	}
	return fmt.Sprintf("the truck has no trip left: its max_trips is %d", terms.MaxTrips)
}

// whyNot names the first rule that keeps a truck from some trips, of which the one at an index has changed.
func (d *Desk) whyNot(t *tour, trips []trip, changed int) string {
	if route, ok := d.route(t, trips, routing.Beside{}); ok {
		return d.whyNotBeside(t, route)
	}
	day, written := d.in.Day, make([]model.Trip, len(trips))
	turns, inShift := d.in.Fleet.Terms[t.truck].Turns, 0
	for i, trip := range trips {
		var stations []string
		var least model.Litres
		var grams int64
		for _, v := range trip.visits {
			stations, least, grams = append(stations, day.Code(v.Site)), least+v.Litres, grams+v.Grams
		}
		if room := day.Trucks[t.truck].Capacity(); least > room {
			return fmt.Sprintf("the trip would carry %s, and the truck holds %s", least, room)
		}
		if payload := day.Trucks[t.truck].PayloadKg; payload > 0 && grams > payload*1000 {
			return fmt.Sprintf("the trip would carry %d kg, over the truck's payload of %d kg", (grams+999)/1000, payload)
		}
		written[i] = manual.Unarranged(d.in, d.e, manual.Draft{Truck: d.code(t), Depot: cmp.Or(trip.depot, t.depotOf(trip.number)), Visits: trip.visits}, stations)
		for len(turns) > 1 && (turns[0].Number < trip.shift || inShift == turns[0].MaxTrips) {
			turns, inShift = turns[1:], 0
		}
		if inShift++; len(turns) > 0 {
			written[i].Shift = turns[0].Number
		}
	}
	_, broken := day.CheckPart(written, nil)
	for _, fault := range broken {
		at, rule := d.faultyTrip(t, len(trips), fault)
		switch {
		case at < 0 || at == changed:
			return rule
		case at > changed:
			return fmt.Sprintf("on trip %d, %s", trips[at].number, rule)
		}
		// The earlier trips are legal. They fail here only because the check sets out as early as it can.
	}
	return "no timetable keeps all the hours of its stops and its driver"
}

// depotOf is where the trip of a number loads in the plan, or empty if the plan does not say.
func (t *tour) depotOf(number int) string {
	for _, trip := range t.trips {
		if trip.number == number {
			return trip.depot
		}
	}
	return ""
}

// faultyTrip splits a fault into the index of the trip that it names, or -1, and the rule.
func (d *Desk) faultyTrip(t *tour, trips int, fault string) (at int, rule string) {
	for at := range trips {
		if rule, ok := strings.CutPrefix(fault, fmt.Sprintf("truck %s, trip %d: ", d.code(t), at+1)); ok {
			return at, rule
		}
	}
	return -1, fault
}

// whyNotBeside explains a route that is legal alone, and not beside the other trucks.
func (d *Desk) whyNotBeside(t *tour, route routing.Route) string {
	type stock struct {
		depot   *routing.Visit
		product string
	}
	drawn := map[stock]model.Litres{}
	for at, stops := range routing.Trips(route.Visits) {
		for _, v := range stops {
			for _, item := range v.Items {
				key := stock{route.Visits[at], item.Product}
				left := d.in.Left(routing.Beside{Ledger: d.ledger, Own: t.use}, key.depot.Node, item.Product)
				if drawn[key] += item.Least; drawn[key] > left {
					return fmt.Sprintf("the other trucks leave only %s of the allocation of %s at depot %s", max(left, 0), item.Product, d.day.Code(key.depot.Site))
				}
			}
		}
	}
	if len(d.roundsOf(t)) > 0 {
		return "it does not fit into the truck's day beside its top-up round"
	}
	return "the other trucks leave it no bay, or no turn at a station, in time"
}
