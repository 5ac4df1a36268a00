package solver

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/solver/model"
)

// line is a day on one road: the depot D, then A, B and C at 10, 20 and 30 km,
// driven at a kilometre a minute for 1 a kilometre. Its one truck, T, has four
// compartments of 2,000 litres.
func line(orders ...model.Order) *model.Problem {
	p := &model.Problem{Date: "2026-01-15", TimeZone: "Europe/Athens", Rules: model.DefaultRules(), Orders: orders}
	p.Rules.SpeedKmh, p.Rules.CostPerKm = 60, model.MoneyOf(1)
	p.Depots, p.Stations = []model.Depot{{Code: "D"}}, []model.Station{{Code: "A"}, {Code: "B"}, {Code: "C"}}
	p.Trucks = []model.Truck{tanker("T", 2000, 2000, 2000, 2000)}
	for i, from := range "DABC" {
		for j, to := range "DABC"[:i] {
			p.Roads = append(p.Roads, model.Road{From: string(from), To: string(to), Distance: model.Metres(i-j) * 10_000})
		}
	}
	return p
}

func tanker(code string, compartments ...model.Litres) model.Truck {
	return model.Truck{Code: code, Depot: "D", Compartments: compartments}
}

func diesel(station string, litres model.Litres) model.Order {
	return model.Order{Station: station, Product: "diesel", Litres: litres}
}

func petrol(station string, litres model.Litres) model.Order {
	return model.Order{Station: station, Product: "petrol", Litres: litres}
}

func at(text string) *model.Clock {
	clock, err := model.ParseClock(text)
	if err != nil {
		panic(err)
	}
	return &clock
}

func planned(t *testing.T, p *model.Problem) *model.Plan {
	t.Helper()
	return solved(t, p, model.Options{Iterations: 3000, Threads: 1})
}

func expect[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func delivered(plan *model.Plan, station string) (litres model.Litres) {
	for _, trip := range plan.Trips {
		for _, stop := range trip.Stops {
			for _, load := range stop.Loads {
				if stop.Station == station {
					litres += load.Litres
				}
			}
		}
	}
	return litres
}

func TestEachObstacleHasItsOwnReason(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		arrange func(p *model.Problem)
		cause   model.Cause
		says    string
	}{
		"too little": {func(p *model.Problem) { p.Orders[1].Litres = 900 }, model.CauseQuantity,
			"900 l fills no compartment of an available truck to 80%; the nearest loadable quantity is 1,600 l"},
		"a litre under 80%": {func(p *model.Problem) { p.Orders[1].Litres = 1599 }, model.CauseQuantity, "nearest loadable quantity is 1,600 l"},
		"between two sets":  {func(p *model.Problem) { p.Orders[1].Litres = 2300 }, model.CauseQuantity, "nearest loadable quantity is 2,000 l"},
		"too much":          {func(p *model.Problem) { p.Orders[1].Litres = 9000 }, model.CauseQuantity, "holds (8,000 l); the nearest loadable quantity is 8,000 l"},
		"no road":           {func(p *model.Problem) { p.Roads = p.Roads[:3] }, model.CauseNoRoad, "no road between depot D and the station"},
		"fleet used up":     {func(p *model.Problem) { p.Rules.MaxStops = 1 }, model.CauseFleet, "the fleet is used up: every truck that could carry the station's orders (T)"},
		"outranked": {func(p *model.Problem) { p.Orders[0].Priority, p.Orders[1].Litres = 1, 8000 }, model.CausePriority,
			"orders of higher priority went first"},
		"closed": {func(p *model.Problem) { p.Trucks[0].ShiftStart, p.Stations[2].Closes = at("08:00"), at("08:29") }, model.CauseHours,
			"closes at 08:29, and truck T cannot be there before 08:30"},
		"short shift": {func(p *model.Problem) { p.Trucks[0].ShiftStart, p.Trucks[0].ShiftEnd = at("08:00"), at("08:59") }, model.CauseShift,
			"back at 09:00, after its shift ends at 08:59"},
		"a break makes it late": {func(p *model.Problem) {
			p.Trucks[0].ShiftStart, p.Trucks[0].ShiftEnd, p.Rules.BreakAfter = at("08:00"), at("09:30"), model.Minutes(50)
		}, model.CauseShift, "back at 09:45 with 45 minutes of breaks, after its shift ends at 09:30"},
		"driving cap": {func(p *model.Problem) { p.Rules.MaxDriving = model.Minutes(59) }, model.CauseDriving, "takes 60 minutes, over the daily driving cap of 59"},
		"too heavy": {func(p *model.Problem) {
			p.Trucks[0].PayloadKg, p.Orders[1].Litres, p.Products = 3000, 4000, []model.Product{{Code: "diesel", Density: 840}}
		}, model.CausePayload, "weighs 3360 kg"},
		"no density": {func(p *model.Problem) {
			p.Trucks[0].PayloadKg, p.Orders[1].Product, p.Products = 3000, "petrol", []model.Product{{Code: "diesel", Density: 840}}
		}, model.CausePayload, "petrol has no density"},
		"narrow gate": {func(p *model.Problem) { p.Stations[2].Trucks = []string{"U"} }, model.CauseAccess, "trucks that can enter the station (U)"},
		"not stocked": {func(p *model.Problem) { p.Depots[0].Products, p.Orders[1].Product = []string{"diesel"}, "petrol" }, model.CauseProduct, "depot D, where truck T loads, does not stock petrol"},
		"returns":     {func(p *model.Problem) { p.Orders[1].ReturnLitres = 5 }, model.CauseReturns, "bulk loading"},
	} {
		t.Run(name, func(t *testing.T) {
			p := line(diesel("A", 2000), diesel("C", 1600))
			c.arrange(p)
			plan := planned(t, p)
			expect(t, "the plan", routesOf(plan), "T:A")
			if u := plan.Unserved[0]; u.Station != "C" || u.Cause != c.cause || !strings.Contains(u.Reason, c.says) {
				t.Errorf("got %+v, want %s and %q", u, c.cause, c.says)
			}
		})
	}
}

