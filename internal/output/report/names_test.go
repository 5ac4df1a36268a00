package report

import (
	"fmt"
	"slices"
	"testing"

	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/solver/model"
)

func TestFiguresAreWrittenForPeople(t *testing.T) {
	for _, c := range [][2]string{
		{show.Money(model.MoneyOf(1234567.8915)), "1,234,567.891"}, {show.Money(model.MoneyOf(-123.4)), "-123.400"}, {show.Money(-1), "0.000"},
		{show.Percent(0.8), "80%"}, {show.Percent(0.7999), "79%"}, {show.Percent(0.29), "29%"}, {show.Percent(0.9999), "99%"},
		{show.Duration(59 * 60), "59 min"}, {show.Duration(3599), "1 h 00"}, {unNumber("un1203"), "UN 1203"}, {unNumber(""), ""},
		{(&Site{Code: "2", Name: "Station 2"}).String(), "Station 2"}, {(&Site{Code: "2", Name: "Station 21"}).String(), "Station 21 (2)"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestNoTwoProductsShareTheirLetters(t *testing.T) {
	var got []string
	taken := map[string]bool{}
	for _, name := range []string{"diesel", "Diesel", "d", "heating oil", "unleaded 95", "unleaded 100", "αμόλυβδη", "???", "!"} {
		got = append(got, letters(name, taken))
	}
	if want := []string{"D", "Di", "D2", "HO", "U95", "U100", "Α", "2", "3"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTrucksAreListedAsPeopleCount(t *testing.T) {
	got := fmt.Sprint(slices.SortedFunc(slices.Values([]string{"T10", "10", "T2", "9", "M"}), naturalOrder))
	if got != "[9 10 M T2 T10]" {
		t.Error(got)
	}
}
