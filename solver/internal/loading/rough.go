package loading

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Orders made from tanks have wide ranges, so nearly every way to share out the
// compartments is legal, and a proof of the cheapest would use the whole budget on
// every trip. Their prices are estimates, so a loading that no exchange improves will do.

// isRough reports whether a trip's only ranges are those of items with estimated prices.
func isRough(items []Item) bool {
	return slices.ContainsFunc(items, Item.ranged) && !slices.ContainsFunc(items, func(item Item) bool { return item.ranged() && !item.Rough })
}

// loadRoughly finds a good loading for a trip on an unmetered truck.
func (t *trip) loadRoughly(items []Item) (ok bool) {
	if !t.fits(items) && !t.fitsByWays() {
		return false
	}
	t.loader.GaveUp = true
	first := t.chosen
	t.exchange()
	if t.floor, ok = t.settle(); !ok {
		t.chosen = first // The fuller compartments are too heavy even at their least.
		t.floor, ok = t.settle()
	}
	if ok {
		t.best = t.list(t.best, 1)
	}
	return ok
}

// Shortfall is about the least price of the rough litres that a hold has no room for. It reorders the items.
func (h *Hold) Shortfall(items []Item) (cost float64) {
	over := -h.room
	for i := range items {
		if over += items[i].Least; items[i].Rough {
			over += items[i].ideal() - items[i].Least
		}
	}
	if over <= 0 {
		return 0
	}
	slices.SortFunc(items, func(a, b Item) int { return cmp.Compare(a.Short, b.Short) })
	for i := 0; i < len(items) && over > 0; i++ {
		if item := &items[i]; item.Rough {
			cut := min(over, item.ideal()-item.Least)
			cost, over = cost+item.Short*float64(cut), over-cut
		}
	}
	return cost
}

// share is the slots of one lot, with what they may hold and what the lot's litres then cost.
type share struct {
	choice
	least, most model.Litres
	cost        float64
}

// exchange improves the chosen slots of a hold whose lots are single items, by moving
// a slot to another lot or swapping two, until neither helps. It does not heed the payload.
func (t *trip) exchange() {
	h, idle := t.hold, t.lotCount() // the lot after the last holds the empty slots
	var shares [model.MaxCompartments + 1]share
	var owner [model.MaxCompartments]int
	for at := range h.slots {
		owner[at] = idle
		if i := slices.IndexFunc(t.chosen[:idle], func(c choice) bool { return c.slots>>at&1 != 0 }); i >= 0 {
			owner[at] = i
		}
	}
	for i, c := range t.chosen[:idle] {
		shares[i].choice = c
		shares[i].least, shares[i].most = h.bounds(c)
		shares[i] = t.traded(i, shares[i], noSlot, noSlot)
	}
	for {
		var best struct {
			gain                 float64
			slot, back, from, to int
		}
		try := func(slot, back, to int) {
			from := owner[slot]
			gain := shares[from].cost + shares[to].cost - t.traded(to, shares[to], back, slot).cost
			if gain > best.gain {
				if gain -= t.traded(from, shares[from], slot, back).cost; gain > best.gain+rounding(gain) {
					best.gain, best.slot, best.back, best.from, best.to = gain, slot, back, from, to
				}
			}
		}
		for slot := range h.slots {
			for to := range idle {
				if to != owner[slot] && shares[to].cost > 0 {
					try(slot, noSlot, to)
				}
			}
			for back := range slot {
				if owner[back] != owner[slot] {
					try(slot, back, owner[back])
				}
			}
		}
		if best.gain == 0 {
			break
		}
		shares[best.from] = t.traded(best.from, shares[best.from], best.slot, best.back)
		shares[best.to] = t.traded(best.to, shares[best.to], best.back, best.slot)
		if owner[best.slot] = best.to; best.back != noSlot {
			owner[best.back] = best.from
		}
	}
	for i := range idle {
		t.chosen[i] = shares[i].choice
	}
}

const noSlot = -1

// traded is lot i's share once it has given one slot and taken another. It costs the worst if it is not legal.
func (t *trip) traded(i int, s share, given, taken int) share {
	if i == t.lotCount() {
		return share{}
	}
	o := &t.lots[i]
	if given != noSlot {
		least, most := t.hold.band(s.choice, given)
		s.slots, s.low, s.least, s.most = s.slots&^(1<<given), s.low&^(1<<given), s.least-least, s.most-most
	}
	if taken != noSlot {
		if slot := &t.hold.slots[taken]; slot.Low > 0 && s.least+slot.Least > o.most {
			s.low |= 1 << taken
		}
		least, most := t.hold.band(s.choice, taken)
		if s.slots, s.least, s.most = s.slots|1<<taken, s.least+least, s.most+most; least > most {
			s.most = 0
		}
	}
	if s.cost = worst.cost; s.least <= o.most && s.most >= o.least && s.slots&^o.slots == 0 {
		item := &t.items[o.first]
		s.cost = item.excess(min(max(item.ideal(), s.least), s.most)).cost
	}
	return s
}
