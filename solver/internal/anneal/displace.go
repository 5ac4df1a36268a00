package anneal

import "github.com/fuelplan/fuelplan/solver/internal/routing"

// displace puts a visit that fits nowhere on a nearby trip in the place of
// another, which joins the pending ones. A chain of these passes spare room
// along from trip to trip.
func (s *state) displace(v *routing.Visit, limit float64) bool {
	in, near := s.in, s.near[v.Node]
	into, from := in.Row(in.MetresTo, v.Node), in.Row(in.Metres, v.Node)
	var best shortlist
	for _, u := range near[:min(displaceable, len(near))] {
		// A station that this move has placed stays, or the chain could run in a circle.
		if s.routeOf[u] < 0 || s.loggedIn[u] == s.move || len(s.deliveries[u].Visits) > 1 {
			continue
		}
		r, old := &s.routes[s.routeOf[u]], s.deliveries[u].Visits[0]
		c, growth := r.class, v.Litres-old.Litres
		if len(r.trips) == 1 && r.trips[0].litres+growth > c.Room || !s.bare && v.Admits[c.ID] == 0 {
			continue
		}
		at, t := r.find(u)
		before, next := &r.stops[at-1], &r.stops[at+1]
		cost := c.PerMetre * float64(into[before.node]+from[next.node]-before.metres-r.stops[at].metres)
		if cost >= limit || t.locked || t.litres+growth > c.Room ||
			!s.bare && (t.grams+v.Grams-old.Grams > c.Grams || t.slots+v.Slots-old.Slots > c.Slots) ||
			!s.punctual(v, before.node, before.leave, next.node, next.latest) {
			continue
		}
		// The smaller the displaced visit, the likelier it is to fit somewhere.
		cost -= truckloadLegs * s.meanLeg * float64(growth) / float64(max(c.Room, 1))
		best.add(u, cost+2*s.temperature*s.random.Float())
	}
	for _, u := range best.visits[:best.count] {
		r := &s.routes[s.routeOf[u]]
		at, _ := r.find(u)
		s.visits = r.visits(s.visits[:0])
		s.visits[at-1] = v
		if c := r.class; in.Strict || c.Ordered {
			if !s.mayLoad(c, s.visits) || !s.try(r, c, s.visits) {
				continue
			}
		} else if s.matchVisits(r, c, s.visits) {
			s.lay(r, c, s.visits)
			s.assess(r)
		} else {
			continue
		}
		s.lift(u)
		return true
	}
	return false
}

// shortlist keeps the few visits of least cost, cheapest first.
type shortlist struct {
	visits [displaceTries]int32
	costs  [displaceTries]float64
	count  int
}

func (l *shortlist) add(v int32, cost float64) {
	if l.count < len(l.costs) {
		l.count++
	} else if cost >= l.costs[l.count-1] {
		return
	}
	i := l.count - 1
	for ; i > 0 && l.costs[i-1] > cost; i-- {
		l.visits[i], l.costs[i] = l.visits[i-1], l.costs[i-1]
	}
	l.visits[i], l.costs[i] = v, cost
}
