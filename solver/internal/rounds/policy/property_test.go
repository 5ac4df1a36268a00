package policy

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// drawRound draws a small finite round of any kind, some with demands beyond the
// truck. Unless metric, its costs are one-way and may break the triangle inequality.
func drawRound(t *rapid.T, metric bool) *Round {
	draw := func(least, most int) int { return rapid.IntRange(least, most).Draw(t, "n") }
	r := &Round{Products: draw(1, 3), Capacity: draw(1, 5)}
	switch draw(0, 2) {
	case 0:
		r.Capacity = 0
		for range r.Products {
			r.Tanks = append(r.Tanks, draw(1, 5))
		}
	case 1:
		r.Returns = true
	}
	axes := len(r.tops())
	x := 0
	for stop := range draw(1, 4) {
		var demand Demand
		for axis := 0; axis < axes; {
			part := Part{Axes: []int{axis}}
			if axis++; axis < axes && draw(0, 2) == 0 {
				part.Axes = append(part.Axes, axis)
				axis++
			}
			weights := Table{float64(draw(1, 5)), float64(draw(1, 5)), float64(draw(1, 5))}[:draw(1, 3)].Normal()
			for _, p := range weights {
				part.Outcomes = append(part.Outcomes, Outcome{[]int{draw(0, 3), draw(0, 3)}[:len(part.Axes)], p})
			}
			demand = append(demand, part)
		}
		price := Price{float64(draw(0, 9)), float64(draw(0, 9)), float64(draw(0, 15)), float64(draw(0, 3))}
		if price.Next == 15 {
			price.Next = math.Inf(1)
		}
		if metric {
			// Customers lie on a line, 3 from the depot at its nearest.
			next := draw(-9, 9)
			price.Out = math.Hypot(3, float64(next))
			price.Back = price.Out
			if stop > 0 {
				r.Prices[stop-1].Next = math.Abs(float64(next - x))
			}
			x = next
		}
		r.Demands, r.Prices = append(r.Demands, demand), append(r.Prices, price)
	}
	return r
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*(1+math.Abs(b)) }

func TestTheRecursionEqualsTheEquationsWrittenOut(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := drawRound(t, false)
		best, want := Solve(r), newReference(r).total()
		if followed := Evaluate(r, best).Total(r.Prices); !near(best.Cost, want) || !near(followed, want) {
			t.Fatalf("solved %v and followed %v, want %v", best.Cost, followed, want)
		}
	})
}

func TestNoOtherPolicyBeatsTheOptimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := drawRound(t, false)
		best := Solve(r)
		others := []Policy{Heuristic(r), WhenEmpty(r)}
		if r.Tanks != nil {
			card, tally := best.Card()
			others = append(others, card)
			if cost := Evaluate(r, card).Total(r.Prices); !near(cost, tally.Total(r.Prices)) {
				t.Fatalf("the card costs %v, and was stated at %v", cost, tally.Total(r.Prices))
			}
		}
		for i, other := range others {
			if cost := Evaluate(r, other).Total(r.Prices); cost < best.Cost && !near(cost, best.Cost) {
				t.Fatalf("policy %d costs %v, below the optimum %v", i, cost, best.Cost)
			}
		}
	})
}

func TestWithOneProductTheHeuristicAndTheCardAreOptimal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := drawRound(t, true).Aggregate()
		best := Solve(r)
		if cost := Evaluate(r, Heuristic(r)).Total(r.Prices); !near(cost, best.Cost) {
			t.Fatalf("the heuristic costs %v, the optimum %v", cost, best.Cost)
		}
		if r.Tanks != nil {
			if _, tally := best.Card(); !near(tally.Total(r.Prices), best.Cost) {
				t.Fatalf("the card costs %v, the optimum %v", tally.Total(r.Prices), best.Cost)
			}
		}
	})
}

func TestSimulationAgreesWithEveryPolicy(t *testing.T) {
	examples := rapid.Custom(func(t *rapid.T) *Round { return drawRound(t, false) })
	for seed := range 60 {
		r := examples.Example(seed)
		for _, p := range []Policy{Solve(r), Heuristic(r), WhenEmpty(r)} {
			agrees(t, r, p, Evaluate(r, p).Total(r.Prices), 5000)
		}
	}
}

func TestTheCriticalNumbersTellEveryDecision(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := drawRound(t, true)
		if r.Tanks == nil {
			// The papers' theorems take each demand to fit the truck.
			for _, demand := range r.Demands {
				r.Capacity = max(r.Capacity, demand.Total(0, r.Products-1).Most(), demand.Total(r.Products, r.Products).Most())
			}
		}
		best, leave := Solve(r), make([]int, r.Products)
		for stop := range r.Decisions() {
			c := best.Critical(stop)
			if !c.Exact {
				t.Fatalf("stop %d has no threshold structure", stop+1)
			}
			r.EachState(stop, func(stock []int, space int) {
				state, d := append(slices.Clone(stock), space), r.debt(stock, space)
				want := actionOf(false, !slices.ContainsFunc(c.Least, func(least []int) bool { return within(least, state) }))
				if d.trips > 0 {
					if r.Tanks != nil {
						return
					}
					want = actionOf(true, d.owed >= c.TwoTripsFrom[d.left])
				}
				if got := best.Decide(stop, stock, space, leave); got != want {
					t.Fatalf("stop %d, state %v: %s, and the critical numbers %+v say %s", stop+1, state, got, c, want)
				}
			})
		}
	})
}

