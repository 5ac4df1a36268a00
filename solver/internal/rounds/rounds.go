// Package rounds divides the metered trucks between top-up rounds and trips.
package rounds

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/planner"
	"github.com/fuelplan/fuelplan/solver/model"
)

// How a day with top-ups divides its time, in shares of Options.Time. A step
// that ends early leaves the rest to the last search for trips.
const (
	firstRoundsShare = 0.25
	onlyRoundsShare  = 0.6
	firstTripsShare  = 0.08
	trialRoundsShare = 0.01
	trialTripsShare  = 0.025
	trialsUntil      = 0.6
	lastRoundsShare  = 0.07
	lastTripsUntil   = 0.99
)

// roundsGrace lets the first rounds be built when the time is up or the run is
// cancelled, as the first trips are.
const roundsGrace = 250 * time.Millisecond

// finishingEach is about what it takes to give one top-up its card in a hurry.
const finishingEach = 400 * time.Microsecond

// division divides the metered trucks between rounds and trips. The rounds choose
// first. Only if the trips then miss a truck are other divisions tried.
type division struct {
	day     *model.Day
	options model.Options
	clock   *clock
	planner *planner.Planner
	gates   [3]func() bool // by planner.Stage
	topUps  int
	// free lists the trucks that may go on a round, by their index in the day.
	free []int
	// priorities has the highest of each station's fixed orders, and of its top-ups.
	priorities map[stationOrders]int
	// whole is the fixed orders planned with every truck, if there was time for it.
	whole *model.Plan
	// trials has the trips tried so far, by the trucks that they did without.
	trials map[string]*model.Plan
}

type stationOrders struct {
	station string
	topUp   bool
}

// arrangement is rounds, and trips on other trucks.
type arrangement struct {
	rounds []model.Round
	left   []model.Unserved // top-ups
	// taken lists the rounds' trucks, out of those offered.
	taken, offered []int
	// rough says that the rounds had only a short search.
	rough bool
	trips *model.Plan
}

// TripPlanner plans a day's fixed orders, and leaves its top-ups alone.
type TripPlanner func(context.Context, *model.Day, model.Options) (*model.Plan, error)

// Plan plans a day's top-ups as rounds, and has its fixed orders planned around them.
func Plan(ctx context.Context, day *model.Day, options model.Options, planTrips TripPlanner) (*model.Plan, error) {
	if !slices.ContainsFunc(day.Orders, func(o model.Order) bool { return o.TopUp }) {
		return planTrips(ctx, day, options)
	}
	d := &division{day: day, options: options, clock: newClock(ctx, options, planTrips), priorities: map[stationOrders]int{}, trials: map[string]*model.Plan{}}
	d.planner = planner.New(day, func(stage planner.Stage) bool { return d.gates[stage]() })
	useful, held := d.planner.Trucks(), d.heldTrucks()
	d.free = slices.DeleteFunc(slices.Clone(useful), func(truck int) bool { return held[day.Trucks[truck].Code] })
	for _, o := range day.Orders {
		key := stationOrders{o.Station, o.TopUp}
		if highest, seen := d.priorities[key]; !seen || o.Priority > highest {
			d.priorities[key] = o.Priority
		}
		if o.TopUp {
			d.topUps++
		}
	}
	hasFixed := d.topUps < len(day.Orders)

	share := onlyRoundsShare
	if hasFixed {
		share = firstRoundsShare
	}
	best := d.planRounds(d.free, share, false)
	if hasFixed && len(best.taken) > 0 && d.clock.before(trialsUntil) {
		var err error
		if best, err = d.negotiate(ctx, best); err != nil {
			return nil, err
		}
	}
	last, until := best, lastTripsUntil
	if d.wants(best, useful) {
		until -= 1.5 * lastRoundsShare
	}
	var err error
	if last.trips, err = d.planTripsWithout(ctx, best.taken, options, until-d.clock.spent()); err != nil {
		return nil, err
	}
	if best.trips == nil || !d.better(best, last) {
		best = last
	}
	// A truck that was kept for the trips may have turned out idle.
	if d.free = useful; d.wants(best, d.leftBy(best.trips)) && d.clock.before(1) {
		a := d.planRounds(d.leftBy(best.trips), lastRoundsShare, false)
		if a.trips = best.trips; !d.better(best, a) {
			best = a
		}
	}
	return d.join(best), nil
}

// wants reports whether top-ups are left out for lack of trucks, and any of these was not offered.
func (d *division) wants(a arrangement, trucks []int) bool {
	return slices.ContainsFunc(a.left, func(u model.Unserved) bool { return u.Cause == model.CauseFleet || u.Cause == model.CausePriority }) &&
		slices.ContainsFunc(trucks, func(truck int) bool { return !slices.Contains(a.offered, truck) })
}

func (d *division) hasFixedOrders(station string) bool {
	site, known := d.day.StationSite(station)
	return known && len(d.day.Demand(site)) > 0
}

