package anneal

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Where a station is when it is on no route.
const (
	unplaced  = -1
	elsewhere = -2 // another thread has it
)

// state is one solution, or a thread's share of one, changed in place and undone when a move is refused.
type state struct {
	*tables
	thread
	random routing.Random

	routes       []route
	active, idle []int32
	room         []model.Litres // by route
	ledger       *routing.Ledger
	// By station: one of its routes, and what it gets while it has any.
	routeOf    []int32
	deliveries []*routing.Delivery
	// members lists the stations that this thread may move, and out those of them that could get more.
	members, out []int32
	score        routing.Score
	unevenness   float64 // the balance term's part of the score
	meanWork     float64

	free     []int32   // by type
	freeMask []uint64  // by class
	users    [][]int32 // by type: the routes on it
	tried    uint64    // the types that one matching search has been through

	// The move under way.
	move     uint64
	change   float64 // with about what the stations left out will cost
	touchLog []int32
	typeLog  []retyping
	visitLog []placing
	loggedIn []uint64 // by station: the move that last logged it
	missed   []model.Litres

	// Scratch space.
	draft                        route
	pending, strays, reloading   []int32
	offers, pieceOffers          []offer
	visits, other, moved, target []*routing.Visit
	given, taken                 []*routing.Visit
	sets                         []uint64
	lookedAt                     []uint64 // by route
	look                         uint64
	ceiling                      float64 // the cost at which an offer is of no use
	displacements                int     // those left to the move
	// blink overlooks some positions, and greedy those that cannot be the best.
	// thorough tries more parts and pieces, and polishing looks at the ties.
	blink, greedy, thorough, polishing bool
	// sparing cuts ranged orders to their least, to leave an allocation or time for others.
	sparing bool
	// untilBlink counts down the positions before the next one to overlook.
	untilBlink, swept int

	best snapshot
	seen readings
	acceptance
	trial
}

type retyping struct {
	route int32
	kind  *routing.Type
}

type placing struct {
	node, route int32
	delivery    *routing.Delivery
}

// snapshot is the best solution since the state was loaded, by route slot.
type snapshot struct {
	routes []routing.Route
	dirty  []int32
	score  routing.Score
}

func newState(t *tables, on thread, random routing.Random) *state {
	in := t.in
	slots, longest := 0, int32(0)
	for _, kind := range in.Types {
		slots += len(kind.Trucks)
		longest = max(longest, min(kind.Class.MaxStops+1, 64)*kind.Class.MaxTrips+2)
	}
	// One slot more than can be used, so that an idle one is always at hand.
	if !in.Divisible {
		slots = min(slots, int(in.N))
	}
	slots++
	longest = min(longest, 64)
	s := &state{
		tables: t, thread: on, random: random, greedy: !in.Strict,
		routes: make([]route, slots), room: make([]model.Litres, slots), lookedAt: make([]uint64, slots),
		routeOf: make([]int32, in.N), deliveries: make([]*routing.Delivery, in.N), loggedIn: make([]uint64, in.N),
		free: make([]int32, len(in.Types)), freeMask: make([]uint64, len(in.Classes)), users: make([][]int32, len(in.Types)),
		missed: make([]model.Litres, in.Levels),
	}
	s.best.routes = make([]routing.Route, slots)
	for id := range s.routes {
		r := &s.routes[id]
		r.id, r.stops, r.saved.stops = int32(id), make([]stop, 0, longest), make([]stop, 0, longest)
		r.trips, r.saved.trips = make([]trip, 0, 1), make([]trip, 0, 1)
		s.best.routes[id].Visits = make([]*routing.Visit, 0, longest)
	}
	return s
}

// share is what one thread works on: routes, stations that are on none, what each
// station gets, and the number of trucks of each type that it may use, those of its routes included.
type share struct {
	routes     []routing.Route
	unplaced   []int32
	deliveries []*routing.Delivery
	trucks     []int32
}

func (s *state) load(part share) {
	s.active, s.idle, s.members, s.out, s.ledger = s.active[:0], s.idle[:0], s.members[:0], s.out[:0], s.in.NewLedger()
	for id := len(s.routes) - 1; id >= 0; id-- {
		r := &s.routes[id]
		r.kind, r.body, r.place, r.dirty = nil, body{stops: r.stops[:0], trips: r.trips[:0]}, int32(len(s.idle)), false
		s.idle, s.room[id], s.best.routes[id].Type = append(s.idle, r.id), -1, nil
	}
	clear(s.freeMask)
	for id, kind := range s.in.Types {
		if s.free[id], s.users[id] = part.trucks[id], s.users[id][:0]; s.free[id] > 0 {
			s.freeMask[kind.Class.ID] |= kind.Bit
		}
	}
	for v := range s.routeOf {
		s.routeOf[v] = elsewhere
	}
	s.begin()
	for _, given := range part.routes {
		r := s.spare()
		s.setType(r, given.Type)
		s.rewrite(r, given.Type.Class, given.Visits, given.Price)
	}
	copy(s.deliveries, part.deliveries)
	for _, node := range part.unplaced {
		s.routeOf[node] = unplaced
	}
	s.unevenness = s.balance()
	s.score = routing.Score{Missed: make([]model.Litres, s.in.Levels), Cost: s.change + s.unevenness}
	for node := range s.in.N {
		if s.routeOf[node] == elsewhere {
			continue
		}
		d := s.delivery(node)
		d.AddTo(s.score.Missed, 1)
		if s.score.Cost += d.Cost; s.locked(node) {
			continue
		}
		if s.members = append(s.members, node); d.Short {
			s.out = append(s.out, node)
		}
	}
	s.swept = s.random.Below(len(s.members)*dwell + 1)
	s.best.dirty = s.best.dirty[:0]
	s.markDirty()
	s.keepBest()
}

