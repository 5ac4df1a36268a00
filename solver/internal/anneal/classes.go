package anneal

import "github.com/fuelplan/fuelplan/solver/internal/routing"

// classesTried bounds the classes that one route is priced on in one move.
const classesTried = 12

// priceOn is what the route would cost on a class, if its times allow that. It
// leaves the route's nodes in s.nodes.
func (s *state) priceOn(r *route, c *routing.Class) (float64, bool) {
	s.nodes = r.nodes(s.nodes[:0])
	cost, _, ok := s.in.Price(c, s.nodes)
	return cost, ok
}

// mayHold is the cheap part of the loading test.
func (s *state) mayHold(r *route, c *routing.Class) bool {
	for i := range r.trips {
		if t := &r.trips[i]; t.litres > c.Room || t.locked {
			return false
		}
	}
	return true
}

// reclass moves a route to a class if that is legal and costs less than the limit.
func (s *state) reclass(r *route, c *routing.Class, limit float64) bool {
	if c == r.class || s.freeMask[c.ID] == 0 || !s.mayHold(r, c) || s.related(r.class, c) && r.costOn(c) >= limit {
		return false
	}
	if cost, ok := s.priceOn(r, c); !ok || cost >= limit || !s.matchNodes(r, c, s.nodes) {
		return false
	}
	s.rewrite(r, c, s.nodes)
	return true
}

// cheapen moves a route to the cheapest class that has a truck for it.
func (s *state) cheapen(r *route) {
	classes := s.in.Classes
	from := s.random.Below(len(classes))
	for i := range min(len(classes), classesTried) {
		s.reclass(r, classes[(from+i)%len(classes)], r.cost-routing.Tolerance)
	}
}

func (s *state) cheapenClasses() {
	for _, id := range s.touchLog {
		if r := &s.routes[id]; r.kind != nil {
			s.cheapen(r)
		}
	}
}

// shakeClasses sometimes puts the ruined routes, now light, on other trucks
// before they are filled again. It returns what cheapenClasses might still save.
func (s *state) shakeClasses() (saving float64) {
	if len(s.touchLog) == 0 {
		return 0
	}
	pick := func() *route { return &s.routes[s.touchLog[s.random.Below(len(s.touchLog))]] }
	switch r, draw := pick(), s.random.Float(); {
	case draw < cheapenRate:
		s.cheapenClasses()
		return 0
	case r.kind == nil:
	case draw < cheapenRate+reclassRate:
		s.reclass(r, s.in.Classes[s.random.Below(len(s.in.Classes))], routing.NoRoad)
	case draw < cheapenRate+reclassRate+tradeRate:
		s.trade(r, pick())
	}
	for _, id := range s.touchLog {
		r, most := &s.routes[id], 0.0
		if r.kind == nil {
			continue
		}
		for _, c := range s.kin[r.class.ID] {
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
	if _, ok := s.priceOn(a, b.class); !ok || !s.packer.Fits(kindB, s.nodes) {
		return false
	}
	if _, ok := s.priceOn(b, a.class); !ok || !s.packer.Fits(kindA, s.nodes) {
		return false
	}
	s.seatOn(a, kindB)
	s.seatOn(b, kindA)
	s.rewrite(b, kindA.Class, s.nodes)
	s.nodes = a.nodes(s.nodes[:0])
	s.rewrite(a, kindB.Class, s.nodes)
	return true
}
