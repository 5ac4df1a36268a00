package underway

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/fuelplan/fuelplan/solver/internal/timetable"
	"github.com/fuelplan/fuelplan/solver/model"
)

func (r *Rest) seconds(t time.Time) model.Seconds {
	return model.Seconds(t.Unix() - r.Whole.At(0).Unix())
}

func (r *Rest) drive(from, to string) model.Seconds {
	a, _ := r.Whole.Site(from)
	b, _ := r.Whole.Site(to)
	leg, _ := r.Whole.Leg(a, b)
	return leg.Time
}

func after(t time.Time, s model.Seconds) time.Time { return t.Add(time.Duration(s) * time.Second) }

func earlier(a, b time.Time) time.Time { return slices.MinFunc([]time.Time{a, b}, time.Time.Compare) }

func later(a, b time.Time) time.Time { return slices.MaxFunc([]time.Time{a, b}, time.Time.Compare) }

// follow gives a truck's settled trips their times: the recorded ones for the past, and
// a new timetable for the stops that are still to make. The last trip ends at a depot, or at home if none is named.
func (r *Rest) follow(s settled, end string) settled {
	code := s.planned[0].Truck
	truck, known := r.Whole.TruckIndex(code)
	if !known {
		return s
	}
	s.trips, s.warnings = nil, nil
	for i, planned := range s.planned {
		trip, last := planned, i == len(s.planned)-1
		trip.Stops = slices.Clone(trip.Stops)
		if last {
			trip.ReturnsTo = cmp.Or(end, r.Whole.Trucks[truck].Depot)
		}
		made, asPlanned := r.past(&trip, s.record(trip.Number), !last)
		onTime := asPlanned && r.onTime(trip.Stops[made:])
		if onTime {
			made = len(trip.Stops)
		}
		sameWayBack := planned.ReturnsAt.After(planned.LeavesAt) && cmp.Or(trip.ReturnsTo, trip.Depot) == cmp.Or(planned.ReturnsTo, planned.Depot)
		if s.trips = append(s.trips, trip); !onTime || !sameWayBack {
			s.trips[i].Breaks = r.breaksTaken(&trip, made)
			s.warnings = append(s.warnings, r.ahead(truck, s.trips, made)...)
		}
		if i > 0 {
			s.trips[i-1].ReturnsAt = earlier(s.trips[i-1].ReturnsAt, trip.LoadsAt)
		}
	}
	s.worked = r.tally(truck, s.trips, len(s.trips[len(s.trips)-1].Stops)+1)
	r.price(truck, s.trips, end)
	return s
}

// onTime reports whether the stops that are still to make can keep their planned times.
func (r *Rest) onTime(stops []model.Stop) bool {
	return len(stops) == 0 || r.seconds(stops[0].StartsAt) >= r.now
}

// past puts the stops that have ended first, and gives them and the loading their recorded
// times. With allMade, the other stops are taken to be made too. It returns how many
// are made, and whether the last thing recorded happened just as planned.
func (r *Rest) past(trip *model.Trip, record *model.LoadedTrip, allMade bool) (made int, asPlanned bool) {
	if record == nil {
		return len(trip.Stops), true
	}
	endOf := r.ends(slices.Clone(trip.Stops), record, allMade)
	asPlanned = slices.IsSortedFunc(trip.Stops, func(a, b model.Stop) int { return endOf(a).Compare(endOf(b)) })
	slices.SortStableFunc(trip.Stops, func(a, b model.Stop) int { return endOf(a).Compare(endOf(b)) })

	// A truck that was loaded early is taken to wait for its time, unless its first stop shows otherwise.
	left, first := later(trip.LeavesAt, r.Whole.At(r.seconds(record.At))), trip.Stops[0]
	left = earlier(left, after(endOf(first).Add(first.StartsAt.Sub(first.LeavesAt)), -r.drive(trip.Depot, first.Station)))
	if shift := left.Sub(trip.LeavesAt); shift != 0 {
		trip.LoadsAt, trip.LeavesAt, asPlanned = trip.LoadsAt.Add(shift), left, false
		if trip.Approach != nil && shift < 0 {
			trip.Approach = new(*trip.Approach)
			trip.Approach.LeavesAt, trip.Approach.ArrivesAt = trip.Approach.LeavesAt.Add(shift), trip.Approach.ArrivesAt.Add(shift)
		}
	}
	for here := trip.Depot; made < len(trip.Stops) && r.seconds(endOf(trip.Stops[made])) < model.Never; made++ {
		stop := &trip.Stops[made]
		if end := endOf(*stop); !asPlanned || !end.Equal(stop.LeavesAt) {
			stop.StartsAt, stop.LeavesAt, asPlanned = later(left, end.Add(stop.StartsAt.Sub(stop.LeavesAt))), end, false
			stop.ArrivesAt = earlier(after(left, r.drive(here, stop.Station)), stop.StartsAt)
		}
		here, left = stop.Station, stop.LeavesAt
	}
	return made, asPlanned
}

