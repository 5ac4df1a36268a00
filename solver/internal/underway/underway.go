// Package underway divides a dispatched day into what is settled, which is the trips
// that are loaded, and a problem of its own for the rest. The search and the check treat that
// problem like any other, and its plan is then joined to the loaded trips.
package underway

import (
	"fmt"
	"maps"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/rules"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Rest is what is left of a day.
type Rest struct {
	// Problem has the orders that are neither delivered nor aboard, and the trucks as the loaded trips leave them.
	Problem *model.Problem
	// Open has the trips and rounds that are not loaded, under their own numbers. Their
	// stops refer to the rows of Problem, and to none where all of theirs are cancelled.
	Open *model.Plan
	// Whole is the whole day, with the cancelled orders that are aboard.
	Whole *model.Day

	fleet *rules.Fleet
	now   model.Seconds
	// sources has the rows of Whole that each row of Problem stands for.
	sources  [][]int
	settled  map[string]*settled // by truck
	unloaded []model.LoadedTrip
	notes    []string
	// deviation is that of the orders which the settled trips bring in full.
	deviation model.Money
}

// Split divides a day, as its input stands now, at the moment d.Now.
func Split(day *model.Day, d model.Dispatched) (*Rest, error) {
	r := &Rest{now: d.Now, settled: map[string]*settled{}}
	plan, err := r.updateRows(day, d)
	if err != nil {
		return nil, err
	}
	r.fleet = rules.NewFleet(r.Whole)
	open := r.divide(plan, d.Loaded)

	p := *r.Whole.Problem
	p.From, p.Tanks, p.ManualPlans, p.Trucks, p.Supply = d.Now, nil, nil, slices.Clone(p.Trucks), slices.Clone(p.Supply)
	r.Problem = &p
	for i := range p.Trucks {
		if s := r.settled[p.Trucks[i].Code]; s != nil {
			r.leave(&p.Trucks[i], s)
		}
	}
	places := r.listOrders()
	r.Open = renumber(open, func(row int) []int { return listOf(places[row]) })
	r.dropSettledDecisions()
	return r, nil
}

// updateRows sets Whole, and gives the plan with its stops referring to those rows.
func (r *Rest) updateRows(day *model.Day, d model.Dispatched) (plan *model.Plan, err error) {
	plan = nameRows(d.Plan, d.Orders)
	matches, p := matchRows(d.Orders, day.Orders), *day.Problem
	p.Orders = slices.Clone(p.Orders)
	changed := false
	// A row that was made from a tank stays as it was planned, and one that is aboard stays even if it is cancelled.
	keep := func(truck string, trip int, rows []int) {
		index, known := day.TruckIndex(truck)
		loaded := slices.ContainsFunc(d.Loaded, func(l model.LoadedTrip) bool { return l.Truck == truck && (l.Trip == 0 || l.Trip >= trip && trip > 0) })
		for _, row := range rows {
			o := d.Orders[row]
			_, exists := day.StationSite(o.Station)
			aboard := loaded && known && !day.Trucks[index].Unavailable || ended(d.Loaded, truck, trip, o.Station) != nil
			switch {
			case matches[row] != gone && o.Why != "" && p.Orders[matches[row]].Why != "":
				p.Orders[matches[row]], changed = o, true
			case matches[row] == gone && exists && (aboard || o.Why != ""):
				matches[row], p.Orders, changed = len(p.Orders), append(p.Orders, o), true
				if o.Why == "" {
					r.note("the order of station %s for %s of %s is cancelled, but truck %s was loaded with it", o.Station, o.Litres, o.Product, truck)
				}
			}
		}
	}
	for _, trip := range plan.Trips {
		for _, stop := range trip.Stops {
			keep(trip.Truck, trip.Number, stop.Orders)
		}
	}
	for _, round := range plan.Rounds {
		for _, stop := range round.Stops {
			keep(round.Truck, 0, stop.Orders)
		}
	}
	if r.Whole = day; changed {
		r.Whole, err = model.NewDay(&p)
	}
	return renumber(plan, func(row int) []int { return listOf(matches[row]) }), err
}

// ended is the record of a stop, or nil. Trip 0 is a round.
func ended(loaded []model.LoadedTrip, truck string, trip int, station string) *model.EndedStop {
	for _, l := range loaded {
		if at := slices.IndexFunc(l.Ended, func(e model.EndedStop) bool { return e.Station == station }); at >= 0 && l.Truck == truck && l.Trip == trip {
			return &l.Ended[at]
		}
	}
	return nil
}

func (r *Rest) note(format string, args ...any) {
	r.notes = append(r.notes, fmt.Sprintf(format, args...))
}

// Loaded is how many of a truck's trips are settled. The plan for the rest has its later ones.
func (r *Rest) Loaded(truck string) int {
	if s := r.settled[truck]; s != nil {
		return len(s.trips)
	}
	return 0
}

// Failed reports whether a stop at a station has failed.
func (r *Rest) Failed(station string) bool {
	for truck, s := range r.settled {
		for _, l := range s.records {
			if e := ended(s.records, truck, l.Trip, station); e != nil && e.Failed {
				return true
			}
		}
	}
	return false
}

// leave puts a truck and the allocations in the state in which its settled trips leave them.
func (r *Rest) leave(truck *model.Truck, s *settled) {
	held := map[int]string{}
	maps.Copy(held, truck.LastProducts)
	draw := func(depot string, loads []model.Load) {
		for _, load := range loads {
			if truck.Loading != model.Bulk && load.Compartment <= len(truck.Compartments) {
				held[load.Compartment] = load.Product
			}
			for i, row := range r.Problem.Supply {
				if row.Depot == depot && row.Product == load.Product && row.Available != nil {
					r.Problem.Supply[i].Available = new(max(*row.Available-load.Litres, 0))
				}
			}
		}
	}
	for _, trip := range s.trips {
		for _, stop := range trip.Stops {
			draw(trip.Depot, stop.Loads)
		}
	}
	for _, round := range s.rounds {
		draw(round.Depot, round.Loads)
	}
	truck.LastProducts, truck.Worked = held, s.worked
	// When a round will end is not known, so its truck is given no other work.
	truck.Unavailable = truck.Unavailable || len(s.rounds) > 0
}

// listOrders fills Problem.Orders, and gives the place there of each row of Whole.
func (r *Rest) listOrders() (places []int) {
	day, p := r.Whole, r.Problem
	brought, busyUntil := map[int]model.Litres{}, map[string]model.Seconds{} // by an item's first row; by station
	items, taken := map[int]model.Item{}, make([]bool, len(day.Orders))
	for _, s := range r.settled {
		for _, trip := range s.trips {
			for _, stop := range trip.Stops {
				busyUntil[stop.Station] = max(busyUntil[stop.Station], r.seconds(stop.LeavesAt))
				if e := ended(s.records, trip.Truck, trip.Number, stop.Station); e != nil && e.Failed {
					continue
				}
				for _, item := range day.Items(stop.Orders) {
					items[item.Rows[0]] = item
					brought[item.Rows[0]] += LitresOf(stop, item)
				}
			}
		}
		for _, round := range s.rounds {
			for _, stop := range round.Stops {
				for _, row := range stop.Orders {
					e := ended(s.records, round.Truck, 0, stop.Station)
					taken[row] = e == nil || !e.Failed
				}
			}
		}
	}
	for first, item := range items {
		for _, row := range item.Rows {
			taken[row] = true
		}
		if off := brought[first] - item.Litres; brought[first] >= item.Least {
			r.deviation += model.MoneyOf(item.DeviationCost.Float() * float64(max(off, -off)) / 1000)
		}
	}

	p.Orders, places = nil, slices.Repeat([]int{gone}, len(day.Orders))
	for row, o := range day.Orders {
		sources := []int{row}
		if item, has := items[row]; has && brought[row] < item.Least {
			// An order that was split, or raised after loading, leaves a remainder.
			o.MinLitres, o.MaxLitres, o.ReturnLitres = item.Least-brought[row], item.Most-brought[row], 0
			o.Litres, sources = item.Litres-brought[row], item.Rows
		} else if taken[row] {
			continue
		}
		// Two trucks never unload at a station at once.
		if until := busyUntil[o.Station]; until > r.now && until < day.NextMidnight() && !o.TopUp {
			if window := day.Timing([]int{row}).Window; window.From < until && until <= window.To {
				o.NotBefore = new(model.LocalTimeOf(day.At(until)).Clock())
			}
		}
		for _, source := range sources {
			places[source] = len(p.Orders)
		}
		p.Orders, r.sources = append(p.Orders, o), append(r.sources, sources)
	}
	return places
}

// LitresOf is what a stop brings of one product for one tank.
func LitresOf(stop model.Stop, item model.Item) (sum model.Litres) {
	for _, load := range stop.Loads {
		if load.Product == item.Product && load.Tank == item.Tank {
			sum += load.Litres
		}
	}
	return sum
}

// dropSettledDecisions leaves out the pins and locks that the loaded trips have carried out.
func (r *Rest) dropSettledDecisions() {
	called := map[model.Pin]bool{}
	for truck, s := range r.settled {
		for _, trip := range s.trips {
			for _, stop := range trip.Stops {
				called[model.Pin{Station: stop.Station, Truck: truck}] = true
			}
		}
		for _, round := range s.rounds {
			for _, stop := range round.Stops {
				called[model.Pin{Station: stop.Station, Truck: truck}] = true
			}
		}
	}
	p := r.Problem
	p.Pins = slices.DeleteFunc(slices.Clone(p.Pins), func(pin model.Pin) bool { return called[pin] })
	p.Locks = slices.DeleteFunc(slices.Clone(p.Locks), func(lock model.Itinerary) bool {
		return slices.ContainsFunc(lock.Stations, func(station string) bool { return called[model.Pin{Station: station, Truck: lock.Truck}] })
	})
	if len(p.Previous) > 0 {
		p.Previous = r.Open.Itineraries()
	}
}
