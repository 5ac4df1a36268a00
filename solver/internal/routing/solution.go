package routing

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Tolerance is the difference below which two costs count as equal.
const Tolerance = 1e-6

// Route is one truck's day: its visits, with the depot between trips.
type Route struct {
	Type  *Type
	Nodes []int32
}

// Score ranks solutions: by the litres left out at each level of priority, then by cost.
type Score struct {
	Missed []model.Litres
	Cost   float64
}

// Better reports whether s ranks before o.
func (s Score) Better(o Score) bool {
	if order := slices.Compare(s.Missed, o.Missed); order != 0 {
		return order < 0
	}
	return s.Cost < o.Cost-Tolerance
}

// Solution is legal routes, and the visits they leave out.
type Solution struct {
	Routes []Route
	Out    []int32
	// Score's cost is the objective less the Freight of all visits.
	Score
}

// NewSolution scores legal routes.
func (in *Instance) NewSolution(routes []Route) *Solution {
	s := &Solution{Routes: routes, Score: Score{Missed: make([]model.Litres, in.Levels)}}
	served := make([]bool, in.Size)
	var spread Spread
	for _, r := range routes {
		cost, work, _ := in.Price(r.Type.Class, r.Nodes)
		s.Cost += cost
		spread.Add(work)
		for _, node := range r.Nodes {
			served[node] = true
		}
	}
	s.Cost += in.Balance * spread.Unevenness()
	for v := range in.N {
		if !served[v] {
			s.Out = append(s.Out, v)
			in.LeaveOut(&s.Score, v)
		}
	}
	return s
}

// LeaveOut counts a visit as unserved in a score.
func (in *Instance) LeaveOut(s *Score, v int32) {
	s.Cost -= in.Freight[v]
	for _, w := range in.Worth[v] {
		s.Missed[w.Level] += w.Litres
	}
}

// Total is the objective of a cost, freight included.
func (in *Instance) Total(cost float64) model.Money {
	for _, freight := range in.Freight {
		cost += freight
	}
	return model.MoneyOf(cost)
}

// Grouping identifies which visits share a truck, whatever the trucks and the order.
func (in *Instance) Grouping(routes []Route) uint64 {
	var sum uint64
	for _, r := range routes {
		sum += in.Mark(r.Nodes)
	}
	return sum
}

// Mark identifies the set of a route's visits.
func (in *Instance) Mark(route []int32) uint64 {
	var marks uint64
	for _, node := range route {
		if node < in.N {
			marks += in.Marks[node]
		}
	}
	return Mix(marks)
}

// Spread sums the working times of the used trucks.
type Spread struct{ count, sum, squares float64 }

// Add counts one truck.
func (s *Spread) Add(work model.Seconds) {
	t := float64(work)
	s.count, s.sum, s.squares = s.count+1, s.sum+t, s.squares+t*t
}

// Mean is the mean working time.
func (s *Spread) Mean() float64 { return s.sum / max(s.count, 1) }

// Unevenness is the sum of ((t - mean) / mean)^2.
func (s *Spread) Unevenness() float64 {
	if s.sum == 0 {
		return 0
	}
	return max(0, s.squares/(s.Mean()*s.Mean())-s.count)
}

// Ranking keeps the best few solutions that group the visits differently, best first.
type Ranking struct {
	Size      int
	Solutions []*Solution
	groupings []uint64
}

// Wants reports whether a solution with this score and grouping would be kept.
func (r *Ranking) Wants(score Score, grouping uint64) bool {
	if at := slices.Index(r.groupings, grouping); at >= 0 {
		return score.Better(r.Solutions[at].Score)
	}
	return len(r.Solutions) < r.Size || score.Better(r.Solutions[r.Size-1].Score)
}

// Offer keeps a solution if it belongs among the best.
func (r *Ranking) Offer(in *Instance, s *Solution) {
	grouping := in.Grouping(s.Routes)
	if !r.Wants(s.Score, grouping) {
		return
	}
	if at := slices.Index(r.groupings, grouping); at >= 0 {
		r.Solutions, r.groupings = slices.Delete(r.Solutions, at, at+1), slices.Delete(r.groupings, at, at+1)
	}
	at := 0
	for at < len(r.Solutions) && !s.Better(r.Solutions[at].Score) {
		at++
	}
	keep := min(len(r.Solutions)+1, r.Size)
	r.Solutions, r.groupings = slices.Insert(r.Solutions, at, s)[:keep], slices.Insert(r.groupings, at, grouping)[:keep]
}

// Best is the first solution.
func (r *Ranking) Best() *Solution { return r.Solutions[0] }
