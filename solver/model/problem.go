package model

// Problem is one delivery date to plan, wherever it was read from. Its JSON is
// the snapshot stored with each run. A nil pointer or an empty list means the
// default. NewDay validates it.
type Problem struct {
	// Date is YYYY-MM-DD. Benchmarks leave it empty: their clocks are plain
	// seconds, and opening hours do not repeat.
	Date string `json:"date"`
	// TimeZone is an IANA name; empty is UTC.
	TimeZone string `json:"timezone,omitempty"`
	Rules    Rules  `json:"rules"`

	Depots   []Depot   `json:"depots"`
	Stations []Station `json:"stations"`
	Products []Product `json:"products,omitempty"`
	Trucks   []Truck   `json:"trucks"`
	Orders   []Order   `json:"orders"`
	Roads    []Road    `json:"roads,omitempty"`
	Zones    []Zone    `json:"zones,omitempty"`

	Supply      []Supply     `json:"supply,omitempty"`
	Hours       []Hours      `json:"hours,omitempty"`
	Shifts      []Shift      `json:"shifts,omitempty"`
	Changeovers []Changeover `json:"changeovers,omitempty"`

	// Tanks are kept filled by orders that Solve makes.
	Tanks []Tank `json:"tanks,omitempty"`
	// Absences tell when the next chance to deliver is. For the date itself, Truck.Unavailable counts.
	Absences []Absence `json:"absences,omitempty"`

	// Matrix, if given, has the metres between all sites, row by row, depots
	// first and then stations. It serves the legs that have no road.
	Matrix []int32 `json:"matrix,omitempty"`

	ManualPlans []ManualPlan `json:"manual_plans,omitempty"`
	Pins        []Pin        `json:"pins,omitempty"`
	// Locks are trips to keep as they are: same truck, stations and stop order.
	Locks []Itinerary `json:"locks,omitempty"`
	// Previous is the plan to stay close to, at Rules.ChangeCost a moved station.
	Previous []Itinerary `json:"previous,omitempty"`
	// From is the moment before which no truck sets out, when the rest of a day is planned.
	From Seconds `json:"from_seconds,omitempty"`

	// Doubts name the data that is legal but absurd. The solver finds them.
	Doubts []Doubt `json:"doubts,omitempty"`
}

// Doubt is a finding about a problem's data, in words for a dispatcher.
type Doubt struct {
	// Site is set where the finding has cost a depot or a station its coordinates.
	Site string `json:"site,omitempty"`
	Text string `json:"text"`
}

// Position is a place on the globe, in degrees.
type Position struct {
	Lat float64 `json:"lat"`
	Lon float64 `json:"lon"`
}

// Depot is where trucks load or park. Depots and stations share one set of codes.
type Depot struct {
	Code     string    `json:"depot"`
	Name     string    `json:"name,omitempty"`
	Position *Position `json:"position,omitempty"`
	// Products lists what the depot stocks; empty is everything.
	Products []string `json:"products,omitempty"`
	// Yard says that trucks park here and cannot load.
	Yard bool `json:"yard,omitempty"`
	// Bays is how many trucks can load at once; 0 is no limit.
	Bays int `json:"bays,omitempty"`
	// Loading takes LoadTime, by default Rules.LoadTime, and the litres at
	// LitresPerMinute unless that is 0.
	LoadTime        *Seconds `json:"load_seconds,omitempty"`
	LitresPerMinute float64  `json:"litres_per_minute,omitempty"`
}

// Station is a place that orders fuel.
type Station struct {
	Code     string    `json:"station"`
	Name     string    `json:"name,omitempty"`
	Position *Position `json:"position,omitempty"`
	// Service starts between Opens and Closes, which may cross midnight.
	Opens   *Clock   `json:"opens,omitempty"`
	Closes  *Clock   `json:"closes,omitempty"`
	Service *Seconds `json:"service_seconds,omitempty"`
	// Trucks lists the trucks that can enter; empty is all.
	Trucks []string `json:"trucks,omitempty"`
}

// Product describes a fuel. Orders may name products that are not listed.
type Product struct {
	Code string `json:"product"`
	// Density is 0 where unknown; trucks with a payload cannot then carry the product.
	Density  Density `json:"kg_per_litre,omitempty"`
	UNNumber string  `json:"un_number,omitempty"`
	// ApartFrom lists the products that never share a trip with this one. It is
	// a pointer so that products can be compared with ==.
	ApartFrom *[]string `json:"apart_from,omitempty"`
}

// Loading is the way a truck carries its load.
type Loading string

