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
	plan := &plans[0]
	plan.Alternatives = append(plan.Alternatives, plans[1:]...)
	plan.ProvenOptimal, plan.Search = found.Proven, &found.Search
	return plan, nil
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
