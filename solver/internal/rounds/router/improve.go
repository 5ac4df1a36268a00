package router

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// longestString is the most consecutive stops that Or-opt moves at once.
const longestString = 3

// improve makes moves until none serves more or costs less.
func (s *search) improve() {
	for changed := true; changed && s.Improve(); {
		changed = s.admit(s.Improve)
		for customer := range s.Customers {
			for s.truck[customer] != unserved && s.Improve() && s.move(customer) {
				changed = true
			}
		}
		for _, truck := range s.busy() {
			changed = s.Improve() && s.changeTruck(truck) || changed
		}
	}
}

// reorder gives a truck other stops, if they cost less.
func (s *search) reorder(truck int, stops []int) bool {
	below := cheaper(s.costs[truck])
	cost := s.price(truck, stops, below)
	if cost < below {
		s.set(truck, stops, cost)
	}
	return cost < below
}

// exchange gives two trucks other stops, if together they cost less.
func (s *search) exchange(a int, stopsA []int, b int, stopsB []int) bool {
	if len(stopsB) > s.Trucks[b].Stops {
		return false
	}
	below := cheaper(s.costs[a] + s.costs[b])
	costA := s.price(a, stopsA, below)
	costB := s.price(b, stopsB, below-costA)
	if costA+costB >= below {
		return false
	}
	s.set(a, stopsA, costA)
	s.set(b, stopsB, costB)
	return true
}

// move makes the first change for the better that brings a customer beside a
// neighbour, or to an end of the round, or onto an idle truck.
func (s *search) move(customer int) bool {
	truck := s.truck[customer]
	stops := s.rounds[truck]
	at := slices.Index(stops, customer)
	for length := min(longestString, len(stops)-at); length > 0; length-- {
		if s.Improve() && s.moveString(truck, at, length) {
			return true
		}
	}
	if s.reorder(truck, slices.Concat(reversed(stops[:at+1]), stops[at+1:])) || s.reorder(truck, slices.Concat(stops[:at], reversed(stops[at:]))) {
		return true
	}
	for _, other := range s.nearest(customer) {
		second := s.truck[other]
		if second == unserved || !s.Improve() {
			continue
		}
		others := s.rounds[second]
		to := slices.Index(others, other)
		if second == truck {
			if from, end := min(at, to)+1, max(at, to)+1; end-from > 1 && s.reorder(truck, slices.Concat(stops[:from], reversed(stops[from:end]), stops[end:])) {
				return true
			}
			continue
		}
		if s.exchange(truck, with(without(stops, at, 1), at, other), second, with(without(others, to, 1), to, customer)) ||
			s.exchange(truck, slices.Concat(stops[:at+1], others[to:]), second, slices.Concat(others[:to], stops[at+1:])) {
			return true
		}
	}
	return false
}

// moveString is Or-opt, within a round and between rounds.
func (s *search) moveString(truck, at, length int) bool {
	moved, rest := s.rounds[truck][at:at+length], without(s.rounds[truck], at, length)
	backwards := reversed(moved)
	if at > 0 && s.reorder(truck, with(rest, 0, moved...)) || at < len(rest) && s.reorder(truck, with(rest, len(rest), moved...)) {
		return true
	}
	restCost := s.price(truck, rest, s.costs[truck])
	try := func(second int, stops []int) bool {
		if second == truck {
			return s.reorder(truck, stops)
		}
		below := cheaper(s.costs[truck]+s.costs[second]) - restCost
		cost := s.price(second, stops, below)
		if cost < below {
			s.set(second, stops, cost)
			s.set(truck, rest, restCost)
		}
		return cost < below
	}
	for _, other := range s.nearest(moved[0]) {
		second := s.truck[other]
		if second == unserved || slices.Contains(moved, other) {
			continue
		}
		others := s.rounds[second]
		if second == truck {
			others = rest
		}
		if to := slices.Index(others, other); try(second, with(others, to+1, moved...)) || try(second, with(others, to, backwards...)) {
			return true
		}
	}
	return slices.ContainsFunc(s.idle(), func(second int) bool { return try(second, slices.Clone(moved)) })
}

