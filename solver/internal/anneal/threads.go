package anneal

import (
	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// turnLength is the moves that a replica makes before its thread turns to the next.
const turnLength = 64

// thread is what one goroutine lends to the replica that it is moving.
type thread struct {
	evaluator *routing.Evaluator
	parts     map[partKey]part
	ranking   *routing.Ranking // nil unless alternatives are wanted
}

func (s *Search) addThreads(n int) {
	for len(s.threads) < n {
		t := thread{evaluator: s.in.NewEvaluator(), parts: map[partKey]part{}}
		if s.Ranking.Size > 1 {
			t.ranking = &routing.Ranking{Size: s.Ranking.Size}
		}
		s.threads = append(s.threads, t)
	}
}

// together runs one epoch on all threads, and returns the moves made. The threads
// meet only between epochs, so their work does not depend on how the machine
// interleaves them.
func (s *Search) together(budget *pace.Budget) (moves int64) {
	meters := budget.Meters(len(s.threads))
	each := len(s.replicas) / len(s.threads)
	pace.Together(len(s.threads), func(i int) { s.threads[i].run(s.replicas[i*each:][:each], meters[i], s.basePenalty) })
	for _, meter := range meters {
		moves += meter.Count()
	}
	s.Iterations += moves
	return moves
}

// run moves the replicas in turns while the meter allows.
func (t thread) run(replicas []*state, meter *pace.Meter, basePenalty float64) {
	for _, replica := range replicas {
		replica.thread, replica.seen = t, readings{}
		replica.read()
	}
	for turn := 0; replicas[turn%len(replicas)].run(meter); {
		turn++
	}
	// The price of leaving rows out rises until they are served. With many out
	// the fleet is short, and a price that rose quickly would freeze the first choice.
	for _, replica := range replicas {
		switch seen := replica.seen; {
		case seen.whole < 0.3*seen.count:
			rise := max(penaltyRise/float64(max(len(replica.out), 1)), leastPenaltyRise)
			replica.penalty = min(replica.penalty*(1+rise), basePenalty*mostPenalty)
		case seen.whole > 0.9*seen.count:
			replica.penalty = max(replica.penalty/1.2, basePenalty)
		}
	}
}
