package solver

import (
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/fuelplan/fuelplan/solver/model"
)

func fixedDiesel(station string, litres model.Litres) model.Order {
	return model.Order{Station: station, Product: "diesel", Litres: litres}
}

func plainTruck(code string, compartments ...model.Litres) model.Truck {
	return model.Truck{Code: code, Depot: "depot", Compartments: compartments}
}

// bookings is like "trip T1 A; round M1 B; left C".
func bookings(plan *model.Plan) string {
	var parts []string
	for _, trip := range plan.Itineraries() {
		parts = append(parts, "trip "+trip.Truck+" "+strings.Join(slices.Sorted(slices.Values(trip.Stations)), ""))
	}
	for _, round := range plan.Rounds {
		var stations []string
		for _, stop := range round.Stops {
			stations = append(stations, stop.Station)
		}
		parts = append(parts, "round "+round.Truck+" "+strings.Join(slices.Sorted(slices.Values(stations)), ""))
	}
	for _, u := range plan.Unserved {
		parts = append(parts, "left "+u.Station)
	}
	return strings.Join(parts, "; ")
}

func TestMeteredTrucksGoWhereTheyServeMost(t *testing.T) {
	for name, c := range map[string]struct {
		change       func(*model.Problem)
		want, reason string
	}{
		"the larger fixed order wins the only truck": {func(*model.Problem) {}, "trip M1 A; left B", "kept for fixed orders: M1"},
		"the larger top-up wins it":                  {func(p *model.Problem) { p.Orders[1].Litres = 3500 }, "round M1 B; left A", "on top-up rounds (M1)"},
		"priority beats litres":                      {func(p *model.Problem) { p.Orders[1].Priority = 1 }, "round M1 B; left A", "raise its priority"},
		"priority beats a pin": {func(p *model.Problem) {
			p.Orders[1].Priority, p.Pins = 1, []model.Pin{{Station: "A", Truck: "M1"}}
		}, "round M1 B; left A", "raise its priority"},
		"a pin beats cost": {func(p *model.Problem) {
			p.Trucks, p.Pins = append(p.Trucks, meteredTruck("M2", 4000)), []model.Pin{{Station: "A", Truck: "M1"}}
			p.Trucks[1].CostPerKm = new(model.MoneyOf(2))
		}, "trip M1 A; round M2 B", ""},
		"a lock holds the truck": {func(p *model.Problem) {
			p.Orders[1].Priority, p.Locks = 1, []model.Itinerary{{Truck: "M1", Stations: []string{"A"}}}
		}, "trip M1 A; left B", "kept for fixed orders"},
		"a pin that cannot be kept does not idle the truck": {func(p *model.Problem) {
			p.Trucks = append(p.Trucks, plainTruck("T1", 3000))
			p.Stations[0].Trucks, p.Pins = []string{"T1"}, []model.Pin{{Station: "A", Truck: "M1"}}
		}, "trip T1 A; round M1 B", ""},
		"the trips take a dearer truck to free the metered one": {func(p *model.Problem) {
			p.Trucks = append(p.Trucks, plainTruck("T1", 3000))
			p.Trucks[1].FixedCost = model.MoneyOf(500)
		}, "trip T1 A; round M1 B", ""},
		"the round takes a dearer truck to free the one that fits": {func(p *model.Problem) {
			p.Trucks = append(p.Trucks, meteredTruck("M2", 1000))
			p.Trucks[1].FixedCost = model.MoneyOf(500)
		}, "trip M1 A; round M2 B", ""},
		"the previous plan keeps its truck": {func(p *model.Problem) {
			p.Trucks, p.Previous = append(p.Trucks, meteredTruck("M2", 4000)), []model.Itinerary{{Truck: "M1", Stations: []string{"A"}}}
		}, "trip M1 A; round M2 B", ""},
		"an order that needs the round's truck does not hold back its station": {func(p *model.Problem) {
			p.Orders = append(p.Orders, model.Order{Station: "A", Product: "petrol", Litres: 100})
			p.Trucks = []model.Truck{meteredTruck("M1", 4000), plainTruck("T1", 3000)}
		}, "trip T1 A; round M1 B; left A", "fit no single truck together"},
	} {
		p := topUpRoad(2, fixedDiesel("A", 3000), sureTopUp("B", 1000))
		c.change(p)
		t.Run(name, func(t *testing.T) {
			plan := solveTopUps(t, p)
			if got := bookings(plan); got != c.want || c.reason != "" && !strings.Contains(plan.Unserved[0].Reason, c.reason) {
				t.Errorf("got %s %+v, want %s and %q", got, plan.Unserved, c.want, c.reason)
			}
		})
	}
}

