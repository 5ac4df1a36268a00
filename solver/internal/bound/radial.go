package bound

import "slices"

// radialPrices are prices that no trip can undercut, found with no search. A
// station pays for the cheapest leg into it. What is left of the legs still makes
// a round trip to the station, of which it pays the part that it fills: a trip
// costs at least its longest such round trip, and its fills add up to 1 at most.
// The idea is Haimovich and Rinnooy Kan's. It holds however orders are split.
// The result is nil if the allowance runs out.
func (r *relaxation) radialPrices(work *allowance) []float64 {
	n := int32(len(r.stations))
	row := func() bool { return work.spend(1 + r.nodes/200) }
	cheapest := r.vehicles[0].cost
	for _, v := range r.vehicles {
		cheapest.perMetre, cheapest.driving = min(cheapest.perMetre, v.cost.perMetre), min(cheapest.driving, v.cost.driving)
	}
	arrival := slices.Repeat([]float64{never}, int(n))
	for from := int32(0); int(from) < r.nodes && row(); from++ {
		for to := range n {
			if from != to {
				arrival[to] = min(arrival[to], r.leg(&cheapest, from, to))
			}
		}
	}
	rest := func(from, to int32) float64 { return r.leg(&cheapest, from, to) - arrival[to] }

	out, back := slices.Repeat([]float64{never}, int(n)), slices.Repeat([]float64{never}, int(n))
	for i := range r.vehicles {
		v := &r.vehicles[i]
		for s := range n {
			home, _ := r.finish(&cheapest, v, s)
			out[s], back[s] = min(out[s], v.cost.perTrip+rest(v.depot, s)), min(back[s], home)
		}
	}
	shorten(out, rest, row)
	if shorten(back, func(to, from int32) float64 { return rest(from, to) }, row); !row() {
		return nil
	}

	prices := make([]float64, n)
	for s := range n {
		own, fill := never, never
		for i := range r.vehicles {
			if v := &r.vehicles[i]; v.stops[s].cost < never {
				own, fill = min(own, v.stops[s].cost+v.cost.service*float64(v.stops[s].service)), min(fill, v.stops[s].fill)
			}
		}
		if prices[s] = r.stations[s].skip; own < never {
			prices[s] = min(prices[s], own+arrival[s]+fill*(out[s]+back[s]))
		}
	}
	return prices
}

// shorten turns the costs of direct legs into those of shortest paths, by Dijkstra's method.
func shorten(costs []float64, leg func(from, to int32) float64, goOn func() bool) {
	open := make([]int32, len(costs))
	for i := range open {
		open[i] = int32(i)
	}
	for next := slices.Index(costs, slices.Min(costs)); len(open) > 0 && goOn(); {
		here := open[next]
		open, next = slices.Delete(open, next, next+1), 0
		for i, s := range open {
			if costs[s] = min(costs[s], costs[here]+leg(here, s)); costs[s] < costs[open[next]] {
				next = i
			}
		}
	}
}
