package solver

import (
	"github.com/fuelplan/fuelplan/solver/internal/edit"
	"github.com/fuelplan/fuelplan/solver/internal/plausible"
	"github.com/fuelplan/fuelplan/solver/internal/replenish"
	"github.com/fuelplan/fuelplan/solver/internal/underway"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Rest is the part of a dispatched day that can still be changed: all but the trips that are loaded.
type Rest struct{ rest *underway.Rest }

// RestOf divides a day. The problem is its input as it stands now, which may have
// changed since the plan was made. If it has a Previous plan, the rest has that of its open trips.
func RestOf(problem *model.Problem, dispatched model.Dispatched) (*Rest, error) {
	day, err := dayWithOrders(plausible.Screen(problem))
	if err != nil {
		return nil, err
	}
	rest, err := underway.Split(day, dispatched)
	if err != nil {
		return nil, err
	}
	return &Rest{rest}, nil
}

// Problem is the rest as a problem for Solve. In it no truck sets out before the
// day's Now, nor before it is back from its loaded trips.
func (r *Rest) Problem() *model.Problem { return r.rest.Problem }

// Join makes a plan for the whole day of the loaded trips and a plan for Problem.
func (r *Rest) Join(plan *model.Plan) *model.Revision {
	revision := r.rest.Join(plan)
	whole, trips := r.rest.Whole, revision.Plan.Trips
	compareManual(whole, revision.Plan)
	// A stop that has failed fills no tank.
	revision.Plan.Trips = r.rest.Delivering(trips)
	replenish.Outlook(whole, revision.Plan)
	revision.Plan.Trips = trips
	return revision
}

// Offers lists each place that a pick could be moved to, with its cost or the rule
// that forbids it. The error is model.Forbidden for a pick that cannot be moved at all.
func (r *Rest) Offers(pick model.Pick) ([]model.Offer, error) {
	desk, err := edit.New(r.rest)
	if err != nil {
		return nil, err
	}
	return desk.Offers(pick)
}

// Move gives the checked plan with one pick moved. The trucks that it leaves and joins
// are loaded and timed anew. The error is model.Forbidden for a move that breaks a rule.
func (r *Rest) Move(pick model.Pick, place model.Place) (*model.Revision, error) {
	desk, err := edit.New(r.rest)
	if err != nil {
		return nil, err
	}
	plan, detail, err := desk.Move(pick, place)
	if err != nil {
		return nil, err
	}
	plausible.Annotate(r.rest.Problem, plan)
	revision := r.Join(plan)
	// The trucks that were left alone may set out as early as they did.
	revision.Plan.From, revision.Detail = r.rest.Open.From, detail
	return revision, nil
}
