package rounds

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/planner"
	"github.com/fuelplan/fuelplan/solver/model"
)

const (
	// mostTrials bounds the offers that are tried.
	mostTrials = 48
	// everyDivisionUpTo is the most free trucks for which every set of them may be offered.
	everyDivisionUpTo = 5
	anyPriority       = math.MinInt
)

// tryOffers looks for the best arrangement. It tries a few offers that may cost less,
// and then others for as long as either side serves less than it would alone.
func (d *division) tryOffers(ctx context.Context, first arrangement) (arrangement, error) {
	var err error
	if d.whole, err = d.tryTrips(ctx, arrangement{}, firstTripsShare); err != nil {
		return first, err
	}
	// Until one is found legal, the best arrangement has no trips.
	best, tried := first, map[string]bool{fmt.Sprint(first.offer): true}
	judge := func(a arrangement, share float64) error {
		trips, err := d.tryTrips(ctx, a, share)
		if err != nil {
			return err
		}
		if a, legal := d.complete(a, trips, trialRoundsShare); legal && (best.trips == nil || a.better(best)) {
			best = a
		}
		return nil
	}
	try := func(o offer, share float64) error {
		if !o.asFixed {
			return judge(d.firstRounds(o, share), trialTripsShare)
		}
		a, err := d.roundsFromTrips(ctx, o, share)
		if err != nil {
			return err
		}
		return judge(a, trialTripsShare)
	}
	err = judge(first, firstTripsShare)
	cheaper, ideal := d.cheaperOffers(first), d.rank(&model.Plan{Trips: d.whole.Trips, Rounds: planner.Plain(first.first)}, nil)
	for err == nil && len(tried) < mostTrials && d.clock.before(trialsUntil) {
		offers := cheaper
		if best.trips != nil && best.rank.CompareService(ideal) > 0 {
			offers = slices.Concat(cheaper, d.offersNear(best))
		}
		at := slices.IndexFunc(offers, func(o offer) bool { return !tried[fmt.Sprint(o)] })
		if at < 0 {
			break
		}
		tried[fmt.Sprint(offers[at])] = true
		err = try(offers[at], trialRoundsShare)
	}
	if err == nil && best.rough && len(best.first) > 0 {
		err = try(best.offer, lastRoundsShare)
	}
	return best, err
}

// roundsFromTrips is firstRounds by way of the search for trips.
func (d *division) roundsFromTrips(ctx context.Context, o offer, share float64) (arrangement, error) {
	a := arrangement{offer: o, rough: share == trialRoundsShare}
	day, err := d.planner.AsFixed(o.trucks, o.margin, func(row int) bool { return d.offers(o, row) })
	if err != nil {
		return a, err
	}
	share = max(share, trialTripsShare)
	options := d.trialOptions(share)
	options.Alternatives = 0
	plan, err := d.clock.trips(ctx, day, options, share)
	if err != nil {
		return a, err
	}
	d.allow(share)
	a.among, a.first = d.planner.FromTrips(plan.Trips)
	return a, nil
}

// tryTrips is a short search for trips after an arrangement's first rounds.
func (d *division) tryTrips(ctx context.Context, a arrangement, share float64) (*model.Plan, error) {
	plain := planner.Plain(a.first)
	if d.whole != nil && a.among == nil && !slices.ContainsFunc(plain, func(round model.Round) bool { return drives(d.whole, round.Truck) }) {
		if _, broken := d.day.CheckWithRounds(d.whole.Trips, plain); broken == nil {
			return d.whole, nil
		}
	}
	key := fmt.Sprint((&model.Plan{Trips: a.among}).Itineraries())
	for _, round := range plain {
		key += fmt.Sprint(round.Truck, round.LoadsAt.Unix(), round.ReturnsTo, round.Loads, round.Allowance, round.Stops)
	}
	if d.trials[key] != nil {
		return d.trials[key], nil
	}
	plan, err := d.tripsAfter(ctx, a, d.trialOptions(share), share)
	d.trials[key] = plan
	return plan, err
}

func (d *division) trialOptions(share float64) model.Options {
	options := d.options
	options.Progress = nil
	if options.Method == model.Exact {
		// A short search need not end in a proof.
		options.Method = model.Auto
	}
	const fewestIterations = 2000
	options.Iterations = min(options.Iterations, max(int64(share*float64(options.Iterations)), fewestIterations))
	return options
}

