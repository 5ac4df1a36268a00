package model

import "time"

// Plan is the answer to a Problem. Its JSON is what `fuelplan solve --json` prints.
type Plan struct {
	Date     string `json:"date"`
	Distance Metres `json:"km"`
	// From is set where the rest of the day was planned from that moment. The trips that
	// were loaded by then are kept as they were driven, and their past is not checked.
	From Seconds `json:"from_seconds,omitempty"`
	// ProvenOptimal is set only when no better plan of the fixed orders exists.
	ProvenOptimal bool `json:"proven_optimal"`
	Cost          Cost `json:"cost"`
	// Balance is the weighted unevenness of working time. It is not money.
	Balance Money `json:"balance"`
	// Deviation prices the litres by which deliveries differ from their orders. It is not money.
	Deviation Money `json:"deviation"`
	// Later is the price of the optional orders left for a later day. It is not money.
	Later Money `json:"later,omitempty"`
	// Bound is an objective below which no legal plan that serves the same rows and keeps
	// the same pins can go, and GapPercent the plan's distance from it, in percent of the routing cost.
	Bound      *Money   `json:"bound,omitempty"`
	GapPercent *float64 `json:"gap_percent,omitempty"`
	// EstimatedLegs counts the legs that have no road and were estimated from coordinates.
	EstimatedLegs int `json:"estimated_legs"`

	Trips    []Trip     `json:"trips"`
	Rounds   []Round    `json:"rounds,omitempty"`
	Unserved []Unserved `json:"unserved"`

	// Tanks lists the tanks that the plan fills, and those that are at risk or in doubt.
	Tanks []TankOutlook `json:"tanks,omitempty"`

	Manual []ManualResult `json:"manual"`
	// Notes explain pins and locks that could not be kept.
	Notes []string `json:"notes,omitempty"`
	// Changes lists the differences from Problem.Previous.
	Changes []Change `json:"changes,omitempty"`
	// Alternatives are the next best plans, each whole, with its ExtraCost.
	Alternatives []Plan `json:"alternatives,omitempty"`
	ExtraCost    Money  `json:"extra_cost,omitempty"`

	Search *Search `json:"search,omitempty"`
}

// Cost is money in its parts.
type Cost struct {
	Total    Money `json:"total"`
	Distance Money `json:"distance"`
	Tolls    Money `json:"tolls"`
	Freight  Money `json:"freight"`
	Fixed    Money `json:"fixed"`
	Time     Money `json:"time"`
	// Supply is the litres times what their price exceeds the day's cheapest.
	Supply Money `json:"supply"`
	// Changeovers is the cost of changing the product in compartments.
	Changeovers Money `json:"changeovers"`
}

// Routing is the total less freight: the part that planning can change.
func (c Cost) Routing() Money { return c.Total - c.Freight }

// Plus adds two costs part by part.
func (c Cost) Plus(o Cost) Cost {
	return Cost{
		Total: c.Total + o.Total, Distance: c.Distance + o.Distance, Tolls: c.Tolls + o.Tolls,
		Freight: c.Freight + o.Freight, Fixed: c.Fixed + o.Fixed, Time: c.Time + o.Time,
		Supply: c.Supply + o.Supply, Changeovers: c.Changeovers + o.Changeovers,
	}
}

// Trip is one load and its stops. The truck, its shift, the depot, the stations
// and their loads are the decision; Day.Check derives the rest.
type Trip struct {
	Truck string `json:"truck"`
	// Number counts the truck's trips from 1.
	Number int `json:"trip"`
	// Depot is where the trip loads.
	Depot string `json:"depot"`
	// Shift counts the truck's shifts of the day from 1, and is 0 where it has but one.
	Shift  int    `json:"shift,omitempty"`
	Driver string `json:"driver,omitempty"`
	// Approach is the empty drive to the depot of a truck that starts elsewhere.
	Approach *Approach `json:"approach,omitempty"`
	// ReturnsTo is where the trip ends, if not at Depot: the next trip's depot, or the truck's own.
	ReturnsTo string `json:"returns_to,omitempty"`
	// Distance includes the approach and the return.
	Distance Metres `json:"km"`
	// Cost includes the truck's fixed cost on its first trip.
	Cost Cost `json:"cost"`
	// Work is loading, driving and service, without waiting and breaks.
	Work      Seconds   `json:"work_seconds"`
	LoadsAt   time.Time `json:"loads_at"`
	LeavesAt  time.Time `json:"leaves_at"`
	ReturnsAt time.Time `json:"returns_at"`
	Stops     []Stop    `json:"stops"`
	Breaks    []Break   `json:"breaks,omitempty"`
}

