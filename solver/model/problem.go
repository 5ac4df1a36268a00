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
	// Matrix, if given, has the metres between all sites, row by row, depots
	// first and then stations. It serves the legs that have no road.
	Matrix []int32 `json:"matrix,omitempty"`

	ManualPlans []ManualPlan `json:"manual_plans,omitempty"`
	Pins        []Pin        `json:"pins,omitempty"`
	// Locks are trips to keep as they are: same truck, stations and stop order.
	Locks []Itinerary `json:"locks,omitempty"`
	// Previous is the plan to stay close to, at Rules.ChangeCost a moved station.
	Previous []Itinerary `json:"previous,omitempty"`
}

// Position is a place on the globe, in degrees.
type Position struct {
	Lat float64 `json:"lat"`
	Lon float64 `json:"lon"`
}

// Depot is where trucks load. Depots and stations share one set of codes.
type Depot struct {
	Code     string    `json:"depot"`
	Name     string    `json:"name,omitempty"`
	Position *Position `json:"position,omitempty"`
	// Products lists what the depot stocks; empty is everything.
	Products []string `json:"products,omitempty"`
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
	// Baffled says surge plates divide every compartment as ADR asks.
	Baffled bool `json:"baffled,omitempty"`
	// PayloadKg is 0 for no limit.
	PayloadKg int64 `json:"payload_kg,omitempty"`
	// Products lists what the truck may carry; empty is everything.
	Products []string `json:"products,omitempty"`

	CostPerKm   *Money `json:"cost_per_km,omitempty"`
	CostPerHour *Money `json:"cost_per_hour,omitempty"`
	FixedCost   Money  `json:"fixed_cost,omitempty"`

	ShiftStart *Clock `json:"shift_start,omitempty"`
	ShiftEnd   *Clock `json:"shift_end,omitempty"`
	// MaxTrips is 0 for one trip. More than one needs a ShiftEnd.
	MaxTrips int `json:"max_trips,omitempty"`
	// MaxStops is 0 for Rules.MaxStops, or NoStopLimit.
	MaxStops int `json:"max_stops,omitempty"`

	// Unavailable keeps the truck out of the plan on this date.
	Unavailable bool `json:"unavailable,omitempty"`
	// RecentTrips counts the truck's trips in recent days, and breaks ties.
	RecentTrips int `json:"recent_trips,omitempty"`
}

// Order is one row of an order book. Rows for one station and product are
// planned as their sum.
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

// Itinerary is a trip without its loading: a truck and its stations in order.
// A truck's itineraries are listed in driving order.
type Itinerary struct {
	Truck    string   `json:"truck"`
	Stations []string `json:"stations"`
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
