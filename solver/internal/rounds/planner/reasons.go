package planner

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/card"
	"github.com/fuelplan/fuelplan/solver/model"
)

// obstacle is why a truck cannot serve a call even alone. The later in the list,
// the nearer the truck came.
type obstacle int

const (
	noEstimate obstacle = iota
	lacksProduct
	lacksDensity
	barred
	noRoad
	tooMuch
	unloadable
	overCap
	noObstacle
)

func (p *Planner) obstacle(t *tanker, c *call) obstacle {
	some := func(holds func(*topUp) bool) bool { return slices.ContainsFunc(c.topUps, holds) }
	switch {
	case some(func(u *topUp) bool { return u.expected == 0 }):
		return noEstimate
	case some(func(u *topUp) bool { return !p.day.MayCarry(t.index, u.Product) }):
		return lacksProduct
	case t.PayloadKg > 0 && some(func(u *topUp) bool { return p.day.Density(u.Product) == 0 }):
		return lacksDensity
	case !p.day.MayEnter(t.index, c.site):
		return barred
	case !p.way(t.Terms.Depot, c).ok:
		return noRoad
	case c.expected() > float64(t.size):
		return tooMuch
	}
	switch alone, loads := p.alone(t, c); {
	case !loads:
		return unloadable
	case alone.breaks(&p.day.Rules, t, 1) != "":
		return overCap
	}
	return noObstacle
}

// alone is the outlook of a round with one call, if the truck can load what is expected there.
func (p *Planner) alone(t *tanker, c *call) (outlook, bool) {
	calls := []*call{c}
	if !p.layout.arrange(p.day, t, calls) {
		return outlook{}, false
	}
	// The call takes more than k trips unless every product takes at most k tankfuls.
	runOuts := 0.0
	for tankfuls, enough := 1, 0.0; enough < 1-1e-12; tankfuls++ {
		enough = 1
		for at, u := range c.topUps {
			tk := p.layout.tanks[at]
			if float64(tk.litres) < tk.mean {
				return outlook{}, false
			}
			if most := model.Litres(tankfuls) * tk.litres; float64(most) < u.most {
				enough *= u.within(most)
			}
		}
		runOuts += 1 - enough
	}
	p.tour.lay(p, t, calls)
	tally := p.tour.cheapestWay()
	tally[0].RunOuts = runOuts
	return p.tour.outlook(&p.day.Rules, tally.Total), true
}

func unserved(c *call, cause model.Cause, format string, args ...any) []model.Unserved {
	list := make([]model.Unserved, len(c.topUps))
	for i, u := range c.topUps {
		list[i] = model.Unserved{Station: u.Station, Product: u.Product, Litres: u.Litres, TopUp: true, Cause: cause, Reason: fmt.Sprintf(format, args...)}
	}
	return list
}

