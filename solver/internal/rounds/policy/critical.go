package policy

import "slices"

// Critical is the optimal policy after one stop, as the papers' critical numbers.
type Critical struct {
	// GoOn has a step for each stock of all products but the last or, with
	// returns, of all products.
	GoOn []Step
	// Least lists the smallest states that go on: each product's stock and then,
	// with returns, the free space.
	Least [][]int
	// TwoTripsFrom is, for a hold and by the returns left behind, the least that
	// must be owed for a second trip to pay. Capacity+1 is never.
	TwoTripsFrom []int
	// Exact is false where these numbers do not tell the whole policy. That takes
	// costs which break the triangle inequality.
	Exact bool
}

// Step says that with this stock the truck goes on if its last product or, with
// returns, its free space is at least From. One more than there is room for is never.
type Step struct {
	Stock []int `json:"stock"`
	From  int   `json:"from"`
}

// Critical condenses the policy after a stop.
func (o *Optimal) Critical(stop int) Critical {
	r := o.round
	c := Critical{Exact: true}
	last := len(o.states.top) - 1
	fixed := newBox(o.states.top[:last])
	from := make([]int, fixed.cells)
	state, leave := make([]int, r.Products+1), make([]int, r.Products)
	for at := range from {
		stock := state[:last]
		fixed.cell(at, stock)
		room := o.states.top[last]
		if r.Tanks == nil {
			room -= Sum(stock)
		}
		if room < 0 {
			continue
		}
		from[at] = threshold(0, room, &c.Exact, func(units int) bool {
			state[last] = units
			return o.Decide(stop, state[:r.Products], state[r.Products], leave) == GoOn
		})
		c.GoOn = append(c.GoOn, Step{slices.Clone(stock), from[at]})
		least := from[at] <= room
		for axis, stride := range fixed.stride {
			if stock[axis] > 0 {
				least = least && from[at-stride] > from[at]
				c.Exact = c.Exact && from[at-stride] >= from[at]
			}
		}
		if least {
			c.Least = append(c.Least, append(slices.Clone(stock), from[at]))
		}
	}
	if r.Tanks != nil {
		return c
	}
	clear(state)
	for left := range o.stages[0].best {
		c.TwoTripsFrom = append(c.TwoTripsFrom, threshold(1-min(left, 1), r.Capacity, &c.Exact, func(owed int) bool {
			state[0] = -owed
			return o.Decide(stop, state[:r.Products], -left, leave) == TwoTrips
		}))
	}
	return c
}

// threshold is the least value from which holds is true up to most. It clears
// exact if holds is true for any smaller value too.
func threshold(least, most int, exact *bool, holds func(int) bool) int {
	from := most + 1
	for from > least && holds(from-1) {
		from--
	}
	for value := least; value < from; value++ {
		*exact = *exact && !holds(value)
	}
	return from
}

// EachState visits every state that the first call at a stop may leave, as far
// as the truck's size and the largest demands tell.
func (r *Round) EachState(stop int, visit func(stock []int, space int)) {
	wide := newBox(r.tops())
	wide.widen(r.Demands[stop])
	cell := slices.Clone(wide.low)
	for more := true; more; more = wide.step(cell) {
		held := 0
		for _, units := range cell[:r.Products] {
			held += max(units, 0)
		}
		if space := r.space(cell); held <= r.size() && (!r.Returns || space >= wide.low[r.Products]) {
			visit(cell[:r.Products], space)
		}
	}
}
