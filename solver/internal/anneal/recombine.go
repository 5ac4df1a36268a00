package anneal

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/partition"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// recombines reports whether routes can be priced one by one, and are short
// enough to be worth pooling.
func (s *Search) recombines() bool {
	in := s.in
	return in.Balance == 0 && !in.Split && !s.locks && len(in.Types) <= 64 && in.Size < 1<<15 &&
		len(s.first.Routes) >= 4 && int(in.N) <= len(s.first.Routes)*longestPooled*2/3
}

// recombine improves the best solution by set partitioning over the pooled
// routes, a neighbourhood of routes at a time.
func (s *Search) recombine(budget *pace.Budget) {
	windows := 1
	if size := 100; int(s.in.N) > size {
		windows = 2 * int(s.in.N) / size
	}
	from := s.random.Below(int(s.in.N))
	for w := range windows {
		best := s.Ranking.Best()
		seed := int32((from + w*int(s.in.N)/windows) % int(s.in.N))
		meter := budget.Part(min(1, 2/float64(windows-w)), pace.Unlimited).Meter()
		if routes := s.recombineNear(best, seed, meter); routes != nil {
			s.Ranking.Offer(s.in, s.in.NewSolution(routes))
		}
	}
}

// recombineNear returns a solution that is cheaper in the routes near a visit, or nil.
func (s *Search) recombineNear(best *routing.Solution, seed int32, meter *pace.Meter) []routing.Route {
	in := s.in
	if !meter.Spend(100) {
		return nil
	}
	distance := func(r routing.Route) int64 {
		return s.apart(seed, slices.MinFunc(r.Nodes, func(a, b int32) int { return cmp.Compare(s.apart(seed, a), s.apart(seed, b)) }))
	}
	routes := slices.SortedStableFunc(slices.Values(best.Routes), func(a, b routing.Route) int { return cmp.Compare(distance(a), distance(b)) })

	// The window's visits are numbered from 0; others are -1.
	number := slices.Repeat([]int32{-1}, int(in.N))
	trucks := make([]int, len(s.fleet))
	for kind, count := range s.fleet {
		trucks[kind] = int(count)
	}
	var kept []routing.Route
	var columns []partition.Column
	var visits int32
	var cutoff float64
	for _, r := range routes {
		if len(kept) > 0 || int(visits)+len(r.Nodes) > 100 {
			kept = append(kept, r)
			trucks[r.Type.ID]--
			continue
		}
		column := partition.Column{Type: r.Type.ID, Nodes: r.Nodes}
		for _, v := range r.Nodes {
			if v < in.N {
				number[v], column.Set = visits, column.Set.With(visits)
				visits++
			}
		}
		column.Cost, _, _ = in.Price(r.Type.Class, r.Nodes)
		columns, cutoff = append(columns, column), cutoff+column.Cost
	}
	if visits == 0 {
		return nil
	}
	for _, thread := range s.threads {
		for i := range thread.pool {
			columns = s.appendColumns(columns, &thread.pool[i], number)
		}
	}

	var chosen []partition.Column
	partition.New(int(visits), trucks, 2*cutoff+1).Settle(columns, partition.Goal{
		Solutions: 1,
		Cutoff:    func() float64 { return cutoff },
		Found: func(solution []partition.Column) {
			chosen, cutoff = solution, 0
			for _, c := range solution {
				cutoff += c.Cost
			}
		},
	}, meter)
	for _, c := range chosen {
		kept = append(kept, routing.Route{Type: in.Types[c.Type], Nodes: c.Nodes})
	}
	if chosen == nil {
		return nil
	}
	return kept
}

// appendColumns adds a pooled route that lies inside the window, on each type that can load it.
func (s *Search) appendColumns(columns []partition.Column, entry *pooled, number []int32) []partition.Column {
	var set partition.Set
	for _, node := range entry.nodes[:entry.length] {
		if int32(node) < s.in.N {
			if number[node] < 0 {
				return columns
			}
			set = set.With(number[node])
		}
	}
	if entry.length == 0 {
		return columns
	}
	nodes := make([]int32, entry.length)
	for i := range nodes {
		nodes[i] = int32(entry.nodes[i])
	}
	for _, kind := range s.in.Classes[entry.class].Types {
		if s.threads[0].packer.Fits(kind, nodes) {
			columns = append(columns, partition.Column{Set: set, Cost: entry.cost, Type: kind.ID, Nodes: nodes})
		}
	}
	return columns
}
