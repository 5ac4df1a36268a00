package underway

import (
	"cmp"
	"maps"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Join makes a plan for the whole day of the settled trips and a checked plan for the rest.
func (r *Rest) Join(rest *model.Plan) *model.Revision {
	plan := r.join(rest)
	plan.Alternatives = nil
	for i := range rest.Alternatives {
		other := r.join(&rest.Alternatives[i])
		other.ExtraCost = other.Cost.Total - plan.Cost.Total
		plan.Alternatives = append(plan.Alternatives, *other)
	}
	detail := "the trips that are not loaded are planned anew"
	if r.now > 0 {
		detail = "the rest of the day is planned from " + r.Whole.At(r.now).Format("15:04")
	}
	return &model.Revision{Problem: r.Whole.Problem, Plan: plan, Detail: detail, Unloaded: r.unloaded}
}

func (r *Rest) join(rest *model.Plan) *model.Plan {
	plan := renumber(rest, func(row int) []int { return r.sources[row] })
	if plan.From = r.now; len(r.settled) == 0 && r.now == 0 {
		plan.Notes = slices.Concat(r.notes, plan.Notes)
		return plan
	}
	// What was proven of the rest says nothing about the whole day.
	plan.ProvenOptimal, plan.Bound, plan.GapPercent = false, nil, nil
	for i := range plan.Trips {
		plan.Trips[i].Number += r.Loaded(plan.Trips[i].Truck)
	}
	notes := slices.Clone(r.notes)
	for _, truck := range slices.Sorted(maps.Keys(r.settled)) {
		s := *r.settled[truck]
		if s.worked != nil && !goesOn(rest, s.trips[len(s.trips)-1]) {
			s = r.follow(s, "")
		}
		plan.Trips, plan.Rounds, notes = append(plan.Trips, s.trips...), append(plan.Rounds, s.rounds...), append(notes, s.warnings...)
	}
	plan.Notes = append(notes, plan.Notes...)
	slices.SortStableFunc(plan.Trips, func(a, b model.Trip) int {
		first, _ := r.Whole.TruckIndex(a.Truck)
		second, _ := r.Whole.TruckIndex(b.Truck)
		return cmp.Or(first-second, cmp.Compare(a.Truck, b.Truck), a.Number-b.Number)
	})
	plan.Cost, plan.Distance = model.Cost{}, 0
	for _, trip := range plan.Trips {
		plan.Cost, plan.Distance = plan.Cost.Plus(trip.Cost), plan.Distance+trip.Distance
	}
	checked, _ := r.Whole.Check(plan.Trips)
	plan.Balance, plan.Deviation, plan.EstimatedLegs = checked.Balance, plan.Deviation+r.deviation, checked.EstimatedLegs
	return plan
}

// goesOn reports whether a plan has more work for a trip's driver, who otherwise drives home.
func goesOn(rest *model.Plan, last model.Trip) bool {
	return slices.ContainsFunc(rest.Trips, func(t model.Trip) bool { return t.Truck == last.Truck && t.Shift == last.Shift }) ||
		slices.ContainsFunc(rest.Rounds, func(r model.Round) bool { return r.Truck == last.Truck && r.Shift == last.Shift })
}

// Delivering gives the trips of a joined plan without the stops that have failed.
func (r *Rest) Delivering(trips []model.Trip) []model.Trip {
	trips = slices.Clone(trips)
	for i, trip := range trips {
		if s := r.settled[trip.Truck]; s != nil {
			trips[i].Stops = slices.DeleteFunc(slices.Clone(trip.Stops), func(stop model.Stop) bool {
				e := ended(s.records, trip.Truck, trip.Number, stop.Station)
				return e != nil && e.Failed
			})
		}
	}
	return trips
}
