package anneal

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// changeDepot loads one of a route's trips at a random depot, whatever that costs.
func (s *state) changeDepot(r *route) bool {
	if r.empty() {
		return false
	}
	t, depot := &r.trips[s.random.Below(len(r.trips))], r.class.Depots[s.random.Below(len(r.class.Depots))]
	if t.locked || r.stops[t.first].Visit == depot {
		return false
	}
	s.visits = r.visits(s.visits[:0])
	s.visits[t.first-1] = depot
	return s.try(r, r.class, s.visits)
}

// moveTrips moves a whole trip within its route, or to another truck, or swaps it with one of that truck's.
func (s *state) moveTrips(a *route, threshold float64) bool {
	if len(a.class.Depots) > 1 && (a.class.MaxTrips == 1 || s.random.Below(3) == 0) {
		return s.changeDepot(a)
	}
	t := a.trips[s.random.Below(len(a.trips))]
	b := &s.routes[s.active[s.random.Below(len(s.active))]]
	if near := s.near[a.stops[t.first+1].node]; len(near) > 0 && s.random.Below(4) > 0 {
		b = &s.routes[max(s.routeOf[near[s.random.Below(min(len(near), nearby))]], 0)]
	}
	if t.locked || b.empty() {
		return false
	}
	from, to := int(t.first-1), int(t.first+t.stops)
	s.visits = a.visits(s.visits[:0])
	s.moved = append(s.moved[:0], s.visits[from:to]...)
	s.visits = slices.Delete(s.visits, from, to)
	if a == b {
		s.visits = slices.Insert(s.visits, s.boundary(s.visits), s.moved...)
		return s.try(a, a.class, s.visits)
	}

	s.target = b.visits(s.target[:0])
	at := s.boundary(s.target)
	if u := b.trips[s.random.Below(len(b.trips))]; int32(len(b.trips)) == b.class.MaxTrips || s.random.Next()&1 == 0 {
		if at = int(u.first - 1); u.locked {
			return false
		}
		s.visits = slices.Insert(s.visits, from, s.target[at:at+1+int(u.stops)]...)
		s.target = slices.Delete(s.target, at, at+1+int(u.stops))
	}
	s.target = slices.Insert(s.target, at, s.moved...)
	// A failure after the first of these is undone with the move.
	if !s.try(a, a.class, a.class.Adapt(s.visits[:0], s.visits)) {
		return false
	}
	if s.in.Balance > 0 {
		threshold = routing.NoRoad
	}
	_, done := s.replace(b, b.class, b.class.Adapt(s.target[:0], s.target), b.cost+threshold-s.change)
	return done
}

// boundary picks an index at which a trip could start.
func (s *state) boundary(visits []*routing.Visit) int {
	at, count := len(visits), 1
	for i, v := range visits {
		if v.Role != routing.Deliver {
			if count++; s.random.Below(count) == 0 {
				at = i
			}
		}
	}
	return at
}