// cheaperOffers lists those that are worth a try even if everything is served: the trips
// first, one visit for the stations that have both kinds of order, rounds that also
// bring what the metered trucks would bring on trips, and all of that planned as trips.
func (d *division) cheaperOffers(first arrangement) (offers []offer) {
	if slices.ContainsFunc(first.first, func(round planner.Round) bool { return drives(d.whole, round.Truck) }) || len(d.day.Supply) > 0 && len(d.whole.Trips) > 0 {
		offers = append(offers, offer{least: anyPriority})
	}
	for _, withMetered := range []bool{false, true} {
		offers = append(offers, offer{trucks: d.free, least: anyPriority, riders: d.riders(d.whole, withMetered)})
	}
	for _, margin := range d.planner.Margins() {
		offers = append(offers, offer{trucks: d.free, least: anyPriority, riders: d.riders(d.whole, true), asFixed: true, margin: margin})
	}
	return offers
}

// riders lists the fixed orders at the stations that have a top-up. With more set, it
// adds those at the stations that a plan leaves out or gives to a metered truck.
func (d *division) riders(plan *model.Plan, more bool) (rows []int) {
	stations := map[string]bool{}
	for row, served := range d.day.Served(plan.Trips) {
		if o := &d.day.Orders[row]; d.servable[row] && (o.TopUp || more && !served) {
			stations[o.Station] = true
		}
	}
	for _, trip := range plan.Trips {
		if truck, _ := d.day.TruckIndex(trip.Truck); more && slices.Contains(d.useful, truck) {
			for _, stop := range trip.Stops {
				stations[stop.Station] = true
			}
		}
	}
	for row, o := range d.day.Orders {
		if d.servable[row] && !o.TopUp && stations[o.Station] {
			rows = append(rows, row)
		}
	}
	return rows
}

// offersNear lists offers like an arrangement's, the most promising first.
func (d *division) offersNear(a arrangement) []offer {
	offers := []offer{{least: anyPriority}, {trucks: d.free, least: anyPriority, riders: d.riders(a.trips, true)}}
	priorities := map[int]bool{}
	for _, o := range d.day.Orders {
		priorities[o.Priority] = true
	}
	// Only the more urgent orders go before the trips.
	for _, least := range slices.Backward(slices.Sorted(maps.Keys(priorities))[1:]) {
		offers = append(offers, offer{trucks: d.free, least: least}, offer{trucks: d.free, least: least, riders: d.riders(d.whole, true)})
	}
	for _, trucks := range d.trucksNear(a) {
		offers = append(offers, offer{trucks: trucks, least: a.least, riders: a.riders, asFixed: a.asFixed, margin: a.margin})
	}
	return offers
}

// trucksNear lists sets of trucks for the first rounds: all that the trips leave, then
// several trucks more or fewer, then one, then one for another, and for a small fleet every set.
func (d *division) trucksNear(a arrangement) [][]int {
	var idle, taken, others []int
	for _, truck := range d.free {
		code := d.day.Trucks[truck].Code
		if !drives(a.trips, code) {
			idle = append(idle, truck)
		}
		if slices.ContainsFunc(a.rounds, func(round planner.Round) bool { return round.Truck == code }) {
			taken = append(taken, truck)
		} else {
			others = append(others, truck)
		}
	}
	sets := [][]int{idle}
	change := func(add, drop []int) {
		kept := slices.DeleteFunc(slices.Concat(taken, add), func(truck int) bool { return slices.Contains(drop, truck) })
		sets = append(sets, slices.Sorted(slices.Values(kept)))
	}
	for n := len(d.free) / 2; n > 1; n /= 2 {
		change(others[:min(n, len(others))], nil)
		change(nil, taken[:min(n, len(taken))])
	}
	for _, add := range others {
		change([]int{add}, nil)
	}
	for _, drop := range taken {
		change(nil, []int{drop})
	}
	for _, drop := range taken {
		for _, add := range others {
			if len(sets) < mostTrials {
				change([]int{add}, []int{drop})
			}
		}
	}
	for set := 0; len(d.free) <= everyDivisionUpTo && set < 1<<len(d.free); set++ {
		var trucks []int
		for bit, truck := range d.free {
			if set>>bit&1 == 1 {
				trucks = append(trucks, truck)
			}
		}
		sets = append(sets, trucks)
	}
	return sets
}
