package scheduler

import (
	"errors"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// setAsideFaults corrects a problem in the safest way for each row that makes no sense, and says
// so. These are the faults that the schema cannot refuse, because they lie between
// rows or between a row and the settings.
func setAsideFaults(p *model.Problem) (notes []string) {
	judged := *p
	judged.Roads = nil // the schema vouches for them, and there may be millions
	_, err := model.NewDay(&judged)
	faults, _ := errors.AsType[model.Faults](err)
	idle := map[string]bool{}
	for _, fault := range faults {
		outcome := "the truck is not used"
		switch fault.Table {
		case "shifts":
			idle[p.Shifts[fault.Row].Truck] = true
		case "trucks":
			switch truck := &p.Trucks[fault.Row]; fault.Column {
			case "max_trips":
				truck.MaxTrips, outcome = 1, "the truck makes one trip"
			case "loads_at":
				truck.LoadsAt = slices.DeleteFunc(truck.LoadsAt, func(code string) bool {
					return !slices.ContainsFunc(p.Depots, func(d model.Depot) bool { return d.Code == code && !d.Yard })
				})
				if idle[truck.Code] = idle[truck.Code] || len(truck.LoadsAt) == 0; !idle[truck.Code] {
					outcome = "the truck loads at its other depots"
				}
			default:
				idle[truck.Code] = true
			}
		default:
			continue
		}
		notes = append(notes, fault.Message+", so "+outcome)
	}
	for i, truck := range p.Trucks {
		if idle[truck.Code] {
			t := &p.Trucks[i]
			t.MinFill, t.MaxFill, t.MaxTrips, t.Unavailable = nil, nil, 1, true
		}
	}
	p.Shifts = slices.DeleteFunc(p.Shifts, func(s model.Shift) bool { return idle[s.Truck] })
	return notes
}

// addNotes puts notes first in a plan and in its alternatives, any of which may become current.
func addNotes(plan *model.Plan, notes []string) {
	plan.Notes = slices.Concat(notes, plan.Notes)
	for i := range plan.Alternatives {
		addNotes(&plan.Alternatives[i], notes)
	}
}
