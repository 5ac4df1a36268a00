package store_test

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

var (
	firstOfMarch  = store.Day{Region: store.DefaultRegion, Date: "2024-03-01"}
	usualSettings = store.Settings{Rules: model.DefaultRules(), TimeZone: "Europe/Athens", RecentDays: 7}
)

func inputOf(tb testing.TB, db *storetest.DB, date string) *store.Input {
	tb.Helper()
	in, err := db.ReadInput(tb.Context(), store.Day{Region: store.DefaultRegion, Date: date}, usualSettings)
	if err != nil {
		tb.Fatal(err)
	}
	return in
}

func saveAs(tb testing.TB, db *storetest.DB, in *store.Input, plan *model.Plan) int64 {
	tb.Helper()
	run := &store.Run{Day: store.Day{Region: store.DefaultRegion, Date: in.Problem.Date}, Kind: store.Manual}
	if err := db.StartRun(tb.Context(), run); err != nil {
		tb.Fatal(err)
	}
	if _, err := db.SavePlan(tb.Context(), run, in, model.Options{Seed: 1<<63 - 1, Threads: 3}, plan, ""); err != nil {
		tb.Fatal(err)
	}
	return run.ID
}

func savePlanOf(tb testing.TB, db *storetest.DB, date string) {
	tb.Helper()
	in := inputOf(tb, db, date)
	plan, err := storetest.TruckEach(tb.Context(), in.Problem, model.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	saveAs(tb, db, in, plan)
}

// everyColumn gives each field of a problem a value on the first of March.
const everyColumn = `
	DELETE FROM orders;
	UPDATE depots SET name = 'Depot', lat = 39.36, lon = 22.94, products = '{diesel, "heating oil"}';
	UPDATE stations SET lat = -1.5, lon = 179.25, opens = '22:00', closes = '05:30:15', service_minutes = 12.5, trucks = '{T1}' WHERE station = 'A';
	INSERT INTO products VALUES ('diesel', 0.835, '1202');
	DELETE FROM trucks WHERE truck = 'T3';
	UPDATE trucks SET loading = 'metered', min_fill = 0.75, max_fill = 0.97, baffled = true, payload_kg = 20000, products = '{diesel}',
		cost_per_km = 0.555555, cost_per_hour = 30, fixed_cost = 80.5, shift_start = '06:00', shift_end = '24:00', max_trips = 3, max_stops = -1
	WHERE truck = 'T1';
	INSERT INTO unavailable VALUES ('T1', '2024-02-20', '2024-03-01'), ('T2', '2024-03-02', '2024-03-09');
	UPDATE roads SET km = 2.9, toll = 4.2, minutes = 0 WHERE to_site = 'A';
	INSERT INTO roads VALUES ('A', 'D', 3.001, 0, 7.25);
	INSERT INTO zones VALUES (10, 4.8, 0.05), (0, 4.2, 0);
	INSERT INTO orders (id, delivery_date, station, product, litres, min_litres, max_litres, return_litres, priority, top_up, spread)
	OVERRIDING SYSTEM VALUE VALUES
		(7, '2024-03-01', 'A', 'diesel', 1000, 900, 1100, 50, -2, false, NULL),
		(8, '2024-03-01', 'A', 'heating oil', 800, NULL, NULL, 0, 0, true, 0.3),
		(9, '2024-03-02', 'C', 'diesel', 1, NULL, NULL, 0, 0, false, NULL);
	INSERT INTO deliveries (delivery_date, station, product, litres) VALUES
		('2024-02-10', 'A', 'heating oil', 700), ('2024-01-10', 'A', 'heating oil', 900),
		('2024-03-01', 'A', 'heating oil', 1), ('2024-02-10', 'A', 'diesel', 2), ('2024-02-10', 'B', 'heating oil', 3);
	INSERT INTO manual_plans VALUES ('2024-03-01', 'mine', 'T1', 2, 1, 'A'), ('2024-03-01', 'mine', 'T1', 1, 10, 'A'), ('2024-03-01', 'mine', 'T1', 1, 9, 'B');
	UPDATE manual_plans SET depot = 'D' WHERE stop = 10;
	UPDATE depots SET bays = 2, load_minutes = 10, litres_per_minute = 1800.5;
	INSERT INTO depots (depot, loads) VALUES ('Y', false);
	UPDATE stations SET lat = 0, lon = 1 WHERE station = 'B'; UPDATE depots SET lat = 0, lon = 2 WHERE depot = 'Y';
	UPDATE products SET apart_from = '{petrol}';
	UPDATE trucks SET shell_litres = '{1100, 2100}', dedicated = '{"1 = diesel"}', last_products = '{1=petrol, 2=petrol}', loads_at = '{D}',
		litres_per_minute = 600, max_duty_minutes = 540 WHERE truck = 'T1';
	UPDATE orders SET tank = '1', not_before = '08:00', not_after = '12:00', ready_at = '07:00', latest_date = '2024-03-02' WHERE id = 7;
	INSERT INTO supply VALUES ('D', 'diesel', '2024-03-02', NULL, 0), ('D', 'diesel', NULL, 1250.5, NULL), ('D', 'diesel', '2024-03-03', 1, 1);
	INSERT INTO hours VALUES ('B', 'Mon-Wednesday', NULL, '06:00', '14:00'), ('D', NULL, '2024-03-25', NULL, NULL), ('C', '', NULL, NULL, NULL);
	INSERT INTO shifts VALUES ('T2', '18:00', '04:00', 'sat|sun', 'night driver');
	INSERT INTO changeovers VALUES ('petrol', 'diesel', 'never', NULL); INSERT INTO changeovers VALUES ('diesel', 'petrol', 12.5, 5);
	INSERT INTO pins VALUES ('2024-03-01', 'A', 'T2');
	INSERT INTO locks VALUES ('2024-03-01', 'T2', 1, '{B, A}');`

func everyField() *model.Problem {
	return &model.Problem{
		Date: "2024-03-01", TimeZone: "Europe/Athens", Rules: model.DefaultRules(),
		Depots: []model.Depot{
			{
				Code: "D", Name: "Depot", Position: &model.Position{Lat: 39.36, Lon: 22.94}, Products: []string{"diesel", "heating oil"},
				Bays: 2, LoadTime: new(model.Seconds(600)), LitresPerMinute: 1800.5,
			},
			{Code: "Y", Yard: true, Position: &model.Position{Lon: 2}},
		},
		Stations: []model.Station{
			{
				Code: "A", Name: "Alpha", Position: &model.Position{Lat: -1.5, Lon: 179.25}, Trucks: []string{"T1"},
				Opens: new(model.Clock(22 * 3600)), Closes: new(model.Clock(5*3600 + 30*60 + 15)), Service: new(model.Seconds(750)),
			},
			{Code: "B", Name: "Beta", Position: &model.Position{Lon: 1}},
		},
		Products: []model.Product{{Code: "diesel", Density: 835, UNNumber: "1202", ApartFrom: &[]string{"petrol"}}},
		Trucks: []model.Truck{
			{
				Code: "T1", Depot: "D", Compartments: []model.Litres{1000, 2000}, Loading: model.Metered,
				MinFill: new(model.Share(750_000)), MaxFill: new(model.Share(970_000)), Baffled: true, PayloadKg: 20000, Products: []string{"diesel"},
				CostPerKm: new(model.Money(555_555)), CostPerHour: new(model.Money(30_000_000)), FixedCost: 80_500_000,
				ShiftStart: new(model.Clock(6 * 3600)), ShiftEnd: new(model.Clock(24 * 3600)), MaxTrips: 3, MaxStops: model.NoStopLimit,
				Shells: []model.Litres{1100, 2100}, Dedicated: map[int]string{1: "diesel"}, LoadsAt: []string{"D"}, LitresPerMinute: 600, MaxDuty: 9 * 3600,
				// The plan of the day before loaded the first compartment only.
				Unavailable: true, RecentTrips: 2, LastProducts: map[int]string{1: "diesel", 2: "petrol"},
			},
			{Code: "T2", Depot: "D", Compartments: []model.Litres{1000, 2000}, Loading: model.Compartments, MaxTrips: 1, RecentTrips: 2, LastProducts: map[int]string{2: "petrol"}},
		},
		Orders: []model.Order{
			{
				ID: 7, Station: "A", Product: "diesel", Litres: 1000, MinLitres: 900, MaxLitres: 1100, ReturnLitres: 50, Priority: -2, Tank: "1",
				NotBefore: new(model.Clock(8 * 3600)), NotAfter: new(model.Clock(12 * 3600)), ReadyAt: new(model.Clock(7 * 3600)), LatestDate: "2024-03-02",
			},
			{ID: 8, Station: "A", Product: "heating oil", Litres: 800, TopUp: true, Spread: new(model.Share(300_000)), History: []model.Litres{900, 700}},
		},
		Roads: []model.Road{
			{From: "D", To: "A", Distance: 2900, Toll: 4_200_000, Time: new(model.Seconds(0))},
			{From: "D", To: "B", Distance: 20_000},
			{From: "A", To: "D", Distance: 3001, Time: new(model.Seconds(435))},
			{From: "A", To: "B", Distance: 15_000},
		},
		Zones: []model.Zone{{PerM3: 4_200_000}, {From: 10_000, PerM3: 4_800_000, PerM3Km: 50_000}},
		Supply: []model.Supply{
			{Depot: "D", Product: "diesel", PerM3: new(model.Money(1_250_500_000))},
			{Depot: "D", Product: "diesel", Date: "2024-03-02", Available: new(model.Litres(0))},
		},
		Hours: []model.Hours{
			{Site: "B", Days: 0b0001110, Opens: new(model.Clock(6 * 3600)), Closes: new(model.Clock(14 * 3600))},
			{Site: "D", Date: "2024-03-25"},
		},
		Shifts:      []model.Shift{{Truck: "T2", Start: 18 * 3600, End: 4 * 3600, Days: 0b1000001, Driver: "night driver"}},
		Changeovers: []model.Changeover{{From: "diesel", To: "petrol", Cost: 12_500_000, Time: 300}, {From: "petrol", To: "diesel", Never: true}},
		Absences:    []model.Absence{{Truck: "T2", From: "2024-03-02", To: "2024-03-09"}},
		ManualPlans: []model.ManualPlan{{Name: "mine", Trips: []model.Itinerary{
			{Truck: "T1", Stations: []string{"B", "A"}, Depot: "D"}, {Truck: "T1", Stations: []string{"A"}},
		}}},
		Pins:     []model.Pin{{Station: "A", Truck: "T2"}},
		Locks:    []model.Itinerary{{Truck: "T2", Stations: []string{"B", "A"}}},
		Previous: []model.Itinerary{{Truck: "T1", Stations: []string{"A"}}, {Truck: "T2", Stations: []string{"B"}}},
	}
}

// unsetFields lists the fields that are zero in every one of the structs.
func unsetFields(structs ...reflect.Value) (names []string) {
	for field := range structs[0].Type().Fields() {
		var rows []reflect.Value
		set := false
		for _, s := range structs {
			value := s.FieldByIndex(field.Index)
			set = set || !value.IsZero()
			if value.Kind() == reflect.Slice && field.Type.Elem().Kind() == reflect.Struct {
				for _, row := range value.Seq2() {
					rows = append(rows, row)
				}
			}
		}
		if !set {
			names = append(names, field.Name)
		} else if len(rows) > 0 {
			names = append(names, unsetFields(rows...)...)
		}
	}
	return names
}

func TestEveryFieldOfAProblemComesFromTheDatabaseAndSurvivesItsSnapshot(t *testing.T) {
	t.Parallel()
	want := everyField()
	// Only a VRPLIB file has a matrix. The rest are set by the forecast and by a replan.
	if unset := unsetFields(reflect.ValueOf(*want)); !slices.Equal(unset, []string{"Worked", "LaterCost", "DeviationCost", "Why", "Tanks", "Matrix", "Depot", "Depot", "From", "Doubts"}) {
		t.Errorf("this test does not reach %v", unset)
	}
	db := storetest.New(t, storetest.Network)
	// Of these, the 23rd and the 29th are in the seven days before; a replaced version does not count.
	for _, date := range []string{"2024-02-22", "2024-02-23", "2024-02-29", "2024-03-01"} {
		db.SQL(storetest.Orders(date))
		savePlanOf(t, db, date)
		savePlanOf(t, db, date)
	}
	db.SQL(everyColumn)
	in := inputOf(t, db, "2024-03-01")
	in.Problem.Previous = in.Current
	if diff := cmp.Diff(want, in.Problem); diff != "" {
		t.Error(diff)
	}

	rec, err := db.Recording(t.Context(), saveAs(t, db, in, &model.Plan{}))
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, rec.Problem, cmpopts.EquateEmpty()); diff != "" || rec.Options.Seed != 1<<63-1 {
		t.Error(diff, rec.Options)
	}
	db.Want(`SELECT outline ? 'roads', outline #> '{trucks, 0, compartments_litres}' FROM plans WHERE is_current AND delivery_date = '2024-03-01'`, "f|[1000, 2000]")
}

