package store

import (
	"context"
	"time"
)

// Activity is what a page needs to tell whether it still shows the day as it stands.
type Activity struct {
	// Version is 0 for a day with no plan.
	Version, Alternative int
	// By is who made the version current, and is empty for a scheduled run.
	By    string
	Stale bool
	// Decisions counts the day's decisions.
	Decisions int
	// Asked says that a plan is asked for and not yet stored. Running is for how
	// long its run has lasted, and is nil until a daemon has started it.
	Asked   bool
	Running *time.Duration
	// Failure is the error of the last run, if that failed.
	Failure string
}

// Activity reads how a day stands.
func (s *Store) Activity(ctx context.Context, day Day) (Activity, error) {
	var a Activity
	err := s.pool.QueryRow(ctx, `
		SELECT coalesce(p.version, 0), coalesce(p.alternative, 0), coalesce(p.chosen_by, made.asked_by, ''), coalesce(p.stale, false),
			(SELECT count(*) FROM fuelplan.decisions WHERE region = $1 AND delivery_date = $2::date),
			EXISTS (SELECT FROM fuelplan.days WHERE region = $1 AND delivery_date = $2::date AND asked > answered),
			(SELECT now() - min(started_at) FROM fuelplan.runs WHERE region = $1 AND delivery_date = $2::date AND status = 'running'),
			coalesce((SELECT error FROM fuelplan.runs WHERE region = $1 AND delivery_date = $2::date ORDER BY id DESC LIMIT 1), '')
		FROM (SELECT) AS one
		LEFT JOIN fuelplan.current_plans p ON p.region = $1 AND p.delivery_date = $2::date
		LEFT JOIN fuelplan.runs made ON made.id = p.run_id`, day.Region, day.Date).
		Scan(&a.Version, &a.Alternative, &a.By, &a.Stale, &a.Decisions, &a.Asked, &a.Running, &a.Failure)
	return a, refusalOr(err, "read the state of "+day.Date)
}

// Decision is a row of the table decisions.
type Decision struct {
	At         time.Time
	By, Detail string
}

// Decisions lists a day's latest decisions, newest first.
func (s *Store) Decisions(ctx context.Context, day Day, limit int) ([]Decision, error) {
	list, err := scanAll(ctx, s.pool, func(d *Decision) []any { return []any{&d.At, &d.By, &d.Detail} }, `
		SELECT decided_at, decided_by, detail FROM fuelplan.decisions
		WHERE region = $1 AND delivery_date = $2::date ORDER BY id DESC LIMIT $3`, day.Region, day.Date, limit)
	return list, refusalOr(err, "read the decisions of "+day.Date)
}
