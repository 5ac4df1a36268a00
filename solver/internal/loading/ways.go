package loading

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// The plain case, where every order has compartments of its own and only the
// fill counts, is the search's hot spot, and has a quicker test. Each quantity's
// minimal sets of compartments are listed once. A set is a word with a counter
// for each size of compartment, so that equal compartments are not told apart,
// and one subtraction shows whether a set is still free.
const (
	counterBits = 5
	counters    = 64 / counterBits
	// guards is each counter's top bit, which a subtraction clears if it borrows.
	guards  = 0x0842108421084210
	maxWays = 400
	// listSteps bounds the listing of one quantity's ways.
	listSteps = 10 * maxWays
)

// Ways is the minimal sets of one hold's compartments that take one quantity, smallest first.
type Ways struct {
	least, most model.Litres
	sets        []way
	// fewest is the least number of compartments in any of them.
	fewest int32
}

type way struct {
	counts uint64
	room   int32
	slots  int32
}

// counter is the unit of a slot's counter.
func (h *Hold) counter(at int) uint64 {
	return 1 << (counterBits * (bits.OnesCount32(^h.twins&(2<<at-1)) - 1))
}

// ListWays lists the ways to carry from least to most litres. It returns nil if
// the hold is not a plain case, or has too many ways. Ways know nothing of weight:
// under a payload they serve only exact quantities, which the caller weighs.
func (h *Hold) ListWays(least, most model.Litres) *Ways {
	if h.loading != model.Compartments || h.dedicated != 0 || h.room >= 1<<30 || len(h.slots) >= 1<<(counterBits-1) ||
		len(h.slots)-bits.OnesCount32(h.twins) > counters || slices.ContainsFunc(h.slots, func(s slot) bool { return s.Low > 0 }) {
		return nil
	}
	w, steps := &Ways{least: least, most: most, fewest: int32(len(h.slots))}, listSteps
	var grow func(from int, set way, low model.Litres)
	grow = func(from int, set way, low model.Litres) {
		for at := from; at < len(h.slots) && len(w.sets) <= maxWays && steps >= 0; at++ {
			steps--
			s := &h.slots[at]
			if at > from && h.twins>>at&1 != 0 || s.Least > s.Most || low+s.Least > most {
				continue
			}
			if with := (way{set.counts + h.counter(at), set.room + int32(s.Most), set.slots + 1}); model.Litres(with.room) < least {
				grow(at+1, with, low+s.Least)
			} else {
				w.sets, w.fewest = append(w.sets, with), min(w.fewest, with.slots)
			}
		}
	}
	if least > 0 {
		grow(0, way{}, 0)
	}
	if len(w.sets) > maxWays || steps < 0 {
		return nil
	}
	slices.SortStableFunc(w.sets, func(a, b way) int { return cmp.Compare(a.room, b.room) })
	return w
}

// FitsWays is Fits for items given by their ways on the hold. It reorders the list.
func (l *Loader) FitsWays(h *Hold, list []*Ways) bool {
	room, slots := int32(h.room), int32(len(h.slots))
	for i, w := range list {
		if len(w.sets) == 0 {
			return false
		}
		if room, slots = room-w.sets[0].room, slots-w.fewest; room < 0 || slots < 0 {
			return false
		}
		for ; i > 0 && w.before(list[i-1]); i-- {
			list[i], list[i-1] = list[i-1], w
		}
	}
	l.failed.reset(true)
	l.steps = waySteps
	ok := len(list) == 0 || l.pick(list, 0, h.counts|guards, room, slots)
	l.GaveUp = l.GaveUp || !ok && l.steps < 0
	return ok
}

// before puts the fewest ways first. It leaves no ties, so that the order in
// which they are given cannot matter to a test that runs out of steps.
func (w *Ways) before(other *Ways) bool {
	if len(w.sets) != len(other.sets) {
		return len(w.sets) < len(other.sets)
	}
	return w.least < other.least || w.least == other.least && w.most < other.most
}

// fitsByWays follows a test that ran out of steps with FitsWays, which may have
// accepted the trip, and leaves its loading as the one being tried.
func (t *trip) fitsByWays() bool {
	h, l := t.hold, t.loader
	if !t.unsure {
		return false
	}
	var list []*Ways
	for _, o := range t.lots[:t.lotCount()] {
		w := h.ListWays(o.least, o.most)
		if w == nil {
			return false
		}
		list = append(list, w)
	}
	byLot := slices.Clone(list)
	if !l.FitsWays(h, list) {
		return false
	}
	free := h.all()
	for i, w := range list {
		var c choice
		counts := l.picked[len(list)-1-i]
		for at := range h.slots {
			if unit := h.counter(at); free>>at&1 != 0 && counts/unit%(1<<counterBits) > 0 {
				c.slots, counts = c.slots|1<<at, counts-unit
			}
		}
		t.chosen[slices.Index(byLot, w)], free = c, free&^c.slots
	}
	return true
}

// pick chooses a way for each of the list, the first from an index on. The
// choices may waste so many litres and compartments beyond the least.
func (l *Loader) pick(list []*Ways, from int, free uint64, room, slots int32) bool {
	w, rest := list[0], list[1:]
	room, slots = room+w.sets[0].room, slots+w.fewest
	for i := from; i < len(w.sets) && w.sets[i].room <= room && l.spend(1); i++ {
		set := &w.sets[i]
		left := free - set.counts
		if left&guards != guards || set.slots > slots {
			continue
		}
		if l.picked[len(rest)] = set.counts; len(rest) == 0 {
			return true
		}
		next := 0
		if rest[0].least == w.least && rest[0].most == w.most {
			next = i // equal quantities need not be tried in both orders
		} else if len(rest) > 1 && l.failed.visit(len(rest), left) {
			continue
		}
		if l.pick(rest, next, left, room-set.room, slots-set.slots) {
			return true
		}
	}
	return false
}
