package rounds

import (
	"fmt"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/explain"
	"github.com/fuelplan/fuelplan/solver/internal/rounds/card"
	"github.com/fuelplan/fuelplan/solver/internal/rounds/planner"
	"github.com/fuelplan/fuelplan/solver/model"
)

// join makes one plan of an arrangement.
func (d *division) join(a arrangement) *model.Plan {
	plan, search := d.withRounds(*a.trips, a), *a.trips.Search
	search.Pace, plan.Search = d.clock.record, &search
	if len(plan.Rounds) > 0 {
		search.Unproven = "the proof does not cover top-up rounds, nor how they share the trucks with the trips"
	}
	plan.Alternatives = nil
	for _, other := range a.trips.Alternatives {
		var broken []string
		if a.checked, broken = d.day.CheckWithRounds(other.Trips, planner.Plain(a.rounds)); broken == nil {
			plan.Alternatives = append(plan.Alternatives, d.withRounds(other, a))
		}
	}
	return &plan
}

// withRounds adds an arrangement's rounds to a plan of its trips, and prices those in their company.
func (d *division) withRounds(plan model.Plan, a arrangement) model.Plan {
	if len(a.rounds) > 0 {
		c := &a.checked
		plan.Trips, plan.Cost, plan.Balance, plan.Deviation, plan.Later = c.Trips, c.Cost, c.Balance, c.Deviation, c.Later
		plan.Distance, plan.EstimatedLegs = c.Distance, c.EstimatedLegs
		plan.Rounds = d.planner.Finish(plan.Trips, a.rounds)
		plan.ProvenOptimal, plan.Bound, plan.GapPercent = false, nil, nil
		plan.Unserved, plan.Changes = d.explainFixed(&plan, len(a.first) > 0), explain.Changes(d.day, &plan)
	}
	plan.Unserved = append(slices.Clip(plan.Unserved), d.planner.Explain(&plan, a.hurried)...)
	return plan
}

// explainFixed lists the fixed orders that a plan leaves out. The search for its trips
// knew nothing of the rounds, so its reasons hold only if none went first.
func (d *division) explainFixed(plan *model.Plan, roundsFirst bool) []model.Unserved {
	left, known := []model.Unserved{}, plan.Unserved
	if roundsFirst && d.whole != nil {
		known = d.whole.Unserved
	}
	var trucks []string
	for _, round := range plan.Rounds {
		trucks = append(trucks, round.Truck)
	}
	slices.Sort(trucks)
	onRounds := fmt.Sprintf("the metered trucks on top-up rounds (%s)", card.SomeOf(slices.Compact(trucks)))
	served := d.day.ServedBy(plan)
	for site := len(d.day.Depots); site < len(d.day.Depots)+len(d.day.Stations); site++ {
		missed := slices.DeleteFunc(slices.Clone(d.day.Rows(site)), func(row int) bool { return served[row] || d.day.Orders[row].LaterCost != nil })
		for _, item := range d.day.Items(missed) {
			u := model.Unserved{Station: d.day.Code(site), Product: item.Product, Tank: item.Tank, Litres: item.Litres, Cause: model.CauseFleet}
			var reasons []model.Unserved
			for _, other := range known {
				if other.Station == u.Station && other.Product == u.Product && other.Tank == u.Tank && other.Litres <= u.Litres {
					if u.Litres -= other.Litres; roundsFirst && d.whole == nil {
						other.Reason += "; " + onRounds + " were not counted"
					}
					reasons = append(reasons, other)
				}
			}
			if left = append(left, reasons...); reasons != nil && u.Litres == 0 {
				continue
			}
			u.Reason = "it could be served only with the time or the fuel of " + onRounds + ", which deliver more or at a higher priority; " +
				"raise its priority above the others"
			left = append(left, u)
		}
	}
	return left
}
