package anneal

import (
	"math"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// ruinAndRecreate is the main move. It gives up as soon as the change in cost
// passes the threshold, since placing more visits seldom lowers it.
func (s *state) ruinAndRecreate(threshold float64) bool {
	s.pending = s.pending[:0]
	seed := s.sweep()
	if len(s.out) > 0 && s.random.Below(len(s.members)) < len(s.members)/2+recallWeight*len(s.out) {
		for range 1 + s.random.Below(min(2*len(s.out), 4)) {
			node := s.out[s.random.Below(len(s.out))]
			if s.takeOut(node); s.random.Next()&1 == 0 {
				seed = node
			}
		}
	}
	short := len(s.pending) > 0
	if s.ruin(seed); len(s.pending) == 0 {
		return false
	}
	if short || s.in.Balance > 0 {
		threshold = math.Inf(1)
	}
	saving, sound := s.shake(threshold)
	return sound && s.recreate(threshold+saving, short)
}

// shake sometimes changes the ruined routes as wholes, while they have room and time to spare.
// It returns what cheaper trucks might still save, and whether the move can go on.
func (s *state) shake(threshold float64) (saving float64, sound bool) {
	if len(s.touchLog) == 0 {
		return 0, true
	}
	if s.random.Float() < crossRate && !s.crossTails() {
		return 0, false
	}
	if s.reloads && s.random.Float() < tripShake {
		s.moveTrip(s.anyTouched(), threshold-s.change)
	}
	if s.choosesDepots && s.random.Float() < depotRate {
		s.changeDepot(s.anyTouched())
	}
	if len(s.in.Classes) > 1 {
		saving = s.shakeClasses()
	}
	return saving, true
}

func (s *state) anyTouched() *route { return &s.routes[s.touchLog[s.random.Below(len(s.touchLog))]] }

// recreate places the pending stations. With short, some of them were left out before the move.
func (s *state) recreate(threshold float64, short bool) bool {
	s.sortPending()

	from := 0
	if len(s.pending) > 0 && (s.random.Float() < openRate || short && s.random.Float() < 5*openRate) {
		from = s.open()
	}
	// Stations that could wait are sometimes served at a loss, in case others then follow.
	eager := s.postpones && s.random.Float() < eagerRate
	s.blink, s.displacements = true, longestChain
	s.sparing = short && s.in.Rationed && s.random.Float() < varyRate
	for i := from; i < len(s.pending); i++ {
		node := s.pending[i]
		// Where not all can be served, a station sometimes stands back for the others.
		if short && s.random.Below(4*len(s.pending)) == 0 || !s.serve(node, threshold-s.change, short, eager) {
			s.change += s.loss(node, s.in.Stations[node].None)
		}
		if s.routeOf[node] == unplaced && s.change >= threshold {
			return false
		}
	}
	if len(s.in.Classes) > 1 {
		s.cheapenClasses()
	}
	return true
}

// serve places a station for less than the limit: whole if it can, and otherwise in parts.
func (s *state) serve(node int32, limit float64, short, eager bool) bool {
	st := &s.in.Stations[node]
	if st.Flexible && (st.Whole == nil || s.sparing && st.Whole.Ranged || s.varies(st, short)) {
		return s.placeParts(node, limit, st.Whole != nil && !s.sparing)
	}
	leaving := s.loss(node, st.None)
	if st.Optional {
		if !eager {
			limit = min(limit, leaving)
		}
		return s.place(st.Whole, limit, false)
	}
	if s.place(st.Whole, limit, leaving < limit) {
		return true
	}
	// Where the fleet is short, a part of the station's rows may serve more than displacing another's.
	partly := st.Flexible && (leaving < limit || s.inParts(st))
	if s.displacements > 0 && (!partly || s.random.Next()&1 == 0) && s.displace(st.Whole, limit) {
		s.displacements--
		return true
	}
	return partly && s.placeParts(node, limit, false)
}

// sweep picks the station at which a ruin starts. It wanders along the stations,
// which are numbered by place, so that successive moves find their data cached.
func (s *state) sweep() int32 {
	s.swept++
	return s.members[(s.swept/dwell+s.random.Below(stray))%len(s.members)]
}

// loss is about what a delivery adds to the objective, beside the station's best.
func (s *state) loss(node int32, d *routing.Delivery) float64 {
	st := &s.in.Stations[node]
	if d == st.Best {
		return 0
	}
	return d.Cost - st.Best.Cost + (s.alone[node]+st.Base)*(d.Share-st.Best.Share) + s.penalty*float64(d.Litres-st.Best.Litres)
}

// sortPending orders the stations to place at random or by one of their traits.
func (s *state) sortPending() {
	routing.Shuffle(&s.random, s.pending)
	trait := s.orders[s.random.Below(len(s.orders))]
	if (len(s.out) > 0 && s.in.Levels > 1 || s.postpones) && s.random.Next()&1 == 0 {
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

// open starts a route on a random class, whatever it costs, and returns how many of the
// pending stations it took. Greedy placing would hardly ever pay for a new truck,
// and never find stations that can be served only in each other's company.
func (s *state) open() int {
	c := s.in.Classes[s.random.Below(len(s.in.Classes))]
	count := 1
	if len(s.out) > 0 {
		routing.Shuffle(&s.random, s.pending)
		count += s.random.Below(min(len(s.pending), 5))
	}
	s.visits = append(append(s.visits[:0], c.Parks[1:][:s.random.Below(len(c.Duties))]...), c.Depots[s.random.Below(len(c.Depots))])
	for _, node := range s.pending[:count] {
		if s.visits = append(s.visits, s.in.Stations[node].Whole); s.in.Stations[node].Whole == nil {
			return 0
		}
	}
	if s.freeMask[c.ID] == 0 || !s.try(s.spare(), c, s.visits) {
		return 0
	}
	return count
}

// try is replace with no limit on the cost.
func (s *state) try(r *route, c *routing.Class, visits []*routing.Visit) bool {
	_, done := s.replace(r, c, visits, routing.NoRoad)
	return done
}
