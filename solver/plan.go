package solver

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// plan gives a solution its trucks, loads, times and reasons.
func (p *planner) plan(solution *routing.Solution) *model.Plan {
	var trips []model.Trip
	topServed := math.MinInt
	for i, t := range p.chooseTrucks(solution.Routes) {
		loaded, _ := p.loadRoute(t, solution.Routes[i].Nodes)
		trips = append(trips, loaded...)
		for _, v := range solution.Routes[i].Nodes {
			if v < p.in.N {
				topServed = max(topServed, topPriority(p.visits[v].Orders))
			}
		}
	}
	place := func(trip model.Trip) int {
		index, _ := p.day.TruckIndex(trip.Truck)
		return index
	}
	slices.SortStableFunc(trips, func(a, b model.Trip) int { return cmp.Compare(place(a), place(b)) })

	// Solve verifies the whole plan, so the broken rules are not read here.
	plan, _ := p.day.Check(trips)
	plan.Unserved = append(plan.Unserved, p.setAside...)
	explained := map[int]bool{}
	for _, v := range solution.Out {
		if visit := p.visits[v]; !explained[visit.Site] {
			explained[visit.Site] = true
			plan.Unserved = append(plan.Unserved, p.leftOut(visit, topServed)...)
		}
	}
	slices.SortStableFunc(plan.Unserved, func(a, b model.Unserved) int {
		siteA, _ := p.day.Site(a.Station)
		siteB, _ := p.day.Site(b.Station)
		return siteA - siteB
	})
	plan.Notes, plan.Changes = slices.Concat(p.notes, p.brokenPins(&plan)), changes(p.day, &plan)
	return &plan
}

// loadRoute loads each trip of a route, and reports by how many litres they miss the orders.
func (p *planner) loadRoute(t *truck, route []int32) (trips []model.Trip, off model.Litres) {
	for nodes := range p.in.Trips(route) {
		calls := make([]call, len(nodes))
		for i, v := range nodes {
			calls[i] = call{p.day.Station(p.visits[v].Site).Code, p.visits[v].Orders}
		}
		trip, missed := p.load(t, calls)
		trips, off = append(trips, trip), off+missed
	}
	return trips, off
}
