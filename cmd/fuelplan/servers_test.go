package main

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/internal/testkit/pgtest"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
)

func mustRun(t *testing.T, env []string, args ...string) outcome {
	t.Helper()
	got := runFuelplan(t, env, args...)
	if got.status != statusPlanned {
		t.Fatalf("%v: %+v", args, got)
	}
	return got
}

func TestAfterAFailoverTheDaemonPlansOnTheNewPrimary(t *testing.T) {
	t.Parallel()
	primary := pgtest.Private(t)
	storetest.At(t, primary.URL, storetest.Network)
	// The standby that stays one comes first in the URL, and the one that takes over comes last.
	standby, successor := primary.Standby(), primary.Standby()
	url := fmt.Sprintf("FUELPLAN_DATABASE_URL=postgres://postgres@%s,%s,%s/test?sslmode=disable",
		pgtest.OverTCP(t, standby.URL), pgtest.OverTCP(t, primary.URL), pgtest.OverTCP(t, successor.URL))
	zone, tomorrow := atNoon(t)
	daemon := startServe(t, zone, url, "FUELPLAN_SCHEDULE_CRON=0 6 * * *")
	daemon.await("/readyz", http.StatusOK, "")
	daemon.await("/metrics", http.StatusOK, "fuelplan_database_up 1")

	primary.Crash()
	daemon.await("/readyz", http.StatusServiceUnavailable, "")
	daemon.await("/metrics", http.StatusOK, "fuelplan_database_up 0")
	mustRun(t, []string{url}, "report") // a reader makes do with a standby

	db := storetest.At(t, successor.URL, `SELECT pg_promote()`)
	db.SQL(storetest.Orders(tomorrow))
	db.Await(`SELECT count(*) FROM assignments`, "2")
	daemon.await("/readyz", http.StatusOK, "")
	daemon.await("/metrics", http.StatusOK, "fuelplan_database_up 1")
	daemon.stop()
}

func TestServeIsNotReadyOnAServerThatOnlyReads(t *testing.T) {
	t.Parallel()
	db := storetest.New(t)
	daemon := startServe(t, "FUELPLAN_DATABASE_URL="+db.URL)
	db.Await(`SELECT count(*) FROM river_leader`, "1")
	alter := `SET default_transaction_read_only = off; COMMIT; DO $$ BEGIN EXECUTE format('ALTER DATABASE %%I SET default_transaction_read_only = %s', current_database()); END $$;`
	db.SQL(fmt.Sprintf(alter, "on") + `COMMIT; SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()`)
	db.Await(`SELECT count(*) > 0 FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'fuelplan'`, "t")
	daemon.await("/day", http.StatusOK, "")
	daemon.await("/readyz", http.StatusServiceUnavailable, "")
	daemon.await("/metrics", http.StatusOK, "fuelplan_database_up 0")

	// Sessions that began read-only stay so, and must be replaced.
	db.SQL(fmt.Sprintf(alter, "off"))
	daemon.await("/readyz", http.StatusOK, "")
	if log := daemon.stop(); !strings.Contains(log, "is a standby or is read-only") {
		t.Errorf("the log lacks the cause:\n%s", log)
	}
}

func TestEverythingWorksBehindPgBouncerWithNothingSet(t *testing.T) {
	t.Parallel()
	direct := pgtest.URL(t)
	zone, tomorrow := atNoon(t)
	env := []string{zone, "FUELPLAN_DATABASE_URL=" + pgtest.BehindPgBouncer(t, direct), "FUELPLAN_SCHEDULE_CRON=@every 1s"}
	for _, line := range []string{
		"migrate", "import ../../examples/volos", "plan --date 2024-03-01 --iterations 2000", "approve --date 2024-03-01", "report --date 2024-03-01", "status",
	} {
		mustRun(t, env, strings.Fields(line)...)
	}
	daemon := startServe(t, env...)
	db := storetest.At(t, direct)
	for n, station := range []string{"9", "2"} {
		db.SQL(fmt.Sprintf(`INSERT INTO orders (delivery_date, station, product, litres) VALUES ('%s', '%s', 'diesel', 2900)`, tomorrow, station))
		db.Await(fmt.Sprintf(`SELECT count(DISTINCT station) FROM assignments WHERE delivery_date = '%s'`, tomorrow), fmt.Sprint(n+1))
	}
	daemon.await("/readyz", http.StatusOK, "")
	db.Await(`SELECT count(*) FROM runs WHERE status = 'running'`, "0")
	if log := daemon.stop(); strings.Contains(log, "SQLSTATE") {
		t.Errorf("the log has errors:\n%s", log)
	}
}

