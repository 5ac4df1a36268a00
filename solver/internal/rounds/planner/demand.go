package planner

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/policy"
	"github.com/fuelplan/fuelplan/solver/model"
)

const (
	// recentDeliveries is how much of a history counts.
	recentDeliveries = 50
	// mostLoads cuts a distribution at so many loads of the largest truck.
	mostLoads = 4
	// perDeviation is how many quantities stand for one standard deviation of an estimate.
	perDeviation = 12
)

// demand is the distribution of what an order takes, in litres.
type demand struct {
	outcomes                 []policy.Outcome
	expected, variance, most float64
	fromHistory              bool
	// onGrid has the outcomes in steps, or is nil where steps would blur them.
	onGrid []policy.Outcome
}

// newDemand reads an order. It takes a part of each delivery in its history, which
// other rows may share.
func (p *Planner) newDemand(o model.Order, part float64) demand {
	rules, largest := p.day.Rules.TopUp, p.largest
	clip := func(litres float64) float64 {
		return min(max(litres, float64(o.MinLitres)), float64(cmp.Or(o.MaxLitres, model.MaxLitres)))
	}
	d := demand{expected: float64(o.Litres)}
	chances := map[int]float64{}
	add := func(litres, chance float64) {
		chances[int(math.Round(min(clip(litres), float64(mostLoads*largest))))] += chance
	}
	history := slices.DeleteFunc(slices.Clone(o.History), func(l model.Litres) bool { return l < 0 })
	spread := cmp.Or(o.Spread, &rules.Spread).Float()
	switch {
	case o.TopUp && len(history) >= rules.MinHistory && slices.Max(history) > 0:
		history = history[max(0, len(history)-max(recentDeliveries, rules.MinHistory)):]
		d.fromHistory, d.expected = true, 0
		for _, litres := range history {
			d.expected += clip(part*float64(litres)) / float64(len(history))
			add(part*float64(litres), 1/float64(len(history)))
		}
	case !o.TopUp || spread*d.expected == 0:
		add(d.expected, 1)
	default:
		// The table starts at 0, so a very narrow distribution gets fewer quantities.
		mean := perDeviation / max(spread, 0.01)
		if p.estimates[spread] == nil {
			p.estimates[spread] = policy.Estimated(mean, spread)
		}
		for units, chance := range p.estimates[spread] {
			if chance > 0 {
				add(float64(units)*d.expected/mean, chance)
			}
		}
	}
	mean := d.tabulate(chances, int(p.step))
	if !d.fromHistory && (o.MinLitres > 0 || o.MaxLitres > 0) && d.most < float64(mostLoads*largest) {
		d.expected = mean
	}
	return d
}

// tabulate fills in the outcomes and what follows from them, and gives their mean.
func (d *demand) tabulate(chances map[int]float64, step int) (mean float64) {
	onSteps := true
	for _, litres := range slices.Sorted(maps.Keys(chances)) {
		d.outcomes = append(d.outcomes, policy.Outcome{Units: []int{litres}, P: chances[litres]})
		mean, d.most, onSteps = mean+float64(litres)*chances[litres], float64(litres), onSteps && litres%step == 0
	}
	for _, outcome := range d.outcomes {
		off := float64(outcome.Units[0]) - mean
		d.variance += off * off * outcome.P
	}
	if onSteps || d.variance >= float64(step*step)/4 {
		d.onGrid = policy.Part{Outcomes: d.outcomes}.OnGrid(step).On(0).Outcomes
	}
	return mean
}

// within is the chance that the demand is no more than so many litres.
func (d *demand) within(litres model.Litres) float64 {
	chance := 0.0
	for _, outcome := range d.outcomes {
		if outcome.Units[0] <= int(litres) {
			chance += outcome.P
		}
	}
	return chance
}

func (d *demand) litres() model.Litres { return model.Litres(math.Round(d.expected)) }
