package replenish

import "github.com/fuelplan/fuelplan/solver/model"

// leastWear is how much of the time between two calls must have passed before a
// truck that passes by is offered a station. Earlier offers only slow the search.
const leastWear = 0.45

// stationOrders makes a station's rows. A row asks for all the room in its tank,
// and prices the litres that it does not get at what they would cost later: their
// part of a full truck, and their part in putting off the station's next call.
func (p *prices) stationOrders(st *station) (orders []model.Order) {
	wear := 1 - st.left/st.cycle
	// A tank's gap is by how many days it would bring the next call forward if it got nothing.
	gap := func(n *need) float64 { return max(st.cycle-n.daysLeft(), 0) }
	var open []*need
	var gaps float64
	var room, least model.Litres
	for _, n := range st.tanks {
		if n.wantsOrder() {
			open, gaps, room, least = append(open, n), gaps+gap(n), room+n.room, least+n.least
		}
	}
	if len(open) == 0 || !st.called && wear < leastWear {
		return nil
	}
	stop := p.stop(p.rate(open[0].crew, st.site, open[0].Product), st.site, room, st.due())
	for _, n := range open {
		// Where a truck calls anyway, any one tank can spoil the call. Elsewhere the
		// tanks share its worth, which is small until the station is nearly due.
		share := stop * gap(n) / st.cycle
		if !st.called && gaps > 0 {
			share = stop * wear * wear * gap(n) / gaps
		}
		rate, room := p.rate(n.crew, st.site, n.Product), float64(n.room)
		perLitre, needed := rate.haul+rate.charges, min(gap(n)*float64(n.Forecast.Daily)/room, 1)
		o := model.Order{
			Station: n.Station, Tank: n.Code, Product: n.Product, Why: p.why(n, st),
			Litres: n.room, MaxLitres: n.room, MinLitres: n.smallestDrop(),
			DeviationCost: price(cubicMetre * max(perLitre+needed*share/room, leastPerLitre)),
		}
		if n.required {
			p.require(&o, n, least)
		} else {
			o.LaterCost = price(perLitre*room + share)
		}
		orders = append(orders, o)
	}
	return orders
}

// leastPerLitre fills a tank even where driving costs nothing.
const leastPerLitre = 1e-5

// require completes the row of a tank that must be served. Its least litres must
// not make it unservable, so they stay well within what a truck can load, alone
// and beside the station's other tanks, which together need leastOfAll.
func (s *stage) require(o *model.Order, n *need, leastOfAll model.Litres) {
	const within = 0.7
	shared := float64(n.least) * min(within*float64(n.crew.largest)/float64(leastOfAll), 1)
	loadable := n.crew.loadable(n.room)
	o.MinLitres = max(min(o.MinLitres, loadable), model.Litres(min(shared, within*float64(loadable))))
	if loadable == 0 {
		o.MinLitres = n.room
	}
	if n.dry < s.dateOf(1) {
		o.Priority = 1
	}
	if n.notBefore > 0 {
		o.NotBefore = new(n.notBefore.Clock())
	}
	if n.notAfter > 0 {
		o.NotAfter = new(n.notAfter.Clock())
	}
}

func (s *stage) why(n *need, st *station) string {
	why := "the truck passes by"
	switch {
	case n.required && n.dry <= s.start:
		why = "may be dry already"
	case n.required && n.dry < s.dateOf(7):
		why = "could be dry by " + n.dry.Format("Monday 15:04")
	case n.required:
		why = "could be dry by " + n.dry.Format("Monday 2 January 15:04")
	case st.called:
		why = "the truck calls anyway"
	}
	if n.Forecast.Doubt != "" {
		why += "; " + n.Forecast.Doubt
	}
	return why
}
