package web_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/fuelplan/fuelplan/examples"
	"github.com/fuelplan/fuelplan/internal/testkit/browsertest"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
	"github.com/fuelplan/fuelplan/solver/model"
)

func wantPages(t *testing.T, b *browsertest.Browser, want int) {
	t.Helper()
	for _, paper := range []chromedp.PaperSize{chromedp.PaperA4, chromedp.PaperLetter} {
		if got := b.PrintedPages(paper); got != want {
			t.Errorf("it prints on %d pages of %v, want %d", got, paper, want)
		}
	}
}

// The figures are the published ones; see examples/volos/README.md.
func TestTheVolosDayFromItsPageToItsSheets(t *testing.T) {
	s, b := volos(t), browsertest.Start(t)
	b.Open(s.url)
	b.Want("h1", "Friday 1 March 2024")
	b.Want(".figures", "Cost 366.05", "Saving 4.73 1.3% against manual 3", "51,500 l", "193.9 km", "by 2 of 14 trucks")
	b.Want("tr", "manual 1 238.1 394.56 28.51 7.2%", "Freight 255.20")
	b.WantCount(".trip", 2)
	b.WantCount(".timeline rect.stop", 8)
	b.WantCount(".map, select[name=region], .alert", 0)
	b.WantCount(".chart polyline.first", 1)
	b.WantFit()

	// Each drawn compartment says what the database says is in it, and is filled that high.
	drawn := browsertest.Run(b, chromedp.Evaluate[[]string](`[...document.querySelectorAll('.trip li:has(rect)')].map(li => [
		li.closest('.trip').querySelector('h3').innerText, li.firstChild.innerText, li.querySelector('span').lastChild.data.trim(),
		Math.floor(10 * li.querySelector('rect').getBBox().height / li.querySelector('svg').getBoundingClientRect().height + 0.005)].join('|'))`))
	s.Want(`SELECT 'Truck ' || truck, compartment, to_char(litres, 'FM9,999'), floor(10.0 * litres / compartment_litres + 0.005)
		FROM assignments ORDER BY truck::int, compartment`, drawn...)

	b.Follow("a.main")
	b.WantCount(".sheet", 2)
	b.Want(".sheet", "Station 9", "premium diesel")
	b.WantFit()
	wantPages(t, b, 2)

	b.Follow("nav a[href='/period']")
	b.Want("main", "Saving 4.73 1.3% on 1 day", "counts 1 of 1 planned day, against the cheapest", "Cost per m³ 7.11", "Use of each truck")
	b.WantCount(".chart rect", 2)
	b.WantFit()
	browsertest.Run(b, chromedp.Evaluate[string](`document.querySelector('select[name=manual]').value = 'manual 1'`))
	b.Follow("form button")
	b.Want("main", "Saving 28.51", "against the manual plan “manual 1”")
	b.WantQuiet(s.url)
}

func TestEveryWayOfLoadingShowsAndNamesStayText(t *testing.T) {
	s, b := mixed(t), browsertest.Start(t)
	names := []string{"Πρατήριο Αγριάς", "<script>document.title='run'</script>", `=HYPERLINK("#A1";"x")`, "Farm <b>one</b>"}
	b.Open(s.url + "/day/" + mixedDate)
	b.Want(".trip", names...)
	b.Want(".trip h3", "Truck C1, trip 1 of 2", "Truck C1, trip 2 of 2", "Truck M&1 metered", "Truck B bulk")
	b.Want(".trip", "1,500 l take back", "Break", "waits to 10:00", "+1")
	b.Want(".day > :nth-child(2)", "1 order not served Too little (U) 900 l of diesel", s.SQL(`SELECT reason FROM unserved_orders`))
	b.Want(".card", "<i>short</i>", "not comparable", "station X is left out", "Left out for lack of coordinates: 1 stop")
	b.WantCount(".map circle", 5)
	b.WantCount(".map .out", 1)
	b.WantCount(".timeline > a", 3)
	b.WantCount("script", 0)
	b.WantFit()

	b.Follow("a[href*='truck=M%261']")
	if got := b.Texts(".sheet h1"); !slices.Equal(got, []string{"Truck M&1"}) {
		t.Errorf("the truck's link gave the sheets %q", got)
	}
	b.Open(s.url + "/day/" + mixedDate + "/sheets")
	b.Want(".sheet", names...)
	b.Want(".alert", "on no sheet: 1 order")
	// 5,000 l at 0.84 and 2,700 l at 0.75.
	b.Want(".sheet", "unleaded 95 UN 1203 2,700 90% stop 1, Πρατήριο Αγριάς (G)", "in all 7,700 l, 6,225 kg", "open 10:00–12:00")
	b.WantCount("script", 0)
	b.WantFit()
	wantPages(t, b, 4)
	b.WantQuiet(s.url)
}

