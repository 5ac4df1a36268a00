package model

import (
	"slices"
	"strings"
	"testing"
)

// workingDay has two trucks that each load at D for 30 minutes, drive 20 minutes, unload for 30 and drive back.
// Both load at 06:00: T for station A and U for station B. The depot E and the yard Y are 20 minutes from D.
type workingDay struct {
	*Problem
	trips []Trip
}

func newWorkingDay() *workingDay {
	w := &workingDay{Problem: &Problem{
		Date: "2027-03-02", Rules: DefaultRules(), // a Tuesday
		Depots:   []Depot{{Code: "D"}, {Code: "E"}, {Code: "Y", Yard: true}},
		Stations: []Station{{Code: "A"}, {Code: "B"}},
		Orders:   []Order{{Station: "A", Product: "diesel", Litres: 5000}, {Station: "B", Product: "petrol", Litres: 5000}},
	}}
	w.Rules.SpeedKmh, w.Rules.LoadTime, w.Rules.ServiceTime = 60, Minutes(30), Minutes(30)
	for _, site := range []string{"A", "B", "E", "Y"} {
		w.Roads = append(w.Roads, Road{From: "D", To: site, Distance: 20_000})
	}
	for i, code := range []string{"T", "U"} {
		o := w.Orders[i]
		w.Trucks = append(w.Trucks, Truck{Code: code, Depot: "D", Compartments: []Litres{5000, 5000}, ShiftStart: clock("06:00"), ShiftEnd: clock("22:00"), MaxTrips: 2})
		w.trips = append(w.trips, Trip{Truck: code, Depot: "D", Stops: []Stop{{Station: o.Station, Loads: []Load{{Compartment: 1, Product: o.Product, Litres: 5000}}}}})
	}
	return w
}

func clock(text string) *Clock {
	c, _ := ParseClock(text)
	return &c
}

// fix times the trips as the rules stand, so that a rule that is added later cannot move them.
func (w *workingDay) fix(t *testing.T) {
	t.Helper()
	plan, broken := mustDay(t, w.Problem).CheckTimetable(w.trips)
	if w.trips = plan.Trips; len(broken) > 0 {
		t.Fatalf("the plan is illegal before the rule is added: %q", broken)
	}
}

func (w *workingDay) oneTruck() { w.trips[1].Truck = "T" }

