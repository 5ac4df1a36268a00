package partition

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
)

// Goal is what a search is after: so many solutions that group the visits
// differently, each cheaper than the cut-off, which falls as they are found.
type Goal struct {
	Solutions int
	Cutoff    func() float64
	Found     func(solution []Column, cost float64)
}

// fewColumns, for each visit, is few enough to branch on directly.
const fewColumns = 20

// Solve searches all solutions made of the given columns, within the master's
// regions and from its cuts. It reports whether it got to the end.
func (m *Master) Solve(columns []Column, goal Goal, meter *pace.Meter) bool {
	r := *m
	r.rebuild(m.basicColumns(), nil)
	return r.solve(columns, goal, meter)
}

func (m *Master) solve(columns []Column, goal Goal, meter *pace.Meter) bool {
	for lastGap, slow := math.Inf(1), 0; ; {
		var gap float64
		if columns, gap = m.sift(columns, goal.Cutoff(), meter); math.IsNaN(gap) {
			return false
		}
		if gap < Precision {
			return true
		}
		if len(columns) <= 4*m.visits {
			break
		}
		branches := m.BranchOnFleet()
		if gap > 0.95*lastGap {
			slow++
		}
		if lastGap = gap; branches == nil && slow < 2 && m.AddCuts() {
			continue
		}
		if branches == nil && len(columns) > fewColumns*m.visits {
			branches = m.BranchOnRegion(gap, meter)
		}
		if branches == nil {
			break
		}
		return branches[0].solve(columns, goal, meter) && branches[1].solve(columns, goal, meter)
	}

	m.rebuild(columns, nil)
	for range goal.Solutions {
		best, complete := m.branch(goal.Cutoff(), meter)
		if best != nil {
			goal.Found(best, costOf(best))
		}
		if best == nil || !complete {
			return complete
		}
		m.exclude(best)
	}
	return true
}

// sift solves the relaxation over all the columns, bringing in a few at a time.
// It returns those that can be in a solution under the cut-off, and the gap from
// the bound up to the cut-off, which is NaN if the meter runs out.
func (m *Master) sift(columns []Column, cutoff float64, meter *pace.Meter) (kept []Column, gap float64) {
	reduced := make([]float64, len(columns))
	var negatives []int
	for {
		prices := m.Relax(meter)
		if prices == nil || !meter.Spend(int64(1+len(columns)*(20+len(prices.Cuts))/4000)) {
			return nil, math.NaN()
		}
		negatives = negatives[:0]
		var least float64
		for at := range columns {
			if reduced[at] = prices.Reduced(&columns[at]); reduced[at] < Negative {
				negatives = append(negatives, at)
			}
			least = min(least, reduced[at])
		}
		gap = cutoff - prices.Bound - least*prices.Routes
		slices.SortStableFunc(negatives, func(a, b int) int { return cmp.Compare(reduced[a], reduced[b]) })
		added := 0
		for i := 0; i < len(negatives) && added < 2*m.visits && gap >= Precision; i++ {
			added += m.Add(columns[negatives[i]:][:1])
		}
		if added > 0 {
			continue
		}
		for at, c := range columns {
			if reduced[at] < gap {
				kept = append(kept, c)
			}
		}
		m.Trim()
		return kept, gap
	}
}
