package policy

import (
	"math"
	"slices"
)

// Optimal is the policy of least expected cost.
type Optimal struct {
	// Cost is the round's, or a visit's for the Average horizon.
	Cost float64
	// Doubt bounds the error of Cost for a repeating round that did not settle.
	Doubt float64

	round  *Round
	states box
	stages []stage // by the stop that the truck is heading for
	// onlyWhenEmpty forbids restocking while anything is on board.
	onlyWhenEmpty bool
}

// stage values each state in which the truck may set off for one stop.
type stage struct {
	// ahead is the expected cost from arrival on: G in the papers.
	ahead []float64
	// fresh is the best state to leave the depot in.
	fresh int
	// best is, for a hold, the best state by returns on board and by the most
	// stock that there is room for.
	best [][]int
}

// Solve finds the optimal policy. Check the round's Size first.
func Solve(r *Round) *Optimal { return solve(r, false) }

func solve(r *Round, onlyWhenEmpty bool) *Optimal {
	o := &Optimal{round: r, states: newBox(r.tops()), stages: make([]stage, len(r.Demands)), onlyWhenEmpty: onlyWhenEmpty}
	all := make([]float64, len(o.stages)*o.states.cells)
	for stop := range o.stages {
		o.stages[stop].ahead = all[stop*o.states.cells:][:o.states.cells]
	}
	f := &field{box: newBox(o.states.top)}
	if r.repeats() {
		o.settle(f)
		return o
	}
	o.lap(f)
	o.Cost = r.Prices[0].Out + o.stages[0].ahead[o.stages[0].fresh]
	return o
}

// lap values every stage, from the last stop back to the first.
func (o *Optimal) lap(f *field) {
	r := o.round
	cell, leave := make([]int, len(f.top)), make([]int, r.Products)
	for stop := len(r.Demands) - 1; stop >= 0; stop-- {
		f.reset(r.Demands[stop])
		price, chooses, restock := r.Prices[stop], stop < r.Decisions(), o.restockCost(stop)
		ahead, discount := o.stages[r.after(stop)].ahead, r.discount()
		copy(cell, f.low)
		for at := range f.values {
			stock, space := cell[:r.Products], r.space(cell)
			d := r.debt(stock, space)
			cost := price.Back
			if chooses {
				cost = price.Next + discount*ahead[o.onward(stop, stock, space, d, leave)]
				if o.restocks(cost, restock, stock, d) {
					cost = restock
				}
			}
			f.values[at] = cost + float64(d.trips)*(price.Back+price.Out+price.RunOut)
			f.step(cell)
		}
		f.convolve(r.Demands[stop], false)
		st := &o.stages[stop]
		o.states.rows(&f.box, cell, func(at, wideAt, length int) { copy(st.ahead[at:at+length], f.values[wideAt:]) })
		o.rank(st)
	}
}

// restockCost is A in the papers: to the next stop through the depot, and all that follows.
func (o *Optimal) restockCost(stop int) float64 {
	r := o.round
	next := &o.stages[r.after(stop)]
	return r.Prices[stop].Back + r.Prices[r.after(stop)].Out + r.discount()*next.ahead[next.fresh]
}

// restocks chooses between the two costs. A tie goes on.
func (o *Optimal) restocks(onward, restock float64, stock []int, d debt) bool {
	if o.onlyWhenEmpty {
		return math.IsInf(onward, 1) || d.trips == 0 && Sum(stock) == 0
	}
	return below(restock, onward)
}

// below is a < b by more than rounding.
func below(a, b float64) bool { return a+1e-11*(1+math.Abs(a)) < b }

// onward is the state in which the truck leaves straight for the next stop, once
// any debt is settled. It uses scratch.
func (o *Optimal) onward(stop int, stock []int, space int, d debt, scratch []int) int {
	r := o.round
	if d.trips > 0 {
		if r.Tanks == nil {
			return o.stages[r.after(stop)].best[d.left][r.Capacity-max(d.owed, d.left)]
		}
		r.refilled(stock, d.trips, scratch)
		stock = scratch
	}
	at := 0
	for product, units := range stock {
		at += units * o.states.stride[product]
	}
	if r.Returns {
		at += space + Sum(stock)
	}
	return at
}

