package routing_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fuelplan/fuelplan/solver/internal/assemble"
	"github.com/fuelplan/fuelplan/solver/internal/compile"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/internal/sample"
	"github.com/fuelplan/fuelplan/solver/model"
)

// drawRoute gives a class a few trips of a few stations, at any of its depots and in any of its shifts.
func drawRoute(r *rand.Rand, in *routing.Instance, c *routing.Class) (route []*routing.Visit) {
	shift := 0
	for _, node := range r.Perm(int(in.N))[:min(1+r.IntN(4), int(in.N))] {
		v := in.Stations[node].Whole
		if v == nil {
			continue
		}
		if route == nil || r.IntN(2) == 0 {
			if shift+1 < len(c.Duties) && r.IntN(2) == 0 {
				shift++
				route = append(route, c.Parks[shift])
			}
			route = append(route, c.Depots[r.IntN(len(c.Depots))])
		}
		route = append(route, v)
	}
	return route
}

// What the search scores is what the check prices, and it refuses nothing that the check finds legal.
func TestARouteIsEvaluatedAsTheCheckJudgesIt(t *testing.T) {
	var legal, illegal int
	for seed := range uint64(150) {
		problem := sample.Working(seed, 8, 3)
		problem.Pins, problem.Previous = nil, nil
		day, err := model.NewDay(problem)
		if err != nil {
			t.Fatal(err)
		}
		in, r := compile.Day(day), rand.New(rand.NewPCG(seed, 5))
		e := in.NewEvaluator()
		for try := 0; try < 40 && len(in.Types) > 0; try++ {
			kind := in.Types[r.IntN(len(in.Types))]
			route := routing.Route{Type: kind, Visits: drawRoute(r, in, kind.Class)}
			if route.Visits == nil || !e.FitsRoute(kind, route.Visits) {
				continue
			}
			price, ok := e.Evaluate(kind, route.Visits, routing.Beside{})
			if ok {
				route.Price, _ = e.Timetable(kind, route.Visits, routing.Beside{})
			}
			// Without a timetable, the check lets everything happen as early as it can.
			plan, broken := day.CheckTimetable(assemble.Trips(in, e, kind.Trucks[0], route))
			if ok != (len(broken) == 0) {
				t.Fatalf("day %d: the evaluator says %v, and the check %q of %+v", seed, ok, broken, plan.Trips)
			}
			if !ok {
				illegal++
				continue
			}
			legal++
			for _, v := range route.Visits {
				price.Cost += v.Base
			}
			if want := (plan.Cost.Total + plan.Deviation).Float(); math.Abs(price.Cost-want) > 1e-3 {
				t.Fatalf("day %d: the evaluator's price is %v, and the check's %v for %+v", seed, price.Cost, want, plan.Trips)
			}
		}
	}
	if min(legal, illegal) < 300 {
		t.Errorf("the draw tests too little: %d routes are legal and %d are not", legal, illegal)
	}
}
