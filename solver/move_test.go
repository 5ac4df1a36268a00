package solver_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/solver"
	"github.com/fuelplan/fuelplan/solver/internal/sample"
	"github.com/fuelplan/fuelplan/solver/model"
)

// triangle has A, B and C at 10, 20 and 30 km from the depot and 15 km from each other, with 1,000 l each.
func triangle() town {
	w := newTown("D A 10, D B 20, D C 30, A B 15, A C 15, B C 15")
	for _, station := range []string{"A", "B", "C"} {
		w.order(station, 1000).ID = int64(len(w.Orders) + 1)
	}
	return w
}

// dispatch plans the day with trips such as "T1 A B", and no others.
func (w town) dispatch(t *testing.T, trips ...string) model.Dispatched {
	t.Helper()
	for _, trip := range trips {
		words := strings.Fields(trip)
		w.Locks = append(w.Locks, model.Itinerary{Truck: words[0], Stations: words[1:]})
	}
	plan := w.plan(t)
	if w.Locks = nil; !slices.Equal(tripsOf(plan), trips) {
		t.Fatalf("the day was planned as %q, want %q: %v", tripsOf(plan), trips, plan.Notes)
	}
	return model.Dispatched{Plan: plan, Orders: slices.Clone(w.Orders)}
}

func tripsOf(plan *model.Plan) (trips []string) {
	for _, trip := range plan.Itineraries() {
		trips = append(trips, trip.Truck+" "+strings.Join(trip.Stations, " "))
	}
	return trips
}

func restOf(tb testing.TB, problem *model.Problem, d model.Dispatched) *solver.Rest {
	tb.Helper()
	rest, err := solver.RestOf(problem, d)
	if err != nil {
		tb.Fatal(err)
	}
	return rest
}

// move makes a move, and holds the plan to its trips and its cost.
func (w town) move(t *testing.T, d model.Dispatched, pick model.Pick, place model.Place, cost float64, trips ...string) *model.Revision {
	t.Helper()
	moved, err := restOf(t, w.Problem, d).Move(pick, place)
	if err != nil {
		t.Fatal(err)
	}
	if got := tripsOf(moved.Plan); !slices.Equal(got, trips) || moved.Plan.Cost.Total != model.MoneyOf(cost) {
		t.Fatalf("the move gives %q for %s, want %q for %v", got, moved.Plan.Cost.Total, trips, cost)
	}
	return moved
}

func wantText(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("%q does not say %q", got, part)
		}
	}
}

func TestEveryPlaceIsPricedByItsKilometres(t *testing.T) {
	w := triangle()
	w.trucks(3, 1000, 1000)
	// T1 drives 10 + 15 + 20 and T2 drives 60. Without A, T1 drives 40.
	offers, err := restOf(t, w.Problem, w.dispatch(t, "T1 A B", "T2 C")).Offers(model.Pick{Station: "A"})
	if err != nil {
		t.Fatal(err)
	}
	const full = "the truck has no trip left: its max_trips is 1"
	want := []model.Offer{
		{Extra: model.MoneyOf(-5)},
		{Place: model.Place{Truck: "T1", Trip: 1, Stop: 2}},
		{Place: model.Place{Truck: "T1", Trip: 1, NewTrip: true, Stop: 1}, Broken: full},
		{Place: model.Place{Truck: "T1", Trip: 2, NewTrip: true, Stop: 1}, Broken: full},
		{Place: model.Place{Truck: "T2", Trip: 1, Stop: 1}, Extra: model.MoneyOf(-5 + 55 - 60)},
		{Place: model.Place{Truck: "T2", Trip: 1, Stop: 2}, Extra: model.MoneyOf(-5 + 55 - 60)},
		{Place: model.Place{Truck: "T2", Trip: 1, NewTrip: true, Stop: 1}, Broken: full},
		{Place: model.Place{Truck: "T2", Trip: 2, NewTrip: true, Stop: 1}, Broken: full},
		{Place: model.Place{Truck: "T3", Trip: 1, NewTrip: true, Stop: 1}, Extra: model.MoneyOf(-5 + 20)},
	}
	if !slices.Equal(offers, want) {
		t.Errorf("the offers are\n%+v\nwant\n%+v", offers, want)
	}
}

