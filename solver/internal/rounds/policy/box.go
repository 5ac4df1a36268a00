package policy

import "slices"

// box lays out in one slice the cells from low to top on each axis, with the
// last axis running fastest.
type box struct {
	low, top, stride []int
	cells            int
}

// newBox holds the cells from 0 to top.
func newBox(top []int) box {
	b := box{low: make([]int, len(top)), top: top, stride: make([]int, len(top))}
	b.measure()
	return b
}

// widen makes room below 0 for all that the demand can leave owing.
func (b *box) widen(d Demand) {
	d.reach(b.low)
	for axis := range b.low {
		b.low[axis] = -b.low[axis]
	}
	b.measure()
}

func (b *box) measure() {
	b.cells = 1
	for axis := len(b.top) - 1; axis >= 0; axis-- {
		b.stride[axis] = b.cells
		b.cells *= b.top[axis] - b.low[axis] + 1
	}
}

func (b *box) index(cell []int) int {
	at := 0
	for axis, stride := range b.stride {
		at += (cell[axis] - b.low[axis]) * stride
	}
	return at
}

// cell writes the coordinates of an index, on as many axes as there is room for.
func (b *box) cell(at int, cell []int) {
	for axis := range cell {
		cell[axis], at = at/b.stride[axis]+b.low[axis], at%b.stride[axis]
	}
}

// step moves to the next cell, over the axes that cell has, and reports whether there is one.
func (b *box) step(cell []int) bool {
	for axis := len(cell) - 1; axis >= 0; axis-- {
		if cell[axis] < b.top[axis] {
			cell[axis]++
			return true
		}
		cell[axis] = b.low[axis]
	}
	return false
}

// rows calls visit with the start of each row of b, in b and in a wider box.
func (b *box) rows(wide *box, cell []int, visit func(at, wideAt, length int)) {
	last := len(b.top) - 1
	clear(cell)
	for at, more := 0, true; more; more = b.step(cell[:last]) {
		visit(at, wide.index(cell), b.top[last]+1)
		at += b.top[last] + 1
	}
}

// field is a number for each cell of a stop's wide box: a cost or a probability.
type field struct {
	box
	values, spare []float64
}

func (f *field) reset(d Demand) {
	f.widen(d)
	f.values = slices.Grow(f.values[:0], f.cells)[:f.cells]
	f.spare = slices.Grow(f.spare[:0], f.cells)[:f.cells]
	clear(f.values)
}

// convolve applies a demand one independent part at a time, which costs the sum
// of the parts' outcomes and not their product. Forwards it moves probability
// down to where the demand leaves the truck; backwards it gives each cell the
// mean of the costs below it. An outcome is one shift of the whole slice. Cells
// that a shift wraps around hold no probability, and no state reads their cost.
func (f *field) convolve(d Demand, forwards bool) {
	for _, part := range d {
		clear(f.spare)
		for _, outcome := range part.Outcomes {
			shift := 0
			for i, axis := range part.Axes {
				shift += outcome.Units[i] * f.stride[axis]
			}
			if forwards {
				addScaled(f.spare, f.values[shift:], outcome.P)
			} else {
				addScaled(f.spare[shift:], f.values, outcome.P)
			}
		}
		f.values, f.spare = f.spare, f.values
	}
}

// addScaled adds factor times from to into, as far as both reach.
func addScaled(into, from []float64, factor float64) {
	n := min(len(into), len(from))
	into, from = into[:n], from[:n]
	i := 0
	for ; i+4 <= n; i += 4 {
		a, b := into[i:i+4:i+4], from[i:i+4:i+4]
		a[0] += factor * b[0]
		a[1] += factor * b[1]
		a[2] += factor * b[2]
		a[3] += factor * b[3]
	}
	for ; i < n; i++ {
		into[i] += factor * from[i]
	}
}

// Size is what solving a round exactly takes. It is in floats, which cannot overflow.
type Size struct {
	// States counts the cells of every stop's wide box.
	States float64
	// Work is roughly the multiplications of one pass over the round.
	Work float64
}

// cellWork is the work of deciding one cell, against one multiplication.
const cellWork = 16

// Size measures the round without solving it.
func (r *Round) Size() Size {
	var size Size
	tops := r.tops()
	reach := make([]int, len(tops))
	for _, demand := range r.Demands {
		demand.reach(reach)
		cells, outcomes := 1.0, cellWork
		for axis, top := range tops {
			cells *= float64(top + reach[axis] + 1)
		}
		for _, part := range demand {
			outcomes += len(part.Outcomes)
		}
		size.States += cells
		size.Work += cells * float64(outcomes)
	}
	return size
}

// Within reports whether the size passes neither part of a limit.
func (s Size) Within(limit Size) bool { return s.States <= limit.States && s.Work <= limit.Work }

// The methods by which a policy is found.
const (
	ExactMethod     = "exact"
	HeuristicMethod = "heuristic"
)

// ExactAmongMany is the largest round that is solved exactly where many are tried.
var ExactAmongMany = Size{States: 2e6, Work: 2e8}
