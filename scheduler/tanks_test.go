package scheduler

import (
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// tanks has two tanks of 4,000 l that have sold 20 l an hour for five days. At 20:00
// on the eve of day, A's holds 700 l and is a day from its heel, and B's holds 1,500 l.
const tanks = `
	INSERT INTO tanks (station, tank, product, capacity_litres) VALUES ('A', '1', 'diesel', 4000), ('B', '1', 'diesel', 4000);
	INSERT INTO readings (station, tank, time, litres)
	SELECT station, '1', date '` + day + `' - make_interval(hours => 4 + ago), last + 20 * ago
	FROM (VALUES ('A', 700), ('B', 1500)) AS t (station, last), generate_series(0, 120) AS ago;`

func TestANightIsPlannedFromReadingsAndReplaysWithoutThem(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, tanks, `INSERT INTO readings SELECT * FROM readings`)
	p := searching(db)
	out := mustPlan(t, p, day)
	db.Want(`SELECT station, tank, sum(litres) BETWEEN 2400 AND 3000 FROM assignments WHERE station = 'A' GROUP BY 1, 2`, "A|1|t")
	// 620 l at midnight are down to the heel of 200 l after 21 hours.
	db.Want(`SELECT abs(litres_now - 620) < 15, abs(extract(epoch FROM runs_out_at - '`+day+` 21:00+02')) <= 3600,
		next_delivery < runs_out_at, at_risk FROM tank_outlook WHERE station = 'A'`, "t|t|t|f")

	// The next night has no new reading, and counts on the delivery until it fails.
	const nextNight = `SELECT count(*) FROM stops WHERE station = 'A' AND delivery_date = '` + second + `'`
	mustPlan(t, p, second)
	db.Want(nextNight, "0")
	db.SQL(`SELECT record_failed('` + day + `', 'A')`)
	mustPlan(t, p, second)
	db.Want(nextNight, "1")
	db.SQL(`SELECT record_delivered('` + day + `', 'A', at => '` + day + ` 09:30+02')`)
	db.Want(`SELECT tank, time FROM deliveries`, "1|09:30:00")
	mustPlan(t, p, second)
	db.Want(nextNight, "0")

	if pruned, err := db.PruneReadings(t.Context(), time.Now()); err != nil || pruned != 4*121 {
		t.Fatalf("pruned %d: %v", pruned, err)
	}
	recording, err := db.Recording(t.Context(), out.RunID)
	if err != nil {
		t.Fatal(err)
	}
	if _, differences, err := Replay(t.Context(), recording); err != nil || len(differences) > 0 {
		t.Errorf("the replay differs: %v, %v", differences, err)
	}
}

func TestADispatcherCanReplaceOrSkipAnOrderOfOurs(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, tanks)
	p := searching(db)
	mustPlan(t, p, day)
	db.SQL(`SELECT skip_tank('` + day + `', 'A', '1')`)
	db.Want(`SELECT stale FROM current_plans`, "t")
	mustPlan(t, p, day)
	db.Want(`SELECT at_risk, next_delivery FROM tank_outlook WHERE station = 'A'`, "t|")

	db.SQL(`SELECT skip_tank('` + day + `', 'A', '1', false), add_order('` + day + `', 'A', 'diesel', 1000, '{"tank": "1"}')`)
	mustPlan(t, p, day)
	db.Want(`SELECT sum(litres) FROM assignments WHERE station = 'A'`, "1000")
}

func TestTheDaemonWatchesAndPrunesTheTanksBetweenRuns(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, tanks)
	zone, _ := time.LoadLocation("Europe/Athens")
	noon := time.Date(2024, 3, 1, 12, 0, 0, 0, zone)
	risks := make(chan []model.TankOutlook, 1)
	d := &Daemon{
		Planner: searching(db), KeepReadings: 48*time.Hour + 30*time.Minute, skew: time.Until(noon),
		AtRisk: func(_ store.Day, tanks []model.TankOutlook) { risks <- tanks },
	}
	go d.watchTanks(t.Context())
	// Hourly from 12:00 two days ago to 20:00 yesterday.
	db.Await(`SELECT count(*) FROM readings WHERE station = 'A'`, "33")
	if tanks := <-risks; len(tanks) != 1 || tanks[0].Station != "A" {
		t.Errorf("at risk are %+v", tanks)
	}
	if again, err := db.ForecastTanks(t.Context(), noon.Add(2*time.Hour), time.Hour); err != nil || again.Tanks != 2 || len(again.AtRisk) != 0 {
		t.Errorf("two hours later: %+v, %v", again, err)
	}
	if counts, err := db.CountTanks(t.Context()); err != nil || counts[0] != (store.TankCount{Region: store.DefaultRegion, Tanks: 2, AtRisk: 1}) {
		t.Errorf("the counts are %+v, %v", counts, err)
	}
}
