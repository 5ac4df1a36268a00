package manual

import (
	"fmt"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Compare prices and checks the day's manual plans beside a plan and its alternatives.
func Compare(in *routing.Instance, plan *model.Plan) {
	plans := []*model.Plan{plan}
	for i := range plan.Alternatives {
		plans = append(plans, &plan.Alternatives[i])
	}
	for _, ours := range plans {
		ours.Manual = []model.ManualResult{}
	}
	for _, manual := range in.Day.ManualPlans {
		theirs, broken := Judge(in, manual.Trips)
		for _, ours := range plans {
			ours.Manual = append(ours.Manual, compare(in.Day, manual, &theirs, broken, ours))
		}
	}
}

func compare(day *model.Day, manual model.ManualPlan, theirs *model.Plan, broken []string, ours *model.Plan) model.ManualResult {
	result := model.ManualResult{Name: manual.Name, Total: theirs.Cost.Total, Cost: theirs.Cost, Distance: theirs.Distance, BrokenRules: append([]string{}, broken...)}
	deliveries := day.Deliveries(ours)
	visited, weServe := map[string]bool{}, day.Served(deliveries)
	for _, trip := range manual.Trips {
		for _, station := range trip.Stations {
			visited[station] = true
		}
	}
	for i, station := range day.Stations {
		if !visited[station.Code] && slices.ContainsFunc(day.Rows(len(day.Depots)+i), func(row int) bool { return weServe[row] && day.Orders[row].LaterCost == nil }) {
			result.BrokenRules = append(result.BrokenRules, fmt.Sprintf("station %s is left out", station.Code))
		}
	}

	ourRank, theirRank := day.Rank(ours), day.Rank(theirs)
	switch saving := theirs.Cost.Total - ours.Cost.Total; {
	case len(result.BrokenRules) > 0:
	case !slices.Equal(day.Served(theirs.Trips), weServe):
		result.Note = "it does not serve the same orders as this plan"
	case len(deliveries) > len(ours.Trips):
		result.Note = "this plan brings fixed orders on top-up rounds, so their cost cannot be told apart"
	case saving < 0 && theirRank.BrokenPins > ourRank.BrokenPins:
		result.Note = "it costs less only by breaking a pin"
	case saving < 0 && theirs.Deviation > ours.Deviation && theirRank.Objective >= ourRank.Objective:
		result.Note = "it costs less only by straying further from the litres ordered"
	case saving < 0 && theirRank.Objective >= ourRank.Objective:
		result.Note = "it costs less only by sharing the work less evenly, or by changing more of the previous plan"
	case saving < 0 && len(ours.Rounds) > 0:
		result.Note = "it costs less only with trucks, time or fuel that this plan gives to top-ups"
	default:
		result.Saving = &saving
	}
	return result
}