// Approach is the drive from where a truck is parked to where it loads.
type Approach struct {
	From      string    `json:"from"`
	Distance  Metres    `json:"km"`
	LeavesAt  time.Time `json:"leaves_at"`
	ArrivesAt time.Time `json:"arrives_at"`
}

// Stop is a call at a station. The truck waits from ArrivesAt to StartsAt.
type Stop struct {
	Station string `json:"station"`
	// Distance is the leg that leads here.
	Distance  Metres     `json:"km"`
	ArrivesAt time.Time  `json:"arrives_at"`
	StartsAt  time.Time  `json:"starts_at"`
	LeavesAt  time.Time  `json:"leaves_at"`
	Loads     []Load     `json:"loads"`
	Returns   []Quantity `json:"returns,omitempty"`
	// Orders lists the rows that the stop serves, or has a part in, by their index in
	// Problem.Orders. Empty is the station's rows of the products that it handles.
	Orders []int `json:"orders,omitempty"`
	// Via lists the sites that the leg passes, where there is no direct road.
	Via []string `json:"via,omitempty"`
}

// Load is what one compartment delivers at one stop. Compartments count from 1;
// a bulk hold is compartment 1, and 0 marks litres for which none was found.
type Load struct {
	Compartment int    `json:"compartment"`
	Product     string `json:"product"`
	Litres      Litres `json:"litres"`
	Tank        string `json:"tank,omitempty"`
}

// Break is a driver's rest.
type Break struct {
	// AfterStop is the number of the trip's stops served before it.
	AfterStop int       `json:"after_stop"`
	StartsAt  time.Time `json:"starts_at"`
	EndsAt    time.Time `json:"ends_at"`
}

// Unserved is a station's rows of one product and tank that are left out for one
// reason. Its other rows of the product may be served.
type Unserved struct {
	Station string `json:"station"`
	Product string `json:"product"`
	Litres  Litres `json:"litres"`
	Tank    string `json:"tank,omitempty"`
	TopUp   bool   `json:"top_up,omitempty"`
	Cause   Cause  `json:"cause"`
	// Reason tells a dispatcher what is wrong and what would mend it.
	Reason string `json:"reason"`
}

// Cause is the kind of reason for which an order is unserved.
type Cause string

// The causes of an unserved order.
const (
	CauseQuantity  Cause = "quantity"
	CauseTogether  Cause = "together"
	CauseNoRoad    Cause = "no_road"
	CauseFleet     Cause = "fleet"
	CausePriority  Cause = "priority"
	CauseHours     Cause = "opening_hours"
	CauseShift     Cause = "shift"
	CauseDriving   Cause = "driving"
	CausePayload   Cause = "payload"
	CauseAccess    Cause = "access"
	CauseProduct   Cause = "product"
	CauseReturns   Cause = "returns"
	CauseTopUp     Cause = "top_up"
	CauseNoTrucks  Cause = "no_trucks"
	CauseCancelled Cause = "cancelled"

	CauseSupply     Cause = "supply"
	CauseBays       Cause = "bays"
	CauseChangeover Cause = "changeover"
	CauseDuty       Cause = "duty"
	// CauseDispatch is for an order that a change by hand has left on no trip.
	CauseDispatch Cause = "dispatch"
)

// ManualResult is a manual plan priced and checked beside ours.
type ManualResult struct {
	Name     string `json:"plan"`
	Total    Money  `json:"total"`
	Cost     Cost   `json:"cost"`
	Distance Metres `json:"km"`
	// Saving is Total less our total. It is nil where the comparison is unfair:
	// the manual plan breaks a rule, or the two plans serve different orders.
	Saving      *Money   `json:"saving"`
	BrokenRules []string `json:"broken_rules"`
	// Note says why a legal manual plan has no saving.
	Note string `json:"note,omitempty"`
}

// Change is a station whose truck differs from the previous plan's. An empty
// truck means the station is not in that plan.
type Change struct {
	Station   string `json:"station"`
	FromTruck string `json:"from_truck"`
	ToTruck   string `json:"to_truck"`
}

// Itineraries gives the plan's trips without their loading.
func (p *Plan) Itineraries() []Itinerary {
	list := make([]Itinerary, len(p.Trips))
	for i, trip := range p.Trips {
		list[i].Truck = trip.Truck
		if trip.Approach != nil || trip.ReturnsTo != "" {
			list[i].Depot = trip.Depot
		}
		for _, stop := range trip.Stops {
			list[i].Stations = append(list[i].Stations, stop.Station)
		}
	}
	return list
}
