// Package manual takes trips that a person has written down, as trucks and stations,
// and finds their loads, depots and times. They are manual plans to compare with,
// locked trips and the previous plan; all three are also starts for the search.
package manual

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// Draft is a trip before it is timed.
type Draft struct {
	Truck string
	// Depot is where it loads, or empty to leave that open.
	Depot string
	// Visits is by stop. A stop that could be given no rows has nil.
	Visits []*routing.Visit
}

// mostArrangements bounds the choices of depots and shifts that are tried for one truck.
const mostArrangements = 300

// Arrange finds the cheapest shifts and depots for a truck's trips, in their order,
// beside other routes. It reports whether there is a legal route.
func Arrange(in *routing.Instance, e *routing.Evaluator, drafts []Draft, others routing.Beside) (routing.Route, bool) {
	truck, known := in.Day.TruckIndex(drafts[0].Truck)
	if !known || !in.Day.Available(truck) {
		return routing.Route{}, false
	}
	kind := in.TypeOf(truck)
	for _, draft := range drafts {
		if len(draft.Visits) == 0 || slices.Contains(draft.Visits, nil) || !e.FitsTrip(kind, draft.Visits) {
			return routing.Route{}, false
		}
	}
	c, tries := kind.Class, mostArrangements
	best := routing.Route{Type: kind, Price: routing.Price{Cost: routing.NoRoad}}
	var extend func(visits []*routing.Visit, rest []Draft, shift, trips int)
	extend = func(visits []*routing.Visit, rest []Draft, shift, trips int) {
		if tries--; len(rest) == 0 {
			if price, ok := e.Evaluate(kind, visits, others); ok && price.Cost < best.Cost-routing.Tolerance {
				best.Visits, best.Price = slices.Clone(visits), price
			}
			return
		}
		for next := shift; next < len(c.Duties); next, trips = next+1, 0 {
			if next > shift {
				visits = append(visits, c.Parks[next])
			}
			for _, depot := range depotsFor(in, c, rest[0]) {
				if tries > 0 && trips < c.Duties[next].MaxTrips {
					extend(slices.Concat(visits, []*routing.Visit{depot}, rest[0].Visits), rest[1:], next, trips+1)
				}
			}
		}
	}
	extend(nil, drafts, 0, 0)
	return best, best.Visits != nil
}

// depotsFor lists where a trip may load, the likeliest first.
func depotsFor(in *routing.Instance, c *routing.Class, draft Draft) []*routing.Visit {
	cost := func(depot *routing.Visit) float64 {
		sum := in.LegCost(c, depot.Node, draft.Visits[0].Node)
		for _, v := range draft.Visits {
			sum += in.Extra(c, depot.Node, v)
		}
		return sum
	}
	depots := slices.DeleteFunc(slices.Clone(c.Depots), func(depot *routing.Visit) bool {
		return draft.Depot != "" && in.Day.Code(depot.Site) != draft.Depot || cost(depot) >= routing.NoRoad/2
	})
	slices.SortStableFunc(depots, func(a, b *routing.Visit) int { return cmp.Compare(cost(a), cost(b)) })
	return depots
}
