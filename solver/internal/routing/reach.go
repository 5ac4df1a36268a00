package routing

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Unreachable lists the visits that no truck can serve in time, even by the
// quickest way round through other stations. The search would try them for ever.
func (in *Instance) Unreachable() []int32 {
	if !in.Gaps && !in.Timed && in.Day.Rules.MaxDriving == 0 {
		return nil
	}
	packer := in.NewPacker()
	quickest := map[int32][2][]model.Seconds{}
	var list []int32
	for v := range in.N {
		alone := []int32{v}
		able := func(c *Class) bool {
			return slices.ContainsFunc(c.Types, func(t *Type) bool { return packer.FitsTrip(t, alone) || c.Ordered && c.Admits[v] != 0 })
		}
		direct := func(c *Class) bool {
			_, _, legal := in.Price(c, alone)
			return legal && able(c)
		}
		roundabout := func(c *Class) bool {
			if _, known := quickest[c.Depot]; !known {
				quickest[c.Depot] = [2][]model.Seconds{in.quickest(c.Depot, false), in.quickest(c.Depot, true)}
			}
			there, back := quickest[c.Depot][0][v], quickest[c.Depot][1][v]
			start, limit := max(in.Start(c).Now+there, in.Window[v].From), in.Day.Rules.MaxDriving
			return there+back < model.Never && (limit == 0 || there+back <= limit) &&
				start <= in.Window[v].To && start+model.Seconds(in.Service[v])+back <= c.Shift.To && able(c)
		}
		if !slices.ContainsFunc(in.Classes, direct) && !slices.ContainsFunc(in.Classes, roundabout) {
			list = append(list, v)
		}
	}
	return list
}

// quickest is the least driving from a depot to each visit, or back, by Dijkstra's method.
func (in *Instance) quickest(depot int32, back bool) []model.Seconds {
	times, settled := make([]model.Seconds, in.N), make([]bool, in.N)
	for v := range times {
		times[v] = model.Never
	}
	for here, now := depot, model.Seconds(0); now < model.Never; {
		next, soonest := here, model.Never
		for v := range in.N {
			if settled[v] {
				continue
			}
			at := in.At(here, v)
			if back {
				at = in.At(v, here)
			}
			switch {
			case in.Gaps && in.Tolls[at] >= NoRoad:
			case in.Seconds == nil:
				times[v] = 0
			default:
				times[v] = min(times[v], now+model.Seconds(in.Seconds[at]))
			}
			if times[v] < soonest {
				next, soonest = v, times[v]
			}
		}
		if here, now = next, soonest; now < model.Never {
			settled[here] = true
		}
	}
	return times
}
