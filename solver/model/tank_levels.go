package model

import (
	"math"
	"slices"
	"sort"
)

const (
	// The low level allows for sales this many standard deviations above the
	// forecast, and the high level for sales this many below it.
	briskSales, slackSales = 2.0, 2.5
	// persistence is the part of a day's variance that lasts over the days after it.
	persistence = 0.3
	// gaugeError is how far a sound gauge may be off, as a share of the capacity.
	gaugeError = 0.005
)

// Level is what a tank is forecast to hold at a moment. It is unlikely to hold
// less than Low or more than High. None of the three falls below the heel by selling.
type Level struct {
	At                  LocalTime
	Low, Expected, High float64
}

// Levels is a tank's forecast from its last reading on, at each full hour and on
// both sides of each delivery.
type Levels []Level

// Levels projects the tank, which must have a Forecast, until a time or just past it.
func (t *Tank) Levels(until LocalTime) Levels {
	f := t.Forecast
	heel, _ := t.Limits()
	sell := func(level *float64, litres float64) {
		*level = max(*level-max(litres, 0), min(*level, float64(heel)))
	}
	read, off := float64(f.Litres), gaugeError*float64(t.Capacity)
	now := Level{f.ReadAt, max(read-float64(f.Unconfirmed)-off, 0), read, read + off}
	levels := append(make(Levels, 0, max(until-f.ReadAt, 0)/LocalHour+2), now)
	var sold, most, least float64
	for deliveries := f.Deliveries; now.At < until; levels = append(levels, now) {
		if len(deliveries) > 0 && deliveries[0].At <= now.At {
			for _, level := range []*float64{&now.Low, &now.Expected, &now.High} {
				*level = min(*level+float64(deliveries[0].Litres), float64(t.Capacity))
			}
			deliveries = deliveries[1:]
			continue
		}
		limit := now.At + LocalHour
		if len(deliveries) > 0 {
			limit = deliveries[0].At
		}
		sales, next := f.step(now.At, limit)
		sold += sales
		brisk, slack := f.salesRange(sold)
		sell(&now.Low, brisk-most)
		sell(&now.Expected, sales)
		sell(&now.High, slack-least)
		now.At, most, least = next, max(most, brisk), max(least, slack)
	}
	return levels
}

// Unsupplied gives the level that is expected at a time, and the run-out times that follow
// if nothing more is delivered. Those are nil past 60 days. The tank must have a Forecast.
func (t *Tank) Unsupplied(at LocalTime) (litres Litres, expected, earliest *LocalTime) {
	const lookAhead = 60 * LocalDay
	tank, f := *t, *t.Forecast
	tank.Forecast, f.Deliveries = &f, slices.DeleteFunc(slices.Clone(f.Deliveries), func(d Inflow) bool { return d.At > at })
	levels := tank.Levels(at + lookAhead)
	heel, _ := t.Limits()
	expected, earliest = levels.RunsOut(heel, at)
	return Litres(levels.At(at).Expected), expected, earliest
}

// salesRange bounds what is really sold while so many litres are expected to be.
// Sales are taken as log-normal, so that they are never negative.
func (f *Forecast) salesRange(expected float64) (most, least float64) {
	if expected <= 0 {
		return 0, 0
	}
	days, spread := expected/float64(f.Daily), f.Spread.Float()
	variance := math.Log1p(spread * spread * (persistence + (1-persistence)/days))
	median, deviation := expected*math.Exp(-variance/2), math.Sqrt(variance)
	return max(expected, median*math.Exp(briskSales*deviation)), median * math.Exp(-slackSales*deviation)
}

// At is the level at a time, after any delivery at that time.
func (l Levels) At(t LocalTime) Level {
	i := sort.Search(len(l), func(i int) bool { return l[i].At > t })
	if i == 0 || i == len(l) {
		return l[max(i-1, 0)]
	}
	a, b := l[i-1], l[i]
	part := float64(t-a.At) / float64(b.At-a.At)
	return Level{t, a.Low + part*(b.Low-a.Low), a.Expected + part*(b.Expected-a.Expected), a.High + part*(b.High-a.High)}
}

// RunsOut finds when, from a time on, the tank is expected to be down to its heel,
// and when it could be at the earliest. Each is nil if that is past the levels' end.
func (l Levels) RunsOut(heel Litres, from LocalTime) (expected, earliest *LocalTime) {
	first := func(of func(Level) float64) *LocalTime {
		before := l.At(from)
		if of(before) <= float64(heel) {
			return &from
		}
		for _, level := range l {
			if level.At <= from {
				continue
			}
			if of(level) <= float64(heel) {
				// The tank ran dry within this step. Its start is the safe answer.
				return &before.At
			}
			before = level
		}
		return nil
	}
	return first(func(l Level) float64 { return l.Expected }), first(func(l Level) float64 { return l.Low })
}

// MostSold is the most that the tank is likely to sell between two times, if it never runs dry.
func (f *Forecast) MostSold(from, to LocalTime) float64 {
	var expected float64
	for from < to {
		sales, until := f.step(from, to)
		expected, from = expected+sales, until
	}
	most, _ := f.salesRange(expected)
	return most
}

// step is the expected sales from a time until the next full hour, or until a limit before that.
func (f *Forecast) step(from, limit LocalTime) (sales float64, until LocalTime) {
	hour := LocalTime(from.Clock()) / LocalHour
	until = min(from.Midnight()+(hour+1)*LocalHour, limit)
	return float64(f.Daily) * f.Weekdays[from.Weekday()].Float() * f.Hours[hour].Float() * float64(until-from) / float64(LocalHour), until
}
