package scheduler

import (
	"flag"
	"fmt"
	"runtime"
	"strconv"
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/internal/testkit/pgtest"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
)

var benchmarkTanks = flag.Int("tanks", 15_000, "how many tanks BenchmarkForecastTanks has")

// syntheticTanks is the SQL for tanks of 30,000 l, three to a station, with hourly readings for
// the 90 days before day. Tank n sells 20 + n % 100 litres an hour, and is filled every ten days.
func syntheticTanks(count int) string {
	return fmt.Sprintf(`SELECT setseed(0.5); SET session_replication_role = replica;
		INSERT INTO depots (depot, lat, lon) VALUES ('D', 39.4, 22.9);
		INSERT INTO stations (station, lat, lon) SELECT 'S' || n, 39.4, 22.9 FROM generate_series(0, %[1]d / 3) AS n;
		INSERT INTO tanks (station, tank, product, capacity_litres) SELECT 'S' || n / 3, n, 'fuel ' || n %% 3, 30000 FROM generate_series(1, %[1]d) AS n;
		INSERT INTO readings (station, tank, time, litres)
		SELECT 'S' || n / 3, n, date '%[2]s' - make_interval(hours => ago), 28500 - (20 + n %% 100) * ((2400 - ago + n) %% 240) + 20 * random()
		FROM generate_series(2160, 1, -1) AS ago, generate_series(1, %[1]d) AS n;
		INSERT INTO deliveries (delivery_date, time, station, tank, product, litres)
		SELECT at::date, at::time, 'S' || n / 3, n, 'fuel ' || n %% 3, 240 * (20 + n %% 100)
		FROM generate_series(1, %[1]d) AS n, generate_series(n %% 240 + 1, 2160, 240) AS ago,
			LATERAL (SELECT date '%[2]s' - make_interval(hours => ago - 1) AS at) AS t WHERE ago > 1;`, count, day)
}

// BenchmarkForecastTanks reads every tank's readings from the database, forecasts it and
// stores its outlook. The memory is all that the process has taken from the system.
func BenchmarkForecastTanks(b *testing.B) {
	db := storetest.At(b, pgtest.Private(b).URL, syntheticTanks(*benchmarkTanks), `VACUUM ANALYZE`, `CHECKPOINT`)
	now, _ := time.Parse(time.DateOnly, day)
	for b.Loop() {
		now = now.Add(time.Second)
		if done, err := db.ForecastTanks(b.Context(), now, 0); err != nil || done.Tanks != *benchmarkTanks {
			b.Fatalf("%d tanks were forecast: %v", done.Tanks, err)
		}
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.Sys)/1e6, "MB")
	db.Want(`SELECT count(*) FROM tank_outlook WHERE abs(daily_litres / (24.0 * (20 + tank::integer % 100)) - 1) < 0.05`, strconv.Itoa(*benchmarkTanks))
}
