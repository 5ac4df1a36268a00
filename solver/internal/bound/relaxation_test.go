package bound

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/model"
)

// randomRelaxation draws legs that keep no triangle inequality, two depots, and a
// loading test that bars some pairs of stations.
func randomRelaxation(seed uint64) *relaxation {
	rng := rand.New(rand.NewPCG(seed, 0))
	n := 4 + rng.IntN(4)
	r := &relaxation{nodes: n + 2}
	for at := range r.nodes * r.nodes {
		metres := 1 + rng.Int32N(20)
		if at/r.nodes >= n || at%r.nodes >= n {
			metres += 30 // far depots make trips dear, and so the programme fractional
		}
		r.metres, r.seconds, r.tolls = append(r.metres, metres), append(r.seconds, metres+rng.Int32N(5)), append(r.tolls, float64(rng.IntN(8)/7*9))
	}
	for range n {
		s := station{model.Span{To: model.Never}, never}
		if rng.IntN(4) == 0 {
			s.window.From = model.Seconds(rng.IntN(80))
			s.window.To = s.window.From + 60
		}
		if rng.IntN(8) == 0 {
			s.skip = 60 * rng.Float64()
		}
		r.stations = append(r.stations, s)
	}
	r.fleets = []float64{float64(1 + rng.IntN(3)), float64(1 + rng.IntN(3))}
	var barred [][2]int32
	for i := range 3 {
		v := vehicle{
			fleet: i % 2, depot: int32(n + rng.IntN(2)), ends: []int32{int32(n), int32(n + rng.IntN(2))}, shift: model.Span{To: 220},
			maxStops: 2 + rng.Int32N(4), room: 10, cost: tariff{20 * rng.Float64(), 0.5 + rng.Float64(), 0.2, 0.3}, share: tariff{perTrip: 1},
		}
		if rng.IntN(3) == 0 {
			v.share = tariff{0.1, 0, 0.004, 0.004}
		}
		for range n {
			s := stop{cost: 5 * rng.Float64(), service: model.Seconds(rng.IntN(10)), room: rng.Int32N(5), fill: 0.1 + 0.3*rng.Float64()}
			if rng.IntN(10) == 0 {
				s.cost = never
			}
			v.stops = append(v.stops, s)
		}
		r.vehicles, barred = append(r.vehicles, v), append(barred, [2]int32{rng.Int32N(2), 2 + rng.Int32N(2)})
	}
	r.newLoadTest = func() loadTest {
		return func(v int, trip []int32) (float64, int) {
			var sum stop
			for _, s := range trip {
				sum.room, sum.fill = sum.room+r.vehicles[v].stops[s].room, sum.fill+r.vehicles[v].stops[s].fill
			}
			if sum.room > 10 || sum.fill > 1 || slices.Contains(trip, barred[v][0]) && slices.Contains(trip, barred[v][1]) {
				return never, 1
			}
			return 40 * max(0, sum.fill-0.8), 1
		}
	}
	return r
}

type wholeTrip struct {
	fleet       int
	cost, share float64
}

// everyTrip drives all orders of all stations, and lists the legal trips by their set of stations.
func everyTrip(r *relaxation) [][]wholeTrip {
	trips, load := make([][]wholeTrip, 1<<len(r.stations)), r.newLoadTest()
	for i, v := range r.vehicles {
		drive := func(t wholeTrip, now model.Seconds, from, to int32) (wholeTrip, model.Seconds) {
			at := int(from)*r.nodes + int(to)
			t.cost += v.cost.perMetre*float64(r.metres[at]) + v.cost.driving*float64(r.seconds[at]) + r.tolls[at]
			t.share += v.share.driving * float64(r.seconds[at])
			return t, now + model.Seconds(r.seconds[at])
		}
		var grow func(t wholeTrip, now model.Seconds, here int32, order []int32, set int)
		grow = func(t wholeTrip, now model.Seconds, here int32, order []int32, set int) {
			loading, _ := load(i, order)
			if loading == never {
				return
			}
			for _, end := range v.ends {
				if whole, back := drive(t, now, here, end); back <= v.shift.To {
					whole.cost += loading
					trips[set] = append(trips[set], whole)
				}
			}
			for s, stop := range v.stops {
				next, arrives := drive(t, now, here, int32(s))
				starts, longer := max(arrives, r.stations[s].window.From), append(slices.Clip(order), int32(s))
				if set>>s&1 == 0 && stop.cost < never && starts <= r.stations[s].window.To && len(longer) <= int(v.maxStops) {
					next.cost += stop.cost + v.cost.service*float64(stop.service)
					next.share += v.share.service * float64(stop.service)
					grow(next, starts+stop.service, int32(s), longer, set|1<<s)
				}
			}
		}
		grow(wholeTrip{v.fleet, v.cost.perTrip, v.share.perTrip}, v.shift.From, v.depot, nil, 0)
	}
	return trips
}

// optimum tries every way of sharing the stations among trips.
func optimum(r *relaxation) float64 {
	trips, best, trucks := everyTrip(r), never, slices.Clone(r.fleets)
	var serve func(left int, cost float64)
	serve = func(left int, cost float64) {
		if cost >= best {
			return
		}
		if left == 0 {
			best = cost
			return
		}
		first := left & -left
		serve(left^first, cost+r.stations[int(math.Log2(float64(first)))].skip)
		for set := left; set > 0; set = (set - 1) & left {
			for _, t := range trips[set] {
				if had := trucks[t.fleet]; set&first != 0 && had >= t.share {
					trucks[t.fleet] -= t.share
					serve(left^set, cost+t.cost)
					trucks[t.fleet] = had
				}
			}
		}
	}
	serve(len(trips)-1, 0)
	return best
}

func TestTheBoundHoldsWheneverItIsStoppedAndEndsNearTheOptimum(t *testing.T) {
	t.Parallel()
	var days, near int
	for seed := range uint64(120) {
		r := randomRelaxation(seed)
		best := optimum(r)
		if best == never {
			continue
		}
		var bound float64
		for _, ticks := range []int64{1, 2000, 5000, 60_000} {
			// A goal above the optimum leaves the bound room to be wrong.
			bound = r.solve(r.radialPrices(&allowance{free: freeTicks}), 1.05*best, pace.New(t.Context(), time.Time{}, ticks, nil).Meters(1+int(seed%2)))
			if !(bound <= best+1e-9) || bound < 0 {
				t.Errorf("day %d, %d ticks: the bound is %g, and the optimum %g", seed, ticks, bound, best)
			}
		}
		if days++; bound > 0.99*best {
			near++
		}
	}
	if days < 80 || near < days*3/4 {
		t.Errorf("%d days have a plan, and on %d the bound ends within 1%% of the best", days, near)
	}
}

func TestARecordRepeatsABoundThatTheClockStopped(t *testing.T) {
	t.Parallel()
	for seed := range uint64(20) {
		r := randomRelaxation(seed)
		timed := pace.New(t.Context(), time.Now().Add(time.Duration(seed)*300*time.Microsecond), 0, nil)
		want := r.solve(r.radialPrices(&allowance{free: freeTicks}), 500, timed.Meters(2))
		if got := r.solve(r.radialPrices(&allowance{free: freeTicks}), 500, pace.New(t.Context(), time.Time{}, 0, timed.Record()).Meters(2)); got != want {
			t.Errorf("day %d: the replay gives %g, and the run gave %g", seed, got, want)
		}
	}
}
