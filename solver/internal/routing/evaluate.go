package routing

import (
	"iter"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/loading"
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

// Packer answers loading questions and remembers the answers. It serves one goroutine.
type Packer struct {
	in     *Instance
	loader loading.Loader
	items  []loading.Item
	memory []Verdicts
}

// Verdicts is what is known of one load on one class: the types tested, and
// those of them that can take it.
type Verdicts struct {
	key        uint64
	Known, Yes uint64
}

// NewPacker makes a packer with a memory sized for the instance.
func (in *Instance) NewPacker() *Packer {
	size := 1 << 10
	for size < 1<<20 && size < int(in.N)*int(in.N)*32 {
		size *= 2
	}
	if !slices.ContainsFunc(in.Classes, func(c *Class) bool { return !c.Plain }) {
		size = 1
	}
	return &Packer{in: in, memory: make([]Verdicts, size)}
}

// Recall finds the verdicts on a load by the sum of its visits' Keys. The result
// is good until the next Recall.
func (p *Packer) Recall(c *Class, key uint64) *Verdicts {
	key += c.salt
	v := &p.memory[key&uint64(len(p.memory)-1)]
	if v.key != key {
		*v = Verdicts{key: key}
	}
	return v
}

// Learn tests a trip on a type and adds the result to its verdicts.
func (p *Packer) Learn(v *Verdicts, t *Type, trip []int32) {
	v.Known |= t.Bit
	if p.loader.Fits(t.Hold, p.itemsOf(trip)) {
		v.Yes |= t.Bit
	}
}

func (p *Packer) itemsOf(trip []int32) []loading.Item {
	p.items = p.items[:0]
	for stop, v := range trip {
		for _, item := range p.in.items[v] {
			item.Stop = stop
			p.items = append(p.items, item)
		}
	}
	return p.items
}

// FitsTrip reports whether the type may serve the trip's visits and can load them.
func (p *Packer) FitsTrip(t *Type, trip []int32) bool {
	c := t.Class
	var key uint64
	var litres model.Litres
	for _, v := range trip {
		if c.Admits[v]&t.Bit == 0 {
			return false
		}
		if c.Ordered {
			key = Mix(key)
		}
		key, litres = key+c.Keys[v], litres+p.in.Litres[v]
	}
	switch {
	case litres > t.Hold.Room():
		return false
	case c.Plain:
		return true
	case c.Loading == model.Bulk:
		return p.loader.Fits(t.Hold, p.itemsOf(trip))
	}
	verdicts := p.Recall(c, key)
	if verdicts.Known&t.Bit == 0 {
		p.Learn(verdicts, t, trip)
	}
	return verdicts.Yes&t.Bit != 0
}

// Fits is FitsTrip for every trip of a route.
func (p *Packer) Fits(t *Type, route []int32) bool {
	for trip := range p.in.Trips(route) {
		if !p.FitsTrip(t, trip) {
			return false
		}
	}
	return true
}