// Every column is offered awkward values, alone and after the ones before it.
func TestWhateverTheSchemaAcceptsTheModelAccepts(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, everyColumn)
	session := db.Session()
	values := []string{
		"NULL", "'NaN'", "'Infinity'", "'-Infinity'", "'-1'", "'0'", "'0.0000001'", "'1'", "'1.0000001'", "'21'", "'25.0004'", "'91'", "'181'",
		"'100000.0004'", "'166666.9'", "'100000000.0000004'", "'1000000001'", "'2147483647'", "'-2147483648'", "''", "'00:00'", "'24:00'", "'23:59:59.9'",
		"'{}'", "'{NULL}'", "'{0}'", "'{{1}, {1}}'", "'[5:5]={1}'", "array_fill(1, '{21}')", "'A'", "'D'", "'bulk'",
	}
	columns := session.SQL(`SELECT format('%s SET %I', table_name, column_name) FROM information_schema.columns
		WHERE table_schema = 'fuelplan' AND column_name NOT IN ('region', 'source', 'name', 'id', 'created_at', 'delivery_date')
			AND table_name IN ('depots', 'stations', 'products', 'trucks', 'orders', 'roads', 'zones', 'deliveries', 'manual_plans', 'locks',
				'supply', 'hours', 'shifts', 'changeovers')
		ORDER BY table_name, ordinal_position`)
	accepted := 0
	for column := range strings.Lines(columns) {
		for _, value := range values {
			change := fmt.Sprintf("UPDATE %s = %s", strings.TrimSpace(column), value)
			if _, err := session.Exec(t.Context(), change).ReadAll(); err != nil {
				continue
			}
			accepted++
			in, err := db.ReadInput(t.Context(), firstOfMarch, usualSettings)
			if err == nil {
				// The settings' own fill limits are not the schema's to know.
				in.Problem.Rules.MinFill = 0
				_, err = model.NewDay(in.Problem)
			}
			// What lies between rows is left to the run, which sets the truck aside.
			if faults, ok := errors.AsType[model.Faults](err); ok && !slices.ContainsFunc(faults, func(f model.Fault) bool {
				return f.Table != "trucks" || !slices.Contains([]string{"max_trips", "loads_at", "depot"}, f.Column)
			}) {
				err = nil
			}
			if err != nil {
				t.Fatalf("after %s: %v", change, err)
			}
		}
	}
	if accepted < 200 {
		t.Errorf("only %d changes were accepted", accepted)
	}
}

