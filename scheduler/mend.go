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

// completeAlternatives gives each alternative the notes of the best plan and its
// own savings, so that the views read the same way once a dispatcher has picked it.
func completeAlternatives(best *model.Plan) {
	for i := range best.Alternatives {
		other := &best.Alternatives[i]
		if len(other.Notes) == 0 {
			other.Notes = best.Notes
		}
		if len(other.Manual) > 0 {
			continue
		}
		sameOrders := slices.EqualFunc(other.Unserved, best.Unserved, func(a, b model.Unserved) bool {
			return a.Station == b.Station && a.Product == b.Product && a.TopUp == b.TopUp
		})
		other.Manual = slices.Clone(best.Manual)
		for j := range other.Manual {
			switch manual := &other.Manual[j]; {
			case manual.Saving == nil:
			case sameOrders:
				manual.Saving = new(manual.Total - other.Cost.Total)
			default:
				manual.Saving, manual.Note = nil, "the two plans serve different orders"
			}
		}
	}
}
