// Package forecast turns a tank's readings and deliveries into its level and its
// sales by weekday and hour. It expects dirty readings: gaps, duplicates, spikes,
// stuck gauges, and deliveries that nobody recorded.
package forecast

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// History is how far back readings count.
const History = 56 * model.LocalDay

const (
	// staleAfter is the age, at the time of the forecast, past which a reading is named.
	staleAfter = 48 * model.LocalHour
	// caution widens the spread of a tank that is in doubt.
	caution = 1.5
)

// Reading is what a gauge or a dipstick showed.
type Reading struct {
	At     model.LocalTime
	Litres float64
}

// Delivery is fuel that went into the tank, or is planned to.
type Delivery struct {
	// At is the start of the day where the time is not known.
	At      model.LocalTime
	Untimed bool
	Litres  float64
}

// Tank forecasts a tank as it is known at a time, from the readings of the History
// before that. Deliveries may be later. It gives nil if no reading is usable. Both
// lists may be in any order, and are overwritten.
func Tank(tank *model.Tank, readings []Reading, deliveries []Delivery, now model.LocalTime) *model.Forecast {
	g := newGauge(tank, readings, deliveries, now)
	if len(g.readings) == 0 {
		return nil
	}
	g.dropStuck()
	rejected := g.dropSpikes()
	steps, pending := g.steps()
	sales := fit(g.sales(steps), float64(tank.Daily))

	var doubt string
	if sales.daily == 0 && sales.days < 1 {
		heel, safeFill := tank.Limits()
		sales.daily = float64(safeFill-heel) / guessedDays
		doubt = "its sales are a guess, for it has less than a day of readings and no daily_litres"
	}
	last := g.readings[len(g.readings)-1]
	f := sales.forecast()
	switch rise := g.unconfirmedRise(steps); {
	case rejected != nil:
		doubt = fmt.Sprintf("its reading of %s at %s is not believed", model.Litres(rejected.Litres), rejected.At)
	case rise > 0:
		f.Unconfirmed = model.Litres(rise)
		doubt = fmt.Sprintf("it rose by %s at %s with no delivery recorded", f.Unconfirmed, last.At)
	case g.stuckUntil > last.At && g.shouldHaveMoved(sales.between(last.At, g.stuckUntil), sales.daily):
		doubt = fmt.Sprintf("its gauge has shown %s since %s", model.Litres(last.Litres), last.At)
	default:
		// Still, and rightly so: closed, or empty.
		last.At = max(last.At, g.stuckUntil)
		if now-last.At > staleAfter {
			doubt = fmt.Sprintf("it has not been read since %s", last.At)
		}
	}
	f.ReadAt, f.Litres, f.Doubt = last.At, model.Litres(last.Litres), doubt
	if doubt != "" {
		f.Spread = model.ShareOf(caution * f.Spread.Float())
	}
	for _, d := range pending {
		f.Deliveries = append(f.Deliveries, model.Inflow{At: max(d.At, f.ReadAt), Litres: d.Litres})
	}
	slices.SortFunc(f.Deliveries, func(a, b model.Inflow) int { return cmp.Or(cmp.Compare(a.At, b.At), cmp.Compare(a.Litres, b.Litres)) })
	return f
}

// guessedDays is how long a tank of unknown sales is taken to last.
const guessedDays = 10

func days(t model.LocalTime) float64 { return float64(t) / float64(model.LocalDay) }

// median sorts its list, which must not be empty.
func median(list []float64) float64 {
	slices.Sort(list)
	return list[len(list)/2]
}
