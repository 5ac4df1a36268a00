package solver_test

import (
	"context"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/solver"
	"github.com/fuelplan/fuelplan/solver/model"
)

// These are small days whose right plan a dispatcher sees at a glance.

// town is a synthetic day with the depot D, where a kilometre takes a minute and costs 1.
type town struct{ *model.Problem }

// newTown takes roads such as "D A 10, A B 2.5", in kilometres. Sites from D to F are depots.
func newTown(roads string) town {
	w := town{&model.Problem{Date: "2027-03-02", Rules: model.DefaultRules()}}
	w.Rules.CostPerKm, w.Rules.SpeedKmh = model.MoneyOf(1), 60
	known := map[string]bool{}
	for text := range strings.SplitSeq(roads, ",") {
		var road model.Road
		var km float64
		if _, err := fmt.Sscan(text, &road.From, &road.To, &km); err != nil {
			panic(err)
		}
		road.Distance = model.Kilometres(km)
		w.Roads = append(w.Roads, road)
		for _, code := range []string{road.From, road.To} {
			if !known[code] && (code == "D" || code == "E" || code == "F") {
				w.Depots = append(w.Depots, model.Depot{Code: code})
			} else if !known[code] {
				w.Stations = append(w.Stations, model.Station{Code: code})
			}
			known[code] = true
		}
	}
	return w
}

// truck adds the next of T1, T2 and so on. Its pointer is good until another is added.
func (w town) truck(compartments ...model.Litres) *model.Truck {
	w.Trucks = append(w.Trucks, model.Truck{Code: fmt.Sprint("T", len(w.Trucks)+1), Depot: "D", Compartments: compartments})
	return &w.Trucks[len(w.Trucks)-1]
}

func (w town) trucks(count int, compartments ...model.Litres) {
	for range count {
		w.truck(compartments...)
	}
}

func (w town) order(station string, litres model.Litres) *model.Order {
	w.Orders = append(w.Orders, model.Order{Station: station, Product: "diesel", Litres: litres})
	return &w.Orders[len(w.Orders)-1]
}

func hours(from, to model.Clock) (*model.Clock, *model.Clock) {
	return new(from * 3600), new(to * 3600)
}

func shift(t *model.Truck, from, to model.Clock, trips int) *model.Truck {
	t.ShiftStart, t.ShiftEnd = hours(from, to)
	t.MaxTrips = trips
	return t
}