func TestARoundHasItsCardAndItsCostApart(t *testing.T) {
	s, b := newSite(t).load(examples.FS, "top-ups"), browsertest.Start(t)
	plan := s.plan(topUpDate)
	b.Open(s.url + "/day/" + topUpDate)
	costs := strings.Split(s.SQL(`SELECT round(plan_cost, 2), round(top_up_expected_cost, 2), round(top_up_saving, 2) FROM cost_report`), "|")
	b.Want(".figures", "Cost of fixed orders "+costs[0], "Top-ups, expected cost "+costs[1], "the cards save "+costs[2])
	b.WantFit()
	b.Follow("a.main")
	b.Want(".sheet", strings.Split(s.SQL(`SELECT card FROM driver_cards UNION ALL SELECT unnest(flags) FROM rounds`), "\n")...)
	b.Want(".sheet", "after stop 1")
	b.WantCount(".sheet", len(plan.Trips)+len(plan.Rounds))
	b.WantFit()
	b.Open(s.url + "/period")
	b.Want(".figures", "Planned cost "+costs[0], "Top-ups, expected cost "+costs[1])
	b.WantQuiet(s.url)
}

func TestADayShowsWhereItStands(t *testing.T) {
	s, b := newSite(t, storetest.Network), browsertest.Start(t)
	day := s.url + "/day/" + volosDate
	for path, words := range map[string]string{"/": "No orders and no plan", "/period": "No plan for", "/runs": "No runs yet"} {
		b.Open(s.url + path)
		b.Want(".empty", words)
	}
	s.plan(volosDate)
	b.Open(day)
	b.Want(".empty", "No orders for this day")

	s.SQL(storetest.Orders(volosDate))
	s.planner.Options.Alternatives = 1
	s.plan(volosDate)
	s.SQL(`SELECT approve_plan('2024-03-01', NULL, NULL, 'Eleni')`)
	b.Open(day)
	b.Want(".marks", "version 2", "approved by Eleni")
	b.Want("h2", "Alternatives")
	b.WantCount(".alert", 0)
	b.WantFit()
	b.Follow("a[href$='alternative=1&version=2']")
	b.Want(".alert", "not the current plan")
	b.Follow("a.main")
	b.Want(".sheet", "not the current plan", "version 2, alternative 1")

	s.SQL(`UPDATE orders SET litres = 900 WHERE station = 'A';` + storetest.Orders("2024-03-02") +
		`INSERT INTO runs (delivery_date, region, kind, status, error, finished_at) VALUES ('2024-03-02', 'default', 'scheduled', 'failed', 'the disk is <full>', now())`)
	b.Open(day + "/sheets")
	b.Want(".sheet .alert", "stale")
	b.Follow("nav a[href='/runs']")
	b.Want(".runs", "failed", "the disk is <full>", "succeeded")
	b.WantFit()
	b.Follow(".runs a")
	b.Want("main", "The last run for this date failed", "Orders are waiting")
	b.Follow("a[rel=prev]")
	b.Want(".marks", "stale")

	s.SQL(`INSERT INTO depots (depot, region) VALUES ('N', 'Βόρεια & co'); UPDATE stations SET region = 'Βόρεια & co' WHERE station = 'C';
		INSERT INTO trucks (truck, depot, compartments_litres) VALUES ('N1', 'N', '{1000}');
		INSERT INTO roads (from_site, to_site, km) VALUES ('N', 'C', 10);
		INSERT INTO orders (delivery_date, station, product, litres) VALUES ('2024-03-01', 'C', 'diesel', 1000)`)
	s.planRegion("Βόρεια & co", volosDate)
	b.Open(s.url + "/period")
	b.Want(".figures", "Planned cost 35.75 2 region-days") // 45 km and 20 km at 0.55
	b.Follow(".days a[href*=region]")
	b.Want("h1", "Βόρεια & co")
	b.Want(".figures", "Cost 11.00")

	// Once every region has a name, the nameless one shows only on the dates that it planned.
	s.SQL(`UPDATE depots SET region = 'south' WHERE depot = 'D'; UPDATE stations SET region = 'south' WHERE station <> 'C'`)
	b.Open(day)
	b.Want("h1", "default")
	b.Open(s.url + "/day/2024-03-02")
	b.Want("h1", "south")
	b.WantQuiet(s.url)
}

func TestTwoHundredStationsFitAPhone(t *testing.T) {
	s, b := newSite(t, `
		INSERT INTO depots (depot, lat, lon) VALUES ('D', 39.5, 22);
		INSERT INTO stations (station, name, lat, lon)
		SELECT 'S' || n, 'Πρατήριο καυσίμων Αφοί Παπαδόπουλοι', 39.5 + sin(n) * n / 300, 22 + cos(n) * n / 300 FROM generate_series(1, 200) AS n;
		INSERT INTO products (product, un_number) VALUES ('diesel', '1202'), ('premium unleaded', '1203');
		INSERT INTO trucks (truck, depot, compartments_litres) SELECT 'T' || n, 'D', array_fill(3000, '{11}') FROM generate_series(1, 50) AS n;
		INSERT INTO orders (delivery_date, station, product, litres)
		SELECT '2024-03-01', station, product, 2800 FROM stations, unnest('{diesel, premium unleaded}'::text[]) AS product`), browsertest.Start(t)
	s.planner.Options.Iterations = 500
	plan := s.plan(volosDate)
	b.Open(s.url + "/day/" + volosDate)
	b.WantCount(".trip", len(plan.Trips))
	b.WantCount(".map circle", 200)
	b.WantCount(".trip .cell rect", 400)
	b.WantFit()
	longest := slices.MaxFunc(plan.Trips, func(a, b model.Trip) int { return len(a.Stops) - len(b.Stops) })
	b.Open(s.url + "/day/" + volosDate + "/sheets?truck=" + longest.Truck)
	wantPages(t, b, 1)
	b.WantQuiet(s.url)
}
