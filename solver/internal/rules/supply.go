package rules

import (
	"fmt"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Supply is the rule that a depot's allocation covers the call.
var Supply = SupplyAfter(nil)

// drawnBy sums the litres that trips load, by depot and product.
func drawnBy(trips []model.Trip) map[[2]string]model.Litres {
	drawn := map[[2]string]model.Litres{}
	for _, trip := range trips {
		for _, stop := range trip.Stops {
			for _, load := range stop.Loads {
				drawn[[2]string{trip.Depot, load.Product}] += load.Litres
			}
		}
	}
	return drawn
}

// SupplyAfter is Supply for a call that comes on top of a plan's trips.
func SupplyAfter(trips []model.Trip) Rule {
	drawn := drawnBy(trips)
	explain := func(f *Fleet, c *Call) (found []Obstacle) {
		for i, item := range c.Items {
			stock, need := f.Stock(c.Depot, item.Product), item.Least
			if stock.Limited && item.Least < item.Most {
				need = max(need, f.leastLoadable(c, i))
			}
			wanted := max(need, item.Litres)
			for _, other := range c.Items[:i] {
				if other.Product == item.Product {
					need, wanted = need+other.Least, wanted+other.Litres
				}
			}
			depot := f.Code(c.Depot)
			if taken := drawn[[2]string{depot, item.Product}]; stock.Limited && taken+need > stock.Available {
				if len(c.Items) == 1 && !f.fills(c) {
					wanted = max(wanted, f.nearestLoadable(c))
				}
				found = append(found, overdrawn(depot, item.Product, stock.Available-taken, taken+wanted))
			}
		}
		return found
	}
	return Rule{Holds: func(f *Fleet, c *Call) bool { return len(f.Supply) == 0 || explain(f, c) == nil }, Explain: explain}
}

func overdrawn(depot, product string, left, needed model.Litres) Obstacle {
	return Obstacle{
		Cause: model.CauseSupply, Size: int64(-left),
		Fault:  fmt.Sprintf("depot %s has %s of its allocation of %s left", depot, left, product),
		Remedy: fmt.Sprintf("raise the allocation at %s to %s", depot, needed),
	}
}

// leastLoadable is the fewest litres in the range of one of a call's items that its truck
// can load. It is 0 where there are none, or where other stops could fill the compartment.
func (f *Fleet) leastLoadable(c *Call, item int) model.Litres {
	if f.Terms[c.Truck].Loading != model.Compartments {
		return 0
	}
	items := f.LoadingItems(0, c.Items[item:item+1])
	items[0].Want, items[0].Over = items[0].Least, 1
	return f.litresLoaded(c.Truck, items)
}
