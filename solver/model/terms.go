package model

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Terms are a truck's limits and prices on the day, with the defaults applied.
type Terms struct {
	// Depot is the site where the truck parks, and LoadsAt those where it may load.
	Depot    int
	LoadsAt  []int
	Loading  Loading
	Fills    []Fill // by compartment; a bulk hold has one
	MaxStops int
	// MaxTrips and MaxDuty hold for each shift. A MaxDuty of 0 is no limit.
	MaxTrips int
	MaxDuty  Seconds
	// Turns are the truck's shifts on the date, in order. Shift runs from the start
	// of the first to the end of the last, and Overnight says that is on the next date.
	Turns     []Turn
	Shift     Span
	Overnight bool

	PerKm, PerHour, Fixed Money
}

// Turn is one shift as it falls on the date, or what is left of it.
type Turn struct {
	Span
	// Number is the shift's in a Trip.
	Number int
	Driver string
	// Usual is when the truck sets out unless it must be earlier or later.
	Usual     Seconds
	Overnight bool
	MaxTrips  int
	// Start is the site where the truck is, and Worked what its driver has behind them, or nil.
	Start  int
	Worked *Worked
}

// Fill is what a compartment may hold on the road: from Least to Most litres,
// or else no more than Low. Least is at least 1.
type Fill struct{ Low, Least, Most Litres }

// Allows reports whether the compartment may travel with so many litres.
func (f Fill) Allows(l Litres) bool { return l >= 0 && l <= f.Low || l >= f.Least && l <= f.Most }

// Terms resolves the truck at an index of Trucks.
func (d *Day) Terms(truck int) Terms {
	terms := d.terms[truck]
	terms.Fills = slices.Clone(terms.Fills)
	return terms
}

// Available reports whether the truck can work on the date.
func (d *Day) Available(truck int) bool {
	return !d.Trucks[truck].Unavailable && len(d.terms[truck].Turns) > 0
}

// Build numbers the trucks, from 0, so that those with the same terms, payload and
// products share a number. What one of them can load and reach, all can.
func (d *Day) Build(truck int) int { return d.builds[truck] }

func (d *Day) listTerms() {
	shifts, numbers := map[string][]Shift{}, map[string]int{}
	for _, shift := range d.Shifts {
		shifts[shift.Truck] = append(shifts[shift.Truck], shift)
	}
	for i := range d.Trucks {
		t := &d.Trucks[i]
		terms := d.termsOf(t, shifts[t.Code])
		likeness := fmt.Sprintf("%#v %d %q %v %v %v", terms, t.PayloadKg, t.Products, t.Dedicated, t.LastProducts, t.LitresPerMinute)
		if _, known := numbers[likeness]; !known {
			numbers[likeness] = len(numbers)
		}
		d.terms, d.builds = append(d.terms, terms), append(d.builds, numbers[likeness])
	}
}

func (d *Day) termsOf(t *Truck, shifts []Shift) Terms {
	terms := Terms{
		Depot:    d.sites[t.Depot],
		Loading:  cmp.Or(t.Loading, Compartments),
		Fills:    d.fills(t),
		MaxStops: cmp.Or(t.MaxStops, d.Rules.MaxStops),
		MaxTrips: max(t.MaxTrips, 1),
		MaxDuty:  t.MaxDuty,
		PerKm:    or(t.CostPerKm, d.Rules.CostPerKm),
		PerHour:  or(t.CostPerHour, d.Rules.CostPerHour),
		Fixed:    t.FixedCost,
	}
	if terms.MaxStops == NoStopLimit {
		terms.MaxStops = math.MaxInt32
	}
	if d.Rules.DriverHours == EUHours {
		terms.MaxDuty = cmp.Or(terms.MaxDuty, euDuty)
	}
	if t.Worked != nil {
		terms.Fixed = 0
	}
	for site, depot := range d.Depots {
		if !depot.Yard && (slices.Contains(t.LoadsAt, depot.Code) || len(t.LoadsAt) == 0 && (site == terms.Depot || d.Depots[terms.Depot].Yard)) {
			terms.LoadsAt = append(terms.LoadsAt, site)
		}
	}
	for _, turn := range d.turns(t, shifts) {
		turn.MaxTrips, turn.Start = terms.MaxTrips, terms.Depot
		if w := t.Worked; w != nil {
			if len(terms.Turns) == 0 && turn.From <= w.Since && w.Since < turn.To {
				turn.MaxTrips, turn.Start, turn.Worked, turn.Usual = turn.MaxTrips-w.Trips, d.sites[w.At], w, 0
			}
			turn.From = max(turn.From, w.Until)
		}
		if turn.From = max(turn.From, d.From); turn.From <= turn.To && turn.MaxTrips > 0 {
			turn.Usual = max(turn.Usual, turn.From)
			terms.Turns = append(terms.Turns, turn)
			terms.Shift, terms.Overnight = Span{terms.Turns[0].From, max(terms.Shift.To, turn.To)}, terms.Overnight || turn.Overnight
		}
	}
	return terms
}

// turns lists the truck's whole shifts on the date.
func (d *Day) turns(t *Truck, shifts []Shift) []Turn {
	turn := func(start, end *Clock, driver string) Turn {
		span := d.calendar.span(0, start, end)
		turn := Turn{Span: span, Driver: driver, Overnight: end != nil && span.To > d.NextMidnight()}
		// A shift from one midnight to the next says as little about the start as none.
		if start == nil || *start == 0 && end != nil && *end >= fullDay-60 && d.calendar.dated {
			turn.Usual = d.calendar.elapsed(0, d.Rules.DayStart)
		}
		return turn
	}
	if len(shifts) == 0 {
		only := turn(t.ShiftStart, t.ShiftEnd, "")
		if t.ShiftStart == nil && t.ShiftEnd == nil && t.Worked == nil && !d.hasHours {
			only.From = only.Usual
		}
		return []Turn{only}
	}
	var turns []Turn
	for _, shift := range shifts {
		if !d.calendar.dated || shift.Days.Has(d.calendar.wall.Weekday()) {
			turns = append(turns, turn(&shift.Start, &shift.End, shift.Driver))
		}
	}
	slices.SortStableFunc(turns, func(a, b Turn) int { return cmp.Compare(a.From, b.From) })
	for i := 0; i < len(turns) && len(turns) > 1; i++ {
		turns[i].Number = i + 1
	}
	return turns
}

// Capacity is the sum of the truck's compartments.
func (t *Truck) Capacity() Litres { return sum(t.Compartments) }

func sum(sizes []Litres) (all Litres) {
	for _, size := range sizes {
		all += size
	}
	return all
}