func TestTheInputIsOneSnapshot(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders("2024-03-01"))
	writer := db.Session()
	writer.SQL(`BEGIN; LOCK TABLE orders; UPDATE orders SET litres = 5; UPDATE roads SET km = 5`)
	var in *store.Input
	read := make(chan error)
	go func() {
		var err error
		in, err = db.ReadInput(t.Context(), firstOfMarch, usualSettings)
		read <- err
	}()
	db.Await(`SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`, "1")
	writer.SQL(`COMMIT`)
	if err := <-read; err != nil {
		t.Fatal(err)
	}
	if p := in.Problem; p.Orders[0].Litres != 1000 || p.Roads[0].Distance != 10_000 {
		t.Errorf("it saw a change made while it read: %v, %v", p.Orders, p.Roads)
	}
}

func TestFreightMayTakeADetourPastAStationWithNoOrders(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders("2024-03-01"), `INSERT INTO zones VALUES (0, 0, 1);
		DELETE FROM roads WHERE (from_site, to_site) = ('D', 'B'); UPDATE roads SET km = 1 WHERE to_site = 'C'`)
	day, err := model.NewDay(inputOf(t, db, "2024-03-01").Problem)
	if err != nil {
		t.Fatal(err)
	}
	// B is 2 km away past C, and 25 km past A.
	site, _ := day.Site("B")
	if got := day.Freight(0, site, 1000); got != model.MoneyOf(2) {
		t.Errorf("a cubic metre costs %s", got)
	}
}

