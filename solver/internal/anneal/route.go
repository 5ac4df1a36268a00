package anneal

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// stop is a visit on a route, with the leg that leaves it.
type stop struct {
	*routing.Visit
	node, metres, seconds int32
	// opens is the earliest that work can start here, and leave that the truck can leave.
	// latest is the last arrival that keeps the rest of the route on time.
	opens, leave, latest int32
}

func stopAt(v *routing.Visit) stop { return stop{Visit: v, node: v.Node, opens: v.Opens} }

// trip sums up the stops that one loading serves.
type trip struct {
	first, stops int32 // first is the index of its loading
	slots        int32
	shift        int8
	locked       bool
	litres       model.Litres
	grams        int64
	key          uint64
}

// body is the part of a route that a move changes and an undo puts back.
type body struct {
	stops []stop // from where the truck is parked to where it is parked again
	trips []trip
	class *routing.Class

	metres, driven, work int64
	surcharge            float64 // tolls and the visits' extras
	// hidden is what the full evaluation adds to those sums, and cost the whole.
	hidden routing.Price
	cost   float64
	// late says that a stop is after its hours, broken that the full evaluation
	// has failed, and verified that it has passed.
	late, broken, verified bool
	// priced says that its cost depends on which type of its class drives it.
	priced bool
	// may is the class's types not yet ruled out for this load; sure is those proven.
	may, sure uint64
}

// route is one truck's day, or an idle slot for one.
type route struct {
	body
	id     int32
	kind   *routing.Type // nil when idle
	onType int32         // its index among the routes on that type
	place  int32         // its index among the active or the idle routes

	// gap is the index of the stop after the string that the move cut last, or 0.
	gap int32

	saved   body
	touched uint64 // the move that last saved it
	dirty   bool   // it differs from the best solution's
}

func (r *route) empty() bool { return len(r.trips) == 0 }

// visits appends the route in the form that routing takes.
func (r *route) visits(to []*routing.Visit) []*routing.Visit {
	for i := 1; i < len(r.stops)-1; i++ {
		to = append(to, r.stops[i].Visit)
	}
	return to
}

func (r *route) tripVisits(to []*routing.Visit, t *trip) []*routing.Visit {
	for i := t.first + 1; i <= t.first+t.stops; i++ {
		to = append(to, r.stops[i].Visit)
	}
	return to
}

// export gives the route in the form that routing takes, with its visits in a buffer.
func (r *route) export(buffer []*routing.Visit) routing.Route {
	return routing.Route{Type: r.kind, Visits: r.visits(buffer), Price: routing.Price{Cost: r.cost, Work: r.fullWork(), Use: r.hidden.Use}}
}

func (r *route) fullWork() model.Seconds { return model.Seconds(r.work) + r.hidden.Work }

// find gives the index of a station's visit, and its trip.
func (r *route) find(node int32) (int32, *trip) {
	at := int32(2)
	for r.stops[at].node != node {
		at++
	}
	t := len(r.trips) - 1
	for r.trips[t].first > at {
		t--
	}
	return at, &r.trips[t]
}

// costOn is the route's cost on a class with the same roster, if its hidden part stays the same.
func (r *route) costOn(c *routing.Class) float64 {
	return c.Fixed + c.PerMetre*float64(r.metres) + c.PerSecond*float64(r.work) + r.surcharge + r.hidden.Cost
}

// link reads the leg from one stop to the next.
func (s *state) link(from *stop, to int32) {
	at := s.in.At(from.node, to)
	from.metres = s.in.Metres[at]
	if s.in.Seconds != nil {
		from.seconds = s.in.Seconds[at]
	}
}

// rewrite gives a route a class and visits that have passed the full evaluation at a price.
func (s *state) rewrite(r *route, c *routing.Class, visits []*routing.Visit, price routing.Price) {
	s.lay(r, c, visits)
	s.confirm(r, price)
}

// lay gives a route a class and visits, and leaves its cost to confirm or assess. An empty route frees its truck.
func (s *state) lay(r *route, c *routing.Class, visits []*routing.Visit) {
	s.touch(r)
	if s.layOut(r, c, visits); r.empty() {
		s.setType(r, nil)
	}
	for _, v := range visits {
		if v.Role == routing.Deliver {
			s.assign(v.Node, r.id)
		}
	}
}

// layOut sets a route's stops and sums, and changes nothing else.
func (s *state) layOut(r *route, c *routing.Class, visits []*routing.Visit) {
	r.class = c
	r.stops = append(r.stops[:0], stopAt(c.Parks[0]))
	parks := 1
	for _, v := range visits {
		if r.stops = append(r.stops, stopAt(v)); v.Role == routing.Park {
			parks++
		}
	}
	for _, park := range c.Parks[parks:] {
		r.stops = append(r.stops, stopAt(park))
	}
	for i := range len(r.stops) - 1 {
		s.link(&r.stops[i], r.stops[i+1].node)
	}
	s.tally(r)
}

