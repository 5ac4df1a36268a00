package drawing

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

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
				Day: store.Day{Date: report.AddDays("2022-01-01", i)}, Cost: model.Cost{Total: 100},
				Manual: []model.ManualResult{{Name: "m", Total: 103, Saving: new(model.Money(3))}},
			})
		}
		slots := slotsOf(report.NewPeriod(figures, ""))
		var saving model.Money
		for _, s := range slots {
			saving += s.manual - s.compared
		}
		if len(slots) > 93 || saving != model.Money(3*days) {
			t.Errorf("%d days give %d slots that save %d", days, len(slots), saving)
		}
	}
}

func TestTheMapKeepsEverySiteInItsFrameWithNorthUp(t *testing.T) {
	for _, positions := range [][]model.Position{
		{{Lat: 39, Lon: 22}, {Lat: 40, Lon: 23}},
		{{Lat: -17, Lon: 179.9}, {Lat: -16.9, Lon: -179.9}}, // across the date line
		{{Lat: 10, Lon: 10}, {Lat: 10.00001, Lon: 10.00001}},
	} {
		var s Map
		project := s.fit(positions, show.Units{}.Distances())
		a, b := project(positions[0]), project(positions[1])
		if !(0 < a.X && a.X < b.X && b.X < mapWidth && 0 < b.Y && b.Y < a.Y && a.Y < s.Height) || strings.HasPrefix(s.ScaleText, "0 ") {
			t.Errorf("%v lie at %v and %v, on a scale of %s", positions, a, b, s.ScaleText)
		}
	}
}
