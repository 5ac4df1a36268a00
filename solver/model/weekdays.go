package model

import (
	"fmt"
	"strings"
	"time"
)

// Weekdays is a set of days, a bit for each time.Weekday. The empty set stands
// for every day. As text it reads "mon-fri" or "sat|sun".
type Weekdays uint8

// ParseWeekdays reads days and ranges of days, separated by bars, commas or
// spaces. A day is its English name, or the first three letters or more of it.
func ParseWeekdays(text string) (Weekdays, error) {
	var days Weekdays
	ranges := strings.NewReplacer(" - ", "-", " – ", "-", "–", "-").Replace(strings.ToLower(text))
	for _, part := range strings.FieldsFunc(ranges, func(r rune) bool { return strings.ContainsRune("|,; ", r) }) {
		first, last, isRange := strings.Cut(part, "-")
		if !isRange {
			last = first
		}
		from, to := weekdayNamed(first), weekdayNamed(last)
		if from < 0 || to < 0 {
			return 0, fmt.Errorf("%q is not a day or a range of days: write mon-fri, or sat|sun", part)
		}
		for days |= 1 << from; from != to; days |= 1 << from {
			from = (from + 1) % 7
		}
	}
	return days, nil
}

func weekdayNamed(name string) time.Weekday {
	for day := range time.Weekday(7) {
		if len(name) >= 3 && strings.HasPrefix(strings.ToLower(day.String()), name) {
			return day
		}
	}
	return -1
}

// Has reports whether the set includes a day.
func (w Weekdays) Has(day time.Weekday) bool { return w == 0 || w>>day&1 != 0 }

// String lists the days from Monday on.
func (w Weekdays) String() string {
	var names []string
	for i := range time.Weekday(7) {
		if day := (i + 1) % 7; w>>day&1 != 0 {
			names = append(names, strings.ToLower(day.String()[:3]))
		}
	}
	return strings.Join(names, "|")
}

// MarshalText writes the days as String does.
func (w Weekdays) MarshalText() ([]byte, error) { return []byte(w.String()), nil }

// UnmarshalText reads what ParseWeekdays does.
func (w *Weekdays) UnmarshalText(text []byte) (err error) {
	*w, err = ParseWeekdays(string(text))
	return err
}
