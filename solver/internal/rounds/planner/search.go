package planner

import (
	"cmp"
	"maps"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/router"
	"github.com/fuelplan/fuelplan/solver/internal/timetable"
	"github.com/fuelplan/fuelplan/solver/model"
)

// search has the router give each of some tankers one round.
type search struct {
	*Planner
	tankers  []*tanker
	calls    []*call
	keepPins bool
	// pins has, for each call, the truck that alone may serve it, or is empty.
	pins []string
	// caution raises the estimates once one has proved too hopeful.
	caution float64
	hurried bool
	picked  []*call
}

func (s *search) pinned() bool {
	return slices.ContainsFunc(s.pins, func(truck string) bool { return truck != "" })
}

// pick gives the calls at some indexes. The result holds until the next call.
func (s *search) pick(indexes []int) []*call {
	s.picked = s.picked[:0]
	for _, at := range indexes {
		s.picked = append(s.picked, s.calls[at])
	}
	return s.picked
}

// run gives each tanker's calls in order, within what is left of the allocations.
func (s *search) run(left map[string]float64, effort float64) [][]*call {
	if len(s.tankers) == 0 {
		return nil
	}
	limit := s.work + int(effort*router.FullWork)
	able := make([]int8, len(s.tankers)*len(s.calls))
	problem := &router.Problem{
		Apart: s.apart(),
		May: func(truck, call int) bool {
			known := &able[truck*len(s.calls)+call]
			if t := s.tankers[truck]; *known == 0 {
				if *known = -1; cmp.Or(s.pins[call], t.Code) == t.Code && s.can(t, s.calls[call]) {
					*known = 1
				}
			}
			return *known > 0
		},
		Price: func(truck int, stops []int, below float64) float64 {
			return s.cheapest(s.tankers[truck], s.pick(stops), below, func(c *tour, _ float64) float64 { return s.price(c, s.caution) })
		},
		Polish: func(truck int, stops []int, below float64) float64 {
			return s.cheapest(s.tankers[truck], s.pick(stops), below, func(c *tour, below float64) float64 { return s.polish(c, below, s.caution) })
		},
		Confirm: s.confirm,
		Build: func() bool {
			s.hurried = s.hurried || !s.inTime(Build)
			return !s.hurried
		},
		Improve: func() bool {
			s.work++
			return s.work < limit && s.inTime(Improve)
		},
	}
	s.describe(problem, left)
	shared := router.Share(problem)
	s.fairly(shared)
	routes := make([][]*call, len(shared))
	for truck, stops := range shared {
		routes[truck] = slices.Clone(s.pick(stops))
	}
	return routes
}

// describe gives the router its trucks, customers and stocks.
func (s *search) describe(problem *router.Problem, left map[string]float64) {
	products := slices.Sorted(maps.Keys(left))
	for _, product := range products {
		problem.Stocks = append(problem.Stocks, left[product])
	}
	// Calls at one station count as one stop.
	sites := map[int]bool{}
	for _, c := range s.calls {
		customer := router.Customer{Priority: c.priority, Size: c.worth(), Takes: make([]float64, len(products))}
		for _, o := range c.orders {
			if at := slices.Index(products, o.Product); at >= 0 {
				customer.Takes[at] += float64(o.litres())
			}
		}
		for _, other := range c.with {
			if at := slices.Index(s.calls, other); at >= 0 {
				customer.With = append(customer.With, at)
			}
		}
		pin := ""
		if s.keepPins && slices.ContainsFunc(s.tankers, func(t *tanker) bool { return t.Code == c.pin && s.can(t, c) }) {
			pin = c.pin
		}
		problem.Customers, s.pins, sites[c.site] = append(problem.Customers, customer), append(s.pins, pin), true
		problem.Windows = problem.Windows || c.timing.Window != timetable.Anytime || s.day.Openings(c.site) != nil
	}
	for _, t := range s.tankers {
		problem.Trucks = append(problem.Trucks, router.Truck{Kind: t.kind, Stops: t.stops + len(s.calls) - len(sites), Size: float64(t.size)})
	}
}

func (s *search) confirm(truck int, stops []int) bool {
	solved, short := s.solve(s.tankers[truck], s.pick(stops))
	if guess, truth := short[0], short[1]; solved == nil && guess.legal {
		// The estimate was too hopeful, and would be so for other rounds.
		s.caution = max(s.caution, router.Caution(float64(truth.work), float64(guess.work)), router.Caution(truth.cost, guess.cost))
	}
	return solved != nil
}

// fairly gives the rounds of each kind of tanker to the trucks used least in recent days.
func (s *search) fairly(rounds [][]int) {
	byKind := map[int][]int{}
	for i, t := range s.tankers {
		byKind[t.kind] = append(byKind[t.kind], i)
	}
	for _, alike := range byKind {
		var theirs [][]int
		for _, truck := range alike {
			theirs = append(theirs, rounds[truck])
		}
		slices.SortStableFunc(theirs, func(a, b []int) int { return len(b) - len(a) })
		slices.SortStableFunc(alike, func(a, b int) int { return cmp.Compare(s.tankers[a].RecentTrips, s.tankers[b].RecentTrips) })
		for i, truck := range alike {
			rounds[truck] = theirs[i]
		}
	}
}

// apart measures in metres, and takes the depot to be a call's nearest.
func (s *search) apart() func(from, to int) float64 {
	var depots []int
	for _, t := range s.tankers {
		depots = append(depots, t.terms.LoadsAt...)
	}
	slices.Sort(depots)
	depots = slices.Compact(depots)
	home := make([]float64, len(s.calls))
	for i, c := range s.calls {
		home[i] = float64(model.MaxDistance)
		for _, depot := range depots {
			if w := c.way(s.day, depot); w.ok {
				home[i] = min(home[i], float64(w.out.Distance))
			}
		}
	}
	return func(from, to int) float64 {
		s.work++
		switch {
		case from == to:
			return 0
		case from == router.Depot || to == router.Depot:
			return home[max(from, to)]
		}
		if leg, ok := s.day.Leg(s.calls[from].site, s.calls[to].site); ok {
			return float64(leg.Distance)
		}
		return home[from] + home[to]
	}
}