func TestOfOrdersThatFitNoTruckTogetherTheLargerGoes(t *testing.T) {
	t.Parallel()
	plan := planned(t, line(diesel("C", 1600), petrol("C", 8000)))
	expect(t, "delivered", delivered(plan, "C"), 8000)
	if u := plan.Unserved[0]; u.Cause != model.CauseTogether || !strings.Contains(u.Reason, "2 orders (9,600 l in all) fit no single truck") {
		t.Errorf("got %+v", u)
	}
}

func TestADayWithNothingToDoOrNothingToDoItWith(t *testing.T) {
	t.Parallel()
	if plan := planned(t, line()); len(plan.Trips)+len(plan.Unserved) > 0 || plan.Cost.Total != 0 {
		t.Errorf("no orders gave %+v", plan)
	}
	p := line(diesel("A", 2000))
	p.Trucks[0].Unavailable = true
	expect(t, "the cause", planned(t, p).Unserved[0].Cause, model.CauseNoTrucks)
}

func TestAnUnloadableOrderDoesNotHoldBackItsStationAndRowsAreSummed(t *testing.T) {
	t.Parallel()
	plan := planned(t, line(diesel("A", 700), petrol("A", 900), diesel("A", 900)))
	expect(t, "delivered", delivered(plan, "A"), 1600)
	expect(t, "unserved", fmt.Sprint(len(plan.Unserved), plan.Unserved[0].Product), "1petrol")
}

func TestAStationIsReachedByWayOfOthers(t *testing.T) {
	t.Parallel()
	p := line(diesel("A", 2000), diesel("B", 2000), diesel("C", 2000))
	p.Roads = slices.DeleteFunc(p.Roads, func(r model.Road) bool { return r.From+r.To == "BD" })
	p.Zones = []model.Zone{{PerM3Km: model.MoneyOf(1)}}
	plan := planned(t, p)
	expect(t, "km", plan.Distance, 60_000)
	expect(t, "freight", plan.Cost.Freight, model.MoneyOf(2*(10+20+30)))
}

func TestASecondTripStartsAfterTheReturnAndTheLoading(t *testing.T) {
	t.Parallel()
	p := line(diesel("A", 8000), diesel("B", 8000))
	p.Rules.LoadTime, p.Rules.ServiceTime, p.Stations[0].Closes = model.Minutes(30), model.Minutes(15), at("07:00")
	p.Trucks[0].ShiftStart, p.Trucks[0].ShiftEnd, p.Trucks[0].MaxTrips, p.Trucks[0].FixedCost = at("06:00"), at("08:30"), 2, model.MoneyOf(50)
	plan := planned(t, p)
	expect(t, "the plan", routesOf(plan), "T:A T:B")
	// 06:00 + 30 + 10 + 15 + 10 = 07:05 back; + 30 + 20 = 07:55 at B; + 15 + 20 = 08:30.
	expect(t, "the arrival at B", plan.Trips[1].Stops[0].ArrivesAt.Format("15:04"), "07:55")
	expect(t, "the total", plan.Cost.Total, model.MoneyOf(20+40+50))
}

