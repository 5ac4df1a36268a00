package store

import (
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5/pgconn"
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

func (s *Store) call(ctx context.Context, function string, args ...any) (string, error) {
	const invalidParameter = "22023"
	var answer string
	err := s.pool.QueryRow(ctx, `SELECT fuelplan.`+function, args...).Scan(&answer)
	if refused, ok := errors.AsType[*pgconn.PgError](err); ok && refused.Code == invalidParameter {
		return "", Refusal(refused.Message)
	}
	if err != nil {
		return "", fmt.Errorf("ask the database: %w", err)
	}
	return answer, nil
}
