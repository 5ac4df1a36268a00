package loading

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Loaded is the loading of one trip.
type Loaded struct {
	Parts  []Part         // in the order of their items
	Litres []model.Litres // by item
	Cost   float64        // of litres short and over, and of changeovers
	Time   model.Seconds  // of changeovers
}

// Cheapest loads a truck's trips, in driving order, at the least Cost in all and
// then the least Time. A compartment keeps its residue while it travels empty.
// Unless a changeover is forbidden, it loads whatever Fits or FitsWays accepts.
func (l *Loader) Cheapest(h *Hold, trips [][]Item) ([]Loaded, bool) {
	day := l.day(h, len(trips))
	for k := range day {
		if !day[k].loadAlone(trips[k]) {
			return nil, false
		}
	}
	if h.changeovers != nil {
		sure, ok := l.reduceChanges(day, false, changeSteps)
		if l.GaveUp = l.GaveUp || !sure; !ok {
			return nil, false
		}
	}
	return price(day, trips), true
}

// loadAlone finds a trip's best loading without regard to changeovers, and so its floor.
func (t *trip) loadAlone(items []Item) bool {
	l := t.loader
	t.floor, t.limit = score{}, worst
	if t.hold.loading == model.Bulk {
		return t.loadBulk(items)
	}
	t.planned = sized(t.planned, len(items))
	if t.hold.loading == model.Compartments && isRough(items) {
		return t.loadRoughly(items)
	}
	for i := range items {
		t.planned[i] = items[i].ideal()
	}
	ranged := slices.ContainsFunc(items, Item.ranged)
	if gaveUp := l.GaveUp; t.fits(t.exactly(items, t.planned)) || !ranged && t.fitsByWays() {
		t.litres = append(t.litres[:0], t.planned...)
		t.best, t.items, l.GaveUp = t.list(t.best, 1), items, gaveUp
		return true
	}
	if !ranged || !t.fits(items) && !t.fitsByWays() {
		return false
	}
	first, ok := t.settle()
	if !ok {
		return false
	}
	t.best = t.list(t.best, 1)
	// With no slots chosen, only the payload limits the litres.
	clear(t.chosen[:])
	for i := range items {
		t.planned[i] = items[i].ideal()
	}
	t.floor, _ = t.weigh()
	t.prepare()
	alone := l.trips[t.index : t.index+1]
	if t.floor, ok = l.search.run(alone, nil, first, litresSteps); ok {
		t.best, t.found = t.found, t.best
	}
	l.GaveUp = l.GaveUp || l.steps < 0
	return true
}

// exactly returns the items with no range but these litres.
func (t *trip) exactly(items []Item, litres []model.Litres) []Item {
	t.pinned = append(t.pinned[:0], items...)
	for i := range t.pinned {
		t.pinned[i].Least, t.pinned[i].Most = litres[i], litres[i]
	}
	return t.pinned
}

// settle finds the cheapest litres for the chosen slots.
func (t *trip) settle() (sum score, ok bool) {
	for i := range t.lotCount() {
		var off score
		if t.hold.surges {
			off, _ = t.shareSurging(i)
		} else {
			least, most := t.hold.bounds(t.chosen[i])
			off = t.share(&t.lots[i], least, most)
		}
		sum = sum.plus(off)
	}
	shed, ok := t.weigh()
	return sum.plus(shed), ok
}

// reduceChanges improves the trips' best loadings, whose litres score their
// floors, with changeovers in mind. It reports whether they are then sure to be
// the best, and whether they are legal.
func (l *Loader) reduceChanges(day []trip, counted bool, steps int) (sure, ok bool) {
	var floor, best score
	if len(day) == 0 {
		return true, true
	}
	h := day[0].hold
	held := h.last
	for k := range day {
		t := &day[k]
		floor = floor.plus(t.floor)
		if change := h.reload(&held, t.items, t.best, counted); change == worst || best == worst {
			best = worst
		} else {
			best = best.plus(change).plus(t.floor)
		}
	}
	if !floor.less(best) {
		return true, true
	}
	for k := range day {
		day[k].gather(day[k].items)
		day[k].prepare()
	}
	l.search.table.build(h, day, counted)
	keep := func(sum score, found bool) {
		if found && sum.less(best) {
			best = sum
			for k := range day {
				day[k].best, day[k].found = day[k].found, day[k].best
			}
		}
	}
	// A search of the whole day spends its steps on the last trips, so it needs a good start.
	if len(day) > 1 {
		keep(l.tripByTrip(day, counted, steps/2))
	}
	keep(l.search.run(day, &h.last, best, steps*len(day)))
	return l.steps >= 0, best != worst
}

// tripByTrip loads each trip at its best after the earlier ones, with no look ahead.
func (l *Loader) tripByTrip(day []trip, counted bool, steps int) (sum score, ok bool) {
	h := day[0].hold
	held := h.last
	for k := range day {
		best, ok := l.search.run(day[k:k+1], &held, worst, steps)
		if !ok {
			return sum, false
		}
		sum = sum.plus(best)
		h.reload(&held, day[k].items, day[k].found, counted)
	}
	return sum, true
}

// price copies the trips' best loadings out of the scratch space.
func price(day []trip, trips [][]Item) []Loaded {
	if len(day) == 0 {
		return nil
	}
	partCount, itemCount := 0, 0
	for k := range day {
		partCount, itemCount = partCount+len(day[k].best), itemCount+len(trips[k])
	}
	loads, parts, litres := make([]Loaded, len(day)), make([]Part, partCount), make([]model.Litres, itemCount)
	h := day[0].hold
	held := h.last
	for k, items := range trips {
		n := copy(parts, day[k].best)
		load := Loaded{Parts: parts[:n:n], Litres: litres[:len(items):len(items)]}
		parts, litres = parts[n:], litres[len(items):]
		change := h.reload(&held, items, load.Parts, false)
		load.Cost, load.Time = change.cost, change.time
		for _, part := range load.Parts {
			load.Litres[part.Item] += part.Litres
		}
		for i := range items {
			load.Cost += items[i].cost(load.Litres[i])
		}
		loads[k] = load
	}
	return loads
}

// Slack gives, by item, the least litres that it could get from the same
// compartments, whatever its own Least. Any amounts from those up to the loaded
// ones are legal together. A hold that surges has no slack.
func (l *Loader) Slack(h *Hold, items []Item, loaded Loaded) []model.Litres {
	if h.surges {
		return slices.Clone(loaded.Litres)
	}
	least := make([]model.Litres, len(items))
	for _, part := range loaded.Parts {
		if s := &h.slots[h.slotOf[part.Compartment]]; h.loading == model.Compartments && part.Litres >= s.Least && s.Least <= s.Most {
			least[part.Item] += s.Least
		} else {
			least[part.Item] += min(part.Litres, 1)
		}
	}
	return least
}
