package show

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Units are the currency and the measures in which a reader thinks. The zero
// value writes litres, kilometres and bare amounts.
type Units struct {
	// Currency is a sign such as "€" or a code such as "EUR".
	Currency string
	// VolumeUnit is "litres", "us_gallons" or "imperial_gallons", and DistanceUnit "km" or "miles".
	VolumeUnit, DistanceUnit string
}

// Measure is a unit of volume or distance.
type Measure struct {
	// Sign follows a figure, and Heading stands over a column of them.
	Sign, Heading string
	// Size is in litres or in kilometres.
	Size float64
}

// Volumes is the unit of volume.
func (u Units) Volumes() Measure {
	switch u.VolumeUnit {
	case "us_gallons":
		return Measure{"gal", "US gal", 3.785411784}
	case "imperial_gallons":
		return Measure{"gal", "Imp. gal", 4.54609}
	}
	return Measure{"l", "Litres", 1}
}

// Distances is the unit of distance.
func (u Units) Distances() Measure {
	if u.DistanceUnit == "miles" {
		return Measure{"mi", "Miles", 1.609344}
	}
	return Measure{"km", "km", 1}
}

// Money rounds to two decimals, halves away from zero. A sign stands before the
// amount, and a code or a word after it.
func (u Units) Money(m model.Money) string {
	const cent = 10_000
	amount := Number(math.Round(float64(m)/cent)/100, 2)
	switch digits, negative := strings.CutPrefix(amount, "-"); {
	case u.Currency == "":
		return amount
	case !u.SignLeads():
		return amount + " " + u.Currency
	case negative:
		return "-" + u.Currency + digits
	}
	return u.Currency + amount
}

// SignLeads reports whether the currency is written before the amount.
func (u Units) SignLeads() bool {
	last, _ := utf8.DecodeLastRuneInString(u.Currency)
	return unicode.Is(unicode.Sc, last)
}

// VolumeFigure is a volume for a column that names the unit.
func (u Units) VolumeFigure(l model.Litres) string { return Number(float64(l)/u.Volumes().Size, 0) }

// Volume is such as "1,600 l" or "423 gal".
func (u Units) Volume(l model.Litres) string { return u.VolumeFigure(l) + " " + u.Volumes().Sign }

// DistanceFigure is a distance for a column that names the unit.
func (u Units) DistanceFigure(m model.Metres) string { return Number(m.Km()/u.Distances().Size, 1) }

// Distance is such as "12.5 km" or "7.8 mi".
func (u Units) Distance(m model.Metres) string { return u.DistanceFigure(m) + " " + u.Distances().Sign }

// Lot is the volume that a unit cost is for: a cubic metre, or a thousand gallons.
func (u Units) Lot() string {
	if u.Volumes().Size == 1 {
		return "m³"
	}
	return "1,000 gal"
}

// UnitCost turns a cost for each cubic metre into the cost of a Lot.
func (u Units) UnitCost(perCubicMetre model.Money) string {
	return u.Money(model.Money(math.Round(float64(perCubicMetre) * u.Volumes().Size)))
}

var metricFigure = regexp.MustCompile(`\b(\d+(?:,\d{3})*(?:\.\d+)?) (l|km)\b`)

// Sentence follows each metric figure in the solver's words with its like in these units.
// The figure itself stays, since a remedy may be about a column that is in litres.
func (u Units) Sentence(text string) string {
	return metricFigure.ReplaceAllStringFunc(text, func(found string) string {
		digits, sign, _ := strings.Cut(found, " ")
		x, _ := strconv.ParseFloat(strings.ReplaceAll(digits, ",", ""), 64)
		switch {
		case sign == "l" && u.Volumes().Size != 1:
			return found + " (" + u.Volume(model.Litres(x)) + ")"
		case sign == "km" && u.Distances().Size != 1:
			return found + " (" + u.Distance(model.Kilometres(x)) + ")"
		}
		return found
	})
}
