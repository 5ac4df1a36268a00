package store_test

import (
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/fuelplan/fuelplan/internal/testkit/pgtest"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
	"github.com/fuelplan/fuelplan/solver/model"
)

func TestDecisionsRecordWhoMadeThem(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders("2024-03-01"), `CREATE ROLE desk LOGIN IN ROLE fuelplan_dispatcher`)
	savePlanOf(t, db, "2024-03-01")
	savePlanOf(t, db, "2024-03-01")
	desk := storetest.At(t, pgtest.As(db.URL, "desk"), `
		SELECT pin_station('2024-03-01', 'A', 'T2'); SELECT pin_station('2024-03-01', 'A', 'T3', 'night shift');
		SELECT lock_trip('2024-03-01', 'T2'); SELECT lock_trip('2024-03-01', 'T2');
		SELECT choose_plan('2024-03-01', 1); SELECT approve_plan('2024-03-01', 1)`)
	desk.Want(`SELECT station, truck FROM pins; SELECT truck, trip, stations FROM locks; SELECT truck FROM trips WHERE locked`, "A|T3", "T2|1|{B}", "T2")
	desk.Want(`SELECT version, chosen_by, approved_by, approved_at >= chosen_at FROM current_plans`, "1|desk|desk|t")
	desk.SQL(`SELECT unpin_station('2024-03-01', 'A'); SELECT unlock_trip('2024-03-01', 'T2', 1); SELECT unapprove_plan('2024-03-01')`)
	desk.Want(`TABLE pins; TABLE locks; SELECT approved_by IS NULL FROM current_plans`, "t")
	desk.Want(`SELECT action, decided_by, database_user FROM decisions ORDER BY id`,
		"pin|desk|desk", "pin|night shift|desk", "lock|desk|desk", "lock|desk|desk", "choose|desk|desk", "approve|desk|desk",
		"unpin|desk|desk", "unlock|desk|desk", "unapprove|desk|desk")
}

func TestDecisionsAboutWhatIsNotThereAreRefused(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders("2024-03-01"), `INSERT INTO stations (station, region) VALUES ('F', 'far')`)
	savePlanOf(t, db, "2024-03-01")
	for call, want := range map[string]string{
		`pin_station('2024-03-01', 'Z', 'T1')`:         `station "Z" is unknown`,
		`pin_station('2024-03-01', 'A', 'T9')`:         `truck "T9" is not in the fleet`,
		`pin_station('2024-03-01', 'F', 'T1')`:         `station "F" is in region "far"`,
		`unpin_station('2024-03-01', 'A')`:             `is not pinned`,
		`lock_trip('2024-03-01', 'T1', 2)`:             `has no trip 2`,
		`lock_trip('2024-03-02', 'T1')`:                `2024-03-02 has no plan`,
		`unlock_trip('2024-03-01', 'T1')`:              `no such locked trip`,
		`approve_plan('2024-03-01')`:                   `name one of: default, far`,
		`approve_plan('2024-03-01', region => 'near')`: `region "near" is unknown`,
		`approve_plan('2024-03-01', 2, 'default')`:     `is version 1, not 2`,
		`unapprove_plan('2024-03-01', 'default')`:      `is not approved`,
		`choose_plan('2024-03-01', 1, 4, 'default')`:   `has no version 1, alternative 4`,
		`replan('infinity', 'default')`:                `is not a delivery date`,
	} {
		if _, err := storetest.Try(db.URL, "SELECT "+call); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", call, err, want)
		}
	}
	db.Want(`SELECT count(*) FROM decisions; SELECT version FROM current_plans`, "0", "1")
}

func TestALockOutlivesTheNumberOfItsTrip(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network)
	drive := func(stations ...string) {
		var plan model.Plan
		for i, station := range stations {
			plan.Trips = append(plan.Trips, model.Trip{Truck: "T1", Number: i + 1, Stops: []model.Stop{{Station: station}}})
		}
		saveAs(t, db, inputOf(t, db, "2024-03-01"), &plan)
	}
	drive("A", "B")
	db.SQL(`SELECT lock_trip('2024-03-01', 'T1', 2)`)
	drive("B", "A")
	db.SQL(`SELECT lock_trip('2024-03-01', 'T1', 2)`)
	db.Want(`SELECT stations FROM locks ORDER BY trip`, "{B}", "{A}")
	db.SQL(`SELECT unlock_trip('2024-03-01', 'T1', 2)`)
	db.Want(`SELECT trip, locked FROM trips ORDER BY 1`, "1|t", "2|f")
}

func TestAScheduledTimeCountsOnceHoweverOftenItIsReported(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders("2024-03-01"))
	for n, hour := range []int{20, 21} {
		at := time.Date(2024, time.February, 29, hour, 0, 0, 0, time.UTC)
		var daemons errgroup.Group
		for range 4 {
			daemons.Go(func() error { return db.Fire(t.Context(), "2024-03-01", at) })
			daemons.Go(func() error { return db.CatchUp(t.Context(), "2024-03-01", at, true) })
		}
		if err := daemons.Wait(); err != nil {
			t.Fatal(err)
		}
		if err := db.Fire(t.Context(), "2024-03-01", at.Add(-time.Hour)); err != nil {
			t.Fatal(err)
		}
		db.Want(`SELECT asked FROM days`, []string{"1", "2"}[n])
	}
}

func TestReadersNeverSeeHalfAPlan(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders("2024-03-01"))
	savePlanOf(t, db, "2024-03-01")
	db.SQL(`DELETE FROM orders WHERE station = 'B'`)
	const seen = `SELECT version, count(*) FROM assignments GROUP BY 1; SELECT version, plan_cost FROM cost_report`

	// The snapshot is the last thing that is written.
	holder := db.Session()
	holder.SQL(`BEGIN; LOCK TABLE snapshots`)
	saved := make(chan struct{})
	go func() {
		defer close(saved)
		savePlanOf(t, db, "2024-03-01")
	}()
	db.Await(`SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`, "1")
	db.Want(seen, "1|2", "1|33")
	holder.SQL(`COMMIT`)
	<-saved
	db.Want(seen, "2|1", "2|11")
}
