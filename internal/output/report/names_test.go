package report

import (
	"fmt"
	"slices"
	"testing"
)

func TestSitesAndUNNumbersAreNamedOnce(t *testing.T) {
	for _, c := range [][2]string{
		{unNumber("un1203"), "UN 1203"}, {unNumber(""), ""},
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
