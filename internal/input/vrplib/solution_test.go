package vrplib

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/fuelplan/fuelplan/solver/model"
)

// check loads the routes, given by vehicle from 1, and has the model judge them.
func check(in *Instance, routes map[int][]int) (model.Plan, []string) {
	var trips []model.Trip
	for vehicle, customers := range routes {
		trip := model.Trip{Truck: strconv.Itoa(vehicle)}
		for _, customer := range customers {
			if customer < in.depots {
				trips, trip.Stops = append(trips, trip), nil
				continue
			}
			order := in.Problem.Orders[customer-in.depots]
			stop := model.Stop{Station: order.Station, Loads: []model.Load{{Compartment: 1, Product: product, Litres: order.Litres}}}
			if order.ReturnLitres > 0 {
				stop.Returns = []model.Quantity{{Product: product, Litres: order.ReturnLitres}}
			}
			trip.Stops = append(trip.Stops, stop)
		}
		trips = append(trips, trip)
	}
	// Check sets out as early as it can, and would count the waiting as duty. Price judges the duration.
	for i := range in.Problem.Trucks {
		in.Problem.Trucks[i].MaxDuty = 0
	}
	day, err := model.NewDay(in.Problem)
	if err != nil {
		panic(err)
	}
	return day.Check(trips)
}

func TestASolutionHasThePublishedKindOfCost(t *testing.T) {
	for _, c := range []struct {
		sample string
		routes map[int][]int
		want   string
		cost   float64
	}{
		// 5 + 5 + 10, and 1 + 3 + 4. Like vehicles are numbered from 1.
		{"small.vrp", map[int][]int{2: {1, 2}, 4: {3, 4}}, "Route #1: 1 2\nRoute #2: 3 4\nCost 28\n", 28},
		// (1000 + 50 × 60 + 3000 + 200 × 200√2) / 100. Unlike vehicles keep their numbers.
		{"fleet.vrp", map[int][]int{1: {2}, 3: {1}}, "Route #1: 2\nRoute #3: 1\nCost 635.69\n", 70 + 400*math.Sqrt2},
		// 3.6 + 10.8 + 14.4
		{"windows.vrp", map[int][]int{1: {1, 2}}, "Route #1: 1 2\nCost 28.8\n", 28.8},
		// (25000 + 21200 + 10000) / 10000
		{"pickups.vrpspd", map[int][]int{1: {2, 1}}, "Route #1: 2 1\nCost 5.62\n", 5.62},
		// 10 + 5 + 5 from the first depot, and 2 × 1.414 from the second.
		{"depots.vrp", map[int][]int{1: {3, 2}, 2: {4}}, "Route #1: 3 2\nRoute #2: 4\nCost 22.83\n", 22.828},
		// 5 + 5 + 10, and after a reload 2 × 3.6.
		{"trips.vrp", map[int][]int{1: {1, 2, 0, 3}}, "Route #1: 1 2 0 3\nCost 27.2\n", 27.2},
	} {
		in := parse(t, sample(t, c.sample))
		plan, broken := check(in, c.routes)
		if len(broken) > 0 || math.Abs(plan.Cost.Total.Float()-c.cost) > 0.002 {
			t.Errorf("%s: the model finds %s and %q", c.sample, plan.Cost.Total, broken)
		}
		var out strings.Builder
		if err := in.WriteSolution(&out, &plan); err != nil || out.String() != c.want {
			t.Errorf("%s: got %q and %v, want %q", c.sample, out.String(), err, c.want)
		}
		if cost, err := in.Price(strings.ReplaceAll(c.want, "Cost ", "Cost 9")); err != nil || math.Abs(cost-c.cost) > 1e-9 {
			t.Errorf("%s: priced at %v and %v", c.sample, cost, err)
		}
	}
}