// compact drops the visits of unplaced stations, and the trips that are left with none.
func (s *state) compact(r *route) {
	kept, gap, n := 0, false, s.in.N
	for i := 1; i < len(r.stops); i++ {
		next := &r.stops[i]
		if next.node < n && s.routeOf[next.node] == unplaced {
			gap = true
			continue
		}
		if gap {
			if next.node >= n && r.stops[kept].Role == routing.Load {
				kept--
			}
			s.link(&r.stops[kept], next.node)
		}
		if kept, gap = kept+1, false; kept != i {
			r.stops[kept] = *next
		}
	}
	r.stops = r.stops[:kept+1]
	if s.tally(r); r.empty() {
		s.setType(r, nil)
	}
	s.assess(r)
}

// tally recomputes the sums that follow from a route's stops.
func (s *state) tally(r *route) {
	in, c := s.in, r.class
	r.trips = r.trips[:0]
	r.metres, r.driven, r.work, r.surcharge = 0, 0, 0, 0
	r.may, r.sure, r.verified, r.broken, r.priced = 1<<len(c.Types)-1, 0, false, false, in.Fleet.HasChangeovers()
	shift := int8(0)
	for i, last := 1, len(r.stops)-1; i <= last; i++ {
		r.metres += int64(r.stops[i-1].metres)
		depot := &r.stops[i]
		if depot.Role == routing.Park {
			shift++
			continue
		}
		t := trip{first: int32(i), shift: shift, locked: r.stops[i+1].Locked}
		for depot.opens = depot.Opens; r.stops[i+1].node < in.N; i++ {
			v := r.stops[i+1].Visit
			r.metres += int64(r.stops[i].metres)
			t.stops++
			if t.litres += v.Litres; !s.bare {
				t.slots, t.grams, t.key = t.slots+v.Slots, t.grams+v.Grams, t.key+c.Key(v)
				r.may, r.priced, depot.opens = r.may&v.Admits[c.ID], r.priced || v.Ranged, max(depot.opens, v.Ready)
			}
			if in.Extras {
				r.surcharge += in.Extra(c, depot.node, v)
			}
		}
		r.trips = append(r.trips, t)
	}
	for i := 1; s.rich && i < len(r.stops); i++ {
		from := &r.stops[i-1]
		r.driven, r.work = r.driven+int64(from.seconds), r.work+int64(from.seconds+from.Service)
		if in.Tolls != nil {
			r.surcharge += in.Tolls[in.At(from.node, r.stops[i].node)]
		}
	}
	if in.Timed {
		r.schedule()
	}
}

// assess gives a route that has lost stops its cost. The full evaluation can wait
// for the end of the move, unless it bears on the cost or on other routes.
func (s *state) assess(r *route) {
	switch {
	case r.empty():
		s.confirm(r, routing.Price{})
	case s.in.Nonlinear:
		s.verify(r)
	default:
		s.settle(r)
	}
}

// verify runs the full evaluation on a route as it stands.
func (s *state) verify(r *route) {
	s.other = r.visits(s.other[:0])
	if price, ok := s.evaluator.Evaluate(r.kind, s.other, s.beside(r)); ok {
		s.confirm(r, price)
		return
	}
	r.broken = true
	s.settle(r)
}

func (s *state) beside(r *route) routing.Beside {
	return routing.Beside{Ledger: s.ledger, Own: r.hidden.Use}
}

// confirm records that a route has passed the full evaluation at a price.
func (s *state) confirm(r *route, price routing.Price) {
	if r.verified = true; s.in.Nonlinear {
		s.ledger.Replace(r.hidden.Use, price.Use)
		r.hidden = routing.Price{}
		r.hidden = routing.Price{Cost: price.Cost - r.costOn(r.class), Work: price.Work - model.Seconds(r.work), Use: price.Use}
	}
	s.settle(r)
}

// settle updates the costs and the room that follow from a route's sums.
func (s *state) settle(r *route) {
	s.change -= r.cost
	if r.cost = 0; !r.empty() {
		r.cost = r.costOn(r.class)
	}
	s.change += r.cost
	s.noteRoom(r)
}

// noteRoom keeps the most litres that the route could still take on any class.
func (s *state) noteRoom(r *route) {
	c, room := r.class, model.Litres(-1)
	if c != nil && !r.empty() {
		most := s.relatedRoom[c.ID]
		for i := range r.trips {
			if t := &r.trips[i]; t.stops < c.MaxStops {
				room = max(room, most-t.litres)
			}
		}
		if int32(len(r.trips)) < c.MaxTrips {
			room = most
		}
	}
	s.room[r.id] = room
}

