package anneal

import (
	"math"
	"slices"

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
		if c := in.Classes[0]; len(in.Classes) > 1 || c.MaxTrips > 1 || len(c.Depots) > 1 || in.Nonlinear {
			m.SwapTrucks = swapRate
		}
	}
	all := m.RuinRecreate + m.SwapTrucks + m.SwapNeighbours + m.SwapCells
	return mix{m.RuinRecreate / all, (m.RuinRecreate + m.SwapTrucks) / all, (all - m.SwapCells) / all}
}

// acceptance is what the schedule sets on a replica.
type acceptance struct {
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
		// Drawing the threshold first, as -T ln U, is the Metropolis rule, and lets a move give up early.
		s.step(s.temperature * s.random.Exponential())
		if s.inStep++; s.inStep == s.stepLength {
			s.inStep, s.temperature = 0, s.temperature*s.factor
		}
	}
	s.read()
	return moves == turnLength
}

// step makes one move, and keeps it if it adds less than the threshold.
func (s *state) step(threshold float64) {
	s.begin()
	var made bool
	switch draw := s.random.Float(); {
	case draw < s.mix[0]:
		made = s.ruinAndRecreate(threshold)
	case draw < s.mix[1]:
		made = s.swapTrucks(threshold)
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
	if !s.mayAdd(0) || o.cost+o.penalty >= threshold && !s.servesMost(o) || s.polishing && o.cost+o.penalty > -sameCost && !s.breaksTie() {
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

// servesMost reports whether the move would serve more than the best solution does.
func (s *state) servesMost(o outcome) bool {
	for level := 0; o.redelivers && level < len(s.missed); level++ {
		if more := s.best.score.Missed[level] - s.score.Missed[level] - s.missed[level]; more != 0 {
			return more > 0
		}
	}
	return false
}

func (s *state) rankCurrent() {
	r := s.ranking
	if len(r.Solutions) == r.Size && !s.score.Better(r.Solutions[r.Size-1].Score) {
		return
	}
	var grouping uint64
	for _, id := range s.active {
		s.visits = s.routes[id].visits(s.visits[:0])
		grouping += routing.Mark(s.visits)
	}
	if r.Wants(s.score, grouping) {
		r.Offer(s.in.NewSolution(s.current(nil)))
	}
}

// fill serves more of the stations, in the given order, wherever that leaves out nobody else.
func (s *state) fill(order []int32, meter *pace.Meter) {
	s.blink, s.thorough, s.displacements, s.penalty = false, true, 0, 0
	for pass, progress := 0, true; progress && pass < fillPasses; pass++ {
		progress = pass == 0 && s.in.Divisible
		for _, node := range order {
			if st, d := &s.in.Stations[node], s.delivery(node); !d.Short && (!st.Optional || d != st.None) || !meter.Tick() {
				continue
			}
			s.begin()
			s.pending = s.pending[:0]
			if s.takeOut(node); len(s.pending) > 0 && s.serve(node, math.Inf(1), false, false) {
				o := s.weigh()
				if first := slices.IndexFunc(s.missed, func(l model.Litres) bool { return l != 0 }); (first < 0 && o.cost < 0 || first >= 0 && s.missed[first] < 0) && s.conclude(math.Inf(1)) {
					progress = progress || first >= 0
					continue
				}
			}
			s.undo()
		}
	}
	s.thorough = false
}
