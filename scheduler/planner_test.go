package scheduler

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

const day = "2024-03-01"

type solveFunc = func(context.Context, *model.Problem, model.Options) (*model.Plan, error)

func plannerOf(db *storetest.DB, solve solveFunc) Planner {
	return Planner{Store: db.Store, Rules: model.DefaultRules(), TimeZone: "Europe/Athens", RecentDays: 14, Solve: solve}
}

func mustPlan(tb testing.TB, p Planner, date string) *Outcome {
	tb.Helper()
	out, err := p.Plan(tb.Context(), store.DefaultRegion, date)
	if err != nil {
		tb.Fatal(err)
	}
	return out
}

// during is the stand-in solver, with something done while it runs.
func during(do func(context.Context)) solveFunc {
	return func(ctx context.Context, p *model.Problem, o model.Options) (*model.Plan, error) {
		do(ctx)
		return storetest.TruckEach(ctx, p, o)
	}
}

// editing is the stand-in solver, with its plan changed.
func editing(edit func(*model.Day, *model.Plan)) solveFunc {
	return func(ctx context.Context, p *model.Problem, o model.Options) (*model.Plan, error) {
		plan, err := storetest.TruckEach(ctx, p, o)
		if err != nil {
			return nil, err
		}
		checked, err := model.NewDay(p)
		edit(checked, plan)
		return plan, err
	}
}

func TestAPlanReachesTheViews(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day),
		`INSERT INTO orders (delivery_date, station, product, litres) VALUES ('2024-03-01', 'C', 'diesel', 700)`)
	mustPlan(t, plannerOf(db, storetest.TruckEach), day)

	// The trucks leave at 06:00 in Athens, which is 04:00 UTC, and drive at 50 km/h.
	db.Want(`SELECT delivery_date, truck, trip, stop, station, product, compartment, litres, arrives_at, arrives_local, station_name, fill_percent, stale
		FROM assignments ORDER BY truck`,
		"2024-03-01|T1|1|1|A|diesel|1|1000|2024-03-01 04:12:00+00|2024-03-01 06:12:00|Alpha|100.0|f",
		"2024-03-01|T2|1|1|B|petrol|2|2000|2024-03-01 04:24:00+00|2024-03-01 06:24:00|Beta|100.0|f")
	db.Want(`SELECT truck, stations, km, cost, work_minutes FROM trips ORDER BY truck`, "T1|{A}|20|11|24", "T2|{B}|40|22|48")
	db.Want(`SELECT delivery_date, station, product, litres, reason FROM unserved_orders`, "2024-03-01|C|diesel|700|no compartment fits")
	db.Want(`SELECT plan_cost, manual_plan, manual_cost, saving, saving_percent, top_up_expected_cost FROM cost_report`, "33|||||")
	db.Want(`SELECT status, finished_at >= started_at, error, version, replayable FROM run_history`, "succeeded|t||1|t")
}

func TestOrderRowsAreSummedAndStayTraceable(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, `INSERT INTO orders (delivery_date, station, product, litres) VALUES
		('2024-03-01', 'A', 'diesel', 1500), ('2024-03-01', 'A', 'diesel', 500), ('2024-03-01', 'B', 'diesel', 30), ('2024-03-01', 'B', 'diesel', 40)`)
	mustPlan(t, plannerOf(db, storetest.TruckEach), day)
	db.SQL(`INSERT INTO orders (delivery_date, station, product, litres) VALUES ('2024-03-01', 'A', 'diesel', 1)`)

	db.Want(`SELECT litres, order_ids FROM assignments`, "2000|{1,2}")
	db.Want(`SELECT litres, order_ids FROM unserved_orders`, "70|{3,4}")
	db.Want(`SELECT order_id, status, trucks FROM order_status ORDER BY 1`, "1|planned|{T1}", "2|planned|{T1}", "3|unserved|", "4|unserved|", "5|waiting|")
}

func TestADayWithNoOrdersIsAnEmptyPlan(t *testing.T) {
	t.Parallel()
	for _, network := range []string{storetest.Network, ""} {
		db := storetest.New(t, network)
		mustPlan(t, plannerOf(db, nil), day)
		db.Want(`SELECT status FROM run_history`, "succeeded")
		db.Want(`SELECT plan_cost, trips, stale FROM cost_report`, "0|0|f")
	}
}

func TestARunShowsFromTheMomentItStarts(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day))
	mustPlan(t, plannerOf(db, during(func(context.Context) {
		db.Want(`SELECT delivery_date, status, finished_at FROM run_history`, "2024-03-01|running|")
	})), day)
}

