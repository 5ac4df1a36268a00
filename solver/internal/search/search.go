// Package search runs the method that the options ask for.
package search

import (
	"slices"
	"time"

	"github.com/fuelplan/fuelplan/solver/internal/anneal"
	"github.com/fuelplan/fuelplan/solver/internal/genetic"
	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

const (
	// A day of n visits gets at most this many times n cubed moves or children, so
	// that a small day which cannot be proven does not wait out the clock.
	enoughMoves    = 400
	enoughChildren = 200
	// The ties are settled in the last share of the time, with so many moves for each station.
	polishShare, polishMoves = 0.01, 100
	// firstPlanGrace is how long a cancelled search may go on, to have a whole plan.
	firstPlanGrace = 400 * time.Millisecond
)

// Result is the solutions found, best first.
type Result struct {
	Solutions []*routing.Solution
	Proven    bool
	// Bound, if known, is an objective that no plan beats which serves the same rows as the
	// best. It is not set beside a proof.
	Bound *model.Money
	model.Search
}

// Run searches from the starts, the first of which has the locked trips alone. It
// returns the best solution, and the next best that serve as much.
func Run(in *routing.Instance, starts [][]routing.Route, options model.Options, budget *pace.Budget) (Result, error) {
	found := Result{Solutions: []*routing.Solution{{}}, Proven: true, Search: model.Search{Method: model.Exact}}
	if in.N > 0 {
		var err error
		if found, err = run(in, starts, options, budget); err != nil {
			return Result{}, err
		}
	}
	found.Seed, found.Threads, found.Pace = options.Seed, options.Threads, budget.Record()
	return found, nil
}

func run(in *routing.Instance, starts [][]routing.Route, options model.Options, whole *pace.Budget) (Result, error) {
	judge, err := newJudge(in, starts[0], options)
	if err != nil {
		return Result{}, err
	}
	annealer := anneal.New(in, options, starts, whole.Grace(firstPlanGrace))
	judge.reserve(whole, annealer.Ranking.Best())
	budget := whole.Before(polishShare)
	n := int64(in.N)
	enough := func(each int64) int64 {
		if options.Iterations > 0 || n > 100 {
			return pace.Unlimited
		}
		return each * (n*n*n + 200)
	}

	found := Result{Search: model.Search{Method: model.Anneal}}
	ranking := &annealer.Ranking
	if options.Method == model.Genetic {
		ranking = breed(in, starts[0], options, budget.Part(1, enough(enoughChildren)), &found.Search)
	} else {
		if !judge.prove(annealer, budget) {
			annealer.Run(budget.Part(1, enough(enoughMoves)))
		}
		found.Iterations, found.Trace = annealer.Iterations, annealer.Trace
	}

	// No order stays out while some truck could still take it, and no start ranks above the result.
	completed, meter := routing.Ranking{Size: ranking.Size}, whole.Grace(firstPlanGrace/2)
	for _, solution := range ranking.Solutions {
		completed.Offer(annealer.Complete(solution, meter))
	}
	completed.Offer(annealer.Ranking.Best())
	best := annealer.Polish(completed.Best(), whole.Extra(polishMoves*(n+polishMoves/10)).Meter())
	found.Solutions = []*routing.Solution{best}
	// The polish may have turned the best into one of the others.
	for _, solution := range completed.Solutions {
		if len(found.Solutions) < ranking.Size && slices.Equal(solution.Missed, best.Missed) && routing.Grouping(solution.Routes) != routing.Grouping(best.Routes) {
			found.Solutions = append(found.Solutions, solution)
		}
	}
	judge.conclude(&found, completed.Best())
	found.Trace = thin(append(found.Trace, model.TracePoint{
		Iteration: found.Iterations, Current: in.Total(completed.Best().Cost), Best: in.Total(completed.Best().Cost),
	}))
	return found, nil
}

func breed(in *routing.Instance, locked []routing.Route, options model.Options, budget *pace.Budget, record *model.Search) *routing.Ranking {
	ranking := &routing.Ranking{Size: options.Alternatives + 1}
	record.Method = model.Genetic
	genetic.Run(in, locked, options.Seed, budget.Meter(), ranking, func(child *routing.Solution) {
		record.Iterations++
		if best := ranking.Best(); best == child {
			record.Trace = append(record.Trace, model.TracePoint{Iteration: record.Iterations, Current: in.Total(best.Cost), Best: in.Total(best.Cost)})
		}
	})
	return ranking
}

// thin keeps the trace short, with its first and last points.
func thin(trace []model.TracePoint) []model.TracePoint {
	const most = 60
	trace = slices.CompactFunc(trace, func(a, b model.TracePoint) bool { return a.Iteration == b.Iteration && a.Best == b.Best })
	if len(trace) <= most {
		return trace
	}
	kept := make([]model.TracePoint, most)
	for i := range kept {
		kept[i] = trace[i*(len(trace)-1)/(most-1)]
	}
	return kept
}
