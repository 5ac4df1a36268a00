package anneal

import (
	"math/bits"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// Within a class, routes hold trucks by bipartite matching: a route that has
// outgrown its truck takes another, if need be from a route that can move on.

// seatOn gives a route a truck of a type, or none, so that undo can take it back.
func (s *state) seatOn(r *route, kind *routing.Type) {
	if r.kind != kind {
		s.seatLog = append(s.seatLog, seating{r.id, r.kind})
		s.sit(r, kind)
	}
}

func (s *state) sit(r *route, kind *routing.Type) {
	if old := r.kind; old != nil {
		riders := s.riders[old.ID]
		last := riders[len(riders)-1]
		riders[r.seat], s.routes[last].seat = last, r.seat
		s.riders[old.ID] = riders[:len(riders)-1]
		s.release(old, 1)
	}
	if kind != nil {
		r.seat, s.riders[kind.ID] = int32(len(s.riders[kind.ID])), append(s.riders[kind.ID], r.id)
		s.release(kind, -1)
	}
	if (r.kind == nil) != (kind == nil) {
		from, to := &s.idle, &s.active
		if kind == nil {
			from, to = to, from
		}
		last := (*from)[len(*from)-1]
		(*from)[r.place], s.routes[last].place = last, r.place
		*from = (*from)[:len(*from)-1]
		r.place, *to = int32(len(*to)), append(*to, r.id)
	}
	r.kind = kind
}

func (s *state) release(kind *routing.Type, trucks int32) {
	mask := &s.freeMask[kind.Class.ID]
	*mask &^= kind.Bit
	if s.free[kind.ID] += trucks; s.free[kind.ID] > 0 {
		*mask |= kind.Bit
	}
}

// match seats a route on one of the class's types in may that passes the test.
func (s *state) match(r *route, c *routing.Class, may uint64, fits func(*routing.Type) bool) bool {
	own := r.kind
	if own != nil && own.Class == c && may&own.Bit != 0 {
		if fits(own) {
			return true
		}
		may &^= own.Bit
	}
	for rest := may & s.freeMask[c.ID]; rest != 0; rest &= rest - 1 {
		if kind := c.Types[bits.TrailingZeros64(rest)]; fits(kind) {
			s.seatOn(r, kind)
			return true
		}
	}
	if may &^= s.freeMask[c.ID]; may == 0 {
		return false
	}

	// The route's own truck counts as free while others make way.
	if own != nil {
		s.release(own, 1)
	}
	var found *routing.Type
	for s.tried = 0; may != 0 && found == nil && s.freeMask[c.ID] != 0; may &^= s.tried {
		kind := c.Types[bits.TrailingZeros64(may)]
		if may &^= kind.Bit; fits(kind) && s.vacate(kind) {
			found = kind
		}
	}
	if own != nil {
		s.release(own, -1)
	}
	if found != nil {
		s.seatOn(r, found)
	}
	return found != nil
}

// vacate frees a truck of a type along an augmenting path.
func (s *state) vacate(kind *routing.Type) bool {
	c := kind.Class
	s.tried |= kind.Bit
	free := s.freeMask[c.ID]
	for _, id := range s.riders[kind.ID] {
		r := &s.routes[id]
		for rest := r.may & free; rest != 0; rest &= rest - 1 {
			if next := c.Types[bits.TrailingZeros64(rest)]; s.loadable(r, next) {
				s.seatOn(r, next)
				return true
			}
		}
	}
	for _, id := range s.riders[kind.ID] {
		r := &s.routes[id]
		for r.may&^s.tried != 0 {
			if next := c.Types[bits.TrailingZeros64(r.may&^s.tried)]; s.loadable(r, next) && s.vacate(next) {
				s.seatOn(r, next)
				return true
			}
		}
	}
	return false
}

// loadable reports whether a type of the route's class can load it, and notes
// the answer on the route.
func (s *state) loadable(r *route, kind *routing.Type) bool {
	if r.sure&kind.Bit != 0 {
		return true
	}
	for i := range r.trips {
		if !s.loadsTrip(r, &r.trips[i], kind, unplaced) {
			r.may &^= kind.Bit
			return false
		}
	}
	r.sure |= kind.Bit
	return true
}

// loadsTrip tests a trip, with one more visit unless that is unplaced, on a type
// whose class has the same keys as the route's and is not ordered.
func (s *state) loadsTrip(r *route, t *trip, kind *routing.Type, v int32) bool {
	c, key, litres := kind.Class, t.key, t.litres
	if v != unplaced {
		key, litres = key+c.Keys[v], litres+s.in.Litres[v]
	}
	if roomy := litres <= kind.Hold.Room(); !roomy || c.Plain {
		return roomy
	}
	verdicts := s.packer.Recall(c, key)
	if verdicts.Known&kind.Bit == 0 {
		if s.other = r.tripNodes(s.other[:0], t); v != unplaced {
			s.other = append(s.other, v)
		}
		s.packer.Learn(verdicts, kind, s.other)
	}
	return verdicts.Yes&kind.Bit != 0
}

// matchNodes seats a route on a type of the class that can load the nodes.
func (s *state) matchNodes(r *route, c *routing.Class, nodes []int32) bool {
	return s.match(r, c, 1<<len(c.Types)-1, func(kind *routing.Type) bool { return s.packer.Fits(kind, nodes) })
}
