package forecast

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

const (
	// noiseShare of the capacity is a change that heat, waves or a dipstick explain.
	noiseShare = 0.02
	// overRange is the share of the capacity above which a reading cannot be true.
	overRange = 1.05
	// longestSpike is how many false readings in a row are told from a real change.
	longestSpike = 6
	// stillFor is how long a gauge shows one value before it is suspected, and
	// longestClosure how long a station may really sell nothing.
	stillFor       = 6 * model.LocalHour
	longestClosure = 60 * model.LocalHour
)

// gauge is a tank's readings, in order of time, as they are being cleaned.
type gauge struct {
	readings    []Reading
	deliveries  []Delivery
	heel, noise float64
	// pace is a rough figure of a day's sales, which tells what fall is credible.
	pace float64
	// stuckUntil is the last time at which the gauge repeated its last reading.
	stuckUntil model.LocalTime
	// upSpikes counts the false rises that were dropped.
	upSpikes int
}

// newGauge keeps the readings that are in range, one for each time.
func newGauge(tank *model.Tank, readings []Reading, deliveries []Delivery, now model.LocalTime) *gauge {
	capacity := float64(tank.Capacity)
	heel, _ := tank.Limits()
	readings = slices.DeleteFunc(readings, func(r Reading) bool {
		return r.At >= now || r.At < now-History || !(r.Litres >= 0 && r.Litres <= overRange*capacity)
	})
	slices.SortFunc(readings, func(a, b Reading) int { return cmp.Or(cmp.Compare(a.At, b.At), cmp.Compare(a.Litres, b.Litres)) })
	g := &gauge{readings: readings[:0], deliveries: deliveries, heel: float64(heel), noise: noiseShare * capacity}
	for _, r := range readings {
		r.Litres = min(r.Litres, capacity)
		switch n := len(g.readings); {
		case n == 0 || g.readings[n-1].At < r.At:
			g.readings = append(g.readings, r)
		case n > 1 && math.Abs(r.Litres-g.readings[n-2].Litres) < math.Abs(g.readings[n-1].Litres-g.readings[n-2].Litres):
			g.readings[n-1] = r
		}
	}
	g.pace = g.roughPace(cmp.Or(float64(tank.Daily), capacity/guessedDays))
	return g
}

// roughPace is the median fall over stretches of about a day, or of the time from
// one rise to the next if that is shorter. With few of them it is the fallback.
func (g *gauge) roughPace(fallback float64) float64 {
	var paces []float64
	var start Reading
	for i, r := range g.readings {
		if i == 0 || g.rises(g.readings[i-1], r) {
			// The reading may be a spike, so the next one starts the stretch if it comes soon.
			if start = r; i+1 < len(g.readings) && g.readings[i+1].At-r.At <= 2*stillFor {
				start = g.readings[i+1]
			}
		}
		if length := r.At - start.At; length >= model.LocalDay || i+1 < len(g.readings) && g.rises(r, g.readings[i+1]) {
			if start.Litres > r.Litres && length >= stillFor {
				paces = append(paces, (start.Litres-r.Litres)/days(length))
			}
			start = r
		}
	}
	if len(paces) < 3 {
		return fallback
	}
	return median(paces)
}

// mostSold is the largest credible fall from one reading to a later one: a rush
// of most of a day's sales, and three times the pace beyond that.
func (g *gauge) mostSold(from, to Reading) float64 {
	return g.noise + g.pace*(0.75+3*days(to.At-from.At))
}

// plunges reports whether a fall is not credible. No pump empties a tank that has a heel, but a gauge that fails shows 0.
func (g *gauge) plunges(from, to Reading) bool {
	return from.Litres-to.Litres > g.mostSold(from, to) || to.Litres == 0 && min(from.Litres, g.heel) > g.noise
}

func (g *gauge) rises(from, to Reading) bool { return to.Litres-from.Litres > g.noise }

func (g *gauge) empty(r Reading) bool { return r.Litres <= g.heel+g.noise/2 }

// dropStuck drops the repeats of a value where the tank went on selling: the gauge
// caught up afterwards, or stood for longer than a station closes. Repeats at the end
// are set aside in stuckUntil, to be judged when the sales are known.
func (g *gauge) dropStuck() {
	all := g.readings
	kept := all[:0]
	for first := 0; first < len(all); {
		last := first
		for last+1 < len(all) && all[last+1].Litres == all[first].Litres {
			last++
		}
		keep := last
		switch still := all[last].At - all[first].At; {
		case still < stillFor || first > 0 && g.plunges(kept[len(kept)-1], all[first]) && last-first < longestSpike:
		case last == len(all)-1:
			keep, g.stuckUntil = first, all[last].At
		case still > longestClosure && !g.empty(all[first]),
			all[last].Litres-all[last+1].Litres > g.noise+g.pace*(0.5*days(still)+1.5*days(all[last+1].At-all[last].At)):
			keep = first
		}
		kept, first = append(kept, all[first:keep+1]...), last+1
	}
	g.readings = kept
}

// dropSpikes drops the readings that leave the curve and come back to it. Every
// spike has a fall that is not credible, on its way out or on its way back. Such a
// fall at the very end is dropped too, and returned, until later readings bear it out.
func (g *gauge) dropSpikes() (rejected *Reading) {
	all := g.readings
	kept := all[:1]
	for i := 1; i < len(all); i++ {
		r, before := all[i], kept[len(kept)-1]
		if !g.plunges(before, r) {
			kept = append(kept, r)
			continue
		}
		if n := g.spikeBefore(kept, r); n > 0 {
			kept = append(kept[:len(kept)-n], r)
			g.upSpikes++
			continue
		}
		ahead := all[i:min(i+longestSpike+1, len(all))]
		switch back := slices.IndexFunc(ahead, func(later Reading) bool { return g.rises(r, later) && !g.plunges(before, later) }); {
		case back > 0:
			i += back - 1
		case i+len(ahead) == len(all) && (len(ahead) < 3 || r.Litres == all[len(all)-1].Litres):
			g.readings, g.stuckUntil = kept, 0
			return &r
		default:
			kept = append(kept, r)
		}
	}
	g.readings = kept
	return nil
}

// spikeBefore counts the last kept readings that stand above the curve which r resumes.
func (g *gauge) spikeBefore(kept []Reading, r Reading) int {
	for n := 1; n <= longestSpike && n < len(kept); n++ {
		if base, top := kept[len(kept)-n-1], kept[len(kept)-n]; g.rises(base, top) && !g.plunges(base, r) && !g.delivered(base, top) {
			return n
		}
	}
	return 0
}

// delivered reports whether a delivery of about that time and size accounts for a rise.
func (g *gauge) delivered(base, top Reading) bool {
	return slices.ContainsFunc(g.deliveries, func(d Delivery) bool {
		_, from, to := d.times()
		sold := base.Litres + d.Litres - top.Litres
		return from <= top.At && base.At <= to && -g.noise <= sold && sold <= g.mostSold(base, top)
	})
}

// shouldHaveMoved reports whether a gauge that stood still while so much was
// expected to be sold is stuck.
func (g *gauge) shouldHaveMoved(expected, daily float64) bool {
	return expected > max(daily/2, g.noise/2) && !g.empty(g.readings[len(g.readings)-1])
}
