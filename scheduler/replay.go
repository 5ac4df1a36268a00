package scheduler

import (
	"context"
	"fmt"
	"reflect"

	"github.com/fuelplan/fuelplan/solver"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// Replay solves a stored run again, from its snapshot, its settings, its seed and
// its counts of moves, and lists how the plan differs. It stores nothing.
// The counts of another version of the search mean nothing to this one, which then
// searches for as long as the run was allowed to.
func Replay(ctx context.Context, rec *store.Recording) (again *model.Plan, differences []string, err error) {
	options := rec.Options
	if search := rec.Plan.Search; search != nil {
		options.Seed, options.Threads = search.Seed, search.Threads
		if rec.SearchVersion == solver.SearchVersion() {
			options.Pace = search.Pace
		}
	}
	if again, err = solver.Solve(ctx, rec.Problem, options); err != nil {
		return nil, nil, err
	}
	if ctx.Err() != nil {
		return nil, nil, errInterrupted
	}
	return again, planDifferences(rec.Plan, again), nil
}

// planDifferences compares what was decided, and what it costs.
func planDifferences(stored, again *model.Plan) (list []string) {
	if stored.Cost != again.Cost {
		list = append(list, fmt.Sprintf("the cost was %s and is now %s", stored.Cost.Total, again.Cost.Total))
	}
	if !reflect.DeepEqual(stored.Itineraries(), again.Itineraries()) {
		list = append(list, "the trips differ")
	} else if fmt.Sprint(loadsOf(stored)) != fmt.Sprint(loadsOf(again)) {
		list = append(list, "the trips are loaded differently")
	}
	if !reflect.DeepEqual(roundsOf(stored), roundsOf(again)) {
		list = append(list, "the top-up rounds differ")
	}
	if fmt.Sprint(leftOut(stored)) != fmt.Sprint(leftOut(again)) {
		list = append(list, "other orders are unserved")
	}
	return list
}

func roundsOf(plan *model.Plan) (rounds []string) {
	for _, round := range plan.Rounds {
		text := fmt.Sprint(round.Truck, round.Depot, round.Loads, round.ExpectedCost)
		for _, stop := range round.Stops {
			text += fmt.Sprint(stop.Station, stop.Expected, stop.Fixed, stop.Card)
		}
		rounds = append(rounds, text)
	}
	return rounds
}

func loadsOf(plan *model.Plan) (loads [][]model.Load) {
	for _, trip := range plan.Trips {
		for _, stop := range trip.Stops {
			loads = append(loads, stop.Loads)
		}
	}
	return loads
}

// leftOut drops the reasons, whose wording may change between releases.
func leftOut(plan *model.Plan) (orders []model.Unserved) {
	for _, u := range plan.Unserved {
		orders = append(orders, model.Unserved{Station: u.Station, Product: u.Product, Litres: u.Litres, TopUp: u.TopUp})
	}
	return orders
}
