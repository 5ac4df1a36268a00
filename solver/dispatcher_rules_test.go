package solver_test

import (
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/solver/model"
)

// These are small days that mix the rules of terminals, hours and compartments with ranges and splits.

func same[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func clock(text string) *model.Clock {
	c, _ := model.ParseClock(text)
	return &c
}

func (w town) allocate(depot string, litres model.Litres) {
	w.Supply = append(w.Supply, model.Supply{Depot: depot, Product: "diesel", Available: &litres})
}

func TestRangesAreCutSoThatAnAllocationServesEveryone(t *testing.T) {
	w := newTown("D A 10, D B 10, D C 10")
	w.allocate("D", 24_000)
	for _, station := range []string{"A", "B", "C"} {
		w.order(station, 10_000).MinLitres = 7000
		w.truck(10_000).Loading = model.Metered
	}
	plan := w.plan(t)
	same(t, "the unserved orders", len(plan.Unserved), 0)
	same(t, "the litres", litresOf(plan)["A"]+litresOf(plan)["B"]+litresOf(plan)["C"], 24_000)
}

// The truck arrives at 06:20, which leaves 40 minutes at 200 l each.
func TestARangeIsCutToWhatCanBePumpedByClosing(t *testing.T) {
	w := newTown("D A 20")
	w.Rules.FinishByClose = true
	w.Stations[0].Opens, w.Stations[0].Closes = hours(6, 7)
	w.order("A", 10_000).MinLitres = 5000
	truck := shift(w.truck(20_000), 6, 14, 1)
	truck.Loading, truck.LitresPerMinute = model.Metered, 200
	w.expect(t, byStation{"A": 8000}, 40)
}

func TestTheUrgentRangeIsTheLastToBeCut(t *testing.T) {
	for _, urgent := range []string{"A", "B", "C"} {
		w := newTown("D A 20, A B 5, B C 5, C D 20")
		w.truck(20_000).Loading = model.Metered
		want := byStation{}
		for _, station := range []string{"A", "B", "C"} {
			o := w.order(station, 10_000)
			if o.MinLitres, want[station] = 5000, 5000; station == urgent {
				o.Priority, want[station] = 1, 10_000
			}
		}
		w.expect(t, want, 50)
	}
}

// 14,000 kg are 16,666 l of diesel.
func TestTheSharesOfASplitOrderAreRound(t *testing.T) {
	w := newTown("D A 20")
	w.Rules.SplitOrders, w.Products = true, []model.Product{{Code: "diesel", Density: 840}}
	w.order("A", 33_000)
	for range 2 {
		truck := w.truck(9000, 9000)
		truck.Loading, truck.PayloadKg = model.Metered, 14_000
	}
	for _, trip := range w.expect(t, byStation{"A": 33_000}, 80).Trips {
		for _, load := range trip.Stops[0].Loads {
			same(t, "the odd litres", load.Litres%100, 0)
		}
	}
}

func TestATripStopsOnceAtASplitStation(t *testing.T) {
	w := newTown("D A 20")
	w.Rules.SplitOrders, w.Rules.ServiceTime = true, model.Minutes(30)
	w.order("A", 50_000)
	w.order("A", 35_000).Product = "petrol"
	shift(w.truck(5000, 5000), 0, 23, 6)
	shift(w.truck(5000), 0, 23, 6)
	for _, trip := range w.expect(t, byStation{"A": 85_000}, 11*40).Trips {
		same(t, "the stops", len(trip.Stops), 1)
	}
}

func TestAMorningAndAnAfternoonThatMeetAtNoonAreTwoVisits(t *testing.T) {
	w := newTown("D A 20")
	shift(w.truck(5000), 6, 20, 2)
	for _, from := range []model.Clock{6, 12} {
		o := w.order("A", 5000)
		o.NotBefore, o.NotAfter = hours(from, from+6)
	}
	w.expect(t, byStation{"A": 10_000}, 80)
}

func TestNoSecondDriverIsCalledInForNothing(t *testing.T) {
	w := newTown("D A 20, D B 20, D C 20")
	w.truck(5000).MaxTrips = 3
	w.Shifts = []model.Shift{{Truck: "T1", Start: 6 * 3600, End: 14 * 3600}, {Truck: "T1", Start: 14 * 3600, End: 22 * 3600}}
	for _, station := range []string{"A", "B", "C"} {
		w.order(station, 5000)
	}
	for _, trip := range w.expect(t, byStation{"A": 5000, "B": 5000, "C": 5000}, 120).Trips {
		same(t, "the shift", trip.Shift, 1)
	}
}

func TestATruckKeepsItsProductWhereThatIsFree(t *testing.T) {
	w := newTown("D A 20, D B 20, D C 20, D G 20")
	for i, station := range []string{"A", "B", "C", "G"} {
		w.order(station, 5000).Product = fuels[i%2]
	}
	for range 2 {
		shift(w.truck(5000), 6, 9, 2)
	}
	trips := w.expect(t, byStation{"A": 5000, "B": 5000, "C": 5000, "G": 5000}, 160).Trips
	same(t, "the second trip's product", trips[1].Stops[0].Loads[0].Product, trips[0].Stops[0].Loads[0].Product)
}

func TestAReasonNamesWhatIsReallyInTheWay(t *testing.T) {
	for says, arrange := range map[string]func(w town){
		"holds (10,000 l); set rules.split_orders, or order": func(w town) { w.Orders[0].Litres = 20_000 },
		"order 30,000 l, which they can bring between them":  func(w town) { w.Orders[0].Litres, w.Rules.SplitOrders = 35_000, true },
		"only with a compartment that is dedicated":          func(w town) { w.Trucks[0].Dedicated = map[int]string{1: "petrol"} },
		"only 10,000 l can be brought in the hours in which the station takes it; lengthen the station's hours": func(w town) {
			w.Orders[0].Litres, w.Rules.SplitOrders = 20_000, true
			w.Stations[0].Opens, w.Stations[0].Closes = clock("08:00"), clock("08:30")
		},
		"has 12,000 l of its allocation of diesel left; raise the allocation at D to 20,000 l": func(w town) {
			w.Orders[0].Litres, w.Rules.SplitOrders = 20_000, true
			w.allocate("D", 12_000)
		},
		"cannot be there before 10:20 (the goods are ready at 10:00)":   func(w town) { w.Orders[0].ReadyAt, w.Orders[0].NotAfter = clock("10:00"), clock("10:15") },
		"after its shift ends at 18:00 (it cannot unload before 19:00)": func(w town) { w.Orders[0].NotBefore = clock("19:00") },
		"no time for the 30 minutes of its changeovers": func(w town) {
			w.Changeovers = []model.Changeover{{From: "petrol", To: "diesel", Time: model.Minutes(30)}}
			w.Trucks[0].LastProducts, w.Orders[0].NotAfter = map[int]string{1: "petrol"}, clock("06:45")
		},
		"the station's 2 orders (10,700 l in all) fit no single truck together": func(w town) { w.order("A", 700) },
		"depot D is closed on this date":                                        func(w town) { w.Hours = []model.Hours{{Site: "D", Date: w.Date}} },
		"may not share a trip; move it to another day, or set rules.split_orders": func(w town) {
			w.order("A", 5000).Product, w.Products = "petrol", []model.Product{{Code: "petrol", ApartFrom: &[]string{"diesel"}}}
		},
	} {
		w := newTown("D A 20")
		w.order("A", 10_000)
		shift(w.truck(5000, 5000), 6, 18, 3)
		arrange(w)
		if unserved := w.plan(t).Unserved; len(unserved) != 1 || !strings.Contains(unserved[0].Reason, says) {
			t.Errorf("got %+v, want %q", unserved, says)
		}
	}
}

// Three trips of four hours each have only two hours of driving.
func TestTwelveHoursOfWorkGetANoteOrTheirBreaks(t *testing.T) {
	for law, breaks := range map[model.DriverHours]bool{"": false, model.EUHours: true} {
		w := newTown("D A 20, D B 20, D C 20")
		w.Rules.DriverHours, w.Rules.BreakAfter, w.Rules.LoadTime, w.Rules.ServiceTime = law, model.Minutes(270), model.Minutes(80), model.Minutes(120)
		shift(w.truck(5000), 4, 22, 3)
		for _, station := range []string{"A", "B", "C"} {
			w.order(station, 5000)
		}
		plan := w.expect(t, byStation{"A": 5000, "B": 5000, "C": 5000}, 120)
		same(t, "a break", some(plan.Trips, func(trip model.Trip) bool { return len(trip.Breaks) > 0 }), breaks)
		same(t, "the note", strings.Contains(strings.Join(plan.Notes, "\n"), "set rules.driver_hours: eu"), !breaks)
	}
}

func TestALoadedTruckStandsForHoursOnlyWhileThatIsFreeAndWithANote(t *testing.T) {
	w := newTown("D A 30, D B 30, A B 10")
	w.Stations[0].Opens, w.Stations[0].Closes = hours(6, 7)
	w.Stations[1].Opens, w.Stations[1].Closes = hours(16, 18)
	w.order("A", 5000)
	w.order("B", 5000)
	w.trucks(2, 5000, 5000)
	if notes := w.expect(t, byStation{"A": 5000, "B": 5000}, 70).Notes; len(notes) != 1 || !strings.Contains(notes[0], "truck T1 at B from 07:10 to 16:00") {
		t.Errorf("the notes are %q", notes)
	}
	w.Rules.PayWaiting, w.Rules.CostPerHour = true, model.MoneyOf(20)
	same(t, "the notes", len(w.expect(t, byStation{"A": 5000, "B": 5000}, 120+40).Notes), 0)
}

func TestAManualPlanIsNotBlamedForTheShiftThatItLeavesOpen(t *testing.T) {
	w := newTown("D A 10, D B 10, D C 10")
	w.truck(5000)
	w.Shifts = []model.Shift{{Truck: "T1", Start: 6 * 3600, End: 14 * 3600}, {Truck: "T1", Start: 14 * 3600, End: 22 * 3600}}
	for _, station := range []string{"A", "B", "C"} {
		w.order(station, 5000)
	}
	w.ManualPlans = []model.ManualPlan{{Name: "overloaded", Trips: []model.Itinerary{{Truck: "T1", Stations: []string{"A", "B"}}, {Truck: "T1", Stations: []string{"C"}}}}}
	same(t, "the broken rules", strings.Join(w.plan(t).Manual[0].BrokenRules, "; "), "truck T1, trip 1: its orders have no legal loading on this truck")
}

func TestAShortAllocationGoesToTheUrgentRangeFirst(t *testing.T) {
	for _, urgent := range []string{"A", "B"} {
		w := newTown("D A 10, D B 20")
		w.allocate("D", 16_000)
		want := byStation{}
		for _, station := range []string{"A", "B"} {
			o := w.order(station, 10_000)
			if o.MinLitres, want[station] = 6000, 6000; station == urgent {
				o.Priority, want[station] = 1, 10_000
			}
			truck := w.truck(10_000)
			truck.Loading, truck.MaxStops = model.Metered, 1
		}
		w.expect(t, want, 60)
	}
}

func TestOfLikeTrucksEachTakesTheProductThatItHeldYesterday(t *testing.T) {
	for _, held := range [][]string{{"petrol", "diesel"}, {"diesel", "petrol"}, {"heating oil", "petrol", "diesel"}} {
		w := newTown("D A 20, D B 20")
		w.order("A", 5000)
		w.order("B", 5000).Product = "petrol"
		for _, product := range held {
			w.truck(5000).LastProducts = map[int]string{1: product}
		}
		for _, trip := range w.expect(t, byStation{"A": 5000, "B": 5000}, 80).Trips {
			truck := find(w.Trucks, func(truck model.Truck) bool { return truck.Code == trip.Truck })
			same(t, "the product of "+trip.Truck, trip.Stops[0].Loads[0].Product, truck.LastProducts[1])
		}
	}
}

func TestAMeteredStopDrawsOnOneCompartmentWhereItCan(t *testing.T) {
	w := newTown("D A 20, A B 5, B C 5, C D 20")
	w.truck(6000, 4000, 3000).Loading = model.Metered
	want := byStation{"A": 1300, "B": 3000, "C": 1200}
	for _, station := range []string{"A", "B", "C"} {
		w.order(station, want[station])
	}
	for _, stop := range w.expect(t, want, 50).Trips[0].Stops {
		same(t, "the loads at "+stop.Station, len(stop.Loads), 1)
	}
}

func TestADutyThatMayFloatAllDayDoesNotStartAtMidnight(t *testing.T) {
	w := newTown("D A 30")
	w.order("A", 5000)
	shift(w.truck(5000), 0, 24, 1).MaxDuty = model.Minutes(600)
	same(t, "the hour of loading", w.plan(t).Trips[0].LoadsAt.Hour(), 6)
}

// ADR 4.3.2.2.4 leaves a shell of up to 7,500 l free. A usable 7,300 l may have a shell of 7,604 l.
func TestUnderADRALargeUnbaffledShellIsNearlyFullOrNearlyEmpty(t *testing.T) {
	for _, c := range []struct {
		size, shell, litres model.Litres
		baffled, legal      bool
	}{
		{size: 7500, shell: 7500, litres: 3000, legal: true},
		{size: 7300, litres: 3000},
		{size: 7200, litres: 3000, legal: true},
		{size: 10_000, shell: 10_000, litres: 5000, baffled: true, legal: true},
		{size: 9600, shell: 10_000, litres: 2000, legal: true},
		{size: 9600, shell: 10_000, litres: 2001},
		{size: 9600, shell: 10_000, litres: 7999},
		{size: 9600, shell: 10_000, litres: 8000, legal: true},
	} {
		w := newTown("D A 10")
		w.Rules.FillRule = model.ADRRule
		w.order("A", c.litres)
		truck := w.truck(c.size)
		if truck.Baffled = c.baffled; c.shell > 0 {
			truck.Shells = []model.Litres{c.shell}
		}
		if served := len(w.plan(t).Trips) > 0; served != c.legal {
			t.Errorf("%+v is served: %v", c, served)
		}
	}
}