func TestAFailedRunLeavesThePreviousPlan(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day))
	mustPlan(t, plannerOf(db, storetest.TruckEach), day)
	mustPlan(t, plannerOf(db, storetest.TruckEach), day)

	for cause, solve := range map[string]solveFunc{
		"no luck": func(context.Context, *model.Problem, model.Options) (*model.Plan, error) {
			return nil, errors.New("no luck\x00\xff")
		},
		"panic: a bug":     during(func(context.Context) { panic("a bug") }),
		"illegal":          editing(func(_ *model.Day, plan *model.Plan) { plan.Trips[0].Stops[0].Loads[0].Compartment = 2 }),
		"with no reason":   editing(func(d *model.Day, plan *model.Plan) { *plan, _ = d.Check(plan.Trips[:1]) }),
		"plan_comparisons": editing(func(_ *model.Day, plan *model.Plan) { plan.Manual = make([]model.ManualResult, 2) }),
	} {
		if _, err := plannerOf(db, solve).Plan(t.Context(), store.DefaultRegion, day); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want an error about %q", err, cause)
		}
		db.Want(`SELECT status, strpos(error, '`+cause+`') > 0 FROM run_history ORDER BY run_id DESC LIMIT 1`, "failed|t")
		db.Want(`SELECT version, is_current FROM plan_versions ORDER BY 1`, "1|f", "2|t")
		db.Want(`SELECT count(*) FROM assignments`, "2")
	}
}

func TestAnInterruptedCommandStoresNothing(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day))
	ctx, interrupt := context.WithCancel(t.Context())
	_, err := plannerOf(db, during(func(context.Context) { interrupt() })).Plan(ctx, store.DefaultRegion, day)
	if !errors.Is(err, errInterrupted) {
		t.Errorf("got %v", err)
	}
	db.Want(`SELECT status, version FROM run_history`, "failed|")
}

func TestAnOlderRunNeverReplacesANewerOne(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day))
	older := mustPlan(t, plannerOf(db, during(func(context.Context) {
		db.SQL(`DELETE FROM orders WHERE station = 'B'`)
		mustPlan(t, plannerOf(db, storetest.TruckEach), day)
	})), day)
	if older.Current {
		t.Error("the older run says that its plan is current")
	}
	db.Want(`SELECT run_id, plan_cost, is_current FROM plan_versions ORDER BY 1`, "1|33|f", "2|11|t")
}

func TestAPlanIsStaleWhileItsOrdersDiffer(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day))
	mustPlan(t, plannerOf(db, storetest.TruckEach), day)
	session := db.Session()
	for change, want := range map[string]string{
		`INSERT INTO orders (delivery_date, station, product, litres) VALUES ('2024-03-01', 'C', 'diesel', 900)`: "t",
		`UPDATE orders SET litres = 999 WHERE station = 'A'`:                                                     "t",
		`UPDATE orders SET priority = 1`:                                                                         "t",
		`UPDATE orders SET delivery_date = '2024-03-02' WHERE station = 'A'`:                                     "t",
		`DELETE FROM orders`: "t",
		`INSERT INTO unavailable VALUES ('T1', '2024-02-01', '2024-03-01')`: "t",
		`INSERT INTO unavailable VALUES ('T1', '2024-02-01', '2024-02-29')`: "f",
		`INSERT INTO unavailable VALUES ('T3', '2024-02-01', '2024-03-01')`: "f",
		`UPDATE orders SET source = 'orders.csv'`:                           "f",
		`DELETE FROM orders;` + storetest.Orders(day):                       "f",
		storetest.Orders("2024-03-02"):                                      "f",
	} {
		got := session.SQL(`BEGIN;` + change + `; SELECT stale FROM assignments UNION SELECT stale FROM cost_report UNION SELECT stale FROM trips; ROLLBACK`)
		if got != want {
			t.Errorf("after %s: stale is %q, want %q", change, got, want)
		}
	}
}

func TestAnOrderCommittedAfterTheSnapshotMakesThePlanStale(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day))
	writer := db.Session()
	writer.SQL(`BEGIN; INSERT INTO orders (delivery_date, station, product, litres) VALUES ('2024-03-01', 'C', 'diesel', 1000)`)
	mustPlan(t, plannerOf(db, storetest.TruckEach), day)
	writer.SQL(`COMMIT`)
	db.Want(`SELECT stale FROM current_plans`, "t")
}

func TestEachNewCurrentPlanIsAnnounced(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day))
	listener, err := pgx.Connect(t.Context(), db.URL)
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close(t.Context())
	if _, err := listener.Exec(t.Context(), `LISTEN fuelplan_plans`); err != nil {
		t.Fatal(err)
	}
	mustPlan(t, plannerOf(db, storetest.TruckEach), day)
	mustPlan(t, plannerOf(db, storetest.TruckEach), day)
	db.SQL(`SELECT choose_plan('2024-03-01', 1)`)

	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	for _, version := range []float64{1, 2, 1} {
		notice, err := listener.WaitForNotification(ctx)
		if err != nil {
			t.Fatal(err)
		}
		var got map[string]any
		if err := json.Unmarshal([]byte(notice.Payload), &got); err != nil || got["delivery_date"] != day || got["region"] != "default" || got["version"] != version {
			t.Errorf("got %s, want version %v (%v)", notice.Payload, version, err)
		}
	}
}

