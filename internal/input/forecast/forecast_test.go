package forecast

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

const hour, oneDay = model.LocalHour, model.LocalDay

// monday is the date that is planned.
var monday = model.LocalDate("2026-03-02")

var testTank = model.Tank{Station: "A", Code: "1", Product: "diesel", Capacity: 30_000}

// past is a synthetic tank's true story. It sells 2,400 l on weekdays and 1,200 l
// at weekends, evenly from 07:00 to 19:00, and is filled at 09:30 when under 8,000 l.
type past struct {
	readings   []Reading
	deliveries []Delivery
	// level is the true one at each hour, for three days past monday too.
	level map[model.LocalTime]float64
}

func newPast(seed uint64, spread float64, every model.LocalTime) *past {
	random := rand.New(rand.NewPCG(seed, 1))
	p := &past{level: map[model.LocalTime]float64{}}
	level, luck := 12_000+15_000*random.Float64(), 1.0
	for at := monday - 50*oneDay; at <= monday+3*oneDay; at += hour {
		if p.level[at] = level; at < monday && (monday-4*hour-at)%every == 0 {
			p.readings = append(p.readings, Reading{at, math.Round(level + 10*random.NormFloat64())})
		}
		switch h := hourOf(at); {
		case h == 0:
			luck = math.Exp(spread*random.NormFloat64() - spread*spread/2)
		case h >= 7 && h < 19 && (at.Weekday() == time.Saturday || at.Weekday() == time.Sunday):
			level -= 100 * luck
		case h >= 7 && h < 19:
			level -= 200 * luck
		}
		if hourOf(at) == 9 && level < 8000+8000*spread && at < monday-3*oneDay || level < 2000 {
			p.deliveries = append(p.deliveries, Delivery{At: at + hour/2, Litres: 15_000})
			level += 15_000
		}
	}
	return p
}

func (p *past) forecast() *model.Tank {
	tank := testTank
	tank.Forecast = Tank(&tank, slices.Clone(p.readings), slices.Clone(p.deliveries), monday)
	return &tank
}

// change rewrites the readings from so many days before monday until so many.
func (p *past) change(from, to float64, litres func(first, own float64) float64) {
	first := -1.0
	for i, r := range p.readings {
		if ago := days(monday - r.At); ago <= from && ago > to {
			if first < 0 {
				first = r.Litres
			}
			p.readings[i].Litres = litres(first, r.Litres)
		}
	}
	p.readings = slices.DeleteFunc(p.readings, func(r Reading) bool { return math.IsNaN(r.Litres) })
}

func stuck(first, _ float64) float64 { return first }
func missing(_, _ float64) float64   { return math.NaN() }
func zero(_, _ float64) float64      { return 0 }

func near(t *testing.T, what string, got, want, share float64) {
	t.Helper()
	if math.Abs(got-want) > share*want {
		t.Errorf("%s is %.3f, want %.3f within %.0f%%", what, got, want, 100*share)
	}
}

// meanDay is (5 × 2,400 + 2 × 1,200) / 7.
const meanDay = 14_400.0 / 7

func TestSalesAreFoundByWeekdayAndHour(t *testing.T) {
	f := newPast(1, 0, hour).forecast().Forecast
	near(t, "a mean day", float64(f.Daily), meanDay, 0.02)
	near(t, "Tuesday", float64(f.Daily)*f.Weekdays[time.Tuesday].Float(), 2400, 0.03)
	near(t, "Sunday", float64(f.Daily)*f.Weekdays[time.Sunday].Float(), 1200, 0.08)
	near(t, "the hour of the deliveries", f.Hours[9].Float(), 1.0/12, 0.05)
	if f.Hours[3].Float() > 0.003 || f.Doubt != "" {
		t.Errorf("03:00 sells %s of a day, and the doubt is %q", f.Hours[3], f.Doubt)
	}
}

