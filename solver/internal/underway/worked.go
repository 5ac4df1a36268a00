package underway

import (
	"cmp"
	"slices"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Under EU hours a break counts from a quarter of an hour, and half an hour completes one that was begun.
const firstPart, secondPart model.Seconds = 15 * 60, 30 * 60

// tally sums up the duty in which the last of a truck's trips is driven, as far as so
// many of its stops. One more than it has includes the way back.
func (r *Rest) tally(truck int, trips []model.Trip, stops int) *model.Worked {
	last := &trips[len(trips)-1]
	trips = trips[slices.IndexFunc(trips, func(t model.Trip) bool { return t.Shift == last.Shift }):]
	w := &model.Worked{Since: max(r.seconds(setsOut(&trips[0])), r.turnOf(truck, last).From), Trips: len(trips)}
	fullBreak, anyBreak := r.countBreaks(w, trips)
	spend := func(length model.Seconds, until time.Time, driving bool) {
		w.Until = r.seconds(until)
		w.Work, w.AtWork = w.Work+length, w.AtWork+min(length, max(w.Until-anyBreak, 0))
		if driving {
			w.Driven, w.AtWheel = w.Driven+length, w.AtWheel+min(length, max(w.Until-fullBreak, 0))
		}
	}
	driveTo := func(site string, until time.Time) {
		spend(r.drive(w.At, site), until, true)
		w.At = site
	}
	for i, trip := range trips {
		if w.At = trip.Depot; trip.Approach != nil {
			w.At = trip.Approach.From
			driveTo(trip.Depot, trip.Approach.ArrivesAt)
		}
		spend(r.seconds(trip.LeavesAt)-r.seconds(trip.LoadsAt), trip.LeavesAt, false)
		for n, stop := range trip.Stops {
			if i < len(trips)-1 || n < stops {
				driveTo(stop.Station, stop.ArrivesAt)
				spend(r.seconds(stop.LeavesAt)-r.seconds(stop.StartsAt), stop.LeavesAt, false)
			}
		}
		if i < len(trips)-1 || stops > len(trip.Stops) {
			driveTo(cmp.Or(trip.ReturnsTo, trip.Depot), trip.ReturnsAt)
		}
	}
	return w
}

// countBreaks adds the trips' breaks to a tally. It returns the ends of the last one after
// which driving counts from 0, and of the last one after which work does.
func (r *Rest) countBreaks(w *model.Worked, trips []model.Trip) (fullBreak, anyBreak model.Seconds) {
	limits := r.Whole.DriverLimits()
	fullBreak, anyBreak = -model.Never, -model.Never
	for _, trip := range trips {
		for _, rest := range trip.Breaks {
			end := r.seconds(rest.EndsAt)
			length := end - r.seconds(rest.StartsAt)
			counts := limits.EU && length >= firstPart
			if length >= limits.BreakTime || w.Split && length >= secondPart {
				fullBreak, w.Split = end, false
			} else if counts {
				w.Split = true
			}
			if counts {
				anyBreak, w.Rested = end, w.Rested+length
			}
		}
	}
	return fullBreak, anyBreak
}
