// Package solver plans a delivery date. It does no I/O.
package solver

import (
	"context"

	"github.com/fuelplan/fuelplan/solver/internal/compile"
	"github.com/fuelplan/fuelplan/solver/internal/manual"
	"github.com/fuelplan/fuelplan/solver/internal/plausible"
	"github.com/fuelplan/fuelplan/solver/internal/replenish"
	"github.com/fuelplan/fuelplan/solver/internal/rounds"
	"github.com/fuelplan/fuelplan/solver/internal/search"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Solve plans the problem's fixed orders as trips and its top-ups as rounds,
// checks the plan, and prices the manual plans beside it. A cancelled search
// returns its best legal plan so far. The error is model.Faults for a problem
// that makes no sense, and wraps ErrOutOfReach when the exact method is asked
// for a day that it cannot prove.
func Solve(ctx context.Context, problem *model.Problem, options model.Options) (*model.Plan, error) {
	problem = plausible.Screen(problem)
	day, err := dayWithOrders(problem)
	if err != nil {
		return nil, err
	}
	if err := options.Validate(); err != nil {
		return nil, err
	}
	plan, err := rounds.Plan(ctx, day, options, planTrips)
	if err != nil {
		return nil, err
	}
	compareManual(day, plan)
	replenish.Outlook(day, plan)
	plausible.Annotate(problem, plan)
	if err := day.Verify(plan); err != nil {
		return nil, err
	}
	return plan, nil
}

// ErrOutOfReach marks a day that the exact method cannot prove.
var ErrOutOfReach = search.ErrOutOfReach

// Compare prices and checks a problem's manual plans beside a plan and its
// alternatives. Solve has done so already; Compare is for a plan that was made
// with only part of the fleet, or before the manual plans were known.
func Compare(problem *model.Problem, plan *model.Plan) error {
	day, err := dayWithOrders(plausible.Screen(problem))
	if err != nil {
		return err
	}
	compareManual(day, plan)
	return nil
}

func compareManual(day *model.Day, plan *model.Plan) {
	if len(day.ManualPlans) > 0 {
		manual.Compare(compile.Day(day), plan)
	}
}
