package model

import "time"

func (t *tripCheck) timed() bool { return !t.given.LoadsAt.IsZero() }

// drive follows a trip leg by leg, and fills in its distances, tolls and times.
func (t *tripCheck) drive() {
	trip := &t.trip
	t.approach()
	t.loadAtDepot()
	for i := range trip.Stops {
		t.unloadAt(i)
	}
	end := t.Depot
	if t.next != nil {
		if turn, _ := t.turnOf(t.next); turn.Number == t.turn.Number {
			end = t.depotOf(t.next)
		}
	}
	if t.goTo(end, len(trip.Stops)); end != t.from {
		trip.ReturnsTo = t.Code(end)
	}
	trip.ReturnsAt = t.At(t.now)
	t.work += trip.Work

	paid := trip.Work
	if t.Rules.PayWaiting {
		paid = t.now - max(t.paidUntil, t.since, t.turn.From)
		t.paidUntil = t.now
	}
	trip.Cost.Time = t.PerHour.times(int64(paid), 3600)
	t.onDuty()
	t.drivingCap()
}

func (t *tripCheck) approach() {
	if t.here == t.from {
		return
	}
	if a := t.given.Approach; a != nil && t.timed() {
		t.now = max(t.now, t.secondsAt(a.LeavesAt))
	}
	t.since = min(t.since, t.now)
	a := &Approach{From: t.Code(t.here), LeavesAt: t.At(t.now)}
	a.Distance = t.goTo(t.from, 0)
	a.ArrivesAt, t.trip.Approach = t.At(t.now), a
}

func (t *tripCheck) loadAtDepot() {
	var litres Litres
	var ready Seconds
	for i, stop := range t.trip.Stops {
		litres += stop.litres()
		ready = max(ready, t.Timing(t.rowsOf(t.sites[i], stop)).Ready)
	}
	length := t.LoadTime(t.from, litres) + t.changing
	if !t.timed() && len(t.sites) > 0 && t.DriverLimits().BreakAfter == 0 {
		// Better to wait at the depot than at the first gate. With breaks on, that
		// wait counts as one, so it stays where it is.
		leg, _ := t.Leg(t.from, t.sites[0])
		start, _ := t.opening(t.sites[0], Span{To: Never}, t.now+length+leg.Time, 0)
		if loads, open := t.opening(t.from, Span{To: Never}, start-length-leg.Time, 0); open && loads == start-length-leg.Time {
			t.now = loads
		}
	}
	start, open := t.workAt(t.from, Span{ready, Never}, t.given.LoadsAt, length, 0)
	if !open {
		t.fault("it loads at depot %s at %s, outside its hours or before the goods are ready", t.trip.Depot, t.At(start).Format("15:04"))
	}
	t.trip.LoadsAt, t.trip.LeavesAt = t.At(start), t.At(t.now)
}

func (t *tripCheck) unloadAt(i int) {
	stop, site := &t.trip.Stops[i], t.sites[i]
	stop.Via = t.Via(t.here, site)
	stop.Distance = t.goTo(site, i)
	stop.ArrivesAt = t.At(t.now)
	start, open := t.workAt(site, t.Timing(t.rowsOf(site, *stop)).Window, stop.StartsAt, t.UnloadTime(t.truck, site, stop.litres()), i)
	switch {
	case open:
	case t.timed():
		t.fault("it serves station %s at %s, outside its hours or its orders' window", stop.Station, t.At(start).Format("15:04"))
	default:
		t.fault("it reaches station %s at %s, after it closes", stop.Station, stop.ArrivesAt.Format("15:04"))
	}
	stop.StartsAt, stop.LeavesAt = t.At(start), t.At(t.now)
}

func (s Stop) litres() (sum Litres) {
	for _, load := range s.Loads {
		sum += load.Litres
	}
	return sum
}

// goTo drives to a site, with the breaks on the way.
func (t *tripCheck) goTo(site, served int) Metres {
	leg, ok := t.Leg(t.here, site)
	if !ok {
		t.fault("there is no road from %s to %s", t.Code(t.here), t.Code(site))
	}
	if leg.Estimated {
		t.plan.EstimatedLegs++
	}
	t.here = site
	t.trip.Distance += leg.Distance
	t.trip.Cost.Tolls += leg.Toll
	t.driveFor(leg.Time, served)
	return leg.Distance
}

func (t *tripCheck) driveFor(length Seconds, served int) {
	for left := length; left > 0; {
		allowed, due := t.allowance(t.DriverLimits(), true)
		switch stated := t.nextBreak(); {
		case stated.From <= t.now:
			t.rest(max(stated.To-t.now, 0), served)
		case allowed == 0:
			t.dueBreak(due, served)
		default:
			stretch := min(left, allowed, stated.From-t.now)
			t.spend(stretch)
			t.driven, t.atWheel, left = t.driven+stretch, t.atWheel+stretch, left-stretch
		}
	}
}

// workAt waits for the stated time or else for the site to open, and then loads
// or unloads. It returns the start, and whether the site is open then.
func (t *tripCheck) workAt(site int, window Span, stated time.Time, length Seconds, served int) (Seconds, bool) {
	limits := t.DriverLimits()
	mustFit := Seconds(0)
	if t.Rules.FinishByClose && site >= len(t.Depots) {
		mustFit = length
	}
	start, _ := t.opening(site, window, t.now, mustFit)
	if t.timed() {
		start = t.secondsAt(stated)
		for rest := t.nextBreak(); rest.From < start; rest = t.nextBreak() {
			t.now = max(t.now, rest.From)
			t.rest(max(rest.To-t.now, 0), served)
		}
	} else if t.since < Never && limits.BreakAfter > 0 && start-t.now >= limits.BreakTime {
		t.rest(limits.BreakTime, served)
	}
	if allowed, due := t.allowance(limits, false); allowed < length {
		t.dueBreak(due, served)
	}
	t.now = max(t.now, start)
	start, open := t.opening(site, window, t.now, mustFit)
	if t.timed() && start != t.now {
		start, open = t.now, false
	}
	t.now, t.since = start, min(t.since, start)
	if t.spend(length); length > 0 {
		t.taken[site] = append(t.taken[site], Span{start, t.now})
	}
	return start, open
}

func (t *tripCheck) spend(work Seconds) {
	t.now, t.trip.Work, t.worked, t.atWork = t.now+work, t.trip.Work+work, t.worked+work, t.atWork+work
}
