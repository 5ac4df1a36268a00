package solver_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/solver"
	"github.com/fuelplan/fuelplan/solver/model"
)

// at is a time of the town's day, such as "09:30".
func at(clock string) time.Time {
	t, err := time.Parse("2006-01-02 15:04", "2027-03-02 "+clock)
	if err != nil {
		panic(err)
	}
	return t
}

// morning is the triangle with 20 minutes at each stop, and trucks that work from 08:00 to 18:00.
// T1 has left for A, B and C, where it is due at 08:10, 08:45 and 09:20.
func morning(t *testing.T, trips int, ended ...model.EndedStop) (town, model.Dispatched) {
	t.Helper()
	w := triangle()
	w.Rules.ServiceTime, w.Rules.LoadTime = model.Minutes(20), 0
	for range 2 {
		shift(w.truck(1000, 1000, 1000), 8, 18, trips)
	}
	d := w.dispatch(t, "T1 A B C")
	d.Loaded, d.Now = []model.LoadedTrip{{Truck: "T1", Trip: 1, At: at("08:00"), Ended: ended}}, 10*3600
	return w, d
}

func planRest(t *testing.T, problem *model.Problem, d model.Dispatched) *model.Revision {
	t.Helper()
	rest := restOf(t, problem, d)
	plan, err := solver.Solve(t.Context(), rest.Problem(), model.Options{Method: model.Anneal, Iterations: 300, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	return rest.Join(plan)
}

// wantTimes holds trips to lines such as "T1/1 08:00 A 08:10 home 08:40", with the start of each stop.
func wantTimes(t *testing.T, plan *model.Plan, cost float64, want ...string) {
	t.Helper()
	var got []string
	for _, trip := range plan.Trips {
		line := fmt.Sprintf("%s/%d %s", trip.Truck, trip.Number, trip.LeavesAt.Format("15:04"))
		for _, stop := range trip.Stops {
			line += " " + stop.Station + stop.StartsAt.Format(" 15:04")
		}
		got = append(got, line+trip.ReturnsAt.Format(" home 15:04"))
	}
	if !slices.Equal(got, want) || plan.Cost.Total != model.MoneyOf(cost) {
		t.Errorf("the plan costs %s, want %v, and is\n%s\nwant\n%s\n%v", plan.Cost.Total, cost, strings.Join(got, "\n"), strings.Join(want, "\n"), plan.Unserved)
	}
}

func TestTheRestOfADay(t *testing.T) {
	doneA := model.EndedStop{Station: "A", At: at("08:30")}
	t.Run("a late truck keeps its load, and goes on from its last stop", func(t *testing.T) {
		w, d := morning(t, 1, model.EndedStop{Station: "A", At: at("09:55")})
		plan := planRest(t, w.Problem, d).Plan
		wantTimes(t, plan, 70, "T1/1 08:00 A 09:35 B 10:10 C 10:45 home 11:35")
		for i, stop := range plan.Trips[0].Stops {
			if was := d.Plan.Trips[0].Stops[i].Loads; !slices.Equal(stop.Loads, was) {
				t.Errorf("%s was loaded as %v, and now as %v", stop.Station, was, stop.Loads)
			}
		}
	})
	t.Run("a stop that is not recorded is not planned in the past", func(t *testing.T) {
		w, d := morning(t, 1, doneA)
		wantTimes(t, planRest(t, w.Problem, d).Plan, 70, "T1/1 08:00 A 08:10 B 10:00 C 10:35 home 11:25")
	})
	t.Run("stops that were made in another order are shown in it", func(t *testing.T) {
		w, d := morning(t, 1, model.EndedStop{Station: "B", At: at("09:50")})
		wantTimes(t, planRest(t, w.Problem, d).Plan, 20+15+15+30, "T1/1 08:00 B 09:30 A 10:05 C 10:40 home 11:30")
	})
	t.Run("a late truck goes first to the station that closes", func(t *testing.T) {
		w, d := morning(t, 1, doneA)
		w.Stations[2].Opens, w.Stations[2].Closes = hours(6, 10)
		wantTimes(t, planRest(t, w.Problem, d).Plan, 60, "T1/1 08:00 A 08:10 C 10:00 B 10:35 home 11:15")
	})
	t.Run("a station that has closed is named", func(t *testing.T) {
		w, d := morning(t, 1, doneA)
		w.Stations[2].Opens, w.Stations[2].Closes = hours(6, 9)
		wantText(t, fmt.Sprint(planRest(t, w.Problem, d).Plan.Notes), "loaded for station C, and can no longer get there within its hours")
	})
	t.Run("the orders of a truck that breaks down go to another", func(t *testing.T) {
		w, d := morning(t, 1, doneA)
		w.Trucks[0].Unavailable, w.Previous = true, d.Plan.Itineraries()
		w.Stations[1].Opens, w.Stations[1].Closes = new(model.Clock(0)), new(model.Clock(10*3600+1800))
		plan := planRest(t, w.Problem, d).Plan
		wantTimes(t, plan, 20+65, "T1/1 08:00 A 08:10 home 08:40", "T2/1 10:00 B 10:20 C 10:55 home 11:45")
		if want := []model.Change{{Station: "B", FromTruck: "T1", ToTruck: "T2"}, {Station: "C", FromTruck: "T1", ToTruck: "T2"}}; !slices.Equal(plan.Changes, want) {
			t.Errorf("the changes are %v, want %v", plan.Changes, want)
		}
	})
	t.Run("a truck that breaks down before its first stop gives up the trip", func(t *testing.T) {
		w, d := morning(t, 1)
		w.Trucks[0].Unavailable = true
		revision := planRest(t, w.Problem, d)
		if trips := revision.Plan.Trips; len(trips) != 1 || trips[0].Truck != "T2" || len(trips[0].Stops) != 3 || len(revision.Unloaded) != 1 {
			t.Errorf("the trips are %q, and %v is given up", tripsOf(revision.Plan), revision.Unloaded)
		}
	})
	t.Run("a late order for a station that is done waits for the truck to come back", func(t *testing.T) {
		w, d := morning(t, 2, doneA)
		w.Trucks = w.Trucks[:1]
		w.order("A", 1000).ID = 9
		wantTimes(t, planRest(t, w.Problem, d).Plan, 70+20, "T1/1 08:00 A 08:10 B 10:00 C 10:35 home 11:25", "T1/2 11:25 A 11:35 home 12:05")
	})
	t.Run("an order that is raised after loading leaves a remainder, and one that is cancelled stays aboard", func(t *testing.T) {
		w, d := morning(t, 1, doneA)
		w.Orders[0].Litres, w.Orders = 2000, w.Orders[:2]
		plan := planRest(t, w.Problem, d).Plan
		wantTimes(t, plan, 70+20, "T1/1 08:00 A 08:10 B 10:00 C 10:35 home 11:25", "T2/1 10:00 A 10:10 home 10:40")
		wantText(t, fmt.Sprint(plan.Notes), "station C for 1,000 l of diesel is cancelled")
	})
	t.Run("an order that was imported again is not delivered twice", func(t *testing.T) {
		w, d := morning(t, 1, doneA)
		w.Orders[0].ID = 99
		wantTimes(t, planRest(t, w.Problem, d).Plan, 70, "T1/1 08:00 A 08:10 B 10:00 C 10:35 home 11:25")
	})
	t.Run("a failed stop is tried again, if the allocation has litres left", func(t *testing.T) {
		w, d := morning(t, 1, model.EndedStop{Station: "A", At: at("08:30"), Failed: true})
		wantTimes(t, planRest(t, w.Problem, d).Plan, 70+20, "T1/1 08:00 A 08:10 B 10:00 C 10:35 home 11:25", "T2/1 10:00 A 10:10 home 10:40")
		w.Supply = []model.Supply{{Depot: "D", Product: "diesel", Available: new(model.Litres(3500))}}
		if left := planRest(t, w.Problem, d).Plan.Unserved; len(left) != 1 || left[0].Cause != model.CauseSupply {
			t.Errorf("with 500 l left, the unserved are %v", left)
		}
	})
	t.Run("the driving of the morning counts", func(t *testing.T) {
		w, d := morning(t, 2, doneA)
		w.Trucks, w.Rules.MaxDriving = w.Trucks[:1], model.Minutes(70+19)
		w.order("A", 1000).ID = 9
		if left := planRest(t, w.Problem, d).Plan.Unserved; len(left) != 1 {
			t.Errorf("a trip of 20 minutes is planned with 19 left: the unserved are %v", left)
		}
	})
	t.Run("what is aboard cannot be moved, and a late order can", func(t *testing.T) {
		w, d := morning(t, 1, doneA)
		w.order("A", 1000).ID = 9
		_, err := restOf(t, w.Problem, d).Move(model.Pick{Station: "B"}, model.Place{Truck: "T2"})
		wantText(t, fmt.Sprint(err), "delivered or aboard")
		moved := w.move(t, d, model.Pick{Station: "A"}, model.Place{Truck: "T2"}, 70+20, "T1 A B C", "T2 A")
		wantTimes(t, moved.Plan, 70+20, "T1/1 08:00 A 08:10 B 10:00 C 10:35 home 11:25", "T2/1 10:00 A 10:10 home 10:40")
	})
}

// A day that has gone just as planned, and is then planned again, must be legal from morning to night.
func TestTheLoadedTripsAndTheRestPassTheCheckTogether(t *testing.T) {
	continued := 0
	for seed := uint64(200); seed < 280; seed++ {
		problem, plan := sampleDay(t, seed)
		if len(plan.Trips) == 0 {
			continue
		}
		day, _ := model.NewDay(problem)
		now := plan.Trips[int(seed)%len(plan.Trips)].LeavesAt.Add(time.Duration(seed%4) * 25 * time.Minute)
		d := model.Dispatched{Plan: plan, Orders: problem.Orders, Now: model.Seconds(now.Sub(day.At(0)).Seconds())}
		for _, trip := range plan.Trips {
			loaded := model.LoadedTrip{Truck: trip.Truck, Trip: trip.Number, At: trip.LeavesAt}
			for _, stop := range trip.Stops {
				if stop.StartsAt.Before(now) {
					loaded.Ended = append(loaded.Ended, model.EndedStop{Station: stop.Station, At: stop.LeavesAt})
				}
			}
			if !trip.LeavesAt.After(now) {
				d.Loaded = append(d.Loaded, loaded)
			}
		}
		again := planRest(t, problem, d).Plan
		for _, trip := range again.Trips {
			loaded := slices.ContainsFunc(d.Loaded, func(l model.LoadedTrip) bool { return l.Truck == trip.Truck && l.Trip == trip.Number })
			switch {
			case loaded && !slices.ContainsFunc(plan.Trips, func(was model.Trip) bool { return reflect.DeepEqual(was.Stops, trip.Stops) }):
				t.Errorf("seed %d: the stops of the loaded trip %d of %s have changed", seed, trip.Number, trip.Truck)
			case !loaded && trip.LoadsAt.Before(now):
				t.Errorf("seed %d: trip %d of %s loads at %v, before %v", seed, trip.Number, trip.Truck, trip.LoadsAt, now)
			case !loaded && trip.Number > 1:
				continued++
			}
		}
		checked, broken := day.CheckTimetable(again.Trips)
		// A row that was left out in the morning may now have a visit of its own, or join the remainder of a split order.
		// That remainder may also find no truck, and is then listed as unserved.
		broken = slices.DeleteFunc(broken, func(rule string) bool {
			return strings.Contains(rule, "is visited") || problem.Rules.SplitOrders && slices.ContainsFunc(again.Unserved, func(u model.Unserved) bool {
				return strings.HasPrefix(rule, "station "+u.Station+" gets")
			})
		})
		if slices.ContainsFunc(broken, func(rule string) bool { return strings.Contains(rule, "share only some rows") }) {
			continue
		}
		if off := (checked.Cost.Total - again.Cost.Total).Float(); len(broken) > 0 || max(off, -off) > 0.01 {
			t.Errorf("seed %d: the plan states %s and costs %s, and breaks %q", seed, again.Cost.Total, checked.Cost.Total, broken)
		}
	}
	if continued < 5 {
		t.Errorf("only %d trucks went on to a later trip", continued)
	}
}
