package rules

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Returns is the rule that only a bulk truck takes goods back, or calls with nothing to deliver.
var Returns = Rule{
	Holds: func(f *Fleet, c *Call) bool {
		return !needsBulk(c.Items) || f.Terms[c.Truck].Loading == model.Bulk && handedBack(c.Items) <= f.Hold(c.Truck).Room()
	},
	Explain: func(_ *Fleet, c *Call) []Obstacle {
		return obstacle(model.CauseReturns, "collect it apart", "no available truck with bulk loading has room for the %s handed back", handedBack(c.Items))
	},
}

func needsBulk(items []model.Item) bool {
	return slices.ContainsFunc(items, func(item model.Item) bool { return item.Return > 0 || item.Litres == 0 })
}

func handedBack(items []model.Item) (litres model.Litres) {
	for _, item := range items {
		litres += item.Return
	}
	return litres
}
