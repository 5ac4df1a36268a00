package loading

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/fuelplan/fuelplan/solver/model"
)

// fleet draws synthetic trucks of full size, with trips that nearly fill them.
type fleet struct {
	name                string
	compartments, sizes int // sizes is how many a compartment's is drawn from
	trips               int
	metered, adr        bool
	ranged, changeovers bool
	fullest             float64
}

var fleets = []fleet{
	{name: "ordinary", compartments: 9, sizes: 8, trips: 3, fullest: 0.9},
	{name: "ranges", compartments: 9, sizes: 8, trips: 3, ranged: true, fullest: 1},
	{name: "changeovers", compartments: 7, sizes: 8, trips: 3, changeovers: true, fullest: 0.8},
	{name: "metered", compartments: 5, sizes: 8, trips: 3, metered: true, ranged: true, changeovers: true, fullest: 0.9},
	{name: "surge", compartments: 4, sizes: 8, trips: 1, metered: true, adr: true, ranged: true, fullest: 1},
	{name: "twenty", compartments: 20, sizes: 2200, trips: 1, fullest: 1},
	{name: "twenty-ranges", compartments: 20, sizes: 2200, trips: 1, ranged: true, fullest: 1},
	{name: "twenty-surge", compartments: 20, sizes: 2200, trips: 2, metered: true, adr: true, ranged: true, changeovers: true, fullest: 1},
	{name: "fifteen", compartments: 15, sizes: 10, trips: 1, fullest: 1},
}

func (f fleet) draw(r *rand.Rand) (*Hold, [][]Item) {
	terms := model.Terms{Loading: model.Compartments}
	if f.metered {
		terms.Loading = model.Metered
	}
	var room model.Litres
	for range f.compartments {
		size := model.Litres(20_000+r.IntN(f.sizes)*40_000/f.sizes) / model.Litres(f.compartments)
		fill := model.Fill{Least: size * 4 / 5, Most: size}
		if f.adr {
			fill.Low = size / 5
		} else if f.metered {
			fill.Least = 1
		}
		terms.Fills, room = append(terms.Fills, fill), room+size
	}
	h := NewHold(terms, int64(room)*78/100)
	if f.changeovers {
		// Two diesels, petrol and a dyed fuel.
		flush, never := Changeover{Cost: 20, Time: 600}, Changeover{Never: true}
		last := make([]int, f.compartments)
		for i := range last {
			last[i] = r.IntN(10) / 3
		}
		h.SetChangeovers([][]Changeover{nil, nil, {flush, flush, {}, flush}, {flush, flush, never, {}}}, last)
	}
	trips := make([][]Item, f.trips)
	for k := range trips {
		left := model.Litres(float64(room) * (f.fullest - 0.2*r.Float64()))
		for stop := 0; left > 2500; stop++ {
			want, product := min(left, model.Litres(25+r.IntN(60))*100), r.IntN(10)/3
			item := Item{Stop: stop, Product: product, Least: want, Want: want, Most: want, Density: []model.Density{840, 835, 745, 850}[product]}
			if f.ranged {
				freight := 0.01 * r.Float64()
				item.Least, item.Most, item.Short, item.Over = want*9/10, want*11/10, 1-freight, 1+freight
			}
			trips[k], left = append(trips[k], item), left-want
		}
	}
	return h, trips
}

// eachDay draws days of a fleet until so many have trips that all fit.
func (f fleet) eachDay(days int, visit func(*Hold, [][]Item)) {
	r := rand.New(rand.NewPCG(4, 4))
	var l Loader
	for days > 0 {
		if h, trips := f.draw(r); !slices.ContainsFunc(trips, func(items []Item) bool { return !l.Fits(h, items) }) {
			visit(h, trips)
			days--
		}
	}
}

func TestOrdinaryTrucksStayWithinTheBudget(t *testing.T) {
	for _, f := range fleets {
		if f.ranged && !f.metered || f.adr || f.compartments > 15 {
			continue
		}
		var l Loader
		r := rand.New(rand.NewPCG(6, 6))
		for range 200 {
			h, trips := f.draw(r)
			if l.Cheapest(h, trips); l.GaveUp {
				t.Fatalf("%s: gave up on %v in %v", f.name, trips, h.slots)
			}
		}
	}
}

// Even sizes that must be brim full cannot take an odd number of litres, which no bound of the search sees.
func TestAHopelessSearchGivesUpAndSaysSo(t *testing.T) {
	terms := model.Terms{Loading: model.Compartments}
	for i := range model.Litres(model.MaxCompartments) {
		terms.Fills = append(terms.Fills, model.Fill{Least: 1000 + 2*i*i, Most: 1000 + 2*i*i})
	}
	var l Loader
	if l.Fits(NewHold(terms, 0), orders(12_001)) || !l.GaveUp {
		t.Fatalf("it fits, or the refusal is called sure")
	}
}

