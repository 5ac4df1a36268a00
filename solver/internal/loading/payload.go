package loading

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// cut is litres of an item that can be left behind, at one price each, to save weight.
type cut struct {
	item         int
	litres       model.Litres
	price        float64
	grams        int64 // of a litre
	trying, best model.Litres
}

// shedSteps bounds the search for the last few litres to leave behind.
const shedSteps = 300

// weigh turns the planned litres into the cheapest that the payload allows in
// the chosen slots, and returns what that adds to their score.
func (t *trip) weigh() (added score, ok bool) {
	t.litres = append(t.litres[:0], t.planned...)
	over := -t.hold.grams
	for i, litres := range t.litres {
		over += int64(litres) * int64(t.items[i].Density)
	}
	if over <= 0 {
		return score{}, true
	}
	t.cuts = t.cuts[:0]
	for i := range t.lotCount() {
		t.listCuts(i)
	}
	slices.SortStableFunc(t.cuts, func(a, b cut) int {
		return cmp.Or(cmp.Compare(a.price*float64(b.grams), b.price*float64(a.grams)), cmp.Compare(b.grams, a.grams))
	})
	s := shedding{cuts: t.cuts, best: worst, steps: shedSteps + len(t.cuts)}
	s.cover(0, over, score{})
	t.loader.spend(shedSteps + 3*len(t.cuts) - s.steps)
	t.loader.GaveUp = t.loader.GaveUp || s.steps < 0
	copy(t.litres, t.planned)
	for _, c := range t.cuts {
		t.litres[c.item] -= c.best
	}
	return s.best, s.best != worst
}

// listCuts lists all that lot i can give up in its chosen slots, and takes it from t.litres.
func (t *trip) listCuts(i int) {
	o, surging := &t.lots[i], t.hold.surges && t.chosen[i].slots != 0
	if o.density == 0 {
		return
	}
	gap, _ := t.hold.bounds(t.chosen[i])
	for j := range t.members(o) {
		gap -= t.litres[j]
	}
	if surging {
		t.pin(t.litres)
		gap = -o.most
	}
	for gap < 0 {
		j, price, end := t.cheapestMove(o, t.litres, gap)
		if j < 0 {
			return
		}
		reached, passed := end, end
		if surging {
			r := &t.ranges[j]
			reached = farthest(r.Least, end, func(litres model.Litres) bool {
				r.Least, r.Most = litres, litres
				return t.pours(i)
			})
			if r.Least, r.Most = reached, reached; reached != end {
				passed = t.items[j].Least // so that it is not tried again
			}
		}
		if litres := t.litres[j] - reached; litres > 0 {
			t.cuts = append(t.cuts, cut{item: j, litres: litres, price: price, grams: int64(o.density)})
			gap += litres
		}
		t.litres[j] = passed
	}
}

// pin closes t.ranges on these litres.
func (t *trip) pin(litres []model.Litres) {
	for i := range t.ranges {
		t.ranges[i].Least, t.ranges[i].Most = litres[i], litres[i]
	}
}

// shedding is a knapsack search over cuts, listed by their price for a gram.
// Taking them in that order is right but for the rounding to whole litres.
type shedding struct {
	cuts  []cut
	best  score
	steps int
}

// cover sheds so many grams with cut i and the later ones.
func (s *shedding) cover(i int, grams int64, sum score) {
	if grams <= 0 {
		if sum.less(s.best) {
			s.best = sum
			for j := range s.cuts {
				s.cuts[j].best = s.cuts[j].trying
			}
		}
		return
	}
	if i = s.next(i); i == len(s.cuts) {
		return
	}
	c := &s.cuts[i]
	for c.trying = min(c.litres, model.Litres((grams+c.grams-1)/c.grams)); c.trying >= 0; c.trying-- {
		left := grams - int64(c.trying)*c.grams
		with := sum.plus(score{cost: c.price * float64(c.trying), ties: int64(c.trying)})
		if left > 0 && !s.promises(s.next(i+1), left, with) {
			break
		}
		if s.steps--; s.steps < 0 {
			break
		}
		s.cover(i+1, left, with)
	}
	c.trying = 0
}

// next is the first cut from i on that is of use. One is not while a cheaper
// one of the same density has litres left.
func (s *shedding) next(i int) int {
	decided := s.cuts[:i]
	for i < len(s.cuts) && slices.ContainsFunc(decided, func(c cut) bool { return c.grams == s.cuts[i].grams && c.trying < c.litres }) {
		i++
	}
	return i
}

// promises reports whether cut i and the later ones could shed so many grams for less than the best.
func (s *shedding) promises(i int, grams int64, sum score) bool {
	for ; i < len(s.cuts); i++ {
		c := &s.cuts[i]
		if all := int64(c.litres) * c.grams; all < grams {
			grams, sum.cost = grams-all, sum.cost+c.price*float64(c.litres)
			continue
		}
		sum.cost += c.price * float64(grams) / float64(c.grams)
		return sum.cost < s.best.cost-rounding(s.best.cost)
	}
	return false
}
