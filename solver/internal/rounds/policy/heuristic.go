package policy

import (
	"math"
	"slices"
)

// Aggregate is the round with all its products counted as one.
func (r *Round) Aggregate() *Round {
	one := *r
	one.Products, one.Capacity, one.Tanks = 1, r.size(), nil
	if !r.Returns {
		one.Tanks = []int{one.Capacity}
	}
	one.Demands = make([]Demand, len(r.Demands))
	for stop, demand := range r.Demands {
		one.Demands[stop] = demand.summed(r.Products)
	}
	return &one
}

// Heuristic is the aggregate-product policy: it takes the decisions that are
// best for the summed demand. Check the Size of the round's Aggregate first.
func Heuristic(r *Round) Policy {
	if r.Tanks != nil {
		return HeuristicCard(r)
	}
	return newShared(r, Solve(r.Aggregate()))
}

// WhenEmpty is the driver with no card, who returns only with nothing
// left for the next customer.
func WhenEmpty(r *Round) Policy {
	if r.Tanks != nil {
		return WhenEmptyCard(r)
	}
	return newShared(r, solve(r.Aggregate(), true))
}

// Shared runs a hold by a policy for the aggregate product, and shares each load
// among the products.
type Shared struct {
	// Total is the policy for the aggregate product.
	Total *Optimal

	round   *Round
	weights [][]float64 // by the stop that a load is for, then by product
}

// newShared weighs a product by the mean plus the standard deviation of its
// demand, over the customers that a load is likely to reach. For the last
// customer only a shortage matters, so there the weight is the largest demand.
func newShared(r *Round, total *Optimal) *Shared {
	stops := len(r.Demands)
	s := &Shared{Total: total, round: r, weights: make([][]float64, stops)}
	needs, means := make([][]float64, stops), make([]float64, stops)
	for stop, demand := range r.Demands {
		for product := range r.Products {
			mean, variance := demand.Total(product, product).Moments()
			needs[stop] = append(needs[stop], mean+math.Sqrt(variance))
			means[stop] += mean
		}
	}
	for stop := range s.weights {
		s.weights[stop] = make([]float64, r.Products)
		end := stops
		if r.repeats() {
			end += stop
		}
		for at, taken := stop, 0.0; at < end && (at == stop || taken+means[at%stops] <= float64(r.Capacity)); at++ {
			addScaled(s.weights[stop], needs[at%stops], 1)
			taken += means[at%stops]
		}
	}
	if last := stops - 1; !r.repeats() {
		for product := range r.Products {
			s.weights[last][product] = float64(r.Demands[last].Most(product, product))
		}
	}
	return s
}

// First implements Policy.
func (s *Shared) First() []int { return s.Load(0, s.Total.First()[0]) }

// Load shares so many units among the products, for the way to a stop.
func (s *Shared) Load(stop, units int) []int {
	load := make([]int, s.round.Products)
	share(units, s.weights[stop], load)
	return load
}

// Decide implements Policy.
func (s *Shared) Decide(stop int, stock []int, space int, leave []int) Action {
	held, owed := 0, 0
	for _, units := range stock {
		held, owed = held+max(units, 0), owed-min(units, 0)
	}
	if owed > 0 {
		held = -owed
	}
	action := s.Total.Decide(stop, []int{held}, space, leave[:1])
	if action == GoOn {
		copy(leave, stock)
	} else {
		share(leave[0], s.weights[s.round.after(stop)], leave)
	}
	return action
}

// share divides units in proportion to weights, rounding so that they add up.
func share(units int, weights []float64, parts []int) {
	clear(parts)
	total, passed, given := Table(weights).Sum(), 0.0, 0
	if total == 0 {
		parts[0] = units
		return
	}
	for i, weight := range weights {
		passed += weight
		parts[i] = int(math.Round(float64(units)*passed/total)) - given
		given += parts[i]
	}
}

// HeuristicCard is the aggregate-product policy for fixed compartments. There
// one product can run dry while the total is high, so it also tries cards with
// each product's own threshold, and keeps the one that simulates cheapest.
func HeuristicCard(r *Round) *Card { return heuristicCard(r, trialRuns) }

// trialRuns is the most runs on which a heuristic card is compared with the others.
const trialRuns = 200

func heuristicCard(r *Round, runs int) *Card {
	byTotal, total := newCard(r), Solve(r.Aggregate())
	for stop := range byTotal.Stops {
		byTotal.Stops[stop].Total = total.threshold(stop)
	}
	if r.Products == 1 {
		return byTotal
	}
	byBoth := byProduct(r, r.Prices)
	for stop, line := range byTotal.Stops {
		byBoth.Stops[stop].Total = line.Total
	}
	cards := []*Card{byTotal, byBoth, byProduct(r, r.Prices)}
	if !r.repeats() {
		// Each product alone is blind to the restocks that the others need, so those are planned first.
		wants, planned := make([][]Want, len(r.Demands)), slices.Clone(r.Prices)
		for stop, demand := range r.Demands {
			wants[stop] = demand.Wants(r.Products)
		}
		for stop, driven := range new(Approximation).Tally(r.Tanks, wants, r.Prices) {
			if driven.Restocks > 0 {
				planned[stop].Next = math.Inf(1)
			}
		}
		cards = append(cards, byProduct(r, planned))
	}
	costs := make([]float64, len(cards))
	for i, card := range cards {
		costs[i] = card.Simulate(r.Prices, min(max(100_000/r.Visits(), 2), runs)).Mean()
	}
	return cards[slices.Index(costs, slices.Min(costs))]
}

// byProduct restocks whenever any product would, were it the only one.
func byProduct(r *Round, prices []Price) *Card {
	alone := *r
	alone.Prices = prices
	c := newCard(&alone)
	c.round, alone.Products, alone.Demands = r, 1, make([]Demand, len(r.Demands))
	for product, size := range r.Tanks {
		alone.Tanks = []int{size}
		for stop, demand := range r.Demands {
			alone.Demands[stop] = Demand{demand.Total(product, product).On(0)}
		}
		best := Solve(&alone)
		for stop := range c.Stops {
			c.addLimit(stop, product, best.threshold(stop))
		}
	}
	return c
}

// AggregateSize bounds the Size of the Aggregate, without building it.
func (r *Round) AggregateSize() Size {
	var size Size
	for _, demand := range r.Demands {
		taken, returned := demand.Most(0, r.Products-1), demand.Most(r.Products, r.Products)
		cells, outcomes := float64(r.size()+taken+1), cellWork+taken+1
		if r.Returns {
			cells *= float64(r.size() + returned + 1)
		}
		for _, part := range demand {
			if slices.Contains(part.Axes, r.Products) {
				outcomes += len(part.Outcomes)
			}
		}
		size.States += cells
		size.Work += cells * float64(outcomes)
	}
	return size
}
