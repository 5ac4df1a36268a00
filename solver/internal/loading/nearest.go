package loading

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// nearestSteps bounds the search for the nearest loading. It starts from a legal
// one, so stopping early, which takes far more compartments than tankers have,
// loses only nearness.
const nearestSteps = 2_000_000

// nearest is a branch and bound over the same choices as place, for the least
// total distance from the wanted litres.
type nearest struct {
	hold    *Hold
	lots    []lot
	trying  []choice
	best    []choice
	amounts []model.Litres
	off     model.Litres
	steps   int
}

// loadNearest improves on the loading that Fits has just found.
func (l *Loader) loadNearest(items []Item) []Part {
	lots := l.lots[:len(l.lots)-1]
	n := nearest{hold: l.hold, lots: lots, trying: slices.Clone(l.chosen[:len(lots)]), off: 1 << 60}
	n.weigh()
	n.grow(0, l.hold.all(), l.hold.all(), choice{}, 0)

	var parts []Part
	for i, lot := range lots {
		levels := l.hold.spread(n.best[i], n.amounts[i])
		if l.hold.loading == model.Compartments {
			for _, level := range levels {
				parts = append(parts, Part{lot.first, level.Compartment, level.Litres})
			}
			continue
		}
		short := lot.Want - n.amounts[i]
		for at, item := range items {
			if item.Product != lot.Product {
				continue
			}
			cut := max(min(short, item.Want-item.Least), item.Want-item.Most)
			short -= cut
			for owed := item.Want - cut; owed > 0; {
				drawn := min(owed, levels[0].Litres)
				parts = append(parts, Part{at, levels[0].Compartment, drawn})
				owed -= drawn
				if levels[0].Litres -= drawn; levels[0].Litres == 0 {
					levels = levels[1:]
				}
			}
		}
	}
	return parts
}

func (n *nearest) grow(i int, free, open uint32, c choice, off model.Litres) {
	if n.steps++; off >= n.off || n.steps > nearestSteps {
		return
	}
	if i == len(n.lots) {
		n.weigh()
		return
	}
	lot := &n.lots[i]
	least, most := n.hold.bounds(c)
	if _, room := n.hold.bounds(choice{slots: free}); least > lot.Most || most+room < lot.restLitres {
		return
	}
	if most >= lot.Least {
		n.trying[i] = c
		n.grow(i+1, free, free, choice{}, off+max(0, least-lot.Want, lot.Want-most))
	}
	for ; open != 0 && most < lot.Want; open &= open - 1 {
		at := bits.TrailingZeros32(open)
		s, bit := &n.hold.slots[at], uint32(1)<<at
		if n.hold.repeats(at, free) {
			continue
		}
		if s.Least <= s.Most {
			n.grow(i, free&^bit, open&^bit, choice{c.slots | bit, c.low}, off)
		}
		if s.Low > 0 {
			n.grow(i, free&^bit, open&^bit, choice{c.slots | bit, c.low | bit}, off)
		}
	}
}

// weigh keeps the choices being tried if they are the nearest yet. A load over
// the payload sheds its densest product first, which sheds the fewest litres.
func (n *nearest) weigh() {
	amounts, floors := make([]model.Litres, len(n.lots)), make([]model.Litres, len(n.lots))
	densest := make([]int, len(n.lots))
	var grams int64
	for i, lot := range n.lots {
		least, most := n.hold.bounds(n.trying[i])
		floors[i] = max(least, lot.Least)
		amounts[i] = min(max(lot.Want, least), most)
		grams += int64(amounts[i]) * int64(lot.Density)
		densest[i] = i
	}
	slices.SortStableFunc(densest, func(a, b int) int { return cmp.Compare(n.lots[b].Density, n.lots[a].Density) })
	var off model.Litres
	for _, i := range densest {
		lot := &n.lots[i]
		if density := int64(lot.Density); grams > n.hold.grams && density > 0 {
			shed := min(amounts[i]-floors[i], model.Litres((grams-n.hold.grams+density-1)/density))
			amounts[i] -= shed
			grams -= int64(shed) * density
		}
		off += max(amounts[i]-lot.Want, lot.Want-amounts[i])
	}
	if grams <= n.hold.grams && off < n.off {
		n.best, n.amounts, n.off = slices.Clone(n.trying), amounts, off
	}
}

// band is what a chosen slot may hold.
func (h *Hold) band(c choice, at int) (least, most model.Litres) {
	if c.low>>at&1 != 0 {
		return 1, h.slots[at].Low
	}
	return h.slots[at].Least, h.slots[at].Most
}

func (h *Hold) bounds(c choice) (least, most model.Litres) {
	for rest := c.slots; rest != 0; rest &= rest - 1 {
		low, high := h.band(c, bits.TrailingZeros32(rest))
		least, most = least+low, most+high
	}
	return least, most
}

// spread shares litres among the chosen slots about evenly, in round tens where
// it can, since the rack is set by hand.
func (h *Hold) spread(c choice, litres model.Litres) []Part {
	var levels []Part
	least, most := h.bounds(c)
	for rest := c.slots; rest != 0; rest &= rest - 1 {
		at := bits.TrailingZeros32(rest)
		low, high := h.band(c, at)
		even := model.Litres(float64(litres)*float64(high)/float64(most)/10+0.5) * 10
		least, most = least-low, most-high
		level := min(max(even, low, litres-most), high, litres-least)
		litres -= level
		levels = append(levels, Part{Compartment: h.slots[at].number, Litres: level})
	}
	return levels
}
