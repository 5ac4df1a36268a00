// Package store holds all of fuelplan's SQL: the schema's upgrades, the snapshot
// that a run reads, the plan that it writes, and what dispatchers decide.
//
// Dates cross the wire as YYYY-MM-DD text. A time.Time sent as a date is first
// moved to UTC in pgx's exec mode, and can land a day early.
package store

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
)

// DefaultRegion is the region of depots and stations that name none.
const DefaultRegion = "default"

const (
	schema = "fuelplan"

	connectTimeout = 10 * time.Second
	// minPoolSize leaves room for River, a heartbeat and the pages beside a running pass.
	minPoolSize = 8
)

// Store is a pool of connections to a fuelplan database. It is safe for concurrent use.
type Store struct {
	pool *pgxpool.Pool
	// seen is set by On.
	seen *Seen
}

// Open connects to the database at a URL or a keyword/value string. It does not
// look at the schema; see Migrate and CheckSchema. Its errors never quote the URL.
func Open(ctx context.Context, url string) (*Store, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		// pgx quotes the string, and hides the password only where it can still find it.
		return nil, errors.New("database.url is not a PostgreSQL connection string: " +
			"write postgres://user:password@host:5432/database, with special characters percent-encoded")
	}
	if plain, err := pgx.ParseConfig(url); err == nil && plain.RuntimeParams["pool_max_conns"] == "" {
		config.MaxConns = max(config.MaxConns, minPoolSize)
	}
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = connectTimeout
	}
	if config.ConnConfig.RuntimeParams["application_name"] == "" {
		config.ConnConfig.RuntimeParams["application_name"] = "fuelplan"
	}
	pool, err := pgxpool.NewWithConfig(context.WithoutCancel(ctx), config)
	if err != nil {
		return nil, fmt.Errorf("connect to the database: %w", err)
	}
	s := &Store{pool: pool}
	if err := s.Ping(ctx); err != nil {
		pool.Close()
		return nil, err
	}
	return s, nil
}

// Ping reports whether the database answers.
func (s *Store) Ping(ctx context.Context) error {
	if err := s.pool.Ping(ctx); err != nil {
		return fmt.Errorf("reach the database: %w", err)
	}
	return nil
}

// Close waits for the connections in use, and closes the pool.
func (s *Store) Close() { s.pool.Close() }

// inSnapshot runs read in one read-only transaction that sees a single moment.
func (s *Store) inSnapshot(ctx context.Context, read func(pgx.Tx) error) error {
	return pgx.BeginTxFunc(ctx, s.pool, pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly}, read)
}
