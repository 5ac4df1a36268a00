package anneal

import (
	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// sameCost is the difference within which a polish looks at the ties. It is above
// what the shorter way adds to a truck whose kilometres are free, and below a metre's cost.
const sameCost = 50 * routing.Tolerance

// Polish settles a solution's ties: among plans that cost the same, it looks for one that
// delivers on the date ordered, then for fewer kilometres, and then for less waiting.
func (s *Search) Polish(solution *routing.Solution, meter *pace.Meter) *routing.Solution {
	b := s.builder
	b.load(s.whole(solution))
	b.polishing, b.greedy, b.acceptance = true, false, acceptance{penalty: max(s.basePenalty, 1) * mostPenalty}
	for len(b.members) > 0 && meter.Tick() {
		b.step(sameCost)
	}
	b.polishing, b.greedy = false, !s.in.Strict
	return s.in.NewSolution(b.current(nil))
}

// breaksTie reports whether the move leaves the ties no worse.
func (s *state) breaksTie() bool {
	var change routing.Ties
	for _, id := range s.touchLog {
		r := &s.routes[id]
		was := route{body: r.saved, kind: r.kind}
		for _, step := range s.typeLog {
			if step.route == id {
				was.kind = step.kind
				break
			}
		}
		change = change.Plus(s.ties(r), 1).Plus(s.ties(&was), -1)
	}
	return change.Compare(routing.Ties{}) <= 0
}

func (s *state) ties(r *route) routing.Ties {
	if r.kind == nil {
		return routing.Ties{}
	}
	s.other = r.visits(s.other[:0])
	return s.evaluator.Ties(r.kind, s.other, routing.Beside{})
}
