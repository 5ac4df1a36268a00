package rules

import (
	"maps"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/loading"
	"github.com/fuelplan/fuelplan/solver/model"
)

// ChangeoversAfter is the rule that a call, made after a plan's trips, needs no
// change of product that is forbidden, or that takes longer than the call can spare.
func ChangeoversAfter(trips []model.Trip) Rule {
	explain := func(f *Fleet, c *Call) []Obstacle {
		truck := &f.Trucks[c.Truck]
		loaded, ok := f.loader.Cheapest(f.newHold(c.Truck, truck.PayloadKg, heldAfter(truck, trips)), [][]loading.Item{f.LoadingItems(0, c.Items)})
		if !ok && f.loader.Fits(f.Hold(c.Truck), f.LoadingItems(0, c.Items)) {
			return obstacle(model.CauseChangeover, "allow the change in changeovers, or add a clean truck",
				"truck %s could load it only into compartments that last held a product after which it is forbidden", truck.Code)
		}
		if !ok || !Time.Holds(f, c) {
			return nil // Another rule has the reason.
		}
		duty, tasks := f.trip(c)
		if tasks[loads].Work += loaded[0].Time; f.planner.Any(&duty, tasks) == nil {
			return obstacle(model.CauseChangeover, "add a clean truck", "truck %s has no time for the %.0f minutes of its changeovers", truck.Code, loaded[0].Time.Minutes())
		}
		return nil
	}
	return Rule{Holds: func(f *Fleet, c *Call) bool { return f.changeovers == nil || explain(f, c) == nil }, Explain: explain}
}

// heldAfter is what each compartment of a truck has held last once it has made its trips.
func heldAfter(truck *model.Truck, trips []model.Trip) map[int]string {
	held := map[int]string{}
	maps.Copy(held, truck.LastProducts)
	for _, trip := range trips {
		for stop := 0; trip.Truck == truck.Code && stop < len(trip.Stops); stop++ {
			for _, load := range trip.Stops[stop].Loads {
				held[load.Compartment] = load.Product
			}
		}
	}
	return held
}

// HasChangeovers reports whether some change between the day's products costs anything.
func (f *Fleet) HasChangeovers() bool { return f.changeovers != nil }

// HasSlowChangeovers reports whether some such change takes time.
func (f *Fleet) HasSlowChangeovers() bool {
	return slices.ContainsFunc(f.changeovers, func(from []loading.Changeover) bool {
		return slices.ContainsFunc(from, func(c loading.Changeover) bool { return c.Time > 0 })
	})
}

func (f *Fleet) listChangeovers() {
	for _, c := range f.Changeovers {
		from, knownFrom := f.numbers[c.From]
		to, knownTo := f.numbers[c.To]
		if !knownFrom || !knownTo || c.Cost == 0 && c.Time == 0 && !c.Never {
			continue
		}
		for len(f.changeovers) < len(f.Products) {
			f.changeovers = append(f.changeovers, make([]loading.Changeover, len(f.Products)))
		}
		f.changeovers[from][to] = loading.Changeover{Cost: c.Cost.Float(), Time: c.Time, Never: c.Never}
	}
}

// setChangeovers tells a hold what changes cost, the truck's time included, and what it held last.
func (f *Fleet) setChangeovers(hold *loading.Hold, truck int, last map[int]string) {
	terms := &f.Terms[truck]
	if terms.Loading == model.Bulk {
		return
	}
	table := slices.Clone(f.changeovers)
	for from := range table {
		table[from] = slices.Clone(table[from])
		for to, change := range table[from] {
			table[from][to].Cost += terms.PerHour.Float() / 3600 * float64(change.Time)
		}
	}
	held := make([]int, len(terms.Fills))
	for at := range held {
		held[at] = loading.NoProduct
		if product, known := f.numbers[last[at+1]]; known {
			held[at] = product
		}
	}
	hold.SetChangeovers(table, held)
}
