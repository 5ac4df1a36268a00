// Package planner puts the top-ups of a day on the rounds of its metered trucks.
package planner

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/policy"
	"github.com/fuelplan/fuelplan/solver/internal/rounds/router"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Stage is a kind of work that a Planner asks leave for.
type Stage int

// The stages: a first solution, a better one, and the exact policy for several products.
const (
	Build Stage = iota
	Improve
	Refine
)

// Planner puts the top-ups of one day on rounds. It remembers the rounds that it
// has priced, so planning again with other trucks is cheaper. It is not safe for
// concurrent use.
type Planner struct {
	day     *model.Day
	inTime  func(Stage) bool
	step    model.Litres
	tankers []*tanker
	kinds   []*tanker // one of each
	calls   []*call
	// setAside are the top-ups that no truck could serve even alone.
	setAside []model.Unserved

	able   [][]verdict // by kind and call
	solved map[string]*solved
	// work counts the search's effort; see router.FullWork.
	work int

	// Room that pricing uses again and again.
	tour          tour
	layout        layout
	stops         []*call
	approximation policy.Approximation
	tanks         []int
	wants         [][]policy.Want
	allWants      []policy.Want
}

type verdict int8

const (
	unknown verdict = iota
	able
	unable
)

// New reads the day's top-ups. The planner asks inTime before each piece
// of work, and its results depend only on the day and on those answers. Once an
// answer for a stage is false, it must stay so until Plan returns.
func New(day *model.Day, inTime func(Stage) bool) *Planner {
	p := &Planner{day: day, inTime: inTime, tankers: newTankers(day), solved: map[string]*solved{}}
	var largest model.Litres
	for _, t := range p.tankers {
		if largest = max(largest, t.size); t.kind == len(p.kinds) {
			p.kinds = append(p.kinds, t)
		}
	}
	p.step = day.Rules.TopUp.Step
	p.step *= max(1, (largest/p.step+mostSteps-1)/mostSteps)

	pins := map[string]string{}
	for _, pin := range day.Pins {
		pins[pin.Station] = pin.Truck
	}
	var stations []*call
	bySite := map[int]*call{}
	for _, t := range sumTopUps(day) {
		t.demand = newDemand(t.Order, 1, day.Rules.TopUp, p.step, largest)
		if alone := (&call{site: t.site, topUps: []*topUp{t}}); !p.servable(alone) {
			p.setAside = append(p.setAside, p.whyNot(alone)...)
			continue
		}
		if bySite[t.site] == nil {
			bySite[t.site] = &call{site: t.site, pin: pins[t.Station]}
			stations = append(stations, bySite[t.site])
		}
		bySite[t.site].topUps = append(bySite[t.site].topUps, t)
	}
	for _, c := range stations {
		p.addStation(c)
	}
	p.able = make([][]verdict, len(p.kinds))
	return p
}

// addStation makes one call of a station's top-ups or, where no truck can bring
// them all and the rules allow it, as few as it finds.
func (p *Planner) addStation(c *call) {
	if len(c.topUps) == 1 || p.servable(c) {
		p.calls = append(p.calls, c)
		return
	}
	if !p.day.Rules.SplitOrders {
		p.setAside = append(p.setAside, unserved(c, model.CauseTogether,
			"no one metered truck can bring all of the station's top-ups in one visit; turn on split_orders, or move one product to another date")...)
		return
	}
	first := len(p.calls)
next:
	for _, t := range c.topUps {
		for at := first; at < len(p.calls); at++ {
			if joined := (&call{site: c.site, pin: c.pin, topUps: append(slices.Clone(p.calls[at].topUps), t)}); p.servable(joined) {
				p.calls[at] = joined
				continue next
			}
		}
		p.calls = append(p.calls, &call{site: c.site, pin: c.pin, topUps: []*topUp{t}})
	}
}

func (p *Planner) servable(c *call) bool {
	return slices.ContainsFunc(p.kinds, func(t *tanker) bool { return p.obstacle(t, c) == noObstacle })
}

// can reports whether a truck could serve a call on a round of its own.
func (p *Planner) can(t *tanker, call int) bool {
	if p.able[t.kind] == nil {
		p.able[t.kind] = make([]verdict, len(p.calls))
	}
	v := &p.able[t.kind][call]
	if *v == unknown {
		if *v = unable; p.obstacle(t, p.calls[call]) == noObstacle {
			*v = able
		}
	}
	return *v == able
}

// Trucks lists, by their index in the day, the trucks that could serve some top-up.
func (p *Planner) Trucks() []int {
	var trucks []int
	for _, t := range p.tankers {
		for call := range p.calls {
			if p.can(t, call) {
				trucks = append(trucks, t.index)
				break
			}
		}
	}
	return trucks
}