func TestNamesSurviveInADatabaseOfAnotherEncoding(t *testing.T) {
	t.Parallel()
	for encoding, names := range map[string]struct{ own, foreign string }{"LATIN1": {"Orléans", "Βόλος"}, "WIN1253": {"Λάρισα", "Orléans"}} {
		t.Run(encoding, func(t *testing.T) {
			t.Parallel()
			url := pgtest.URLEncoded(t, encoding)
			env := []string{"FUELPLAN_DATABASE_URL=" + url}
			mustRun(t, env, "migrate")
			db := storetest.At(t, url+"&client_encoding=UTF8", storetest.Network, storetest.Orders("2024-03-01"),
				fmt.Sprintf(`UPDATE stations SET station = '%[1]s', name = '%[1]s' WHERE station = 'A'`, names.own))
			importing := func(name string) outcome {
				file := filepath.Join(t.TempDir(), "stations.csv")
				if err := os.WriteFile(file, []byte("station,name,lat,lon\nN,"+name+",39,22\n"), 0o600); err != nil {
					t.Fatal(err)
				}
				return runFuelplan(t, env, "import", file)
			}
			if got := importing(names.foreign); got.status == statusPlanned || !strings.Contains(got.stderr, encoding) {
				t.Errorf("a name that the encoding lacks gives %+v", got)
			}
			if got := importing(names.own); got.status != statusPlanned {
				t.Fatalf("%+v", got)
			}
			db.Want(`SELECT name FROM stations WHERE station = 'N'`, names.own)

			mustRun(t, env, "plan", "--date", "2024-03-01", "--iterations", "2000")
			db.Want(`SELECT station, station_name FROM assignments WHERE product = 'diesel'`, names.own+"|"+names.own)
			if got := mustRun(t, env, "report", "--date", "2024-03-01"); !strings.Contains(got.stdout, names.own) {
				t.Errorf("%+v", got)
			}
		})
	}
}

func TestMigrateWarnsUntilTheRolesAreCreated(t *testing.T) {
	t.Parallel()
	server := pgtest.Private(t)
	if _, err := storetest.Try(server.URL, `CREATE ROLE humble LOGIN; CREATE SCHEMA fuelplan AUTHORIZATION humble`); err != nil {
		t.Fatal(err)
	}
	env := []string{"FUELPLAN_DATABASE_URL=" + pgtest.As(server.URL, "humble")}
	if got := mustRun(t, env, "migrate"); !strings.Contains(got.stderr, "SELECT fuelplan.grant_roles()") {
		t.Errorf("%+v", got)
	}
	// Done late, it gives the rights that it would have given at once.
	const rights = `SELECT grantee, table_name, privilege_type FROM information_schema.table_privileges WHERE grantee LIKE 'fuelplan%'
		UNION SELECT grantee, routine_name, privilege_type FROM information_schema.routine_privileges WHERE grantee LIKE 'fuelplan%' ORDER BY 1, 2, 3`
	storetest.At(t, server.URL, `SELECT fuelplan.grant_roles()`).Want(rights, storetest.New(t).SQL(rights))
	if got := mustRun(t, env, "migrate"); got.stderr != "" {
		t.Errorf("%+v", got)
	}
}
