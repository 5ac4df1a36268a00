package solver

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/fuelplan/fuelplan/solver/model"
)

const heatingOil = "heating oil"

// topUpRoad has stations A, B, C… 10 km apart on a road that starts at the depot,
// at 1 a km and a km a minute, and one metered truck.
func topUpRoad(stations int, orders ...model.Order) *model.Problem {
	p := &model.Problem{Date: "2024-12-02", Rules: model.DefaultRules(), Depots: []model.Depot{{Code: "depot"}}, Orders: orders}
	p.Rules.CostPerKm, p.Rules.SpeedKmh = model.MoneyOf(1), 60
	p.Trucks = []model.Truck{meteredTruck("M1", 4000)}
	codes := []string{"depot"}
	for i := range stations {
		code := string(rune('A' + i))
		for j, from := range codes {
			p.Roads = append(p.Roads, model.Road{From: from, To: code, Distance: model.Metres(10_000 * (i + 1 - j))})
		}
		p.Stations, codes = append(p.Stations, model.Station{Code: code}), append(codes, code)
	}
	return p
}

func meteredTruck(code string, compartments ...model.Litres) model.Truck {
	return model.Truck{Code: code, Depot: "depot", Loading: model.Metered, Compartments: compartments}
}

// sureTopUp has no spread.
func sureTopUp(station string, litres model.Litres) model.Order {
	return model.Order{Station: station, Product: heatingOil, Litres: litres, TopUp: true, Spread: new(model.Share(0))}
}

// eitherTopUp takes one of two quantities, by its history.
func eitherTopUp(station, product string, low, high model.Litres) model.Order {
	return model.Order{Station: station, Product: product, Litres: 100, TopUp: true, History: []model.Litres{low, high, low, high, low, high}}
}

func onTheDay(hour, minute int) time.Time {
	return time.Date(2024, 12, 2, hour, minute, 0, 0, time.UTC)
}

