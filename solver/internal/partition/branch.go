package partition

import (
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
)

// brancher is a depth-first branch and bound over the master's columns.
type brancher struct {
	*Master
	meter  *pace.Meter
	cutoff float64
	best   []Column
	saved  []basis // by depth
}

// branch returns the cheapest solution that costs less than the cut-off by more
// than the Precision, or nil. complete says that the search ran to its end.
func (m *Master) branch(cutoff float64, meter *pace.Meter) (best []Column, complete bool) {
	b := brancher{Master: m, meter: meter, cutoff: cutoff - Precision/2}
	artificial := func(j int32) bool { return m.column(j).Type == noType }
	complete = b.without(artificial, 0)
	return b.best, complete
}

// without explores the solutions that use none of the banned columns.
func (b *brancher) without(banned func(j int32) bool, depth int) bool {
	lp := &b.lp
	all := lp.live
	fixed := map[int32]float64{}
	lp.live = make([]int32, 0, len(all))
	for _, j := range all {
		if int(j) >= len(lp.rhs) && (lp.vars[j].upper == 0 || banned(j)) {
			// A basic column must stay until the simplex has pivoted it out.
			if !slices.Contains(lp.head, j) {
				continue
			}
			if lp.vars[j].upper > 0 {
				fixed[j], lp.vars[j].upper = lp.vars[j].upper, 0
			}
		}
		lp.live = append(lp.live, j)
	}
	complete := b.explore(depth)
	lp.live = all
	for j, upper := range fixed {
		lp.vars[j].upper = upper
	}
	return complete
}

func (b *brancher) explore(depth int) bool {
	lp := &b.lp
	result, bound := lp.solve(b.cutoff, b.meter)
	if result != solved {
		return result == cutOff
	}
	support := b.support()
	if !slices.ContainsFunc(support, func(u used) bool { return math.Abs(u.level-1) > 1e-5 }) {
		return b.keep(support, bound)
	}

	// A column whose reduced cost closes the gap is in no better solution.
	all := lp.live
	lp.live = slices.DeleteFunc(slices.Clone(all), func(j int32) bool {
		return int(j) >= len(lp.rhs) && !lp.basic[j] && bound+lp.reduced[j] >= b.cutoff
	})
	defer func() { lp.live = all }()
	if depth == len(b.saved) {
		b.saved = append(b.saved, basis{})
	}
	b.saved[depth].copy(&lp.basis)
	for i, side := range b.sides(support, depth+1) {
		if i > 0 {
			lp.copy(&b.saved[depth])
		}
		if bound < b.cutoff && !side() {
			return false
		}
	}
	return true
}

func (b *basis) copy(from *basis) {
	b.head, b.inverse, b.pivots = append(b.head[:0], from.head...), append(b.inverse[:0], from.inverse...), from.pivots
}

// keep takes a whole solution, and reports whether the bound confirms it as the best of its branch.
func (b *brancher) keep(support []used, bound float64) bool {
	var solution []Column
	for _, u := range support {
		solution = append(solution, *b.column(u.variable))
	}
	cost := costOf(solution)
	if cost < b.cutoff {
		b.best, b.cutoff = solution, cost-Precision/2
	}
	return bound >= cost-Precision/2
}

// sides splits a fractional solution in two: on the number of routes, else on
// whether two visits share a route, else on one column.
func (b *brancher) sides(support []used, depth int) [2]func() bool {
	if routes := b.routesThrough(support, b.regions[0].set); fraction(routes) > 1e-4 {
		// The row of all visits counts the routes as its limit less its slack.
		slack, limit := &b.lp.vars[b.firstRegion()], b.lp.rhs[b.firstRegion()]
		lower, upper := slack.lower, slack.upper
		within := func(low, high float64) func() bool {
			return func() bool {
				slack.lower, slack.upper = low, high
				defer func() { slack.lower, slack.upper = lower, upper }()
				return b.explore(depth)
			}
		}
		return [2]func() bool{within(lower, limit-math.Ceil(routes)), within(limit-math.Floor(routes), upper)}
	}

	ban := func(banned func(j int32) bool) func() bool {
		return func() bool { return b.without(banned, depth) }
	}
	set := func(j int32) Set { return b.column(j).Set }
	if pair, found := b.fractionalPair(support); found {
		return [2]func() bool{
			ban(func(j int32) bool { return set(j).Shared(pair) == 1 }),
			ban(func(j int32) bool { return set(j).Shared(pair) == 2 }),
		}
	}
	fractional := slices.MinFunc(support, func(x, y used) int {
		return int(1e6 * (math.Abs(x.level-0.5) - math.Abs(y.level-0.5)))
	}).variable
	return [2]func() bool{
		ban(func(j int32) bool { return j != fractional && set(j).Shared(set(fractional)) > 0 }),
		ban(func(j int32) bool { return j == fractional }),
	}
}

// fractionalPair is two visits that share a route about half of the time. Dear
// visits go first, since deciding them moves the bound most.
func (b *brancher) fractionalPair(support []used) (pair Set, found bool) {
	var best float64
	for at, level := range b.together(support) {
		if doubt := min(level, 1-level); doubt > 1e-5 {
			u, v := at/b.visits, at%b.visits
			if score := doubt * (1 + math.Abs(b.lp.duals[u])) * (1 + math.Abs(b.lp.duals[v])); score > best {
				best, pair = score, Set{}.With(int32(u)).With(int32(v))
			}
		}
	}
	return pair, best > 0
}
