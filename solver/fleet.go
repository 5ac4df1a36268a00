package solver

import (
	"iter"
	"math/big"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/loading"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// fleet answers questions about single trucks, outside the search.
type fleet struct {
	day *model.Day
	// trucks follows the day's; available has those that may be used.
	trucks, available []*truck
	loader            loading.Loader
	products          map[string]int
	items             []loading.Item
}

type truck struct {
	*model.Truck
	index int
	terms model.Terms
	hold  *loading.Hold
	build int
}

func newFleet(day *model.Day) *fleet {
	f := &fleet{day: day, products: map[string]int{}}
	for index := range day.Trucks {
		t := &truck{Truck: &day.Trucks[index], index: index, terms: day.Terms(index), build: day.Build(index)}
		t.hold = loading.NewHold(t.terms, t.PayloadKg)
		if f.trucks = append(f.trucks, t); !t.Unavailable {
			f.available = append(f.available, t)
		}
	}
	return f
}

func (f *fleet) find(code string) (*truck, bool) {
	if index, known := f.day.TruckIndex(code); known {
		return f.trucks[index], true
	}
	return nil, false
}

// itemsOf lists the orders of a trip's stops. The result is good until the next call.
func (f *fleet) itemsOf(stops ...[]model.Order) []loading.Item {
	f.items = f.items[:0]
	for stop, orders := range stops {
		f.items = routing.AppendItems(f.items, f.day, f.products, stop, orders)
	}
	return f.items
}

// carries reports whether the truck could take the orders and nothing else.
func (f *fleet) carries(t *truck, orders []model.Order) bool {
	return routing.Carries(f.day, t.index, orders) && f.loader.Fits(t.hold, f.itemsOf(orders))
}

func (f *fleet) anyCarries(trucks []*truck, orders []model.Order) bool {
	for t := range eachBuild(trucks) {
		if f.carries(t, orders) {
			return true
		}
	}
	return false
}

// carriers lists the trucks that could take the orders and nothing else.
func (f *fleet) carriers(trucks []*truck, orders []model.Order) []*truck {
	able := make([]bool, len(f.trucks))
	for t := range eachBuild(trucks) {
		able[t.build] = f.carries(t, orders)
	}
	return where(trucks, func(t *truck) bool { return able[t.build] })
}

// eachBuild yields the first truck of each build, so that explaining thousands of
// orders does not ask each of thousands of trucks.
func eachBuild(trucks []*truck) iter.Seq[*truck] {
	return func(yield func(*truck) bool) {
		var seen big.Int
		for _, t := range trucks {
			if seen.Bit(t.build) == 0 {
				if seen.SetBit(&seen, t.build, 1); !yield(t) {
					return
				}
			}
		}
	}
}

// admitted lists the available trucks that can enter a station.
func (f *fleet) admitted(site int) []*truck {
	if len(f.day.Station(site).Trucks) == 0 {
		return f.available
	}
	return where(f.available, func(t *truck) bool { return f.day.MayEnter(t.index, site) })
}

func where[T any](list []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(list), func(x T) bool { return !keep(x) })
}

// call is a stop before it is loaded.
type call struct {
	station string
	orders  []model.Order
}

// load makes a trip of calls, and reports by how many litres it misses the
// orders. Where no legal loading exists, the loads are in compartment 0.
func (f *fleet) load(t *truck, calls []call) (model.Trip, model.Litres) {
	trip := model.Trip{Truck: t.Code}
	var stops [][]model.Order
	var orders []model.Order
	for _, c := range calls {
		stop := model.Stop{Station: c.station, Loads: []model.Load{}}
		for _, o := range c.orders {
			if o.ReturnLitres > 0 {
				stop.Returns = append(stop.Returns, model.Quantity{Product: o.Product, Litres: o.ReturnLitres})
			}
		}
		trip.Stops, stops, orders = append(trip.Stops, stop), append(stops, c.orders), append(orders, c.orders...)
	}
	items := f.itemsOf(stops...)
	parts, off, ok := f.loader.Load(t.hold, items)
	for i := 0; !ok && i < len(items); i++ {
		parts = append(parts, loading.Part{Item: i, Compartment: -1, Litres: items[i].Want})
	}
	for _, part := range parts {
		loads := &trip.Stops[items[part.Item].Stop].Loads
		*loads = append(*loads, model.Load{Compartment: part.Compartment + 1, Product: orders[part.Item].Product, Litres: part.Litres})
	}
	return trip, off
}
