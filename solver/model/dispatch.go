package model

import "time"

// Dispatched is a plan in the dispatchers' hands, and what has come of it so far.
type Dispatched struct {
	Plan *Plan
	// Orders are the rows that the plan was made from, to which its stops refer.
	Orders []Order
	Loaded []LoadedTrip
	// Now is the moment before which nothing new may happen. It is 0 before the day begins.
	Now Seconds
}

// Revision is a plan that was made out of a dispatched one.
type Revision struct {
	// Problem has the rows to which the plan's stops refer.
	Problem *Problem
	Plan    *Plan
	// Detail says in a line what was changed.
	Detail string
	// Unloaded lists the loaded trips that the plan gives up, such as that of a truck that broke down.
	Unloaded []LoadedTrip
}

// Forbidden is the error for a move that cannot be made. It gives the cause.
type Forbidden string //nolint:errname // It reads well at the call, as Faults does.

func (f Forbidden) Error() string { return string(f) }

// LoadedTrip is a trip of the plan that has been loaded. Trip 0 is the truck's top-up round.
type LoadedTrip struct {
	Truck string
	Trip  int
	// At is when loading ended.
	At time.Time
	// Ended lists the stops that are done or have failed, earliest first.
	Ended []EndedStop
}

// EndedStop is a stop that the truck has left.
type EndedStop struct {
	Station string    `json:"station"`
	At      time.Time `json:"at"`
	Failed  bool      `json:"failed"`
}

// Pick names what a dispatcher takes up to move: one stop, or the orders of a
// station that are on no trip.
type Pick struct {
	Station string
	// Truck and Trip choose among a station's stops. With neither, the pick is
	// the station's only stop or, where it has none, its orders.
	Truck string
	Trip  int
	// Unplanned picks the orders that are on no trip, even if the station has a
	// stop. Product, if set, picks only those of one product.
	Unplanned bool
	Product   string
}

// Place is where a pick is put. The empty Truck takes it off the plan.
type Place struct {
	Truck string
	// Trip is the number of the truck's trip; 0 is wherever it costs least.
	Trip int
	// NewTrip makes a trip of the pick alone, before the trip of that number or after the last.
	NewTrip bool
	// Stop is the number that the stop is to have on its trip; 0 is wherever it costs least.
	Stop int
}

// Offer is what putting a pick in one place would do.
type Offer struct {
	Place
	// Extra is the rise in the plan's total cost.
	Extra Money
	// Broken is the rule that forbids the move. It is empty for a legal one.
	Broken string
}
