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

// moveTrip loads a random trip of a route elsewhere, or gives it another place in some truck's day.
func (s *state) moveTrip(r *route, threshold float64) bool {
	if r.empty() {
		return false
	}
	if len(r.class.Depots) > 1 && (r.class.MaxTrips == 1 || s.random.Below(3) == 0) {
		return s.changeDepot(r)
	}
	t := &r.trips[s.random.Below(len(r.trips))]
	if s.in.Balance > 0 {
		threshold = routing.NoRoad
	}
	s.moved = r.tripVisits(append(s.moved[:0], r.stops[t.first].Visit), t)
	if t.locked {
		return false
	}
	switch near := s.near[s.moved[1].Node]; {
	case s.random.Below(4) == 0 || len(near) == 0:
		return s.reorder(r, t)
	case s.random.Below(4) == 0:
		other := &s.routes[max(s.routeOf[near[s.random.Below(min(len(near), nearby))]], 0)]
		return other != r && !other.empty() && s.handTo(other, r, t, threshold)
	}
	return s.handOver(r, t, threshold)
}

// reorder gives the trip in s.moved a random place in its own route.
func (s *state) reorder(r *route, t *trip) bool {
	s.visits = slices.Delete(r.visits(s.visits[:0]), int(t.first-1), int(t.first+t.stops))
	at, count := len(s.visits), 1
	for i, v := range s.visits {
		if v.Role != routing.Deliver {
			if count++; s.random.Below(count) == 0 {
				at = i
			}
		}
	}
	s.visits = slices.Insert(s.visits, at, s.moved...)
	return at != int(t.first-1) && s.try(r, r.class, s.visits)
}

// handOver takes a trip off its route, and has another truck of the same base make the
// trip in s.moved instead, for a rise in cost under the limit. A trip often fits the
// compartments of only one or two trucks, so it must not be tied to the one that has it.
func (s *state) handOver(r *route, t *trip, limit float64) bool {
	from, tries := s.random.Below(len(s.active)), handOverTries
	for i := 0; i < len(s.active) && tries > 0; i++ {
		if other := &s.routes[s.active[(from+i)%len(s.active)]]; other != r && other.class.Base == r.class.Base {
			if tries--; s.handTo(other, r, t, limit) {
				return true
			}
		}
	}
	return false
}

// handTo is handOver to one route, which makes the trip between two of its own, or gives one of them in exchange.
func (s *state) handTo(to, from *route, t *trip, limit float64) bool {
	if !s.evaluator.FitsTrip(to.kind, s.moved[1:]) {
		return false
	}
	given := to.class.Adapt(s.given[:0], s.moved)
	s.given = given
	// swap puts the trip in the place of the stops from first to before end.
	swap := func(first, end int32) bool {
		if !s.passes(&to.stops[first-1], given, &to.stops[end]) {
			return false
		}
		s.target = to.visits(s.target[:0])
		s.taken = from.class.Adapt(s.taken[:0], s.target[first-1:end-1])
		if end > first && (!s.passes(&from.stops[t.first-1], s.taken, &from.stops[t.first+t.stops+1]) || !s.evaluator.FitsTrip(from.kind, s.taken[1:])) {
			return false
		}
		s.target = slices.Replace(s.target, int(first-1), int(end-1), given...)
		s.visits = slices.Replace(from.visits(s.visits[:0]), int(t.first-1), int(t.first+t.stops), s.taken...)
		return s.exchange(to, from, to.kind, from.kind, s.target, s.visits, limit)
	}
	count := int32(len(to.stops) - 1)
	start := int32(s.random.Below(int(count)))
	for i := range count {
		first := 1 + (start+i)%count
		if to.stops[first].Role == routing.Deliver {
			continue
		}
		if int32(len(to.trips)) < to.class.MaxTrips && swap(first, first) {
			return true
		}
		end := first + 1
		for to.stops[first].Role == routing.Load && to.stops[end].Role == routing.Deliver {
			end++
		}
		if end > first+1 && !to.stops[first+1].Locked && swap(first, end) {
			return true
		}
	}
	return false
}

// passes reports whether a truck could make some visits between two stops, by their spans.
func (s *state) passes(before *stop, visits []*routing.Visit, next *stop) bool {
	in := s.in
	if !in.Timed {
		return true
	}
	now, here := int64(before.leave), before.node
	for _, v := range visits {
		if now = max(now+int64(in.Seconds[in.At(here, v.Node)]), int64(v.Opens)); now > int64(v.Closes) {
			return false
		}
		now, here = now+int64(v.Service), v.Node
	}
	return now+int64(in.Seconds[in.At(here, next.node)]) <= int64(next.latest)
}
