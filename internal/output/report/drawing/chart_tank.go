package drawing

import (
	"fmt"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// TankChart draws a tank between two midnights: its readings, its forecast with the
// range that it is likely to stay in, and the deliveries that the forecast counts on.
func TankChart(tank *store.TankCurve, from, to model.LocalTime, units show.Units) *Chart {
	x, y := axis{low: float64(from), high: float64(to)}, axis{high: float64(tank.Capacity)}
	at := func(t model.LocalTime, litres float64) point { return point{x.along(float64(t)), y.down(litres)} }
	heel, safeFill := tank.Limits()
	c := &Chart{
		Label: fmt.Sprintf("The level of tank %s from %s to %s", tank.Code, from.Format("2 January"), to.Format("2 January")),
		Y:     []tick{{y.down(float64(heel)), units.VolumeFigure(heel)}, {y.down(float64(safeFill)), units.VolumeFigure(safeFill)}},
	}
	c.Bars = []bar{{"heel", "The heel: the pump draws nothing below it", 0, c.Y[0].At, 100, 100 - c.Y[0].At}}
	for day := from + model.LocalDay; day < to; day += 3 * model.LocalDay {
		c.X = append(c.X, tick{x.along(float64(day + model.LocalDay/2)), day.Format("Mon 2")})
	}
	if tank.Forecast != nil {
		var low, expected, high []point
		for _, level := range tank.Levels(to) {
			if level.At >= from {
				low, expected, high = append(low, at(level.At, level.Low)), append(expected, at(level.At, level.Expected)), append(high, at(level.At, level.High))
			}
		}
		slices.Reverse(low)
		c.Lines = []line{{"range", points(slices.Concat(thin(high), thin(low)))}, {"forecast", points(thin(expected))}}
		for _, d := range tank.Forecast.Deliveries {
			if from <= d.At && d.At <= to {
				c.Dots = append(c.Dots, dot{x.along(float64(d.At)), 0, fmt.Sprintf("%s at %s", units.Volume(d.Litres), d.At.Format("Mon 2 Jan 15:04"))})
			}
		}
	}
	var read []point
	for _, r := range tank.Readings {
		read = append(read, at(r.At, r.Litres))
	}
	c.Lines = append(c.Lines, line{"first", points(thin(read))})
	return c
}

// thin drops the points that are too near both their neighbours to be seen.
func thin(list []point) (kept []point) {
	near := func(a, b point) bool { return math.Abs(a.X-b.X) < 1 && math.Abs(a.Y-b.Y) < 4 }
	for i, p := range list {
		if i == 0 || i == len(list)-1 || !near(kept[len(kept)-1], p) || !near(p, list[i+1]) {
			kept = append(kept, p)
		}
	}
	return kept
}