func TestAForbiddenMoveNamesItsRule(t *testing.T) {
	for cause, change := range map[string]func(w town){
		"the trip would carry 2,000 l, and the truck holds 1,000 l": func(w town) { w.Trucks[1].Compartments = []model.Litres{1000} },
		"no legal loading":            func(w town) { w.Trucks[1].Compartments = []model.Litres{1000, 500, 300, 9000} },
		"cannot enter station A":      func(w town) { w.Stations[0].Trucks = []string{"T1"} },
		"2 stops, and the limit is 1": func(w town) { w.Trucks[1].MaxStops = 1 },
		"lacks petrol":                func(w town) { w.Orders[0].Product, w.Trucks[1].Products = "petrol", []string{"diesel"} },
		"1680 kg, over the truck's payload of 1000 kg": func(w town) {
			w.Products, w.Trucks[1].PayloadKg = []model.Product{{Code: "diesel", Density: 840}}, 1000
		},
		"reaches station A at 12:10, after it closes": func(w town) {
			w.Stations[0].Opens, w.Stations[0].Closes = hours(6, 9)
			shift(&w.Trucks[1], 12, 20, 1)
		},
		// The plan loads at D, though the truck's first terminal is the far one.
		"reaches station A at 13:10, after it closes": func(w town) {
			w.Stations[0].Opens, w.Stations[0].Closes = hours(6, 9)
			shift(&w.Trucks[1], 13, 23, 1)
			w.Depots, w.Trucks[1].LoadsAt = append([]model.Depot{{Code: "Away"}}, w.Depots...), []string{"Away", "D"}
			for _, site := range []string{"D", "A", "C"} {
				w.Roads = append(w.Roads, model.Road{From: "Away", To: site, Distance: 100_000})
			}
		},
		"pinned to truck T1": func(w town) { w.Pins = []model.Pin{{Station: "A", Truck: "T1"}} },
		"leave only 1,000 l of the allocation of diesel at depot E": func(w town) {
			w.Depots, w.Trucks[1].Depot = append(w.Depots, model.Depot{Code: "E"}), "E"
			w.Roads = append(w.Roads, model.Road{From: "E", To: "C", Distance: 5000}, model.Road{From: "E", To: "A", Distance: 5000},
				model.Road{From: "E", To: "G", Distance: 5000})
			w.Stations = append(w.Stations, model.Station{Code: "G"})
			w.order("G", 1000)
			w.truck(1000).Depot = "E"
			w.Supply = []model.Supply{{Depot: "E", Product: "diesel", Available: new(model.Litres(2000))}}
		},
	} {
		t.Run(cause, func(t *testing.T) {
			w := triangle()
			w.trucks(2, 1000, 1000)
			change(w)
			d := w.dispatch(t, []string{"T1 A B", "T2 C", "T3 G"}[:len(w.Trucks)]...)
			_, err := restOf(t, w.Problem, d).Move(model.Pick{Station: "A"}, model.Place{Truck: "T2"})
			if _, forbidden := errors.AsType[model.Forbidden](err); !forbidden {
				t.Fatalf("the move gives %v, want it forbidden", err)
			}
			wantText(t, err.Error(), cause)
		})
	}
}

// T2's first trip keeps its duty only by setting out late, and a stop on the second does not change that.
func TestAForbiddenMoveBlamesNoEarlierTrip(t *testing.T) {
	w := triangle()
	w.trucks(2, 1000, 1000)
	w.Rules.DriverHours = model.EUHours
	w.Stations[0].Opens, w.Stations[0].Closes = hours(6, 9)
	w.Stations[2].Opens, w.Stations[2].Closes = hours(12, 14)
	shift(&w.Trucks[1], 5, 20, 2)
	w.Trucks[1].MaxDuty = model.Minutes(300)
	_, err := restOf(t, w.Problem, w.dispatch(t, "T1 A", "T2 C", "T2 B")).Move(model.Pick{Station: "A"}, model.Place{Truck: "T2", Trip: 2})
	wantText(t, fmt.Sprint(err), "reaches station A", "after it closes")
}

func TestALockedTripNeitherGainsNorLosesAStop(t *testing.T) {
	w := triangle()
	w.trucks(2, 1000, 1000, 1000)
	d := w.dispatch(t, "T1 A B", "T2 C")
	w.Locks = []model.Itinerary{{Truck: "T1", Stations: []string{"A", "B"}}}
	for station, truck := range map[string]string{"A": "T2", "C": "T1"} {
		_, err := restOf(t, w.Problem, d).Move(model.Pick{Station: station}, model.Place{Truck: truck})
		wantText(t, fmt.Sprint(err), "is locked")
	}
}

