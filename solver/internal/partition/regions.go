package partition

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
)

// region keeps in a range the number of routes that call at a set of visits. The
// relaxation likes to send two and a half trucks to a far town; asking for two
// or for three raises its bound more than any other split.
type region struct {
	set          Set
	fewest, most int
}

// regionsTried is how many regions are tried out before one is chosen to split on.
const regionsTried = 6

// within is a copy of the master with one more region.
func (m *Master) within(r region) *Master {
	child := *m
	child.rebuild(m.columns, func() {
		child.regions = slices.Clone(m.regions)
		if at := slices.IndexFunc(m.regions, func(old region) bool { return old.set == r.set }); at >= 0 {
			old := &child.regions[at]
			old.fewest, old.most = max(old.fewest, r.fewest), min(old.most, r.most)
		} else {
			child.regions = append(child.regions, r)
		}
	})
	return &child
}

func (m *Master) branches(set Set, routes float64) []*Master {
	return []*Master{m.within(region{set, int(routes) + 1, m.visits}), m.within(region{set, 0, int(routes)})}
}

func fraction(x float64) float64 { return math.Abs(x - math.Round(x)) }

// BranchOnFleet divides the solutions by their number of routes, if the last
// relaxation has a fraction of a route, and otherwise returns nil.
func (m *Master) BranchOnFleet() []*Master {
	if routes := m.routesThrough(m.support(), m.regions[0].set); fraction(routes) > 1e-4 {
		return m.branches(m.regions[0].set, routes)
	}
	return nil
}

// BranchOnRegion divides the solutions by the routes that call at some region, the
// cheaper branch first. It returns nil if the last relaxation has whole routes
// everywhere, or the meter runs out.
func (m *Master) BranchOnRegion(gap float64, meter *pace.Meter) []*Master {
	support := m.support()
	base := m.lp.bound()
	var best []*Master
	var most float64
	for _, set := range m.fractionalRegions(support) {
		branches, rises := m.branches(set, m.routesThrough(support, set)), [2]float64{}
		for i, branch := range branches {
			result, bound := branch.lp.solve(base+gap, meter)
			if result == stopped {
				return nil
			}
			if rises[i] = max(bound-base, 0) + gap/1000; result == cutOff {
				rises[i] = gap
			}
		}
		if score := rises[0] * rises[1]; score > most {
			if best, most = branches, score; rises[1] < rises[0] {
				slices.Reverse(best)
			}
		}
	}
	return best
}

// routesThrough is the level of the routes that call at a set.
func (m *Master) routesThrough(support []used, set Set) (routes float64) {
	for _, u := range support {
		if c := m.column(u.variable); c.Type != noType && c.Set.Shared(set) > 0 {
			routes += u.level
		}
	}
	return routes
}

// fractionalRegions grows a region from each visit, always by the visit that brings
// in the fewest further routes, and keeps those with the clearest fraction.
func (m *Master) fractionalRegions(support []used) []Set {
	type candidate struct {
		set   Set
		score float64
	}
	var members []uint16
	visitsOf := make([][]uint16, len(support))
	for i, u := range support {
		if c := m.column(u.variable); c.Type != noType {
			members = c.Set.appendTo(members[:0])
			visitsOf[i] = slices.Clone(members)
		}
	}
	var candidates []candidate
	for seed := range m.visits {
		var set Set
		var best candidate
		var routes, worth float64
		inside, touched := make([]float64, m.visits), make([]bool, len(support))
		for v, size := seed, 1; v >= 0 && size <= m.visits*2/3; size++ {
			set, worth = set.With(int32(v)), worth+max(m.lp.duals[v], 0)
			for i, u := range support {
				if !touched[i] && slices.Contains(visitsOf[i], uint16(v)) {
					touched[i], routes = true, routes+u.level
					for _, other := range visitsOf[i] {
						inside[other] += u.level
					}
				}
			}
			// A region that fills its routes, and dear ones, moves the bound most.
			if score := fraction(routes) * (worth + 1) / routes; fraction(routes) > 1e-4 && score > best.score {
				best = candidate{set, score}
			}
			v = -1
			for other, level := range inside {
				if !set.Has(int32(other)) && level > 1e-6 && (v < 0 || level > inside[v]) {
					v = other
				}
			}
		}
		if best.score > 0 {
			candidates = append(candidates, best)
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	var sets []Set
	for _, c := range candidates {
		alike := func(s Set) bool { return 5*s.Shared(c.set) >= 4*max(s.Shared(s), c.set.Shared(c.set)) }
		if len(sets) < regionsTried && !slices.ContainsFunc(sets, alike) {
			sets = append(sets, c.set)
		}
	}
	return sets
}
