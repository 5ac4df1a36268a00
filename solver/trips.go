package solver

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"time"

	"github.com/fuelplan/fuelplan/solver/internal/assemble"
	"github.com/fuelplan/fuelplan/solver/internal/compile"
	"github.com/fuelplan/fuelplan/solver/internal/explain"
	"github.com/fuelplan/fuelplan/solver/internal/manual"
	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/search"
	"github.com/fuelplan/fuelplan/solver/model"
)

// planTrips plans the fixed orders and leaves the top-ups alone.
func planTrips(ctx context.Context, day *model.Day, options model.Options) (*model.Plan, error) {
	options.Threads = cmp.Or(options.Threads, runtime.GOMAXPROCS(0))
	budget := pace.New(ctx, deadline(day, options), options.Iterations, options.Pace)

	instance := compile.Day(day)
	starts, lockNotes := manual.Starts(instance)
	found, err := search.Run(instance, starts, options, budget)
	if err != nil {
		return nil, err
	}
	plans := make([]model.Plan, len(found.Solutions))
	for i, solution := range found.Solutions {
		plans[i] = *assemble.Plan(instance, solution)
		plans[i].Notes, plans[i].ExtraCost = slices.Clip(lockNotes), plans[i].Cost.Total-plans[0].Cost.Total
		explain.Plan(instance.Fleet, &plans[i])
	}
	setBounds(day, plans, found)
	plan := &plans[0]
	plan.Alternatives = append(plan.Alternatives, plans[1:]...)
	plan.ProvenOptimal, plan.Search = found.Proven, &found.Search
	return plan, nil
}

// setBounds gives the best plan its bound and gap, and each other plan that serves the same rows.
func setBounds(day *model.Day, plans []model.Plan, found search.Result) {
	bound, served := found.Bound, day.Served(plans[0].Trips)
	if found.Proven {
		bound = new(day.Rank(&plans[0]).Objective)
	}
	for i := 0; bound != nil && i < len(plans); i++ {
		plan := &plans[i]
		gap, routing := day.Rank(plan).Objective-*bound, plan.Cost.Routing()
		// A gap is no percentage of nothing, and an alternative that breaks a pin may cost less.
		if (gap == 0 || gap > 0 && routing > 0) && slices.Equal(day.Served(plan.Trips), served) {
			plan.Bound, plan.GapPercent = bound, new(100*gap.Float()/max(routing, 1).Float())
		}
	}
}

// deadline is when the search must end to leave time for loading and checking the plan.
func deadline(day *model.Day, options model.Options) time.Time {
	if options.Time == 0 && options.Iterations > 0 {
		return time.Time{}
	}
	all := cmp.Or(options.Time, time.Minute)
	finishing := time.Duration(len(day.Orders)*(options.Alternatives+1)) * 30 * time.Microsecond
	return time.Now().Add(all - all/200 - min(finishing, all/10))
}
