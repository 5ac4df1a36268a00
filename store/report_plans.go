package store

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/fuelplan/fuelplan/solver/model"
)

// The report_*.go files read only what the role fuelplan_reader may.

// StoredPlan is one version of a day's plan, whole.
type StoredPlan struct {
	Day
	PlanVersion
	// Problem is the day as it was planned, less its roads, and with the pins and locks that hold now.
	Problem *model.Problem
	Plan    *model.Plan
}

// StoredPlan reads a version or one of its alternatives. Version 0 is the current plan.
// It returns nil where there is no such plan.
func (s *Store) StoredPlan(ctx context.Context, day Day, version, alternative int) (*StoredPlan, error) {
	var found *StoredPlan
	err := s.inSnapshot(ctx, func(tx pgx.Tx) (err error) {
		found, err = readStoredPlan(ctx, tx, day, version, alternative)
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("read the plan of %s: %w", day.Date, err)
	}
	return found, nil
}

func readStoredPlan(ctx context.Context, tx pgx.Tx, day Day, version, alternative int) (*StoredPlan, error) {
	var format int
	var plan, outline []byte
	list, err := scanAll(ctx, tx, func(p *StoredPlan) []any {
		return []any{
			&format, &plan, &outline, &p.Version, &p.Alternative, &p.Current, &p.Stale, &p.PlannedAt,
			&p.ChosenBy, &p.ChosenAt, &p.ApprovedBy, &p.ApprovedAt,
		}
	}, `SELECT p.format, p.plan::text, p.outline::text, v.version, v.alternative, v.is_current, v.stale, v.planned_at,
			coalesce(v.chosen_by, ''), v.chosen_at, coalesce(v.approved_by, ''), v.approved_at
		FROM fuelplan.plan_versions v JOIN fuelplan.plans p ON p.id = v.plan_id
		WHERE `+chosenVersionSQL+` AND v.delivery_date = $3::date AND v.region = $4`, version, alternative, day.Date, day.Region)
	if err != nil || len(list) == 0 {
		return nil, err
	}
	if format > planFormat {
		return nil, fmt.Errorf("it is stored in format %d, and this program reads up to %d: upgrade fuelplan", format, planFormat)
	}
	p := &list[0]
	if err := json.Unmarshal(plan, &p.Plan); err != nil {
		return nil, err
	}
	if err := json.Unmarshal(outline, &p.Problem); err != nil {
		return nil, err
	}
	p.Day, p.Cost, p.Trips, p.Unserved = day, p.Plan.Cost.Total, len(p.Plan.Trips), len(p.Plan.Unserved)

	p.Plan.Alternatives, err = scanAll(ctx, tx, oneColumn[model.Plan], `
		SELECT plan FROM fuelplan.plans
		WHERE delivery_date = $1::date AND region = $2 AND version = $3 AND alternative > 0 AND $4 = 0
		ORDER BY alternative`, day.Date, day.Region, p.Version, p.Alternative)
	if err != nil {
		return nil, err
	}
	p.Problem.Pins, err = scanAll(ctx, tx, func(pin *model.Pin) []any { return []any{&pin.Station, &pin.Truck} },
		`SELECT station, truck FROM fuelplan.pins WHERE delivery_date = $1::date`, day.Date)
	if err != nil {
		return nil, err
	}
	p.Problem.Locks, err = scanAll(ctx, tx, func(lock *model.Itinerary) []any { return []any{&lock.Truck, &lock.Stations} },
		`SELECT truck, stations FROM fuelplan.locks WHERE delivery_date = $1::date`, day.Date)
	return p, err
}

// chosenVersionSQL picks version $1 and alternative $2 of plan_versions v, or the current plan for version 0.
const chosenVersionSQL = `($1::integer = 0 AND v.is_current OR v.version = $1::integer AND v.alternative = $2::integer)`

// PlannedDates are the dates with a plan that lie nearest to a given one, and at
// both ends. Each is empty where there is none.
type PlannedDates struct{ First, Before, After, Last string }

// PlannedAround finds the planned dates around a date. An empty region is any.
func (s *Store) PlannedAround(ctx context.Context, day Day) (PlannedDates, error) {
	var d PlannedDates
	err := s.pool.QueryRow(ctx, `
		SELECT coalesce(to_char(min(delivery_date), 'YYYY-MM-DD'), ''),
			coalesce(to_char(max(delivery_date) FILTER (WHERE delivery_date < $1::date), 'YYYY-MM-DD'), ''),
			coalesce(to_char(min(delivery_date) FILTER (WHERE delivery_date > $1::date), 'YYYY-MM-DD'), ''),
			coalesce(to_char(max(delivery_date), 'YYYY-MM-DD'), '')
		FROM fuelplan.plans WHERE is_current AND $2 IN ('', region)`, day.Date, day.Region).Scan(&d.First, &d.Before, &d.After, &d.Last)
	if err != nil {
		return d, fmt.Errorf("read the planned dates: %w", err)
	}
	return d, nil
}

// ReportRegions is Regions, with those that are gone but have plans.
func (s *Store) ReportRegions(ctx context.Context) ([]string, error) {
	regions, err := scanAll(ctx, s.pool, oneColumn[string],
		`SELECT region FROM `+regionsSQL+` AS r UNION SELECT region FROM fuelplan.plans WHERE is_current ORDER BY region`)
	if err != nil {
		return nil, fmt.Errorf("read the regions: %w", err)
	}
	return regions, nil
}
