package scheduler

import (
	"fmt"
	"syscall"
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/internal/testkit/pgtest"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
)

// shortLease saves the tests half a minute. A live run that is given up by mistake
// on a loaded machine must still leave exactly one plan.
const shortLease = 5 * time.Second

// wantOnePlanEach holds the promise of every disaster: each of the dates has exactly
// one plan in every region with orders, that plan is current and whole, no order is
// lost, no other date was planned, and nothing is left to do.
func wantOnePlanEach(db *storetest.DB, dates ...string) {
	db.Await(`SELECT DISTINCT delivery_date FROM plans WHERE delivery_date < '2099-01-01' ORDER BY 1`, dates...)
	awaitSweep(db)
	db.Await(`SELECT count(*) FROM runs WHERE status = 'running'`, "0")
	db.Await(`SELECT count(*) FROM river_job WHERE state <> 'completed'`, "0")
	db.Want(`SELECT delivery_date, region FROM plans JOIN regions USING (region) WHERE delivery_date < '2099-01-01'
		GROUP BY 1, 2 HAVING count(*) <> 1 OR NOT bool_and(is_current)`)
	for _, date := range dates {
		db.Want(fmt.Sprintf(`SELECT count(*) > 0, count(*) FILTER (WHERE o.litres IS DISTINCT FROM a.litres)
			FROM (SELECT * FROM orders WHERE delivery_date = '%[1]s') o
			FULL JOIN (SELECT * FROM assignments WHERE delivery_date = '%[1]s') a USING (station, product)`, date), "t|0")
	}
	db.Want(`SELECT run_id FROM run_history WHERE (status = 'succeeded') <> (version IS NOT NULL AND replayable)`)
}

// blockAt locks a table, and gives a function that waits until the daemon is stuck on it.
func blockAt(db *storetest.DB, table string) (holder *storetest.Session, awaitDaemon func()) {
	holder = db.Session()
	holder.SQL(`BEGIN; LOCK TABLE ` + table)
	return holder, func() {
		db.Await(`SELECT count(*) FROM pg_locks WHERE NOT granted AND relation = '`+table+`'::regclass
			AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`, "1")
	}
}

func TestAKilledDaemonsJobIsFinishedByAnother(t *testing.T) {
	t.Parallel()
	// Roads are read last, and the snapshot is written after all the plan's rows.
	for phase, table := range map[string]string{"reading": "roads", "solving": "", "writing": "snapshots"} {
		t.Run(phase, func(t *testing.T) {
			t.Parallel()
			db := storetest.New(t, storetest.Network, storetest.Orders(day))
			heir := recipeAt(t, db.URL, evening)
			if table == "" {
				doomed, gate := heir.gated(t)
				victim := doomed.launch(t)
				gate.awaitSolver()
				victim.kill()
			} else {
				holder, awaitDaemon := blockAt(db, table)
				victim := heir.launch(t)
				awaitDaemon()
				db.Want(`SELECT count(*) FROM assignments UNION ALL SELECT count(*) FROM cost_report`, "0", "0")
				victim.kill()
				holder.SQL(`COMMIT`)
			}
			heir.Lease = shortLease
			heir.launch(t)
			wantOnePlanEach(db, day)
			db.Want(`SELECT status, error LIKE '%sent no heartbeat%' FROM run_history WHERE run_id = 1`, "failed|t")
		})
	}
}

func TestAFrozenDaemonThatWakesUpWritesNothing(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day))
	heir := recipeAt(t, db.URL, evening)
	doomed, gate := heir.gated(t)
	sleeper := doomed.launch(t)
	gate.awaitSolver()
	sleeper.signal(syscall.SIGSTOP)
	// A daemon frozen inside a transaction loses its connections, as over a real network.
	db.SQL(`SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND state LIKE 'idle in%'`)

	heir.Lease = shortLease
	heir.launch(t)
	db.Await(succeeded, "1")
	gate.open()
	sleeper.signal(syscall.SIGCONT)
	sleeper.awaitLog("run failed")
	wantOnePlanEach(db, day)
}

func TestTheDaemonOutlivesADatabaseCrash(t *testing.T) {
	t.Parallel()
	for _, phase := range []string{"solving", "writing"} {
		t.Run(phase, func(t *testing.T) {
			t.Parallel()
			server := pgtest.Private(t)
			db := storetest.At(t, server.URL, storetest.Network, storetest.Orders(day))
			r, gate := recipeAt(t, db.URL, evening).gated(t)
			r.Lease = shortLease
			daemon := r.launch(t)
			gate.awaitSolver()
			if phase == "writing" {
				_, awaitDaemon := blockAt(db, "snapshots")
				gate.open()
				awaitDaemon()
				server.Crash()
			} else {
				server.Crash()
				gate.open()
			}
			daemon.awaitLog("run failed")
			server.Restart()
			wantOnePlanEach(db, day)
			db.Want(`SELECT status FROM run_history WHERE run_id = 1`, "failed")
			daemon.terminate()
		})
	}
}

