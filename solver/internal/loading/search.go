package loading

import (
	"math"
	"math/bits"

	"github.com/fuelplan/fuelplan/solver/model"
)

// search is a branch and bound for the least score of some trips in a row. It
// gives slots to one lot after another, as pack does, and trip after trip.
type search struct {
	loader  *Loader
	hold    *Hold
	trips   []trip
	table   changeTable
	changes bool                         // whether the table is heeded
	classes [model.MaxCompartments]int32 // by slot: of what it held last
	best    score

	// reached has the least score at which a state was met, like a memo.
	reached [1 << memoBits]struct {
		run, state uint64
		score      score
	}
	runs uint64
}

// stage is what a search knows of one trip.
type stage struct {
	floor  score                         // no loading's litres score less
	limit  score                         // its changeovers may not exceed this
	before score                         // of the earlier trips, as they are being tried
	after  score                         // the floors of the later trips
	twin   [model.MaxCompartments]uint32 // by slot: the nearest earlier one that is the same in all
	needs  []need                        // by lot
}

// need is what a search knows of one lot.
type need struct {
	ideal model.Litres
	// restIdeal is the ideal litres of this lot and the later ones, and restPrice their least price for a litre less.
	restIdeal model.Litres
	restPrice float64
	// weighed says that the earlier lots' choices change the payload that is left.
	weighed bool

	column int
	// The free slots that held the like of its product, that take it for nothing, and that it would flush.
	same, easy, flush uint32
}

// node is a trip's loading so far.
type node struct {
	trip, lot   int
	free        uint32
	room        model.Litres // of the free slots
	choice                   // for the lot
	least, most model.Litres // of that choice
	change, off score        // of the trip's changeovers, and of its earlier lots' litres
}

// prepare readies a trip, whose items are gathered, for searches.
func (t *trip) prepare() {
	t.needs = sized(t.needs, len(t.lots))
	t.needs[t.lotCount()] = need{restPrice: math.MaxFloat32}
	var grams int64
	for i := t.lotCount() - 1; i >= 0; i-- {
		o, n := &t.lots[i], need{restPrice: t.needs[i+1].restPrice}
		for j := range t.members(o) {
			item := &t.items[j]
			ideal := item.ideal()
			if n.ideal += ideal; ideal > item.Least {
				price, _ := item.slope(ideal, item.Least)
				n.restPrice = min(n.restPrice, price)
			}
		}
		n.restIdeal = t.needs[i+1].restIdeal + n.ideal
		t.needs[i], grams = n, grams+int64(o.most)*int64(o.density)
	}
	for i, o := range t.lots[:t.lotCount()] {
		t.needs[i+1].weighed = t.needs[i].weighed || o.least < o.most && grams > t.hold.grams
	}
}

// run looks for a loading of the trips that scores less than a bound, and leaves
// it in their found. It heeds changeovers if it is told what the compartments held.
func (s *search) run(trips []trip, held *residues, bound score, steps int) (best score, ok bool) {
	s.loader, s.hold = trips[0].loader, trips[0].hold
	s.trips, s.changes, s.best, s.loader.steps = trips, held != nil, bound, steps
	s.runs++
	clear(s.classes[:])
	for at := 0; s.changes && at < len(s.hold.slots); at++ {
		s.classes[at] = int32(s.table.classes[s.table.column(held[s.hold.slots[at].number])])
	}
	var after score
	for k := len(trips) - 1; k >= 0; k-- {
		trips[k].after, after = after, after.plus(trips[k].floor)
	}
	s.startTrip(0, score{})
	return s.best, s.best != bound
}

func (s *search) startTrip(k int, before score) {
	if k == len(s.trips) {
		s.best = before
		for k := range s.trips {
			t := &s.trips[k]
			t.found = t.list(t.found, 1)
		}
		return
	}
	t, h := &s.trips[k], s.hold
	t.before = before
	for at := range h.slots {
		t.twin[at] = 0
		for other := at; h.twins>>other&1 != 0 && t.twin[at] == 0; other-- {
			if s.classes[other-1] == s.classes[at] {
				t.twin[at] = 1 << (other - 1)
			}
		}
	}
	s.startLot(node{trip: k, free: h.all(), room: h.room})
}

func (s *search) startLot(n node) {
	t := &s.trips[n.trip]
	if n.lot == t.lotCount() {
		s.endTrip(&n)
		return
	}
	o, need := &t.lots[n.lot], &t.needs[n.lot]
	if !s.promises(&n) || !need.weighed && s.seen(&n) {
		return
	}
	open := n.free & o.slots
	need.same, need.easy, need.flush = 0, open, 0
	if s.changes {
		need.column = s.table.column(o.product)
		for rest := open; rest != 0; rest &= rest - 1 {
			at := bits.TrailingZeros32(rest)
			class, bit := int(s.classes[at]), uint32(1)<<at
			switch cell := class*s.table.columns + need.column; s.table.scores[cell] {
			case worst:
				open &^= bit
			case score{}:
				if class == s.table.classes[need.column] {
					need.same |= bit
				}
			default:
				need.easy &^= bit
			}
			if n.trip+1 < len(s.trips) && s.table.flushes[class*s.table.columns+need.column] {
				need.flush |= bit
			}
		}
	}
	s.grow(n, open)
}

