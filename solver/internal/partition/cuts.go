package partition

import (
	"cmp"
	"slices"
)

const (
	maxCuts        = 300
	cutsARound     = 40
	cutsAVisit     = 4 // in one round, so that they spread over the day
	leastViolation = 0.03
)

func (m *Master) tightCuts() map[Set]bool {
	tight := map[Set]bool{}
	for i, cut := range m.cuts {
		tight[cut] = !slices.Contains(m.lp.head, int32(m.firstCut()+i))
	}
	return tight
}

// together is, for each pair of visits, the level of the routes that serve both.
func (m *Master) together(support []used) []float64 {
	levels := make([]float64, m.visits*m.visits)
	var members []uint16
	for _, u := range support {
		members = m.column(u.variable).Set.appendTo(members[:0])
		for i, a := range members {
			for _, b := range members[i+1:] {
				levels[int(a)*m.visits+int(b)] += u.level
			}
		}
	}
	return levels
}

// AddCuts adds the cuts that the last relaxation breaks most, drops those that
// do not bind, and reports whether it added any.
func (m *Master) AddCuts() bool {
	type violation struct {
		triple [3]int32
		set    Set
		by     float64
	}
	support := m.support()
	pairs, n := m.together(support), m.visits
	var found []violation
	for a := range n {
		for b := a + 1; b < n; b++ {
			for c := b + 1; c < n; c++ {
				if pairs[a*n+b]+pairs[a*n+c]+pairs[b*n+c] < 1+leastViolation {
					continue
				}
				cut := violation{triple: [3]int32{int32(a), int32(b), int32(c)}, by: -1}
				cut.set = Set{}.With(int32(a)).With(int32(b)).With(int32(c))
				for _, u := range support {
					if m.column(u.variable).Set.Shared(cut.set) >= 2 {
						cut.by += u.level
					}
				}
				if cut.by >= leastViolation {
					found = append(found, cut)
				}
			}
		}
	}
	tight := m.tightCuts()
	cuts := slices.DeleteFunc(slices.Clone(m.cuts), func(cut Set) bool { return !tight[cut] })
	limit := min(len(cuts)+cutsARound, maxCuts)
	if len(found) == 0 || len(cuts) == limit {
		return false
	}
	slices.SortStableFunc(found, func(x, y violation) int { return cmp.Compare(y.by, x.by) })
	uses := make([]int, n)
	for _, cut := range found {
		if t := cut.triple; len(cuts) < limit && max(uses[t[0]], uses[t[1]], uses[t[2]]) < cutsAVisit {
			cuts = append(cuts, cut.set)
			uses[t[0]], uses[t[1]], uses[t[2]] = uses[t[0]]+1, uses[t[1]]+1, uses[t[2]]+1
		}
	}
	m.rebuild(m.columns, func() { m.cuts = cuts })
	return true
}
