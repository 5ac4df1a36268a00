package anneal

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// How many trucks go to which town is settled early in a cooling, partly by
// chance, and a slower cooling mends little of it. So a budget that allows it
// cools many solutions side by side, and gives up the worse for copies of the
// better. Each of these is a replica.

// readings sums what a replica was like at the end of each of its turns in an epoch.
type readings struct {
	count float64
	// whole counts the readings with nothing left out.
	whole float64
	// cost has each station left out at its cost alone; missed is their litres, by urgency.
	cost, missed float64
}

func (s *state) read() {
	seen := &s.seen
	seen.count++
	seen.cost += s.score.Cost
	if len(s.out) == 0 {
		seen.whole++
	}
	for _, v := range s.out {
		seen.cost += (s.alone[v] + s.in.Stations[v].Base) * s.delivery(v).Share
	}
	for level, litres := range s.score.Missed {
		seen.missed += s.urgency[level] * float64(litres)
	}
}

// populate starts so many replicas from the first solution.
func (s *Search) populate(size int, sched schedule) {
	for len(s.replicas) < size {
		s.replicas = append(s.replicas, newState(s.tables, s.threads[0], routing.NewRandom(s.random.Next(), 1)))
	}
	s.replicas = s.replicas[:size]
	for _, replica := range s.replicas {
		replica.acceptance = acceptance{temperature: sched.hot, factor: sched.factor, stepLength: sched.stepLength, penalty: s.basePenalty}
		replica.trial = trial{}
		replica.load(s.whole(s.first))
	}
}

// population is what an epoch keeps of the first size: the same for each thread.
func (s *Search) population(size, epoch int) int {
	threads := len(s.threads)
	done := min(max((progress(epoch)-cullFrom)/(firmAt-cullFrom), 0), 1)
	return threads * max(1, int(math.Round(float64(size)*math.Pow(survivors, done)/float64(threads))))
}

// collect ranks the best that the replicas have found.
func (s *Search) collect() {
	for _, replica := range s.replicas {
		if replica.best.score.Better(s.Ranking.Best().Score) {
			s.Ranking.Offer(s.in.NewSolution(replica.bestRoutes(nil)))
		}
	}
	for _, t := range s.threads {
		if t.ranking != nil {
			for _, solution := range t.ranking.Solutions {
				s.Ranking.Offer(solution)
			}
		}
	}
}

// cull keeps so many of the replicas, and turns the worst of those into copies of
// the best. It goes by their mean cost over the epoch, since the cost at any one
// moment is mostly noise.
func (s *Search) cull(size, epoch int) {
	var penalty float64
	for _, replica := range s.replicas {
		penalty = max(penalty, replica.penalty)
	}
	mean := func(r *state) float64 { return (r.seen.cost + penalty*r.seen.missed) / r.seen.count }
	slices.SortStableFunc(s.replicas, func(a, b *state) int { return cmp.Compare(mean(a), mean(b)) })
	var ranked, spared []*state
	for _, replica := range s.replicas {
		if replica.ageTrial(); replica.spared > 0 && len(spared) < size-1 {
			spared = append(spared, replica)
		} else {
			ranked = append(ranked, replica)
		}
	}
	ranked = ranked[:size-len(spared)]
	s.replicas = slices.Concat(ranked, spared)
	if progress(epoch) < cullFrom {
		return
	}
	trials := len(spared)
	for i := range min(int(copyRate*float64(size)+s.random.Float()), len(ranked)/2) {
		good, bad := ranked[i], ranked[len(ranked)-1-i]
		bad.penalty, bad.trial = good.penalty, trial{mostRoutes: good.mostRoutes}
		bad.load(s.whole(s.in.NewSolution(good.current(nil))))
		if float64(trials) < trialShare*float64(size) && progress(epoch) < lastTrial && bad.emptyTruck() {
			trials++
		}
	}
}
