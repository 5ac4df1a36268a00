package solver_test

import (
	"testing"

	"github.com/fuelplan/fuelplan/solver"
	"github.com/fuelplan/fuelplan/solver/model"
)

func TestAManualPlanIsPricedLaterOnTheRoadsThatSolveUsed(t *testing.T) {
	// The road is in metres, so the leg is estimated: 0.1 degrees are 11.12 km, times 1.3, there and back.
	problem := &model.Problem{
		Date: "2026-01-15", Rules: model.DefaultRules(),
		Depots:   []model.Depot{{Code: "D", Position: &model.Position{Lat: 39, Lon: 22}}},
		Stations: []model.Station{{Code: "A", Position: &model.Position{Lat: 39.1, Lon: 22}}},
		Roads:    []model.Road{{From: "D", To: "A", Distance: model.Kilometres(14_000)}},
		Trucks:   []model.Truck{{Code: "T", Depot: "D", Compartments: []model.Litres{6000}}},
		Orders:   []model.Order{{Station: "A", Product: "diesel", Litres: 6000}},
	}
	plan, err := solver.Solve(t.Context(), problem, model.Options{Iterations: 10, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	problem.ManualPlans = []model.ManualPlan{{Name: "Anna", Trips: []model.Itinerary{{Truck: "T", Stations: []string{"A"}}}}}
	if err := solver.Compare(problem, plan); err != nil {
		t.Fatal(err)
	}
	if got := plan.Manual[0]; got.Cost != plan.Cost || got.Distance.Km() < 28.8 || got.Distance.Km() > 29 {
		t.Errorf("the manual plan is %+v, beside %+v", got, plan.Cost)
	}
}
