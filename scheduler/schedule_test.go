package scheduler

import (
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

type fataler interface {
	Helper()
	Fatal(...any)
}

func mustSchedule(t fataler, spec, zone string, daysAhead int) *Schedule {
	t.Helper()
	location, err := time.LoadLocation(zone)
	if err != nil {
		t.Fatal(err)
	}
	s, err := NewSchedule(spec, location, daysAhead)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func instant(t fataler, text string) time.Time {
	t.Helper()
	at, err := time.Parse(time.RFC3339, text)
	if err != nil {
		t.Fatal(err)
	}
	return at
}

func describe(runs ...Firing) (lines []string) {
	for _, f := range runs {
		lines = append(lines, f.At.Format(time.RFC3339)+" for "+f.Date)
	}
	return lines
}

func TestWhenAScheduleRuns(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name, spec, zone, after string
		want                    []string
	}{
		{"a skipped time runs at the jump", "30 2 * * *", "Europe/Berlin", "2024-03-30T12:00:00Z", []string{
			"2024-03-31T03:00:00+02:00 for 2024-04-01", "2024-04-01T02:30:00+02:00 for 2024-04-02",
		}},
		{"a repeated time runs once", "30 2 * * *", "Europe/Berlin", "2024-10-26T12:00:00Z", []string{
			"2024-10-27T02:30:00+02:00 for 2024-10-28", "2024-10-28T02:30:00+01:00 for 2024-10-29",
		}},
		{"a start in the repeated hour does not run again", "30 2 * * *", "Europe/Berlin", "2024-10-27T02:10:00+01:00", []string{
			"2024-10-28T02:30:00+01:00 for 2024-10-29",
		}},
		{"a skipped midnight", "@daily", "America/Santiago", "2024-09-07T12:00:00Z", []string{
			"2024-09-08T01:00:00-03:00 for 2024-09-09", "2024-09-09T00:00:00-03:00 for 2024-09-10",
		}},
		{"the date is the zone's, not UTC's", "0 1 * * *", "Europe/Athens", "2024-02-28T12:00:00Z", []string{
			"2024-02-29T01:00:00+02:00 for 2024-03-01",
		}},
		{"periods do not count from the start", "@every 5s", "UTC", "2024-03-01T23:59:53.7Z", []string{
			"2024-03-01T23:59:55Z for 2024-03-02", "2024-03-02T00:00:00Z for 2024-03-03",
		}},
	} {
		s, at := mustSchedule(t, c.spec, c.zone, 1), instant(t, c.after)
		var got []Firing
		for range c.want {
			got = append(got, s.Next(at))
			at = got[len(got)-1].At
		}
		if diff := cmp.Diff(c.want, describe(got...)); diff != "" {
			t.Errorf("%s:\n%s", c.name, diff)
		}
	}
}

func TestPassedRunsAreThoseOfDatesNotOver(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		spec      string
		daysAhead int
		now       string
		want      []string
	}{
		{"0 20 * * *", 1, "2024-03-05T19:59:59+02:00", []string{"2024-03-04T20:00:00+02:00 for 2024-03-05"}},
		{"0 18,20 * * *", 1, "2024-03-05T19:00:00+02:00", []string{"2024-03-04T20:00:00+02:00 for 2024-03-05", "2024-03-05T18:00:00+02:00 for 2024-03-06"}},
		{"0 4 * * *", 0, "2024-03-05T03:00:00+02:00", nil},
		// The 4th is a Monday, so the last scheduled run was on Friday, for Monday.
		{"0 20 * * 5", 3, "2024-03-04T09:00:00+02:00", []string{"2024-03-01T20:00:00+02:00 for 2024-03-04"}},
		{"@every 1h", 1, "2024-03-05T00:30:00+02:00", []string{"2024-03-04T23:00:00+02:00 for 2024-03-05", "2024-03-05T00:00:00+02:00 for 2024-03-06"}},
	} {
		got := mustSchedule(t, c.spec, "Europe/Athens", c.daysAhead).passed(instant(t, c.now))
		if diff := cmp.Diff(c.want, describe(got...)); diff != "" {
			t.Errorf("%s at %s:\n%s", c.spec, c.now, diff)
		}
	}
}

func TestADailyScheduleFiresOnceForEveryDateOfAYear(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		zone := rapid.SampledFrom([]string{
			"Europe/Athens", "Europe/Berlin", "America/New_York", "America/Santiago", "America/Havana", "America/Nuuk", "Australia/Lord_Howe", "Asia/Kathmandu",
		}).Draw(t, "zone")
		spec := rapid.SampledFrom([]string{"0", "15", "30"}).Draw(t, "minute") + " " + rapid.SampledFrom([]string{"0", "1", "2", "3", "23"}).Draw(t, "hour") + " * * *"
		s := mustSchedule(t, spec, zone, 1)
		at := time.Date(2023, time.December, 31, 23, 59, 0, 0, s.zone)
		for n := range 366 {
			run := s.Next(at)
			if want := time.Date(2024, time.January, 2+n, 0, 0, 0, 0, time.UTC).Format(time.DateOnly); run.Date != want {
				t.Fatalf("after %s it runs for %s, want %s", at, run.Date, want)
			}
			// Cron's timer is always a little late, and must still be told which scheduled run it is.
			if late := s.latest(run.At.Add(time.Second)); !late.At.Equal(run.At) || late.Date != run.Date {
				t.Fatalf("%v is taken for %v", run, late)
			}
			at = run.At
		}
	})
}

func TestSenselessSchedulesAreRefused(t *testing.T) {
	t.Parallel()
	for spec, want := range map[string]string{
		"TZ=UTC":                 "time zone",
		"CRON_TZ=UTC 0 20 * * *": "time zone",
		"0 0 30 2 *":             "never runs",
		"0 20 * *":               "5 fields",
		"":                       "empty",
	} {
		if _, err := NewSchedule(spec, time.UTC, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want an error about %q", spec, err, want)
		}
	}
}
