package model

import "slices"

// duty follows one driver through a shift.
type duty struct {
	turn      Turn
	dutyTrips int
	// The truck is at the site here at the time now, and its driver set out at since.
	here       int
	now, since Seconds
	paidUntil  Seconds
	driverClocks
}

// turnOf is the shift in which a trip of the truck is driven.
func (t *tripCheck) turnOf(trip *Trip) (Turn, bool) {
	at := slices.IndexFunc(t.Turns, func(turn Turn) bool { return trip.Shift == 0 || max(turn.Number, 1) == trip.Shift })
	if at < 0 {
		return Turn{Span: Span{To: Never}, Number: trip.Shift, MaxTrips: t.MaxTrips, Start: t.Depot}, false
	}
	return t.Turns[at], true
}

// limits puts the trip in its shift, and counts its trips and stops.
func (t *tripCheck) limits() {
	turn, known := t.turnOf(t.given)
	if !known && t.Available(t.truck) {
		t.fault("the truck has no shift %d", t.given.Shift)
	}
	first := t.trips+t.rounds == 1
	if !first && turn.Number < t.turn.Number {
		t.fault("it is in shift %d, and the trip before it in shift %d", turn.Number, t.turn.Number)
	}
	if first || turn.Number != t.turn.Number {
		t.duty = duty{turn: turn, here: turn.Start, now: max(t.now, turn.From), since: Never}
		if w := turn.Worked; w != nil {
			t.since, t.driverClocks = w.Since, driverClocks{driven: w.Driven, atWheel: w.AtWheel, worked: w.Work, atWork: w.AtWork, rested: w.Rested, split: w.Split}
		}
	}
	t.trip.Shift, t.trip.Driver = turn.Number, turn.Driver
	if t.dutyTrips++; t.dutyTrips > turn.MaxTrips {
		t.fault("max_trips is %d", t.MaxTrips)
	}
	if len(t.given.Stops) == 0 {
		t.fault("it has no stops")
	}
	if len(t.given.Stops) > t.MaxStops {
		t.fault("%d stops, and the limit is %d", len(t.given.Stops), t.MaxStops)
	}
}

// onDuty holds the end of a trip against the shift and the length of a duty.
func (t *tripCheck) onDuty() {
	if t.now > t.turn.To {
		t.fault("it is back at %s, after its shift ends at %s", t.At(t.now).Format("15:04"), t.At(t.turn.To).Format("15:04"))
	}
	if length := t.now - t.since; t.MaxDuty > 0 && length > t.MaxDuty {
		t.fault("it brings the duty to %.0f minutes, and the limit is %.0f", length.Minutes(), t.MaxDuty.Minutes())
	}
}
