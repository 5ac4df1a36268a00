// Package show writes numbers, dates and names for people to read.
package show

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Number writes x with so many decimals and a comma between thousands.
func Number(x float64, decimals int) string {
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

// Percent rounds down, so that nothing shows as 80% or 100% full that is not.
func Percent(share float64) string { return Number(math.Floor(share*100+1e-9), 0) + "%" }

// FinePercent rounds to one decimal.
func FinePercent(share float64) string { return Number(share*100, 1) + "%" }

// Duration is such as "45 min" or "2 h 05".
func Duration(s model.Seconds) string {
	minutes := (s + 30) / 60
	if minutes < 60 {
		return fmt.Sprintf("%d min", minutes)
	}
	return fmt.Sprintf("%s h %02d", Number(float64(minutes/60), 0), minutes%60)
}

// Count gives "1 trip" and "2 trips".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Number(float64(n), 0) + " " + noun
}

// Date writes a YYYY-MM-DD date in a layout of package time.
func Date(layout, date string) string {
	day, err := time.Parse(time.DateOnly, date)
	if err != nil {
		return date
	}
	return day.Format(layout)
}

// LongDate is such as "Friday 1 March 2024".
func LongDate(date string) string { return Date("Monday 2 January 2006", date) }

// ShortDate is such as "1 Mar 2024".
func ShortDate(date string) string { return Date("2 Jan 2006", date) }

// Plain keeps text on one line, and replaces the characters that would steer a terminal.
func Plain(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r):
			return unicode.ReplacementChar
		}
		return r
	}, s)
}
