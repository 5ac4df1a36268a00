package loading

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fuelplan/fuelplan/solver/model"
)

// A truckDay is tiny, so that brute force can try every number of litres in every compartment.
type truckDay struct {
	terms     model.Terms
	payload   int64
	dedicated map[int]int
	table     [][]Changeover
	last      []int
	trips     [][]Item
}

const products = 3

func drawDay(r *rand.Rand, trips int) truckDay {
	d := truckDay{terms: model.Terms{Loading: []model.Loading{model.Compartments, model.Metered, model.Bulk}[r.IntN(5)/2]}}
	adr, ranged, bulk := r.IntN(2) == 0, r.IntN(2) == 0, d.terms.Loading == model.Bulk
	sizes := []model.Litres{model.Litres(8 + r.IntN(15))}
	if !bulk {
		sizes = nil
		for range min(4, trips+r.IntN(4)) {
			sizes = append(sizes, model.Litres(2+r.IntN(9)))
		}
		if r.IntN(3) == 0 {
			sizes[0] = sizes[len(sizes)-1]
		}
	}
	for _, size := range sizes {
		fill := model.Fill{Least: 1, Most: size - model.Litres(r.IntN(8)/7)}
		switch {
		case adr && size >= 5:
			fill.Low, fill.Least = size/5, (4*size+4)/5
		case !adr && d.terms.Loading == model.Compartments:
			fill.Least = (4*size + 4) / 5
		}
		d.terms.Fills = append(d.terms.Fills, fill)
	}
	if r.IntN(3) == 0 {
		d.payload = int64(5 + r.IntN(12))
	}
	if !bulk && r.IntN(4) == 0 {
		d.dedicated = map[int]int{r.IntN(len(sizes)): r.IntN(products)}
	}
	if !bulk && r.IntN(3) > 0 {
		for range sizes {
			d.last = append(d.last, r.IntN(products+1)-1)
		}
	}
	if !bulk && r.IntN(1+trips) > 0 {
		for from := range products {
			d.table = append(d.table, make([]Changeover, products))
			for to := range products {
				if from != to && r.IntN(3) > 0 {
					d.table[from][to] = Changeover{Cost: float64(r.IntN(4)) * 1.5, Time: model.Seconds(r.IntN(3)), Never: r.IntN(4) == 0}
				}
			}
		}
	}
	for range trips {
		var items []Item
		for stop := range 1 + r.IntN(max(2, 4-trips)) {
			for _, product := range r.Perm(products)[:1+r.IntN(4)/3] {
				items = append(items, drawItem(r, stop, product, ranged, bulk))
			}
		}
		d.trips = append(d.trips, items)
	}
	return d
}

func drawItem(r *rand.Rand, stop, product int, ranged, returns bool) Item {
	want := model.Litres(1 + r.IntN(9))
	item := Item{Stop: stop, Product: product, Least: want, Want: want, Most: want, Density: model.Density(700 + 130*product)}
	if ranged {
		item.Least, item.Most = max(1, want-model.Litres(r.IntN(5))), want+model.Litres(r.IntN(3))
		deviation, freight := float64(r.IntN(4)), 0.3*float64(r.IntN(5)-1)
		item.Short, item.Over = deviation-freight, deviation+freight
	}
	if returns && r.IntN(3) == 0 {
		item.Return = model.Litres(r.IntN(12))
	}
	return item
}

func (d truckDay) hold() *Hold {
	h := NewHold(d.terms, d.payload)
	for compartment, product := range d.dedicated {
		h.Dedicate(compartment, product)
	}
	h.SetChangeovers(d.table, d.last)
	return h
}

// outcomeOf is what a trip's loading comes to: the litres of each item, and each compartment's product.
type outcomeOf struct {
	litres   [6]int8
	products [4]int8
}

var nothing = outcomeOf{products: [4]int8{NoProduct, NoProduct, NoProduct, NoProduct}}

// draw adds what one compartment gives the items to an outcome, and reports whether that is legal.
func (d truckDay) draw(items []Item, compartment int, draws [6]int8, o *outcomeOf) bool {
	var level model.Litres
	for i, item := range items {
		if draws[i] == 0 {
			continue
		}
		if level > 0 && (d.terms.Loading == model.Compartments || d.terms.Loading == model.Metered && int(o.products[compartment]) != item.Product) {
			return false
		}
		if only, ok := d.dedicated[compartment]; ok && only != item.Product {
			return false
		}
		o.products[compartment], level = int8(item.Product), level+model.Litres(draws[i])
		o.litres[i] += draws[i]
	}
	for i, item := range items {
		if (i == 0 || item.Stop != items[i-1].Stop) && !d.terms.Fills[compartment].Allows(level) {
			return false
		}
		level += item.Return - model.Litres(draws[i])
	}
	return d.terms.Fills[compartment].Allows(level)
}

// priceOf is what the litres cost, and whether they keep to their ranges and the payload.
func (d truckDay) priceOf(items []Item, o outcomeOf) (cost float64, ok bool) {
	var grams int64
	for i, item := range items {
		litres := model.Litres(o.litres[i])
		if litres < item.Least || litres > item.Most {
			return 0, false
		}
		cost += item.Short*float64(max(item.Want-litres, 0)) + item.Over*float64(max(litres-item.Want, 0))
		grams += int64(litres) * int64(item.Density)
	}
	for i, item := range items {
		if (i == 0 || item.Stop != items[i-1].Stop) && d.payload > 0 && grams > d.payload*1000 {
			return 0, false
		}
		grams += (int64(item.Return) - int64(o.litres[i])) * int64(item.Density)
	}
	return cost, d.payload == 0 || grams <= d.payload*1000
}

