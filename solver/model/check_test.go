package model

import (
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"
)

// legalDay has one trip, D-A-B-D: 10 + 5 + 12 km, one toll, an hour of driving at 27 km/h.
func legalDay() (*Problem, []Trip) {
	p := &Problem{
		Date: "2026-01-15", Rules: DefaultRules(),
		Depots:   []Depot{{Code: "D"}},
		Stations: []Station{{Code: "A"}, {Code: "B"}},
		Products: []Product{{Code: "diesel", Density: 840}, {Code: "petrol", Density: 750}},
		Trucks:   []Truck{{Code: "T", Depot: "D", Compartments: []Litres{5000, 3000, 2000}, FixedCost: MoneyOf(25)}},
		Orders:   []Order{{Station: "A", Product: "diesel", Litres: 4000}, {Station: "B", Product: "petrol", Litres: 3000}},
		Roads: []Road{
			{From: "D", To: "A", Distance: 10_000}, {From: "A", To: "B", Distance: 5000},
			{From: "D", To: "B", Distance: 99_000}, {From: "B", To: "D", Distance: 12_000, Toll: MoneyOf(4.2)},
		},
		Zones: []Zone{{From: 60_000, PerM3: MoneyOf(2), PerM3Km: MoneyOf(0.05)}, {PerM3: MoneyOf(4.2)}},
	}
	p.Rules.SpeedKmh = 27
	return p, []Trip{{Truck: "T", Stops: []Stop{
		{Station: "A", Loads: []Load{{Compartment: 1, Product: "diesel", Litres: 4000}}}, {Station: "B", Loads: []Load{{Compartment: 2, Product: "petrol", Litres: 3000}}},
	}}}
}

func mustDay(t *testing.T, p *Problem) *Day {
	t.Helper()
	day, err := NewDay(p)
	if err != nil {
		t.Fatal(err)
	}
	return day
}

func TestAFillOfExactly80PercentIsLegalAndThePriceIsExact(t *testing.T) {
	p, trips := legalDay()
	p.Rules.CostPerHour = MoneyOf(30)
	plan, broken := mustDay(t, p).Check(trips)
	// Freight: 4 m³ × 4.2, and 3 m³ × (2 + 0.05 × 99 km from the depot).
	want := Cost{Distance: MoneyOf(14.85), Tolls: MoneyOf(4.2), Freight: MoneyOf(16.8 + 20.85), Fixed: MoneyOf(25), Time: MoneyOf(30.008333)}
	want.Total = want.Distance + want.Tolls + want.Freight + want.Fixed + want.Time // each leg's seconds round up: 3,601 in all
	if plan.Cost != want || len(broken) > 0 {
		t.Errorf("got %+v and %q, want %+v", plan.Cost, broken, want)
	}
}

func TestTheCheckNamesEachBrokenRule(t *testing.T) {
	type stops = []Stop
	for says, arrange := range map[string]func(p *Problem, s stops){
		"leaves the depot with 3,999 l":  func(p *Problem, s stops) { p.Orders[0].Litres, s[0].Loads[0].Litres = 3999, 3999 },
		"it may hold 2,400 l to 2,880 l": func(p *Problem, _ stops) { p.Rules.MaxFill = ShareOf(0.96) },
		"compartment 1 is used twice":    func(_ *Problem, s stops) { s[1].Loads[0].Compartment = 1 },
		"there is no compartment 4":      func(_ *Problem, s stops) { s[1].Loads[0].Compartment = 4 },
		"mixes diesel and petrol":        func(p *Problem, s stops) { p.Trucks[0].Loading, s[1].Loads[0].Compartment = Metered, 1 },
		"leaves station A with 3,000 l": func(p *Problem, s stops) {
			p.Trucks[0].Loading, p.Trucks[0].Compartments[0], p.Rules.FillRule = Metered, 8000, ADRRule
			p.Orders[1].Product, s[1].Loads[0] = "diesel", Load{Compartment: 1, Product: "diesel", Litres: 3000}
		},
		"leaves station A with 10,001 l": func(p *Problem, s stops) {
			p.Trucks[0].Loading, s[1].Loads[0].Compartment = Bulk, 1
			p.Orders[0].ReturnLitres, s[0].Returns = 7001, []Quantity{{"diesel", 7001}}
		},
		"needs a bulk truck":                          func(_ *Problem, s stops) { s[0].Returns = []Quantity{{"diesel", 1}} },
		"hands back 5 l of diesel, not 0":             func(p *Problem, _ stops) { p.Orders[0].ReturnLitres = 5 },
		"5610 kg, over its payload":                   func(p *Problem, _ stops) { p.Trucks[0].PayloadKg = 5609 },
		"2 stops, and the limit is 1":                 func(p *Problem, _ stops) { p.Trucks[0].MaxStops = 1 },
		"truck T is unavailable":                      func(p *Problem, _ stops) { p.Trucks[0].Unavailable = true },
		"cannot enter station B":                      func(p *Problem, _ stops) { p.Stations[1].Trucks = []string{"U"} },
		"lacks petrol":                                func(p *Problem, _ stops) { p.Depots[0].Products = []string{"diesel"} },
		"no road from A to B":                         func(p *Problem, _ stops) { p.Roads = p.Roads[:1] },
		"station B at 00:33, after it closes":         func(p *Problem, _ stops) { p.Stations[1].Closes = new(Clock(1800)) },
		"after its shift ends at 01:00":               func(p *Problem, _ stops) { p.Trucks[0].ShiftEnd = new(Clock(3600)) },
		"the cap is 59":                               func(p *Problem, _ stops) { p.Rules.MaxDriving = Minutes(59) },
		"gets 4,000 l of diesel, and ordered 4,001 l": func(p *Problem, _ stops) { p.Orders[0].Litres++ },
		"station B did not order petrol":              func(p *Problem, _ stops) { p.Orders[1].Product = "diesel" },
		"station A is visited 2 times":                func(_ *Problem, s stops) { s[1].Station = "A" },
	} {
		p, trips := legalDay()
		arrange(p, trips[0].Stops)
		if _, broken := mustDay(t, p).Check(trips); !strings.Contains(strings.Join(broken, "\n"), says) {
			t.Errorf("got %q, want %q", broken, says)
		}
	}
}

