package osrm

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fuelplan/fuelplan/internal/input/osrm/osrmtest"
	"github.com/fuelplan/fuelplan/solver/model"
)

func site(code string, lat, lon float64) Site { return Site{code, &model.Position{Lat: lat, Lon: lon}} }

// ladder is sites 0, 1, … that are each 1 km north of the last.
func ladder(n int) (sites []Site) {
	for i := range n {
		sites = append(sites, site(fmt.Sprint(i), 38+float64(i)/100, 22))
	}
	return sites
}

func fill(ctx context.Context, url string, sites []Site, have []model.Road) (saved []model.Road, report *Report, err error) {
	report, err = Server{URL: url, Batch: DefaultBatch, MaxSnap: 500}.Fill(ctx, sites, have, func(roads []model.Road) error {
		saved = append(saved, roads...)
		return nil
	})
	return saved, report, err
}

func wantRoads(t *testing.T, roads []model.Road, err error, want ...string) {
	t.Helper()
	var got []string
	for _, r := range roads {
		got = append(got, fmt.Sprintf("%s>%s %dm %ds", r.From, r.To, r.Distance, *r.Time))
	}
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Errorf("%v %s", err, diff)
	}
}

func TestLongitudeGoesFirstAndAnswersAreMetresAndSeconds(t *testing.T) {
	server := osrmtest.Start(t, osrmtest.World{})
	roads, _, err := fill(t.Context(), server.URL+"/", []Site{site("D", 39, 22), site("S", 39.1, 22.5)}, nil)
	// 0.1° north is 10 km; 0.5° is 40 km eastward and 45 km westward.
	wantRoads(t, roads, err, "D>S 50000m 5000s", "S>D 55000m 5500s")
}

func TestLargeTablesComeInBatchesThatTheServerAccepts(t *testing.T) {
	for _, c := range []struct{ sites, maxTable, requests int }{{201, 100, 8}, {45, 7, 0}, {3, 1, 0}} {
		server := osrmtest.Start(t, osrmtest.World{MaxTable: c.maxTable})
		roads, report, err := fill(t.Context(), server.URL, ladder(c.sites), nil)
		if err != nil || len(roads) != c.sites*(c.sites-1) || c.requests > 0 && report.Requests != c.requests {
			t.Fatalf("%+v: %d roads, %+v, %v", c, len(roads), report, err)
		}
		for _, road := range roads {
			var from, to int
			if _, err := fmt.Sscan(road.From+" "+road.To, &from, &to); err != nil || int(road.Distance) != 1000*max(from-to, to-from) {
				t.Fatalf("%+v", road)
			}
		}
	}
}

func TestANullCellIsNoRoadAndItsWayBackIsNotStoredAlone(t *testing.T) {
	server := osrmtest.Start(t, osrmtest.World{NoRoute: func(_, toLat float64) bool { return toLat == 38.02 }})
	roads, report, err := fill(t.Context(), server.URL, ladder(3), nil)
	wantRoads(t, roads, err, "0>1 1000m 100s", "1>0 1000m 100s")
	if diff := cmp.Diff([][2]string{{"0", "2"}, {"1", "2"}}, report.NoRoute); diff != "" {
		t.Error(diff)
	}
}

func TestANegativeDistanceIsListedAndTheRestIsFilledIn(t *testing.T) {
	server := osrmtest.Start(t, osrmtest.World{Negative: func(fromLat, toLat float64) bool { return fromLat == 38.02 && toLat == 38 }})
	want := &Report{Added: 4, Requests: 1, Far: map[string]model.Metres{}, Impossible: []Impossible{{From: "2", To: "0", Metres: -2000, Seconds: 200}}}
	roads, report, err := fill(t.Context(), server.URL, ladder(3), nil)
	wantRoads(t, roads, err, "0>1 1000m 100s", "1>0 1000m 100s", "1>2 1000m 100s", "2>1 1000m 100s")
	if diff := cmp.Diff(want, report); diff != "" {
		t.Error(diff)
	}
	again, report, err := fill(t.Context(), server.URL, ladder(3), roads)
	wantRoads(t, again, err)
	if diff := cmp.Diff(want.Impossible, report.Impossible); diff != "" {
		t.Error(diff)
	}
}

