package model

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
)

// Check prices trips and lists the rules they break. It reads only the
// decisions of each trip: truck, stations, loads and returns. The plan it returns
// has the same trips with their distances, times and costs, and the totals.
// Orders that get nothing are no fault here; Verify accounts for them.
func (d *Day) Check(trips []Trip) (Plan, []string) {
	c := checker{Day: d, drivers: map[int]*driver{}, visits: map[int][]visit{}}
	c.plan = Plan{Date: d.Date, Trips: make([]Trip, 0, len(trips)), Unserved: []Unserved{}, Manual: []ManualResult{}}
	for _, trip := range trips {
		c.trip(trip)
	}
	for site := len(d.Depots); site < len(d.points); site++ {
		c.station(site)
	}
	c.balance()
	return c.plan, c.broken
}

// checker is the state of one Check.
type checker struct {
	*Day
	plan    Plan
	broken  []string
	drivers map[int]*driver // by truck
	used    []*driver
	visits  map[int][]visit // by site
}

type visit struct {
	stop  Stop
	truck int
}

func (c *checker) breaks(format string, args ...any) {
	c.broken = append(c.broken, fmt.Sprintf(format, args...))
}

func (c *checker) trip(given Trip) {
	truck, known := c.trucks[given.Truck]
	if !known {
		c.breaks("truck %s is not in the fleet", given.Truck)
		return
	}
	dr := c.drivers[truck]
	if dr == nil {
		dr = &driver{truck: truck, Terms: c.Terms(truck)}
		dr.now = dr.Shift.From
		c.drivers[truck], c.used = dr, append(c.used, dr)
		if c.Trucks[truck].Unavailable {
			c.breaks("truck %s is unavailable on this date", given.Truck)
		}
	}
	dr.trips++
	trip := Trip{Truck: given.Truck, Number: dr.trips, Depot: c.Trucks[truck].Depot}
	fault := func(format string, args ...any) {
		c.breaks("truck %s, trip %d: %s", trip.Truck, trip.Number, fmt.Sprintf(format, args...))
	}
	if dr.trips > dr.MaxTrips {
		fault("max_trips is %d", dr.MaxTrips)
	}
	if len(given.Stops) == 0 {
		fault("it has no stops")
	}
	if len(given.Stops) > dr.MaxStops {
		fault("%d stops, and the limit is %d", len(given.Stops), dr.MaxStops)
	}
	for _, stop := range given.Stops {
		site, known := c.StationSite(stop.Station)
		if !known {
			fault("station %s is unknown", stop.Station)
			continue
		}
		if !c.MayEnter(truck, site) {
			fault("the truck cannot enter station %s", stop.Station)
		}
		trip.Stops = append(trip.Stops, Stop{Station: stop.Station, Loads: stop.Loads, Returns: stop.Returns})
		c.visits[site] = append(c.visits[site], visit{stop, truck})
		for _, load := range stop.Loads {
			trip.Cost.Freight += c.Freight(dr.Depot, site, load.Litres)
		}
	}
	c.loading(dr, &trip, fault)
	c.drive(dr, &trip, fault)

	cost := &trip.Cost
	cost.Distance = dr.PerKm.times(int64(trip.Distance), 1000)
	cost.Time = dr.PerHour.times(int64(trip.Work), 3600)
	if dr.trips == 1 {
		cost.Fixed = dr.Fixed
	}
	cost.Total = cost.Distance + cost.Tolls + cost.Freight + cost.Fixed + cost.Time
	c.plan.Trips = append(c.plan.Trips, trip)
	c.plan.Distance += trip.Distance
	c.plan.Cost = c.plan.Cost.Plus(trip.Cost)
}

func (c *checker) balance() {
	var mean, sum float64
	for _, dr := range c.used {
		mean += float64(dr.work) / float64(len(c.used))
	}
	if mean == 0 {
		return
	}
	for _, dr := range c.used {
		off := (float64(dr.work) - mean) / mean
		sum += off * off
	}
	c.plan.Balance = Money(math.Round(sum * float64(c.Rules.BalanceWeight)))
}

// Verify returns an error unless the plan and its alternatives break no rule,
// state their true costs and times, and either serve each order or give a reason.
func (d *Day) Verify(p *Plan) error {
	checked, broken := d.checkWithRounds(p)
	if checked.Cost != p.Cost || checked.Distance != p.Distance || checked.Balance != p.Balance {
		broken = append(broken, fmt.Sprintf("the plan states %s for %v km, but costs %s for %v km",
			p.Cost.Total, p.Distance.Km(), checked.Cost.Total, checked.Distance.Km()))
	}
	if len(broken) == 0 && !reflect.DeepEqual(timetable(checked.Trips), timetable(p.Trips)) {
		broken = append(broken, "the plan's times are not those of its trips")
	}
	broken = append(broken, d.unaccounted(p)...)
	if len(broken) > 0 {
		return errors.New("the plan is illegal: " + strings.Join(broken, "; "))
	}
	for i := range p.Alternatives {
		if err := d.Verify(&p.Alternatives[i]); err != nil {
			return fmt.Errorf("alternative %d: %w", i+1, err)
		}
	}
	return nil
}

func timetable(trips []Trip) []int64 {
	var times []int64
	for _, trip := range trips {
		times = append(times, trip.LoadsAt.Unix(), trip.LeavesAt.Unix(), trip.ReturnsAt.Unix())
		for _, stop := range trip.Stops {
			times = append(times, stop.ArrivesAt.Unix(), stop.StartsAt.Unix(), stop.LeavesAt.Unix())
		}
		for _, rest := range trip.Breaks {
			times = append(times, rest.StartsAt.Unix(), rest.EndsAt.Unix())
		}
	}
	return times
}

// orderKey names an order once its rows are summed.
type orderKey struct {
	station, product string
	topUp            bool
}

// unaccounted lists the orders that are not exactly one of served and explained,
// and the trucks booked twice.
func (d *Day) unaccounted(p *Plan) []string {
	var broken []string
	served, booked := map[orderKey]bool{}, map[string]bool{}
	for _, trip := range p.Trips {
		booked[trip.Truck] = true
		for _, stop := range trip.Stops {
			for _, load := range stop.Loads {
				served[orderKey{stop.Station, load.Product, false}] = true
			}
			for _, back := range stop.Returns {
				served[orderKey{stop.Station, back.Product, false}] = true
			}
		}
	}
	for _, round := range p.Rounds {
		truck, known := d.trucks[round.Truck]
		if !known || d.Trucks[truck].Unavailable || d.Trucks[truck].Loading != Metered || booked[round.Truck] {
			broken = append(broken, fmt.Sprintf("a round needs a free metered truck, and truck %s is not one", round.Truck))
		}
		booked[round.Truck] = true
		for _, stop := range round.Stops {
			for _, expected := range stop.Expected {
				served[orderKey{stop.Station, expected.Product, true}] = true
			}
		}
	}
	explained := map[orderKey]Unserved{}
	for _, u := range p.Unserved {
		explained[orderKey{u.Station, u.Product, u.TopUp}] = u
	}
	for _, o := range d.Orders {
		key := orderKey{o.Station, o.Product, o.TopUp}
		u, left := explained[key]
		switch {
		case left && served[key]:
			broken = append(broken, fmt.Sprintf("station %s: %s is both served and unserved", o.Station, o.Product))
		case !served[key] && u.Reason == "":
			broken = append(broken, fmt.Sprintf("station %s: %s is left out with no reason", o.Station, o.Product))
		}
	}
	return slices.Compact(broken)
}
