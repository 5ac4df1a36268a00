package solver

import (
	"fmt"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// compareManual prices and checks the day's manual plans beside a plan and its alternatives.
func compareManual(day *model.Day, plan *model.Plan) {
	if len(day.ManualPlans) == 0 {
		return
	}
	f := newFleet(day)
	var results []model.ManualResult
	for _, manual := range day.ManualPlans {
		priced, broken := f.judge(manual.Trips)
		visited := trucksByStation(manual.Trips)
		for i, station := range day.Stations {
			if len(visited[station.Code]) == 0 && len(f.servable(len(day.Depots)+i)) > 0 {
				broken = append(broken, fmt.Sprintf("station %s is left out", station.Code))
			}
		}
		results = append(results, model.ManualResult{
			Name: manual.Name, Total: priced.Cost.Total, Cost: priced.Cost, Distance: priced.Distance,
			BrokenRules: append([]string{}, broken...),
		})
	}
	setSavings(day, plan, results)
	for i := range plan.Alternatives {
		setSavings(day, &plan.Alternatives[i], results)
	}
}

func setSavings(day *model.Day, plan *model.Plan, results []model.ManualResult) {
	plan.Manual = slices.Clone(results)
	ours := trucksByStation(plan.Itineraries())
	for i := range plan.Manual {
		result := &plan.Manual[i]
		switch {
		case len(result.BrokenRules) > 0:
		case len(trucksByStation(day.ManualPlans[i].Trips)) != len(ours):
			result.Note = "it serves stations that this plan leaves out"
		default:
			result.Saving = new(result.Total - plan.Cost.Total)
		}
	}
}

// judge finds a loading for trips given as stations only, and checks them.
func (f *fleet) judge(itineraries []model.Itinerary) (model.Plan, []string) {
	type place struct{ trip, stop int }
	calls, places := make([][]call, len(itineraries)), map[string][]place{}
	var stations []string
	for i, trip := range itineraries {
		for stop, code := range trip.Stations {
			c := call{station: code}
			if site, known := f.day.StationSite(code); known && len(places[code]) == 0 {
				c.orders, stations = f.servable(site), append(stations, code)
			}
			calls[i], places[code] = append(calls[i], c), append(places[code], place{i, stop})
		}
	}

	// A station that is visited more than once has its orders divided among those trips.
	for _, code := range stations {
		if len(places[code]) == 1 || !f.day.Rules.SplitOrders {
			continue
		}
		first := &calls[places[code][0].trip][places[code][0].stop]
		var carriers []carrier
		for _, at := range places[code] {
			t, known := f.find(itineraries[at.trip].Truck)
			carriers = append(carriers, carrier{room: model.MaxLitres, takes: func(part []model.Order) bool {
				var stops [][]model.Order
				for _, c := range calls[at.trip] {
					stops = append(stops, c.orders)
				}
				stops[at.stop] = part
				return known && f.loader.Fits(t.hold, f.itemsOf(stops...))
			}})
		}
		for i, part := range split(carriers, first.orders) {
			calls[places[code][i].trip][places[code][i].stop].orders = part
		}
	}

	trips := make([]model.Trip, len(itineraries))
	for i, trip := range itineraries {
		trips[i].Truck = trip.Truck
		if t, known := f.find(trip.Truck); known {
			trips[i], _ = f.load(t, calls[i])
		}
	}
	return f.day.Check(trips)
}
