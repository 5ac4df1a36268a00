package forecast

import (
	"sort"

	"github.com/fuelplan/fuelplan/solver/model"
)

const (
	// offSchedule is how far from its stated time a delivery is looked for in the readings.
	offSchedule = 8 * model.LocalHour
	// longGap is a time between readings in which a delivery could hide, unless
	// the tank is always read that seldom.
	longGap = 60 * model.LocalHour
)

// step is the time from one clean reading to the next.
type step struct {
	from, to  Reading
	delivered float64
}

// sale is litres sold in a stretch of time.
type sale struct {
	from, to model.LocalTime
	litres   float64
}

// times gives when a delivery is taken to be, and between which times it may show in the readings.
func (d Delivery) times() (at, from, to model.LocalTime) {
	if d.Untimed {
		return d.At + model.LocalDay/2, d.At, d.At + model.LocalDay - 1
	}
	return d.At, d.At - offSchedule, d.At + offSchedule
}

// steps places each delivery in the step that shows it. One that no step shows, and
// that may be later than the last reading, is pending.
func (g *gauge) steps() (steps []step, pending []model.Inflow) {
	steps = make([]step, len(g.readings)-1)
	for i := range steps {
		steps[i] = step{from: g.readings[i], to: g.readings[i+1]}
	}
	endingAfter := func(t model.LocalTime) int {
		return sort.Search(len(steps), func(i int) bool { return steps[i].to.At >= t })
	}
	last := g.readings[len(g.readings)-1]
	for _, d := range g.deliveries {
		at, from, to := d.times()
		// The step that shows it has the largest rise that is not yet explained.
		shown, largest := -1, min(g.noise, d.Litres/2)
		for i := endingAfter(from); i < len(steps) && steps[i].from.At <= to; i++ {
			if rise := steps[i].to.Litres - steps[i].from.Litres - steps[i].delivered; rise > largest {
				shown, largest = i, rise
			}
		}
		switch i := endingAfter(at); {
		case shown >= 0:
			steps[shown].delivered += d.Litres
		case i < len(steps) && steps[i].from.At < at && g.couldHide(steps[i], d.Litres):
			steps[i].delivered += d.Litres
		case to >= last.At && (at >= last.At || len(steps) > 0 && from >= steps[0].from.At):
			pending = append(pending, model.Inflow{At: at, Litres: model.Litres(d.Litres)})
		}
	}
	return steps, pending
}

// couldHide reports whether a step's sales may have swallowed a delivery.
func (g *gauge) couldHide(s step, litres float64) bool {
	return s.from.Litres+s.delivered+litres-s.to.Litres <= g.mostSold(s.from, s.to)
}

// sales lists what the steps sold. It leaves out those that do not tell: with an
// unrecorded delivery or room for one, with a jump of the gauge, or with an empty tank.
func (g *gauge) sales(steps []step) []sale {
	if len(steps) == 0 {
		return nil
	}
	usual := (steps[len(steps)-1].to.At - steps[0].from.At) / model.LocalTime(len(steps))
	sales := make([]sale, 0, len(steps))
	for _, s := range steps {
		sold, length := s.from.Litres+s.delivered-s.to.Litres, s.to.At-s.from.At
		hidden := length > max(longGap, 2*usual) && sold < g.pace*days(length)*2/3
		if sold >= -g.noise && sold <= g.mostSold(s.from, s.to) && !hidden && !g.empty(s.to) && !g.empty(s.from) {
			sales = append(sales, sale{s.from.At, s.to.At, sold})
		}
	}
	return sales
}

// unconfirmedRise is the litres by which the last reading rose with no delivery. It
// is 0 for a tank whose deliveries go unrecorded more often than its gauge spikes.
func (g *gauge) unconfirmedRise(steps []step) float64 {
	unrecorded := func(s step) float64 {
		if rise := s.to.Litres - s.from.Litres - s.delivered; rise > 2*g.noise {
			return rise
		}
		return 0
	}
	if len(steps) == 0 || g.stuckUntil > 0 {
		return 0
	}
	earlier := 0
	for _, s := range steps[:len(steps)-1] {
		if unrecorded(s) > 0 {
			earlier++
		}
	}
	if earlier > 2*g.upSpikes+1 {
		return 0
	}
	return unrecorded(steps[len(steps)-1])
}
