package loading

import (
	"math/bits"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Under the ADR rule a large metered compartment must go from nearly full to
// nearly empty at a single stop, its drop. It then is three supplies:
//
//	Least - Low   all at the drop
//	Low           all of it, at the drop or later
//	Most - Least  any part, at the drop or earlier
//
// Other compartments, and those loaded nearly empty, give any part at any stop.
// The search tries every drop, and pour decides whether the supplies meet the orders.

// meter is the scratch space of that search.
type meter struct {
	items []Item
	drops [model.MaxCompartments]int // by slot: the item at which it drops, or anyStop
	given []model.Litres             // by item
	parts []Part
	keep  bool // whether pour lists its parts
}

const anyStop = -1

type outcome int

const (
	tooLittle outcome = iota
	enough
	tooMuch
)

func (l *Loader) fitsSloshing(items []Item) bool {
	l.meter.items = items
	l.meter.given = slices.Grow(l.meter.given[:0], len(items))[:len(items)]
	return l.assign(0, l.hold.all(), l.hold.all(), 0, l.hold.grams)
}

// assign adds one of the open slots to those that lot i has taken.
func (l *Loader) assign(i int, free, open, taken uint32, grams int64) bool {
	if i == len(l.lots)-1 {
		return true
	}
	lot := &l.lots[i]
	if taken == 0 && l.failed.visit(i, uint64(free)) {
		return false
	}
	if _, room := l.hold.bounds(choice{slots: free | taken}); room < lot.restLitres {
		return false
	}
	switch result, litres := l.pour(lot.Product, taken); result {
	case tooMuch:
		return false
	case enough:
		l.chosen[i].slots = taken
		grams -= int64(litres) * int64(lot.Density)
		return grams >= 0 && l.assign(i+1, free, free, 0, grams)
	case tooLittle:
	}
	for ; open != 0; open &= open - 1 {
		at := bits.TrailingZeros32(open)
		s, bit := &l.hold.slots[at], uint32(1)<<at
		if l.hold.repeats(at, free) {
			continue
		}
		for drop := len(l.meter.items) - 1; drop >= anyStop; drop-- {
			if drop != anyStop && (s.Low == 0 || s.Least > s.Most || l.meter.items[drop].Product != lot.Product) {
				continue
			}
			if l.meter.drops[at] = drop; l.assign(i, free&^bit, open&^bit, taken|bit, grams) {
				return true
			}
		}
	}
	return false
}

// pour serves a product's items from the taken slots with as few litres as it
// can. It works backwards, and draws first on the supply that an earlier stop
// could least use.
func (l *Loader) pour(product int, taken uint32) (outcome, model.Litres) {
	m := &l.meter
	var after, spare [model.MaxCompartments]model.Litres
	var total model.Litres
	clear(m.given)
	give := func(item, at int, supply *model.Litres, upTo model.Litres) {
		if litres := min(*supply, upTo-m.given[item]); litres > 0 {
			*supply -= litres
			m.given[item] += litres
			total += litres
			if m.keep {
				m.list(item, l.hold.slots[at].number, litres)
			}
		}
	}
	var buffer [model.MaxCompartments]int
	latestFirst := buffer[:0]
	for rest := taken; rest != 0; rest &= rest - 1 {
		at := bits.TrailingZeros32(rest)
		latestFirst = append(latestFirst, at)
		switch s, drop := &l.hold.slots[at], m.drops[at]; {
		case drop != anyStop:
			lump := s.Least - s.Low
			if give(drop, at, &lump, m.items[drop].Most); lump > 0 {
				return tooMuch, 0
			}
			after[at], spare[at] = s.Low, s.Most-s.Least
		case s.Low > 0:
			spare[at] = s.Low
		default:
			spare[at] = s.Most
		}
	}
	slices.SortFunc(latestFirst, func(a, b int) int { return m.drops[b] - m.drops[a] })

	result := enough
	for i := len(m.items) - 1; i >= 0; i-- {
		if m.items[i].Product != product {
			continue
		}
		for _, at := range latestFirst {
			if m.drops[at] <= i {
				give(i, at, &after[at], m.items[i].Least)
			}
		}
		for _, at := range latestFirst {
			if m.drops[at] >= i || m.drops[at] == anyStop {
				give(i, at, &spare[at], m.items[i].Least)
			}
		}
		if m.given[i] < m.items[i].Least {
			result = tooLittle
		}
	}
	for _, at := range latestFirst {
		for i := m.drops[at]; after[at] > 0; i++ {
			if i == len(m.items) {
				return tooMuch, 0
			}
			if m.items[i].Product == product {
				give(i, at, &after[at], m.items[i].Most)
			}
		}
	}
	return result, total
}

func (m *meter) list(item, compartment int, litres model.Litres) {
	for i := range m.parts {
		if part := &m.parts[i]; part.Item == item && part.Compartment == compartment {
			part.Litres += litres
			return
		}
	}
	m.parts = append(m.parts, Part{item, compartment, litres})
}

// loadSloshing lists the loading of items that are known to fit.
func (l *Loader) loadSloshing(h *Hold, items []Item) []Part {
	l.Fits(h, items)
	l.meter.keep, l.meter.parts = true, nil
	for i, lot := range l.lots[:len(l.lots)-1] {
		l.pour(lot.Product, l.chosen[i].slots)
	}
	l.meter.keep = false
	return l.meter.parts
}