func TestTimesAreRightOnTheNightsTheClocksChange(t *testing.T) {
	t.Parallel()
	// Athens goes from 03:00 to 04:00 in spring, and from 04:00 back to 03:00 in autumn.
	for date, want := range map[string]string{"2026-03-29": "", "2026-01-15": "04:20 +02", "2026-10-25": "03:20 +02"} {
		p := line(diesel("C", 2000))
		p.Date, p.Rules.LoadTime, p.Trucks[0].ShiftStart = date, model.Minutes(80), at("02:30")
		p.Stations[2].Opens, p.Stations[2].Closes = at("22:00"), at("05:00")
		p.Trucks[0].ShiftEnd = at("12:00")
		got := ""
		if plan := planned(t, p); len(plan.Trips) > 0 {
			got = plan.Trips[0].Stops[0].StartsAt.Format("15:04 -07")
		}
		expect(t, date, got, want)
	}
}

func TestANightShiftServesTheNextMorning(t *testing.T) {
	t.Parallel()
	p := line(diesel("A", 2000))
	p.Stations[0].Opens, p.Stations[0].Closes = at("05:00"), at("12:00")
	p.Trucks[0].ShiftStart = at("22:00")
	expect(t, "with no shift end, the unserved", len(planned(t, p).Unserved), 1)
	p.Trucks[0].ShiftEnd = at("06:00")
	expect(t, "the start", planned(t, p).Trips[0].Stops[0].StartsAt.Format("Jan 2 15:04"), "Jan 16 05:00")
}

func TestBreaksAppearInThePlan(t *testing.T) {
	t.Parallel()
	p := line(diesel("C", 2000))
	p.Rules.SpeedKmh, p.Rules.BreakAfter = 10, model.Minutes(270) // three hours each way
	trip := planned(t, p).Trips[0]
	expect(t, "the breaks", len(trip.Breaks), 1)
	expect(t, "the break", fmt.Sprint(trip.Breaks[0].AfterStop, trip.Breaks[0].StartsAt.Format(" 15:04"), trip.Breaks[0].EndsAt.Format(" 15:04")), "1 10:30 11:15")
	expect(t, "the return", trip.ReturnsAt.Format("15:04"), "12:45")
}

func TestARangeGivesTheNearestLoadableLitresWhateverTheFreight(t *testing.T) {
	t.Parallel()
	for ordered, want := range map[model.Litres]model.Litres{3700: 3700, 2300: 2000, 2900: 3200, 900: 1600} {
		p := line(model.Order{Station: "A", Product: "diesel", Litres: ordered, MinLitres: 500, MaxLitres: 5000})
		p.Zones = []model.Zone{{PerM3: model.MoneyOf(100)}}
		expect(t, fmt.Sprint("delivered of ", ordered), delivered(planned(t, p), "A"), want)
	}
	for place := range 3 {
		p := line(model.Order{Station: "A", Product: "diesel", Litres: 2300, MinLitres: 2000})
		p.Trucks = slices.Insert([]model.Truck{tanker("T", 2000), tanker("U", 2100)}, place, tanker("fits", 2500))
		expect(t, "the plan", routesOf(planned(t, p)), "fits:A")
	}
}

func TestAMeteredCompartmentIsNeverLeftHalfFullUnderADR(t *testing.T) {
	t.Parallel()
	p := line(diesel("A", 1500), diesel("B", 7000))
	p.Trucks[0].Compartments, p.Trucks[0].Loading, p.Rules.FillRule = []model.Litres{10_000}, model.Metered, model.ADRRule
	p.Trucks[0].Shells = []model.Litres{10_000}
	// 8,500 l less A's would leave 70%; less B's it leaves 15%.
	expect(t, "the plan", routesOf(planned(t, p)), "T:B-A")
}