// The ways of loading. The empty value is Compartments.
const (
	// Compartments: each holds one station's one product and is emptied there.
	Compartments Loading = "compartments"
	// Metered: each compartment holds one product and serves any number of stops.
	Metered Loading = "metered"
	// Bulk: one shared hold, the sum of the compartments, which also takes returns.
	Bulk Loading = "bulk"
)

// NoStopLimit as MaxStops lets a trip make any number of stops.
const NoStopLimit = -1

// Truck is one tanker of the fleet.
type Truck struct {
	Code  string `json:"truck"`
	Depot string `json:"depot"`
	// Compartments are the sizes, front to back.
	Compartments []Litres `json:"compartments_litres"`
	Loading      Loading  `json:"loading,omitempty"`
	MinFill      *Share   `json:"min_fill,omitempty"`
	MaxFill      *Share   `json:"max_fill,omitempty"`
	// Shells are the compartments' whole volumes, by which the ADR rule judges the fill.
	Shells []Litres `json:"shell_litres,omitempty"`
	// Baffled says surge plates divide every compartment as ADR asks.
	Baffled bool `json:"baffled,omitempty"`
	// PayloadKg is 0 for no limit.
	PayloadKg int64 `json:"payload_kg,omitempty"`
	// Products lists what the truck may carry; empty is everything.
	Products []string `json:"products,omitempty"`
	// Dedicated has the one product that a compartment may hold, by its number from 1.
	Dedicated map[int]string `json:"dedicated,omitempty"`
	// LastProducts has what each compartment held last before this plan, by its number from 1.
	LastProducts map[int]string `json:"last_products,omitempty"`
	// LoadsAt lists the depots where the truck may load. Empty is its own or, from a yard, any.
	LoadsAt []string `json:"loads_at,omitempty"`
	// LitresPerMinute is the rate of unloading; 0 adds no time by the litre.
	LitresPerMinute float64 `json:"litres_per_minute,omitempty"`

	CostPerKm   *Money `json:"cost_per_km,omitempty"`
	CostPerHour *Money `json:"cost_per_hour,omitempty"`
	FixedCost   Money  `json:"fixed_cost,omitempty"`

	// ShiftStart and ShiftEnd serve a truck that has no rows in Problem.Shifts.
	ShiftStart *Clock `json:"shift_start,omitempty"`
	ShiftEnd   *Clock `json:"shift_end,omitempty"`
	// MaxDuty is the longest a driver may be on duty within a shift; 0 is no limit.
	MaxDuty Seconds `json:"max_duty_seconds,omitempty"`
	// MaxTrips is the trips of one shift, and 0 for one. More need a shift that ends, or a MaxDuty.
	MaxTrips int `json:"max_trips,omitempty"`
	// MaxStops is 0 for Rules.MaxStops, or NoStopLimit.
	MaxStops int `json:"max_stops,omitempty"`

	// Unavailable keeps the truck out of the plan on this date.
	Unavailable bool `json:"unavailable,omitempty"`
	// RecentTrips counts the truck's trips in recent days, and breaks ties.
	RecentTrips int `json:"recent_trips,omitempty"`
	// Worked is set for a truck that has already set out on the date.
	Worked *Worked `json:"worked,omitempty"`
}

// Worked is what a truck has behind it when the rest of a day is planned. Its
// fixed cost is paid, and the trips that it has made are not in the problem.
type Worked struct {
	// The truck is free and empty at the site At, from Until on.
	At    string  `json:"at"`
	Until Seconds `json:"until_seconds"`
	// Its driver has been on duty from Since, and has made so many Trips.
	Since Seconds `json:"since_seconds"`
	Trips int     `json:"trips"`
	// The driving and the work of that duty: in all, and since the last break that counted.
	Driven  Seconds `json:"driven_seconds"`
	AtWheel Seconds `json:"at_wheel_seconds"`
	Work    Seconds `json:"work_seconds"`
	AtWork  Seconds `json:"at_work_seconds"`
	// Rested is the sum of its breaks.
	Rested Seconds `json:"rested_seconds"`
	// Split says that it has taken the first part of a break from driving.
	Split bool `json:"split,omitempty"`
}

