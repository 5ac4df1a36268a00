package anneal

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// The three moves of Xagoraris's annealer, which sees a plan as a table of
// trucks by stops. A swap that cannot be loaded is refused outright.

// swapTrucks swaps the trips of two trucks, one of which may be idle.
func (s *state) swapTrucks() bool {
	if len(s.active) == 0 {
		return false
	}
	a := &s.routes[s.active[s.random.Below(len(s.active))]]
	kind := s.in.Types[s.random.Below(len(s.in.Types))]
	riders := s.riders[kind.ID]
	if at := s.random.Below(len(riders) + 1); at < len(riders) {
		return s.trade(a, &s.routes[riders[at]])
	}
	return s.reclass(a, kind.Class, routing.NoRoad)
}

// cell picks a visit that may move; its route is nil if it is left out.
func (s *state) cell() (v int32, r *route, at int32) {
	v = s.members[s.random.Below(len(s.members))]
	if s.routeOf[v] == unplaced {
		return v, nil, 0
	}
	r = &s.routes[s.routeOf[v]]
	at, _ = r.find(v)
	return v, r, at - 1
}

// swapNeighbours swaps a stop with the next of its trip.
func (s *state) swapNeighbours() bool {
	_, r, at := s.cell()
	if r == nil || r.stops[at+2].node >= s.in.N {
		return false
	}
	s.pending = r.nodes(s.pending[:0])
	s.pending[at], s.pending[at+1] = s.pending[at+1], s.pending[at]
	return s.replace(r, r.class, s.pending)
}

// swapCells swaps a stop with another, or with an empty cell: one beside another
// stop, or the first of an idle truck.
func (s *state) swapCells() bool {
	v, a, i := s.cell()
	u, b, j := s.cell()
	if s.in.Sibling[v] != v && (a == nil || b == nil) || s.in.Sibling[u] != u && a == nil {
		return false
	}
	draw := s.random.Below(8)
	swap := b != nil && draw >= 4
	if a != nil && a.class.MaxTrips > 1 && draw == 1 {
		return s.cutOrJoin(a, i)
	}
	if a == b && a != nil {
		s.pending = a.nodes(s.pending[:0])
		s.pending[i], s.pending[j] = u, v
		return s.replace(a, a.class, s.pending)
	}

	if s.assign(v, unplaced); swap {
		s.assign(u, unplaced)
	}
	if a != nil {
		if s.pending = a.nodes(s.pending[:0]); swap {
			s.pending[i] = u
		} else {
			s.pending = slices.Delete(s.pending, int(i), int(i)+1)
		}
		if !s.replace(a, a.class, s.pending) {
			return false
		}
	}
	if b == nil || draw == 0 {
		s.pending = append(s.pending[:0], v)
		return s.replace(s.spare(), s.in.Classes[s.random.Below(len(s.in.Classes))], s.pending)
	}
	if s.pending = b.nodes(s.pending[:0]); swap {
		s.pending[j] = v
	} else {
		s.pending = slices.Insert(s.pending, int(j)+draw&1, v)
	}
	return s.replace(b, b.class, s.pending)
}

// cutOrJoin ends a trip after a stop or, if it ends there, joins it to the next.
// Greedy placing never adds a return to the depot that only evens out the work.
func (s *state) cutOrJoin(r *route, at int32) bool {
	s.pending = r.nodes(s.pending[:0])
	switch next := int(at) + 1; {
	case next == len(s.pending):
		return false
	case s.pending[next] < s.in.N && int32(len(r.trips)) < r.class.MaxTrips:
		s.pending = slices.Insert(s.pending, next, r.class.Depot)
	case s.pending[next] >= s.in.N && !s.in.Visits[s.pending[next+1]].Locked:
		s.pending = slices.Delete(s.pending, next, next+1)
	default:
		return false
	}
	return s.replace(r, r.class, s.pending)
}

// replace gives a route new nodes if a truck of the class can load them.
func (s *state) replace(r *route, c *routing.Class, nodes []int32) bool {
	for trip := range s.in.Trips(nodes) {
		if int32(len(trip)) > c.MaxStops {
			return false
		}
	}
	if !s.matchNodes(r, c, nodes) {
		return false
	}
	s.rewrite(r, c, nodes)
	return true
}
