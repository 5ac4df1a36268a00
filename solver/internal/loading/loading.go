// Package loading decides, in whole litres, what goes in which compartment.
// Fits says whether a truck can carry a trip, Cheapest loads a truck's day at the
// least cost, and Final arranges that loading for the rack and the road.
//
// Every search is exact until it has used its budget of steps, which ordinary
// trucks seldom do. No answer depends on the clock or on earlier calls.
package loading

import "github.com/fuelplan/fuelplan/solver/model"

// NoProduct stands for no product. Products are small numbers, from 0.
const NoProduct = -1

// Item is one product for one stop. A trip's items are listed in stop order.
type Item struct {
	Stop, Product     int
	Least, Want, Most model.Litres
	Return            model.Litres
	Density           model.Density
	// Short and Over are the price of each litre delivered below and above Want.
	// One of them may be negative, but not their sum.
	Short, Over float64
	// Rough says that those prices are estimates, so a nearly cheapest loading will do.
	Rough bool
}

// Part is the litres of an item that travel in one compartment, counted from 0.
type Part struct {
	Item, Compartment int
	Litres            model.Litres
}

// Loader holds the scratch space of the searches. It serves one goroutine.
type Loader struct {
	// GaveUp is set when an answer is not sure: a load that was refused may fit,
	// or a cheaper loading may exist. Only the caller clears it.
	GaveUp bool

	steps  int // left in the budget
	failed memo
	picked [model.MaxCompartments]uint64 // the ways that FitsWays chose, the last first
	trips  []trip
	search search
}

// The budgets, in steps of some tens of nanoseconds at most.
const (
	fitSteps    = 6_000  // one try at fitting a trip
	waySteps    = 30_000 // the same by listed ways, whose steps are quicker
	litresSteps = 6_000  // a trip's cheapest litres
	changeSteps = 4_000  // a day's cheapest changeovers, for each trip
	finalSteps  = 1_000  // a day's fewest changes of product, for each trip
)

// spend takes steps from the budget, and reports whether there were so many.
func (l *Loader) spend(steps int) bool {
	l.steps -= steps
	return l.steps >= 0
}

// Fits reports whether one trip's items can be loaded, whatever the compartments
// held before. It allocates nothing once its scratch space has grown.
func (l *Loader) Fits(h *Hold, items []Item) bool {
	if h.loading == model.Bulk && !h.surges {
		return fitsBulk(h, items)
	}
	return l.day(h, 1)[0].fits(items)
}

// day returns the scratch space for so many trips.
func (l *Loader) day(h *Hold, trips int) []trip {
	for len(l.trips) < trips {
		l.trips = append(l.trips, trip{index: len(l.trips)})
	}
	for k := range trips {
		l.trips[k].loader, l.trips[k].hold = l, h
	}
	return l.trips[:trips]
}

// memo remembers the states that one test has already tried. It is a
// direct-mapped table, so it may forget, which only costs time.
type memo struct {
	cells [1 << memoBits]struct{ stamp, free uint64 }
	test  uint64
	on    bool
}

const (
	memoBits = 10
	// golden is 2^64 over the golden ratio, which scatters the keys that it multiplies.
	golden = 0x9E3779B97F4A7C15
)

func (m *memo) reset(on bool) { m.test, m.on = m.test+1, on }

// visit reports whether a step was tried before with these compartments free, and marks it.
func (m *memo) visit(step int, free uint64) bool {
	stamp := m.test<<8 | uint64(step)
	cell := &m.cells[(free+uint64(step)<<58)*golden>>(64-memoBits)]
	seen := m.on && cell.stamp == stamp && cell.free == free
	cell.stamp, cell.free = stamp, free
	return seen
}
