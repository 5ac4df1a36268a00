package solver

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

func hourOfDay(hour float64) *model.Clock { return new(model.Clock(hour * 3600)) }

// diary is like "M1 depot 06:00 A 06:10 B+ 06:20 home 06:40", for each round and trip
// in the order of time. A plus marks fixed orders, and the orders left out come last.
func diary(plan *model.Plan) string {
	type entry struct {
		start time.Time
		text  string
	}
	var entries []entry
	at := func(place string, when time.Time) string { return " " + place + " " + when.Format("15:04") }
	for _, round := range plan.Rounds {
		text := round.Truck + at(round.Depot, round.LoadsAt)
		for _, stop := range round.Stops {
			text += at(stop.Station+strings.Repeat("+", min(len(stop.Fixed), 1)), stop.StartsAt)
		}
		entries = append(entries, entry{round.LoadsAt, text + at("home", round.ReturnsAt)})
	}
	for _, trip := range plan.Trips {
		text := "trip " + trip.Truck + at(trip.Depot, trip.LoadsAt)
		for _, stop := range trip.Stops {
			text += at(stop.Station, stop.StartsAt)
		}
		entries = append(entries, entry{trip.LoadsAt, text + at("home", trip.ReturnsAt)})
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return a.start.Compare(b.start) })
	var parts []string
	for _, e := range entries {
		parts = append(parts, e.text)
	}
	for _, u := range plan.Unserved {
		parts = append(parts, fmt.Sprint("left ", u.Station, " ", u.Litres, " ", u.Cause))
	}
	return strings.Join(parts, "; ")
}

type topUpCase struct {
	change func(*model.Problem)
	want   string
}

// runTopUpCases starts each case from a top-up of 1,000 l at A, ten minutes from the
// depot, and a truck of 4,000 l that may make three trips from 06:00 to 18:00.
func runTopUpCases(t *testing.T, cases map[string]topUpCase) {
	t.Helper()
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			p := topUpRoad(3, sureTopUp("A", 1000))
			p.Trucks[0].ShiftStart, p.Trucks[0].ShiftEnd, p.Trucks[0].MaxTrips = hourOfDay(6), hourOfDay(18), 3
			c.change(p)
			if plan := solveTopUps(t, p); diary(plan) != c.want {
				t.Errorf("got  %s\nwant %s\n%+v", diary(plan), c.want, plan.Unserved)
			}
		})
	}
}

func withOrder(p *model.Problem, o model.Order, from, to float64) {
	if to > 0 {
		o.NotBefore, o.NotAfter = hourOfDay(from), hourOfDay(to)
	}
	p.Orders = append(p.Orders, o)
}

func withTwin(p *model.Problem) *model.Truck {
	p.Trucks = append(p.Trucks, p.Trucks[0])
	p.Trucks[1].Code, p.Trucks[1].FixedCost = "M2", model.MoneyOf(1)
	return &p.Trucks[1]
}

