package store

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Visit names a stop of the current plan. Truck and Trip are needed only where
// the station has several. Trip 0 is a top-up round.
type Visit struct {
	Date, Station, Truck string
	Trip                 *int
}

// Delivered is the real litres of one product at a stop. Product and Tank are needed only where the stop has several.
type Delivered struct {
	Product, Tank string
	Litres        model.Litres
}

// RecordLoaded records that a trip is loaded. A nil trip is the truck's next one, and a nil time is now.
func (s *Store) RecordLoaded(ctx context.Context, date, truck string, trip *int, at *time.Time, who string) (string, error) {
	return s.call(ctx, `record_loaded($1::date, $2, $3, $4, $5)`, date, truck, trip, at, who)
}

// RecordDelivered records a stop as done, with the planned litres except for those that are given.
func (s *Store) RecordDelivered(ctx context.Context, v Visit, differing []Delivered, at *time.Time, who string) (string, error) {
	const function = `record_delivered($1::date, $2, nullif($3, ''), $4, nullif($5, ''), nullif($6, ''), $7, $8, $9)`
	if len(differing) == 0 {
		return s.call(ctx, function, v.Date, v.Station, "", nil, "", v.Truck, v.Trip, at, who)
	}
	var answer string
	err := s.deciding(ctx, func(tx pgx.Tx) (err error) {
		for _, d := range differing {
			err = tx.QueryRow(ctx, `SELECT fuelplan.`+function, v.Date, v.Station, d.Product, int64(d.Litres), d.Tank, v.Truck, v.Trip, at, who).Scan(&answer)
			if err != nil {
				break
			}
		}
		return err
	})
	return answer, err
}

// RecordFailed records that a truck came to a station and could not deliver.
func (s *Store) RecordFailed(ctx context.Context, v Visit, reason string, at *time.Time, who string) (string, error) {
	return s.call(ctx, `record_failed($1::date, $2, $3, nullif($4, ''), $5, $6, $7)`, v.Date, v.Station, reason, v.Truck, v.Trip, at, who)
}

// UndoRecord takes back the record of a stop or, with no station, that its trip is loaded.
func (s *Store) UndoRecord(ctx context.Context, v Visit, who string) (string, error) {
	return s.call(ctx, `undo_record($1::date, $2, $3, nullif($4, ''), $5)`, v.Date, v.Truck, v.Trip, v.Station, who)
}

// StopResult is what has become of a stop whose trip is loaded.
type StopResult struct {
	Truck   string
	Trip    int
	Station string
	// Status is aboard, done or failed.
	Status, Reason string
	// EndedAt is nil while the load is aboard.
	EndedAt   *time.Time
	Delivered []Delivered
}

// StopResults lists the stops of a day's loaded trips.
func (s *Store) StopResults(ctx context.Context, day Day) ([]StopResult, error) {
	list, err := scanAll(ctx, s.pool, func(r *StopResult) []any {
		return []any{&r.Truck, &r.Trip, &r.Station, &r.Status, &r.Reason, &r.EndedAt, &r.Delivered}
	}, `SELECT truck, trip, station, p.status, coalesce(p.reason, ''), p.ended_at,
			(SELECT json_agg(d) FROM fuelplan.deliveries d WHERE d.id = ANY (r.delivery_ids))
		FROM fuelplan.stop_progress p LEFT JOIN fuelplan.stop_results r USING (delivery_date, truck, trip, station)
		WHERE region = $1 AND delivery_date = $2::date AND p.status <> 'planned'`, day.Region, day.Date)
	return list, refusalOr(err, "read the deliveries of "+day.Date)
}
