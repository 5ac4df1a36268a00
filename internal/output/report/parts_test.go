package report

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

func TestFiguresAreWrittenForPeople(t *testing.T) {
	for _, c := range [][2]string{
		{money(model.MoneyOf(1234567.8915)), "1,234,567.891"}, {money(model.MoneyOf(-123.4)), "-123.400"}, {money(-1), "0.000"},
		{percent(0.8), "80%"}, {percent(0.7999), "79%"}, {percent(0.29), "29%"}, {percent(0.9999), "99%"},
		{hours(59 * 60), "59 min"}, {hours(3599), "1 h 00"}, {unNumber("un1203"), "UN 1203"}, {unNumber(""), ""},
		{(&site{Code: "2", Name: "Station 2"}).String(), "Station 2"}, {(&site{Code: "2", Name: "Station 21"}).String(), "Station 21 (2)"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestWhatASpreadsheetWouldRunIsMadeInert(t *testing.T) {
	for text, want := range map[string]string{
		"=1+1": "'=1+1", "+30": "'+30", "-x": "'-x", "@SUM(A1)": "'@SUM(A1)", "\t=1": " '=1", "a;=1": "a;'=1", "a\n=1": "a =1", "＝1": "'＝1",
		"Agria-East": "Agria-East", "a=b": "a=b",
	} {
		if got := csvText(text); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
	if got := csvText(model.MoneyOf(-2.5)); got != "-2.5" {
		t.Errorf("a negative saving became %q, which is no number", got)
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

func TestAnAxisCoversItsValuesWithFewDistinctLabels(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		size := func() float64 {
			return float64(random.IntN(4)) * random.Float64() * math.Pow(10, float64(random.IntN(12)-3))
		}
		low := size() * float64(random.IntN(3)-1)
		high := low + size()
		a := newAxis(low, high)
		var labels []string
		for _, tick := range a.ticks(a.down) {
			labels = append(labels, tick.Text)
		}
		slack := a.step / 1000
		if a.low > low+slack || a.high < high-slack || len(labels) < 2 || len(labels) > 7 || len(slices.Compact(slices.Clone(labels))) < len(labels) {
			t.Fatalf("from %v to %v the axis is %+v, labelled %v", low, high, a, labels)
		}
	}
}

func TestChartsOfLongPeriodsLoseNoMoney(t *testing.T) {
	for _, days := range []int{1, 93, 94, 1100} {
		var figures []store.DayFigures
		for i := range days {
			figures = append(figures, store.DayFigures{
				Day: store.Day{Date: addDays("2022-01-01", i)}, Cost: model.Cost{Total: 100},
				Manual: []model.ManualResult{{Name: "m", Total: 103, Saving: new(model.Money(3))}},
			})
		}
		slots := newPeriod(figures, "").slots()
		var saving model.Money
		for _, s := range slots {
			saving += s.manual - s.compared
		}
		if len(slots) > 93 || saving != model.Money(3*days) {
			t.Errorf("%d days give %d slots that save %d", days, len(slots), saving)
		}
	}
}

func TestTheSketchKeepsEverySiteInItsFrameWithNorthUp(t *testing.T) {
	for _, positions := range [][]model.Position{
		{{Lat: 39, Lon: 22}, {Lat: 40, Lon: 23}},
		{{Lat: -17, Lon: 179.9}, {Lat: -16.9, Lon: -179.9}}, // across the date line
		{{Lat: 10, Lon: 10}, {Lat: 10.00001, Lon: 10.00001}},
	} {
		var s sketch
		project := s.fit(positions)
		a, b := project(positions[0]), project(positions[1])
		if !(0 < a.X && a.X < b.X && b.X < sketchWidth && 0 < b.Y && b.Y < a.Y && a.Y < s.Height) || strings.HasPrefix(s.ScaleText, "0") {
			t.Errorf("%v lie at %v and %v, on a scale of %s", positions, a, b, s.ScaleText)
		}
	}
}

func TestTrucksAreListedAsPeopleCount(t *testing.T) {
	got := fmt.Sprint(slices.SortedFunc(slices.Values([]string{"T10", "10", "T2", "9", "M"}), naturalOrder))
	if got != "[9 10 M T2 T10]" {
		t.Error(got)
	}
}
