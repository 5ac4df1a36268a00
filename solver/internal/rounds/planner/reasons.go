package planner

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/card"
	"github.com/fuelplan/fuelplan/solver/internal/rounds/policy"
	"github.com/fuelplan/fuelplan/solver/internal/rules"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Explain gives the reason for each top-up that a plan leaves out. Hurried says that
// the search for its rounds was cut short.
func (p *Planner) Explain(plan *model.Plan, hurried bool) (left []model.Unserved) {
	add := func(c *call, obstacles []rules.Obstacle) {
		for _, o := range c.orders {
			left = append(left, model.Unserved{
				Station: o.Station, Product: o.Product, Litres: o.Litres, Tank: o.Tank, TopUp: true, Cause: obstacles[0].Cause, Reason: rules.Reason(obstacles),
			})
		}
	}
	for _, c := range p.setAside {
		add(c, p.whyNever(c))
	}
	served, used := p.day.ServedBy(plan), asTrips(plan)
	shared := []rules.Rule{rules.SupplyAfter(used), rules.BaysAfter(p.day, used)}
	for _, c := range p.calls {
		switch {
		case c.fixed || served[c.rows[0]]:
		case hurried:
			add(c, obstacle(model.CauseCancelled, "plan again, with more time", "the run ended before this top-up was planned"))
		default:
			add(c, p.whyLeft(c, plan, served, shared))
		}
	}
	return left
}

func obstacle(cause model.Cause, remedy, format string, args ...any) []rules.Obstacle {
	return []rules.Obstacle{{Cause: cause, Fault: fmt.Sprintf(format, args...), Remedy: remedy}}
}

// obstacles tests a call, with its expected litres, on some of the tankers.
func (p *Planner) obstacles(tankers []*tanker, c *call, list []rules.Rule) []rules.Obstacle {
	var trucks []int
	for _, t := range tankers {
		trucks = append(trucks, t.index)
	}
	items, expecting := c.items(), make([]rules.Rule, len(list))
	for i, rule := range list {
		expecting[i] = rules.Rule{Explain: rule.Explain, Holds: func(f *rules.Fleet, asked *rules.Call) bool {
			asked.Items = items
			return rule.Holds(f, asked)
		}}
	}
	return p.whole.rules.Obstacles(trucks, c.site, c.rows, expecting)
}

// whyNever explains a top-up of one row that no truck could serve even alone.
func (p *Planner) whyNever(c *call) []rules.Obstacle {
	switch {
	case len(p.whole.tankers) > 0 && c.expected() == 0:
		return obstacle(model.CauseQuantity, "give the litres that you expect", "the top-up has no estimate and too short a history")
	case len(p.whole.tankers) > 0:
	case slices.ContainsFunc(p.day.Trucks, func(t model.Truck) bool { return t.Loading == model.Metered }):
		return obstacle(model.CauseTopUp, "free one, or order a fixed quantity", "a top-up needs a metered truck, and every one is unavailable on this date")
	default:
		return obstacle(model.CauseTopUp, "set a truck's loading to metered, or order a fixed quantity", "a top-up needs a metered truck, and the fleet has none")
	}
	own := func(explain func(*tanker, *call, *rules.Call) []rules.Obstacle) rules.Rule {
		ask := func(_ *rules.Fleet, asked *rules.Call) []rules.Obstacle {
			at := slices.IndexFunc(p.whole.tankers, func(t *tanker) bool { return t.index == asked.Truck && t.duty.Number == asked.Turn.Number })
			return explain(p.whole.tankers[at], c, asked)
		}
		return rules.Rule{Explain: ask, Holds: func(f *rules.Fleet, asked *rules.Call) bool { return ask(f, asked) == nil }}
	}
	found := p.obstacles(p.whole.tankers, c, []rules.Rule{
		rules.Road, rules.Access, rules.Products, rules.Density, rules.Supply, own(whyNoRoom), rules.Time, own(p.whyOverCaps),
	})
	if found == nil {
		return obstacle(model.CauseShift, "order it as a fixed quantity", "with a full load and its expected reloads, it fits the hours of no metered truck")
	}
	for i := range found {
		found[i].Fault = strings.NewReplacer("no available truck", "no available metered truck", "no truck", "no metered truck", "the trucks", "the metered trucks").Replace(found[i].Fault)
	}
	return found
}

// whyNoRoom says what keeps a tanker from setting out with the litres that are expected.
func whyNoRoom(t *tanker, c *call, _ *rules.Call) []rules.Obstacle {
	o := c.orders[0]
	var undedicated, clean model.Litres
	for at, usable := range t.usable {
		if only := t.Dedicated[at+1]; only == "" || only == o.Product {
			undedicated += usable
		}
		clean += usable * model.Litres(t.suited(o.Product).may>>at&1)
	}
	most := t.size
	if density := int64(t.day.Density(o.Product)); t.PayloadKg > 0 && density > 0 {
		most = min(most, model.Litres(t.PayloadKg*1000/density))
	}
	var found []rules.Obstacle
	switch remedy := fmt.Sprintf("top up at most %s, and order the rest as a fixed quantity", min(most, clean)); {
	case o.litres() <= min(most, clean):
		return nil
	case o.litres() <= min(most, undedicated):
		found = obstacle(model.CauseChangeover, "allow the change in changeovers", "too many compartments of truck %s last held a product after which %s is forbidden", t.Code, o.Product)
	case undedicated == 0 && o.litres() <= most:
		// The rule of products has this reason.
		return nil
	case o.litres() > most && most < t.size:
		found = obstacle(model.CausePayload, remedy, "about %s of %s are expected, more than the %d kg that metered truck %s may carry", o.litres(), o.Product, t.PayloadKg, t.Code)
	default:
		found = obstacle(model.CauseQuantity, remedy, "about %s are expected, and metered truck %s holds %s of %s on a round", o.litres(), t.Code, undedicated, o.Product)
	}
	found[0].Size = int64(o.litres() - min(most, clean))
	return found
}

