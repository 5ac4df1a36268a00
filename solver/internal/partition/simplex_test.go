package partition

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
)

func unlimited(t *testing.T) *pace.Meter { return pace.New(t.Context(), time.Time{}, 0, nil).Meter() }

// equalities starts a programme whose rows must be met exactly.
func equalities(rhs ...float64) *simplex {
	s := &simplex{rhs: rhs}
	for row := range rhs {
		s.add(variable{rows: []uint16{uint16(row)}})
	}
	return s
}

// cheapestAssignment gives each row from this one on a column not yet taken, in every way.
func cheapestAssignment(costs [][]float64, taken int) float64 {
	if len(costs) == 0 {
		return 0
	}
	best := math.Inf(1)
	for column, cost := range costs[0] {
		if taken>>column&1 == 0 {
			best = min(best, cost+cheapestAssignment(costs[1:], taken|1<<column))
		}
	}
	return best
}

// The corners of an assignment programme are whole (Birkhoff), so its optimum is the best permutation.
func TestSimplexSolvesAssignmentsLikeBruteForce(t *testing.T) {
	t.Parallel()
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 0))
		n := 2 + r.IntN(6)
		ones := make([]float64, 2*n)
		for i := range ones {
			ones[i] = 1
		}
		s, costs := equalities(ones...), make([][]float64, n)
		for i := range n {
			for j := range n {
				costs[i] = append(costs[i], float64(r.IntN(20)-5)) // many ties, and some below zero
				s.add(variable{rows: []uint16{uint16(i), uint16(n + j)}, cost: costs[i][j], upper: 2})
			}
		}
		s.rebuild(nil)
		result, got := s.solve(math.Inf(1), unlimited(t))
		if want := cheapestAssignment(costs, 0); result != solved || math.Abs(got-want) > 1e-6 {
			t.Errorf("seed %d: status %d and optimum %g, want %g", seed, result, got, want)
		}
	}
}

// triangle covers three rows by pairs at 1 each. Half of every pair is the only solution, at 1.5.
func triangle(upper float64) *simplex {
	s := equalities(1, 1, 1)
	for _, rows := range [][]uint16{{0, 1}, {1, 2}, {0, 2}} {
		s.add(variable{rows: rows, cost: 1, upper: upper})
	}
	s.rebuild(nil)
	return s
}

func TestSimplexFindsAFractionalOptimumAndItsDuals(t *testing.T) {
	t.Parallel()
	s := triangle(2)
	if result, got := s.solve(math.Inf(1), unlimited(t)); result != solved || math.Abs(got-1.5) > 1e-9 {
		t.Fatalf("status %d and optimum %g, want 1.5", result, got)
	}
	for row, dual := range s.duals {
		if math.Abs(dual-0.5) > 1e-9 {
			t.Errorf("row %d has the dual %g, want 0.5", row, dual)
		}
	}
}

func TestSimplexStopsShortOfAnOptimum(t *testing.T) {
	t.Parallel()
	if result, _ := triangle(0.4).solve(math.Inf(1), unlimited(t)); result != cutOff {
		t.Errorf("an infeasible programme has status %d", result)
	}
	if result, got := triangle(2).solve(0.9, unlimited(t)); result != cutOff || got < 0.9 || got > 1.5+1e-9 {
		t.Errorf("a cut-off of 0.9 gives status %d and the bound %g", result, got)
	}
	if result, _ := triangle(2).solve(math.Inf(1), pace.New(t.Context(), time.Time{}, 1, nil).Meter()); result != stopped {
		t.Errorf("one tick of work gives status %d", result)
	}
}
