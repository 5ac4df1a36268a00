package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fuelplan/fuelplan/solver/model"
)

// trip is a planned trip as the rack and the driver see it.
type trip struct {
	model.Trip
	Day *day
	// Index counts the day's trips from 0, and Of is how many this truck makes.
	Index, Of int
	From      *site
	Tank      *tank
	Calls     []call
	// Rests are the breaks after the last stop, and Home the leg back to the depot.
	Rests                  []string
	Home                   model.Metres
	Loads, Leaves, Returns string
	Locked                 bool
}

// call is a stop, with the breaks that come before it.
type call struct {
	model.Stop
	Number int
	Site   *site
	Rests  []string
	// Starts is empty unless the truck waits for the station to open.
	Arrives, Starts, Leaves string
	Drops, HandsBack        []*drop
	Pinned                  bool
}

// drop is one product at one stop.
type drop struct {
	Product *product
	Litres  model.Litres
	// Ordered is 0 unless it differs from Litres, as in a range or a split.
	Ordered model.Litres
	from    []int
}

func (d *day) newTrip(planned model.Trip, of int) *trip {
	t := &trip{
		Trip: planned, Day: d, Index: len(d.Trips), Of: of, From: d.Site(planned.Depot), Tank: d.newTank(planned.Truck), Home: planned.Distance,
		Loads: d.clock(planned.LoadsAt), Leaves: d.clock(planned.LeavesAt), Returns: d.clock(planned.ReturnsAt),
		Rests: d.rests(planned, len(planned.Stops)),
	}
	t.Tank.Assigned = true
	var stations []string
	for i, stop := range planned.Stops {
		c := call{
			Stop: stop, Number: i + 1, Site: d.Site(stop.Station), Rests: d.rests(planned, i),
			Arrives: d.clock(stop.ArrivesAt), Leaves: d.clock(stop.LeavesAt),
			Pinned: slices.Contains(d.Problem.Pins, model.Pin{Station: stop.Station, Truck: planned.Truck}),
		}
		if starts := d.clock(stop.StartsAt); starts != c.Arrives {
			c.Starts = starts
		}
		for _, load := range stop.Loads {
			if held := t.Tank.load(d.product(load.Product), load); held != nil {
				held.serves(c.Number, c.Site)
				c.drop(held.Product, load, t.Tank.Loading == model.Metered)
			}
		}
		d.markOrdered(&c)
		for _, back := range stop.Returns {
			c.HandsBack = append(c.HandsBack, &drop{Product: d.product(back.Product), Litres: back.Litres})
		}
		t.Calls, t.Home, stations = append(t.Calls, c), t.Home-stop.Distance, append(stations, stop.Station)
	}
	t.Locked = slices.ContainsFunc(d.Problem.Locks, func(lock model.Itinerary) bool {
		return lock.Truck == planned.Truck && slices.Equal(lock.Stations, stations)
	})
	return t
}

func (d *day) rests(planned model.Trip, afterStop int) []string {
	var rests []string
	for _, b := range planned.Breaks {
		if b.AfterStop == afterStop {
			rests = append(rests, d.clock(b.StartsAt)+"–"+d.clock(b.EndsAt))
		}
	}
	return rests
}

// markOrdered notes the order on the last line of each product of which the stop gets more or less.
func (d *day) markOrdered(c *call) {
	sums, last := map[string]model.Litres{}, map[string]*drop{}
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
func (c *call) drop(p *product, load model.Load, metered bool) {
	at := slices.IndexFunc(c.Drops, func(have *drop) bool { return have.Product.Name == p.Name })
	if at < 0 || metered {
		at, c.Drops = len(c.Drops), append(c.Drops, &drop{Product: p})
	}
	c.Drops[at].Litres += load.Litres
	c.Drops[at].from = append(c.Drops[at].from, load.Compartment)
}

// Title leaves out the trip's number where the truck makes only one.
func (t *trip) Title() string {
	if t.Of == 1 {
		return "Truck " + t.Truck
	}
	return fmt.Sprintf("Truck %s, trip %d of %d", t.Truck, t.Number, t.Of)
}

// Source says which compartments to open.
func (t *trip) Source(dr *drop) string {
	if t.Tank.Bulk() {
		return "hold"
	}
	var parts []string
	for _, number := range slices.Sorted(slices.Values(dr.from)) {
		parts = append(parts, strconv.Itoa(number))
	}
	return strings.Join(parts, ", ")
}

// round is a day of top-ups, with the driver's card.
type round struct {
	model.Round
	Day   *day
	Index int
	From  *site
	Tank  *tank
	Calls []roundCall
	// Expected is the litres that all its stops are likely to take.
	Expected model.Litres
}

type roundCall struct {
	Number int
	Site   *site
	Drops  []*drop
	Card   []string
}

func (d *day) newRound(planned model.Round) *round {
	r := &round{Round: planned, Day: d, Index: len(d.Rounds), From: d.Site(planned.Depot), Tank: d.newTank(planned.Truck)}
	for _, load := range planned.Loads {
		r.Tank.load(d.product(load.Product), load)
	}
	for i, stop := range planned.Stops {
		c := roundCall{Number: i + 1, Site: d.Site(stop.Station), Card: stop.Card}
		for _, q := range stop.Expected {
			c.Drops, r.Expected = append(c.Drops, &drop{Product: d.product(q.Product), Litres: q.Litres}), r.Expected+q.Litres
		}
		r.Calls = append(r.Calls, c)
	}
	return r
}

func (r *round) Title() string { return "Truck " + r.Truck + ", top-up round" }

// Saving is what the card saves over returning only when empty.
func (r *round) Saving() model.Money { return r.WhenEmptyCost - r.ExpectedCost }

// Anchor is the trip's place in a page.
func (t *trip) Anchor() string { return fmt.Sprintf("%s-trip%d", t.Day.Anchor, t.Index+1) }

func (r *round) Anchor() string { return fmt.Sprintf("%s-round%d", r.Day.Anchor, r.Index+1) }
