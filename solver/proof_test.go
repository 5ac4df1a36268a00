package solver

import (
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/solver/internal/sample"
	"github.com/fuelplan/fuelplan/solver/model"
)

func TestAPlanWithNoProofSaysWhyAndHasABound(t *testing.T) {
	t.Parallel()
	for says, change := range map[string]func(*model.Problem){
		"rules.split_orders":   func(p *model.Problem) { p.Rules.SplitOrders = true },
		"rules.balance_weight": func(p *model.Problem) { p.Rules.BalanceWeight = model.MoneyOf(50) },
		"locked trips":         func(p *model.Problem) { p.Locks = []model.Itinerary{{Truck: "T1", Stations: []string{"S1"}}} },
		"90 stations":          func(p *model.Problem) { *p = *sample.Fuel(1, 90) },
	} {
		p := sample.Fuel(1, 12)
		change(p)
		plan := solved(t, p, model.Options{Iterations: 3000, Threads: 1})
		if plan.ProvenOptimal || !strings.Contains(plan.Search.Unproven, says) || plan.Bound == nil || *plan.Bound > plan.Cost.Total+plan.Balance {
			t.Errorf("%s: proven %v (%q), with the bound %v under %s", says, plan.ProvenOptimal, plan.Search.Unproven, plan.Bound, plan.Cost.Total)
		}
	}
}

// A full load to one station can be brought no cheaper than there and back, however it is split.
func TestAPlanThatMeetsItsBoundIsProven(t *testing.T) {
	t.Parallel()
	p := sample.Fuel(1, 1)
	p.Rules.SplitOrders, p.Orders, p.Trucks = true, p.Orders[:1], p.Trucks[:1]
	p.Trucks[0].Compartments = []model.Litres{p.Orders[0].Litres}
	plan := solved(t, p, model.Options{Iterations: 100, Threads: 1})
	if !plan.ProvenOptimal || plan.Search.Unproven != "" || *plan.Bound != plan.Cost.Total || *plan.GapPercent != 0 {
		t.Errorf("proven %v (%q), with the bound %v under %s", plan.ProvenOptimal, plan.Search.Unproven, plan.Bound, plan.Cost.Total)
	}
}

func TestAlternativesShareTheBestPlansBound(t *testing.T) {
	t.Parallel()
	plan := solved(t, sample.Fuel(1, 8), model.Options{Iterations: 200_000, Threads: 1, Alternatives: 2})
	if !plan.ProvenOptimal || len(plan.Alternatives) != 2 {
		t.Fatalf("proven %v, with %d alternatives", plan.ProvenOptimal, len(plan.Alternatives))
	}
	for _, other := range plan.Alternatives {
		want := 100 * other.ExtraCost.Float() / other.Cost.Routing().Float()
		if other.ProvenOptimal || *other.Bound != plan.Cost.Total || *other.GapPercent != want {
			t.Errorf("proven %v, bound %s and gap %v; want the bound %s and the gap %v", other.ProvenOptimal, other.Bound, *other.GapPercent, plan.Cost.Total, want)
		}
	}
}
