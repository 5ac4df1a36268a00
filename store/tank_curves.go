package store

import (
	"cmp"
	"context"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/fuelplan/fuelplan/internal/input/forecast"
	"github.com/fuelplan/fuelplan/solver/model"
)

// TankChoice picks a page of a region's tanks, in the order of the view tank_outlook's run-out times.
type TankChoice struct {
	Day
	// Station is a code, or empty for all.
	Station       string
	Offset, Limit int
	// The tanks are forecast as they were known At a time, and come with their readings Since another.
	At, Since model.LocalTime
}

// TankCurve is a tank whose forecast counts on every planned delivery, with its readings as they came in.
type TankCurve struct {
	model.Tank
	Readings []TankReading
}

// TankReading is a row of the table readings.
type TankReading struct {
	At     model.LocalTime
	Litres float64
}

// TankCurves forecasts the chosen tanks afresh, and counts those of all pages.
func (s *Store) TankCurves(ctx context.Context, c TankChoice) (curves []TankCurve, total int, err error) {
	const chosen = `FROM fuelplan.tanks JOIN fuelplan.stations USING (station) LEFT JOIN fuelplan.tank_forecasts USING (station, tank)`
	err = s.inSnapshot(ctx, func(tx pgx.Tx) error {
		if err := planEachQuery(ctx, tx); err != nil {
			return err
		}
		var skips [][2]string
		err := tx.QueryRow(ctx, `SELECT count(*), (SELECT json_agg(json_build_array(station, tank)) FROM fuelplan.tank_skips WHERE delivery_date = $3::date)
			`+chosen+` WHERE region = $1 AND $2 IN ('', station)`, c.Region, c.Station, c.Date).Scan(&total, &skips)
		if err != nil {
			return err
		}
		tanks, err := forecastTanks(ctx, tx, tankQuery{
			where: `(t.station, t.tank) IN (SELECT station, tank ` + chosen + ` WHERE region = $4 AND $5 IN ('', station)
				ORDER BY runs_out_at, station, tank OFFSET $6 LIMIT $7)`,
			args: []any{c.Region, c.Station, c.Offset, c.Limit}, now: c.At,
			seen: func(readings []forecast.Reading) {
				curves = append(curves, TankCurve{Readings: readingsSince(readings, c.Since)})
			},
		})
		for i, tank := range tanks {
			tank.Skip = slices.Contains(skips, [2]string{tank.Station, tank.Code})
			curves[i].Tank = tank
		}
		return err
	})
	return curves, total, refusalOr(err, "read the tanks")
}

func readingsSince(readings []forecast.Reading, since model.LocalTime) (kept []TankReading) {
	for _, r := range readings {
		if r.At >= since {
			kept = append(kept, TankReading(r))
		}
	}
	slices.SortFunc(kept, func(a, b TankReading) int { return cmp.Compare(a.At, b.At) })
	return kept
}