func TestCustomersLeftOutAreNamed(t *testing.T) {
	in := parse(t, sample(t, "small.vrp"))
	plan, _ := check(in, map[int][]int{1: {1, 2}})
	plan.Unserved = []model.Unserved{{Station: "3"}, {Station: "4"}}
	var out strings.Builder
	if err := in.WriteSolution(&out, &plan); err != nil || out.String() != "Route #1: 1 2\nUnserved 3 4\nCost 20\n" {
		t.Errorf("got %q and %v", out.String(), err)
	}
}

func TestAnIllegalSolutionHasNoPrice(t *testing.T) {
	for _, c := range []struct{ sample, solution, want string }{
		{"small.vrp", "Route #1: 1 2 3 4", "route 1 is overloaded after node 0"},
		{"small.vrp", "Route #1: 1 2\nRoute #2: 4", "customer 3 is not visited"},
		{"small.vrp", "Route #1: 1 2\nRoute #2: 3 4 3", "customer 3 is visited twice"},
		{"small.vrp", "Route #1: 1 2\nRoute #1: 3 4", "route 1 is given twice"},
		{"small.vrp", "Route #1: 0 1 2", `customer "0"`},
		{"fleet.vrp", "Route #1: 2\nRoute #2: 1", "route 2 is overloaded"},
		{"fleet.vrp", "Route #1: 2\nRoute #4: 1", `route "4"`},
		{"windows.vrp", "Route #1: 2 1", "route 1 is late at node 1"},             // 14.4 + 5 + 10.8 > 20
		{"pickups.vrpspd", "Route #1: 1 2", "route 1 is overloaded after node 1"}, // 9 - 2 + 8 > 10
		{"depots.vrp", "Route #1: 3 2 4", "route 1 lasts 123.024"},                // out at 50 to reach node 3 by 60, and home at 150 + 2 + 21.024
		{"depots.vrp", "Route #1: 3 0 2\nRoute #2: 4", `customer "0"`},
		{"trips.vrp", "Route #1: 1 3 0 2", "route 1 is late at node 1"}, // node 3's goods are released at 30
		{"trips.vrp", "Route #1: 1 2 3", "route 1 is overloaded"},
	} {
		if _, err := parse(t, sample(t, c.sample)).Price(c.solution); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %s", c.solution, err, c.want)
		}
	}
}

// The file's own rules and the model's check are written apart, and must agree.
func TestTheProblemAllowsWhatTheFileAllows(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		draw := func(least, most int) int { return rapid.IntRange(least, most).Draw(rt, "n") }
		customers := draw(1, 4)
		points, demands, windows := "1 5 5\n", "1 0\n", fmt.Sprintf("1 %d %d\n", draw(0, 3), draw(30, 90))
		for node := 2; node <= customers+1; node++ {
			opens := draw(0, 20)
			points += fmt.Sprintf("%d %d %d\n", node, draw(0, 10), draw(0, 10))
			demands += fmt.Sprintf("%d %d\n", node, draw(0, 4))
			windows += fmt.Sprintf("%d %d %d\n", node, opens, opens+draw(0, 50))
		}
		in := parse(t, fmt.Sprintf("TYPE: VRPTW\nDIMENSION: %d\nCAPACITY: 8\nSERVICE_TIME: %d\nNODE_COORD_SECTION\n%sDEMAND_SECTION\n%sTIME_WINDOW_SECTION\n%s",
			customers+1, draw(0, 5), points, demands, windows))
		order := rapid.Permutation([]int{1, 2, 3, 4}[:customers]).Draw(rt, "order")
		plan, broken := check(in, map[int][]int{1: order})
		cost, err := in.Price("Route #1: " + strings.Trim(fmt.Sprint(order), "[]"))
		if (err == nil) != (len(broken) == 0) || err == nil && math.Abs(cost-plan.Cost.Total.Float()) > 1e-6 {
			rt.Fatalf("the file says %v, %v; the model %s, %q", cost, err, plan.Cost.Total, broken)
		}
	})
}
