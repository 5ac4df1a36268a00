package store

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Edit is the kind of a run that stores a dispatcher's move, and searches for nothing.
const Edit RunKind = "edit"

// Dispatch is a day's current plan, with what has been loaded and delivered of it.
type Dispatch struct {
	Day
	Version, Alternative int
	model.Dispatched
	// Rules and TimeZone are those that the plan was made by.
	Rules    model.Rules
	TimeZone string
}

// UnderWay reports whether the day has begun, so that a new plan must keep what is done.
func (d *Dispatch) UnderWay() bool { return d != nil && (len(d.Loaded) > 0 || d.Plan.From > 0) }

// loadedFor lists the stations of the trucks that have been loaded.
func (d *Dispatch) loadedFor() (stations []string) {
	if d == nil {
		return nil
	}
	for _, l := range d.Loaded {
		for _, trip := range d.Plan.Trips {
			for i := 0; i < len(trip.Stops) && trip.Truck == l.Truck; i++ {
				stations = append(stations, trip.Stops[i].Station)
			}
		}
		for _, round := range d.Plan.Rounds {
			for i := 0; i < len(round.Stops) && round.Truck == l.Truck; i++ {
				stations = append(stations, round.Stops[i].Station)
			}
		}
	}
	return stations
}

// ReadDispatch reads a day's current plan and its records in one snapshot. It returns nil for a day with no plan.
func (s *Store) ReadDispatch(ctx context.Context, day Day) (*Dispatch, error) {
	var d *Dispatch
	err := s.inSnapshot(ctx, func(tx pgx.Tx) error {
		stored, err := readStoredPlan(ctx, tx, day, 0, 0)
		if stored == nil {
			return err
		}
		p := stored.Problem
		d = &Dispatch{Day: day, Version: stored.Version, Alternative: stored.Alternative, Rules: p.Rules, TimeZone: p.TimeZone}
		d.Plan, d.Orders = stored.Plan, p.Orders
		d.Loaded, err = scanAll(ctx, tx, func(l *model.LoadedTrip) []any { return []any{&l.Truck, &l.Trip, &l.At, &l.Ended} }, `
			SELECT truck, trip, loaded_at, (
				SELECT json_agg(json_build_object('station', station, 'at', ended_at, 'failed', status = 'failed') ORDER BY ended_at, station)
				FROM fuelplan.stop_results r WHERE (r.delivery_date, r.truck, r.trip) = (l.delivery_date, l.truck, l.trip))
			FROM fuelplan.loaded_trips l WHERE region = $1 AND delivery_date = $2::date ORDER BY truck COLLATE "C", trip`, day.Region, day.Date)
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("read the state of %s: %w", day.Date, err)
	}
	return d, nil
}

// Revision is a plan that was made out of the current one, and what was read to make it.
type Revision struct {
	model.Revision
	Of    *Dispatch
	Input *Input
}

// SaveMove stores a dispatcher's move as the day's next version. It returns a
// Refusal, and stores nothing, if the plan that was changed is no longer current.
func (s *Store) SaveMove(ctx context.Context, r Revision, who string) (Saved, error) {
	run := &Run{Day: r.Of.Day, Kind: Edit}
	return s.saveRevision(ctx, run, r, model.Options{}, "", func(tx pgx.Tx) error {
		if err := expectVersion(ctx, tx, Seen{r.Of.Day, r.Of.Version, r.Of.Alternative}); err != nil {
			return err
		}
		return tx.QueryRow(ctx, `
			INSERT INTO fuelplan.runs (region, delivery_date, kind, asked_by)
			SELECT $1, $2::date, 'edit', fuelplan.decider($3) FROM fuelplan.record_decision($2::date, $1, 'move', $4, $3)
			RETURNING id`, run.Region, run.Date, who, r.Detail).Scan(&run.ID)
	})
}

// SaveRest is SavePlan for a run that planned the rest of a day.
func (s *Store) SaveRest(ctx context.Context, run *Run, r Revision, options model.Options, note string) (Saved, error) {
	return s.saveRevision(ctx, run, r, options, note, func(pgx.Tx) error { return nil })
}

func (s *Store) saveRevision(ctx context.Context, run *Run, r Revision, options model.Options, note string, begin func(pgx.Tx) error) (Saved, error) {
	var saved Saved
	in := *r.Input
	in.Problem = r.Problem
	rec, err := newPlanRecord(run, &in, options)
	if err == nil {
		// A scheduled run that reads the same input must find it unchanged, and leave the revision in place.
		rec.digest, err = inputDigest(*r.Input.Problem, packRoads(r.Input.Problem))
	}
	if err == nil {
		err = s.holding(ctx, run.Day, func(tx pgx.Tx) (err error) {
			if err := begin(tx); err != nil {
				return err
			}
			if saved, err = rec.save(ctx, tx, r.Plan, note); err != nil {
				return err
			}
			return r.record(ctx, tx, run, saved.Current)
		})
	}
	return saved, refusalOr(err, "store the plan of "+run.Date)
}

func (r Revision) record(ctx context.Context, tx pgx.Tx, run *Run, current bool) error {
	kind := "rest_of_day"
	if run.Kind == Edit {
		kind = "move"
	}
	_, err := tx.Exec(ctx, `
		INSERT INTO fuelplan.plan_edits (plan_id, based_on, optimised, kind, detail)
		SELECT p.id, base.id, coalesce(e.optimised, base.id), $4, $5
		FROM fuelplan.plans p JOIN fuelplan.plans base USING (delivery_date, region) LEFT JOIN fuelplan.plan_edits e ON e.plan_id = base.id
		WHERE p.run_id = $1 AND base.version = $2 AND base.alternative = $3`, run.ID, r.Of.Version, r.Of.Alternative, kind, r.Detail)
	for _, trip := range r.Unloaded {
		if err != nil || !current {
			break
		}
		// A trip that has had a stop recorded meanwhile stays, and the database then refuses the plan.
		_, err = tx.Exec(ctx, `
			DELETE FROM fuelplan.loaded_trips l WHERE delivery_date = $1::date AND truck = $2 AND trip = $3
				AND NOT EXISTS (SELECT FROM fuelplan.stop_results r WHERE (r.delivery_date, r.truck, r.trip) = (l.delivery_date, l.truck, l.trip))`,
			run.Date, trip.Truck, trip.Trip)
	}
	return err
}

// PlanEdit is a row of the view edits.
type PlanEdit struct {
	Version                            int
	Detail, By                         string
	CostChange                         model.Money
	BasedOnVersion, BasedOnAlternative int
}

// PlanEdits lists the versions of a day that were made out of another, oldest first.
func (s *Store) PlanEdits(ctx context.Context, day Day) ([]PlanEdit, error) {
	list, err := scanAll(ctx, s.pool, func(e *PlanEdit) []any {
		return []any{&e.Version, &e.Detail, &e.By, &e.CostChange, &e.BasedOnVersion, &e.BasedOnAlternative}
	}, `SELECT DISTINCT version, detail, coalesce(asked_by, ''), (cost_change * 1000000)::bigint, based_on_version, based_on_alternative
		FROM fuelplan.edits WHERE region = $1 AND delivery_date = $2::date ORDER BY version`, day.Region, day.Date)
	return list, refusalOr(err, "read the edits of "+day.Date)
}