func TestDirtyReadingsLeaveTheForecastNearTheTruth(t *testing.T) {
	spikes := func(litres float64) func(*past) {
		return func(p *past) {
			for i := 5; i < len(p.readings)-3; i += 11 {
				p.readings[i].Litres = litres
			}
		}
	}
	last := func(litres float64) func(*past) {
		return func(p *past) { p.readings[len(p.readings)-1].Litres = litres }
	}
	for name, c := range map[string]struct {
		spoil func(*past)
		doubt string
	}{
		"a gap":                 {func(p *past) { p.change(20, 11, missing) }, ""},
		"a gap until now":       {func(p *past) { p.change(4, 0, missing) }, "has not been read since 2026-02-25"},
		"spikes to zero":        {spikes(0), ""},
		"spikes to the brim":    {spikes(30_000), ""},
		"spikes out of range":   {spikes(999_999), ""},
		"a last reading of 0":   {last(0), "reading of 0 l"},
		"a last one below zero": {last(-1), ""},
		"stuck for a week":      {func(p *past) { p.change(20, 13, stuck) }, ""},
		"stuck for a day":       {func(p *past) { p.change(5, 4, stuck) }, ""},
		"stuck until now":       {func(p *past) { p.change(4, 0, stuck) }, "gauge has shown"},
		"dead for two days":     {func(p *past) { p.change(12, 10, zero) }, ""},
		"dead until now":        {func(p *past) { p.change(3, 0, zero) }, "reading of 0 l"},
		"no deliveries": {func(p *past) {
			p.deliveries = slices.DeleteFunc(p.deliveries, func(d Delivery) bool { return d.At < monday })
		}, ""},
		"every reading twice": {func(p *past) {
			p.readings = append(p.readings, p.readings...)
			slices.Reverse(p.readings)
		}, ""},
		"deliveries with no time": {func(p *past) {
			for i, d := range p.deliveries {
				p.deliveries[i] = Delivery{At: d.At.Midnight(), Untimed: true, Litres: d.Litres}
			}
		}, ""},
		"deliveries booked late": {func(p *past) {
			for i := range p.deliveries {
				p.deliveries[i].At += 5 * hour
			}
		}, ""},
	} {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(12) {
				p := newPast(seed, 0.1, []model.LocalTime{hour, 4 * hour}[seed%2])
				if p.level[monday] < 6000 {
					continue // A fall to zero would be credible.
				}
				c.spoil(p)
				tank := p.forecast()
				near(t, "a mean day", float64(tank.Forecast.Daily), meanDay, 0.12)
				level, truth := tank.Levels(monday).At(monday), p.level[monday]
				if level.Low > truth || level.High < truth || math.Abs(level.Expected-truth) > 1500 {
					t.Errorf("seed %d: the level is %+v, and truly %.0f", seed, level, truth)
				}
				if doubt := tank.Forecast.Doubt; !strings.Contains(doubt, c.doubt) || c.doubt == "" && doubt != "" {
					t.Errorf("seed %d: the doubt is %q, want %q", seed, doubt, c.doubt)
				}
			}
		})
	}
}

func TestALastRiseWithNoDeliveryMayOrMayNotBeTrue(t *testing.T) {
	p := newPast(1, 0, hour)
	p.readings[len(p.readings)-1].Litres += 8000
	tank := p.forecast()
	level, truth := tank.Levels(monday).At(monday), p.level[monday]
	if level.Low > truth || level.High < truth+8000 || !strings.Contains(tank.Forecast.Doubt, "no delivery recorded") {
		t.Errorf("the level is %+v, truly %.0f or 8,000 l more; the doubt is %q", level, truth, tank.Forecast.Doubt)
	}
}

func TestAFalseLastReadingDoesNotUndoTheDeliveryBeforeIt(t *testing.T) {
	p := newPast(1, 0, 4*hour)
	p.deliveries = append(p.deliveries, Delivery{At: monday - 14*hour, Litres: 9000})
	p.change(days(14*hour), days(5*hour), func(_, own float64) float64 { return own + 9000 })
	tank := p.forecast()
	near(t, "the level", tank.Levels(monday).At(monday).Expected, p.level[monday]+9000, 0.02)
	if !strings.Contains(tank.Forecast.Doubt, "is not believed") {
		t.Errorf("the doubt is %q", tank.Forecast.Doubt)
	}
}

func TestAGaugeThatComesBackWithZeroIsNotBelieved(t *testing.T) {
	p := newPast(1, 0, 4*hour)
	p.change(5, days(5*hour), missing)
	p.change(days(5*hour), 0, zero)
	if f := p.forecast().Forecast; f.Litres == 0 || !strings.Contains(f.Doubt, "reading of 0 l") {
		t.Errorf("the forecast starts from %s, and the doubt is %q", f.Litres, f.Doubt)
	}
}

