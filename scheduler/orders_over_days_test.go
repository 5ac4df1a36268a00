package scheduler

import (
	"context"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

const (
	second, third = "2024-03-02", "2024-03-03"
	// spanning is an order at B, 20 km out, that is good for three days.
	spanning  = `INSERT INTO orders (delivery_date, latest_date, station, product, litres) VALUES ('` + day + `', '` + third + `', 'B', 'petrol', 2000);`
	statusOfB = `SELECT status, plan_date FROM order_status WHERE station = 'B'`
)

func searching(db *storetest.DB) Planner {
	p := plannerOf(db, nil)
	p.Options = model.Options{Iterations: 300, Threads: 1}
	return p
}

// passBy orders for C on a date. The way there and back is 60 km, and 65 km by B.
func passBy(date string) string {
	return `INSERT INTO orders (delivery_date, station, product, litres) VALUES ('` + date + `', 'C', 'diesel', 1000);`
}

func TestAnOrderGoesWhenATruckPassesByOrElseOnItsLastDay(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, spanning, passBy(second))
	p := searching(db)
	mustPlan(t, p, day)
	db.Want(statusOfB, "later|"+day)
	mustPlan(t, p, second)
	db.Want(statusOfB, "planned|"+second)

	db.SQL(`UPDATE orders SET litres = 1900 WHERE station = 'B'`)
	db.Want(`SELECT stale FROM current_plans WHERE delivery_date = '`+second+`'`, "t")
	db.SQL(`DELETE FROM orders WHERE station = 'C'`)
	mustPlan(t, p, second)
	mustPlan(t, p, third)
	db.Want(statusOfB, "planned|"+third)

	_, err := storetest.Try(db.URL, `SELECT choose_plan('`+second+`', 1)`)
	if err == nil || !strings.Contains(err.Error(), "the plan of "+third+" delivers the order of station B") {
		t.Errorf("going back to a version that delivers it too gives %v", err)
	}
}

func TestAnOrderIsDeliveredOnceInWhateverOrderTheDatesArePlanned(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network)
	p, random, dates := searching(db), rand.New(rand.NewPCG(1, 1)), []string{day, second, third}
	for range 6 {
		db.SQL(`UPDATE plans SET is_current = false; DELETE FROM orders;` + spanning)
		lastPlanned := false
		for range 6 {
			date := dates[random.IntN(3)]
			if db.SQL(`DELETE FROM orders WHERE station = 'C'`); random.IntN(3) == 0 {
				db.SQL(passBy(date))
			}
			mustPlan(t, p, date)
			lastPlanned = lastPlanned || date == third
			if n := db.SQL(`SELECT count(*) FROM stops WHERE station = 'B'`); n != "1" && (lastPlanned || n != "0") {
				t.Fatalf("after planning %s the order is on %s stops:\n%s", date, n, db.SQL(`TABLE order_history`))
			}
		}
	}
}

func TestTwoDatesPlannedAtOnceDoNotBothDeliverAnOrder(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, spanning)
	slow := plannerOf(db, during(func(context.Context) { mustPlan(t, plannerOf(db, storetest.TruckEach), third) }))
	if _, err := slow.Plan(t.Context(), store.DefaultRegion, second); err == nil {
		t.Error("the slower run stored its plan")
	}
	db.Want(`SELECT delivery_date FROM stops`, third)
}

func TestUnservedAndFailedOrdersAreCarriedForwardOnlyBySetting(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders(day),
		`INSERT INTO unavailable (truck, from_date, to_date) VALUES ('T2', '`+day+`', '`+day+`'), ('T3', '`+day+`', '`+day+`')`)
	p := plannerOf(db, storetest.TruckEach)
	mustPlan(t, p, day)
	db.SQL(`SELECT record_failed('` + day + `', 'A', 'gate locked')`)
	const status = `SELECT station, status, plan_date, reason FROM order_status ORDER BY station`
	db.Want(status, "A|failed|"+day+"|gate locked", "B|unserved|"+day+"|no compartment fits")
	if out := mustPlan(t, p, second); len(out.Problem.Orders) != 0 {
		t.Errorf("by default %+v are carried", out.Problem.Orders)
	}

	p.Rules.CarryForwardDays = 1
	if out := mustPlan(t, p, third); len(out.Problem.Orders) != 0 {
		t.Errorf("%+v are carried for two days", out.Problem.Orders)
	}
	if orders := mustPlan(t, p, second).Problem.Orders; len(orders) != 2 || orders[0].Priority != 1 || orders[1].Priority != 1 {
		t.Errorf("the carried orders are %+v", orders)
	}
	db.Want(status, "A|planned|"+second+"|", "B|planned|"+second+"|")
	p.Rules.CarryForwardDays = 5
	if out := mustPlan(t, p, third); len(out.Problem.Orders) != 0 {
		t.Errorf("%+v are carried after their delivery", out.Problem.Orders)
	}
}
