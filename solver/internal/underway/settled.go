package underway

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// settled is the part of a truck's day that no new plan may change.
type settled struct {
	records []model.LoadedTrip
	// planned has the trips as they were dispatched, and trips the same with their real times.
	planned, trips []model.Trip
	rounds         []model.Round
	// worked is the state in which they leave the truck, and warnings the rules that it can no longer keep.
	worked   *model.Worked
	warnings []string
}

// divide settles what is loaded of a plan, and returns the rest of it.
func (r *Rest) divide(plan *model.Plan, records []model.LoadedTrip) *model.Plan {
	open := *plan
	open.Trips, open.Rounds = nil, nil
	for _, l := range records {
		if r.brokenDown(l.Truck) && !hasDelivered(records, l) {
			r.unloaded = append(r.unloaded, l)
			r.note("truck %s is out of service with a load aboard, which other trucks must load anew", l.Truck)
			continue
		}
		if r.settled[l.Truck] == nil {
			r.settled[l.Truck] = &settled{}
		}
		r.settled[l.Truck].records = append(r.settled[l.Truck].records, l)
	}
	for _, round := range plan.Rounds {
		// A truck that has loaded a later trip is back from its round.
		if s := r.settled[round.Truck]; s != nil && s.record(0) == nil && slices.ContainsFunc(plan.Trips, func(t model.Trip) bool {
			return t.Truck == round.Truck && s.record(t.Number) != nil && round.LoadsAt.Before(t.LoadsAt)
		}) {
			s.records = append(s.records, model.LoadedTrip{Truck: round.Truck})
		}
	}
	for _, trip := range plan.Trips {
		open.Trips = append(open.Trips, r.settleTrip(trip)...)
	}
	for _, round := range plan.Rounds {
		s := r.settled[round.Truck]
		if s == nil || s.record(0) == nil {
			open.Rounds = append(open.Rounds, round)
			continue
		}
		if r.brokenDown(round.Truck) {
			round.Stops = slices.DeleteFunc(round.Stops, func(stop model.RoundStop) bool { return ended(s.records, round.Truck, 0, stop.Station) == nil })
		}
		if len(round.Stops) > 0 {
			s.rounds = append(s.rounds, round)
		}
	}
	for _, s := range r.settled {
		if s.trips = s.planned; len(s.planned) > 0 && len(s.rounds) == 0 {
			last, end := s.planned[len(s.planned)-1], ""
			if at := slices.IndexFunc(open.Trips, func(t model.Trip) bool { return t.Truck == last.Truck }); at >= 0 && open.Trips[at].Shift == last.Shift && !r.brokenDown(last.Truck) {
				end = cmp.Or(last.ReturnsTo, last.Depot)
			}
			*s = r.follow(*s, end)
		}
	}
	return &open
}

func (r *Rest) brokenDown(code string) bool {
	truck, known := r.Whole.TruckIndex(code)
	return !known || r.Whole.Trucks[truck].Unavailable
}

// hasDelivered reports whether a stop of a trip, or of the truck's later ones, has ended.
func hasDelivered(records []model.LoadedTrip, trip model.LoadedTrip) bool {
	return len(trip.Ended) > 0 || slices.ContainsFunc(records, func(l model.LoadedTrip) bool {
		return l.Truck == trip.Truck && trip.Trip > 0 && l.Trip > trip.Trip && len(l.Ended) > 0
	})
}

func (s *settled) record(trip int) *model.LoadedTrip {
	if at := slices.IndexFunc(s.records, func(l model.LoadedTrip) bool { return l.Trip == trip }); at >= 0 {
		return &s.records[at]
	}
	return nil
}

// settleTrip keeps what is settled of a trip, and returns what is open of it.
func (r *Rest) settleTrip(trip model.Trip) (open []model.Trip) {
	s := r.settled[trip.Truck]
	if s == nil {
		return []model.Trip{trip}
	}
	record, brokenDown := s.record(trip.Number), r.brokenDown(trip.Truck)
	followed := slices.ContainsFunc(s.records, func(l model.LoadedTrip) bool { return l.Trip > trip.Number })
	switch {
	case followed && (record == nil || len(record.Ended) < len(trip.Stops)):
		r.note("trip %d of truck %s is taken to be made, because a later one is loaded", trip.Number, trip.Truck)
	case record == nil && (s.record(0) == nil || brokenDown):
		return []model.Trip{trip}
	case brokenDown && len(record.Ended) < len(trip.Stops):
		made := func(stop model.Stop) bool { return ended(s.records, trip.Truck, trip.Number, stop.Station) != nil }
		left := trip
		left.Stops = slices.DeleteFunc(slices.Clone(trip.Stops), made)
		trip.Stops = slices.DeleteFunc(trip.Stops, func(stop model.Stop) bool { return !made(stop) })
		// The times of the way back were planned from another stop.
		trip.ReturnsAt, open = trip.LeavesAt, []model.Trip{left}
	}
	s.planned = append(s.planned, trip)
	return open
}
