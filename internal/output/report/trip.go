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
	Tour
	// Index counts the day's trips from 0.
	Index int
	// Home is the leg from the last stop to where the trip ends.
	Home   model.Metres
	Locked bool
}

// newTrip leaves the trip's number out of its title where the truck makes only one.
func (d *Day) newTrip(planned model.Trip, of int) *Trip {
	title := "Truck " + planned.Truck
	if of > 1 || planned.Number > 1 {
		title += fmt.Sprintf(", trip %d of %d", planned.Number, of)
	}
	t := &Trip{Trip: planned, Tour: d.newTour(planned, title, fmt.Sprint("trip", len(d.Trips)+1)), Index: len(d.Trips), Home: planned.Distance}
	if planned.Approach != nil {
		t.Home -= planned.Approach.Distance
	}
	t.Cargo.Assigned = true
	var stations []string
	for _, v := range t.Visits {
		for _, load := range v.Loads {
			if held := t.Cargo.load(d.Product(load.Product), load); held != nil {
				held.serves(v.Number, v.Site)
				v.unload(held.Product, load, t.Cargo.Loading == model.Metered)
			}
		}
		v.markOrdered()
		t.Home, stations = t.Home-v.Distance, append(stations, v.Station)
	}
	t.Locked = slices.ContainsFunc(d.Problem.Locks, func(lock model.Itinerary) bool {
		return lock.Truck == planned.Truck && slices.Equal(lock.Stations, stations)
	})
	return t
}

// Source says which compartments to open.
func (t *Trip) Source(drop *Drop) string {
	if t.Cargo.Bulk() {
		return "hold"
	}
	var parts []string
	for _, number := range slices.Sorted(slices.Values(drop.from)) {
		parts = append(parts, strconv.Itoa(number))
	}
	return strings.Join(parts, ", ")
}

// Round is a tour of top-ups, with the driver's card.
type Round struct {
	model.Round
	Tour
	// Expected is the litres that all its stops are likely to take.
	Expected model.Litres
}

func (d *Day) newRound(planned model.Round) *Round {
	schedule := model.Trip{
		Truck: planned.Truck, Depot: planned.Depot, Shift: planned.Shift, Driver: planned.Driver, Approach: planned.Approach, ReturnsTo: planned.ReturnsTo,
		Distance: planned.Distance, LoadsAt: planned.LoadsAt, LeavesAt: planned.LeavesAt, ReturnsAt: planned.ReturnsAt, Breaks: planned.Breaks,
	}
	for _, s := range planned.Stops {
		schedule.Stops = append(schedule.Stops, model.Stop{Station: s.Station, Orders: s.Orders, ArrivesAt: s.ArrivesAt, StartsAt: s.StartsAt, LeavesAt: s.LeavesAt})
	}
	title := "Truck " + planned.Truck + ", top-up round"
	if planned.Number > 1 {
		title += fmt.Sprint(" ", planned.Number)
	}
	r := &Round{Round: planned, Tour: d.newTour(schedule, title, fmt.Sprint("round", len(d.Rounds)+1))}
	r.IsRound = true
	for _, load := range planned.Loads {
		r.Cargo.load(d.Product(load.Product), load)
	}
	for i, stop := range planned.Stops {
		v := r.Visits[i]
		v.Card, v.ReloadsAt, v.ReloadedAt = stop.Card, stop.ReloadsAt, stop.ReloadedAt
		for j, q := range slices.Concat(stop.Fixed, stop.Expected) {
			v.Drops = append(v.Drops, v.byTank(q, j >= len(stop.Fixed))...)
			r.Expected += q.Litres
		}
	}
	return r
}

// byTank divides what a round's stop brings of a product among the tanks of its rows, by their litres.
func (v *Visit) byTank(q model.Quantity, topUp bool) []*Drop {
	var drops []*Drop
	var ordered model.Litres
	for _, o := range v.orders() {
		if o.Product != q.Product || o.TopUp != topUp {
			continue
		}
		at := slices.IndexFunc(drops, func(drop *Drop) bool { return drop.Tank == o.Tank })
		if at < 0 {
			at, drops = len(drops), append(drops, &Drop{Product: v.day.Product(q.Product), Tank: o.Tank, TopUp: topUp})
		}
		drops[at].Litres, ordered = drops[at].Litres+max(o.Litres, 1), ordered+max(o.Litres, 1)
	}
	if drops == nil {
		return []*Drop{{Product: v.day.Product(q.Product), Litres: q.Litres, TopUp: topUp}}
	}
	for _, drop := range drops {
		drop.Litres = drop.Litres * q.Litres / ordered
	}
	return drops
}

// Saving is what the card saves over returning only when empty.
func (r *Round) Saving() model.Money { return r.WhenEmptyCost - r.ExpectedCost }
