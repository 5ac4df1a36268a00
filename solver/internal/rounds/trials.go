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
func (s *sharing) negotiate(ctx context.Context, first arrangement) (arrangement, error) {
	var err error
	if s.whole, err = s.tryTrips(ctx, nil, firstTripsShare); err != nil {
		return first, err
	}
	best := first
	if best.trips, err = s.tryTrips(ctx, first.taken, firstTripsShare); err != nil {
		return first, err
	}
	ideal := arrangement{left: first.left, trips: s.whole}
	tried := map[string]bool{fmt.Sprint(s.free): true, fmt.Sprint(first.taken): true}
	try := func(offer []int) error {
		if tried[fmt.Sprint(offer)] {
			return nil
		}
		tried[fmt.Sprint(offer)] = true
		a := s.planRounds(offer, trialRoundsShare, true)
		if a.trips = s.whole; s.serves(a, best) < 0 {
			return nil
		}
		if a.trips, err = s.tryTrips(ctx, a.taken, trialTripsShare); err == nil && s.better(a, best) {
			best = a
		}
		return err
	}

	// The fixed orders' own choice of trucks is tried even if all is served, as it may cost less.
	if s.clash(first.taken, s.whole) && s.tape.before(trialsUntil) {
		if err := try(s.leftBy(s.whole)); err != nil {
			return best, err
		}
	}
	for len(tried) < mostTrials && s.serves(best, ideal) < 0 && s.tape.before(trialsUntil) {
		offers := s.offersNear(best)
		at := slices.IndexFunc(offers, func(offer []int) bool { return !tried[fmt.Sprint(offer)] })
		if at < 0 {
			break
		}
		if err := try(offers[at]); err != nil {
			return best, err
		}
	}
	if best.rough {
		a := s.planRounds(s.leftBy(best.trips), lastRoundsShare, false)
		if a.trips = best.trips; !s.better(best, a) && (len(a.trips.Unserved) == 0 || slices.Equal(a.taken, best.taken) || s.serves(a, best) > 0) {
			best = a
		}
	}
	return best, nil
}

// tryTrips is a short search for trips without some trucks.
func (s *sharing) tryTrips(ctx context.Context, taken []int, share float64) (*model.Plan, error) {
	if s.whole != nil && !s.clash(taken, s.whole) {
		return s.whole, nil
	}
	key := fmt.Sprint(taken)
	if s.trials[key] != nil {
		return s.trials[key], nil
	}
	options := s.options
	options.Progress = nil
	if options.Method == model.Exact {
		// A short search need not end in a proof.
		options.Method = model.Auto
	}
	const fewestIterations = 2000
	options.Iterations = min(options.Iterations, max(int64(share*float64(options.Iterations)), fewestIterations))
	plan, err := s.planTripsWithout(ctx, taken, options, share)
	s.trials[key] = plan
	return plan, err
}

// clash reports whether a plan's trips use any of the trucks.
func (s *sharing) clash(trucks []int, plan *model.Plan) bool {
	return slices.ContainsFunc(plan.Trips, func(trip model.Trip) bool {
		truck, _ := s.day.TruckIndex(trip.Truck)
		return slices.Contains(trucks, truck)
	})
}

// leftBy lists the free trucks that a plan's trips do not use.
func (s *sharing) leftBy(plan *model.Plan) []int {
	used := map[string]bool{}
	for _, trip := range plan.Trips {
		used[trip.Truck] = true
	}
	return slices.DeleteFunc(slices.Clone(s.free), func(truck int) bool { return used[s.day.Trucks[truck].Code] })
}

// offersNear lists sets of trucks to offer the rounds, the most promising first:
// all that the trips leave, then several trucks more or fewer, then one, then
// one for another, and for a small fleet every set.
func (s *sharing) offersNear(a arrangement) [][]int {
	offers := [][]int{s.leftBy(a.trips)}
	others := slices.DeleteFunc(slices.Clone(s.free), func(truck int) bool { return slices.Contains(a.taken, truck) })
	offer := func(add, drop []int) {
		kept := slices.DeleteFunc(slices.Concat(a.taken, add), func(truck int) bool { return slices.Contains(drop, truck) })
		offers = append(offers, slices.Sorted(slices.Values(kept)))
	}
	for n := len(s.free) / 2; n > 1; n /= 2 {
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
	if len(s.free) <= everyDivisionUpTo {
		for set := range 1 << len(s.free) {
			var trucks []int
			for bit, truck := range s.free {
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
func (s *sharing) serves(a, b arrangement) int {
	more := map[int]model.Litres{}
	for sign, x := range map[model.Litres]arrangement{-1: a, 1: b} {
		for _, u := range slices.Concat(x.left, x.trips.Unserved) {
			more[s.priorities[stationOrders{u.Station, u.TopUp}]] += sign * max(u.Litres, 1)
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
func (s *sharing) better(a, b arrangement) bool {
	objective := func(x arrangement) model.Money {
		total := x.trips.Cost.Total + x.trips.Balance
		for _, change := range x.trips.Changes {
			if change.FromTruck != "" && change.ToTruck != "" {
				total += s.day.Rules.ChangeCost
			}
		}
		for _, round := range x.rounds {
			total += round.ExpectedCost
		}
		return total
	}
	return cmp.Or(s.serves(a, b), cmp.Compare(objective(b), objective(a))) > 0
}
