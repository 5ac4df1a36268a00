package planner

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/card"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Round is a planned round that still lacks its card and its risks. Finish adds them.
type Round struct {
	model.Round
	solved *solved
}

// Plain gives rounds as a plan has them.
func Plain(rounds []Round) (plain []model.Round) {
	for _, round := range rounds {
		plain = append(plain, round.Round)
	}
	return plain
}

// Cost is what rounds are expected to add to the cost of trips.
func Cost(trips []model.Trip, rounds []Round) (sum model.Money) {
	for _, round := range rounds {
		sum += round.ExpectedCost - round.paidBy(trips)
	}
	return sum
}

// paidBy is the truck's fixed cost, if both the round and one of the trips count it.
func (r Round) paidBy(trips []model.Trip) model.Money {
	if slices.ContainsFunc(trips, func(trip model.Trip) bool { return trip.Truck == r.Truck }) {
		return r.solved.tour.terms.Fixed
	}
	return 0
}

func (s *solved) write() Round {
	c := s.tour
	round := model.Round{
		Truck: c.Code, Depot: c.day.Code(c.depot), Shift: c.duty.Number, Driver: c.duty.Driver, Loads: slices.Collect(c.loads(c.tanker)),
		Distance: c.approach.Distance + c.stops[0].out.Distance, Method: s.Method,
		ExpectedTime: s.busy, ExpectedCost: model.MoneyOf(s.cost), ExpectedReloads: math.Round(s.Tally.Reloads()*1000) / 1000,
		WhenEmptyCost: model.MoneyOf(s.cost + max(s.WhenEmpty.Total(c.money)-s.Tally.Total(c.money), 0)),
	}
	if c.depot != c.end {
		round.ReturnsTo = c.day.Code(c.end)
	}
	for _, tk := range c.tanks {
		if tk.allowance != noLimit {
			round.Allowance = append(round.Allowance, model.Quantity{Product: tk.product, Litres: tk.allowance})
		}
	}
	for at, st := range c.stops {
		stop := model.RoundStop{Station: c.day.Code(st.site), Expected: []model.Quantity{}, Orders: slices.Sorted(slices.Values(st.rows))}
		stop.RunOuts, stop.Restocks = chances(s.Tally[at])
		for _, o := range st.orders {
			if o.TopUp {
				stop.Expected = plus(stop.Expected, o)
			} else {
				stop.Fixed = plus(stop.Fixed, o)
			}
			if o.fromHistory && !slices.Contains(stop.FromHistory, o.Product) {
				stop.FromHistory = append(stop.FromHistory, o.Product)
			}
		}
		if round.Stops = append(round.Stops, stop); at+1 < len(c.stops) && c.money[at].Next == never {
			round.Distance += st.back.Distance + c.stops[at+1].out.Distance
		} else {
			round.Distance += st.next.Distance
		}
	}
	s.writeTimes(&round)
	return Round{round, s}
}

func plus(list []model.Quantity, o *order) []model.Quantity {
	if at := slices.IndexFunc(list, func(q model.Quantity) bool { return q.Product == o.Product }); at >= 0 {
		list[at].Litres += o.litres()
		return list
	}
	return append(list, model.Quantity{Product: o.Product, Litres: o.litres()})
}

func (s *solved) writeTimes(round *model.Round) {
	c, now, served := s.tour, s.times.Start, 0
	at := c.day.At
	for i, task := range s.tasks {
		arrives := now + task.Drive
		for _, rest := range s.times.Breaks {
			if rest.Task != i {
				continue
			}
			if rest.From < arrives {
				arrives += rest.To - rest.From
			}
			round.Breaks = append(round.Breaks, model.Break{AfterStop: served, StartsAt: at(rest.From), EndsAt: at(rest.To)})
		}
		start := s.times.Starts[i]
		switch now = start + task.Work; {
		case i == 0:
			round.LoadsAt, round.LeavesAt = at(start), at(now)
			if c.duty.Start != c.depot {
				round.Approach = &model.Approach{From: c.day.Code(c.duty.Start), Distance: c.approach.Distance, LeavesAt: at(s.times.Start), ArrivesAt: at(arrives)}
			}
		case task.Loads:
			round.Stops[served-1].ReloadsAt, round.Stops[served-1].ReloadedAt = at(start), at(now)
		case task.Delivers:
			stop := &round.Stops[served]
			stop.ArrivesAt, stop.StartsAt, stop.LeavesAt, served = at(arrives), at(start), at(now), served+1
		default:
			round.ReturnsAt = at(arrives)
		}
	}
}

// writeCard tells the driver what to do at each stop.
func (s *solved) writeCard(round *model.Round) {
	c := s.tour
	words := card.Wording{Litres: 1, Refill: "fill up"}
	for _, tk := range c.tanks {
		words.Products = append(words.Products, tk.product)
	}
	if c.light || slices.ContainsFunc(c.terms.Fills, func(f model.Fill) bool { return f.Metered() != f.Most }) {
		words.Refill = "bring each compartment back to its first load"
	}
	round.Stops = slices.Clone(round.Stops)
	first := &round.Stops[0]
	if slices.ContainsFunc(c.tanks, func(tk tank) bool { return !tk.drawn }) {
		first.Card = []string{"at any stop: if you run dry, return to the depot, " + words.Refill + ", and come back to finish"}
	}
	for _, tk := range c.tanks {
		if tk.drawn {
			first.Card = append(first.Card, fmt.Sprintf("at any stop: do not return for %s, as the first load is all that the round may draw", tk.product))
		} else if tk.allowance != noLimit {
			first.Card = append(first.Card, fmt.Sprintf("at the depot: draw no more than %s of %s in all, the first load included", tk.allowance, tk.product))
		}
	}
	for at := range round.Stops {
		for _, sentence := range words.After(s.inLitres, s.Card, at) {
			if sentence == card.RoundDone && round.ReturnsTo != "" {
				sentence = "drive to " + cmp.Or(c.day.Depots[c.end].Name, round.ReturnsTo) + "; the round is done"
			}
			round.Stops[at].Card = append(round.Stops[at].Card, fmt.Sprintf("after stop %d: %s", at+1, sentence))
		}
	}
}

// Finish completes the rounds of a plan with their numbers, cards, high costs and flags.
// The fixed cost of a truck that drives trips too is left to those.
func (p *Planner) Finish(trips []model.Trip, rounds []Round) []model.Round {
	stops := 0
	for _, round := range rounds {
		stops += len(round.Stops)
	}
	// So many days are simulated that a large plan takes no longer than one of 200 stops.
	days := min(max(200_000/max(stops, 1), 200), 1000)
	plan := &model.Plan{Trips: trips, Rounds: Plain(rounds)}
	finished, numbers := Plain(rounds), map[string]int{}
	for i, planned := range rounds {
		round := &finished[i]
		numbers[round.Truck]++
		round.Number = numbers[round.Truck]
		planned.solved.writeCard(round)
		if planned.solved.risks == nil {
			planned.solved.risks = p.simulate(planned.solved, days)
		}
		risks := planned.solved.risks
		round.HighCost, round.Flags = model.MoneyOf(risks.highCost()), p.flags(plan, planned, risks)
		paid := planned.paidBy(trips)
		round.ExpectedCost, round.WhenEmptyCost, round.HighCost = round.ExpectedCost-paid, round.WhenEmptyCost-paid, round.HighCost-paid
	}
	return finished
}
