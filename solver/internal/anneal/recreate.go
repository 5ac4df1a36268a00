package anneal

import (
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// ruinAndRecreate is the main move. It gives up as soon as the change in cost
// passes the threshold, since placing more visits seldom lowers it.
func (s *state) ruinAndRecreate(threshold float64) bool {
	s.pending = s.pending[:0]
	seed := s.sweep()
	if len(s.out) > 0 {
		for range 1 + s.random.Below(min(2*len(s.out), 4)) {
			v := s.out[s.random.Below(len(s.out))]
			if s.recall(v); s.random.Next()&1 == 0 {
				seed = v
			}
		}
	}
	short := len(s.pending) > 0
	if s.ruin(seed); len(s.pending) == 0 {
		return false
	}
	if short || s.in.Balance > 0 || s.change >= routing.NoRoad/2 {
		threshold = math.Inf(1)
	}
	several := len(s.in.Classes) > 1
	if several {
		threshold += s.shakeClasses()
	}
	s.sortPending()

	from := 0
	if s.random.Float() < openRate || (short || s.in.Gaps) && s.random.Float() < 5*openRate {
		from = s.open()
	}
	for i, displacements := from, longestChain; i < len(s.pending); i++ {
		v := s.pending[i]
		// Where not all can be served, a visit sometimes stands back for the others.
		if !short || s.random.Below(4*len(s.pending)) > 0 {
			if s.place(v, threshold-s.change, true) {
				continue
			}
			if displacements > 0 && s.displace(v, threshold-s.change) {
				displacements--
				continue
			}
		}
		if threshold -= s.leaving(v); s.change >= threshold {
			return false
		}
	}
	if s.in.Split {
		s.dropPartial()
	}
	if several {
		s.cheapenClasses()
	}
	return true
}

// sweep picks the visit at which a ruin starts. It wanders along the visits,
// which are numbered by place, so that successive moves find their data cached.
func (s *state) sweep() int32 {
	s.swept++
	return s.members[(s.swept/dwell+s.random.Below(stray))%len(s.members)]
}

// leaving is the least that leaving a visit out adds to the objective.
func (s *state) leaving(v int32) float64 {
	return s.alone[v] - s.in.Freight[v] + s.penalty*float64(s.in.Litres[v])
}

// sortPending orders the visits to place at random or by one of their traits.
func (s *state) sortPending() {
	s.random.Shuffle(s.pending)
	trait := s.orders[s.random.Below(len(s.orders))]
	if len(s.out) > 0 && s.in.Levels > 1 && s.random.Next()&1 == 0 {
		trait = s.rank
	}
	if trait == nil {
		return
	}
	for i := 1; i < len(s.pending); i++ {
		v, j := s.pending[i], i
		for ; j > 0 && trait[s.pending[j-1]] > trait[v]; j-- {
			s.pending[j] = s.pending[j-1]
		}
		s.pending[j] = v
	}
}

// open starts a route on a random class, whatever it costs, and returns how many
// of the pending visits it took. Greedy placing would hardly ever pay for a new
// truck, and never find stations that can be reached only by way of each other.
func (s *state) open() int {
	c := s.in.Classes[s.random.Below(len(s.in.Classes))]
	count := 1
	if s.in.Gaps || len(s.out) > 0 {
		s.random.Shuffle(s.pending)
		count += s.random.Below(min(len(s.pending), 5))
	}
	for i, here := 0, c.Depot; s.in.Gaps && i < count; i, here = i+1, s.pending[i] {
		if next := slices.IndexFunc(s.pending[i:], func(v int32) bool { return s.in.LegCost(c, here, v) < routing.NoRoad }); next > 0 {
			s.pending[i], s.pending[i+next] = s.pending[i+next], s.pending[i]
		}
	}
	nodes := s.pending[:count]
	if _, _, legal := s.in.Price(c, nodes); !legal || s.freeMask[c.ID] == 0 || !s.replace(s.spare(), c, nodes) {
		return 0
	}
	return count
}

// place inserts a visit where it adds least, and less than the limit. It looks
// at nearby routes first, and at all before it starts a route or fails to serve
// the visit. Each position is overlooked at the blink rate.
func (s *state) place(v int32, limit float64, blink bool) bool {
	s.look++
	s.offers = s.offers[:0]
	s.ceiling, s.blink = min(limit, routing.NoRoad/2), blink
	litres := s.in.Litres[v]
	look := func(id int32) {
		if s.room[id] >= litres && s.lookedAt[id] != s.look {
			s.lookedAt[id] = s.look
			s.offerRoute(v, &s.routes[id])
		}
	}
	all := len(s.active) <= fewRoutes
	if all {
		for _, id := range s.active {
			look(id)
		}
	} else {
		for _, id := range s.touchLog[max(0, len(s.touchLog)-16):] {
			look(id)
		}
		// Listing the routes with room first, without a branch, is quicker than testing each.
		var roomy [neighbours]int32
		count, routeOf, room := 0, s.routeOf, s.room
		for _, u := range s.near[v][:min(nearby, len(s.near[v]))] {
			id := max(routeOf[u], 0)
			roomy[count] = id
			count += int(uint64(litres-room[id]-1) >> 63)
		}
		for _, id := range roomy[:count] {
			look(id)
		}
	}
	if s.alone[v]-s.in.Freight[v] < s.ceiling {
		for _, c := range s.in.Classes {
			s.offerNewRoute(v, c)
		}
	}

	for {
		best := -1
		for i := range s.offers {
			if best < 0 || s.offers[i].cost < s.offers[best].cost {
				best = i
			}
		}
		if !all && (best >= 0 && s.offers[best].route == newRoute || best < 0 && s.leaving(v) < limit) {
			all = true
			for _, id := range s.active {
				look(id)
			}
			continue
		}
		if best < 0 {
			return false
		}
		o := s.offers[best]
		s.offers[best] = s.offers[len(s.offers)-1]
		s.offers = s.offers[:len(s.offers)-1]
		if s.accept(v, &o) {
			return true
		}
	}
}

// accept runs the costly tests on an offer, and inserts the visit if it passes.
func (s *state) accept(v int32, o *offer) bool {
	c := o.class
	if o.route == newRoute {
		r := s.spare()
		s.nodes = append(s.nodes[:0], v)
		if c.Strict && !s.drivable(c, s.nodes) || !s.matchNodes(r, c, s.nodes) {
			return false
		}
		s.rewrite(r, c, s.nodes)
		return true
	}

	r := &s.routes[o.route]
	if c.Strict || c != r.class {
		s.nodes = s.nodes[:0]
		for i := range r.stops {
			if s.nodes = append(s.nodes, r.stops[i].node); int32(i) == o.after {
				if s.nodes = append(s.nodes, v); o.trip == newTrip {
					s.nodes = append(s.nodes, c.Depot)
				}
			}
		}
		nodes := s.nodes[1 : len(s.nodes)-1]
		if c.Strict && !s.drivable(c, nodes) {
			return false
		}
		if c != r.class {
			if !s.matchNodes(r, c, nodes) {
				return false
			}
			s.rewrite(r, c, nodes)
			return true
		}
	}
	if !c.Plain && !c.Ordered && !s.matchWith(r, v, o.trip) {
		s.offerKin(v, r, o.trip)
		return false
	}
	s.insert(r, v, o)
	return true
}

// matchWith finds the route a truck of its class that can load one more visit on a trip.
func (s *state) matchWith(r *route, v, onTrip int32) bool {
	grown := &trip{}
	if onTrip != newTrip {
		grown = &r.trips[onTrip]
	}
	c := r.class
	verdicts := s.packer.Recall(c, grown.key+c.Keys[v])
	may := r.may & c.Admits[v] &^ (verdicts.Known &^ verdicts.Yes)
	return may != 0 && s.match(r, c, may, func(kind *routing.Type) bool {
		return s.loadsTrip(r, grown, kind, v) && (c.MaxTrips == 1 || s.loadable(r, kind))
	})
}
