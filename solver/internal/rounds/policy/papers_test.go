package policy

import (
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// The networks and values are those of D. Linou's thesis (University of the
// Aegean, 2018), as recomputed from its data by a separate program.
type network struct{ depot, next []float64 }

var (
	networkA = network{[]float64{6, 7, 8, 7, 5, 4, 8, 6, 5, 8}, []float64{9, 6, 9, 5, 7, 10, 9, 8, 9}}
	networkB = network{[]float64{7, 6, 5, 4, 3, 7, 6}, []float64{5, 4, 3, 2, 5, 2}}
	networkC = network{[]float64{20, 15, 21, 15, 20, 19, 20}, []float64{15, 17, 15, 18, 17, 21, 31}}
)

// round has the same independent demands at every stop; the last may be returns.
func (n network) round(capacity int, returns bool, tables ...Table) *Round {
	r := &Round{Products: len(tables), Capacity: capacity, Returns: returns}
	if returns {
		r.Products--
	}
	var demand Demand
	for axis, table := range tables {
		demand = append(demand, table.On(axis))
	}
	for stop, cost := range n.depot {
		price := Price{Out: cost, Back: cost}
		if stop < len(n.next) {
			price.Next = n.next[stop]
		}
		r.Demands, r.Prices = append(r.Demands, demand), append(r.Prices, price)
	}
	if len(n.next) == len(n.depot) {
		r.Horizon = Average
	}
	return r
}

func (n network) depotTimes(factor float64) network {
	depot := make([]float64, len(n.depot))
	addScaled(depot, n.depot, factor)
	return network{depot, n.next}
}

func oneProduct(penalty float64) *Round {
	r := networkA.round(10, false, Binomial(10, 0.4))
	r.Tanks = []int{10}
	for stop := range r.Prices {
		r.Prices[stop].RunOut = penalty
	}
	return r
}

func example33(n network) *Round {
	joint := Part{Axes: []int{0, 1}}
	for x, row := range [][]float64{
		{171, 255, 193, 287, 24, 178, 97, 216, 48, 33, 26},
		{43, 76, 148, 89, 17, 147, 165, 234, 258, 301},
		{125, 47, 291, 110, 237, 166, 4, 52, 141},
		{168, 1, 81, 81, 109, 260, 236, 244},
		{105, 188, 26, 311, 242, 250, 263},
		{61, 183, 119, 292, 51, 82},
		{72, 24, 256, 135, 80},
		{79, 172, 178, 41},
		{248, 205, 286},
		{138, 272},
		{282},
	} {
		for y, p := range row {
			joint.Outcomes = append(joint.Outcomes, Outcome{[]int{x, y}, p / 10_000})
		}
	}
	r := n.round(10, false, nil, nil)
	r.Demands = slices.Repeat([]Demand{{joint}}, len(r.Demands))
	return r
}

func example41() *Round { return networkB.round(10, true, Binomial(10, 0.4), Binomial(10, 0.4)) }

func example42() *Round { return networkC.round(8, true, Uniform(0, 8), Uniform(0, 8)) }

func TestThePapersCostsAreReproducedAndSimulationAgrees(t *testing.T) {
	twice := func(n int, p float64) []Table { return []Table{Binomial(n, p), Binomial(n, p)} }
	for name, c := range map[string]struct {
		round *Round
		want  float64
	}{
		"one product, no penalty":  {oneProduct(0), 107.5249},
		"one product, penalty 5":   {oneProduct(5), 109.2392},
		"one product in a hold":    {networkA.round(10, false, Binomial(10, 0.4)), 107.5249},
		"3.1":                      {networkA.round(6, false, twice(3, 0.4)...), 114.2697},
		"3.1, depot costs doubled": {networkA.depotTimes(2).round(6, false, twice(3, 0.4)...), 187.0002},
		"3.2, p 0.2":               {networkA.round(10, false, twice(5, 0.2)...), 96.8643},
		"3.2, p 0.4":               {networkA.round(10, false, twice(5, 0.4)...), 113.8355},
		"3.2, p 0.6":               {networkA.round(10, false, twice(5, 0.6)...), 126.8470},
		"3.2, p 0.8":               {networkA.round(10, false, twice(5, 0.8)...), 127.9998},
		"two products and returns": {networkA.round(10, true, append(twice(5, 0.6), Binomial(10, 0.3))...), 131.9991},
		"4.1":                      {example41(), 65.2915},
		"3.3":                      {example33(networkC), 47.3512},
		"3.3, depot costs halved":  {example33(networkC.depotTimes(0.5)), 27.3393},
		"4.2":                      {example42(), 44.6653},
	} {
		t.Run(name, func(t *testing.T) {
			best := Solve(c.round)
			if math.Abs(best.Cost-c.want) > 0.001 || best.Doubt != 0 {
				t.Errorf("cost %.5f ± %g, want %.4f", best.Cost, best.Doubt, c.want)
			}
			agrees(t, c.round, best, best.Cost, 400_000/c.round.Visits())
		})
	}
}

// agrees holds a simulation to a computed cost. The interval is the 99.99% one,
// twice the 95% margin, as there are many such comparisons. Events too rare to
// be drawn leave no trace in the margin, so it has a floor.
func agrees(t interface {
	Helper()
	Fatalf(string, ...any)
}, r *Round, p Policy, cost float64, runs int,
) {
	t.Helper()
	sample, err := Simulate(r, p, runs, 1)
	if err != nil {
		t.Fatalf("%v", err)
	}
	if math.Abs(sample.Mean()-cost) > 2*sample.Margin()+cost/float64(runs)+1e-4 {
		t.Fatalf("simulated %.4f ± %.4f, computed %.4f", sample.Mean(), sample.Margin(), cost)
	}
}

func TestOneProductHasThePapersThresholds(t *testing.T) {
	for penalty, want := range map[float64][]int{0: {8, 4, 5, 3, 5, 8, 4, 6, 5}, 5: {8, 4, 6, 4, 6, 8, 5, 6, 5}} {
		best := Solve(oneProduct(penalty))
		card, _ := best.Card()
		for stop, threshold := range want {
			got := []int{best.threshold(stop), best.Critical(stop).GoOn[0].From, card.Stops[stop].Corners[0][0]}
			if slices.Min(got) != threshold || slices.Max(got) != threshold {
				t.Errorf("penalty %v, stop %d: thresholds %v, want %d", penalty, stop+1, got, threshold)
			}
		}
	}
}

func goOnFrom(c Critical) []int {
	var from []int
	for _, step := range c.GoOn {
		from = append(from, step.From)
	}
	return from
}

func TestExample41HasThePapersLoadsAndCriticalNumbers(t *testing.T) {
	best := Solve(example41())
	if first := best.First(); first[0] != 7 {
		t.Errorf("first load %v, want 7", first)
	}
	// Table 4. Its q and r are 1 less than the owed and left-behind amounts that take two trips, negated.
	for stop, want := range []struct {
		s1   []int
		r, q int
	}{
		{[]int{11, 4, 2, 1, 0, 0, 0, 0, 0, 0, 0}, -6, -9},
		// Printed as 3 1 1 1 0. By the equations written out, going on with 2 and no
		// space costs 48.81, and restocking 49.20.
		{[]int{3, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0}, -8, -10},
		{[]int{11, 6, 2, 1, 0, 0, 0, 0, 0, 0, 0}, -6, -9},
		{[]int{2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0}, -9, -10},
		{[]int{11, 10, 9, 8, 3, 2, 1, 0, 0, 0, 0}, -3, -6},
		{[]int{11, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0}, -8, -9},
	} {
		c := best.Critical(stop)
		if diff := cmp.Diff(want.s1, goOnFrom(c)); diff != "" {
			t.Errorf("stop %d: %s", stop+1, diff)
		}
		if r, q := 1-slices.Index(c.TwoTripsFrom, 0), 1-c.TwoTripsFrom[0]; r != want.r || q != want.q {
			t.Errorf("stop %d: r %d and q %d, want %d and %d", stop+1, r, q, want.r, want.q)
		}
	}
	leave := []int{0}
	if action := best.Decide(0, []int{-5}, 4, leave); action != OneTrip {
		t.Errorf("owing 5 with 4 free: %s, want one trip", action)
	}
	if action := best.Decide(0, []int{-5}, -7, leave); action != TwoTrips {
		t.Errorf("owing 5 with 7 left behind: %s, want two trips", action)
	}
}

func TestTheAverageCostPoliciesHaveThePapersCriticalNumbers(t *testing.T) {
	// Table 5, stops 2 and 7, and table 3, stop 2.
	withReturns, joint := Solve(example42()), Solve(example33(networkC))
	for _, c := range [][2][]int{
		{goOnFrom(withReturns.Critical(1)), {4, 2, 1, 0, 0, 0, 0, 0, 0}},
		{goOnFrom(withReturns.Critical(6)), {9, 8, 5, 3, 2, 1, 0, 0, 0}},
		{goOnFrom(joint.Critical(1)), {6, 3, 2, 2, 1, 1, 1, 0, 0, 0, 0}},
	} {
		if diff := cmp.Diff(c[1], c[0]); diff != "" {
			t.Error(diff)
		}
	}
}
