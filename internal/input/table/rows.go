package table

import (
	"cmp"

	"github.com/fuelplan/fuelplan/solver/model"
)

// DefaultRegion is the region of the depots and stations that name none.
const DefaultRegion = "default"

// Depot is a depot with its region.
type Depot struct {
	model.Depot
	Region string
}

// Station is a station with its region.
type Station struct {
	model.Station
	Region string
}

// Absence keeps a truck off the road from one date to another, both included.
type Absence struct{ Truck, From, To, Reason string }

// Order is an order with its delivery date.
type Order struct {
	Date string
	model.Order
}

// ManualStop is one stop of a dispatcher's own plan.
type ManualStop struct {
	Date, Plan, Truck string
	Trip, Stop        int
	Station, Depot    string
}

// Pin is a pin with its delivery date.
type Pin struct {
	Date string
	model.Pin
}

// Delivery is what a station really received.
type Delivery struct {
	Date, Station, Product string
	Litres                 model.Litres
	Tank                   string
	Time                   *model.Clock
}

// Itineraries joins stops into plans. The stops come by plan, truck and trip, in driving order.
func Itineraries(stops []ManualStop) (plans []model.ManualPlan) {
	var last ManualStop
	for _, s := range stops {
		if s.Plan != last.Plan {
			plans = append(plans, model.ManualPlan{Name: s.Plan})
		}
		plan := &plans[len(plans)-1]
		if s.Plan != last.Plan || s.Truck != last.Truck || s.Trip != last.Trip {
			plan.Trips = append(plan.Trips, model.Itinerary{Truck: s.Truck})
		}
		trip := &plan.Trips[len(plan.Trips)-1]
		trip.Stations, trip.Depot, last = append(trip.Stations, s.Station), cmp.Or(trip.Depot, s.Depot), s
	}
	return plans
}