func TestRepeatingRoundsAgreeWithSimulationAndWithEachOther(t *testing.T) {
	examples := rapid.Custom(func(t *rapid.T) *Round { return drawRound(t, false) })
	for seed := range 40 {
		r := examples.Example(seed)
		r.Horizon, r.Discount = Discounted, 0.8
		best := Solve(r)
		agrees(t, r, best, best.Cost, 1000)

		// As the discount nears 1, (1 - discount) times the cost nears the average.
		r.Discount = 1 - 1e-6
		limit := Solve(r).Cost * 1e-6
		r.Horizon = Average
		if best = Solve(r); math.Abs(best.Cost-limit) > 1e-3 || best.Doubt != 0 {
			t.Fatalf("seed %d: average %v ± %v, and the discounted limit is %v", seed, best.Cost, best.Doubt, limit)
		}
		if sample, err := Simulate(r, Heuristic(r), 100, 1); err != nil || sample.Mean()+2*sample.Margin()+0.01 < best.Cost {
			t.Fatalf("seed %d: the heuristic averages %v (%v), below the optimum %v", seed, sample.Mean(), err, best.Cost)
		}
	}
}

func TestCertainDemandThatRepeatsEveryThirdLapSettles(t *testing.T) {
	// One customer takes 1 of 3. Two visits go on for 1, the third restocks for 4 + 4.
	r := network{[]float64{4}, []float64{1}}.round(3, false, Table{0, 1})
	if got := Solve(r).Cost; !near(got, 10.0/3) {
		t.Errorf("average %v, want 10/3", got)
	}
	// At half weight a visit, running out later beats restocking now: 4 to get there,
	// three visits at 1, and from the fourth 8 + 1, 1, 1 for ever.
	r.Horizon, r.Discount = Discounted, 0.5
	if got := Solve(r).Cost; !near(got, 4+1.75+(9+0.5+0.25)/8/(1-0.125)) {
		t.Errorf("discounted %v, want 50/7", got)
	}
}

type overloader struct{ Policy }

func (o overloader) Decide(_ int, _ []int, _ int, leave []int) Action {
	leave[0] = 11
	return Restock
}

func TestTheSimulatorRefusesAnImpossiblePolicy(t *testing.T) {
	r := oneProduct(0)
	if _, err := Simulate(r, overloader{Solve(r)}, 1, 1); err == nil {
		t.Error("11 units went into a truck of 10")
	}
}

func TestTablesKeepTheirMeanAndSpread(t *testing.T) {
	for _, c := range []struct {
		name           string
		table          Table
		mean, variance float64
	}{
		{"binomial", Binomial(2000, 0.25), 500, 375},
		{"certain binomial", Binomial(3, 1), 3, 0},
		{"uniform", Uniform(2, 6), 4, 2},
		{"between two units", Observed([]float64{2.25}), 2.25, 0.25 * 0.75},
		// Sharing between two units adds about 1/6 to the variance.
		{"estimate", Estimated(40, 0.25), 40, 100 + 1.0/6},
		{"widest estimate", Estimated(10, 1), 10, 100},
		{"certain estimate", Estimated(7, 0), 7, 0},
		{"estimate below one unit", Estimated(0.1, 0.25), 0.1, 0.09},
	} {
		mean, variance := c.table.Moments()
		if !near(c.table.Sum(), 1) || math.Abs(mean-c.mean) > 0.002*c.mean || math.Abs(variance-c.variance) > 0.02*c.variance {
			t.Errorf("%s: mean %v and variance %v, want %v and %v", c.name, mean, variance, c.mean, c.variance)
		}
	}
}

func TestTheApproximationIsNearTheOptimum(t *testing.T) {
	for seed := range uint64(20) {
		r := randomNetwork(seed, 10).round(0, false, Estimated(8, 0.25), Estimated(float64(1+seed%5), 0.4))
		r.Tanks = []int{20 + int(seed), 15}
		r.Prices[seed%9].Next = math.Inf(1)
		wants := slices.Repeat([][]Want{r.Demands[0].Wants(2)}, 10)
		if got, want := new(Approximation).Tally(r.Tanks, wants, r.Prices).Total(r.Prices), Solve(r).Cost; math.Abs(got/want-1) > 0.05 {
			t.Errorf("seed %d: approximated at %.1f, and the optimum is %.1f", seed, got, want)
		}
	}
}
