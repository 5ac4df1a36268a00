package loading

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// trip is the scratch space in which one trip is loaded.
type trip struct {
	loader *Loader
	hold   *Hold
	index  int // in the day
	items  []Item
	lots   []lot // and an empty one after the last

	// The loading being tried.
	chosen  [model.MaxCompartments]choice // by lot
	drops   [model.MaxCompartments]int    // by slot, where the hold surges
	bands   []band                        // of a bulk hold
	planned []model.Litres                // by item, before the payload is heeded
	litres  []model.Litres                // by item

	best, found []Part // the loading to return, and that of the search under way
	stage

	// An arrangement compares the loading being tried with another.
	other             [model.MaxCompartments]choice
	flaws, otherFlaws float64

	pinned, ranges, filled      []Item
	given                       []model.Litres
	poured                      []Part
	cuts                        []cut
	thrifty, overweight, unsure bool
}

// lot is what shares compartments: one item, or on a metered truck one product.
type lot struct {
	product     int
	least, most model.Litres
	density     model.Density
	first, end  int    // its items are those of its product in this range
	slots       uint32 // that may hold it
	// The litres and the compartments that this lot and the later ones need at least.
	restLitres model.Litres
	restSlots  int
}

// members yields the indexes of a lot's items.
func (t *trip) members(o *lot) func(func(int) bool) {
	return func(yield func(int) bool) {
		for i := o.first; i < o.end; i++ {
			if t.items[i].Product == o.product && !yield(i) {
				return
			}
		}
	}
}

func (t *trip) lotCount() int { return len(t.lots) - 1 }

// fits looks for any legal loading, and leaves it as the one being tried.
func (t *trip) fits(items []Item) bool {
	l, h := t.loader, t.hold
	l.steps, t.items = fitSteps, items
	var ok bool
	switch {
	case h.loading == model.Bulk:
		ok = t.fitsBands()
	case !t.gather(items):
	case h.surges:
		ok = t.assign(0, h.all(), t.lots[0].slots, 0, h.grams)
	default:
		ok = t.pack()
	}
	t.unsure = !ok && l.steps < 0
	l.GaveUp = l.GaveUp || t.unsure
	return ok
}

// gather turns items into lots, and reports whether they pass the quick tests.
func (t *trip) gather(items []Item) bool {
	h := t.hold
	t.items, t.lots = items, t.lots[:0]
	var grams int64
	ranged := false
	for i := range items {
		item := &items[i]
		if item.Return > 0 || item.Least == 0 || len(t.lots) > len(h.slots) {
			return false
		}
		grams += int64(item.Least) * int64(item.Density)
		ranged = ranged || item.Least < item.Most
		if h.loading == model.Metered {
			if at := slices.IndexFunc(t.lots, func(o lot) bool { return o.product == item.Product }); at >= 0 {
				sum := &t.lots[at]
				sum.least, sum.most, sum.end = sum.least+item.Least, sum.most+item.Most, i+1
				continue
			}
		}
		t.lots = append(t.lots, lot{
			product: item.Product, least: item.Least, most: item.Most, density: item.Density,
			first: i, end: i + 1, slots: h.takes(item.Product),
		})
	}
	if grams > h.grams || len(t.lots) > len(h.slots) || h.room == 0 && len(items) > 0 {
		return false
	}
	// Small lots have the fewest choices, so they go first. The order of the
	// items must not matter, even to a search that runs out of steps.
	slices.SortFunc(t.lots, func(a, b lot) int {
		if a.most != b.most {
			return cmp.Compare(a.most, b.most)
		}
		return cmp.Or(cmp.Compare(b.least, a.least), a.product-b.product)
	})
	t.lots = append(t.lots, lot{})
	for i := t.lotCount() - 1; i >= 0; i-- {
		this, next := &t.lots[i], &t.lots[i+1]
		this.restLitres = next.restLitres + this.least
		this.restSlots = next.restSlots + 1
		if this.least > h.Largest() {
			this.restSlots += int((this.least - 1) / h.Largest())
		}
	}
	if h.surges {
		t.ranges = append(t.ranges[:0], items...)
	}
	// With ranges under a payload, a failure depends on the weight so far too.
	t.loader.failed.reset(!ranged || h.grams == noPayload)
	return true
}

// sized returns a slice of n elements, in the same array if that is long enough.
func sized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