// rank finds the best loads of a stage. Of equal loads it takes the larger,
// which is the safer where the distributions are too narrow.
func (o *Optimal) rank(st *stage) {
	r := o.round
	if r.Tanks != nil {
		st.fresh = o.states.cells - 1
		return
	}
	if st.best == nil {
		st.best = make([][]int, 1)
		if r.Returns {
			st.best = make([][]int, r.Capacity+1)
		}
		for left := range st.best {
			st.best[left] = make([]int, r.Capacity-left+1)
		}
	}
	for _, byTotal := range st.best {
		for total := range byTotal {
			byTotal[total] = -1
		}
	}
	o.eachState(func(at int, cell []int) {
		left := 0
		if r.Returns {
			left = r.Capacity - cell[r.Products]
		}
		if best := &st.best[left][Sum(cell[:r.Products])]; *best < 0 || below(st.ahead[at], st.ahead[*best]) {
			*best = at
		}
	})
	for _, byTotal := range st.best {
		for total := 1; total < len(byTotal); total++ {
			if below(st.ahead[byTotal[total-1]], st.ahead[byTotal[total]]) {
				byTotal[total] = byTotal[total-1]
			}
		}
	}
	st.fresh = st.best[0][r.Capacity]
}

// eachState visits the cells that the truck can hold.
func (o *Optimal) eachState(visit func(at int, cell []int)) {
	r := o.round
	cell := make([]int, len(o.states.top))
	for at := range o.states.cells {
		if r.Tanks != nil || Sum(cell[:r.Products]) <= r.Capacity && r.space(cell) >= 0 {
			visit(at, cell)
		}
		o.states.step(cell)
	}
}

// settleWork bounds the work spent on a repeating round.
const settleWork = 1e10

// settle iterates a repeating round a lap at a time. A lap raises each state's
// value by some gain, and the least and the greatest gain bound the answer,
// whatever the values were. Steps are damped, because laps can be periodic too.
func (o *Optimal) settle(f *field) {
	const damping, fewestLaps, mostLaps = 0.75, 10, 200_000
	r, first := o.round, &o.stages[0]
	perLap := math.Pow(r.discount(), float64(len(r.Demands)))
	before := make([]float64, len(first.ahead))
	for laps := min(max(settleWork/r.Size().Work, fewestLaps), mostLaps); ; laps-- {
		o.rank(first)
		copy(before, first.ahead)
		o.lap(f)
		least, most := math.Inf(1), math.Inf(-1)
		o.eachState(func(at int, _ []int) {
			least, most = min(least, first.ahead[at]-before[at]), max(most, first.ahead[at]-before[at])
		})
		base, weight := 0.0, 1/float64(len(r.Demands))
		if r.Horizon == Discounted {
			base, weight = r.Prices[0].Out+first.ahead[first.fresh], perLap/(1-perLap)
		}
		o.Cost, o.Doubt = base+weight*(least+most)/2, weight*(most-least)/2
		if o.Doubt <= 1e-10*(1+o.Cost) {
			o.Doubt = 0
		}
		if o.Doubt == 0 || laps <= 1 {
			return
		}
		// Only differences between states matter, so the values are kept near 0.
		level := first.ahead[first.fresh]
		for at, value := range before {
			first.ahead[at] = value + damping*(first.ahead[at]-level-value)
		}
	}
}

// First is the best load to set out with.
func (o *Optimal) First() []int { return o.Reload(-1) }

// Reload is the best load to take on when restocking after a stop.
func (o *Optimal) Reload(stop int) []int {
	load := make([]int, o.round.Products)
	o.states.cell(o.stages[o.round.after(stop)].fresh, load)
	return load
}

// Decide implements Policy.
func (o *Optimal) Decide(stop int, stock []int, space int, leave []int) Action {
	r := o.round
	d, next := r.debt(stock, space), &o.stages[r.after(stop)]
	at := o.onward(stop, stock, space, d, leave)
	viaDepot := o.restocks(r.Prices[stop].Next+r.discount()*next.ahead[at], o.restockCost(stop), stock, d)
	if viaDepot {
		at = next.fresh
	}
	o.states.cell(at, leave)
	return actionOf(d.trips > 0, viaDepot)
}

// threshold is, for one product, the least stock with which the truck goes on.
func (o *Optimal) threshold(stop int) int {
	stock, leave := slices.Clone(o.states.top), []int{0}
	for stock[0] >= 0 && o.Decide(stop, stock, 0, leave) == GoOn {
		stock[0]--
	}
	return stock[0] + 1
}
