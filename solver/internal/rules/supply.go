package rules

import (
	"fmt"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Supply is the rule that a depot's allocation covers the call.
var Supply = SupplyAfter(nil)

// SupplyAfter is Supply for a call that comes on top of a plan's trips.
func SupplyAfter(trips []model.Trip) Rule {
	drawn := map[[2]string]model.Litres{}
	for _, trip := range trips {
		for _, stop := range trip.Stops {
			for _, load := range stop.Loads {
				drawn[[2]string{trip.Depot, load.Product}] += load.Litres
			}
		}
	}
	explain := func(f *Fleet, c *Call) (found []Obstacle) {
		for i, item := range c.Items {
			stock, need := f.Stock(c.Depot, item.Product), item.Least
			for _, other := range c.Items[:i] {
				if other.Product == item.Product {
					need += other.Least
				}
			}
			depot := f.Code(c.Depot)
			if taken := drawn[[2]string{depot, item.Product}]; stock.Limited && taken+need > stock.Available {
				found = append(found, Obstacle{
					Cause: model.CauseSupply, Size: int64(taken + need - stock.Available),
					Fault:  fmt.Sprintf("depot %s has %s of its allocation of %s left", depot, stock.Available-taken, item.Product),
					Remedy: fmt.Sprintf("raise the allocation to %s", taken+need+item.Litres-item.Least),
				})
			}
		}
		return found
	}
	return Rule{Holds: func(f *Fleet, c *Call) bool { return len(f.Supply) == 0 || explain(f, c) == nil }, Explain: explain}
}
