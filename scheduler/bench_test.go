package scheduler

import (
	"context"
	"fmt"
	"runtime"
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/internal/testkit/pgtest"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// syntheticDay is the SQL for regions of stations scattered round a depot, each
// ordering three products for day, with three trucks for every four stations.
func syntheticDay(regions, stations int) string {
	return fmt.Sprintf(`SELECT setseed(0.5);
		INSERT INTO depots (depot, lat, lon, region)
		SELECT 'D' || r, 39.4, 22.9, CASE r WHEN 1 THEN 'default' ELSE 'region ' || r END FROM generate_series(1, %[1]d) AS r;
		INSERT INTO stations (station, name, lat, lon, region)
		SELECT depot || '-S' || n, 'Station ' || n, lat + random() - 0.5, lon + random() - 0.5, region FROM depots, generate_series(1, %[2]d) AS n;
		INSERT INTO trucks (truck, depot, compartments_litres)
		SELECT depot || '-T' || n, depot, '{2000, 2000, 2000, 3000, 3000, 3000, 4000, 4000, 5000, 5000}' FROM depots, generate_series(1, %[2]d * 3 / 4) AS n;
		INSERT INTO orders (delivery_date, station, product, litres)
		SELECT '%[3]s', station, product, 1000 * (2 + floor(random() * 4)) FROM stations, unnest('{diesel, unleaded, heating oil}'::text[]) AS product;`,
		regions, stations, day)
}

// solvedOnce searches briefly the first time, and from then on only prices the same trips again.
func solvedOnce(p Planner) solveFunc {
	var first *model.Plan
	return func(ctx context.Context, problem *model.Problem, _ model.Options) (_ *model.Plan, err error) {
		if first == nil {
			p.Options = model.Options{Method: model.Anneal, Iterations: 1000, Threads: 1}
			first, err = p.solve(ctx, problem)
		}
		if err != nil || first.Date == problem.Date {
			return first, err
		}
		day, err := model.NewDay(problem)
		if err != nil {
			return nil, err
		}
		plan, _ := day.Check(first.Trips)
		plan.Unserved = first.Unserved
		return &plan, nil
	}
}

// BenchmarkReadAndStore is a whole pass over 1,000 stations less the search: reading,
// validating, checking and storing, on a server that syncs to disk.
func BenchmarkReadAndStore(b *testing.B) {
	for _, c := range []struct{ name, roads string }{
		{"coordinates", ""},
		{"million_roads", `SET session_replication_role = replica;
			INSERT INTO roads SELECT a.site, b.site, round(5 + 50 * random()::numeric, 3), 0, round(5 + 60 * random()::numeric, 2), 'osrm'
			FROM sites a, sites b WHERE a.site <> b.site`},
	} {
		b.Run(c.name, func(b *testing.B) {
			db := storetest.At(b, pgtest.Private(b).URL, syntheticDay(1, 1000), c.roads, `VACUUM ANALYZE`, `CHECKPOINT`)
			p := plannerOf(db, solvedOnce(plannerOf(db, nil)))
			mustPlan(b, p, day)
			for b.Loop() {
				mustPlan(b, p, day)
			}
			db.Want(`SELECT count(DISTINCT station) FROM assignments`, "1000")
		})
	}
}

// BenchmarkAssignments reads one date's assignments among three years of 100-station days.
func BenchmarkAssignments(b *testing.B) {
	const days = 3 * 365
	db := storetest.New(b, syntheticDay(1, 100), fmt.Sprintf(`INSERT INTO orders (delivery_date, station, product, litres)
		SELECT delivery_date + n, station, product, litres FROM orders, generate_series(1, %d) AS n ORDER BY 1; ANALYZE`, days-1))
	date := func(n int) string {
		return time.Date(2024, time.March, 1+n%days, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
	}
	p := plannerOf(db, solvedOnce(plannerOf(db, nil)))
	for n := range days {
		mustPlan(b, p, date(n))
	}
	db.SQL(`VACUUM ANALYZE`)
	dispatcher := db.Session()
	for n := 0; b.Loop(); n += 37 {
		if rows := dispatcher.SQL(`SELECT * FROM assignments WHERE delivery_date = '` + date(n) + `' ORDER BY truck, trip, stop, compartment`); rows == "" {
			b.Fatal("no assignments for", date(n))
		}
	}
}

// BenchmarkFortyRegions plans 40 regions with one daemon and then with two, each a
// process with one thread, for the same number of moves. It needs two idle cores.
func BenchmarkFortyRegions(b *testing.B) {
	var seconds [2]float64
	for b.Loop() {
		for i := range seconds {
			db := storetest.At(b, pgtest.Private(b).URL, syntheticDay(40, 50), `ANALYZE`)
			r := recipeAt(b, db.URL, evening)
			r.Iterations = 100_000
			var daemons []*process
			for range i + 1 {
				daemons = append(daemons, r.launch(b))
			}
			// Watched from afar, so that the watching takes nothing from the daemons.
			watcher := db.Session()
			for deadline := time.Now().Add(20 * time.Minute); watcher.SQL(succeeded) != "40"; time.Sleep(time.Second) {
				if time.Now().After(deadline) {
					b.Fatal("the regions were not planned")
				}
			}
			var took float64
			if _, err := fmt.Sscan(db.SQL(`SELECT extract(epoch FROM max(finished_at) - min(started_at)) FROM runs`), &took); err != nil {
				b.Fatal(err)
			}
			seconds[i] += took
			for _, daemon := range daemons {
				daemon.terminate()
			}
		}
	}
	b.ReportMetric(seconds[0]/float64(b.N), "s-one-daemon")
	b.ReportMetric(seconds[1]/float64(b.N), "s-two-daemons")
	b.ReportMetric(seconds[1]/seconds[0], "ratio")
}

// BenchmarkMemoryOver200Runs gives a daemon's live heap and goroutines early and late in 200 runs of 100 stations.
func BenchmarkMemoryOver200Runs(b *testing.B) {
	for b.Loop() {
		db := storetest.New(b, syntheticDay(1, 100))
		d := daemonAt(b, db, nightly, evening, nil)
		d.Planner.Options = model.Options{Iterations: 2000, Threads: 1}
		d.sweepEvery = 50 * time.Millisecond
		planned := make(chan struct{}, 1)
		d.Planned = func(store.Day, *Outcome) { planned <- struct{}{} }
		stop := start(b, d)
		dispatcher := db.Session()
		for run := 1; run <= 200; run++ {
			if run > 1 {
				dispatcher.SQL(`SELECT replan('` + day + `')`)
			}
			<-planned
			if run == 20 || run == 100 || run == 200 {
				db.Await(`SELECT count(*) FROM river_job WHERE state <> 'completed'`, "0")
				var stats runtime.MemStats
				runtime.GC()
				runtime.GC() // the first only demotes what sync.Pools hold
				runtime.ReadMemStats(&stats)
				b.ReportMetric(float64(stats.HeapAlloc)/1e6, fmt.Sprint("heap-MB-at-", run))
				b.ReportMetric(float64(runtime.NumGoroutine()), fmt.Sprint("goroutines-at-", run))
			}
		}
		stop()
	}
}
