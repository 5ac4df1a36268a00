package exact

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/partition"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/internal/sample"
	"github.com/fuelplan/fuelplan/solver/model"
)

func compile(t *testing.T, p *model.Problem) *routing.Instance {
	t.Helper()
	day, err := model.NewDay(p)
	if err != nil {
		t.Fatal(err)
	}
	var visits []routing.Visit
	for i := range p.Stations {
		site := len(p.Depots) + i
		visits = append(visits, routing.Visit{Site: site, Orders: day.Demand(site), Pin: routing.NoTruck, Was: routing.NoTruck})
	}
	return routing.New(day, visits)
}

// everyRoute tries all orders of all visits, cut into trips in every way, and
// gives the least cost of each set of visits on each type.
func everyRoute(in *routing.Instance) map[identity]float64 {
	costs, packer := map[identity]float64{}, in.NewPacker()
	var grow func(kind *routing.Type, nodes []int32, set partition.Set)
	grow = func(kind *routing.Type, nodes []int32, set partition.Set) {
		for v := range in.N {
			if set.Has(v) {
				continue
			}
			route, key := append(slices.Clip(nodes), v), identity{set.With(v), kind.ID}
			if cost, _, legal := in.Price(kind.Class, route); legal && packer.Fits(kind, route) {
				if old, known := costs[key]; !known || cost < old {
					costs[key] = cost
				}
			}
			grow(kind, route, key.set)
			grow(kind, append(route, kind.Class.Depot), key.set)
		}
	}
	for _, kind := range in.Types {
		grow(kind, nil, partition.Set{})
	}
	return costs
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
	var under, over int
	for seed := range uint64(150) {
		in := compile(t, sample.Mixed(seed, 5, 3))
		if len(in.Types) == 0 {
			continue
		}
		prices := randomPrices(rand.New(rand.NewPCG(seed, 0)), int(in.N), len(in.Types))
		l := labeller{in: in, packer: in.NewPacker(), meter: pace.New(t.Context(), time.Time{}, 0, nil).Meter(), room: Ample, states: map[state]int32{}}
		const limit = 5
		listed, whole, err := l.list(prices, limit, 0, maxColumns)
		if err != nil || !whole {
			t.Fatalf("day %d: whole is %v, and the error %v", seed, whole, err)
		}
		want := everyRoute(in)
		for key, cost := range want {
			if prices.Reduced(&partition.Column{Set: key.set, Type: key.kind, Cost: cost}) >= limit {
				delete(want, key)
				over++
			}
		}
		if under += len(want); len(listed) != len(want) {
			t.Errorf("day %d: %d routes are listed, and brute force has %d", seed, len(listed), len(want))
		}
		for _, c := range listed {
			if cost := want[identity{c.Set, c.Type}]; math.Abs(c.Cost-cost) > 1e-6 || math.Abs(c.reduced-prices.Reduced(&c.Column)) > 1e-6 {
				t.Errorf("day %d: route %v costs %g, and by brute force %g", seed, c.Nodes, c.Cost, cost)
			}
		}
	}
	if min(under, over) < 300 {
		t.Errorf("%d routes are under the limit and %d over it: the draw tests too little", under, over)
	}
}