func TestRoundsKeepTheRulesOfTime(t *testing.T) {
	runTopUpCases(t, map[string]topUpCase{
		"the truck that works while the customer is open": {func(p *model.Problem) {
			withTwin(p)
			p.Trucks[0].ShiftStart, p.Stations[0].Closes = hourOfDay(12), hourOfDay(8)
		}, "M2 depot 06:00 A 06:10 home 06:20"},
		"no truck works then": {func(p *model.Problem) {
			p.Trucks[0].ShiftStart, p.Stations[0].Closes = hourOfDay(12), hourOfDay(8)
		}, "left A 1,000 l opening_hours"},
		"the second window of the day": {func(p *model.Problem) {
			p.Hours = []model.Hours{{Site: "A", Opens: hourOfDay(4), Closes: hourOfDay(6)}, {Site: "A", Opens: hourOfDay(14), Closes: hourOfDay(16)}}
		}, "M1 depot 13:50 A 14:00 home 14:10"},
		"windows order the stops": {func(p *model.Problem) {
			p.Orders[0].NotBefore, p.Orders[0].NotAfter = hourOfDay(6.5), hourOfDay(7)
			withOrder(p, sureTopUp("B", 1000), 6, 6.4)
		}, "M1 depot 06:00 B 06:20 A 06:30 home 06:40"},
		"a morning and an evening visit": {func(p *model.Problem) {
			p.Orders[0].NotAfter, p.Trucks[0].MaxTrips = hourOfDay(6.25), 1
			withOrder(p, sureTopUp("A", 1000), 17, 18)
		}, "M1 depot 06:05 A 06:15 A 17:00 home 17:10"},
		"the depot's hours": {func(p *model.Problem) {
			p.Hours = []model.Hours{{Site: "depot", Opens: hourOfDay(9), Closes: hourOfDay(10)}}
		}, "M1 depot 09:00 A 09:10 home 09:20"},
		"no reload at a depot that has closed": {func(p *model.Problem) {
			p.Hours = []model.Hours{{Site: "depot", Opens: hourOfDay(6), Closes: hourOfDay(6.25)}}
			withOrder(p, sureTopUp("B", 3500), 0, 0)
		}, "M1 depot 06:00 B 06:20 home 06:40; left A 1,000 l fleet"},
		"goods that are ready late": {func(p *model.Problem) { p.Orders[0].ReadyAt = hourOfDay(11) }, "M1 depot 11:00 A 11:10 home 11:20"},
		// The truck loads a quarter more than the largest demand, in round litres: 1,200 l.
		"time by the litre": {func(p *model.Problem) {
			p.Depots[0].LitresPerMinute, p.Trucks[0].LitresPerMinute = 300, 100
		}, "M1 depot 06:00 A 06:14 home 06:34"},
		"unloading ends by closing": {func(p *model.Problem) {
			p.Rules.FinishByClose, p.Rules.ServiceTime, p.Stations[0].Closes = true, model.Minutes(30), hourOfDay(6.5)
		}, "left A 1,000 l opening_hours"},
		"a break on the road": {func(p *model.Problem) { p.Rules.BreakAfter = model.Minutes(15) }, "M1 depot 06:00 A 06:10 home 07:05"},
		// Six hours of work end at 12:00, on the way home, and half an hour's break is then due.
		"a break from work under EU hours": {func(p *model.Problem) {
			p.Rules.DriverHours, p.Rules.ServiceTime = model.EUHours, model.Minutes(345)
		}, "M1 depot 06:00 A 06:10 home 12:35"},
		"the length of a duty": {func(p *model.Problem) { p.Trucks[0].MaxDuty = model.Minutes(19) }, "left A 1,000 l duty"},
		"a round in each shift": {func(p *model.Problem) {
			p.Shifts = []model.Shift{{Truck: "M1", Start: 6 * 3600, End: 6*3600 + 1800}, {Truck: "M1", Start: 14 * 3600, End: 15 * 3600}}
			p.Orders[0].NotAfter = hourOfDay(12)
			withOrder(p, sureTopUp("B", 1000), 0, 0)
		}, "M1 depot 06:00 A 06:10 home 06:20; M1 depot 14:00 B 14:20 home 14:40"},
		"a trip waits for the bay of a round that cannot wait": {func(p *model.Problem) {
			withTwin(p).Loading = model.Bulk
			p.Depots[0].Bays, p.Rules.LoadTime, p.Stations[0].Closes = 1, model.Minutes(30), hourOfDay(6.75)
			withOrder(p, fixedDiesel("B", 1000), 0, 0)
			p.Trucks[0].Products = []string{heatingOil}
		}, "M1 depot 06:00 A 06:40 home 06:50; trip M2 depot 06:30 B 07:20 home 07:40"},
		"a trip waits for the forecourt": {func(p *model.Problem) {
			withTwin(p).Loading = model.Bulk
			p.Rules.ServiceTime, p.Orders[0].NotAfter = model.Minutes(30), hourOfDay(6.25)
			withOrder(p, fixedDiesel("A", 1000), 0, 0)
			p.Trucks[0].Products = []string{heatingOil}
		}, "M1 depot 06:00 A 06:10 home 06:50; trip M2 depot 06:30 A 06:40 home 07:20"},
		"one bay": {func(p *model.Problem) {
			withTwin(p)
			p.Depots[0].Bays, p.Rules.LoadTime, p.Stations[0].Trucks, p.Stations[1].Trucks = 1, model.Minutes(30), []string{"M1"}, []string{"M2"}
			withOrder(p, sureTopUp("B", 1000), 0, 0)
		}, "M1 depot 06:00 A 06:40 home 06:50; M2 depot 06:30 B 07:20 home 07:40"},
	})
}

