package report_test

import (
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/internal/output/report/terminal"
	"github.com/fuelplan/fuelplan/solver/model"
)

// longDay is one station 250 km out, which is 5 hours each way, on a shift that starts at 20:00.
func longDay(t *testing.T, name string) (*model.Problem, *model.Plan) {
	t.Helper()
	problem := &model.Problem{
		Date: "2024-06-01", TimeZone: "Europe/Athens", Rules: model.DefaultRules(),
		Depots: []model.Depot{{Code: "D"}}, Stations: []model.Station{{Code: "A", Name: name}, {Code: "B"}},
		Trucks: []model.Truck{
			{Code: "T", Depot: "D", Compartments: []model.Litres{4000, 1000}, FixedCost: model.MoneyOf(60), ShiftStart: new(model.Clock(20 * 3600))},
			{Code: "M", Depot: "D", Compartments: []model.Litres{5000}, Loading: model.Metered},
		},
		Orders: []model.Order{{Station: "A", Product: "diesel", Litres: 3000, MaxLitres: 3500}, {Station: "B", Product: "heating oil", Litres: 1200, TopUp: true}},
		Roads:  []model.Road{{From: "D", To: "A", Distance: model.Kilometres(250), Toll: model.MoneyOf(2)}},
	}
	problem.Rules.BreakAfter = model.Minutes(270)
	day, err := model.NewDay(problem)
	if err != nil {
		t.Fatal(err)
	}
	plan, broken := day.Check([]model.Trip{{Truck: "T", Stops: []model.Stop{{Station: "A", Loads: []model.Load{{Compartment: 1, Product: "diesel", Litres: 3200}}}}}})
	if len(broken) > 0 {
		t.Fatal(broken)
	}
	return problem, &plan
}

func printed(t *testing.T, problem *model.Problem, plan *model.Plan) string {
	t.Helper()
	var out strings.Builder
	if err := terminal.PrintPlan(&out, problem, plan, show.Units{}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestTerminalShowsEveryPartOfAPlan(t *testing.T) {
	problem, plan := longDay(t, "Alpha")
	plan.Balance, plan.EstimatedLegs, plan.Notes = model.MoneyOf(7), 2, []string{"the pin cannot be kept"}
	plan.Unserved = []model.Unserved{{Station: "B", Product: "diesel", Litres: 900, Reason: "it fills no compartment"}}
	plan.Changes = []model.Change{{Station: "A", FromTruck: "M", ToTruck: "T"}, {Station: "gone", FromTruck: "M"}}
	plan.Alternatives = []model.Plan{{Cost: model.Cost{Total: model.MoneyOf(341)}, ExtraCost: model.MoneyOf(2), Trips: []model.Trip{{Truck: "M", Stops: []model.Stop{{Station: "A"}}}}}}
	plan.Manual = []model.ManualResult{
		{Name: "dear", Total: model.MoneyOf(400), Saving: new(model.MoneyOf(61))},
		{Name: "lucky", Total: model.MoneyOf(300), Saving: new(model.MoneyOf(-39))},
		{Name: "cheat", Total: model.MoneyOf(1), BrokenRules: []string{"station A is left out"}},
	}
	plan.Rounds = []model.Round{{
		Truck: "M", Depot: "D", Loads: []model.Load{{Compartment: 1, Product: "heating oil", Litres: 5000}}, Flags: []string{"breaks are not planned"},
		ExpectedCost: model.MoneyOf(50), WhenEmptyCost: model.MoneyOf(58),
		Stops: []model.RoundStop{{Station: "B", Expected: []model.Quantity{{Product: "heating oil", Litres: 1200}}, Card: []string{"after stop 1: go home"}}},
	}}
	contains(t, printed(t, problem, plan),
		"B: 900 l of diesel it fills no compartment", "the pin cannot be kept",
		// 20:00 and 4.5 hours of driving, 45 minutes' rest, and the last half hour.
		"break 00:30+1–01:15+1, 45 min 1 Alpha (A) 01:45+1 01:45+1 250.0 3,200 l diesel (3,000 l ordered)",
		"1 4,000 diesel 3,200 ████████░░ 80% stop 1, Alpha (A) 2 1,000 empty",
		// 500 km at 0.55, two tolls of 2, and the truck's 60.
		"Distance 275.00 Tolls 4.00 Fixed cost of trucks 60.00 Total 339.00", "not in the total: 7.00", "2 legs",
		"Alpha (A) truck M truck T gone truck M no truck", "1 341.00 2.00 0.0 truck M: A",
		"dear 400.00 0.0 61.00 15.2%", "cheat 1.00 0.0 no fair comparison", "cheat: station A is left out", "Saving against lucky: -39.00 (-13.0%)",
		"breaks are not planned", "1 B, about 1,200 l heating oil, served in part after stop 1: go home",
		"Following the cards 50.00 Returning only when empty 58.00 Expected saving 8.00")
}

func TestNamesCannotSteerTheTerminal(t *testing.T) {
	const name = "Βόλος\x1b[2J\r\nTotal\u202e\a"
	problem, plan := longDay(t, name)
	plan.Notes, plan.Unserved = []string{name}, []model.Unserved{{Station: "A", Product: name, Reason: name}}
	plan.Manual = []model.ManualResult{{Name: name, BrokenRules: []string{name}}}
	out := printed(t, problem, plan)
	if strings.ContainsAny(out, "\x1b\r\a\u202e") || strings.Contains(out, "\nTotal") || !strings.Contains(out, "Βόλος") {
		t.Errorf("the name did not stay text: %q", out)
	}
}
