package scheduler

import (
	"testing"

	"github.com/fuelplan/fuelplan/internal/testkit/pgtest"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// The optimum drives 45 km for 24.75. A truck for each station drives 20 + 40 km for 33.
func TestAManualPlanThatComesLaterIsPricedByThePlannedDay(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day), `CREATE ROLE late_pricer LOGIN IN ROLE fuelplan_planner`)
	t.Cleanup(func() { db.SQL(`DROP ROLE late_pricer`) })
	st, err := store.Open(t.Context(), pgtest.As(db.URL, "late_pricer"))
	if err != nil {
		t.Fatal(err)
	}
	defer st.Close()
	planner := Planner{Store: st, Rules: model.DefaultRules(), Options: model.Options{Iterations: 500, Threads: 1}}
	if _, err := planner.Plan(t.Context(), store.DefaultRegion, day); err != nil {
		t.Fatal(err)
	}
	after := func(sql string, days int, want ...string) {
		t.Helper()
		db.SQL(sql)
		if priced, err := PriceManualPlans(t.Context(), st); err != nil || len(priced) != days {
			t.Fatalf("priced %v, want %d days: %v", priced, days, err)
		}
		db.Want(`SELECT manual_plan, manual_cost, saving FROM cost_report ORDER BY 1`, want...)
	}
	const insert = `INSERT INTO manual_plans (delivery_date, plan, truck, stop, station) VALUES `

	// The orders, the fleet and a road have changed since, and none of that counts.
	after(`DELETE FROM orders; UPDATE trucks SET fixed_cost = 100; UPDATE roads SET km = 11 WHERE (from_site, to_site) = ('D', 'A');`+
		insert+`('2024-03-01', 'apart', 'T1', 1, 'A'), ('2024-03-01', 'apart', 'T2', 1, 'B')`, 1, "apart|33|8.25")
	db.Want(`SELECT plan #>> '{manual, 0, cost, distance}', (SELECT count(*) FROM runs) FROM plans`, "33|1")
	after(`SELECT`, 0, "apart|33|8.25")
	// C ordered nothing, so the snapshot lacks it. It is 30 km out.
	after(insert+`('2024-03-01', 'astray', 'T1', 1, 'C')`, 1, "apart|33|8.25", "astray|33|")
	// With the snapshot pruned, today's roads serve: 22 + 40 km.
	after(`DELETE FROM snapshots; DELETE FROM manual_plans WHERE plan = 'astray'`, 1, "apart|34.1|9.35")
	// A run that is under way may have read the manual plans already, so they wait for it.
	after(`INSERT INTO runs (delivery_date, region, kind) VALUES ('2024-03-01', 'default', 'manual'); UPDATE manual_plans SET plan = 'two'`, 0, "apart|34.1|9.35")
	after(`DELETE FROM runs WHERE status = 'running'`, 1, "two|34.1|9.35")
	after(`DELETE FROM manual_plans`, 0, "two|34.1|9.35")
}

func TestTheDaemonPricesAManualPlanWrittenBySQL(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders("2024-01-10"))
	mustPlan(t, plannerOf(db, storetest.TruckEach), "2024-01-10")
	start(t, daemonAt(t, db, "0 20 * * *", evening, storetest.TruckEach))
	db.SQL(`SET ROLE fuelplan_dispatcher; INSERT INTO manual_plans (delivery_date, plan, truck, stop, station)
		VALUES ('2024-01-10', 'together', 'T1', 1, 'A'), ('2024-01-10', 'together', 'T1', 2, 'B'); RESET ROLE`)
	db.Await(`SELECT version, manual_cost, saving FROM cost_report WHERE delivery_date = '2024-01-10'`, "1|24.75|-8.25")
}
