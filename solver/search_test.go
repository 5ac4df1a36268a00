package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/fuelplan/fuelplan/solver/internal/sample"
	"github.com/fuelplan/fuelplan/solver/model"
)

func TestASeedIterationsAndThreadsGiveOnePlan(t *testing.T) {
	t.Parallel()
	for _, stations := range []int{20, 100, 320} {
		p, options := sample.Fuel(1, stations), model.Options{Seed: 7, Iterations: 6000, Threads: 3}
		first := solved(t, p, options)
		if diff := cmp.Diff(first, solved(t, p, options)); diff != "" {
			t.Errorf("%d stations: %s", stations, diff)
		}
		if options.Seed++; stations > 20 && routesOf(first) == routesOf(solved(t, p, options)) {
			t.Errorf("%d stations: the seed changes nothing", stations)
		}
	}
}

func TestATimedOrCancelledSearchIsRepeatedFromItsPace(t *testing.T) {
	t.Parallel()
	for _, stations := range []int{40, 320} {
		for _, cancelAt := range []float64{0.3, 2} {
			ctx, cancel := context.WithCancel(t.Context())
			options := model.Options{Time: 400 * time.Millisecond, Threads: 2, Progress: func(p model.Progress) {
				if p.Done > cancelAt {
					cancel()
				}
			}}
			p := sample.Fuel(2, stations)
			first, err := Solve(ctx, p, options)
			if cancel(); err != nil {
				t.Fatal(err)
			}
			options.Progress, options.Pace = nil, first.Search.Pace
			if diff := cmp.Diff(first, solved(t, p, options)); diff != "" {
				t.Errorf("%d stations, cancelled at %v: %s", stations, cancelAt, diff)
			}
		}
	}
}

func TestASearchCancelledBeforeItStartsStillGivesAWholePlanAndNoProof(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, method := range []model.Method{model.Auto, model.Exact, model.Genetic} {
		p := sample.Fuel(1, 30)
		p.Trucks = sample.Fuel(1, 90).Trucks
		plan, err := Solve(ctx, p, model.Options{Method: method, Time: time.Hour})
		if err != nil || plan.ProvenOptimal || len(plan.Unserved) > 0 {
			t.Errorf("%s: %v, %+v", method, err, plan)
		}
	}
}

func TestTheFirstPlanOfALargeDayIsWhole(t *testing.T) {
	t.Parallel()
	for seed := range uint64(6) {
		if plan := solved(t, sample.Fuel(seed, 1000), model.Options{Iterations: 1, Threads: 1}); len(plan.Unserved) > 0 {
			t.Errorf("day %d: %d orders are unserved", seed, len(plan.Unserved))
		}
	}
}

func TestTheExactMethodSaysWhyADayIsOutOfReach(t *testing.T) {
	t.Parallel()
	balanced := line(diesel("A", 2000))
	balanced.Rules.BalanceWeight = model.MoneyOf(1)
	for says, p := range map[string]*model.Problem{"200 stations": sample.Fuel(1, 200), "balance_weight": balanced} {
		if _, err := Solve(t.Context(), p, model.Options{Method: model.Exact}); !errors.Is(err, ErrOutOfReach) || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

// On days too large for brute force, the proof starts from a poor plan and must
// still end where a long annealing does, or lower.
func TestNoAnnealingBeatsAProof(t *testing.T) {
	t.Parallel()
	proofs := 0
	for seed := range uint64(24) {
		p := sample.Mixed(seed, 10, 7)
		if seed%3 == 0 {
			p = sample.Fuel(seed, 14+int(seed)/3)
		}
		day, _ := model.NewDay(p)
		proof := solved(t, p, model.Options{Iterations: 500_000*int64(1-min(p.Rules.BalanceWeight, 1)) + 1, Threads: 1, Moves: model.Moves{SwapNeighbours: 1}})
		if !proof.ProvenOptimal {
			continue
		}
		proofs++
		exact, annealed := day.Rank(proof), day.Rank(solved(t, p, model.Options{Method: model.Anneal, Iterations: 30_000, Threads: 1}))
		if annealed.Objective += model.MoneyOf(0.001); annealed.Compare(exact) < 0 {
			t.Errorf("day %d: annealing gives %v, under the proven %v", seed, annealed, exact)
		}
	}
	if proofs < 16 {
		t.Errorf("only %d days were proven", proofs)
	}
}

// Solve verifies each plan. These days are too large for brute force, and split orders too.
func TestLargerDaysWithMixedRulesAreLegalAndLeaveNoTruckIdleInVain(t *testing.T) {
	t.Parallel()
	for seed := range uint64(24) {
		p := sample.Working(seed, 25, 6+int(seed%10))
		if p.Rules.SplitOrders = seed%2 == 0; p.Rules.SplitOrders {
			for i := range 3 {
				p.Orders[i].Litres, p.Orders[i].MinLitres, p.Orders[i].MaxLitres = model.Litres(12_000+7000*i), 0, 0
			}
		}
		p.Pins = []model.Pin{{Station: "S5", Truck: "T1"}, {Station: "S6", Truck: "T1"}}
		p.Locks = []model.Itinerary{{Truck: "T2", Stations: []string{"S7"}}}
		plan, err := Solve(t.Context(), p, model.Options{Iterations: 1500, Threads: 2, Alternatives: int(seed % 3)})
		if err != nil {
			t.Fatalf("day %d: %v", seed, err)
		}
		for _, u := range plan.Unserved {
			// That is the cause given where an idle truck could take the order.
			if u.Cause == model.CauseCancelled {
				t.Errorf("day %d: station %s is left out beside an idle truck", seed, u.Station)
			}
		}
	}
}

func TestSenselessOptionsAreRefused(t *testing.T) {
	t.Parallel()
	for _, options := range []model.Options{{Method: "tabu"}, {Threads: -1}, {Moves: model.Moves{SwapCells: math.NaN()}}, {Cooling: model.Cooling{Factor: 1}}} {
		var faults model.Faults
		if _, err := Solve(t.Context(), line(), options); !errors.As(err, &faults) {
			t.Errorf("%+v: %v", options, err)
		}
	}
}

// BenchmarkReasons is the first plan of a day on which thousands of orders need a reason.
func BenchmarkReasons(b *testing.B) {
	p := sample.Fuel(1, model.MaxStations)
	p.Trucks = p.Trucks[:len(p.Trucks)/2]
	for i := 0; i < len(p.Orders); i += 5 {
		p.Orders[i].Litres = 900
	}
	for b.Loop() {
		b.ReportMetric(float64(len(solved(b, p, model.Options{Iterations: 1}).Unserved)), "unserved")
	}
}

// BenchmarkFirstPlan is the time from a problem to a whole, checked plan.
func BenchmarkFirstPlan(b *testing.B) {
	for _, stations := range []int{1000, model.MaxStations} {
		b.Run(fmt.Sprint(stations), func(b *testing.B) {
			p := sample.Fuel(1, stations)
			b.ReportAllocs()
			for b.Loop() {
				if plan := solved(b, p, model.Options{Iterations: 1}); len(plan.Unserved) > 0 {
					b.Fatalf("%d orders are unserved", len(plan.Unserved))
				}
			}
		})
	}
}

// BenchmarkLargestDay is a default night's search of a day at the stated limit.
func BenchmarkLargestDay(b *testing.B) {
	p := sample.Fuel(1, model.MaxStations)
	for b.Loop() {
		if plan := solved(b, p, model.Options{Time: time.Minute}); len(plan.Unserved) > 0 {
			b.Fatalf("%d orders are unserved", len(plan.Unserved))
		}
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.Sys)/1e6, "MB-from-system")
}
