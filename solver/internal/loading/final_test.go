package loading

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fuelplan/fuelplan/solver/model"
)

func final(t *testing.T, h *Hold, trips ...[]Item) []Loaded {
	t.Helper()
	var l Loader
	loads, ok := l.Cheapest(h, trips)
	if !ok {
		t.Fatalf("%v cannot be loaded", trips)
	}
	return l.Final(h, trips, loads, 100)
}

// compartments lists those that the parts draw on, in order.
func compartments(load Loaded) (numbers []int) {
	for _, part := range load.Parts {
		numbers = append(numbers, part.Compartment)
	}
	return numbers
}

func TestTheLastStopRidesInTheMiddle(t *testing.T) {
	load := final(t, tanker(5000, 5000, 5000, 5000, 5000), orders(10_000, 10_000, 5000))[0]
	// Only pairs about the middle keep the moment at 0 on every leg.
	if got := compartments(load); got[0]+got[1] != 4 || got[2]+got[3] != 4 || got[4] != 2 {
		t.Fatalf("the stops draw on %v", got)
	}
}

func TestAnOrderTakesTwoMiddleCompartmentsRatherThanOneAtTheEnd(t *testing.T) {
	if got := compartments(final(t, tanker(8000, 4000, 4000, 8000), orders(8000))[0]); !slices.Equal(got, []int{1, 2}) {
		t.Fatalf("it rides in %v", got)
	}
}

func TestAMeteredTruckEmptiesEachEndInTurn(t *testing.T) {
	terms := model.Terms{Loading: model.Metered, Fills: slices.Repeat([]model.Fill{{Least: 1, Most: 5000}}, 4)}
	load := final(t, NewHold(terms, 0), orders(5000, 5000, 5000, 5000))[0]
	if got := compartments(load); len(got) != 4 || got[0]+got[1] != 3 {
		t.Fatalf("the stops draw on %v", got)
	}
}

func TestACompartmentKeepsItsProductWithNoTable(t *testing.T) {
	h := tanker(5000, 5000, 5000, 5000)
	h.SetChangeovers(nil, []int{1, NoProduct, NoProduct, 0})
	first, second := orders(5000, 5000), orders(10_000, 10_000)
	first[1].Product, second[0].Product = 1, 1
	held := []int{1, NoProduct, NoProduct, 0}
	for k, load := range final(t, h, first, second) {
		for _, part := range load.Parts {
			product := [][]Item{first, second}[k][part.Item].Product
			if was := held[part.Compartment]; was != NoProduct && was != product {
				t.Fatalf("trip %d changes compartment %d", k, part.Compartment)
			}
			held[part.Compartment] = product
		}
	}
}

// Compartments of whole 500 litres have 80% in whole hundreds too, so every order in hundreds can be loaded in hundreds.
func TestRoundOrdersAreLoadedInRoundLitres(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	var l Loader
	for loaded := 0; loaded < 200; {
		sizes := make([]model.Litres, 4+r.IntN(5))
		for i := range sizes {
			sizes[i] = model.Litres(4+r.IntN(9)) * 500
		}
		odd := model.Litres(r.IntN(2))
		h, items := tanker(sizes...), orders(model.Litres(30+r.IntN(90))*100, model.Litres(30+r.IntN(90))*100+3*odd)
		if !l.Fits(h, items) {
			continue
		}
		loaded++
		parts := final(t, h, items)[0].Parts
		if got := slices.DeleteFunc(slices.Clone(parts), func(p Part) bool { return p.Litres%100 == 0 }); len(got) != int(odd) {
			t.Fatalf("%v in %v is loaded as %v", items, sizes, parts)
		}
	}
}

func TestLitresThatCannotBeInHundredsAreInTens(t *testing.T) {
	if parts := final(t, tanker(2755, 2755), orders(5500))[0].Parts; parts[0].Litres != 2750 {
		t.Fatalf("loaded as %v", parts)
	}
}
