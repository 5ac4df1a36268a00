package solver

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/configs"
	"github.com/fuelplan/fuelplan/internal/input/dayfile"
	"github.com/fuelplan/fuelplan/solver/model"
)

// example reads a day of examples/ with its settings, and any further settings files.
func example(t testing.TB, name string, files ...string) (*model.Problem, model.Options) {
	t.Helper()
	folder := filepath.Join("..", "examples", name)
	if _, err := os.Stat(filepath.Join(folder, "fuelplan.yaml")); err == nil {
		files = append([]string{filepath.Join(folder, "fuelplan.yaml")}, files...)
	}
	settings, err := configs.Load(configs.Sources{Files: files})
	if err != nil {
		t.Fatal(err)
	}
	tables, err := dayfile.Read(dayfile.Options{}, folder)
	if err != nil {
		t.Fatal(err)
	}
	p, err := tables.Problem(dayfile.Day{Rules: settings.Rules()})
	if err != nil {
		t.Fatal(err)
	}
	return p, settings.Options()
}

func solved(t testing.TB, p *model.Problem, options model.Options) *model.Plan {
	t.Helper()
	plan, err := Solve(t.Context(), p, options)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

// routesOf gives a plan's trips as "A:1-2 B:3".
func routesOf(plan *model.Plan) string {
	var trips []string
	for _, trip := range plan.Itineraries() {
		trips = append(trips, trip.Truck+":"+strings.Join(trip.Stations, "-"))
	}
	return strings.Join(trips, " ")
}

// The Volos values were recomputed from the thesis's data by a separate program,
// and the optimum by full enumeration.
const volosOptimum = 366.045

func TestVolosReachesItsOptimumOnTwentySeeds(t *testing.T) {
	t.Parallel()
	p, _ := example(t, "volos")
	for seed := range uint64(20) {
		for _, method := range []model.Method{model.Auto, model.Anneal} {
			plan := solved(t, p, model.Options{Method: method, Seed: seed, Iterations: 10_000, Threads: 1})
			want := model.Cost{Total: model.MoneyOf(volosOptimum), Distance: model.MoneyOf(106.645), Tolls: model.MoneyOf(4.2), Freight: model.MoneyOf(255.2)}
			if plan.Cost != want || plan.Distance != 193_900 || plan.ProvenOptimal != (method == model.Auto) {
				t.Errorf("seed %d, %s: %+v for %v km, proven %v", seed, method, plan.Cost, plan.Distance.Km(), plan.ProvenOptimal)
			}
		}
	}
}

func TestVolosWithTwoTrucks(t *testing.T) {
	t.Parallel()
	for pair, want := range map[[2]string][2]float64{
		{"1", "4"}: {199.6, 369.180}, {"1", "12"}: {194.6, 366.430}, {"1", "11"}: {193.9, 366.045}, {"11", "12"}: {193.9, 366.045},
	} {
		p, _ := example(t, "volos")
		for i := range p.Trucks {
			p.Trucks[i].Unavailable = !slices.Contains(pair[:], p.Trucks[i].Code)
		}
		if plan := solved(t, p, model.Options{}); plan.Distance != model.Kilometres(want[0]) || plan.Cost.Total != model.MoneyOf(want[1]) {
			t.Errorf("trucks %v: %v km for %s, want %v", pair, plan.Distance.Km(), plan.Cost.Total, want)
		}
	}
}

func TestVolosManualPlansAndNextBestGroupings(t *testing.T) {
	t.Parallel()
	p, _ := example(t, "volos")
	plan := solved(t, p, model.Options{Alternatives: 2})
	var got []string
	for _, m := range plan.Manual {
		got = append(got, fmt.Sprint(m.Name, m.Distance.Km(), m.Cost.Tolls, m.Total, *m.Saving, m.BrokenRules))
	}
	for _, a := range plan.Alternatives {
		got = append(got, fmt.Sprint(a.Cost.Total, a.ExtraCost, *a.Manual[2].Saving))
	}
	want := []string{
		"manual 1238.1 8.400 394.555 28.510 []", "manual 2205.2 4.200 372.260 6.215 []", "manual 3202.5 4.200 370.775 4.730 []",
		"366.100 0.055 4.675", "366.430 0.385 4.345",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestThePapersConfigurationRunsItsOwnSchedule(t *testing.T) {
	t.Parallel()
	p, options := example(t, "volos", "../configs/paper.yaml")
	plan := solved(t, p, options)
	// ln(1e-17) / ln(0.991) = 4329.7 temperatures, of 50 moves each.
	if plan.Search.Iterations != 4330*50 {
		t.Errorf("%d moves", plan.Search.Iterations)
	}
	if plan.Cost.Total != model.MoneyOf(volosOptimum) {
		t.Errorf("it costs %s", plan.Cost.Total)
	}
}

func TestSevenCustomersAtEveryCapacity(t *testing.T) {
	t.Parallel()
	for capacity, want := range map[model.Litres][2]float64{
		20: {}, 25: {405, 0.0269}, 28: {405, 0.0269}, 30: {389, 0.2199}, 36: {389, 0.2199}, 40: {389, 0.2199},
	} {
		for _, method := range []model.Method{model.Auto, model.Genetic} {
			p, _ := example(t, "seven-customers")
			for i := range p.Trucks {
				p.Trucks[i].Compartments = []model.Litres{capacity}
			}
			plan := solved(t, p, model.Options{Method: method, Iterations: 20_000, Threads: 1})
			if (len(plan.Unserved) > 0) != (capacity == 20) {
				t.Errorf("capacity %d, %s: unserved %v", capacity, method, plan.Unserved)
			}
			if capacity > 20 && (plan.Cost.Total != model.MoneyOf(want[0]) || math.Abs(plan.Balance.Float()-want[1]) > 0.00005) {
				t.Errorf("capacity %d, %s: %s + %v by %s, want %v", capacity, method, plan.Cost.Total, plan.Balance.Float(), routesOf(plan), want)
			}
		}
	}
}

func BenchmarkVolos(b *testing.B) {
	p, _ := example(b, "volos")
	for seed := uint64(0); b.Loop(); seed++ {
		if plan := solved(b, p, model.Options{Seed: seed}); !plan.ProvenOptimal || plan.Cost.Total != model.MoneyOf(volosOptimum) {
			b.Fatalf("seed %d: %s, proven %v", seed, plan.Cost.Total, plan.ProvenOptimal)
		}
	}
}
