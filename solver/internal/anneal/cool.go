package anneal

import (
	"cmp"
	"fmt"
	"math"
	"runtime/debug"
	"slices"
	"sync"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// schedule is one cooling. The threads meet after each of its epochs, and only
// there, so their work does not depend on how the machine interleaves them.
type schedule struct {
	hot, cold float64
	epochs    int
	// With a stepLength the threads cool by their own count of moves.
	factor     float64
	stepLength int64
}

func (s *Search) cool(budget *pace.Budget, sched schedule, from *routing.Solution) {
	divided := s.divisible()
	for _, thread := range s.threads {
		thread.climate = climate{temperature: sched.hot, factor: sched.factor, stepLength: sched.stepLength, penalty: s.basePenalty}
		thread.load(s.whole(from))
	}
	current := from
	for epoch := range sched.epochs {
		if epoch%8 == 0 && budget.Spent() {
			break
		}
		if divided {
			for i, part := range s.divide(current) {
				s.threads[i].load(part)
			}
		}
		for _, thread := range s.threads {
			if sched.stepLength == 0 {
				thread.pooling = float64(epoch) >= 0.4*float64(sched.epochs) && s.recombines()
				thread.temperature = sched.hot * math.Pow(sched.cold/sched.hot, float64(epoch)/float64(sched.epochs-1))
			}
		}
		s.together(budget.Part(1/float64(sched.epochs-epoch), pace.Unlimited))

		var now, best []routing.Route
		for _, thread := range s.threads {
			if divided {
				now, best = thread.current(now), thread.bestRoutes(best)
			} else {
				s.collect(thread)
			}
		}
		cost := s.threads[0].score.Cost
		if divided {
			current = s.in.NewSolution(now)
			cost = current.Cost
			s.Ranking.Offer(s.in, s.in.NewSolution(best))
		}
		s.report(cost, float64(epoch+1)/float64(sched.epochs))
	}
}

// together runs one epoch on all threads. A panic in one is raised again here,
// where the caller can recover from it.
func (s *Search) together(budget *pace.Budget) {
	meters := budget.Meters(len(s.threads))
	panics := make([]any, len(s.threads))
	var running sync.WaitGroup
	for i, thread := range s.threads {
		running.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					panics[i] = fmt.Sprintf("%v\n%s", cause, debug.Stack())
				}
			}()
			// The price of leaving visits out rises until they are served.
			switch whole := thread.run(meters[i]); {
			case whole < 0.3:
				thread.penalty = min(thread.penalty*1.3, s.basePenalty*1e8)
			case whole > 0.9:
				thread.penalty = max(thread.penalty/1.1, s.basePenalty)
			}
		})
	}
	running.Wait()
	for i, meter := range meters {
		if s.Iterations += meter.Count(); panics[i] != nil {
			panic(panics[i])
		}
	}
}

func (s *Search) collect(thread *state) {
	if thread.best.score.Better(s.Ranking.Best().Score) {
		s.Ranking.Offer(s.in, s.in.NewSolution(thread.bestRoutes(nil)))
	}
	if thread.ranking != nil {
		for _, solution := range thread.ranking.Solutions {
			s.Ranking.Offer(s.in, solution)
		}
	}
}

func (s *Search) report(current, done float64) {
	best := s.Ranking.Best()
	s.Trace = append(s.Trace, model.TracePoint{
		Iteration: s.Iterations, Current: s.in.Total(current), Best: s.in.Total(best.Cost), Temperature: s.threads[0].temperature,
	})
	if s.options.Progress != nil {
		s.options.Progress(model.Progress{Done: done, Best: s.in.Total(best.Cost), Unserved: len(best.Out)})
	}
}

// divisible reports whether the threads do better on parts of one solution than
// on a solution each. Balance, split stations and alternatives need the whole.
func (s *Search) divisible() bool {
	threads := len(s.threads)
	return threads > 1 && int(s.in.N) >= 75*threads && len(s.first.Routes) >= 4*threads &&
		s.in.Balance == 0 && !s.in.Split && s.Ranking.Size == 1
}

// divide shares a solution among the threads, by cuts in random directions.
func (s *Search) divide(solution *routing.Solution) []share {
	// A piece is a route, or a visit left out.
	type piece struct {
		route routing.Route
		node  int32
		side  int64
	}
	var pieces []piece
	spare := slices.Clone(s.fleet)
	for _, r := range solution.Routes {
		pieces = append(pieces, piece{route: r, node: min(r.Nodes[s.random.Below(len(r.Nodes))], s.in.Size-1)})
		spare[r.Type.ID]--
	}
	for _, v := range solution.Out {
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
		part := share{trucks: make([]int32, len(spare))}
		for _, p := range pieces {
			if p.route.Type == nil {
				part.out = append(part.out, p.node)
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