// whyNot explains a top-up that no truck could serve alone, by the truck that came nearest.
func (p *Planner) whyNot(c *call) []model.Unserved {
	if len(p.kinds) == 0 {
		if slices.ContainsFunc(p.day.Trucks, func(t model.Truck) bool { return t.Loading == model.Metered }) {
			return unserved(c, model.CauseTopUp, "a top-up needs a metered truck, and every one is unavailable on this date; free one, or order a fixed quantity")
		}
		return unserved(c, model.CauseTopUp, "a top-up needs a metered truck, and the fleet has none; set a truck's loading to metered, or order a fixed quantity")
	}
	t := slices.MaxFunc(p.kinds, func(a, b *tanker) int {
		return cmp.Or(cmp.Compare(p.obstacle(a, c), p.obstacle(b, c)), cmp.Compare(a.size, b.size))
	})
	u := c.topUps[0]
	switch p.obstacle(t, c) {
	case noEstimate:
		return unserved(c, model.CauseQuantity, "the top-up has no estimate and too short a history; give the litres that you expect")
	case lacksProduct:
		return unserved(c, model.CauseProduct, "no available metered truck may carry %s from its depot; add it to the products of a metered truck and of its depot", u.Product)
	case lacksDensity:
		return unserved(c, model.CausePayload, "metered truck %s has a payload limit, and %s has no density; give its kg_per_litre", t.Code, u.Product)
	case barred:
		return unserved(c, model.CauseAccess, "the station admits no available metered truck that carries %s; add one, such as truck %s, to its trucks", u.Product, t.Code)
	case noRoad:
		return unserved(c, model.CauseNoRoad, "a round may have to reload from any stop, and there is no road between depot %s and the station; add that road, or coordinates for both", t.Truck.Depot)
	case tooMuch:
		return unserved(c, model.CauseQuantity, "about %s are expected, and the largest metered truck that can go there, %s, holds %s on a round; order part of it as a fixed quantity", u.litres(), t.Code, t.size)
	case unloadable:
		return unserved(c, model.CausePayload, "about %s of %s are expected, more than the %d kg that metered truck %s may carry; order part of it as a fixed quantity", u.litres(), u.Product, t.PayloadKg, t.Code)
	}
	rules := &p.day.Rules
	alone, _ := p.alone(t, c)
	switch cause := alone.breaks(rules, t, 1); {
	case cause == model.CauseDriving:
		return unserved(c, cause, "even alone it takes truck %s %.0f minutes of driving, and the cap is %.0f; raise max_driving_minutes", t.Code, alone.driving/60, rules.MaxDriving.Minutes())
	case cause == model.CauseTopUp:
		return unserved(c, cause, "even alone it costs truck %s %s, and a round may cost %s; raise top_up.max_cost", t.Code, model.MoneyOf(alone.cost), rules.TopUp.MaxCost)
	case t.timeCap == rules.TopUp.MaxTime:
		return unserved(c, cause, "even alone it takes truck %s %.0f minutes, and a round may take %.0f; raise top_up.max_minutes", t.Code, alone.time/60, t.timeCap.Minutes())
	default:
		return unserved(c, cause, "even alone it takes truck %s %.0f minutes, and its shift has %.0f; lengthen the shift", t.Code, alone.time/60, t.timeCap.Minutes())
	}
}

// whyLeft explains a call that some truck could have served, by what those trucks do instead.
func (p *Planner) whyLeft(index int, offered []*tanker, rounds [][]int, pinned *tanker, hurried bool) []model.Unserved {
	c := p.calls[index]
	if hurried {
		return unserved(c, model.CauseCancelled, "the run ended before this top-up was planned; plan again, with more time")
	}
	var fixed, atStopLimit, full []string
	outranked := false
	for _, t := range p.tankers {
		if pinned != nil && t != pinned || !p.can(t, index) {
			continue
		}
		at := slices.Index(offered, t)
		switch {
		case at < 0:
			fixed = append(fixed, t.Code)
			continue
		case len(rounds[at]) == t.stops:
			atStopLimit = append(atStopLimit, t.Code)
		default:
			full = append(full, t.Code)
		}
		outranked = outranked || slices.ContainsFunc(rounds[at], func(other int) bool { return p.calls[other].priority() > c.priority() })
	}
	var facts []string
	remedies := []string{"add a metered truck"}
	say := func(trucks []string, fact, remedy string) {
		if trucks != nil {
			facts, remedies = append(facts, fact+": "+card.SomeOf(trucks)), append(remedies, remedy)
		}
	}
	say(fixed, "kept for fixed orders", "free one")
	say(atStopLimit, "at the stop limit", "raise max_stops")
	say(full, "with no time, cost or compartment to spare", "raise the caps on a round")
	if pinned != nil {
		remedies[0] = "remove the station's pin"
	}
	cause := model.CauseFleet
	if outranked {
		cause, remedies = model.CausePriority, append(remedies, "raise this order's priority")
	}
	return unserved(c, cause, "the metered trucks that could serve it are used up (%s); %s, or move it to another date",
		strings.Join(facts, "; "), strings.Join(remedies, ", "))
}