func (w town) plan(t *testing.T) *model.Plan {
	t.Helper()
	plan, err := solver.Solve(t.Context(), w.Problem, model.Options{Iterations: 4000, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

type byStation = map[string]model.Litres

func litresOf(plan *model.Plan) byStation {
	got := byStation{}
	for _, trip := range plan.Trips {
		for _, stop := range trip.Stops {
			for _, load := range stop.Loads {
				got[stop.Station] += load.Litres
			}
		}
	}
	return got
}

// expect plans the day, and holds it to the litres that each station gets and to a cost.
func (w town) expect(t *testing.T, want byStation, cost float64) *model.Plan {
	t.Helper()
	plan := w.plan(t)
	if got := litresOf(plan); !maps.Equal(got, want) || math.Abs(plan.Cost.Total.Float()-cost) > tolerance {
		t.Fatalf("the plan brings %v for %s, want %v for %v: %s", got, plan.Cost.Total, want, cost, outline(plan.Trips))
	}
	return plan
}

func TestSplitsAreChosenWithTheRestOfTheDay(t *testing.T) {
	split := func(roads string) town {
		w := newTown(roads)
		w.Rules.SplitOrders = true
		return w
	}
	t.Run("the big truck starts after closing", func(t *testing.T) {
		w := split("D A 10")
		w.order("A", 24_000)
		w.Stations[0].Opens, w.Stations[0].Closes = hours(6, 9)
		shift(w.truck(8000, 8000), 12, 20, 2)
		for range 3 {
			shift(w.truck(8000), 6, 14, 1)
		}
		w.expect(t, byStation{"A": 24_000}, 60)
	})
	t.Run("another station admits only the big truck", func(t *testing.T) {
		w := split("D A 10, D B 10, A B 2")
		w.order("A", 24_000)
		w.order("B", 16_000)
		w.Stations[1].Trucks = []string{"T1"}
		w.truck(8000, 8000)
		w.trucks(3, 8000)
		w.expect(t, byStation{"A": 24_000, "B": 16_000}, 80)
	})
	t.Run("the big truck is far away", func(t *testing.T) {
		w := split("D A 10, E A 200")
		w.order("A", 24_000)
		w.truck(16_000).Depot = "E"
		w.trucks(3, 8000)
		w.expect(t, byStation{"A": 24_000}, 60)
	})
	t.Run("the big truck is busy", func(t *testing.T) {
		w := split("D A 10, D B 10, A B 5")
		w.order("A", 16_000)
		w.order("B", 16_000)
		w.truck(8000, 8000)
		w.trucks(2, 8000)
		w.expect(t, byStation{"A": 16_000, "B": 16_000}, 60)
	})
	t.Run("only odd litres fit", func(t *testing.T) {
		w := split("D A 10")
		w.order("A", 19_979)
		w.truck(9990)
		w.truck(9989)
		w.expect(t, byStation{"A": 19_979}, 40)
	})
	t.Run("a split would gain nothing", func(t *testing.T) {
		w := split("D A 10")
		w.Rules.CostPerKm = 0
		w.order("A", 8000)
		w.trucks(2, 4000)
		w.truck(8000)
		if plan := w.expect(t, byStation{"A": 8000}, 0); len(plan.Trips) != 1 {
			t.Errorf("it takes %d trips", len(plan.Trips))
		}
	})
}

func TestLitresWithinARangeArePricedAsDelivered(t *testing.T) {
	t.Run("no order is swollen to fill a cheaper truck", func(t *testing.T) {
		w := newTown("D A 10")
		w.Zones = []model.Zone{{PerM3: model.MoneyOf(10)}}
		o := w.order("A", 3300)
		o.MinLitres, o.MaxLitres = 3000, 9000
		w.truck(10_000)
		w.truck(4000).CostPerKm = new(model.MoneyOf(1.05))
		w.expect(t, byStation{"A": 3300}, 20*1.05+33)
	})
	t.Run("no order is halved to save a trifle", func(t *testing.T) {
		w := newTown("D A 10, D B 10, A B 19.9")
		for _, station := range []string{"A", "B"} {
			w.order(station, 10_000).MinLitres = 5000
			w.truck(10_000).Loading = model.Metered
		}
		w.expect(t, byStation{"A": 10_000, "B": 10_000}, 40)
	})
}

func TestEachRowStandsForItself(t *testing.T) {
	t.Run("only a barred truck could load the other row", func(t *testing.T) {
		w := newTown("D A 10")
		w.order("A", 5000)
		w.order("A", 2000).Product = "petrol"
		w.Stations[0].Trucks = []string{"T1"}
		w.truck(5000, 5000)
		w.truck(2000)
		w.expect(t, byStation{"A": 5000}, 20)
	})
	t.Run("an ordinary row does not borrow an urgent one's priority", func(t *testing.T) {
		w := newTown("D A 10, D B 10")
		w.order("A", 500).Priority = 9
		w.order("A", 4500)
		w.order("B", 4500).Priority = 9
		w.truck(5000)
		w.expect(t, byStation{"B": 4500}, 20)
	})
	t.Run("an urgent row goes without the ordinary one", func(t *testing.T) {
		for _, split := range []bool{false, true} {
			w := newTown("D A 20, D B 10")
			w.Rules.SplitOrders = split
			w.order("A", 5000).Priority = 9
			w.order("A", 5000).Product = "petrol"
			w.order("B", 5000)
			w.truck(5000)
			if plan := w.expect(t, byStation{"A": 5000}, 40); plan.Trips[0].Stops[0].Loads[0].Product != "diesel" {
				t.Errorf("the ordinary row went: %s", outline(plan.Trips))
			}
		}
	})
}

func TestAPinOutranksCostWhenTheFleetIsShort(t *testing.T) {
	w := newTown("D A 20, D B 10")
	w.order("A", 5000)
	w.order("B", 5000)
	w.truck(5000)
	w.Pins = []model.Pin{{Station: "A", Truck: "T1"}}
	w.expect(t, byStation{"A": 5000}, 40)
}

func TestTimesAreThoseADispatcherWouldChoose(t *testing.T) {
	t.Run("a tie goes to the date ordered", func(t *testing.T) {
		w := newTown("D A 10, D B 10, A B 2")
		w.order("A", 5000)
		w.order("B", 5000)
		w.Stations[0].Opens, w.Stations[0].Closes = hours(6, 22)
		w.Stations[1].Opens, w.Stations[1].Closes = hours(6, 7)
		shift(w.truck(5000, 5000), 20, 8, 1)
		shift(w.truck(5000, 5000), 5, 13, 1)
		if trip := w.expect(t, byStation{"A": 5000, "B": 5000}, 22).Trips[0]; trip.Stops[1].StartsAt.Day() != 2 {
			t.Errorf("the last stop is at %v", trip.Stops[1].StartsAt)
		}
	})
	t.Run("a loaded truck does not stand for hours", func(t *testing.T) {
		for _, law := range []model.DriverHours{"", model.EUHours} {
			w := newTown("D A 20")
			w.Rules.BreakAfter, w.Rules.DriverHours = model.Minutes(270), law
			w.order("A", 5000)
			w.Stations[0].Opens, w.Stations[0].Closes = hours(15, 17)
			w.truck(5000)
			if trip := w.expect(t, byStation{"A": 5000}, 40).Trips[0]; !trip.Stops[0].ArrivesAt.Equal(trip.Stops[0].StartsAt) {
				t.Errorf("it leaves at %v and waits until %v", trip.LeavesAt, trip.Stops[0].StartsAt)
			}
		}
	})
	t.Run("another station's hours send no truck out at midnight", func(t *testing.T) {
		w := newTown("D A 10, D B 10")
		w.order("A", 5000)
		w.order("B", 5000)
		w.Stations[1].Opens, w.Stations[1].Closes = hours(9, 17)
		w.trucks(2, 5000)
		for _, trip := range w.expect(t, byStation{"A": 5000, "B": 5000}, 40).Trips {
			if trip.LoadsAt.Hour() < 6 {
				t.Errorf("truck %s loads at %v", trip.Truck, trip.LoadsAt)
			}
		}
	})
}

func TestATruckDrivesBackThroughAStation(t *testing.T) {
	w := newTown("D A 10, A B 5")
	w.order("A", 5000)
	w.order("B", 5000)
	w.truck(5000, 5000)
	w.expect(t, byStation{"A": 5000, "B": 5000}, 30)
}

// The shortest way round places on a circle follows the circle.
func TestKilometresThatCostNothingAreStillKeptFew(t *testing.T) {
	const places = 13
	code := func(i int) string { return strings.Replace(fmt.Sprint("S", i*5%places), "S0", "D", 1) }
	chord := func(steps int) float64 { return math.Round(100 * math.Sin(math.Pi*float64(steps)/places)) }
	var roads []string
	for i := range places {
		for j := range i {
			roads = append(roads, fmt.Sprint(code(i), " ", code(j), " ", chord(i-j)))
		}
	}
	w := newTown(strings.Join(roads, ","))
	for i := 1; i < places; i++ {
		w.order(fmt.Sprint("S", i), 1000)
	}
	truck := w.truck(20_000)
	truck.Loading, truck.MaxStops, truck.CostPerKm, truck.FixedCost = model.Metered, model.NoStopLimit, new(model.Money), model.MoneyOf(100)
	if plan := w.plan(t); len(plan.Unserved) > 0 || plan.Distance.Km() != places*chord(1) {
		t.Errorf("it drives %v km, want %v", plan.Distance.Km(), places*chord(1))
	}
}

func TestRoundsKeepTheRulesOfTrips(t *testing.T) {
	t.Run("the round goes to the truck that works while the customer is open", func(t *testing.T) {
		w := newTown("D H 10")
		w.order("H", 1000).TopUp = true
		w.Stations[0].Opens, w.Stations[0].Closes = hours(6, 8)
		shift(w.truck(5000), 12, 20, 3).Loading = model.Metered
		shift(w.truck(5000), 6, 14, 3).Loading = model.Metered
		if plan := w.plan(t); len(plan.Rounds) != 1 || plan.Rounds[0].Truck != "T2" {
			t.Errorf("the rounds are %+v", plan.Rounds)
		}
	})
	t.Run("one truck brings a fixed order and a top-up in its shift", func(t *testing.T) {
		w := newTown("D A 10, D H 10, A H 1")
		w.order("A", 3000)
		w.order("H", 1000).TopUp = true
		shift(w.truck(5000, 5000), 6, 16, 3).Loading = model.Metered
		if plan := w.plan(t); len(plan.Unserved) > 0 {
			t.Errorf("unserved: %+v", plan.Unserved)
		}
	})
}

// unlikeFleet is a synthetic day of two orders a station, with trucks that each have 20 unlike compartments.
func unlikeFleet(stations int) *model.Problem {
	r := rand.New(rand.NewPCG(1, 1))
	place := func() *model.Position { return &model.Position{Lat: 39 + r.Float64(), Lon: 22 + r.Float64()} }
	w := town{&model.Problem{Date: "2027-03-02", Rules: model.DefaultRules(), Depots: []model.Depot{{Code: "D", Position: place()}}}}
	for i := range stations {
		code := fmt.Sprint("S", i)
		w.Stations = append(w.Stations, model.Station{Code: code, Position: place()})
		w.order(code, model.Litres(2000+r.IntN(4000)))
		w.order(code, model.Litres(2000+r.IntN(4000))).Product = "petrol"
	}
	for range stations * 3 / 10 {
		sizes := make([]model.Litres, model.MaxCompartments)
		for i := range sizes {
			sizes[i] = model.Litres(950 + r.IntN(2250))
		}
		w.truck(sizes...)
	}
	return w.Problem
}

func TestUnlikeTrucksOfTwentyCompartmentsGetAWholePlanEvenIfStoppedAtOnce(t *testing.T) {
	t.Parallel()
	stopped, stop := context.WithCancel(t.Context())
	stop()
	for ctx, stations := range map[context.Context]int{t.Context(): 30, stopped: 300} {
		plan, err := solver.Solve(ctx, unlikeFleet(stations), model.Options{Iterations: 1000, Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		if len(plan.Unserved) > 0 {
			t.Errorf("of %d stations, %d orders are unserved", stations, len(plan.Unserved))
		}
	}
}

func BenchmarkUnlikeTrucksOfTwentyCompartments(b *testing.B) {
	p := unlikeFleet(300)
	for b.Loop() {
		if _, err := solver.Solve(b.Context(), p, model.Options{Iterations: 1000, Threads: 1}); err != nil {
			b.Fatal(err)
		}
	}
}
