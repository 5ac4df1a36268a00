// Package model holds what every part of fuelplan agrees on: the planning
// problem, the plan, their units, and the check that prices any plan and lists
// the rules it breaks. The check shares no code or state with the search.
package model

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Litres is a volume in whole litres.
type Litres int64

// Metres is a distance in whole metres. In JSON it is written as kilometres.
type Metres int64

// Seconds is a duration, or a moment counted from the start of the delivery date.
type Seconds int64

// Money is an amount in millionths of the currency. In JSON it is written in
// whole currency units.
type Money int64

// Share is a fraction in millionths. In JSON it is written as a fraction.
type Share int64

// Density is grams a litre, which equals kilograms a cubic metre. In JSON it is
// written as kilograms a litre.
type Density int64

// Whole is a share of 100%.
const Whole Share = million

const million = 1_000_000

// MoneyOf converts an amount in currency units.
func MoneyOf(amount float64) Money { return Money(scale(amount, million)) }

// ShareOf converts a fraction such as 0.8.
func ShareOf(fraction float64) Share { return Share(scale(fraction, million)) }

// Kilometres converts a distance in kilometres.
func Kilometres(km float64) Metres { return Metres(scale(km, 1000)) }

// Minutes converts a duration in minutes.
func Minutes(minutes float64) Seconds { return Seconds(scale(minutes, 60)) }

// DensityOf converts kilograms a litre.
func DensityOf(kgPerLitre float64) Density { return Density(scale(kgPerLitre, 1000)) }

// scale rounds x*unit. NaN and overflow become values that validation refuses.
func scale(x, unit float64) int64 {
	const far = 1 << 62
	switch x *= unit; {
	case x >= far:
		return far
	case x > -far:
		return int64(math.Round(x))
	default:
		return -far
	}
}

// Float is the amount in currency units.
func (m Money) Float() float64 { return float64(m) / million }

// Float is the share as a fraction.
func (s Share) Float() float64 { return float64(s) / million }

// Float is the density in kilograms a litre.
func (d Density) Float() float64 { return float64(d) / 1000 }

// Km is the distance in kilometres.
func (m Metres) Km() float64 { return float64(m) / 1000 }

// Minutes is the duration in minutes.
func (s Seconds) Minutes() float64 { return float64(s) / 60 }

// String gives three decimals.
func (m Money) String() string { return strconv.FormatFloat(m.Float(), 'f', 3, 64) }

// String gives a percentage, such as "80%".
func (s Share) String() string { return decimal(int64(s), 4) + "%" }

// String gives litres for people, such as "1,600 l".
func (l Litres) String() string {
	text := strconv.FormatInt(int64(l), 10)
	for at := len(text) - 3; at > 0 && text[at-1] != '-'; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text + " l"
}

// MarshalJSON writes the exact amount.
func (m Money) MarshalJSON() ([]byte, error) { return []byte(decimal(int64(m), 6)), nil }

// MarshalJSON writes the exact fraction.
func (s Share) MarshalJSON() ([]byte, error) { return []byte(decimal(int64(s), 6)), nil }

// MarshalJSON writes exact kilometres.
func (m Metres) MarshalJSON() ([]byte, error) { return []byte(decimal(int64(m), 3)), nil }

// MarshalJSON writes exact kilograms a litre.
func (d Density) MarshalJSON() ([]byte, error) { return []byte(decimal(int64(d), 3)), nil }

// UnmarshalJSON reads currency units.
func (m *Money) UnmarshalJSON(text []byte) error { return parseScaled(m, text, million) }

// UnmarshalJSON reads a fraction.
func (s *Share) UnmarshalJSON(text []byte) error { return parseScaled(s, text, million) }

// UnmarshalJSON reads kilometres.
func (m *Metres) UnmarshalJSON(text []byte) error { return parseScaled(m, text, 1000) }

// UnmarshalJSON reads kilograms a litre.
func (d *Density) UnmarshalJSON(text []byte) error { return parseScaled(d, text, 1000) }

func parseScaled[T ~int64](into *T, text []byte, unit float64) error {
	if string(text) == "null" {
		return nil
	}
	x, err := strconv.ParseFloat(string(text), 64)
	if err != nil {
		return fmt.Errorf("%s is not a number", text)
	}
	*into = T(scale(x, unit))
	return nil
}

// decimal writes n / 10^places without trailing zeros.
func decimal(n int64, places int) string {
	sign := ""
	if n < 0 {
		sign, n = "-", -n
	}
	digits := strconv.FormatInt(n, 10)
	if missing := places + 1 - len(digits); missing > 0 {
		digits = strings.Repeat("0", missing) + digits
	}
	point := len(digits) - places
	return sign + strings.TrimSuffix(digits[:point]+"."+strings.TrimRight(digits[point:], "0"), ".")
}

// times is m * count / per, rounded to the nearest unit. Splitting m keeps the
// products inside 64 bits.
func (m Money) times(count, per int64) Money {
	return Money(int64(m)/per*count + (int64(m)%per*count+per/2)/per)
}