func TestRoundsKeepTheRulesOfLoading(t *testing.T) {
	diesel := sureTopUp("B", 1000)
	diesel.Product = "diesel"
	// East is 5 km from the depot, and 8 from A.
	east := func(p *model.Problem) {
		p.Depots = append(p.Depots, model.Depot{Code: "east"})
		p.Roads = append(p.Roads, model.Road{From: "east", To: "depot", Distance: 5000}, model.Road{From: "east", To: "A", Distance: 8000})
	}
	allot := func(p *model.Problem, litres model.Litres) {
		p.Supply = append(p.Supply, model.Supply{Depot: "depot", Product: heatingOil, Available: &litres})
	}
	runTopUpCases(t, map[string]topUpCase{
		"from a yard": {func(p *model.Problem) { east(p); p.Depots[0].Yard = true }, "M1 east 06:05 A 06:13 home 06:23"},
		"the cheaper terminal": {func(p *model.Problem) {
			east(p)
			p.Trucks[0].LoadsAt = []string{"depot", "east"}
			p.Supply = []model.Supply{{Depot: "depot", Product: heatingOil, PerM3: new(model.MoneyOf(804))}, {Depot: "east", Product: heatingOil, PerM3: new(model.MoneyOf(800))}}
		}, "M1 east 06:05 A 06:13 home 06:23"},
		"the terminal with an allocation": {func(p *model.Problem) {
			east(p)
			p.Trucks[0].LoadsAt = []string{"depot", "east"}
			allot(p, 999)
		}, "M1 east 06:05 A 06:13 home 06:23"},
		"an allocation smaller than the truck": {func(p *model.Problem) { allot(p, 1000) }, "M1 depot 06:00 A 06:10 home 06:20"},
		"the allocation goes to the urgent": {func(p *model.Problem) {
			withTwin(p)
			withOrder(p, sureTopUp("B", 2000), 0, 0)
			p.Orders[0].Priority = 1
			allot(p, 2500)
		}, "M1 depot 06:00 A 06:10 home 06:20; left B 2,000 l supply"},
		"a dedicated compartment": {func(p *model.Problem) {
			withTwin(p)
			p.Trucks[0].Dedicated = map[int]string{1: "diesel"}
		}, "M2 depot 06:00 A 06:10 home 06:20"},
		"a forbidden changeover": {func(p *model.Problem) {
			p.Trucks[0].LastProducts, p.Changeovers = map[int]string{1: "petrol"}, []model.Changeover{{From: "petrol", To: heatingOil, Never: true}}
		}, "left A 1,000 l changeover"},
		"a changeover takes time": {func(p *model.Problem) {
			p.Trucks[0].LastProducts, p.Changeovers = map[int]string{1: "petrol"}, []model.Changeover{{From: "petrol", To: heatingOil, Time: 900}}
		}, "M1 depot 06:00 A 06:25 home 06:35"},
		"a clean compartment spares it": {func(p *model.Problem) {
			p.Trucks[0].Compartments = []model.Litres{4000, 1000}
			p.Trucks[0].LastProducts, p.Changeovers = map[int]string{1: "petrol"}, []model.Changeover{{From: "petrol", To: heatingOil, Cost: 1, Time: 900}}
		}, "M1 depot 06:00 A 06:10 home 06:20"},
		"products kept apart go on two rounds": {func(p *model.Problem) {
			p.Trucks[0].Compartments, p.Products = []model.Litres{2000, 2000}, []model.Product{{Code: "diesel", ApartFrom: &[]string{heatingOil}}}
			p.Orders[0].Priority = 1
			withOrder(p, diesel, 0, 0)
		}, "M1 depot 06:00 A 06:10 home 06:20; M1 depot 06:20 B 06:40 home 07:00"},
	})
}

