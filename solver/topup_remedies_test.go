package solver

import (
	"slices"
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Each fault keeps a top-up of 1,000 l at A from its only truck, and its remedy takes it away.
var topUpFaults = map[string]func(p *model.Problem, on bool){
	"admit truck M1":                     func(p *model.Problem, on bool) { p.Stations[0].Trucks = choose(on, []string{"other"}, nil) },
	"add it to the products of truck M1": func(p *model.Problem, on bool) { p.Trucks[0].Products = choose(on, []string{"diesel"}, nil) },
	"add it to the products of depot":    func(p *model.Problem, on bool) { p.Depots[0].Products = choose(on, []string{"diesel"}, nil) },
	"give its kg_per_litre": func(p *model.Problem, on bool) {
		p.Trucks[0].PayloadKg, p.Products = 9000, choose(on, nil, []model.Product{{Code: heatingOil, Density: 850}})
	},
	"raise the allocation at depot to 1,000 l": func(p *model.Problem, on bool) {
		p.Supply = []model.Supply{{Depot: "depot", Product: heatingOil, Available: new(choose[model.Litres](on, 400, 1000))}}
	},
	"allow the change": func(p *model.Problem, on bool) {
		p.Trucks[0].LastProducts, p.Changeovers = map[int]string{1: "petrol"}, []model.Changeover{{From: "petrol", To: heatingOil, Never: on}}
	},
	"lengthen its hours": func(p *model.Problem, on bool) { p.Stations[0].Closes = hourOfDay(choose[float64](on, 5, 12)) },
	"lengthen the depot's hours": func(p *model.Problem, on bool) {
		p.Hours = []model.Hours{{Site: "depot", Opens: hourOfDay(4), Closes: hourOfDay(choose[float64](on, 5, 12))}}
	},
	"widen the order's window":        func(p *model.Problem, on bool) { p.Orders[0].NotAfter = hourOfDay(choose[float64](on, 5, 12)) },
	"lengthen its shift":              func(p *model.Problem, on bool) { p.Trucks[0].ShiftEnd = hourOfDay(choose(on, 6.25, 12)) },
	"raise its max_duty_minutes":      func(p *model.Problem, on bool) { p.Trucks[0].MaxDuty = choose[model.Seconds](on, 900, 9000) },
	"raise rules.max_driving_minutes": func(p *model.Problem, on bool) { p.Rules.MaxDriving = choose[model.Seconds](on, 900, 9000) },
	"raise top_up.max_minutes":        func(p *model.Problem, on bool) { p.Rules.TopUp.MaxTime = choose[model.Seconds](on, 900, 9000) },
	"raise top_up.max_cost":           func(p *model.Problem, on bool) { p.Rules.TopUp.MaxCost = model.MoneyOf(choose[float64](on, 15, 150)) },
}

func choose[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}

func TestTheRemediesOfAnyTwoFaultsServeATopUp(t *testing.T) {
	for first := range topUpFaults {
		for second := range topUpFaults {
			// A depot has no allocation of a product that it does not stock.
			if first > second || strings.HasSuffix(first, "of depot") && strings.Contains(second, "allocation") {
				continue
			}
			p := topUpRoad(1, sureTopUp("A", 1000))
			p.Trucks[0].ShiftStart = hourOfDay(6)
			topUpFaults[first](p, true)
			topUpFaults[second](p, true)
			left := solveTopUps(t, p).Unserved
			if len(left) != 1 {
				t.Fatalf("%q and %q leave %+v", first, second, left)
			}
			for _, remedy := range slices.Compact([]string{first, second}) {
				topUpFaults[remedy](p, !strings.Contains(left[0].Reason, remedy))
			}
			if still := solveTopUps(t, p).Unserved; len(still) > 0 {
				t.Errorf("after %q, still %q", left[0].Reason, still[0].Reason)
			}
		}
	}
}
