package loading

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// levels is the litres in each slot.
type levels [model.MaxCompartments]model.Litres

// list gives the parts of the loading being tried, in the order of their items,
// and in the array of the parts given. It fills compartments in multiples of step where it can.
func (t *trip) list(parts []Part, step model.Litres) []Part {
	h := t.hold
	parts = parts[:0]
	if h.surges {
		t.pin(t.litres)
		for i := range t.lotCount() {
			t.pour(&t.lots[i], t.chosen[i].slots, &parts)
		}
		sortParts(parts)
		return parts
	}
	var level levels
	var moment float64
	for i := range t.lotCount() {
		o := &t.lots[i]
		var total model.Litres
		for j := range t.members(o) {
			total += t.litres[j]
		}
		h.spread(&level, t.chosen[i], total, step)
		for rest := t.chosen[i].slots; rest != 0; rest &= rest - 1 {
			at := bits.TrailingZeros32(rest)
			moment += h.moment(at, level[at], o.density)
		}
	}
	var opened uint32
	loaded := level
	for j := range t.items {
		i := 0
		for o := &t.lots[0]; j < o.first || j >= o.end || o.product != t.items[j].Product; o = &t.lots[i] {
			i++
		}
		density := t.items[j].Density
		for owed := t.litres[j]; owed > 0; {
			at := h.nextToEmpty(&level, t.chosen[i].slots, opened, moment, density)
			if h.loading == model.Metered && owed > level[at] && owed == t.litres[j] {
				to := h.nextToEmpty(&level, t.chosen[i].slots&^(1<<at), opened, moment, density)
				moved := h.passOn(&level, &loaded, at, to, owed, step)
				moment += h.moment(to, moved, density) - h.moment(at, moved, density)
				if level[at] == 0 {
					continue
				}
			}
			drawn := min(owed, level[at])
			parts = append(parts, Part{j, h.slots[at].number, drawn})
			owed, level[at], opened = owed-drawn, level[at]-drawn, opened|1<<at
			moment -= h.moment(at, drawn, density)
		}
	}
	return parts
}

// passOn spares a stop the change from one metered slot to the next. It loads what is left
// in the first into the second instead, or else the other way, and returns the litres moved.
func (h *Hold) passOn(level, loaded *levels, from, to int, owed, step model.Litres) (moved model.Litres) {
	rest, lacking := level[from], owed-level[from]
	forward := rest%step == 0 && rest < loaded[from] && loaded[to]+rest <= h.slots[to].Most && level[to]+rest >= owed
	back := lacking%step == 0 && lacking < level[to] && loaded[from]+lacking <= h.slots[from].Most
	if forward && (!back || rest < lacking) {
		moved = rest
	} else if back {
		moved = -lacking
	}
	level[from], loaded[from], level[to], loaded[to] = level[from]-moved, loaded[from]-moved, level[to]+moved, loaded[to]+moved
	return moved
}

func sortParts(parts []Part) {
	slices.SortFunc(parts, func(a, b Part) int { return cmp.Or(a.Item-b.Item, a.Compartment-b.Compartment) })
}

// moment is how far litres in a slot tip the truck backwards. Filling the whole hold at its very back would be about 1.
func (h *Hold) moment(at int, litres model.Litres, density model.Density) float64 {
	const usualDensity = 800
	return h.slots[at].arm * float64(litres) * float64(cmp.Or(density, usualDensity)) / (usualDensity * float64(h.room))
}

// nextToEmpty is the slot to draw on: one that is already opened, or else that which leaves the truck most even.
func (h *Hold) nextToEmpty(level *levels, slots, opened uint32, moment float64, density model.Density) int {
	best, tilt := 0, math.Inf(1)
	for rest := slots; rest != 0; rest &= rest - 1 {
		at := bits.TrailingZeros32(rest)
		if level[at] == 0 {
			continue
		}
		if opened>>at&1 != 0 || h.loading == model.Compartments {
			return at
		}
		if after := math.Abs(moment - h.moment(at, level[at], density)); after < tilt {
			best, tilt = at, after
		}
	}
	return best
}

// spread shares litres about evenly among the chosen slots. All but one get a
// multiple of step if their fills allow that, or else of ten.
func (h *Hold) spread(level *levels, c choice, litres, step model.Litres) {
	if c.slots&(c.slots-1) == 0 {
		level[bits.TrailingZeros32(c.slots)] = litres
		return
	}
	least, most := h.bounds(c)
	roundLeast, roundMost := h.roundBounds(c, step)
	if step > 10 && (litres <= roundLeast-step || litres >= roundMost+step || litres%step == 0 && (litres < roundLeast || litres > roundMost)) {
		h.spread(level, c, litres, 10)
		return
	}
	for rest := c.slots; rest != 0; rest &= rest - 1 {
		at := bits.TrailingZeros32(rest)
		low, high := h.band(c, at)
		roundLow, roundHigh := roundUp(low, step), roundDown(high, step)
		even := roundDown(model.Litres(float64(litres)*float64(high)/float64(most))+step/2, step)
		least, most, roundLeast, roundMost = least-low, most-high, roundLeast-roundLow, roundMost-roundHigh
		even = min(max(even, roundUp(litres-roundMost, step)), roundDown(litres-roundLeast, step))
		even = min(max(even, roundLow), roundHigh)
		level[at] = min(max(even, low, litres-most), high, litres-least)
		litres -= level[at]
	}
}

// roundBounds is what the chosen slots may hold together, each in multiples of step.
func (h *Hold) roundBounds(c choice, step model.Litres) (least, most model.Litres) {
	for rest := c.slots; rest != 0; rest &= rest - 1 {
		low, high := h.band(c, bits.TrailingZeros32(rest))
		least, most = least+roundUp(low, step), most+roundDown(high, step)
	}
	return least, most
}

func roundDown(litres, step model.Litres) model.Litres { return max(litres, 0) / step * step }

func roundUp(litres, step model.Litres) model.Litres { return roundDown(litres+step-1, step) }
