// Package planner puts the top-ups of a day on the rounds of its metered trucks.
package planner

import (
	"maps"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/policy"
	"github.com/fuelplan/fuelplan/solver/internal/rules"
	"github.com/fuelplan/fuelplan/solver/internal/timetable"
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

// mostSteps bounds the grid across the largest truck.
const mostSteps = 1000

// Planner plans the rounds of one day, as often as it is asked. It remembers the
// cards that it has found, and is not safe for concurrent use.
type Planner struct {
	day           *model.Day
	inTime        func(Stage) bool
	step, largest model.Litres
	// whole is the fleet with nothing planned.
	whole *fleet
	// calls could each be served alone, and the top-ups in setAside could not.
	calls, setAside []*call
	judged          map[string]policy.Judged
	// estimates has the distribution of an estimate, by its spread.
	estimates map[float64]policy.Table
	// work counts the search's effort; see router.FullWork.
	work int

	// Room that pricing uses again and again.
	tour          tour
	approximation policy.Approximation
	sizes         []int
	wants         [][]policy.Want
	allWants      []policy.Want
	timetable     timetable.Planner
	tasks         []timetable.Task
	times         *timetable.Times
}

// New reads the day's orders. The planner asks inTime before each piece of work, and
// its results depend only on the day and on those answers. Once an answer for a
// stage is false, it must stay so until Plan returns.
func New(day *model.Day, inTime func(Stage) bool) *Planner {
	p := &Planner{day: day, inTime: inTime, judged: map[string]policy.Judged{}, estimates: map[float64]policy.Table{}}
	p.whole = (&fleet{day: day, rules: rules.NewFleet(day)}).withTankers()
	for _, t := range p.whole.tankers {
		p.largest = max(p.largest, t.size)
	}
	p.step = day.Rules.TopUp.Step
	p.step *= max(1, (p.largest/p.step+mostSteps-1)/mostSteps)

	pins, rows := map[string]string{}, map[string][]int{}
	for _, pin := range day.Pins {
		pins[pin.Station] = pin.Truck
	}
	var stations []string
	for row, o := range day.Orders {
		if _, seen := rows[o.Station]; !seen {
			site, _ := day.StationSite(o.Station)
			stations, rows[o.Station] = append(stations, o.Station), mayRide(day, site)
		}
		if o.TopUp {
			rows[o.Station] = append(rows[o.Station], row)
		}
	}
	for _, station := range stations {
		site, _ := day.StationSite(station)
		p.listCalls(site, rows[station], pins[station])
	}
	return p
}

func (p *Planner) servable(c *call) bool {
	return slices.ContainsFunc(p.whole.tankers, func(t *tanker) bool { return p.can(t, c) })
}

// Trucks lists, by their index in the day, the trucks that could serve some top-up.
func (p *Planner) Trucks() []int {
	var trucks []int
	for _, t := range p.whole.tankers {
		if slices.ContainsFunc(p.calls, func(c *call) bool { return !c.fixed && p.can(t, c) }) {
			trucks = append(trucks, t.index)
		}
	}
	return slices.Compact(trucks)
}

// Servable lists the rows that a round could serve: top-ups, and fixed orders that could ride along.
func (p *Planner) Servable() (rows []int) {
	for _, c := range p.calls {
		rows = append(rows, c.rows...)
	}
	return rows
}

// Request asks for more rounds, after each truck's trips and rounds so far.
type Request struct {
	Trips  []model.Trip
	Rounds []Round
	// Trucks may drive them, and Wanted says which rows they should bring if nothing else does.
	Trucks []int
	Wanted func(row int) bool
	// Effort is the share of a full search to spend, up to 1.
	Effort float64
}

// Plan gives the request's rounds and the new ones. Hurried says that time ran out
// before every order was tried.
func (p *Planner) Plan(r Request) (rounds []Round, hurried bool) {
	rounds = slices.Clip(r.Rounds)
	f := p.whole
	// Each pass gives a shift one round. Only the first keeps pins, which weigh less than serving.
	for pass := 0; !hurried; pass++ {
		served := p.day.ServedBy(&model.Plan{Trips: r.Trips, Rounds: Plain(rounds)})
		s := &search{Planner: p, keepPins: pass == 0, caution: 1}
		s.calls = slices.DeleteFunc(slices.Clone(p.calls), func(c *call) bool { return !r.Wanted(c.rows[0]) || served[c.rows[0]] || c.missedVisit(served) })
		if !hasTopUp(s.calls) {
			break
		}
		if len(r.Trips)+len(rounds) > 0 {
			f = p.whole.after(r.Trips, rounds).withTankers()
		}
		// The fixed orders that the rest of the day still allows are those that it lists.
		s.calls = slices.DeleteFunc(s.calls, func(c *call) bool {
			return c.fixed && slices.ContainsFunc(c.rows, func(row int) bool { return !slices.Contains(f.day.Rows(c.site), row) })
		})
		left := f.allocations()
		f.plenty = p.plenty(left, served, len(r.Trips) == 0)
		s.tankers = slices.DeleteFunc(slices.Clone(f.tankers), func(t *tanker) bool { return !slices.Contains(r.Trucks, t.index) })
		more := p.book(s.tankers, s.run(left, r.Effort/float64(1+3*pass)))
		if rounds, hurried = append(rounds, more...), s.hurried; len(more) == 0 && !s.pinned() {
			break
		}
	}
	return rounds, hurried
}

// missedVisit reports whether the station has had the one visit for orders of the call's kind.
func (c *call) missedVisit(served []bool) bool {
	return slices.ContainsFunc(c.with, func(other *call) bool { return other.fixed == c.fixed && served[other.rows[0]] })
}

// plenty divides what is left of each allocation by the litres that still wait for it.
func (p *Planner) plenty(left map[string]float64, served []bool, tripsToCome bool) map[string]float64 {
	waiting := map[string]float64{}
	for _, c := range p.calls {
		for _, o := range c.orders {
			if !c.fixed && !served[c.rows[0]] {
				waiting[o.Product] += o.expected
			}
		}
	}
	for row, o := range p.day.Orders {
		if tripsToCome && !o.TopUp && !served[row] {
			waiting[o.Product] += float64(o.Litres)
		}
	}
	plenty := maps.Clone(left)
	for product := range plenty {
		plenty[product] /= max(waiting[product], 1)
	}
	return plenty
}

// book writes out the tankers' rounds one after the other, each with the bays, the
// allocations and the compartments that those before it leave. One that no longer
// fits sheds its least valuable calls.
func (p *Planner) book(tankers []*tanker, routes [][]*call) (rounds []Round) {
	var f *fleet
	for i, t := range tankers {
		calls := routes[i]
		if f != nil && len(calls) > 0 {
			if t = f.tanker(t.index, t.duty.Number); t == nil {
				continue
			}
		}
		for hasTopUp(calls) {
			if s, _ := p.solve(t, calls); s != nil {
				rounds = append(rounds, s.write())
				f = t.after(nil, rounds[len(rounds)-1:])
				break
			}
			calls, _ = withoutLeast(calls)
		}
	}
	return rounds
}