func TestAWayThroughAStationWithNoOrdersIsRead(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders("2024-03-01"), `
		INSERT INTO stations (station) VALUES ('dead end'); INSERT INTO roads VALUES ('A', 'dead end', 1)`)
	stations := func() (codes []string) {
		for _, s := range inputOf(t, db, "2024-03-01").Problem.Stations {
			codes = append(codes, s.Code)
		}
		return codes
	}
	if got := stations(); !slices.Equal(got, []string{"A", "B"}) {
		t.Errorf("with every road there: %v", got)
	}
	db.SQL(`DELETE FROM roads WHERE (from_site, to_site) = ('D', 'B')`)
	if got := stations(); !slices.Equal(got, []string{"A", "B", "C"}) {
		t.Errorf("with no road from D to B: %v", got)
	}
}

func TestOnlyARealChangeChangesTheInput(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders("2024-03-01"), storetest.Orders("2024-02-29"))
	savePlanOf(t, db, "2024-03-01")
	savePlanOf(t, db, "2024-02-29")
	db.SQL(`DELETE FROM orders;` + storetest.Orders("2024-03-01") + `UPDATE trucks SET source = 'trucks.csv'; UPDATE roads SET km = 99 WHERE to_site = 'C'`)
	if !inputOf(t, db, "2024-03-01").Unchanged() {
		t.Error("new row numbers, another day's plan and a road that is not needed count as a change")
	}
	for _, change := range []string{
		`UPDATE orders SET priority = 1`, `UPDATE roads SET toll = 1`, `UPDATE trucks SET fixed_cost = 1`,
		`SELECT pin_station('2024-03-01', 'A', 'T1')`, `INSERT INTO manual_plans VALUES ('2024-03-01', 'mine', 'T1', 1, 1, 'A')`,
	} {
		db.SQL(change)
		if inputOf(t, db, "2024-03-01").Unchanged() {
			t.Errorf("%s is no change", change)
		}
		savePlanOf(t, db, "2024-03-01")
	}
}

