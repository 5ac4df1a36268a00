// Package anneal is the simulated annealer: ruin-and-recreate moves and three
// swaps under the Metropolis rule, with geometric cooling of a population of solutions.
package anneal

import (
	"cmp"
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

// New builds a first solution: the best that can be made of each start, which
// is legal routes to add to. Options.Threads must be set.
func New(in *routing.Instance, options model.Options, starts [][]routing.Route, meter *pace.Meter) *Search {
	s := &Search{
		Ranking: routing.Ranking{Size: options.Alternatives + 1},
		tables:  newTables(in, options.Moves), options: options, random: routing.NewRandom(options.Seed, 0),
	}
	for _, kind := range in.Types {
		s.fleet = append(s.fleet, int32(len(kind.Trucks)))
	}
	s.addThreads(1)
	s.builder = newState(s.tables, thread{evaluator: s.threads[0].evaluator, parts: s.threads[0].parts}, routing.NewRandom(options.Seed, 1))
	start := in.NewSolution(starts[0])
	s.first = s.Complete(start, meter)
	s.measure()
	s.Ranking.Offer(s.first)
	// Placing the farthest first can use up the few trucks that fit some station, while others stand idle.
	if len(s.first.Out) > 0 && slices.ContainsFunc(s.builder.free, func(trucks int32) bool { return trucks > 0 }) {
		s.Ranking.Offer(s.complete(start, s.ableTrucks(), meter))
	}
	for _, routes := range starts[1:] {
		s.Ranking.Offer(s.Complete(in.NewSolution(routes), meter))
	}
	s.first = s.Ranking.Best()
	return s
}

func (s *Search) whole(solution *routing.Solution) share {
	part := share{routes: solution.Routes, deliveries: solution.Deliveries, trucks: s.fleet}
	for node, d := range solution.Deliveries {
		if d == s.in.Stations[node].None {
			part.unplaced = append(part.unplaced, int32(node))
		}
	}
	return part
}

// ableTrucks counts, by station, the trucks that could load it alone.
func (s *Search) ableTrucks() []float64 {
	able := make([]float64, s.in.N)
	for node, st := range s.in.Stations {
		for _, kind := range s.in.Types {
			if st.Whole != nil && s.builder.evaluator.FitsTrip(kind, st.Best.Visits) {
				able[node] += float64(len(kind.Trucks))
			}
		}
	}
	return able
}

// Complete adds to a solution every row that still fits somewhere.
func (s *Search) Complete(solution *routing.Solution, meter *pace.Meter) *routing.Solution {
	return s.complete(solution, s.rank, meter)
}

// complete places the highest priority first, then the least of a trait, then the farthest.
func (s *Search) complete(solution *routing.Solution, trait []float64, meter *pace.Meter) *routing.Solution {
	part := s.whole(solution)
	order := slices.Compact(slices.Sorted(slices.Values(slices.Concat(solution.Out, part.unplaced))))
	if len(order) == 0 {
		return solution
	}
	farthest := s.orders[0]
	slices.SortStableFunc(order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(s.rank[a], s.rank[b]), cmp.Compare(trait[a], trait[b]), cmp.Compare(farthest[a], farthest[b]))
	})
	s.builder.load(part)
	s.builder.fill(order, meter)
	return s.in.NewSolution(s.builder.current(nil))
}

// measure takes the scales of temperature and penalty from the day's costs.
func (s *Search) measure() {
	in := s.in
	var legs, cost, alone, litres float64
	for _, r := range s.first.Routes {
		c := r.Type.Class
		for at, trip := range routing.Trips(r.Visits) {
			// The way out and back counts as half of one leg, since few moves change it.
			depot := r.Visits[at]
			cost += (in.LegCost(c, depot.Node, trip[0].Node) + in.LegCost(c, trip[len(trip)-1].Node, depot.Node) + c.Fixed) / 4
			legs++
			for i := 1; i < len(trip); i++ {
				cost += in.LegCost(c, trip[i-1].Node, trip[i].Node) + c.PerSecond*float64(trip[i].Service)
				legs++
			}
		}
	}
	for node, st := range in.Stations {
		alone += s.alone[node]
		litres += float64(max(st.None.Litres, 1))
	}
	s.meanLeg = cmp.Or(cost/max(legs, 1), alone/float64(in.N), 1) + in.Balance/float64(in.N)/10
	s.basePenalty = (0.5*alone + (s.meanLeg+in.PinCost)*float64(in.N)) / litres
}
