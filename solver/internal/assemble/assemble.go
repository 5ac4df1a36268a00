// Package assemble writes a solution as a plan: it gives the routes their trucks,
// their timetables and the litres in each compartment.
package assemble

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/loading"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/internal/timetable"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Plan writes a solution's trips and prices them. Its reasons and notes are still to come.
func Plan(in *routing.Instance, solution *routing.Solution) *model.Plan {
	e, routes := in.NewEvaluator(), slices.Clone(solution.Routes)
	tidyPieces(in, e, routes)
	trucks := chooseTrucks(in, e, routes)
	keepProducts(in, routes, trucks)
	Retime(in, e, routes)
	byTruck := make([][]model.Trip, len(in.Day.Trucks))
	for i, route := range routes {
		byTruck[trucks[i]] = Trips(in, e, trucks[i], route)
	}
	// Solve verifies the whole plan, so the broken rules are not read here.
	plan, _ := in.Day.CheckTimetable(slices.Concat(byTruck...))
	return &plan
}

// Retime gives legal routes the timetables that are best for the printed plan.
func Retime(in *routing.Instance, e *routing.Evaluator, routes []routing.Route) {
	ledger, passes := in.NewLedger(routes...), 1
	if in.Coupled {
		// A truck that loads later can leave a bay to one that was timed before it.
		passes = 2
	}
	for range passes {
		for i := range routes {
			r := &routes[i]
			price, ok := e.Timetable(r.Type, r.Visits, routing.Beside{Ledger: ledger, Own: r.Use})
			if ok && (r.Use == nil || price.Cost <= r.Cost+routing.Tolerance) {
				ledger.Replace(r.Use, price.Use)
				r.Price = price
			}
		}
	}
}

// Trips writes a route that has its timetable as the trips of a truck of its type.
func Trips(in *routing.Instance, e *routing.Evaluator, truck int, route routing.Route) []model.Trip {
	day, turns := in.Day, in.Fleet.Terms[truck].Turns
	loads := finalLoads(in, e, truck, route)
	var trips []model.Trip
	var times []timetable.Times
	if route.Use != nil {
		times = route.Use.Times
	}
	for shift, part := range routing.Shifts(route.Visits) {
		first := len(trips)
		for at, stops := range routing.Trips(part) {
			trips = append(trips, model.Trip{
				Truck: day.Trucks[truck].Code, Shift: turns[shift].Number, Depot: day.Code(part[at].Site), Stops: Stops(day, stops, loads[len(trips)]),
			})
		}
		if len(times) > 0 {
			setTimes(day, trips[first:], &times[0])
			times = times[1:]
		}
	}
	return trips
}

// setTimes writes a shift's timetable into its trips. It has a task for each loading and stop, and one for the way home.
func setTimes(day *model.Day, trips []model.Trip, times *timetable.Times) {
	trips[0].Approach = &model.Approach{LeavesAt: day.At(times.Start)}
	task, breaks := 0, times.Breaks
	for i := range trips {
		trip := &trips[i]
		trip.LoadsAt = day.At(times.Starts[task])
		for stop := range trip.Stops {
			trip.Stops[stop].StartsAt = day.At(times.Starts[task+1+stop])
		}
		task += 1 + len(trip.Stops)
		for ; len(breaks) > 0 && (breaks[0].Task < task || breaks[0].Task == task && breaks[0].OnRoad); breaks = breaks[1:] {
			trip.Breaks = append(trip.Breaks, model.Break{StartsAt: day.At(breaks[0].From), EndsAt: day.At(breaks[0].To)})
		}
	}
}

// Stops writes a trip's deliveries. Where the loading is nil, the loads are in compartment 0.
func Stops(day *model.Day, visits []*routing.Visit, loaded *loading.Loaded) []model.Stop {
	stops := make([]model.Stop, len(visits))
	index := 0
	for i, v := range visits {
		stop := &stops[i]
		*stop = model.Stop{Station: day.Code(v.Site), Orders: v.Rows, Loads: []model.Load{}}
		for _, item := range v.Items {
			parts := []loading.Part{{Item: index, Compartment: -1, Litres: item.Litres}}
			if loaded != nil {
				parts = loaded.Parts
			}
			for _, part := range parts {
				if part.Item == index {
					stop.Loads = append(stop.Loads, model.Load{Compartment: part.Compartment + 1, Product: item.Product, Tank: item.Tank, Litres: part.Litres})
				}
			}
			if index++; item.Return > 0 {
				stop.Returns = append(stop.Returns, model.Quantity{Product: item.Product, Litres: item.Return})
			}
		}
	}
	return stops
}

// finalLoads takes the litres that the search priced, and arranges them well on the truck. A trip with no loading gets nil.
func finalLoads(in *routing.Instance, e *routing.Evaluator, truck int, route routing.Route) []*loading.Loaded {
	items := in.PricedItems(route.Visits)
	final := make([]*loading.Loaded, len(items))
	chosen, ok := e.Loads(route.Type, route.Visits, true)
	if !ok {
		return final
	}
	// The search loaded the type's first truck, which may have its compartments in another order.
	place, free := []int{}, slices.Clone(in.Fleet.Terms[truck].Fills)
	for _, fill := range in.Fleet.Terms[route.Type.Trucks[0]].Fills {
		at := slices.Index(free, fill)
		place, free[at] = append(place, at), model.Fill{}
	}
	chosen = slices.Clone(chosen)
	for i := range chosen {
		chosen[i].Parts = slices.Clone(chosen[i].Parts)
		for p := range chosen[i].Parts {
			chosen[i].Parts[p].Compartment = place[chosen[i].Parts[p].Compartment]
		}
	}
	for i, loaded := range e.Final(in.Fleet.Hold(truck), items, chosen, in.Day.Rules.RackStep()) {
		final[i] = &loaded
	}
	return final
}
