package store

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Day is one region's delivery date: what a run plans.
type Day struct {
	Region string
	// Date is YYYY-MM-DD.
	Date string
}

// Settings are the parts of a problem that the database does not hold.
type Settings struct {
	Rules model.Rules
	// TimeZone is an IANA name.
	TimeZone string
	// RecentDays is how many days back a truck's trips count as recent.
	RecentDays int
	// Revising is the plan that is to be changed, or nil. The tanks keep its forecasts,
	// and the stations of its loaded trips are read even if their orders are cancelled.
	Revising *Dispatch
}

// Input is a day as one snapshot of the database shows it.
type Input struct {
	// Problem has no Previous; see Current.
	Problem *model.Problem
	// Current is the trips of the current plan, and Approved says a dispatcher has approved it.
	Current  []model.Itinerary
	Approved bool

	ordersDigest []byte
	earlier      []earlierOrder
	// forecastAt is the moment that fresh forecasts of the tanks speak of, and else zero.
	forecastAt time.Time
	// planned has the input digests of the current and the newest version.
	planned [][]byte
}

// ReadInput reads all that is needed to plan a day, in one snapshot.
func (s *Store) ReadInput(ctx context.Context, day Day, settings Settings) (*Input, error) {
	in := &Input{Problem: &model.Problem{Date: day.Date, TimeZone: settings.TimeZone, Rules: settings.Rules}}
	err := s.inSnapshot(ctx, func(tx pgx.Tx) error {
		if err := planEachQuery(ctx, tx); err != nil {
			return err
		}
		r := inputReader{tx: tx, Day: day, Input: in, recentDays: settings.RecentDays, revising: settings.Revising}
		for _, read := range []func(context.Context) error{
			r.depots, r.stations, r.products, r.trucks, r.lastProducts, r.zones, r.supply, r.shifts, r.changeovers,
			r.orders, r.tanks, r.absences, r.manualPlans, r.pins, r.locks, r.plans, r.roads, r.hours,
		} {
			if err := read(ctx); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, fmt.Errorf("read the input of %s: %w", day.Date, err)
	}
	return in, nil
}

// planEachQuery rules out generic plans, which would search a list of a thousand sites anew for every road.
func planEachQuery(ctx context.Context, tx pgx.Tx) error {
	_, err := tx.Exec(ctx, `SELECT set_config('plan_cache_mode', 'force_custom_plan', true), set_config('jit', 'off', true)`)
	return err
}

// inputReader fills an Input, a table a method. Its queries order by bytes, so that
// a seed gives one plan on every server.
type inputReader struct {
	tx pgx.Tx
	Day
	*Input
	recentDays int
	revising   *Dispatch
}

// querier is a pool or a transaction.
type querier interface {
	Query(ctx context.Context, sql string, args ...any) (pgx.Rows, error)
}

// scanAll gives a value for each row of a query, and nil for no rows. fields lists where a row's columns go.
func scanAll[T any](ctx context.Context, db querier, fields func(*T) []any, sql string, args ...any) ([]T, error) {
	rows, _ := db.Query(ctx, sql, args...) // rows carries the error
	return pgx.AppendRows([]T(nil), rows, func(row pgx.CollectableRow) (T, error) {
		var value T
		err := row.Scan(fields(&value)...)
		return value, err
	})
}

func oneColumn[T any](value *T) []any { return []any{value} }

func itineraryFields(i *model.Itinerary) []any { return []any{&i.Truck, &i.Stations} }

func (r inputReader) locks(ctx context.Context) (err error) {
	r.Problem.Locks, err = scanAll(ctx, r.tx, itineraryFields,
		`SELECT truck, stations FROM fuelplan.locks JOIN fuelplan.trucks USING (truck) JOIN fuelplan.depots d USING (depot)
		WHERE d.region = $1 AND delivery_date = $2::date ORDER BY truck COLLATE "C", trip`, r.Region, r.Date)
	return err
}

func (r inputReader) plans(ctx context.Context) error {
	err := r.tx.QueryRow(ctx, `
		SELECT (SELECT orders_digest FROM fuelplan.order_books WHERE region = $1 AND delivery_date = $2::date),
			coalesce(bool_or(is_current AND approved_at IS NOT NULL), false),
			CASE WHEN bool_or(is_current) THEN array_agg(input_digest) FILTER (WHERE is_current OR run_id = newest) END
		FROM (SELECT is_current, approved_at, input_digest, run_id,
		             max(run_id) FILTER (WHERE was_current) OVER () AS newest
		      FROM fuelplan.plans WHERE region = $1 AND delivery_date = $2::date) AS versions`,
		r.Region, r.Date).Scan(&r.ordersDigest, &r.Approved, &r.planned)
	if err != nil {
		return err
	}
	r.Current, err = scanAll(ctx, r.tx, itineraryFields,
		`SELECT truck, stations FROM fuelplan.plan_trips t JOIN fuelplan.plans p ON p.id = t.plan_id
		WHERE is_current AND region = $1 AND delivery_date = $2::date ORDER BY truck COLLATE "C", trip`, r.Region, r.Date)
	return err
}

// involved drops the stations that the day does not mention.
func involved(p *model.Problem, also ...string) []model.Station {
	named := map[string]bool{}
	for _, station := range also {
		named[station] = true
	}
	for _, order := range p.Orders {
		named[order.Station] = true
	}
	for _, tank := range p.Tanks {
		named[tank.Station] = true
	}
	for _, pin := range p.Pins {
		named[pin.Station] = true
	}
	trips := slices.Clone(p.Locks)
	for _, plan := range p.ManualPlans {
		trips = append(trips, plan.Trips...)
	}
	for _, trip := range trips {
		for _, station := range trip.Stations {
			named[station] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(p.Stations), func(s model.Station) bool { return !named[s.Code] })
}
