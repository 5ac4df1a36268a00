// Package rounds plans a day that has top-ups: it divides the orders, and the time of
// the metered trucks, between rounds and trips.
//
// Every arrangement is made in three steps. Some rounds go first, the trips get what
// those leave, and more rounds get what the trips leave. Arrangements differ in the
// trucks and the orders that are offered to the first rounds, and in the search that
// finds those.
package rounds

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/planner"
	"github.com/fuelplan/fuelplan/solver/model"
)

// How a day with top-ups divides its time, in shares of Options.Time. A step
// that ends early leaves the rest to the last search for trips.
const (
	firstRoundsShare = 0.25
	onlyRoundsShare  = 0.5
	firstTripsShare  = 0.08
	trialRoundsShare = 0.01
	trialTripsShare  = 0.025
	trialsUntil      = 0.6
	lastRoundsShare  = 0.07
	lastTripsUntil   = 0.99
)

// roundsGrace lets the first rounds be built when the time is up or the run is
// cancelled, as the first trips are.
const roundsGrace = 200 * time.Millisecond

// finishingEach is about what it takes to give one top-up its card in a hurry.
const finishingEach = 400 * time.Microsecond

// division is the search for the best arrangement.
type division struct {
	day     *model.Day
	options model.Options
	clock   *clock
	planner *planner.Planner
	gates   [3]func() bool // by planner.Stage
	topUps  int
	// useful lists the trucks that could drive a round, by their index in the day, and
	// free those of them that may do so first, as they have no locked trip.
	useful, free []int
	// servable says, by row, that a round could serve it.
	servable []bool
	// whole is the fixed orders planned with the whole day to themselves, if there was time for it.
	whole *model.Plan
	// trials has the trips tried so far, by the rounds that went before them.
	trials map[string]*model.Plan
}

// offer is what the first rounds may have.
type offer struct {
	trucks []int
	// least is the lowest priority that they serve, and riders lists the fixed orders that they may bring.
	least  int
	riders []int
	// asFixed has them found by the search for trips, with a margin of so many standard deviations.
	asFixed bool
	margin  float64
}

func (d *division) offers(o offer, row int) bool {
	_, rides := slices.BinarySearch(o.riders, row)
	return d.day.Orders[row].Priority >= o.least && (rides || d.day.Orders[row].TopUp)
}

// arrangement is rounds and trips that share a day.
type arrangement struct {
	offer
	// rounds starts with those in first.
	first, rounds []planner.Round
	// among has the trips that were planned with the first rounds, on the same trucks.
	among []model.Trip
	// trips has those and the ones that the search for trips added, and checked
	// the whole as the check prices it.
	trips   *model.Plan
	checked model.Plan
	rank    model.Rank
	// rough says that the rounds had only a short search, and hurried that they were not all built.
	rough, hurried bool
}

// better goes by rank. A trip after a round cannot be sure of its start, which breaks a tie.
func (a arrangement) better(b arrangement) bool {
	unsure := func(a arrangement) int {
		return len(slices.DeleteFunc(slices.Clone(a.first), func(round planner.Round) bool { return !drives(a.trips, round.Truck) }))
	}
	return cmp.Or(a.rank.Compare(b.rank), unsure(a)-unsure(b)) < 0
}

// TripPlanner plans a day's fixed orders, and leaves its top-ups alone.
type TripPlanner func(context.Context, *model.Day, model.Options) (*model.Plan, error)

// Plan plans a day's top-ups as rounds, and its fixed orders on those or on trips.
func Plan(ctx context.Context, day *model.Day, options model.Options, planTrips TripPlanner) (*model.Plan, error) {
	if !slices.ContainsFunc(day.Orders, func(o model.Order) bool { return o.TopUp }) {
		return planTrips(ctx, day, options)
	}
	d := newDivision(day, options, newClock(ctx, options, planTrips))
	share := onlyRoundsShare
	if d.topUps < len(day.Orders) {
		share = firstRoundsShare
	}
	best := d.firstRounds(offer{trucks: d.free, least: anyPriority}, share)
	if len(d.useful) > 0 && d.clock.before(trialsUntil) {
		var err error
		if best, err = d.tryOffers(ctx, best); err != nil {
			return nil, err
		}
	}
	best, err := d.finish(ctx, best)
	if err != nil {
		return nil, err
	}
	return d.join(best), nil
}

func newDivision(day *model.Day, options model.Options, c *clock) *division {
	d := &division{day: day, options: options, clock: c, trials: map[string]*model.Plan{}, servable: make([]bool, len(day.Orders))}
	d.planner = planner.New(day, func(stage planner.Stage) bool { return d.gates[stage]() })
	d.useful = d.planner.Trucks()
	d.free = slices.DeleteFunc(slices.Clone(d.useful), func(truck int) bool {
		return slices.ContainsFunc(day.Locks, func(lock model.Itinerary) bool { return lock.Truck == day.Trucks[truck].Code })
	})
	for _, row := range d.planner.Servable() {
		d.servable[row] = true
	}
	for _, o := range day.Orders {
		if o.TopUp {
			d.topUps++
		}
	}
	return d
}

