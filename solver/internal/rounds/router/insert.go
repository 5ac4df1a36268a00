package router

import (
	"cmp"
	"slices"
)

// placing is a truck's round with one more customer.
type placing struct {
	truck int
	stops []int
	cost  float64
	added float64
}

// triedPlaces is how many positions of a round are priced, those of least detour.
// With windows, more are tried until one will do.
const triedPlaces = 3

// place finds the cheapest way to add a customer to stops, for less than below.
func (s *search) place(truck int, stops []int, customer int, below float64) (best []int, cost float64) {
	if len(stops) >= s.Trucks[truck].Stops || !s.May(truck, customer) || s.Stocks != nil && !s.inStock(truck, with(stops, 0, customer)) {
		return nil, never
	}
	detours := make([]float64, len(stops)+1)
	for at := range detours {
		detours[at] = s.detour(stops, at, customer)
	}
	cost = never
	for tried := 0; tried < len(detours) && (tried < triedPlaces || s.Windows && best == nil); tried++ {
		at := slices.Index(detours, slices.Min(detours))
		detours[at] = never
		longer := with(stops, at, customer)
		if price := s.price(truck, longer, below); price < below {
			best, cost, below = longer, price, price
		}
	}
	return best, cost
}

// insertAmong gives an unserved customer to the one of the trucks that it costs least.
func (s *search) insertAmong(trucks []int, customer int) bool {
	var found []placing
	least := never
	for _, truck := range trucks {
		if stops, cost := s.place(truck, s.rounds[truck], customer, s.costs[truck]+least); stops != nil {
			found = append(found, placing{truck, stops, cost, cost - s.costs[truck]})
			if !s.careful {
				least = cost - s.costs[truck]
			}
		}
	}
	slices.SortStableFunc(found, func(a, b placing) int { return cmp.Compare(a.added, b.added) })
	for _, p := range found {
		if !s.careful || s.Build() && s.Confirm(p.truck, p.stops) {
			s.set(p.truck, p.stops, p.cost)
			return true
		}
	}
	return false
}

// nearTrucks lists the trucks that serve a customer's neighbours.
func (s *search) nearTrucks(customer int) []int {
	var trucks []int
	for _, other := range s.nearest(customer) {
		if truck := s.truck[other]; truck != unserved && !slices.Contains(trucks, truck) {
			trucks = append(trucks, truck)
		}
	}
	return trucks
}

func (s *search) busy() []int {
	return slices.DeleteFunc(count(len(s.Trucks)), func(truck int) bool { return len(s.rounds[truck]) == 0 })
}

// insert serves a customer from a near round or an idle truck, or else from any.
func (s *search) insert(customer int) bool {
	near := s.nearTrucks(customer)
	return s.insertAmong(slices.Concat(near, s.idle()), customer) ||
		s.insertAmong(slices.DeleteFunc(s.busy(), func(truck int) bool { return slices.Contains(near, truck) }), customer)
}

// fill serves whoever fits, the most valuable first.
func (s *search) fill(more func() bool) {
	for _, customer := range s.byWorth {
		if s.truck[customer] == unserved && more() {
			s.insert(customer)
		}
	}
}

// displace serves a customer in place of others who are worth less, or of one
// whom another truck then takes.
func (s *search) displace(customer int, more func() bool) bool {
	near := s.nearTrucks(customer)
	far := slices.DeleteFunc(s.busy(), func(truck int) bool { return slices.Contains(near, truck) || !s.May(truck, customer) })
	for _, truck := range slices.Concat(near, far) {
		if !s.May(truck, customer) {
			continue
		}
		round := s.rounds[truck]
		lower := slices.DeleteFunc(slices.Clone(round), func(other int) bool {
			return s.Customers[other].Priority >= s.Customers[customer].Priority
		})
		byWorth := slices.SortedStableFunc(slices.Values(round), s.worth)
		for i := range byWorth {
			if more() && s.replace(truck, customer, byWorth[i:i+1]) {
				return true
			}
		}
		if len(lower) > 1 && more() && s.replace(truck, customer, lower) {
			return true
		}
	}
	return false
}

// replace puts a customer on a round without some of its stops, finds those a
// place where it can, and keeps the change if more is served.
func (s *search) replace(truck, customer int, ousted []int) bool {
	rest := slices.DeleteFunc(slices.Clone(s.rounds[truck]), func(other int) bool { return slices.Contains(ousted, other) })
	stops, cost := s.place(truck, rest, customer, never)
	if stops == nil || s.careful && !s.Confirm(truck, stops) {
		return false
	}
	before := s.clone()
	s.set(truck, stops, cost)
	for _, other := range slices.SortedStableFunc(slices.Values(ousted), func(a, b int) int { return s.worth(b, a) }) {
		s.insert(other)
	}
	if s.serves(s.solution, before) > 0 {
		return true
	}
	s.solution = before
	return false
}

// admit serves all the more that it can, and reports whether there was any.
func (s *search) admit(more func() bool) bool {
	changed := false
	for _, customer := range s.byWorth {
		if s.truck[customer] == unserved && more() && (s.insert(customer) || s.displace(customer, more)) {
			changed = true
		}
	}
	return changed
}

// confirm sheds the least valuable stops of each round that Confirm refuses.
// Price may learn from the refusals, so the search then has another turn or two.
func (s *search) confirm() {
	const turns = 3
	for turn := 1; ; turn++ {
		shed := false
		for truck := range s.rounds {
			for len(s.rounds[truck]) > 0 && !s.Confirm(truck, s.rounds[truck]) {
				stops := s.rounds[truck]
				stops = without(stops, slices.Index(stops, slices.MinFunc(stops, s.worth)), 1)
				// The old cost stands in for a round that only Confirm would pass.
				s.set(truck, stops, min(s.price(truck, stops, never), s.costs[truck]))
				shed = true
			}
		}
		if !shed || turn == turns || !s.Improve() {
			break
		}
		s.improve()
	}
	s.careful = true
	s.fill(s.Build)
	s.admit(s.Improve)
}
