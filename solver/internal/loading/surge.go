package loading

import (
	"math/bits"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Under the ADR rule against surge, a large metered compartment must go from
// nearly full to nearly empty at a single stop, its drop. It then is three supplies:
//
//	Least - Low   all at the drop
//	Low           all of it, at the drop or later
//	Most - Least  any part, at the drop or earlier
//
// Other compartments, and those loaded nearly empty, give any part at any stop.
// The searches try every drop, and pour decides whether the supplies meet the orders.

// anyStop is the drop of a slot that has none. Others are the index of an item.
const anyStop = -1

type outcome int

const (
	tooLittle outcome = iota
	enough
	tooMuch
)

// assign adds one of the open slots to those that lot i has taken.
func (t *trip) assign(i int, free, open, taken uint32, grams int64) bool {
	if i == t.lotCount() {
		return true
	}
	o := &t.lots[i]
	if taken == 0 && t.loader.failed.visit(i, uint64(free)) {
		return false
	}
	if _, room := t.hold.bounds(choice{slots: free | taken}); room < o.restLitres {
		return false
	}
	switch result, litres := t.pour(o, taken, nil); result {
	case tooMuch:
		return false
	case enough:
		t.chosen[i] = choice{slots: taken}
		grams -= int64(litres) * int64(o.density)
		return grams >= 0 && t.assign(i+1, free, free&t.lots[i+1].slots, 0, grams)
	case tooLittle:
	}
	for ; open != 0; open &= open - 1 {
		at := bits.TrailingZeros32(open)
		s, bit := &t.hold.slots[at], uint32(1)<<at
		if t.hold.repeats(at, free) {
			continue
		}
		for drop := o.end - 1; drop >= anyStop && t.loader.spend(1); drop-- {
			if drop != anyStop && (s.Low == 0 || s.Least > s.Most || t.items[drop].Product != o.product) {
				continue
			}
			if t.drops[at] = drop; t.assign(i, free&^bit, open&^bit, taken|bit, grams) {
				return true
			}
		}
	}
	return false
}

// pour serves a lot's items, within t.ranges, from the taken slots with as few
// litres as it can, and adds what it draws to parts unless that is nil. It works
// backwards, and draws first on the supply that an earlier stop could least use.
func (t *trip) pour(o *lot, taken uint32, parts *[]Part) (outcome, model.Litres) {
	var after, spare [model.MaxCompartments]model.Litres
	var total model.Litres
	t.loader.spend(1 + (o.end-o.first)*bits.OnesCount32(taken)/4)
	t.given = sized(t.given, o.end)
	clear(t.given)
	give := func(item, at int, supply *model.Litres, upTo model.Litres) {
		if litres := min(*supply, upTo-t.given[item]); litres > 0 {
			*supply -= litres
			t.given[item] += litres
			total += litres
			if parts != nil {
				*parts = addPart(*parts, Part{item, t.hold.slots[at].number, litres})
			}
		}
	}
	var buffer [model.MaxCompartments]int
	latestFirst := buffer[:0]
	for rest := taken; rest != 0; rest &= rest - 1 {
		at := bits.TrailingZeros32(rest)
		latestFirst = append(latestFirst, at)
		switch s, drop := &t.hold.slots[at], t.drops[at]; {
		case drop != anyStop:
			lump := s.Least - s.Low
			if give(drop, at, &lump, t.ranges[drop].Most); lump > 0 {
				return tooMuch, 0
			}
			after[at], spare[at] = s.Low, s.Most-s.Least
		case s.Low > 0:
			spare[at] = s.Low
		default:
			spare[at] = s.Most
		}
	}
	slices.SortFunc(latestFirst, func(a, b int) int { return t.drops[b] - t.drops[a] })

	result := enough
	for i := o.end - 1; i >= o.first; i-- {
		if t.items[i].Product != o.product {
			continue
		}
		least := t.ranges[i].Least
		for _, at := range latestFirst {
			if t.drops[at] <= i {
				give(i, at, &after[at], least)
			}
		}
		for _, at := range latestFirst {
			if t.drops[at] >= i || t.drops[at] == anyStop {
				give(i, at, &spare[at], least)
			}
		}
		if t.given[i] < least {
			result = tooLittle
		}
	}
	for _, at := range latestFirst {
		for i := t.drops[at]; after[at] > 0; i++ {
			if i == o.end {
				return tooMuch, 0
			}
			if t.items[i].Product == o.product {
				give(i, at, &after[at], t.ranges[i].Most)
			}
		}
	}
	return result, total
}

// pours reports whether lot i's chosen slots can serve its items within t.ranges.
func (t *trip) pours(i int) bool {
	result, _ := t.pour(&t.lots[i], t.chosen[i].slots, nil)
	return result == enough
}

func addPart(parts []Part, part Part) []Part {
	for i := range parts {
		if same := &parts[i]; same.Item == part.Item && same.Compartment == part.Compartment {
			same.Litres += part.Litres
			return parts
		}
	}
	return append(parts, part)
}
