package model

import (
	"maps"
	"slices"
)

// Rest is the day that some timed trips and rounds leave for further ones. Their
// trucks have Worked, and the allocations and bays that they use are gone. Every
// row keeps its index, but a fixed order that no further trip may bring is marked
// as a top-up. The pins of stations that are left with only top-ups are dropped.
func (d *Day) Rest(trips []Trip, rounds []Round) *Day {
	c := d.follow(trips, rounds, true)
	problem, rest := *d.Problem, *d
	rest.Problem = &problem
	rest.leaveOrders(c)
	rest.leaveTrucks(c)

	rest.stocks = maps.Clone(d.stocks)
	for key, stock := range rest.stocks {
		if stock.Limited {
			stock.Available -= c.drawn[key]
			rest.stocks[key] = stock
		}
	}
	rest.booked = c.taken
	return &rest
}

// Booked lists when trucks that are not in the problem load or unload at a site.
func (d *Day) Booked(site int) []Span { return d.booked[site] }

func (d *Day) leaveOrders(c *checker) {
	if len(c.visits) > 0 {
		d.Orders, d.rows = slices.Clone(d.Orders), slices.Clone(d.rows)
	}
	for site, stops := range c.visits {
		d.rows[site] = slices.DeleteFunc(slices.Clone(d.rows[site]), func(row int) bool {
			d.Orders[row].TopUp = slices.ContainsFunc(stops, func(stop Stop) bool {
				rows := c.rowsOf(site, stop)
				return slices.Contains(rows, row) || !d.Rules.SplitOrders && c.ShareVisit(site, append(rows, row))
			})
			return d.Orders[row].TopUp
		})
	}
	d.Pins = slices.DeleteFunc(slices.Clone(d.Pins), func(pin Pin) bool {
		site, known := d.StationSite(pin.Station)
		return known && len(d.rows[site]) == 0 && slices.ContainsFunc(d.Orders, func(o Order) bool { return o.Station == pin.Station })
	})
}

func (d *Day) leaveTrucks(c *checker) {
	d.Trucks, d.terms, d.builds = slices.Clone(d.Trucks), slices.Clone(d.terms), slices.Clone(d.builds)
	numbers := map[int]int{}
	for i := range d.Trucks {
		likeness := d.builds[i]
		if day, t := c.days[i], &d.Trucks[i]; day != nil {
			t.LastProducts, t.Worked = day.held, &Worked{
				At: d.Code(day.here), Until: day.now, Since: day.since, Trips: day.MaxTrips - day.turn.MaxTrips + day.dutyTrips,
				Driven: day.driven, AtWheel: day.atWheel, Work: day.worked, AtWork: day.atWork, Rested: day.rested, Split: day.split,
			}
			shifts := slices.DeleteFunc(slices.Clone(d.Shifts), func(shift Shift) bool { return shift.Truck != t.Code })
			d.terms[i], likeness = d.termsOf(t, shifts), -1-i
		}
		if _, known := numbers[likeness]; !known {
			numbers[likeness] = len(numbers)
		}
		d.builds[i] = numbers[likeness]
	}
}
