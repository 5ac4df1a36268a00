package policy

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// randomNetwork is of the kind on which the aggregate heuristic was first
// measured: whole costs, 19 to 25 from the depot and 18 to 27 between customers.
func randomNetwork(seed uint64, customers int) network {
	random := rand.New(rand.NewPCG(seed, 0))
	var n network
	for range customers {
		n.depot, n.next = append(n.depot, float64(19+random.IntN(7))), append(n.next, float64(18+random.IntN(10)))
	}
	n.next = n.next[1:]
	return n
}

func BenchmarkExample41(b *testing.B) {
	for b.Loop() {
		Solve(example41())
	}
}

func BenchmarkTwoProductsWithReturns(b *testing.B) {
	r := randomNetwork(1, 50).round(20, true, Binomial(10, 0.6), Binomial(10, 0.6), Binomial(20, 0.3))
	for b.Loop() {
		Solve(r)
	}
}

// BenchmarkHeuristicGap gives the heuristic's excess over the optimum on 100
// networks of 50 customers, with both costs computed exactly.
func BenchmarkHeuristicGap(b *testing.B) {
	hold := func(n network) *Round {
		return n.round(10, true, Binomial(5, 0.6), Binomial(5, 0.6), Binomial(10, 0.3))
	}
	tanks := func(n network) *Round {
		r := n.round(0, false, Binomial(10, 0.6), Binomial(10, 0.3), Binomial(5, 0.4))
		r.Tanks = []int{20, 12, 8}
		return r
	}
	card := func(r *Round) Policy {
		c, _ := Solve(r).Card()
		return c
	}
	for _, c := range []struct {
		name   string
		round  func(network) *Round
		policy func(*Round) Policy
	}{{"hold", hold, Heuristic}, {"compartments", tanks, Heuristic}, {"condensed-card", tanks, card}} {
		b.Run(c.name, func(b *testing.B) {
			gaps := make([]float64, 100)
			for b.Loop() {
				for seed := range gaps {
					r := c.round(randomNetwork(uint64(seed), 50))
					gaps[seed] = 100 * (Evaluate(r, c.policy(r)).Total(r.Prices)/Solve(r).Cost - 1)
				}
			}
			b.ReportMetric(Table(gaps).Sum()/float64(len(gaps)), "mean-gap-%")
			b.ReportMetric(slices.Min(gaps), "min-gap-%")
			b.ReportMetric(slices.Max(gaps), "max-gap-%")
		})
	}
}
