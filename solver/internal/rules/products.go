package rules

import (
	"fmt"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Products is the rule that the truck may carry the products, together, and that its depot has them.
var Products = Rule{
	Holds: func(f *Fleet, c *Call) bool {
		return f.Carries(c.Truck, c.Items) && f.Stocked(c.Depot, c.Items)
	},
	Explain: func(f *Fleet, c *Call) (found []Obstacle) {
		truck := f.Trucks[c.Truck].Code
		for i, item := range c.Items {
			if !f.listed(c.Truck, item.Product) {
				found = append(found, obstacle(model.CauseProduct, fmt.Sprintf("add it to the products of truck %s", truck),
					"no truck that could bring it may carry %s", item.Product)...)
			}
			if f.barred(c.Truck, item.Product) {
				found = append(found, obstacle(model.CauseProduct, "free enough of them",
					"the compartments of truck %s are all kept for products other than %s", truck, item.Product)...)
			}
			if !f.Stocks(c.Depot, item.Product) {
				found = append(found, obstacle(model.CauseProduct, fmt.Sprintf("add it to the products of depot %s", f.Code(c.Depot)),
					"depot %s, where truck %s loads, does not stock %s", f.Code(c.Depot), truck, item.Product)...)
			}
			for _, other := range c.Items[:i] {
				if f.KeptApart(item.Product, other.Product) {
					found = append(found, obstacle(model.CauseProduct, "order them for different days", "%s and %s may not share a trip", other.Product, item.Product)...)
				}
			}
		}
		return found
	},
}

func (f *Fleet) listed(truck int, product string) bool {
	return len(f.Trucks[truck].Products) == 0 || slices.Contains(f.Trucks[truck].Products, product)
}

// barred reports whether all the truck's compartments are dedicated to other products.
func (f *Fleet) barred(truck int, product string) bool {
	others := 0
	for _, only := range f.Trucks[truck].Dedicated {
		if only != product {
			others++
		}
	}
	return others == len(f.Trucks[truck].Compartments)
}

// anyBarred reports whether the truck has no compartment at all for one of a call's products.
func (f *Fleet) anyBarred(c *Call) bool {
	return slices.ContainsFunc(c.Items, func(item model.Item) bool { return f.barred(c.Truck, item.Product) })
}

// Carries reports whether the truck may take the items' products on one trip.
func (f *Fleet) Carries(truck int, items []model.Item) bool {
	for i := range items {
		product := items[i].Product
		if !f.listed(truck, product) || f.barred(truck, product) ||
			slices.ContainsFunc(items[:i], func(other model.Item) bool { return f.KeptApart(product, other.Product) }) {
			return false
		}
	}
	return true
}

// Stocked reports whether the depot at a site has the items' products.
func (f *Fleet) Stocked(depot int, items []model.Item) bool {
	return !slices.ContainsFunc(items, func(item model.Item) bool { return !f.Stocks(depot, item.Product) })
}
