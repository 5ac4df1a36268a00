package replenish

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

const friday, saturday, sunday = "2026-03-06", "2026-03-07", "2026-03-08"

func clock(hours float64) *model.Clock { return new(model.Clock(hours * 3600)) }

// steady is a tank of 20,000 l, with a heel of 1,000 l and a safe fill of 19,000 l,
// that is read at the start of the date and sells exactly 100 l an hour. The gauge
// may be off by 100 l, so it could be dry after (litres - 1,100) / 100 hours.
func steady(date, station string, litres model.Litres) model.Tank {
	f := &model.Forecast{ReadAt: model.LocalDate(date), Litres: litres, Daily: 2400}
	for i := range f.Weekdays {
		f.Weekdays[i] = model.Whole
	}
	for i := range f.Hours {
		f.Hours[i] = model.ShareOf(1.0 / 24)
	}
	return model.Tank{Station: station, Code: "1", Product: "diesel", Capacity: 20_000, Forecast: f}
}

// network has stations A and B 60 km out and 5 km apart. Its truck works from 06:00
// to 18:00 at 60 km/h and 1 a km, so it can be there from 07:00, and a trip costs 120.
func network(date string, tanks ...model.Tank) *model.Problem {
	p := &model.Problem{
		Date: date, Rules: model.DefaultRules(), Tanks: tanks,
		Depots: []model.Depot{{Code: "D"}}, Stations: []model.Station{{Code: "A"}, {Code: "B"}},
		Trucks: []model.Truck{{
			Code: "T", Depot: "D", Compartments: slices.Repeat([]model.Litres{3000}, 10), ShiftStart: clock(6), ShiftEnd: clock(18), MaxTrips: 3,
		}},
		Roads: []model.Road{{From: "D", To: "A", Distance: 60_000}, {From: "D", To: "B", Distance: 60_000}, {From: "A", To: "B", Distance: 5000}},
	}
	p.Rules.SpeedKmh, p.Rules.CostPerKm = 60, model.MoneyOf(1)
	return p
}

func dayOf(t *testing.T, p *model.Problem) *model.Day {
	t.Helper()
	day, err := model.NewDay(p)
	if err != nil {
		t.Fatal(err)
	}
	return day
}

func ordersOf(t *testing.T, p *model.Problem) []model.Order {
	t.Helper()
	orders, _ := Orders(dayOf(t, p))
	return orders
}

func required(o model.Order) bool { return o.LaterCost == nil }

func TestATankMustBeServedIfItCouldRunDryBeforeTheNextChance(t *testing.T) {
	// On Saturday, 5,550 l last until about 20:00 on Sunday. A truck is counted on at 09:00.
	for name, c := range map[string]struct {
		change func(*model.Problem)
		want   bool
	}{
		"trucks drive on Sunday": {func(*model.Problem) {}, false},
		"the truck is away":      {func(p *model.Problem) { p.Absences = []model.Absence{{Truck: "T", From: sunday, To: sunday}} }, true},
		"it has no Sunday shift": {func(p *model.Problem) {
			p.Shifts = []model.Shift{{Truck: "T", Start: *clock(6), End: *clock(18), Days: 0b1111110}}
		}, true},
		"the station has a holiday": {func(p *model.Problem) {
			p.Hours = []model.Hours{{Site: "A", Opens: clock(6), Closes: clock(22)}, {Site: "A", Date: sunday}}
		}, true},
		"the depot closes on Sundays": {func(p *model.Problem) {
			p.Hours = []model.Hours{{Site: "D", Days: 0b1111110, Opens: clock(5), Closes: clock(20)}}
		}, true},
		"the station opens after the shift": {func(p *model.Problem) {
			p.Hours = []model.Hours{{Site: "A", Opens: clock(6), Closes: clock(22)}, {Site: "A", Date: sunday, Opens: clock(17.5), Closes: clock(19)}}
		}, true},
		"one truck of three works": {func(p *model.Problem) {
			p.Trucks = append(p.Trucks, p.Trucks[0], p.Trucks[0])
			p.Trucks[1].Code, p.Trucks[2].Code = "U", "V"
			p.Absences = []model.Absence{{Truck: "U", From: sunday, To: sunday}, {Truck: "V", From: sunday, To: sunday}}
		}, true},
		"a delivery is planned already": {func(p *model.Problem) {
			p.Absences = []model.Absence{{Truck: "T", From: sunday, To: sunday}}
			p.Tanks[0].Forecast.ReadAt -= model.LocalHour
			p.Tanks[0].Forecast.Deliveries = []model.Inflow{{At: model.LocalDate(saturday) - 60, Litres: 3000}}
		}, false},
	} {
		p := network(saturday, steady(saturday, "A", 5550))
		c.change(p)
		if orders := ordersOf(t, p); slices.ContainsFunc(orders, required) != c.want {
			t.Errorf("%s: want a required order to be %v, got %+v", name, c.want, orders)
		}
	}
}

