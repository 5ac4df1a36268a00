package bound

import (
	"cmp"
	"math"
	"slices"
)

const (
	// On a day of more stations, one branch is too small a part of the gap.
	mostBranched = 150
	// Branching goes on while each branch has closed this share of the gap, on average.
	leastGain = 0.005
	// setsTried is how many sets are tried out before one is chosen to branch on.
	setsTried = 4
)

// node is the plans that keep its cuts, with a bound on them and the prices last found for them.
type node struct {
	bound  float64
	cuts   []cut
	prices prices
}

// branch raises a bound further. The programme likes to send two and a half trips
// to a far town; every plan sends at most two or at least three, and the lower of
// those two cases' bounds is a bound on all. The lowest node is divided first.
func (g *generator) branch(root float64) float64 {
	open := []node{{root, g.cuts, g.prices}}
	for count := 0; ; count++ {
		slices.SortStableFunc(open, func(a, b node) int { return cmp.Compare(a.bound, b.bound) })
		bound := open[0].bound
		if len(g.stations) > mostBranched || count == len(g.stations) || g.met(bound) || bound-root < float64(count-2)*leastGain*(g.goal-root) {
			return bound
		}
		children := g.divide(open[0])
		if children == nil {
			return bound
		}
		for i := range children {
			if !g.raise(&children[i]) {
				return bound
			}
		}
		open = append(open[1:], children...)
	}
}

// divide returns the two sides of the branch that raises the master's value most,
// or nil if there is none or the meter runs out.
func (g *generator) divide(parent node) (best []node) {
	if !g.setCuts(parent.prices, parent.cuts) || !g.relax(lastSmoothing, 2) {
		return nil
	}
	base, most := g.value(g.prices), 0.0
	for _, below := range g.fractionalSets() {
		var sides []node
		score := 1.0
		for _, side := range []cut{below, {kind: atLeast, stations: below.stations, target: below.target + 1}} {
			if !g.setCuts(parent.prices, parent.cuts, side) || !g.relax(4*lastSmoothing, 8) || !g.relax(lastSmoothing, 8) {
				return nil
			}
			sides = append(sides, node{parent.bound, g.cuts, g.prices})
			score *= max(min(g.value(g.prices), g.goal)-base, 1e-5*g.goal)
		}
		if score > most {
			best, most = sides, score
		}
	}
	return best
}

// fractionalSets finds a few unlike sets that trips enter a fractional number of
// times. A set that fills its trips, and dear ones, moves the bound most.
func (g *generator) fractionalSets() (chosen []cut) {
	cuts := g.growSets(g.tripsAt(), func(s *set) cut {
		fraction := math.Abs(s.entries - math.Round(s.entries))
		if fraction < 0.1 || s.entries < 1 {
			return cut{}
		}
		return cut{kind: atMost, target: math.Floor(s.entries), score: fraction * s.price / s.entries * min(1, s.load.most()/s.entries)}
	})
	slices.SortStableFunc(cuts, byScore)
	for _, c := range cuts {
		alike := func(o cut) bool {
			shared := slices.DeleteFunc(slices.Clone(o.stations), func(s int32) bool { return !c.has(s) })
			return 5*len(shared) >= 4*max(len(o.stations), len(c.stations))
		}
		if len(chosen) < setsTried && !slices.ContainsFunc(chosen, alike) {
			chosen = append(chosen, c)
		}
	}
	return chosen
}

// raise works out a node's own bound, and reports whether the meters lasted.
func (g *generator) raise(n *node) bool {
	if !g.setCuts(n.prices, n.cuts) || !g.relax(3*lastSmoothing, 8) {
		return false
	}
	for cutRounds := 1; cutRounds > -3; cutRounds-- {
		bound, ok := g.round(lastSmoothing, cutRounds)
		if !ok {
			return false
		}
		if n.bound = max(n.bound, bound); g.met(n.bound) || g.value(g.prices)-bound < 3e-4*g.goal {
			break
		}
	}
	n.cuts, n.prices = g.cuts, g.prices
	return true
}
