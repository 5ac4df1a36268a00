package rules

import (
	"maps"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/loading"
	"github.com/fuelplan/fuelplan/solver/model"
)

// ChangeoversAfter is the rule that a call, made after a plan's trips, needs no forbidden change of product.
func ChangeoversAfter(trips []model.Trip) Rule {
	holds := func(f *Fleet, c *Call) bool {
		if f.changeovers == nil {
			return true
		}
		t, last := &f.Trucks[c.Truck], map[int]string{}
		maps.Copy(last, t.LastProducts)
		for _, trip := range trips {
			for stop := 0; trip.Truck == t.Code && stop < len(trip.Stops); stop++ {
				for _, load := range trip.Stops[stop].Loads {
					last[load.Compartment] = load.Product
				}
			}
		}
		_, ok := f.loader.Cheapest(f.newHold(c.Truck, t.PayloadKg, last), [][]loading.Item{f.LoadingItems(0, c.Items)})
		return ok
	}
	return Rule{Holds: holds, Explain: func(f *Fleet, c *Call) []Obstacle {
		return obstacle(model.CauseChangeover, "allow the change in changeovers, or add a clean truck",
			"truck %s could load it only into compartments that last held a product after which it is forbidden", f.Trucks[c.Truck].Code)
	}}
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
