package partition

import (
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
)

// variable is a column of the linear programme; its coefficients are all 1.
// Variable i is the slack of row i.
type variable struct {
	rows []uint16
	// cost is perturbed by a tiny random amount, which keeps the simplex from stalling.
	cost, lower, upper float64
}

// simplex is a dual simplex with an explicit inverse, which suits a few hundred
// rows. Every variable is bounded on both sides, so any basis can be made dual
// feasible by moving variables to their other bound.
type simplex struct {
	rhs  []float64
	vars []variable
	// live lists the variables that may still take a value.
	live []int32
	basis

	basic   []bool
	atUpper []bool
	reduced []float64
	duals   []float64
	values  []float64 // by row of the basis
	weights []float64 // steepest edge: the squared length of each row of the inverse
	alpha   []float64
	column  []float64
}

type basis struct {
	head    []int32
	inverse []float64
	pivots  int // since the inverse was last rebuilt
}

const (
	feasible  = 1e-7
	leastStep = 1e-7
	optimal   = 1e-9
	// rebuildEvery bounds the pivots over which rounding errors can build up.
	rebuildEvery = 1500
)

type status int

const (
	solved status = iota
	cutOff
	stopped
)

func (s *simplex) add(v variable) {
	s.live, s.vars = append(s.live, int32(len(s.vars))), append(s.vars, v)
}

func (s *simplex) row(r int) []float64 { return s.inverse[r*len(s.rhs):][:len(s.rhs)] }

func sum(over []float64, rows []uint16) (total float64) {
	for _, r := range rows {
		total += over[r]
	}
	return total
}

// rebuild inverts a basis as near as possible to the given variables.
func (s *simplex) rebuild(wanted []int32) {
	m := len(s.rhs)
	keep := make([]bool, m)
	wanted = slices.Clone(wanted)
	s.head, s.inverse, s.pivots = make([]int32, m), make([]float64, m*m), 0
	s.weights, s.column, s.values, s.duals = make([]float64, m), make([]float64, m), make([]float64, m), make([]float64, m)
	for r := range m {
		s.head[r], s.inverse[r*m+r] = int32(r), 1
	}
	for _, j := range wanted {
		if int(j) < m {
			keep[j] = true
		}
	}
	for _, j := range wanted {
		if int(j) < m {
			continue
		}
		s.transform(j)
		best, size := -1, 1e-5
		for r, x := range s.column {
			if !keep[r] && math.Abs(x) > size {
				best, size = r, math.Abs(x)
			}
		}
		if best >= 0 {
			s.eliminate(best)
			s.head[best], keep[best] = j, true
		}
	}
}

// transform puts a variable's column, in terms of the basis, in s.column.
func (s *simplex) transform(j int32) {
	for r := range s.column {
		s.column[r] = sum(s.row(r), s.vars[j].rows)
	}
}

// eliminate updates the inverse for a pivot on a row of s.column.
func (s *simplex) eliminate(on int) {
	pivot := s.row(on)
	scale := 1 / s.column[on]
	var length float64
	for i := range pivot {
		pivot[i] *= scale
		length += pivot[i] * pivot[i]
	}
	s.weights[on] = length
	for r, factor := range s.column {
		if r == on || math.Abs(factor) < 1e-12 {
			continue
		}
		row := s.row(r)[:len(pivot)]
		var even, odd float64
		i := 0
		for ; i+1 < len(pivot); i += 2 {
			a, b := row[i]-factor*pivot[i], row[i+1]-factor*pivot[i+1]
			row[i], row[i+1], even, odd = a, b, even+a*a, odd+b*b
		}
		if i < len(pivot) {
			row[i] -= factor * pivot[i]
			even += row[i] * row[i]
		}
		s.weights[r] = even + odd
	}
}

func (s *simplex) level(j int32) float64 {
	if s.atUpper[j] {
		return s.vars[j].upper
	}
	return s.vars[j].lower
}

func grown[T any](list []T, n int) []T {
	return slices.Grow(list, max(0, n-len(list)))[:n]
}

// refresh recomputes duals, reduced costs and values from the inverse.
func (s *simplex) refresh() {
	n := len(s.vars)
	s.basic, s.atUpper, s.reduced, s.alpha = grown(s.basic, n), grown(s.atUpper, n), grown(s.reduced, n), grown(s.alpha, n)
	for _, j := range s.live {
		s.basic[j] = false
	}
	s.findDuals()
	left := s.column
	copy(left, s.rhs)
	for _, j := range s.head {
		s.basic[j] = true
	}
	for _, j := range s.live {
		v := &s.vars[j]
		s.reduced[j] = v.cost - sum(s.duals, v.rows)
		s.atUpper[j] = s.reduced[j] < -1e-7
		if level := s.level(j); !s.basic[j] && level != 0 {
			for _, r := range v.rows {
				left[r] -= level
			}
		}
	}
	for r := range s.values {
		var value, length float64
		for i, x := range s.row(r) {
			value, length = value+x*left[i], length+x*x
		}
		s.values[r], s.weights[r] = value, length
	}
}

