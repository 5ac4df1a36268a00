package loading

import (
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// fitsBulk reports whether the items' least litres, and what they hand back,
// stay within a bulk hold's room and payload.
func fitsBulk(h *Hold, items []Item) bool {
	var litres model.Litres
	var grams int64
	for i := range items {
		litres += items[i].Least
		grams += int64(items[i].Least) * int64(items[i].Density)
	}
	for i := range items {
		if onRoad(items, i) && (litres > h.room || grams > h.grams) {
			return false
		}
		change := items[i].Return - items[i].Least
		litres += change
		grams += int64(change) * int64(items[i].Density)
	}
	return litres <= h.room && grams <= h.grams
}

// onRoad reports whether the truck drives between item i and the one before.
func onRoad(items []Item, i int) bool {
	return i == 0 || i == len(items) || items[i].Stop != items[i-1].Stop
}

// band bounds the level of a bulk hold before an item, or after the last.
type band struct{ least, most, level model.Litres }

func (t *trip) fitsBands() bool {
	t.ranges = append(t.ranges[:0], t.items...)
	return t.eachBands(t.fillBands)
}

// eachBands tries the ways to keep each leg nearly full or nearly empty, until try accepts one.
func (t *trip) eachBands(try func() bool) bool {
	var returned model.Litres
	for _, item := range t.items {
		returned += item.Return
	}
	t.bands = sized(t.bands, len(t.items)+1)
	t.loader.steps += 2 * len(t.bands) // a long trip is no reason to give up
	return t.chooseBand(len(t.items), returned, returned, try)
}

// chooseBand chooses the bands from item i back, before which the level can be from least to most.
func (t *trip) chooseBand(i int, least, most model.Litres, try func() bool) bool {
	fill := t.hold.slots[0].Fill
	options := []band{{least: fill.Least, most: fill.Most}, {most: fill.Low}}
	if !onRoad(t.items, i) {
		options = []band{{most: math.MaxInt64}}
	} else if !t.hold.surges {
		options = []band{{most: fill.Most}}
	}
	for _, b := range options {
		low, high := max(least, b.least), min(most, b.most)
		if low > high || !t.loader.spend(1) {
			continue
		}
		if t.bands[i] = b; i == 0 {
			if try() {
				return true
			}
		} else if item := &t.items[i-1]; t.chooseBand(i-1, low+item.Least-item.Return, high+item.Most-item.Return, try) {
			return true
		}
	}
	return false
}

// fillBands reports whether litres within t.ranges can keep to the bands and the
// payload. It tries the lightest such load, as the Least of t.filled.
func (t *trip) fillBands() bool {
	t.filled = append(t.filled[:0], t.ranges...)
	t.loader.spend(len(t.filled) / 4)
	var level model.Litres
	for _, item := range t.filled {
		level += item.Return
	}
	raised := false
	for i := len(t.filled); i >= 0; i-- {
		b := &t.bands[i]
		if i < len(t.filled) {
			level += t.filled[i].Least - t.filled[i].Return
		}
		for b.level = level; b.level < b.least; raised = true {
			if !t.raise(i) {
				return false
			}
		}
		if level = b.level; level > b.most {
			return false
		}
	}
	ok := fitsBulk(t.hold, t.filled)
	// With returns, the lightest load at the depot may not be the lightest later on.
	if !ok && raised && mixed(t.items) && slices.ContainsFunc(t.items, func(item Item) bool { return item.Return > 0 }) {
		t.loader.GaveUp = true
	}
	t.overweight = t.overweight || !ok
	return ok
}

// raise lifts the level before item i towards its band, with the lightest item still aboard that can.
func (t *trip) raise(i int) bool {
	lightest, litres := -1, model.Litres(0)
	room := t.bands[i].least - t.bands[i].level
	for j := i; j < len(t.filled); j++ {
		item := &t.filled[j]
		room = min(room, t.bands[j].most-t.bands[j].level)
		if more := min(room, item.Most-item.Least); more > 0 && (lightest < 0 || item.Density < t.filled[lightest].Density) {
			lightest, litres = j, more
		}
	}
	if lightest < 0 {
		return false
	}
	t.filled[lightest].Least += litres
	for j := i; j <= lightest; j++ {
		t.bands[j].level += litres
	}
	return true
}

// mixed reports whether the items that have a range differ in density.
func mixed(items []Item) bool {
	first := slices.IndexFunc(items, Item.ranged)
	return first >= 0 && slices.ContainsFunc(items, func(item Item) bool { return item.ranged() && item.Density != items[first].Density })
}

// loadBulk finds the cheapest litres for a bulk hold. Where products of unlike
// density compete for the payload, it takes the better of ranking them by the
// litre and by weight, which is not sure to be the best.
func (t *trip) loadBulk(items []Item) bool {
	l := t.loader
	l.steps, t.items, t.overweight = fitSteps, items, false
	best := worst
	try := func(byWeight bool) bool {
		if t.ranges = append(t.ranges[:0], items...); !t.fillBands() {
			return false
		}
		t.narrow(t.ranges, NoProduct, byWeight, t.fillBands)
		var sum score
		for i := range items {
			sum = sum.plus(items[i].excess(t.ranges[i].Least))
		}
		if sum.less(best) {
			best, t.best = sum, t.best[:0]
			for i, item := range t.ranges {
				if item.Least > 0 || item.Return == 0 {
					t.best = append(t.best, Part{Item: i, Litres: item.Least})
				}
			}
		}
		return true
	}
	perfect := t.eachBands(func() bool {
		if try(false) && t.overweight && mixed(items) {
			try(true)
		}
		return best == score{}
	})
	if !perfect && (l.steps < 0 && t.hold.surges || best != worst && t.overweight && mixed(items)) {
		l.GaveUp = true
	}
	return best != worst
}
