// Package cronspec reads a schedule as crontab writes it.
package cronspec

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/robfig/cron/v3"
)

// Parse reads five cron fields, or a descriptor such as @daily or "@every 30m".
// It refuses a schedule that names a time zone or never runs.
func Parse(spec string) (cron.Schedule, error) {
	// The library panics on a zone with nothing after it, and a zone here would
	// differ from the one that decides the delivery date.
	if strings.Contains(spec, "TZ=") {
		return nil, fmt.Errorf("%q names a time zone: put that in schedule.timezone", spec)
	}
	standard := spec
	if fields := strings.Fields(spec); len(fields) == 5 {
		days := strings.Split(fields[4], ",")
		for i := range days {
			days[i] = withSundayAsZero(days[i])
		}
		standard = strings.Join(fields[:4], " ") + " " + strings.Join(days, ",")
	}
	schedule, err := cron.ParseStandard(standard)
	if err != nil {
		return nil, fmt.Errorf(`%q is not a schedule such as "0 20 * * *" or "@every 30m": %w`, spec, err)
	}
	if every, ok := strings.CutPrefix(spec, "@every "); ok {
		// The library turns anything shorter, even a negative period, into a second.
		if period, err := time.ParseDuration(every); err != nil || period < time.Second {
			return nil, fmt.Errorf("%q is too often: the least period is 1s", spec)
		}
	}
	// The library looks five years ahead, which from here takes in a 29 February.
	if schedule.Next(time.Date(2024, time.January, 1, 0, 0, 0, 0, time.UTC)).IsZero() {
		return nil, fmt.Errorf("%q never runs", spec)
	}
	return schedule, nil
}

const lastDay = 7

// withSundayAsZero spells out a day or a range that ends the week on Sunday, such
// as 7, 5-7 or MON-SUN, since the library's week ends on Saturday. It leaves all else alone.
func withSundayAsZero(item string) string {
	days, stepText, stepped := strings.Cut(item, "/")
	first, last, isRange := strings.Cut(days, "-")
	from, to, step := weekday(first), weekday(last), 1
	if !isRange {
		to = from
	}
	if from > 0 && strings.EqualFold(last, "sun") {
		to = lastDay
	}
	if stepped {
		step, _ = strconv.Atoi(stepText) // the library reports a bad one
	}
	if from < 0 || from > to || to != lastDay || step < 1 {
		return item
	}
	var list []string
	for day := from; day <= to; day += min(step, lastDay+1) {
		list = append(list, strconv.Itoa(day%lastDay))
	}
	return strings.Join(list, ",")
}

// weekday is a day's number, or -1.
func weekday(text string) int {
	if day, err := strconv.Atoi(text); err == nil {
		return day
	}
	return slices.Index([]string{"sun", "mon", "tue", "wed", "thu", "fri", "sat"}, strings.ToLower(text))
}
