// Package search runs the method that the options ask for.
package search

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/fuelplan/fuelplan/solver/internal/anneal"
	"github.com/fuelplan/fuelplan/solver/internal/exact"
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
	// Before a proof, a day of n visits is annealed for this many times n cubed moves.
	openingMoves = 3
	// proofTicks is the proof's allowance for each iteration, where work is counted.
	proofTicks = 4
	// Auto tries a proof up to autoProof visits, but past alwaysProof only where a
	// truck's day has no more than shortRoute of them: longer routes are too many to list.
	autoProof, alwaysProof, shortRoute = 80, 30, 7
	// The ties are settled in the last share of the time, with so many moves for each station.
	polishShare, polishMoves = 0.01, 100
	// firstPlanGrace is how long a cancelled search may go on, to have a whole plan.
	firstPlanGrace = 400 * time.Millisecond
)

// ErrOutOfReach marks a day that the exact method cannot prove.
var ErrOutOfReach = errors.New("the exact method cannot prove this day")

// Result is the solutions found, best first.
type Result struct {
	Solutions []*routing.Solution
	Proven    bool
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
	unproven := exact.Reach(in, starts[0])
	if options.Method == model.Exact && unproven != nil {
		return Result{}, fmt.Errorf("%w: %w; use --method auto", ErrOutOfReach, unproven)
	}
	annealer := anneal.New(in, options, starts, whole.Grace(firstPlanGrace))
	budget := whole.Before(polishShare)
	switch {
	case options.Method == model.Anneal || options.Method == model.Genetic:
		unproven = fmt.Errorf("the %s method proves nothing", options.Method)
	case options.Method != model.Exact && unproven == nil:
		unproven = longShot(in, annealer.Ranking.Best())
	}
	n := int64(in.N)
	enough := func(each int64) int64 {
		if options.Iterations > 0 || n > 100 {
			return pace.Unlimited
		}
		return each * (n*n*n + 200)
	}

	found := Result{Search: model.Search{Method: model.Anneal}}
	ranking := &annealer.Ranking
	var proof *exact.Proof
	if options.Method == model.Genetic {
		ranking = breed(in, starts[0], options, budget.Part(1, enough(enoughChildren)), &found.Search)
	} else {
		if unproven == nil {
			share, room := 0.5, exact.Ample
			if options.Method == model.Exact {
				share = 1
			} else if n > alwaysProof {
				room = exact.Thrifty
			}
			annealer.Run(budget.Part(0.25, openingMoves*(n*n*n+200)*int64(ranking.Size)))
			if proof, unproven = exact.Prove(in, ranking, budget.Beside(share, proofTicks).Meter(), room); proof != nil {
				unproven = proof.Relaxed
			}
		}
		if unproven != nil {
			annealer.Run(budget.Part(1, enough(enoughMoves)))
		}
		found.Iterations, found.Trace = annealer.Iterations, annealer.Trace
	}

	if found.Proven = proof != nil && proof.Holds(ranking.Best()); found.Proven {
		found.Method = model.Exact
	} else {
		found.Unproven = unproven.Error()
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
	found.Trace = thin(append(found.Trace, model.TracePoint{
		Iteration: found.Iterations, Current: in.Total(completed.Best().Cost), Best: in.Total(completed.Best().Cost),
	}))
	return found, nil
}

// longShot returns why auto should not spend its time on a proof, or nil.
func longShot(in *routing.Instance, first *routing.Solution) error {
	switch served := int(in.N) - len(first.Out); {
	case in.N > autoProof:
		return fmt.Errorf("it has %d stations to serve, and auto tries a proof up to %d", in.N, autoProof)
	case in.N > alwaysProof && served > shortRoute*len(first.Routes):
		return fmt.Errorf("its trucks serve over %d stations each, and auto then tries a proof up to %d stations", shortRoute, alwaysProof)
	}
	return nil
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
