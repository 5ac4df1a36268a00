package restock

import (
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/restock/internal/policy"
)

// price is the search's estimate of a round's cost. It is infinite where the
// estimate, raised by caution, passes a cap.
func (p *Planner) price(t *tanker, stops []int, below, caution float64) float64 {
	guess, ok := p.estimate(t, stops, below)
	if guess.sure {
		caution = 1
	}
	// A call alone has been judged exactly already.
	if !ok || len(stops) > 1 && guess.breaks(&p.day.Rules, t, caution) != "" {
		return never
	}
	return guess.cost
}

// guess is an outlook that may be rough.
type guess struct {
	outlook
	// sure says that the truck cannot run low, so the outlook is exact.
	sure bool
}

// estimate solves a round as one product on a coarse grid, which is a thousand
// times quicker than solving it. It gives up on one that cannot be loaded, must
// pass a cap, or must cost at least below.
func (p *Planner) estimate(t *tanker, stops []int, below float64) (guess, bool) {
	rules, c := &p.day.Rules, &p.course
	p.work += 10 + 4*len(stops)
	key := p.at(t, stops)
	if known, ok := p.estimates[string(key)]; ok {
		return guess{outlook: known}, true
	}
	c.lay(p, t, p.stops)
	floor := c.outlook(rules, shortest)
	if floor.cost >= below || floor.breaks(rules, t, 1) != "" || !p.layout.arrange(p.day, t, p.stops, p.step) {
		return guess{}, false
	}
	// The truck counts as empty when its first product is, at the mean mix.
	demand, lasts := 0.0, never
	for _, tk := range p.layout.tanks {
		if demand += tk.mean; tk.most > float64(tk.litres/p.step*p.step) {
			lasts = min(lasts, float64(tk.litres/p.step)/tk.mean)
		}
	}
	if lasts == never {
		return guess{c.outlook(rules, c.cheapestWay().Total), true}, true
	}
	size := int(t.size / p.step)
	unit := (size + searchStates - 1) / searchStates
	capacity := max(1, int(math.Round(min(lasts*demand, float64(size))/float64(unit))))
	r := &policy.Round{Products: 1, Tanks: []int{capacity}, Prices: c.money, Demands: make([]policy.Demand, len(stops))}
	for at, call := range p.stops {
		r.Demands[at] = call.coarseDemand(unit)
	}
	p.work += 2 * len(stops) * (capacity + 20)
	o := c.outlook(rules, policy.Evaluate(r, policy.Solve(r)).Total)
	p.estimates[string(key)] = o
	return guess{outlook: o}, true
}

// solved is a round with its real policy.
type solved struct {
	outlook
	course course
	layout layout
	round  *policy.Round
	card   *policy.Card
	tally  policy.Tally
	method string
	// whenEmpty is the expected cost without the card.
	whenEmpty float64
}

// solve finds a round's card. It is nil for a round that cannot be loaded.
func (p *Planner) solve(t *tanker, stops []int) *solved {
	key := string(p.at(t, stops))
	s, known := p.solved[key]
	if !known {
		s = p.solveCalls(t, slices.Clone(p.stops))
		p.solved[key] = s
	}
	return s
}

// atOnce is the size of a round that is solved exactly even in a hurry.
var atOnce = policy.Size{States: 20_000, Work: 2e6}

func (p *Planner) solveCalls(t *tanker, calls []*call) *solved {
	s := &solved{method: exact}
	if !s.layout.arrange(p.day, t, calls, p.step) {
		return nil
	}
	s.course.lay(p, t, calls)
	r := &policy.Round{Products: len(s.layout.tanks), Prices: s.course.money}
	for _, tk := range s.layout.tanks {
		r.Tanks = append(r.Tanks, int(tk.litres/p.step))
	}
	for _, c := range calls {
		r.Demands = append(r.Demands, c.demand(s.products()))
	}

	size, runs := r.Size(), 10_000
	switch {
	case r.Products == 1 || size.Within(atOnce):
	case !p.inTime(Refine):
		s.method, runs = heuristic, 500
	case !size.Within(exactInDay):
		s.method = heuristic
	}
	plain := policy.WhenEmptyCard(r)
	var plainTally policy.Tally
	if s.method == exact {
		p.work += 8 * int(size.States)
		s.card, s.tally = policy.Solve(r).Card()
		plainTally = policy.Evaluate(r, plain)
	} else {
		p.work += 8 * runs * len(calls)
		s.card = policy.HeuristicCard(r)
		s.tally, plainTally = s.card.Simulate(r.Prices, runs).Tally, plain.Simulate(r.Prices, runs).Tally
	}
	if plainTally.Total(r.Prices) < s.tally.Total(r.Prices)*(1-1e-9) {
		s.card, s.tally = plain, plainTally
	}
	s.round, s.outlook = r, s.course.outlook(&p.day.Rules, s.tally.Total)
	s.whenEmpty = max(s.course.sureMoney+plainTally.Total(r.Prices), s.cost)
	return s
}

func (s *solved) products() []string {
	products := make([]string, len(s.layout.tanks))
	for at, tk := range s.layout.tanks {
		products[at] = tk.product
	}
	return products
}
