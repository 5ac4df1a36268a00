package report

import (
	"math"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Ratio is part / whole, and 0 where there is no whole.
func Ratio[T ~int | ~int64](part, whole T) float64 {
	if whole == 0 {
		return 0
	}
	return float64(part) / float64(whole)
}

// perCubicMetre is 0 where nothing was delivered.
func perCubicMetre(cost model.Money, delivered model.Litres) model.Money {
	return model.Money(math.Round(Ratio(int64(cost), int64(delivered)) * 1000))
}

// DaysBetween counts the days from one YYYY-MM-DD date to another.
func DaysBetween(from, to string) int {
	a, errFrom := time.Parse(time.DateOnly, from)
	b, errTo := time.Parse(time.DateOnly, to)
	if errFrom != nil || errTo != nil {
		return 0
	}
	return int((b.Unix() - a.Unix()) / (24 * 60 * 60))
}

// AddDays moves a YYYY-MM-DD date.
func AddDays(date string, days int) string {
	day, err := time.Parse(time.DateOnly, date)
	if err != nil {
		return date
	}
	return day.AddDate(0, 0, days).Format(time.DateOnly)
}