// heldTrucks are those that a dispatcher has tied to fixed orders.
func (d *division) heldTrucks() map[string]bool {
	held := map[string]bool{}
	for _, pin := range d.day.Pins {
		held[pin.Truck] = held[pin.Truck] || d.hasFixedOrders(pin.Station)
	}
	for _, lock := range d.day.Locks {
		held[lock.Truck] = true
	}
	return held
}

// planRounds searches for about a share of the time, and may take half as much again to finish.
func (d *division) planRounds(trucks []int, share float64, rough bool) arrangement {
	now, effort := d.clock.spent(), 1.0
	if rough {
		effort = 0.05
	}
	finishing := d.clock.shareOf(time.Duration(d.topUps) * finishingEach)
	d.gates[planner.Improve] = d.clock.gate(now+share-finishing, 0)
	d.gates[planner.Refine] = d.clock.gate(now+1.25*share-finishing, 0)
	d.gates[planner.Build] = d.clock.gate(now+1.5*share, roundsGrace)
	a := arrangement{offered: trucks, rough: rough}
	a.rounds, a.left = d.planner.Plan(trucks, effort)
	for _, round := range a.rounds {
		truck, _ := d.day.TruckIndex(round.Truck)
		a.taken = append(a.taken, truck)
	}
	return a
}

// planTripsWithout plans the fixed orders as if some trucks were unavailable.
func (d *division) planTripsWithout(ctx context.Context, taken []int, options model.Options, share float64) (*model.Plan, error) {
	problem := *d.day.Problem
	problem.Trucks, problem.ManualPlans = slices.Clone(problem.Trucks), nil
	for _, truck := range taken {
		problem.Trucks[truck].Unavailable = true
	}
	// The pin of a station with only top-ups is for the rounds to keep or explain.
	problem.Pins = slices.DeleteFunc(slices.Clone(problem.Pins), func(pin model.Pin) bool {
		_, topUps := d.priorities[stationOrders{pin.Station, true}]
		return topUps && !d.hasFixedOrders(pin.Station)
	})
	day, err := model.NewDay(&problem)
	if err != nil {
		return nil, err
	}
	return d.clock.trips(ctx, day, options, share)
}

// join makes one plan of an arrangement.
func (d *division) join(a arrangement) *model.Plan {
	plan, search := *a.trips, *a.trips.Search
	search.Pace, plan.Search = d.clock.record, &search
	if len(a.taken) > 0 {
		// A proof for fewer trucks is none for the fleet; one for the fleet holds for any plan as good.
		proven := d.whole != nil && d.whole.ProvenOptimal && !d.better(arrangement{trips: d.whole}, arrangement{trips: a.trips})
		switch {
		case proven:
			search.Unproven = ""
		case len(plan.Trips)+len(plan.Unserved) == 0:
			search.Unproven = "the day has only top-ups, whose rounds are found by a search with no proof"
		case plan.ProvenOptimal:
			search.Unproven = "the trips are the best without the trucks on top-up rounds, and might be better with them"
		}
		plan.ProvenOptimal = proven
	}
	plan.Alternatives = slices.DeleteFunc(slices.Clone(plan.Alternatives), func(other model.Plan) bool { return d.clash(a.taken, &other) })
	complete := func(p *model.Plan) {
		p.Rounds, p.Unserved = a.rounds, append(d.explainFixed(p.Unserved, a.taken), a.left...)
	}
	complete(&plan)
	for i := range plan.Alternatives {
		complete(&plan.Alternatives[i])
	}
	return &plan
}

// explainFixed mends the reasons of a search that took the rounds' trucks to be unavailable.
func (d *division) explainFixed(left []model.Unserved, taken []int) []model.Unserved {
	left = append([]model.Unserved{}, left...)
	if len(taken) == 0 {
		return left
	}
	var codes []string
	for _, truck := range taken[:min(len(taken), 5)] {
		codes = append(codes, d.day.Trucks[truck].Code)
	}
	if len(taken) > len(codes) {
		codes = append(codes, "…")
	}
	onRounds := fmt.Sprintf("the metered trucks on top-up rounds (%s)", strings.Join(codes, ", "))
	anyway := map[[2]string]model.Unserved{}
	if d.whole != nil {
		for _, u := range d.whole.Unserved {
			anyway[[2]string{u.Station, u.Product}] = u
		}
	}
	for i := range left {
		u := &left[i]
		switch other, known := anyway[[2]string{u.Station, u.Product}]; {
		case known:
			u.Cause, u.Reason = other.Cause, other.Reason
		case d.whole == nil:
			u.Reason += "; " + onRounds + " were not counted"
		default:
			u.Cause = model.CauseFleet
			u.Reason = "it could be served only with " + onRounds + ", which deliver more or at a higher priority there; " +
				"raise its priority, pin it to one of them, or add a truck"
		}
	}
	return left
}
