package explain

import (
	"fmt"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/rules"
	"github.com/fuelplan/fuelplan/solver/model"
)

// brokenPins explains each pin that the plan does not keep.
func (e *explainer) brokenPins() (notes []string) {
	servedBy := trucksByStation(e.plan.Itineraries())
	for _, pin := range e.Pins {
		trucks := servedBy[pin.Station]
		if slices.Contains(trucks, pin.Truck) {
			continue
		}
		why := e.whyNotPinned(pin, trucks)
		if len(trucks) > 0 {
			why += "; truck " + trucks[0] + " serves it instead"
		}
		notes = append(notes, fmt.Sprintf("the pin of station %s to truck %s is not kept: %s", pin.Station, pin.Truck, why))
	}
	return notes
}

func (e *explainer) whyNotPinned(pin model.Pin, servedBy []string) string {
	site, isStation := e.StationSite(pin.Station)
	truck, known := e.TruckIndex(pin.Truck)
	switch {
	case !isStation || len(e.Rows(site)) == 0:
		return "the station has no fixed order that can be served"
	case !known:
		return "the truck is not in the fleet"
	case !e.Available(truck):
		return "the truck is unavailable"
	case !e.MayEnter(truck, site):
		return "the truck cannot enter the station"
	}
	for _, lock := range e.Locks {
		if slices.Contains(lock.Stations, pin.Station) && slices.Contains(servedBy, lock.Truck) {
			return "the station is on a locked trip of truck " + lock.Truck
		}
	}
	rows := slices.DeleteFunc(slices.Clone(e.Rows(site)), func(row int) bool { return len(servedBy) > 0 && !e.served[row] })
	why := e.Obstacles([]int{truck}, site, rows, rules.All)
	if why == nil || slices.ContainsFunc(rows, func(row int) bool { return len(servedBy) == 0 && e.Able([]int{truck}, site, []int{row}, rules.All) }) {
		return "the truck has no room or time for it beside its other pins and locks and the orders that only it can serve, and serving orders comes first"
	}
	switch why[0].Cause {
	case model.CauseProduct:
		return "the truck or its depot lacks one of the station's products"
	case model.CauseQuantity, model.CauseTogether, model.CausePayload, model.CauseReturns:
		return "the station's orders cannot be loaded on the truck"
	default:
		return why[0].Fault
	}
}
