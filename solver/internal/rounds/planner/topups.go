package planner

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/policy"
	"github.com/fuelplan/fuelplan/solver/model"
)

const (
	// recentDeliveries is how much of a history counts.
	recentDeliveries = 50
	// mostSteps bounds the grid across the largest truck.
	mostSteps = 1000
	// mostLoads cuts a distribution at so many loads of the largest truck.
	mostLoads = 4
)

// topUp is a station's top-up of one product, with its rows summed.
type topUp struct {
	model.Order
	site        int
	fromHistory bool
	// expected is the mean in litres, and table the distribution in grid steps.
	expected float64
	table    policy.Table
	outcomes []policy.Outcome
	// variance and most are the table's, in litres.
	variance, most float64
}

// sumTopUps gives each station and product one order. Limits on the quantity
// hold only if every row has them.
func sumTopUps(day *model.Day) []*topUp {
	var list []*topUp
	byKey := map[[2]string]*topUp{}
	for _, o := range day.Orders {
		if !o.TopUp {
			continue
		}
		key := [2]string{o.Station, o.Product}
		t := byKey[key]
		if t == nil {
			t = &topUp{Order: o}
			t.site, _ = day.StationSite(o.Station)
			byKey[key], list = t, append(list, t)
			continue
		}
		t.Litres, t.MinLitres, t.ReturnLitres = t.Litres+o.Litres, t.MinLitres+o.MinLitres, t.ReturnLitres+o.ReturnLitres
		if t.MaxLitres == 0 || o.MaxLitres == 0 {
			t.MaxLitres = 0
		} else {
			t.MaxLitres += o.MaxLitres
		}
		t.Priority = max(t.Priority, o.Priority)
		if o.Spread != nil && (t.Spread == nil || *o.Spread > *t.Spread) {
			t.Spread = o.Spread
		}
		if len(o.History) > len(t.History) {
			t.History = o.History
		}
	}
	return list
}

// distribute puts the top-up on the grid. No truck holds more than largest, so
// what is expected to be more needs no table.
func (t *topUp) distribute(rules model.TopUpRules, step, largest model.Litres) {
	unit := float64(step)
	least, most := float64(t.MinLitres)/unit, float64(cmp.Or(t.MaxLitres, model.MaxLitres))/unit
	clip := func(steps float64) float64 { return min(max(steps, least), most, float64(mostLoads*largest)/unit) }

	history := slices.DeleteFunc(slices.Clone(t.History), func(l model.Litres) bool { return l < 0 })
	t.fromHistory = len(history) >= rules.MinHistory && slices.Max(history) > 0
	t.expected = float64(t.Litres)
	var recent []float64
	if t.fromHistory {
		history = history[max(0, len(history)-max(recentDeliveries, rules.MinHistory)):]
		t.expected = 0
		for _, litres := range history {
			t.expected += min(max(float64(litres), least*unit), most*unit) / float64(len(history))
			recent = append(recent, clip(float64(litres)/unit))
		}
	}
	switch spread := *cmp.Or(t.Spread, &rules.Spread); {
	case t.expected > float64(largest):
		return
	case t.fromHistory:
		t.table = policy.Observed(recent)
	default:
		t.table = policy.Estimated(t.expected/unit, spread.Float()).Map(clip)
	}
	t.outcomes = t.table.On(0).Outcomes
	mean, variance := t.table.Moments()
	if t.MinLitres > 0 || t.MaxLitres > 0 {
		t.expected = mean * unit
	}
	t.variance, t.most = variance*unit*unit, float64(t.table.Most())*unit
}

func (t *topUp) litres() model.Litres { return model.Litres(math.Round(t.expected)) }

// call is one stop of a round: a station and the top-ups that it gets there.
type call struct {
	site   int
	topUps []*topUp
	// pin is the truck that the station is pinned to, or empty.
	pin string
	// ways caches the legs to each depot.
	ways []*way
}

func (c *call) expected() float64 {
	total := 0.0
	for _, t := range c.topUps {
		total += t.expected
	}
	return total
}

func (c *call) priority() int {
	return slices.MaxFunc(c.topUps, func(a, b *topUp) int { return cmp.Compare(a.Priority, b.Priority) }).Priority
}
