package store

import (
	"context"
	"fmt"
	"time"
)

// RunFilter narrows the run history. Each empty field lets everything through.
type RunFilter struct {
	// From and To bound the delivery date.
	From, To       string
	Region, Status string
	// Before keeps the runs with a lower ID.
	Before int64
	Limit  int
}

// RunEntry is a RunRecord with the rest of what the history shows.
type RunEntry struct {
	RunRecord
	// FinishedAt is nil while the run lasts.
	FinishedAt *time.Time `json:"finished_at"`
	AskedBy    string     `json:"asked_by,omitempty"`
	Attempt    int        `json:"attempt"`
	Unserved   int        `json:"unserved"`
}

// RunHistory lists runs, newest first.
func (s *Store) RunHistory(ctx context.Context, f RunFilter) ([]RunEntry, error) {
	runs, err := scanAll(ctx, s.pool, func(r *RunEntry) []any {
		return []any{
			&r.ID, &r.Date, &r.Region, &r.Kind, &r.Status, &r.StartedAt, &r.FinishedAt, &r.AskedBy, &r.Attempt,
			&r.Version, &r.Cost, &r.Unserved, &r.Error, &r.Note,
		}
	}, `SELECT run_id, to_char(delivery_date, 'YYYY-MM-DD'), region, kind, status, started_at, finished_at, coalesce(asked_by, ''), attempt,
			coalesce(version, 0), (plan_cost * 1000000)::bigint, coalesce(unserved, 0), coalesce(error, ''), coalesce(note, '')
		FROM fuelplan.run_history
		WHERE delivery_date BETWEEN coalesce(nullif($1, '')::date, '-infinity') AND coalesce(nullif($2, '')::date, 'infinity')
			AND $3 IN ('', region) AND $4 IN ('', status) AND ($5::bigint = 0 OR run_id < $5::bigint)
		ORDER BY run_id DESC LIMIT nullif($6::bigint, 0)`, f.From, f.To, f.Region, f.Status, f.Before, f.Limit)
	if err != nil {
		return nil, fmt.Errorf("read the run history: %w", err)
	}
	return runs, nil
}
