package policy

import (
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
)

// Sample is what came of driving a policy many times.
type Sample struct {
	// Costs has each run's cost, in rising order.
	Costs []float64
	// Tally is the mean of the runs, for a finite round.
	Tally Tally
}

// Mean is the mean cost.
func (s Sample) Mean() float64 { return Table(s.Costs).Sum() / float64(len(s.Costs)) }

// Deviation is the standard deviation of one run's cost.
func (s Sample) Deviation() float64 {
	mean, squares := s.Mean(), 0.0
	for _, cost := range s.Costs {
		squares += (cost - mean) * (cost - mean)
	}
	return math.Sqrt(squares / float64(max(len(s.Costs)-1, 1)))
}

// Margin is half the width of the mean's 95% confidence interval.
func (s Sample) Margin() float64 { return 1.96 * s.Deviation() / math.Sqrt(float64(len(s.Costs))) }

// Percentile is the cost that so many runs in a hundred stay within.
func (s Sample) Percentile(percent int) float64 { return s.Costs[(len(s.Costs)-1)*percent/100] }

// Above is the share of the runs that cost more than a limit.
func (s Sample) Above(limit float64) float64 {
	within := sort.Search(len(s.Costs), func(i int) bool { return s.Costs[i] > limit })
	return 1 - float64(within)/float64(len(s.Costs))
}

// averageVisits is the least length of a run under the Average horizon.
const averageVisits = 200

// Visits is the length of one simulated run: the round itself, whole laps for
// the Average horizon, or until the discount leaves a millionth.
func (r *Round) Visits() int {
	switch stops := len(r.Demands); r.Horizon {
	case Average:
		return (averageVisits + stops - 1) / stops * stops
	case Discounted:
		return int(math.Log(1e-6)/math.Log(r.Discount)) + 1
	default:
		return stops
	}
}

// Simulate drives a policy over random demand. It shares no bookkeeping with the
// recursion, and fails if the policy asks for what the truck cannot do. Under the
// Average horizon the runs are stretches of one drive, after one to warm up.
func Simulate(r *Round, p Policy, runs int, seed uint64) (Sample, error) {
	t := newTruck(r, p, seed)
	first, visits := p.First(), r.Visits()
	sample := Sample{Costs: make([]float64, runs), Tally: t.tally}
	if t.load(first, 0); r.Horizon == Average {
		t.drive(visits)
	}
	for run := 0; run < runs && t.fault == nil; run++ {
		if r.Horizon == Average {
			sample.Costs[run] = t.drive(visits) / float64(visits)
			continue
		}
		t.load(first, 0)
		sample.Costs[run] = r.Prices[0].Out + t.drive(visits)
	}
	for stop, driven := range t.tally {
		n := float64(runs)
		t.tally[stop] = Driven{driven.RunOuts / n, driven.Onward / n, driven.Restocks / n}
	}
	slices.Sort(sample.Costs)
	return sample, t.fault
}

// Run is one simulated drive of a finite round.
type Run struct {
	Tally Tally
	// Taken is the units that each stop took, by product.
	Taken [][]int
}

// Runs drives the card so many times. Each Run holds until the next.
func (c *Card) Runs(runs int) iter.Seq[Run] {
	return func(yield func(Run) bool) {
		t := newTruck(c.round, c, 1)
		for range c.round.Demands {
			t.taken = append(t.taken, make([]int, t.Products))
		}
		for range runs {
			clear(t.tally)
			t.load(t.Tanks, 0)
			if t.drive(t.Visits()); !yield(Run{t.tally, t.taken}) {
				return
			}
		}
	}
}

func newTruck(r *Round, p Policy, seed uint64) *truck {
	t := &truck{
		Round: r, policy: p, random: rand.New(rand.NewPCG(seed, 0x7e570c)), tally: make(Tally, len(r.Demands)),
		stock: make([]int, r.Products), leave: make([]int, r.Products), wanted: make([]int, r.Products+1),
	}
	for _, demand := range r.Demands {
		t.odds = append(t.odds, cumulative(demand))
	}
	return t
}

