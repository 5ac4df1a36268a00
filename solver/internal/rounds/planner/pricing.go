package planner

import (
	"fmt"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/policy"
)

// price is the search's estimate of a round's cost. It is infinite where the
// estimate, raised by caution, passes a cap.
func (p *Planner) price(t *tanker, stops []int, below, caution float64) float64 {
	guess, ok := p.estimate(t, stops, below)
	// A call alone has been judged exactly already.
	if !ok || len(stops) > 1 && guess.breaks(&p.day.Rules, t, caution) != "" {
		return never
	}
	return guess.cost
}

// polish is price, but exact for a small round of one product.
func (p *Planner) polish(t *tanker, stops []int, below, caution float64) float64 {
	// An approximation is seldom this much dearer than the truth.
	const slack = 1.05
	guess, ok := p.estimate(t, stops, below)
	if !ok || guess.cost >= below*slack || guess.breaks(&p.day.Rules, t, 1/slack) != "" {
		return never
	}
	const mostStates = 20_000
	states := p.tanks[0] / int(p.step) * len(stops)
	blurred := slices.ContainsFunc(p.stops, func(c *call) bool { return c.topUps[0].onGrid == nil })
	if len(p.tanks) > 1 || states > mostStates || blurred || p.layout.tanks[0].most <= float64(p.tanks[0]) {
		return p.price(t, stops, below, caution)
	}
	r := p.tour.counted(&p.layout, p.step, func(u *topUp) []policy.Outcome { return u.onGrid })
	p.work += 3 * states
	best := policy.Solve(r)
	if p.tour.sureMoney+best.Cost >= below {
		return never
	}
	if truth := p.tour.outlook(&p.day.Rules, policy.Evaluate(r, best).Total); truth.breaks(&p.day.Rules, t, 1) == "" {
		return truth.cost
	}
	return never
}

// estimate approximates a round. It gives up on one that cannot be loaded, must pass
// a cap, or must cost at least below.
func (p *Planner) estimate(t *tanker, stops []int, below float64) (outlook, bool) {
	rules, c := &p.day.Rules, &p.tour
	p.work += 10 + 4*len(stops)
	p.stops, p.tanks, p.wants, p.allWants = p.stops[:0], p.tanks[:0], p.wants[:0], p.allWants[:0]
	for _, call := range stops {
		p.stops = append(p.stops, p.calls[call])
	}
	c.lay(p, t, p.stops)
	floor := c.outlook(rules, policy.Shortest)
	if floor.cost >= below || floor.breaks(rules, t, 1) != "" || !p.layout.arrange(p.day, t, p.stops) {
		return outlook{}, false
	}
	for _, tk := range p.layout.tanks {
		p.tanks = append(p.tanks, int(tk.litres))
	}
	for _, call := range p.stops {
		from := len(p.allWants)
		for _, u := range call.topUps {
			p.allWants = append(p.allWants, policy.Want{
				Product: p.layout.find(u.Product), Mean: u.expected, Variance: u.variance, Most: u.most,
			})
		}
		p.wants = append(p.wants, p.allWants[from:])
	}
	p.work += len(stops) * (4 + min(len(stops), 20)/2)
	return c.outlook(rules, p.approximation.Tally(p.tanks, p.wants, c.money).Total), true
}

// solved is a round with its real policy.
type solved struct {
	outlook
	tour   tour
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
	key := fmt.Sprint(t.kind, stops)
	s, known := p.solved[key]
	if !known {
		calls := make([]*call, len(stops))
		for at, call := range stops {
			calls[at] = p.calls[call]
		}
		s = p.solveCalls(t, calls)
		p.solved[key] = s
	}
	return s
}

func (p *Planner) solveCalls(t *tanker, calls []*call) *solved {
	s := &solved{}
	if !s.layout.arrange(p.day, t, calls) {
		return nil
	}
	s.tour.lay(p, t, calls)
	r := s.tour.round(&s.layout)
	limit, runs := policy.ExactAmongMany, 4000
	if !p.inTime(Refine) {
		limit, runs = policy.Size{}, 500
	}
	j := policy.Judge(r, int(p.step), limit, runs)
	s.card, s.tally, s.method, p.work = j.Card, j.Tally, j.Method, p.work+j.Work
	s.round, s.outlook = r, s.tour.outlook(&p.day.Rules, s.tally.Total)
	s.whenEmpty = max(s.tour.sureMoney+j.WhenEmpty.Total(r.Prices), s.cost)
	return s
}

func (s *solved) products() []string {
	products := make([]string, len(s.layout.tanks))
	for at, tk := range s.layout.tanks {
		products[at] = tk.product
	}
	return products
}
