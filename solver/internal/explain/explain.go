// Package explain says what a plan leaves undone, and why: the reason for each
// unserved order, the pins that are not kept, and the changes from the previous plan.
package explain

import (
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/solver/internal/rules"
	"github.com/fuelplan/fuelplan/solver/model"
)

// explainer holds a plan against the rules.
type explainer struct {
	*rules.Fleet
	plan   *model.Plan
	served []bool
	// trips counts each truck's, and topServed is the highest priority that the plan serves, if any.
	trips     map[string]int
	topServed []int
	// The rules that depend on what the plan has taken.
	supply, bays, changeovers rules.Rule
	// left is all the rules, with what the plan leaves of the allocations, and what the trucks held before it.
	left  []rules.Rule
	taken rules.Taken
}

// Plan adds the reasons, notes and changes to a checked plan.
func Plan(fleet *rules.Fleet, plan *model.Plan) {
	e := explainer{
		Fleet: fleet, plan: plan, served: fleet.ServedBy(plan), trips: map[string]int{},
		supply: rules.SupplyAfter(plan.Trips), bays: rules.BaysAfter(fleet.Day, plan.Trips), changeovers: rules.ChangeoversAfter(plan.Trips),
		left: append(rules.AllAfter(plan.Trips), rules.ChangeoversAfter(nil)), taken: rules.TakenBy(fleet.Day, plan.Trips),
	}
	for _, trip := range plan.Trips {
		e.trips[trip.Truck]++
	}
	for row, served := range e.served {
		if served {
			e.topServed = []int{slices.Max(append(e.topServed, e.Orders[row].Priority))}
		}
	}
	plan.Unserved = e.unserved()
	plan.Notes = slices.Concat(plan.Notes, e.brokenPins(), e.longWork(), e.longWaits())
	plan.Changes = Changes(fleet.Day, plan)
}

func trucksByStation(trips []model.Itinerary) map[string][]string {
	trucks := map[string][]string{}
	for _, trip := range trips {
		for _, station := range trip.Stations {
			trucks[station] = append(trucks[station], trip.Truck)
		}
	}
	return trucks
}

// Changes lists the stations whose trucks differ from the previous plan's.
func Changes(day *model.Day, plan *model.Plan) []model.Change {
	if len(day.Previous) == 0 {
		return nil
	}
	var list []model.Change
	now := model.Plan{Trips: day.Deliveries(plan)}
	before, after := trucksByStation(day.Previous), trucksByStation(now.Itineraries())
	names := func(trucks []string) string {
		return strings.Join(slices.Compact(slices.Sorted(slices.Values(trucks))), ", ")
	}
	for _, station := range day.Stations {
		if from, to := names(before[station.Code]), names(after[station.Code]); from != to {
			list = append(list, model.Change{Station: station.Code, FromTruck: from, ToTruck: to})
		}
	}
	return list
}