// withManualPlans sets a fair and a broken manual plan beside the stand-in's.
func withManualPlans(_ *model.Day, plan *model.Plan) {
	plan.Manual = []model.ManualResult{
		{Name: "fair", Total: model.MoneyOf(44), Saving: new(model.MoneyOf(11))},
		{Name: "short", Total: model.MoneyOf(11), BrokenRules: []string{"station B is left out"}},
	}
}

func TestManualPlansAreLoggedAndReported(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day))
	var log bytes.Buffer
	p := plannerOf(db, editing(withManualPlans))
	p.Log = slog.New(slog.NewTextHandler(&log, nil))
	mustPlan(t, p, day)

	db.Want(`SELECT plan_cost, manual_plan, manual_cost, saving, saving_percent, broken_rules FROM cost_report ORDER BY 2`,
		"33|fair|44|11|25.00|{}", `33|short|11|||{"station B is left out"}`)
	for _, want := range []string{
		"cost.total=33 cost.distance=33 cost.tolls=0 cost.freight=0 cost.fixed=0",
		"plan=fair cost=44 saving=11", `plan=short cost=11 broken_rules="station B is left out"`,
	} {
		if !strings.Contains(log.String(), want) {
			t.Errorf("the log lacks %s:\n%s", want, &log)
		}
	}
}

func TestADispatcherCanPickAnAlternative(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day),
		`INSERT INTO manual_plans VALUES ('2024-03-01', 'mine', 'T1', 1, 1, 'A'), ('2024-03-01', 'mine', 'T2', 1, 1, 'B')`)
	p := plannerOf(db, nil)
	p.Options = model.Options{Iterations: 2000, Threads: 1, Alternatives: 1}
	mustPlan(t, p, day)
	// One truck for both stations drives 45 km, and one for each 60 km, as the manual plan does.
	db.Want(`SELECT version, alternative, plan_cost, extra_cost, is_current FROM plan_versions ORDER BY 2`, "1|0|24.75|0|t", "1|1|33|8.25|f")
	db.Want(`SELECT saving, saving_percent FROM cost_report`, "8.25|25.00")

	db.Want(`SELECT choose_plan('2024-03-01', alternative => 1, who => 'night shift')`, "version 1, alternative 1 is current")
	db.Want(`SELECT count(DISTINCT truck) FROM assignments; SELECT saving FROM cost_report`, "2", "0")
	db.Want(`SELECT chosen_by, chosen_at IS NOT NULL FROM current_plans`, "night shift|t")
}

func TestOfEqualPlansTheRestedTruckDrives(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network)
	p := plannerOf(db, nil)
	p.Options = model.Options{Iterations: 2000, Threads: 1}
	for _, date := range []string{"2024-03-01", "2024-03-02", "2024-03-03"} {
		db.SQL(storetest.Orders(date))
		mustPlan(t, p, date)
	}
	db.Want(`SELECT truck FROM trips ORDER BY 1`, "T1", "T2", "T3")
}

func TestBreaksReachTheirView(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day))
	p := plannerOf(db, storetest.TruckEach)
	p.Rules.BreakAfter = model.Minutes(30)
	mustPlan(t, p, day)
	// T2 drives 24 minutes each way from 04:00 UTC, and T1 only 12.
	db.Want(`SELECT truck, trip, after_stop, starts_at, ends_at FROM breaks`, "T2|1|1|2024-03-01 04:30:00+00|2024-03-01 05:15:00+00")
}

func TestATruckThatContradictsTheSettingsDoesNotCostTheNight(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day), `UPDATE trucks SET max_fill = 0.5 WHERE truck = 'T1'`)
	mustPlan(t, plannerOf(db, storetest.TruckEach), day)
	db.Want(`SELECT truck FROM trips ORDER BY 1`, "T2", "T3")
	db.Want(`SELECT unnest(notes) FROM current_plans`, `truck "T1": max_fill 50% is below min_fill 80%, so the truck is not used`)
}

// In exec mode pgx would move a time.Time to UTC before taking its date.
func TestDatesSurviveEveryQueryModeAndSessionZone(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day))
	for _, mode := range []string{"cache_statement", "cache_describe", "describe_exec", "exec", "simple_protocol"} {
		other := storetest.At(t, db.URL+"&timezone=America/Adak&datestyle=ISO,DMY&default_query_exec_mode="+mode)
		p := plannerOf(other, editing(withManualPlans))
		p.TimeZone = "Pacific/Kiritimati"
		out := mustPlan(t, p, day)
		db.Want(`SELECT delivery_date, count(*), min(arrives_local) FROM assignments GROUP BY 1`, "2024-03-01|2|2024-03-01 06:12:00")
		if _, err := other.Recording(t.Context(), out.RunID); err != nil {
			t.Errorf("%s: %v", mode, err)
		}
	}
}
