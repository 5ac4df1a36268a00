package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

// number writes x with so many decimals and a comma between thousands.
func number(x float64, decimals int) string {
	digits := strconv.FormatFloat(math.Abs(x), 'f', decimals, 64)
	whole, _, _ := strings.Cut(digits, ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	if x < 0 && strings.Trim(digits, "0.") != "" {
		return "-" + digits
	}
	return digits
}

func money(m model.Money) string { return number(m.Float(), 3) }

func litres(l model.Litres) string { return number(float64(l), 0) }

func km(m model.Metres) string { return number(m.Km(), 1) }

// ratio is part / whole, and 0 where there is no whole.
func ratio[T ~int | ~int64](part, whole T) float64 {
	if whole == 0 {
		return 0
	}
	return float64(part) / float64(whole)
}

// percent rounds down, so that nothing shows as 80% or 100% full that is not.
func percent(share float64) string { return number(math.Floor(share*100+1e-9), 0) + "%" }

func finePercent(share float64) string { return number(share*100, 1) + "%" }

func hours(s model.Seconds) string {
	minutes := (s + 30) / 60
	if minutes < 60 {
		return fmt.Sprintf("%d min", minutes)
	}
	return fmt.Sprintf("%s h %02d", number(float64(minutes/60), 0), minutes%60)
}

// count gives "1 trip" and "2 trips".
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return number(float64(n), 0) + " " + noun
}

// spell writes a YYYY-MM-DD date in a layout of package time.
func spell(layout, date string) string {
	day, err := time.Parse(time.DateOnly, date)
	if err != nil {
		return date
	}
	return day.Format(layout)
}

func longDate(date string) string { return spell("Monday 2 January 2006", date) }

func shortDate(date string) string { return spell("2 Jan 2006", date) }

// daysBetween counts the days from one YYYY-MM-DD date to another.
func daysBetween(from, to string) int {
	a, errFrom := time.Parse(time.DateOnly, from)
	b, errTo := time.Parse(time.DateOnly, to)
	if errFrom != nil || errTo != nil {
		return 0
	}
	return int((b.Unix() - a.Unix()) / (24 * 60 * 60))
}

func addDays(date string, days int) string {
	day, err := time.Parse(time.DateOnly, date)
	if err != nil {
		return date
	}
	return day.AddDate(0, 0, days).Format(time.DateOnly)
}

// perCubicMetre is 0 where nothing was delivered.
func perCubicMetre(cost model.Money, delivered model.Litres) model.Money {
	return model.Money(math.Round(ratio(int64(cost), int64(delivered)) * 1000))
}
