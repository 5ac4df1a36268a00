package store

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/fuelplan/fuelplan/solver/model"
)

// TankRow is a row of the view tank_outlook.
type TankRow struct {
	model.TankOutlook
	Region, StationName string
}

func tankRows(ctx context.Context, db querier, rest string, args ...any) ([]TankRow, error) {
	return scanAll(ctx, db, func(t *TankRow) []any {
		return []any{&t.Region, &t.Station, &t.StationName, &t.Tank, &t.Product, &t.Litres, &t.RunsOutAt, &t.NextDelivery, &t.AtRisk, &t.Doubt}
	}, `SELECT region, station, station_name, tank, product, coalesce(litres_now, 0), runs_out_at, next_delivery, at_risk, coalesce(doubt, '')
		FROM fuelplan.tank_outlook `+rest, args...)
}

// Refresh is what ForecastTanks did.
type Refresh struct {
	// Tanks is 0 where there was nothing to do.
	Tanks int
	// AtRisk lists the tanks that are at risk now and were not before, by region.
	AtRisk []TankRow
}

// ForecastTanks brings the view tank_outlook up to a time, which is in the schedule's
// zone, unless all of it is younger than age.
func (s *Store) ForecastTanks(ctx context.Context, now time.Time, age time.Duration) (done Refresh, err error) {
	err = pgx.BeginFunc(ctx, s.pool, func(tx pgx.Tx) error {
		// Of several daemons, one does the work.
		var locked, due bool
		if err := tx.QueryRow(ctx, `SELECT pg_try_advisory_xact_lock(hashtext('fuelplan.forecast')) FROM set_config('jit', 'off', true)`).Scan(&locked); !locked {
			return err
		}
		err := tx.QueryRow(ctx, `SELECT EXISTS (SELECT FROM fuelplan.tanks LEFT JOIN fuelplan.tank_forecasts USING (station, tank)
			WHERE (forecast_at > $1) IS NOT TRUE)`, now.Add(-age)).Scan(&due)
		if !due {
			return err
		}
		const atRisk = `WHERE at_risk ORDER BY region, could_run_out_at, station, tank`
		before, err := tankRows(ctx, tx, atRisk)
		if err != nil {
			return err
		}
		tanks, err := forecastTanks(ctx, tx, tankQuery{where: "true", now: model.LocalTimeOf(now) + 60})
		if err != nil {
			return err
		}
		if err := saveForecasts(ctx, tx, tanks, now); err != nil {
			return err
		}
		known := map[[2]string]bool{}
		for _, t := range before {
			known[[2]string{t.Station, t.Tank}] = true
		}
		after, err := tankRows(ctx, tx, atRisk)
		done = Refresh{len(tanks), slices.DeleteFunc(after, func(t TankRow) bool { return known[[2]string{t.Station, t.Tank}] })}
		return err
	})
	if err != nil {
		return Refresh{}, fmt.Errorf("forecast the tanks: %w", err)
	}
	return done, nil
}

// TankCount is how a region's tanks stand.
type TankCount struct {
	Region                 string
	Tanks, AtRisk, InDoubt int
}

// CountTanks counts the tanks of each region that has any.
func (s *Store) CountTanks(ctx context.Context) ([]TankCount, error) {
	list, err := scanAll(ctx, s.pool, func(c *TankCount) []any { return []any{&c.Region, &c.Tanks, &c.AtRisk, &c.InDoubt} },
		`SELECT region, count(*), count(*) FILTER (WHERE at_risk), count(doubt) FROM fuelplan.tank_outlook GROUP BY region ORDER BY region`)
	return list, refusalOr(err, "count the tanks")
}

// saveForecasts stores how tanks stand at a time, unless a later forecast is stored.
func saveForecasts(ctx context.Context, tx pgx.Tx, tanks []model.Tank, at time.Time) error {
	type row struct {
		Station       string        `json:"station"`
		Tank          string        `json:"tank"`
		Litres        *model.Litres `json:"litres_now"`
		RunsOut       *time.Time    `json:"runs_out_at"`
		CouldRunOut   *time.Time    `json:"could_run_out_at"`
		Daily         *model.Litres `json:"daily_litres"`
		Doubt         string        `json:"doubt,omitempty"`
		ForecastStart time.Time     `json:"forecast_at"`
	}
	if len(tanks) == 0 || at.IsZero() {
		return nil
	}
	now, rows := model.LocalTimeOf(at), make([]row, len(tanks))
	instant := func(t *model.LocalTime) *time.Time {
		if t == nil {
			return nil
		}
		return new(t.In(at.Location()))
	}
	for i, tank := range tanks {
		rows[i] = row{Station: tank.Station, Tank: tank.Code, Doubt: model.NoReading, ForecastStart: at}
		if tank.Forecast == nil {
			continue
		}
		litres, expected, earliest := tank.Unsupplied(now)
		r, f := &rows[i], tank.Forecast
		r.Litres, r.RunsOut, r.CouldRunOut, r.Daily, r.Doubt = &litres, instant(expected), instant(earliest), &f.Daily, f.Doubt
	}
	text, err := jsonText(rows)
	if err != nil {
		return err
	}
	// The order keeps two writers from locking each other's rows.
	_, err = tx.Exec(ctx, `
		INSERT INTO fuelplan.tank_forecasts AS f
		SELECT fresh.* FROM json_populate_recordset(NULL::fuelplan.tank_forecasts, $1::json) AS fresh JOIN fuelplan.tanks USING (station, tank)
		ORDER BY station, tank
		ON CONFLICT (station, tank) DO UPDATE
		SET (forecast_at, litres_now, runs_out_at, could_run_out_at, daily_litres, doubt) = (excluded.forecast_at,
			excluded.litres_now, excluded.runs_out_at, excluded.could_run_out_at, excluded.daily_litres, excluded.doubt)
		WHERE f.forecast_at <= excluded.forecast_at`, text)
	return err
}
