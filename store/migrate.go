package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivermigrate"

	"github.com/fuelplan/fuelplan/migrations"
)

// The ways in which the schema can differ from the one this binary needs.
var (
	ErrSchemaOld = errors.New("the database schema is missing or out of date")
	ErrSchemaNew = errors.New("the database schema is newer than this fuelplan")
)

const (
	versionTable = schema + ".schema_migrations"
	// migrationLock is an advisory lock's key: "fuelplan" in ASCII.
	migrationLock int64 = 0x6675656c706c616e
)

// SchemaVersion gives the database's schema version, 0 before the first
// migration, and the version that this binary needs.
func (s *Store) SchemaVersion(ctx context.Context) (have, need int64, err error) {
	names, err := fs.Glob(migrations.Files, "*.sql")
	if err != nil {
		return 0, 0, err
	}
	if need, err = goose.NumericComponent(names[len(names)-1]); err != nil {
		return 0, 0, err
	}
	var exists bool
	err = s.pool.QueryRow(ctx, `SELECT to_regclass($1) IS NOT NULL`, versionTable).Scan(&exists)
	if err == nil && exists {
		err = s.pool.QueryRow(ctx, `SELECT coalesce(max(version_id), 0) FROM `+versionTable).Scan(&have)
	}
	if err != nil {
		return 0, 0, fmt.Errorf("read the schema version: %w", err)
	}
	return have, need, nil
}

// CheckSchema wraps ErrSchemaOld or ErrSchemaNew unless the schema is the one this binary needs.
func (s *Store) CheckSchema(ctx context.Context) error {
	have, need, err := s.SchemaVersion(ctx)
	switch {
	case err != nil:
		return err
	case have < need:
		return fmt.Errorf("%w (version %d, and %d is needed): run `fuelplan migrate` as the database's owner", ErrSchemaOld, have, need)
	case have > need:
		return fmt.Errorf("%w (version %d, and this binary knows %d): upgrade fuelplan", ErrSchemaNew, have, need)
	}
	return nil
}

// Migrate creates or upgrades the schema. Any number of processes may call it at
// once. On a schema that is up to date it only reads, so it needs no owner's rights.
func (s *Store) Migrate(ctx context.Context) error {
	if err := s.CheckSchema(ctx); !errors.Is(err, ErrSchemaOld) {
		return err
	}
	// River's migrations cannot share a transaction, and a session lock is lost in
	// a pool, so the lock is held by an open transaction on a connection of its own.
	guard, err := pgx.ConnectConfig(ctx, s.pool.Config().ConnConfig)
	if err != nil {
		return fmt.Errorf("migrate: %w", err)
	}
	defer func() { _ = guard.Close(context.WithoutCancel(ctx)) }()
	err = pgx.BeginFunc(ctx, guard, func(tx pgx.Tx) error {
		if _, err := tx.Exec(ctx, `SELECT set_config('idle_in_transaction_session_timeout', '0', true), pg_advisory_xact_lock($1)`, migrationLock); err != nil {
			return err
		}
		if err := s.CheckSchema(ctx); !errors.Is(err, ErrSchemaOld) {
			return err
		}
		return s.upgrade(ctx)
	})
	if err != nil {
		return fmt.Errorf("migrate the schema, which needs its owner's rights: %w", err)
	}
	return nil
}

// RolesGranted reports whether the fuelplan roles exist and may use the schema.
// A migration goes on without them where its user may not create roles.
func (s *Store) RolesGranted(ctx context.Context) (granted bool, err error) {
	err = s.pool.QueryRow(ctx, `
		SELECT bool_and(coalesce(has_schema_privilege(to_regrole('fuelplan_' || name), $1, 'USAGE'), false))
		FROM unnest('{reader, order_writer, dispatcher, planner}'::text[]) AS name`, schema).Scan(&granted)
	return granted, err
}

// upgrade runs River's migrations first, so that ours can comment on its tables
// and grant rights to them, and our version vouches for both.
func (s *Store) upgrade(ctx context.Context) error {
	var exists bool
	if err := s.pool.QueryRow(ctx, `SELECT to_regnamespace($1) IS NOT NULL`, schema).Scan(&exists); err != nil {
		return err
	}
	// IF NOT EXISTS would ask for the right to create schemas even where an administrator has made this one.
	if !exists {
		if _, err := s.pool.Exec(ctx, `CREATE SCHEMA `+schema); err != nil {
			return err
		}
	}
	queue, err := rivermigrate.New(riverpgxv5.New(s.pool), &rivermigrate.Config{Schema: schema, Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		return err
	}
	if _, err := queue.Migrate(ctx, rivermigrate.DirectionUp, nil); err != nil {
		return err
	}
	db := stdlib.OpenDBFromPool(s.pool)
	defer func() { _ = db.Close() }()
	ours, err := goose.NewProvider(goose.DialectPostgres, db, migrations.Files,
		goose.WithTableName(versionTable), goose.WithDisableGlobalRegistry(true))
	if err != nil {
		return err
	}
	_, err = ours.Up(ctx)
	return err
}
