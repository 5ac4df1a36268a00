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
	cost  float64
	class *routing.Class
	// depot is where a new trip loads.
	depot *routing.Visit
	// after is the index of the stop before it or, on a new route, the shift.
	route, trip, after int32
	// exact says that the cost is from the full evaluation.
	exact bool
	// handed says that the trip must go to another truck.
	handed bool
	// refused has a bit for each position of the trip that has been tried, modulo 64.
	refused uint64
}

func (s *state) offerRoute(v *routing.Visit, r *route) {
	c := r.class
	admitted := s.bare || r.may&v.Admits[c.ID] != 0
	for i := range r.trips {
		switch t := &r.trips[i]; {
		case t.stops >= c.MaxStops || t.locked:
		case admitted && t.litres+v.Litres <= c.Room && t.slots+v.Slots <= c.Slots && t.grams+v.Grams <= c.Grams:
			s.offerTrip(v, r, &offer{class: c, route: r.id, trip: int32(i)})
		case len(r.trips) > 1:
			if most := &s.largest[c.Base]; t.litres+v.Litres <= most.litres && t.slots+v.Slots <= most.slots && t.grams+v.Grams <= most.grams {
				s.offerTrip(v, r, &offer{class: c, route: r.id, trip: int32(i), handed: true})
			}
		case t.litres+v.Litres <= s.relatedRoom[c.ID]:
			s.offerRelated(v, r, int32(i))
		}
	}
	if admitted && int32(len(r.trips)) < c.MaxTrips && v.Litres <= c.Room {
		s.reloading = append(s.reloading, r.id)
	}
}

// add lists an offer. A polish breaks ties among offers at random.
func (s *state) add(o *offer) {
	if s.offers = append(s.offers, *o); s.polishing {
		s.offers[len(s.offers)-1].cost += s.random.Float() * routing.Tolerance / 1000
	}
}

// offerRelated offers a trip that has outgrown its class on those with the same roster.
func (s *state) offerRelated(v *routing.Visit, r *route, onTrip int32) {
	if onTrip == newTrip {
		return
	}
	t := &r.trips[onTrip]
	cheapest := math.Inf(1)
	for _, c := range s.related[r.class.ID] {
		if s.freeMask[c.ID] == 0 || t.litres+v.Litres > c.Room || t.grams+v.Grams > c.Grams || t.slots+v.Slots > c.Slots || v.Admits[c.ID] == 0 {
			continue
		}
		if rise := r.costOn(c) - r.cost; rise < min(s.ceiling, cheapest) {
			if s.offerTrip(v, r, &offer{class: c, route: r.id, trip: onTrip}); c.Plain {
				cheapest = rise
			}
		}
	}
}

func (s *state) blinks() bool { return s.blink && s.random.Below(blinkEvery) == 0 }

// offerTrip offers the best position in a trip that has not been refused.
func (s *state) offerTrip(v *routing.Visit, r *route, o *offer) {
	c, t := o.class, &r.trips[o.trip]
	stops := r.stops[t.first : t.first+t.stops+2]
	base := s.extra(c, stops[0].Visit, v)
	if c != r.class {
		base += r.costOn(c) - r.cost
	}
	var at int
	switch {
	case s.priced || s.in.Strict || c.Ordered:
		at, o.cost = s.cheapest(v, r, stops, o, s.ceiling-base)
	case s.in.Timed:
		at, o.cost = s.shortestInTime(v, stops)
		o.cost *= c.PerMetre
	default:
		at, o.cost = s.shortest(v.Node, stops)
		o.cost *= c.PerMetre
	}
	if o.cost += base; s.rough && at >= 0 && o.cost < s.ceiling {
		s.other = append(r.tripVisits(s.other[:0], t), v)
		o.cost += s.evaluator.Crowding(r.kind, stops[0].Visit, s.other)
	}
	if at >= 0 && o.cost < s.ceiling {
		o.after = t.first + int32(at)
		s.add(o)
		if c.Plain && c == r.class && s.greedy && !o.handed {
			s.ceiling = o.cost // this offer cannot fail, so no dearer one is needed
		}
	}
}

