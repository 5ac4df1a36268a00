package model

import (
	"cmp"
	"slices"
)

// station holds what a station received against what it ordered.
func (c *checker) station(site int) {
	visits, code := c.visits[site], c.Station(site).Code
	if len(visits) == 0 {
		return
	}
	delivered, returned := map[string]Litres{}, map[string]Litres{}
	ordered := func(product string) {
		if !slices.ContainsFunc(c.demands[site], func(o Order) bool { return o.Product == product }) {
			c.breaks("station %s did not order %s", code, product)
		}
	}
	for _, v := range visits {
		if len(v.stop.Loads)+len(v.stop.Returns) == 0 {
			c.breaks("truck %s stops at station %s with nothing to deliver", c.Trucks[v.truck].Code, code)
		}
		for _, load := range v.stop.Loads {
			ordered(load.Product)
			delivered[load.Product] += load.Litres
		}
		for _, back := range v.stop.Returns {
			ordered(back.Product)
			returned[back.Product] += back.Litres
		}
	}

	var served []Order
	for _, o := range c.demands[site] {
		litres, gets := delivered[o.Product]
		if !gets && returned[o.Product] == 0 {
			// All or none, but for an order that no truck could carry even alone.
			if len(delivered) > 0 && c.anyTruck(site, []Order{o}, false) {
				c.breaks("station %s gets only part of its orders: %s is missing", code, o.Product)
			}
			continue
		}
		served = append(served, o)
		if litres < o.MinLitres || litres > o.MaxLitres {
			c.breaks("station %s gets %s of %s, and ordered %s", code, litres, o.Product, o.Litres)
		}
		if returned[o.Product] != o.ReturnLitres {
			c.breaks("station %s hands back %s of %s, not %s", code, o.ReturnLitres, o.Product, returned[o.Product])
		}
	}
	switch {
	case len(visits) == 1:
	case !c.Rules.SplitOrders:
		c.breaks("station %s is visited %d times", code, len(visits))
	case c.anyTruck(site, served, true):
		c.breaks("station %s is visited %d times, though its orders fit one truck", code, len(visits))
	}
}

// anyTruck reports whether an available truck could load the orders and nothing
// else. With enter set, the truck must also be admitted at the site.
func (c *checker) anyTruck(site int, orders []Order, enter bool) bool {
	tried := make([]bool, len(c.Trucks))
	for i := range c.Trucks {
		truck := &c.Trucks[i]
		if truck.Unavailable || tried[c.Build(i)] || enter && !c.MayEnter(i, site) {
			continue
		}
		tried[c.Build(i)] = true
		terms := c.Terms(i)
		if slices.ContainsFunc(orders, func(o Order) bool {
			return !c.MayCarry(i, o.Product) || truck.PayloadKg > 0 && c.Density(o.Product) == 0 ||
				terms.Loading != Bulk && (o.ReturnLitres > 0 || o.Litres == 0)
		}) {
			continue
		}
		grams := cmp.Or(truck.PayloadKg*1000, 1<<62)
		if terms.Loading == Bulk && c.fitsHold(terms.Fills[0].Most, orders, grams) ||
			terms.Loading != Bulk && c.fitsCompartments(terms.Fills, orders, grams) {
			return true
		}
	}
	return false
}

func (c *checker) fitsHold(size Litres, orders []Order, grams int64) bool {
	var out, back Litres
	var outGrams, backGrams int64
	for _, o := range orders {
		out, outGrams = out+o.MinLitres, outGrams+int64(o.MinLitres)*int64(c.Density(o.Product))
		back, backGrams = back+o.ReturnLitres, backGrams+int64(o.ReturnLitres)*int64(c.Density(o.Product))
	}
	return max(out, back) <= size && max(outGrams, backGrams) <= grams
}

// fitsCompartments tries every way to give the first order compartments, then the rest.
func (c *checker) fitsCompartments(free []Fill, orders []Order, grams int64) bool {
	var need, room Litres
	for _, o := range orders {
		need += o.MinLitres
	}
	for _, fill := range free {
		room += fill.Most
	}
	if grams < 0 || need > room || len(orders) > len(free) {
		return false
	}
	if len(orders) == 0 {
		return true
	}
	o := orders[0]
	var choose func(at int, least, most Litres, passed []Fill) bool
	choose = func(at int, least, most Litres, passed []Fill) bool {
		if least > o.MaxLitres {
			return false
		}
		if most >= o.MinLitres {
			weight := int64(max(least, o.MinLitres)) * int64(c.Density(o.Product))
			return c.fitsCompartments(slices.Concat(passed, free[at:]), orders[1:], grams-weight)
		}
		if at == len(free) {
			return false
		}
		fill := free[at]
		return fill.Least <= fill.Most && choose(at+1, least+fill.Least, most+fill.Most, passed) ||
			fill.Low > 0 && choose(at+1, least+1, most+fill.Low, passed) ||
			choose(at+1, least, most, append(slices.Clip(passed), fill))
	}
	return choose(0, 0, 0, nil)
}
