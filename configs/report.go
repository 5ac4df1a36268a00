package configs

import (
	"fmt"
	"regexp"
)

func reportSettings(s *Settings) []setting {
	return []setting{
		{key: "report.currency", set: checked(&s.Report.Currency, checkCurrency),
			help: "Currency shown with amounts of money: a sign such as € or a code such as EUR. It converts nothing."},
		{key: "report.volume_unit", fallback: "litres", set: oneOf(&s.Report.VolumeUnit, "litres", "us_gallons", "imperial_gallons"),
			help: "Unit of volume on pages, sheets and the terminal: litres, us_gallons or imperial_gallons."},
		{key: "report.distance_unit", fallback: "km", set: oneOf(&s.Report.DistanceUnit, "km", "miles"),
			help: "Unit of distance on pages, sheets and the terminal: km or miles."},
	}
}

var currencyPattern = regexp.MustCompile(`^[\p{L}\p{M}\p{Sc}./]{0,8}$`)

func checkCurrency(text string) error {
	if !currencyPattern.MatchString(text) {
		return fmt.Errorf("%q is not a currency: write a sign such as € or a code such as EUR, of at most 8 characters", text)
	}
	return nil
}
