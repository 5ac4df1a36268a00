package store

import (
	"context"
	"fmt"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

// RunRecord is a row of the view run_history.
type RunRecord struct {
	ID        int64     `json:"run_id"`
	Date      string    `json:"delivery_date"`
	Region    string    `json:"region"`
	Kind      RunKind   `json:"kind"`
	Status    string    `json:"status"`
	StartedAt time.Time `json:"started_at"`
	// Version is 0, and Cost nil, where the run stored no plan.
	Version int          `json:"version,omitempty"`
	Cost    *model.Money `json:"plan_cost,omitempty"`
	Error   string       `json:"error,omitempty"`
	Note    string       `json:"note,omitempty"`
}

// LastRuns lists the latest runs, newest first. Of the skipped ones it keeps only
// those that nothing has followed, so that a busy schedule hides no real run.
func (s *Store) LastRuns(ctx context.Context, limit int) ([]RunRecord, error) {
	runs, err := scanAll(ctx, s.pool, func(r *RunRecord) []any {
		return []any{&r.ID, &r.Date, &r.Region, &r.Kind, &r.Status, &r.StartedAt, &r.Version, &r.Cost, &r.Error, &r.Note}
	}, `SELECT run_id, to_char(delivery_date, 'YYYY-MM-DD'), region, kind, status, started_at,
			coalesce(version, 0), (plan_cost * 1000000)::bigint, coalesce(error, ''), coalesce(note, '')
		FROM fuelplan.run_history WHERE status <> 'skipped' OR run_id = (SELECT max(id) FROM fuelplan.runs)
		ORDER BY run_id DESC LIMIT $1`, limit)
	if err != nil {
		return nil, fmt.Errorf("read the last runs: %w", err)
	}
	return runs, nil
}

// DaemonRunning reports whether any daemon has been heard from in the last seconds.
func (s *Store) DaemonRunning(ctx context.Context) (bool, error) {
	var running bool
	err := s.pool.QueryRow(ctx, `SELECT EXISTS (SELECT FROM fuelplan.river_leader WHERE expires_at > now())`).Scan(&running)
	return running, err
}

// Coverage is how a region's date stands.
type Coverage struct {
	Region string `json:"region"`
	Date   string `json:"delivery_date"`
	// Orders counts order rows.
	Orders int `json:"orders"`
	// Version is the current plan's, or 0 where there is none.
	Version  int  `json:"version"`
	Stale    bool `json:"stale"`
	Approved bool `json:"approved"`
}

// Coverage gives how far a date is planned in each region, by region name.
func (s *Store) Coverage(ctx context.Context, date string) ([]Coverage, error) {
	list, err := scanAll(ctx, s.pool, func(c *Coverage) []any {
		c.Date = date
		return []any{&c.Region, &c.Orders, &c.Version, &c.Stale, &c.Approved}
	}, `SELECT r.region, coalesce(b.orders, 0), coalesce(p.version, 0), coalesce(p.stale, false), p.approved_at IS NOT NULL
		FROM `+regionsSQL+` AS r
		LEFT JOIN fuelplan.order_books b ON b.region = r.region AND b.delivery_date = $1::date
		LEFT JOIN fuelplan.current_plans p ON p.region = r.region AND p.delivery_date = $1::date
		ORDER BY r.region`, date)
	if err != nil {
		return nil, fmt.Errorf("read the state of %s: %w", date, err)
	}
	return list, nil
}

// Health is the state of a region's planning, for metrics.
type Health struct {
	Region string
	// LastSuccess is nil if no run has stored a plan. The next four describe that run.
	LastSuccess *time.Time
	Duration    time.Duration
	Cost        model.Money
	// Saving is against the cheapest comparable manual plan, and nil without one.
	Saving   *model.Money
	Unserved int
	Failures int64
	// UnplannedToday and UnplannedTomorrow count the date's order rows if it has no plan.
	UnplannedToday, UnplannedTomorrow int
}

// Health gives the state of each region.
func (s *Store) Health(ctx context.Context, today string) ([]Health, error) {
	list, err := scanAll(ctx, s.pool, func(h *Health) []any {
		return []any{&h.Region, &h.LastSuccess, &h.Duration, &h.Cost, &h.Saving, &h.Unserved, &h.Failures, &h.UnplannedToday, &h.UnplannedTomorrow}
	}, `WITH tally AS (
			SELECT region, max(id) FILTER (WHERE status = 'succeeded') AS last_run, count(*) FILTER (WHERE status = 'failed') AS failures
			FROM fuelplan.runs WHERE status IN ('succeeded', 'failed') AND kind <> 'edit' GROUP BY region
		), unplanned AS (
			SELECT region, count(*) FILTER (WHERE delivery_date = $1::date) AS today, count(*) FILTER (WHERE delivery_date > $1::date) AS tomorrow
			FROM fuelplan.orders o JOIN fuelplan.stations s USING (station)
			WHERE delivery_date BETWEEN $1::date AND $1::date + 1
				AND NOT EXISTS (SELECT FROM fuelplan.plans p WHERE p.is_current AND (p.delivery_date, p.region) = (o.delivery_date, s.region))
			GROUP BY region
		)
		SELECT r.region, run.finished_at, coalesce(run.finished_at - run.started_at, '0'), coalesce(p.plan_cost * 1000000, 0)::bigint,
			(SELECT min(saving) * 1000000 FROM fuelplan.plan_comparisons WHERE plan_id = p.id)::bigint, coalesce(p.unserved, 0),
			coalesce(failures, 0), coalesce(today, 0), coalesce(tomorrow, 0)
		FROM `+regionsSQL+` AS r
		LEFT JOIN tally USING (region)
		LEFT JOIN unplanned USING (region)
		LEFT JOIN fuelplan.runs run ON run.id = last_run
		LEFT JOIN fuelplan.plans p ON p.run_id = last_run AND p.alternative = 0
		ORDER BY r.region`, today)
	if err != nil {
		return nil, fmt.Errorf("read the regions' health: %w", err)
	}
	return list, nil
}

// PlanVersion is a row of the view plan_versions.
type PlanVersion struct {
	Version, Alternative int
	Current, Stale       bool
	PlannedAt            time.Time
	Cost                 model.Money
	Trips, Unserved      int
	ChosenBy, ApprovedBy string
	ChosenAt, ApprovedAt *time.Time
}

// PlanVersions lists a day's plans, oldest first.
func (s *Store) PlanVersions(ctx context.Context, day Day) ([]PlanVersion, error) {
	list, err := scanAll(ctx, s.pool, func(v *PlanVersion) []any {
		return []any{
			&v.Version, &v.Alternative, &v.Current, &v.Stale, &v.PlannedAt, &v.Cost, &v.Trips, &v.Unserved,
			&v.ChosenBy, &v.ApprovedBy, &v.ChosenAt, &v.ApprovedAt,
		}
	}, `SELECT version, alternative, is_current, stale, planned_at, (plan_cost * 1000000)::bigint, trips, unserved,
			coalesce(chosen_by, ''), coalesce(approved_by, ''), chosen_at, approved_at
		FROM fuelplan.plan_versions WHERE region = $1 AND delivery_date = $2::date ORDER BY version, alternative`, day.Region, day.Date)
	if err != nil {
		return nil, fmt.Errorf("read the versions of %s: %w", day.Date, err)
	}
	return list, nil
}