// lostBeside weighs a plan's unserved litres, with priority 1 far above priority 0.
func lostBeside(p *model.Problem, plan *model.Plan) (lost model.Litres) {
	for _, u := range plan.Unserved {
		order := p.Orders[slices.IndexFunc(p.Orders, func(o model.Order) bool { return o.Station == u.Station })]
		lost += u.Litres * model.Litres(1+1_000_000*order.Priority)
	}
	return lost
}

func TestNoDivisionOfTheFleetServesMore(t *testing.T) {
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 1))
		p := topUpRoad(7)
		p.Trucks = []model.Truck{plainTruck("T1", 2000, 3000)}
		for i := range 3 {
			truck := meteredTruck(fmt.Sprint("M", i+1), model.Litres(1000*(1+random.IntN(4))), 1000)
			truck.MaxStops, truck.FixedCost = 1+random.IntN(2), model.MoneyOf(float64(random.IntN(50)))
			p.Trucks = append(p.Trucks, truck)
		}
		for i, station := range p.Stations {
			order := fixedDiesel(station.Code, model.Litres(500+100*random.IntN(35)))
			order.TopUp, order.Priority = i == 0 || random.IntN(2) == 0, random.IntN(2)
			p.Orders = append(p.Orders, order)
			if random.IntN(4) == 0 {
				p.Stations[i].Trucks = []string{p.Trucks[1+random.IntN(3)].Code}
			}
		}
		plan := solveTopUps(t, p)
		// Each side alone, with its share of the metered trucks.
		for division := range 8 {
			var lost model.Litres
			for side, topUp := range []bool{false, true} {
				half := *p
				half.Orders = slices.DeleteFunc(slices.Clone(p.Orders), func(o model.Order) bool { return o.TopUp != topUp })
				half.Trucks = slices.Clone(p.Trucks)
				for i := range 3 {
					half.Trucks[1+i].Unavailable = division>>i&1 != side
				}
				lost += lostBeside(p, solveTopUps(t, &half))
			}
			if lost < lostBeside(p, plan) {
				t.Errorf("seed %d: division %03b loses %d, and the plan (%s) %d", seed, division, lost, bookings(plan), lostBeside(p, plan))
			}
		}
	}
}

