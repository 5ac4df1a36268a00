package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/fuelplan/fuelplan/internal/input/osrm/osrmtest"
	"github.com/fuelplan/fuelplan/internal/testkit/pgtest"
)

func TestRoadsAreFilledInAlikeInAFolderAndInTheDatabase(t *testing.T) {
	t.Parallel()
	const typed = "from;to;km;toll\nD;A;12,5;1\n"
	// On the stand-in's map A is 10 km from D, and B, once moved, 30 km.
	const want = "A B 20 33.3, B A 20 33.3, B D 30 50.0, D A 12.5 16.7, D B 30 50.0"
	for _, inFolder := range []bool{true, false} {
		server, folder, url := osrmtest.Start(t, osrmtest.World{}), t.TempDir(), pgtest.URL(t)
		write := func(name, content string) {
			if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		run := func(phrase string, args ...string) {
			t.Helper()
			got := runFuelplan(t, []string{"FUELPLAN_DATABASE_URL=" + url, "FUELPLAN_OSRM_URL=" + server.URL}, args...)
			if got.status != 0 || !strings.Contains(got.stdout, phrase) {
				t.Fatalf("%v lacks %q: %+v", args, phrase, got)
			}
		}
		roads := func(phrase string, args ...string) {
			t.Helper()
			if inFolder {
				args = append(args, folder)
			} else {
				run("", "import", folder)
			}
			run(phrase, append([]string{"roads"}, args...)...)
		}
		write("depots.csv", "depot,lat,lon\nD,39,22\n")
		write("stations.csv", "station,lat,lon\nA,39.1,22\nB,39.2,22\nX,22,39\n")
		write("roads.csv", typed)
		run("", "migrate")
		roads("Roads added: 4. Roads given their minutes: 1. Requests: 1.\nX is 765003 m from the nearest road")
		write("stations.csv", "station,lat,lon\nA,39.1,22\nB,39.3,22\n")
		roads("Roads added: 0. Roads given their minutes: 0. Requests: 0.")
		roads("Roads added: 4.", "--refresh", "B")
		run("", "import", folder)

		conn, err := pgx.Connect(t.Context(), url)
		if err != nil {
			t.Fatal(err)
		}
		var got string
		err = conn.QueryRow(t.Context(), `SELECT string_agg(concat_ws(' ', from_site, to_site, km, round(minutes::numeric, 1)), ', '
			ORDER BY from_site, to_site) FROM fuelplan.roads`).Scan(&got)
		_ = conn.Close(t.Context())
		if own, _ := os.ReadFile(filepath.Join(folder, "roads.csv")); got != want || string(own) != typed {
			t.Errorf("in a folder: %v; roads %s (%v); roads.csv %q", inFolder, got, err, own)
		}
	}
}
