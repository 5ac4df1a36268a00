package main

import (
	"encoding/json"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/fuelplan/fuelplan/internal/testkit/pgtest"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
	"github.com/fuelplan/fuelplan/solver/model"
)

// The planner's role plans each example, and the reader's role reports on it.
func TestEveryExampleCostsTheSameFromTheDatabaseAsFromItsFolder(t *testing.T) {
	t.Parallel()
	books, err := filepath.Glob("../../examples/*/orders.csv")
	if err != nil || len(books) == 0 {
		t.Fatal(books, err)
	}
	storetest.New(t, `CREATE ROLE example_planner LOGIN IN ROLE fuelplan_planner; CREATE ROLE example_reader LOGIN IN ROLE fuelplan_reader`)
	for _, book := range books {
		folder := filepath.Dir(book)
		t.Run(filepath.Base(folder), func(t *testing.T) {
			t.Parallel()
			db := storetest.New(t)
			env := []string{"FUELPLAN_SOLVER_ITERATIONS=300", "FUELPLAN_SOLVER_THREADS=1"}
			if settings, _ := filepath.Glob(folder + "/fuelplan.yaml"); len(settings) > 0 {
				env = append(env, "FUELPLAN_CONFIG="+settings[0])
			}
			run := func(url string, args ...string) []byte {
				t.Helper()
				got := runFuelplan(t, env, append(args, "--database-url", url)...)
				if got.status != statusPlanned && got.status != statusUnserved {
					t.Fatalf("%v: %+v", args, got)
				}
				return []byte(got.stdout)
			}
			run(db.URL, "import", folder)
			date, planner := db.SQL(`SELECT min(delivery_date) FROM orders`), pgtest.As(db.URL, "example_planner")
			var want, got model.Plan
			if err := json.Unmarshal(run(db.URL, "solve", folder, "--date", date, "--json"), &want); err != nil {
				t.Fatal(err)
			}
			if err := json.Unmarshal(run(planner, "plan", "--date", date, "--json"), &got); err != nil {
				t.Fatal(err)
			}
			if got.Cost != want.Cost || len(got.Unserved) != len(want.Unserved) || cardsOf(got) != cardsOf(want) {
				t.Errorf("from the database:\n%+v\nfrom the folder:\n%+v", got, want)
			}
			db.Want(`SELECT order_id FROM order_status WHERE status = 'waiting' AND delivery_date = '` + date + `'`)
			db.Want(`SELECT count(*) FROM driver_cards`, strconv.Itoa(cardsOf(want)))
			run(planner, "replay", "--date", date)
			run(planner, "status", "--date", date)
			run(pgtest.As(db.URL, "example_reader"), "report", "--date", date)
		})
	}
}

func cardsOf(plan model.Plan) (stops int) {
	for _, round := range plan.Rounds {
		stops += len(round.Stops)
	}
	return stops
}
