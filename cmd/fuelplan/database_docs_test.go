package main

import (
	"os"
	"regexp"
	"testing"

	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
)

func TestTheManualsSQLRunsOnTheVolosDay(t *testing.T) {
	t.Parallel()
	db := storetest.New(t)
	env := []string{"FUELPLAN_DATABASE_URL=" + db.URL}
	for _, args := range [][]string{{"import", "../../examples/volos"}, {"plan", "--date", "2024-03-01", "--iterations", "2000"}} {
		if got := runFuelplan(t, env, args...); got.status != statusPlanned {
			t.Fatalf("%+v", got)
		}
	}
	for _, page := range []string{"database.md", "dispatching.md"} {
		text, err := os.ReadFile("../../docs/" + page)
		if err != nil {
			t.Fatal(err)
		}
		blocks := regexp.MustCompile("(?s)```sql\n(.*?)```").FindAllSubmatch(text, -1)
		if len(blocks) == 0 {
			t.Errorf("%s has no SQL", page)
		}
		for _, block := range blocks {
			db.SQL("SET search_path = '';" + string(block[1]))
		}
	}
	db.Want(`SELECT action FROM decisions ORDER BY id`, "pin", "lock", "choose", "approve", "loaded", "delivered", "failed", "replan")
}
