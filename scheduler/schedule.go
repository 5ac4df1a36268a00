package scheduler

import (
	"fmt"
	"time"
	_ "time/tzdata" // a static binary may run where no zones are installed

	"github.com/robfig/cron/v3"

	"github.com/fuelplan/fuelplan/internal/service/cronspec"
)

// Schedule says when days are planned, and which.
//
// robfig/cron skips a time that the clocks jump over, and runs twice at one that
// they repeat. So its expression is only ever run on a wall clock that does not
// change, written as UTC, and each wall time is due when the zone first reaches it.
type Schedule struct {
	zone      *time.Location
	daysAhead int

	// Either wall or period is set. Periods count from a fixed origin, not from a
	// daemon's start, so that all daemons see the same times.
	wall   *cron.SpecSchedule
	period time.Duration
}

// Firing is a scheduled run: a moment at which a delivery date is due to be planned.
type Firing struct {
	At time.Time
	// Date is the delivery date, YYYY-MM-DD.
	Date string
}

// NewSchedule reads five cron fields, or a descriptor such as "@every 5m". A scheduled
// run plans the date that is daysAhead after its own in the zone.
func NewSchedule(spec string, zone *time.Location, daysAhead int) (*Schedule, error) {
	parsed, err := cronspec.Parse(spec)
	if err != nil {
		return nil, fmt.Errorf("schedule %w", err)
	}
	s := &Schedule{zone: zone, daysAhead: daysAhead}
	switch parsed := parsed.(type) {
	case cron.ConstantDelaySchedule:
		s.period = parsed.Delay
	case *cron.SpecSchedule:
		s.wall, parsed.Location = parsed, time.UTC
	}
	return s, nil
}

// Next is the first scheduled run after t. It is zero if there is none.
func (s *Schedule) Next(t time.Time) Firing {
	if s.wall == nil {
		at := t.Truncate(s.period).Add(s.period).In(s.zone)
		return s.runAt(at, s.wallClock(at))
	}
	for wall := s.wall.Next(s.wallClock(t)); !wall.IsZero(); wall = s.wall.Next(wall) {
		if at := s.firstInstant(wall); at.After(t) {
			return s.runAt(at, wall)
		}
	}
	return Firing{}
}

// Today is the date in the schedule's zone.
func (s *Schedule) Today(now time.Time) string { return now.In(s.zone).Format(time.DateOnly) }

// passed gives, for each delivery date that is not over, its last scheduled run up to now.
func (s *Schedule) passed(now time.Time) []Firing {
	var runs []Firing
	for back := s.daysAhead; back >= 0; back-- {
		if last := s.lastOn(s.wallClock(now).AddDate(0, 0, -back), now); !last.At.IsZero() {
			runs = append(runs, last)
		}
	}
	return runs
}

// latest is the last scheduled run up to now, of today or else of yesterday.
func (s *Schedule) latest(now time.Time) Firing {
	if last := s.lastOn(s.wallClock(now), now); !last.At.IsZero() {
		return last
	}
	return s.lastOn(s.wallClock(now).AddDate(0, 0, -1), now)
}

// lastOn is the last scheduled run up to now on the date of a wall time, or zero.
func (s *Schedule) lastOn(day, now time.Time) (last Firing) {
	start := day.Truncate(24 * time.Hour)
	end := start.AddDate(0, 0, 1)
	if s.wall == nil {
		if over := s.firstInstant(end); !over.After(now) {
			now = over.Add(-time.Nanosecond)
		}
		if at := now.Truncate(s.period).In(s.zone); !at.Before(s.firstInstant(start)) {
			last = s.runAt(at, start)
		}
		return last
	}
	for wall := s.wall.Next(start.Add(-time.Second)); !wall.IsZero() && wall.Before(end); wall = s.wall.Next(wall) {
		at := s.firstInstant(wall)
		if at.After(now) {
			break
		}
		last = s.runAt(at, wall)
	}
	return last
}

func (s *Schedule) runAt(at, wall time.Time) Firing {
	return Firing{At: at, Date: wall.AddDate(0, 0, s.daysAhead).Format(time.DateOnly)}
}

// wallClock is what the zone's clocks show at t, written as UTC.
func (s *Schedule) wallClock(t time.Time) time.Time {
	_, offset := t.In(s.zone).Zone()
	return t.UTC().Add(time.Duration(offset) * time.Second)
}

// firstInstant is the first instant at which the zone's clocks show wall or later.
func (s *Schedule) firstInstant(wall time.Time) time.Time {
	// No zone is a whole day from UTC, so the clocks are still short of wall here.
	at := wall.AddDate(0, 0, -1).In(s.zone)
	for short := wall.Sub(s.wallClock(at)); short > 0; short = wall.Sub(s.wallClock(at)) {
		_, change := at.ZoneBounds()
		if at = at.Add(short); !change.IsZero() && !at.Before(change) {
			at = change
		}
	}
	return at
}
