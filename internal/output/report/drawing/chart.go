// Package drawing lays out charts, the timeline, the map and a loaded tanker.
// It gives only their geometry; the templates of package page turn it into SVG.
package drawing

import (
	"math"
	"strconv"
	"strings"

	"github.com/fuelplan/fuelplan/internal/output/report/show"
)

// Chart is a drawing on a square of 100 by 100, with y running down. The page
// stretches the square to its width, and leaves the text as it is.
type Chart struct {
	// Label says what the chart shows, for those who cannot see it.
	Label string
	X, Y  []tick
	Bars  []bar
	Lines []line
	Dots  []dot
}

type tick struct {
	At   float64
	Text string
}

type bar struct {
	Class, Title        string
	X, Y, Width, Height float64
}

type line struct{ Class, Points string }

type dot struct {
	X, Y  float64
	Title string
}

type point struct{ X, Y float64 }

// Coordinate writes a place as finely as a screen can show it.
func Coordinate(x float64) string { return strconv.FormatFloat(x, 'f', 2, 64) }

func points(list []point) string {
	parts := make([]string, len(list))
	for i, p := range list {
		parts[i] = Coordinate(p.X) + "," + Coordinate(p.Y)
	}
	return strings.Join(parts, " ")
}

// axis covers a range of values in a few round steps.
type axis struct{ low, high, step float64 }

// roundStep is the least of 1, 2, 5, 10, 20… (or 0.5, 0.2…) that is no less than x.
func roundStep(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, times := range []float64{1, 2, 5} {
		if times*power >= x {
			return times * power
		}
	}
	return 10 * power
}

func newAxis(low, high float64) axis {
	const steps, finest = 5, 0.001
	if high-low < finest {
		room := max(math.Abs(high)/100, 1)
		if high += room; low != 0 {
			low -= room
		}
	}
	step := roundStep((high - low) / steps)
	return axis{math.Floor(low/step) * step, math.Ceil(high/step) * step, step}
}

// along is a value's place from left to right, and down from top to bottom.
func (a axis) along(value float64) float64 {
	return min(max(100*(value-a.low)/(a.high-a.low), 0), 100)
}

func (a axis) down(value float64) float64 { return 100 - a.along(value) }

func (a axis) ticks(place func(float64) float64) []tick {
	var ticks []tick
	for i := range int(math.Round((a.high-a.low)/a.step)) + 1 {
		value := a.low + float64(i)*a.step
		ticks = append(ticks, tick{place(value), a.label(value)})
	}
	return ticks
}

func (a axis) label(value float64) string {
	unit, suffix := 1.0, ""
	switch {
	case value == 0:
		return "0"
	case a.step >= 100_000 && a.high >= 1e6:
		unit, suffix = 1e6, "M"
	case a.step >= 1000:
		unit, suffix = 1e3, "k"
	}
	return show.Number(value/unit, max(0, int(math.Ceil(-math.Log10(a.step/unit)-1e-9)))) + suffix
}