// schedule computes the times of every stop from the spans of the opening hours.
func (r *route) schedule() {
	var now model.Seconds
	r.late = false
	for i := range r.stops {
		at := &r.stops[i]
		r.late = r.late || now > model.Seconds(at.Closes)
		now = min(max(now, model.Seconds(at.opens))+model.Seconds(at.Service), model.Never+1)
		at.leave = int32(now)
		now += model.Seconds(at.seconds)
	}
	latest := model.Never
	for i := len(r.stops) - 1; i >= 0; i-- {
		at := &r.stops[i]
		latest = max(-1, min(model.Seconds(at.Closes), latest-model.Seconds(at.seconds+at.Service)))
		at.latest = int32(latest)
	}
}

// reschedule is schedule after a punctual insertion at an index: it stops where
// the times no longer change.
func (r *route) reschedule(index int32) {
	stops := r.stops
	for i := int(index); i < len(stops); i++ {
		at, before := &stops[i], &stops[i-1]
		leave := max(before.leave+before.seconds, at.opens) + at.Service
		if leave == at.leave && i > int(index) {
			break
		}
		at.leave = leave
	}
	for i := index; i >= 0; i-- {
		at := &stops[i]
		latest := min(at.Closes, stops[i+1].latest-at.seconds-at.Service)
		if latest == at.latest && i < index {
			break
		}
		at.latest = latest
	}
}

// insert puts a visit where an offer says, on a day whose costs are linear. The
// route's truck must be able to load it.
func (s *state) insert(r *route, v *routing.Visit, o *offer) {
	in, c := s.in, r.class
	s.touch(r)
	s.assign(v.Node, r.id)
	after := o.after
	old := r.stops[after]
	if o.trip == newTrip {
		r.stops = slices.Insert(r.stops, int(after)+1, stopAt(o.depot))
		s.link(&r.stops[after], o.depot.Node)
		after++
	}
	r.stops = append(r.stops, stop{})
	copy(r.stops[after+2:], r.stops[after+1:])
	r.stops[after+1] = stopAt(v)
	before, added, next := &r.stops[after], &r.stops[after+1], r.stops[after+2].node
	s.link(before, v.Node)
	s.link(added, next)
	if o.trip == newTrip || r.late || v.Ready > 0 {
		s.tally(r)
		s.settle(r)
		return
	}

	t := &r.trips[o.trip]
	t.stops++
	t.litres, t.grams, t.slots, t.key = t.litres+v.Litres, t.grams+v.Grams, t.slots+v.Slots, t.key+c.Key(v)
	for later := int(o.trip) + 1; later < len(r.trips); later++ {
		r.trips[later].first++
	}
	if r.verified, r.broken = false, false; !s.bare {
		r.may, r.sure = r.may&v.Admits[c.ID], r.kind.Bit
	}
	r.metres += int64(before.metres + added.metres - old.metres)
	if s.rich {
		detour := int64(before.seconds + added.seconds - old.seconds)
		r.driven, r.work = r.driven+detour, r.work+detour+int64(v.Service)
		r.surcharge += in.Extra(c, r.stops[t.first].node, v)
		if in.Tolls != nil {
			r.surcharge += in.Tolls[in.At(before.node, v.Node)] + in.Tolls[in.At(v.Node, next)] - in.Tolls[in.At(before.node, next)]
		}
	}
	if in.Timed {
		r.reschedule(after + 1)
	}
	s.settle(r)
}

// withdraw takes a visit that has just been inserted off its route again.
func (s *state) withdraw(r *route, v *routing.Visit) {
	s.assign(v.Node, unplaced)
	s.visits = tidy(slices.DeleteFunc(r.visits(s.visits[:0]), func(u *routing.Visit) bool { return u == v }))
	s.lay(r, r.class, s.visits)
	s.assess(r)
}

// onTime reports whether a route has a timetable.
func (s *state) onTime(r *route) bool {
	if !r.verified && !r.broken {
		if ok, sure := s.timeBySums(r); sure {
			return ok
		}
		s.verify(r)
	}
	return r.verified
}

// timeBySums reports whether a route has a timetable, and whether its sums are enough to tell.
func (s *state) timeBySums(r *route) (ok, sure bool) {
	if s.in.Irregular {
		return false, false
	}
	// The shortest duty starts as late as it can.
	duty, driven, work := &r.class.Duties[0], model.Seconds(r.driven), model.Seconds(r.work)
	if r.late || !duty.Allows(driven, max(work, model.Seconds(r.stops[len(r.stops)-1].leave-r.stops[0].latest))) {
		return false, true
	}
	return true, !s.in.Strict || duty.NeedsNoBreak(driven, work)
}

