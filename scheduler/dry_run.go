package scheduler

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// dryRunTime is enough for a first full plan of a large day.
const dryRunTime = 2 * time.Second

// Rehearse is a dry run. It plans a day briefly, stores nothing, and lists what is wrong
// with its data, a sentence each. The error is for a database that cannot be read.
func (p Planner) Rehearse(ctx context.Context, day store.Day) ([]string, error) {
	in, problems, err := p.read(ctx, day, nil)
	if err != nil {
		return nil, err
	}
	if len(in.Problem.Orders)+len(in.Problem.Tanks) == 0 {
		for _, doubt := range in.Problem.Doubts {
			problems = append(problems, doubt.Text)
		}
		return append(problems, "there are no orders yet"), nil
	}
	p.Options.Time, p.Options.Alternatives = min(cmp.Or(p.Options.Time, dryRunTime), dryRunTime), 0
	if p.Options.Method == model.Exact {
		p.Options.Method = model.Auto
	}
	plan, err := p.solve(ctx, in.Problem)
	if faults, ok := errors.AsType[model.Faults](err); ok {
		for _, fault := range faults {
			problems = append(problems, "the run would fail: "+fault.Message)
		}
		return problems, nil
	} else if err != nil {
		return append(problems, "the run would fail: "+err.Error()), ctx.Err()
	}

	for _, u := range plan.Unserved {
		problems = append(problems, fmt.Sprintf("station %s would not get its %s of %s: %s", u.Station, u.Litres, u.Product, u.Reason))
	}
	problems = append(problems, plan.Notes...)
	for _, round := range plan.Rounds {
		for _, flag := range round.Flags {
			problems = append(problems, fmt.Sprintf("the round of truck %s: %s", round.Truck, flag))
		}
	}
	for _, manual := range plan.Manual {
		if len(manual.BrokenRules) > 0 {
			problems = append(problems, fmt.Sprintf("manual plan %q cannot be compared: %s", manual.Name, strings.Join(manual.BrokenRules, "; ")))
		}
	}
	return problems, ctx.Err()
}
