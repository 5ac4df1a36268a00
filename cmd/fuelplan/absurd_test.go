package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
)

func writeDay(t *testing.T, files map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func TestAbsurdDataIsNamedByEveryCommandAndTheRestIsPlanned(t *testing.T) {
	t.Parallel()
	folder := writeDay(t, map[string]string{
		"depots.csv":   "depot,lat,lon\nD1,39.639,22.4191\n",
		"stations.csv": "station,lat,lon,closes\nS1,39.6605,22.442,20:00\nS2,0,0,\nS3,39.894,22.188,20:00\n",
		"trucks.csv":   "truck,depot,compartments_litres\nT1,D1,6000 4000 3000\n",
		"roads.csv":    "from,to,km\nD1,S1,4000\nD1,S3,44900\nS1,S3,43000\n",
		"orders.csv": "date;Kunde;product;litres\n2026-01-15;S1;diesel;3000\n2026-01-15;S1;diesel;3000\n" +
			"2026-01-15;S2;diesel;6\n2026-01-15;S3;diesel;4000\n",
		"fuelplan.yml":  "headings:\n  orders:\n    station: Kunde\n",
		"settings.toml": "",
	})
	db := storetest.New(t)
	env := []string{"FUELPLAN_DATABASE_URL=" + db.URL}
	for _, args := range [][]string{
		{"solve", folder, "--iterations", "500"},
		{"import", "--dry-run", folder},
		{"import", folder},
		{"status", "--date", "2026-01-15"},
		{"plan", "--date", "2026-01-15", "--iterations", "500"},
		{"report", "--date", "2026-01-15", "--format", "html"},
	} {
		got := runFuelplan(t, env, args...)
		said := strings.Join(strings.Fields(got.stdout+got.stderr), " ")
		phrases := []string{"S2 is at lat 0, lon 0", "as if given in metres", "S2 orders 6 l of diesel", "pasted or loaded twice"}
		if args[0] == "solve" || args[0] == "import" {
			phrases = append(phrases, `"settings.toml": not read`)
		}
		for _, phrase := range phrases {
			if !strings.Contains(said, phrase) {
				t.Errorf("%s does not say %q: %.2000s", args[0], phrase, said)
			}
		}
	}
	db.Want(`SELECT litres, km < 150 FROM current_plans`, "10000|t")
	db.Want(`SELECT station, reason LIKE '%Atlantic%' FROM unserved_orders`, "S2|t")
}
