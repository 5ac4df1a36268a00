package anneal

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// leastShare is the fewest stations that are worth a thread of their own.
const leastShare = 75

// divisible reports whether the threads can work on parts of one solution.
// Balance, several visits, bays, allocations and alternatives need the whole.
func (s *Search) divisible() bool {
	threads := len(s.threads)
	return threads > 1 && int(s.in.N) >= leastShare*threads && len(s.first.Routes) >= 4*threads &&
		s.in.Balance == 0 && !s.in.Divisible && !s.in.Coupled && s.Ranking.Size == 1
}

// divide shares a solution among the threads, by cuts in random directions.
func (s *Search) divide(solution *routing.Solution) []share {
	// A piece is a route, or a station that is on none.
	type piece struct {
		route routing.Route
		node  int32
		side  int64
	}
	var pieces []piece
	spare := slices.Clone(s.fleet)
	for _, r := range solution.Routes {
		pieces = append(pieces, piece{route: r, node: s.anyStation(r)})
		spare[r.Type.ID]--
	}
	for _, v := range s.whole(solution).unplaced {
		pieces = append(pieces, piece{node: v})
	}

	var shares []share
	var cut func(pieces []piece, parts int)
	cut = func(pieces []piece, parts int) {
		if parts > 1 {
			a, b := int32(s.random.Below(int(s.in.N))), int32(s.random.Below(int(s.in.N)))
			for i := range pieces {
				pieces[i].side = s.apart(a, pieces[i].node) - s.apart(b, pieces[i].node)
			}
			slices.SortStableFunc(pieces, func(p, q piece) int { return cmp.Compare(p.side, q.side) })
			at := len(pieces) * (parts / 2) / parts
			cut(pieces[:at], parts/2)
			cut(pieces[at:], parts-parts/2)
			return
		}
		part := share{deliveries: solution.Deliveries, trucks: make([]int32, len(spare))}
		for _, p := range pieces {
			if p.route.Type == nil {
				part.unplaced = append(part.unplaced, p.node)
				continue
			}
			part.routes = append(part.routes, p.route)
			part.trucks[p.route.Type.ID]++
		}
		shares = append(shares, part)
	}
	cut(pieces, len(s.threads))

	next := s.random.Below(len(shares))
	for kind, trucks := range spare {
		for range trucks {
			shares[next%len(shares)].trucks[kind]++
			next++
		}
	}
	return shares
}

func (s *Search) anyStation(r routing.Route) int32 {
	for {
		if v := r.Visits[s.random.Below(len(r.Visits))]; v.Role == routing.Deliver {
			return v.Node
		}
	}
}

// join offers the best that the threads found in their shares, and returns the
// solution as it stands.
func (s *Search) join() *routing.Solution {
	var now, best []routing.Route
	for _, part := range s.replicas {
		now, best = part.current(now), part.bestRoutes(best)
	}
	s.Ranking.Offer(s.in.NewSolution(best))
	return s.in.NewSolution(now)
}
