// Package scheduler decides when a day is planned, and holds the pass that plans it.
//
// A Planner reads one snapshot, solves it, checks the plan and stores it in one
// transaction. A Daemon runs that pass as a River job each time that a Schedule is due.
package scheduler

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"runtime/debug"
	"time"

	"github.com/fuelplan/fuelplan/solver"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// Planner runs the nightly pass. It is safe for concurrent use.
type Planner struct {
	Store   *store.Store
	Rules   model.Rules
	Options model.Options
	// TimeZone is an IANA name; empty is UTC.
	TimeZone string
	// RecentDays is how many days back a truck's trips count as recent.
	RecentDays int
	// Log may be nil.
	Log *slog.Logger
	// Solve is solver.Solve if nil.
	Solve func(context.Context, *model.Problem, model.Options) (*model.Plan, error)
	// Now is time.Now if nil. It says how far a day that is under way has come.
	Now func() time.Time
}

// Outcome is the result of a run. Plan is nil if the run had no need to plan.
type Outcome struct {
	store.Saved
	RunID   int64
	Problem *model.Problem
	Plan    *model.Plan
}

// errInterrupted is the error of a run that was told to stop before it had a plan worth storing.
var errInterrupted = errors.New("interrupted before the plan was ready")

// Plan plans a region's date now, and stores the plan as its next version.
// If it fails, or ctx is cancelled, the previous plan stays in place.
func (p Planner) Plan(ctx context.Context, region, date string) (*Outcome, error) {
	return p.run(ctx, &store.Run{Day: store.Day{Region: region, Date: date}, Kind: store.Manual}, "")
}

// Replan is Plan, with Rules.ChangeCost on each station that leaves the truck it has in the current plan.
func (p Planner) Replan(ctx context.Context, region, date, who string) (*Outcome, error) {
	return p.run(ctx, &store.Run{Day: store.Day{Region: region, Date: date}, Kind: store.Replan, AskedBy: who}, "")
}

func (p Planner) log() *slog.Logger {
	if p.Log == nil {
		return slog.New(slog.DiscardHandler)
	}
	return p.Log
}

// run records an attempt from its start to its end. With a reason to skip, it plans nothing.
func (p Planner) run(ctx context.Context, run *store.Run, skip string) (*Outcome, error) {
	host, _ := os.Hostname() // a label only
	run.Host, run.SearchVersion = fmt.Sprintf("%s:%d", host, os.Getpid()), solver.SearchVersion()
	p.Log = p.log().With("date", run.Date, "region", run.Region)
	if err := p.Store.StartRun(ctx, run); err != nil {
		err = interruption(ctx, err)
		p.Log.Error("run failed", "error", err)
		return nil, err
	}
	p.Log = p.Log.With("run", run.ID)
	p.Log.Info("run started", "kind", run.Kind, "attempt", max(run.Attempt, 1))
	started := time.Now()

	grace, release := withGrace(ctx, graceTime)
	defer release()
	ctx, stopHeartbeat := p.startHeartbeat(ctx, grace, run)
	defer stopHeartbeat()

	out, err := p.pass(ctx, grace, run, skip)
	if err != nil {
		p.Log.Error("run failed", "error", err, "seconds", secondsSince(started))
		p.recordFailure(grace, run, err)
		return nil, err
	}
	logOutcome(p.Log, out, started)
	return out, nil
}

