package model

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

// Round is a metered truck's day of top-ups. Its cost is an expectation, and is
// kept apart from the cost of the fixed orders.
type Round struct {
	Truck string `json:"truck"`
	Depot string `json:"depot"`
	// Loads is what to load before setting out.
	Loads []Load      `json:"loads"`
	Stops []RoundStop `json:"stops"`
	// Distance is the round driven with no return to the depot.
	Distance     Metres  `json:"km"`
	ExpectedTime Seconds `json:"expected_seconds"`
	ExpectedCost Money   `json:"expected_cost"`
	// WhenEmptyCost is the expected cost if the driver returns only when empty.
	WhenEmptyCost Money `json:"when_empty_cost"`
	// Method says how the policy was found: exactly or by the heuristic.
	Method string `json:"method"`
	// Flags names the rules in force that this round does not honour.
	Flags []string `json:"flags,omitempty"`
}

// RoundStop is one station of a round, with its part of the driver's card.
type RoundStop struct {
	Station  string     `json:"station"`
	Expected []Quantity `json:"expected"`
	// Card tells the driver what to do after this stop, a sentence a line.
	Card []string `json:"card"`
}

// Quantity is so many litres of a product.
type Quantity struct {
	Product string `json:"product"`
	Litres  Litres `json:"litres"`
}
