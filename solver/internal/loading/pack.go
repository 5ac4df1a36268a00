package loading

import (
	"math/bits"

	"github.com/fuelplan/fuelplan/solver/model"
)

// place gives compartments to lot i and the later ones. room is the litres of
// the free slots, and grams the payload left.
func (l *Loader) place(i int, free uint32, room model.Litres, grams int64) bool {
	if i == len(l.lots)-1 {
		return true
	}
	if rest := &l.lots[i]; room < rest.restLitres || bits.OnesCount32(free) < rest.restSlots || l.failed.visit(i, uint64(free)) {
		return false
	}
	return l.grow(i, free, free, choice{}, 0, 0, room, grams)
}

// grow adds one of the open slots to lot i, which holds from least to most
// litres so far. It stops adding as soon as the lot fits: a legal loading that
// used more compartments would still be legal without them.
func (l *Loader) grow(i int, free, open uint32, c choice, least, most, room model.Litres, grams int64) bool {
	this, next := &l.lots[i], &l.lots[i+1]
	if bits.OnesCount32(free) <= next.restSlots {
		return false
	}
	for ; open != 0; open &= open - 1 {
		at := bits.TrailingZeros32(open)
		s, bit := &l.hold.slots[at], uint32(1)<<at
		if most+s.Most*model.Litres(bits.OnesCount32(open)) < this.Least {
			return false
		}
		if room-s.Most < next.restLitres || l.hold.repeats(at, free) {
			continue
		}
		// The slot travels nearly full, or, where the rule allows, nearly empty.
		with, low, high := choice{c.slots | bit, c.low}, least+s.Least, most+s.Most
		for {
			switch {
			case low > this.Most || low-least > high-most:
			case high < this.Least:
				if l.grow(i, free&^bit, open&^bit, with, low, high, room-s.Most, grams) {
					return true
				}
			default:
				left := grams - int64(max(low, this.Least))*int64(this.Density)
				if l.chosen[i] = with; left >= 0 && l.place(i+1, free&^bit, room-s.Most, left) {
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

// memo remembers the states that one test has already tried. It is a
// direct-mapped table, so it may forget, which only costs time.
type memo struct {
	cells [1 << memoBits]struct{ stamp, free uint64 }
	test  uint64
	on    bool
}

const memoBits = 10

func (m *memo) reset(on bool) { m.test, m.on = m.test+1, on }

// visit reports whether a step was tried before with these compartments free, and marks it.
func (m *memo) visit(step int, free uint64) bool {
	stamp := m.test<<8 | uint64(step)
	cell := &m.cells[(free+uint64(step)<<58)*0x9E3779B97F4A7C15>>(64-memoBits)]
	seen := m.on && cell.stamp == stamp && cell.free == free
	cell.stamp, cell.free = stamp, free
	return seen
}
