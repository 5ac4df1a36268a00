package planner

import (
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/policy"
	"github.com/fuelplan/fuelplan/solver/model"
)

var never = math.Inf(1)

// tour is a round before it has a policy: a tanker's stops in order, with their legs and prices.
type tour struct {
	*tanker
	loading
	layout
	stops  []stop
	orders []*order // of all the stops
	// money prices the legs. sure is the cost that no policy changes.
	money []policy.Price
	sure  float64
	// approach leads to the depot. Each loading takes loadTime, and the first changeTime more.
	approach             model.Leg
	loadTime, changeTime model.Seconds
	ready                model.Seconds
	// hasFixed says that the tour brings fixed orders.
	hasFixed bool
}

// stop is a visit for one or more calls.
type stop struct {
	*way
	site   int
	orders []*order
	rows   []int
	window model.Span
	litres model.Litres
	// next leads to the following stop, or from the last one to the end.
	next model.Leg
}

// way is a call's legs from and to one depot, and what its litres cost there and on the way.
type way struct {
	out, back model.Leg
	ok        bool
	cost      float64
}

func (c *call) way(day *model.Day, depot int) *way {
	if c.ways == nil {
		c.ways = make([]*way, len(day.Depots))
	}
	if c.ways[depot] == nil {
		w := &way{}
		// A road serves both ways unless its reverse is listed, so one answer does for both.
		if w.out, w.ok = day.Leg(depot, c.site); w.ok {
			w.back, _ = day.Leg(c.site, depot)
			for _, o := range c.orders {
				w.cost += day.Freight(depot, c.site, o.litres()).Float() + day.Stock(depot, o.Product).Premium.Float()*o.expected/1000
			}
		}
		c.ways[depot] = w
	}
	return c.ways[depot]
}

func (t *tanker) perSecond() float64 { return t.terms.PerHour.Float() / 3600 }

func (t *tanker) cost(leg model.Leg) float64 {
	return float64(leg.Distance)*t.terms.PerKm.Float()/1000 + leg.Toll.Float() + float64(leg.Time)*t.perSecond()
}

// lay sets out a tour, in the room of the one before, and reports whether it can be driven.
func (c *tour) lay(t *tanker, from loading, calls []*call) bool {
	*c = tour{tanker: t, loading: from, layout: c.layout, stops: c.stops[:0], money: c.money[:0], sure: t.terms.Fixed.Float(), orders: c.orders[:0]}
	var ok bool
	if c.approach, ok = t.day.Leg(t.duty.Start, c.depot); !ok || !c.listStops(calls) || len(c.stops) > t.stops {
		return false
	}
	c.loadTime = t.day.LoadTime(c.depot, 0)
	perSecond := t.perSecond()
	for at := range c.stops {
		s := &c.stops[at]
		price := policy.Price{
			Out: t.cost(s.out) + float64(c.loadTime)*perSecond, Back: t.cost(s.back), Next: never,
			RunOut: float64(t.day.Service(s.site))*perSecond + t.day.Rules.TopUp.RunOutCost.Float(),
		}
		switch {
		case at+1 == len(c.stops):
			// A policy ends at the depot, and the truck perhaps elsewhere.
			if s.next, ok = t.day.Leg(s.site, t.end); !ok {
				return false
			}
			c.sure += t.cost(c.approach) + t.cost(s.next) - price.Back
		case (at+1)%t.terms.MaxStops != 0:
			if s.next, ok = t.day.Leg(s.site, c.stops[at+1].site); ok {
				price.Next = t.cost(s.next)
			}
		}
		c.money = append(c.money, price)
		c.sure += float64(t.day.UnloadTime(t.index, s.site, s.litres)) * perSecond
	}
	return true
}

// listStops joins the calls that follow each other at a station, where their windows
// allow. It fails if a station is visited twice without need or leave.
func (c *tour) listStops(calls []*call) bool {
	for _, call := range calls {
		c.orders = append(c.orders, call.orders...)
	}
	shares := func(s *stop, site int, rows []int) bool {
		return s.site == site && c.day.ShareVisit(site, slices.Concat(s.rows, rows))
	}
	laid, twice := 0, false
	for _, call := range calls {
		w := call.way(c.day, c.depot)
		if !w.ok {
			return false
		}
		if len(c.stops) > 0 && shares(&c.stops[len(c.stops)-1], call.site, call.rows) {
			s := &c.stops[len(c.stops)-1]
			s.rows = slices.Concat(s.rows, call.rows)
			s.window = c.day.Timing(s.rows).Window
		} else {
			c.stops = append(c.stops, stop{way: w, site: call.site, orders: c.orders[laid:laid], rows: call.rows, window: call.timing.Window})
		}
		s := &c.stops[len(c.stops)-1]
		s.orders, laid = s.orders[:len(s.orders)+len(call.orders)], laid+len(call.orders)
		for _, o := range call.orders {
			s.litres += o.litres()
		}
		c.sure, c.ready, c.hasFixed, twice = c.sure+w.cost, max(c.ready, call.timing.Ready), c.hasFixed || call.fixed, twice || call.with != nil
	}
	for at := 0; twice && at < len(c.stops); at++ {
		for other := range at {
			if shares(&c.stops[other], c.stops[at].site, c.stops[at].rows) {
				return false
			}
		}
	}
	return true
}

// load gives the tour its first load, and adds what that takes in time and money.
func (c *tour) load() bool {
	if !c.arrange(c.tanker, c.loading, c.orders) {
		return false
	}
	var litres model.Litres
	for _, tk := range c.tanks {
		litres += tk.litres
	}
	pumping := c.day.LoadTime(c.depot, litres) - c.loadTime
	for at := 0; pumping > 0 && at < len(c.money); at++ {
		c.money[at].Out += float64(pumping) * c.perSecond()
	}
	if c.loadTime += pumping; c.changes() {
		for load := range c.loads(c.tanker) {
			change := c.changeover(load.Compartment-1, load.Product)
			c.changeTime += change.Time
			c.sure += change.Cost.Float() + float64(change.Time)*c.perSecond()
		}
	}
	return true
}

// round is the tour as a policy takes it, in units of so many litres.
func (c *tour) round(unit model.Litres, outcomes func(*order) []policy.Outcome) *policy.Round {
	r := &policy.Round{Products: len(c.tanks), Prices: c.money, Demands: make([]policy.Demand, len(c.stops))}
	for _, tk := range c.tanks {
		r.Tanks = append(r.Tanks, policy.Steps(int(tk.lasts), int(unit)))
	}
	for at, s := range c.stops {
		for _, o := range s.orders {
			r.Demands[at] = append(r.Demands[at], policy.Part{Axes: []int{c.find(o.Product)}, Outcomes: outcomes(o)})
		}
	}
	return r
}
