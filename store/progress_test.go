package store_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// plannedDay has T1 bring A 1,000 l of diesel and 2,000 l of petrol, and T2 bring B 2,000 l of petrol.
func plannedDay(t *testing.T) *storetest.DB {
	t.Helper()
	db := storetest.New(t, storetest.Network, storetest.Orders("2024-03-01"),
		`INSERT INTO orders (delivery_date, station, product, litres) VALUES ('2024-03-01', 'A', 'petrol', 2000)`)
	savePlanOf(t, db, "2024-03-01")
	return db
}

func wantRefused(t *testing.T, db *storetest.DB, calls map[string]string) {
	t.Helper()
	for call, want := range calls {
		if _, err := storetest.Try(db.URL, "SELECT "+call); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", call, err, want)
		}
	}
}

func TestRecordsFillDeliveriesAndCanBeCorrected(t *testing.T) {
	t.Parallel()
	db := plannedDay(t)
	const progress = `SELECT station, status, planned_litres, delivered_litres FROM stop_progress ORDER BY 1`
	const deliveries = `SELECT station, product, litres FROM deliveries ORDER BY 1, 2`
	db.Want(`SET ROLE fuelplan_order_writer; SELECT record_loaded('2024-03-01', 'T2', who => 'rack')`, "trip 1 of truck T2 is loaded")
	db.Want(progress, "A|planned|3000|", "B|aboard|2000|")

	// Telematics may send a message twice.
	db.SQL(`SELECT record_delivered('2024-03-01', 'A'); SELECT record_delivered('2024-03-01', 'A')`)
	db.Want(deliveries, "A|diesel|1000", "A|petrol|2000")
	db.SQL(`SELECT record_delivered('2024-03-01', 'A', 'diesel', 940); SELECT record_delivered('2024-03-01', 'A', 'petrol', 1980);
		SELECT record_delivered('2024-03-01', 'B', litres => 1500, at => '2024-03-01 09:30Z')`)
	db.Want(deliveries, "A|diesel|940", "A|petrol|1980", "B|petrol|1500")
	// A is 10 km away, which takes 12 minutes from 06:00 in Athens.
	db.Want(`SELECT station, ended_at::time FROM stop_progress ORDER BY 1`, "A|04:12:00", "B|09:30:00")

	db.SQL(`SELECT record_failed('2024-03-01', 'B', 'gate locked')`)
	db.Want(progress, "A|done|3000|2920", "B|failed|2000|0")
	wantRefused(t, db, map[string]string{
		`record_delivered('2024-03-01', 'A', litres => 5)`:      "several products",
		`record_delivered('2024-03-01', 'A', 'gas', 5)`:         "delivers no gas",
		`record_delivered('2024-03-01', 'A', 'diesel')`:         "give the litres",
		`record_delivered('2024-03-01', 'A', 'diesel', -1)`:     "cannot have been delivered",
		`record_delivered('2024-03-01', 'A', truck => 'T2')`:    `no stop at station "A" by truck "T2"`,
		`record_delivered('2024-03-01', 'C')`:                   `no stop at station "C"`,
		`record_failed('2024-03-01', 'A', at => '2025-03-01')`:  "is no time in the work of",
		`record_loaded('2024-03-01', 'T1')`:                     "no trip left to load",
		`undo_record('2024-03-01', 'T1', 1)`:                    "undo those first",
		`cancel_order(id) FROM orders WHERE product = 'diesel'`: "has been delivered",
	})
	db.SQL(`SELECT undo_record('2024-03-01', 'T1', 1, 'A'); SELECT undo_record('2024-03-01', 'T1', 1)`)
	db.Want(progress+";"+deliveries, "A|planned|3000|", "B|failed|2000|0")
}

func TestNoPlanBecomesCurrentWithoutTheLoadedTrips(t *testing.T) {
	t.Parallel()
	db := plannedDay(t)
	savePlanOf(t, db, "2024-03-01")
	db.SQL(`SELECT take_out_of_service('2024-03-01', 'T2', 'gearbox')`)
	savePlanOf(t, db, "2024-03-01")
	db.SQL(`SELECT choose_plan('2024-03-01', 1); SELECT record_loaded('2024-03-01', 'T2'); SELECT choose_plan('2024-03-01', 2)`)
	wantRefused(t, db, map[string]string{`choose_plan('2024-03-01', 3)`: "does not keep what has been loaded: trip 1 of truck T2"})
	db.Want(`SELECT version FROM current_plans`, "2")
}

func TestAChangeToAVersionThatIsNoLongerCurrentIsRefused(t *testing.T) {
	t.Parallel()
	db, ctx := plannedDay(t), t.Context()
	first, err := db.ReadDispatch(ctx, firstOfMarch)
	if err != nil {
		t.Fatal(err)
	}
	db.SQL(`SELECT take_out_of_service('2024-03-01', 'T2')`)
	in := inputOf(t, db, "2024-03-01")
	plan, _ := storetest.TruckEach(ctx, in.Problem, model.Options{})
	move := store.Revision{Revision: model.Revision{Problem: in.Problem, Plan: plan, Detail: "B goes to T3"}, Of: first, Input: in}
	if _, err := db.SaveMove(ctx, move, "ann"); err != nil {
		t.Fatal(err)
	}
	_, again := db.SaveMove(ctx, move, "bob")
	_, pinned := db.On(store.Seen{Day: firstOfMarch, Version: 1}).Pin(ctx, "2024-03-01", "A", "T1", "bob")
	for _, err := range []error{again, pinned} {
		if _, refused := errors.AsType[store.Refusal](err); !refused || !strings.Contains(err.Error(), "the plan is now version 2") {
			t.Errorf("got %v", err)
		}
	}
	db.Want(`SELECT version, kind, detail, cost_change, based_on_version, asked_by, is_current FROM edits`, "2|move|B goes to T3|0|1|ann|t")
	db.Want(`SELECT count(*) FROM runs; TABLE pins; SELECT decided_by FROM decisions WHERE action = 'move'`, "2", "ann")
}

func TestOrdersAreChangedOnlyAsTheyWereSeen(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network)
	db.Want(`SELECT add_order('2024-03-01', 'A', 'diesel', 1000, '{"priority": 2}', 'ann')`, "the order of station A for 1000 l of diesel is added")
	stamp := db.SQL(`SELECT order_stamp(o) FROM orders o`)
	db.Want(`SELECT change_order(1, '{"litres": 900, "min_litres": 800}', '`+stamp+`')`,
		"the order of station A for 1000 l of diesel now has litres 900, min_litres 800")
	wantRefused(t, db, map[string]string{
		`cancel_order(1, '` + stamp + `')`:          "someone has changed this order meanwhile, to 900 l",
		`change_order(1, '{"litres) = 1; --": 5}')`: "give one or more of these columns",
		`change_order(1, '{"id": 5}')`:              "give one or more of these columns",
		`change_order(1, '{"litres": 700}')`:        "orders_min_litres_include_order",
		`add_order('2024-03-01', 'Z', 'diesel', 1)`: `station "Z" is unknown`,
		`return_to_service('2024-03-01', 'T1')`:     "is not out of service",
	})
	db.Want(`SELECT litres, priority FROM orders`, "900|2")
	db.SQL(`SELECT cancel_order(1); INSERT INTO unavailable VALUES ('T1', '2024-02-28', '2024-03-05'); SELECT return_to_service('2024-03-01', 'T1')`)
	db.Want(`TABLE orders; SELECT from_date, to_date FROM unavailable ORDER BY 1`, "2024-02-28|2024-02-29", "2024-03-02|2024-03-05")
}