func TestTheWaysThatFitAreALegalLoading(t *testing.T) {
	var l Loader
	fleets[len(fleets)-1].eachDay(200, func(h *Hold, trips [][]Item) {
		trip := &l.day(h, 1)[0]
		trip.gather(trips[0])
		trip.unsure, trip.litres = true, nil
		for _, item := range trips[0] {
			if trip.litres = append(trip.litres, item.Want); h.ListWays(item.Want, item.Want) == nil {
				return
			}
		}
		if !trip.fitsByWays() || !legal(h, trips[0], Loaded{Parts: trip.list(nil, 1), Litres: trip.litres}) {
			t.Fatalf("%v fits %v, but not by its ways", trips[0], h.slots)
		}
	})
}

// legal checks a full-size loading's ranges, payload, and each compartment on each leg.
func legal(h *Hold, items []Item, load Loaded) bool {
	level, holds := map[int]model.Litres{}, map[int]int{}
	got := make([]model.Litres, len(items))
	var grams int64
	for n, part := range slices.Backward(load.Parts) {
		item := items[part.Item]
		if other, used := holds[part.Compartment]; used && (other != item.Product || h.loading == model.Compartments) {
			return false
		}
		holds[part.Compartment] = item.Product
		level[part.Compartment] += part.Litres
		got[part.Item] += part.Litres
		grams += int64(part.Litres) * int64(item.Density)
		for _, s := range h.slots {
			if (n == 0 || items[load.Parts[n-1].Item].Stop != item.Stop) && !s.Allows(level[s.number]) {
				return false
			}
		}
	}
	for i, item := range items {
		if got[i] < item.Least || got[i] > item.Most || got[i] != load.Litres[i] {
			return false
		}
	}
	return grams <= h.grams
}

func TestWhatFitsIsLoadedLegallyAndAlikeWhateverTheBudget(t *testing.T) {
	var used Loader
	for _, f := range fleets {
		f.eachDay(40, func(h *Hold, trips [][]Item) {
			loads, ok := used.Cheapest(h, trips)
			if again, _ := new(Loader).Cheapest(h, trips); !reflect.DeepEqual(loads, again) {
				t.Fatalf("%s, %v: one loader gives %v and another %v", f.name, trips, loads, again)
			}
			if !ok {
				if !f.changeovers {
					t.Fatalf("%s: %v fits %v, but is not loaded", f.name, trips, h.slots)
				}
				return
			}
			for k, final := range used.Final(h, trips, loads, 100) {
				if !legal(h, trips[k], loads[k]) || !legal(h, trips[k], final) || final.Cost > loads[k].Cost+1e-6 {
					t.Fatalf("%s: %v in %v is loaded as %v and %v", f.name, trips[k], h.slots, loads[k], final)
				}
			}
		})
	}
}

func BenchmarkFits(b *testing.B) {
	for _, f := range fleets {
		b.Run(f.name, func(b *testing.B) {
			r := rand.New(rand.NewPCG(5, 5))
			holds, trips := make([]*Hold, 200), make([][][]Item, 200)
			for i := range holds {
				holds[i], trips[i] = f.draw(r)
			}
			var l Loader
			for i := 0; b.Loop(); i = (i + 1) % len(holds) {
				l.Fits(holds[i], trips[i][0])
			}
		})
	}
}

// benchmarkDays times a call on each fleet's days that can be loaded.
func benchmarkDays(b *testing.B, call func(*Loader, *Hold, [][]Item, []Loaded)) {
	for _, f := range fleets {
		b.Run(f.name, func(b *testing.B) {
			var l Loader
			var calls []func()
			f.eachDay(100, func(h *Hold, trips [][]Item) {
				if loads, ok := l.Cheapest(h, trips); ok {
					calls = append(calls, func() { call(&l, h, trips, loads) })
				}
			})
			b.ReportAllocs()
			for i := 0; b.Loop(); i = (i + 1) % len(calls) {
				calls[i]()
			}
		})
	}
}

func BenchmarkCheapest(b *testing.B) {
	benchmarkDays(b, func(l *Loader, h *Hold, trips [][]Item, _ []Loaded) { l.Cheapest(h, trips) })
}

func BenchmarkFinal(b *testing.B) {
	benchmarkDays(b, func(l *Loader, h *Hold, trips [][]Item, loads []Loaded) { l.Final(h, trips, loads, 100) })
}