func TestThreeDaemonsRacingGiveOnePlanEach(t *testing.T) {
	t.Parallel()
	// All three migrate the empty database at once, too.
	url := pgtest.URL(t)
	r := recipeAt(t, url, evening)
	r.Cron = "@every 1s"
	daemons := []*process{r.launch(t), r.launch(t), r.launch(t)}
	for _, daemon := range daemons {
		daemon.awaitLog("daemon started")
	}
	db := storetest.At(t, url, `
		INSERT INTO depots (depot, region) SELECT 'D' || n, 'r' || n FROM generate_series(1, 6) AS n;
		INSERT INTO stations (station, region) SELECT 'S' || n, 'r' || n FROM generate_series(1, 6) AS n;
		INSERT INTO trucks (truck, depot, compartments_litres) SELECT 'T' || n, 'D' || n, '{1000}' FROM generate_series(1, 6) AS n;
		INSERT INTO roads (from_site, to_site, km) SELECT 'D' || n, 'S' || n, n FROM generate_series(1, 6) AS n;
		INSERT INTO orders (delivery_date, station, product, litres)
		SELECT date, station, 'diesel', 1000 FROM stations, unnest('{2024-02-29, 2024-03-01}'::date[]) AS date`)
	db.Await(`SELECT count(*) FROM days WHERE answered >= 3 AND region <> 'default'`, "6")

	// Calm the schedule, so that there is an end to wait for.
	for _, daemon := range daemons {
		daemon.terminate()
	}
	r.Cron = nightly
	r.launch(t)
	wantOnePlanEach(db, "2024-02-29", day)
	db.Want(`SELECT count(*) FROM assignments`, "12")
	// No two runs ever worked on one day at one time.
	db.Want(`SELECT a.id, b.id FROM runs a JOIN runs b USING (region, delivery_date)
		WHERE a.id < b.id AND b.started_at < a.finished_at`)
}

// passThrough runs a daemon with a 02:30 schedule in Berlin, from shortly before a moment until after it.
func passThrough(t *testing.T, db *storetest.DB, moment string) *process {
	t.Helper()
	const lead = 3 * time.Second
	r := recipeAt(t, db.URL, moment)
	r.Cron, r.Zone, r.Skew = "30 2 * * *", "Europe/Berlin", r.Skew-lead
	daemon := r.launch(t)
	daemon.awaitLog("daemon started")
	time.Sleep(time.Until(instant(t, moment).Add(-r.Skew)))
	awaitSweep(db)
	return daemon
}

func TestTheNightWithNoHalfPastTwoIsPlanned(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders("2024-04-01"))
	passThrough(t, db, "2024-03-31T03:00:00+02:00")
	wantOnePlanEach(db, "2024-04-01")
	db.Want(`SELECT fired_at, asked FROM days WHERE delivery_date = '2024-04-01'`, "2024-03-31 01:00:00+00|1")
}

func TestTheNightWithTwoHalfPastTwosIsPlannedOnce(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders("2024-10-28"))
	first := passThrough(t, db, "2024-10-27T02:30:00+02:00")
	db.Await(`SELECT count(*) FROM assignments`, "2")
	first.terminate()
	// With other input, a second scheduled run would make a second version.
	db.SQL(`UPDATE roads SET km = km + 1`)
	passThrough(t, db, "2024-10-27T02:30:00+01:00")
	wantOnePlanEach(db, "2024-10-28")
	db.Want(`SELECT fired_at, asked FROM days WHERE delivery_date = '2024-10-28'`, "2024-10-27 00:30:00+00|1")
}

func TestThreeDaysDownAreCaughtUp(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network)
	for n := 1; n <= 6; n++ {
		db.SQL(storetest.Orders(fmt.Sprint("2024-03-0", n)))
	}
	// The very first start comes after its scheduled run.
	before := recipeAt(t, db.URL, evening).launch(t)
	wantOnePlanEach(db, day)
	before.kill()

	// The 2nd and the 3rd are over, and the scheduled run for the 6th is still to come.
	recipeAt(t, db.URL, "2024-03-04T21:00:00+02:00").launch(t)
	wantOnePlanEach(db, day, "2024-03-04", "2024-03-05")
	db.Want(`SELECT count(*) FROM orders`, "12")
}

func TestOnSIGTERMAPlanThatServesAllIsStored(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day))
	r, gate := recipeAt(t, db.URL, evening).gated(t)
	daemon := r.launch(t)
	gate.awaitSolver()
	daemon.terminate()
	db.Want(`SELECT status, note LIKE '%cut short%' FROM run_history`, "succeeded|t")
	db.Want(`SELECT count(*) FROM assignments`, "2")
	db.Want(allDone, "0")
}

func TestOnSIGTERMAnUnfinishedJobIsHandedBack(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day))
	heir := recipeAt(t, db.URL, evening)
	r, gate := heir.gated(t)
	r.Unfinished = true
	daemon := r.launch(t)
	gate.awaitSolver()
	daemon.terminate()
	db.Want(`SELECT status, error, version FROM run_history`, "failed|interrupted before the plan was ready|")

	// No rescue comes to its aid.
	heir.Lease = time.Hour
	heir.launch(t)
	wantOnePlanEach(db, day)
}

func TestOnSIGTERMABlockedWriteDoesNotHoldTheDaemon(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day))
	holder, awaitDaemon := blockAt(db, "snapshots")
	r := recipeAt(t, db.URL, evening)
	daemon := r.launch(t)
	awaitDaemon()
	daemon.terminate()
	holder.SQL(`COMMIT`)
	r.Lease = shortLease
	r.launch(t)
	wantOnePlanEach(db, day)
}
