package planner

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// order is the sum of a call's rows for one product and tank.
type order struct {
	model.Order
	demand
	rows []int
}

// call is what the search serves or leaves out as one: a station's top-ups, or its
// fixed orders, of one priority and one window. Calls at one station share a stop.
type call struct {
	site     int
	orders   []*order
	rows     []int
	fixed    bool
	priority int
	timing   model.Timing
	// pin is the truck that the station is pinned to, or empty.
	pin string
	// with lists the calls that may come only on the same visit.
	with []*call
	// ways caches the legs to each depot.
	ways []*way
}

func (c *call) expected() (litres float64) {
	for _, o := range c.orders {
		litres += o.expected
	}
	return litres
}

// items gives the call as the rules take it, with the litres that are expected.
func (c *call) items() []model.Item {
	items := make([]model.Item, len(c.orders))
	for i, o := range c.orders {
		items[i] = model.Item{Product: o.Product, Tank: o.Tank, Rows: o.rows, Least: o.litres(), Litres: o.litres(), Most: o.litres()}
	}
	return items
}

// worth is the ordered litres.
func (c *call) worth() (litres float64) {
	for _, o := range c.orders {
		litres += cmp.Or(float64(o.Litres), o.expected)
	}
	return litres
}

func hasTopUp(calls []*call) bool {
	return slices.ContainsFunc(calls, func(c *call) bool { return !c.fixed })
}

// withoutLeast takes out the call that is worth least.
func withoutLeast(calls []*call) (rest []*call, least *call) {
	least = slices.MinFunc(calls, func(a, b *call) int {
		return cmp.Or(cmp.Compare(a.priority, b.priority), cmp.Compare(a.worth(), b.worth()))
	})
	return slices.DeleteFunc(slices.Clone(calls), func(c *call) bool { return c == least }), least
}

// listCalls makes the calls of one station from its rows.
func (p *Planner) listCalls(site int, rows []int, pin string) {
	var groups []*call
	for _, row := range rows {
		o := &p.day.Orders[row]
		like := call{site: site, fixed: !o.TopUp, priority: o.Priority, timing: p.day.Timing([]int{row}), pin: pin}
		at := slices.IndexFunc(groups, func(c *call) bool {
			return c.fixed == like.fixed && c.priority == like.priority && c.timing == like.timing
		})
		if at < 0 {
			at, groups = len(groups), append(groups, &like)
		}
		groups[at].rows = append(groups[at].rows, row)
	}
	var calls []*call
	for _, c := range groups {
		for _, item := range p.day.Items(c.rows) {
			c.orders = append(c.orders, p.newOrder(item, rows))
		}
		if p.servable(c) {
			calls = append(calls, c)
			continue
		}
		// What no truck can bring must not hold back the rest.
		for _, row := range c.rows {
			single := *c
			single.rows, single.ways = []int{row}, nil
			single.orders = []*order{p.newOrder(p.day.Items(single.rows)[0], rows)}
			if p.servable(&single) {
				calls = append(calls, &single)
			} else if !c.fixed {
				p.setAside = append(p.setAside, &single)
			}
		}
	}
	for _, c := range calls {
		for _, other := range calls {
			if other != c && !p.day.Rules.SplitOrders && p.day.ShareVisit(site, slices.Concat(c.rows, other.rows)) {
				c.with = append(c.with, other)
			}
		}
	}
	p.calls = append(p.calls, calls...)
}

// newOrder sums an item's rows, which are among those of a station. A limit on the
// quantity holds only if every row has one.
func (p *Planner) newOrder(item model.Item, station []int) *order {
	o := &order{Order: p.day.Orders[item.Rows[0]], rows: item.Rows}
	for _, row := range item.Rows[1:] {
		more := &p.day.Orders[row]
		o.Litres, o.MinLitres, o.ReturnLitres = o.Litres+more.Litres, o.MinLitres+more.MinLitres, o.ReturnLitres+more.ReturnLitres
		if o.MaxLitres == 0 || more.MaxLitres == 0 {
			o.MaxLitres = 0
		} else {
			o.MaxLitres += more.MaxLitres
		}
		if more.Spread != nil && (o.Spread == nil || *more.Spread > *o.Spread) {
			o.Spread = more.Spread
		}
		if len(more.History) > len(o.History) {
			o.History = more.History
		}
	}
	// Rows with one history divide it among them, by their litres.
	var mine, all float64
	for _, row := range station {
		switch other := &p.day.Orders[row]; {
		case slices.Contains(o.rows, row):
			mine += float64(max(other.Litres, 1))
		case other.TopUp && other.Product == o.Product && slices.Equal(other.History, o.History):
			all += float64(max(other.Litres, 1))
		}
	}
	o.demand = p.newDemand(o.Order, mine/(mine+all))
	return o
}

// mayRide lists those of a station's fixed orders that a round could bring. A locked
// trip keeps its stations, and a round neither takes goods back nor chooses to.
func mayRide(day *model.Day, site int) []int {
	rows := slices.DeleteFunc(slices.Clone(day.Rows(site)), func(row int) bool { return day.Orders[row].LaterCost != nil })
	if slices.ContainsFunc(rows, func(row int) bool { return day.Orders[row].Litres == 0 || day.Orders[row].ReturnLitres > 0 }) ||
		slices.ContainsFunc(day.Locks, func(lock model.Itinerary) bool { return slices.Contains(lock.Stations, day.Code(site)) }) {
		return nil
	}
	return rows
}
