package explain

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

// longWork warns where breaks are planned by driving alone, and a driver works for
// longer without one than Directive 2002/15 allows.
func (e *explainer) longWork() []string {
	if e.Rules.BreakAfter == 0 || e.Rules.DriverHours != "" {
		return nil
	}
	var trucks []string
	for trips := e.plan.Trips; len(trips) > 0; {
		count := 1
		for count < len(trips) && trips[count].Truck == trips[0].Truck && trips[count].Shift == trips[0].Shift {
			count++
		}
		if overworked(trips[:count]) {
			trucks = append(trucks, trips[0].Truck)
		}
		trips = trips[count:]
	}
	if len(trucks) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("some drivers (on %s) work longer without a break than the EU's working time rules allow; "+
		"rules.break_after_minutes counts only driving, so set rules.driver_hours: eu where they apply", firstFew(slices.Compact(trucks)))}
}

// longWaits warns where a loaded truck stands at a station for hours, because its waiting is free.
func (e *explainer) longWaits() []string {
	var waits []string
	for _, trip := range e.plan.Trips {
		truck, _ := e.TruckIndex(trip.Truck)
		for _, stop := range trip.Stops {
			if stop.StartsAt.Sub(stop.ArrivesAt) >= 2*time.Hour && (!e.Rules.PayWaiting || e.Terms[truck].PerHour == 0) {
				waits = append(waits, fmt.Sprintf("truck %s at %s from %s to %s", trip.Truck, stop.Station, stop.ArrivesAt.Format("15:04"), stop.StartsAt.Format("15:04")))
			}
		}
	}
	if len(waits) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("waiting costs nothing, so a loaded truck stands for hours (%s); "+
		"set rules.pay_waiting and a cost_per_hour to weigh that against another trip", firstFew(waits))}
}

func firstFew(list []string) string {
	const most = 8
	if len(list) > most {
		list = append(list[:most:most], fmt.Sprintf("and %d more", len(list)-most))
	}
	return strings.Join(list, ", ")
}

// overworked judges one duty. Any pause of a quarter of an hour counts as a break.
func overworked(trips []model.Trip) bool {
	var pauses [][2]time.Time
	var work time.Duration
	since := trips[0].LoadsAt
	if a := trips[0].Approach; a != nil {
		since, pauses = a.LeavesAt, append(pauses, [2]time.Time{a.ArrivesAt, trips[0].LoadsAt})
	}
	for i, trip := range trips {
		if work += time.Duration(trip.Work) * time.Second; i > 0 {
			pauses = append(pauses, [2]time.Time{trips[i-1].ReturnsAt, trip.LoadsAt})
		}
		for _, stop := range trip.Stops {
			pauses = append(pauses, [2]time.Time{stop.ArrivesAt, stop.StartsAt})
		}
		for _, rest := range trip.Breaks {
			pauses = append(pauses, [2]time.Time{rest.StartsAt, rest.EndsAt})
		}
	}
	slices.SortFunc(pauses, func(a, b [2]time.Time) int { return a[0].Compare(b[0]) })
	var rested, longest time.Duration
	for _, pause := range pauses {
		if pause[1].Sub(pause[0]) >= 15*time.Minute && pause[1].After(since) {
			longest = max(longest, pause[0].Sub(since))
			rested, since = rested+min(pause[1].Sub(pause[0]), pause[1].Sub(since)), pause[1]
		}
	}
	longest = max(longest, trips[len(trips)-1].ReturnsAt.Sub(since))
	return longest > 6*time.Hour || work > 6*time.Hour && rested < 30*time.Minute || work > 9*time.Hour && rested < 45*time.Minute
}
