package routing

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/loading"
	"github.com/fuelplan/fuelplan/solver/model"
)

// maxListed bounds the pairs of a type and a quantity whose ways are listed ahead.
const maxListed = 30_000

// maxRemembered bounds the loads whose verdicts one packer keeps.
const maxRemembered = 1 << 18

// listWays prepares the quick loading test for the types that have one.
func (in *Instance) listWays() {
	var quantities [][2]model.Litres
	numbers := map[[2]model.Litres]int32{}
	in.quantities = make([][]int32, in.N)
	for v, items := range in.items {
		for _, item := range items {
			q := [2]model.Litres{item.Least, item.Most}
			if item.Return > 0 {
				q = [2]model.Litres{} // no compartment takes it
			}
			if _, known := numbers[q]; !known {
				numbers[q], quantities = int32(len(quantities)), append(quantities, q)
			}
			in.quantities[v] = append(in.quantities[v], numbers[q])
		}
	}
	for _, t := range in.Types[:min(len(in.Types), maxListed/len(quantities))] {
		for _, q := range quantities {
			ways := t.Hold.ListWays(q[0], q[1])
			if t.ways = append(t.ways, ways); ways == nil {
				t.ways = nil
				break
			}
		}
	}
}

// Packer answers loading questions and remembers the answers. It serves one goroutine.
type Packer struct {
	in     *Instance
	loader loading.Loader
	items  []loading.Item
	ways   []*loading.Ways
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
	for size < maxRemembered && size < int(in.N)*int(in.N)*32 {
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
	if p.test(t, trip) {
		v.Yes |= t.Bit
	}
}

func (p *Packer) test(t *Type, trip []int32) bool {
	if t.ways == nil {
		return p.loader.Fits(t.Hold, p.itemsOf(trip))
	}
	p.ways = p.ways[:0]
	for _, v := range trip {
		for _, q := range p.in.quantities[v] {
			p.ways = append(p.ways, t.ways[q])
		}
	}
	return p.loader.FitsWays(t.Hold, p.ways)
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
