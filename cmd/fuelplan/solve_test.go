package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/solver/model"
)

func TestSolveWithSomeTrucksStillComparesTheManualPlans(t *testing.T) {
	t.Parallel()
	// The manual plans use trucks 1 and 4. The totals are the Volos day's known ones.
	for trucks, want := range map[string]string{"1,4": "369.180", "1,12": "366.430", "11,12": "366.045"} {
		got := runFuelplan(t, nil, "solve", "../../examples/volos", "--trucks", trucks, "--json", "--iterations", "20000", "--threads", "1")
		var plan model.Plan
		if err := json.Unmarshal([]byte(got.stdout), &plan); err != nil || got.status != 0 || plan.Cost.Total.String() != want || len(plan.Manual) != 3 {
			t.Fatalf("trucks %s: %+v", trucks, got)
		}
		for i, total := range []float64{394.555, 372.260, 370.775} {
			m := plan.Manual[i]
			if m.Total != model.MoneyOf(total) || len(m.BrokenRules) > 0 || m.Saving == nil || *m.Saving != m.Total-plan.Cost.Total {
				t.Errorf("trucks %s: %+v", trucks, m)
			}
		}
		for _, trip := range plan.Trips {
			if !strings.Contains(","+trucks+",", ","+trip.Truck+",") {
				t.Errorf("trucks %s: truck %s is used", trucks, trip.Truck)
			}
		}
	}
}

func TestAnInterruptedSolvePrintsItsBestPlan(t *testing.T) {
	t.Parallel()
	ctx, interrupt := context.WithCancel(t.Context())
	interrupt()
	var stdout, stderr bytes.Buffer
	status := execute(ctx, []string{"solve", "../../examples/volos", "--json", "--method", "anneal", "--time", "1h"}, &stdout, &stderr)
	var plan model.Plan
	if err := json.Unmarshal(stdout.Bytes(), &plan); err != nil || !strings.Contains(stderr.String(), "interrupted") {
		t.Fatalf("status %d, %v: %s", status, err, &stderr)
	}
	if (status == statusUnserved) != (len(plan.Unserved) > 0) || len(plan.Trips)+len(plan.Unserved) == 0 {
		t.Errorf("status %d with %s", status, &stdout)
	}
}

func TestADayBeyondTheExactMethodIsRefusedWithTheWayOut(t *testing.T) {
	t.Parallel()
	day := map[string]string{
		"depots.csv": "depot,lat,lon\nD,39,22\n", "stations.csv": "station,lat,lon\n",
		"trucks.csv": "truck,depot,compartments_litres\n", "orders.csv": "date,station,product,litres\n",
	}
	for i := range 500 {
		day["stations.csv"] += fmt.Sprintf("S%d,39.%03d,22.%03d\n", i, i, i*7%1000)
		day["trucks.csv"] += fmt.Sprintf("T%d,D,3000 3000 3000\n", i)
		day["orders.csv"] += fmt.Sprintf("2026-04-03,S%d,diesel,3000\n", i)
	}
	folder := t.TempDir()
	for name, content := range day {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	got := runFuelplan(t, nil, "solve", folder, "--method", "exact", "--time", "1s")
	if got.status != statusBadInput || got.stdout != "" || !strings.Contains(got.stderr, "cannot prove") || !strings.Contains(got.stderr, "auto") {
		t.Errorf("%+v", got)
	}
}