// changeTruck hands a round to an idle truck, or swaps it with a near one's.
func (s *search) changeTruck(truck int) bool {
	stops := s.rounds[truck]
	return len(stops) > 0 && slices.ContainsFunc(slices.Concat(s.idle(), s.nearTrucks(stops[0])), func(second int) bool {
		return s.Trucks[second].Kind != s.Trucks[truck].Kind && s.exchange(second, stops, truck, s.rounds[second])
	})
}

// rebuild takes out a few customers who lie together, or a whole round, and puts
// them back one by one. It keeps what is not much worse, and ends at the best.
func (s *search) rebuild() {
	const triesEach, mostRuined, leeway = 100, 12, 0.6
	if len(s.Customers) < 2 {
		return
	}
	random := rand.New(rand.NewPCG(1, 1))
	best, tries := s.clone(), triesEach*len(s.Customers)
	for try := 0; try < tries && s.Improve(); try++ {
		before := s.clone()
		centre := random.IntN(len(s.Customers))
		near := s.nearest(centre)
		ruined := append([]int{centre}, near[:1+random.IntN(min(len(near), mostRuined))]...)
		if truck := s.truck[centre]; truck != unserved && len(s.rounds[truck]) <= mostRuined && random.IntN(8) == 0 {
			ruined = slices.Clone(s.rounds[truck])
		}
		if !s.remove(ruined) {
			s.solution = before
			continue
		}
		// Someone left out elsewhere may fit in the gap.
		if other := random.IntN(len(s.Customers)); s.truck[other] == unserved && !slices.Contains(ruined, other) {
			ruined = append(ruined, other)
		}
		random.Shuffle(len(ruined), func(i, j int) { ruined[i], ruined[j] = ruined[j], ruined[i] })
		slices.SortStableFunc(ruined, func(a, b int) int { return cmp.Compare(s.Customers[b].Priority, s.Customers[a].Priority) })
		// Left to the cheapest insertion, a truck that is dear for one stop is never tried.
		if idle := s.idle(); len(idle) > 0 && random.IntN(4) == 0 {
			s.insertAmong([]int{idle[random.IntN(len(idle))]}, ruined[0])
		}
		for _, customer := range ruined {
			if s.truck[customer] == unserved {
				s.insert(customer)
			}
		}
		allowed := leeway * float64(tries-try) / float64(tries) * random.ExpFloat64() * best.cost() / float64(len(s.Customers))
		switch {
		case s.better(s.solution, best):
			best = s.clone()
		case cmp.Or(s.serves(s.solution, before), cmp.Compare(before.cost()+allowed, s.cost())) < 0:
			s.solution = before
		}
	}
	s.solution = best
	s.improve()
}

// polish improves the solution at the truer prices.
func (s *search) polish() {
	if s.Polish == nil {
		return
	}
	costs := slices.Clone(s.costs)
	for _, truck := range s.busy() {
		if !s.Improve() {
			return
		}
		// The old cost stands in for a round that is left for Confirm to refuse.
		if cost := s.Polish(truck, s.rounds[truck], never); cost < never {
			costs[truck] = cost
		}
	}
	s.costs, s.pricing = costs, s.Polish
	s.improve()
	s.pricing = s.Price
}

// remove leaves customers unserved, and reports whether every round is still within its limits.
func (s *search) remove(customers []int) bool {
	for _, customer := range customers {
		truck := s.truck[customer]
		if truck == unserved {
			continue
		}
		rest := slices.DeleteFunc(slices.Clone(s.rounds[truck]), func(other int) bool { return slices.Contains(customers, other) })
		cost := s.price(truck, rest, never)
		if cost == never {
			return false
		}
		s.set(truck, rest, cost)
	}
	return true
}
