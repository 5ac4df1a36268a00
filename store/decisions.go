package store

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Refusal is the error for a request that names something that is not there, such
// as an unknown truck or a date with no plan. Nothing was changed.
type Refusal string //nolint:errname // A noun that reads well at the call, as model.Faults does.

func (r Refusal) Error() string { return string(r) }

// The methods below call the SQL functions that dispatchers may also call, and
// return their one-line account of what was done. An empty who is the database
// user, and an empty region is the only one.

// Pin asks that a station be served by one truck on a date.
func (s *Store) Pin(ctx context.Context, date, station, truck, who string) (string, error) {
	return s.call(ctx, `pin_station($1::date, $2, $3, $4)`, date, station, truck, who)
}

// Unpin undoes Pin.
func (s *Store) Unpin(ctx context.Context, date, station, who string) (string, error) {
	return s.call(ctx, `unpin_station($1::date, $2, $3)`, date, station, who)
}

// Lock keeps a trip of the current plan as it is in later plans of the date.
func (s *Store) Lock(ctx context.Context, date, truck string, trip int, who string) (string, error) {
	return s.call(ctx, `lock_trip($1::date, $2, $3, $4)`, date, truck, trip, who)
}

// Unlock undoes Lock. Trip 0 is all the truck's trips.
func (s *Store) Unlock(ctx context.Context, date, truck string, trip int, who string) (string, error) {
	return s.call(ctx, `unlock_trip($1::date, $2, nullif($3, 0), $4)`, date, truck, trip, who)
}

// Approve keeps scheduled runs from replacing the current plan. A version above 0 must be the current one.
func (s *Store) Approve(ctx context.Context, day Day, version int, who string) (string, error) {
	return s.call(ctx, `approve_plan($1::date, nullif($2, 0), nullif($3, ''), $4)`, day.Date, version, day.Region, who)
}

// Unapprove undoes Approve.
func (s *Store) Unapprove(ctx context.Context, day Day, who string) (string, error) {
	return s.call(ctx, `unapprove_plan($1::date, nullif($2, ''), $3)`, day.Date, day.Region, who)
}

// Choose makes a version, or one of its alternatives, current. Version 0 is the current version.
func (s *Store) Choose(ctx context.Context, day Day, version, alternative int, who string) (string, error) {
	return s.call(ctx, `choose_plan($1::date, nullif($2, 0), $3, nullif($4, ''), $5)`, day.Date, version, alternative, day.Region, who)
}

// Region returns the name if there is such a region, or the only region if the name is empty.
func (s *Store) Region(ctx context.Context, name string) (string, error) {
	return s.call(ctx, `named_region(nullif($1, ''))`, name)
}

// AskForPlan has a daemon plan a day again, with few changes or else afresh.
func (s *Store) AskForPlan(ctx context.Context, day Day, afresh bool, who string) (string, error) {
	if afresh {
		return s.call(ctx, `plan_afresh($1::date, nullif($2, ''), $3)`, day.Date, day.Region, who)
	}
	return s.call(ctx, `replan($1::date, nullif($2, ''), $3)`, day.Date, day.Region, who)
}

// AskForRest has a daemon plan the rest of a day from a local time.
func (s *Store) AskForRest(ctx context.Context, day Day, from model.Clock, who string) (string, error) {
	return s.call(ctx, `replan_from($1::date, $2::text::time, nullif($3, ''), $4)`, day.Date, from.String(), day.Region, who)
}

// Seen is the plan that a dispatcher was looking at.
type Seen struct {
	Day
	Version, Alternative int
}

// On gives a store whose decisions are refused unless the plan that was seen is
// still current. It shares the connections of s.
func (s *Store) On(seen Seen) *Store {
	on := *s
	on.seen = &seen
	return &on
}

func expectVersion(ctx context.Context, tx pgx.Tx, seen Seen) error {
	_, err := tx.Exec(ctx, `SELECT fuelplan.expect_version($1::date, $2, $3, nullif($4, ''))`, seen.Date, seen.Version, seen.Alternative, seen.Region)
	return err
}

func (s *Store) call(ctx context.Context, function string, args ...any) (string, error) {
	var answer string
	err := s.deciding(ctx, func(tx pgx.Tx) error { return tx.QueryRow(ctx, `SELECT fuelplan.`+function, args...).Scan(&answer) })
	if err != nil {
		return "", err
	}
	return answer, nil
}

// deciding runs one decision in a transaction.
func (s *Store) deciding(ctx context.Context, decide func(pgx.Tx) error) error {
	return refusalOr(pgx.BeginFunc(ctx, s.pool, func(tx pgx.Tx) error {
		if s.seen != nil {
			if err := expectVersion(ctx, tx, *s.seen); err != nil {
				return err
			}
		}
		return decide(tx)
	}), "ask the database")
}

// refusalOr gives a Refusal where the database turned down the values that it was
// given. Any other error is wrapped with what was being done, and nil stays nil.
func refusalOr(err error, doing string) error {
	const badData, brokenConstraint = "22", "23"
	refused, _ := errors.AsType[*pgconn.PgError](err)
	switch {
	case err == nil:
		return nil
	case refused != nil && strings.HasPrefix(refused.Code, badData):
		return Refusal(refused.Message)
	case refused != nil && strings.HasPrefix(refused.Code, brokenConstraint) && refused.ConstraintName != "":
		return Refusal("that breaks the rule “" + strings.ReplaceAll(refused.ConstraintName, "_", " ") + "”")
	}
	return fmt.Errorf("%s: %w", doing, err)
}

// NotAllowed reports whether an error came of the database user's lack of a right.
func NotAllowed(err error) bool {
	const insufficientPrivilege = "42501"
	refused, ok := errors.AsType[*pgconn.PgError](err)
	return ok && refused.Code == insufficientPrivilege
}
