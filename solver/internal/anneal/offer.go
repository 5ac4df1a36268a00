package anneal

import (
	"math"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

const (
	newRoute = -1
	newTrip  = -1
)

// offer is a place for a visit that has passed the cheap tests.
type offer struct {
	cost               float64
	class              *routing.Class
	route, trip, after int32
}

func (s *state) offerRoute(v int32, r *route) {
	c := r.class
	admitted := s.bare || r.may&c.Admits[v] != 0
	for i := range r.trips {
		switch t := &r.trips[i]; {
		case t.stops >= c.MaxStops || t.locked:
		case admitted && t.litres+s.in.Litres[v] <= c.Room && t.slots+s.in.Slots[v] <= c.Slots:
			s.offerTrip(v, r, int32(i), c, 0)
		default:
			s.offerKin(v, r, int32(i))
		}
	}
	if admitted && int32(len(r.trips)) < c.MaxTrips && s.in.Litres[v] <= c.Room {
		for i := range r.trips {
			s.offerNewTrip(v, r, r.trips[i].first)
		}
		s.offerNewTrip(v, r, int32(len(r.stops)-1))
	}
}

// offerKin offers a trip that has outgrown its class on the related classes.
func (s *state) offerKin(v int32, r *route, onTrip int32) {
	if onTrip == newTrip {
		return
	}
	litres := r.trips[onTrip].litres + s.in.Litres[v]
	cheapest := math.Inf(1)
	for _, c := range s.kin[r.class.ID] {
		if s.freeMask[c.ID] == 0 || litres > c.Room || c.Admits[v] == 0 {
			continue
		}
		if rise := r.costOn(c) - r.cost; rise < min(s.ceiling, cheapest) {
			if s.offerTrip(v, r, onTrip, c, rise); c.Plain {
				cheapest = rise
			}
		}
	}
}

func (s *state) blinks() bool { return s.blink && s.random.Below(blinkEvery) == 0 }

// offerTrip offers the best position in a trip or, where the class is strict and
// the best may yet fail, every position.
func (s *state) offerTrip(v int32, r *route, onTrip int32, c *routing.Class, base float64) {
	t := &r.trips[onTrip]
	stops := r.stops[t.first : t.first+t.stops+2]
	best := offer{class: c, route: r.id, trip: onTrip}
	var at int
	switch {
	case s.priced || c.Strict:
		s.offerPriced(v, r, stops, best, base)
		return
	case s.in.Timed:
		at, best.cost = s.shortestInTime(v, stops)
	default:
		at, best.cost = s.shortest(v, stops)
	}
	if best.cost = base + c.PerMetre*best.cost + s.in.Extra(c, v); at >= 0 && best.cost < s.ceiling {
		best.after = t.first + int32(at)
		s.offers = append(s.offers, best)
		if c.Plain && c == r.class {
			s.ceiling = best.cost // this offer cannot fail, so no dearer one is needed
		}
	}
}

// shortest finds the least detour. Each detour carries its position in its low
// bits, so that the loop needs no branch.
func (s *state) shortest(v int32, stops []stop) (at int, metres float64) {
	into, from := s.in.Row(s.in.MetresTo, v), s.in.Row(s.in.Metres, v)
	from = from[:len(into)]
	overlooked := 0
	if s.untilBlink -= len(stops) - 1; s.untilBlink < 0 && s.blink {
		overlooked, s.untilBlink = 1+s.random.Below(len(stops)-1), s.random.Below(2*blinkEvery)
	}
	least, lead := int64(math.MaxInt64), into[stops[0].node]-stops[0].metres
	for i := 1; i < len(stops); i++ {
		next := &stops[i]
		detour := int64(lead+from[next.node])<<16 | int64(i)
		if i == overlooked {
			detour = math.MaxInt64
		}
		least, lead = min(least, detour), into[next.node]-next.metres
	}
	if least == math.MaxInt64 {
		return -1, 0
	}
	return int(least&0xFFFF) - 1, float64(least >> 16)
}

// shortestInTime finds the least detour that keeps everyone on time.
func (s *state) shortestInTime(v int32, stops []stop) (at int, metres float64) {
	in := s.in
	into, from := in.Row(in.MetresTo, v), in.Row(in.Metres, v)
	timeInto, timeFrom := in.Row(in.SecondsTo, v), in.Row(in.Seconds, v)
	opens, closes, service := int32(in.Window[v].From), int32(in.Window[v].To), in.Service[v]
	at = -1
	least := int32(math.MaxInt32)
	i := 1
	for i < len(stops) && stops[i].latest < opens+service {
		i++
	}
	for ; i < len(stops) && stops[i-1].leave <= closes; i++ {
		before, next := &stops[i-1], &stops[i]
		detour := into[before.node] + from[next.node] - before.metres
		if detour >= least {
			continue
		}
		start := max(before.leave+timeInto[before.node], opens)
		if start <= closes && start+service+timeFrom[next.node] <= next.latest && !s.blinks() {
			at, least = i-1, detour
		}
	}
	return at, float64(least)
}

// offerPriced is offerTrip where tolls, time or balance count, or the class is strict.
func (s *state) offerPriced(v int32, r *route, stops []stop, o offer, base float64) {
	in, c := s.in, o.class
	into, from := in.Row(in.MetresTo, v), in.Row(in.Metres, v)
	base += in.Extra(c, v)
	perSecond := s.timePrice(r, c)
	first := r.trips[o.trip].first
	o.cost, o.after = s.ceiling, -1
	for i := 1; i < len(stops); i++ {
		before, next := &stops[i-1], &stops[i]
		cost := base + c.PerMetre*float64(into[before.node]+from[next.node]-before.metres)
		if in.Tolls != nil {
			cost += in.Tolls[in.At(before.node, v)] + in.Tolls[in.At(v, next.node)] - in.Tolls[in.At(before.node, next.node)]
		}
		if perSecond != 0 {
			cost += perSecond * float64(in.Seconds[in.At(before.node, v)]+in.Seconds[in.At(v, next.node)]-before.seconds+in.Service[v])
		}
		if cost >= o.cost || !s.punctual(v, before.node, before.leave, next.node, next.latest) || s.blinks() {
			continue
		}
		if c.Strict {
			s.offers = append(s.offers, offer{cost, c, o.route, o.trip, first + int32(i-1)})
		} else {
			o.cost, o.after = cost, first+int32(i-1)
		}
	}
	if o.after >= 0 {
		s.offers = append(s.offers, o)
	}
}

// timePrice is what one more second of work costs on a route, with the slope of
// the balance term as a guide.
func (s *state) timePrice(r *route, c *routing.Class) float64 {
	if s.in.Balance == 0 || s.meanWork == 0 || s.move&1 == 0 {
		return c.PerSecond
	}
	return c.PerSecond + 2*s.in.Balance*(float64(r.work)-s.meanWork)/(s.meanWork*s.meanWork)
}

// punctual reports whether a visit fits between leaving one node and the latest arrival at another.
func (s *state) punctual(v, from, leave, to, latest int32) bool {
	in := s.in
	if !in.Timed {
		return true
	}
	start := max(model.Seconds(leave)+model.Seconds(in.Seconds[in.At(from, v)]), in.Window[v].From)
	return start <= in.Window[v].To && start+model.Seconds(in.Service[v]+in.Seconds[in.At(v, to)]) <= model.Seconds(latest)
}

// offerNewTrip offers a trip of its own, from the depot at an index of the route.
func (s *state) offerNewTrip(v int32, r *route, after int32) {
	c, depot := r.class, &r.stops[after]
	if cost := s.roundTrip(c, v); cost < s.ceiling && s.punctual(v, c.Depot, depot.leave, c.Depot, depot.latest) && !s.blinks() {
		s.offers = append(s.offers, offer{cost, c, r.id, newTrip, after})
	}
}

func (s *state) offerNewRoute(v int32, c *routing.Class) {
	if s.freeMask[c.ID] == 0 || c.Admits[v] == 0 || s.in.Litres[v] > c.Room {
		return
	}
	cost := c.Fixed + s.roundTrip(c, v)
	if cost < s.ceiling && s.punctual(v, c.Depot, int32(s.in.Start(c).Now), c.Depot, int32(c.Shift.To)) {
		s.offers = append(s.offers, offer{cost: cost, class: c, route: newRoute})
	}
}
