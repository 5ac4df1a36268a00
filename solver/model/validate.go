package model

import (
	"fmt"
	"strings"
)

// The stated limits of a Problem.
const (
	// MaxStations bounds the stations with orders on one date.
	MaxStations     = 5000
	MaxTrucks       = 20_000
	MaxCompartments = 20
	MaxTrips        = 20

	MaxLitres   Litres  = 1_000_000_000
	MaxDistance Metres  = 100_000_000
	MaxDuration Seconds = 10_000_000
	// MaxMoney bounds a toll, a rate and a fixed cost.
	MaxMoney Money = 100_000_000 * million
)

// Fault is one thing wrong with a Problem.
type Fault struct {
	// Table is the Problem's list by its JSON name, such as "orders", or "rules".
	Table string
	// Row is the index in that list.
	Row int
	// Column is the day file's column, or the rule's setting.
	Column string
	// Message names the subject and the cause.
	Message string
}

// Faults is the error for a Problem that makes no sense. It lists every fault.
type Faults []Fault //nolint:errname // It is named for what it lists.

// Error gives a fault a line.
func (f Faults) Error() string {
	lines := make([]string, len(f))
	for i, fault := range f {
		lines[i] = fault.Table + ": " + fault.Message
	}
	return strings.Join(lines, "\n")
}

// row collects the faults of one row.
type row struct {
	faults  *Faults
	table   string
	index   int
	subject func() string
}

func (f *Faults) row(table string, index int, kind, code string) row {
	return row{f, table, index, func() string { return fmt.Sprintf("%s %q: ", kind, code) }}
}

func (r row) fail(column, format string, args ...any) {
	*r.faults = append(*r.faults, Fault{r.table, r.index, column, r.subject() + fmt.Sprintf(format, args...)})
}

func (r row) require(holds bool, column, format string, args ...any) {
	if !holds {
		r.fail(column, format, args...)
	}
}

func (r row) money(column string, m Money) {
	if m < 0 || m > MaxMoney {
		r.fail(column, "%s must be from 0 to %.0f", column, MaxMoney.Float())
	}
}

func (r row) duration(column string, s Seconds) {
	if s < 0 || s > MaxDuration {
		r.fail(column, "%s must be from 0 to %.0f", column, MaxDuration.Minutes())
	}
}

func (r row) fills(least, most Share) {
	r.require(least >= 0 && least <= Whole, "min_fill", "min_fill must be from 0 to 1")
	r.require(most > 0 && most <= Whole, "max_fill", "max_fill must be above 0 and at most 1")
}

func (r row) stops(limit int) {
	r.require(limit > 0 || limit == NoStopLimit, "max_stops", "max_stops must be at least 1, or none")
}

func (r row) position(p *Position) {
	if p != nil {
		r.require(p.Lat >= -90 && p.Lat <= 90, "lat", "latitude %v is not from -90 to 90", p.Lat)
		r.require(p.Lon >= -180 && p.Lon <= 180, "lon", "longitude %v is not from -180 to 180", p.Lon)
	}
}

// hours checks a window or a shift.
func (r row) hours(dated bool, what, column string, from, to *Clock) {
	start, latest := or(from, 0), Clock(fullDay)
	if !dated {
		latest = Clock(Never) - 1
	}
	end := or(to, latest)
	switch {
	case start < 0 || start > latest || end < 0 || end > latest:
		r.fail(column, "%s must lie from 00:00 to %s", what, latest)
	case to == nil:
	case dated && (start == end || start-end == fullDay):
		r.fail(column, "%s from %s to %s has no length; leave both empty for all day", what, start, end)
	case !dated && end < start:
		r.fail(column, "%s ends before it starts", what)
	}
}

// Validate lists what is wrong with the rules, or returns nil.
func (r Rules) Validate() error {
	var f Faults
	if r.validate(&f); len(f) > 0 {
		return f
	}
	return nil
}

func (r Rules) validate(f *Faults) {
	at := row{f, "rules", 0, func() string { return "" }}
	at.stops(r.MaxStops)
	at.require(r.FillRule == "" || r.FillRule == MinFillRule || r.FillRule == ADRRule,
		"fill_rule", "fill_rule %q is neither %s nor %s", r.FillRule, MinFillRule, ADRRule)
	at.fills(r.MinFill, r.MaxFill)
	at.require(r.FillRule == ADRRule || r.MinFill <= r.MaxFill, "max_fill", "max_fill %s is below min_fill %s", r.MaxFill, r.MinFill)
	at.money("cost_per_km", r.CostPerKm)
	at.money("cost_per_hour", r.CostPerHour)
	at.money("balance_weight", r.BalanceWeight)
	at.money("change_cost", r.ChangeCost)
	at.require(r.RoadFactor >= 1 && r.RoadFactor <= 5, "road_factor", "road_factor must be from 1 to 5")
	at.require(r.SpeedKmh >= 1 && r.SpeedKmh <= 200, "speed_kmh", "speed_kmh must be from 1 to 200")
	at.duration("load_minutes", r.LoadTime)
	at.duration("service_minutes", r.ServiceTime)
	at.duration("break_after_minutes", r.BreakAfter)
	at.duration("break_minutes", r.BreakTime)
	at.duration("max_driving_minutes", r.MaxDriving)
	at.require(r.BreakAfter <= 0 || r.BreakAfter >= 60, "break_after_minutes", "break_after_minutes must be 0 or at least 1")
	at.require(r.BreakAfter == 0 || r.BreakTime > 0, "break_minutes", "break_after_minutes is set, so break_minutes must be above 0")
	at.require(r.DayStart >= 0 && r.DayStart < fullDay, "day_start", "day_start must be from 00:00 to 23:59")
	at.money("deviation_cost", or(r.DeviationCost, 0))
	at.require(r.DriverHours == "" || r.DriverHours == EUHours, "driver_hours", "driver_hours %q is not known; write %s, or leave it out", r.DriverHours, EUHours)
	at.require(r.LoadStep >= 0 && r.LoadStep <= MaxLitres, "load_step_litres", "load_step_litres must be from 1 to %d", int64(MaxLitres))
	r.TopUp.validate(at)
}