func solveTopUps(t testing.TB, p *model.Problem) *model.Plan {
	t.Helper()
	plan, err := Solve(t.Context(), p, model.Options{Iterations: 2000, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func onlyRound(t *testing.T, p *model.Problem) model.Round {
	t.Helper()
	plan := solveTopUps(t, p)
	if len(plan.Rounds) != 1 || len(plan.Unserved) > 0 {
		t.Fatalf("want one round that serves all, got %+v and %+v", plan.Rounds, plan.Unserved)
	}
	return plan.Rounds[0]
}

func TestARoundHasTheCostAndCardWorkedOutByHand(t *testing.T) {
	// B takes 1,000 or 3,000 of the 4,000, and A 2,000. B first: 20 + 10 + 10, and
	// half the time 20 more for passing A to reload. Running dry at A would cost
	// 20 and the penalty of 6. A first would reload always, or run dry at B for 46.
	p := topUpRoad(2, sureTopUp("A", 2000), eitherTopUp("B", heatingOil, 1000, 3000))
	p.Rules.TopUp.RunOutCost = model.MoneyOf(6)
	// That reload counts by its chance: 10 minutes to the depot, and 5 + 5 from there to A.
	want := model.Round{
		Truck: "M1", Number: 1, LoadsAt: onTheDay(6, 0), LeavesAt: onTheDay(6, 0), ReturnsAt: onTheDay(6, 50),
		Depot: "depot", Loads: []model.Load{{Compartment: 1, Product: heatingOil, Litres: 4000}},
		Distance: 40_000, ExpectedTime: model.Minutes(50), ExpectedCost: model.MoneyOf(50), WhenEmptyCost: model.MoneyOf(53),
		HighCost: model.MoneyOf(60), ExpectedReloads: 0.5, Method: "exact",
		Stops: []model.RoundStop{
			{
				Station: "B", Expected: []model.Quantity{{Product: heatingOil, Litres: 2000}}, FromHistory: []string{heatingOil},
				Orders: []int{1}, ArrivesAt: onTheDay(6, 20), StartsAt: onTheDay(6, 20), LeavesAt: onTheDay(6, 20),
				Restocks: model.Whole / 2, ReloadsAt: onTheDay(6, 30), ReloadedAt: onTheDay(6, 30),
				Card: []string{
					"at any stop: if you run dry, return to the depot, fill up, and come back to finish",
					"after stop 1: under 2,000 l of heating oil, return to the depot and fill up",
				},
			},
			{
				Station: "A", Expected: []model.Quantity{{Product: heatingOil, Litres: 2000}},
				Orders: []int{0}, ArrivesAt: onTheDay(6, 40), StartsAt: onTheDay(6, 40), LeavesAt: onTheDay(6, 40),
				Card: []string{"after stop 2: return to the depot; the round is done"},
			},
		},
		Flags: []string{"max_trips: reloads take the truck past its limit of 1 on about 50% of days"},
	}
	if diff := cmp.Diff(want, onlyRound(t, p)); diff != "" {
		t.Error(diff)
	}
	if plan := solveTopUps(t, p); plan.Cost.Total != 0 || plan.ProvenOptimal {
		t.Errorf("the fixed orders cost %s, proven %v; want nothing, and no proof for rounds", plan.Cost.Total, plan.ProvenOptimal)
	}
}

func TestARoundIsPricedAtItsTrucksRatesOnOneWayRoads(t *testing.T) {
	p := topUpRoad(1, sureTopUp("A", 1000), sureTopUp("A", 1000))
	p.Roads = append(p.Roads, model.Road{From: "A", To: "depot", Distance: 14_000, Toll: model.MoneyOf(3)})
	p.Zones = []model.Zone{{PerM3: model.MoneyOf(4)}}
	p.Rules.LoadTime, p.Rules.ServiceTime = model.Minutes(20), model.Minutes(16)
	truck := &p.Trucks[0]
	truck.CostPerKm, truck.CostPerHour, truck.FixedCost = new(model.MoneyOf(2)), new(model.MoneyOf(30)), model.MoneyOf(100)
	// 24 km at 2, a toll of 3, an hour at 30, 2 m³ at 4, and 100.
	if round := onlyRound(t, p); round.ExpectedCost != model.MoneyOf(189) || round.ExpectedTime != 3600 || round.Distance != 24_000 {
		t.Errorf("got %s, %d s and %d m; want 189, 3600 s and 24 km", round.ExpectedCost, round.ExpectedTime, round.Distance)
	}
}

func TestHistoryReplacesTheEstimateOnceItIsLongEnough(t *testing.T) {
	for deliveries, want := range map[int]model.Litres{4: 1000, 5: 3000} {
		order := sureTopUp("A", 1000)
		order.History = slices.Repeat([]model.Litres{3000}, deliveries)
		if got := onlyRound(t, topUpRoad(1, order)).Stops[0].Expected[0].Litres; got != want {
			t.Errorf("with %d deliveries it expects %s, want %s", deliveries, got, want)
		}
	}
	capped := eitherTopUp("A", heatingOil, 1000, 3000)
	capped.MaxLitres = 2000
	if got := onlyRound(t, topUpRoad(1, capped)).Stops[0].Expected[0].Litres; got != 1500 {
		t.Errorf("with max_litres of 2,000 it expects %s, want 1,500 l", got)
	}
}

func TestTheFirstLoadKeepsTheTrucksLimits(t *testing.T) {
	diesel := sureTopUp("B", 1000)
	diesel.Product = "diesel"
	oil := func(compartment int, litres model.Litres) model.Load {
		return model.Load{Compartment: compartment, Product: heatingOil, Litres: litres}
	}
	for name, c := range map[string]struct {
		change func(*model.Problem)
		want   []model.Load
	}{
		"max fill": {func(p *model.Problem) { p.Rules.MaxFill = model.ShareOf(0.95) }, []model.Load{oil(1, 3800)}},
		"payload": {func(p *model.Problem) {
			p.Trucks[0].PayloadKg, p.Products = 2800, []model.Product{{Code: heatingOil, Density: 800}}
		}, []model.Load{oil(1, 3500)}},
		// 3,000 kg are 3,529 l.
		"round litres for the rack": {func(p *model.Problem) {
			p.Trucks[0].PayloadKg, p.Products = 3000, []model.Product{{Code: heatingOil, Density: 850}}
		}, []model.Load{oil(1, 3500)}},
		"odd litres where round ones would fall short": {func(p *model.Problem) {
			p.Trucks[0].PayloadKg, p.Products, p.Orders[0].Litres = 3000, []model.Product{{Code: heatingOil, Density: 850}}, 3510
		}, []model.Load{oil(1, 3529)}},
		// The diesel weighs 800 kg, which leaves 2,000 kg for the oil.
		"a fixed order is loaded whole, and no more": {func(p *model.Problem) {
			p.Trucks[0].Compartments, p.Trucks[0].PayloadKg = []model.Litres{4000, 2000}, 2800
			p.Products = []model.Product{{Code: heatingOil, Density: 800}, {Code: "diesel", Density: 800}}
			p.Orders = []model.Order{eitherTopUp("A", heatingOil, 100, 4000), fixedDiesel("A", 1000)}
			p.Orders[0].History[1] = 100
		}, []model.Load{oil(1, 2500), {Compartment: 2, Product: "diesel", Litres: 1000}}},
		"ADR keeps a large compartment at a fifth": {func(p *model.Problem) {
			p.Rules.FillRule, p.Trucks[0].Compartments = model.ADRRule, []model.Litres{16_000}
		}, []model.Load{oil(1, 3200)}},
		"spare compartments stay empty": {func(p *model.Problem) {
			p.Trucks[0].Compartments = []model.Litres{3000, 5000, 3000}
		}, []model.Load{oil(2, 5000)}},
		"the small product gets the small compartment": {func(p *model.Problem) {
			p.Trucks[0].Compartments, p.Orders = []model.Litres{1800, 1000, 1400}, append(p.Orders, diesel)
		}, []model.Load{oil(1, 1800), {Compartment: 2, Product: "diesel", Litres: 1000}, oil(3, 1400)}},
	} {
		p := topUpRoad(2, sureTopUp("A", 3000))
		c.change(p)
		if diff := cmp.Diff(c.want, onlyRound(t, p).Loads); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestARoundGoesThroughTheDepotAtTheStopLimit(t *testing.T) {
	p := topUpRoad(2, sureTopUp("A", 1000), sureTopUp("B", 1000))
	p.Trucks[0].MaxStops, p.Trucks[0].MaxTrips, p.Trucks[0].ShiftEnd = 1, 2, new(model.Clock(12*3600))
	round := onlyRound(t, p)
	if card := round.Stops[0].Card; round.Distance != 60_000 || round.ExpectedCost != model.MoneyOf(60) || card[1] != "after stop 1: return to the depot and fill up" {
		t.Errorf("%d m for %s, card %q", round.Distance, round.ExpectedCost, card)
	}
}

func TestEachUnservedTopUpHasItsOwnReason(t *testing.T) {
	diesel := sureTopUp("A", 500)
	diesel.Product = "diesel"
	urgent := sureTopUp("B", 200)
	urgent.Priority = 1
	for _, c := range []struct {
		cause  model.Cause
		words  string
		change func(*model.Problem)
	}{
		{model.CauseTopUp, "the fleet has none", func(p *model.Problem) { p.Trucks[0].Loading = "" }},
		{model.CauseTopUp, "unavailable", func(p *model.Problem) { p.Trucks[0].Unavailable = true }},
		{model.CauseProduct, "does not stock heating oil", func(p *model.Problem) { p.Depots[0].Products = []string{"diesel"} }},
		{model.CausePayload, "kg_per_litre", func(p *model.Problem) { p.Trucks[0].PayloadKg = 9000 }},
		{model.CausePayload, "more than the 700 kg", func(p *model.Problem) {
			p.Trucks[0].PayloadKg, p.Products = 700, []model.Product{{Code: heatingOil, Density: 800}}
		}},
		{model.CauseAccess, "admit truck M1", func(p *model.Problem) { p.Stations[0].Trucks = []string{"other"} }},
		{model.CauseNoRoad, "no road between depot", func(p *model.Problem) { p.Roads = nil }},
		{model.CauseQuantity, "holds 4,000 l", func(p *model.Problem) { p.Orders[0].Litres = model.MaxLitres }},
		{model.CauseQuantity, "no estimate", func(p *model.Problem) { p.Orders[0].Litres = 0 }},
		{model.CauseShift, "20 minutes, and a round may take 19", func(p *model.Problem) { p.Rules.TopUp.MaxTime = model.Minutes(19) }},
		{model.CauseShift, "after its shift ends at 00:15", func(p *model.Problem) { p.Trucks[0].ShiftEnd = new(model.Clock(15 * 60)) }},
		{model.CauseDriving, "max_driving_minutes", func(p *model.Problem) { p.Rules.MaxDriving = model.Minutes(19) }},
		{model.CauseTopUp, "top_up.max_cost", func(p *model.Problem) { p.Rules.TopUp.MaxCost = model.MoneyOf(19.99) }},
		{model.CauseTogether, "split_orders", func(p *model.Problem) { p.Orders = append(p.Orders, diesel) }},
		{model.CauseFleet, "at the stop limit: M1", func(p *model.Problem) { p.Rules.MaxStops, p.Orders = 1, append(p.Orders, sureTopUp("B", 2000)) }},
		{model.CausePriority, "raise this order's priority", func(p *model.Problem) { p.Rules.MaxStops, p.Orders = 1, append(p.Orders, urgent) }},
	} {
		p := topUpRoad(2, sureTopUp("A", 1000))
		c.change(p)
		left := solveTopUps(t, p).Unserved
		if len(left) == 0 || left[0].Station != "A" || !left[0].TopUp || left[0].Cause != c.cause || !strings.Contains(left[0].Reason, c.words) {
			t.Errorf("want A left out for %s, with %q; got %+v", c.cause, c.words, left)
		}
	}
}

func TestAStationsOtherTopUpsGoAheadOrAreSplit(t *testing.T) {
	diesel := sureTopUp("A", 500)
	diesel.Product = "diesel"
	p := topUpRoad(1, sureTopUp("A", 1000), diesel)
	p.Trucks[0].Products = []string{heatingOil}
	if plan := solveTopUps(t, p); len(plan.Rounds) != 1 || len(plan.Unserved) != 1 || plan.Unserved[0].Product != "diesel" {
		t.Errorf("a product that no truck carries held back the other: %+v", plan.Unserved)
	}
	p.Rules.SplitOrders, p.Trucks = true, append(p.Trucks, meteredTruck("M2", 1000))
	if plan := solveTopUps(t, p); len(plan.Rounds) != 2 || len(plan.Unserved) > 0 {
		t.Errorf("with split_orders, %d rounds leave %+v", len(plan.Rounds), plan.Unserved)
	}
}

func TestEachRuleThatARoundCannotKeepIsFlagged(t *testing.T) {
	// A run-out one day in two: 20 or 40 minutes.
	risky := func(p *model.Problem) {
		p.Orders[0], p.Trucks[0].MaxTrips, p.Trucks[0].ShiftEnd = eitherTopUp("A", heatingOil, 1000, 5000), 2, new(model.Clock(3600))
	}
	for want, change := range map[string]func(*model.Problem){
		"": risky,
		"opening hours: the truck is too late for A on about 50%": func(p *model.Problem) { risky(p); p.Stations[0].Closes = new(model.Clock(20 * 60)) },
		"duty": func(p *model.Problem) { risky(p); p.Trucks[0].MaxDuty = model.Minutes(35) },
		"allocation": func(p *model.Problem) {
			risky(p)
			p.Supply = []model.Supply{{Depot: "depot", Product: heatingOil, Available: new(model.Litres(4500))}}
		},
		"returns":     func(p *model.Problem) { p.Orders[0].ReturnLitres = 50 },
		"pin":         func(p *model.Problem) { p.Pins = []model.Pin{{Station: "A", Truck: "gone"}} },
		"balance":     func(p *model.Problem) { p.Rules.BalanceWeight = 1 },
		"change_cost": func(p *model.Problem) { p.Previous = []model.Itinerary{{Truck: "M1"}} },
		"step_litres": func(p *model.Problem) { p.Rules.TopUp.Step = 1 },
		"max_trips":   func(p *model.Problem) { risky(p); p.Trucks[0].MaxTrips = 1 },
		"shift":       func(p *model.Problem) { risky(p); p.Trucks[0].ShiftEnd = new(model.Clock(35 * 60)) },
		"driving cap": func(p *model.Problem) { risky(p); p.Rules.MaxDriving = model.Minutes(35) },
		"one visit": func(p *model.Problem) {
			p.Trucks = append(p.Trucks, model.Truck{Code: "T1", Depot: "depot", Compartments: []model.Litres{1000}})
			p.Orders = append(p.Orders, model.Order{Station: "A", Product: "diesel", Litres: 1000})
		},
	} {
		p := topUpRoad(1, sureTopUp("A", 1000))
		change(p)
		if flags := onlyRound(t, p).Flags; len(flags) != min(len(want), 1) || !strings.HasPrefix(strings.Join(flags, ""), want) {
			t.Errorf("flags %q, want only %q", flags, want)
		}
	}
}

func TestARoundGoesToThePinnedTruckOrElseTheLeastUsed(t *testing.T) {
	p := topUpRoad(1, sureTopUp("A", 1000))
	p.Trucks = append(p.Trucks, meteredTruck("M2", 4000), meteredTruck("M3", 4000))
	p.Trucks[0].RecentTrips, p.Trucks[2].RecentTrips = 2, 5
	if round := onlyRound(t, p); round.Truck != "M2" {
		t.Errorf("truck %s, want the least used, M2", round.Truck)
	}
	p.Pins = []model.Pin{{Station: "A", Truck: "M3"}}
	if plan := solveTopUps(t, p); plan.Rounds[0].Truck != "M3" || plan.Rounds[0].Flags != nil || plan.Notes != nil {
		t.Errorf("round %+v with notes %q, want the pinned M3", plan.Rounds[0], plan.Notes)
	}
}

// topUpRegion is a synthetic day of so many top-up customers within 30 km of a depot.
func topUpRegion(seed uint64, customers, trucks int, products ...string) *model.Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	p := &model.Problem{Date: "2024-12-02", Rules: model.DefaultRules(), Depots: []model.Depot{{Code: "depot", Position: &model.Position{Lat: 39.5, Lon: 22.2}}}}
	p.Rules.MaxStops, p.Rules.LoadTime, p.Rules.ServiceTime = model.NoStopLimit, model.Minutes(20), model.Minutes(15)
	for i := range customers {
		code := fmt.Sprint("H", i+1)
		p.Stations = append(p.Stations, model.Station{Code: code, Position: &model.Position{Lat: 39.25 + random.Float64()/2, Lon: 21.9 + 0.6*random.Float64()}})
		for at, product := range products {
			if at == 0 || random.IntN(3) == 0 {
				p.Orders = append(p.Orders, model.Order{Station: code, Product: product, Litres: model.Litres(600 + 100*random.IntN(25)), TopUp: true})
			}
		}
	}
	for i := range trucks {
		p.Trucks = append(p.Trucks, meteredTruck(fmt.Sprint("M", i+1), 5000, 4000, 3000, model.Litres(2000+1000*(i%3)), 2000))
	}
	return p
}

var cardCondition = regexp.MustCompile(`under ([\d,]+) l (?:of ([a-z ]+?)(?: and|,)|in all)`)

// readsReturn is a driver reading the lines for after a stop.
func readsReturn(card []string, onBoard map[string]model.Litres) bool {
	return slices.ContainsFunc(card, func(line string) bool {
		holds := strings.HasPrefix(line, "after") && strings.Contains(line, "fill up")
		for _, condition := range cardCondition.FindAllStringSubmatch(line, -1) {
			limit, _ := strconv.Atoi(strings.ReplaceAll(condition[1], ",", ""))
			var litres model.Litres
			for product, left := range onBoard {
				if condition[2] == "" || condition[2] == product {
					litres += left
				}
			}
			holds = holds && litres < model.Litres(limit)
		}
		return holds
	})
}

// driveRound follows a printed round once, each station taking one of its recorded deliveries.
func driveRound(day *model.Day, round model.Round, random *rand.Rand) (km float64) {
	here, onBoard := 0, map[string]model.Litres{}
	drive := func(to int) {
		leg, _ := day.Leg(here, to)
		if km, here = km+leg.Distance.Km(), to; to == 0 {
			clear(onBoard)
			for _, load := range round.Loads {
				onBoard[load.Product] += load.Litres
			}
		}
	}
	drive(0)
	for _, stop := range round.Stops {
		site, _ := day.Site(stop.Station)
		wanted := map[string]model.Litres{}
		for _, o := range day.Orders {
			if o.Station == stop.Station {
				wanted[o.Product] = o.History[random.IntN(len(o.History))]
			}
		}
		for drive(site); ; drive(site) {
			short := false
			for product, litres := range wanted {
				given := min(litres, onBoard[product])
				wanted[product], onBoard[product], short = litres-given, onBoard[product]-given, short || given < litres
			}
			if !short {
				break
			}
			drive(0)
		}
		if readsReturn(stop.Card, onBoard) {
			drive(0)
		}
	}
	drive(0)
	return km
}

func TestADriverWhoFollowsThePrintedCardPaysTheExpectedCost(t *testing.T) {
	for _, c := range []struct {
		method   string
		products []string
	}{
		{"exact", []string{heatingOil}},
		{"exact", []string{heatingOil, "diesel"}},
		{"heuristic", []string{heatingOil, "diesel", "petrol", "kerosene", "red diesel"}},
	} {
		p, random := topUpRegion(1, 12, 1, c.products...), rand.New(rand.NewPCG(2, 0))
		p.Rules.TopUp.MaxTime, p.Rules.CostPerKm = 0, model.MoneyOf(1)
		for i := range p.Orders {
			for range 8 {
				p.Orders[i].History = append(p.Orders[i].History, model.Litres(200*(3+random.IntN(17))))
			}
		}
		round := onlyRound(t, p)
		day, _ := model.NewDay(p)
		const runs = 4000
		var sum, squares float64
		for range runs {
			km := driveRound(day, round, random)
			sum, squares = sum+km, squares+km*km
		}
		mean := sum / runs
		margin := 4 * math.Sqrt((squares/runs-mean*mean)/runs)
		if math.Abs(mean-round.ExpectedCost.Float()) > margin || round.Method != c.method || round.WhenEmptyCost <= round.ExpectedCost {
			t.Errorf("%d products, %s: drove %.2f ± %.2f; stated %s, and %s when empty", len(c.products), round.Method, mean, margin, round.ExpectedCost, round.WhenEmptyCost)
		}
	}
}

func BenchmarkHundredTopUps(b *testing.B) {
	for _, products := range [][]string{{heatingOil}, {heatingOil, "diesel"}, {heatingOil, "diesel", "petrol"}} {
		b.Run(fmt.Sprint(len(products), "-products"), func(b *testing.B) {
			p := topUpRegion(1, 100, 20, products...)
			var plan *model.Plan
			for b.Loop() {
				plan = solveTopUps(b, p)
			}
			if len(plan.Unserved) > 0 {
				b.Fatalf("%d top-ups are unserved", len(plan.Unserved))
			}
			var cost, whenEmpty model.Money
			for _, round := range plan.Rounds {
				cost, whenEmpty = cost+round.ExpectedCost, whenEmpty+round.WhenEmptyCost
			}
			b.ReportMetric(float64(len(plan.Rounds)), "rounds")
			b.ReportMetric(cost.Float(), "expected-cost")
			b.ReportMetric(100*(1-cost.Float()/whenEmpty.Float()), "saving-%")
		})
	}
}

// BenchmarkTopUpsOnTime is how late a plan for 1,000 stations comes: after its second, and after a signal.
func BenchmarkTopUpsOnTime(b *testing.B) {
	p := topUpRegion(1, 1000, 200, heatingOil, "diesel", "petrol")
	p.Rules.DriverHours, p.Depots[0].Bays, p.Depots[0].LitresPerMinute = model.EUHours, 30, 1500
	for i := range p.Trucks {
		p.Trucks[i].Compartments[0] += model.Litres(10 * i)
		p.Trucks[i].ShiftStart, p.Trucks[i].ShiftEnd, p.Trucks[i].MaxTrips = hourOfDay(6), hourOfDay(16), 3
	}
	for i := range p.Stations {
		if i%2 == 0 {
			p.Stations[i].Opens, p.Stations[i].Closes = hourOfDay(float64(7+i%5)), hourOfDay(float64(12+i%5))
		}
	}
	for i := range p.Orders {
		p.Orders[i].TopUp = i%5 > 1
	}
	for name, limit := range map[string]time.Duration{"time": time.Second, "signal": time.Hour} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				ctx, cancel := context.WithTimeout(b.Context(), choose(limit == time.Second, time.Hour, time.Second))
				start := time.Now()
				plan, err := Solve(ctx, p, model.Options{Time: limit})
				if cancel(); err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64((time.Since(start) - time.Second).Milliseconds()), "ms-late")
				b.ReportMetric(float64(len(plan.Unserved)), "unserved")
			}
		})
	}
}
