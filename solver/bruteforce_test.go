package solver_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"slices"
	"testing"

	"github.com/fuelplan/fuelplan/solver"
	"github.com/fuelplan/fuelplan/solver/model"
)

var (
	randomDays = flag.Int("days", 120, "how many random days to hold against brute force")
	firstDay   = flag.Uint64("first-day", 0, "the seed of the first random day")
)

// day is a random day under test.
type day struct {
	*testing.T
	*model.Problem
	seed uint64
}

// eachDay runs a test on one in so many of the random days.
func eachDay(t *testing.T, every int, test func(day)) {
	t.Parallel()
	for seed := *firstDay; seed < *firstDay+uint64(max(*randomDays/every, 1)); seed++ {
		test(day{t, tinyDay(seed), seed})
	}
}

func (d day) fail(format string, args ...any) {
	d.Helper()
	problem, _ := json.Marshal(d.Problem)
	d.Errorf("day %d: %s\n%s", d.seed, fmt.Sprintf(format, args...), problem)
}

// rank reads the rank off a plan that has passed the check.
func (d day) rank(plan *model.Plan) rank {
	r := rank{objective: (plan.Cost.Total + plan.Deviation + plan.Balance + plan.Later).Float()}
	served, visited := map[int]bool{}, map[model.Pin]bool{}
	for _, trip := range plan.Trips {
		for _, stop := range trip.Stops {
			visited[model.Pin{Station: stop.Station, Truck: trip.Truck}] = true
			for _, row := range stop.Orders {
				served[row] = true
			}
		}
	}
	for row, o := range d.Orders {
		if !served[row] && o.LaterCost == nil {
			r.missed[2-o.Priority] += o.Litres
		}
	}
	for _, pin := range d.Pins {
		if !visited[pin] {
			r.pins++
		}
	}
	return r
}

// outline gives trips in a line, for a test's message.
func outline(trips []model.Trip) (text string) {
	for _, trip := range trips {
		text += fmt.Sprintf("[%s %s %s", trip.Truck, trip.Depot, trip.LoadsAt.Format("15:04"))
		for _, stop := range trip.Stops {
			text += fmt.Sprintf(" > %s %s rows %v %v", stop.Station, stop.StartsAt.Format("15:04"), stop.Orders, stop.Loads)
		}
		text += "]"
	}
	return text
}

// solve plans the day. Solve verifies each plan, so every test also holds it to break no rule.
func (d day) solve(options model.Options) *model.Plan {
	d.Helper()
	options.Threads, options.Seed = 1, d.seed
	plan, err := solver.Solve(d.Context(), d.Problem, options)
	if err != nil {
		d.fail("%v", err)
		d.FailNow()
	}
	return plan
}

// thorough is enough to find a tiny day's optimum.
var thorough = model.Options{Iterations: 3000}

// bruteForce gives the best plans of so many groupings, or nil if the day has too many
// to try. The check must accept the best one, and agree on its rank.
func (d day) bruteForce(keep int) []answer {
	d.Helper()
	checker, err := model.NewDay(d.Problem)
	if err != nil {
		d.fail("%v", err)
		return nil
	}
	best := newOracle(d.Problem).solve(keep)
	if best == nil {
		return nil
	}
	if plan, broken := checker.CheckTimetable(best[0].trips); len(broken) > 0 || d.rank(&plan).compare(best[0].rank) != 0 {
		d.fail("brute force ranks %s at %v, and the check at %v with the faults %q", outline(best[0].trips), best[0].rank, d.rank(&plan), broken)
		return nil
	}
	return best
}

// holdToClaims fails a plan that beats brute force, or whose proof or bound is false.
func (d day) holdToClaims(plan *model.Plan, best answer) {
	d.Helper()
	got := d.rank(plan)
	switch order := got.compare(best.rank); {
	case order < 0:
		d.fail("%s ranks at %v, before brute force's %s at %v", outline(plan.Trips), got, outline(best.trips), best.rank)
	case order > 0 && plan.ProvenOptimal:
		d.fail("%s is proven at %v, but %s ranks at %v", outline(plan.Trips), got, outline(best.trips), best.rank)
	case !plan.ProvenOptimal && plan.Search.Unproven == "":
		d.fail("the plan does not say why it is not proven")
	}
	d.holdToBound(plan, best)
}

func TestSmallDaysWithMixedRulesMatchBruteForce(t *testing.T) {
	var tried, short, proven, split int
	eachDay(t, 1, func(d day) {
		best := d.bruteForce(1)
		if best == nil {
			return
		}
		plan := d.solve(thorough)
		d.holdToClaims(plan, best[0])
		if got := d.rank(plan); got.compare(best[0].rank) > 0 && !plan.ProvenOptimal {
			d.fail("%s ranks at %v, after brute force's %s at %v", outline(plan.Trips), got, outline(best[0].trips), best[0].rank)
		}
		if tried++; len(plan.Unserved) > 0 {
			short++
		}
		if plan.ProvenOptimal {
			proven++
		}
		if d.Rules.SplitOrders && len(plan.Trips) > len(d.Stations) {
			split++
		}
	})
	t.Logf("of %d days, %d fall short, %d are proven and %d have more trips than stations", tried, short, proven, split)
	if days := *randomDays; days >= 100 && (tried < days*9/10 || min(short, tried-short, proven) < days/10 || split < days/100) {
		t.Error("the draw tests too little")
	}
}

func TestNoMethodClaimsMoreThanBruteForceFinds(t *testing.T) {
	eachDay(t, 4, func(d day) {
		best := d.bruteForce(1)
		if best == nil {
			return
		}
		// A short search leaves the proof and the bound more to do.
		for _, options := range []model.Options{{Iterations: 1}, {Method: model.Anneal, Iterations: 200}, {Method: model.Genetic, Iterations: 50}} {
			d.holdToClaims(d.solve(options), best[0])
		}
	})
}

func TestAProvenPlansAlternativesAreTheNextBestGroupings(t *testing.T) {
	eachDay(t, 2, func(d day) {
		// Where a station's rows can go apart, stations do not say how a plan is grouped.
		if d.Rules.SplitOrders || len(d.Pins) > 0 || some(d.Orders, func(o model.Order) bool { return o.LaterCost != nil || o.NotAfter != nil }) {
			return
		}
		best := d.bruteForce(3)
		if best == nil || best[0].missed != (rank{}).missed {
			return
		}
		options := thorough
		options.Alternatives = 2
		plan := d.solve(options)
		if plan.ProvenOptimal && !slices.EqualFunc(plan.Alternatives, best[1:], func(a model.Plan, b answer) bool { return d.rank(&a).compare(b.rank) == 0 }) {
			var got, want []rank
			for _, a := range plan.Alternatives {
				got = append(got, d.rank(&a))
			}
			for _, b := range best[1:] {
				want = append(want, b.rank)
			}
			d.fail("the alternatives rank at %v, want %v", got, want)
		}
	})
}
