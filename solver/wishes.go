package solver

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// A dispatcher's wishes: locked trips, pinned stations, and a previous plan to stay near.

// visitsAt indexes the visits by station.
func (p *planner) visitsAt() map[string][]int {
	at := map[string][]int{}
	for v, visit := range p.visits {
		code := p.day.Station(visit.Site).Code
		at[code] = append(at[code], v)
	}
	return at
}

// keepLocks fixes the locked trips that are still legal, and explains the others.
func (p *planner) keepLocks() {
	at := p.visitsAt()
	for _, lock := range p.day.Locks {
		name := fmt.Sprintf("the locked trip of truck %s (%s)", lock.Truck, strings.Join(lock.Stations, ", "))
		kept := model.Itinerary{Truck: lock.Truck, Stations: where(lock.Stations, func(code string) bool { return len(at[code]) > 0 })}
		_, broken := p.judge(append(slices.Clip(p.locks), kept))
		if slices.ContainsFunc(kept.Stations, func(code string) bool { return len(at[code]) > 1 }) {
			broken = []string{"it serves a station whose orders are split"}
		}
		if len(broken) > 0 {
			p.note("%s is not kept: %s", name, strings.Join(broken, "; "))
			continue
		}
		if len(kept.Stations) < len(lock.Stations) {
			p.note("%s is kept without the stations that have nothing to deliver", name)
		}
		t, _ := p.find(lock.Truck)
		for _, code := range kept.Stations {
			visit := &p.visits[at[code][0]]
			visit.Locked, visit.Pin = true, t.index
		}
		p.locks = append(p.locks, kept)
	}
}

// keepPins marks the pins that could be kept. brokenPins explains the rest.
func (p *planner) keepPins() {
	at := p.visitsAt()
	for _, pin := range p.day.Pins {
		for _, v := range at[pin.Station] {
			if t, _ := p.find(pin.Truck); p.pinObstacle(pin, p.visits[v]) == "" {
				p.visits[v].Pin = t.index
			}
		}
	}
}

func (p *planner) pinObstacle(pin model.Pin, visit routing.Visit) string {
	t, known := p.find(pin.Truck)
	switch {
	case !known:
		return "the truck is not in the fleet"
	case t.Unavailable:
		return "the truck is unavailable"
	case visit.Locked && visit.Pin != t.index:
		return "the station is on a locked trip of truck " + p.trucks[visit.Pin].Code
	case !p.day.MayEnter(t.index, visit.Site):
		return "the truck cannot enter the station"
	case !routing.Carries(p.day, t.index, visit.Orders):
		return "the truck or its depot lacks one of the station's products"
	case !p.carries(t, visit.Orders):
		return "the station's orders cannot be loaded on the truck"
	}
	return ""
}

// brokenPins explains each pin that the plan does not keep.
func (p *planner) brokenPins(plan *model.Plan) []string {
	var notes []string
	at, servedBy := p.visitsAt(), trucksByStation(plan.Itineraries())
	for _, pin := range p.day.Pins {
		trucks := servedBy[pin.Station]
		if slices.Contains(trucks, pin.Truck) {
			continue
		}
		why := "the station has no fixed order that can be served"
		if visits := at[pin.Station]; len(visits) > 0 {
			visit := p.visits[visits[0]]
			if why = p.pinObstacle(pin, visit); why == "" {
				t, _ := p.find(pin.Truck)
				obstacle, _ := p.whyNotDriven(t, visit.Site)
				if why, _, _ = strings.Cut(obstacle.text, ", and no "); why == "" {
					why = "the truck has no room or time for it beside its other pins and locks and the orders that only it can serve"
				}
			}
		}
		if len(trucks) > 0 {
			why += "; truck " + trucks[0] + " serves it instead"
		}
		notes = append(notes, fmt.Sprintf("the pin of station %s to truck %s is not kept: %s", pin.Station, pin.Truck, why))
	}
	return notes
}

func trucksByStation(trips []model.Itinerary) map[string][]string {
	trucks := map[string][]string{}
	for _, trip := range trips {
		for _, station := range trip.Stations {
			trucks[station] = append(trucks[station], trip.Truck)
		}
	}
	return trucks
}

// keepPrevious notes the truck that each visit had, where it could still have it.
func (p *planner) keepPrevious() {
	at := p.visitsAt()
	for station, trucks := range trucksByStation(p.day.Previous) {
		for _, code := range trucks {
			t, known := p.find(code)
			for _, v := range at[station] {
				if visit := &p.visits[v]; known && !t.Unavailable && visit.Was == routing.NoTruck && p.carries(t, visit.Orders) {
					visit.Was = t.index
					break
				}
			}
		}
	}
}

// givenRoutes is where the search starts: the locked trips, and on the other
// trucks as much of the previous plan as is still legal.
func (p *planner) givenRoutes() []routing.Route {
	in, at := p.in, p.visitsAt()
	packer := in.NewPacker()
	var routes []routing.Route
	routeOf, placed := map[int]int{}, map[int]bool{}
	for n, trip := range slices.Concat(p.locks, p.day.Previous) {
		t, known := p.find(trip.Truck)
		locked := n < len(p.locks)
		fresh := true
		for _, station := range trip.Stations {
			if !known || len(at[station]) != 1 {
				continue
			}
			v := at[station][0]
			if visit := p.visits[v]; placed[v] || !locked && (visit.Was != t.index || visit.Pin != routing.NoTruck && visit.Pin != t.index) {
				continue
			}
			if _, started := routeOf[t.index]; !started {
				routeOf[t.index], routes = len(routes), append(routes, routing.Route{Type: in.TypeOf(t.index)})
			}
			route := &routes[routeOf[t.index]]
			nodes := slices.Clip(route.Nodes)
			if fresh && len(nodes) > 0 {
				nodes = append(nodes, route.Type.Class.Depot)
			}
			nodes = append(nodes, int32(v))
			if _, _, legal := in.Price(route.Type.Class, nodes); locked || legal && packer.Fits(route.Type, nodes) {
				route.Nodes, placed[v], fresh = nodes, true, false
			}
		}
	}
	return where(routes, func(r routing.Route) bool { return len(r.Nodes) > 0 })
}

// changes lists the stations whose trucks differ from the previous plan's.
func changes(day *model.Day, plan *model.Plan) []model.Change {
	if len(day.Previous) == 0 {
		return nil
	}
	var list []model.Change
	before, after := trucksByStation(day.Previous), trucksByStation(plan.Itineraries())
	names := func(trucks []string) string {
		return strings.Join(slices.Compact(slices.Sorted(slices.Values(trucks))), ", ")
	}
	for _, station := range day.Stations {
		if from, to := names(before[station.Code]), names(after[station.Code]); from != to {
			list = append(list, model.Change{Station: station.Code, FromTruck: from, ToTruck: to})
		}
	}
	return list
}