func TestASnapshotKeepsABigRoadTableExactlyAndCompactly(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, `INSERT INTO depots (depot) VALUES ('D');
		INSERT INTO stations (station) SELECT generate_series(1, 99);
		INSERT INTO orders (delivery_date, station, product, litres) SELECT '2024-03-01', station, 'diesel', 1 FROM stations;
		SELECT setseed(0.5);
		INSERT INTO roads SELECT a.site, b.site, random() * 300, round(random()::numeric, 6) * (random() < 0.1)::int, random() * 300 FROM sites a, sites b`)
	in := inputOf(t, db, "2024-03-01")
	run := saveAs(t, db, in, &model.Plan{})
	rec, err := db.Recording(t.Context(), run)
	if err != nil || len(rec.Problem.Roads) != 10_000 || !reflect.DeepEqual(rec.Problem.Roads, in.Problem.Roads) {
		t.Fatalf("the roads differ (%v)", err)
	}
	// As JSON a road takes about 55 bytes.
	db.Want(`SELECT length(data) < 8 * 10000 FROM snapshots`, "t")

	for _, damage := range []string{`data = substr(data, 1, 5000)`, `format = 2`} {
		db.SQL(`UPDATE snapshots SET ` + damage)
		if _, err := db.Recording(t.Context(), run); err == nil || errors.As(err, new(store.Refusal)) {
			t.Errorf("after %s: %v", damage, err)
		}
	}
}