// pass reads and solves under ctx, and writes under grace.
func (p Planner) pass(ctx, grace context.Context, run *store.Run, skip string) (out *Outcome, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			p.Log.Error("panic", "value", fault, "stack", string(debug.Stack()))
			out, err = nil, fmt.Errorf("panic: %v", fault)
		}
	}()
	out = &Outcome{RunID: run.ID}
	var in *store.Input
	var notes []string
	var current *store.Dispatch
	if skip == "" {
		if current, err = p.underWay(ctx, run); err == nil {
			in, notes, err = p.read(ctx, run.Day, current)
		}
		if err != nil {
			return nil, interruption(ctx, err)
		}
		skip = reasonToSkip(run, in)
	}
	if skip != "" {
		out.Note = skip
		return out, p.Store.SkipRun(grace, run, skip)
	}
	if run.Kind == store.Replan {
		in.Problem.Previous = in.Current
	}

	problem := in.Problem
	var rest *solver.Rest
	if current != nil {
		if rest, err = p.restOf(problem, current, run.From); err != nil {
			return nil, err
		}
		problem = rest.Problem()
	}

	plan, err := p.solve(ctx, problem)
	if err != nil {
		return nil, interruption(ctx, err)
	}
	var note string
	if ctx.Err() != nil {
		// A daemon's plan that serves every order is worth more than the wait for
		// another. One that was out of time anyway would be no better on a retry.
		timedOut := errors.Is(ctx.Err(), context.DeadlineExceeded)
		if run.JobID == 0 || len(plan.Unserved) > 0 && !timedOut {
			return nil, interruption(ctx, ctx.Err())
		}
		note = "the search was cut short; `fuelplan plan` may find a cheaper plan"
	}
	addNotes(plan, notes)
	if rest == nil {
		out.Saved, err = p.Store.SavePlan(grace, run, in, p.Options, plan, note)
	} else {
		joined := rest.Join(plan)
		problem, plan = joined.Problem, joined.Plan
		out.Saved, err = p.Store.SaveRest(grace, run, store.Revision{Revision: *joined, Of: current, Input: in}, p.Options, note)
	}
	if err != nil {
		return nil, err
	}
	if out.Version > 0 {
		out.Problem, out.Plan = problem, plan
	}
	return out, nil
}

// underWay gives the current plan if a run is to plan only the rest of its day, and otherwise nil.
func (p Planner) underWay(ctx context.Context, run *store.Run) (*store.Dispatch, error) {
	current, err := p.Store.ReadDispatch(ctx, run.Day)
	switch {
	case err != nil || run.From == nil && !current.UnderWay():
		return nil, err
	case current == nil:
		return &store.Dispatch{Day: run.Day, Dispatched: model.Dispatched{Plan: &model.Plan{}}}, nil
	}
	return current, nil
}

// read gives a day's input, and a note for each truck that it had to set aside.
// Revising is the plan that is to be changed, or nil.
func (p Planner) read(ctx context.Context, day store.Day, revising *store.Dispatch) (*store.Input, []string, error) {
	in, err := p.Store.ReadInput(ctx, day, store.Settings{Rules: p.Rules, TimeZone: p.TimeZone, RecentDays: p.RecentDays, Revising: revising})
	if err != nil {
		return nil, nil, err
	}
	in.Problem = solver.Screen(in.Problem)
	notes := setAsideFaults(in.Problem)
	// A problem that is at fault stays as it is, and the solve reports why.
	if in.Problem.LooksAhead() {
		if made, err := solver.MakeOrders(in.Problem); err == nil {
			in.Problem = made
		}
	}
	return in, notes, nil
}

func reasonToSkip(run *store.Run, in *store.Input) string {
	switch {
	case run.Kind != store.Scheduled:
		return ""
	case in.Approved:
		return "the current plan is approved"
	case in.Unchanged():
		return "the input has not changed since the last plan"
	}
	return ""
}

// solve checks the plan itself, whatever the solver has checked.
func (p Planner) solve(ctx context.Context, problem *model.Problem) (*model.Plan, error) {
	day, err := model.NewDay(problem)
	if err != nil {
		return nil, err
	}
	solve := p.Solve
	if solve == nil {
		solve = solver.Solve
	}
	plan, err := solve(ctx, problem, p.Options)
	if err != nil {
		return nil, err
	}
	return plan, day.Verify(plan)
}

// interruption names the reason for an error that came of ctx ending.
func interruption(ctx context.Context, err error) error {
	switch cause := context.Cause(ctx); {
	case cause == nil:
		return err
	case errors.Is(cause, store.ErrRunLost):
		return cause
	case errors.Is(cause, context.DeadlineExceeded):
		return fmt.Errorf("out of time: %w", err)
	}
	return errInterrupted
}
