package solver

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/solver/internal/sample"
	"github.com/fuelplan/fuelplan/solver/model"
)

func twoTrucks(orders ...model.Order) *model.Problem {
	p := line(orders...)
	p.Trucks = append(p.Trucks, tanker("U", 2000, 2000))
	p.Trucks[1].FixedCost = model.MoneyOf(5000)
	return p
}

func TestAPinIsKeptWhateverItCosts(t *testing.T) {
	t.Parallel()
	p := twoTrucks(diesel("A", 2000), diesel("C", 2000))
	p.Pins = []model.Pin{{Station: "C", Truck: "U"}, {Station: "A", Truck: "T"}}
	plan := planned(t, p)
	expect(t, "the plan", routesOf(plan), "T:A U:C")
	expect(t, "the notes", len(plan.Notes), 0)
}

func TestAPinThatCannotBeKeptIsExplainedAndItsStationServed(t *testing.T) {
	t.Parallel()
	for says, arrange := range map[string]func(p *model.Problem){
		"the truck is unavailable; truck T serves it instead": func(p *model.Problem) { p.Trucks[1].Unavailable = true },
		"cannot be loaded on the truck":                       func(p *model.Problem) { p.Orders[1].Litres = 6000 },
		"cannot enter the station":                            func(p *model.Problem) { p.Stations[2].Trucks = []string{"T"} },
		"not in the fleet":                                    func(p *model.Problem) { p.Pins[0].Truck = "X" },
		"after its shift ends at 00:30;":                      func(p *model.Problem) { p.Trucks[1].ShiftEnd = at("00:30") },
		"the orders that only it can serve":                   func(p *model.Problem) { p.Stations[0].Trucks = []string{"U"} },
	} {
		p := twoTrucks(diesel("A", 2000), diesel("C", 4000))
		p.Pins = []model.Pin{{Station: "C", Truck: "U"}}
		arrange(p)
		if plan := planned(t, p); len(plan.Unserved) > 0 || len(plan.Notes) != 1 || !strings.Contains(plan.Notes[0], says) {
			t.Errorf("notes %q and unserved %v, want %q", plan.Notes, plan.Unserved, says)
		}
	}
}

func TestALockedTripStaysAsItIsOrIsExplained(t *testing.T) {
	t.Parallel()
	for _, method := range []model.Method{model.Auto, model.Genetic} {
		p := twoTrucks(diesel("A", 2000), diesel("B", 2000), diesel("C", 2000))
		p.Locks = []model.Itinerary{{Truck: "T", Stations: []string{"C", "A"}}}
		expect(t, "the plan", routesOf(solved(t, p, model.Options{Method: method, Iterations: 2000})), "T:C-A U:B")
	}

	p := twoTrucks(diesel("A", 2000), diesel("B", 2000), diesel("C", 2000))
	p.Locks = []model.Itinerary{{Truck: "T", Stations: []string{"C", "A"}}}
	p.Trucks[0].ShiftStart, p.Trucks[0].ShiftEnd, p.Trucks[0].MaxTrips, p.Stations[1].Closes = at("06:00"), at("12:00"), 2, at("06:30")
	expect(t, "with a trip to spare, the plan", routesOf(planned(t, p)), "T:B T:C-A")

	p.Locks = []model.Itinerary{{Truck: "U", Stations: []string{"A", "B", "C"}}}
	plan := planned(t, p)
	expect(t, "the notes", fmt.Sprint(plan.Notes), "[the locked trip of truck U (A, B, C) is not kept: truck U, trip 1: its orders have no legal loading on this truck]")
	expect(t, "unserved", len(plan.Unserved), 0)
}

func TestPlanningAgainChangesOnlyWhatItMust(t *testing.T) {
	t.Parallel()
	p := sample.Fuel(3, 90)
	p.Trucks = append(p.Trucks, model.Truck{Code: "spare", Depot: "D", Compartments: p.Trucks[0].Compartments, Unavailable: true})
	first := solved(t, p, model.Options{Iterations: 3000, Threads: 1})
	p.Previous = first.Itineraries()
	expect(t, "with nothing new, the changes", len(planned(t, p).Changes), 0)

	broken := p.Previous[slices.IndexFunc(p.Previous, func(trip model.Itinerary) bool { return trip.Truck == "T1" })]
	p.Trucks[0].Unavailable, p.Trucks[len(p.Trucks)-1].Unavailable = true, false
	plan := planned(t, p)
	expect(t, "after a breakdown, the changes", len(plan.Changes), len(broken.Stations))
	for _, change := range plan.Changes {
		if change.FromTruck != "T1" || change.ToTruck == "" {
			t.Errorf("%+v", change)
		}
	}

	p.Rules.ChangeCost = 0
	if free := planned(t, p); len(free.Changes) <= len(plan.Changes) || free.Cost.Total >= plan.Cost.Total {
		t.Errorf("with changes free there are %d for %s, against %d for %s", len(free.Changes), free.Cost.Total, len(plan.Changes), plan.Cost.Total)
	}
}
