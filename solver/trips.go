package solver

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/internal/search"
	"github.com/fuelplan/fuelplan/solver/model"
)

// ErrOutOfReach marks a day that the exact method cannot prove.
var ErrOutOfReach = search.ErrOutOfReach

// planner turns a day's fixed orders into visits, and a solution back into a plan.
type planner struct {
	*fleet
	visits []routing.Visit
	// setAside is the orders that no search could serve.
	setAside []model.Unserved
	locks    []model.Itinerary
	notes    []string
	in       *routing.Instance
}

// planTrips plans the fixed orders and leaves the top-ups alone.
func planTrips(ctx context.Context, day *model.Day, options model.Options) (*model.Plan, error) {
	options.Threads = cmp.Or(options.Threads, runtime.GOMAXPROCS(0))
	budget := pace.New(ctx, deadline(day, options), options.Iterations, options.Pace)

	p := &planner{fleet: newFleet(day)}
	p.listVisits()
	sortByPlace(day, p.visits)
	p.keepLocks()
	p.keepPins()
	p.keepPrevious()
	p.compile()

	found := search.Result{Solutions: []*routing.Solution{{}}, Proven: true, Search: model.Search{Method: model.Exact}}
	if len(p.visits) > 0 {
		var err error
		if found, err = search.Run(p.in, p.givenRoutes(), options, budget); err != nil {
			return nil, err
		}
	}
	plan := p.plan(found.Solutions[0])
	for _, solution := range found.Solutions[1:] {
		// A plan that serves less is no alternative.
		if slices.Equal(solution.Missed, found.Solutions[0].Missed) {
			alternative := p.plan(solution)
			alternative.ExtraCost = alternative.Cost.Total - plan.Cost.Total
			plan.Alternatives = append(plan.Alternatives, *alternative)
		}
	}
	found.Seed, found.Threads, found.Pace = options.Seed, options.Threads, budget.Record()
	plan.ProvenOptimal, plan.Search = found.Proven, &found.Search
	return plan, nil
}

// deadline is when the search must end to leave time for loading and checking the plan.
func deadline(day *model.Day, options model.Options) time.Time {
	if options.Time == 0 && options.Iterations > 0 {
		return time.Time{}
	}
	all := cmp.Or(options.Time, time.Minute)
	finishing := time.Duration(len(day.Orders)*(options.Alternatives+1)) * 10 * time.Microsecond
	return time.Now().Add(all - all/200 - min(finishing, all/10))
}

// compile builds the instance, without the stations that no truck can reach in time.
func (p *planner) compile() {
	if len(p.visits) == 0 {
		return
	}
	p.in = routing.New(p.day, p.visits)
	unreachable := map[int]bool{}
	for _, v := range p.in.Unreachable() {
		if visit := p.visits[v]; !unreachable[visit.Site] {
			unreachable[visit.Site] = true
			p.setAside = append(p.setAside, p.leftOut(visit, math.MinInt)...)
		}
	}
	if len(unreachable) > 0 {
		p.visits, p.in = slices.DeleteFunc(p.visits, func(v routing.Visit) bool { return unreachable[v.Site] }), nil
		p.compile()
	}
}

func (p *planner) note(format string, args ...any) {
	p.notes = append(p.notes, fmt.Sprintf(format, args...))
}
