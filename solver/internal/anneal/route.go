package anneal

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// stop is a node of a route, with the leg that leaves it.
type stop struct {
	node, metres, seconds int32
	// leave is the earliest the truck can leave; latest is the last arrival that
	// keeps the rest of the route on time.
	leave, latest int32
}

// trip sums up the stops between two calls at the depot.
type trip struct {
	first, stops int32 // first is the index of the depot it leaves
	slots        int32
	locked       bool
	litres       model.Litres
	key          uint64
}

// body is the part of a route that a move changes and an undo puts back.
type body struct {
	stops []stop // from depot to depot
	trips []trip
	class *routing.Class

	metres, work int64
	surcharge    float64 // tolls and the visits' extras
	cost         float64
	late         bool
	// may is the class's types not yet ruled out for this load; sure is those proven.
	may, sure uint64
}

// route is one truck's day, or an idle slot for one.
type route struct {
	body
	id    int32
	kind  *routing.Type // nil when idle
	seat  int32         // its index among the routes on that type
	place int32         // its index among the active or the idle routes

	saved   body
	touched uint64 // the move that last saved it
	dirty   bool   // it differs from the best solution's
}

func (r *route) empty() bool { return len(r.stops) <= 2 }

// nodes appends the route in the form that routing takes.
func (r *route) nodes(to []int32) []int32 {
	for i := 1; i < len(r.stops)-1; i++ {
		to = append(to, r.stops[i].node)
	}
	return to
}

func (r *route) tripNodes(to []int32, t *trip) []int32 {
	for i := t.first + 1; i <= t.first+t.stops; i++ {
		to = append(to, r.stops[i].node)
	}
	return to
}

// find gives the index of a visit and its trip.
func (r *route) find(v int32) (int32, *trip) {
	at := int32(1)
	for r.stops[at].node != v {
		at++
	}
	t := len(r.trips) - 1
	for r.trips[t].first > at {
		t--
	}
	return at, &r.trips[t]
}

func (r *route) costOn(c *routing.Class) float64 {
	return c.Fixed + c.PerMetre*float64(r.metres) + c.PerSecond*float64(r.work) + r.surcharge
}

// link reads the leg from one stop to the next.
func (s *state) link(from *stop, to int32) {
	at := s.in.At(from.node, to)
	from.metres = s.in.Metres[at]
	if s.in.Seconds != nil {
		from.seconds = s.in.Seconds[at]
	}
}

// rewrite replaces a route's class and nodes, dropping empty trips.
func (s *state) rewrite(r *route, c *routing.Class, nodes []int32) {
	s.touch(r)
	r.class = c
	r.stops = append(r.stops[:0], stop{node: c.Depot})
	for trip := range s.in.Trips(nodes) {
		for _, v := range trip {
			r.stops = append(r.stops, stop{node: v})
			s.assign(v, r.id)
		}
		r.stops = append(r.stops, stop{node: c.Depot})
	}
	if len(r.stops) == 1 {
		r.stops = append(r.stops, stop{node: c.Depot})
	}
	for i := range len(r.stops) - 1 {
		s.link(&r.stops[i], r.stops[i+1].node)
	}
	s.tally(r)
}

// compact closes the gaps that removed visits leave.
func (s *state) compact(r *route) {
	kept, gap := 0, false
	for i := 1; i < len(r.stops); i++ {
		next := r.stops[i]
		if visit := next.node < s.in.N; visit && s.routeOf[next.node] != r.id || !visit && r.stops[kept].node == next.node {
			gap = true
			continue
		}
		if gap {
			s.link(&r.stops[kept], next.node)
		}
		kept, gap = kept+1, false
		r.stops[kept] = next
	}
	r.stops = r.stops[:kept+1]
	r.stops[kept].metres, r.stops[kept].seconds = 0, 0
	if kept == 0 {
		r.stops = append(r.stops, r.stops[0])
	}
	s.tally(r)
}

