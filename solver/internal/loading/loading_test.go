package loading

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fuelplan/fuelplan/solver/model"
)

// onRandomDays runs a test on days of one to three trips. The test reports whether a day could be loaded.
func onRandomDays(t *testing.T, days int, test func(truckDay, *Loader) bool) {
	t.Helper()
	r := rand.New(rand.NewPCG(1, uint64(days)))
	var loader Loader
	days *= *scale
	loaded, unsure := 0, 0
	for i := range days {
		if loader.GaveUp = false; test(drawDay(r, max(1, i%4)), &loader) {
			loaded++
		}
		if loader.GaveUp {
			unsure++
		}
	}
	if loaded < days/5 || loaded > days*4/5 || unsure > days/100 {
		t.Fatalf("of %d days, %d can be loaded and %d are unsure, so one answer is hardly tested", days, loaded, unsure)
	}
}

var scale = flag.Int("scale", 1, "how many times the usual number of random days to try")

func TestFitsMatchesBruteForce(t *testing.T) {
	onRandomDays(t, 1000, func(d truckDay, l *Loader) bool {
		want := len(d.outcomes(d.trips[0])) > 0
		if got := l.Fits(d.hold(), d.trips[0]); got != want && (got || !l.GaveUp) {
			t.Fatalf("%+v: fits is %v", d, got)
		}
		return want
	})
}

func TestCheapestMatchesBruteForce(t *testing.T) {
	onRandomDays(t, 3000, func(d truckDay, l *Loader) bool {
		want, loadable := d.bruteForce(nil)
		loads, ok := l.Cheapest(d.hold(), d.trips)
		if ok != loadable && (ok || !l.GaveUp) {
			t.Fatalf("%+v: loadable is %v", d, ok)
		}
		if ok {
			if got := d.check(t, loads); !got.same(want) && !l.GaveUp {
				t.Fatalf("%+v: %+v costs %+v, and brute force %+v", d, loads, got, want)
			}
		}
		return ok
	})
}

func TestCheapestSaysToTheLitreHowMuchMoreATripTakes(t *testing.T) {
	onRandomDays(t, 800, func(d truckDay, l *Loader) bool {
		d.trips, d.table = d.trips[:1], nil
		items := d.trips[0]
		for i := range items {
			items[i].Least, items[i].Most = items[i].Want, items[i].Want
		}
		asked := &items[len(items)/2]
		asked.Least, asked.Want, asked.Most, asked.Short, asked.Over = 1, 25, 25, 1, 1
		want, loadable := d.bruteForce(nil)
		loads, ok := l.Cheapest(d.hold(), d.trips)
		if ok != loadable || l.GaveUp || ok && !d.check(t, loads).same(want) {
			t.Fatalf("%+v: got %+v, and brute force is %v litres short", d, loads, want.cost)
		}
		return ok
	})
}

func TestFinalChangesProductAsSeldomAsBruteForce(t *testing.T) {
	onRandomDays(t, 1500, func(d truckDay, l *Loader) bool {
		h := d.hold()
		chosen, ok := l.Cheapest(h, d.trips)
		if !ok {
			return false
		}
		allows := func(k int, o outcomeOf, b bill) bool {
			for i, litres := range chosen[k].Litres {
				if litres != model.Litres(o.litres[i]) {
					return false
				}
			}
			return b.within(bill{cost: chosen[k].Cost, time: chosen[k].Time})
		}
		final := l.Final(h, d.trips, chosen, 2)
		got := d.check(t, final)
		for k, load := range final {
			if o, _ := d.outcome(d.trips[k], load.Parts); !allows(k, o, bill{cost: load.Cost, time: load.Time}) {
				t.Fatalf("%+v: %+v has other litres or costs more than %+v", d, load, chosen[k])
			}
		}
		if want, _ := d.bruteForce(allows); want.less(got) {
			t.Fatalf("%+v: %+v comes to %+v, and brute force to %+v", d, final, got, want)
		}
		return true
	})
}

func TestEveryAmountWithinTheSlackIsLegal(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	onRandomDays(t, 600, func(d truckDay, l *Loader) bool {
		h, items := d.hold(), d.trips[0]
		loads, ok := l.Cheapest(h, d.trips[:1])
		if !ok {
			return false
		}
		slack := l.Slack(h, items, loads[0])
		want, _ := d.outcome(items, loads[0].Parts)
		for i := range items {
			items[i].Least = 1
		}
		legal := map[[6]int8]bool{}
		for o := range d.outcomes(items) {
			legal[o.litres] = legal[o.litres] || o.products == want.products || d.terms.Loading == model.Bulk
		}
		for try := range 10 {
			for i, least := range slack {
				want.litres[i] = int8(least + min(model.Litres(try), model.Litres(r.Int64N(int64(loads[0].Litres[i]-least+1)))))
			}
			if !legal[want.litres] {
				t.Fatalf("%+v: %v is within the slack %v of %+v", d, want.litres, slack, loads[0])
			}
		}
		return true
	})
}

func TestSlackReachesDownToTheLeastFill(t *testing.T) {
	var l Loader
	h, items := tanker(5000, 3000, 1000), orders(7900, 1000)
	loads, _ := l.Cheapest(h, [][]Item{items})
	// 80% of 5,000 + 3,000, and of 1,000.
	if got := l.Slack(h, items, loads[0]); !slices.Equal(got, []model.Litres{6400, 800}) {
		t.Fatalf("the slack is %v", got)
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
