package planner

import (
	"math"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/policy"
	"github.com/fuelplan/fuelplan/solver/model"
)

// tour is a truck's calls in order, with each leg in money, in working
// seconds and in driving seconds.
type tour struct {
	*tanker
	calls                []*call
	money, work, driving []policy.Price
	// sureMoney and sureWork do not depend on the demand: the fixed cost, the
	// expected freight and one service at each stop.
	sureMoney, sureWork float64
}

var never = math.Inf(1)

// lay sets out a tour, in the room of the one before. Every call has roads to
// and from the depot; a missing road between two is driven through the depot.
func (c *tour) lay(p *Planner, t *tanker, calls []*call) {
	c.tanker, c.calls = t, calls
	c.money, c.work, c.driving = c.money[:0], c.work[:0], c.driving[:0]
	c.sureMoney, c.sureWork = t.Fixed.Float(), 0
	perMetre, perSecond, loading := t.PerKm.Float()/1000, t.PerHour.Float()/3600, float64(p.day.Rules.LoadTime)
	cost := func(leg model.Leg, seconds float64) float64 {
		return float64(leg.Distance)*perMetre + leg.Toll.Float() + seconds*perSecond
	}
	for at, here := range calls {
		way, service := p.way(t.Terms.Depot, here), float64(p.day.Service(here.site))
		driving := policy.Price{Out: float64(way.out.Time), Back: float64(way.back.Time), Next: never}
		work := policy.Price{Out: loading + driving.Out, Back: driving.Back, Next: never, RunOut: service}
		money := policy.Price{
			Out: cost(way.out, work.Out), Back: cost(way.back, work.Back), Next: never,
			RunOut: service*perSecond + p.day.Rules.TopUp.RunOutCost.Float(),
		}
		if at+1 < len(calls) && (at+1)%t.tripStops != 0 {
			if leg, ok := p.day.Leg(here.site, calls[at+1].site); ok {
				driving.Next, work.Next, money.Next = float64(leg.Time), float64(leg.Time), cost(leg, float64(leg.Time))
			}
		}
		c.money, c.work, c.driving = append(c.money, money), append(c.work, work), append(c.driving, driving)
		c.sureMoney, c.sureWork = c.sureMoney+way.freight+service*perSecond, c.sureWork+service
	}
}

// outlook is what a round is expected to take.
type outlook struct {
	cost float64
	// time includes the driver's breaks.
	time, driving float64
}

func (c *tour) outlook(rules *model.Rules, total func([]policy.Price) float64) outlook {
	o := outlook{cost: c.sureMoney + total(c.money), time: c.sureWork + total(c.work), driving: total(c.driving)}
	if rules.BreakAfter > 0 {
		o.time += max(math.Ceil(o.driving/float64(rules.BreakAfter))-1, 0) * float64(rules.BreakTime)
	}
	return o
}

// cheapestWay is how the tour is driven if the stock never runs low.
func (c *tour) cheapestWay() policy.Tally {
	tally := make(policy.Tally, len(c.calls))
	for at, price := range c.money[:len(c.money)-1] {
		if price.Next <= price.Back+c.money[at+1].Out {
			tally[at].Onward = 1
		} else {
			tally[at].Restocks = 1
		}
	}
	return tally
}

func (o outlook) seconds() model.Seconds { return model.Seconds(math.Round(o.time)) }

// breaks names the first cap that the outlook passes, or is empty. Each measure
// is first raised by a factor.
func (o outlook) breaks(rules *model.Rules, t *tanker, factor float64) model.Cause {
	switch {
	case model.Seconds(math.Round(o.time*factor)) > t.timeCap:
		return model.CauseShift
	case rules.MaxDriving > 0 && model.Seconds(math.Round(o.driving*factor)) > rules.MaxDriving:
		return model.CauseDriving
	case rules.TopUp.MaxCost > 0 && model.MoneyOf(o.cost*factor) > rules.TopUp.MaxCost:
		return model.CauseTopUp
	}
	return ""
}

// way is a call's legs from and to one depot, and its expected freight from there.
type way struct {
	out, back model.Leg
	ok        bool
	freight   float64
}

func (p *Planner) way(depot int, c *call) *way {
	if c.ways == nil {
		c.ways = make([]*way, len(p.day.Depots))
	}
	if c.ways[depot] == nil {
		w := &way{}
		// A road serves both ways unless its reverse is listed, so one answer does for both.
		w.out, w.ok = p.day.Leg(depot, c.site)
		w.back, _ = p.day.Leg(c.site, depot)
		if w.ok {
			for _, t := range c.topUps {
				w.freight += p.day.Freight(depot, c.site, t.litres()).Float()
			}
		}
		c.ways[depot] = w
	}
	return c.ways[depot]
}

// round is the tour as a policy takes it, in litres.
func (c *tour) round(l *layout) *policy.Round {
	return c.counted(l, 1, func(u *topUp) []policy.Outcome { return u.outcomes })
}

// counted is the tour in units of so many litres.
func (c *tour) counted(l *layout, unit model.Litres, outcomes func(*topUp) []policy.Outcome) *policy.Round {
	r := &policy.Round{Products: len(l.tanks), Prices: c.money, Demands: make([]policy.Demand, len(c.calls))}
	for _, tk := range l.tanks {
		r.Tanks = append(r.Tanks, policy.Steps(int(tk.litres), int(unit)))
	}
	for at, call := range c.calls {
		for _, u := range call.topUps {
			r.Demands[at] = append(r.Demands[at], policy.Part{Axes: []int{l.find(u.Product)}, Outcomes: outcomes(u)})
		}
	}
	return r
}