func cumulative(d Demand) [][]float64 {
	odds := make([][]float64, len(d))
	for i, part := range d {
		total := 0.0
		for _, outcome := range part.Outcomes {
			total += outcome.P
			odds[i] = append(odds[i], total)
		}
	}
	return odds
}

// truck is the state of a simulation.
type truck struct {
	*Round
	policy Policy
	random *rand.Rand
	odds   [][][]float64 // cumulative, by stop, part and outcome
	tally  Tally
	taken  [][]int // by stop and product, if it is to be kept
	fault  error

	stock, leave []int
	returned     int
	wanted       []int // by product, then the returns
}

// load empties the truck at the depot and loads it, keeping some space free.
func (t *truck) load(stock []int, keepFree int) {
	copy(t.stock, stock)
	t.returned = 0
	fits := slices.Min(stock) >= 0 && Sum(stock)+keepFree <= t.size()
	for product, size := range t.Tanks {
		fits = fits && stock[product] <= size
	}
	if !fits {
		t.fault = fmt.Errorf("the policy loads %v, which does not fit", stock)
	}
}

// drive serves so many customers from the first, and returns the cost from the first arrival.
func (t *truck) drive(visits int) float64 {
	total, weight := 0.0, 1.0
	for visit := 0; visit < visits && t.fault == nil; visit++ {
		total += weight * t.visit(visit%len(t.Demands))
		weight *= t.discount()
	}
	return total
}

func (t *truck) visit(stop int) float64 {
	clear(t.wanted)
	for i, part := range t.Demands[stop] {
		odds := t.odds[stop][i]
		drawn := part.Outcomes[min(sort.SearchFloat64s(odds, t.random.Float64()), len(odds)-1)]
		for at, axis := range part.Axes {
			t.wanted[axis] += drawn.Units[at]
		}
	}
	if t.taken != nil {
		copy(t.taken[stop], t.wanted)
	}
	space := t.Capacity - t.returned - t.wanted[t.Products]
	for product := range t.stock {
		t.stock[product] -= t.wanted[product]
		t.wanted[product] = max(-t.stock[product], 0)
		space -= max(t.stock[product], 0)
	}
	if !t.Returns {
		space = 0
	}
	t.returned += t.wanted[t.Products]
	t.wanted[t.Products] = max(-space, 0)

	price, driven := t.Prices[stop], &t.tally[stop]
	action, last := GoOn, stop == t.Decisions()
	if !last {
		action = t.policy.Decide(stop, t.stock, space, t.leave)
	}
	trips := 0
	for ; Sum(t.wanted) > 0; trips++ {
		t.fetch(action)
	}
	driven.RunOuts += float64(trips)
	cost := float64(trips) * (price.Back + price.Out + price.RunOut)
	switch {
	case last:
		return cost + price.Back
	case action != actionOf(trips > 0, action.viaDepot()):
		t.fault = fmt.Errorf("after stop %d the policy says %s, with %d trips needed", stop+1, action, trips)
	case action.viaDepot():
		driven.Restocks++
		t.load(t.leave, 0)
		return cost + price.Back + t.Prices[t.after(stop)].Out
	case !slices.Equal(t.leave, t.stock):
		t.fault = fmt.Errorf("after stop %d the policy counts on %v, and the truck has %v", stop+1, t.leave, t.stock)
	}
	driven.Onward++
	return cost + price.Next
}

// fetch is one drive to the depot and back to a customer who still waits.
func (t *truck) fetch(action Action) {
	for product, size := range t.Tanks {
		given := min(size, t.wanted[product])
		t.stock[product], t.wanted[product] = size-given, t.wanted[product]-given
	}
	if t.Tanks != nil {
		return
	}
	brought := 0
	for product := range t.stock {
		given := min(t.wanted[product], t.Capacity-brought)
		t.wanted[product], brought = t.wanted[product]-given, brought+given
	}
	collected := min(t.wanted[t.Products], t.Capacity)
	t.wanted[t.Products] -= collected
	if Sum(t.wanted) == 0 && action == OneTrip {
		t.load(t.leave, max(brought, collected))
		t.returned = collected
	}
}
