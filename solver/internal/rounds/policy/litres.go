package policy

import (
	"math"
	"slices"
)

// A round of a real day counts in litres, which are too many states for the
// recursion. Its card is therefore worked out on a grid, but always judged on the
// round itself, so that rounding neither invents a risk nor hides one.

// Judged is a card for a round, with what following it takes.
type Judged struct {
	*Card
	// Tally is the card's, and WhenEmpty that of a driver who has none.
	Tally, WhenEmpty Tally
	Method           string
	// Work is about the effort that it took, in priced states.
	Work int
}

// fineEnough bounds the work that is spent on a grid finer than was asked for.
var fineEnough = Size{States: 50_000, Work: 3e6}

// Judge finds a card for a finite round with fixed compartments, on a grid of at
// most step units. It uses the heuristic if the exact problem is past the limit.
// Where the grid loses something, the figures come from so many runs.
func Judge(r *Round, step int, limit Size, runs int) Judged {
	products := slices.DeleteFunc(r.allProducts(), r.lasts)
	if len(products) == 0 {
		return r.certain()
	}
	grid, unit, lossless := r.finestGrid(products, step)
	size := grid.Size()
	j, plain := Judged{Method: ExactMethod}, WhenEmptyCard(r)
	var card *Card
	if len(products) == 1 || size.Within(fineEnough) || size.Within(limit) {
		card, j.Tally = Solve(grid).Card()
		j.Work = 8 * int(size.States)
	} else {
		products, j.Method, lossless = r.allProducts(), HeuristicMethod, false
		card = heuristicCard(r.onGrid(products, unit), min(runs/8, trialRuns))
	}
	if j.Card = card.scaled(r, products, unit); lossless {
		j.WhenEmpty = Evaluate(grid, WhenEmptyCard(grid))
	} else {
		j.Tally, j.WhenEmpty = j.Simulate(r.Prices, runs).Tally, plain.Simulate(r.Prices, runs).Tally
		j.Work += 8 * runs * len(r.Demands)
	}
	if below(j.WhenEmpty.Total(r.Prices), j.Tally.Total(r.Prices)) {
		j.Card, j.Tally = plain, j.WhenEmpty
	}
	return j
}

func (r *Round) allProducts() []int {
	products := make([]int, r.Products)
	for product := range products {
		products[product] = product
	}
	return products
}

// lasts reports whether a product's compartments cover the most that can be taken
// between any two calls at the depot that the truck must make.
func (r *Round) lasts(product int) bool {
	taken := 0
	for stop, demand := range r.Demands {
		if taken += demand.Most(product, product); taken > r.Tanks[product] {
			return false
		}
		if math.IsInf(r.Prices[stop].Next, 1) {
			taken = 0
		}
	}
	return true
}

// certain judges a round on which nothing can run out. The driver goes through the
// depot only where that is the cheaper way.
func (r *Round) certain() Judged {
	j := Judged{Card: newCard(r), Tally: make(Tally, len(r.Prices)), Method: ExactMethod}
	for stop := range j.Stops {
		if price := r.Prices[stop]; below(price.Back+r.Prices[stop+1].Out, price.Next) {
			j.Stops[stop].Total, j.Tally[stop].Restocks = r.size()+1, 1
		} else {
			j.Tally[stop].Onward = 1
		}
	}
	j.WhenEmpty = WhenEmptyCard(r).Simulate(r.Prices, 1).Tally
	return j
}

// finestGrid prefers a grid that holds every quantity, and then the finest that is cheap.
func (r *Round) finestGrid(products []int, step int) (grid *Round, unit int, lossless bool) {
	common := step
	for _, product := range products {
		common = gcd(common, r.Tanks[product])
		for _, demand := range r.Demands {
			for _, part := range demand {
				for _, outcome := range part.Outcomes {
					common = gcd(common, part.sum(outcome, product, product))
				}
			}
		}
	}
	for _, unit := range []int{common, step / 20, step / 10, step / 4, step / 2} {
		if unit < common || r.leastStates(products, unit) > fineEnough.States {
			continue
		}
		if grid := r.onGrid(products, unit); grid.Size().Within(fineEnough) {
			return grid, unit, unit == common
		}
	}
	return r.onGrid(products, step), step, step == common
}

func (r *Round) leastStates(products []int, unit int) float64 {
	states := float64(len(r.Demands))
	for _, product := range products {
		states *= float64(Steps(r.Tanks[product], unit))
	}
	return states
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// onGrid is the round of some of the products, with so many units counted as one.
// Each part of a demand has one product.
func (r *Round) onGrid(products []int, unit int) *Round {
	grid := &Round{Products: len(products), Prices: r.Prices, Demands: make([]Demand, len(r.Demands))}
	for axis, product := range products {
		grid.Tanks = append(grid.Tanks, Steps(r.Tanks[product], unit))
		for stop, demand := range r.Demands {
			for _, part := range demand {
				if part.Axes[0] == product {
					grid.Demands[stop] = append(grid.Demands[stop], part.OnGrid(unit).On(axis))
				}
			}
		}
	}
	return grid
}

// Steps is the size of a compartment on a grid.
func Steps(size, unit int) int { return max(1, (size+unit/2)/unit) }

// OnGrid is the distribution of a part of one product, with so many units counted as one.
func (p Part) OnGrid(unit int) Table {
	var t Table
	for _, outcome := range p.Outcomes {
		t = t.with(float64(outcome.Units[0])/float64(unit), outcome.P)
	}
	return t
}

// scaled carries a card from a grid of some products over to the round itself.
func (c *Card) scaled(r *Round, products []int, unit int) *Card {
	scaled := newCard(r)
	for stop, line := range c.Stops {
		to := &scaled.Stops[stop]
		if to.Total = min(line.Total*unit, r.size()); line.Total > c.round.size() {
			to.Total = r.size() + 1
		}
		for _, corner := range line.Corners {
			limits := r.noLimits()
			for axis, units := range corner {
				if units <= c.round.Tanks[axis] {
					limits[products[axis]] = min(units*unit, r.Tanks[products[axis]])
				}
			}
			to.Corners = append(to.Corners, limits)
		}
	}
	return scaled
}
