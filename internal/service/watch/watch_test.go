package watch

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/fuelplan/fuelplan/solver/model"
)

func get(from Sources, path string) (int, string) {
	mux, response := http.NewServeMux(), httptest.NewRecorder()
	Mount(mux, from)
	mux.ServeHTTP(response, httptest.NewRequest(http.MethodGet, path, nil))
	return response.Code, response.Body.String()
}

func ownMetrics(from Sources) []string {
	_, body := get(from, "/metrics")
	return regexp.MustCompile(`(?m)^fuelplan_.*`).FindAllString(body, -1)
}

// working is 01:30 on 1 March in a zone where UTC still has 29 February.
func working(t *testing.T) Sources {
	t.Helper()
	saving := model.MoneyOf(4.73)
	return Sources{
		Version: "1.2.3", Location: time.FixedZone("EET", 2*3600),
		Now:   func() time.Time { return time.Date(2024, time.February, 29, 23, 30, 0, 0, time.UTC) },
		Ready: func(context.Context) error { return nil },
		Regions: func(_ context.Context, today string) ([]Region, error) {
			if today != "2024-03-01" {
				t.Errorf("today is %s", today)
			}
			return []Region{
				{Name: `new "one"`, Failures: 3, UnplannedToday: 12, Tanks: 9, TanksAtRisk: 2},
				{Name: "volos", LastSuccess: time.Unix(1000, 0), Duration: 1500 * time.Millisecond, Cost: model.MoneyOf(366.045), Saving: &saving, Unserved: 2, UnplannedTomorrow: 7},
			}, nil
		},
	}
}

func TestMetricsStateEachRegion(t *testing.T) {
	want := []string{
		`fuelplan_build_info{version="1.2.3"} 1`,
		`fuelplan_database_up 1`,
		`fuelplan_last_plan_cost{region="volos"} 366.045`,
		`fuelplan_last_plan_saving{region="volos"} 4.73`,
		`fuelplan_last_plan_unserved_orders{region="volos"} 2`,
		`fuelplan_last_run_duration_seconds{region="volos"} 1.5`,
		`fuelplan_last_success_timestamp_seconds{region="new \"one\""} 0`,
		`fuelplan_last_success_timestamp_seconds{region="volos"} 1000`,
		`fuelplan_local_time_of_day_seconds 5400`,
		`fuelplan_run_failures_total{region="new \"one\""} 3`,
		`fuelplan_run_failures_total{region="volos"} 0`,
		`fuelplan_tanks_at_risk{region="new \"one\""} 2`,
		`fuelplan_tanks_in_doubt{region="new \"one\""} 0`,
		`fuelplan_unplanned_orders{day="today",region="new \"one\""} 12`,
		`fuelplan_unplanned_orders{day="today",region="volos"} 0`,
		`fuelplan_unplanned_orders{day="tomorrow",region="new \"one\""} 0`,
		`fuelplan_unplanned_orders{day="tomorrow",region="volos"} 7`,
	}
	if diff := cmp.Diff(want, ownMetrics(working(t))); diff != "" {
		t.Error(diff)
	}
	if status, _ := get(working(t), "/readyz"); status != http.StatusOK {
		t.Errorf("/readyz answers %d", status)
	}
}

func TestALostDatabaseIsUnreadyButHealthy(t *testing.T) {
	var log strings.Builder
	lost := errors.New("no answer from db.internal")
	from := working(t)
	from.Log = slog.New(slog.NewTextHandler(&log, nil))
	from.Ready = func(ctx context.Context) error {
		if _, bounded := ctx.Deadline(); !bounded {
			t.Error("the check could wait for ever")
		}
		return lost
	}
	from.Regions = func(ctx context.Context, _ string) ([]Region, error) { return nil, from.Ready(ctx) }

	if status, _ := get(from, "/healthz"); status != http.StatusOK {
		t.Errorf("/healthz answers %d", status)
	}
	status, body := get(from, "/readyz")
	if status != http.StatusServiceUnavailable || strings.Contains(body, "db.internal") || !strings.Contains(log.String(), "db.internal") {
		t.Errorf("/readyz answers %d %q, and logs %q", status, body, log.String())
	}
	want := []string{`fuelplan_build_info{version="1.2.3"} 1`, `fuelplan_database_up 0`, `fuelplan_local_time_of_day_seconds 5400`}
	if diff := cmp.Diff(want, ownMetrics(from)); diff != "" {
		t.Error(diff)
	}
}

func TestTheAlertsAndTheManualNameOnlyRealMetrics(t *testing.T) {
	_, served := get(working(t), "/metrics")
	for _, path := range []string{"../../../configs/alerts.yaml", "../../../docs/install.md"} {
		text, err := os.ReadFile(path)
		names := regexp.MustCompile(`fuelplan_[a-z_]*[a-z]\b`).FindAllString(strings.ReplaceAll(string(text), "database `fuelplan_", ""), -1)
		if err != nil || len(names) == 0 {
			t.Fatalf("%s names no metric: %v", path, err)
		}
		for _, name := range names {
			if !strings.Contains(served, "# TYPE "+name+" ") {
				t.Errorf("%s names %s, which is not served", path, name)
			}
		}
	}
}
