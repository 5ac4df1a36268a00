package bound

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
)

// tolerance is the reduced cost that counts as zero. The bound gives it up once for each station.
const tolerance = 1e-7

const (
	// The smoothing, as a share of the cost of a station, starts high so that the
	// prices move fast. Bounds are worked out once it is under provingSmoothing.
	firstSmoothing, provingSmoothing, lastSmoothing, cooling = 0.15, 0.04, 0.003, 0.6
	// Quick searches go on to so many neighbours, before the first bound and after it.
	firstReach, lastReach = 12, 40
	quickRounds           = 6
	// mostStations and mostPricers bound the memory of the tables, which grows with the square of the stations.
	mostStations, mostPricers = 2000, 4
)

// generator is a run of column generation.
type generator struct {
	*master
	pricers   []*pricer
	cutPrices cutPrices
	// goal is the cost of a known plan, which no bound can pass.
	goal float64
}

// solve bounds the relaxation until the meters run out, the bound stops rising or
// it reaches the goal. It starts from the radial prices, and works on one goroutine for each meter.
func (r *relaxation) solve(radial []float64, goal float64, meters []*pace.Meter) float64 {
	var best float64
	for _, price := range radial {
		best += price
	}
	if best >= goal || len(meters) == 0 || !meters[0].Tick() {
		return best
	}
	g := generator{master: newMaster(r, radial, meters[0]), goal: goal}
	neighbours := r.nearest(lastReach)
	for _, meter := range meters[:min(len(meters), len(r.vehicles), mostPricers)] {
		g.pricers = append(g.pricers, newPricer(r, neighbours, meter))
	}
	smoothing := firstSmoothing
	for ; smoothing > provingSmoothing; smoothing *= cooling {
		if !g.generate(smoothing, firstReach) {
			return best
		}
	}
	for cutRounds := 0; ; smoothing, cutRounds = max(smoothing*cooling, lastSmoothing), 2 {
		bound, ok := g.round(smoothing, cutRounds)
		if !ok {
			return best
		}
		stalled := smoothing == lastSmoothing && bound-best < (goal-best)/50
		if best = max(best, bound); stalled || g.met(best) {
			return g.branch(best)
		}
	}
}

// met reports whether a bound is too near the goal to be worth more work.
func (g *generator) met(bound float64) bool { return bound >= g.goal*(1-5e-4) }

// round adds trips and so many rounds of cuts, and then proves a bound.
func (g *generator) round(smoothing float64, cutRounds int) (bound float64, ok bool) {
	ok = g.generate(smoothing, lastReach)
	for ; ok && cutRounds > 0; cutRounds-- {
		if cuts := g.violatedCuts(); len(cuts) > 0 {
			ok = g.setCuts(g.prices, g.cuts, cuts...) && g.generate(smoothing, lastReach)
		}
	}
	if !ok {
		return 0, false
	}
	return g.price(everywhere)
}

// relax improves the master's prices, and reports whether the meter lasted.
func (g *generator) relax(smoothing float64, rounds int) bool {
	return g.improve(smoothing*g.goal/float64(len(g.stations)), rounds)
}

// generate adds trips by quick searches until they find little, and reports whether the meters lasted.
func (g *generator) generate(smoothing float64, reach int) bool {
	for round := range quickRounds {
		// While trips are lacking, the prices would run away in a long solve.
		if !g.relax(smoothing, min(4*(1+round), 1+len(g.columns)/len(g.stations)/2)) {
			return false
		}
		value := g.value(g.prices)
		lowered, ok := g.price(reach)
		if !ok {
			return false
		}
		if value-lowered < max(smoothing/8, 1e-3)*g.goal && (value < g.goal || len(g.cuts) > 0) {
			break
		}
	}
	return g.relax(smoothing, 16)
}

// price searches the trips of all vehicles, and adds those that undercut the
// master's prices. It returns the value of prices that none of the trips searched
// undercuts, which is a bound if the search reached everywhere.
func (g *generator) price(reach int) (value float64, ok bool) {
	g.cutPrices.read(g.master)
	pace.Together(len(g.pricers), func(i int) {
		p := g.pricers[i]
		p.prices, p.cutPrices, p.reach, p.columns = slices.Clone(g.prices), &g.cutPrices, reach, p.columns[:0]
		for v := i; v < len(g.vehicles) && p.search(v); {
			v += len(g.pricers)
		}
	})
	lowered := slices.Clone(g.prices)
	for _, p := range g.pricers {
		if p.stopped {
			return 0, false
		}
		g.add(p.columns)
		for s := range g.stations {
			lowered[s] = min(lowered[s], p.prices[s])
		}
	}
	return g.value(lowered) - tolerance*float64(len(g.stations)), true
}
