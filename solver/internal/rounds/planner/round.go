package planner

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/card"
	"github.com/fuelplan/fuelplan/solver/internal/rounds/policy"
	"github.com/fuelplan/fuelplan/solver/model"
)

// spreadRuns is how many days are simulated for a round's high cost and its chance of overrunning.
const spreadRuns = 1000

// round writes out a solved round for one truck of its kind.
func (p *Planner) round(t *tanker, s *solved) model.Round {
	c := &s.tour
	round := model.Round{
		Truck: t.Code, Depot: t.Truck.Depot, Loads: s.layout.loads(t), Method: s.method,
		ExpectedTime: s.seconds(), ExpectedCost: model.MoneyOf(s.cost), WhenEmptyCost: model.MoneyOf(s.whenEmpty),
		HighCost:        model.MoneyOf(c.sureMoney + s.card.Simulate(c.money, spreadRuns).Percentile(90)),
		ExpectedReloads: math.Round(s.tally.Reloads()*1000) / 1000,
		Flags:           p.flags(t, s),
	}
	words := card.Wording{Products: s.products(), Litres: 1, Refill: "fill up"}
	if s.layout.light || slices.ContainsFunc(t.Fills, func(f model.Fill) bool { return f.Least > f.Low+1 }) {
		words.Refill = "bring each compartment back to its first load"
	}
	depot, here := t.Terms.Depot, t.Terms.Depot
	drive := func(to int) {
		leg, _ := p.day.Leg(here, to)
		round.Distance, here = round.Distance+leg.Distance, to
	}
	for at, call := range c.calls {
		stop := model.RoundStop{Station: p.day.Station(call.site).Code}
		for _, u := range call.topUps {
			stop.Expected = append(stop.Expected, model.Quantity{Product: u.Product, Litres: u.litres()})
			if u.fromHistory {
				stop.FromHistory = append(stop.FromHistory, u.Product)
			}
		}
		if at == 0 {
			stop.Card = []string{"at any stop: if you run dry, return to the depot, " + words.Refill + ", and come back to finish"}
		}
		for _, sentence := range words.After(s.round, s.card, at) {
			stop.Card = append(stop.Card, fmt.Sprintf("after stop %d: %s", at+1, sentence))
		}
		round.Stops = append(round.Stops, stop)
		if drive(call.site); c.money[at].Next == never {
			drive(depot)
		}
	}
	return round
}

// flags names each rule in force that the round does not keep, or keeps only on average.
func (p *Planner) flags(t *tanker, s *solved) []string {
	var flags []string
	flag := func(holds bool, format string, args ...any) {
		if holds {
			flags = append(flags, fmt.Sprintf(format, args...))
		}
	}
	rules, c := &p.day.Rules, &s.tour
	var hours, returns, twice []string
	for _, call := range c.calls {
		station := p.day.Station(call.site)
		if p.day.Openings(call.site) != nil {
			hours = append(hours, station.Code+" "+openingHours(station))
		}
		if slices.ContainsFunc(call.topUps, func(u *topUp) bool { return u.ReturnLitres > 0 }) {
			returns = append(returns, station.Code)
		}
		if len(p.day.Demand(call.site)) > 0 {
			twice = append(twice, station.Code)
		}
		flag(call.pin != "" && call.pin != t.Code, "pin: station %s is pinned to truck %s, which cannot take its top-up today", station.Code, call.pin)
	}
	flag(hours != nil, "opening hours: a round's arrival times are not planned; check %s", strings.Join(hours, ", "))
	flag(returns != nil, "returns: a round takes nothing back; collect separately at %s", strings.Join(returns, ", "))
	flag(twice != nil, "one visit: the fixed orders of %s come on another truck", strings.Join(twice, ", "))

	mostReloads := 0
	for _, driven := range s.tally {
		mostReloads += int(math.Ceil(driven.RunOuts-1e-9) + math.Ceil(driven.Restocks-1e-9))
	}
	if limit := t.Terms.MaxTrips; mostReloads >= limit {
		trips := s.card.Simulate(slices.Repeat([]policy.Price{{Out: 1}}, len(c.calls)), spreadRuns)
		flag(true, "max_trips: reloads take the truck past its limit of %d on %s of days", limit, percent(trips.Above(float64(limit))))
	}

	if t.ShiftEnd != nil {
		breaks := s.time - c.sureWork - s.tally.Total(c.work)
		late := s.card.Simulate(c.work, spreadRuns).Above(float64(t.Shift.To-t.Shift.From) - c.sureWork - breaks)
		flag(late > 0, "shift: it is kept on average, and overrun on %s of days", percent(late))
	}
	if rules.MaxDriving > 0 || rules.BreakAfter > 0 {
		driving := s.card.Simulate(c.driving, spreadRuns)
		over := driving.Above(float64(rules.MaxDriving))
		flag(rules.MaxDriving > 0 && over > 0, "driving cap: it is kept on average, and passed on %s of days", percent(over))
		flag(rules.BreakAfter > 0 && driving.Above(float64(rules.BreakAfter)) > 0,
			"breaks: they are not placed; rest %.0f minutes after each %.0f minutes of driving", rules.BreakTime.Minutes(), rules.BreakAfter.Minutes())
	}
	flag(rules.BalanceWeight > 0, "balance: rounds are not evened out")
	flag(len(p.day.Previous) > 0, "change_cost: rounds are planned afresh, and may differ from the previous plan's")
	flag(p.step != rules.TopUp.Step, "step_litres: litres are counted in steps of %s, as a truck may span at most %d", p.step, mostSteps)
	return flags
}

func percent(share float64) string {
	if share < 0.01 {
		return "under 1%"
	}
	if share > 0.1 {
		// The simulation is good for no more than this.
		share = math.Round(20*share) / 20
	}
	return fmt.Sprintf("about %.0f%%", 100*share)
}

func openingHours(station *model.Station) string {
	var parts []string
	if station.Opens != nil {
		parts = append(parts, "from "+station.Opens.String())
	}
	if station.Closes != nil {
		parts = append(parts, "until "+station.Closes.String())
	}
	return "(" + strings.Join(parts, " ") + ")"
}