func TestNoProofIsClaimedForAPlanWithRounds(t *testing.T) {
	for loading, want := range map[model.Loading]bool{model.Metered: false, model.Compartments: true} {
		p := topUpRoad(2, fixedDiesel("A", 3000), sureTopUp("B", 1000))
		p.Trucks = append(p.Trucks, plainTruck("T1", 3000))
		p.Trucks[0].Loading = loading
		plan, err := Solve(t.Context(), p, model.Options{Method: model.Exact, Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		if plan.ProvenOptimal != want || (plan.Search.Unproven == "") != want || !want && plan.Bound != nil {
			t.Errorf("with %d rounds: proven %v (%q), want %v", len(plan.Rounds), plan.ProvenOptimal, plan.Search.Unproven, want)
		}
	}
}

func TestManualPlansAndAlternativesSeeTheRounds(t *testing.T) {
	p := topUpRoad(4, fixedDiesel("A", 3000), fixedDiesel("B", 3000), sureTopUp("C", 1000), sureTopUp("D", 9000))
	p.Trucks = append(p.Trucks, plainTruck("T1", 3000, 3000), plainTruck("T2", 3000))
	p.ManualPlans = []model.ManualPlan{{Name: "by hand", Trips: []model.Itinerary{{Truck: "M1", Stations: []string{"A"}}, {Truck: "T2", Stations: []string{"B"}}}}}
	plan, err := Solve(t.Context(), p, model.Options{Iterations: 2000, Threads: 1, Alternatives: 2})
	if err != nil {
		t.Fatal(err)
	}
	// By hand it is 20 + 40 km, and ours 40.
	if manual := plan.Manual[0]; len(manual.BrokenRules) > 0 || manual.Saving == nil || *manual.Saving != model.MoneyOf(20) {
		t.Errorf("the manual plan, which uses the round's truck: %+v", manual)
	}
	if len(plan.Alternatives) == 0 {
		t.Fatal("there are no alternatives")
	}
	for _, other := range plan.Alternatives {
		if !strings.HasSuffix(bookings(&other), "round M1 C; left D") || len(other.Manual) != 1 {
			t.Errorf("an alternative has %s and %d manual plans", bookings(&other), len(other.Manual))
		}
	}
}

func TestNoSavingIsClaimedOrLostByWhatTheRoundsTake(t *testing.T) {
	for note, change := range map[string]func(*model.Problem){
		"cannot be told apart": func(p *model.Problem) { p.Trucks[0].Compartments = []model.Litres{4000, 4000} },
		"gives to top-ups":     func(*model.Problem) {},
	} {
		p := topUpRoad(2, fixedDiesel("A", 3000), sureTopUp("B", 1000))
		p.Trucks = append(p.Trucks, plainTruck("T1", 3000))
		p.Trucks[1].FixedCost = model.MoneyOf(50)
		p.ManualPlans = []model.ManualPlan{{Name: "by hand", Trips: []model.Itinerary{{Truck: "M1", Stations: []string{"A"}}}}}
		change(p)
		if manual := solveTopUps(t, p).Manual[0]; manual.Saving != nil || !strings.Contains(manual.Note, note) {
			t.Errorf("want no saving and %q, got %+v", note, manual)
		}
	}
}

// contendedDay has too few trucks for its fixed orders and top-ups together.
func contendedDay() *model.Problem {
	p := topUpRegion(3, 50, 4, heatingOil, "diesel")
	for i := range p.Orders {
		site := slices.IndexFunc(p.Stations, func(s model.Station) bool { return s.Code == p.Orders[i].Station })
		p.Orders[i].TopUp, p.Orders[i].Priority = site%5 > 1, site%3
	}
	return p
}

func samePlan(t *testing.T, want, got *model.Plan) {
	t.Helper()
	text := func(plan *model.Plan) string {
		out, err := json.MarshalIndent(plan, "", " ")
		if err != nil {
			t.Fatal(err)
		}
		return string(out)
	}
	if diff := cmp.Diff(text(want), text(got)); diff != "" {
		t.Error(diff)
	}
}

func TestThePaceReplaysTimedAndCancelledDaysWithTopUps(t *testing.T) {
	for _, c := range []struct{ limit, cancel time.Duration }{
		{time.Millisecond, time.Hour}, {600 * time.Millisecond, time.Hour}, {time.Hour, 0}, {time.Hour, 100 * time.Millisecond}, {2 * time.Second, time.Second},
	} {
		ctx, cancel := context.WithTimeout(t.Context(), c.cancel)
		options := model.Options{Time: c.limit, Seed: 7}
		plan, err := Solve(ctx, contendedDay(), options)
		if cancel(); err != nil {
			t.Fatal(err)
		}
		options.Pace, options.Threads = plan.Search.Pace, plan.Search.Threads
		again, err := Solve(t.Context(), contendedDay(), options)
		if err != nil {
			t.Fatal(err)
		}
		samePlan(t, plan, again)
	}
}

func TestCountedWorkGivesOnePlanWithTopUps(t *testing.T) {
	p := contendedDay()
	p.Orders, p.Trucks = p.Orders[:20], p.Trucks[:2]
	samePlan(t, solveTopUps(t, p), solveTopUps(t, p))
}

func TestADayWithNoTopUpsIsJustItsTrips(t *testing.T) {
	p := contendedDay()
	p.Orders = slices.DeleteFunc(p.Orders, func(o model.Order) bool { return o.TopUp })
	day, err := model.NewDay(p)
	if err != nil {
		t.Fatal(err)
	}
	want, err := planTrips(t.Context(), day, model.Options{Iterations: 2000, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	samePlan(t, want, solveTopUps(t, p))
}

func TestVerifyRefusesARoundThatBreaksARule(t *testing.T) {
	for want, spoil := range map[string]func(*model.Problem, *model.Round){
		"there is no compartment 3": func(_ *model.Problem, r *model.Round) { r.Loads[0].Compartment = 3 },
		"may hold 1 l to 4,000 l":   func(_ *model.Problem, r *model.Round) { r.Loads[0].Litres = 4001 },
		"is loaded twice":           func(_ *model.Problem, r *model.Round) { r.Loads = append(r.Loads, r.Loads[0]) },
		"none is loaded":            func(_ *model.Problem, r *model.Round) { r.Loads[0].Product = "diesel" },
		"gets it twice":             func(_ *model.Problem, r *model.Round) { r.Stops = append(r.Stops, r.Stops[0]) },
		"depot A is unknown":        func(_ *model.Problem, r *model.Round) { r.Depot = "A" },
		"lacks heating oil":         func(p *model.Problem, _ *model.Round) { p.Trucks[0].Products = []string{"diesel"} },
		"cannot enter":              func(p *model.Problem, _ *model.Round) { p.Stations[0].Trucks = []string{"M2"} },
		"no road":                   func(p *model.Problem, _ *model.Round) { p.Roads = nil },
		"may have 1 to 1":           func(p *model.Problem, _ *model.Round) { p.Rules.MaxStops = 1 },
		"over the cap of":           func(p *model.Problem, _ *model.Round) { p.Rules.TopUp.MaxCost = 1 },
		"minutes are over the cap":  func(p *model.Problem, _ *model.Round) { p.Rules.TopUp.MaxTime = 60 },
		"outside its hours":         func(p *model.Problem, _ *model.Round) { p.Stations[1].Closes = new(model.Clock(5 * 3600)) },
		"loads at depot depot": func(p *model.Problem, _ *model.Round) {
			p.Hours = []model.Hours{{Site: "depot", Opens: new(model.Clock(9 * 3600))}}
		},
		"after its shift ends":  func(p *model.Problem, _ *model.Round) { p.Trucks[0].ShiftEnd = new(model.Clock(6*3600 + 1800)) },
		"brings the duty to 40": func(p *model.Problem, _ *model.Round) { p.Trucks[0].MaxDuty = 1800 },
		"a break of 45 minutes": func(p *model.Problem, _ *model.Round) { p.Rules.BreakAfter = 1800 },
		"driving to 40 minutes": func(p *model.Problem, _ *model.Round) { p.Rules.MaxDriving = 1800 },
		"its times are not":     func(_ *model.Problem, r *model.Round) { r.Stops[0].RunOuts = model.Whole / 4 },
		"ends its shift at east": func(p *model.Problem, r *model.Round) {
			p.Depots, r.ReturnsTo = append(p.Depots, model.Depot{Code: "east"}), "east"
		},
		"it has no times":       func(_ *model.Problem, r *model.Round) { r.LoadsAt = time.Time{} },
		"needs a metered truck": func(p *model.Problem, _ *model.Round) { p.Trucks[0].Loading = model.Bulk },
		"is kept for diesel":    func(p *model.Problem, _ *model.Round) { p.Trucks[0].Dedicated = map[int]string{1: "diesel"} },
		"which is forbidden": func(p *model.Problem, _ *model.Round) {
			p.Trucks[0].LastProducts, p.Changeovers = map[int]string{1: "petrol"}, []model.Changeover{{From: "petrol", To: heatingOil, Never: true}}
		},
		"may draw 0 l": func(p *model.Problem, _ *model.Round) {
			p.Supply = []model.Supply{{Depot: "depot", Product: heatingOil, Available: new(model.Litres(9000))}}
		},
		"whose allocation is 3,000 l": func(p *model.Problem, r *model.Round) {
			p.Supply = []model.Supply{{Depot: "depot", Product: heatingOil, Available: new(model.Litres(3000))}}
			r.Allowance = []model.Quantity{{Product: heatingOil, Litres: 4000}}
		},
		"gets 500 l of heating oil, and ordered 0 l": func(_ *model.Problem, r *model.Round) {
			r.Stops[0].Fixed = []model.Quantity{{Product: heatingOil, Litres: 500}}
		},
		"left out with no reason": func(p *model.Problem, _ *model.Round) { p.Orders = append(p.Orders, sureTopUp("A", 500)) },
		"over its payload": func(p *model.Problem, _ *model.Round) {
			p.Trucks[0].PayloadKg, p.Products = 3199, []model.Product{{Code: heatingOil, Density: 800}}
		},
		"may hold 1 l to 2,000 l": func(p *model.Problem, _ *model.Round) {
			p.Rules.FillRule, p.Trucks[0].Compartments = model.ADRRule, []model.Litres{10_000}
		},
	} {
		p := topUpRoad(2, sureTopUp("A", 1000), sureTopUp("B", 1000))
		plan := solveTopUps(t, p)
		spoil(p, &plan.Rounds[0])
		day, err := model.NewDay(p)
		if err != nil {
			t.Fatal(err)
		}
		if err := day.Verify(plan); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want an error with %q, got %v", want, err)
		}
	}
}

func TestSenselessTopUpRulesAreNamed(t *testing.T) {
	rules := model.DefaultRules()
	rules.TopUp = model.TopUpRules{Spread: 2 * model.Whole, RunOutCost: -1, MaxCost: -1, MaxTime: -1}
	err := rules.Validate()
	for _, name := range []string{"step_litres", "spread", "min_history", "run_out_cost", "max_cost", "max_minutes"} {
		if err == nil || !strings.Contains(err.Error(), "top_up."+name) {
			t.Errorf("%s is not named in %v", name, err)
		}
	}
}

// addTerminalsAndHours turns on some of the rules of depots, hours, shifts and compartments.
func addTerminalsAndHours(p *model.Problem, random *rand.Rand) {
	sometimes := func(change func()) {
		if random.IntN(4) == 0 {
			change()
		}
	}
	hour := func(from, hours int) *model.Clock { return hourOfDay(float64(from + random.IntN(hours))) }
	hours := func(site string) {
		p.Hours = append(p.Hours, model.Hours{Site: site, Opens: hour(5, 3), Closes: hour(8, 3)}, model.Hours{Site: site, Opens: hour(12, 3), Closes: hour(15, 8)})
	}
	sometimes(func() { p.Rules.DriverHours, p.Rules.ServiceTime = model.EUHours, model.Minutes(70) })
	sometimes(func() { p.Rules.PayWaiting, p.Rules.CostPerHour = true, model.MoneyOf(20) })
	sometimes(func() { p.Rules.FinishByClose = true })
	sometimes(func() { p.Depots[0].Bays, p.Depots[0].LitresPerMinute = 1, 700 })
	sometimes(func() { p.Depots[1].Yard, p.Depots[1].Products = true, nil })
	sometimes(func() { hours("depot") })
	sometimes(func() { p.Products[0].ApartFrom = &[]string{"diesel"} })
	sometimes(func() {
		p.Supply = []model.Supply{{Depot: "depot", Product: heatingOil, PerM3: new(model.MoneyOf(810)), Available: new(model.Litres(random.IntN(12_000)))}}
	})
	sometimes(func() {
		p.Changeovers = []model.Changeover{{From: "diesel", To: heatingOil, Cost: model.MoneyOf(9), Time: 600}, {From: heatingOil, To: "diesel", Never: true}}
	})
	for i := range p.Trucks {
		truck := &p.Trucks[i]
		sometimes(func() { truck.Dedicated = map[int]string{1: "diesel"} })
		sometimes(func() { truck.LastProducts = map[int]string{1: "diesel"} })
		sometimes(func() { truck.LitresPerMinute = 150 })
		sometimes(func() { truck.MaxDuty, truck.MaxTrips = model.Minutes(float64(150+random.IntN(400))), 3 })
		sometimes(func() {
			truck.ShiftStart, truck.ShiftEnd, truck.MaxTrips = nil, nil, 2
			p.Shifts = append(p.Shifts, model.Shift{Truck: truck.Code, Start: 6 * 3600, End: *hour(8, 5)}, model.Shift{Truck: truck.Code, Start: 13 * 3600, End: *hour(16, 6)})
		})
		if !p.Depots[1].Yard {
			sometimes(func() { truck.LoadsAt = []string{"depot", "far"} })
		}
	}
	for _, station := range p.Stations {
		sometimes(func() { hours(station.Code) })
	}
	for i := range p.Orders {
		sometimes(func() { p.Orders[i].NotBefore, p.Orders[i].NotAfter = hour(6, 6), hour(12, 4) })
		if random.IntN(10) == 0 {
			p.Orders[i].ReadyAt = hour(7, 6)
		}
	}
}

// Solve verifies what it returns, so each day only has to give a plan.
func TestAnyMixOfRulesGivesALegalPlanWithTopUps(t *testing.T) {
	products := []string{heatingOil, "diesel", "petrol"}
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 2))
		sometimes := func(change func()) {
			if random.IntN(4) == 0 {
				change()
			}
		}
		p := topUpRegion(seed, 2+random.IntN(6), 1+random.IntN(3), products[:1+random.IntN(3)]...)
		p.Depots = append(p.Depots, model.Depot{Code: "far", Position: &model.Position{Lat: 39.7, Lon: 22.4}, Products: products[:2]})
		p.Products = []model.Product{{Code: heatingOil, Density: 850}, {Code: "diesel", Density: 840}}
		p.Trucks = append(p.Trucks, plainTruck("T1", 3000, 2000, 1000, 1500))
		rules := &p.Rules
		rules.TopUp.Step = 500
		sometimes(func() { rules.FillRule = model.ADRRule })
		sometimes(func() { rules.SplitOrders = true })
		sometimes(func() { rules.MaxStops = 2 })
		sometimes(func() { rules.CostPerKm, rules.CostPerHour = 0, model.MoneyOf(float64(20*random.IntN(2))) })
		sometimes(func() { rules.BreakAfter, rules.MaxDriving = model.Minutes(60), model.Minutes(200) })
		sometimes(func() { rules.TopUp.MaxCost = model.MoneyOf(60) })
		sometimes(func() { rules.TopUp.MaxTime = model.Minutes(150) })
		for i := range p.Trucks {
			truck := &p.Trucks[i]
			sometimes(func() { truck.Depot = "far" })
			sometimes(func() { truck.Compartments = []model.Litres{9000, 2500, 300}[:1+random.IntN(3)] })
			sometimes(func() { truck.PayloadKg = int64(300 + random.IntN(5000)) })
			sometimes(func() { truck.MaxFill = new(model.ShareOf(0.93)) })
			sometimes(func() {
				truck.ShiftStart, truck.ShiftEnd, truck.MaxTrips = new(model.Clock(22*3600)), new(model.Clock(2*3600)), 2
			})
		}
		anyTruck := func() string { return p.Trucks[random.IntN(len(p.Trucks))].Code }
		for i := range p.Stations {
			station := &p.Stations[i]
			sometimes(func() { station.Trucks = []string{anyTruck(), anyTruck()} })
			sometimes(func() { p.Pins = append(p.Pins, model.Pin{Station: station.Code, Truck: anyTruck()}) })
			sometimes(func() {
				station.Position, p.Roads = nil, append(p.Roads, model.Road{From: "depot", To: station.Code, Distance: 20_000})
			})
		}
		for i := range p.Orders {
			order := &p.Orders[i]
			order.Priority = random.IntN(2)
			sometimes(func() { order.TopUp = false })
			sometimes(func() { order.Litres = model.Litres(1 + random.IntN(12_000)) })
			sometimes(func() { order.Spread = new(model.ShareOf(float64(random.IntN(3)) / 2)) })
			sometimes(func() { order.History = []model.Litres{0, 900, 1, 1200, 700, 0, 800, 1000, 30_000} })
			sometimes(func() { order.MinLitres, order.MaxLitres = order.Litres/2, order.Litres })
		}
		if seed%3 > 0 {
			addTerminalsAndHours(p, random)
		}
		plan, err := Solve(t.Context(), p, model.Options{Iterations: 300, Threads: 1, Alternatives: 1})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for _, round := range plan.Rounds {
			if round.ExpectedCost < 0 || round.WhenEmptyCost < round.ExpectedCost || round.WhenEmptyCost > model.MoneyOf(5000) {
				t.Errorf("seed %d: expected cost %s, and %s when empty", seed, round.ExpectedCost, round.WhenEmptyCost)
			}
		}
	}
}
