package loading

import "github.com/fuelplan/fuelplan/solver/model"

// Once a lot has its compartments, the amounts that its items can get form a
// generalised polymatroid, and their costs are convex. So it is exact to settle
// the dearest litres first, or to give up the cheapest.

// share plans a lot's cheapest litres that sum to between least and most, a range that meets its own.
func (t *trip) share(o *lot, least, most model.Litres) (off score) {
	var total model.Litres
	for i := range t.members(o) {
		t.planned[i] = t.items[i].ideal()
		total += t.planned[i]
	}
	for gap := min(max(total, least), most) - total; gap != 0; {
		i, price, end := t.cheapestMove(o, t.planned, gap)
		moved := end - t.planned[i]
		t.planned[i], gap = end, gap-moved
		moved = max(moved, -moved)
		off = off.plus(score{cost: price * float64(moved), ties: int64(moved)})
	}
	return off
}

// cheapestMove finds the item of a lot whose litres can move by up to gap at the
// least price, and where that price ends. The item is -1 if none can move.
func (t *trip) cheapestMove(o *lot, litres []model.Litres, gap model.Litres) (item int, price float64, end model.Litres) {
	item = -1
	t.loader.spend((o.end - o.first) / 4)
	for i := range t.members(o) {
		to := min(max(litres[i]+gap, t.items[i].Least), t.items[i].Most)
		if p, e := t.items[i].slope(litres[i], to); to != litres[i] && (item < 0 || p < price) {
			item, price, end = i, p, e
		}
	}
	return item, price, end
}

// shareSurging plans lot i's cheapest litres for its chosen slots and their drops, if there are any.
func (t *trip) shareSurging(i int) (off score, ok bool) {
	o := &t.lots[i]
	for j := range t.members(o) {
		t.ranges[j] = t.items[j]
	}
	if !t.pours(i) {
		return off, false
	}
	t.narrow(t.ranges, o.product, false, func() bool { return t.pours(i) })
	for j := range t.members(o) {
		t.planned[j] = t.ranges[j].Least
		off = off.plus(t.items[j].excess(t.planned[j]))
	}
	return off, true
}

// narrow closes the ranges of one product, or of all, on the cheapest amounts
// that stay legal. The dearest litres go first, and of those the lightest.
func (t *trip) narrow(ranges []Item, product int, byWeight bool, legal func() bool) {
	for {
		var item *Item
		var bound *model.Litres
		var gain float64
		var goal model.Litres
		for i := range ranges {
			r := &ranges[i]
			if !r.ranged() || product != NoProduct && r.Product != product {
				continue
			}
			ideal := r.ideal()
			for _, end := range [...]*model.Litres{&r.Least, &r.Most} {
				price, to := r.slope(*end, ideal)
				if byWeight {
					price /= float64(max(r.Density, 1))
				}
				if *end != ideal && (item == nil || -price > gain || -price == gain && r.Density < item.Density) {
					item, bound, gain, goal = r, end, -price, to
				}
			}
		}
		if item == nil {
			return
		}
		reached := farthest(*bound, goal, func(litres model.Litres) bool {
			*bound = litres
			return legal()
		})
		if *bound = reached; reached != goal {
			item.Least, item.Most = reached, reached
		}
	}
}

// farthest finds how far from good towards goal the amounts stay legal. Mostly
// that is all the way, or not at all.
func farthest(good, goal model.Litres, legal func(model.Litres) bool) model.Litres {
	if legal(goal) {
		return goal
	}
	next := good + min(max(goal-good, -1), 1)
	for bad := goal; max(bad-good, good-bad) > 1; next = (good + bad) / 2 {
		if legal(next) {
			good = next
		} else {
			bad = next
		}
	}
	return good
}
