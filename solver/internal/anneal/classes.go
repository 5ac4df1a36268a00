package anneal

import (
	"math"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// classesTried bounds the classes that one route is priced on in one move.
const classesTried = 12

// mayHold is the cheap part of the loading test.
func (s *state) mayHold(r *route, c *routing.Class) bool {
	for i := range r.trips {
		if t := &r.trips[i]; t.litres > c.Room || t.grams > c.Grams || t.locked {
			return false
		}
	}
	return int32(len(r.trips)) <= c.MaxTrips
}

// reclass moves a route to a class if that is legal and costs less than the limit.
func (s *state) reclass(r *route, c *routing.Class, limit float64) bool {
	if c == r.class || s.freeMask[c.ID] == 0 || !s.mayHold(r, c) || c.Base == r.class.Base && c.PerLitre == r.class.PerLitre && c.Truck == r.class.Truck && !r.priced && r.costOn(c) >= limit {
		return false
	}
	_, done := s.replace(r, c, s.adapted(r, c, &s.visits), limit)
	return done
}

// adapted lists a route's visits, in a buffer, as a class would drive them.
func (s *state) adapted(r *route, c *routing.Class, buffer *[]*routing.Visit) []*routing.Visit {
	*buffer = r.visits((*buffer)[:0])
	return c.Adapt((*buffer)[:0], *buffer)
}

// cheapen moves a route to the cheapest class that has a truck for it.
func (s *state) cheapen(r *route) {
	classes := s.in.Classes
	from := s.random.Below(len(classes))
	for i := range min(len(classes), classesTried) {
		// A class of another base must be priced in full, so only the first is tried.
		if c := classes[(from+i)%len(classes)]; i == 0 || c.Base == r.class.Base {
			s.reclass(r, c, r.cost-routing.Tolerance)
		}
	}
}

func (s *state) cheapenClasses() {
	for _, id := range s.touchLog {
		if r := &s.routes[id]; r.kind != nil && math.Abs(r.cost-r.saved.cost) > routing.Tolerance {
			s.cheapen(r)
		}
	}
}

// shakeClasses sometimes puts the ruined routes, now light, on other trucks
// before they are filled again. It returns what cheapenClasses might still save.
func (s *state) shakeClasses() (saving float64) {
	switch r, draw := s.anyTouched(), s.random.Float(); {
	case draw < cheapenRate:
		s.cheapenClasses()
		return 0
	case r.kind == nil:
	case draw < cheapenRate+reclassRate:
		s.reclass(r, s.in.Classes[s.random.Below(len(s.in.Classes))], routing.NoRoad)
	case draw < cheapenRate+reclassRate+tradeRate:
		s.trade(r, s.anyTouched())
	}
	for _, id := range s.touchLog {
		r, most := &s.routes[id], 0.0
		if r.kind == nil {
			continue
		}
		for _, c := range s.related[r.class.ID] {
			if s.freeMask[c.ID] != 0 && s.mayHold(r, c) {
				most = max(most, r.cost-r.costOn(c))
			}
		}
		saving += most
	}
	return saving
}

// trade swaps the trucks of two routes if both can drive the other's.
func (s *state) trade(a, b *route) bool {
	if a.kind == nil || b.kind == nil || a.kind == b.kind || !s.mayHold(a, b.class) || !s.mayHold(b, a.class) {
		return false
	}
	kindA, kindB := a.kind, b.kind
	forB, forA := s.adapted(b, kindA.Class, &s.target), s.adapted(a, kindB.Class, &s.visits)
	return s.exchange(a, b, kindB, kindA, forA, forB, routing.NoRoad)
}
