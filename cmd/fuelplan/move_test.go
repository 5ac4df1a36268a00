package main

import (
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/internal/testkit/pgtest"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
)

func TestADayIsRunFromTheCommandLine(t *testing.T) {
	t.Parallel()
	const date = "2024-03-01"
	db := storetest.New(t, storetest.Network, storetest.Orders(date), `
		CREATE ROLE day_planner LOGIN IN ROLE fuelplan_planner, fuelplan_dispatcher;
		UPDATE stations SET trucks = '{T1,T2}' WHERE station = 'A'`)
	env := []string{"FUELPLAN_DATABASE_URL=" + pgtest.As(db.URL, "day_planner"), "FUELPLAN_SOLVER_ITERATIONS=300", "FUELPLAN_SCHEDULE_TIMEZONE=UTC"}
	run := func(status int, says, line string) {
		t.Helper()
		got := runFuelplan(t, env, append(strings.Fields(line), "--date", date)...)
		if got.status != status || !strings.Contains(got.stdout+got.stderr, says) {
			t.Fatalf("%s gave %+v, want status %d and %q", line, got, status, says)
		}
	}
	run(statusBadInput, "has no plan to change", "move A T2")
	run(statusPlanned, "version 1", "plan")

	run(statusBadInput, "the truck cannot enter station A", "move A T3")
	run(statusBadInput, `truck "T9" is not in the fleet`, "move A T9")
	run(statusBadInput, `station "C" has no order`, "move C T2")
	run(statusBadInput, "name a truck", "move A")
	run(statusPlanned, "to truck T3, as stop 1 of trip 1; that is version 2", "move B T3 --by night")
	run(statusBadInput, "version 1 is no longer current", "move A --off --version 1")
	// 20 and 40 km in place of 45, at 0.55.
	db.Want(`SELECT version, kind, cost_change, asked_by FROM edits`, "2|move|8.25|night")
	run(statusBadInput, "can be replayed", "replay")

	run(statusPlanned, "station A is done", "delivered A --at 07:00")
	run(statusPlanned, "is loaded", "loaded T3")
	run(statusBadInput, "delivered or aboard", "move B T2")
	db.SQL(`SELECT take_out_of_service('` + date + `', 'T3'); DELETE FROM orders WHERE station = 'A'`)
	run(statusPlanned, "version 3", "replan --from 10:00")
	db.Want(`SELECT station, status, truck <> 'T3', leaves_at >= '`+date+` 10:00Z' FROM stop_progress ORDER BY 1`, "A|done|t|f", "B|planned|t|t")
	run(statusBadInput, "HH:MM", "replan --from ten")
}