func TestATrucksRoundsAreNumberedAndMayBringFixedOrders(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, `INSERT INTO orders (delivery_date, station, product, litres, top_up)
		VALUES ('2024-03-01', 'A', 'oil', 800, true), ('2024-03-01', 'B', 'diesel', 900, false)`)
	noon := time.Date(2024, 3, 1, 12, 0, 0, 0, time.UTC)
	saveAs(t, db, inputOf(t, db, "2024-03-01"), &model.Plan{Rounds: []model.Round{
		{Truck: "T1", Number: 1, Stops: []model.RoundStop{{Station: "A", Orders: []int{0}, Expected: []model.Quantity{{Product: "oil", Litres: 750}}}}},
		{Truck: "T1", Number: 2, Shift: 2, Stops: []model.RoundStop{{Station: "B", Orders: []int{1}, ArrivesAt: noon, Fixed: []model.Quantity{{Product: "diesel", Litres: 900}}}}},
	}})
	db.Want(`SELECT round, stop, station, fixed_litres FROM driver_cards WHERE arrives_at = '2024-03-01 12:00Z'`, "2|1|B|{900}")
	db.Want(`SELECT array_agg(shift ORDER BY round) FROM rounds`, "{1,2}")
	db.Want(`SELECT DISTINCT status FROM order_status`, "planned")
	db.SQL(`SELECT record_delivered('2024-03-01', 'B')`)
	db.Want(`SELECT stop, planned_litres, delivered_litres FROM stop_progress WHERE status = 'done'`, "2|900|900")
}

func TestACompartmentLastHeldWhatWasLoadedLatest(t *testing.T) {
	t.Parallel()
	for hour, want := range map[int]string{6: "diesel", 14: "oil"} {
		db := storetest.New(t, storetest.Network, `INSERT INTO orders (delivery_date, station, product, litres, top_up)
			VALUES ('2024-03-01', 'A', 'oil', 800, true), ('2024-03-01', 'B', 'diesel', 900, false), ('2024-03-02', 'B', 'diesel', 900, false)`)
		at := func(hour int) time.Time { return time.Date(2024, 3, 1, hour, 0, 0, 0, time.UTC) }
		saveAs(t, db, inputOf(t, db, "2024-03-01"), &model.Plan{
			Trips:  []model.Trip{{Truck: "T1", Number: 1, LoadsAt: at(10), Stops: []model.Stop{{Station: "B", Loads: []model.Load{{Compartment: 1, Product: "diesel", Litres: 900}}}}}},
			Rounds: []model.Round{{Truck: "T1", LoadsAt: at(hour), Loads: []model.Load{{Compartment: 1, Product: "oil", Litres: 900}}}},
		})
		if got := inputOf(t, db, "2024-03-02").Problem.Trucks[0].LastProducts[1]; got != want {
			t.Errorf("after a trip at 10:00 and a round at %d:00 it held %q, want %q", hour, got, want)
		}
	}
}

func TestRoundsReachTheirViews(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, `INSERT INTO orders (delivery_date, station, product, litres, top_up) VALUES ('2024-03-01', 'A', 'oil', 800, true)`)
	saveAs(t, db, inputOf(t, db, "2024-03-01"), &model.Plan{Cost: model.Cost{Total: model.MoneyOf(5)}, Rounds: []model.Round{{
		Truck: "T1", Depot: "D", Loads: []model.Load{{Compartment: 2, Product: "oil", Litres: 2000}},
		Stops:        []model.RoundStop{{Station: "A", Expected: []model.Quantity{{Product: "oil", Litres: 750}}, Card: []string{"one", "two"}}},
		ExpectedCost: model.MoneyOf(11.25), WhenEmptyCost: model.MoneyOf(12), Method: "exact", Flags: []string{"opening hours"},
	}}})
	db.Want(`SELECT truck, stop, station_name, products, expected_litres, card FROM driver_cards`, "T1|1|Alpha|{oil}|{750}|one\ntwo")
	db.Want(`SELECT truck, compartment, product, litres FROM round_loads`, "T1|2|oil|2000")
	db.Want(`SELECT expected_cost, top_up_saving, flags FROM rounds`, `11.25|0.75|{"opening hours"}`)
	db.Want(`SELECT plan_cost, top_up_expected_cost, top_up_saving FROM cost_report`, "5|11.25|0.75")
	db.Want(`SELECT status, trucks FROM order_status`, "planned|{T1}")
}
