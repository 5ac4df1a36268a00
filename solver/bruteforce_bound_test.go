package solver_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/solver/internal/anneal"
	"github.com/fuelplan/fuelplan/solver/internal/assemble"
	"github.com/fuelplan/fuelplan/solver/internal/bound"
	"github.com/fuelplan/fuelplan/solver/internal/compile"
	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// owedRows lists the rows that trips serve and that could not have waited.
func (d day) owedRows(trips []model.Trip) (rows []int) {
	for _, trip := range trips {
		for _, stop := range trip.Stops {
			rows = append(rows, stop.Orders...)
		}
	}
	slices.Sort(rows)
	return slices.DeleteFunc(slices.Compact(rows), func(row int) bool { return d.Orders[row].LaterCost != nil })
}

// The bound starts from the first plan, whose higher cost leaves it room to be wrong.
func TestNoBoundPassesBruteForceWheneverItIsStopped(t *testing.T) {
	var compared, near int
	eachDay(t, 2, func(d day) {
		checked, _ := model.NewDay(d.Problem)
		in := compile.Day(checked)
		if in.N == 0 {
			return
		}
		budget := func(ticks int64) *pace.Budget { return pace.New(d.Context(), time.Time{}, ticks, nil) }
		first := anneal.New(in, model.Options{Threads: 1}, [][]routing.Route{nil}, budget(0).Meter()).Ranking.Best()
		best := d.bruteForce(1)
		if best == nil || !slices.Equal(d.owedRows(assemble.Plan(in, first).Trips), d.owedRows(best[0].trips)) {
			return
		}
		var least model.Money
		for _, ticks := range []int64{1, 300, 20_000} {
			var found bool
			if least, found = bound.Of(in, first, budget(ticks).Meters(2)); !found || least.Float() > best[0].objective+tolerance {
				d.fail("after %d ticks the bound is %s, and %s has the objective %v", ticks, least, outline(best[0].trips), best[0].objective)
			}
		}
		if compared++; least.Float() > 0.98*best[0].objective {
			near++
		}
	})
	t.Logf("%d days are compared, and on %d the bound ends within 2%% of the optimum", compared, near)
	if *randomDays >= 100 && (compared < *randomDays/4 || near < compared/3) {
		t.Error("the draw tests too little, or the bound is weak")
	}
}

// holdToBound fails a plan whose bound is missing or false, or whose gap does not follow from it.
func (d day) holdToBound(plan *model.Plan, best answer) {
	d.Helper()
	got, routingCost := d.rank(plan), (plan.Cost.Total - plan.Cost.Freight).Float()
	switch {
	case plan.Bound == nil:
		if routingCost > 0 || plan.ProvenOptimal {
			d.fail("%s has no bound", outline(plan.Trips))
		}
	case plan.Bound.Float() > best.objective+tolerance && got.pins == best.pins && slices.Equal(d.owedRows(plan.Trips), d.owedRows(best.trips)):
		d.fail("the bound is %s, and %s has the objective %v", plan.Bound, outline(best.trips), best.objective)
	case math.Abs(*plan.GapPercent/100*routingCost-(got.objective-plan.Bound.Float())) > tolerance || plan.ProvenOptimal && *plan.GapPercent != 0:
		d.fail("the gap is %v%% from the bound %s to the objective %v, proven %v", *plan.GapPercent, plan.Bound, got.objective, plan.ProvenOptimal)
	}
}
