package exact

import (
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// verify holds a column against all the rules. If its route proves illegal or
// dearer than its label, it takes the best route of the same stations instead; the
// reduced cost is infinite if there is none. It reports whether the meter lasted.
func (l *labeller) verify(c *pricedColumn) bool {
	t, key := l.in.Types[c.Type], identity{c.Set, c.Type}
	best, known := l.searched[key]
	if !known {
		if l.leastCost(t, c) <= c.Cost+routing.Tolerance {
			return l.meter.Tick()
		}
		best = pricedColumn{Column: c.Column, worth: -1}
		best.Cost, l.class = math.Inf(1), t.Class
		l.labels = append(l.labels[:0], l.first(t.Bit))
		if !l.searchSet(t, &best, 0) {
			return false
		}
		l.searched[key] = best
	}
	best.reduced = c.reduced + best.Cost - c.Cost
	*c = best
	return true
}

// leastCost is a column's cost by all the rules, with the truck alone on the roads.
// Where the evaluation may have missed a better way to drive it, the label's cost stands.
func (l *labeller) leastCost(t *routing.Type, c *pricedColumn) float64 {
	switch price, legal, sure := l.evaluator.EvaluateAlone(t, c.Route); {
	case !sure:
		return c.Cost
	case !legal:
		return math.Inf(1)
	default:
		return price.Cost + c.callCosts
	}
}

// searchSet tries every way on from a label through the rest of a column's stations.
func (l *labeller) searchSet(t *routing.Type, best *pricedColumn, at int32) bool {
	from := l.labels[at]
	if !l.meter.Spend(2) {
		return false
	}
	extend := func(from label) bool {
		for node, calls := range l.calls {
			for i := 0; i < len(calls) && best.Set.Has(int32(node)) && !from.set.Has(int32(node)); i++ {
				next := from
				if !l.hasRoom(&from, calls[i].visit) || !l.deliver(&next, at, calls[i]) || !l.promising(&next, best) || !l.load(&next) {
					continue
				}
				if l.labels = append(l.labels[:at+1], next); !l.searchSet(t, best, at+1) {
					return false
				}
			}
		}
		return true
	}
	if from.call != nil {
		if from.stops < l.class.MaxStops && !extend(from) {
			return false
		}
		if !l.endTrip(&from) {
			return true
		}
	}
	if from.set == best.Set {
		if l.goHome(&from) && best.losesTo(from.worth, from.cost) {
			c := l.column(&from)
			if c.Cost, c.Type = l.leastCost(t, &c), t.ID; c.Cost < routing.NoRoad && best.losesTo(c.worth, c.Cost) {
				c.Route = slices.Clone(c.Route)
				*best = c
			}
		}
		return true
	}
	for loaded := range l.newTrips(from) {
		if !extend(loaded) {
			return false
		}
	}
	return true
}

// promising reports whether a label could still beat a column with the rest of its stations.
func (l *labeller) promising(from *label, best *pricedColumn) bool {
	worth := from.worth
	for node, calls := range l.calls {
		if best.Set.Has(int32(node)) && !from.set.Has(int32(node)) {
			// The last call brings all the rows.
			worth += calls[len(calls)-1].worth
		}
	}
	return best.losesTo(worth, from.cost)
}
