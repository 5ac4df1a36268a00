package scheduler

import (
	"slices"
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
	"github.com/fuelplan/fuelplan/solver/model"
)

func TestARunPacedByTheClockReplaysAfterItsDataHasGone(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, syntheticDay(1, 60))
	p := plannerOf(db, nil)
	p.Options = model.Options{Time: 300 * time.Millisecond, Seed: 7, Threads: 2}
	first := mustPlan(t, p, day)
	db.SQL(`DELETE FROM orders WHERE station = 'D1-S1'`)
	second, err := p.Replan(t.Context(), "default", day, "")
	if err != nil {
		t.Fatal(err)
	}
	db.SQL(`DELETE FROM orders; DELETE FROM trucks`)

	for _, out := range []*Outcome{first, second} {
		rec, err := db.Recording(t.Context(), out.RunID)
		if err != nil {
			t.Fatal(err)
		}
		again, differences, err := Replay(t.Context(), rec)
		if err != nil || len(differences) > 0 || again.Cost != out.Plan.Cost {
			t.Fatalf("run %d: %v, %v", out.RunID, differences, err)
		}

		rec.Plan.Trips[0].Stops[0].Loads[0].Litres--
		if got := planDifferences(rec.Plan, again); !slices.Equal(got, []string{"the trips are loaded differently"}) {
			t.Errorf("a litre less gives %q", got)
		}
	}
}
