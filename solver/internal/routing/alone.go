package routing

import "slices"

// EvaluateAlone is Evaluate with no other truck about. Sure says that no other litres,
// loading or timetable could make the route legal, or cheaper.
func (e *Evaluator) EvaluateAlone(t *Type, route []*Visit) (price Price, legal, sure bool) {
	e.planner.GaveUp = false
	price, legal = e.Evaluate(t, route, Beside{})
	in, c := e.in, t.Class

	// The litres are chosen before their pumping time and the allocations are known.
	pumped := c.PerLitre > 0 || slices.ContainsFunc(c.Depots, func(d *Visit) bool { return in.Day.Depots[d.Site].LitresPerMinute > 0 })
	ranged := slices.ContainsFunc(route, func(v *Visit) bool { return v.Ranged })
	if e.planner.GaveUp || ranged && (pumped && (!legal || c.PerSecond > 0) || !legal && len(in.allocations) > 0) {
		return price, legal, false
	}
	if legal && !c.Duties[0].Paid {
		return price, true, true
	}
	// Times matter here, and a dearer loading could be quicker, or a shift be free sooner for the next.
	for i := 1; i < len(c.Duties); i++ {
		if c.Duties[i-1].To > c.Duties[i].From {
			return price, legal, false
		}
	}
	return price, legal, !in.Fleet.HasSlowChangeovers()
}