// evaluate prices visits on a type, and tests all rules but loading. It spares the full
// evaluation where the sums tell enough, or show a cost that is not under the limit.
func (s *state) evaluate(kind *routing.Type, visits []*routing.Visit, others routing.Beside, limit float64) (routing.Price, bool) {
	if c, r := kind.Class, &s.draft; !s.in.Irregular {
		s.layOut(r, c, visits)
		price := routing.Price{Cost: r.costOn(c)}
		ok, sure := s.timeBySums(r)
		if !ok || int32(len(r.trips)) > c.MaxTrips || slices.ContainsFunc(r.trips, func(t trip) bool { return t.stops > c.MaxStops }) {
			return price, false
		}
		if sure || price.Cost >= limit {
			return price, price.Cost < routing.NoRoad
		}
	}
	return s.evaluator.Evaluate(kind, visits, others)
}

// legal reports whether a route that has lost stops still keeps the rules. Roads need
// not obey the triangle inequality, so leaving a stop out can make a route longer,
// and the loading test has a budget, so it can refuse a part of what it passed.
func (s *state) legal(r *route) bool {
	if r.empty() {
		return true
	}
	if s.in.Strict && !s.onTime(r) || r.late && !s.in.Strict || r.cost >= routing.NoRoad {
		return false
	}
	if r.class.Ordered {
		s.other = r.visits(s.other[:0])
		return s.evaluator.FitsRoute(r.kind, s.other)
	}
	return r.class.Plain || s.loadable(r, r.kind)
}

// replace gives a route other visits on a class, if a truck of the class can drive
// them for less than the limit. It reports the least cost that it met, or NoRoad.
func (s *state) replace(r *route, c *routing.Class, visits []*routing.Visit, limit float64) (cost float64, done bool) {
	if !delivers(visits) {
		s.rewrite(r, c, nil, routing.Price{})
		return 0, true
	}
	price, others := routing.Price{Cost: routing.NoRoad}, s.beside(r)
	if !s.in.Priced(visits) {
		var ok bool
		if price, ok = s.evaluate(c.Types[0], visits, others, limit); !ok {
			return routing.NoRoad, false
		}
		if price.Cost >= limit {
			return price.Cost, false
		}
		if !s.matchVisits(r, c, visits) {
			return routing.NoRoad, false
		}
	} else if cost = routing.NoRoad; !s.match(r, c, 1<<len(c.Types)-1, func(kind *routing.Type) (ok bool) {
		// Orders for tanks fit nearly any truck, and pricing each costs more than it gains. Swapping trucks tries the others.
		if ok = (!s.rough || cost == routing.NoRoad) && s.evaluator.FitsRoute(kind, visits); ok {
			if price, ok = s.evaluator.Evaluate(kind, visits, others); ok {
				cost = min(cost, price.Cost)
			}
		}
		return ok && price.Cost < limit
	}) {
		return cost, false
	}
	s.rewrite(r, c, visits, price)
	return price.Cost, true
}

// tidy drops the loadings that no delivery follows.
func tidy(visits []*routing.Visit) []*routing.Visit {
	kept := visits[:0]
	for i, v := range visits {
		if v.Role != routing.Load || i+1 < len(visits) && visits[i+1].Role == routing.Deliver {
			kept = append(kept, v)
		}
	}
	return kept
}

// exchange gives two routes other visits and types at once, if both are legal and their
// cost rises by less than the limit. Only the second may be left with no delivery.
func (s *state) exchange(a, b *route, kindA, kindB *routing.Type, forA, forB []*routing.Visit, limit float64) bool {
	if !s.evaluator.FitsRoute(kindA, forA) || !s.evaluator.FitsRoute(kindB, forB) {
		return false
	}
	limit += a.cost + b.cost
	s.ledger.Replace(b.hidden.Use, nil)
	priceA, ok := s.evaluate(kindA, forA, s.beside(a), limit)
	var priceB routing.Price
	if ok && delivers(forB) {
		s.ledger.Replace(a.hidden.Use, priceA.Use)
		priceB, ok = s.evaluate(kindB, forB, routing.Beside{Ledger: s.ledger}, limit-priceA.Cost)
		s.ledger.Replace(priceA.Use, a.hidden.Use)
	}
	if s.ledger.Replace(nil, b.hidden.Use); !ok || priceA.Cost+priceB.Cost >= limit {
		return false
	}
	s.setType(a, kindA)
	s.setType(b, kindB)
	s.rewrite(a, kindA.Class, forA, priceA)
	s.rewrite(b, kindB.Class, forB, priceB)
	return true
}

func delivers(visits []*routing.Visit) bool {
	return slices.ContainsFunc(visits, func(v *routing.Visit) bool { return v.Role == routing.Deliver })
}
