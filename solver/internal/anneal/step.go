package anneal

import (
	"math"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// mix is the moves' chances, summed from the first: ruin and recreate, swap
// trucks, swap neighbours. The rest swap cells.
type mix [3]float64

func newMix(in *routing.Instance, m model.Moves) mix {
	if m == (model.Moves{}) {
		m = model.Moves{RuinRecreate: 1, SwapNeighbours: 0.01, SwapCells: 0.03}
		if in.Balance > 0 {
			// Evening out the work can call for a longer way, which greedy placing never takes.
			m.SwapNeighbours, m.SwapCells = 0.5, 1
		}
		if len(in.Classes) > 1 {
			m.SwapTrucks = 0.2
		}
	}
	all := m.RuinRecreate + m.SwapTrucks + m.SwapNeighbours + m.SwapCells
	return mix{m.RuinRecreate / all, (m.RuinRecreate + m.SwapTrucks) / all, (all - m.SwapCells) / all}
}

// climate is what the schedule sets on a thread.
type climate struct {
	temperature float64
	// Every stepLength moves the temperature falls by factor; 0 is never.
	factor             float64
	stepLength, inStep int64
	// penalty is the price of a litre left out.
	penalty float64
}

// run makes one turn of moves, and reports whether there can be another.
func (s *state) run(meter *pace.Meter) bool {
	moves := 0
	for ; moves < turnLength && len(s.members) > 0 && meter.Tick(); moves++ {
		s.step()
		if s.inStep++; s.inStep == s.stepLength {
			s.inStep, s.temperature = 0, s.temperature*s.factor
		}
	}
	s.read()
	return moves == turnLength
}

// step makes one move and keeps it by the Metropolis rule. Drawing the threshold
// first, as -T ln U, is the same rule and lets a move give up early.
func (s *state) step() {
	threshold := s.temperature * s.random.Exponential()
	s.begin()
	var made bool
	switch draw := s.random.Float(); {
	case draw < s.mix[0]:
		made = s.ruinAndRecreate(threshold)
	case draw < s.mix[1]:
		made = s.swapTrucks()
	case draw < s.mix[2]:
		made = s.swapNeighbours()
	default:
		made = s.swapCells()
	}
	if made && s.conclude(threshold) {
		return
	}
	s.undo()
}

// conclude commits the move if it is legal and under the threshold.
func (s *state) conclude(threshold float64) bool {
	o := s.weigh()
	if o.cost+o.penalty >= threshold {
		return false
	}
	for _, id := range s.touchLog {
		if !s.legal(&s.routes[id]) {
			return false
		}
	}
	s.commit(o)
	if s.ranking != nil {
		s.rankCurrent()
	}
	return true
}

func (s *state) rankCurrent() {
	r := s.ranking
	if len(r.Solutions) == r.Size && !s.score.Better(r.Solutions[r.Size-1].Score) {
		return
	}
	var grouping uint64
	for _, id := range s.active {
		s.nodes = s.routes[id].nodes(s.nodes[:0])
		grouping += s.in.Mark(s.nodes)
	}
	if r.Wants(s.score, grouping) {
		r.Offer(s.in, s.in.NewSolution(s.current(nil)))
	}
}

// fill places the visits that are left out wherever they fit, in the given
// order, until none does.
func (s *state) fill(order []int32) {
	for progress := true; progress; {
		progress = false
		for _, v := range order {
			s.begin()
			s.pending = s.pending[:0]
			s.recall(v)
			placed := len(s.pending) > 0
			for _, part := range s.pending {
				placed = placed && s.place(part, math.Inf(1), false)
			}
			if placed && s.conclude(math.Inf(1)) {
				progress = true
			} else {
				s.undo()
			}
		}
	}
}