func TestOneTruckBringsFixedOrdersAndTopUps(t *testing.T) {
	two := []model.Litres{4000, 4000}
	runTopUpCases(t, map[string]topUpCase{
		"in one visit": {func(p *model.Problem) {
			p.Trucks[0].Compartments = two
			withOrder(p, fixedDiesel("A", 3000), 0, 0)
		}, "M1 depot 06:00 A+ 06:10 home 06:20"},
		"on one round, with one trip a shift": {func(p *model.Problem) {
			p.Trucks[0].Compartments, p.Trucks[0].MaxTrips, p.Stations[0].Closes = two, 1, hourOfDay(6.25)
			withOrder(p, fixedDiesel("B", 3000), 0, 0)
		}, "M1 depot 06:00 A 06:10 B+ 06:20 home 06:40"},
		"no reload gets round max_trips": {func(p *model.Problem) {
			p.Trucks[0].MaxTrips = 1
			withOrder(p, model.Order{Station: "B", Product: heatingOil, Litres: 3500}, 0, 0)
		}, "trip M1 depot 06:00 B 06:20 home 06:40; left A 1,000 l fleet"},
		"a trip and then a round": {func(p *model.Problem) {
			withOrder(p, fixedDiesel("B", 3000), 0, 0)
		}, "trip M1 depot 06:00 B 06:20 home 06:40; M1 depot 06:40 A 06:50 home 07:00"},
		"a round and then a trip": {func(p *model.Problem) {
			p.Stations[0].Closes = hourOfDay(6.5)
			withOrder(p, fixedDiesel("B", 3000), 0, 0)
		}, "M1 depot 06:00 A 06:10 home 06:20; trip M1 depot 06:20 B 06:40 home 07:00"},
		"the driver's break counts both": {func(p *model.Problem) {
			p.Rules.BreakAfter, p.Stations[1].Closes = model.Minutes(55), hourOfDay(6.5)
			withOrder(p, fixedDiesel("B", 3000), 0, 0)
		}, "trip M1 depot 06:00 B 06:20 home 06:40; M1 depot 06:40 A 06:50 home 07:45"},
		"a changeover is allowed one way only": {func(p *model.Problem) {
			p.Changeovers = []model.Changeover{{From: "diesel", To: heatingOil, Never: true}}
			withOrder(p, fixedDiesel("B", 3000), 0, 0)
		}, "M1 depot 06:00 A 06:10 home 06:20; trip M1 depot 06:20 B 06:40 home 07:00"},
		"from a yard, with no drive home between the loads": {func(p *model.Problem) {
			p.Depots, p.Trucks[0].Depot = append(p.Depots, model.Depot{Code: "yard", Yard: true}), "yard"
			for site, km := range map[string]model.Metres{"depot": 30, "A": 40, "B": 50} {
				p.Roads = append(p.Roads, model.Road{From: "yard", To: site, Distance: 1000 * km})
			}
			p.Stations[0].Closes = hourOfDay(7)
			withOrder(p, fixedDiesel("B", 3000), 0, 0)
		}, "M1 depot 06:30 A 06:40 home 06:50; trip M1 depot 06:50 B 07:10 home 08:00"},
		"a round, a trip and a round": {func(p *model.Problem) {
			p.Stations[0].Closes = hourOfDay(6.25)
			withOrder(p, fixedDiesel("B", 3000), 6, 6.75)
			withOrder(p, sureTopUp("C", 1000), 0, 0)
		}, "M1 depot 06:00 A 06:10 home 06:20; trip M1 depot 06:20 B 06:40 home 07:00; M1 depot 07:00 C 07:30 home 08:00"},
		"the urgent rows of both kinds": {func(p *model.Problem) {
			p.Trucks[0].ShiftEnd, p.Stations[0].Closes = hourOfDay(7), hourOfDay(6.25)
			withOrder(p, fixedDiesel("B", 500), 0, 0)
			withOrder(p, sureTopUp("C", 3000), 0, 0)
			p.Orders[0].Priority, p.Orders[1].Priority = 1, 1
		}, "M1 depot 06:00 A 06:10 home 06:20; trip M1 depot 06:20 B 06:40 home 07:00; left C 3,000 l priority"},
	})
}