func TestAnOrderFitsOnArrivalAndComesBeforeTheTankIsDry(t *testing.T) {
	// 2,550 l could be gone at 14:30. At 07:00 there are at most 1,950 l left.
	o := ordersOf(t, network(friday, steady(friday, "A", 2550)))[0]
	if o.MaxLitres < 17_049 || o.MaxLitres > 17_051 || o.Litres != o.MaxLitres || *o.NotAfter != *clock(14) || o.Tank != "1" || !required(o) {
		t.Errorf("the order is %+v", o)
	}
	// It sells 2,600 l from then until Saturday 09:00, and has 750 l of them.
	if o.MinLitres < 1850 || o.MinLitres > 2400 || o.Why != "could be dry by Friday 14:00" {
		t.Errorf("it asks for at least %s because %q", o.MinLitres, o.Why)
	}
}

func TestRoomIsLeftForALaterDelivery(t *testing.T) {
	// Without an order there are 2,550 + 100 - 1,650 = 1,000 l at the heel, and 12,000 l come on top.
	tank := steady(friday, "A", 2550)
	tank.Forecast.Deliveries = []model.Inflow{{At: model.LocalDate(saturday) + 10*model.LocalHour, Litres: 12_000}}
	if o := ordersOf(t, network(friday, tank))[0]; o.MaxLitres != 6000 {
		t.Errorf("the order is for %s, want 6,000 l", o.MaxLitres)
	}
}

func TestADeadlineIsNeverSoonerThanATruckCanCome(t *testing.T) {
	// Both tanks are dry. The one truck is at A by 07:00, home by 08:00, and at B by 09:00.
	orders := ordersOf(t, network(friday, steady(friday, "A", 1000), steady(friday, "B", 1000)))
	if *orders[0].NotAfter < *clock(7) || *orders[0].NotAfter > *clock(8) || *orders[1].NotAfter < *clock(9) {
		t.Errorf("the deadlines are %s and %s", orders[0].NotAfter, orders[1].NotAfter)
	}
}

func TestAFastTankIsServedOnceItHasRoom(t *testing.T) {
	// At 700 l an hour it needs a fill that lasts until Saturday 09:00; 17,900 l last 25.6 hours.
	tank := steady(friday, "A", 15_000)
	tank.Forecast.Daily = 16_800
	o := ordersOf(t, network(friday, tank))[0]
	if o.NotBefore == nil || *o.NotBefore != *clock(8) || math.Abs(float64(o.MaxLitres)-9500) > 2 {
		t.Errorf("the order is %+v, not before %v", o, o.NotBefore)
	}
}

