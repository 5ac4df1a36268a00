package loading

import (
	"math/bits"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Final rearranges a truck's chosen loadings for the printed plan. Each item keeps
// its litres, and no trip costs more or takes longer. Within that, compartments
// change product as seldom as can be found, and then the truck stays even from
// front to back as it empties, with compartments filled in multiples of step.
func (l *Loader) Final(h *Hold, trips [][]Item, chosen []Loaded, step model.Litres) []Loaded {
	if h.loading == model.Bulk {
		return chosen
	}
	day, held := l.day(h, len(trips)), h.last
	for k := range day {
		t := &day[k]
		t.items = t.exactly(trips[k], chosen[k].Litres)
		t.planned = append(t.planned[:0], chosen[k].Litres...)
		t.best = append(t.best[:0], chosen[k].Parts...)
		t.floor, t.limit = score{}, h.reload(&held, t.items, t.best, false)
	}
	gaveUp := l.GaveUp // the loading is legal and as cheap, however the search ends
	l.reduceChanges(day, true, finalSteps)
	l.GaveUp = gaveUp

	a := arrangement{hold: h, day: day, step: max(step, 1)}
	a.improve()
	for k := range day {
		sortParts(day[k].best)
	}
	return price(day, trips)
}

// arrangement is a local search that swaps what two compartments hold, or moves a lot to empty ones.
type arrangement struct {
	hold    *Hold
	day     []trip
	step    model.Litres
	changes score
	tries   int // left
}

const (
	// arrangeTries bounds the loadings that are drawn up and judged, for each trip.
	arrangeTries = 200
	// oddLevel is the flaw of a compartment with odd litres. It equals one leg with a moment of 0.05.
	oddLevel = 0.05 * 0.05
)

func (a *arrangement) improve() {
	for k := range a.day {
		t := &a.day[k]
		t.recall()
		if !a.hold.surges {
			t.best = t.list(t.best, a.step)
		}
		t.flaws = a.flaws(t, t.best)
	}
	a.changes, _ = a.countChanges(0, 0)
	a.tries = arrangeTries * len(a.day)
	for improved := true; improved; {
		improved = false
		for x := range a.hold.slots {
			for y := range x {
				// A swap on all trips at once keeps the products that follow each other.
				improved = len(a.day) > 1 && a.swap(x, y, 0, len(a.day)) || improved
				for k := range a.day {
					improved = a.swap(x, y, k, k+1) || improved
				}
			}
		}
		for k := 0; k < len(a.day) && !a.hold.surges; k++ {
			for i := range a.day[k].lotCount() {
				improved = a.move(k, i) || improved
			}
		}
	}
}

// recall makes the trip's best loading the one being tried.
func (t *trip) recall() {
	t.gather(t.items)
	t.litres = append(t.litres[:0], t.planned...)
	var level levels
	for i := range t.lotCount() {
		o, c := &t.lots[i], choice{}
		for _, part := range t.best {
			if at := t.hold.slotOf[part.Compartment]; part.Item >= o.first && part.Item < o.end && t.items[part.Item].Product == o.product {
				c.slots |= 1 << at
				level[at] += part.Litres
			}
		}
		for rest := c.slots; rest != 0; rest &= rest - 1 {
			if at := bits.TrailingZeros32(rest); level[at] < t.hold.slots[at].Least {
				c.low |= 1 << at
			}
		}
		t.chosen[i] = c
	}
}

// swap exchanges two slots on the trips from one up to another, if that is legal and better.
func (a *arrangement) swap(x, y, from, to int) bool {
	trips, differs := a.day[from:to], false
	for k := range trips {
		legal, changed := trips[k].swapped(x, y)
		if !legal {
			return false
		}
		differs = differs || changed
	}
	if !differs {
		return false
	}
	for k := 0; a.hold.surges && k < len(trips); k++ {
		trips[k].relabel(x, y)
	}
	return a.adopt(from, to)
}

// move gives a lot of trip k any other set of its own and the empty slots that is just enough, if that is better.
func (a *arrangement) move(k, i int) (improved bool) {
	t, h := &a.day[k], a.hold
	o := &t.lots[i]
	open := o.slots
	for j := range t.lotCount() {
		if j != i {
			open &^= t.chosen[j].slots
		}
	}
	var grow func(open, slots uint32, least, most model.Litres)
	grow = func(open, slots uint32, least, most model.Litres) {
		for ; open != 0 && a.tries > 0; open &= open - 1 {
			at := bits.TrailingZeros32(open)
			s, with := &h.slots[at], slots|1<<at
			switch {
			case s.Least > s.Most || least+s.Least > o.least:
			case most+s.Most < o.least:
				a.tries--
				grow(open&(open-1), with, least+s.Least, most+s.Most)
			case with != t.chosen[i].slots:
				t.other = t.chosen
				t.other[i] = choice{slots: with}
				improved = a.adopt(k, k+1) || improved
			}
		}
	}
	grow(open, 0, 0, 0)
	return improved
}

// adopt takes the other choices of the trips from one up to another, if they are better.
// Where the hold surges, their parts must already be found.
func (a *arrangement) adopt(from, to int) bool {
	if a.tries <= 0 {
		return false
	}
	trips := a.day[from:to]
	a.tries -= len(trips) + len(a.day)/8
	var gain float64
	for k := range trips {
		t := &trips[k]
		if t.chosen, t.other = t.other, t.chosen; !a.hold.surges {
			t.found = t.list(t.found, a.step)
		}
		t.otherFlaws = a.flaws(t, t.found)
		gain += t.flaws - t.otherFlaws
	}
	changes, ok := a.countChanges(from, to)
	better := ok && (changes.less(a.changes) || !a.changes.less(changes) && gain > 1e-9)
	for k := range trips {
		if t := &trips[k]; better {
			t.best, t.found, t.flaws, a.changes = t.found, t.best, t.otherFlaws, changes
		} else {
			t.chosen = t.other
		}
	}
	return better
}

// swapped sets t.other to the choices with two slots exchanged. It reports whether
// the lots still fit, and whether any has changed. Where the hold surges, only equal slots can swap.
func (t *trip) swapped(x, y int) (legal, changed bool) {
	h, both := t.hold, uint32(1)<<x|1<<y
	for i := range t.lotCount() {
		o, c := &t.lots[i], t.chosen[i]
		if held := c.slots & both; held != 0 && h.surges && h.slots[x].Fill != h.slots[y].Fill {
			return false, false
		} else if held != 0 && held != both {
			to := &h.slots[bits.TrailingZeros32(both^held)]
			low := c.low&both != 0 && to.Low > 0 || to.Least > to.Most
			if c.slots, c.low = c.slots^both, c.low&^both; low {
				c.low |= both ^ held
			}
			least, most := h.bounds(c)
			if c.slots&^o.slots != 0 || low && to.Low == 0 || least > o.least || most < o.least {
				return false, false
			}
			changed = true
		} else if held == both && h.surges {
			changed = true
		}
		t.other[i] = c
	}
	return true, changed
}

// relabel sets t.found to the best parts, with two slots exchanged.
func (t *trip) relabel(x, y int) {
	x, y = t.hold.slots[x].number, t.hold.slots[y].number
	t.found = append(t.found[:0], t.best...)
	for i := range t.found {
		if c := &t.found[i].Compartment; *c == x || *c == y {
			*c = x + y - *c
		}
	}
}

// countChanges scores the day's changeovers with the found parts on some trips, and reports whether each keeps its limit.
func (a *arrangement) countChanges(from, to int) (sum score, ok bool) {
	held := a.hold.last
	for k := range a.day {
		t := &a.day[k]
		parts := t.best
		if k >= from && k < to {
			parts = t.found
		}
		change := a.hold.reload(&held, t.items, parts, true)
		if change.exceeds(t.limit) {
			return sum, false
		}
		sum = sum.plus(change)
	}
	return sum, true
}

// flaws sums the squared moment of the load on each leg, and the flaw of each compartment with odd litres.
func (a *arrangement) flaws(t *trip, parts []Part) (sum float64) {
	var level levels
	var moment float64
	for i := len(parts) - 1; i >= 0; i-- {
		at, item := a.hold.slotOf[parts[i].Compartment], &t.items[parts[i].Item]
		level[at] += parts[i].Litres
		moment += a.hold.moment(at, parts[i].Litres, item.Density)
		if i == 0 || t.items[parts[i-1].Item].Stop != item.Stop {
			sum += moment * moment
		}
	}
	for _, litres := range level[:len(a.hold.slots)] {
		if litres%a.step != 0 {
			sum += oddLevel
		}
	}
	return sum
}
