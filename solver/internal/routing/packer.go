package routing

import (
	"math"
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
	in.quantities = map[[2]model.Litres]int32{}
	for _, st := range in.Stations {
		for i := 0; st.Whole != nil && i < len(st.Whole.items); i++ {
			if q := quantity(st.Whole.items[i]); in.quantities[q] == 0 {
				quantities = append(quantities, q)
				in.quantities[q] = int32(len(quantities))
			}
		}
	}
	for _, st := range in.Stations {
		if st.Whole != nil {
			in.findWays(st.Whole)
		}
	}
	for _, t := range in.Types[:min(len(in.Types), maxListed/max(len(quantities), 1))] {
		for _, q := range quantities {
			ways := t.Hold.ListWays(q[0], q[1])
			if t.ways = append(t.ways, ways); ways == nil {
				t.ways = nil
				break
			}
		}
	}
}

func quantity(item loading.Item) [2]model.Litres {
	if item.Return > 0 {
		return [2]model.Litres{} // no compartment takes it
	}
	return [2]model.Litres{item.Least, item.Most}
}

// findWays gives a visit the quick test if all its quantities are listed.
func (in *Instance) findWays(v *Visit) {
	for _, item := range v.items {
		number := in.quantities[quantity(item)]
		if number == 0 {
			v.quantities = nil
			return
		}
		v.quantities = append(v.quantities, number-1)
	}
}

// Packer answers loading questions and remembers the answers. It serves one goroutine.
type Packer struct {
	loading.Loader
	in     *Instance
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

func (in *Instance) newPacker() Packer {
	size := 1 << 10
	for size < maxRemembered && size < int(in.N)*int(in.N)*32 {
		size *= 2
	}
	if !slices.ContainsFunc(in.Classes, func(c *Class) bool { return !c.Plain }) {
		size = 1
	}
	return Packer{in: in, memory: make([]Verdicts, size)}
}

// Recall finds the verdicts on a load by the sum of its visits' keys. The result
// is good until the next Recall.
func (p *Packer) Recall(c *Class, key uint64) *Verdicts {
	key += c.salt
	v := &p.memory[key&uint64(len(p.memory)-1)]
	if v.key != key {
		*v = Verdicts{key: key}
	}
	return v
}

// Learn tests a trip's deliveries on a type and adds the result to its verdicts.
func (p *Packer) Learn(v *Verdicts, t *Type, stops []*Visit) {
	v.Known |= t.Bit
	if p.test(t, stops) {
		v.Yes |= t.Bit
	}
}

func (p *Packer) test(t *Type, stops []*Visit) bool {
	if p.in.apart && p.mixes(stops) {
		return false
	}
	var grams int64
	p.ways = p.ways[:0]
	for _, v := range stops {
		if t.ways == nil || v.quantities == nil || v.Ranged && t.Grams < math.MaxInt64 {
			return p.Fits(t.Hold, p.ItemsOf(stops))
		}
		for _, q := range v.quantities {
			p.ways = append(p.ways, t.ways[q])
		}
		grams += v.Grams
	}
	return grams <= t.Grams && p.FitsWays(t.Hold, p.ways)
}

// mixes reports whether two of the stops have products that are kept apart.
func (p *Packer) mixes(stops []*Visit) bool {
	for i, v := range stops {
		for _, other := range stops[:i] {
			for a := range v.Items {
				for b := range other.Items {
					if p.in.Day.KeptApart(v.Items[a].Product, other.Items[b].Product) {
						return true
					}
				}
			}
		}
	}
	return false
}

// ItemsOf lists the items of a trip's deliveries. The result is good until the next call.
func (p *Packer) ItemsOf(stops []*Visit) []loading.Item {
	p.items = p.items[:0]
	for stop, v := range stops {
		for _, item := range v.items {
			item.Stop = stop
			p.items = append(p.items, item)
		}
	}
	return p.items
}

// FitsTrip reports whether the type may make a trip's deliveries and can load them.
func (p *Packer) FitsTrip(t *Type, stops []*Visit) bool {
	c := t.Class
	var key uint64
	var litres model.Litres
	var grams int64
	for _, v := range stops {
		if v.Admits[c.ID]&t.Bit == 0 {
			return false
		}
		if c.Ordered {
			key = Mix(key)
		}
		key, litres, grams = key+c.Key(v), litres+v.Litres, grams+v.Grams
	}
	switch {
	case litres > t.Hold.Room() || grams > t.Grams:
		return false
	case c.Plain:
		return true
	case c.Loading == model.Bulk:
		return p.test(t, stops)
	}
	verdicts := p.Recall(c, key)
	if verdicts.Known&t.Bit == 0 {
		p.Learn(verdicts, t, stops)
	}
	return verdicts.Yes&t.Bit != 0
}

// FitsRoute is FitsTrip for every trip of a route.
func (p *Packer) FitsRoute(t *Type, route []*Visit) bool {
	for _, stops := range Trips(route) {
		if !p.FitsTrip(t, stops) {
			return false
		}
	}
	return true
}
