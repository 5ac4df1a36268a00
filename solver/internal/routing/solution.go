package routing

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Tolerance is the difference below which two costs count as equal.
const Tolerance = 1e-6

// Route is one truck's day, and its price.
type Route struct {
	Type   *Type
	Visits []*Visit
	Price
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

// Solution is legal routes, and what they bring to each station.
type Solution struct {
	Routes     []Route
	Deliveries []*Delivery
	// Out lists the stations that could get more of the rows that cannot wait.
	Out []int32
	// Score's cost is the objective less the Base of all stations.
	Score
}

// NewSolution scores legal routes that have their prices.
func (in *Instance) NewSolution(routes []Route) *Solution {
	s := &Solution{Routes: routes, Deliveries: make([]*Delivery, in.N), Score: Score{Missed: make([]model.Litres, in.Levels)}}
	var spread Spread
	for _, r := range routes {
		s.Cost += r.Cost
		spread.Add(r.Work)
		for _, v := range r.Visits {
			switch {
			case v.Role != Deliver:
			case s.Deliveries[v.Node] != nil:
				s.Deliveries[v.Node] = in.Delivery(v.Node, append(slices.Clip(s.Deliveries[v.Node].Visits), v))
			case v == in.Stations[v.Node].Whole:
				s.Deliveries[v.Node] = in.Stations[v.Node].Best
			default:
				s.Deliveries[v.Node] = in.Delivery(v.Node, []*Visit{v})
			}
		}
	}
	s.Cost += in.Balance * spread.Unevenness()
	for node := range in.N {
		d := cmp.Or(s.Deliveries[node], in.Stations[node].None)
		s.Deliveries[node], s.Cost = d, s.Cost+d.Cost
		if d.AddTo(s.Missed, 1); d.Short {
			s.Out = append(s.Out, node)
		}
	}
	return s
}

// Total is the objective of a cost, freight included.
func (in *Instance) Total(cost float64) model.Money {
	for node := range in.Stations {
		cost += in.Stations[node].Base
	}
	return model.MoneyOf(cost)
}

// Grouping identifies which stations share a truck, whatever the trucks and the order.
func Grouping(routes []Route) uint64 {
	var sum uint64
	for _, r := range routes {
		sum += Mark(r.Visits)
	}
	return sum
}

// Mark identifies the set of a route's stations.
func Mark(route []*Visit) uint64 {
	var marks uint64
	for _, v := range route {
		if v.Role == Deliver {
			marks += Mix(uint64(v.Node) + 1)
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
func (r *Ranking) Offer(s *Solution) {
	grouping := Grouping(s.Routes)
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
