package routing

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/loading"
)

// rememberedLoadings is how many priced loadings one evaluator keeps.
const rememberedLoadings = 1 << 15

// loadings is the cheapest loading of a run of trips on one type; it is nil if there is none.
type loadings struct {
	key   uint64
	trips []loading.Loaded
}

// Priced reports whether a route's cost can depend on which type loads it.
func (in *Instance) Priced(route []*Visit) bool {
	return in.Nonlinear && (in.Fleet.HasChangeovers() || slices.ContainsFunc(route, func(v *Visit) bool { return v.Ranged }))
}

// Loads gives the cheapest loading of each trip of a route, or false if it has none.
// Unless all are asked for, a trip whose loading costs nothing gets the zero value.
// The result is good until the next call.
func (e *Evaluator) Loads(t *Type, route []*Visit, all bool) ([]loading.Loaded, bool) {
	if e.in.Fleet.HasChangeovers() {
		trips := e.cheapest(t, route)
		return trips, trips != nil
	}
	e.loads = e.loads[:0]
	for at, stops := range Trips(route) {
		var loaded loading.Loaded
		if trip := route[at:][:1+len(stops)]; all || e.in.Priced(trip) {
			trips := e.cheapest(t, trip)
			if trips == nil {
				return nil, false
			}
			loaded = trips[0]
		}
		e.loads = append(e.loads, loaded)
	}
	return e.loads, true
}

func (e *Evaluator) cheapest(t *Type, route []*Visit) []loading.Loaded {
	if e.loadings == nil {
		e.loadings = make([]loadings, min(rememberedLoadings, 64*int(e.in.N)*int(e.in.N)))
	}
	key := Mix(uint64(t.ID) + 1)
	for at, stops := range Trips(route) {
		key = Mix(key + 1)
		for _, v := range stops {
			if v.Ranged {
				key = Mix(key+v.id) + route[at].id
			} else {
				key = Mix(key + v.sequence)
			}
		}
	}
	known := &e.loadings[key%uint64(len(e.loadings))]
	if known.key != key {
		trips, ok := e.Cheapest(t.Hold, e.in.PricedItems(route))
		if *known = (loadings{key: key}); ok {
			known.trips = trips
		}
	}
	return known.trips
}

// PricedItems lists each trip's items, with what a litre more or less adds to the objective.
func (in *Instance) PricedItems(route []*Visit) (trips [][]loading.Item) {
	for at, stops := range Trips(route) {
		trips = append(trips, in.appendPriced(make([]loading.Item, 0, 3*len(stops)), route[at], stops))
	}
	return trips
}

func (in *Instance) appendPriced(items []loading.Item, depot *Visit, stops []*Visit) []loading.Item {
	for stop, v := range stops {
		for i, item := range v.items {
			if item.Stop = stop; v.Ranged {
				carriage := v.freight[depot.Node-in.N] + in.premium(depot, v.Items[i].Product)
				item.Short, item.Over = item.Short-carriage, item.Over+carriage
			}
			items = append(items, item)
		}
	}
	return items
}

// Crowding estimates, without loading anything, the price of the litres for tanks that the last of a trip's stops crowds out.
func (e *Evaluator) Crowding(t *Type, depot *Visit, stops []*Visit) float64 {
	e.items = e.in.appendPriced(e.items[:0], depot, stops)
	without := t.Hold.Shortfall(e.items[:len(e.items)-len(stops[len(stops)-1].items)])
	return t.Hold.Shortfall(e.items) - without
}
