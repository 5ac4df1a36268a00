package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Trip is a planned trip as the rack and the driver see it.
type Trip struct {
	model.Trip
	Day *Day
	// Index counts the day's trips from 0, and Of is how many this truck makes.
	Index, Of int
	From      *Site
	Cargo     *Cargo
	Visits    []Visit
	// Rests are the breaks after the last stop, and Home the leg back to the depot.
	Rests                  []string
	Home                   model.Metres
	Loads, Leaves, Returns string
	Locked                 bool
}

// Visit is a stop, with the breaks that come before it.
type Visit struct {
	model.Stop
	Number int
	Site   *Site
	Rests  []string
	// Starts is empty unless the truck waits for the station to open.
	Arrives, Starts, Leaves string
	Drops, HandsBack        []*Drop
	Pinned                  bool
}

// Drop is one product at one stop.
type Drop struct {
	Product *Product
	Litres  model.Litres
	// Ordered is 0 unless it differs from Litres, as in a range or a split.
	Ordered model.Litres
	from    []int
}

func (d *Day) newTrip(planned model.Trip, of int) *Trip {
	t := &Trip{
		Trip: planned, Day: d, Index: len(d.Trips), Of: of, From: d.Site(planned.Depot), Cargo: d.newCargo(planned.Truck), Home: planned.Distance,
		Loads: d.Clock(planned.LoadsAt), Leaves: d.Clock(planned.LeavesAt), Returns: d.Clock(planned.ReturnsAt),
		Rests: d.rests(planned, len(planned.Stops)),
	}
	t.Cargo.Assigned = true
	var stations []string
	for i, stop := range planned.Stops {
		c := Visit{
			Stop: stop, Number: i + 1, Site: d.Site(stop.Station), Rests: d.rests(planned, i),
			Arrives: d.Clock(stop.ArrivesAt), Leaves: d.Clock(stop.LeavesAt),
			Pinned: slices.Contains(d.Problem.Pins, model.Pin{Station: stop.Station, Truck: planned.Truck}),
		}
		if starts := d.Clock(stop.StartsAt); starts != c.Arrives {
			c.Starts = starts
		}
		for _, load := range stop.Loads {
			if held := t.Cargo.load(d.Product(load.Product), load); held != nil {
				held.serves(c.Number, c.Site)
				c.drop(held.Product, load, t.Cargo.Loading == model.Metered)
			}
		}
		d.markOrdered(&c)
		for _, back := range stop.Returns {
			c.HandsBack = append(c.HandsBack, &Drop{Product: d.Product(back.Product), Litres: back.Litres})
		}
		t.Visits, t.Home, stations = append(t.Visits, c), t.Home-stop.Distance, append(stations, stop.Station)
	}
	t.Locked = slices.ContainsFunc(d.Problem.Locks, func(lock model.Itinerary) bool {
		return lock.Truck == planned.Truck && slices.Equal(lock.Stations, stations)
	})
	return t
}

func (d *Day) rests(planned model.Trip, afterStop int) []string {
	var rests []string
	for _, b := range planned.Breaks {
		if b.AfterStop == afterStop {
			rests = append(rests, d.Clock(b.StartsAt)+"–"+d.Clock(b.EndsAt))
		}
	}
	return rests
}

// markOrdered notes the order on the last line of each product of which the stop gets more or less.
func (d *Day) markOrdered(c *Visit) {
	sums, last := map[string]model.Litres{}, map[string]*Drop{}
	for _, dr := range c.Drops {
		sums[dr.Product.Name], last[dr.Product.Name] = sums[dr.Product.Name]+dr.Litres, dr
	}
	for name, sum := range sums {
		if ordered := d.ordered[orderKey{c.Station, name}]; ordered != sum {
			last[name].Ordered = ordered
		}
	}
}

// drop adds a load to its product's line. A meter must know how much to take from
// each compartment, so there each load has a line of its own.
func (c *Visit) drop(p *Product, load model.Load, metered bool) {
	at := slices.IndexFunc(c.Drops, func(have *Drop) bool { return have.Product.Name == p.Name })
	if at < 0 || metered {
		at, c.Drops = len(c.Drops), append(c.Drops, &Drop{Product: p})
	}
	c.Drops[at].Litres += load.Litres
	c.Drops[at].from = append(c.Drops[at].from, load.Compartment)
}

// Title leaves out the trip's number where the truck makes only one.
func (t *Trip) Title() string {
	if t.Of == 1 {
		return "Truck " + t.Truck
	}
	return fmt.Sprintf("Truck %s, trip %d of %d", t.Truck, t.Number, t.Of)
}

// Source says which compartments to open.
func (t *Trip) Source(dr *Drop) string {
	if t.Cargo.Bulk() {
		return "hold"
	}
	var parts []string
	for _, number := range slices.Sorted(slices.Values(dr.from)) {
		parts = append(parts, strconv.Itoa(number))
	}
	return strings.Join(parts, ", ")
}

// Round is a day of top-ups, with the driver's card.
type Round struct {
	model.Round
	Day    *Day
	Index  int
	From   *Site
	Cargo  *Cargo
	Visits []RoundVisit
	// Expected is the litres that all its stops are likely to take.
	Expected model.Litres
}

// RoundVisit is a stop of a round, with its part of the card.
type RoundVisit struct {
	Number int
	Site   *Site
	Drops  []*Drop
	Card   []string
}

func (d *Day) newRound(planned model.Round) *Round {
	r := &Round{Round: planned, Day: d, Index: len(d.Rounds), From: d.Site(planned.Depot), Cargo: d.newCargo(planned.Truck)}
	for _, load := range planned.Loads {
		r.Cargo.load(d.Product(load.Product), load)
	}
	for i, stop := range planned.Stops {
		c := RoundVisit{Number: i + 1, Site: d.Site(stop.Station), Card: stop.Card}
		for _, q := range stop.Expected {
			c.Drops, r.Expected = append(c.Drops, &Drop{Product: d.Product(q.Product), Litres: q.Litres}), r.Expected+q.Litres
		}
		r.Visits = append(r.Visits, c)
	}
	return r
}

// Title names the round by its truck.
func (r *Round) Title() string { return "Truck " + r.Truck + ", top-up round" }

// Saving is what the card saves over returning only when empty.
func (r *Round) Saving() model.Money { return r.WhenEmptyCost - r.ExpectedCost }

// Anchor is the trip's place in a page.
func (t *Trip) Anchor() string { return fmt.Sprintf("%s-trip%d", t.Day.Anchor, t.Index+1) }

// Anchor is the round's place in a page.
func (r *Round) Anchor() string { return fmt.Sprintf("%s-round%d", r.Day.Anchor, r.Index+1) }