// extra is what a visit is likely to cost beyond its legs and its least time on site.
func (s *state) extra(c *routing.Class, depot, v *routing.Visit) float64 {
	if !s.in.Nonlinear {
		return s.in.Extra(c, depot.Node, v)
	}
	day := s.in.Day
	pumping := day.UnloadTime(c.Types[0].Trucks[0], v.Site, v.Litres) + day.LoadTime(depot.Site, v.Litres) - model.Seconds(v.Service+depot.Service)
	return s.in.Extra(c, depot.Node, v) + c.PerSecond*float64(pumping)
}

// shortest finds the least detour. Each detour carries its position in its low
// bits, so that the loop needs no branch.
func (s *state) shortest(node int32, stops []stop) (at int, metres float64) {
	into, from := s.in.Row(s.in.MetresTo, node), s.in.Row(s.in.Metres, node)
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

// firstInTime is the first stop that could still be on time after the visit.
func firstInTime(v *routing.Visit, stops []stop) int {
	i := 1
	for done := v.Opens + v.Service; i < len(stops) && stops[i].latest < done; {
		i++
	}
	return i
}

// shortestInTime finds the least detour that keeps everyone on time.
func (s *state) shortestInTime(v *routing.Visit, stops []stop) (at int, metres float64) {
	in := s.in
	into, from := in.Row(in.MetresTo, v.Node), in.Row(in.Metres, v.Node)
	timeInto, timeFrom := in.Row(in.SecondsTo, v.Node), in.Row(in.Seconds, v.Node)
	opens, closes, service := v.Opens, v.Closes, v.Service
	at = -1
	least := int32(math.MaxInt32)
	for i := firstInTime(v, stops); i < len(stops) && stops[i-1].leave <= closes; i++ {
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

// cheapest finds the position under a limit where tolls, time or balance count, or
// where the best one may yet fail the full evaluation.
func (s *state) cheapest(v *routing.Visit, r *route, stops []stop, o *offer, limit float64) (at int, least float64) {
	in, c := s.in, o.class
	into, from := in.Row(in.MetresTo, v.Node), in.Row(in.Metres, v.Node)
	var timeInto, timeFrom []int32
	if in.Seconds != nil {
		timeInto, timeFrom = in.Row(in.SecondsTo, v.Node), in.Row(in.Seconds, v.Node)
	}
	i, spare, perSecond := 1, s.spareDriving(r, v.Service), s.timePrice(r, c)
	// Goods that are ready late hold up the whole trip, until a wait takes up the delay.
	var held int32
	if in.Timed {
		if v.Ready > stops[0].latest {
			return -1, 0
		}
		i, held = firstInTime(v, stops), v.Ready+stops[0].Service
		for j := 1; v.Ready > 0 && j < i; j++ {
			held += stops[j-1].seconds + stops[j].Service
		}
	}
	at, least = -1, limit
	for ; i < len(stops) && (!in.Timed || stops[i-1].leave <= v.Closes); i++ {
		before, next := &stops[i-1], &stops[i]
		leave := max(before.leave, held)
		if v.Ready > 0 {
			held += before.seconds + next.Service
		}
		cost := c.PerMetre * float64(into[before.node]+from[next.node]-before.metres)
		if in.Tolls != nil {
			cost += in.Tolls[in.At(before.node, v.Node)] + in.Tolls[in.At(v.Node, next.node)] - in.Tolls[in.At(before.node, next.node)]
		}
		if timeInto != nil {
			detour := timeInto[before.node] + timeFrom[next.node] - before.seconds
			if cost += perSecond * float64(detour+v.Service); cost >= least || int64(detour) > spare {
				continue
			}
			if start := max(leave+timeInto[before.node], v.Opens); in.Timed && (start > v.Closes || start+v.Service+timeFrom[next.node] > next.latest) {
				continue
			}
		}
		if cost < least && o.refused>>(uint(i-1)%64)&1 == 0 && !s.blinks() {
			at, least = i-1, cost
		}
	}
	return at, least
}

// spareDriving is the most that a route could drive more, with so much more work on site.
func (s *state) spareDriving(r *route, work int32) int64 {
	c := r.class
	if !s.in.Strict {
		return math.MaxInt64
	}
	spare := s.onDuty[c.ID] - r.work - int64(r.hidden.Work) - int64(work)
	if limits := &c.Duties[0].Limits; limits.BreakAfter > 0 && len(c.Duties) == 1 {
		// The breaks that are due already, and the next one if the detour reaches it.
		breaks := max(r.driven-1, 0) / int64(limits.BreakAfter)
		spare -= breaks * int64(limits.BreakTime)
		if free := (breaks+1)*int64(limits.BreakAfter) - r.driven; spare > free {
			spare = max(free, spare-int64(limits.BreakTime))
		}
	}
	return min(spare, c.MaxDriving-r.driven)
}

// timePrice is what one more second of work costs on a route, with the slope of
// the balance term as a guide.
func (s *state) timePrice(r *route, c *routing.Class) float64 {
	if s.in.Balance == 0 || s.meanWork == 0 || s.move&1 == 0 {
		return c.PerSecond
	}
	return c.PerSecond + 2*s.in.Balance*(float64(r.fullWork())-s.meanWork)/(s.meanWork*s.meanWork)
}

// punctual reports whether a visit fits between leaving one node and the latest arrival at another.
func (s *state) punctual(v *routing.Visit, from, leave, to, latest int32) bool {
	in := s.in
	if !in.Timed {
		return true
	}
	start := max(int64(leave)+int64(in.Seconds[in.At(from, v.Node)]), int64(v.Opens))
	return start <= int64(v.Closes) && start+int64(v.Service+in.Seconds[in.At(v.Node, to)]) <= int64(latest)
}

// offerNewTrips offers a trip of its own on the routes that have been looked at and can reload.
func (s *state) offerNewTrips(v *routing.Visit) {
	for _, id := range s.reloading {
		r := &s.routes[id]
		least := &s.leastTrip[r.class.Base][v.Node]
		if r.class.PerMetre*float64(least.metres) < s.ceiling && int64(least.seconds) <= s.spareDriving(r, v.Service+least.loading) {
			s.offerBetweenTrips(v, r)
		}
	}
	s.reloading = s.reloading[:0]
}

// offerBetweenTrips offers a new trip before each of a route's trips and at the end of each shift, where the shift has one to spare.
func (s *state) offerBetweenTrips(v *routing.Visit, r *route) {
	c, trips, at := r.class, r.trips, int32(1)
	for shift := range c.Duties {
		count := 0
		for count < len(trips) && int(trips[count].shift) == shift {
			count++
		}
		for i := 0; i <= count; i++ {
			if count < c.Duties[shift].MaxTrips {
				s.offerNewTrip(v, r, &r.stops[at-1], &r.stops[at], offer{class: c, route: r.id, trip: newTrip, after: at - 1})
			}
			if at++; i < count {
				at += trips[i].stops
			}
		}
		trips = trips[count:]
	}
}

// offerNewRoutes offers a truck of its own, of each class and in each of its shifts.
func (s *state) offerNewRoutes(v *routing.Visit) {
	for _, c := range s.in.Classes {
		if s.freeMask[c.ID] == 0 || v.Admits[c.ID] == 0 || v.Litres > c.Room || c.Fixed >= s.ceiling {
			continue
		}
		for shift := range c.Duties {
			before, next := stopAt(c.Parks[shift]), stopAt(c.Parks[shift+1])
			before.leave, next.latest = before.Opens, next.Closes
			s.offerNewTrip(v, nil, &before, &next, offer{cost: c.Fixed, class: c, route: newRoute, trip: newTrip, after: int32(shift)})
		}
	}
}

// offerNewTrip offers a trip between two stops, from each depot. The route is nil if it is new too.
func (s *state) offerNewTrip(v *routing.Visit, r *route, before, next *stop, o offer) {
	in, c, base := s.in, o.class, o.cost
	for _, depot := range c.Depots {
		if in.Seconds != nil {
			approach := in.Seconds[in.At(before.node, depot.Node)]
			detour := approach + in.Seconds[in.At(depot.Node, v.Node)] + in.Seconds[in.At(v.Node, next.node)] - before.seconds
			loads := max(before.leave+approach, depot.Opens, v.Ready)
			if in.Timed && loads > depot.Closes || !s.punctual(v, depot.Node, loads+depot.Service, next.node, next.latest) ||
				r != nil && int64(detour) > s.spareDriving(r, depot.Service+v.Service) {
				continue
			}
		}
		if o.depot, o.cost = depot, base+s.roundTrip(c, before.node, depot, v, next.node); r != nil {
			o.cost -= in.LegCost(c, before.node, next.node)
		}
		if o.cost < s.ceiling {
			if o.cost += s.extra(c, depot, v); o.cost < s.ceiling && (r == nil || !s.blinks()) {
				s.add(&o)
			}
		}
	}
}
