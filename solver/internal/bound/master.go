package bound

import (
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
)

// master is the linear programme over the trips known so far. Its rows are the
// stations, the fleets and the cuts.
//
// A simplex would be slow on a thousand rows, and its extreme duals would make
// column generation swing. So the programme is smoothed: a trip is driven
// exp(-reduced cost / smoothing) times, and each price in turn is set so that its
// own row is met (iterative scaling, as in Sinkhorn's method). As the smoothing
// falls, the prices near the optimal duals from inside. Nothing here needs to be
// exact, since only pricing makes a bound of them.
type master struct {
	*relaxation
	meter   *pace.Meter
	rows    []row
	prices  prices
	columns []column
	cuts    []cut
	// By station.
	cutsAt [][]int32
	loads  []load

	// The columns that matter at the present prices, and how often each is driven.
	active []int32
	levels []float64
}

// row asks that the trips driven add up to the target. Where its price is held to
// a range, they may miss it on one side.
type row struct {
	target, lowest, highest float64
	// entries are by the index among the active columns.
	entries []entry
}

type entry struct {
	index       int32
	coefficient float32
}

// prices are the duals, by row.
type prices []float64

// lower takes an amount off the prices of some stations, in equal parts.
func (p prices) lower(stations []int32, amount float64) {
	for _, s := range stations {
		p[s] -= amount / float64(len(stations))
	}
}

// column is a trip on a truck of one fleet.
type column struct {
	stations    []int32
	fleet       int32
	cost, share float64
	// entries are by row.
	entries []entry
}

const (
	// A column is active up to this many times the smoothing in reduced cost.
	activeRange = 12
	// The active columns are chosen anew after so many sweeps.
	sweeps = 12
	// A step is longer than its row asks for by the factor overshoot, which speeds
	// up the convergence, but is at most longestStep times the smoothing.
	overshoot, longestStep = 1.5, 1
	// columnsAStation bounds the columns kept.
	columnsAStation = 100
)

func newMaster(r *relaxation, stationPrices []float64, meter *pace.Meter) *master {
	m := &master{relaxation: r, meter: meter, cutsAt: make([][]int32, len(r.stations)), loads: r.leastLoads()}
	for _, s := range r.stations {
		m.rows = append(m.rows, row{target: 1, lowest: -never, highest: s.skip})
	}
	for _, trucks := range r.fleets {
		m.rows = append(m.rows, row{target: trucks, lowest: -never})
	}
	m.prices = slices.Concat(stationPrices, make(prices, len(r.fleets)))
	return m
}

// value is a lower bound on every plan, provided that no trip has a reduced cost below zero.
func (m *master) value(p prices) (sum float64) {
	for i, price := range p {
		sum += price * m.rows[i].target
	}
	return sum
}

func (m *master) reduced(c *column) float64 {
	cost := c.cost
	for _, e := range c.entries {
		cost -= m.prices[e.index] * float64(e.coefficient)
	}
	return cost
}

// enter works out a column's entries.
func (m *master) enter(c *column) {
	c.entries = append(c.entries[:0], entry{int32(len(m.stations)) + c.fleet, float32(c.share)})
	for _, s := range c.stations {
		c.entries = append(c.entries, entry{s, 1})
		for _, i := range m.cutsAt[s] {
			row := int32(m.firstCut()) + i
			if n := m.cuts[i].coefficient(c.stations); n > 0 && !slices.Contains(c.entries, entry{row, n}) {
				c.entries = append(c.entries, entry{row, n})
			}
		}
	}
}

// improve moves the prices towards their best, and reports whether the meter lasted.
func (m *master) improve(smoothing float64, rounds int) bool {
	for range rounds {
		entries := m.activate(smoothing)
		if !m.meter.Spend(int64(1 + len(m.columns)/50)) {
			return false
		}
		for range sweeps {
			if !m.meter.Spend(int64(1 + entries/500)) {
				return false
			}
			for i := range m.rows {
				m.meet(i, smoothing)
			}
		}
	}
	return true
}

// activate lists the columns that matter at the present prices, and counts their entries.
func (m *master) activate(smoothing float64) (entries int) {
	for i := range m.rows {
		m.rows[i].entries = m.rows[i].entries[:0]
	}
	for i := range m.columns {
		// A new column far below zero would overflow its level.
		if excess := -smoothing - m.reduced(&m.columns[i]); excess > 0 {
			m.prices.lower(m.columns[i].stations, excess)
		}
	}
	m.active, m.levels = m.active[:0], m.levels[:0]
	for i := range m.columns {
		c := &m.columns[i]
		reduced := m.reduced(c)
		if reduced > activeRange*smoothing {
			continue
		}
		for _, e := range c.entries {
			m.rows[e.index].entries = append(m.rows[e.index].entries, entry{int32(len(m.active)), e.coefficient})
		}
		m.active, m.levels, entries = append(m.active, int32(i)), append(m.levels, math.Exp(-reduced/smoothing)), entries+len(c.entries)
	}
	return entries
}

// meet moves one row's price towards where the row is met, by a step of Newton's method.
func (m *master) meet(i int, smoothing float64) {
	row := &m.rows[i]
	// The sums start above zero, so that an empty row takes the longest step.
	sum, slope := 1e-30, 1e-30
	for _, e := range row.entries {
		part := m.levels[e.index] * float64(e.coefficient)
		sum, slope = sum+part, slope+part*float64(e.coefficient)
	}
	step := min(max(overshoot*math.Log(row.target/sum)*sum/slope, -longestStep), longestStep)
	price := min(max(m.prices[i]+step*smoothing, row.lowest), row.highest)
	if step, m.prices[i] = (price-m.prices[i])/smoothing, price; step == 0 {
		return
	}
	factor := math.Exp(step)
	for _, e := range row.entries {
		if e.coefficient == 1 {
			m.levels[e.index] *= factor
		} else {
			m.levels[e.index] *= math.Exp(step * float64(e.coefficient))
		}
	}
}

// add takes in columns. Once there are too many, it first drops those with the
// highest reduced costs.
func (m *master) add(columns []column) {
	m.active, m.levels = m.active[:0], m.levels[:0]
	if most := columnsAStation * len(m.stations); len(m.columns) > most {
		costs := make([]float64, len(m.columns))
		for i := range m.columns {
			costs[i] = m.reduced(&m.columns[i])
		}
		slices.Sort(costs)
		m.columns = slices.DeleteFunc(m.columns, func(c column) bool { return m.reduced(&c) > costs[most*2/3] })
	}
	for _, c := range columns {
		m.enter(&c)
		m.columns = append(m.columns, c)
	}
}
