package policy

import (
	"math"
	"slices"
)

// Approximation estimates a finite round with fixed compartments in microseconds,
// however many its products, for a search that prices millions of them. Whenever
// the truck is full it fixes the stop after which to restock, and it takes each
// product's summed demand to be normal.
//
// The zero value is ready, and keeps its room from one round to the next.
type Approximation struct {
	stops []approximated
	taken []Want // by product, since the truck was full
	lasts []float64
	tally Tally
}

// approximated is what a full truck faces at one stop.
type approximated struct {
	// ahead is the cost from arriving, with the next restock after stop until.
	ahead float64
	until int
	// restock is the cost from leaving for the depot, and onward from leaving full the cheaper way.
	restock, onward float64
	// chance is how likely the truck is to arrive full.
	chance float64
}

// Want is one product's demand at one stop.
type Want struct {
	Product              int
	Mean, Variance, Most float64
}

// spent is how much of a stop's demand a truck that ran dry there is taken to
// serve from its new load.
const spent = 0.5

// Tally estimates how the round is driven. The result holds until the next call.
func (a *Approximation) Tally(tanks []int, wants [][]Want, prices []Price) Tally {
	stops := len(prices)
	a.stops, a.tally = resize(a.stops, stops+1), resize(a.tally, stops)
	a.taken, a.lasts = resize(a.taken, len(tanks)), resize(a.lasts, len(tanks))
	clear(a.stops)
	clear(a.tally)
	for first := stops - 1; first >= 0; first-- {
		a.plan(first, tanks, wants, prices)
	}
	a.stops[0].chance = 1
	for first := range stops {
		if a.stops[first].chance > 1e-4 {
			a.follow(first, tanks, wants)
		} else {
			a.leaveFull(first, a.stops[first].chance)
		}
	}
	a.tally[stops-1].Restocks = 0
	return a.tally
}

// plan chooses the next restock for a truck that arrives full at a stop.
func (a *Approximation) plan(first int, tanks []int, wants [][]Want, prices []Price) {
	here := &a.stops[first]
	here.ahead, here.restock = math.Inf(1), prices[first].Back
	if here.onward = here.restock; first+1 < len(prices) {
		here.restock += prices[first+1].Out + a.stops[first+1].ahead
		here.onward = min(here.restock, prices[first].Next+a.stops[first+1].ahead)
	}
	a.fillUp()
	for stop, cost, lasts := first, 0.0, 1.0; stop < len(prices) && cost < here.ahead && lasts > 0; stop++ {
		price, at, before := prices[stop], &a.stops[stop], lasts
		lasts = a.serve(tanks, wants[stop], lasts)
		if trip := price.Back + price.Out + price.RunOut; stop == first {
			cost += (1-lasts)*(trip+at.onward) + trip*a.extraTrips(tanks)
		} else {
			cost += (before - lasts) * (trip + spent*at.ahead + (1-spent)*at.onward)
		}
		if total := cost + lasts*at.restock; total <= here.ahead {
			here.ahead, here.until = total, stop
		}
		cost += lasts * price.Next
	}
}

// follow counts the drives of the trucks that arrive full at a stop, until they are full again.
func (a *Approximation) follow(first int, tanks []int, wants [][]Want) {
	chance, until := a.stops[first].chance, a.stops[first].until
	a.fillUp()
	for stop, lasts := first, 1.0; stop <= until; stop++ {
		driven, before := &a.tally[stop], lasts
		lasts = a.serve(tanks, wants[stop], lasts)
		dry := chance * (before - lasts)
		if driven.RunOuts += dry; stop == first {
			driven.RunOuts += chance * a.extraTrips(tanks)
		} else {
			a.stops[stop].chance += spent * dry
			dry -= spent * dry
		}
		if a.leaveFull(stop, dry); stop < until {
			driven.Onward += chance * lasts
		} else {
			driven.Restocks += chance * lasts
			a.stops[stop+1].chance += chance * lasts
		}
	}
}

// leaveFull takes a truck that is as good as full the cheaper way to the next stop.
func (a *Approximation) leaveFull(stop int, chance float64) {
	if a.stops[stop+1].chance += chance; a.stops[stop].onward < a.stops[stop].restock {
		a.tally[stop].Onward += chance
	} else {
		a.tally[stop].Restocks += chance
	}
}

func resize[T any](list []T, n int) []T { return slices.Grow(list[:0], n)[:n] }

func (a *Approximation) fillUp() {
	for product := range a.taken {
		a.taken[product], a.lasts[product] = Want{}, 1
	}
}

// serve adds a stop, and gives the chance that the load lasts through it.
func (a *Approximation) serve(tanks []int, wants []Want, before float64) float64 {
	for _, want := range wants {
		taken, size := &a.taken[want.Product], float64(tanks[want.Product])
		taken.Mean, taken.Variance, taken.Most = taken.Mean+want.Mean, taken.Variance+want.Variance, taken.Most+want.Most
		if taken.Most > size {
			a.lasts[want.Product] = normalBelow((size + 0.5 - taken.Mean) / math.Sqrt(taken.Variance+1e-9))
		}
	}
	lasts := 1.0
	for _, chance := range a.lasts {
		lasts *= chance
	}
	return min(lasts, before)
}

// extraTrips is the run-outs after the first, at a stop that takes more than a compartment.
func (a *Approximation) extraTrips(tanks []int) float64 {
	trips := 0.0
	for product, size := range tanks {
		trips = max(trips, a.taken[product].Mean/float64(size)-1.5)
	}
	return trips
}

// normalTable is the standard normal's distribution function from -4 to 4, in sixteenths.
var normalTable = func() (table [129]float64) {
	for i := range table {
		table[i] = math.Erfc(-(float64(i)/16-4)/math.Sqrt2) / 2
	}
	return table
}()

func normalBelow(z float64) float64 {
	switch {
	case z >= 3.99:
		return 1
	case z <= -4:
		return 0
	}
	at := 16 * (z + 4)
	i := int(at)
	return normalTable[i] + (at-float64(i))*(normalTable[i+1]-normalTable[i])
}

// Wants gives the demand as an Approximation takes it.
func (d Demand) Wants(products int) []Want {
	var wants []Want
	for product := range products {
		if most := d.Most(product, product); most > 0 {
			mean, variance := d.Total(product, product).Moments()
			wants = append(wants, Want{product, mean, variance, float64(most)})
		}
	}
	return wants
}