// outcomes lists every legal loading of a trip, with the price of its litres.
func (d truckDay) outcomes(items []Item) map[outcomeOf]float64 {
	reached := map[outcomeOf]bool{nothing: true}
	for compartment, fill := range d.terms.Fills {
		var ways []outcomeOf
		var each func(i int, draws [6]int8, left model.Litres)
		each = func(i int, draws [6]int8, left model.Litres) {
			if o := nothing; i == len(items) {
				if d.draw(items, compartment, draws, &o) {
					ways = append(ways, o)
				}
				return
			}
			for litres := range min(left, items[i].Most) + 1 {
				draws[i] = int8(litres)
				each(i+1, draws, left-litres)
			}
		}
		each(0, [6]int8{}, fill.Most)
		next := map[outcomeOf]bool{}
		for before := range reached {
			for _, way := range ways {
				o, within := before, true
				o.products[compartment] = way.products[compartment]
				for i, item := range items {
					o.litres[i] += way.litres[i]
					within = within && model.Litres(o.litres[i]) <= item.Most
				}
				if within {
					next[o] = true
				}
			}
		}
		reached = next
	}
	legal := map[outcomeOf]float64{}
	for o := range reached {
		if cost, ok := d.priceOf(items, o); ok {
			legal[o] = cost
		}
	}
	return legal
}

// bill is what loadings cost, and how often a compartment changes product in them.
type bill struct {
	cost    float64
	time    model.Seconds
	changes int
}

func (a bill) plus(b bill) bill { return bill{a.cost + b.cost, a.time + b.time, a.changes + b.changes} }

func (a bill) same(b bill) bool { return math.Abs(a.cost-b.cost) < 1e-6 && a.time == b.time }

func (a bill) within(b bill) bool { return a.cost < b.cost+1e-6 && a.time <= b.time }

func (a bill) less(b bill) bool {
	if a.same(b) {
		return a.changes < b.changes
	}
	return a.cost < b.cost-1e-6 || a.cost < b.cost+1e-6 && a.time < b.time
}

func (d truckDay) start() [4]int8 {
	held := nothing.products
	for i, product := range d.last {
		held[i] = int8(product)
	}
	return held
}

// changeOver bills a trip's changeovers, and gives what the compartments held last after it.
func (d truckDay) changeOver(held [4]int8, o outcomeOf) (b bill, after [4]int8, ok bool) {
	for i, to := range o.products {
		if from := held[i]; to != NoProduct && from != NoProduct && from != to && d.terms.Loading != model.Bulk {
			if b.changes++; d.table != nil {
				c := d.table[from][to]
				if b.cost, b.time = b.cost+c.Cost, b.time+c.Time; c.Never {
					return b, held, false
				}
			}
		}
		if to != NoProduct {
			held[i] = to
		}
	}
	return b, held, true
}

// bruteForce is the least bill of the day, of the loadings that a filter allows on each trip.
func (d truckDay) bruteForce(allows func(trip int, o outcomeOf, b bill) bool) (best bill, ok bool) {
	states := map[[4]int8]bill{d.start(): {}}
	for k, items := range d.trips {
		next := map[[4]int8]bill{}
		for o, cost := range d.outcomes(items) {
			for held, before := range states {
				b, after, legal := d.changeOver(held, o)
				if b.cost += cost; !legal || allows != nil && !allows(k, o, b) {
					continue
				}
				if known, met := next[after]; !met || before.plus(b).less(known) {
					next[after] = before.plus(b)
				}
			}
		}
		states = next
	}
	for _, b := range states {
		if !ok || b.less(best) {
			best, ok = b, true
		}
	}
	return best, ok
}

// outcome checks that parts are a legal way to draw from each compartment.
func (d truckDay) outcome(items []Item, parts []Part) (o outcomeOf, ok bool) {
	o = nothing
	for compartment := range d.terms.Fills {
		var draws [6]int8
		for _, part := range parts {
			if part.Compartment == compartment {
				draws[part.Item] += int8(part.Litres)
			}
		}
		if !d.draw(items, compartment, draws, &o) {
			return o, false
		}
	}
	return o, true
}

// check fails the test unless the loadings are legal and say truly what they cost.
func (d truckDay) check(t *testing.T, loads []Loaded) (sum bill) {
	t.Helper()
	held := d.start()
	for k, items := range d.trips {
		o, drawn := d.outcome(items, loads[k].Parts)
		cost, priced := d.priceOf(items, o)
		b, after, changed := d.changeOver(held, o)
		if b.cost += cost; !drawn || !priced || !changed || !b.same(bill{cost: loads[k].Cost, time: loads[k].Time}) {
			t.Fatalf("%+v: trip %d of %+v is illegal, or really costs %+v", d, k, loads, b)
		}
		for i := range items {
			if loads[k].Litres[i] != model.Litres(o.litres[i]) {
				t.Fatalf("%+v: the parts of %+v do not sum to its litres", d, loads[k])
			}
		}
		sum, held = sum.plus(b), after
	}
	return sum
}
