package scheduler

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/internal/testkit/pgtest"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

const (
	nightly = "0 20 * * *"
	// evening is after the nightly scheduled run for day.
	evening = "2024-02-29T21:00:00+02:00"

	succeeded = `SELECT count(*) FROM runs WHERE status = 'succeeded' AND delivery_date = '2024-03-01'`
	allDone   = `SELECT count(*) FROM days WHERE asked > answered`
)

// daemonAt is a daemon whose clock shows now, in Athens.
func daemonAt(tb testing.TB, db *storetest.DB, spec, now string, solve solveFunc) *Daemon {
	tb.Helper()
	return &Daemon{
		Planner: plannerOf(db, solve), Schedule: mustSchedule(tb, spec, "Europe/Athens", 1),
		skew: time.Until(instant(tb, now)), sweepEvery: 200 * time.Millisecond,
	}
}

// start runs the daemon until stop is called or the test ends.
func start(tb testing.TB, d *Daemon) (stop func()) {
	tb.Helper()
	ctx, cancel := context.WithCancel(context.Background())
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		if err := d.Run(ctx); err != nil {
			tb.Error(err)
		}
	}()
	stop = func() {
		cancel()
		<-ended
	}
	tb.Cleanup(stop)
	return stop
}

// awaitSweep returns once a daemon has swept from start to end, by asking it for a plan of a date far away.
func awaitSweep(db *storetest.DB) {
	for range 2 {
		db.SQL(`SELECT replan('2099-01-01', (SELECT min(region) FROM regions))`)
		db.Await(allDone, "0")
	}
}

func TestALaterRunPlansOnlyIfTheInputChanged(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day))
	start(t, daemonAt(t, db, "@every 1s", evening, storetest.TruckEach))
	const skippedSince = `SELECT count(*) >= 2 FROM runs WHERE status = 'skipped' AND id > (SELECT max(run_id) FROM plans)`
	db.Await(skippedSince, "t")
	db.Want(succeeded, "1")

	// River blocks a job that it remembers, and repeats one that it has forgotten; neither may show.
	db.SQL(`DELETE FROM river_job WHERE state = 'completed'; UPDATE roads SET km = 11 WHERE to_site = 'A'`)
	db.Await(`SELECT version, km FROM current_plans`, "2|62")
	db.Await(skippedSince, "t")
	db.Want(succeeded, "2")

	// Nor does a scheduled run undo a dispatcher's choice of the earlier version.
	db.SQL(`SELECT choose_plan('2024-03-01', 1); DELETE FROM runs WHERE status = 'skipped'`)
	db.Await(skippedSince, "t")
	db.Want(`SELECT version FROM current_plans`, "1")
}

func TestAScheduledRunWithNoOrdersGivesAnEmptyPlan(t *testing.T) {
	t.Parallel()
	db := storetest.New(t)
	start(t, daemonAt(t, db, "@every 1s", evening, storetest.TruckEach))
	db.Await(`SELECT delivery_date, region, trips FROM current_plans`, "2024-03-01|default|0")
}

func TestNoScheduledRunReplacesAnApprovedPlan(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day))
	mustPlan(t, plannerOf(db, storetest.TruckEach), day)
	db.SQL(`DELETE FROM orders WHERE station = 'B'`)
	var approved atomic.Bool
	start(t, daemonAt(t, db, "@every 1s", evening, during(func(context.Context) {
		if !approved.Swap(true) {
			db.SQL(`SELECT approve_plan('2024-03-01')`)
		}
	})))
	db.Await(`SELECT DISTINCT status, note FROM runs WHERE kind = 'scheduled' AND status <> 'running' ORDER BY 1`,
		"skipped|the current plan is approved", "succeeded|not made current: the current plan was approved meanwhile")
	db.Want(`SELECT version, stale FROM current_plans`, "1|t")

	db.SQL(`SELECT unapprove_plan('2024-03-01')`)
	db.Await(`SELECT plan_cost, stale FROM current_plans`, "11|f")
}

