package store

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/fuelplan/fuelplan/solver/model"
)

// RunKind says why a run was started.
type RunKind string

// The kinds of run.
const (
	// Scheduled is asked for by the schedule, and leaves an approved plan alone.
	Scheduled RunKind = "scheduled"
	// Manual is `fuelplan plan`.
	Manual RunKind = "manual"
	// Replan stays close to the current plan.
	Replan RunKind = "replan"
)

// ErrRunLost is the error of a run that sent no heartbeat for so long that it was given
// up for dead. Another run has its job, and it may write nothing.
var ErrRunLost = errors.New("the run sent no heartbeat for too long and has been given up")

// Run is one attempt to plan a day.
type Run struct {
	Day
	// ID is set by StartRun. A higher one is a newer run.
	ID      int64
	Kind    RunKind
	AskedBy string
	Host    string
	// JobID and Attempt are River's; both are 0 outside the daemon.
	JobID   int64
	Attempt int
	// SearchVersion is that of the solver which the run uses.
	SearchVersion int
	// From is the time from which the rest of the day is asked for, or nil.
	From *model.Clock

	// answers is the day's count of requests that this run settles; see Owed.
	answers int64
}

// StartRun records a run as running, and sets its ID.
func (s *Store) StartRun(ctx context.Context, run *Run) error {
	err := s.pool.QueryRow(ctx, `
		INSERT INTO fuelplan.runs (region, delivery_date, kind, asked_by, host, job_id, attempt, search_version)
		VALUES ($1, $2::date, $3, nullif($4, ''), $5, nullif($6::bigint, 0), greatest($7, 1), $8) RETURNING id`,
		run.Region, run.Date, string(run.Kind), run.AskedBy, run.Host, run.JobID, run.Attempt, run.SearchVersion).Scan(&run.ID)
	if err != nil {
		return fmt.Errorf("record the run: %w", err)
	}
	return nil
}

// Heartbeat shows that a run is alive. It returns ErrRunLost once the run has been given up.
func (s *Store) Heartbeat(ctx context.Context, run *Run) error {
	tag, err := s.pool.Exec(ctx, `UPDATE fuelplan.runs SET alive_at = now() WHERE id = $1 AND status = 'running'`, run.ID)
	if err == nil && tag.RowsAffected() == 0 {
		return ErrRunLost
	}
	return err
}

// FailRun records why a run failed, unless it has ended already. Its day's request stays open.
func (s *Store) FailRun(ctx context.Context, run *Run, cause error) error {
	return pgx.BeginFunc(ctx, s.pool, func(tx pgx.Tx) error {
		text, err := storable(ctx, tx, strings.ReplaceAll(strings.ToValidUTF8(cause.Error(), "?"), "\x00", "?"))
		if err != nil {
			return err
		}
		_, err = tx.Exec(ctx, `
			UPDATE fuelplan.runs SET status = 'failed', error = $2, finished_at = now(), alive_at = now()
			WHERE id = $1 AND status = 'running'`, run.ID, text)
		return err
	})
}

// SkipRun ends a run that has no need to plan, and settles its day.
func (s *Store) SkipRun(ctx context.Context, run *Run, why string) error {
	return s.holding(ctx, run.Day, func(tx pgx.Tx) error { return settle(ctx, tx, run, "skipped", why) })
}

// holding runs write in a transaction that has the day's lock. If the writer's
// machine dies, the server frees the lock without waiting for TCP to notice.
func (s *Store) holding(ctx context.Context, day Day, write func(pgx.Tx) error) error {
	return pgx.BeginTxFunc(ctx, s.pool, pgx.TxOptions{IsoLevel: pgx.ReadCommitted}, func(tx pgx.Tx) error {
		_, err := tx.Exec(ctx, `SELECT set_config('idle_in_transaction_session_timeout', '30s', true), fuelplan.hold_day($2::date, $1)`, day.Region, day.Date)
		if err != nil {
			return err
		}
		return write(tx)
	})
}

// settle ends a run and marks its requests answered. It is also the fence: a run
// that was given up finds its row no longer running, and its transaction is undone.
func settle(ctx context.Context, tx pgx.Tx, run *Run, status, note string) error {
	_, err := tx.Exec(ctx, `UPDATE fuelplan.days SET answered = $3 WHERE region = $1 AND delivery_date = $2::date AND answered < $3`,
		run.Region, run.Date, run.answers)
	if err != nil {
		return err
	}
	tag, err := tx.Exec(ctx, `
		UPDATE fuelplan.runs SET status = $2, note = nullif($3, ''), finished_at = clock_timestamp(), alive_at = clock_timestamp()
		WHERE id = $1 AND status = 'running'`, run.ID, status, note)
	if err == nil && tag.RowsAffected() == 0 {
		return ErrRunLost
	}
	return err
}
