package exact

import (
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// visit is a station's whole visit, or a depot's.
func visit(in *routing.Instance, node int32) *routing.Visit {
	if node >= in.N {
		return in.Depots[node-in.N]
	}
	return in.Stations[node].Whole
}

func visits(in *routing.Instance, to []*routing.Visit, nodes []int32) []*routing.Visit {
	for _, node := range nodes {
		to = append(to, visit(in, node))
	}
	return to
}

func home(c *routing.Class) int32 { return c.Depots[0].Node }

// driver is a truck's clocks as it leaves a node.
type driver struct{ Now, Driven model.Seconds }

// drive moves the driver over one leg and through the work at its end, and reports whether every rule of time still holds.
func (d *driver) drive(in *routing.Instance, c *routing.Class, from, to int32) bool {
	if in.Seconds == nil {
		return true
	}
	v, leg, duty := visit(in, to), model.Seconds(in.Seconds[in.At(from, to)]), &c.Duties[0]
	d.Now, d.Driven = d.Now+leg, d.Driven+leg
	hours := in.Day.Openings(v.Site)
	open := hours == nil
	for _, span := range hours {
		if d.Now <= span.To && (duty.Overnight || span.From < duty.Midnight) {
			d.Now, open = max(d.Now, span.From), true
			break
		}
	}
	legal := open && d.Now <= duty.To && int64(d.Driven) <= c.MaxDriving
	d.Now += model.Seconds(v.Service)
	return legal
}
