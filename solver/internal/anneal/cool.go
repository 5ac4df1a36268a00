package anneal

import (
	"cmp"
	"math"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/model"
)

// probeShare is the part of the budget that shows how many moves all of it buys.
const probeShare = 0.01

// Run anneals until the budget is spent, or a schedule of fixed length ends.
func (s *Search) Run(budget *pace.Budget) {
	s.addThreads(s.options.Threads)
	sched, threads := s.schedule(), len(s.threads)
	s.populate(threads, sched)
	if sched.stepLength > 0 {
		steps := max(1, math.Ceil(math.Log(sched.cold/sched.hot)/math.Log(sched.factor)))
		budget = budget.Part(1, int64(min(steps*float64(sched.stepLength)*float64(threads), 1<<62)))
		s.coolEach(budget, sched, threads)
		return
	}

	moves := float64(s.together(budget.Part(probeShare, pace.Unlimited))) / probeShare
	size := int(min(moves/(replicaMoves*float64(s.in.N)*float64(s.in.N)), mostReplicas))
	// With little to choose among, the threads do better on parts of one solution.
	if size < 2*threads && s.divisible() {
		s.coolShares(budget, sched)
		return
	}
	s.coolEach(budget, sched, size)
}

// schedule is one cooling: geometric from hot to firm, where the plan takes its
// shape, and then more quickly to cold.
type schedule struct {
	hot, firm, cold float64
	// With a stepLength there is one stage, and each replica cools by its own count of moves.
	factor     float64
	stepLength int64
}

func (s *Search) schedule() schedule {
	cooling := s.options.Cooling
	// A ruin of longer strings changes the cost by more, and needs more heat to be kept.
	size := s.longestCut(int(s.in.N), len(s.first.Routes)) / leastLongest
	start := cmp.Or(cooling.Start, max(hot*s.meanLeg*math.Sqrt(size), cooling.End))
	sched := schedule{hot: start, firm: firm * s.meanLeg, cold: cold * s.meanLeg}
	if cooling.Start > 0 || cooling.End > 0 {
		// Temperatures that the user sets are joined by one even fall.
		sched.cold = cmp.Or(cooling.End, start*cold/hot)
		sched.firm = start * math.Pow(sched.cold/start, firmAt)
	}
	if cooling.Factor > 0 || cooling.MovesPerStep > 0 {
		sched.factor, sched.stepLength = cmp.Or(cooling.Factor, 0.99), cmp.Or(cooling.MovesPerStep, 50*int64(s.in.N))
	}
	return sched
}

// heat sets every replica to the temperature of an epoch.
func (s *Search) heat(sched schedule, epoch int) {
	if sched.stepLength > 0 {
		return
	}
	// While many stations are left out, a move trades whole deliveries, which weigh more than legs.
	short := min(1+shortHeat*float64(len(s.Ranking.Best().Out))/float64(s.in.N), mostShortHeat)
	sched.hot, sched.firm = short*sched.hot, short*sched.firm
	done := progress(epoch)
	temperature := sched.hot * math.Pow(sched.firm/sched.hot, done/firmAt)
	if done > firmAt {
		temperature = sched.firm * math.Pow(sched.cold/sched.firm, (done-firmAt)/(1-firmAt))
	}
	for _, replica := range s.replicas {
		replica.temperature = temperature
	}
}

// progress is 0 at the first epoch and 1 at the last.
func progress(epoch int) float64 { return float64(epoch) / (epochs - 1) }

// coolEach cools a population of whole solutions. Each epoch is as long for a
// replica as any other, so the larger early ones take more of the budget.
func (s *Search) coolEach(budget *pace.Budget, sched schedule, size int) {
	left := 0
	for epoch := range epochs {
		left += s.population(size, epoch)
	}
	s.populate(s.population(size, 0), sched)
	for epoch := 0; epoch < epochs && !budget.Spent(); epoch++ {
		s.heat(sched, epoch)
		s.together(budget.Part(float64(len(s.replicas))/float64(left), pace.Unlimited))
		left -= len(s.replicas)
		s.collect()
		s.cull(s.population(size, epoch+1), epoch)
		s.report(s.replicas[0].score.Cost, epoch)
	}
}

// coolShares cools one solution, which is divided among the threads anew for each epoch.
func (s *Search) coolShares(budget *pace.Budget, sched schedule) {
	current := s.first
	for epoch := 0; epoch < epochs && !budget.Spent(); epoch++ {
		s.heat(sched, epoch)
		for i, part := range s.divide(current) {
			s.replicas[i].load(part)
		}
		s.together(budget.Part(1/float64(epochs-epoch), pace.Unlimited))
		current = s.join()
		s.report(current.Cost, epoch)
	}
}

func (s *Search) report(current float64, epoch int) {
	best := s.Ranking.Best()
	s.Trace = append(s.Trace, model.TracePoint{
		Iteration: s.Iterations, Current: s.in.Total(current), Best: s.in.Total(best.Cost), Temperature: s.replicas[0].temperature,
	})
	if s.options.Progress != nil {
		s.options.Progress(model.Progress{Done: progress(epoch), Best: s.in.Total(best.Cost), Unserved: len(best.Out)})
	}
}