// whyOverCaps holds a round of one call against the caps on a round.
func (p *Planner) whyOverCaps(t *tanker, c *call, asked *rules.Call) (found []rules.Obstacle) {
	if !p.tour.lay(t, loading{depot: asked.Depot}, []*call{c}) {
		return nil
	}
	tally := make(policy.Tally, 1)
	if p.tour.load() && p.tour.holdsExpected() {
		tally = p.tour.alone()
	}
	o, caps := p.look(&p.tour, tally, 1), &p.day.Rules.TopUp
	if caps.MaxTime > 0 && o.busy > caps.MaxTime {
		found = obstacle(model.CauseShift, "raise top_up.max_minutes", "even alone it takes truck %s %.0f minutes, and a round may take %.0f", t.Code, o.busy.Minutes(), caps.MaxTime.Minutes())
	}
	if caps.MaxCost > 0 && model.MoneyOf(o.cost) > caps.MaxCost {
		found = append(found, obstacle(model.CauseTopUp, "raise top_up.max_cost", "even alone it costs truck %s %s, and a round may cost %s", t.Code, model.MoneyOf(o.cost), caps.MaxCost)...)
	}
	return found
}

// asTrips gives a plan's trips, and its rounds as trips that take the same allocations and bays.
func asTrips(plan *model.Plan) []model.Trip {
	trips := slices.Clip(plan.Trips)
	for _, round := range plan.Rounds {
		trip := model.Trip{Depot: round.Depot, LoadsAt: round.LoadsAt, LeavesAt: round.LeavesAt}
		for _, stop := range round.Stops {
			trip.Stops = append(trip.Stops, model.Stop{Station: stop.Station, StartsAt: stop.StartsAt, LeavesAt: stop.LeavesAt})
			if !stop.ReloadsAt.IsZero() {
				trips = append(trips, model.Trip{Depot: round.Depot, LoadsAt: stop.ReloadsAt, LeavesAt: stop.ReloadedAt})
			}
		}
		for _, q := range round.Allowance {
			trip.Stops[0].Loads = append(trip.Stops[0].Loads, model.Load{Product: q.Product, Litres: q.Litres})
		}
		trips = append(trips, trip)
	}
	return trips
}

// whyLeft explains a call that some truck could have served alone, by what the plan uses up.
func (p *Planner) whyLeft(c *call, plan *model.Plan, served []bool, shared []rules.Rule) []rules.Obstacle {
	able := slices.DeleteFunc(slices.Clone(p.whole.tankers), func(t *tanker) bool { return !p.can(t, c) })
	var found []rules.Obstacle
	if c.missedVisit(served) {
		found = obstacle(model.CauseTogether, "turn on split_orders", "the visit for the station's other top-ups cannot bring it too")
	}
	found = append(found, p.obstacles(able, c, shared)...)
	if found != nil && slices.ContainsFunc(able, func(t *tanker) bool { return !isUsed(plan, t.Code) }) {
		return found
	}

	var trucks [3][]string
	const withTrips, atStopLimit, full = 0, 1, 2
	for _, t := range slices.CompactFunc(able, func(a, b *tanker) bool { return a.index == b.index }) {
		switch at := slices.IndexFunc(plan.Rounds, func(round model.Round) bool { return round.Truck == t.Code }); {
		case at < 0:
			trucks[withTrips] = append(trucks[withTrips], t.Code)
		case len(plan.Rounds[at].Stops) == t.stops:
			trucks[atStopLimit] = append(trucks[atStopLimit], t.Code)
		default:
			trucks[full] = append(trucks[full], t.Code)
		}
	}
	var facts []string
	for i, fact := range []string{withTrips: "kept for fixed orders", atStopLimit: "at the stop limit", full: "with no time, trip, cost or compartment to spare"} {
		if trucks[i] != nil {
			facts = append(facts, fact+": "+card.SomeOf(trucks[i]))
		}
	}
	cause, remedy := model.CauseFleet, "add a metered truck like "+able[0].Code
	if len(p.day.Station(c.site).Trucks) > 0 {
		remedy += " that the station admits"
	}
	for row, o := range p.day.Orders {
		if found == nil && served[row] && o.Priority > c.priority {
			cause, remedy = model.CausePriority, remedy+", or raise this order's priority above the others"
			break
		}
	}
	return append(found, obstacle(cause, remedy, "the metered trucks that could serve it are used up (%s)", strings.Join(facts, "; "))...)
}

func isUsed(plan *model.Plan, truck string) bool {
	return slices.ContainsFunc(plan.Trips, func(trip model.Trip) bool { return trip.Truck == truck }) ||
		slices.ContainsFunc(plan.Rounds, func(round model.Round) bool { return round.Truck == truck })
}
