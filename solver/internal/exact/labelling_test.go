package exact

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/solver/internal/compile"
	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/partition"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/internal/sample"
	"github.com/fuelplan/fuelplan/solver/model"
)

// everyRoute tries all orders of all calls, cut into trips and shifts in every way and loaded
// at every depot. It gives the least cost of each set of stations on each type, and the
// sets on which some route's evaluation was not sure.
func everyRoute(l *labeller) (costs map[identity]float64, unsure map[identity]bool) {
	costs, unsure = map[identity]float64{}, map[identity]bool{}
	e := l.in.NewEvaluator()
	var grow func(t *routing.Type, route []*routing.Visit, shift int, set partition.Set, callCosts float64)
	grow = func(t *routing.Type, route []*routing.Visit, shift int, set partition.Set, callCosts float64) {
		for node, calls := range l.calls {
			for i := 0; i < len(calls) && !set.Has(int32(node)); i++ {
				longer, key, paid := append(slices.Clip(route), calls[i].visit), identity{set.With(int32(node)), t.ID}, callCosts+calls[i].cost
				if e.FitsRoute(t, longer) {
					price, legal, sure := e.EvaluateAlone(t, longer)
					if old, known := costs[key]; legal && (!known || price.Cost+paid < old) {
						costs[key] = price.Cost + paid
					}
					unsure[key] = unsure[key] || !sure
				}
				grow(t, longer, shift, key.set, paid)
				for next, loaded := range reloads(t.Class, longer, shift) {
					grow(t, loaded, next, key.set, paid)
				}
			}
		}
	}
	for _, t := range l.in.Types {
		for shift, loaded := range reloads(t.Class, nil, 0) {
			grow(t, loaded, shift, partition.Set{}, 0)
		}
	}
	return costs, unsure
}

// reloads yields a route with one more loading, and its shift: this one or any later.
func reloads(c *routing.Class, route []*routing.Visit, shift int) iter.Seq2[int, []*routing.Visit] {
	return func(yield func(int, []*routing.Visit) bool) {
		for ; shift < len(c.Duties) && (len(route) == 0 || c.MaxTrips > 1); shift++ {
			for _, depot := range c.Depots {
				if !yield(shift, append(slices.Clip(route), depot)) {
					return
				}
			}
			route = append(slices.Clip(route), c.Parks[shift+1])
		}
	}
}

func randomPrices(r *rand.Rand, visits, types int) *partition.Prices {
	triple := func() (s partition.Set) {
		for _, v := range r.Perm(visits)[:3] {
			s = s.With(int32(v))
		}
		return s
	}
	p := &partition.Prices{
		Regions: []partition.SetPrice{{Set: triple(), Price: 40*r.Float64() - 15}},
		Cuts:    []partition.SetPrice{{Set: triple(), Price: -10 * r.Float64()}},
	}
	for range visits {
		p.Visits = append(p.Visits, 70*r.Float64()-10)
	}
	for range types {
		p.Types = append(p.Types, 30*r.Float64()-20)
	}
	return p
}

func TestLabellingListsExactlyTheRoutesUnderTheLimit(t *testing.T) {
	t.Parallel()
	const limit, slack = 5, 1e-5
	var under, over int
	for seed := range uint64(300) {
		p := sample.Mixed(seed, 5, 3)
		if seed%3 > 0 {
			p = sample.Working(seed, 4, 2)
		}
		day, err := model.NewDay(p)
		if err != nil {
			t.Fatal(err)
		}
		in := compile.Day(day)
		l := newLabeller(in, pace.New(t.Context(), time.Time{}, 0, nil).Meter(), Ample)
		if in.N < 3 || Reach(in, nil) != nil || l.serve(false) != nil {
			continue
		}
		prices := randomPrices(rand.New(rand.NewPCG(seed, 0)), int(in.N), len(in.Types))
		listed, whole, err := l.list(prices, limit, 0, maxColumns)
		if err != nil || !whole {
			t.Fatalf("day %d: whole is %v, and the error %v", seed, whole, err)
		}
		want, unsure := everyRoute(l)
		for _, c := range listed {
			key := identity{c.Set, c.Type}
			cost, legal := want[key]
			// A route in doubt may be listed too cheaply, but never too dearly.
			if legal && c.Cost > cost+slack || !unsure[key] && (!legal || c.Cost < cost-slack) || math.Abs(c.reduced-prices.Reduced(&c.Column)) > slack {
				t.Errorf("day %d: route %v costs %g, and by brute force %g", seed, key, c.Cost, cost)
			}
			delete(want, key)
		}
		for key, cost := range want {
			if prices.Reduced(&partition.Column{Set: key.set, Type: key.kind, Cost: cost}) < limit-slack {
				t.Errorf("day %d: route %v at %g is not listed", seed, key, cost)
			}
		}
		under, over = under+len(listed), over+len(want)
	}
	if min(under, over) < 300 {
		t.Errorf("%d routes are under the limit and %d over it: the draw tests too little", under, over)
	}
}