func (s *simplex) findDuals() {
	clear(s.duals)
	for r, j := range s.head {
		if cost := s.vars[j].cost; cost != 0 {
			for i, x := range s.row(r) {
				s.duals[i] += cost * x
			}
		}
	}
}

// bound is the Lagrangian bound of the present duals, and refreshes the reduced
// costs. It holds for any duals at all, so no rounding in the pivots can make a
// proof wrong.
func (s *simplex) bound() float64 {
	s.findDuals()
	var total float64
	for r, dual := range s.duals {
		total += dual * s.rhs[r]
	}
	for _, j := range s.live {
		v := &s.vars[j]
		reduced := v.cost - sum(s.duals, v.rows)
		s.reduced[j] = reduced
		total += min(reduced*v.lower, reduced*v.upper)
	}
	return total
}

// solve pivots to the optimum, or until the bound passes the cut-off.
func (s *simplex) solve(cutoff float64, meter *pace.Meter) (status, float64) {
	for stuck := 0; stuck < 3; {
		if s.pivots >= rebuildEvery {
			s.rebuild(s.head)
		}
		s.refresh()
		objective, result := s.bound(), pivoted
		for ; result == pivoted && objective < cutoff && s.pivots < rebuildEvery; s.pivots++ {
			if !meter.Spend(int64(1 + (len(s.live)*4+len(s.inverse)/2)/4000)) {
				return stopped, 0
			}
			var gain float64
			result, gain = s.pivot()
			objective += gain
		}
		bound := s.bound()
		switch {
		case bound >= cutoff || result == impossible:
			return cutOff, bound
		case result == finished:
			return solved, bound
		case s.pivots < rebuildEvery:
			stuck, s.pivots = stuck+1, rebuildEvery
		}
	}
	return stopped, 0
}

type step int

const (
	pivoted step = iota
	finished
	impossible
	unsteady
)

// pivot makes one step, and returns the rise in the objective.
func (s *simplex) pivot() (step, float64) {
	out, excess, worst := -1, 0.0, 0.0
	for r, value := range s.values {
		v := &s.vars[s.head[r]]
		off := value - min(max(value, v.lower), v.upper)
		if math.Abs(off) > feasible && off*off > worst*s.weights[r] {
			out, excess, worst = r, off, off*off/s.weights[r]
		}
	}
	if out < 0 {
		return finished, 0
	}

	// Harris's ratio test: of the variables that nearly bind first, the largest pivot.
	rho, sign := s.row(out), math.Copysign(1, excess)
	limit := math.Inf(1)
	for _, j := range s.live {
		s.alpha[j] = sign * sum(rho, s.vars[j].rows)
		if size, room := s.ratio(j); size > leastStep && room+optimal < limit*size {
			limit = (room + optimal) / size
		}
	}
	in, largest := int32(-1), leastStep
	for _, j := range s.live {
		if size, room := s.ratio(j); size > largest && room <= limit*size {
			in, largest = j, size
		}
	}
	if in < 0 {
		return s.certify(rho, sign), 0
	}

	s.transform(in)
	_, room := s.ratio(in)
	theta, move := room/largest, excess/s.column[out]
	for _, j := range s.live {
		s.reduced[j] -= theta * s.alpha[j]
	}
	for r, x := range s.column {
		s.values[r] -= move * x
	}
	leaving := s.head[out]
	s.values[out] = s.level(in) + move
	s.basic[leaving], s.atUpper[leaving] = false, excess > 0
	s.basic[in], s.head[out], s.reduced[in] = true, in, 0
	s.eliminate(out)
	return pivoted, theta * math.Abs(excess)
}

// ratio is the two sides of the ratio test: a variable's pivot in the leaving
// row, and its reduced cost's distance from zero.
func (s *simplex) ratio(j int32) (size, room float64) {
	switch {
	case s.basic[j] || s.vars[j].lower == s.vars[j].upper:
		return 0, 0
	case s.atUpper[j]:
		return -s.alpha[j], max(0, -s.reduced[j])
	default:
		return s.alpha[j], max(0, s.reduced[j])
	}
}

// certify checks from the data that a combination of the rows cannot be met.
func (s *simplex) certify(rho []float64, sign float64) step {
	var short float64
	for r, x := range rho {
		short += sign * x * s.rhs[r]
	}
	for _, j := range s.live {
		short -= max(s.alpha[j]*s.vars[j].lower, s.alpha[j]*s.vars[j].upper)
	}
	if short > feasible/10 {
		return impossible
	}
	return unsteady
}