// Plan shares the top-ups among some of Trucks, and explains those it leaves
// out. Effort is the share of a full search to spend, up to 1.
func (p *Planner) Plan(trucks []int, effort float64) ([]model.Round, []model.Unserved) {
	offered := slices.DeleteFunc(slices.Clone(p.tankers), func(t *tanker) bool { return !slices.Contains(trucks, t.index) })
	pinned := make([]*tanker, len(p.calls))
	limit, caution, hurried := p.work+int(effort*router.FullWork), 1.0, false
	problem := &router.Problem{
		Apart: p.apart(offered),
		May: func(truck, call int) bool {
			return (pinned[call] == nil || pinned[call] == offered[truck]) && p.can(offered[truck], call)
		},
		Price: func(truck int, stops []int, below float64) float64 {
			return p.price(offered[truck], stops, below, caution)
		},
		Polish: func(truck int, stops []int, below float64) float64 {
			return p.polish(offered[truck], stops, below, caution)
		},
		Confirm: func(truck int, stops []int) bool {
			t := offered[truck]
			s := p.solve(t, stops)
			if s == nil || s.breaks(&p.day.Rules, t, 1) == "" {
				return s != nil
			}
			// The estimate was too hopeful, and would be so for other rounds.
			if guess, ok := p.estimate(t, stops, never); ok {
				caution = max(caution, router.Caution(s.time, guess.time), router.Caution(s.cost, guess.cost))
			}
			return false
		},
		Build: func() bool {
			hurried = hurried || !p.inTime(Build)
			return !hurried
		},
		Improve: func() bool {
			p.work++
			return p.work < limit && p.inTime(Improve)
		},
	}
	for _, t := range offered {
		problem.Trucks = append(problem.Trucks, router.Truck{Kind: t.kind, Stops: t.stops, Size: float64(t.size)})
	}
	for i, c := range p.calls {
		problem.Customers = append(problem.Customers, router.Customer{Priority: c.priority(), Size: c.expected()})
		if c.pin == "" {
			continue
		}
		if at := slices.IndexFunc(offered, func(t *tanker) bool { return t.Code == c.pin }); at >= 0 && p.can(offered[at], i) {
			pinned[i] = offered[at]
		}
	}

	shared := router.Share(problem)
	fairly(offered, shared)
	var rounds []model.Round
	served := make([]bool, len(p.calls))
	for truck, stops := range shared {
		if len(stops) > 0 {
			rounds = append(rounds, p.round(offered[truck], p.solve(offered[truck], stops)))
		}
		for _, call := range stops {
			served[call] = true
		}
	}
	left := slices.Clone(p.setAside)
	for call := range p.calls {
		if !served[call] {
			left = append(left, p.whyLeft(call, offered, shared, pinned[call], hurried)...)
		}
	}
	return rounds, left
}

// fairly gives the rounds of each kind of truck to those used least in recent days.
func fairly(trucks []*tanker, rounds [][]int) {
	byKind := map[int][]int{}
	for i, t := range trucks {
		byKind[t.kind] = append(byKind[t.kind], i)
	}
	for _, alike := range byKind {
		var theirs [][]int
		for _, truck := range alike {
			theirs = append(theirs, rounds[truck])
		}
		slices.SortStableFunc(theirs, func(a, b []int) int { return len(b) - len(a) })
		slices.SortStableFunc(alike, func(a, b int) int { return cmp.Compare(trucks[a].RecentTrips, trucks[b].RecentTrips) })
		for i, truck := range alike {
			rounds[truck] = theirs[i]
		}
	}
}

// apart measures in metres, and takes the depot to be a call's nearest.
func (p *Planner) apart(trucks []*tanker) func(from, to int) float64 {
	home := make([]float64, len(p.calls))
	var depots []int
	for _, t := range trucks {
		if !slices.Contains(depots, t.Terms.Depot) {
			depots = append(depots, t.Terms.Depot)
		}
	}
	for i, c := range p.calls {
		home[i] = float64(model.MaxDistance)
		for _, depot := range depots {
			if w := p.way(depot, c); w.ok {
				home[i] = min(home[i], float64(w.out.Distance))
			}
		}
	}
	return func(from, to int) float64 {
		p.work++
		switch {
		case from == to:
			return 0
		case from == router.Depot || to == router.Depot:
			return home[max(from, to)]
		}
		if leg, ok := p.day.Leg(p.calls[from].site, p.calls[to].site); ok {
			return float64(leg.Distance)
		}
		return home[from] + home[to]
	}
}
