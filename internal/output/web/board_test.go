package web_test

import (
	"context"
	"fmt"
	"html"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/fuelplan/fuelplan/examples"
	"github.com/fuelplan/fuelplan/internal/output/web"
	"github.com/fuelplan/fuelplan/internal/testkit/browsertest"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
	"github.com/fuelplan/fuelplan/scheduler"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// boardDate is far enough off for the daemon to plan it, and for no clock to be in it.
const boardDate = "2099-03-02"

// office is the small network at a cost of 1 a kilometre, with users, a daemon and the board.
// Truck T1 is planned to bring 1,000 l to A and 2,000 l to B, which is 10 + 15 + 20 km.
func office(t *testing.T) *site {
	t.Helper()
	s := newSite(t, storetest.Network, storetest.Orders(boardDate), `
		UPDATE stations SET lat = 39 + ascii(station) / 100.0 - 0.6, lon = 22 + ascii(station) % 2 / 10.0; UPDATE depots SET lat = 39, lon = 22;
		UPDATE trucks SET shift_start = '08:00', shift_end = '18:00';
		UPDATE stations SET opens = '06:00', closes = '08:15' WHERE station = 'A'`)
	s.planner.Rules.CostPerKm, s.planner.Rules.SpeedKmh, s.planner.Rules.ServiceTime = model.MoneyOf(1), 60, model.Minutes(20)
	s.planner.Options.Iterations = 300
	s.plan(boardDate)
	s.SQL(`UPDATE stations SET opens = NULL, closes = NULL`)
	s.Want(`SELECT truck, stations FROM trips`, "T1|{A,B}")
	addUsers(t, s.Store)

	server := httptest.NewServer(web.New(s.Store, web.Options{Editor: s.planner, Log: slog.New(slog.NewTextHandler(t.Output(), nil))}))
	s.url = server.URL
	schedule, err := scheduler.NewSchedule("0 0 1 1 *", time.UTC, 1)
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() {
		if err := (&scheduler.Daemon{Planner: s.planner, Schedule: schedule}).Run(ctx); err != nil {
			t.Error(err)
		}
	})
	t.Cleanup(func() {
		stop()
		running.Wait()
		server.Close()
	})
	return s
}

// atTheBoard signs a user in, in a browser of their own.
func (s *site) atTheBoard(name string) *browsertest.Browser {
	s.t.Helper()
	b := browsertest.Start(s.t)
	b.Open(s.url + "/board/" + boardDate)
	b.Fill("[name=name]", name, "[name=password]", password)
	b.Follow(".sign-in button")
	b.Want(".visitor", name)
	return b
}

func stopOf(station string) string { return fmt.Sprintf(`.call[data-station=%q]`, station) }

func cardOf(truck string) string { return fmt.Sprintf(`.tour[data-truck=%q]`, truck) }

func idle(truck string) string { return fmt.Sprintf(`.idle[data-truck=%q] b`, truck) }

func do(action string) string { return fmt.Sprintf(`button[value=%q]`, action) }

const currentTrips = `SELECT truck, stations FROM trips WHERE delivery_date = '` + boardDate + `' ORDER BY truck, trip`