func TestTheCheckRefusesAPlanForEachRuleOfTheWorkingDay(t *testing.T) {
	type change = func(w *workingDay)
	open := func(site, opens, closes string) Hours {
		return Hours{Site: site, Opens: clock(opens), Closes: clock(closes)}
	}
	saturday, _ := ParseWeekdays("sat")
	eu := func(w *workingDay) { w.Rules.DriverHours = EUHours }
	for _, c := range []struct {
		says         string
		before, rule change
	}{
		{"may not load at Y", nil, func(w *workingDay) { w.trips[0].Depot = "Y" }},
		{"may not load at D", nil, func(w *workingDay) { w.Trucks[0].LoadsAt = []string{"E"} }},
		{"5,000 l of diesel is loaded at depot D, whose allocation is 4,999 l", nil, func(w *workingDay) {
			w.Supply = []Supply{{Depot: "D", Product: "diesel", Available: new(Litres(9000))}, {Depot: "D", Product: "diesel", Date: w.Date, Available: new(Litres(4999))}}
		}},
		{"2 trucks load at depot D at 06:00, and it has bays for 1", nil, func(w *workingDay) { w.Depots[0].Bays = 1 }},
		{"loads at depot D at 06:00, outside its hours", nil, func(w *workingDay) { w.Hours = []Hours{open("D", "06:01", "12:00")} }},
		{"before the goods are ready", nil, func(w *workingDay) { w.Orders[0].ReadyAt = clock("06:01") }},
		{"serves station A at 06:50, outside its hours", nil, func(w *workingDay) { w.Hours = []Hours{open("A", "05:00", "06:49"), open("A", "06:51", "09:00")} }},
		{"serves station A at 06:50, outside its hours", nil, func(w *workingDay) {
			w.Hours = []Hours{open("A", "05:00", "22:00")}
			w.Hours[0].Days = saturday
		}},
		{"serves station A at 06:50, outside its hours", nil, func(w *workingDay) { w.Hours = []Hours{open("A", "05:00", "22:00"), {Site: "A", Date: w.Date}} }},
		{"its orders' window", nil, func(w *workingDay) { w.Orders[0].NotBefore = clock("06:51") }},
		{"its orders' window", nil, func(w *workingDay) { w.Orders[0].NotAfter = clock("06:49") }},
		{"serves station A at 06:50", func(w *workingDay) { w.Stations[0].Closes = clock("07:19") }, func(w *workingDay) { w.Rules.FinishByClose = true }},
		// 5,000 l at 500 l a minute take 10 minutes more.
		{"back at 07:50, after its shift ends at 07:45", func(w *workingDay) { w.Trucks[0].ShiftEnd = clock("07:45") }, func(w *workingDay) { w.Depots[0].LitresPerMinute = 500 }},
		{"back at 07:50, after its shift ends at 07:45", func(w *workingDay) { w.Trucks[0].ShiftEnd = clock("07:45") }, func(w *workingDay) { w.Trucks[0].LitresPerMinute = 500 }},
		{"two trucks unload at station A at 06:50", nil, func(w *workingDay) {
			w.Rules.SplitOrders, w.Orders[1].Station, w.trips[1].Stops[0].Station = true, "A", "A"
		}},
		{"truck T is unavailable", nil, func(w *workingDay) { w.Shifts = []Shift{{Truck: "T", Start: 0, End: fullDay, Days: saturday}} }},
		{"after its shift ends at 08:00", (*workingDay).oneTruck, func(w *workingDay) {
			w.Shifts = []Shift{{Truck: "T", Start: *clock("06:00"), End: *clock("08:00")}, {Truck: "T", Start: *clock("08:00"), End: *clock("16:00")}}
		}},
		{"the truck has no shift 2", nil, func(w *workingDay) { w.trips[0].Shift = 2 }},
		{"brings the duty to 200 minutes, and the limit is 199", (*workingDay).oneTruck, func(w *workingDay) { w.Trucks[0].MaxDuty = Minutes(199) }},
		// 270 minutes of driving, from 06:30 and with 30 of unloading.
		{"a break of 45 minutes is due at 11:30", func(w *workingDay) { w.Roads[0].Distance = 136_000 }, eu},
		{"a break of 30 minutes is due at 12:00", func(w *workingDay) { w.Rules.ServiceTime = Minutes(300) }, eu},
		{"driving to 542 minutes, and the cap is 540", func(w *workingDay) { w.Roads[0].Distance = 271_000 }, eu},
		{"compartment 1 takes petrol after diesel", (*workingDay).oneTruck, func(w *workingDay) { w.Changeovers = []Changeover{{From: "diesel", To: "petrol", Never: true}} }},
		{"compartment 1 takes diesel after petrol", nil, func(w *workingDay) {
			w.Changeovers, w.Trucks[0].LastProducts = []Changeover{{From: "petrol", To: "diesel", Never: true}}, map[int]string{1: "petrol"}
		}},
		{"compartment 1 is kept for petrol", nil, func(w *workingDay) { w.Trucks[0].Dedicated = map[int]string{1: "petrol"} }},
		{"diesel and petrol may not share a trip", func(w *workingDay) {
			w.trips[1].Stops[0].Loads[0].Compartment = 2
			w.trips = []Trip{{Truck: "T", Stops: slices.Concat(w.trips[0].Stops, w.trips[1].Stops)}}
		}, func(w *workingDay) { w.Products = []Product{{Code: "petrol", ApartFrom: &[]string{"diesel"}}} }},
		{"compartment 1 is used twice", nil, func(w *workingDay) {
			w.Orders = append(w.Orders, Order{Station: "A", Product: "diesel", Litres: 1000, Tank: "2"})
			w.Orders[0].Litres, w.trips[0].Stops[0].Loads = 4000, []Load{{1, "diesel", 4000, ""}, {1, "diesel", 1000, "2"}}
		}},
	} {
		w := newWorkingDay()
		if c.before != nil {
			c.before(w)
		}
		w.fix(t)
		c.rule(w)
		if _, broken := mustDay(t, w.Problem).CheckTimetable(w.trips); !strings.Contains(strings.Join(broken, "\n"), c.says) {
			t.Errorf("got %q, want %q", broken, c.says)
		}
	}
}

// The truck leaves at 06:30, and drives 150 minutes each way.
func TestABreakFromDrivingMayBeSplitIntoFifteenMinutesAndThenThirty(t *testing.T) {
	for lengths, legal := range map[[2]Seconds]bool{{15, 30}: true, {30, 15}: false, {14, 31}: false, {45, 1}: true} {
		w := newWorkingDay()
		w.Roads[0].Distance = 150_000
		w.fix(t)
		w.Rules.DriverHours = EUHours
		day, trip := mustDay(t, w.Problem), &w.trips[0]
		for i, hour := range []Seconds{8, 11} {
			trip.Breaks = append(trip.Breaks, Break{StartsAt: day.At(hour * 3600), EndsAt: day.At(hour*3600 + lengths[i]*60)})
		}
		if _, broken := day.CheckTimetable(w.trips); (len(broken) == 0) != legal {
			t.Errorf("breaks of %d and %d minutes give %q", lengths[0], lengths[1], broken)
		}
	}
}

func TestSupplyChangeoversAndWaitingArePriced(t *testing.T) {
	w := newWorkingDay()
	w.oneTruck()
	w.Rules.CostPerHour, w.Rules.PayWaiting, w.Orders[1].NotBefore = MoneyOf(60), true, clock("10:00")
	w.Supply = []Supply{{Depot: "D", Product: "diesel", PerM3: new(MoneyOf(1210))}, {Depot: "E", Product: "diesel", PerM3: new(MoneyOf(1200))}}
	w.Changeovers = []Changeover{{From: "diesel", To: "petrol", Cost: MoneyOf(12)}}
	plan, broken := mustDay(t, w.Problem).Check(w.trips)
	// 80 km at 0.55, 5 m³ at 10 over the cheapest, and a duty from 06:00 to 10:50.
	want := Cost{Total: MoneyOf(44 + 50 + 12 + 290), Distance: MoneyOf(44), Supply: MoneyOf(50), Changeovers: MoneyOf(12), Time: MoneyOf(290)}
	if plan.Cost != want || len(broken) > 0 {
		t.Errorf("got %+v and %q, want %+v", plan.Cost, broken, want)
	}
}
