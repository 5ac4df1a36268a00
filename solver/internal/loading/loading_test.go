package loading

import (
	"math/rand/v2"
	"testing"

	"github.com/fuelplan/fuelplan/solver/model"
)

// A case is tiny, so that brute force can try every number of litres in every compartment.
type loadCase struct {
	terms   model.Terms
	payload int64
	items   []Item
}

func drawCase(r *rand.Rand) loadCase {
	c := loadCase{terms: model.Terms{Loading: []model.Loading{model.Compartments, model.Metered, model.Bulk}[r.IntN(3)]}}
	adr, ranged := r.IntN(2) == 0, r.IntN(2) == 0
	for range 1 + r.IntN(4) {
		size := model.Litres(2 + r.IntN(9))
		fill := model.Fill{Least: 1, Most: size - model.Litres(r.IntN(8)/7)}
		switch {
		case adr && size >= 5:
			fill.Low, fill.Least = size/5, (4*size+4)/5
		case !adr && c.terms.Loading == model.Compartments:
			fill.Least = (4*size + 4) / 5
		}
		c.terms.Fills = append(c.terms.Fills, fill)
	}
	if c.terms.Loading == model.Bulk {
		c.terms.Fills = []model.Fill{{Least: 1, Most: model.Litres(8 + r.IntN(15))}}
	}
	if r.IntN(3) == 0 {
		c.payload = int64(5 + r.IntN(12))
	}
	for stop := range 1 + r.IntN(3) {
		for _, product := range r.Perm(2)[:1+r.IntN(4)/3] {
			want := model.Litres(1 + r.IntN(9))
			item := Item{Stop: stop, Product: product, Least: want, Want: want, Most: want, Density: model.Density(700 + 200*product)}
			if ranged {
				item.Least, item.Most = max(1, want-model.Litres(r.IntN(3))), want+model.Litres(r.IntN(3))
			}
			if c.terms.Loading == model.Bulk && r.IntN(3) == 0 {
				item.Return = model.Litres(r.IntN(12))
			}
			c.items = append(c.items, item)
		}
	}
	return c
}

// legalDraws reports whether one compartment may give the items these litres.
func (c loadCase) legalDraws(compartment int, draws []model.Litres) bool {
	var level model.Litres
	first := -1
	for i, litres := range draws {
		if litres == 0 {
			continue
		}
		if first >= 0 && (c.terms.Loading == model.Compartments || c.terms.Loading == model.Metered && c.items[first].Product != c.items[i].Product) {
			return false
		}
		first, level = i, level+litres
	}
	for i, item := range c.items {
		if (i == 0 || item.Stop != c.items[i-1].Stop) && !c.terms.Fills[compartment].Allows(level) {
			return false
		}
		level += item.Return - draws[i]
	}
	return c.terms.Fills[compartment].Allows(level)
}

// off is how far the totals are from the orders, or -1 if they break a range or the payload.
func (c loadCase) off(totals []model.Litres) (off model.Litres) {
	var grams int64
	for i, item := range c.items {
		if totals[i] < item.Least || totals[i] > item.Most {
			return -1
		}
		off += max(totals[i]-item.Want, item.Want-totals[i])
		grams += int64(totals[i]) * int64(item.Density)
	}
	for i, item := range c.items {
		if (i == 0 || item.Stop != c.items[i-1].Stop) && c.payload > 0 && grams > c.payload*1000 {
			return -1
		}
		grams += int64(item.Return-totals[i]) * int64(item.Density)
	}
	if c.payload > 0 && grams > c.payload*1000 {
		return -1
	}
	return off
}

// bruteForce is the least off of any legal loading, or -1.
func (c loadCase) bruteForce() model.Litres {
	type totals [6]model.Litres
	reached := map[totals]bool{{}: true}
	for compartment, fill := range c.terms.Fills {
		var ways []totals
		var draw func(i int, t totals, left model.Litres)
		draw = func(i int, t totals, left model.Litres) {
			if i == len(c.items) {
				if c.legalDraws(compartment, t[:i]) {
					ways = append(ways, t)
				}
				return
			}
			for t[i] = 0; t[i] <= min(left, c.items[i].Most); t[i]++ {
				draw(i+1, t, left-t[i])
			}
		}
		draw(0, totals{}, fill.Most)
		next := map[totals]bool{}
		for before := range reached {
			for _, way := range ways {
				within := true
				for i, item := range c.items {
					way[i] += before[i]
					within = within && way[i] <= item.Most
				}
				if within {
					next[way] = true
				}
			}
		}
		reached = next
	}
	best := model.Litres(-1)
	for t := range reached {
		if off := c.off(t[:]); off >= 0 && (best < 0 || off < best) {
			best = off
		}
	}
	return best
}

func TestLoadingMatchesBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var loader Loader
	fitting := 0
	const cases = 12_000
	for range cases {
		c := drawCase(r)
		hold := NewHold(c.terms, c.payload)
		want := c.bruteForce()
		parts, off, ok := loader.Load(hold, c.items)
		if ok != (want >= 0) {
			t.Fatalf("%+v: loadable is %v, but brute force is off by %d", c, ok, want)
		}
		if !ok {
			continue
		}
		fitting++
		totals := make([]model.Litres, len(c.items))
		for compartment := range c.terms.Fills {
			draws := make([]model.Litres, len(c.items))
			for _, part := range parts {
				if part.Compartment == compartment {
					draws[part.Item] += part.Litres
					totals[part.Item] += part.Litres
				}
			}
			if !c.legalDraws(compartment, draws) {
				t.Fatalf("%+v: compartment %d of %+v is illegal", c, compartment, parts)
			}
		}
		if c.off(totals) != off {
			t.Fatalf("%+v: %+v is off by %d, not %d", c, parts, c.off(totals), off)
		}
		// Where stop order matters the ranges close one by one: exact whenever
		// the ordered litres fit, but not always the least in all.
		stepwise := hold.Surges() || c.terms.Loading == model.Bulk && c.payload > 0
		if off != want && (want == 0 || !stepwise) {
			t.Fatalf("%+v: off by %d, and brute force by %d", c, off, want)
		}
	}
	if fitting < cases/5 || fitting > cases*4/5 {
		t.Fatalf("%d of %d cases fit, so one answer is hardly tested", fitting, cases)
	}
}

func tanker(sizes ...model.Litres) *Hold {
	terms := model.Terms{Loading: model.Compartments}
	for _, size := range sizes {
		terms.Fills = append(terms.Fills, model.Fill{Least: size * 4 / 5, Most: size})
	}
	return NewHold(terms, 0)
}

func orders(litres ...model.Litres) []Item {
	items := make([]Item, len(litres))
	for i, l := range litres {
		items[i] = Item{Stop: i, Least: l, Want: l, Most: l}
	}
	return items
}

// An order fits a set of compartments exactly when it is from 80% to 100% of their size.
func TestFullSizeTankersMatchEveryAssignment(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	var loader Loader
	fitting := 0
	for range 1500 {
		sizes, litres := make([]model.Litres, 7+r.IntN(5)), make([]model.Litres, 3+r.IntN(6))
		for i := range sizes {
			sizes[i] = model.Litres(20+5*r.IntN(9)) * 100
		}
		for i := range litres {
			litres[i] = model.Litres(32+r.IntN(40+100*r.IntN(2))) * 50
		}
		size := make([]model.Litres, 1<<len(sizes))
		for set := range size {
			for i := range sizes {
				size[set] += sizes[i] * model.Litres(set>>i&1)
			}
		}
		free := map[int]bool{len(size) - 1: true}
		for _, q := range litres {
			next := map[int]bool{}
			for left := range free {
				for set := left; set > 0; set = (set - 1) & left {
					if 4*size[set] <= 5*q && q <= size[set] {
						next[left&^set] = true
					}
				}
			}
			free = next
		}
		hold, listed := tanker(sizes...), map[model.Litres]*Ways{}
		var ways []*Ways
		for _, q := range litres {
			if listed[q] == nil {
				listed[q] = hold.ListWays(q, q)
			}
			ways = append(ways, listed[q])
		}
		if got := loader.FitsWays(hold, ways); got != (len(free) > 0) {
			t.Fatalf("%v in %v: fits by its ways is %v", litres, sizes, got)
		}
		if got := loader.Fits(hold, orders(litres...)); got != (len(free) > 0) {
			t.Fatalf("%v in %v: fits is %v", litres, sizes, got)
		} else if got {
			fitting++
		}
	}
	if fitting < 150 {
		t.Fatalf("only %d cases fit", fitting)
	}
}

func TestTheLoadingTestAllocatesNothing(t *testing.T) {
	var loader Loader
	hold, items := tanker(4300, 4600, 4300, 2900, 2900, 2900, 4200), orders(2500, 8000, 2500, 4000)
	if allocs := testing.AllocsPerRun(20, func() { loader.Fits(hold, items) }); allocs != 0 {
		t.Fatalf("%v allocations a test", allocs)
	}
}
