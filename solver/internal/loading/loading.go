// Package loading decides exactly, in whole litres, whether a truck can carry a
// trip's orders, and finds the loading nearest to what was ordered.
package loading

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Item is one product for one stop. A trip's items are listed in stop order.
type Item struct {
	Stop, Product     int
	Least, Want, Most model.Litres
	Return            model.Litres
	Density           model.Density
}

// Part is the litres of an item that travel in one compartment, counted from 0.
type Part struct {
	Item, Compartment int
	Litres            model.Litres
}

// Hold is a truck's compartments, prepared for loading.
type Hold struct {
	loading model.Loading
	slots   []slot // largest first
	twins   uint32 // the slots that equal the one before
	counts  uint64 // all slots, as a way counts them
	room    model.Litres
	grams   int64
	// sloshes says that a metered compartment may not be left half full.
	sloshes bool
}

type slot struct {
	model.Fill
	number int
}

const noPayload = math.MaxInt64

// NewHold prepares a truck. A payload of 0 is no limit.
func NewHold(terms model.Terms, payloadKg int64) *Hold {
	h := &Hold{loading: terms.Loading, grams: cmp.Or(payloadKg*1000, noPayload)}
	for number, fill := range terms.Fills {
		h.slots = append(h.slots, slot{fill, number})
		h.room += fill.Most
		h.sloshes = h.sloshes || terms.Loading == model.Metered && fill.Low > 0
	}
	slices.SortStableFunc(h.slots, func(a, b slot) int { return cmp.Compare(b.Most, a.Most) })
	for at := 1; at < len(h.slots); at++ {
		if h.slots[at].Fill == h.slots[at-1].Fill {
			h.twins |= 1 << at
		}
	}
	for at := range h.slots {
		h.counts += h.counter(at)
	}
	return h
}

// Room is the most litres the hold can take.
func (h *Hold) Room() model.Litres { return h.room }

// Largest is the most litres one compartment can take.
func (h *Hold) Largest() model.Litres { return h.slots[0].Most }

// Sloshes reports whether the fill rule binds between stops, so that their
// order matters and a trip may fit where a part of it does not.
func (h *Hold) Sloshes() bool { return h.sloshes }

func (h *Hold) all() uint32 { return 1<<len(h.slots) - 1 }

// repeats reports whether taking a slot would only mirror taking its free twin.
func (h *Hold) repeats(at int, free uint32) bool { return (h.twins&(free<<1))>>at&1 != 0 }

// Loader holds the scratch space of the tests. It serves one goroutine.
type Loader struct {
	hold   *Hold
	lots   []lot
	chosen []choice
	failed memo
	meter  meter
}

// lot is what shares compartments: one item, or on a metered truck one product.
type lot struct {
	Item
	first int // its first item
	// The litres and the compartments that this lot and the later ones need at least.
	restLitres model.Litres
	restSlots  int
}

// choice is the slots given to a lot, and those of them that travel nearly empty.
type choice struct{ slots, low uint32 }

// Fits reports whether any legal loading of the items exists. It allocates
// nothing once its scratch space has grown.
func (l *Loader) Fits(h *Hold, items []Item) bool {
	if h.loading == model.Bulk {
		return fitsBulk(h, items)
	}
	if !l.gather(h, items) {
		return false
	}
	if h.sloshes {
		return l.fitsSloshing(items)
	}
	return l.place(0, h.all(), h.room, h.grams)
}

