package model

import (
	"fmt"
	"time"
)

// LocalTime is a date and a time on the wall clock of the problem's time zone, in
// seconds from 1970-01-01 00:00 on that clock. Every day has 24 hours in it, which
// is how sales follow the clock. In JSON it is written as "2026-03-01 20:00:00".
type LocalTime int64

// The lengths of an hour and a day in LocalTime.
const (
	LocalHour LocalTime = 3600
	LocalDay  LocalTime = fullDay
)

// LocalTimeOf is what the clocks of t's zone show at t.
func LocalTimeOf(t time.Time) LocalTime {
	_, offset := t.Zone()
	return LocalTime(t.Unix() + int64(offset))
}

// LocalDate is the start of a date written as YYYY-MM-DD, and 0 for any other text.
func LocalDate(date string) LocalTime {
	t, err := time.Parse(time.DateOnly, date)
	if err != nil {
		return 0
	}
	return LocalTimeOf(t)
}

// In is the instant at which a zone's clocks show the time.
func (t LocalTime) In(zone *time.Location) time.Time { return firstShowing(t.wall(), zone) }

func (t LocalTime) wall() time.Time { return time.Unix(int64(t), 0).UTC() }

// Clock is the time of day.
func (t LocalTime) Clock() Clock { return Clock((t%LocalDay + LocalDay) % LocalDay) }

// Midnight is the start of the day.
func (t LocalTime) Midnight() LocalTime { return t - LocalTime(t.Clock()) }

// Weekday is the day of the week.
func (t LocalTime) Weekday() time.Weekday {
	return time.Weekday((t.Midnight()/LocalDay%7 + 7 + LocalTime(time.Thursday)) % 7)
}

// Format writes the time by a layout of package time.
func (t LocalTime) Format(layout string) string { return t.wall().Format(layout) }

// String gives the date and the time to the minute.
func (t LocalTime) String() string { return t.Format("2006-01-02 15:04") }

// MarshalText writes the time to the second.
func (t LocalTime) MarshalText() ([]byte, error) { return []byte(t.Format(time.DateTime)), nil }

// UnmarshalText reads what MarshalText writes.
func (t *LocalTime) UnmarshalText(text []byte) error {
	parsed, err := time.Parse(time.DateTime, string(text))
	if err != nil {
		return fmt.Errorf("%q is not a date and a time: write YYYY-MM-DD HH:MM:SS", text)
	}
	*t = LocalTimeOf(parsed)
	return nil
}