// Order is one row of an order book. A row is served whole or not at all. Rows
// for one station, product and tank that go on one visit are loaded as their sum.
type Order struct {
	// ID traces the row to its source; 0 where there is none.
	ID      int64  `json:"id,omitempty"`
	Station string `json:"station"`
	Product string `json:"product"`
	// Litres is the quantity, or a top-up's estimate. It is 0 only for a call
	// that delivers nothing, which needs a bulk truck.
	Litres Litres `json:"litres"`
	// MinLitres and MaxLitres bound what may be delivered; 0 is Litres.
	MinLitres Litres `json:"min_litres,omitempty"`
	MaxLitres Litres `json:"max_litres,omitempty"`
	// ReturnLitres is what the station hands back; it needs a bulk truck.
	ReturnLitres Litres `json:"return_litres,omitempty"`
	// Priority decides who is served when not all can be: higher goes first.
	Priority int `json:"priority,omitempty"`
	// Tank names the station's tank. Rows for different tanks never share an unmetered compartment.
	Tank string `json:"tank,omitempty"`
	// Service starts between NotBefore and NotAfter, and loading no sooner than ReadyAt.
	NotBefore *Clock `json:"not_before,omitempty"`
	NotAfter  *Clock `json:"not_after,omitempty"`
	ReadyAt   *Clock `json:"ready_at,omitempty"`
	// LatestDate is the last day on which the order is good; empty is the problem's date.
	LatestDate string `json:"latest_date,omitempty"`
	// LaterCost makes the row optional: it does not count among the litres
	// served, and leaving it for a later day adds this much to the objective.
	LaterCost *Money `json:"later_cost,omitempty"`
	// DeviationCost replaces Rules.DeviationCost for this row.
	DeviationCost *Money `json:"deviation_cost,omitempty"`
	// Why is set on the rows that were made from a tank's forecast, and gives the reason.
	Why string `json:"why,omitempty"`

	// TopUp says the quantity is known only on arrival.
	TopUp bool `json:"top_up,omitempty"`
	// Spread is a top-up's standard deviation as a share of the estimate.
	Spread *Share `json:"spread,omitempty"`
	// History is the station's recorded deliveries of the product, oldest first.
	History []Litres `json:"history,omitempty"`
}

// Road joins two sites. It serves both ways unless its reverse is listed too.
type Road struct {
	From     string   `json:"from"`
	To       string   `json:"to"`
	Distance Metres   `json:"km"`
	Toll     Money    `json:"toll,omitempty"`
	Time     *Seconds `json:"seconds,omitempty"`
}

// Zone is a band of the freight tariff, from a distance to the next zone's.
type Zone struct {
	From    Metres `json:"from_km"`
	PerM3   Money  `json:"per_m3"`
	PerM3Km Money  `json:"per_m3_km,omitempty"`
}

// Supply is a product's price and allocation at a depot. A row for the date
// replaces the row with no date.
type Supply struct {
	Depot   string `json:"depot"`
	Product string `json:"product"`
	Date    string `json:"date,omitempty"`
	// PerM3 is nil where there is no price, which counts as the day's cheapest.
	PerM3 *Money `json:"price_per_m3,omitempty"`
	// Available is the most that may be loaded on the day; nil is no limit.
	Available *Litres `json:"available_litres,omitempty"`
}

// Hours is one stretch in which a station or a depot is open. A site with such
// rows is closed at all other times. Rows for a Date replace those by weekday,
// and a row with no times closes its days.
type Hours struct {
	Site   string   `json:"site"`
	Days   Weekdays `json:"days,omitempty"`
	Date   string   `json:"date,omitempty"`
	Opens  *Clock   `json:"opens,omitempty"`
	Closes *Clock   `json:"closes,omitempty"`
}

// Shift is one driver's turn on a truck, on the Days on which it starts. A truck
// with such rows works at no other times.
type Shift struct {
	Truck  string   `json:"truck"`
	Start  Clock    `json:"start"`
	End    Clock    `json:"end"`
	Days   Weekdays `json:"days,omitempty"`
	Driver string   `json:"driver,omitempty"`
}

// Changeover is what it takes to load one compartment with a product after another.
type Changeover struct {
	From  string  `json:"from_product"`
	To    string  `json:"to_product"`
	Cost  Money   `json:"cost,omitempty"`
	Never bool    `json:"never,omitempty"`
	Time  Seconds `json:"seconds,omitempty"`
}

// Itinerary is a trip without its loading: a truck and its stations in order.
// A truck's itineraries are listed in driving order.
type Itinerary struct {
	Truck    string   `json:"truck"`
	Stations []string `json:"stations"`
	// Depot is where the trip loads; empty leaves that open.
	Depot string `json:"depot,omitempty"`
}

// ManualPlan is a dispatcher's own plan for the date.
type ManualPlan struct {
	Name  string      `json:"plan"`
	Trips []Itinerary `json:"trips"`
}

// Pin asks that a station be served by one truck.
type Pin struct {
	Station string `json:"station"`
	Truck   string `json:"truck"`
}
