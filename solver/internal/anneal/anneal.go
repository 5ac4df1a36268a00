// Package anneal is the simulated annealer: ruin-and-recreate moves and three
// swaps under the Metropolis rule, with geometric cooling.
package anneal

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Search is one day's annealer. It can be run more than once, and keeps the best of all runs.
type Search struct {
	// Ranking holds the best solution and the alternatives.
	Ranking    routing.Ranking
	Iterations int64
	Trace      []model.TracePoint

	*tables
	options model.Options
	threads []*state
	random  routing.Random
	fleet   []int32 // trucks by type
	first   *routing.Solution
	// meanLeg is the scale of the temperatures.
	meanLeg float64
	// basePenalty is the least price of a litre left out.
	basePenalty float64
}

// New builds a first solution around the given routes, which must be legal.
// Options.Threads must be set.
func New(in *routing.Instance, options model.Options, given []routing.Route) *Search {
	s := &Search{
		Ranking: routing.Ranking{Size: options.Alternatives + 1},
		tables:  newTables(in, options.Moves), options: options, random: routing.NewRandom(options.Seed, 0),
	}
	for _, kind := range in.Types {
		s.fleet = append(s.fleet, int32(len(kind.Trucks)))
	}
	s.addThreads(1)
	s.first = s.Complete(in.NewSolution(given))
	s.Ranking.Offer(in, s.first)
	s.measure()
	return s
}

func (s *Search) addThreads(n int) {
	for len(s.threads) < n {
		thread := newState(s.tables, routing.NewRandom(s.options.Seed, len(s.threads)+1))
		if s.Ranking.Size > 1 {
			thread.ranking = &routing.Ranking{Size: s.Ranking.Size}
		}
		thread.pool = new(pool)
		s.threads = append(s.threads, thread)
	}
}

func (s *Search) whole(solution *routing.Solution) share {
	return share{routes: solution.Routes, out: solution.Out, trucks: s.fleet}
}

// Complete adds to a solution every visit that still fits somewhere: the highest
// priority first, then the farthest.
func (s *Search) Complete(solution *routing.Solution) *routing.Solution {
	if len(solution.Out) == 0 {
		return solution
	}
	farthest := s.orders[0]
	order := slices.SortedStableFunc(slices.Values(solution.Out), func(a, b int32) int {
		return cmp.Or(cmp.Compare(s.rank[a], s.rank[b]), cmp.Compare(farthest[a], farthest[b]))
	})
	thread := s.threads[0]
	ranking := thread.ranking
	thread.ranking = nil
	thread.load(s.whole(solution))
	thread.fill(order)
	thread.ranking = ranking
	return s.in.NewSolution(thread.current(nil))
}

// measure takes the scales of temperature and penalty from the day's costs.
func (s *Search) measure() {
	in := s.in
	var legs, cost, alone, litres float64
	for _, r := range s.first.Routes {
		c := r.Type.Class
		for trip := range in.Trips(r.Nodes) {
			w := 0.25
			cost += w * (in.LegCost(c, c.Depot, trip[0]) + in.LegCost(c, trip[len(trip)-1], c.Depot) + 1*c.Fixed)
			legs++
			for i := 1; i < len(trip); i++ {
				cost += in.LegCost(c, trip[i-1], trip[i])
				legs++
			}
		}
	}
	for v := range in.N {
		alone += s.alone[v] - in.Freight[v]
		litres += float64(max(in.Litres[v], 1))
	}
	s.meanLeg = cmp.Or(cost/max(legs, 1), alone/float64(in.N), 1) + in.Balance/float64(in.N)/10
	s.basePenalty = (0.5*alone + (s.meanLeg+in.PinCost)*float64(in.N)) / litres
}

// Run anneals until the budget is spent, or a schedule of fixed length ends.
func (s *Search) Run(budget *pace.Budget) {
	s.addThreads(s.options.Threads)
	cooling := s.options.Cooling
	hot := cmp.Or(cooling.Start, max(s.tune.hot*s.meanLeg, cooling.End))
	cold := cmp.Or(cooling.End, hot*s.tune.cold/s.tune.hot)
	sched := schedule{hot: hot, cold: cold, epochs: 100}
	threads := int64(len(s.threads))
	if cooling.Factor > 0 || cooling.MovesPerStep > 0 {
		sched.factor, sched.stepLength = cmp.Or(cooling.Factor, 0.99), cmp.Or(cooling.MovesPerStep, 50*int64(s.in.N))
		steps := max(1, math.Ceil(math.Log(cold/hot)/math.Log(sched.factor)))
		s.cool(budget.Part(1, int64(min(steps*float64(sched.stepLength*threads), 1<<62))), sched, s.first)
		return
	}

	// Past a length, one slower cooling gains less than several whose routes are recombined.
	length := int64(40*float64(s.in.N*s.in.N)) * threads
	if s.in.N <= 60 {
		sched.epochs = 24
	}
	recombine := s.recombines()
	for round := 1; ; round++ {
		if !recombine {
			s.cool(budget.Part(1, length), sched, s.first)
		} else {
			s.cool(budget.Part(0.93, length), sched, s.first)
			if !budget.Spent() && (round&(round-1) == 0 || round%4 == 0 || s.in.N > 60) {
				s.recombine(budget.Beside(1, 1).Part(1, length/4))
			}
		}
		if budget.Spent() {
			return
		}
	}
}
