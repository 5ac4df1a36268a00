package anneal

import (
	"math/bits"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// Within a class, routes hold trucks by bipartite matching: a route that has
// outgrown its truck takes another, if need be from a route that can move on.

// setType gives a route a truck of a type, or none, so that undo can take it back.
func (s *state) setType(r *route, kind *routing.Type) {
	if r.kind != kind {
		s.typeLog = append(s.typeLog, retyping{r.id, r.kind})
		s.retype(r, kind)
	}
}

func (s *state) retype(r *route, kind *routing.Type) {
	if old := r.kind; old != nil {
		users := s.users[old.ID]
		last := users[len(users)-1]
		users[r.onType], s.routes[last].onType = last, r.onType
		s.users[old.ID] = users[:len(users)-1]
		s.release(old, 1)
	}
	if kind != nil {
		r.onType, s.users[kind.ID] = int32(len(s.users[kind.ID])), append(s.users[kind.ID], r.id)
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

// match puts a route on one of the class's types in may that passes the test.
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
			s.setType(r, kind)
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
		s.setType(r, found)
	}
	return found != nil
}

// vacate frees a truck of a type along an augmenting path.
func (s *state) vacate(kind *routing.Type) bool {
	c := kind.Class
	s.tried |= kind.Bit
	free := s.freeMask[c.ID]
	for _, id := range s.users[kind.ID] {
		r := &s.routes[id]
		for rest := r.may & free; rest != 0 && !r.priced; rest &= rest - 1 {
			if next := c.Types[bits.TrailingZeros64(rest)]; s.loadable(r, next) {
				s.setType(r, next)
				return true
			}
		}
	}
	for _, id := range s.users[kind.ID] {
		r := &s.routes[id]
		for r.may&^s.tried != 0 && !r.priced {
			if next := c.Types[bits.TrailingZeros64(r.may&^s.tried)]; s.loadable(r, next) && s.vacate(next) {
				s.setType(r, next)
				return true
			}
		}
	}
	return false
}

// loadable reports whether a type of the route's class can load it, and notes
// the answer on the route.
func (s *state) loadable(r *route, kind *routing.Type) bool {
	if r.sure&kind.Bit != 0 || r.may&kind.Bit == 0 {
		return r.may&kind.Bit != 0
	}
	for i := range r.trips {
		if !s.loadsTrip(r, &r.trips[i], kind, nil) {
			r.may &^= kind.Bit
			return false
		}
	}
	r.sure |= kind.Bit
	return true
}

// loadsTrip tests a trip, with one more visit unless that is nil, on a type of the
// route's class, which must not be ordered.
func (s *state) loadsTrip(r *route, t *trip, kind *routing.Type, v *routing.Visit) bool {
	c, key, litres, grams := kind.Class, t.key, t.litres, t.grams
	if v != nil {
		key, litres, grams = key+c.Key(v), litres+v.Litres, grams+v.Grams
	}
	if roomy := litres <= kind.Hold.Room() && grams <= kind.Grams; !roomy || c.Plain {
		return roomy
	}
	verdicts := s.evaluator.Recall(c, key)
	if verdicts.Known&kind.Bit == 0 {
		if s.other = r.tripVisits(s.other[:0], t); v != nil {
			s.other = append(s.other, v)
		}
		s.evaluator.Learn(verdicts, kind, s.other)
	}
	return verdicts.Yes&kind.Bit != 0
}

// matchVisits puts a route on a type of the class that can load the visits.
func (s *state) matchVisits(r *route, c *routing.Class, visits []*routing.Visit) bool {
	return s.match(r, c, 1<<len(c.Types)-1, func(kind *routing.Type) bool { return s.evaluator.FitsRoute(kind, visits) })
}

// mayLoad reports whether some type of the class can load the visits.
func (s *state) mayLoad(c *routing.Class, visits []*routing.Visit) bool {
	return slices.ContainsFunc(c.Types, func(kind *routing.Type) bool { return s.evaluator.FitsRoute(kind, visits) })
}