func TestServingEarlyIsWorthADetourAndNotATrip(t *testing.T) {
	p := network(friday, steady(friday, "A", 2550), steady(friday, "B", 7000))
	o := ordersOf(t, p)[1]
	if required(o) || o.LaterCost.Float() <= 5 || o.LaterCost.Float() >= 120 || o.Why != "the truck passes by" {
		t.Fatalf("the order is %+v at %s", o, o.LaterCost)
	}
	// Freight is paid on any day, so it must not keep litres back.
	p.Zones = []model.Zone{{PerM3: model.MoneyOf(20)}}
	with := ordersOf(t, p)[1]
	if math.Abs((*with.LaterCost-*o.LaterCost).Float()-0.02*float64(o.Litres)) > 0.001 || math.Abs((*with.DeviationCost-*o.DeviationCost).Float()-20) > 0.001 {
		t.Errorf("freight of 20 a m³ takes the prices from %s and %s to %s and %s", o.LaterCost, o.DeviationCost, with.LaterCost, with.DeviationCost)
	}
	p.Tanks[1].Forecast.Litres = 17_000
	if orders := ordersOf(t, p); len(orders) != 1 {
		t.Errorf("a nearly full tank has an order: %+v", orders)
	}
}

func TestAPersonsWordReplacesOurOrder(t *testing.T) {
	for name, c := range map[string]struct {
		order model.Order
		rows  int
	}{
		"for the tank":      {model.Order{Product: "diesel", Tank: "1"}, 1},
		"for its product":   {model.Order{Product: "diesel"}, 1},
		"good until Sunday": {model.Order{Product: "diesel", LatestDate: sunday}, 1},
		"for another tank":  {model.Order{Product: "diesel", Tank: "2"}, 2},
		"for another fuel":  {model.Order{Product: "petrol"}, 2},
	} {
		p := network(friday, steady(friday, "A", 2550))
		c.order.Station, c.order.Litres = "A", 6000
		p.Orders = []model.Order{c.order}
		if orders := ordersOf(t, p); len(orders) != c.rows || !required(orders[0]) {
			t.Errorf("an order %s gives %+v", name, orders)
		}
	}
	p := network(friday, steady(friday, "A", 2550))
	if p.Tanks[0].Skip = true; len(ordersOf(t, p)) != 0 {
		t.Error("a skipped tank has an order")
	}
}

func TestAnOrderWaitsUntilItsLastChance(t *testing.T) {
	for date, want := range map[string]bool{friday: false, saturday: true, sunday: true} {
		p := network(date)
		p.Absences = []model.Absence{{Truck: "T", From: sunday, To: sunday}}
		p.Orders = []model.Order{{Station: "A", Product: "diesel", Litres: 6000, LatestDate: sunday}}
		if o := ordersOf(t, p)[0]; required(o) != want || !want && (o.LaterCost.Float() <= 5 || o.LaterCost.Float() >= 120) {
			t.Errorf("on %s the order is %+v at %v", date, o, o.LaterCost)
		}
	}
}

func TestTheOutlookNamesTanksAtRiskAndInDoubt(t *testing.T) {
	unread := model.Tank{Station: "B", Code: "2", Product: "petrol", Capacity: 5000}
	day := dayOf(t, network(friday, steady(friday, "A", 2550), steady(friday, "B", 2550), unread))
	visit := func(station string, hour model.Seconds) model.Stop {
		return model.Stop{Station: station, StartsAt: day.At(hour * 3600), Loads: []model.Load{{Product: "diesel", Tank: "1", Litres: 9000}}}
	}
	plan := &model.Plan{Trips: []model.Trip{{Stops: []model.Stop{visit("A", 13), visit("B", 16)}}}}
	Outlook(day, plan)
	a, b := plan.Tanks[0], plan.Tanks[1]
	if a.AtRisk || !b.AtRisk || a.Delivered != 9000 || a.RunsOutAt.Format(time.DateTime) != "2026-03-06 15:00:00" {
		t.Errorf("the tanks are %+v", plan.Tanks)
	}
	if len(plan.Notes) != 2 || !strings.Contains(plan.Notes[0], "station B (diesel) could be dry by 2026-03-06 14:00") || !strings.Contains(plan.Notes[1], "no usable reading") {
		t.Errorf("the notes are %q", plan.Notes)
	}
}

