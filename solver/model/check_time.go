package model

// driver follows one truck through its day.
type driver struct {
	Terms
	truck, trips int
	now          Seconds
	work         Seconds
	driven       Seconds // in the day
	atWheel      Seconds // since the last break
}

type faulter func(format string, args ...any)

// drive follows a trip leg by leg, and fills in its distances, tolls and times.
func (c *checker) drive(dr *driver, trip *Trip, fault faulter) {
	if len(trip.Stops) > 0 && c.Rules.BreakAfter == 0 {
		// Better to wait at the depot than at the first gate. With breaks on, that
		// wait counts as one, so it stays where it is.
		first := c.sites[trip.Stops[0].Station]
		leg, _ := c.Leg(dr.Depot, first)
		arrival := dr.now + c.Rules.LoadTime + leg.Time
		start, _ := c.opening(dr, first, arrival)
		dr.now += start - arrival
	}
	trip.LoadsAt = c.At(dr.now)
	dr.now += c.Rules.LoadTime
	trip.Work = c.Rules.LoadTime
	trip.LeavesAt = c.At(dr.now)

	here, code := dr.Depot, trip.Depot
	goTo := func(next string, served int) Metres {
		leg, ok := c.Leg(here, c.sites[next])
		if !ok {
			fault("there is no road from %s to %s", code, next)
		}
		if leg.Estimated {
			c.plan.EstimatedLegs++
		}
		here, code = c.sites[next], next
		trip.Distance += leg.Distance
		trip.Cost.Tolls += leg.Toll
		trip.Work += leg.Time
		dr.driven += leg.Time
		left := leg.Time
		for limit := c.Rules.BreakAfter; limit > 0 && dr.atWheel+left > limit; {
			dr.now += limit - dr.atWheel
			left -= limit - dr.atWheel
			c.rest(dr, trip, served)
		}
		dr.now += left
		dr.atWheel += left
		return leg.Distance
	}
	for i := range trip.Stops {
		stop := &trip.Stops[i]
		stop.Distance = goTo(stop.Station, i)
		stop.ArrivesAt = c.At(dr.now)
		start, open := c.opening(dr, here, dr.now)
		if !open {
			fault("it reaches station %s at %s, after it closes", stop.Station, stop.ArrivesAt.Format("15:04"))
		}
		if c.Rules.BreakAfter > 0 && start-dr.now >= c.Rules.BreakTime {
			c.rest(dr, trip, i)
		}
		dr.now = start + c.Service(here)
		trip.Work += c.Service(here)
		stop.StartsAt, stop.LeavesAt = c.At(start), c.At(dr.now)
	}
	goTo(trip.Depot, len(trip.Stops))
	trip.ReturnsAt = c.At(dr.now)
	dr.work += trip.Work

	if dr.now > dr.Shift.To {
		fault("it is back at %s, after its shift ends at %s", trip.ReturnsAt.Format("15:04"), c.At(dr.Shift.To).Format("15:04"))
	}
	if limit := c.Rules.MaxDriving; limit > 0 && dr.driven > limit {
		fault("it brings the day's driving to %.0f minutes, and the cap is %.0f", dr.driven.Minutes(), limit.Minutes())
	}
}

func (c *checker) rest(dr *driver, trip *Trip, served int) {
	trip.Breaks = append(trip.Breaks, Break{AfterStop: served, StartsAt: c.At(dr.now), EndsAt: c.At(dr.now + c.Rules.BreakTime)})
	dr.now += c.Rules.BreakTime
	dr.atWheel = 0
}

// opening is when service starts for a truck that arrives then, and whether it may.
func (c *checker) opening(dr *driver, site int, arrival Seconds) (Seconds, bool) {
	for _, open := range c.openings[site] {
		if arrival <= open.To && (dr.Overnight || open.From < c.NextMidnight()) {
			return max(arrival, open.From), true
		}
	}
	return arrival, c.openings[site] == nil
}
