package policy

import (
	"math"
	"slices"
)

// Table gives the probability of 0, 1, 2… units.
type Table []float64

// Binomial is the successes in n trials.
func Binomial(n int, p float64) Table {
	t := make(Table, n+1)
	if p == 0 || p == 1 {
		t[n*int(p)] = 1
		return t
	}
	logFactorial := func(k int) float64 {
		log, _ := math.Lgamma(float64(k + 1))
		return log
	}
	for k := range t {
		ways := logFactorial(n) - logFactorial(k) - logFactorial(n-k)
		t[k] = math.Exp(ways + float64(k)*math.Log(p) + float64(n-k)*math.Log1p(-p))
	}
	return t.Normal()
}

// Uniform makes every quantity from least to most equally likely.
func Uniform(least, most int) Table {
	t := make(Table, most+1)
	for units := least; units <= most; units++ {
		t[units] = 1
	}
	return t.Normal()
}

// Observed makes each recorded quantity equally likely.
func Observed(quantities []float64) Table {
	var t Table
	for _, q := range quantities {
		t = t.with(q, 1)
	}
	return t.Normal()
}

// Estimated is the gamma distribution with this mean and a standard deviation
// of spread times the mean, for a spread of at most 1. Unlike the normal, it is
// never negative. Tails of less than 1 in 10,000 are cut.
func Estimated(mean, spread float64) Table {
	if mean*spread < 1e-3 {
		return Observed([]float64{mean})
	}
	shape := 1 / (spread * spread)
	from, to := mean*max(0, 1-5*spread), mean*(1+(5+6*spread)*spread)
	points := 400 + 16*int(to-from)
	var t Table
	for i := range points {
		x := from + (to-from)*(float64(i)+0.5)/float64(points)
		t = t.with(x, math.Exp((shape-1)*math.Log(x/mean)-shape*(x/mean-1)))
	}
	t = t.Normal()
	const tail = 1e-4
	for units, cut := 0, t[0]; cut < tail; cut += t[units] {
		t[units] = 0
		units++
	}
	for cut := t[len(t)-1]; cut < tail; cut += t[len(t)-1] {
		t = t[:len(t)-1]
	}
	return t.Normal()
}

// with adds a weight at a quantity. One between two units is shared between
// them, so that the mean stays as it is.
func (t Table) with(quantity, weight float64) Table {
	whole, part := math.Modf(quantity)
	for len(t) <= int(math.Ceil(quantity)) {
		t = append(t, 0)
	}
	t[int(whole)] += weight * (1 - part)
	if part > 0 {
		t[int(whole)+1] += weight * part
	}
	return t
}

// Map moves each quantity to another, which must not be negative.
func (t Table) Map(to func(quantity float64) float64) Table {
	var moved Table
	for units, p := range t {
		if p > 0 {
			moved = moved.with(to(float64(units)), p)
		}
	}
	return moved
}

// Coarser counts so many units as one.
func (t Table) Coarser(units int) Table {
	return t.Map(func(quantity float64) float64 { return quantity / float64(units) })
}

// Sum is the total of the probabilities.
func (t Table) Sum() float64 {
	total := 0.0
	for _, p := range t {
		total += p
	}
	return total
}

// Normal scales the table, in place, to a sum of 1.
func (t Table) Normal() Table {
	total := t.Sum()
	for units := range t {
		t[units] /= total
	}
	return t
}

// Moments are the mean and the variance.
func (t Table) Moments() (mean, variance float64) {
	for units, p := range t {
		mean += float64(units) * p
	}
	for units, p := range t {
		variance += (float64(units) - mean) * (float64(units) - mean) * p
	}
	return mean, variance
}

// Most is the largest quantity that can happen.
func (t Table) Most() int {
	most := len(t) - 1
	for most > 0 && t[most] == 0 {
		most--
	}
	return most
}

// plus is the sum of two independent quantities.
func (t Table) plus(other Table) Table {
	total := make(Table, len(t)+len(other)-1)
	for units, p := range t {
		if p > 0 {
			addScaled(total[units:], other, p)
		}
	}
	return total
}

// Demand is what one customer takes and hands back, as independent parts.
type Demand []Part

// Part is the joint distribution of some quantities of a Demand.
type Part struct {
	// Axes are products, or Round.Products for the returns.
	Axes     []int
	Outcomes []Outcome
}

// Outcome is a quantity for each axis of its Part, and how likely that is.
type Outcome struct {
	Units []int
	P     float64
}

// On makes the table the distribution of one axis.
func (t Table) On(axis int) Part {
	part := Part{Axes: []int{axis}}
	for units, p := range t {
		if p > 0 {
			part.Outcomes = append(part.Outcomes, Outcome{[]int{units}, p})
		}
	}
	return part
}

// Total is the distribution of the sum over the axes from first to last.
func (d Demand) Total(first, last int) Table {
	total := Table{1}
	for _, part := range d {
		var t Table
		for _, outcome := range part.Outcomes {
			t = t.with(float64(part.sum(outcome, first, last)), outcome.P)
		}
		total = total.plus(t)
	}
	return total
}

// Most is the largest that the sum over the axes from first to last can be.
func (d Demand) Most(first, last int) int {
	most := 0
	for _, part := range d {
		largest := 0
		for _, outcome := range part.Outcomes {
			largest = max(largest, part.sum(outcome, first, last))
		}
		most += largest
	}
	return most
}

func (p Part) sum(outcome Outcome, first, last int) int {
	units := 0
	for i, axis := range p.Axes {
		if axis >= first && axis <= last {
			units += outcome.Units[i]
		}
	}
	return units
}

// summed counts all products as one, on axis 0, with the returns on axis 1.
func (d Demand) summed(products int) Demand {
	var plain, summed Demand
	for _, part := range d {
		if !slices.Contains(part.Axes, products) {
			plain = append(plain, part)
			continue
		}
		both, at := Part{Axes: []int{0, 1}}, map[[2]int]int{}
		for _, outcome := range part.Outcomes {
			units := [2]int{part.sum(outcome, 0, products-1), part.sum(outcome, products, products)}
			if _, seen := at[units]; !seen {
				at[units] = len(both.Outcomes)
				both.Outcomes = append(both.Outcomes, Outcome{Units: units[:]})
			}
			both.Outcomes[at[units]].P += outcome.P
		}
		summed = append(summed, both)
	}
	return append(summed, plain.Total(0, products-1).On(0))
}

// reach writes how far the demand can lower each axis.
func (d Demand) reach(most []int) {
	clear(most)
	for _, part := range d {
		for i, axis := range part.Axes {
			largest := 0
			for _, outcome := range part.Outcomes {
				largest = max(largest, outcome.Units[i])
			}
			most[axis] += largest
		}
	}
}
