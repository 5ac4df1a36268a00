package report_test

import (
	"io"
	"testing"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/internal/output/report/formats"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
)

// BenchmarkHTML reads and draws one of three years of synthetic 200-station days, and all of them.
func BenchmarkHTML(b *testing.B) {
	db := storetest.New(b, `
		INSERT INTO depots (depot, lat, lon) VALUES ('D', 39.5, 22);
		INSERT INTO stations (station, lat, lon) SELECT 'S' || n, 39.5 + sin(n) * n / 300, 22 + cos(n) * n / 300 FROM generate_series(1, 200) AS n;
		INSERT INTO trucks (truck, depot, compartments_litres) SELECT 'T' || n, 'D', array_fill(3000, '{11}') FROM generate_series(1, 50) AS n;
		INSERT INTO orders (delivery_date, station, product, litres)
		SELECT date '2022-01-01' + n, station, 'diesel', 5600 FROM stations, generate_series(0, 1095) AS n`)
	plan(b, db, "2022-01-01")
	// The other days are copies of the first, as far as a period reads them.
	db.SQL(`
		INSERT INTO plans OVERRIDING SYSTEM VALUE
		SELECT (jsonb_populate_record(p, jsonb_build_object('id', id + n, 'delivery_date', delivery_date + n))).*
		FROM plans p, generate_series(1, 1095) AS n;
		INSERT INTO plan_trips
		SELECT (jsonb_populate_record(t, jsonb_build_object('plan_id', plan_id + n))).* FROM plan_trips t, generate_series(1, 1095) AS n;
		ANALYZE`)
	for name, query := range map[string]report.Query{
		"day": on("2022-01-01"), "month": between("2022-01-01", "2022-01-31"), "three years": between("2022-01-01", "2024-12-31"),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if err := formats.Write(io.Discard, load(b, db.Store, query), formats.HTML); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
