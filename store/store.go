// Package store holds all of fuelplan's SQL: the schema's upgrades, the snapshot
// that a run reads, the plan that it writes, and what dispatchers decide.
//
// Dates cross the wire as YYYY-MM-DD text. A time.Time sent as a date is first
// moved to UTC in pgx's exec mode, and can land a day early.
package store

import (
	"context"
	"sync/atomic"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
)

// DefaultRegion is the region of depots and stations that name none.
const DefaultRegion = "default"

const schema = "fuelplan"

// Store is a pool of connections to a fuelplan database. It is safe for concurrent use.
type Store struct {
	pool *pgxpool.Pool
	// acceptsStandby is set while none of several hosts is known to be the primary.
	acceptsStandby *atomic.Bool
	// seen is set by On.
	seen *Seen
}

// Close waits for the connections in use, and closes the pool.
func (s *Store) Close() { s.pool.Close() }

// inSnapshot runs read in one read-only transaction that sees a single moment.
func (s *Store) inSnapshot(ctx context.Context, read func(pgx.Tx) error) error {
	return pgx.BeginTxFunc(ctx, s.pool, pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly}, read)
}
