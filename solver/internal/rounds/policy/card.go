package policy

import (
	"math"
	"slices"
)

// Card is a policy for fixed compartments that is short enough to print. The
// truck is filled whenever it is at the depot. After running dry it fetches the
// rest, and the card then applies to what is left.
type Card struct {
	// Stops has a line for each stop with a choice.
	Stops []Line
	round *Round
}

// Line says when to restock after one stop.
type Line struct {
	// Total restocks with fewer units than this in all.
	Total int
	// Corners restock where, for any one of them, each product is under its
	// number. One more than the compartment's size puts no condition on a product.
	Corners [][]int
}

// cardCorners is the most conditions that a driver is asked to read at a stop.
const cardCorners = 4

// newCard goes on wherever there is a road.
func newCard(r *Round) *Card {
	c := &Card{round: r, Stops: make([]Line, r.Decisions())}
	for stop := range c.Stops {
		if math.IsInf(r.Prices[stop].Next, 1) {
			c.Stops[stop].Total = r.size() + 1
		}
	}
	return c
}

// addLimit restocks with under so many units of one product.
func (c *Card) addLimit(stop, product, units int) {
	if units == 0 {
		return
	}
	corner := c.round.noLimits()
	corner[product] = units
	c.Stops[stop].Corners = append(c.Stops[stop].Corners, corner)
}

// noLimits is a corner that puts no condition on any product.
func (r *Round) noLimits() []int {
	corner := make([]int, r.Products)
	for product, size := range r.Tanks {
		corner[product] = size + 1
	}
	return corner
}

// WhenEmptyCard restocks only with none left of a product that the next customer takes.
func WhenEmptyCard(r *Round) *Card {
	c, reach := newCard(r), make([]int, r.Products)
	for stop := range c.Stops {
		r.Demands[r.after(stop)].reach(reach)
		for product, most := range reach {
			c.addLimit(stop, product, min(most, 1))
		}
	}
	return c
}

// First implements Policy.
func (c *Card) First() []int { return slices.Clone(c.round.Tanks) }

// Decide implements Policy.
func (c *Card) Decide(stop int, stock []int, _ int, leave []int) Action {
	trips := c.round.debt(stock, 0).trips
	if copy(leave, stock); trips > 0 {
		c.round.refilled(stock, trips, leave)
	}
	viaDepot := Sum(leave) < c.Stops[stop].Total
	for _, corner := range c.Stops[stop].Corners {
		viaDepot = viaDepot || under(leave, corner)
	}
	if viaDepot {
		copy(leave, c.round.Tanks)
	}
	return actionOf(trips > 0, viaDepot)
}

func under(stock, corner []int) bool {
	for product, units := range stock {
		if units >= corner[product] {
			return false
		}
	}
	return true
}

// Card condenses the optimal policy of a finite round with fixed compartments,
// and evaluates the result. With one product nothing is lost. With more, the
// states that restock form a staircase of many corners; each stop keeps the few
// that save most, given how likely the card so far makes each state.
func (o *Optimal) Card() (*Card, Tally) {
	r, c := o.round, newCard(o.round)
	gain := make([]float64, o.states.cells)
	cell, leave := make([]int, r.Products), make([]int, r.Products)
	tally := follow(r, c, func(stop int, f *field) {
		if c.Stops[stop].Total > 0 {
			return
		}
		// Every state has some weight, as real demand strays from its distribution.
		for at := range gain {
			gain[at] = 1e-3 / float64(len(gain))
		}
		copy(cell, f.low)
		for _, chance := range f.values {
			if chance > 0 {
				gain[o.onward(stop, cell, 0, r.debt(cell, 0), leave)] += chance
			}
			f.step(cell)
		}
		restock := o.restockCost(stop)
		for at, ahead := range o.stages[stop+1].ahead {
			// A tie counts against restocking.
			gain[at] *= r.Prices[stop].Next + ahead - restock - 1e-9*(1+restock)
		}
		c.Stops[stop].Corners = o.corners(gain)
	})
	return c, tally
}

// corners covers the gains with boxes that reach down to an empty truck. It
// starts from a limit for each product alone, and then chooses each box anew,
// given the others.
func (o *Optimal) corners(gain []float64) [][]int {
	b := &o.states
	slots := make([][]int, min(cardCorners, 2*len(b.top)-1))
	covered, worthReading := make([]float64, len(gain)), 0.0
	for _, g := range gain {
		worthReading += max(g, 0) / 1000
	}
	if len(b.top) == 1 {
		worthReading = 0
	}
	for pick := range min(len(slots), 3) * len(slots) {
		slot := pick % len(slots)
		slots[slot] = nil
		b.accumulate(gain, slots, covered)
		at := slices.Index(covered, slices.Max(covered))
		if pick < min(len(b.top), len(slots)) {
			at = len(covered) - 1
			for other := at; other >= len(covered)-1-b.top[pick]*b.stride[pick]; other -= b.stride[pick] {
				if covered[other] >= covered[at] {
					at = other
				}
			}
		}
		most, corner := covered[at], make([]int, len(b.top))
		if most <= worthReading {
			continue
		}
		b.cell(at, corner)
		for axis, top := range b.top {
			if open := at + (top-corner[axis])*b.stride[axis]; covered[open] > most-worthReading {
				at, corner[axis] = open, top
			}
			corner[axis]++
		}
		slots[slot] = corner
	}
	var corners [][]int
	for _, corner := range slots {
		if corner != nil {
			corners = slices.DeleteFunc(corners, func(earlier []int) bool { return within(earlier, corner) })
			corners = append(corners, corner)
		}
	}
	return corners
}

// accumulate gives each cell the sum of the gains at or below it on every axis,
// less those under the corners.
func (b *box) accumulate(gain []float64, corners [][]int, sums []float64) {
	copy(sums, gain)
	top, cell := make([]int, len(b.top)), make([]int, len(b.top))
	for _, corner := range corners {
		if corner != nil {
			for axis, units := range corner {
				top[axis] = units - 1
			}
			taken := newBox(top)
			taken.rows(b, cell, func(_, at, length int) { clear(sums[at : at+length]) })
		}
	}
	for axis, stride := range b.stride {
		for start, span := 0, stride*(b.top[axis]+1); start < len(sums); start += span {
			for at := start + stride; at < start+span; at++ {
				sums[at] += sums[at-stride]
			}
		}
	}
}

func within(inner, outer []int) bool {
	for axis, units := range inner {
		if units > outer[axis] {
			return false
		}
	}
	return true
}

// Simulate drives the card at any prices, always over the same random demands.
func (c *Card) Simulate(prices []Price, runs int) Sample {
	r := *c.round
	r.Prices = prices
	// A card only says when to fill up, so it cannot ask for the impossible.
	sample, _ := Simulate(&r, c, runs, 1)
	return sample
}
