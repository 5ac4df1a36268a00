package planner

import (
	"fmt"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/policy"
	"github.com/fuelplan/fuelplan/solver/internal/timetable"
	"github.com/fuelplan/fuelplan/solver/model"
)

// cheapest is the least of a price over the ways to load a round, if that is less than below.
func (p *Planner) cheapest(t *tanker, calls []*call, below float64, price func(c *tour, below float64) float64) float64 {
	least, c := never, &p.tour
	for _, from := range t.loadings {
		p.work += 10 + 4*len(calls)
		if c.lay(t, from, calls) && c.sure+policy.Shortest(c.money) < below && c.load() {
			least = min(least, price(c, below))
			below = min(below, least)
		}
	}
	return least
}

// estimate approximates how a tour is driven. The result holds until the next call.
func (p *Planner) estimate(c *tour) policy.Tally {
	p.sizes, p.wants, p.allWants = p.sizes[:0], p.wants[:0], slices.Grow(p.allWants[:0], len(c.orders))
	for _, tk := range c.tanks {
		p.sizes = append(p.sizes, int(tk.lasts))
	}
	for _, s := range c.stops {
		from := len(p.allWants)
		for _, o := range s.orders {
			p.allWants = append(p.allWants, policy.Want{Product: c.find(o.Product), Mean: o.expected, Variance: o.variance, Most: o.most})
		}
		p.wants = append(p.wants, p.allWants[from:])
	}
	p.work += len(c.stops) * (4 + min(len(c.stops), 20)/2)
	return p.approximation.Tally(p.sizes, p.wants, c.money)
}

// price is the search's estimate of a tour's cost. It is infinite where the
// estimate, raised by caution, breaks a rule.
func (p *Planner) price(c *tour, caution float64) float64 {
	if len(c.stops) == 1 {
		return p.look(c, c.alone(), 1).price()
	}
	return p.look(c, p.estimate(c), caution).price()
}

func (o outlook) price() float64 {
	if !o.legal {
		return never
	}
	return o.cost
}

// polish is price, but by the best policy for a small round of one product that can run out.
func (p *Planner) polish(c *tour, below, caution float64) float64 {
	// An estimate is seldom this much dearer than the truth.
	const slack, mostStates = 1.05, 20_000
	states := int(c.tanks[0].lasts/p.step) * len(c.stops)
	if len(c.tanks) > 1 || len(c.stops) == 1 || states > mostStates || c.tanks[0].most <= float64(c.tanks[0].lasts) ||
		slices.ContainsFunc(c.orders, func(o *order) bool { return o.onGrid == nil }) {
		return p.price(c, caution)
	}
	if p.look(c, p.estimate(c), 1/slack).price() >= below*slack {
		return never
	}
	r := c.round(p.step, func(o *order) []policy.Outcome { return o.onGrid })
	p.work += 3 * states
	best := policy.Solve(r)
	if c.sure+best.Cost >= below {
		return never
	}
	return p.look(c, policy.Evaluate(r, best), 1).price()
}

// alone is how a tour of one stop is driven. It takes more than k trips unless every
// product takes at most k tankfuls.
func (c *tour) alone() policy.Tally {
	runOuts := 0.0
	for tankfuls, enough := model.Litres(1), 0.0; enough < 1-1e-9; tankfuls++ {
		enough = 1
		for _, o := range c.orders {
			// Orders for one product are taken to divide its tank by their means.
			tk := &c.tanks[c.find(o.Product)]
			if most := float64(tankfuls * tk.lasts); most < tk.most {
				enough *= o.within(model.Litres(most * (o.expected / tk.mean)))
			}
		}
		runOuts += 1 - enough
	}
	return policy.Tally{{RunOuts: runOuts}}
}

// can reports whether a tanker could serve a call on a round of its own, with a
// first load of at least what is expected there.
func (p *Planner) can(t *tanker, c *call) bool {
	able, known := t.able[c]
	if !known {
		able = t.mayBring(c) && p.cheapest(t, []*call{c}, never, func(c *tour, _ float64) float64 {
			if !c.holdsExpected() {
				return never
			}
			return p.price(c, 1)
		}) < never
		t.able[c] = able
	}
	return able
}

// mayBring tests the rules that hold for any call at any depot.
func (t *tanker) mayBring(c *call) bool {
	items := c.items()
	return c.expected() > 0 && t.day.MayEnter(t.index, c.site) && t.rules.Carries(t.index, items) && t.rules.Weighs(t.index, items)
}

// solved is a legal round with its real policy and its timetable.
type solved struct {
	outlook
	tour *tour
	policy.Judged
	inLitres *policy.Round
	tasks    []timetable.Task
	times    timetable.Times
	// risks is nil until Finish needs it.
	risks risks
}

// solve finds the card and the times of a round, at its best depot. If it has
// none that are legal, short has the estimate and the truth that were nearest.
func (p *Planner) solve(t *tanker, calls []*call) (best *solved, short [2]outlook) {
	for _, from := range t.loadings {
		c := &tour{}
		if !c.lay(t, from, calls) || best != nil && c.sure+policy.Shortest(c.money) >= best.cost || !c.load() {
			continue
		}
		s := &solved{tour: c, inLitres: c.round(1, func(o *order) []policy.Outcome { return o.outcomes })}
		s.Judged = p.judge(c, s.inLitres)
		switch p.schedule(s); {
		case !s.legal && (short[1].work == 0 || s.cost < short[1].cost):
			short = [2]outlook{p.look(c, p.estimate(c), 1), s.outlook}
		case s.legal && (best == nil || s.cost < best.cost):
			best = s
		}
	}
	return best, short
}

// judge finds a tour's card, or remembers it.
func (p *Planner) judge(c *tour, r *policy.Round) policy.Judged {
	key := fmt.Sprint(r.Tanks, r.Prices)
	for _, s := range c.stops {
		key += fmt.Sprint(s.rows)
	}
	j, known := p.judged[key]
	if !known {
		limit, runs := policy.ExactAmongMany, 4000
		if !p.inTime(Refine) {
			limit, runs = policy.Size{}, 250
		}
		j = policy.Judge(r, int(p.step), limit, runs)
		p.judged[key], p.work = j, p.work+j.Work
	}
	return j
}
