package routing

import (
	"iter"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Driver is a truck's clocks as it leaves a node.
type Driver struct{ Now, AtWheel, Driven model.Seconds }

// Start is the driver on leaving the depot for the first time.
func (in *Instance) Start(c *Class) Driver {
	return Driver{Now: c.Shift.From + model.Seconds(in.Service[c.Depot])}
}

// Drive moves the driver over one leg and through the work at its end, and
// reports whether every rule of time still holds.
func (in *Instance) Drive(d *Driver, c *Class, from, to int32) bool {
	if in.Seconds == nil {
		return true
	}
	rules := &in.Day.Rules
	leg := model.Seconds(in.Seconds[in.At(from, to)])
	d.Now += leg
	if rules.MaxDriving > 0 {
		if d.Driven += leg; d.Driven > rules.MaxDriving {
			return false
		}
	}
	if rules.BreakAfter > 0 {
		d.AtWheel += leg
		breaks := max(0, d.AtWheel-1) / rules.BreakAfter
		d.Now += breaks * rules.BreakTime
		d.AtWheel -= breaks * rules.BreakAfter
	}
	open := in.openings[to] == nil
	for _, span := range in.openings[to] {
		if d.Now <= span.To && (c.Overnight || span.From < in.midnight) {
			if span.From-d.Now >= rules.BreakTime {
				d.AtWheel = 0
			}
			d.Now, open = max(d.Now, span.From), true
			break
		}
	}
	legal := open && d.Now <= c.Shift.To
	d.Now += model.Seconds(in.Service[to])
	return legal
}

// Price drives a route on a class, and reports its cost, its working time and
// whether it keeps every rule but those of loading and access. In a route, any
// node that is not a visit stands for the depot between two trips.
func (in *Instance) Price(c *Class, route []int32) (cost float64, work model.Seconds, legal bool) {
	if len(route) == 0 {
		return 0, 0, true
	}
	cost = c.Fixed
	driver, here := in.Start(c), c.Depot
	var stops, trips int32
	for i := 0; i <= len(route); i++ {
		next := c.Depot
		if i < len(route) && route[i] < in.N {
			next = route[i]
			cost += in.Extra(c, next)
			stops++
		} else {
			stops, trips = 0, trips+1
		}
		if stops > c.MaxStops || trips > c.MaxTrips || !in.Drive(&driver, c, here, next) {
			return 0, 0, false
		}
		cost += in.LegCost(c, here, next)
		if in.Seconds != nil {
			work += model.Seconds(in.Seconds[in.At(here, next)] + in.Service[here])
		}
		here = next
	}
	return cost, work, cost < NoRoad
}

// Trips yields a route's trips.
func (in *Instance) Trips(route []int32) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		from := 0
		for i := 0; i <= len(route); i++ {
			if i == len(route) || route[i] >= in.N {
				if i > from && !yield(route[from:i]) {
					return
				}
				from = i + 1
			}
		}
	}
}
