package web_test

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/fuelplan/fuelplan/internal/output/web"
	"github.com/fuelplan/fuelplan/internal/testkit/browsertest"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
)

// threeTanks hold 4,000 l and have sold 20 l an hour for five days. At 20:00 on the
// eve of volosDate, B's holds 700 l and A's 1,500 l. C's has never been read.
const threeTanks = `
	INSERT INTO tanks (station, tank, product, capacity_litres) VALUES ('A', '1', 'diesel', 4000), ('B', '<b>', 'diesel', 4000), ('C', '1', 'petrol', 4000);
	INSERT INTO readings (station, tank, time, litres)
	SELECT station, tank, date '` + volosDate + `' - make_interval(hours => 4 + ago), last + 20 * ago
	FROM (VALUES ('A', '1', 1500), ('B', '<b>', 700)) AS t (station, tank, last), generate_series(0, 120) AS ago;`

func TestADispatcherSeesTheTanksByRunOutAndOverrulesAnOrder(t *testing.T) {
	t.Parallel()
	s := newSite(t, storetest.Network, threeTanks)
	s.plan(volosDate)
	server := httptest.NewServer(web.New(s.Store, web.Options{Guest: "early"}))
	t.Cleanup(server.Close)
	b := browsertest.Start(t)

	truck := s.SQL(`SELECT truck FROM stops WHERE station = 'B'`)
	b.Open(server.URL + "/board/" + volosDate + "?station=B&trip=1&truck=" + truck)
	b.Want(".panel .why", "Tank <b>: could be dry by Friday")
	b.Follow(".panel .why a")
	b.WantCount(".tank", 1)
	b.Follow("nav a[href^='/tanks']")
	order := b.Texts(".tank h2 span")
	if !slices.Equal(order, []string{"tank <b>, diesel", "tank 1, diesel", "tank 1, petrol"}) {
		t.Fatalf("the tanks are %q", order)
	}
	// The 620 l of midnight are down to the heel of 200 l after 21 hours.
	const first = ".tank:nth-of-type(1) "
	b.Want(first, "of 4,000 l, and sells 480 l a day", "Runs out Fri 1 Mar 2", "Ordered by fuelplan: could be dry by Friday")
	b.Want(first+".delivery", "on Fri 1 Mar")
	b.Want(".doubt", "no usable reading")
	for selector, count := range map[string]int{".risk": 0, "polyline.forecast": 2, "polyline.range": 2, first + "circle": 1} {
		b.WantCount(selector, count)
	}
	b.WantFit()

	b.Follow(first + "button[value='skip tank']")
	b.Want(".title", "the plan is stale")
	s.plan(volosDate)
	b.Open(server.URL + "/tanks/" + volosDate + "?only=B")
	b.WantCount(".tank", 1)
	b.Want(".tank", "at risk It could be dry by Fri 1 Mar", "makes no order")

	b.Follow("button[value='unskip tank']")
	browsertest.Run(b, chromedp.Evaluate[string](`document.querySelector('.tank input[name=litres]').value = '2000'`))
	b.Follow(first + "button[value='add order']")
	b.Want(first+".own", "An order for 2,000 l takes the place")
	s.plan(volosDate)
	s.Want(`SELECT tank, sum(litres) FROM assignments WHERE station = 'B' GROUP BY 1`, "<b>|2000")
	b.WantQuiet(server.URL)
}

func TestTheTanksPagePagesAndOnlyDispatchersChangeIt(t *testing.T) {
	t.Parallel()
	s := newSite(t, storetest.Network, `INSERT INTO tanks (station, tank, product, capacity_litres) SELECT 'A', n, 'diesel', 4000 FROM generate_series(1, 130) AS n`)
	reader, path := newClient(web.New(s.Store, web.Options{})), "/tanks/"+volosDate
	for query, want := range map[string]int{"": 100, "?offset=100": 30, "?only=B": 0} {
		got := reader.send(path+query, nil)
		if body := got.Body.String(); got.Code != http.StatusOK || strings.Count(body, `class="card tank"`) != want || strings.Contains(body, "skip tank") {
			t.Errorf("%s gives %d with %d tanks", query, got.Code, strings.Count(body, `class="card tank"`))
		}
	}
	reader.send(path, url.Values{"do": {"skip tank"}, "station": {"A"}, "tank": {"1"}})
	s.Want(`SELECT count(*) FROM tank_skips`, "0")
	unknown := newClient(web.New(s.Store, web.Options{Guest: "early"})).send(path, url.Values{"do": {"skip tank"}, "station": {"B"}, "tank": {"1"}})
	if unknown.Code != http.StatusConflict || !strings.Contains(unknown.Body.String(), "has no tank") {
		t.Errorf("skipping a tank that does not exist gives %d", unknown.Code)
	}
}

func TestAnOrderThatSpansDaysIsListedOnTheDateThatDeliversIt(t *testing.T) {
	t.Parallel()
	const last = "2024-03-02"
	s := newSite(t, storetest.Network, `INSERT INTO orders (delivery_date, latest_date, station, product, litres) VALUES ('`+volosDate+`', '`+last+`', 'B', 'petrol', 2000)`)
	s.plan(volosDate)
	s.plan(last)
	for date, want := range map[string]string{volosDate: "on 2 Mar", last: "ordered for 1 Mar"} {
		if body := ask(t, http.MethodGet, s.url+"/orders/"+date).body; !strings.Contains(body, want) {
			t.Errorf("the orders of %s do not say %q", date, want)
		}
	}
}
