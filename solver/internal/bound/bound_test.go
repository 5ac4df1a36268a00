package bound

import (
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/solver/internal/anneal"
	"github.com/fuelplan/fuelplan/solver/internal/assemble"
	"github.com/fuelplan/fuelplan/solver/internal/compile"
	"github.com/fuelplan/fuelplan/solver/internal/exact"
	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/internal/sample"
	"github.com/fuelplan/fuelplan/solver/model"
)

func ticks(t testing.TB, count int64) *pace.Budget {
	return pace.New(t.Context(), time.Time{}, count, nil)
}

// start compiles a day and makes its first plan.
func start(t testing.TB, p *model.Problem) (*routing.Instance, *anneal.Search) {
	t.Helper()
	day, err := model.NewDay(p)
	if err != nil {
		t.Fatal(err)
	}
	in := compile.Day(day)
	return in, anneal.New(in, model.Options{Threads: 1}, [][]routing.Route{nil}, ticks(t, 0).Meter())
}

// The exact method shares no search with the bound, and reaches days too large for brute force.
func TestTheBoundIsJustUnderAProvenOptimum(t *testing.T) {
	t.Parallel()
	for seed := range uint64(4) {
		in, search := start(t, sample.Fuel(seed, 20))
		least, _ := Of(in, search.Ranking.Best(), ticks(t, 200_000).Meters(2))
		search.Run(ticks(t, 5000))
		if _, err := exact.Prove(in, &search.Ranking, ticks(t, 0).Meter(), exact.Ample); err != nil {
			t.Fatal(err)
		}
		if best := Objective(in, search.Ranking.Best()); least > best || least.Float() < 0.95*best.Float() {
			t.Errorf("day %d: the bound is %s, and the optimum %s", seed, least, best)
		}
	}
}

func TestNoPlanOfAWorkingDayBeatsItsBound(t *testing.T) {
	t.Parallel()
	compared := 0
	for seed := range uint64(40) {
		in, search := start(t, sample.Working(seed, 10+int(seed%2)*10, 14))
		first := search.Ranking.Best()
		search.Run(ticks(t, 1000))
		plan := assemble.Plan(in, search.Ranking.Best())
		if !slices.Equal(in.Day.Served(assemble.Plan(in, first).Trips), in.Day.Served(plan.Trips)) {
			continue
		}
		compared++
		if least, found := Of(in, first, ticks(t, 20_000).Meters(2)); !found || least > in.Day.Rank(plan).Objective {
			t.Errorf("day %d: the bound is %s, and a plan has the objective %s", seed, least, in.Day.Rank(plan).Objective)
		}
	}
	if compared < 15 {
		t.Errorf("only %d days were compared", compared)
	}
}

// BenchmarkBound is a bound on two threads, run until it stalls or has done about six seconds' work.
func BenchmarkBound(b *testing.B) {
	for _, stations := range []int{100, 200, 1000} {
		in, search := start(b, sample.Fuel(1, stations))
		search.Run(ticks(b, 500_000))
		best := search.Ranking.Best()
		b.Run(strconv.Itoa(stations), func(b *testing.B) {
			for b.Loop() {
				least, _ := Of(in, best, ticks(b, 3_000_000).Meters(2))
				b.ReportMetric(100*(Objective(in, best)-least).Float()/best.Cost, "gap-%")
			}
		})
	}
}