// ends tells when each of a trip's stops ended, which is never for one that is still to make.
// One record stands for all the stops at a station: it has the time of the first, and a later one follows the stop before it.
func (r *Rest) ends(stops []model.Stop, record *model.LoadedTrip, allMade bool) func(model.Stop) time.Time {
	times, never := make([]time.Time, len(stops)), r.Whole.At(model.Never)
	for i, stop := range stops {
		e := ended([]model.LoadedTrip{*record}, record.Truck, record.Trip, stop.Station)
		switch again := slices.ContainsFunc(stops[:i], func(s model.Stop) bool { return s.Station == stop.Station }); {
		case e != nil && again:
			times[i] = earlier(times[i-1].Add(stop.LeavesAt.Sub(stops[i-1].LeavesAt)), never)
		case e != nil:
			times[i] = r.Whole.At(r.seconds(e.At))
		case allMade:
			times[i] = stop.LeavesAt
		default:
			times[i] = never
		}
	}
	return func(stop model.Stop) time.Time {
		return times[slices.IndexFunc(stops, func(s model.Stop) bool { return s.Station == stop.Station && slices.Equal(s.Orders, stop.Orders) })]
	}
}

// breaksTaken lists the planned breaks before the last stop made, as far as the records leave time for them.
func (r *Rest) breaksTaken(trip *model.Trip, made int) (taken []model.Break) {
	spare := map[int]time.Duration{}
	here, left := trip.Depot, trip.LeavesAt
	for i, stop := range trip.Stops[:made] {
		spare[i] = stop.StartsAt.Sub(after(left, r.drive(here, stop.Station)))
		for _, rest := range trip.Breaks {
			if length := rest.EndsAt.Sub(rest.StartsAt); rest.AfterStop == i && rest.EndsAt.After(trip.LoadsAt) && length <= spare[i] {
				spare[i] -= length
				rest.EndsAt = earlier(later(rest.EndsAt, left.Add(length)), stop.StartsAt)
				rest.StartsAt = rest.EndsAt.Add(-length)
				taken, left = append(taken, rest), rest.EndsAt
			}
		}
		here, left = stop.Station, stop.LeavesAt
	}
	return append(slices.DeleteFunc(slices.Clone(trip.Breaks), func(rest model.Break) bool { return rest.EndsAt.After(trip.LoadsAt) }), taken...)
}

// ahead times the last of the trips from its first stop that is not made. The load is aboard,
// so a rule of time that cannot be kept any more gives way, and is named in a warning.
func (r *Rest) ahead(truck int, trips []model.Trip, made int) (warnings []string) {
	day, trip, terms := r.Whole, &trips[len(trips)-1], &r.fleet.Terms[truck]
	w := r.tally(truck, trips, made)
	stops, end := trip.Stops[made:], cmp.Or(trip.ReturnsTo, trip.Depot)
	turn := r.turnOf(truck, trip)
	turn.From, turn.Worked = w.Until, w
	if len(stops) > 0 {
		// The truck may have got as far as its next stop, but no further.
		turn.From = max(w.Until, r.now-r.drive(w.At, stops[0].Station))
	}
	duty := timetable.NewDuty(day, terms, turn)
	duty.Paid = false

	var planner timetable.Planner
	var tasks []timetable.Task
	late := map[string]bool{}
	try := func(stops []model.Stop) *timetable.Times {
		here := w.At
		tasks = tasks[:0]
		for _, stop := range stops {
			site, _ := day.Site(stop.Station)
			task := r.fleet.UnloadTask(truck, site, 0, day.Timing(stop.Orders).Window)
			task.Drive, task.Work, here = r.drive(here, stop.Station), r.seconds(stop.LeavesAt)-r.seconds(stop.StartsAt), stop.Station
			if task.Window.From = max(task.Window.From, r.now); late[stop.Station] {
				task.Window.To, task.Hours = model.Never, nil
			}
			tasks = append(tasks, task)
		}
		tasks = append(tasks, timetable.Task{Drive: r.drive(here, end), Window: timetable.Anytime})
		return planner.Any(&duty, tasks)
	}
	if try(stops) == nil && (terms.Loading != model.Compartments || !reorder(stops, try)) {
		strict := duty
		duty.To, duty.MaxDuty, duty.Limits.MaxDriving = model.Never, 0, 0
		for i, stop := range stops {
			if late[stop.Station] = try(stops[:i+1]) == nil; late[stop.Station] {
				warnings = append(warnings, fmt.Sprintf("truck %s is loaded for station %s, and can no longer get there within its hours: call the station", trip.Truck, stop.Station))
			}
		}
		if strict, duty = duty, strict; try(stops) == nil {
			warnings = append(warnings, fmt.Sprintf("truck %s can no longer end trip %d within its shift or its driver's hours", trip.Truck, trip.Number))
			duty = strict
		}
	}
	if times := try(stops); times != nil {
		r.setTimes(trip, made, tasks, times)
	}
	return warnings
}

