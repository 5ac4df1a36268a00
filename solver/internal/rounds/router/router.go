// Package router orders customers into rounds and shares them among trucks. It
// knows a round only by its price, so any model of cost and limits will do.
//
// Two starts, route first and cluster first, are each improved by Or-opt and by
// moves between rounds. The better one is then ruined and rebuilt in small parts.
package router

import (
	"cmp"
	"math"
	"slices"
)

// Problem is customers to share among trucks. Both are known by their index.
type Problem struct {
	Customers []Customer
	Trucks    []Truck
	// Stocks is how much there is, for all trucks together, of each thing that is scarce.
	Stocks []float64
	// Windows says that customers have hours, so that the nearest places in a round may not do.
	Windows bool
	// Apart is the way from one customer to another, either of which may be
	// Depot. It only guides the search, and is finite.
	Apart func(from, to int) float64
	// May says whether a truck can serve a customer at all.
	May func(truck, customer int) bool
	// Price estimates the cost of a round. It is infinite for one that breaks a
	// limit, and may be so for one that costs no less than below.
	Price func(truck int, stops []int, below float64) float64
	// Polish, if set, is a truer and slower Price, for the last moves.
	Polish func(truck int, stops []int, below float64) float64
	// Confirm is the last word on a round's limits, and may be slow.
	Confirm func(truck int, stops []int) bool
	// Build and Improve are asked before each piece of work, of a first solution
	// and of a better one. Once false they stay so.
	Build, Improve func() bool
}

// MostStops bounds a round whose stops the search chooses.
const MostStops = 200

// FullWork bounds one search, in priced states and stops. As it is counted and
// not timed, the search gives the same result on any machine.
const FullWork = 400_000_000

// Caution is by how much to raise an estimate before it is held to a cap, once one
// has fallen short of the truth. One odd round must not cripple the search.
func Caution(truth, estimate float64) float64 {
	const most = 1.1
	return min(truth/max(estimate, 1e-6), most)
}

// Depot stands for the depot in Problem.Apart.
const Depot = -1

// Customer says what serving a customer is worth: a higher Priority first, then
// the larger Size.
type Customer struct {
	Priority int
	Size     float64
	// With lists the customers that no other truck may serve if this one is served.
	With []int
	// Takes is the customer's use of each of the Stocks.
	Takes []float64
}

// Truck is what the search knows of a truck.
type Truck struct {
	// Kind is the same for trucks that can stand in for each other.
	Kind int
	// Stops is the most stops of a round, and Size a load in the customers' unit.
	Stops int
	Size  float64
}

// neighbours is how many near customers a move considers.
const neighbours = 16

var never = math.Inf(1)

// search is a solution and the means to change it.
type search struct {
	*Problem
	solution
	near    [][]int                                             // by customer, found on first use
	byWorth []int                                               // the customers, the most valuable first
	bySize  []int                                               // the trucks, the largest first
	pricing func(truck int, stops []int, below float64) float64 // Price or Polish
	// careful confirms each insertion before it is made.
	careful bool
}

type solution struct {
	rounds [][]int // by truck; a round is replaced, never changed in place
	costs  []float64
	truck  []int // by customer, or unserved
}

const unserved = -1

func (s solution) clone() solution {
	return solution{slices.Clone(s.rounds), slices.Clone(s.costs), slices.Clone(s.truck)}
}

// Share returns each truck's stops in order. Every round has passed Confirm.
func Share(p *Problem) [][]int {
	s := newSearch(p)
	s.clusterFirst()
	s.improve()
	clustered := s.solution
	s.clear()
	if !s.routeFirst() || !s.better(s.solution, clustered) {
		s.solution = clustered
	}
	s.rebuild()
	s.polish()
	s.confirm()
	return s.rounds
}

func newSearch(p *Problem) *search {
	s := &search{Problem: p, pricing: p.Price, near: make([][]int, len(p.Customers)), byWorth: count(len(p.Customers)), bySize: count(len(p.Trucks))}
	slices.SortStableFunc(s.byWorth, func(a, b int) int { return s.worth(b, a) })
	slices.SortStableFunc(s.bySize, func(a, b int) int { return cmp.Compare(p.Trucks[b].Size, p.Trucks[a].Size) })
	s.clear()
	return s
}

func count(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}

func (s *search) clear() {
	s.solution = solution{make([][]int, len(s.Trucks)), make([]float64, len(s.Trucks)), slices.Repeat([]int{unserved}, len(s.Customers))}
}

// worth compares two customers.
func (s *search) worth(a, b int) int {
	x, y := s.Customers[a], s.Customers[b]
	return cmp.Or(cmp.Compare(x.Priority, y.Priority), cmp.Compare(x.Size, y.Size))
}

