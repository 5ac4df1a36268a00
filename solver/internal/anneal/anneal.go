// Package anneal is the simulated annealer: ruin-and-recreate moves and three
// swaps under the Metropolis rule, with geometric cooling of a population of solutions.
package anneal

import (
	"cmp"
	"slices"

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
	options  model.Options
	threads  []thread
	replicas []*state
	// builder makes and completes solutions.
	builder *state
	random  routing.Random
	fleet   []int32 // trucks by type
	first   *routing.Solution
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
	s.builder = newState(s.tables, thread{packer: s.threads[0].packer}, routing.NewRandom(options.Seed, 1))
	start := in.NewSolution(given)
	s.first = s.Complete(start)
	s.measure()
	// Placing the farthest first can use up the few trucks that fit some station, while others stand idle.
	if len(s.first.Out) > 0 && slices.ContainsFunc(s.builder.free, func(trucks int32) bool { return trucks > 0 }) {
		if second := s.complete(start, s.ableTrucks()); second.Better(s.first.Score) {
			s.first = second
		}
	}
	s.Ranking.Offer(in, s.first)
	return s
}

func (s *Search) whole(solution *routing.Solution) share {
	return share{routes: solution.Routes, out: solution.Out, trucks: s.fleet}
}

// ableTrucks counts, by visit, the trucks that could load it alone.
func (s *Search) ableTrucks() []float64 {
	able := make([]float64, s.in.N)
	for v := range s.in.N {
		for _, kind := range s.in.Types {
			if s.builder.packer.FitsTrip(kind, []int32{v}) {
				able[v] += float64(len(kind.Trucks))
			}
		}
	}
	return able
}

// Complete adds to a solution every visit that still fits somewhere.
func (s *Search) Complete(solution *routing.Solution) *routing.Solution {
	return s.complete(solution, s.rank)
}

// complete places the highest priority first, then the least of a trait, then the farthest.
func (s *Search) complete(solution *routing.Solution, trait []float64) *routing.Solution {
	if len(solution.Out) == 0 {
		return solution
	}
	farthest := s.orders[0]
	order := slices.SortedStableFunc(slices.Values(solution.Out), func(a, b int32) int {
		return cmp.Or(cmp.Compare(s.rank[a], s.rank[b]), cmp.Compare(trait[a], trait[b]), cmp.Compare(farthest[a], farthest[b]))
	})
	s.builder.load(s.whole(solution))
	s.builder.fill(order)
	return s.in.NewSolution(s.builder.current(nil))
}

// measure takes the scales of temperature and penalty from the day's costs.
func (s *Search) measure() {
	in := s.in
	var legs, cost, alone, litres float64
	for _, r := range s.first.Routes {
		c := r.Type.Class
		for trip := range in.Trips(r.Nodes) {
			// The way out and back counts as half of one leg, since few moves change it.
			cost += (in.LegCost(c, c.Depot, trip[0]) + in.LegCost(c, trip[len(trip)-1], c.Depot) + c.Fixed) / 4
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
