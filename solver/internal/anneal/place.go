package anneal

import (
	"math/bits"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// place inserts a visit where it adds least, and less than the limit. It looks at the
// trips nearby first, at a trip or a truck of its own when that could be cheaper, and at
// all routes before it starts one or, if it must be served, gives up.
func (s *state) place(v *routing.Visit, limit float64, must bool) bool {
	all, opened := s.lookNearby(v, limit), false
	for {
		best, least, second := -1, s.ceiling, s.ceiling
		for i := range s.offers {
			if cost := s.offers[i].cost; best < 0 || cost < least {
				best, least, second = i, cost, min(least, second)
			} else {
				second = min(second, cost)
			}
		}
		switch {
		case len(s.reloading) > 0 && least > s.ownTrip[v.Node]:
			s.offerNewTrips(v)
			continue
		case !opened && least > s.alone[v.Node] && s.mayAdd(1):
			opened = true
			s.offerNewRoutes(v)
			continue
		case !all && (best >= 0 && s.offers[best].route == newRoute || best < 0 && must):
			all = true
			s.lookAtAll(v)
			continue
		case best < 0:
			return false
		}
		o := s.takeOffer(best)
		bar := s.ceiling
		if !o.exact {
			// If the full evaluation makes it dearer than the next offer, it goes back at its true cost.
			bar = min(bar, second+nearEnough*s.meanLeg)
		}
		rise, done := s.accept(v, &o, bar)
		if done {
			return true
		}
		if !o.exact && rise < s.ceiling {
			o.cost, o.exact = rise, true
			s.offers = append(s.offers, o)
		}
	}
}

func (s *state) takeOffer(at int) offer {
	o := s.offers[at]
	s.offers[at] = s.offers[len(s.offers)-1]
	s.offers = s.offers[:len(s.offers)-1]
	return o
}

// lookNearby lists the places for a visit on the trips nearby, and reports whether those were all.
func (s *state) lookNearby(v *routing.Visit, limit float64) (all bool) {
	s.look++
	s.offers, s.reloading, s.ceiling = s.offers[:0], s.reloading[:0], min(limit, routing.NoRoad/2)
	if all = len(s.active) <= fewRoutes; all {
		s.lookAtAll(v)
	} else {
		for _, id := range s.touchLog[max(0, len(s.touchLog)-16):] {
			s.lookAt(v, id)
		}
		// Marking the neighbours whose routes have room, with no branch or store, is quicker than testing each.
		var roomy uint64
		routeOf, room, litres, near := s.routeOf, s.room, v.Litres, s.near[v.Node]
		for i := min(nearby, len(near)) - 1; i >= 0; i-- {
			roomy = roomy<<1 | uint64(litres-room[max(routeOf[near[i]], 0)]-1)>>63
		}
		for ; roomy != 0; roomy &= roomy - 1 {
			s.lookAt(v, max(routeOf[near[bits.TrailingZeros64(roomy)]], 0))
		}
	}
	return all
}

func (s *state) lookAt(v *routing.Visit, id int32) {
	if s.room[id] >= v.Litres && s.lookedAt[id] != s.look {
		s.lookedAt[id] = s.look
		s.offerRoute(v, &s.routes[id])
	}
}

func (s *state) lookAtAll(v *routing.Visit) {
	for _, id := range s.active {
		s.lookAt(v, id)
	}
}

// accept runs the costly tests on an offer, and inserts the visit if it passes and
// adds less than the limit. Otherwise it reports what it would add, or NoRoad.
func (s *state) accept(v *routing.Visit, o *offer, limit float64) (rise float64, done bool) {
	in, c := s.in, o.class
	if !in.Nonlinear {
		limit = routing.NoRoad
	}
	if o.route == newRoute {
		s.visits = append(append(s.visits[:0], c.Parks[1:][:o.after]...), o.depot, v)
		return s.replace(s.spare(), c, s.visits, limit)
	}

	r := &s.routes[o.route]
	if o.handed || c == r.class && !c.Plain && !c.Ordered && !s.matchWith(r, v, o.trip) {
		if c.MaxTrips > 1 && o.trip != newTrip {
			t := &r.trips[o.trip]
			s.moved = slices.Insert(r.tripVisits(append(s.moved[:0], r.stops[t.first].Visit), t), int(o.after-t.first)+1, v)
			if s.handOver(r, t, min(s.ceiling, o.cost+handOverLegs*s.meanLeg)) {
				return 0, true
			}
			if len(r.trips) > 1 {
				return routing.NoRoad, false
			}
		}
		s.offerRelated(v, r, o.trip)
		return routing.NoRoad, false
	}
	if rise = routing.NoRoad; c == r.class && !in.Nonlinear && !c.Ordered {
		if s.insert(r, v, o); !in.Strict || s.onTime(r) {
			return 0, true
		}
		s.withdraw(r, v)
	} else {
		s.visits = r.visits(s.visits[:0])
		if s.visits = slices.Insert(s.visits, int(o.after), v); o.trip == newTrip {
			s.visits = slices.Insert(s.visits, int(o.after), o.depot)
		}
		before := r.cost
		if rise, done = s.replace(r, c, s.visits, limit+before); rise < routing.NoRoad {
			rise -= before
		}
	}
	if !done && !o.exact && o.trip != newTrip && (in.Strict || c.Ordered) {
		next := *o
		next.refused |= 1 << (uint(o.after-r.trips[o.trip].first) % 64)
		s.offerTrip(v, r, &next)
	}
	return rise, done
}

// matchWith finds the route a truck of its class that can load one more visit on a trip.
// A route whose cost depends on its truck stays on it, and learns only whether any could.
func (s *state) matchWith(r *route, v *routing.Visit, onTrip int32) bool {
	grown := &trip{}
	if onTrip != newTrip {
		grown = &r.trips[onTrip]
	}
	c := r.class
	verdicts := s.evaluator.Recall(c, grown.key+c.Key(v))
	may := r.may & v.Admits[c.ID] &^ (verdicts.Known &^ verdicts.Yes)
	fits := func(kind *routing.Type) bool {
		return s.loadsTrip(r, grown, kind, v) && (c.MaxTrips == 1 || s.loadable(r, kind))
	}
	if r.priced {
		return slices.ContainsFunc(c.Types, func(kind *routing.Type) bool { return may&kind.Bit != 0 && fits(kind) })
	}
	return may != 0 && s.match(r, c, may, fits)
}