// serves compares what two solutions serve, priority by priority.
func (s *search) serves(a, b solution) int {
	more := 0.0
	for i, customer := range s.byWorth {
		if a.truck[customer] != unserved {
			more += s.Customers[customer].Size
		}
		if b.truck[customer] != unserved {
			more -= s.Customers[customer].Size
		}
		last := i+1 == len(s.byWorth) || s.Customers[s.byWorth[i+1]].Priority != s.Customers[customer].Priority
		if last && math.Abs(more) > 1e-6 {
			return cmp.Compare(more, 0)
		}
	}
	return 0
}

func (s solution) cost() float64 {
	total := 0.0
	for _, cost := range s.costs {
		total += cost
	}
	return total
}

func (s *search) better(a, b solution) bool {
	return cmp.Or(s.serves(a, b), cmp.Compare(cheaper(b.cost()), a.cost())) > 0
}

// cheaper is the cost to get below for a gain that is more than rounding.
func cheaper(cost float64) float64 { return cost - 1e-7*(1+cost) }

// price is Price, after the checks that need no pricing.
func (s *search) price(truck int, stops []int, below float64) float64 {
	if len(stops) == 0 {
		return 0
	}
	if len(stops) > s.Trucks[truck].Stops || below <= 0 {
		return never
	}
	for _, customer := range stops {
		if s.truck[customer] != truck && (!s.May(truck, customer) || s.parted(customer, truck, stops)) {
			return never
		}
	}
	return s.pricing(truck, stops, below)
}

// parted reports whether giving a truck the stops leaves one who goes with the customer on another.
func (s *search) parted(customer, truck int, stops []int) bool {
	return slices.ContainsFunc(s.Customers[customer].With, func(other int) bool {
		return s.truck[other] != unserved && s.truck[other] != truck && !slices.Contains(stops, other)
	})
}

// inStock reports whether the stocks last if a truck is given the stops.
func (s *search) inStock(truck int, stops []int) bool {
	for stock, left := range s.Stocks {
		for other, round := range s.rounds {
			if other == truck {
				round = stops
			}
			for _, customer := range round {
				left -= s.Customers[customer].Takes[stock]
			}
		}
		if left < 0 {
			return false
		}
	}
	return true
}

func (s *search) set(truck int, stops []int, cost float64) {
	for _, customer := range s.rounds[truck] {
		if s.truck[customer] == truck {
			s.truck[customer] = unserved
		}
	}
	s.rounds[truck], s.costs[truck] = stops, cost
	for _, customer := range stops {
		s.truck[customer] = truck
	}
}

// nearest lists the customers closest to one, itself apart.
func (s *search) nearest(customer int) []int {
	if s.near[customer] != nil {
		return s.near[customer]
	}
	near, gaps := make([]int, 0, neighbours+1), make([]float64, 0, neighbours+1)
	for other := range s.Customers {
		gap := s.Apart(customer, other)
		if other == customer || len(near) == neighbours && gap >= gaps[neighbours-1] {
			continue
		}
		at, _ := slices.BinarySearch(gaps, gap)
		near, gaps = slices.Insert(near, at, other), slices.Insert(gaps, at, gap)
		near, gaps = near[:min(len(near), neighbours)], gaps[:min(len(gaps), neighbours)]
	}
	s.near[customer] = near
	return near
}

// idle lists one truck with no round of each kind, the largest first.
func (s *search) idle() []int {
	var trucks []int
	seen := map[int]bool{}
	for _, truck := range s.bySize {
		if kind := s.Trucks[truck].Kind; len(s.rounds[truck]) == 0 && !seen[kind] {
			seen[kind], trucks = true, append(trucks, truck)
		}
	}
	return trucks
}

// stop is the customer at a position of a round, or Depot beyond its ends.
func stop(stops []int, at int) int {
	if at < 0 || at >= len(stops) {
		return Depot
	}
	return stops[at]
}

// detour is the added way of putting a customer before a position.
func (s *search) detour(stops []int, at, customer int) float64 {
	from, to := stop(stops, at-1), stop(stops, at)
	return s.Apart(from, customer) + s.Apart(customer, to) - s.Apart(from, to)
}

func with(stops []int, at int, added ...int) []int {
	return slices.Concat(stops[:at], added, stops[at:])
}

func without(stops []int, at, length int) []int { return slices.Concat(stops[:at], stops[at+length:]) }

func reversed(stops []int) []int {
	stops = slices.Clone(stops)
	slices.Reverse(stops)
	return stops
}