// Load returns a legal loading, as near to the wanted litres as it can find,
// and the litres by which it misses them in all.
func (l *Loader) Load(h *Hold, items []Item) (parts []Part, off model.Litres, ok bool) {
	if !l.Fits(h, items) {
		return nil, 0, false
	}
	switch {
	case h.loading == model.Bulk:
		for i, item := range l.narrow(h, items) {
			if item.Least > 0 || item.Return == 0 {
				parts = append(parts, Part{Item: i, Litres: item.Least})
			}
		}
	case h.sloshes:
		parts = l.loadSloshing(h, l.narrow(h, items))
	default:
		parts = l.loadNearest(items)
	}
	delivered := make([]model.Litres, len(items))
	for _, part := range parts {
		delivered[part.Item] += part.Litres
	}
	for i, item := range items {
		off += max(item.Want-delivered[i], delivered[i]-item.Want)
	}
	slices.SortFunc(parts, func(a, b Part) int {
		return cmp.Or(cmp.Compare(a.Item, b.Item), cmp.Compare(a.Compartment, b.Compartment))
	})
	return parts, off, true
}

// gather turns items into lots, and reports whether they pass the quick tests.
func (l *Loader) gather(h *Hold, items []Item) bool {
	l.hold, l.lots = h, l.lots[:0]
	var grams int64
	ranged := false
	for i, item := range items {
		if item.Return > 0 || item.Least == 0 {
			return false
		}
		grams += int64(item.Least) * int64(item.Density)
		ranged = ranged || item.Least < item.Most
		if h.loading == model.Metered {
			if at := slices.IndexFunc(l.lots, func(o lot) bool { return o.Product == item.Product }); at >= 0 {
				sum := &l.lots[at]
				sum.Least, sum.Want, sum.Most = sum.Least+item.Least, sum.Want+item.Want, sum.Most+item.Most
				continue
			}
		}
		l.lots = append(l.lots, lot{Item: item, first: i})
	}
	if grams > h.grams || len(l.lots) > len(h.slots) || h.room == 0 {
		return false
	}
	// Small lots have the fewest choices, so they go first.
	slices.SortFunc(l.lots, func(a, b lot) int { return int(a.Most - b.Most) })
	l.lots = append(l.lots, lot{})
	for i := len(l.lots) - 2; i >= 0; i-- {
		this, next := &l.lots[i], &l.lots[i+1]
		this.restLitres = next.restLitres + this.Least
		this.restSlots = next.restSlots + 1
		if this.Least > h.Largest() {
			this.restSlots += int((this.Least - 1) / h.Largest())
		}
	}
	l.chosen = slices.Grow(l.chosen[:0], len(l.lots))[:len(l.lots)]
	// With ranges under a payload, a failure depends on the weight so far too.
	l.failed.reset(!ranged || h.grams == noPayload)
	return true
}

// narrow closes each item's range on its wanted litres as far as the load allows.
// Light products and early stops go first, since they take the least from others.
func (l *Loader) narrow(h *Hold, given []Item) []Item {
	items := slices.Clone(given)
	order := make([]*Item, len(items))
	for i := range items {
		order[i] = &items[i]
	}
	if h.grams != noPayload {
		slices.SortStableFunc(order, func(a, b *Item) int { return cmp.Compare(a.Density, b.Density) })
	}
	approach := func(end *model.Litres, want model.Litres) {
		good := *end
		if *end = want; good == want || l.Fits(h, items) {
			return
		}
		for bad := want; max(bad-good, good-bad) > 1; {
			if *end = (good + bad) / 2; l.Fits(h, items) {
				good = *end
			} else {
				bad = *end
			}
		}
		*end = good
	}
	for _, item := range order {
		approach(&item.Least, item.Want)
		approach(&item.Most, item.Want)
	}
	return items
}

func fitsBulk(h *Hold, items []Item) bool {
	var litres model.Litres
	var grams int64
	for _, item := range items {
		litres += item.Least
		grams += int64(item.Least) * int64(item.Density)
	}
	for i, item := range items {
		if (i == 0 || item.Stop != items[i-1].Stop) && (litres > h.room || grams > h.grams) {
			return false
		}
		litres += item.Return - item.Least
		grams += int64(item.Return-item.Least) * int64(item.Density)
	}
	return litres <= h.room && grams <= h.grams
}
