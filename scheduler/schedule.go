package scheduler

import (
	"fmt"
	"strings"
	"time"
	_ "time/tzdata" // a static binary may run where no zones are installed

	"github.com/robfig/cron/v3"
)

// Schedule says when days are planned, and which.
//
// robfig/cron skips a time that the clocks jump over, and fires twice at one that
// they repeat. So its expression is only ever run on a wall clock that does not
// change, written as UTC, and each wall time fires at its first showing in the zone.
type Schedule struct {
	zone      *time.Location
	daysAhead int

	// Either wall or period is set. Periods count from a fixed origin, not from a
	// daemon's start, so that all daemons see the same firings.
	wall   *cron.SpecSchedule
	period time.Duration
}

// Firing is a moment at which a delivery date is due to be planned.
type Firing struct {
	At time.Time
	// Date is the delivery date, YYYY-MM-DD.
	Date string
}

// NewSchedule reads five cron fields, or a descriptor such as "@every 5m". A firing
// plans the date that is daysAhead after its own in the zone.
func NewSchedule(spec string, zone *time.Location, daysAhead int) (*Schedule, error) {
	if strings.Contains(spec, "TZ=") {
		// The parser panics on a zone with no fields after it.
		return nil, fmt.Errorf("schedule %q names a time zone: put that in schedule.timezone", spec)
	}
	parsed, err := cron.ParseStandard(spec)
	if err != nil {
		return nil, fmt.Errorf("schedule %q: %w", spec, err)
	}
	s := &Schedule{zone: zone, daysAhead: daysAhead}
	switch parsed := parsed.(type) {
	case cron.ConstantDelaySchedule:
		s.period = parsed.Delay
	case *cron.SpecSchedule:
		s.wall, parsed.Location = parsed, time.UTC
	}
	if s.Next(time.Now()).At.IsZero() {
		return nil, fmt.Errorf("schedule %q never fires", spec)
	}
	return s, nil
}

// Next is the first firing after t. It is zero if there is none.
func (s *Schedule) Next(t time.Time) Firing {
	if s.wall == nil {
		at := t.Truncate(s.period).Add(s.period).In(s.zone)
		return s.firing(at, s.wallClock(at))
	}
	for wall := s.wall.Next(s.wallClock(t)); !wall.IsZero(); wall = s.wall.Next(wall) {
		if at := s.firstShowing(wall); at.After(t) {
			return s.firing(at, wall)
		}
	}
	return Firing{}
}

// Today is the date in the schedule's zone.
func (s *Schedule) Today(now time.Time) string { return now.In(s.zone).Format(time.DateOnly) }

// passed gives, for each delivery date that is not over, its last firing up to now.
func (s *Schedule) passed(now time.Time) []Firing {
	var firings []Firing
	for back := s.daysAhead; back >= 0; back-- {
		if last := s.lastOn(s.wallClock(now).AddDate(0, 0, -back), now); !last.At.IsZero() {
			firings = append(firings, last)
		}
	}
	return firings
}

// latest is the last firing up to now, of today or else of yesterday.
func (s *Schedule) latest(now time.Time) Firing {
	if last := s.lastOn(s.wallClock(now), now); !last.At.IsZero() {
		return last
	}
	return s.lastOn(s.wallClock(now).AddDate(0, 0, -1), now)
}

// lastOn is the last firing up to now on the date of a wall time, or zero.
func (s *Schedule) lastOn(day, now time.Time) (last Firing) {
	start := day.Truncate(24 * time.Hour)
	end := start.AddDate(0, 0, 1)
	if s.wall == nil {
		if over := s.firstShowing(end); !over.After(now) {
			now = over.Add(-time.Nanosecond)
		}
		if at := now.Truncate(s.period).In(s.zone); !at.Before(s.firstShowing(start)) {
			last = s.firing(at, start)
		}
		return last
	}
	for wall := s.wall.Next(start.Add(-time.Second)); !wall.IsZero() && wall.Before(end); wall = s.wall.Next(wall) {
		at := s.firstShowing(wall)
		if at.After(now) {
			break
		}
		last = s.firing(at, wall)
	}
	return last
}

func (s *Schedule) firing(at, wall time.Time) Firing {
	return Firing{At: at, Date: wall.AddDate(0, 0, s.daysAhead).Format(time.DateOnly)}
}

// wallClock is what the zone's clocks show at t, written as UTC.
func (s *Schedule) wallClock(t time.Time) time.Time {
	_, offset := t.In(s.zone).Zone()
	return t.UTC().Add(time.Duration(offset) * time.Second)
}

// firstShowing is the first instant at which the zone's clocks show wall or later.
func (s *Schedule) firstShowing(wall time.Time) time.Time {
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