// tally recomputes all that follows from a route's stops, and frees the truck
// of an empty one.
func (s *state) tally(r *route) {
	in, c := s.in, r.class
	r.trips = r.trips[:0]
	r.metres, r.work, r.surcharge = 0, 0, 0
	r.may, r.sure = 1<<len(c.Types)-1, 0
	var t trip
	for i := 1; i < len(r.stops); i++ {
		from, node := &r.stops[i-1], r.stops[i].node
		r.metres += int64(from.metres)
		if node >= in.N {
			t.locked = s.locks && t.stops > 0 && in.Visits[from.node].Locked
			r.trips, t = append(r.trips, t), trip{first: int32(i)}
			continue
		}
		t.stops++
		t.litres += in.Litres[node]
		if !s.bare {
			t.slots += in.Slots[node]
			t.key += c.Keys[node]
			r.may &= c.Admits[node]
		}
	}
	if s.rich {
		for i := 1; i < len(r.stops); i++ {
			from, node := &r.stops[i-1], r.stops[i].node
			r.work += int64(from.seconds + in.Service[from.node])
			if in.Tolls != nil {
				r.surcharge += in.Tolls[in.At(from.node, node)]
			}
			if node < in.N {
				r.surcharge += in.Extra(c, node)
			}
		}
	}
	if in.Timed {
		s.schedule(r)
	}
	if r.empty() {
		s.seatOn(r, nil)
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
		most := s.kinRoom[c.ID]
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

// schedule computes the times of every stop from the hulls of the opening hours.
func (s *state) schedule(r *route) {
	in, shift := s.in, r.class.Shift
	now := shift.From
	r.late = false
	for i := range r.stops {
		at := &r.stops[i]
		window := in.Window[at.node]
		r.late = r.late || now > min(window.To, shift.To)
		now = min(max(now, window.From)+model.Seconds(in.Service[at.node]), model.Never+1)
		at.leave = int32(now)
		now += model.Seconds(at.seconds)
	}
	latest := shift.To
	r.stops[len(r.stops)-1].latest = int32(latest)
	for i := len(r.stops) - 2; i >= 0; i-- {
		at := &r.stops[i]
		latest = max(-1, min(in.Window[at.node].To, latest-model.Seconds(at.seconds+in.Service[at.node])))
		at.latest = int32(latest)
	}
}

// reschedule is schedule after a punctual insertion at an index: it stops where
// the times no longer change.
func (s *state) reschedule(r *route, index int32) {
	in, stops := s.in, r.stops
	for i := int(index); i < len(stops); i++ {
		at, before := &stops[i], &stops[i-1]
		leave := max(before.leave+before.seconds, int32(in.Window[at.node].From)) + in.Service[at.node]
		if leave == at.leave && i > int(index) {
			break
		}
		at.leave = leave
	}
	for i := index; i >= 0; i-- {
		at := &stops[i]
		latest := min(int32(in.Window[at.node].To), stops[i+1].latest-at.seconds-in.Service[at.node])
		if latest == at.latest && i < index {
			break
		}
		at.latest = latest
	}
}

// insert puts a visit where an offer says. The route's truck must be able to load it.
func (s *state) insert(r *route, v int32, o *offer) {
	in, c := s.in, o.class
	s.touch(r)
	s.assign(v, r.id)
	r.class = c
	r.stops = slices.Insert(r.stops, int(o.after)+1, stop{node: v})
	if o.trip == newTrip {
		r.stops = slices.Insert(r.stops, int(o.after)+2, r.stops[o.after])
	}
	before, added, next := &r.stops[o.after], &r.stops[o.after+1], r.stops[o.after+2].node
	old := *before
	s.link(before, v)
	s.link(added, next)
	if o.trip == newTrip || in.Gaps || r.late {
		s.tally(r)
		return
	}

	t := &r.trips[o.trip]
	t.stops++
	t.litres += in.Litres[v]
	t.slots += in.Slots[v]
	t.key += c.Keys[v]
	for later := int(o.trip) + 1; later < len(r.trips); later++ {
		r.trips[later].first++
	}
	r.may, r.sure = r.may&c.Admits[v], r.kind.Bit
	r.metres += int64(before.metres + added.metres - old.metres)
	if s.rich {
		r.work += int64(before.seconds + added.seconds - old.seconds + in.Service[v])
		r.surcharge += in.Extra(c, v)
		if in.Tolls != nil {
			r.surcharge += in.Tolls[in.At(before.node, v)] + in.Tolls[in.At(v, next)] - in.Tolls[in.At(before.node, next)]
		}
	}
	if in.Timed {
		s.reschedule(r, o.after+1)
	}
	s.settle(r)
}

// legal reports whether a route that has lost or swapped stops still keeps the
// rules of roads and time. Roads need not obey the triangle inequality, so
// leaving a stop out can make a route longer.
func (s *state) legal(r *route) bool {
	if r.empty() {
		return true
	}
	if r.late || r.cost >= routing.NoRoad {
		return false
	}
	if !r.class.Strict {
		return true
	}
	s.nodes = r.nodes(s.nodes[:0])
	return s.drivable(r.class, s.nodes)
}

// drivable is the full test of a strict class.
func (s *state) drivable(c *routing.Class, nodes []int32) bool {
	if c.Ordered && !s.packer.Fits(c.Types[0], nodes) {
		return false
	}
	if s.in.Seconds == nil {
		return true
	}
	_, _, ok := s.in.Price(c, nodes)
	return ok
}
