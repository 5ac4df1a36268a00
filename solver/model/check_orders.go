package model

import (
	"cmp"
	"slices"
)

// orders holds what each station received against the rows that it ordered.
func (c *checker) orders() {
	for site := len(c.Depots); site < len(c.points); site++ {
		c.station(site)
	}
	for row, served := range c.Served(c.Deliveries(&c.plan)) {
		if o := &c.Orders[row]; !served && !o.TopUp {
			c.plan.Later += or(o.LaterCost, 0)
		}
	}
}

// receipt is what the stops that serve some rows of one product and tank bring and take back.
type receipt struct {
	Item
	delivered, returned Litres
	stops               int
}

func (c *checker) station(site int) {
	code := c.Code(site)
	var receipts []*receipt
	var visits [][]int
	for _, stop := range c.visits[site] {
		rows := c.rowsOf(site, stop)
		if slices.ContainsFunc(stop.Orders, func(row int) bool { return !slices.Contains(rows, row) }) {
			c.breaks("a stop at station %s names an order that is not the station's", code)
		}
		var here []*receipt
		for _, item := range c.Items(rows) {
			at := slices.IndexFunc(receipts, func(r *receipt) bool {
				return slices.ContainsFunc(r.Rows, func(row int) bool { return slices.Contains(item.Rows, row) })
			})
			if at < 0 {
				at, receipts = len(receipts), append(receipts, &receipt{Item: item})
			} else if !slices.Equal(receipts[at].Rows, item.Rows) {
				c.breaks("station %s: two stops share only some rows of %s", code, item.Product)
			}
			receipts[at].stops++
			here = append(here, receipts[at])
		}
		c.receive(stop, here)
		visits = append(visits, rows)
	}

	split := false
	for _, r := range receipts {
		if r.delivered < r.Least || r.delivered > r.Most {
			c.breaks("station %s gets %s of %s, and ordered %s", code, r.delivered, r.Product, r.Litres)
		}
		if r.returned != r.Return {
			c.breaks("station %s hands back %s of %s, not %s", code, r.Return, r.Product, r.returned)
		}
		c.plan.Deviation += r.DeviationCost.times(int64(max(r.delivered-r.Litres, r.Litres-r.delivered)), 1000)
		split = split || r.stops > 1
	}
	for i, rows := range visits {
		split = split || slices.ContainsFunc(visits[:i], func(other []int) bool { return c.ShareVisit(site, slices.Concat(rows, other)) })
	}
	if split && !c.Rules.SplitOrders {
		c.breaks("station %s is visited %d times", code, len(visits))
	}
}

// receive adds a stop's loads and returns to the receipts of its rows.
func (c *checker) receive(stop Stop, receipts []*receipt) {
	find := func(product string, matches func(*receipt) bool) *receipt {
		if at := slices.IndexFunc(receipts, func(r *receipt) bool { return r.Product == product && matches(r) }); at >= 0 {
			return receipts[at]
		}
		c.breaks("station %s did not order %s", stop.Station, product)
		return &receipt{}
	}
	for _, load := range stop.Loads {
		find(load.Product, func(r *receipt) bool { return r.Tank == load.Tank }).delivered += load.Litres
	}
	for _, back := range stop.Returns {
		owing := slices.ContainsFunc(receipts, func(r *receipt) bool { return r.Product == back.Product && r.returned < r.Return })
		find(back.Product, func(r *receipt) bool { return !owing || r.returned < r.Return }).returned += back.Litres
	}
}

// rowsOf lists the rows that a stop at a site serves.
func (d *Day) rowsOf(site int, stop Stop) []int {
	return slices.DeleteFunc(slices.Clone(d.rows[site]), func(row int) bool {
		if len(stop.Orders) > 0 {
			return !slices.Contains(stop.Orders, row)
		}
		o := &d.Orders[row]
		return !slices.ContainsFunc(stop.Loads, func(l Load) bool { return l.Product == o.Product && l.Tank == o.Tank }) &&
			!slices.ContainsFunc(stop.Returns, func(q Quantity) bool { return q.Product == o.Product })
	})
}

// Served reports, for each row of Orders, whether one of the trips serves it.
func (d *Day) Served(trips []Trip) []bool {
	served := make([]bool, len(d.Orders))
	for _, trip := range trips {
		for _, stop := range trip.Stops {
			if site, known := d.StationSite(stop.Station); known {
				for _, row := range d.rowsOf(site, stop) {
					served[row] = true
				}
			}
		}
	}
	return served
}

// Rows lists a site's fixed orders by their index in Orders.
func (d *Day) Rows(site int) []int { return d.rows[site] }

// Item is the sum of a visit's rows for one product and tank.
type Item struct {
	Product, Tank               string
	Rows                        []int
	Least, Litres, Most, Return Litres
	// DeviationCost is the highest of the rows' prices for a cubic metre more or less.
	DeviationCost Money
}

// Items sums rows of one station.
func (d *Day) Items(rows []int) []Item {
	var items []Item
	for _, row := range rows {
		o := &d.Orders[row]
		at := slices.IndexFunc(items, func(item Item) bool { return item.Product == o.Product && item.Tank == o.Tank })
		if at < 0 {
			at, items = len(items), append(items, Item{Product: o.Product, Tank: o.Tank})
		}
		item := &items[at]
		item.Rows = append(item.Rows, row)
		item.Least += cmp.Or(o.MinLitres, o.Litres)
		item.Litres += o.Litres
		item.Most += cmp.Or(o.MaxLitres, o.Litres)
		item.Return += o.ReturnLitres
		item.DeviationCost = max(item.DeviationCost, or(o.DeviationCost, or(d.Rules.DeviationCost, DefaultDeviationCost)))
	}
	return items
}

// Timing is when rows can be served together.
type Timing struct {
	// Unloading starts within Window, and loading no sooner than Ready.
	Window Span
	Ready  Seconds
}

// Timing gives the times that all the rows allow. Windows that only touch, such as until
// noon and from noon, have no time in common.
func (d *Day) Timing(rows []int) Timing {
	timing, instant := Timing{Window: Span{To: Never}}, false
	for _, row := range rows {
		o := &d.Orders[row]
		if o.NotBefore != nil || o.NotAfter != nil {
			window := d.calendar.span(0, o.NotBefore, o.NotAfter)
			instant = instant || window.From == window.To
			timing.Window = Span{max(timing.Window.From, window.From), min(timing.Window.To, window.To)}
		}
		if o.ReadyAt != nil {
			timing.Ready = max(timing.Ready, d.calendar.elapsed(0, *o.ReadyAt))
		}
	}
	if timing.Window.From == timing.Window.To && !instant {
		timing.Window.To--
	}
	return timing
}

// ShareVisit reports whether the windows of a site's rows allow one visit for all.
func (d *Day) ShareVisit(site int, rows []int) bool {
	timing := d.Timing(rows)
	from, to := timing.Window.From, timing.Window.To
	if timing.Ready > 0 {
		soonest := Never
		for depot := range d.Depots {
			if leg, ok := d.Leg(depot, site); ok && !d.Depots[depot].Yard {
				soonest = min(soonest, timing.Ready+d.LoadTime(depot, 0)+leg.Time)
			}
		}
		from = max(from, soonest)
	}
	return from <= to && (timing == Timing{Window: Span{To: Never}} || d.openings[site] == nil ||
		slices.ContainsFunc(d.openings[site], func(open Span) bool { return max(from, open.From) <= min(to, open.To) }))
}
