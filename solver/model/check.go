package model

import (
	"fmt"
	"math"
	"slices"
	"time"
)

// The check's rules. Each stands in a file of its name; those of time are called
// from the walk through a trip, in check_time.go.
var (
	tripRules = []func(*tripCheck){
		(*tripCheck).limits, (*tripCheck).depot, (*tripCheck).access, (*tripCheck).products,
		(*tripCheck).compartments, (*tripCheck).payload, (*tripCheck).changeovers, (*tripCheck).supply, (*tripCheck).drive,
	}
	planRules = []func(*checker){(*checker).orders, (*checker).topUps, (*checker).roundEnds, (*checker).allocations, (*checker).bays, (*checker).balance}
)

// Check prices trips and lists the rules they break. It reads only the decisions
// of each trip: truck, shift, depot, stations, loads and returns, and lets
// everything happen as early as it can. The plan it returns has the same trips
// with their distances, times and costs, and the totals. Orders that get nothing
// are no fault here; Verify accounts for them.
func (d *Day) Check(trips []Trip) (Plan, []string) {
	trips = slices.Clone(trips)
	for i := range trips {
		trips[i].LoadsAt = time.Time{}
		if truck, known := d.trucks[trips[i].Truck]; known && len(d.terms[truck].LoadsAt) == 1 {
			trips[i].Depot = ""
		}
	}
	return d.CheckTimetable(trips)
}

// CheckTimetable is Check for trips that also say when they set out, load, unload
// and rest. A trip with no LoadsAt is timed as Check does it.
func (d *Day) CheckTimetable(trips []Trip) (Plan, []string) { return d.CheckWithRounds(trips, nil) }

// CheckWithRounds is CheckTimetable for trips that share the day with rounds.
func (d *Day) CheckWithRounds(trips []Trip, rounds []Round) (Plan, []string) {
	c := d.follow(trips, rounds, false)
	for _, rule := range planRules {
		rule(c)
	}
	return c.plan, c.broken
}

// CheckPart is CheckWithRounds for a part of a plan, such as one truck's day. It leaves out
// the rules on what a station gets, which only the whole plan can keep.
func (d *Day) CheckPart(trips []Trip, rounds []Round) (Plan, []string) {
	c := d.follow(trips, rounds, false)
	c.allocations()
	c.bays()
	return c.plan, c.broken
}

// follow takes each truck through its trips and rounds.
func (d *Day) follow(trips []Trip, rounds []Round, unfinished bool) *checker {
	c := &checker{Day: d, unfinished: unfinished, days: map[int]*truckDay{}, visits: map[int][]Stop{}, drawn: map[stockKey]Litres{}, taken: map[int][]Span{}}
	c.plan = Plan{Date: d.Date, Trips: make([]Trip, 0, len(trips)), Rounds: rounds, Unserved: []Unserved{}, Manual: []ManualResult{}}
	c.waiting = slices.Clone(rounds)
	for site, spans := range d.booked {
		c.taken[site] = slices.Clone(spans)
	}
	next, later := make([]*Trip, len(trips)), map[string]*Trip{}
	for i := range slices.Backward(trips) {
		next[i], later[trips[i].Truck] = later[trips[i].Truck], &trips[i]
	}
	for i := range trips {
		c.roundsBefore(&trips[i])
		c.trip(&trips[i], c.after(&trips[i], next[i]))
	}
	c.roundsBefore(nil)
	return c
}

// checker is the state of one check.
type checker struct {
	*Day
	plan   Plan
	broken []string
	days   map[int]*truckDay // by truck
	used   []*truckDay
	// By site: the stops made there, and when trucks load or unload there.
	visits map[int][]Stop
	taken  map[int][]Span
	drawn  map[stockKey]Litres
	// waiting has the rounds that are not yet checked.
	waiting []Round
	// unfinished says that more is to come, so that a truck's last trip ends where it states.
	unfinished bool
}

// truckDay follows one truck through its trips.
type truckDay struct {
	*Terms
	truck, trips, rounds int
	work                 Seconds
	// held is the product that each compartment had last.
	held map[int]string
	duty
}

// tripCheck is the check of one trip.
type tripCheck struct {
	*checker
	*truckDay
	// given is the trip as stated, next the truck's following one or nil, and trip what is derived.
	given, next *Trip
	trip        Trip
	// from is the site where the trip loads, and sites those of its stops.
	from  int
	sites []int
	// changing is the time that changeovers add to the loading.
	changing Seconds
	// round is set where the trip stands for a round.
	round *Round
}

func (c *checker) breaks(format string, args ...any) {
	c.broken = append(c.broken, fmt.Sprintf(format, args...))
}

func (t *tripCheck) fault(format string, args ...any) {
	kind := "trip"
	if t.round != nil {
		kind = "round"
	}
	t.breaks("truck %s, %s %d: %s", t.trip.Truck, kind, t.trip.Number, fmt.Sprintf(format, args...))
}

// dayOf is nil for a truck that is unknown.
func (c *checker) dayOf(code string) *truckDay {
	truck, known := c.trucks[code]
	if !known {
		c.breaks("truck %s is not in the fleet", code)
		return nil
	}
	if c.days[truck] == nil {
		c.days[truck] = &truckDay{Terms: &c.terms[truck], truck: truck}
		if !c.Available(truck) {
			c.breaks("truck %s is unavailable on this date", code)
		}
	}
	return c.days[truck]
}

func (c *checker) trip(given, next *Trip) {
	t := tripCheck{checker: c, truckDay: c.dayOf(given.Truck), given: given, next: next}
	if t.truckDay == nil {
		return
	}
	if t.trips++; t.trips == 1 {
		c.used = append(c.used, t.truckDay)
	}
	t.trip = Trip{Truck: given.Truck, Number: t.trips}
	for _, stop := range given.Stops {
		site, known := c.StationSite(stop.Station)
		if !known {
			t.fault("station %s is unknown", stop.Station)
			continue
		}
		t.sites = append(t.sites, site)
		t.trip.Stops = append(t.trip.Stops, Stop{Station: stop.Station, StartsAt: stop.StartsAt, Loads: stop.Loads, Returns: stop.Returns, Orders: stop.Orders})
		c.visits[site] = append(c.visits[site], stop)
		if len(stop.Loads)+len(stop.Returns) == 0 {
			c.breaks("truck %s stops at station %s with nothing to deliver", given.Truck, stop.Station)
		}
	}
	for _, rule := range tripRules {
		rule(&t)
	}

	cost := &t.trip.Cost
	cost.Distance = t.PerKm.times(int64(t.trip.Distance), 1000)
	if t.trips == 1 {
		cost.Fixed = t.Fixed
	}
	cost.Total = cost.Distance + cost.Tolls + cost.Freight + cost.Fixed + cost.Time + cost.Supply + cost.Changeovers
	c.plan.Trips = append(c.plan.Trips, t.trip)
	c.plan.Distance += t.trip.Distance
	c.plan.Cost = c.plan.Cost.Plus(*cost)
}

// loads yields all that the trip takes from the rack.
func (t *tripCheck) loads(yield func(Load) bool) {
	for _, stop := range t.trip.Stops {
		for _, load := range stop.Loads {
			if !yield(load) {
				return
			}
		}
	}
}

func (c *checker) balance() {
	var mean, sum float64
	for _, day := range c.used {
		mean += float64(day.work) / float64(len(c.used))
	}
	if mean == 0 {
		return
	}
	for _, day := range c.used {
		off := (float64(day.work) - mean) / mean
		sum += off * off
	}
	c.plan.Balance = Money(math.Round(sum * float64(c.Rules.BalanceWeight)))
}
