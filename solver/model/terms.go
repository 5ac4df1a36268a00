package model

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Terms are a truck's limits and prices on the day, with the defaults applied.
type Terms struct {
	Depot    int // a site
	Loading  Loading
	Fills    []Fill // by compartment; a bulk hold has one
	MaxStops int
	MaxTrips int
	Shift    Span
	// Overnight says the shift runs into the next date.
	Overnight bool

	PerKm, PerHour, Fixed Money
}

// Fill is what a compartment may hold on the road: from Least to Most litres,
// or else no more than Low. Least is at least 1.
type Fill struct{ Low, Least, Most Litres }

// Allows reports whether the compartment may travel with so many litres.
func (f Fill) Allows(l Litres) bool { return l >= 0 && l <= f.Low || l >= f.Least && l <= f.Most }

// adrFreeSize is the largest compartment that ADR 4.3.2.2.4 leaves free.
const adrFreeSize Litres = 7500

// Terms resolves the truck at an index of Trucks.
func (d *Day) Terms(truck int) Terms {
	t := &d.Trucks[truck]
	terms := Terms{
		Depot:    d.sites[t.Depot],
		Loading:  cmp.Or(t.Loading, Compartments),
		MaxStops: cmp.Or(t.MaxStops, d.Rules.MaxStops),
		MaxTrips: max(t.MaxTrips, 1),
		Shift:    d.calendar.span(0, t.ShiftStart, t.ShiftEnd),
		PerKm:    or(t.CostPerKm, d.Rules.CostPerKm),
		PerHour:  or(t.CostPerHour, d.Rules.CostPerHour),
		Fixed:    t.FixedCost,
	}
	if terms.MaxStops == NoStopLimit {
		terms.MaxStops = math.MaxInt32
	}
	if t.ShiftStart == nil && t.ShiftEnd == nil && !d.hasHours {
		terms.Shift.From = d.calendar.elapsed(0, d.Rules.DayStart)
	}
	terms.Overnight = t.ShiftEnd != nil && terms.Shift.To > d.NextMidnight()

	sizes := t.Compartments
	if terms.Loading == Bulk {
		sizes = []Litres{t.Capacity()}
	}
	for _, size := range sizes {
		fill := Fill{Least: 1, Most: size * Litres(or(t.MaxFill, d.Rules.MaxFill)) / million}
		switch {
		case terms.Loading == Bulk:
		case d.Rules.FillRule == ADRRule:
			if size > adrFreeSize && !t.Baffled {
				fill.Low, fill.Least = min(size/5, fill.Most), (size*4+4)/5
			}
		case terms.Loading == Compartments:
			fill.Least = max(1, (size*Litres(or(t.MinFill, d.Rules.MinFill))+million-1)/million)
		}
		terms.Fills = append(terms.Fills, fill)
	}
	return terms
}

// Build numbers the trucks, from 0, so that those with the same terms, payload and
// products share a number. What one of them can load and reach, all can.
func (d *Day) Build(truck int) int { return d.builds[truck] }

func (d *Day) listBuilds() {
	numbers := map[string]int{}
	for i, t := range d.Trucks {
		likeness := fmt.Sprintf("%#v %d %q", d.Terms(i), t.PayloadKg, t.Products)
		if _, known := numbers[likeness]; !known {
			numbers[likeness] = len(numbers)
		}
		d.builds = append(d.builds, numbers[likeness])
	}
}

// Capacity is the sum of the truck's compartments.
func (t *Truck) Capacity() Litres {
	var sum Litres
	for _, size := range t.Compartments {
		sum += size
	}
	return sum
}

// MayEnter reports whether the station at a site admits the truck.
func (d *Day) MayEnter(truck, site int) bool {
	return listed(d.Station(site).Trucks, d.Trucks[truck].Code)
}

// MayCarry reports whether the truck and its depot both have the product.
func (d *Day) MayCarry(truck int, product string) bool {
	t := &d.Trucks[truck]
	return listed(t.Products, product) && listed(d.Depots[d.sites[t.Depot]].Products, product)
}

func listed(list []string, code string) bool { return len(list) == 0 || slices.Contains(list, code) }
