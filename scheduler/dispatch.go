package scheduler

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/fuelplan/fuelplan/solver"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// PlanRest is Replan from a time of day on. Loaded trips are kept, and no other sets out earlier.
func (p Planner) PlanRest(ctx context.Context, region, date string, from model.Clock, who string) (*Outcome, error) {
	return p.run(ctx, &store.Run{Day: store.Day{Region: region, Date: date}, Kind: store.Replan, AskedBy: who, From: &from}, "")
}

// Offers prices each place in the plan that was seen to which a pick could be moved.
// The error is a store.Refusal if that plan is no longer current, or the pick cannot be moved.
func (p Planner) Offers(ctx context.Context, seen store.Seen, pick model.Pick) ([]model.Offer, error) {
	e, err := p.startEdit(ctx, seen)
	if err != nil {
		return nil, err
	}
	offers, err := e.rest.Offers(pick)
	return offers, refusalOr(err)
}

// Move stores the plan that was seen, with one pick moved, as the next version, and says what
// it did. Version 0 stands for the current plan. The error is a store.Refusal, and nothing
// is stored, if the move breaks a rule or that plan is no longer current.
func (p Planner) Move(ctx context.Context, seen store.Seen, pick model.Pick, place model.Place, who string) (string, error) {
	e, err := p.startEdit(ctx, seen)
	if err != nil {
		return "", err
	}
	moved, err := e.rest.Move(pick, place)
	if err != nil {
		return "", refusalOr(err)
	}
	addNotes(moved.Plan, e.notes)
	saved, err := p.Store.SaveMove(ctx, store.Revision{Revision: *moved, Of: e.current, Input: e.input}, who)
	if err != nil {
		return "", err
	}
	p.log().Info("plan changed by hand", "date", seen.Date, "region", e.current.Region, "version", saved.Version, "by", who)
	done := fmt.Sprintf("%s; that is version %d", moved.Detail, saved.Version)
	if saved.Note != "" {
		done += ", and " + saved.Note
	}
	return done, nil
}

// edit is a current plan beside the input of today.
type edit struct {
	current *store.Dispatch
	input   *store.Input
	notes   []string
	rest    *solver.Rest
}

func (p Planner) startEdit(ctx context.Context, seen store.Seen) (e edit, err error) {
	if seen.Region, err = p.Store.Region(ctx, seen.Region); err != nil {
		return e, err
	}
	if e.current, err = p.Store.ReadDispatch(ctx, seen.Day); err != nil {
		return e, err
	}
	switch {
	case e.current == nil:
		return e, store.Refusal(seen.Date + " has no plan to change")
	case seen.Version > 0 && (seen.Version != e.current.Version || seen.Alternative != e.current.Alternative):
		return e, store.Refusal(fmt.Sprintf("version %d is no longer current, so nothing was changed: the plan is now version %d", seen.Version, e.current.Version))
	}
	// A move keeps to the rules by which the rest of its plan was made.
	p.Rules, p.TimeZone = e.current.Rules, e.current.TimeZone
	if e.input, e.notes, err = p.read(ctx, seen.Day, e.current); err != nil {
		return e, err
	}
	e.rest, err = p.restOf(e.input.Problem, e.current, nil)
	return e, refusalOr(err)
}

// refusalOr gives a Refusal for what a dispatcher can mend.
func refusalOr(err error) error {
	_, forbidden := errors.AsType[model.Forbidden](err)
	if _, senseless := errors.AsType[model.Faults](err); forbidden || senseless {
		return store.Refusal(err.Error())
	}
	return err
}

// restOf divides a day at a time of day or, with none, at the present.
func (p Planner) restOf(problem *model.Problem, current *store.Dispatch, from *model.Clock) (*solver.Rest, error) {
	zone, err := time.LoadLocation(problem.TimeZone)
	if err != nil {
		return nil, err
	}
	now := time.Now()
	if p.Now != nil {
		now = p.Now()
	}
	current.Now = moment(current, from, now.In(zone))
	return solver.RestOf(problem, current.Dispatched)
}

// lateWork is for how long after its last trip is due back a day's work may still be going on.
const lateWork = 6 * time.Hour

// moment is the time before which nothing new may happen. Unless a time is given, the
// clock counts only while the day is being driven, so that a day can be tried out beforehand.
func moment(current *store.Dispatch, from *model.Clock, now time.Time) model.Seconds {
	date := model.LocalDate(current.Date)
	start, end := date.In(now.Location()), (date + model.LocalDay).In(now.Location())
	for _, trip := range current.Plan.Trips {
		if until := trip.ReturnsAt.Add(lateWork); until.After(end) {
			end = until
		}
	}
	since := func(t time.Time) model.Seconds { return model.Seconds(t.Unix() - start.Unix()) }
	beingDriven := now.After(start) && now.Before(end)
	switch {
	case from != nil:
		at := date + model.LocalTime(*from)
		if beingDriven && model.LocalTimeOf(now) > max(date+model.LocalDay, at+model.LocalDay/2) {
			at += model.LocalDay // a night shift's small hours
		}
		return since(at.In(now.Location()))
	case beingDriven && current.UnderWay():
		return max(current.Plan.From, since(now.Truncate(time.Minute)))
	}
	return current.Plan.From
}