// delivery is what a station gets as things stand.
func (s *state) delivery(node int32) *routing.Delivery {
	if s.routeOf[node] == unplaced {
		return s.in.Stations[node].None
	}
	return s.deliveries[node]
}

// spare is an idle route.
func (s *state) spare() *route { return &s.routes[s.idle[len(s.idle)-1]] }

func (s *state) begin() {
	s.move++
	s.change, s.sparing = 0, false
	s.touchLog, s.typeLog, s.visitLog = s.touchLog[:0], s.typeLog[:0], s.visitLog[:0]
}

// touch saves a route before the move's first change to it.
func (s *state) touch(r *route) {
	if r.touched == s.move {
		return
	}
	r.touched, r.gap, s.touchLog = s.move, 0, append(s.touchLog, r.id)
	stops, trips := r.saved.stops[:0], r.saved.trips[:0]
	stops, trips = append(stops, r.stops...), append(trips, r.trips...)
	r.saved = r.body
	r.saved.stops, r.saved.trips = stops, trips
}

// assign notes which route a station is on.
func (s *state) assign(v, to int32) {
	if s.loggedIn[v] != s.move {
		s.loggedIn[v], s.visitLog = s.move, append(s.visitLog, placing{v, s.routeOf[v], s.deliveries[v]})
	}
	s.routeOf[v] = to
}

func (s *state) undo() {
	for _, id := range s.touchLog {
		r := &s.routes[id]
		s.ledger.Replace(r.hidden.Use, r.saved.hidden.Use)
		r.body, r.saved = r.saved, r.body
		s.noteRoom(r)
	}
	for i := len(s.typeLog) - 1; i >= 0; i-- {
		s.retype(&s.routes[s.typeLog[i].route], s.typeLog[i].kind)
	}
	for _, was := range s.visitLog {
		s.routeOf[was.node], s.deliveries[was.node] = was.route, was.delivery
	}
}

// outcome is what a finished move would change.
type outcome struct {
	cost       float64 // in the score
	unevenness float64 // the new balance term
	penalty    float64 // for rows left out; it steers the search and is not in the score
	redelivers bool    // some station gets other rows
}

// weigh sums up the move, and leaves the change in missed litres in s.missed.
func (s *state) weigh() outcome {
	o := outcome{unevenness: s.balance()}
	o.cost = o.unevenness - s.unevenness
	for _, id := range s.touchLog {
		o.cost += s.routes[id].cost - s.routes[id].saved.cost
	}
	clear(s.missed)
	var alone float64
	for _, was := range s.visitLog {
		st, before, now := &s.in.Stations[was.node], was.delivery, s.delivery(was.node)
		if was.route == unplaced {
			before = st.None
		}
		if now != before {
			o.redelivers = true
			o.cost += now.Cost - before.Cost
			alone += (s.alone[was.node] + st.Base) * (now.Share - before.Share)
			now.AddTo(s.missed, 1)
			before.AddTo(s.missed, -1)
		}
	}
	for level, litres := range s.missed {
		if litres != 0 {
			o.penalty = alone + s.penalty*s.urgency[level]*float64(litres)
			break
		}
	}
	return o
}

func (s *state) commit(o outcome) {
	s.score.Cost += o.cost
	s.unevenness = o.unevenness
	if o.redelivers {
		for level, litres := range s.missed {
			s.score.Missed[level] += litres
		}
		s.out = slices.DeleteFunc(s.out, func(node int32) bool { return s.loggedIn[node] == s.move })
		for _, was := range s.visitLog {
			if s.delivery(was.node).Short && !s.locked(was.node) {
				s.out = append(s.out, was.node)
			}
		}
	}
	s.markDirty()
	if s.score.Better(s.best.score) {
		s.keepBest()
	}
}

// balance is the balance term of the routes as they stand.
func (s *state) balance() float64 {
	if s.in.Balance == 0 {
		return 0
	}
	var spread routing.Spread
	for _, id := range s.active {
		spread.Add(s.routes[id].fullWork())
	}
	s.meanWork = spread.Mean()
	return s.in.Balance * spread.Unevenness()
}

func (s *state) markDirty() {
	mark := func(id int32) {
		if r := &s.routes[id]; !r.dirty {
			r.dirty, s.best.dirty = true, append(s.best.dirty, id)
		}
	}
	for _, id := range s.touchLog {
		mark(id)
	}
	for _, was := range s.typeLog {
		mark(was.route)
	}
}

// keepBest copies the routes that have changed since the last best solution.
func (s *state) keepBest() {
	for _, id := range s.best.dirty {
		r, kept := &s.routes[id], &s.best.routes[id]
		*kept, r.dirty = r.export(kept.Visits[:0]), false
	}
	s.best.dirty = s.best.dirty[:0]
	s.best.score = routing.Score{Missed: append(s.best.score.Missed[:0], s.score.Missed...), Cost: s.score.Cost}
}

// current appends copies of the routes as they stand.
func (s *state) current(to []routing.Route) []routing.Route {
	for _, id := range s.active {
		to = append(to, s.routes[id].export(nil))
	}
	return to
}

// bestRoutes appends copies of the best solution's routes.
func (s *state) bestRoutes(to []routing.Route) []routing.Route {
	for _, r := range s.best.routes {
		if r.Type != nil {
			r.Visits = slices.Clone(r.Visits)
			to = append(to, r)
		}
	}
	return to
}
