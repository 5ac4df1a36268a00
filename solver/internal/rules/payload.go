package rules

import (
	"fmt"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Density is the rule that a truck with a payload carries only what can be weighed.
var Density = Rule{
	Holds: func(f *Fleet, c *Call) bool { return f.Weighs(c.Truck, c.Items) },
	Explain: func(f *Fleet, c *Call) (found []Obstacle) {
		for i, item := range c.Items {
			if !f.Weighs(c.Truck, c.Items[i:i+1]) {
				found = append(found, obstacle(model.CausePayload, "give its kg_per_litre in products",
					"%s has no density, and the trucks that could load it have a payload limit", item.Product)...)
			}
		}
		return found
	},
}

// Weighs reports whether the truck has no payload, or the items all have a density.
func (f *Fleet) Weighs(truck int, items []model.Item) bool {
	return f.Trucks[truck].PayloadKg == 0 || !slices.ContainsFunc(items, func(item model.Item) bool { return f.Density(item.Product) == 0 })
}

// Payload is the rule that the load is not too heavy. It speaks only of a load that has room.
var Payload = Rule{
	Holds: func(f *Fleet, c *Call) bool {
		return f.Trucks[c.Truck].PayloadKg == 0 || f.loader.Fits(f.Hold(c.Truck), f.LoadingItems(0, c.Items)) ||
			!f.fills(c) || !Returns.Holds(f, c) || f.anyBarred(c)
	},
	Explain: func(f *Fleet, c *Call) []Obstacle {
		var out, back int64
		for _, item := range c.Items {
			out, back = out+int64(item.Litres)*int64(f.Density(item.Product)), back+int64(item.Return)*int64(f.Density(item.Product))
		}
		kg, payload := (max(out, back)+999)/1000, f.Trucks[c.Truck].PayloadKg
		found := obstacle(model.CausePayload, "add a truck with a larger payload",
			"the load weighs %d kg, and no truck that could bring it has a payload over %d kg", kg, payload)
		if len(c.Items) > 1 {
			found[0].Remedy = "move one to another day"
		} else if nearest := f.nearestLoadable(c); nearest > 0 {
			found[0].Remedy = fmt.Sprintf("the nearest loadable quantity is %s", nearest)
			found = append(found, f.obstaclesWith(c, nearest)...)
		}
		found[0].Size = kg - payload
		return found
	},
}