// finish gives an arrangement's trips the rest of the time, and keeps the better of the two.
func (d *division) finish(ctx context.Context, tried arrangement) (arrangement, error) {
	until, share := lastTripsUntil-min(d.finishing(), firstRoundsShare), lastRoundsShare
	if tried.hurried {
		// Serving the top-ups counts for more than the cost of the trips.
		share = firstRoundsShare
	}
	if len(tried.rounds) > len(tried.first) || d.leavesTopUps(tried.first) {
		until -= 1.5 * share
	}
	trips, err := d.tripsAfter(ctx, tried, d.options, until-d.clock.spent())
	if err != nil {
		return tried, err
	}
	switch last, legal := d.complete(tried, trips, share); {
	case legal && (tried.trips == nil || !tried.better(last)):
		return last, nil
	case tried.trips != nil:
		return tried, nil
	case len(tried.first) == 0:
		// Only the trips can be at fault, and Verify will say how.
		return last, nil
	}
	return d.finish(ctx, arrangement{})
}

// tripsAfter searches for trips in what the first rounds leave, and adds the trips among those.
func (d *division) tripsAfter(ctx context.Context, a arrangement, options model.Options, share float64) (*model.Plan, error) {
	plan, err := d.clock.trips(ctx, d.day.Rest(a.among, planner.Plain(a.first)), options, share)
	if err != nil || a.among == nil {
		return plan, err
	}
	add := func(p *model.Plan) {
		p.Trips = slices.Concat(a.among, p.Trips)
		slices.SortStableFunc(p.Trips, func(x, y model.Trip) int {
			first, _ := d.day.TruckIndex(x.Truck)
			second, _ := d.day.TruckIndex(y.Truck)
			return first - second
		})
	}
	add(plan)
	for i := range plan.Alternatives {
		add(&plan.Alternatives[i])
	}
	return plan, nil
}

func (d *division) leavesTopUps(rounds []planner.Round) bool {
	for row, served := range d.day.ServedBy(&model.Plan{Rounds: planner.Plain(rounds)}) {
		if !served && d.servable[row] && d.day.Orders[row].TopUp {
			return true
		}
	}
	return false
}

// planRounds searches for about a share of the time, and may take half as much again to finish.
func (d *division) planRounds(r planner.Request, share float64) ([]planner.Round, bool) {
	if r.Effort = 1; share == trialRoundsShare {
		r.Effort = 0.05
	}
	d.allow(share)
	return d.planner.Plan(r)
}

// finishing is the share of the time to keep for the cards, and again for the risks.
func (d *division) finishing() float64 {
	return d.clock.shareOf(time.Duration(d.topUps) * finishingEach)
}

// allow opens the planner's gates.
func (d *division) allow(share float64) {
	now, finishing := d.clock.spent(), d.finishing()
	d.gates[planner.Improve] = d.clock.gate(now+max(share-finishing, share/2), 0)
	d.gates[planner.Refine] = d.clock.gate(now+1.25*share-finishing, 0)
	d.gates[planner.Build] = d.clock.gate(min(now+1.5*share, 1), roundsGrace)
}

func (d *division) firstRounds(o offer, share float64) arrangement {
	a := arrangement{offer: o, rough: share == trialRoundsShare}
	a.first, a.hurried = d.planRounds(planner.Request{Trucks: o.trucks, Wanted: func(row int) bool { return d.offers(o, row) }}, share)
	return a
}

// complete puts trips after an arrangement's first rounds, and rounds for all that is left after them.
func (d *division) complete(a arrangement, trips *model.Plan, share float64) (arrangement, bool) {
	a.trips, a.rounds = trips, a.first
	if d.leavesTopUps(a.rounds) && (len(trips.Trips) > 0 || len(a.trucks) < len(d.useful) || a.least != anyPriority || len(a.riders) > 0 || a.asFixed) {
		a.rounds, a.hurried = d.planRounds(planner.Request{Trips: trips.Trips, Rounds: a.rounds, Trucks: d.useful, Wanted: func(int) bool { return true }}, share)
		a.rough = a.rough || share == trialRoundsShare && len(a.rounds) > len(a.first)
	}
	checked, broken := d.day.CheckWithRounds(trips.Trips, planner.Plain(a.rounds))
	a.checked, a.rank = checked, d.rank(&checked, a.rounds)
	return a, broken == nil
}

func drives(plan *model.Plan, truck string) bool {
	return slices.ContainsFunc(plan.Trips, func(trip model.Trip) bool { return trip.Truck == truck })
}

// rank adds the top-ups, their pins and the rounds' costs to the rank of a checked plan's fixed orders.
func (d *division) rank(plan *model.Plan, rounds []planner.Round) model.Rank {
	rank, visited := d.day.Rank(plan), map[string]string{}
	for row, served := range d.day.ServedBy(plan) {
		if o := &d.day.Orders[row]; o.TopUp && !served {
			rank.Missed[o.Priority] += max(o.Litres, 1)
		}
	}
	rank.Objective += planner.Cost(plan.Trips, rounds)
	for _, round := range rounds {
		for _, stop := range round.Stops {
			visited[stop.Station] = round.Truck
		}
	}
	for _, pin := range d.day.Pins {
		if truck, on := visited[pin.Station]; on && truck != pin.Truck {
			rank.BrokenPins++
		}
	}
	return rank
}
