package model

import "slices"

// MayCarry reports whether the truck may carry the product, and a depot where it loads stocks it.
func (d *Day) MayCarry(truck int, product string) bool {
	return listed(d.Trucks[truck].Products, product) &&
		slices.ContainsFunc(d.terms[truck].LoadsAt, func(depot int) bool { return d.Stocks(depot, product) })
}

// Stocks reports whether the depot at a site has the product.
func (d *Day) Stocks(depot int, product string) bool {
	return listed(d.Depots[depot].Products, product)
}

// KeptApart reports whether two products may never share a trip.
func (d *Day) KeptApart(a, b string) bool {
	return d.apart[[2]string{a, b}] || d.apart[[2]string{b, a}]
}

func listed(list []string, code string) bool { return len(list) == 0 || slices.Contains(list, code) }

func (t *tripCheck) products() {
	truck := &t.Trucks[t.truck]
	var aboard []string
	take := func(product string) {
		if slices.Contains(aboard, product) {
			return
		}
		if !listed(truck.Products, product) || !t.Stocks(t.from, product) {
			t.fault("the truck or its depot lacks %s", product)
		}
		for _, other := range aboard {
			if t.KeptApart(other, product) {
				t.fault("%s and %s may not share a trip", other, product)
			}
		}
		aboard = append(aboard, product)
	}
	for _, stop := range t.trip.Stops {
		for _, load := range stop.Loads {
			take(load.Product)
			if only, dedicated := truck.Dedicated[load.Compartment]; dedicated && only != load.Product {
				t.fault("compartment %d is kept for %s, and holds %s", load.Compartment, only, load.Product)
			}
		}
		for _, back := range stop.Returns {
			take(back.Product)
		}
	}
}
