package model

import "time"

// TopUpRules are the settings for orders whose quantity is known only on arrival.
type TopUpRules struct {
	// Step is the grid on which litres are counted.
	Step Litres `json:"step_litres"`
	// Spread serves orders that state none.
	Spread Share `json:"spread"`
	// MinHistory is how many recorded deliveries replace the estimate.
	MinHistory int `json:"min_history"`
	// RunOutCost is charged each time a truck runs dry at a station.
	RunOutCost Money `json:"run_out_cost"`
	// MaxCost and MaxTime cap a round's expected cost and time; 0 is no cap.
	MaxCost Money   `json:"max_cost"`
	MaxTime Seconds `json:"max_seconds"`
}

func defaultTopUpRules() TopUpRules {
	return TopUpRules{Step: 200, Spread: ShareOf(0.25), MinHistory: 5, MaxTime: Minutes(480)}
}

func (r TopUpRules) validate(at row) {
	at.require(r.Step >= 1 && r.Step <= 100_000, "top_up.step_litres", "top_up.step_litres must be from 1 to 100000")
	at.require(r.Spread >= 0 && r.Spread <= Whole, "top_up.spread", "top_up.spread must be from 0 to 1")
	at.require(r.MinHistory >= 1, "top_up.min_history", "top_up.min_history must be at least 1")
	at.money("top_up.run_out_cost", r.RunOutCost)
	at.money("top_up.max_cost", r.MaxCost)
	at.duration("top_up.max_minutes", r.MaxTime)
}

// Round is a metered truck's tour of top-ups, which may bring fixed orders too. Its
// cost is an expectation, and is kept apart from the cost of the trips. The truck
// may drive trips or other rounds before and after it.
type Round struct {
	Truck string `json:"truck"`
	// Number counts the truck's rounds from 1.
	Number int `json:"round,omitempty"`
	// Depot is where the round loads and reloads.
	Depot string `json:"depot"`
	// Shift, Driver, Approach and ReturnsTo are as in a Trip.
	Shift     int       `json:"shift,omitempty"`
	Driver    string    `json:"driver,omitempty"`
	Approach  *Approach `json:"approach,omitempty"`
	ReturnsTo string    `json:"returns_to,omitempty"`
	// The times after LeavesAt are expected ones: each reload counts by its chance.
	// They are all zero in a plan that was stored before rounds had times.
	LoadsAt   time.Time `json:"loads_at,omitzero"`
	LeavesAt  time.Time `json:"leaves_at,omitzero"`
	ReturnsAt time.Time `json:"returns_at,omitzero"`
	Breaks    []Break   `json:"breaks,omitempty"`
	// Loads is what to load before setting out.
	Loads []Load      `json:"loads"`
	Stops []RoundStop `json:"stops"`
	// Allowance is the most that the round may draw in all, of each product that has an allocation.
	Allowance []Quantity `json:"allowance,omitempty"`
	// Distance is the round driven with no return to the depot that it can avoid.
	Distance Metres `json:"km"`
	// ExpectedTime is loading, driving, service and breaks, without waiting.
	ExpectedTime Seconds `json:"expected_seconds"`
	ExpectedCost Money   `json:"expected_cost"`
	// WhenEmptyCost is the expected cost if the driver returns only when empty.
	WhenEmptyCost Money `json:"when_empty_cost"`
	// HighCost is the cost that nine days in ten stay within, by simulation.
	HighCost Money `json:"high_cost"`
	// ExpectedReloads is how often the truck comes back for more, on average.
	ExpectedReloads float64 `json:"expected_reloads"`
	// Method says how the policy was found: "exact" or "heuristic".
	Method string `json:"method"`
	// Flags gives the risk of each rule that the round keeps only on average, and
	// names those that it does not apply.
	Flags []string `json:"flags,omitempty"`
}

// RoundStop is one station of a round, with its part of the driver's card.
type RoundStop struct {
	Station string `json:"station"`
	// The truck waits from ArrivesAt to StartsAt. LeavesAt allows for a reload that is not likely.
	ArrivesAt time.Time `json:"arrives_at,omitzero"`
	StartsAt  time.Time `json:"starts_at,omitzero"`
	LeavesAt  time.Time `json:"leaves_at,omitzero"`
	// Expected has the mean of each top-up, and Fixed the fixed orders that the
	// stop delivers. Either may be empty.
	Expected []Quantity `json:"expected"`
	Fixed    []Quantity `json:"fixed,omitempty"`
	// Orders lists the rows that the stop serves, by their index in Problem.Orders.
	Orders []int `json:"orders,omitempty"`
	// RunOuts is how often the truck runs dry here and comes back to finish, on
	// average. Restocks is the chance that it goes to the next stop through the depot.
	RunOuts  Share `json:"run_outs,omitempty"`
	Restocks Share `json:"restocks,omitempty"`
	// Where the two sum to a half or more, the reload is likely and has a time of its own.
	ReloadsAt  time.Time `json:"reloads_at,omitzero"`
	ReloadedAt time.Time `json:"reloaded_at,omitzero"`
	// FromHistory lists the products whose recorded deliveries replaced the estimate.
	FromHistory []string `json:"from_history,omitempty"`
	// Card tells the driver what to do after this stop, a sentence a line.
	Card []string `json:"card"`
}

// Quantity is so many litres of a product.
type Quantity struct {
	Product string `json:"product"`
	Litres  Litres `json:"litres"`
}