func TestTheOutlookCountsWhatARoundBrings(t *testing.T) {
	p := network(friday, steady(friday, "A", 2550))
	p.Orders = []model.Order{{Station: "A", Product: "diesel", Litres: 9000, TopUp: true}}
	day := dayOf(t, p)
	plan := &model.Plan{Rounds: []model.Round{{Stops: []model.RoundStop{{Station: "A", StartsAt: day.At(13 * 3600), Orders: []int{0}}}}}}
	if Outlook(day, plan); plan.Tanks[0].AtRisk || plan.Tanks[0].Delivered != 9000 {
		t.Errorf("the tank is %+v", plan.Tanks[0])
	}
}

func TestAPersonsOrderThatWillNotFitIsNoted(t *testing.T) {
	// At 10:00 it holds 14,000 l, and has room for 5,000 l.
	day := dayOf(t, network(friday, steady(friday, "A", 15_000)))
	for litres, want := range map[model.Litres]string{4900: "", 9000: "l more than it is expected to have room for"} {
		stop := model.Stop{Station: "A", StartsAt: day.At(10 * 3600), Loads: []model.Load{{Product: "diesel", Litres: litres}}}
		plan := &model.Plan{Trips: []model.Trip{{Stops: []model.Stop{stop}}}}
		Outlook(day, plan)
		if notes := strings.Join(plan.Notes, "\n"); (notes == "") != (want == "") || !strings.Contains(notes, want) {
			t.Errorf("for %s the notes are %q", litres, notes)
		}
	}
}

func TestATankThatMayBeDryOrFullIsNamedAndGetsNoOrder(t *testing.T) {
	// After four days of silence it could have sold little, or all that it held.
	tank := steady(friday, "A", 16_000)
	f := tank.Forecast
	f.ReadAt, f.Spread, f.Doubt = f.ReadAt-4*model.LocalDay, model.Whole, "it has not been read"
	p := network(friday, tank)
	p.Trucks[0].Compartments = []model.Litres{7000, 7000}
	var plan model.Plan
	Outlook(dayOf(t, p), &plan)
	if orders := ordersOf(t, p); len(orders) > 0 || !plan.Tanks[0].AtRisk {
		t.Errorf("the orders are %+v, and the notes %q", orders, plan.Notes)
	}
}

func TestMadeOrdersAreValidFitTheirTanksAndAreMadeOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 300 {
		p := network(friday)
		for i := range 4 {
			tank := steady(friday, []string{"A", "B"}[i%2], model.Litres(random.IntN(20_000)))
			f := tank.Forecast
			tank.Code, f.Daily, f.Spread = string(rune('1'+i)), model.Litres(random.IntN(1<<random.IntN(17))), model.ShareOf(random.Float64())
			p.Tanks = append(p.Tanks, tank)
		}
		p.Trucks[0].Compartments = p.Trucks[0].Compartments[:1+random.IntN(10)]
		p.Trucks[0].Unavailable, p.Rules.SplitOrders = random.IntN(10) == 0, random.IntN(2) == 0
		p.Orders = ordersOf(t, p)
		for _, o := range p.Orders {
			f := p.Tanks[o.Tank[0]-'1'].Forecast
			sold := float64(f.Daily) * float64(or(o.NotBefore, *clock(7))) / 86_400
			if max(float64(f.Litres)-sold, min(float64(f.Litres), 1000))+float64(o.MaxLitres) > 19_001 || o.Why == "" {
				t.Fatalf("%+v does not fit %+v", o, f)
			}
		}
		if _, changed := Orders(dayOf(t, p)); changed {
			t.Fatal("the orders were made twice")
		}
	}
}
