package anneal

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// The three moves of Xagoraris's annealer, which sees a plan as a table of
// trucks by stops. A swap that cannot be loaded is refused outright.

// swapTrucks swaps the trips of two trucks, one of which may be idle.
func (s *state) swapTrucks(threshold float64) bool {
	if len(s.active) == 0 {
		return false
	}
	a := &s.routes[s.active[s.random.Below(len(s.active))]]
	if (a.class.MaxTrips > 1 || s.choosesDepots) && s.random.Float() < tripRate {
		return s.moveTrip(a, threshold)
	}
	kind := s.in.Types[s.random.Below(len(s.in.Types))]
	users := s.users[kind.ID]
	if at := s.random.Below(len(users) + 1); at < len(users) {
		return s.trade(a, &s.routes[users[at]])
	}
	if kind.Class == a.class && a.priced && s.free[kind.ID] > 0 {
		s.touch(a)
		s.setType(a, kind)
		s.verify(a)
		return true
	}
	return s.reclass(a, kind.Class, routing.NoRoad)
}

// cell picks a visit that may move, and gives its index among its route's visits.
// The route is nil if the station is left out, and the visit if it cannot move alone.
func (s *state) cell() (v *routing.Visit, r *route, at int) {
	node := s.members[s.random.Below(len(s.members))]
	if s.routeOf[node] == unplaced {
		return s.in.Stations[node].Whole, nil, 0
	}
	if len(s.deliveries[node].Visits) > 1 {
		return nil, nil, 0
	}
	r = &s.routes[s.routeOf[node]]
	index, _ := r.find(node)
	return r.stops[index].Visit, r, int(index) - 1
}

// swapNeighbours swaps a stop with the next of its trip.
func (s *state) swapNeighbours() bool {
	_, r, at := s.cell()
	if r == nil || r.stops[at+2].node >= s.in.N {
		return false
	}
	s.visits = r.visits(s.visits[:0])
	s.visits[at], s.visits[at+1] = s.visits[at+1], s.visits[at]
	return s.try(r, r.class, s.visits)
}

// swapCells swaps a stop with another, or with an empty cell: one beside another
// stop, or the first of an idle truck.
func (s *state) swapCells() bool {
	v, a, i := s.cell()
	u, b, j := s.cell()
	if v == nil || u == nil {
		return false
	}
	draw := s.random.Below(8)
	swap := b != nil && draw >= 4
	if a != nil && a.class.MaxTrips > 1 && draw == 1 {
		return s.cutOrJoin(a, i)
	}
	if a == b && a != nil {
		s.visits = a.visits(s.visits[:0])
		s.visits[i], s.visits[j] = u, v
		return s.try(a, a.class, s.visits)
	}

	if s.assign(v.Node, unplaced); swap {
		s.assign(u.Node, unplaced)
	}
	if a == nil {
		s.deliveries[v.Node] = s.in.Stations[v.Node].Best
	} else {
		if s.visits = a.visits(s.visits[:0]); swap {
			s.visits[i] = u
		} else {
			s.visits = tidy(slices.Delete(s.visits, i, i+1))
		}
		if !s.try(a, a.class, s.visits) {
			return false
		}
	}
	if b == nil || draw == 0 {
		c := s.in.Classes[s.random.Below(len(s.in.Classes))]
		s.visits = append(s.visits[:0], c.Depots[s.random.Below(len(c.Depots))], v)
		return s.try(s.spare(), c, s.visits)
	}
	if s.visits = b.visits(s.visits[:0]); swap {
		s.visits[j] = v
	} else {
		s.visits = slices.Insert(s.visits, j+draw&1, v)
	}
	return s.try(b, b.class, s.visits)
}

// cutOrJoin ends a trip after a stop or, if it ends there, joins it to the next.
// Greedy placing never adds a return to the depot that only evens out the work.
func (s *state) cutOrJoin(r *route, at int) bool {
	s.visits = r.visits(s.visits[:0])
	switch next := at + 1; {
	case next == len(s.visits):
		return false
	case s.visits[next].Role == routing.Deliver:
		s.visits = slices.Insert(s.visits, next, r.class.Depots[s.random.Below(len(r.class.Depots))])
	case s.visits[next].Role == routing.Load && !s.visits[next+1].Locked:
		s.visits = slices.Delete(s.visits, next, next+1)
	default:
		return false
	}
	return s.try(r, r.class, s.visits)
}
