package model

import (
	"fmt"
	"strconv"
	"strings"
	"time"
)

// Clock is a time of day on the wall clock, in seconds after midnight. In JSON
// it is written as "HH:MM".
type Clock int64

const fullDay = 24 * 60 * 60

// Never is later than any moment of a plan.
const Never Seconds = 1 << 30

// ParseClock reads "HH:MM" or "HH:MM:SS", from 00:00 to 24:00.
func ParseClock(text string) (Clock, error) {
	c, ok := parseClock(text)
	if !ok || c > fullDay {
		return 0, fmt.Errorf("%q is not a time of day: write HH:MM, from 00:00 to 24:00", text)
	}
	return c, nil
}

func parseClock(text string) (Clock, bool) {
	parts := strings.Split(text, ":")
	if len(parts) != 2 && len(parts) != 3 {
		return 0, false
	}
	var c Clock
	for i, part := range parts {
		n, err := strconv.ParseUint(part, 10, 20)
		if err != nil || i > 0 && (n > 59 || len(part) != 2) {
			return 0, false
		}
		c += Clock(n) * [...]Clock{3600, 60, 1}[i]
	}
	return c, true
}

// String gives "HH:MM", with seconds only where there are any.
func (c Clock) String() string {
	text := fmt.Sprintf("%02d:%02d", c/3600, c/60%60)
	if c%60 != 0 {
		text += fmt.Sprintf(":%02d", c%60)
	}
	return text
}

// MarshalText writes the time as String does.
func (c Clock) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// UnmarshalText reads what MarshalText writes.
func (c *Clock) UnmarshalText(text []byte) error {
	parsed, ok := parseClock(string(text))
	if !ok {
		return fmt.Errorf("%q is not a time of day: write HH:MM", text)
	}
	*c = parsed
	return nil
}

// Span is a stretch of time, ends included, counted from the start of the delivery date.
type Span struct{ From, To Seconds }

// calendar turns wall-clock times into seconds that have really passed, which
// differ on the nights the clocks change.
type calendar struct {
	dated    bool
	wall     time.Time // the date's midnight, as if the zone were UTC
	start    time.Time // the date's first instant
	midnight Seconds   // the date's end
}

func newCalendar(date, zone string) (calendar, error) {
	if date == "" {
		return calendar{start: time.Unix(0, 0).UTC(), midnight: Never}, nil
	}
	wall, err := time.Parse(time.DateOnly, date)
	if err != nil {
		return calendar{}, fmt.Errorf("%q is not a date: write YYYY-MM-DD", date)
	}
	location, err := time.LoadLocation(zone)
	if err != nil {
		return calendar{}, fmt.Errorf("%q is not a time zone: write a name such as Europe/Athens", zone)
	}
	c := calendar{dated: true, wall: wall, start: firstShowing(wall, location)}
	c.midnight = c.elapsed(1, 0)
	return c, nil
}

// firstShowing is the first instant at which the zone's clocks show wall or
// later: a skipped time is the moment of the jump, a repeated one its first pass.
func firstShowing(wall time.Time, zone *time.Location) time.Time {
	at := wall.Add(-fullDay * time.Second).In(zone)
	for {
		_, offset := at.Zone()
		showing := wall.Add(-time.Duration(offset) * time.Second).In(zone)
		if showing.Before(at) {
			return at
		}
		_, end := at.ZoneBounds()
		if end.IsZero() || showing.Before(end) {
			return showing
		}
		at = end
	}
}

// elapsed converts a wall-clock time so many days after the delivery date.
func (c calendar) elapsed(days int, clock Clock) Seconds {
	if !c.dated {
		return Seconds(clock)
	}
	wall := c.wall.AddDate(0, 0, days).Add(time.Duration(clock) * time.Second)
	return Seconds(firstShowing(wall, c.start.Location()).Sub(c.start) / time.Second)
}

// span converts a stretch that starts on the given day and may cross midnight.
func (c calendar) span(days int, from, to *Clock) Span {
	start := or(from, 0)
	s := Span{From: c.elapsed(days, start), To: Never}
	if to != nil {
		if *to < start {
			days++
		}
		s.To = c.elapsed(days, *to)
	}
	return s
}

// openings lists a station's hours from the night before to the day after.
func (c calendar) openings(opens, closes *Clock) []Span {
	if !c.dated || closes == nil {
		return []Span{c.span(0, opens, closes)}
	}
	var spans []Span
	for days := -1; days <= 1; days++ {
		if s := c.span(days, opens, closes); s.To > 0 {
			spans = append(spans, s)
		}
	}
	return spans
}

func or[T any](value *T, fallback T) T {
	if value == nil {
		return fallback
	}
	return *value
}