func TestARequestSoLongThatTheServerHangsUpIsHalved(t *testing.T) {
	// 950 sites take 20 bytes each as coordinates, and nearly 4 each as sources and as destinations.
	const sites = 950
	server := osrmtest.Start(t, osrmtest.World{MaxTable: 1000})
	report, err := Server{URL: server.URL, Batch: 1000, MaxSnap: 1e9}.Fill(t.Context(), ladder(sites), nil, func([]model.Road) error { return nil })
	if err != nil || report.Added != sites*(sites-1) || report.Requests != 1+4 {
		t.Errorf("%d roads in %d requests: %v", report.Added, report.Requests, err)
	}
}

func TestAServerThatAlwaysHangsUpIsReportedAsUnreachable(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }))
	defer server.Close()
	if _, report, err := fill(t.Context(), server.URL, ladder(100), nil); !strings.Contains(fmt.Sprint(err), "reach the OSRM server") || report.Requests > 3 {
		t.Errorf("after %d requests: %v", report.Requests, err)
	}
}

func TestASiteThatSnapsFarAwayIsFlaggedAndGetsNoRoads(t *testing.T) {
	server := osrmtest.Start(t, osrmtest.World{})
	roads, report, err := fill(t.Context(), server.URL, append(ladder(2), site("swapped", 22, 39), Site{Code: "nowhere"}), nil)
	wantRoads(t, roads, err, "0>1 1000m 100s", "1>0 1000m 100s")
	want := &Report{Added: 2, Requests: 1, Far: map[string]model.Metres{"swapped": 9*85_000 + 3}, Unplaced: []string{"nowhere"}}
	if diff := cmp.Diff(want, report); diff != "" {
		t.Error(diff)
	}
}

func TestRoadsThatExistGetOnlyTheirMissingMinutes(t *testing.T) {
	server := osrmtest.Start(t, osrmtest.World{})
	have := []model.Road{{From: "0", To: "1", Distance: 7, Time: new(model.Seconds(1))}, {From: "2", To: "0", Distance: 9}}
	roads, report, err := fill(t.Context(), server.URL, ladder(3), have)
	wantRoads(t, roads, err, "1>2 1000m 100s", "2>0 2000m 200s", "2>1 1000m 100s")
	if report.Added != 2 || report.Timed != 1 {
		t.Errorf("%+v", report)
	}
}

func TestASecondRunAsksOnlyForWhatAFailureLeftMissing(t *testing.T) {
	server := osrmtest.Start(t, osrmtest.World{FailAt: 3})
	first, _, err := fill(t.Context(), server.URL, ladder(120), nil)
	if err == nil || len(first) != 100*99 {
		t.Fatalf("%d roads, %v", len(first), err)
	}
	rest, report, err := fill(t.Context(), server.URL, ladder(120), first)
	if err != nil || len(first)+len(rest) != 120*119 || report.Requests != 3 {
		t.Fatalf("%d roads, %+v, %v", len(rest), report, err)
	}
	if _, report, _ := fill(t.Context(), server.URL, ladder(120), append(first, rest...)); report.Requests != 0 {
		t.Errorf("with nothing missing: %+v", report)
	}
}

func TestBadAnswersAreNamedAndStoreNothing(t *testing.T) {
	const ends = `"sources":[{"distance":1},{"distance":1}],"destinations":[{"distance":1},{"distance":1}]`
	for answer, want := range map[string]string{
		`<html>`:                             "not as OSRM does",
		`{"code":"NoSegment","message":"x"}`: "NoSegment",
		`{"code":"TooBig"}`:                  "even the smallest",
		`{"code":"Ok","durations":[[0,1],[1,0]],` + ends + `}`:                         "lacks distances",
		`{"code":"Ok","durations":[[0,1],[1,0]],"distances":[[0,1],[1]],` + ends + `}`: "wrong size",
	} {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, answer) }))
		roads, _, err := fill(t.Context(), server.URL, ladder(2), nil)
		if server.Close(); len(roads) > 0 || !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: %v, %v", answer, roads, err)
		}
	}
}

func TestAFailureShowsNeitherTheKeyNorTheCoordinates(t *testing.T) {
	server := osrmtest.Start(t, osrmtest.World{})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := fill(ctx, server.URL+"?key=secret", ladder(2), nil); !errors.Is(err, context.Canceled) || strings.Contains(err.Error(), "secret") {
		t.Errorf("got %v", err)
	}
	if _, _, err := fill(t.Context(), server.URL, ladder(MaxSites+1), nil); !errors.Is(err, ErrTooManySites) || server.Requests.Load() > 0 {
		t.Errorf("over the limit: %v", err)
	}
}
