package importer

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	gocmp "github.com/google/go-cmp/cmp"
	"github.com/jackc/pgx/v5"
	"golang.org/x/sync/errgroup"

	"github.com/fuelplan/fuelplan/internal/input/dayfile"
	"github.com/fuelplan/fuelplan/internal/testkit/pgtest"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// desk is a database, and a disk of files to import into it.
type desk struct {
	testing.TB
	url  string
	st   *store.Store
	conn *pgx.Conn
	disk fstest.MapFS
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newDesk(tb testing.TB) *desk {
	d := &desk{TB: tb, url: pgtest.URL(tb), disk: fstest.MapFS{}}
	d.st, d.conn = must(store.Open(tb.Context(), d.url)), must(pgx.Connect(tb.Context(), d.url))
	tb.Cleanup(d.st.Close)
	tb.Cleanup(func() { _ = d.conn.Close(tb.Context()) })
	must(0, d.st.Migrate(tb.Context()))
	return d
}

const (
	orderHead = "date,station,product,litres\n"
	truckHead = "truck,depot,compartments_litres\n"
)

// smallDesk has imported a depot, three stations, two trucks and two orders.
func smallDesk(t *testing.T) *desk {
	t.Parallel()
	d := newDesk(t)
	d.write("day/depots.csv", "depot\nD\n")
	d.write("day/stations.csv", "station,lat,lon\nA,39,22\nB,39.1,22\nC,39.2,22\n")
	d.write("day/trucks.csv", truckHead+"T1,D,3000\nT2,D,4000\n")
	d.write("day/orders.csv", orderHead+"2026-04-03,A,diesel,1000\n2026-04-03,B,diesel,2000\n")
	d.load("day", Request{})
	return d
}

func (d *desk) write(name, content string) string {
	d.disk[name] = &fstest.MapFile{Data: []byte(content)}
	return name
}

func (d *desk) try(name string, request Request) (*Result, error) {
	request.FS, request.Paths = d.disk, []string{name}
	return Import(d.Context(), d.st, request)
}

// load imports, and gives the counts of what changed, the details and the notes.
func (d *desk) load(name string, request Request) string {
	d.Helper()
	result, err := d.try(name, request)
	if err != nil {
		d.Fatal(err)
	}
	var lines []string
	for _, c := range result.Changes {
		if c.Added+c.Changed+c.Removed > 0 {
			lines = append(lines, fmt.Sprintf("%s +%d ~%d -%d", c.Table, c.Added, c.Changed, c.Removed))
		}
		lines = slices.Concat(lines, c.Details, c.Notes)
	}
	return strings.Join(lines, "\n")
}

func (d *desk) sql(query string) string {
	rows, _ := d.conn.Query(d.Context(), query)
	return strings.Join(must(pgx.CollectRows(rows, pgx.RowTo[string])), "; ")
}

func (d *desk) want(got, want string) {
	d.Helper()
	if got != want {
		d.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func (d *desk) wantIn(got string, phrases ...string) {
	d.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(got, phrase) {
			d.Errorf("%q is not in\n%s", phrase, got)
		}
	}
}

func (d *desk) wantOrders(want string) {
	d.Helper()
	d.want(d.sql(`SELECT concat_ws(' ', to_char(delivery_date, 'DD'), station, litres) FROM fuelplan.orders ORDER BY 1`), want)
}

// normal takes out of a problem what the database is free to choose: ids, the order of rows, and written defaults.
func normal(p *model.Problem) *model.Problem {
	for i := range p.Orders {
		p.Orders[i].ID = 0
	}
	for i := range p.Trucks {
		p.Trucks[i].Loading, p.Trucks[i].MaxTrips = cmp.Or(p.Trucks[i].Loading, model.Compartments), max(p.Trucks[i].MaxTrips, 1)
	}
	slices.SortFunc(p.Orders, func(a, b model.Order) int {
		return cmp.Or(cmp.Compare(a.Station, b.Station), cmp.Compare(a.Litres, b.Litres))
	})
	slices.SortFunc(p.Roads, func(a, b model.Road) int { return cmp.Compare(a.From+" "+a.To, b.From+" "+b.To) })
	if len(p.Roads) == 0 {
		p.Roads = nil
	}
	return p
}

func TestADayReadBackFromTheDatabaseIsTheFoldersDay(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	must(Import(t.Context(), d.st, Request{Paths: []string{"testdata/rich"}}))
	tables := must(dayfile.Read(dayfile.Options{}, "testdata/rich"))
	for _, region := range []string{"north", "south"} {
		day := dayfile.Day{Date: "2026-01-15", Region: region, TimeZone: "Europe/Athens", Rules: model.DefaultRules()}
		stored := must(d.st.ReadInput(t.Context(), store.Day{Region: region, Date: day.Date}, store.Settings{Rules: day.Rules, TimeZone: day.TimeZone}))
		if diff := gocmp.Diff(normal(must(tables.Problem(day))), normal(stored.Problem)); diff != "" {
			t.Errorf("%s: %s", region, diff)
		}
	}

	// The folder must use every field, or a column could be lost on both ways unseen.
	p := must(tables.Problem(dayfile.Day{Date: "2026-01-15", Region: "north"}))
	for _, rows := range []any{p.Depots, p.Stations, p.Products, p.Trucks, p.Orders, p.Roads, p.Zones, p.Supply, p.Hours, p.Shifts, p.Changeovers, p.ManualPlans, p.Pins} {
		list := reflect.ValueOf(rows)
		for _, field := range reflect.VisibleFields(list.Type().Elem()) {
			used := slices.Contains([]string{"ID", "RecentTrips", "Worked", "LaterCost", "DeviationCost", "Why"}, field.Name) // no file has these
			for i := range list.Len() {
				used = used || !list.Index(i).FieldByIndex(field.Index).IsZero()
			}
			if !used {
				t.Errorf("no row of %T has %s", rows, field.Name)
			}
		}
	}
	d.want(fmt.Sprint(p.Orders[2].History, p.ManualPlans[0].Trips, p.Trucks[0].Unavailable, p.Trucks[2].Unavailable),
		"[0 l 900 l 1,400 l] [{T1 [S1 S2] D1} {T1 [S3] }] false true")
}

func TestRepeatingAnImportTouchesNoRow(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	var versions []string
	for _, entry := range must(os.ReadDir("testdata/rich")) {
		d.write("day/"+entry.Name(), string(must(os.ReadFile("testdata/rich/"+entry.Name()))))
		versions = append(versions, "SELECT concat(tableoid, ctid, xmin) FROM fuelplan."+strings.TrimSuffix(entry.Name(), ".csv"))
	}
	d.load("day", Request{})
	before := d.sql(strings.Join(versions, " UNION ALL "))
	d.want(d.load("day", Request{}), "")
	d.want(d.sql(strings.Join(versions, " UNION ALL ")), before)
}

func TestACorrectedFileCorrectsItsOwnRowsOnly(t *testing.T) {
	d := smallDesk(t)
	d.sql(`INSERT INTO fuelplan.orders (delivery_date, station, product, litres) VALUES ('2026-04-03', 'A', 'diesel', 7)`)
	d.sql(`INSERT INTO fuelplan.trucks (truck, depot, compartments_litres) VALUES ('hired', 'D', '{1}')`)
	d.load(d.write("late/orders.csv", orderHead+"2026-04-03,C,unleaded,500\n"), Request{})
	id := d.sql(`SELECT id::text FROM fuelplan.orders WHERE litres = 1000`)

	d.write("day/orders.csv", orderHead+"2026-04-03,A,diesel,1500\n2026-04-03,C,diesel,30\n2026-04-03,C,diesel,30\n")
	d.write("day/trucks.csv", truckHead+"T1,D,3000 500\n")
	preview := d.load("day", Request{DryRun: true})
	d.wantOrders("03 A 1000; 03 A 7; 03 B 2000; 03 C 500")
	d.wantIn(preview, "trucks +0 ~1 -1\nchange T1: compartments_litres {3000} → {3000,500}\nremove T2\n", "orders +2 ~1 -1",
		"litres 1000 → 1500", "add 2026-04-03, C, diesel, 30", "remove 2026-04-03, B, diesel, 2000", "1 from late/orders.csv", "written by SQL")

	d.want(d.load("day", Request{}), preview)
	d.wantOrders("03 A 1500; 03 A 7; 03 C 30; 03 C 30; 03 C 500")
	d.want(d.sql(`SELECT id::text FROM fuelplan.orders WHERE litres = 1500`), id)
	d.want(d.sql(`SELECT truck FROM fuelplan.trucks ORDER BY lower(truck)`), "hired; T1")
}

func TestAFileSpeaksOnlyForTheDatesItSpans(t *testing.T) {
	d := smallDesk(t)
	d.load(d.write("day/orders.csv", orderHead+"2026-04-04,A,diesel,4\n2026-04-05,A,diesel,5\n2026-04-06,A,diesel,6\n"), Request{})
	d.load(d.write("day/orders.csv", orderHead+"2026-04-04,A,diesel,4\n2026-04-06,A,diesel,6\n"), Request{})
	d.wantOrders("03 A 1000; 03 B 2000; 04 A 4; 06 A 6")
	d.load(d.write("day/orders.csv", orderHead+"2099-04-09,A,diesel,9\n"), Request{})
	d.wantIn(d.load(d.write("day/orders.csv", orderHead), Request{}), "once had for", "2099-04-09 stay")
	d.load("day/orders.csv", Request{Reading: dayfile.Options{Date: "2026-04-03"}})
	d.wantOrders("04 A 4; 06 A 6; 09 A 9")
}

func TestOrdersThatMayCorrectOrAddAreRefusedUntilTheUserSays(t *testing.T) {
	d := smallDesk(t)
	d.write("more orders.csv", orderHead+"2026-04-03,A,diesel,300\n")
	_, err := d.try("more orders.csv", Request{})
	if !errors.Is(err, store.ErrImportRefused) {
		t.Fatalf("got %v", err)
	}
	d.wantIn(err.Error(), "2026-04-03, A, diesel, 1000 (day/orders.csv)", "--replace", "--add")

	d.load("more orders.csv", Request{Add: true})
	d.load("more orders.csv", Request{})
	d.load("day", Request{})
	d.wantOrders("03 A 1000; 03 A 300; 03 B 2000")
	d.load("more orders.csv", Request{Replace: true})
	d.wantOrders("03 A 300")
}

func TestACopyOfAFileTakesItsPlace(t *testing.T) {
	d := smallDesk(t)
	d.want(d.load(d.write("orders (1).csv", string(d.disk["day/orders.csv"].Data)), Request{}), "it takes the place of day/orders.csv")
	d.wantOrders("03 A 1000; 03 B 2000")
	d.load(d.write("day/orders.csv", orderHead+"2026-04-03,A,diesel,1000\n2026-04-03,B,diesel,2000\n"), Request{})
	d.load(d.write("day/orders.csv", orderHead+"2026-04-03,A,diesel,1000\n2026-04-03,B,diesel,2000\n2026-04-03,C,diesel,3\n"), Request{})
	d.wantIn(d.load(d.write("mail/orders.csv", orderHead+"2026-04-03,A,diesel,1100\n2026-04-03,B,diesel,2000\n"), Request{}), "takes the place", "remove 2026-04-03, C")
	d.wantOrders("03 A 1100; 03 B 2000")
}

func TestASingleFileIsCheckedAgainstTheDatabaseAndNothingIsHalfImported(t *testing.T) {
	d := smallDesk(t)
	d.write("new/trucks.csv", truckHead+"T3,D,5000\n")
	d.write("new/orders.csv", orderHead+"2026-04-04,A,diesel,1\n2026-04-04,b,diesel,1\n")
	_, err := d.try("new", Request{})
	d.want(fmt.Sprint(err), `orders.csv line 3, column station: station "b" is not in the database (did you mean "B"?)`)

	// This one passes the reader, and fails in the database after the station is written.
	d.sql(`UPDATE fuelplan.trucks SET min_fill = 0.9`)
	d.write("worse/stations.csv", "station\nE\n")
	d.write("worse/trucks.csv", "truck,depot,compartments_litres,max_fill\nT1,D,3000,0.85\n")
	if _, err := d.try("worse", Request{}); !errors.Is(err, store.ErrImportRefused) {
		t.Errorf("got %v", err)
	}
	d.want(d.sql(`SELECT truck FROM fuelplan.trucks UNION SELECT station FROM fuelplan.stations ORDER BY 1`), "A; B; C; T1; T2")
}

func TestAFileLeavesAloneTheColumnsAndRowsItDoesNotHave(t *testing.T) {
	d := smallDesk(t)
	d.wantIn(d.load(d.write("openings.csv", "station,opens\nA,06:00\nC,07:00\n"), Request{}), "no column for lat, lon")
	d.load(d.write("openings.csv", "station,opens\nA,\n"), Request{})
	const stations = `SELECT concat_ws(' ', station, lat, opens) FROM fuelplan.stations ORDER BY 1`
	d.want(d.sql(stations), "A 39; B 39.1; C 39.2 07:00:00")

	d.wantIn(d.load(d.write("day/stations.csv", "station,lat,lon\nA,,\n"), Request{}), "remove C", "stay because orders, deliveries, tanks or manual plans name them: B")
	d.want(d.sql(stations), "A; B 39.1")
	_, err := d.try("day", Request{})
	d.wantIn(fmt.Sprint(err), `station "B" is not in stations.csv`)
}

func TestTariffsAndManualPlansDoNotBlend(t *testing.T) {
	d := smallDesk(t)
	const head = "date,plan,truck,stop,station\n"
	d.write("a/zones.csv", "from_km,per_m3\n0,4\n10,5\n")
	d.write("a/manual_plans.csv", head+"2026-04-03,mine,T1,1,A\n2026-04-03,mine,T1,2,B\n2026-04-03,hers,T1,1,B\n")
	d.write("b/zones.csv", "from_km,per_m3\n5,6\n")
	d.write("b/manual_plans.csv", head+"2026-04-03,mine,T2,1,B\n2026-04-03,mine,T2,2,A\n")
	d.load("a", Request{})
	d.load("b", Request{})
	d.want(d.sql(`SELECT concat_ws(' ', from_km, per_m3) FROM fuelplan.zones`), "5.000 6")
	d.want(d.sql(`SELECT concat_ws(' ', plan, truck, stop, station) FROM fuelplan.manual_plans ORDER BY 1`), "hers T1 1 B; mine T2 1 B; mine T2 2 A")
}

func TestATypedRoadReplacesTheRoutersBothWays(t *testing.T) {
	d := smallDesk(t)
	minute := model.Seconds(60)
	routed := []model.Road{{From: "D", To: "A", Distance: 5000, Time: &minute}, {From: "A", To: "D", Distance: 6000, Time: &minute}}
	must(0, d.st.AddRoads(t.Context(), routed))
	d.load(d.write("roads.csv", "from,to,km\nD,A,7\n"), Request{})
	must(0, d.st.AddRoads(t.Context(), routed[:1]))
	d.want(d.sql(`SELECT concat_ws(' ', from_site, to_site, km, minutes, source) FROM fuelplan.roads`), "D A 7 1 roads.csv")
}

func TestAFoldersRoutedRoadsGiveWayToTypedOnes(t *testing.T) {
	d := smallDesk(t)
	const roads = `SELECT concat_ws(' ', from_site, to_site, km, toll) FROM fuelplan.roads ORDER BY 1`
	d.sql(`INSERT INTO fuelplan.roads (from_site, to_site, km) VALUES ('D', 'A', 7)`)
	d.write("day/"+dayfile.RoutedFile, "from,to,km,minutes\nD,A,1,1\nA,D,1,1\nD,B,2,2\nB,D,3,3\n")
	d.write("day/roads.csv", "from,to,km,toll\nB,D,9,4\n")
	d.load("day", Request{})
	d.want(d.sql(roads), "B D 9 4; D A 7 0")
	d.write("day/roads.csv", "from,to,km,toll\n")
	d.load("day", Request{})
	d.want(d.sql(roads), "B D 3 0; D A 7 0; D B 2 0")
}

func TestImportsAtOnceDoNotDoubleOrders(t *testing.T) {
	d := smallDesk(t)
	d.write("next.csv", orderHead+"2026-04-04,C,diesel,9\n")
	var group errgroup.Group
	for range 4 {
		group.Go(func() error {
			_, err := d.try("next.csv", Request{})
			return err
		})
	}
	must(0, group.Wait())
	d.wantOrders("03 A 1000; 03 B 2000; 04 C 9")
}

func TestTheOrderWritersRoleCanImportOrders(t *testing.T) {
	d := smallDesk(t)
	role := "clerk_" + d.sql(`SELECT md5(current_database())`)
	d.sql(`CREATE ROLE ` + role + ` LOGIN IN ROLE fuelplan_order_writer`)
	d.st = must(store.Open(t.Context(), pgtest.As(d.url, role)))
	defer d.st.Close()
	d.load(d.write("day/orders.csv", orderHead+"2026-04-03,A,diesel,1\n2026-04-03,C,diesel,2\n"), Request{})
	d.wantOrders("03 A 1; 03 C 2")
}

// BenchmarkImportFullRoadTable imports the million roads of 1,000 stations, and then the same again.
func BenchmarkImportFullRoadTable(b *testing.B) {
	var stations, roads strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&stations, "S%d\n", i)
		for j := range 1000 {
			fmt.Fprintf(&roads, "S%d,S%d,%d.5,%d\n", i, j, (i+j)%200, (i+j)%240)
		}
	}
	d := newDesk(b)
	d.write("day/stations.csv", "station\n"+stations.String())
	d.write("day/roads.csv", "from,to,km,minutes\n"+roads.String())
	for _, name := range []string{"first", "again"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if name == "first" {
					d.sql(`TRUNCATE fuelplan.roads`)
				}
				d.load("day", Request{})
			}
		})
	}
}
