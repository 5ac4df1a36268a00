package loading

import (
	"math/bits"

	"github.com/fuelplan/fuelplan/solver/model"
)

// pack gives compartments to the lots of a hold that does not surge. A search
// that runs out of steps has mostly wasted room on its first lots, so a second
// one lets no lot waste much more than its share.
func (t *trip) pack() bool {
	l, h := t.loader, t.hold
	t.thrifty = false
	if ok := t.place(0, h.all(), h.room, h.grams); ok || l.steps >= 0 {
		return ok
	}
	l.steps, t.thrifty = fitSteps, true
	l.failed.reset(l.failed.on)
	ok := t.place(0, h.all(), h.room, h.grams)
	l.steps = -1 // a refusal is not sure
	return ok
}

// place gives compartments to lot i and the later ones. room is the litres of
// the free slots, and grams the payload left.
func (t *trip) place(i int, free uint32, room model.Litres, grams int64) bool {
	if i == t.lotCount() {
		return true
	}
	rest := &t.lots[i]
	if room < rest.restLitres || bits.OnesCount32(free) < rest.restSlots || t.loader.failed.visit(i, uint64(free)) {
		return false
	}
	return t.grow(i, free, free&rest.slots, choice{}, 0, 0, room, grams)
}

// grow adds one of the open slots to lot i, which holds from least to most
// litres so far. It stops adding as soon as the lot fits: a legal loading that
// used more compartments would still be legal without them.
func (t *trip) grow(i int, free, open uint32, c choice, least, most, room model.Litres, grams int64) bool {
	this, next := &t.lots[i], &t.lots[i+1]
	if bits.OnesCount32(free) <= next.restSlots {
		return false
	}
	for ; open != 0 && t.loader.spend(1); open &= open - 1 {
		at := bits.TrailingZeros32(open)
		s, bit := &t.hold.slots[at], uint32(1)<<at
		if most+s.Most*model.Litres(bits.OnesCount32(open)) < this.least {
			return false
		}
		spare := room - s.Most - next.restLitres
		if spare < 0 || t.hold.repeats(at, free) {
			continue
		}
		// The slot travels nearly full, or, where the rule allows, nearly empty.
		with, low, high := choice{c.slots | bit, c.low}, least+s.Least, most+s.Most
		for {
			switch {
			case low > this.most || low-least > high-most:
			case high < this.least:
				if t.grow(i, free&^bit, open&^bit, with, low, high, room-s.Most, grams) {
					return true
				}
			case t.thrifty && (high-this.least)*model.Litres(t.lotCount()-i-1) > spare:
			default:
				left := grams - int64(max(low, this.least))*int64(this.density)
				if t.chosen[i] = with; left >= 0 && t.place(i+1, free&^bit, room-s.Most, left) {
					return true
				}
			}
			if s.Low == 0 || with.low&bit != 0 {
				break
			}
			with.low, low, high = with.low|bit, least+1, most+s.Low
		}
	}
	return false
}