func TestAWholeEvening(t *testing.T) {
	s := office(t)
	b := s.atTheBoard("early")

	// An order comes by telephone, is corrected, and waits on the board.
	b.Open(s.url + "/orders/" + boardDate)
	b.Fill("#order [name=station]", "C", "#order [name=product]", "diesel", "#order [name=litres]", "1000")
	b.Follow(do("add order"))
	b.Follow(`[aria-label="Change the order of C for diesel"]`)
	b.Fill("#order [name=litres]", "2000")
	b.Follow(do("change order"))
	b.Follow(".title .main")
	b.Want(".waiting", "Gamma", "2,000 l", "came after the plan")

	// It does not fit on the full truck, and the drop there changes nothing.
	b.Drag(".waiting", cardOf("T1")+" h3")
	b.Await(".ghost", "the trip would carry 5,000 l, and the truck holds 3,000 l")
	b.Drop()
	b.Await(".notice.refused", "station C cannot go on truck T1")
	s.Want(`SELECT max(version) FROM plans`, "1")
	b.Click(".panel .close")

	b.Drag(".waiting", idle("T2"))
	b.Await(".ghost", "+60.00")
	b.Drop()
	b.Await(".notice", "station C is put on truck T2")
	b.WantCount(".waiting", 0)

	// By keyboard alone, A goes to its cheapest place: with C it is 55 km, and B alone is 40.
	b.TabTo(stopOf("A"))
	b.Enter()
	b.Await("#move button", "10.00")
	b.TabTo("#move button")
	b.Enter()
	b.Await(".notice", "station A is moved from truck T1 to truck T2")
	b.Want(".totals", "95.00")
	s.Want(`SELECT truck, compartment, station, litres FROM assignments WHERE delivery_date = '`+boardDate+`' ORDER BY 1, 2`, "T1|2|B|2000", "T2|1|A|1000", "T2|2|C|2000")

	b.Follow(`a.button[href$="/versions"]`)
	b.Follow("#show-differences")
	b.Want("#differences", "From version 2 to version 3", "Alpha")
	b.Follow(".title .main")
	b.Follow(do("choose"))
	s.Want(currentTrips, "T1|{A,B}", "T2|{C}")

	// A pin and a lock hold against a fresh plan, which would otherwise find the 95 km.
	b.Click(stopOf("C"))
	b.Await(".panel", "Pin to truck T2")
	b.Follow(do("pin"))
	b.Follow(cardOf("T1") + " " + do("lock"))
	b.Click("#replan summary")
	b.Follow(do("afresh"))
	b.Await(".marks", "version 4")
	s.Want(currentTrips, "T1|{A,B}", "T2|{C}")
	s.Want(`SELECT kind, asked_by FROM run_history WHERE version = 4`, "manual|early")

	// A spreadsheet is shown before it is imported.
	file := filepath.Join(t.TempDir(), "orders.csv")
	if err := os.WriteFile(file, []byte("date,station,product,litres\n2099-03-03,B,diesel,1000\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	b.Open(s.url + "/orders/" + boardDate)
	b.Attach("#upload [type=file]", file)
	b.Follow("#upload button")
	b.Want(".upload", "1 added")
	s.Want(`SELECT count(*) FROM orders`, "3")
	b.Follow("[name=confirm]")
	s.Want(`SELECT count(*) FROM orders`, "4")

	b.Follow(".title .main")
	b.Follow(do("approve"))
	b.Want(".marks", "approved", "early")
	b.WantFit()
	b.Follow(`.actions a[href*="/sheets"]`)
	b.WantCount(".sheet", 2)
	s.Want(`SELECT string_agg(action, ' ' ORDER BY id) FROM decisions WHERE decided_by = 'early' AND action IN ('move', 'choose', 'pin', 'lock', 'replan', 'approve')`,
		"move move choose pin lock replan approve")
}

func TestABreakdownAtTen(t *testing.T) {
	s := office(t)
	b := s.atTheBoard("early")
	b.Follow(do("loaded"))
	b.WantCount("[data-movable]", 0)
	b.Click(stopOf("A"))
	b.Await("#record", "Litres of diesel")
	b.Fill("[name=line_litres]", "980")
	b.Follow(do("delivered"))
	b.Want(".totals", "1 of 2")
	s.Want(`SELECT station, product, litres FROM deliveries`, "A|diesel|980")

	b.Click("#break-down summary")
	b.Fill("#break-down [name=truck]", "T1", "#break-down [name=reason]", "gearbox")
	b.Follow(do("out of service"))
	b.Click("#replan summary")
	b.Fill("#replan [name=time]", "10:00")
	b.Follow(do("rest"))
	b.Await(".marks", "version 2")
	b.Want(cardOf("T1"), "out of service", "Alpha", "done")
	b.Want(cardOf("T2"), "Beta", "10:20")
	s.Want(`SELECT truck, station, status FROM stop_progress ORDER BY 1`, "T1|A|done", "T2|B|planned")
	s.Want(`SELECT kind, detail, cost_change FROM edits`, "rest_of_day|the rest of the day is planned from 10:00|15")

	// The gate at B is locked. Its order comes back to the tray, and goes on a third truck.
	b.Click(stopOf("B"))
	b.Click("#record summary")
	b.Fill("#record [name=reason]", "gate locked")
	b.Follow(do("failed"))
	b.Want(".waiting", "Beta", "gate locked")
	b.Drag(".waiting", idle("T3"))
	b.Await(".ghost", "+40.00")
	b.Drop()
	b.Await(".notice", "station B is put on truck T3")
	s.Want(`SELECT truck, station, status FROM stop_progress ORDER BY 1`, "T1|A|done", "T2|B|failed", "T3|B|planned")
	b.WantQuiet(s.url)
}

func TestTwoDispatchersNeverOverwriteEachOther(t *testing.T) {
	s := office(t)
	early, late := s.atTheBoard("early"), s.atTheBoard("late")
	late.Click(stopOf("B"))
	late.Await("#move", "Truck T2")

	early.Drag(stopOf("A"), idle("T2"))
	early.Await(".ghost", "+15.00")
	early.Drop()
	early.Await(".notice", "version 2")

	late.Await("#news", "The plan is now version 2, by early")
	late.Follow("#move button")
	late.Want(".notice.refused", "Version 1 is no longer current")
	late.Want(cardOf("T2"), "Alpha")
	s.Want(currentTrips, "T1|{B}", "T2|{A}")
}

func TestAReaderWhoTriesToWriteChangesNothing(t *testing.T) {
	s := office(t)
	b := s.atTheBoard("sales")
	b.WantCount("[data-movable], main button[name=do]", 0)
	b.Click(stopOf("A"))
	b.Await(".panel", "Alpha")
	b.WantCount(".panel form", 0)

	// A form of the reader's own making is turned away.
	browsertest.Run(b, chromedp.Evaluate[string](`document.querySelector('main').innerHTML = '<form method="post">' +
		Object.entries({seen: '1.0', station: 'A', truck: 'T1', trip: 1, place: '1,1,true,T2'}).map(([name, value]) => '<input name="' + name + '" value="' + value + '">').join('') +
		'<button name="do" value="move">Move</button></form>'`))
	b.Follow(do("move"))
	b.Want("main", "Only a dispatcher may do that")
	s.Want(`SELECT max(version), (SELECT count(*) FROM decisions) FROM plans`, "1|0")
}

func TestTheMapZoomsAndPicksOutATripWithTheTimeline(t *testing.T) {
	asked := make(chan string, 1)
	tiles := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		select {
		case asked <- r.URL.Path:
		default:
		}
	}))
	defer tiles.Close()
	s := office(t)
	pages := httptest.NewServer(web.New(s.Store, web.Options{TileURL: tiles.URL + "/{z}/{x}/{y}.png"}))
	defer pages.Close()
	s.url = pages.URL
	b := s.atTheBoard("sales")
	select {
	case path := <-asked:
		var zoom, x, y int
		_, err := fmt.Sscanf(path, "/%d/%d/%d.png", &zoom, &x, &y)
		if east := float64(x)/float64(int(1)<<zoom)*360 - 180; err != nil || east < 21 || east > 23 {
			t.Errorf("the map around 22° east asked for the tile %s", path)
		}
	case <-b.Context.Done():
		t.Fatal("the map asked for no tile")
	}

	width := func() float64 {
		return browsertest.Run(b, chromedp.Evaluate[float64](`document.querySelector('#map').viewBox.baseVal.width`))
	}
	whole := width()
	b.Click(`[data-zoom="2"]`)
	if zoomed := width(); zoomed > whole*0.51 || zoomed < whole*0.49 {
		t.Errorf("the map showed %v across, and zoomed in it shows %v", whole, zoomed)
	}
	b.Click(cardOf("T1") + " h3")
	b.WantCount("#map .route.lit", 1)
	b.Want(".lane .lit", "Alpha", "Beta")
}