func TestGoodsHandedBackMustFitAfterEveryStop(t *testing.T) {
	t.Parallel()
	p := line(model.Order{Station: "A", Product: "drums", Litres: 1000, ReturnLitres: 7000}, diesel("B", 6000))
	p.Trucks[0].Loading = model.Bulk
	expect(t, "the plan", routesOf(planned(t, p)), "T:B-A")
}

func TestAStationIsSplitOverAsFewVisitsAsPossible(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		orders []model.Order
		visits int
	}{
		"it fits one truck":                      {[]model.Order{diesel("A", 4000), petrol("A", 4000)}, 1},
		"two whole orders":                       {[]model.Order{diesel("A", 6000), petrol("A", 6000)}, 2},
		"one large order":                        {[]model.Order{diesel("A", 16_000)}, 2},
		"a full truck leaves an unloadable rest": {[]model.Order{diesel("A", 8500)}, 2},
		"an order must be cut":                   {[]model.Order{diesel("A", 6000), petrol("A", 6000), {Station: "A", Product: "oil", Litres: 4000}}, 2},
		"three trucks":                           {[]model.Order{diesel("A", 17_000), petrol("A", 3300)}, 3},
	} {
		p := line(c.orders...)
		p.Rules.SplitOrders = true
		for _, code := range []string{"U", "V", "W"} {
			p.Trucks = append(p.Trucks, tanker(code, 2000, 2000, 2000, 2000))
		}
		plan := planned(t, p)
		var ordered model.Litres
		for _, o := range c.orders {
			ordered += o.Litres
		}
		expect(t, name+": visits", len(plan.Trips), c.visits)
		expect(t, name+": delivered", delivered(plan, "A"), ordered)
	}
}

func TestASplitStationGetsAllOrNothing(t *testing.T) {
	t.Parallel()
	p := line(diesel("A", 16_000), model.Order{Station: "B", Product: "diesel", Litres: 8000, Priority: 1})
	p.Rules.SplitOrders, p.Trucks = true, append(p.Trucks, tanker("U", 2000, 2000, 2000, 2000))
	plan := planned(t, p)
	expect(t, "the plan", routesOf(plan), "T:B")
	expect(t, "unserved", fmt.Sprint(len(plan.Unserved), plan.Unserved[0].Litres), "1 16,000 l")
}

func TestEqualCostGoesToTheTrucksUsedLeast(t *testing.T) {
	t.Parallel()
	p := line(diesel("A", 2000), diesel("B", 3000))
	p.Rules.MaxStops = 1
	p.Trucks = []model.Truck{tanker("busy", 2000, 3000), tanker("either", 2000, 3000), tanker("small", 2000), tanker("dear", 3000), tanker("large", 3000)}
	for i, trips := range []int{9, 0, 1, 0, 2} {
		p.Trucks[i].RecentTrips = trips
	}
	p.Trucks[3].FixedCost = model.MoneyOf(0.01)
	expect(t, "the plan", routesOf(planned(t, p)), "either:B small:A")
}

func TestManualPlansAreJudgedByTheSameRules(t *testing.T) {
	t.Parallel()
	p := line(diesel("A", 4000), diesel("B", 6000))
	p.Trucks = append(p.Trucks, tanker("U", 6000, 4000))
	p.Zones = []model.Zone{{PerM3: model.MoneyOf(1)}}
	trip := func(truck string, stations ...string) model.Itinerary {
		return model.Itinerary{Truck: truck, Stations: stations}
	}
	for want, trips := range map[string][]model.Itinerary{
		"70.000 saves 20.000": {trip("T", "A"), trip("U", "B")},
		"50.000 truck T, trip 1: its orders have no legal loading on this truck": {trip("T", "A", "B")},
		"24.000 station B is left out":                                           {trip("T", "A")},
		"70.000 truck T, trip 2: max_trips is 1":                                 {trip("T", "A"), trip("T", "B")},
		"24.000 truck X is not in the fleet":                                     {trip("T", "A"), trip("X", "B")},
		"70.000 truck U stops at station C with nothing to deliver":              {trip("U", "A", "B", "C")},
	} {
		p.ManualPlans = []model.ManualPlan{{Name: "by hand", Trips: trips}}
		m := planned(t, p).Manual[0]
		got := m.Total.String() + " " + strings.Join(m.BrokenRules, "; ")
		if m.Saving != nil {
			got += "saves " + m.Saving.String()
		}
		expect(t, "the verdict", got, want)
	}
}
