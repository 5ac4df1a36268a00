package scheduler

import (
	"errors"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// setAsideTrucks takes out of service the trucks whose own fill limit contradicts
// the settings' other one, and says so. It is the one fault of a single row that
// the schema cannot refuse, because the database does not know the settings.
func setAsideTrucks(p *model.Problem) (notes []string) {
	fleet := model.Problem{Date: p.Date, TimeZone: p.TimeZone, Rules: p.Rules, Depots: p.Depots, Trucks: p.Trucks}
	_, err := model.NewDay(&fleet)
	faults, _ := errors.AsType[model.Faults](err)
	for _, fault := range faults {
		if fault.Table == "trucks" && fault.Column == "max_fill" {
			truck := &p.Trucks[fault.Row]
			truck.MinFill, truck.MaxFill, truck.Unavailable = nil, nil, true
			notes = append(notes, fault.Message+", so the truck is not used")
		}
	}
	return notes
}

// addNotes puts notes first in a plan and in its alternatives, any of which may become current.
func addNotes(plan *model.Plan, notes []string) {
	plan.Notes = slices.Concat(notes, plan.Notes)
	for i := range plan.Alternatives {
		addNotes(&plan.Alternatives[i], notes)
	}
}
