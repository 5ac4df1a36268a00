package planner

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// mostSteps bounds the grid across the largest truck.
const mostSteps = 1000

// topUp is a station's top-up of one product, with its rows summed.
type topUp struct {
	model.Order
	demand
	site int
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