// promises reports whether a node may still lead to a better loading.
func (s *search) promises(n *node) bool {
	t := &s.trips[n.trip]
	o, need := &t.lots[n.lot], &t.needs[n.lot]
	room := n.room + min(n.most, o.most)
	if room < o.restLitres || n.room < t.lots[n.lot+1].restLitres || bits.OnesCount32(n.free) < t.lots[n.lot+1].restSlots || n.change.exceeds(t.limit) {
		return false
	}
	off := n.off
	if short := need.restIdeal - room; short > 0 {
		off = off.plus(score{cost: need.restPrice * float64(short), ties: int64(short)})
	}
	if off.less(t.floor) {
		off = t.floor
	}
	return t.before.plus(n.change).plus(off).plus(t.after).less(s.best)
}

// seen reports whether the search has been in the same state at no higher score, and marks it.
func (s *search) seen(n *node) bool {
	s.loader.spend(2)
	state, kind := uint64(n.trip<<8|n.lot), uint64(0)
	for at := range s.hold.slots {
		kind += uint64(^s.hold.twins >> at & 1)
		// A sum does not tell twins apart. After the last trip it does not matter what a slot held.
		if free := uint64(n.free >> at & 1); free != 0 || n.trip+1 < len(s.trips) {
			x := (uint64(s.classes[at])<<8 | kind<<1 | free) * golden
			x = (x ^ x>>32) * golden
			state += x ^ x>>29
		}
	}
	sum := s.trips[n.trip].before.plus(n.change).plus(n.off)
	cell := &s.reached[state*golden>>(64-memoBits)]
	if cell.run == s.runs && cell.state == state && !sum.less(cell.score) {
		return true
	}
	cell.run, cell.state, cell.score = s.runs, state, sum
	return false
}

// grow adds one of the open slots to the node's lot, those that need no changeover first.
func (s *search) grow(n node, open uint32) {
	t := &s.trips[n.trip]
	o, need := &t.lots[n.lot], &t.needs[n.lot]
	_, within := s.hold.bounds(choice{slots: open})
	for open != 0 && n.most+within >= o.least && s.loader.spend(1) {
		first := open
		if open&need.same != 0 {
			first &= need.same
		} else if open&need.easy != 0 {
			first &= need.easy
		}
		at := bits.TrailingZeros32(first)
		slot, bit := &s.hold.slots[at], uint32(1)<<at
		open, within = open&^bit, within-slot.Most
		if n.free&t.twin[at] != 0 {
			continue
		}
		with := n
		with.free, with.room, with.slots = n.free&^bit, n.room-slot.Most, n.slots|bit
		if need.easy&bit == 0 {
			with.change = n.change.plus(s.table.row(int(s.classes[at]))[need.column])
		}
		t.drops[at] = anyStop
		if with.least, with.most = n.least+slot.Least, n.most+slot.Most; slot.Least <= slot.Most && with.least <= o.most {
			if s.hold.surges && slot.Low > 0 {
				for t.drops[at] = range t.members(o) {
					s.try(with, open)
				}
				t.drops[at] = anyStop
			} else {
				s.try(with, open)
			}
		}
		if with.low, with.least, with.most = n.low|bit, n.least+1, n.most+slot.Low; slot.Low > 0 && with.least <= o.most {
			s.try(with, open)
		}
	}
}

// try goes on from a lot that has just been given a slot: to the next lot, and to
// more slots. Once the lot has its ideal litres, only a slot that it flushes can help.
func (s *search) try(n node, open uint32) {
	if !s.loader.spend(1) || !s.promises(&n) {
		return
	}
	t := &s.trips[n.trip]
	o, need := &t.lots[n.lot], &t.needs[n.lot]
	if n.most >= o.least {
		t.chosen[n.lot] = n.choice
		off, ok := t.share(o, n.least, n.most), true
		content := n.most >= need.ideal
		if s.hold.surges {
			if ok = t.before.plus(n.change).plus(n.off).plus(off).plus(t.after).less(s.best); ok {
				off, ok = t.shareSurging(n.lot)
			}
			content = ok && off == score{}
		}
		if ok {
			classes := s.classes
			for rest := n.slots; s.changes && rest != 0; rest &= rest - 1 {
				s.classes[bits.TrailingZeros32(rest)] = int32(s.table.classes[need.column])
			}
			s.startLot(node{trip: n.trip, lot: n.lot + 1, free: n.free, room: n.room, change: n.change, off: n.off.plus(off)})
			s.classes = classes
		}
		if content {
			open &= need.flush
		}
	}
	s.grow(n, open)
}

func (s *search) endTrip(n *node) {
	t := &s.trips[n.trip]
	sum := t.before.plus(n.change).plus(n.off)
	if !sum.plus(t.after).less(s.best) {
		return
	}
	shed, ok := t.weigh()
	if sum = sum.plus(shed); !ok || !sum.plus(t.after).less(s.best) || s.changes && s.hold.surges && t.leavesEmpty(s.hold.all()&^n.free) {
		return
	}
	s.startTrip(n.trip+1, sum)
}

// leavesEmpty reports whether pouring leaves one of the taken slots empty, which
// then keeps its residue. The search meets the same loading without that slot too.
func (t *trip) leavesEmpty(taken uint32) bool {
	t.poured = t.list(t.poured, 1)
	for _, part := range t.poured {
		taken &^= 1 << t.hold.slotOf[part.Compartment]
	}
	for _, need := range t.needs {
		t.loader.GaveUp = t.loader.GaveUp || taken&need.flush != 0
	}
	return taken != 0
}
