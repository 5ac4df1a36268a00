package router

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// drawProblem has one-way costs, trucks of different rates and reach, and a cap
// on a round's length that often leaves someone out.
func drawProblem(seed uint64, customers, trucks int) *Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	x, y := make([]float64, customers+1), make([]float64, customers+1)
	p := &Problem{Build: func() bool { return true }, Improve: func() bool { return true }}
	for customer := range customers {
		x[customer+1], y[customer+1] = random.Float64()*100-50, random.Float64()*100-50
		p.Customers = append(p.Customers, Customer{Priority: random.IntN(2), Size: float64(1 + random.IntN(9))})
	}
	barred := map[[2]int]bool{}
	for truck := range trucks {
		p.Trucks = append(p.Trucks, Truck{Kind: truck, Stops: 2 + random.IntN(customers), Size: 20})
		barred[[2]int{truck, random.IntN(customers)}] = true
	}
	limit := 120 + random.Float64()*200
	p.Apart = func(from, to int) float64 {
		return math.Hypot(x[from+1]-x[to+1], y[from+1]-y[to+1]) + 0.2*max(0, y[to+1]-y[from+1])*float64((from+1)%2)
	}
	p.May = func(truck, customer int) bool { return !barred[[2]int{truck, customer}] }
	p.Price = func(truck int, stops []int, _ float64) float64 {
		length := 0.0
		for at := range len(stops) + 1 {
			length += p.Apart(stop(stops, at-1), stop(stops, at))
		}
		if length > limit {
			return never
		}
		return 10 + length*(1+0.1*float64(truck))
	}
	p.Confirm = func(truck int, stops []int) bool { return p.Price(truck, stops, never) < never }
	return p
}

// judge gives what is served, with priority 1 far above priority 0, and the cost.
func judge(p *Problem, rounds [][]int) (served, cost float64) {
	seen := map[int]bool{}
	for truck, stops := range rounds {
		if len(stops) == 0 {
			continue
		}
		if len(stops) > p.Trucks[truck].Stops || !p.Confirm(truck, stops) {
			return -1, never
		}
		for _, customer := range stops {
			if seen[customer] || !p.May(truck, customer) {
				return -1, never
			}
			seen[customer] = true
			served += p.Customers[customer].Size * float64(1+1000*p.Customers[customer].Priority)
		}
		cost += p.Price(truck, stops, never)
	}
	return served, cost
}

// bruteForce puts each customer at every place of every round, or nowhere.
func bruteForce(p *Problem, rounds [][]int, customer int) (served, cost float64) {
	if customer == len(p.Customers) {
		return judge(p, rounds)
	}
	served, cost = bruteForce(p, rounds, customer+1)
	for truck, stops := range rounds {
		for at := range len(stops) + 1 {
			rounds[truck] = with(stops, at, customer)
			if s, c := bruteForce(p, rounds, customer+1); s > served || s == served && c < cost {
				served, cost = s, c
			}
		}
		rounds[truck] = stops
	}
	return served, cost
}

func TestSmallProblemsMatchBruteForce(t *testing.T) {
	const problems = 150
	dearer := 0
	for seed := range uint64(problems) {
		p := drawProblem(seed, 2+int(seed%5), 1+int(seed%3))
		served, cost := judge(p, Share(p))
		most, least := bruteForce(p, make([][]int, len(p.Trucks)), 0)
		if served != most || cost < least-1e-9 {
			t.Errorf("seed %d: serves %v for %.2f, and the best is %v for %.2f", seed, served, cost, most, least)
		}
		if cost > least+1e-9 {
			dearer++
		}
	}
	if dearer > problems/50 {
		t.Errorf("%d of %d solutions cost more than the best", dearer, problems)
	}
}

func TestTheResultIsNoWorseThanEitherStart(t *testing.T) {
	for seed := range uint64(5) {
		p := drawProblem(seed, 30, 5)
		served, cost := judge(p, Share(p))
		clustered, routed := newSearch(p), newSearch(p)
		clustered.clusterFirst()
		clustered.improve()
		routed.routeFirst()
		for _, start := range []*search{clustered, routed} {
			if s, c := judge(p, start.rounds); s <= 0 || s > served || s == served && c < cost-1e-6 {
				t.Errorf("seed %d: a start serves %v for %.2f, and the result %v for %.2f", seed, s, c, served, cost)
			}
		}
	}
}

func TestEveryRoundIsConfirmedWhereverTheSearchIsStopped(t *testing.T) {
	for turns := 0; turns < 20_000; turns = 2*turns + 1 {
		p := drawProblem(uint64(turns), 20, 4)
		left := turns
		p.Improve = func() bool { left--; return left >= 0 }
		p.Build = func() bool { left--; return left >= -turns }
		// Confirm is stricter than Price: it takes no round with both 0 and 1, nor one of 4 stops.
		p.Confirm = func(truck int, stops []int) bool {
			return p.Price(truck, stops, never) < never && len(stops) != 4 && (!slices.Contains(stops, 0) || !slices.Contains(stops, 1))
		}
		if served, _ := judge(p, Share(p)); served < 0 || served == 0 && turns > 100 {
			t.Errorf("stopped after %d turns, it serves %v", turns, served)
		}
	}
}