func TestADeliveryCountsOnceWhetherItIsEarlyOrLate(t *testing.T) {
	for name, c := range map[string]struct{ planned, came model.LocalTime }{
		"on time":              {-6 * hour, -6 * hour},
		"early":                {-hour / 2, -5 * hour},
		"late, and not yet in": {-3 * hour, 0},
		"after the reading":    {-hour / 2, 0},
	} {
		p := newPast(1, 0, hour)
		p.deliveries = append(p.deliveries, Delivery{At: monday + c.planned, Litres: 5000})
		p.change(days(-c.came), 0, func(_, own float64) float64 { return own + 5000 })
		near(t, name, p.forecast().Levels(monday).At(monday).Expected, p.level[monday]+5000, 0.01)
	}
}

func TestTheRangeHoldsTheTruthForCalmAndWildTanks(t *testing.T) {
	for _, spread := range []float64{0.17, 0.5} {
		var below, above int
		var found float64
		const tanks = 200
		for seed := range uint64(tanks) {
			p := newPast(seed, spread, []model.LocalTime{4 * hour, oneDay}[seed%2])
			tank, then := p.forecast(), monday+36*hour
			level := tank.Levels(then).At(then)
			if found += tank.Forecast.Spread.Float() / tanks; p.level[then] < level.Low {
				below++
			} else if p.level[then] > level.High {
				above++
			}
		}
		near(t, "the spread", found, spread, 0.25)
		if below > tanks/20 || above > tanks/50 {
			t.Errorf("spread %v: of %d tanks, %d fell below the range and %d stayed above it", spread, tanks, below, above)
		}
	}
}

func TestSalesThatDoubleAreFollowedWithinAWeek(t *testing.T) {
	tank := model.Tank{Capacity: 100_000}
	var readings []Reading
	for ago, level := 40, 90_000.0; ago > 0; ago-- {
		readings = append(readings, Reading{monday - model.LocalTime(ago)*oneDay, level})
		if level -= 1000; ago <= 8 {
			level -= 1000
		}
	}
	near(t, "a day", float64(Tank(&tank, readings, nil, monday).Daily), 2000, 0.1)
}

func TestANewTankStartsFromItsStatedSales(t *testing.T) {
	tank := testTank
	if Tank(&tank, []Reading{{monday, 9000}}, nil, monday) != nil {
		t.Error("a reading of the date itself was used")
	}
	if f := Tank(&tank, []Reading{{monday - hour, 9000}}, nil, monday); !strings.Contains(f.Doubt, "daily_litres") {
		t.Errorf("with no figure the doubt is %q", f.Doubt)
	}
	tank.Daily = 1234
	if f := Tank(&tank, []Reading{{monday - hour, 9000}}, nil, monday); f.Daily != 1234 || f.Litres != 9000 || f.Doubt != "" {
		t.Errorf("the forecast is %+v", f)
	}
	near(t, "after seven weeks, a mean day", float64(Tank(&tank, newPast(1, 0, hour).readings, nil, monday).Daily), meanDay, 0.03)
}

func TestHoursWithAnEmptyTankDoNotLowerItsSales(t *testing.T) {
	tank := model.Tank{Capacity: 10_000}
	var readings []Reading
	for h := range model.LocalTime(240) { // 100 l an hour for 85 hours, then dry
		readings = append(readings, Reading{monday - (240-h)*hour, max(9000-100*float64(h), 500)})
	}
	f := Tank(&tank, readings, nil, monday)
	near(t, "a day", float64(f.Daily), 2400, 0.05)
	if f.Doubt != "" || f.Litres != 500 {
		t.Errorf("the forecast is %+v", f)
	}
}

func TestAnyReadingsGiveAForecastThatTheModelAccepts(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for range 2000 {
		tank := testTank
		at := func() model.LocalTime { return monday - model.LocalTime(random.Int64N(1<<random.IntN(24))) }
		litres := func() float64 { return []float64{0, 1500, 30_000, 33_000 * random.Float64()}[random.IntN(4)] }
		readings, deliveries := make([]Reading, random.IntN(30)), make([]Delivery, random.IntN(4))
		for i := range readings {
			readings[i] = Reading{at(), litres()}
		}
		for i := range deliveries {
			deliveries[i] = Delivery{At: at(), Litres: litres()}
		}
		tank.Forecast = Tank(&tank, readings, deliveries, monday)
		problem := model.Problem{Date: "2026-03-02", Rules: model.DefaultRules(), Stations: []model.Station{{Code: "A"}}, Tanks: []model.Tank{tank}}
		if _, err := model.NewDay(&problem); err != nil {
			t.Fatalf("%v: %+v", err, tank.Forecast)
		}
	}
}