func TestAMissedRunRefreshesTomorrowButNotToday(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders("2024-02-29"), storetest.Orders(day))
	mustPlan(t, plannerOf(db, storetest.TruckEach), "2024-02-29")
	mustPlan(t, plannerOf(db, storetest.TruckEach), day)
	db.SQL(`UPDATE plans SET planned_at = '2024-02-27'; DELETE FROM orders WHERE station = 'B'`)
	start(t, daemonAt(t, db, nightly, evening, storetest.TruckEach))
	awaitSweep(db)
	db.Want(`SELECT delivery_date, version, stale FROM current_plans WHERE trips > 0 ORDER BY 1`, "2024-02-29|1|t", "2024-03-01|2|f")
}

func TestFailuresAndPanicsAreRetriedAndRecorded(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day))
	var calls atomic.Int32
	d := daemonAt(t, db, nightly, evening, func(ctx context.Context, p *model.Problem, o model.Options) (*model.Plan, error) {
		switch calls.Add(1) {
		case 1:
			return nil, errors.New("no luck")
		case 2:
			panic("a bug")
		}
		return storetest.TruckEach(ctx, p, o)
	})
	events := make(chan int, 10)
	d.Failed = func(_ store.Day, attempt int, _ error) { events <- attempt }
	d.Planned = func(_ store.Day, out *Outcome) { events <- -out.Version }
	start(t, d)
	db.Await(`SELECT attempt, status, error FROM run_history ORDER BY run_id`, "1|failed|no luck", "2|failed|panic: a bug", "3|succeeded|")
	if got := []int{<-events, <-events, <-events}; !slices.Equal(got, []int{1, 2, -1}) {
		t.Errorf("told of %v, want attempts 1 and 2 and then version 1", got)
	}
}

func TestBackOffDoublesUpToFiveMinutes(t *testing.T) {
	t.Parallel()
	for attempt, want := range map[int]time.Duration{1: time.Second, 2: 2 * time.Second, 9: 256 * time.Second, 10: 5 * time.Minute, 32767: 5 * time.Minute} {
		if got := backOff(attempt); got != want {
			t.Errorf("after attempt %d: %s, want %s", attempt, got, want)
		}
	}
}

// twoRegions moves the network to the region north, and adds one called east.
const twoRegions = `UPDATE depots SET region = 'north'; UPDATE stations SET region = 'north';
	INSERT INTO depots (depot, region) VALUES ('E', 'east');
	INSERT INTO stations (station, region) VALUES ('F', 'east');
	INSERT INTO trucks (truck, depot, compartments_litres) VALUES ('T9', 'E', '{1000}');
	INSERT INTO roads (from_site, to_site, km) VALUES ('E', 'F', 5), ('D', 'F', 1);
	INSERT INTO orders (delivery_date, station, product, litres) VALUES ('2024-03-01', 'F', 'diesel', 1000);`

func TestOneRegionsFailureDoesNotHoldUpAnother(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day), twoRegions)
	var repaired atomic.Bool
	start(t, daemonAt(t, db, nightly, evening, func(ctx context.Context, p *model.Problem, o model.Options) (*model.Plan, error) {
		if p.Depots[0].Code == "E" && !repaired.Load() {
			return nil, errors.New("no luck")
		}
		return storetest.TruckEach(ctx, p, o)
	}))
	db.Await(`SELECT DISTINCT region, status FROM runs WHERE status <> 'running' ORDER BY 1`, "east|failed", "north|succeeded")
	repaired.Store(true)
	db.Await(`SELECT region, truck, station FROM assignments ORDER BY 1, 2`, "east|T9|F", "north|T1|A", "north|T2|B")
}

func TestRenamingARegionNeverDeliversTwice(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day))
	start(t, daemonAt(t, db, nightly, evening, storetest.TruckEach))
	for _, name := range []string{"default", "north", "default"} {
		db.SQL(`UPDATE depots SET region = '` + name + `'; UPDATE stations SET region = '` + name + `'`)
		db.Await(`SELECT region, count(*) FROM assignments GROUP BY 1`, name+"|2")
	}
}

func TestAJobIsGivenUpOnceItsDateIsOver(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day))
	if err := db.Fire(t.Context(), day, instant(t, evening)); err != nil {
		t.Fatal(err)
	}
	start(t, daemonAt(t, db, nightly, "2024-03-02T00:00:01+02:00", storetest.TruckEach))
	db.Await(`SELECT status, note FROM run_history`, "skipped|the delivery date is over")
	db.Want(allDone, "0")
}

