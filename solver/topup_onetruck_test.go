package solver

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fuelplan/fuelplan/solver/model"
)

// oneTruckDay is a synthetic heating-oil firm: one metered truck, and a few top-ups of
// known size among fixed orders, under a random mix of rules.
func oneTruckDay(seed uint64) *model.Problem {
	random := rand.New(rand.NewPCG(seed, 9))
	oneIn := func(n int, change func()) {
		if random.IntN(n) == 0 {
			change()
		}
	}
	place := func() *model.Position {
		return &model.Position{Lat: 39.3 + 0.4*random.Float64(), Lon: 22 + 0.4*random.Float64()}
	}
	p := &model.Problem{Date: "2024-12-02", Rules: model.DefaultRules(), Depots: []model.Depot{{Code: "depot", Position: &model.Position{Lat: 39.5, Lon: 22.2}}}}
	p.Rules.CostPerKm, p.Rules.LoadTime, p.Rules.ServiceTime, p.Rules.TopUp.MaxTime = model.MoneyOf(1), 1200, 900, 0
	stations := 3 + random.IntN(4)
	p.Trucks = []model.Truck{meteredTruck("M1", [][]model.Litres{{8000}, {4000, 3000}, {4000, 3000, 2000}}[random.IntN(3)]...)}
	truck := &p.Trucks[0]
	truck.ShiftStart, truck.ShiftEnd, truck.MaxTrips, truck.MaxStops = hourOfDay(6), hourOfDay(float64(12+random.IntN(7))), 2+random.IntN(3), model.NoStopLimit
	withDiesel, withFixed := random.IntN(2) == 0, random.IntN(2) == 0
	for i := range stations {
		station := model.Station{Code: string(rune('A' + i)), Position: place()}
		o := sureTopUp(station.Code, model.Litres(400+200*random.IntN(16)))
		if withDiesel {
			oneIn(3, func() { o.Product = "diesel" })
		}
		if withFixed && i > 0 {
			oneIn(3, func() { o.TopUp, o.Spread = false, nil })
		}
		oneIn(5, func() {
			hour := float64(6 + random.IntN(7))
			station.Opens, station.Closes = hourOfDay(hour), hourOfDay(hour+2)
		})
		oneIn(25, func() { o.ReadyAt = hourOfDay(10) })
		oneIn(12, func() { o.Priority = 1 })
		p.Stations, p.Orders = append(p.Stations, station), append(p.Orders, o)
	}
	oneIn(5, func() { p.Rules.DriverHours = model.EUHours })
	oneIn(6, func() { p.Rules.PayWaiting, p.Rules.CostPerHour = true, model.MoneyOf(20) })
	oneIn(6, func() {
		p.Hours = []model.Hours{{Site: "depot", Opens: hourOfDay(6), Closes: hourOfDay(9)}, {Site: "depot", Opens: hourOfDay(12), Closes: hourOfDay(14)}}
	})
	oneIn(6, func() {
		p.Supply = []model.Supply{{Depot: "depot", Product: heatingOil, Available: new(model.Litres(6000))}}
	})
	oneIn(6, func() {
		p.Depots, truck.LoadsAt = append(p.Depots, model.Depot{Code: "east", Position: place()}), []string{"depot", "east"}
	})
	oneIn(6, func() { truck.MaxStops = 3 })
	oneIn(6, func() {
		truck.ShiftStart, truck.ShiftEnd = nil, nil
		p.Shifts = []model.Shift{{Truck: "M1", Start: 6 * 3600, End: 10 * 3600}, {Truck: "M1", Start: 11 * 3600, End: 16 * 3600}}
	})
	oneIn(6, func() { p.Changeovers = []model.Changeover{{From: heatingOil, To: "diesel", Never: true}} })
	oneIn(8, func() { p.Products = []model.Product{{Code: "diesel", ApartFrom: &[]string{heatingOil}}} })
	oneIn(4, func() {
		p.Depots, truck.Depot = append(p.Depots, model.Depot{Code: "yard", Yard: true, Position: place()}), "yard"
	})
	oneIn(6, func() { p.Depots[0].LitresPerMinute, truck.LitresPerMinute = 800, 150 })
	oneIn(6, func() { truck.MaxDuty = model.Minutes(300) })
	oneIn(6, func() { truck.FixedCost = model.MoneyOf(80) })
	return p
}

func allFixed(p *model.Problem) *model.Problem {
	fixed := *p
	fixed.Orders = slices.Clone(p.Orders)
	for i := range fixed.Orders {
		fixed.Orders[i].TopUp, fixed.Orders[i].Spread = false, nil
	}
	return &fixed
}

func costWithRounds(plan *model.Plan) model.Money {
	cost := plan.Cost.Total
	for _, round := range plan.Rounds {
		cost += round.ExpectedCost
	}
	return cost
}

// A top-up of known size is a fixed order, whose best plan brute force holds elsewhere.
// A round fills its compartments, which may take a little longer.
func TestTopUpsOfKnownSizeArePlannedAsWellAsFixedOrders(t *testing.T) {
	for seed := range uint64(40) {
		p := oneTruckDay(seed)
		plan, fixed := solveTopUps(t, p), solveTopUps(t, allFixed(p))
		if lost, least := lostBeside(p, plan), lostBeside(p, fixed); lost > least || lost == least && costWithRounds(plan).Float() > 1.02*fixed.Cost.Total.Float() {
			t.Errorf("seed %d: %s for %s\nas fixed orders: %s for %s", seed, diary(plan), costWithRounds(plan), diary(fixed), fixed.Cost.Total)
		}
	}
}
