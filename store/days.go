package store

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river/riverdriver"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
)

// regionsSQL gives an empty database one region, so that its nights are recorded too.
const regionsSQL = `(SELECT region FROM fuelplan.regions UNION SELECT '` + DefaultRegion + `' WHERE NOT EXISTS (SELECT FROM fuelplan.regions))`

// Regions lists the regions by name.
func (s *Store) Regions(ctx context.Context) ([]string, error) {
	return scanAll(ctx, s.pool, oneColumn[string], `SELECT region FROM `+regionsSQL+` AS r ORDER BY region`)
}

// Queue gives the driver and the schema for a River client on this database.
func (s *Store) Queue() (riverdriver.Driver[pgx.Tx], string) { return riverpgxv5.New(s.pool), schema }

// Fire records that a scheduled run asks for a date's plan in every region. Reporting
// the same time again, from any daemon, or an earlier one, changes nothing.
func (s *Store) Fire(ctx context.Context, date string, at time.Time) error {
	return s.ask(ctx, date, at, `unrecorded`)
}

// CatchUp is Fire for a scheduled time that has passed. It asks only where there are orders
// or tanks with readings that count, and no plan. With refresh it also asks where that time was
// missed and the plan is older than it.
func (s *Store) CatchUp(ctx context.Context, date string, at time.Time, refresh bool) error {
	return s.ask(ctx, date, at, `idle AND (planned_at IS NULL OR $3 AND unrecorded AND planned_at < $2)
		AND (EXISTS (SELECT FROM fuelplan.orders o JOIN fuelplan.stations s USING (station)
		             WHERE (o.delivery_date = $1::date OR $1::date BETWEEN o.delivery_date AND o.latest_date) AND s.region = day.region)
		     OR EXISTS (SELECT FROM fuelplan.tanks t JOIN fuelplan.stations s USING (station) WHERE s.region = day.region
		                AND (SELECT max(time) FROM fuelplan.readings r WHERE (r.station, r.tank) = (t.station, t.tank)) >= $1::date - `+historyDays+`))`, refresh)
}

// ask counts one more request in the regions that meet the condition. Of several
// daemons that read the same count, one raises it.
func (s *Store) ask(ctx context.Context, date string, at time.Time, condition string, more ...any) error {
	_, err := s.pool.Exec(ctx, `
		INSERT INTO fuelplan.days AS days (delivery_date, region, fired_at, asked)
		SELECT $1::date, region, $2, asked + 1
		FROM (SELECT r.region, coalesce(d.asked, 0) AS asked, coalesce(d.asked = d.answered, true) AS idle,
		             coalesce(d.fired_at < $2, true) AS unrecorded,
		             (SELECT max(planned_at) FROM fuelplan.plans p WHERE p.delivery_date = $1::date AND p.region = r.region
		              HAVING bool_or(is_current)) AS planned_at
		      FROM `+regionsSQL+` AS r
		      LEFT JOIN fuelplan.days d ON d.region = r.region AND d.delivery_date = $1::date) AS day
		WHERE `+condition+`
		ORDER BY region
		ON CONFLICT (delivery_date, region) DO UPDATE
		SET asked = excluded.asked, fired_at = greatest(days.fired_at, excluded.fired_at)
		WHERE days.asked = excluded.asked - 1`, append([]any{date, at}, more...)...)
	if err != nil {
		return fmt.Errorf("ask for the plan of %s: %w", date, err)
	}
	return nil
}

// OwedDays lists the days with a request that no run has answered, earliest first.
func (s *Store) OwedDays(ctx context.Context) ([]Day, error) {
	return scanAll(ctx, s.pool, func(d *Day) []any { return []any{&d.Region, &d.Date} },
		`SELECT region, to_char(delivery_date, 'YYYY-MM-DD') FROM fuelplan.days WHERE asked > answered ORDER BY delivery_date, region`)
}

// Owed gives the run, not yet started, that would answer all of a day's open requests, or nil if there are none.
func (s *Store) Owed(ctx context.Context, day Day) (*Run, error) {
	run := Run{Day: day}
	err := s.pool.QueryRow(ctx, `
		SELECT asked, CASE WHEN replan_asked <= answered THEN 'scheduled' WHEN replan_afresh THEN 'manual' ELSE 'replan' END,
			CASE WHEN replan_asked > answered THEN replan_by ELSE '' END,
			CASE WHEN replan_asked > answered THEN extract(epoch FROM replan_from)::integer END
		FROM fuelplan.days WHERE region = $1 AND delivery_date = $2::date AND asked > answered`,
		day.Region, day.Date).Scan(&run.answers, &run.Kind, &run.AskedBy, &run.From)
	if errors.Is(err, pgx.ErrNoRows) {
		return nil, nil
	}
	if err != nil {
		return nil, fmt.Errorf("read the open requests of %s: %w", day.Date, err)
	}
	return &run, nil
}

// Rescue fails the runs that have sent no heartbeat for longer than lease, returns
// them, and puts the jobs that nobody is working on back in the queue, at
// their old places.
//
// River's own rescue waits for a job's whole timeout, so the job of a daemon killed
// early would take twice the solver's time. A server that has just started rescues
// nothing: its daemons could not be heard while it was down.
func (s *Store) Rescue(ctx context.Context, lease time.Duration) ([]Run, error) {
	runs, err := scanAll(ctx, s.pool, func(r *Run) []any { return []any{&r.ID, &r.Attempt, &r.Region, &r.Date} }, `
		WITH expiry AS (
			SELECT since FROM (SELECT now() - make_interval(secs => $1) AS since) AS t WHERE pg_postmaster_start_time() < since
		), requeued AS (
			UPDATE fuelplan.river_job SET state = 'available'
			WHERE id IN (
				SELECT id FROM fuelplan.river_job j
				WHERE state = 'running' AND attempted_at < (TABLE expiry)
					AND NOT EXISTS (SELECT FROM fuelplan.runs r WHERE r.job_id = j.id AND r.alive_at >= (TABLE expiry))
				FOR UPDATE SKIP LOCKED)
		)
		UPDATE fuelplan.runs
		SET status = 'failed', finished_at = now(),
			error = format('the run on %s sent no heartbeat: its process was killed or lost the database', host)
		WHERE id IN (SELECT id FROM fuelplan.runs WHERE status = 'running' AND alive_at < (TABLE expiry) FOR UPDATE SKIP LOCKED)
		RETURNING id, attempt, region, to_char(delivery_date, 'YYYY-MM-DD')`, lease.Seconds())
	if err != nil {
		return nil, fmt.Errorf("rescue dead runs: %w", err)
	}
	return runs, nil
}
