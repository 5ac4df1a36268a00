package model

import "cmp"

// The figures of Regulation 561/2006, articles 6 to 8, and of Directive 2002/15, article 5.
const (
	euDrivingBeforeBreak = 270 * 60
	euBreak              = 45 * 60
	euFirstPart          = 15 * 60
	euSecondPart         = 30 * 60
	euDailyDriving       = 9 * 3600
	// A day less the regular daily rest of 11 hours.
	euDuty = 13 * 3600
	// Work passes six hours only after 30 minutes of breaks, and nine only after 45.
	euWorkBeforeBreak, euBreaksBySix = 6 * 3600, 30 * 60
	euLongWork, euBreaksByNine       = 9 * 3600, 45 * 60
)

// DriverLimits are the rules of a driver's hours, with the defaults applied. 0 is no limit.
type DriverLimits struct {
	BreakAfter, BreakTime, MaxDriving Seconds
	// EU adds the split break and the breaks from work.
	EU bool
}

// DriverLimits resolves the settings for drivers' hours.
func (d *Day) DriverLimits() DriverLimits {
	if r := &d.Rules; r.DriverHours != EUHours {
		return DriverLimits{BreakAfter: r.BreakAfter, BreakTime: r.BreakTime, MaxDriving: r.MaxDriving}
	}
	return DriverLimits{BreakAfter: euDrivingBeforeBreak, BreakTime: euBreak, MaxDriving: cmp.Or(d.Rules.MaxDriving, euDailyDriving), EU: true}
}

// driverClocks count a duty's driving and work: in all, and since the last break that counted.
type driverClocks struct {
	driven, atWheel, worked, atWork, rested Seconds
	// split says that the first part of a break from driving is taken.
	split bool
}

// allowance is how long the driver may go on working or driving, and the break that is then due.
func (c *driverClocks) allowance(limits DriverLimits, driving bool) (left, due Seconds) {
	left = Never
	limit := func(after, rest Seconds) {
		if after = max(after, 0); after < left || after == left && rest > due {
			left, due = after, rest
		}
	}
	if driving && c.split {
		limit(limits.BreakAfter-c.atWheel, euSecondPart)
	} else if driving && limits.BreakAfter > 0 {
		limit(limits.BreakAfter-c.atWheel, limits.BreakTime)
	}
	if limits.EU {
		limit(euWorkBeforeBreak-c.atWork, euFirstPart)
		if c.rested < euBreaksBySix {
			limit(euWorkBeforeBreak-c.worked, max(euBreaksBySix-c.rested, euFirstPart))
		}
		if c.rested < euBreaksByNine {
			limit(euLongWork-c.worked, euFirstPart)
		}
	}
	return left, due
}

// rest takes a break now, after so many of the trip's stops.
func (t *tripCheck) rest(length Seconds, served int) {
	t.trip.Breaks = append(t.trip.Breaks, Break{AfterStop: served, StartsAt: t.At(t.now), EndsAt: t.At(t.now + length)})
	t.now += length
	limits := t.DriverLimits()
	counts := limits.EU && length >= euFirstPart
	if length >= limits.BreakTime || t.split && length >= euSecondPart {
		t.atWheel, t.split = 0, false
	} else if counts {
		t.split = true
	}
	if counts {
		t.atWork, t.rested = 0, t.rested+length
	}
}

// nextBreak is the first of the trip's stated breaks that is not yet taken.
func (t *tripCheck) nextBreak() Span {
	if taken := len(t.trip.Breaks); t.timed() && taken < len(t.given.Breaks) {
		return Span{t.secondsAt(t.given.Breaks[taken].StartsAt), t.secondsAt(t.given.Breaks[taken].EndsAt)}
	}
	return Span{Never, Never}
}

// dueBreak takes a break that the law demands. A timetable should have had it.
func (t *tripCheck) dueBreak(length Seconds, served int) {
	if t.timed() {
		t.fault("a break of %.0f minutes is due at %s", length.Minutes(), t.At(t.now).Format("15:04"))
	}
	t.rest(length, served)
}

func (t *tripCheck) drivingCap() {
	if limit := t.DriverLimits().MaxDriving; limit > 0 && t.driven > limit {
		t.fault("it brings the day's driving to %.0f minutes, and the cap is %.0f", t.driven.Minutes(), limit.Minutes())
	}
}
