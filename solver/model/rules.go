package model

import "cmp"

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

// DriverHours names a body of law on driving and working time.
type DriverHours string

// EUHours keeps Regulation 561/2006 and the breaks of Directive 2002/15, article 5.
const EUHours DriverHours = "eu"

// DefaultDeviationCost is far above what any trip costs for a cubic metre, so
// that an order is cut or swollen only where it could not be loaded otherwise.
const DefaultDeviationCost Money = 1000 * million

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
	// DeviationCost is added to the objective for each cubic metre by which a
	// delivery differs from its order; nil is DefaultDeviationCost.
	DeviationCost *Money `json:"deviation_cost,omitempty"`
	// PayWaiting prices a duty from its start to its end, waits and breaks included.
	PayWaiting bool `json:"pay_waiting,omitempty"`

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
	// DriverHours, if set, replaces BreakAfter and BreakTime.
	DriverHours DriverHours `json:"driver_hours,omitempty"`
	// FinishByClose asks that unloading end, and not only start, within opening hours.
	FinishByClose bool `json:"finish_by_close,omitempty"`
	// LoadStep is the multiple of litres that the rack prefers in a compartment; 0 is 100.
	LoadStep Litres `json:"load_step_litres,omitempty"`

	// SplitOrders lets a station have several visits, where that serves more or costs less.
	SplitOrders bool `json:"split_orders"`

	// CarryForwardDays is for how many days after its last day an order that was left
	// unserved, or whose stop failed, is read into a problem again.
	CarryForwardDays int `json:"carry_forward_days,omitempty"`

	TopUp TopUpRules `json:"top_up"`
}

// RackStep is LoadStep, or its default.
func (r *Rules) RackStep() Litres { return cmp.Or(r.LoadStep, 100) }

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