func TestAJobOutlastsTheSolversTime(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day))
	deadlines := make(chan time.Time, 1)
	d := daemonAt(t, db, nightly, evening, during(func(ctx context.Context) {
		deadline, _ := ctx.Deadline()
		deadlines <- deadline
	}))
	// River's defaults would cancel this after a minute, and rescue it after an hour.
	d.Planner.Options.Time = 2 * time.Hour
	earliest := time.Now().Add(2 * time.Hour)
	start(t, d)
	if deadline := <-deadlines; deadline.Before(earliest) {
		t.Errorf("the job must end by %s, before the solver's time is up", deadline)
	}
}

func TestAReplanAskedBySQLStaysNearTheCurrentPlan(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day))
	mustPlan(t, plannerOf(db, storetest.TruckEach), day)
	db.SQL(`SELECT approve_plan('2024-03-01'); INSERT INTO unavailable VALUES ('T1', '2024-03-01', '2024-03-01');
		SELECT replan('2024-03-01', who => 'night shift')`)
	// The date is long over, and polling stands in for LISTEN as behind a pooler.
	d := daemonAt(t, db, nightly, "2025-01-01T12:00:00Z", nil)
	d.PollOnly = true
	start(t, d)
	db.Await(`SELECT kind, asked_by, version FROM run_history WHERE run_id > 1 AND status = 'succeeded'`, "replan|night shift|2")
	// B stays with T2, which takes A along: 45 km against 60.
	db.Want(`SELECT station, from_truck, to_truck FROM changes`, "A|T1|T2")
	db.Want(`SELECT version, approved_by FROM current_plans`, "2|")
}

func TestOldSnapshotsArePrunedAndPlansKept(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day))
	mustPlan(t, plannerOf(db, storetest.TruckEach), day)
	mustPlan(t, plannerOf(db, storetest.TruckEach), day)
	db.SQL(`UPDATE snapshots SET stored_at = now() - interval '25 hours' WHERE run_id = 1`)
	d := daemonAt(t, db, nightly, evening, storetest.TruckEach)
	d.KeepSnapshots = 24 * time.Hour
	start(t, d)
	db.Await(`SELECT version, plan_cost, replayable FROM run_history ORDER BY 1`, "1|33|f", "2|33|t")
	if _, err := db.Recording(t.Context(), 1); !errors.As(err, new(store.Refusal)) {
		t.Errorf("a pruned run gives %v", err)
	}
}

func TestADaemonPlansNothingInASchemaNewerThanItself(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day), `INSERT INTO schema_migrations (version_id, is_applied) VALUES (9999, true)`)
	d := daemonAt(t, db, nightly, evening, storetest.TruckEach)
	causes := make(chan error, 100)
	d.Failed = func(_ store.Day, _ int, cause error) { causes <- cause }
	start(t, d)
	if cause := <-causes; !errors.Is(cause, store.ErrSchemaNew) {
		t.Error(cause)
	}
	db.Want(`SELECT count(*) FROM plans`, "0")
}

func TestThePlannersRoleIsEnoughForTheDaemon(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day), `CREATE ROLE nightly LOGIN IN ROLE fuelplan_planner`,
		`INSERT INTO runs (delivery_date, region, kind, alive_at) VALUES ('2024-01-01', 'default', 'manual', '2024-01-01')`)
	limited := storetest.At(t, pgtest.As(db.URL, "nightly"))
	d := daemonAt(t, limited, nightly, evening, editing(withManualPlans))
	d.KeepSnapshots, d.lease = time.Nanosecond, 10*time.Second
	if _, err := d.Planner.Replan(t.Context(), store.DefaultRegion, "2024-01-02", "night shift"); err != nil {
		t.Fatal(err)
	}
	start(t, d)
	db.Await(`SELECT count(*) FROM assignments`, "2")
	db.Await(`SELECT status, replayable FROM run_history WHERE run_id <= 2 ORDER BY run_id`, "failed|f", "succeeded|f")
	db.Await(`SELECT DISTINCT state FROM river_job`, "completed")
	db.Await(`SELECT count(*) FROM river_leader`, "1")
	if _, err := limited.Health(t.Context(), day); err != nil {
		t.Error(err)
	}
}
