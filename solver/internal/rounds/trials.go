package rounds

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

const (
	// mostTrials bounds the divisions of the fleet that are tried.
	mostTrials = 48
	// everyDivisionUpTo is the most free trucks for which every division may be tried.
	everyDivisionUpTo = 5
)

// negotiate looks for the division of the free trucks that serves most. Neither
// side can serve more than it does with every truck, which says when to stop.
func (d *division) negotiate(ctx context.Context, first arrangement) (arrangement, error) {
	var err error
	if d.whole, err = d.tryTrips(ctx, nil, firstTripsShare); err != nil {
		return first, err
	}
	best := first
	if best.trips, err = d.tryTrips(ctx, first.taken, firstTripsShare); err != nil {
		return first, err
	}
	ideal := arrangement{left: first.left, trips: d.whole}
	tried := map[string]bool{fmt.Sprint(d.free): true, fmt.Sprint(first.taken): true}
	try := func(offer []int) error {
		if tried[fmt.Sprint(offer)] {
			return nil
		}
		tried[fmt.Sprint(offer)] = true
		a := d.planRounds(offer, trialRoundsShare, true)
		if a.trips = d.whole; d.serves(a, best) < 0 {
			return nil
		}
		if a.trips, err = d.tryTrips(ctx, a.taken, trialTripsShare); err == nil && d.better(a, best) {
			best = a
		}
		return err
	}

	// The fixed orders' own choice of trucks is tried even if all is served, as it may cost less.
	if d.clash(first.taken, d.whole) && d.clock.before(trialsUntil) {
		if err := try(d.leftBy(d.whole)); err != nil {
			return best, err
		}
	}
	for len(tried) < mostTrials && d.serves(best, ideal) < 0 && d.clock.before(trialsUntil) {
		offers := d.offersNear(best)
		at := slices.IndexFunc(offers, func(offer []int) bool { return !tried[fmt.Sprint(offer)] })
		if at < 0 {
			break
		}
		if err := try(offers[at]); err != nil {
			return best, err
		}
	}
	if best.rough {
		a := d.planRounds(d.leftBy(best.trips), lastRoundsShare, false)
		if a.trips = best.trips; !d.better(best, a) && (len(a.trips.Unserved) == 0 || slices.Equal(a.taken, best.taken) || d.serves(a, best) > 0) {
			best = a
		}
	}
	return best, nil
}

// tryTrips is a short search for trips without some trucks.
func (d *division) tryTrips(ctx context.Context, taken []int, share float64) (*model.Plan, error) {
	if d.whole != nil && !d.clash(taken, d.whole) {
		return d.whole, nil
	}
	key := fmt.Sprint(taken)
	if d.trials[key] != nil {
		return d.trials[key], nil
	}
	options := d.options
	options.Progress = nil
	if options.Method == model.Exact {
		// A short search need not end in a proof.
		options.Method = model.Auto
	}
	const fewestIterations = 2000
	options.Iterations = min(options.Iterations, max(int64(share*float64(options.Iterations)), fewestIterations))
	plan, err := d.planTripsWithout(ctx, taken, options, share)
	d.trials[key] = plan
	return plan, err
}

// clash reports whether a plan's trips use any of the trucks.
func (d *division) clash(trucks []int, plan *model.Plan) bool {
	return slices.ContainsFunc(plan.Trips, func(trip model.Trip) bool {
		truck, _ := d.day.TruckIndex(trip.Truck)
		return slices.Contains(trucks, truck)
	})
}

// leftBy lists the free trucks that a plan's trips do not use.
func (d *division) leftBy(plan *model.Plan) []int {
	used := map[string]bool{}
	for _, trip := range plan.Trips {
		used[trip.Truck] = true
	}
	return slices.DeleteFunc(slices.Clone(d.free), func(truck int) bool { return used[d.day.Trucks[truck].Code] })
}

// offersNear lists sets of trucks to offer the rounds, the most promising first:
// all that the trips leave, then several trucks more or fewer, then one, then
// one for another, and for a small fleet every set.
func (d *division) offersNear(a arrangement) [][]int {
	offers := [][]int{d.leftBy(a.trips)}
	others := slices.DeleteFunc(slices.Clone(d.free), func(truck int) bool { return slices.Contains(a.taken, truck) })
	offer := func(add, drop []int) {
		kept := slices.DeleteFunc(slices.Concat(a.taken, add), func(truck int) bool { return slices.Contains(drop, truck) })
		offers = append(offers, slices.Sorted(slices.Values(kept)))
	}
	for n := len(d.free) / 2; n > 1; n /= 2 {
		offer(others[:min(n, len(others))], nil)
		offer(nil, a.taken[:min(n, len(a.taken))])
	}
	for _, add := range others {
		offer([]int{add}, nil)
	}
	for _, drop := range a.taken {
		offer(nil, []int{drop})
	}
	for _, drop := range a.taken {
		for _, add := range others {
			if len(offers) < mostTrials {
				offer([]int{add}, []int{drop})
			}
		}
	}
	if len(d.free) <= everyDivisionUpTo {
		for set := range 1 << len(d.free) {
			var trucks []int
			for bit, truck := range d.free {
				if set>>bit&1 == 1 {
					trucks = append(trucks, truck)
				}
			}
			offers = append(offers, trucks)
		}
	}
	return offers
}

// serves compares what two arrangements serve: by priority, and then by litres.
func (d *division) serves(a, b arrangement) int {
	more := map[int]model.Litres{}
	for sign, x := range map[model.Litres]arrangement{-1: a, 1: b} {
		for _, u := range slices.Concat(x.left, x.trips.Unserved) {
			more[d.priorities[stationOrders{u.Station, u.TopUp}]] += sign * max(u.Litres, 1)
		}
	}
	for _, priority := range slices.Backward(slices.Sorted(maps.Keys(more))) {
		if more[priority] != 0 {
			return cmp.Compare(more[priority], 0)
		}
	}
	return 0
}

// better reports whether a serves more than b, or as much for less.
func (d *division) better(a, b arrangement) bool {
	objective := func(x arrangement) model.Money {
		total := x.trips.Cost.Total + x.trips.Balance
		for _, change := range x.trips.Changes {
			if change.FromTruck != "" && change.ToTruck != "" {
				total += d.day.Rules.ChangeCost
			}
		}
		for _, round := range x.rounds {
			total += round.ExpectedCost
		}
		return total
	}
	return cmp.Or(d.serves(a, b), cmp.Compare(objective(b), objective(a))) > 0
}
