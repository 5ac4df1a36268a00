package model

// FillRule says how full a compartment may be on the road.
type FillRule string

// The fill rules. The empty value is MinFillRule.
const (
	// MinFillRule: a used compartment is at least MinFill full, except on a metered truck.
	MinFillRule FillRule = "min_fill"
	// ADRRule: an unbaffled compartment over 7,500 litres is at least 80% or at
	// most 20% full, after every stop too (ADR 4.3.2.2.4). Others are free.
	ADRRule FillRule = "adr"
)

// Rules are the settings that shape a plan. Start from DefaultRules.
type Rules struct {
	// MaxStops is the stops of one trip, or NoStopLimit.
	MaxStops int      `json:"max_stops"`
	FillRule FillRule `json:"fill_rule"`
	MinFill  Share    `json:"min_fill"`
	MaxFill  Share    `json:"max_fill"`

	CostPerKm Money `json:"cost_per_km"`
	// CostPerHour prices working time: loading, driving and service.
	CostPerHour Money `json:"cost_per_hour"`
	// BalanceWeight times the sum of ((t - mean) / mean)^2 over the used trucks'
	// working times is added to the objective, not to the money cost.
	BalanceWeight Money `json:"balance_weight"`
	// ChangeCost is added to the objective for each station that leaves the
	// truck it has in Problem.Previous.
	ChangeCost Money `json:"change_cost"`

	// RoadFactor turns a great-circle distance into an estimated road.
	RoadFactor float64 `json:"road_factor"`
	SpeedKmh   float64 `json:"speed_kmh"`

	LoadTime    Seconds `json:"load_seconds"`
	ServiceTime Seconds `json:"service_seconds"`
	// DayStart is when trucks with no shift set out on a day with no opening hours.
	DayStart Clock `json:"day_start"`
	// A break of BreakTime follows each BreakAfter of driving; 0 is no breaks.
	BreakAfter Seconds `json:"break_after_seconds"`
	BreakTime  Seconds `json:"break_seconds"`
	// MaxDriving caps a truck's driving in the day; 0 is no cap.
	MaxDriving Seconds `json:"max_driving_seconds"`

	// SplitOrders lets a station whose orders fit no single truck have several visits.
	SplitOrders bool `json:"split_orders"`

	TopUp TopUpRules `json:"top_up"`
}

// DefaultRules are the Volos rules, with every optional rule off.
func DefaultRules() Rules {
	return Rules{
		MaxStops:   5,
		FillRule:   MinFillRule,
		MinFill:    ShareOf(0.8),
		MaxFill:    Whole,
		CostPerKm:  MoneyOf(0.55),
		ChangeCost: MoneyOf(1000),
		RoadFactor: 1.3,
		SpeedKmh:   50,
		DayStart:   6 * 3600,
		BreakTime:  Minutes(45),
		TopUp:      defaultTopUpRules(),
	}
}
