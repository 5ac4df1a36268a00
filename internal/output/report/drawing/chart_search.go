package drawing

import (
	"fmt"
	"math"
	"strconv"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/solver/model"
)

// traceOf is nil where there is too little of it to draw.
func traceOf(d *report.Day) []model.TracePoint {
	if s := d.Plan.Search; s != nil && len(s.Trace) > 1 && s.Trace[len(s.Trace)-1].Iteration > 0 {
		return s.Trace
	}
	return nil
}

// traceChart draws values of the trace against the moves made.
func traceChart(trace []model.TracePoint, y axis, series map[string]func(model.TracePoint) float64, order ...string) *Chart {
	last := float64(trace[len(trace)-1].Iteration)
	x := axis{high: last, step: max(roundStep(last/4), 1)}
	c := &Chart{Y: y.ticks(y.down)}
	for at := 0.0; at <= last; at += x.step {
		c.X = append(c.X, tick{x.along(at), x.label(at)})
	}
	for _, class := range order {
		var list []point
		for _, p := range trace {
			list = append(list, point{x.along(float64(p.Iteration)), y.down(series[class](p))})
		}
		c.Lines = append(c.Lines, line{class, points(list)})
	}
	return c
}

// Convergence draws the cost of the best and the current plan as the search went on.
func Convergence(d *report.Day) *Chart {
	trace := traceOf(d)
	if trace == nil {
		return nil
	}
	low, high := trace[0].Best, trace[0].Best
	for _, p := range trace {
		low, high = min(low, p.Best, p.Current), max(high, p.Best, p.Current)
	}
	c := traceChart(trace, newAxis(low.Float(), high.Float()), map[string]func(model.TracePoint) float64{
		"second": func(p model.TracePoint) float64 { return p.Current.Float() },
		"first":  func(p model.TracePoint) float64 { return p.Best.Float() },
	}, "second", "first")
	c.Label = fmt.Sprintf("Convergence: the best cost went from %s to %s", d.Units.Money(trace[0].Best), d.Units.Money(trace[len(trace)-1].Best))
	return c
}

// Cooling draws the temperature on a scale of powers of ten. It is nil for a search that has none.
func Cooling(d *report.Day) *Chart {
	var trace []model.TracePoint
	low, high := math.Inf(1), math.Inf(-1)
	for _, p := range traceOf(d) {
		if p.Temperature > 0 {
			trace, low, high = append(trace, p), min(low, math.Log10(p.Temperature)), max(high, math.Log10(p.Temperature))
		}
	}
	if len(trace) < 2 || trace[len(trace)-1].Iteration <= 0 {
		return nil
	}
	y := axis{low: math.Floor(low), high: math.Floor(high) + 1}
	y.step = math.Ceil((y.high - y.low) / 5)
	y.high = y.low + y.step*math.Ceil((y.high-y.low)/y.step)
	c := traceChart(trace, y, map[string]func(model.TracePoint) float64{
		"heat": func(p model.TracePoint) float64 { return math.Log10(p.Temperature) },
	}, "heat")
	for i := range c.Y {
		c.Y[i].Text = strconv.FormatFloat(math.Pow(10, y.low+float64(i)*y.step), 'g', 6, 64)
	}
	c.Label = fmt.Sprintf("The temperature went from %.3g to %.3g", trace[0].Temperature, trace[len(trace)-1].Temperature)
	return c
}