func TestVerifyRefusesAPlanThatMisstatesOrLosesAnything(t *testing.T) {
	for says, spoil := range map[string]func(*Plan, *Day){
		"":                        func(*Plan, *Day) {},
		"but costs":               func(p *Plan, _ *Day) { p.Cost.Tolls++ },
		"times are not those":     func(p *Plan, d *Day) { p.Trips[0].Stops[1].ArrivesAt = d.At(0) },
		"both served and":         func(p *Plan, _ *Day) { p.Unserved = []Unserved{{Station: "A", Product: "diesel", Reason: "why"}} },
		"left out with no reason": func(p *Plan, d *Day) { *p, _ = d.Check(nil) },
		"alternative 1":           func(p *Plan, _ *Day) { p.Alternatives = []Plan{{}} },
	} {
		problem, trips := legalDay()
		day := mustDay(t, problem)
		plan, _ := day.Check(trips)
		spoil(&plan, day)
		if err := day.Verify(&plan); (err == nil) != (says == "") || err != nil && !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

func TestContradictionsAreNamedWithTheirPlace(t *testing.T) {
	six := new(Clock(6 * 3600))
	for says, arrange := range map[string]func(p *Problem){
		`stations 1 closes: station "B": the opening window from 06:00 to 06:00 has no length`:       func(p *Problem) { p.Stations[1].Opens, p.Stations[1].Closes = six, six },
		`orders 0 min_litres: order of station "A": min_litres 4,500 l excludes the 4,000 l ordered`: func(p *Problem) { p.Orders[0].MinLitres = 4500 },
		`trucks 0 max_trips: truck "T": max_trips is 2 but there is no shift`:                        func(p *Problem) { p.Trucks[0].MaxTrips = 2 },
		`roads 1 km: road from A to B: km must be`:                                                   func(p *Problem) { p.Roads[1].Distance = Kilometres(math.NaN()) },
		`stations 0 station: station "D": the code is used twice`:                                    func(p *Problem) { p.Stations[0].Code = "D" },
		`rules 0 speed_kmh: speed_kmh must be`:                                                       func(p *Problem) { p.Rules.SpeedKmh = math.NaN() },
	} {
		p, _ := legalDay()
		arrange(p)
		var faults Faults
		if _, err := NewDay(p); !errors.As(err, &faults) {
			t.Fatalf("%s: got %v", says, err)
		}
		f := faults[0]
		if got := f.Table + " " + string(rune('0'+f.Row)) + " " + f.Column + ": " + f.Message; !strings.HasPrefix(got, says) {
			t.Errorf("got %q, want %q", got, says)
		}
	}
}

func TestAnEstimatedLegIsTheGreatCircleTimesTheRoadFactor(t *testing.T) {
	p, _ := legalDay()
	p.Roads, p.Depots[0].Position, p.Stations[0].Position = nil, &Position{39, 22}, &Position{40, 22}
	day := mustDay(t, p)
	// A degree of latitude is 6371.0088 km × π / 180 = 111.19508 km.
	if leg, ok := day.Leg(0, 1); !ok || leg.Distance != 144_554 || !leg.Estimated {
		t.Errorf("got %+v", leg)
	}
	if _, ok := day.Leg(0, 2); ok {
		t.Error("a leg with neither a road nor coordinates can be driven")
	}
}

func TestClocksCountTheSecondsThatReallyPass(t *testing.T) {
	for _, c := range []struct {
		zone, date, clock string
		hours             float64
	}{
		{"Europe/Athens", "2026-03-29", "06:00", 5},
		{"Europe/Athens", "2026-03-29", "03:30", 3}, // skipped: the moment of the jump
		{"Europe/Athens", "2026-10-25", "06:00", 7},
		{"Europe/Athens", "2026-10-25", "03:30", 3.5},  // repeated: its first pass
		{"America/Santiago", "2026-09-06", "06:00", 5}, // the date starts at 01:00
		{"UTC", "2026-03-29", "24:00", 24},
	} {
		cal, err := newCalendar(c.date, c.zone)
		clock, _ := ParseClock(c.clock)
		if got := cal.elapsed(0, clock).Minutes() / 60; err != nil || got != c.hours {
			t.Errorf("%+v: %v hours, %v", c, got, err)
		}
	}
}

func TestAProblemSurvivesJSON(t *testing.T) {
	p, _ := legalDay()
	p.Stations[0].Opens, p.Trucks[0].MinFill, p.Trucks[0].CostPerKm = new(Clock(3661)), new(ShareOf(0.333333)), new(MoneyOf(0.000001))
	text, err := json.Marshal(p)
	var back Problem
	if err := errors.Join(err, json.Unmarshal(text, &back)); err != nil || !reflect.DeepEqual(p, &back) {
		t.Errorf("%s came back as %+v: %v", text, back, err)
	}
}
