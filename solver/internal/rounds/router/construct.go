package router

import (
	"cmp"
	"slices"
)

// clusterFirst grows one round at a time around a seed, until customers stop fitting.
func (s *search) clusterFirst() {
	const refusals = 10
	for _, seed := range s.seeds() {
		if s.truck[seed] != unserved || !s.Build() {
			continue
		}
		idle := s.idle()
		at := slices.IndexFunc(idle, func(truck int) bool { return s.insertAmong([]int{truck}, seed) })
		if at < 0 {
			continue
		}
		truck := idle[at : at+1]
		var waiting []int
		detours := make([]float64, len(s.Customers))
		for customer := range s.Customers {
			if s.truck[customer] == unserved && s.May(truck[0], customer) {
				waiting, detours[customer] = append(waiting, customer), s.Apart(seed, customer)
			}
		}
		slices.SortFunc(waiting, func(a, b int) int { return cmp.Or(cmp.Compare(detours[a], detours[b]), a-b) })
		for refused := 0; len(waiting) > 0 && refused < refusals && s.Build(); waiting = waiting[1:] {
			if !s.insertAmong(truck, waiting[0]) {
				refused++
			}
		}
	}
	s.fill(s.Build)
}

// seeds ranks the customers by priority, and then by the circle around each that
// holds a truckload of demand, the smallest first.
func (s *search) seeds() []int {
	if len(s.Trucks) == 0 {
		return nil
	}
	radius := make([]float64, len(s.Customers))
	for customer := 0; customer < len(radius) && s.Improve(); customer++ {
		load := s.Customers[customer].Size
		for _, other := range s.nearest(customer) {
			radius[customer] = s.Apart(customer, other)
			if load += s.Customers[other].Size; load > s.Trucks[s.bySize[0]].Size {
				break
			}
		}
	}
	return slices.SortedStableFunc(slices.Values(s.byWorth), func(a, b int) int {
		return cmp.Or(cmp.Compare(s.Customers[b].Priority, s.Customers[a].Priority), cmp.Compare(radius[a], radius[b]))
	})
}

// mostCuts bounds customers times trucks, the table of routeFirst.
const mostCuts = 250_000

// routeFirst makes one tour of all the customers, cuts it into rounds, and
// improves them. It reports whether it got as far as a solution.
func (s *search) routeFirst() bool {
	if len(s.Customers)*min(len(s.Trucks), len(s.Customers)) > mostCuts || !s.cut(s.tour()) {
		return false
	}
	s.fill(s.Improve)
	s.improve()
	return true
}

// tour is built by insertion, the farthest customer first, and then by Or-opt.
func (s *search) tour() []int {
	var tour []int
	cheapest := func(stops []int, first, last int) (best int, least float64) {
		least = never
		for at := range len(stops) + 1 {
			from, to := stop(stops, at-1), stop(stops, at)
			if added := s.Apart(from, first) + s.Apart(last, to) - s.Apart(from, to); added < least {
				best, least = at, added
			}
		}
		return best, least
	}
	for _, customer := range slices.SortedStableFunc(slices.Values(s.byWorth), func(a, b int) int {
		return cmp.Compare(s.Apart(Depot, b), s.Apart(Depot, a))
	}) {
		if !s.Improve() {
			return nil
		}
		at, _ := cheapest(tour, customer, customer)
		tour = slices.Insert(tour, at, customer)
	}
	for length := longestString; length > 0; length-- {
		for at := 0; at+length <= len(tour) && s.Improve(); at++ {
			first, last := tour[at], tour[at+length-1]
			from, to := stop(tour, at-1), stop(tour, at+length)
			saved := s.Apart(from, first) + s.Apart(last, to) - s.Apart(from, to)
			rest := without(tour, at, length)
			if best, added := cheapest(rest, first, last); added < saved {
				tour = with(rest, best, tour[at:at+length]...)
			}
		}
	}
	return tour
}

// cut divides the tour among the trucks, taken largest first, by dynamic
// programming. A truck may stay idle, and a customer be passed over.
func (s *search) cut(tour []int) bool {
	type label struct {
		lost, cost float64
		// The truck serves from start up to this position, unless its customer is passed over.
		start  int
		passed bool
	}
	better := func(a, b label) bool { return cmp.Or(cmp.Compare(a.lost, b.lost), cmp.Compare(a.cost, b.cost)) < 0 }
	trucks := s.bySize[:min(len(s.Trucks), len(tour))]
	labels := make([][]label, len(trucks)+1)
	prices := map[[3]int]float64{} // by kind, start and end
	for used := range labels {
		labels[used] = make([]label, len(tour)+1)
		for end := 1; end <= len(tour); end++ {
			best := labels[used][end-1]
			best.lost, best.passed = best.lost+s.Customers[tour[end-1]].Size, true
			for start := end; used > 0 && start >= 0; start-- {
				truck := trucks[used-1]
				key := [3]int{s.Trucks[truck].Kind, start, end}
				if _, known := prices[key]; !known {
					if !s.Improve() {
						return false
					}
					prices[key] = s.price(truck, tour[start:end], never)
				}
				if prices[key] == never {
					break
				}
				before := labels[used-1][start]
				if l := (label{lost: before.lost, cost: before.cost + prices[key], start: start}); better(l, best) {
					best = l
				}
			}
			labels[used][end] = best
		}
	}
	for used, end := len(trucks), len(tour); end > 0; {
		l := labels[used][end]
		if l.passed {
			end--
			continue
		}
		used--
		// The table knows nothing of what rounds have in common.
		if truck, stops := trucks[used], slices.Clone(tour[l.start:end]); s.inStock(truck, stops) {
			if cost := s.price(truck, stops, never); cost < never {
				s.set(truck, stops, cost)
			}
		}
		end = l.start
	}
	return len(tour) > 0
}