func TestEachTopUpRowKeepsItsOwnPriority(t *testing.T) {
	// The depot closes at once, so the first load is all that there is.
	oneLoad := func(p *model.Problem, priorities ...int) {
		p.Hours = []model.Hours{{Site: "depot", Opens: hourOfDay(6), Closes: hourOfDay(6.1)}}
		p.Stations[0].Closes = hourOfDay(6.25)
		withOrder(p, sureTopUp("A", 3000), 0, 0)
		withOrder(p, sureTopUp("B", 2000), 0, 0)
		for row, priority := range priorities {
			p.Orders[row].Priority = priority
		}
	}
	runTopUpCases(t, map[string]topUpCase{
		"an ordinary row does not borrow its neighbour's": {func(p *model.Problem) { oneLoad(p, 2, 0, 1) }, "M1 depot 06:00 A 06:10 B 06:20 home 06:40; left A 3,000 l together"},
		"rows of one station share a stop":                {func(p *model.Problem) { oneLoad(p, 2, 1, 0) }, "M1 depot 06:00 A 06:10 home 06:20; left B 2,000 l priority"},
		"a row that no truck holds keeps no other back": {func(p *model.Problem) {
			withOrder(p, sureTopUp("A", 9000), 0, 0)
		}, "M1 depot 06:00 A 06:10 home 06:20; left A 9,000 l quantity"},
	})
}

func TestARoundLeavesTimeForAReloadWhereThatIsFree(t *testing.T) {
	// C opens late, so the truck would rather set out late. A takes two loads on one day in six.
	rare := eitherTopUp("A", heatingOil, 1000, 1000)
	rare.History[0] = 5000
	p := topUpRoad(3, rare, sureTopUp("B", 500), sureTopUp("C", 500))
	p.Trucks[0].ShiftStart, p.Trucks[0].ShiftEnd, p.Trucks[0].MaxTrips = hourOfDay(6), hourOfDay(18), 3
	p.Stations[0].Closes, p.Stations[1].Closes, p.Stations[2].Opens = hourOfDay(8), hourOfDay(8), hourOfDay(10)
	plan := solveTopUps(t, p)
	if len(plan.Rounds) != 1 || plan.Rounds[0].Flags != nil {
		t.Errorf("%s has flags %q", diary(plan), plan.Rounds[0].Flags)
	}
}

func TestLoadsLeaveRoomWhereARunOutWouldLoseAnOrder(t *testing.T) {
	p := oneTruckDay(73)
	for i := range p.Orders {
		p.Orders[i].Spread = nil
	}
	if plan := solveTopUps(t, p); len(plan.Unserved) > 0 {
		t.Error(diary(plan))
	}
}

func TestNoCardSendsADriverBackToASpentAllocation(t *testing.T) {
	// The two take 2,000, 4,000, 4,000 or 6,000 l.
	p := topUpRoad(2, eitherTopUp("A", heatingOil, 1000, 3000), eitherTopUp("B", heatingOil, 1000, 3000))
	p.Supply = []model.Supply{{Depot: "depot", Product: heatingOil, Available: new(model.Litres(4000))}}
	round := onlyRound(t, p)
	card := []string{"at any stop: do not return for heating oil, as the first load is all that the round may draw", "after stop 1: go on"}
	flags := []string{"allocation: the customers want more heating oil than the round's 4,000 l on about 25% of days"}
	if round.ExpectedCost != model.MoneyOf(40) || !slices.Equal(round.Stops[0].Card, card) || !slices.Equal(round.Flags, flags) {
		t.Errorf("it costs %s, with the card %q and the flags %q", round.ExpectedCost, round.Stops[0].Card, round.Flags)
	}
}

func TestATrucksFixedCostIsPaidOnceAndALateRoundIsFlagged(t *testing.T) {
	p := topUpRoad(2, eitherTopUp("A", heatingOil, 1000, 5000), fixedDiesel("B", 3000))
	truck := &p.Trucks[0]
	truck.ShiftStart, truck.ShiftEnd, truck.MaxTrips, truck.FixedCost = hourOfDay(6), hourOfDay(18), 3, model.MoneyOf(100)
	p.Stations[0].Closes = hourOfDay(6.75)
	plan := solveTopUps(t, p)
	// The trip is 40 km. The round is 20, and 20 more on the one day in two that A takes 5,000 l.
	want := []string{"next load: the truck is over 5 minutes late for its next start at 06:30 on about 50% of days"}
	if plan.Cost.Total != model.MoneyOf(140) || plan.Rounds[0].ExpectedCost != model.MoneyOf(30) || !slices.Equal(plan.Rounds[0].Flags, want) {
		t.Errorf("%s costs %s and %s, with flags %q", diary(plan), plan.Cost.Total, plan.Rounds[0].ExpectedCost, plan.Rounds[0].Flags)
	}
}
