// Package search runs the method that the options ask for.
package search

import (
	"errors"
	"fmt"
	"slices"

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
)

// ErrOutOfReach marks a day that the exact method cannot prove.
var ErrOutOfReach = errors.New("the exact method cannot prove this day")

// Result is the solutions found, best first.
type Result struct {
	Solutions []*routing.Solution
	Proven    bool
	model.Search
}

// Run searches, starting from the given routes.
func Run(in *routing.Instance, given []routing.Route, options model.Options, budget *pace.Budget) (Result, error) {
	unproven := exact.Reach(in)
	if options.Method == model.Exact && unproven != nil {
		return Result{}, fmt.Errorf("%w: %w; use --method auto", ErrOutOfReach, unproven)
	}
	annealer := anneal.New(in, options, given)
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
	if options.Method == model.Genetic {
		ranking = breed(in, given, options, budget.Part(1, enough(enoughChildren)), &found.Search)
	} else {
		if unproven == nil {
			share, room := 0.5, exact.Ample
			if options.Method == model.Exact {
				share = 1
			} else if n > alwaysProof {
				room = exact.Thrifty
			}
			annealer.Run(budget.Part(0.25, openingMoves*(n*n*n+200)*int64(ranking.Size)))
			unproven = exact.Prove(in, ranking, budget.Beside(share, proofTicks).Meter(), room)
		}
		if unproven != nil {
			annealer.Run(budget.Part(1, enough(enoughMoves)))
		}
		found.Iterations, found.Trace = annealer.Iterations, annealer.Trace
	}

	if found.Proven = unproven == nil; found.Proven {
		found.Method = model.Exact
	} else {
		found.Unproven = unproven.Error()
	}
	// No order stays out while some truck could still take it.
	completed := routing.Ranking{Size: ranking.Size}
	for _, solution := range ranking.Solutions {
		completed.Offer(in, annealer.Complete(solution))
	}
	found.Solutions = completed.Solutions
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

func breed(in *routing.Instance, given []routing.Route, options model.Options, budget *pace.Budget, record *model.Search) *routing.Ranking {
	locked := slices.DeleteFunc(slices.Clone(given), func(r routing.Route) bool { return !in.Visits[r.Nodes[0]].Locked })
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
