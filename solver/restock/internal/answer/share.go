package answer

import (
	"fmt"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/policy"
	"github.com/fuelplan/fuelplan/solver/internal/rounds/router"
	"github.com/fuelplan/fuelplan/solver/restock/internal/spec"
)

// searchStates is about the most states in which the search prices a round.
const searchStates = 48

var never = math.Inf(1)

// outlook is what a round is expected to take.
type outlook struct{ cost, time float64 }

// legs reads a round's prices off a matrix that has the depot first.
func legs(matrix [][]float64, customers []int, penalty float64) []policy.Price {
	prices := make([]policy.Price, len(customers))
	for at, customer := range customers {
		prices[at] = policy.Price{Out: matrix[0][customer+1], Back: matrix[customer+1][0], RunOut: penalty}
		if at > 0 {
			prices[at-1].Next = matrix[customers[at-1]+1][customer+1]
		}
	}
	return prices
}

// subround is the round of some of another's customers.
func subround(all *policy.Round, customers []int, prices []policy.Price) *policy.Round {
	r := *all
	r.Prices, r.Demands = prices, make([]policy.Demand, len(customers))
	for at, customer := range customers {
		r.Demands[at] = all.Demands[customer]
	}
	return &r
}

// fileSearch prices the rounds of a file's identical trucks.
type fileSearch struct {
	*spec.Spec
	options Options
	// rough is the customers as one product on a coarse grid.
	rough         *policy.Round
	wants         [][]policy.Want // by customer
	approximation policy.Approximation
	known         map[string]outlook
	caution       float64
	work          int
}

func roughRound(s *spec.Spec) *policy.Round {
	r, states := s.Aggregate(), searchStates
	if r.Returns {
		states /= 4
	}
	unit := (r.Capacity + states - 1) / states
	if r.Capacity = (r.Capacity + unit/2) / unit; !r.Returns {
		r.Tanks = []int{r.Capacity}
	}
	for at, demand := range r.Demands {
		if r.Demands[at] = (policy.Demand{demand.Total(0, 0).Coarser(unit).On(0)}); r.Returns {
			r.Demands[at] = append(r.Demands[at], demand.Total(1, 1).Coarser(unit).On(1))
		}
	}
	return r
}

func (f *fileSearch) within(o outlook, factor float64) bool {
	return tidy(o.cost*factor) <= f.MaxCost && tidy(o.time*factor) <= f.MaxTime
}

// estimate approximates a round of several compartments, and solves any other roughly.
func (f *fileSearch) estimate(stops []int, prices []policy.Price) outlook {
	if len(f.Tanks) > 1 {
		f.work += len(stops) * (4 + min(len(stops), 20)) * f.Products / 2
		wants := make([][]policy.Want, len(stops))
		for at, customer := range stops {
			wants[at] = f.wants[customer]
		}
		tally := f.approximation.Tally(f.Tanks, wants, prices)
		o := outlook{cost: tally.Total(prices)}
		if f.MaxTime < never {
			o.time = tally.Total(legs(f.Times, stops, 0))
		}
		return o
	}
	r := subround(f.rough, stops, prices)
	f.work += int(2*r.Size().States) + 20*len(stops)
	best := policy.Solve(r)
	o := outlook{cost: best.Cost}
	if f.MaxTime < never {
		o.time = policy.Evaluate(r, best).Total(legs(f.Times, stops, 0))
	}
	return o
}

func (f *fileSearch) price(_ int, stops []int, below float64) float64 {
	f.work += 10 + 4*len(stops)
	prices := legs(f.Costs, stops, f.Penalty)
	if floor := policy.Shortest(prices); floor >= below || floor > f.MaxCost {
		return never
	}
	o := f.estimate(stops, prices)
	// A customer alone is left for confirm to judge.
	if len(stops) > 1 && !f.within(o, f.caution) {
		return never
	}
	return o.cost
}

// truth is the outlook that the answer will state.
func (f *fileSearch) truth(stops []int) outlook {
	key := fmt.Sprint(stops)
	if o, known := f.known[key]; known {
		return o
	}
	var o outlook
	// What fails here passes the caps, and fails again for the answer, which reports it.
	if round, err := solveRound(subround(&f.Round, stops, legs(f.Costs, stops, f.Penalty)), policy.ExactAmongMany, f.options); err == nil {
		if o.cost = round.ExpectedCost; f.MaxTime < never {
			o.time, _, _ = round.measure(round.policy, legs(f.Times, stops, 0), f.options)
		}
		f.work += int(4 * min(round.States, policy.ExactAmongMany.States))
	}
	f.known[key] = o
	return o
}

func (f *fileSearch) confirm(_ int, stops []int) bool {
	if min(f.MaxCost, f.MaxTime) == never || f.within(f.truth(stops), 1) {
		return true
	}
	truth, guess := f.truth(stops), f.estimate(stops, legs(f.Costs, stops, f.Penalty))
	f.caution = max(f.caution, router.Caution(truth.time, guess.time), router.Caution(truth.cost, guess.cost))
	return false
}

// share orders the customers into rounds within the caps.
func (a *Answer) share(options Options) error {
	s := a.spec
	f := &fileSearch{Spec: s, options: options, rough: roughRound(s), known: map[string]outlook{}, caution: 1}
	alone := make([]bool, len(s.Demands))
	problem := &router.Problem{
		Trucks: slices.Repeat([]router.Truck{{Stops: router.MostStops, Size: float64(max(s.Capacity, policy.Sum(s.Tanks)))}}, s.Trucks),
		Apart: func(from, to int) float64 {
			if f.work++; from == to {
				return 0
			}
			return min(s.Costs[from+1][to+1], s.Costs[from+1][0]+s.Costs[0][to+1])
		},
		May:   func(_, customer int) bool { return alone[customer] },
		Price: f.price, Confirm: f.confirm,
		Build:   func() bool { return f.work < 3*router.FullWork },
		Improve: func() bool { f.work++; return f.work < router.FullWork },
	}
	for customer, demand := range s.Demands {
		mean, _ := demand.Total(0, s.Products-1).Moments()
		f.wants = append(f.wants, demand.Wants(s.Products))
		// Even a customer who takes nothing is worth a call.
		problem.Customers = append(problem.Customers, router.Customer{Size: max(mean, 0.01)})
		alone[customer] = min(s.MaxCost, s.MaxTime) == never || f.within(f.truth([]int{customer}), 1)
	}
	f.work = 0

	served := make([]bool, len(s.Demands))
	for _, stops := range router.Share(problem) {
		if len(stops) == 0 {
			continue
		}
		if err := a.add(subround(&s.Round, stops, legs(s.Costs, stops, s.Penalty)), stops, policy.ExactAmongMany, options); err != nil {
			return err
		}
		for _, customer := range stops {
			served[customer] = true
		}
	}
	for customer := range served {
		if !served[customer] {
			a.unserved = append(a.unserved, leftOut{customer + 1, s.Names[customer], f.whyLeft(customer, alone[customer])})
		}
	}
	return nil
}

func (f *fileSearch) whyLeft(customer int, fitsAlone bool) string {
	if fitsAlone {
		return fmt.Sprintf("no round has room within the caps and the limit of %d stops; raise trucks from %d, or the caps", router.MostStops, f.Trucks)
	}
	o := f.truth([]int{customer})
	if tidy(o.cost) > f.MaxCost {
		return fmt.Sprintf("even alone its expected cost is %.3f, and max_cost is %v", o.cost, f.MaxCost)
	}
	return fmt.Sprintf("even alone its expected time is %.3f, and max_time is %v", o.time, f.MaxTime)
}
