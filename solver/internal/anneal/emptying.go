package anneal

import (
	"math"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// A truck's fixed cost is saved only when its last stop has gone, so small moves seldom lead
// there. A few replicas therefore have a truck emptied on purpose, and may not start another.
// They look bad until its stations have found room, so for a while they are not culled.

// trial is a replica's attempt to do with fewer trucks.
type trial struct {
	// mostRoutes caps the routes; 0 is no cap. It outlasts the trial.
	mostRoutes int
	// spared counts the epochs for which the replica is still safe.
	spared int
}

// mayAdd reports whether the cap allows so many more routes.
func (s *state) mayAdd(routes int) bool {
	return s.mostRoutes == 0 || len(s.active)+routes <= s.mostRoutes
}

// emptyTruck leaves out the stations of the least used truck at a random route's base, and
// starts a trial. It reports false if that would save nothing or cannot be done.
func (s *state) emptyTruck() bool {
	if len(s.out) > 0 || len(s.active) < 2 {
		return false
	}
	r := &s.routes[s.active[s.random.Below(len(s.active))]]
	for _, id := range s.active {
		if other := &s.routes[id]; other.class.Base == r.class.Base && other.cost-other.class.Fixed < r.cost-r.class.Fixed {
			r = other
		}
	}
	if r.class.Fixed == 0 {
		return false
	}
	s.begin()
	s.pending = s.pending[:0]
	for _, v := range r.visits(nil) {
		if v.Role == routing.Deliver {
			s.takeOut(v.Node)
		}
	}
	if !r.empty() || !s.conclude(math.Inf(1)) {
		s.undo()
		return false
	}
	s.trial = trial{mostRoutes: len(s.active), spared: trialEpochs}
	return true
}

// ageTrial counts an epoch off. A trial ends halfway if the replica still cannot serve everyone.
func (s *state) ageTrial() {
	if s.spared = max(s.spared-1, 0); s.spared < trialEpochs/2 && s.seen.whole == 0 {
		s.spared = 0
	}
}