// mostReordered is the most stops of which every order is tried.
const mostReordered = 6

// reorder puts stops in the order that is home soonest, and reports whether any is on time.
func reorder(stops []model.Stop, try func([]model.Stop) *timetable.Times) bool {
	if len(stops) > mostReordered {
		return false
	}
	var best []model.Stop
	soonest := model.Never
	var permute func(from int)
	permute = func(from int) {
		if from == len(stops) {
			if times := try(stops); times != nil && times.End < soonest {
				best, soonest = slices.Clone(stops), times.End
			}
		}
		for i := from; i < len(stops); i++ {
			stops[from], stops[i] = stops[i], stops[from]
			permute(from + 1)
			stops[from], stops[i] = stops[i], stops[from]
		}
	}
	permute(0)
	return copy(stops, best) > 0
}

func (r *Rest) setTimes(trip *model.Trip, made int, tasks []timetable.Task, times *timetable.Times) {
	day, left := r.Whole, times.Start
	for i, task := range tasks {
		arrives := left + task.Drive
		for _, rest := range times.Breaks {
			if rest.Task == i {
				trip.Breaks = append(trip.Breaks, model.Break{AfterStop: made + i, StartsAt: day.At(rest.From), EndsAt: day.At(rest.To)})
			}
			if rest.Task == i && rest.OnRoad {
				arrives += rest.To - rest.From
			}
		}
		if left = times.Starts[i] + task.Work; made+i < len(trip.Stops) {
			stop := &trip.Stops[made+i]
			stop.ArrivesAt, stop.StartsAt, stop.LeavesAt = day.At(arrives), day.At(times.Starts[i]), day.At(left)
		}
	}
	trip.ReturnsAt = day.At(times.End)
}

func (r *Rest) turnOf(truck int, trip *model.Trip) model.Turn {
	for _, turn := range r.fleet.Terms[truck].Turns {
		if turn.Number == trip.Shift {
			return turn
		}
	}
	return model.Turn{Span: timetable.Anytime}
}

// price has the check give one truck's trips their distances and costs.
func (r *Rest) price(truck int, trips []model.Trip, end string) {
	// A trip with no stops makes the check lead the one before it to its depot.
	given, last := slices.Clone(trips), trips[len(trips)-1]
	if end != "" {
		given = append(given, model.Trip{Truck: last.Truck, Shift: last.Shift, Depot: end})
	}
	checked, _ := r.Whole.Check(given)
	for i := range trips {
		trip, priced := &trips[i], checked.Trips[i]
		trip.Distance, trip.Cost, trip.Work, trip.ReturnsTo = priced.Distance, priced.Cost, priced.Work, priced.ReturnsTo
		for s := 0; s < len(trip.Stops) && len(priced.Stops) == len(trip.Stops); s++ {
			trip.Stops[s].Distance, trip.Stops[s].Via = priced.Stops[s].Distance, priced.Stops[s].Via
		}
		if r.Whole.Rules.PayWaiting {
			since := setsOut(trip)
			if i > 0 && trips[i-1].Shift == trip.Shift {
				since = trips[i-1].ReturnsAt
			}
			paid := model.MoneyOf(r.fleet.Terms[truck].PerHour.Float() * trip.ReturnsAt.Sub(since).Hours())
			trip.Cost.Total, trip.Cost.Time = trip.Cost.Total-trip.Cost.Time+paid, paid
		}
	}
}

func setsOut(trip *model.Trip) time.Time {
	if trip.Approach != nil {
		return trip.Approach.LeavesAt
	}
	return trip.LoadsAt
}
