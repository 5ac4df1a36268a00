package search

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/fuelplan/fuelplan/solver/internal/anneal"
	"github.com/fuelplan/fuelplan/solver/internal/bound"
	"github.com/fuelplan/fuelplan/solver/internal/exact"
	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/partition"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

const (
	// Before a proof, a day of n visits is annealed for this many times n cubed moves.
	openingMoves = 3
	// Auto tries a proof up to autoProof visits, but past alwaysProof only where a
	// truck's day has no more than shortRoute of them: longer routes are too many to list.
	autoProof, alwaysProof, shortRoute = 80, 30, 7
	// Up to likelyProof visits the annealer needs little of the time, and a proof seldom
	// fails for want of it. Past that, the proof has the smaller share.
	likelyProof, likelyShare, unlikelyShare = 55, 0.6, 0.15
	// The bound has the last share of the time. Where it cannot use that much, or the
	// method is one that only searches, it has the small one.
	boundShare, smallShare = 0.1, 0.01
	// Where work is counted, the proof and the bound have so many ticks for each iteration.
	proofTicks, boundTicks = 4, 4
)

// ErrOutOfReach marks a day that the exact method cannot prove.
var ErrOutOfReach = errors.New("the exact method cannot prove this day")

// judge finds out how good a search's result is: by a proof before the long
// annealing, and failing that by a bound after it.
type judge struct {
	in      *routing.Instance
	options model.Options
	proof   *exact.Proof
	// unproven says why the search must go on without a proof.
	unproven    error
	boundBudget func() *pace.Budget
}

func newJudge(in *routing.Instance, start []routing.Route, options model.Options) (*judge, error) {
	j := &judge{in: in, options: options, unproven: exact.Reach(in, start)}
	switch {
	case options.Method == model.Exact && j.unproven != nil:
		return nil, fmt.Errorf("%w: %w; use --method auto", ErrOutOfReach, j.unproven)
	case j.onlySearches():
		j.unproven = fmt.Errorf("the %s method proves nothing", options.Method)
	}
	return j, nil
}

func (j *judge) onlySearches() bool {
	return j.options.Method == model.Anneal || j.options.Method == model.Genetic
}

// reserve takes the bound's time off the budget.
func (j *judge) reserve(whole *pace.Budget, first *routing.Solution) {
	share, processorTime := boundShare, cmp.Or(j.options.Time, time.Minute).Seconds()*float64(j.options.Threads)
	tooShort := j.options.Iterations == 0 && share*processorTime < bound.LeastTime(j.in).Seconds()
	if j.onlySearches() || tooShort || !bound.Searches(j.in, first) {
		share = smallShare
	}
	j.boundBudget = whole.Reserve(share, boundTicks)
}

// prove tries a proof where one is likely, and reports whether it leaves nothing to search for.
func (j *judge) prove(annealer *anneal.Search, budget *pace.Budget) bool {
	n, ranking := int64(j.in.N), &annealer.Ranking
	share, labels := 1.0, exact.Ample
	if j.options.Method != model.Exact && j.unproven == nil {
		if share, j.unproven = likelyShare, longShot(j.in, ranking.Best()); n > alwaysProof {
			labels = exact.Thrifty
		}
		if n > likelyProof {
			share = unlikelyShare
		}
	}
	if j.unproven != nil {
		return false
	}
	annealer.Run(budget.Part(0.25, openingMoves*(n*n*n+200)*int64(ranking.Size)))
	if j.proof, j.unproven = exact.Prove(j.in, ranking, budget.Beside(share, proofTicks).Meter(), labels); j.proof != nil {
		j.unproven = j.proof.Relaxed
	}
	return j.unproven == nil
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

// conclude gives the result its proof, or its bound and the reason why it has no proof.
// Ties aside, its first solution is the best one given.
func (j *judge) conclude(found *Result, best *routing.Solution) {
	if found.Proven = j.proof != nil && j.proof.Holds(best); found.Proven {
		found.Method = model.Exact
		return
	}
	best = found.Solutions[0]
	objective := bound.Objective(j.in, best)
	least, known := bound.Of(j.in, best, j.boundBudget().Meters(j.options.Threads))
	if j.proof != nil && slices.Equal(j.proof.Missed, best.Missed) && keepsPins(j.in, best) {
		// A proof that no plan has met is a bound all the same.
		least, known = max(least, objective-model.MoneyOf(best.Cost-j.proof.Cost+partition.Precision)), true
	}
	met := known && math.Abs((objective-least).Float()) <= partition.Precision
	if found.Proven = met && servesAll(j.in, best) && keepsPins(j.in, best); found.Proven {
		return
	}
	if found.Unproven = j.unproven.Error(); known {
		found.Bound = &least
	}
}

// servesAll reports whether it is sure that no plan serves more than a solution.
func servesAll(in *routing.Instance, s *routing.Solution) bool {
	return !in.Fleet.GaveUp() && !slices.ContainsFunc(s.Missed, func(litres model.Litres) bool { return litres > 0 })
}

// keepsPins reports whether no part of a solution's cost is for a broken pin.
func keepsPins(in *routing.Instance, s *routing.Solution) bool {
	return in.PinCost == 0 || s.Cost < in.PinCost/2
}
