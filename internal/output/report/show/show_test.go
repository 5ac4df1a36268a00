package show

import (
	"testing"

	"github.com/fuelplan/fuelplan/solver/model"
)

func TestFiguresAreWrittenForPeople(t *testing.T) {
	var metric Units
	us, imperial := Units{"$", "us_gallons", "miles"}, Units{"£", "imperial_gallons", "km"}
	for _, c := range [][2]string{
		{metric.Money(model.MoneyOf(6607.401)), "6,607.40"}, {metric.Money(model.MoneyOf(1.005)), "1.01"}, {metric.Money(model.MoneyOf(-123.4)), "-123.40"},
		{us.Money(model.MoneyOf(-2.675)), "-$2.68"}, {us.Money(-1), "$0.00"},
		{Units{Currency: "R$"}.Money(model.MoneyOf(5)), "R$5.00"}, {Units{Currency: "zł"}.Money(model.MoneyOf(-5)), "-5.00 zł"},
		// A US gallon is 231 cubic inches, an imperial one 4.54609 l, and a mile 1,760 yards.
		{metric.Volume(37854), "37,854 l"}, {us.Volume(37854), "10,000 gal"}, {imperial.Volume(45461), "10,000 gal"},
		{metric.Distance(160934), "160.9 km"}, {us.Distance(160934), "100.0 mi"},
		{us.UnitCost(model.MoneyOf(10)) + " per " + us.Lot(), "$37.85 per 1,000 gal"}, {metric.UnitCost(model.MoneyOf(10)) + " per " + metric.Lot(), "10.00 per m³"},
		{us.Sentence("under 3,785 l left, 2 legs of 16.1 km"), "under 3,785 l (1,000 gal) left, 2 legs of 16.1 km (10.0 mi)"},
		{metric.Sentence("3,785 l and 16.1 km"), "3,785 l and 16.1 km"},
		{Percent(0.8), "80%"}, {Percent(0.7999), "79%"}, {Percent(0.29), "29%"}, {Percent(0.9999), "99%"},
		{Duration(59 * 60), "59 min"}, {Duration(3599), "1 h 00"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