func TestAStopGoesOffThePlanAndOntoANewTrip(t *testing.T) {
	w := triangle()
	w.truck(1000, 1000)
	shift(w.truck(1000, 1000), 6, 18, 2)
	off := w.move(t, w.dispatch(t, "T1 A B", "T2 C"), model.Pick{Station: "A"}, model.Place{}, 40+60, "T1 B", "T2 C")
	wantText(t, fmt.Sprint(off.Plan.Unserved), "A diesel", "a dispatcher took it off truck T1")

	on := w.move(t, model.Dispatched{Plan: off.Plan, Orders: off.Problem.Orders},
		model.Pick{Station: "A"}, model.Place{Truck: "T2", Trip: 1, NewTrip: true}, 40+20+60, "T1 B", "T2 A", "T2 C")
	if on.Detail != "station A is put on truck T2, as stop 1 of trip 1" || len(on.Plan.Unserved) > 0 {
		t.Errorf("the move says %q, and leaves %v", on.Detail, on.Plan.Unserved)
	}
}

func TestAMoveFollowsTheOrdersAndTrucksOfToday(t *testing.T) {
	day := func() (town, model.Dispatched) {
		w := triangle()
		w.trucks(3, 1000, 1000, 2000)
		return w, w.dispatch(t, "T1 A B", "T2 C")
	}
	t.Run("a late order joins its station's stop", func(t *testing.T) {
		w, d := day()
		w.order("C", 2000).Product = "petrol"
		moved := w.move(t, d, model.Pick{Station: "C", Unplanned: true}, model.Place{Truck: "T2"}, 105, "T1 A B", "T2 C")
		if loads := moved.Plan.Trips[1].Stops[0].Loads; len(loads) != 2 || len(moved.Plan.Unserved) > 0 {
			t.Errorf("C gets %v, and %v is left", loads, moved.Plan.Unserved)
		}
	})
	t.Run("a cancelled order leaves its trip, and a raised one is loaded anew", func(t *testing.T) {
		w, d := day()
		w.Orders = w.Orders[1:]
		w.Orders[0].Litres = 2000
		moved := w.move(t, d, model.Pick{Station: "C"}, model.Place{Truck: "T3"}, 40+60, "T1 B", "T3 C")
		if load := moved.Plan.Trips[0].Stops[0].Loads[0]; load.Litres != 2000 || load.Compartment != 3 {
			t.Errorf("B gets %+v", load)
		}
	})
	t.Run("the other stops of a truck that is out of service wait for a place", func(t *testing.T) {
		w, d := day()
		w.Trucks[0].Unavailable = true
		moved := w.move(t, d, model.Pick{Station: "A", Truck: "T1", Trip: 1}, model.Place{Truck: "T3"}, 60+20, "T2 C", "T3 A")
		wantText(t, moved.Detail, "are now on none: B")
		wantText(t, fmt.Sprint(moved.Plan.Unserved), "B diesel", "truck T1 is out of service")
	})
}

func TestThePiecesOfASplitOrderBecomeOneOnOneTrip(t *testing.T) {
	w := newTown("D A 10")
	w.Rules.SplitOrders = true
	w.order("A", 2000)
	w.trucks(2, 1000)
	d := w.dispatch(t, "T1 A", "T2 A")
	_, err := restOf(t, w.Problem, d).Move(model.Pick{Station: "A"}, model.Place{Truck: "T2"})
	wantText(t, fmt.Sprint(err), "several stops")

	w.Trucks[1].Compartments = []model.Litres{1000, 1000}
	w.move(t, d, model.Pick{Station: "A", Truck: "T1"}, model.Place{Truck: "T2"}, 20, "T2 A")
}

func TestAMoveLeavesATopUpRoundAsItIs(t *testing.T) {
	w := triangle()
	w.trucks(2, 1000, 1000)
	w.truck(4000).Loading = model.Metered
	w.Orders[2].TopUp = true
	d := w.dispatch(t, "T1 A B")
	moved := w.move(t, d, model.Pick{Station: "A"}, model.Place{Truck: "T2"}, 40+20, "T1 B", "T2 A")
	if len(d.Plan.Rounds) != 1 || !reflect.DeepEqual(moved.Plan.Rounds, d.Plan.Rounds) {
		t.Errorf("the rounds were %v, and are %v", d.Plan.Rounds, moved.Plan.Rounds)
	}
	_, err := restOf(t, w.Problem, d).Move(model.Pick{Station: "C"}, model.Place{Truck: "T2"})
	wantText(t, fmt.Sprint(err), "top-up round")
}

