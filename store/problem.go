package store

import (
	"context"
	"fmt"
	"slices"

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
}

// Input is a day as one snapshot of the database shows it.
type Input struct {
	// Problem has no Previous; see Current.
	Problem *model.Problem
	// Current is the trips of the current plan, and Approved says a dispatcher has approved it.
	Current  []model.Itinerary
	Approved bool

	ordersDigest []byte
	// planned has the input digests of the current and the newest version.
	planned [][]byte
}

// ReadInput reads all that is needed to plan a day, in one snapshot.
func (s *Store) ReadInput(ctx context.Context, day Day, settings Settings) (*Input, error) {
	in := &Input{Problem: &model.Problem{Date: day.Date, TimeZone: settings.TimeZone, Rules: settings.Rules}}
	err := s.inSnapshot(ctx, func(tx pgx.Tx) error {
		// A generic plan would search a list of a thousand sites anew for every road.
		if _, err := tx.Exec(ctx, `SELECT set_config('plan_cache_mode', 'force_custom_plan', true), set_config('jit', 'off', true)`); err != nil {
			return err
		}
		r := inputReader{tx: tx, Day: day, Input: in, recentDays: settings.RecentDays}
		for _, read := range []func(context.Context) error{
			r.depots, r.stations, r.products, r.trucks, r.zones,
			r.orders, r.manualPlans, r.pins, r.locks, r.plans, r.roads,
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

// inputReader fills an Input, a table a method. Its queries convert to the model's
// whole units, and order by bytes, so that a seed gives one plan on every server.
type inputReader struct {
	tx pgx.Tx
	Day
	*Input
	recentDays int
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

const positionSQL = `CASE WHEN lat IS NOT NULL THEN json_build_object('lat', lat, 'lon', lon) END`

func (r inputReader) depots(ctx context.Context) (err error) {
	r.Problem.Depots, err = scanAll(ctx, r.tx, func(d *model.Depot) []any {
		return []any{&d.Code, &d.Name, &d.Position, &d.Products}
	}, `SELECT depot, name, `+positionSQL+`, nullif(products, '{}')
		FROM fuelplan.depots WHERE region = $1 ORDER BY depot COLLATE "C"`, r.Region)
	return err
}

func (r inputReader) stations(ctx context.Context) (err error) {
	r.Problem.Stations, err = scanAll(ctx, r.tx, func(s *model.Station) []any {
		return []any{&s.Code, &s.Name, &s.Position, &s.Opens, &s.Closes, &s.Service, &s.Trucks}
	}, `SELECT station, name, `+positionSQL+`, extract(epoch FROM opens)::bigint, extract(epoch FROM closes)::bigint,
			floor(service_minutes * 60 + 0.5)::bigint, nullif(trucks, '{}')
		FROM fuelplan.stations WHERE region = $1 ORDER BY length(station), station COLLATE "C"`, r.Region)
	return err
}

func (r inputReader) products(ctx context.Context) (err error) {
	r.Problem.Products, err = scanAll(ctx, r.tx, func(p *model.Product) []any {
		return []any{&p.Code, &p.Density, &p.UNNumber}
	}, `SELECT product, coalesce(kg_per_litre * 1000, 0)::bigint, un_number FROM fuelplan.products ORDER BY product COLLATE "C"`)
	return err
}

func (r inputReader) trucks(ctx context.Context) (err error) {
	r.Problem.Trucks, err = scanAll(ctx, r.tx, func(t *model.Truck) []any {
		return []any{
			&t.Code, &t.Depot, &t.Compartments, &t.Loading, &t.MinFill, &t.MaxFill, &t.Baffled, &t.PayloadKg, &t.Products,
			&t.CostPerKm, &t.CostPerHour, &t.FixedCost, &t.ShiftStart, &t.ShiftEnd, &t.MaxTrips, &t.MaxStops,
			&t.Unavailable, &t.RecentTrips,
		}
	}, `WITH lately AS (
			SELECT id FROM fuelplan.plans WHERE is_current AND delivery_date < $2::date AND delivery_date >= $2::date - $3::integer
		), recent AS (
			SELECT truck, count(*) AS trips
			FROM (SELECT truck FROM fuelplan.plan_trips WHERE plan_id IN (TABLE lately)
			      UNION ALL
			      SELECT truck FROM fuelplan.plan_rounds WHERE plan_id IN (TABLE lately)) AS driven
			GROUP BY truck
		)
		SELECT truck, depot, compartments_litres, loading, (min_fill * 1000000)::bigint, (max_fill * 1000000)::bigint,
			baffled, coalesce(payload_kg, 0), nullif(t.products, '{}'),
			(cost_per_km * 1000000)::bigint, (cost_per_hour * 1000000)::bigint, (fixed_cost * 1000000)::bigint,
			extract(epoch FROM shift_start)::bigint, extract(epoch FROM shift_end)::bigint, max_trips, coalesce(max_stops, 0),
			EXISTS (SELECT FROM fuelplan.unavailable u WHERE u.truck = t.truck AND $2::date BETWEEN from_date AND to_date),
			coalesce(recent.trips, 0)
		FROM fuelplan.trucks t JOIN fuelplan.depots d USING (depot) LEFT JOIN recent USING (truck)
		WHERE d.region = $1 ORDER BY length(truck), truck COLLATE "C"`, r.Region, r.Date, r.recentDays)
	return err
}

func (r inputReader) zones(ctx context.Context) (err error) {
	r.Problem.Zones, err = scanAll(ctx, r.tx, func(z *model.Zone) []any {
		return []any{&z.From, &z.PerM3, &z.PerM3Km}
	}, `SELECT (from_km * 1000)::bigint, (per_m3 * 1000000)::bigint, (per_m3_km * 1000000)::bigint FROM fuelplan.zones ORDER BY from_km`)
	return err
}

// historyLength is how many of a station's latest deliveries describe a top-up.
const historyLength = 50

func (r inputReader) orders(ctx context.Context) (err error) {
	r.Problem.Orders, err = scanAll(ctx, r.tx, func(o *model.Order) []any {
		return []any{
			&o.ID, &o.Station, &o.Product, &o.Litres, &o.MinLitres, &o.MaxLitres, &o.ReturnLitres, &o.Priority,
			&o.TopUp, &o.Spread, &o.History,
		}
	}, `SELECT id, station, product, litres, coalesce(min_litres, 0), coalesce(max_litres, 0), return_litres, priority,
			top_up, (spread * 1000000)::bigint,
			CASE WHEN top_up THEN (
				SELECT array_agg(litres ORDER BY delivery_date, litres)
				FROM (SELECT d.delivery_date, d.litres FROM fuelplan.deliveries d
				      WHERE d.station = o.station AND d.product = o.product AND d.delivery_date < o.delivery_date
				      ORDER BY d.delivery_date DESC, d.litres DESC LIMIT $3) AS latest) END
		FROM fuelplan.orders o JOIN fuelplan.stations s USING (station)
		WHERE s.region = $1 AND delivery_date = $2::date
		ORDER BY length(station), station COLLATE "C", product COLLATE "C", top_up, litres,
			min_litres, max_litres, return_litres, priority, spread, id`, r.Region, r.Date, historyLength)
	return err
}

func (r inputReader) manualPlans(ctx context.Context) error {
	type trip struct {
		plan string
		model.Itinerary
	}
	trips, err := scanAll(ctx, r.tx, func(t *trip) []any { return []any{&t.plan, &t.Truck, &t.Stations} },
		`SELECT plan, truck, array_agg(station ORDER BY stop)
		FROM fuelplan.manual_plans JOIN fuelplan.stations s USING (station)
		WHERE s.region = $1 AND delivery_date = $2::date
		GROUP BY plan, truck, trip ORDER BY plan COLLATE "C", length(truck), truck COLLATE "C", trip`, r.Region, r.Date)
	var plans []model.ManualPlan
	for i, t := range trips {
		if i == 0 || t.plan != trips[i-1].plan {
			plans = append(plans, model.ManualPlan{Name: t.plan})
		}
		last := &plans[len(plans)-1]
		last.Trips = append(last.Trips, t.Itinerary)
	}
	r.Problem.ManualPlans = plans
	return err
}

func (r inputReader) pins(ctx context.Context) (err error) {
	r.Problem.Pins, err = scanAll(ctx, r.tx, func(p *model.Pin) []any { return []any{&p.Station, &p.Truck} },
		`SELECT station, truck FROM fuelplan.pins JOIN fuelplan.stations s USING (station)
		WHERE s.region = $1 AND delivery_date = $2::date ORDER BY station COLLATE "C"`, r.Region, r.Date)
	return err
}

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
func involved(p *model.Problem) []model.Station {
	named := map[string]bool{}
	for _, order := range p.Orders {
		named[order.Station] = true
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
