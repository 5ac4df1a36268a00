package store

import (
	"context"
	"encoding/binary"
	"fmt"
	"strconv"
	"time"

	"github.com/fuelplan/fuelplan/internal/input/forecast"
	"github.com/fuelplan/fuelplan/internal/input/table"
	"github.com/fuelplan/fuelplan/solver/model"
)

// tankQuery chooses tanks, and what their forecasts may know.
type tankQuery struct {
	// where is a condition on the tanks t and their stations s, with arguments from $4.
	where string
	args  []any
	// now bounds the readings.
	now model.LocalTime
	// planning is a date whose plan and orders are not counted on, or empty.
	planning string
	// seen, if set, is shown each tank's readings before they are cleaned.
	seen func([]forecast.Reading)
}

// historyDays is how far back readings count, as SQL.
var historyDays = strconv.Itoa(int(forecast.History / model.LocalDay))

// postgresEpoch is where PostgreSQL counts its timestamps from.
var postgresEpoch = model.LocalDate("2000-01-01")

// forecastTanks holds the readings of one tank at a time. They come packed, as 8
// bytes of microseconds and 4 of litres each, since a network has tens of millions.
func forecastTanks(ctx context.Context, db querier, q tankQuery) ([]model.Tank, error) {
	var (
		packed     []byte
		deliveries []forecast.Delivery
		readings   []forecast.Reading
		tanks      []model.Tank
	)
	err := eachRow(ctx, db, table.Tanks, func(*model.Tank) []any { return []any{&packed, &deliveries} }, func(tank model.Tank) {
		for readings = readings[:0]; len(packed) > 0; packed = packed[12:] {
			readings = append(readings, forecast.Reading{
				At:     postgresEpoch + model.LocalTime(binary.BigEndian.Uint64(packed))/1_000_000,
				Litres: float64(int32(binary.BigEndian.Uint32(packed[8:]))),
			})
		}
		if q.seen != nil {
			q.seen(readings)
		}
		tank.Forecast = forecast.Tank(&tank, readings, deliveries, q.now)
		tanks, deliveries = append(tanks, tank), nil
	}, `SELECT {columns},
			(SELECT string_agg(timestamp_send(r.time) || int4send(r.litres), '') FROM fuelplan.readings r
			 WHERE (r.station, r.tank) = (t.station, t.tank) AND r.time >= $1::timestamp AND r.time < $2::timestamp),
			(SELECT json_agg(json_build_object('at', to_char(coalesce(d.arrives_local, d.delivery_date), 'YYYY-MM-DD HH24:MI:SS'),
			                                   'untimed', d.arrives_local IS NULL, 'litres', d.litres))
			 FROM fuelplan.tank_deliveries d
			 WHERE (d.station, d.tank) = (t.station, t.tank) AND d.delivery_date >= $1::timestamp::date
			   AND (d.status = 'delivered' OR d.delivery_date IS DISTINCT FROM nullif($3, '')::date))
		FROM (SELECT t.* FROM fuelplan.tanks t JOIN fuelplan.stations s USING (station) WHERE `+q.where+`
		      ORDER BY length(station), station COLLATE "C", length(tank), tank COLLATE "C" OFFSET 0) AS t`,
		append([]any{(q.now - forecast.History).String(), q.now.String(), q.planning}, q.args...)...)
	return tanks, err
}

// tanks forecasts the region's tanks from the readings before the date. A day that is
// under way, or only being edited, keeps the forecasts of its plan, and so its orders.
func (r inputReader) tanks(ctx context.Context) error {
	p := r.Problem
	zone, err := time.LoadLocation(p.TimeZone)
	if err != nil {
		return fmt.Errorf("the time zone: %w", err)
	}
	var skips [][2]string
	err = r.tx.QueryRow(ctx, `
		SELECT (SELECT json_agg(json_build_array(station, tank)) FROM fuelplan.tank_skips WHERE delivery_date = $2::date),
			(SELECT outline -> 'tanks' FROM fuelplan.plans WHERE is_current AND region = $1 AND delivery_date = $2::date
			 AND ($3 OR EXISTS (SELECT FROM fuelplan.loaded_trips WHERE region = $1 AND delivery_date = $2::date)))`,
		r.Region, r.Date, r.revising != nil).Scan(&skips, &p.Tanks)
	if err == nil && p.Tanks == nil {
		start := model.LocalDate(r.Date)
		r.forecastAt = start.In(zone)
		if now := time.Now().In(zone); now.Before(r.forecastAt) {
			r.forecastAt, start = now, model.LocalTimeOf(now).Midnight()+model.LocalDay
		}
		p.Tanks, err = forecastTanks(ctx, r.tx, tankQuery{where: `s.region = $4`, args: []any{r.Region}, now: start, planning: r.Date})
	}
	skipped, known := map[[2]string]bool{}, map[string]bool{}
	for _, skip := range skips {
		skipped[skip] = true
	}
	for _, station := range p.Stations {
		known[station.Code] = true
	}
	kept := p.Tanks[:0]
	for _, tank := range p.Tanks {
		// A date that is over a year away gets no orders from today's readings.
		if f := tank.Forecast; f != nil && model.LocalDate(r.Date)-f.ReadAt > 365*model.LocalDay {
			tank.Forecast = nil
		}
		if tank.Skip = skipped[[2]string{tank.Station, tank.Code}]; known[tank.Station] {
			kept = append(kept, tank)
		}
	}
	p.Tanks = kept
	return err
}

// absences is read only for a day that looks ahead, so that other days' digests do not depend on it.
func (r inputReader) absences(ctx context.Context) (err error) {
	if r.Problem.LooksAhead() {
		r.Problem.Absences, err = scanAll(ctx, r.tx, func(a *model.Absence) []any { return []any{&a.Truck, &a.From, &a.To} }, `
			SELECT truck, to_char(greatest(from_date, $2::date + 1), 'YYYY-MM-DD'), to_char(least(to_date, $2::date + 31), 'YYYY-MM-DD')
			FROM fuelplan.unavailable JOIN fuelplan.trucks USING (truck) JOIN fuelplan.depots d USING (depot)
			WHERE d.region = $1 AND to_date > $2::date AND from_date <= $2::date + 31 ORDER BY truck COLLATE "C", from_date, to_date`, r.Region, r.Date)
	}
	return err
}

// SkipTank says whether a tank is to get no order of fuelplan's on a date.
func (s *Store) SkipTank(ctx context.Context, date, station, tank string, skip bool, who string) (string, error) {
	return s.call(ctx, `skip_tank($1::date, $2, $3, $4, $5)`, date, station, tank, skip, who)
}

// PruneReadings deletes the readings from before a time on its zone's wall clock, and returns their number.
func (s *Store) PruneReadings(ctx context.Context, before time.Time) (int64, error) {
	tag, err := s.pool.Exec(ctx, `DELETE FROM fuelplan.readings WHERE time < $1::timestamp`, model.LocalTimeOf(before).String())
	if err != nil {
		return 0, fmt.Errorf("prune readings: %w", err)
	}
	return tag.RowsAffected(), nil
}
