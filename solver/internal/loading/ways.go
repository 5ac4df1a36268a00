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
)

// Ways is the minimal sets of one hold's compartments that take one quantity, smallest first.
type Ways struct {
	sets []way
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
// the hold is not a plain case, or has too many ways.
func (h *Hold) ListWays(least, most model.Litres) *Ways {
	if h.loading != model.Compartments || h.grams != noPayload || h.room >= 1<<30 || len(h.slots) >= 1<<(counterBits-1) ||
		len(h.slots)-bits.OnesCount32(h.twins) > counters || slices.ContainsFunc(h.slots, func(s slot) bool { return s.Low > 0 }) {
		return nil
	}
	w := &Ways{fewest: int32(len(h.slots))}
	var grow func(from int, set way, low model.Litres)
	grow = func(from int, set way, low model.Litres) {
		for at := from; at < len(h.slots) && len(w.sets) <= maxWays; at++ {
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
	if len(w.sets) > maxWays {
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
		// The fewest ways go first.
		for ; i > 0 && len(list[i-1].sets) > len(w.sets); i-- {
			list[i], list[i-1] = list[i-1], w
		}
	}
	l.failed.reset(true)
	return len(list) == 0 || l.pick(list, 0, h.counts|guards, room, slots)
}

// pick chooses a way for each of the list, the first from an index on. The
// choices may waste so many litres and compartments beyond the least.
func (l *Loader) pick(list []*Ways, from int, free uint64, room, slots int32) bool {
	w, rest := list[0], list[1:]
	room, slots = room+w.sets[0].room, slots+w.fewest
	for i := from; i < len(w.sets) && w.sets[i].room <= room; i++ {
		set := &w.sets[i]
		left := free - set.counts
		if left&guards != guards || set.slots > slots {
			continue
		}
		if len(rest) == 0 {
			return true
		}
		next := 0
		if rest[0] == w {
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
