package main

import (
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/configs"
	"github.com/fuelplan/fuelplan/internal/testkit/pgtest"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
	"github.com/fuelplan/fuelplan/store"
)

// everyRow writes a query for each table and view, of the columns that it has now.
const everyRow = `
	SELECT format('SELECT (%s)::text FROM %I ORDER BY 1', string_agg(quote_ident(attname), ', ' ORDER BY attnum), relname)
	FROM pg_class c JOIN pg_attribute ON attrelid = c.oid AND attnum > 0 AND NOT attisdropped
	WHERE relnamespace = 'fuelplan'::regnamespace AND relkind IN ('r', 'v') AND relname NOT IN ('schema_migrations', 'river_migration')
	GROUP BY relname`

func TestTheReleasesDatabaseOpensWhole(t *testing.T) {
	t.Parallel()
	url := restoreReleased(t)
	read := func(sql string) string {
		rows, err := storetest.Try(url, sql)
		if err != nil {
			t.Fatalf("%v\nin %s", err, sql)
		}
		return rows
	}
	before := map[string]string{}
	for query := range strings.SplitSeq(read(everyRow), "\n") {
		before[query] = read(query)
	}
	env := []string{"FUELPLAN_DATABASE_URL=" + url}
	succeeds := func(line string, wants ...string) {
		t.Helper()
		got := runFuelplan(t, env, strings.Fields(line)...)
		for _, want := range wants {
			if got.status != statusPlanned || !strings.Contains(got.stdout, want) {
				t.Errorf("%s lacks %q: %+v", line, want, got)
			}
		}
	}
	succeeds("migrate", "up to date")

	db := storetest.At(t, url)
	for query, rows := range before {
		db.Want(query, rows)
	}
	db.Want(`SELECT delivery_date, version, alternative, is_current, stale, approved_by FROM plan_versions ORDER BY 1, 2, 3`,
		"2024-03-01|1|0|f|f|", "2024-03-01|1|1|f|f|", "2024-03-01|2|0|f|f|", "2024-03-01|3|0|t|f|dispatcher", "2024-03-02|1|0|t|f|")
	db.Want(`SELECT station, order_ids FROM stops WHERE delivery_date = '2024-03-01' ORDER BY 1`, "A|{1,2}", "B|{3}", "C|{4}", "G|{6}")

	// A scheduled run would find the input unchanged, and leave these plans alone.
	defaults := configs.Default()
	for _, date := range []string{"2024-03-01", "2024-03-02"} {
		in, err := db.ReadInput(t.Context(), store.Day{Region: store.DefaultRegion, Date: date},
			store.Settings{Rules: defaults.Rules(), TimeZone: "UTC", RecentDays: defaults.RecentDays})
		if err != nil || !in.Unchanged() {
			t.Errorf("the input of %s counts as changed (error %v)", date, err)
		}
	}

	succeeds("report --date 2024-03-01", "Άλφα", "M1", "500 l fills no compartment")
	succeeds("report --date 2024-03-01 --version 1 --alternative 1", "Béta")
	succeeds("report --date 2024-03-01 --format sheets", "Άλφα", "School")
	succeeds("report --date 2024-03-02 --format html", "by hand", "9.4")
	succeeds("report --format csv --table manual_plans", "by hand", "42.53")
	if got := runFuelplan(t, env, "replay", "--date", "2024-03-02"); !strings.Contains(got.stdout, "The search has changed since run 4: that was version 1") ||
		!strings.Contains(got.stdout+got.stderr, "4 matches") && !strings.Contains(got.stderr, "4 does not match") {
		t.Errorf("%+v", got)
	}

	// The job that the release left waiting is the one that gets done.
	daemon := startServe(t, env...)
	db.Await(`SELECT status, kind, asked_by, job_id FROM runs WHERE delivery_date = '2024-03-03'`, "succeeded|replan|dispatcher|1")
	daemon.stop()
	db.Want(`SELECT station, litres FROM assignments WHERE delivery_date = '2024-03-03'`, "C|2000")

	// The pin and the lock still bind.
	runFuelplan(t, env, "plan", "--date", "2024-03-01", "--iterations", "2000")
	db.Want(`SELECT version, stations, locked FROM trips WHERE delivery_date = '2024-03-01' AND truck = 'T2'`, "4|{A,C}|t")
}

// The release sent its UTF-8 as if it were the database's encoding. The second byte of ρ is no character in WIN1253.
func TestNamesThatTheReleaseGarbledAreRepaired(t *testing.T) {
	t.Parallel()
	url := pgtest.URLEncoded(t, "WIN1253")
	restoreInto(t, url+"&client_encoding=WIN1253", "client_encoding = 'UTF8'", "client_encoding = 'WIN1253'", "School", "Λάρισα", "petrol", "βενζίνη", "'G'", "'Γ'", `"G"`, `"Γ"`)
	for _, step := range [][2]string{
		{"WIN1253", `UPDATE plans p SET orders_digest = b.orders_digest FROM order_books b WHERE b.delivery_date = p.delivery_date`},
		{"UTF8", `INSERT INTO stations (station, name) VALUES ('N', 'Βόλος')`},
	} {
		if _, err := storetest.Try(url+"&client_encoding="+step[0], step[1]); err != nil {
			t.Fatal(err)
		}
	}
	db := storetest.At(t, url+"&client_encoding=UTF8")
	db.Want(`SELECT station, name FROM stations WHERE station IN ('A', 'F', 'N', 'Γ') ORDER BY 1`, "A|Άλφα", "F|Λάρισα", "N|Βόλος", "Γ|Garage")
	db.Want(`SELECT station_name, product, stale FROM assignments WHERE delivery_date = '2024-03-02' AND station = 'A'
		UNION ALL SELECT station_name, product, stale FROM unserved_orders`, "Άλφα|diesel|f", "Gamma|βενζίνη|f")
	env := []string{"FUELPLAN_DATABASE_URL=" + url}
	if got := mustRun(t, env, "report", "--date", "2024-03-01", "--format", "sheets"); !strings.Contains(got.stdout, "Λάρισα") {
		t.Errorf("the sheets lack the name:\n%s", got.stdout)
	}
	mustRun(t, env, "plan", "--date", "2024-03-02", "--iterations", "2000")
}
