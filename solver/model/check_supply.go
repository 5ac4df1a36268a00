package model

import (
	"cmp"
	"slices"
)

// Stock is a product's terms at a depot on the day.
type Stock struct {
	// Premium is what a cubic metre costs over the day's cheapest.
	Premium Money
	// Available is the allocation, if it is Limited.
	Available Litres
	Limited   bool
}

type stockKey struct {
	depot   int
	product string
}

// Stock gives the terms of a product at the depot at a site.
func (d *Day) Stock(depot int, product string) Stock { return d.stocks[stockKey{depot, product}] }

// listStocks applies the rows with no date first, and then those of the date.
func (d *Day) listStocks() {
	d.stocks = map[stockKey]Stock{}
	prices := map[stockKey]Money{}
	for _, row := range slices.SortedStableFunc(slices.Values(d.Supply), func(a, b Supply) int { return cmp.Compare(a.Date, b.Date) }) {
		key := stockKey{d.sites[row.Depot], row.Product}
		if row.Date != "" && row.Date != d.Date || d.Depots[key.depot].Yard || !d.Stocks(key.depot, row.Product) {
			continue
		}
		if row.PerM3 != nil {
			prices[key] = *row.PerM3
		}
		if row.Available != nil {
			d.stocks[key] = Stock{Available: *row.Available, Limited: true}
		}
	}
	cheapest := map[string]Money{}
	for key, price := range prices {
		if least, seen := cheapest[key.product]; !seen || price < least {
			cheapest[key.product] = price
		}
	}
	for key, price := range prices {
		stock := d.stocks[key]
		stock.Premium = price - cheapest[key.product]
		d.stocks[key] = stock
	}
}

// supply prices the trip's litres, at the rack and on the way.
func (t *tripCheck) supply() {
	for i, stop := range t.trip.Stops {
		for _, load := range stop.Loads {
			t.trip.Cost.Freight += t.Freight(t.from, t.sites[i], load.Litres)
			t.trip.Cost.Supply += t.Stock(t.from, load.Product).Premium.times(int64(load.Litres), 1000)
			t.drawn[stockKey{t.from, load.Product}] += load.Litres
		}
	}
}

func (c *checker) allocations() {
	for _, row := range c.Supply {
		key := stockKey{c.sites[row.Depot], row.Product}
		if stock := c.stocks[key]; stock.Limited && c.drawn[key] > stock.Available {
			c.breaks("%s of %s is loaded at depot %s, whose allocation is %s", c.drawn[key], row.Product, row.Depot, stock.Available)
			delete(c.drawn, key)
		}
	}
}
