package partition

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// randomColumns draws routes whose costs are nearly in proportion to their size,
// which makes the relaxation fractional.
func randomColumns(r *rand.Rand, visits, types, count int) []Column {
	var columns []Column
	for range count {
		c := Column{Type: r.IntN(types), Cost: 10 + 3*r.Float64()}
		for _, v := range r.Perm(visits)[:1+r.IntN(4)] {
			c.Set, c.Cost = c.Set.With(int32(v)), c.Cost+5
		}
		if !slices.ContainsFunc(columns, func(o Column) bool { return o.Set == c.Set && o.Type == c.Type }) {
			columns = append(columns, c)
		}
	}
	return columns
}

// everyPartition calls found with each solution.
func everyPartition(columns []Column, visits int, trucks []int, found func([]Column)) {
	var grow func(served Set, chosen []Column)
	grow = func(served Set, chosen []Column) {
		first := int32(0)
		for served.Has(first) {
			first++
		}
		if int(first) == visits {
			found(chosen)
			return
		}
		for _, c := range columns {
			if c.Set.Has(first) && c.Set.Shared(served) == 0 && trucks[c.Type] > 0 {
				trucks[c.Type]--
				grow(Set{served.low | c.Set.low, 0}, append(chosen, c))
				trucks[c.Type]++
			}
		}
	}
	grow(Set{}, nil)
}

func TestSolveFindsTheCheapestPartition(t *testing.T) {
	t.Parallel()
	const ceiling = 1000
	var feasible int
	for seed := range uint64(120) {
		r := rand.New(rand.NewPCG(seed, 0))
		visits, trucks := 6+r.IntN(7), []int{1 + r.IntN(2), 1 + r.IntN(3)}
		columns := randomColumns(r, visits, len(trucks), pick(r, 15, 60, 400))
		want, got := float64(ceiling), float64(ceiling)
		everyPartition(columns, visits, trucks, func(s []Column) { want = min(want, costOf(s)) })

		goal := Goal{Solutions: 1, Cutoff: func() float64 { return got }, Found: func(_ []Column, cost float64) { got = cost }}
		if complete := New(visits, trucks, 2*ceiling).Solve(columns, goal, unlimited(t)); !complete || math.Abs(got-want) > Precision {
			t.Errorf("seed %d: complete is %v at %g, and brute force gives %g", seed, complete, got, want)
		}
		if want < ceiling {
			feasible++
		}
	}
	if feasible < 40 || feasible > 110 {
		t.Errorf("%d of the draws have a solution, so they test too little", feasible)
	}
}

func pick(r *rand.Rand, from ...int) int { return from[r.IntN(len(from))] }

func TestPricesBoundEverySolutionAfterEachRoundOfCuts(t *testing.T) {
	t.Parallel()
	var rounds int
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 1))
		visits, trucks := 7+r.IntN(3), []int{2, 2}
		columns := randomColumns(r, visits, len(trucks), 80)
		m := New(visits, trucks, 1000)
		m.Add(columns)
		for more := true; more; rounds++ {
			prices := m.Relax(unlimited(t))
			everyPartition(columns, visits, trucks, func(s []Column) {
				bound := prices.Bound
				for i := range s {
					bound += prices.Reduced(&s[i])
				}
				if bound > costOf(s)+1e-6 {
					t.Fatalf("seed %d: a solution of %g is bounded by %g", seed, costOf(s), bound)
				}
			})
			more = m.AddCuts()
		}
	}
	if rounds < 60 {
		t.Errorf("only %d relaxations were solved, so few had cuts", rounds)
	}
}

func TestASetHoldsVisitsInBothWords(t *testing.T) {
	t.Parallel()
	s := Set{}.With(0).With(63).With(64).With(MaxVisits - 1)
	if got := s.appendTo(nil); !slices.Equal(got, []uint16{0, 63, 64, 127}) || s.Has(65) || !s.Has(64) || s.Shared(Set{}.With(63).With(127).With(5)) != 2 {
		t.Errorf("the set holds %v", got)
	}
}
