package solver_test

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// drop is the litres of one item that a trip brings to one of its stops.
type drop struct {
	*item
	stop   int
	litres model.Litres
}

// draw is what one compartment gives each drop of a trip. It is nil if the compartment travels empty.
type draw []model.Litres

// mayHold reports whether a compartment may travel with so many litres.
func (o *oracle) mayHold(t *model.Truck, compartment int, litres model.Litres) bool {
	size := t.Compartments[compartment]
	if t.Loading == model.Bulk {
		size = t.Capacity()
	}
	switch share := float64(litres) / float64(size); {
	case share > o.Rules.MaxFill.Float():
		return false
	case o.Rules.FillRule == model.ADRRule: // these days give each compartment's size as its shell
		return size <= 7500 || t.Baffled || share <= 0.2 || share >= 0.8
	case t.Loading == model.Compartments:
		return litres == 0 || share >= o.Rules.MinFill.Float()
	}
	return true
}

// onEachLeg reports whether what is aboard passes a test as the truck leaves the depot and each stop.
func onEachLeg(drops []drop, amount func(i int) (out, back int64), test func(aboard int64) bool) bool {
	var aboard int64
	for i := range drops {
		out, _ := amount(i)
		aboard += out
	}
	for i := range drops {
		if (i == 0 || drops[i].stop != drops[i-1].stop) && !test(aboard) {
			return false
		}
		out, back := amount(i)
		aboard += back - out
	}
	return test(aboard)
}

// loadingsOf lists a loading of the drops for each way to give the compartments products.
func (o *oracle) loadingsOf(t *model.Truck, drops []drop) [][]draw {
	key := []byte(t.Code)
	for _, d := range drops {
		key = append(append(key, byte(d.stop), byte(d.litres/o.unit), byte(d.returns/o.unit)), d.product...)
	}
	list, known := o.loadings[string(key)]
	if known {
		return list
	}
	light := t.PayloadKg == 0 || onEachLeg(drops, func(i int) (out, back int64) {
		density := int64(o.product(drops[i].product).Density)
		return int64(drops[i].litres) * density, int64(drops[i].returns) * density
	}, func(grams int64) bool { return grams <= t.PayloadKg*1000 })
	if light && (t.Loading == model.Bulk || !some(drops, func(d drop) bool { return d.returns > 0 })) {
		list = o.listLoadings(t, drops)
	}
	o.loadings[string(key)] = list
	return list
}

func (o *oracle) listLoadings(t *model.Truck, drops []drop) (list [][]draw) {
	owed := make([]model.Litres, len(drops))
	for i, d := range drops {
		owed[i] = d.litres
	}
	draws := make([]draw, len(t.Compartments))
	if t.Loading == model.Bulk {
		draws = draws[:1]
	}
	met := map[string]bool{}
	var fill func(compartment int, products string)
	// give tries all that a compartment, which first serves one drop, can give drop i and the later ones.
	var give func(compartment, first, i int, products string)
	fill = func(compartment int, products string) {
		var room, need model.Litres
		for _, size := range t.Compartments[compartment:] {
			room += size
		}
		for _, litres := range owed {
			need += litres
		}
		if need > room || compartment == len(draws) && (need > 0 || met[products]) {
			return
		} else if compartment == len(draws) {
			loading := make([]draw, len(draws))
			for c := range draws {
				loading[c] = slices.Clone(draws[c])
			}
			met[products], list = true, append(list, loading)
			return
		}
		draws[compartment] = nil
		fill(compartment+1, products+"|")
		for first, d := range drops {
			if cmp.Or(t.Dedicated[compartment+1], d.product) == d.product {
				draws[compartment] = make(draw, len(drops))
				give(compartment, first, first, products+d.product+"|")
			}
		}
	}
	give = func(compartment, first, i int, products string) {
		given := draws[compartment]
		if len(list) > 0 && len(o.Changeovers) == 0 {
			return // one loading is then as good as another
		} else if i == len(drops) {
			if onEachLeg(drops, func(i int) (out, back int64) { return int64(given[i]), int64(drops[i].returns) },
				func(litres int64) bool { return o.mayHold(t, compartment, model.Litres(litres)) }) {
				fill(compartment+1, products)
			}
			return
		}
		least, most := model.Litres(0), owed[i]
		switch {
		case t.Loading == model.Bulk:
			least = most
		case i == first:
			least = o.unit
		case t.Loading == model.Compartments || drops[i].product != drops[first].product:
			most = 0
		}
		for litres := most; litres >= least; litres -= o.unit {
			given[i], owed[i] = litres, owed[i]-litres
			give(compartment, first, i+1, products)
			given[i], owed[i] = 0, owed[i]+litres
		}
	}
	fill(0, "")
	return list
}

// changeOver prices a loading after what the compartments held, and says what they hold then.
func (o *oracle) changeOver(t *model.Truck, held map[int]string, drops []drop, loading []draw) (cost float64, takes int, after map[int]string, ok bool) {
	if len(o.Changeovers) == 0 || t.Loading == model.Bulk {
		return 0, 0, held, true
	}
	after = map[int]string{}
	for compartment, given := range loading {
		from := held[compartment+1]
		after[compartment+1] = from
		if first := slices.IndexFunc(given, func(litres model.Litres) bool { return litres > 0 }); first >= 0 {
			change := find(o.Changeovers, func(c model.Changeover) bool { return c.From == from && c.To == drops[first].product })
			if change.Never {
				return 0, 0, nil, false
			}
			cost, takes, after[compartment+1] = cost+change.Cost.Float(), takes+minutes(change.Time), drops[first].product
		}
	}
	return cost, takes, after, true
}
