package assemble

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// chooseTrucks gives each route a truck, and its type. Among the trucks on which a route
// ranks the same, it takes those used least in recent days.
func chooseTrucks(in *routing.Instance, e *routing.Evaluator, routes []routing.Route) []int {
	byUse := func(a, b int) int { return cmp.Compare(in.Day.Trucks[a].RecentTrips, in.Day.Trucks[b].RecentTrips) }
	trucks, chosen := in.Fleet.Working, make([]int, len(routes))
	if !slices.ContainsFunc(trucks, func(truck int) bool { return byUse(truck, trucks[0]) != 0 }) {
		taken := map[*routing.Type]int{}
		for i, r := range routes {
			chosen[i] = r.Type.Trucks[taken[r.Type]]
			taken[r.Type]++
		}
		return chosen
	}

	// The sets of trucks that can be matched to routes form a matroid, so taking
	// them in order of use, each if it finds a route, gives the least use in all.
	m := matching{in: in, e: e, routes: routes, chosen: chosen, kinds: map[int]*routing.Type{}, tried: map[*routing.Type]bool{}, on: map[[2]int]*routing.Route{}}
	for _, kind := range in.Types {
		for _, truck := range kind.Trucks {
			m.kinds[truck] = kind
		}
	}
	for i := range chosen {
		chosen[i] = routing.NoTruck
	}
	for _, truck := range slices.SortedStableFunc(slices.Values(trucks), byUse) {
		if slices.Contains(chosen, routing.NoTruck) && m.augment(truck) {
			clear(m.tried)
		}
	}
	moved := make([]routing.Route, len(routes))
	for i, truck := range chosen {
		moved[i] = *m.routeOn(i, m.kinds[truck])
	}
	copy(routes, moved)
	return chosen
}

type matching struct {
	in     *routing.Instance
	e      *routing.Evaluator
	routes []routing.Route
	chosen []int
	kinds  map[int]*routing.Type
	tried  map[*routing.Type]bool
	// on remembers routeOn, by route and type.
	on map[[2]int]*routing.Route
}

// augment finds a truck a route, if need be from a truck that can take another.
func (m *matching) augment(truck int) bool {
	kind := m.kinds[truck]
	if m.tried[kind] {
		return false
	}
	m.tried[kind] = true
	for route, holder := range m.chosen {
		if holder == routing.NoTruck && m.routeOn(route, kind) != nil {
			m.chosen[route] = truck
			return true
		}
	}
	for route, holder := range m.chosen {
		if holder != routing.NoTruck && !m.tried[m.kinds[holder]] && m.routeOn(route, kind) != nil && m.augment(holder) {
			m.chosen[route] = truck
			return true
		}
	}
	return false
}

// routeOn is a route as a type would drive it, or nil if it would then rank lower.
func (m *matching) routeOn(index int, kind *routing.Type) *routing.Route {
	r := &m.routes[index]
	if kind == r.Type {
		return r
	}
	moved, known := m.on[[2]int{index, kind.ID}]
	if known {
		return moved
	}
	visits := kind.Class.Adapt(nil, r.Visits)
	switch {
	case slices.ContainsFunc(visits, func(v *routing.Visit) bool { return v.Locked }) || !m.e.FitsRoute(kind, visits):
	case kind.Class == r.Type.Class && !m.in.Priced(visits):
		moved = &routing.Route{Type: kind, Visits: visits, Price: r.Price}
	case !m.in.Coupled:
		price, ok := m.e.Evaluate(kind, visits, routing.Beside{})
		if ok && price.Cost <= r.Cost+routing.Tolerance && (m.in.Balance == 0 || price.Work == r.Work) &&
			m.e.Ties(kind, visits, routing.Beside{}).Compare(m.e.Ties(r.Type, r.Visits, routing.Beside{})) <= 0 {
			moved = &routing.Route{Type: kind, Visits: visits, Price: price}
		}
	}
	m.on[[2]int{index, kind.ID}] = moved
	return moved
}