// sampleDay gives days that mix the rules, with their plans.
func sampleDay(t *testing.T, seed uint64) (*model.Problem, *model.Plan) {
	t.Helper()
	problem := sample.Working(seed, 9, 5)
	if seed%3 == 0 {
		problem = sample.Mixed(seed, 9, 5)
	}
	problem, err := solver.MakeOrders(solver.Screen(problem))
	if err != nil {
		t.Fatal(err)
	}
	plan, err := solver.Solve(t.Context(), problem, model.Options{Method: model.Anneal, Iterations: 300, Threads: 1, Seed: seed})
	if err != nil {
		t.Fatal(err)
	}
	return problem, plan
}

func TestAMoveDoesWhatItsOfferSaid(t *testing.T) {
	var made, refused int
	for seed := range uint64(50) {
		problem, plan := sampleDay(t, seed)
		day, _ := model.NewDay(problem)
		r := rand.New(rand.NewPCG(seed, 3))
		for range 6 {
			pick := model.Pick{Station: problem.Stations[r.IntN(len(problem.Stations))].Code, Unplanned: r.IntN(4) == 0}
			if len(plan.Trips) > 0 && r.IntN(2) == 0 {
				trip := plan.Trips[r.IntN(len(plan.Trips))]
				pick = model.Pick{Station: trip.Stops[r.IntN(len(trip.Stops))].Station, Truck: trip.Truck, Trip: trip.Number}
			}
			rest := restOf(t, problem, model.Dispatched{Plan: plan, Orders: problem.Orders})
			offers, _ := rest.Offers(pick)
			for _, at := range r.Perm(len(offers)) {
				offer, before := offers[at], plan
				moved, err := rest.Move(pick, offer.Place)
				if (err != nil) != (offer.Broken != "") {
					t.Fatalf("seed %d, %+v: the offer is %+v, and the move gives %v", seed, pick, offer, err)
				}
				if err != nil {
					refused++
					continue
				}
				made, plan = made+1, moved.Plan
				if err := day.Verify(plan); err != nil || plan.Cost.Total-before.Cost.Total != offer.Extra {
					t.Fatalf("seed %d, %+v: the offer is %+v, and the plan costs %s more: %v", seed, pick, offer, plan.Cost.Total-before.Cost.Total, err)
				}
				for _, trip := range before.Trips {
					left := trip.Truck == offer.Truck || slices.ContainsFunc(before.Trips, func(other model.Trip) bool {
						return other.Truck == trip.Truck && slices.ContainsFunc(other.Stops, func(s model.Stop) bool { return s.Station == pick.Station })
					})
					if !left && !slices.ContainsFunc(plan.Trips, func(other model.Trip) bool { return reflect.DeepEqual(trip, other) }) {
						t.Fatalf("seed %d, %+v to %+v: trip %d of truck %s has changed too", seed, pick, offer, trip.Number, trip.Truck)
					}
				}
				break
			}
		}
	}
	if made < 60 || refused < 60 {
		t.Errorf("only %d moves were made and %d refused", made, refused)
	}
}

// BenchmarkOffers prices every place for one stop of a day of 400 stations, from the problem and the plan.
func BenchmarkOffers(b *testing.B) {
	for name, problem := range map[string]*model.Problem{"core rules": sample.Fuel(1, 400), "shifts and terminals": sample.Working(2, 400, 130)} {
		b.Run(name, func(b *testing.B) {
			plan, err := solver.Solve(b.Context(), problem, model.Options{Method: model.Anneal, Iterations: 2000, Threads: 1})
			if err != nil {
				b.Fatal(err)
			}
			var picks, places, legal int
			for b.Loop() {
				trip := plan.Trips[picks%len(plan.Trips)]
				offers, err := restOf(b, problem, model.Dispatched{Plan: plan, Orders: problem.Orders}).
					Offers(model.Pick{Station: trip.Stops[0].Station, Truck: trip.Truck, Trip: trip.Number})
				if err != nil {
					b.Fatal(err)
				}
				picks, places = picks+1, places+len(offers)
				legal += len(slices.DeleteFunc(offers, func(o model.Offer) bool { return o.Broken != "" }))
			}
			b.ReportMetric(float64(places)/float64(picks), "places/op")
			b.ReportMetric(float64(legal)/float64(picks), "legal/op")
		})
	}
}
