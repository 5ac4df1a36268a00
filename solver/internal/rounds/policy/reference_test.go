package policy

import (
	"fmt"
	"math"
	"slices"
)

// reference is the papers' equations as they are written: a recursion with a
// memo that tries every outcome and every load. It is for small finite rounds.
type reference struct {
	*Round
	memo map[string]float64
}

func newReference(r *Round) reference { return reference{r, map[string]float64{}} }

func (ref reference) remember(key string, compute func() float64) float64 {
	value, known := ref.memo[key]
	if !known {
		value = compute()
		ref.memo[key] = value
	}
	return value
}

func (ref reference) total() float64 { return ref.Prices[0].Out + ref.bestLoad(0, ref.Capacity, 0) }

// ahead is G: the expected cost from arriving at a stop with stock z and free space r.
func (ref reference) ahead(stop int, z []int, r int) float64 {
	var draw func(parts Demand, units []int) float64
	draw = func(parts Demand, units []int) float64 {
		if len(parts) == 0 {
			left, space := slices.Clone(z), r-units[ref.Products]
			for i := range left {
				left[i], space = z[i]-units[i], space+min(z[i], units[i])
			}
			return ref.served(stop, left, space)
		}
		mean := 0.0
		for _, outcome := range parts[0].Outcomes {
			drawn := slices.Clone(units)
			for i, axis := range parts[0].Axes {
				drawn[axis] += outcome.Units[i]
			}
			mean += outcome.P * draw(parts[1:], drawn)
		}
		return mean
	}
	return ref.remember(fmt.Sprint("G", stop, z, r), func() float64 { return draw(ref.Demands[stop], make([]int, ref.Products+1)) })
}

func (ref reference) bestLoad(stop, most, returned int) float64 {
	if ref.Tanks != nil {
		return ref.ahead(stop, ref.Tanks, 0)
	}
	var try func(load []int) float64
	try = func(load []int) float64 {
		if len(load) == ref.Products {
			return ref.ahead(stop, load, ref.Capacity-returned-Sum(load))
		}
		best := math.Inf(1)
		for units := 0; units <= most-Sum(load); units++ {
			best = min(best, try(append(slices.Clone(load), units)))
		}
		return best
	}
	return ref.remember(fmt.Sprint("best", stop, most, returned), func() float64 { return try(nil) })
}

func (ref reference) restock(stop int) float64 {
	return ref.Prices[stop].Back + ref.Prices[stop+1].Out + ref.bestLoad(stop+1, ref.Capacity, 0)
}

// served is f: the expected cost after the first call at a stop.
func (ref reference) served(stop int, z []int, r int) float64 {
	price, owed, left := ref.Prices[stop], 0, max(-r, 0)
	for _, units := range z {
		owed -= min(units, 0)
	}
	trip := price.Back + price.Out + price.RunOut
	switch {
	case ref.Tanks != nil && owed > 0:
		refilled := slices.Clone(ref.Tanks)
		for i := range z {
			refilled[i] += min(z[i], 0)
		}
		return trip + ref.served(stop, refilled, 0)
	case max(owed, left) > ref.Capacity && ref.Tanks == nil:
		rest := make([]int, len(z))
		rest[0] = min(ref.Capacity-owed, 0)
		return trip + ref.served(stop, rest, min(ref.Capacity-left, 0))
	case stop == len(ref.Demands)-1:
		return price.Back + trip*float64(min(owed+left, 1))
	case owed+left == 0:
		return min(price.Next+ref.ahead(stop+1, z, r), ref.restock(stop))
	}
	return trip + min(price.Next+ref.bestLoad(stop+1, ref.Capacity-max(owed, left), left), ref.restock(stop))
}
