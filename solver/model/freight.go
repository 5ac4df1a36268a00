package model

import (
	"math"
	"sync"
)

// Freight is the tariff for carrying litres from a depot to a station's site.
func (d *Day) Freight(depot, site int, litres Litres) Money {
	if len(d.zones) == 0 {
		return 0
	}
	leg, direct := d.Leg(depot, site)
	if !direct {
		leg.Distance = d.detours[depot]()[site]
	}
	var perM3 Money
	for _, zone := range d.zones {
		if zone.From <= leg.Distance {
			perM3 = zone.PerM3 + zone.PerM3Km.times(int64(leg.Distance), 1000)
		}
	}
	return perM3.times(int64(litres), 1000)
}

// shortestFrom gives, on first use, the shortest drive from a depot to each
// site, and 0 where there is none. It prices stations with no direct road.
func (d *Day) shortestFrom(depot int) func() []Metres {
	return sync.OnceValue(func() []Metres {
		const far = Metres(math.MaxInt64)
		settled := make([]Metres, len(d.points))
		open := make([]Metres, len(d.points))
		for site := range open {
			open[site] = far
		}
		for here, reach := depot, Metres(0); reach < far; {
			settled[here], open[here] = reach, -1
			next, nearest := 0, far
			for site := range open {
				if open[site] < 0 {
					continue
				}
				if leg, ok := d.Leg(here, site); ok {
					open[site] = min(open[site], reach+leg.Distance)
				}
				if open[site] < nearest {
					next, nearest = site, open[site]
				}
			}
			here, reach = next, nearest
		}
		return settled
	})
}