func TestEveryStopAndOrderHasItsPanelWithoutScript(t *testing.T) {
	pickLink := regexp.MustCompile(`<a class="(?:call|waiting)[^"]*" href="([^"]*)"`)
	topUps := newSite(t).load(examples.FS, "top-ups")
	topUps.plan(topUpDate)
	for date, s := range map[string]*site{mixedDate: mixed(t), topUpDate: topUps} {
		c := newClient(web.New(s.Store, web.Options{Editor: s.planner, Guest: "guest", Log: slog.New(slog.NewTextHandler(t.Output(), nil))}))
		links := pickLink.FindAllStringSubmatch(c.send("/board/"+date, nil).Body.String(), -1)
		if len(links) < 5 {
			t.Errorf("the board of %s has only %d stops", date, len(links))
		}
		for _, link := range links {
			got := c.send(html.UnescapeString(link[1]), nil)
			if page := got.Body.String(); got.Code != http.StatusOK || !strings.Contains(page, `<aside class="panel"`) || date == mixedDate && !strings.Contains(page, `id="move"`) {
				t.Errorf("%s gave %d, with no panel or no places", link[1], got.Code)
			}
		}
	}
}

// BenchmarkPanel is what a dispatcher waits for on taking up a stop of a day of 400 stations:
// reading the plan and the input, pricing every place, and writing the panel.
func BenchmarkPanel(b *testing.B) {
	db := storetest.New(b, `
		SELECT setseed(0.1);
		INSERT INTO depots (depot, lat, lon) VALUES ('D', 39.5, 22);
		INSERT INTO stations (station, lat, lon) SELECT 'S' || n, 38.7 + 1.6 * random(), 21 + 2 * random() FROM generate_series(1, 400) AS n;
		INSERT INTO trucks (truck, depot, compartments_litres)
		SELECT 'T' || n, 'D', ARRAY[3000, 3000, 4000, 4000, 5000, 5000, 6000, 2000 + n % 6 * 1000] FROM generate_series(1, 135) AS n;
		INSERT INTO orders (delivery_date, station, product, litres)
		SELECT '`+boardDate+`', station, product, 1000 * (3 + floor(4 * random())) FROM stations, unnest('{diesel,unleaded}'::text[]) AS product;
		ANALYZE`)
	planner := scheduler.Planner{Store: db.Store, Rules: model.DefaultRules(), Options: model.Options{Method: model.Anneal, Iterations: 2000, Threads: 1}}
	out, err := planner.Plan(b.Context(), store.DefaultRegion, boardDate)
	if err != nil {
		b.Fatal(err)
	}
	c := newClient(web.New(db.Store, web.Options{Editor: planner, Guest: "guest"}))
	for i := 0; b.Loop(); i++ {
		trip := out.Plan.Trips[i%len(out.Plan.Trips)]
		got := c.send(fmt.Sprintf("/board/%s/panel?station=%s&truck=%s&trip=1", boardDate, trip.Stops[0].Station, trip.Truck), nil)
		if !strings.Contains(got.Body.String(), `id="move"`) {
			b.Fatal(got.Body)
		}
	}
}
