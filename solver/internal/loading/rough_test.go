package loading

import (
	"math/rand/v2"
	"testing"

	"github.com/fuelplan/fuelplan/solver/model"
)

func TestARoughLoadingIsLegalAndSaysThatItIsNotSure(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	var l Loader
	loaded := 0
	for range 1000 {
		d := drawDay(r, 1+r.IntN(2))
		for _, items := range d.trips {
			for i := range items {
				items[i].Rough = true
			}
		}
		want, loadable := d.bruteForce(nil)
		l.GaveUp = false
		loads, ok := l.Cheapest(d.hold(), d.trips)
		if ok != loadable {
			t.Fatalf("%+v: loadable is %v", d, ok)
		}
		if ok {
			if loaded++; !d.check(t, loads).same(want) && !l.GaveUp {
				t.Fatalf("%+v: %+v passes for the cheapest", d, loads)
			}
		}
	}
	if loaded < 200 {
		t.Fatalf("only %d days can be loaded", loaded)
	}
}

func TestARoughLoadingDeliversNearlyAsMuchAsTheCheapest(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	var l Loader
	h := tanker(6000, 4000, 3000, 3500, 2600, 3900, 2700, 5300)
	var worth, lost float64
	for range 200 {
		items := make([]Item, 3+r.IntN(4))
		for i := range items {
			room, price := model.Litres(3000+r.IntN(10_000)), 0.003+0.005*r.Float64()
			items[i] = Item{Stop: i, Least: 1000, Want: room, Most: room, Short: price, Over: price}
		}
		cheapest, fits := l.Cheapest(h, [][]Item{items})
		for i := range items {
			items[i].Rough = true
		}
		rough, ok := l.Cheapest(h, [][]Item{items})
		if ok != fits || ok && (!legal(h, items, rough[0]) || h.Shortfall(append([]Item{}, items...)) > cheapest[0].Cost+1e-9) {
			t.Fatalf("%+v are loaded as %+v, and at best as %+v", items, rough, cheapest)
		}
		for i := 0; ok && i < len(items); i++ {
			worth += items[i].Short * float64(cheapest[0].Litres[i])
		}
		if ok {
			lost += rough[0].Cost - cheapest[0].Cost
		}
	}
	if worth == 0 || lost > 0.01*worth {
		t.Errorf("of litres worth %.0f, the rough loadings lose %.0f", worth, lost)
	}
}
