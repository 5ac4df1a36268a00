package exact

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/partition"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// grades is how finely the room left on a truck is counted.
const grades = 48

// completion bounds from below the reduced cost with which a route can go on from a
// visit to its end. The bound relaxes the rules: visits may repeat, though not
// at once after one other, and only stops and litres are limited.
type completion struct {
	n, depth int32
	unit     model.Litres
	// legs is the cost of each leg with the cheapest call at its end, and litres the least for each station.
	legs   []float64
	litres []model.Litres
	// The tables are by stops left, grade of room left and visit. plain leaves out
	// the regions' prices; withRegions earns one on every leg into its region.
	plain, withRegions []path
	// gains is what each visit could at most take off the reduced cost.
	gains []float64
}

// path is the cheapest path to the depot, and the best that starts with another visit.
type path struct {
	best, second float64
	via          int32
}

func (e *completion) at(table []path, stops, grade int32) []path {
	return table[(stops*(grades+1)+grade)*e.n:][:e.n]
}

// prepare fills the tables for the labeller's class and prices, and returns the work done.
func (e *completion) prepare(l *labeller) int64 {
	in, c := l.in, l.class
	e.n, e.unit = in.N, c.Room/grades+1
	e.listLegs(l)
	e.gains = e.gains[:0]
	for v := range in.N {
		cheapest := routing.NoRoad
		for u := range in.Size {
			if u != v {
				cheapest = min(cheapest, e.legs[in.At(u, v)])
			}
		}
		e.gains = append(e.gains, max(0, l.prices.Visits[v]-cheapest))
	}
	e.plain, e.withRegions = e.plain[:0], e.withRegions[:0]
	if c.MaxTrips > 1 {
		return 1
	}

	e.depth = 0
	room := c.Room
	for _, litres := range slices.Sorted(slices.Values(e.litres)) {
		if room -= litres; room >= 0 && e.depth < c.MaxStops {
			e.depth++
		}
	}
	e.depth = max(e.depth-1, 0)
	e.plain = e.fill(e.plain, l, e.legs)
	if slices.ContainsFunc(l.prices.Regions, func(r partition.SetPrice) bool { return r.Price > 0 }) {
		legs := slices.Clone(e.legs)
		for _, r := range l.prices.Regions {
			for from := range in.N {
				for to := range in.N {
					if r.Set.Has(to) && !r.Set.Has(from) {
						legs[in.At(from, to)] -= max(r.Price, 0)
					}
				}
			}
		}
		e.withRegions = e.fill(e.withRegions, l, legs)
	}
	return int64(len(e.plain)+len(e.withRegions)) * int64(e.n) / 2000
}

func (e *completion) listLegs(l *labeller) {
	in, c := l.in, l.class
	e.litres = slices.Repeat([]model.Litres{c.Room + 1}, int(in.N))
	costs := append(slices.Repeat([]float64{routing.NoRoad}, int(in.N)), make([]float64, len(in.Depots))...)
	for v, calls := range l.calls {
		for _, call := range calls {
			for i := 0; i < len(c.Depots) && call.visit.Admits[c.ID] != 0; i++ {
				costs[v] = min(costs[v], l.callCost(call, c.Depots[i].Node)+c.PerSecond*float64(call.visit.Service))
				e.litres[v] = min(e.litres[v], call.visit.Litres)
			}
		}
	}
	e.legs = e.legs[:0]
	for from := range in.Size {
		for to := range in.Size {
			e.legs = append(e.legs, in.LegCost(c, from, to)+costs[to])
		}
	}
}

func (e *completion) fill(table []path, l *labeller, legs []float64) []path {
	in, c := l.in, l.class
	size := int((e.depth + 1) * (grades + 1) * e.n)
	table = slices.Grow(table, size)[:size]
	onward := make([]path, e.n)
	for stops := range e.depth + 1 {
		for grade := range int32(grades + 1) {
			for u := range e.n {
				onward[u] = path{routing.NoRoad, routing.NoRoad, -1}
				if left := grade - int32(e.litres[u]/e.unit); stops > 0 && left >= 0 {
					w, price := e.at(table, stops-1, left)[u], l.prices.Visits[u]
					onward[u] = path{w.best - price, w.second - price, w.via}
				}
			}
			row := e.at(table, stops, grade)
			for v := range e.n {
				row[v] = bestPath(v, legs[in.At(v, c.Parks[len(c.Duties)].Node)], legs[in.At(v, 0):][:e.n], onward)
			}
		}
	}
	return table
}

func bestPath(v int32, home float64, legs []float64, onward []path) path {
	w := path{home, routing.NoRoad, -1}
	for u, leg := range legs {
		next := &onward[u]
		cost := leg + next.best
		if cost >= w.second || int32(u) == v {
			continue
		}
		if next.via == v {
			cost = leg + next.second
		}
		if cost < w.best {
			w = path{cost, w.best, int32(u)}
		} else if cost < w.second {
			w.second = cost
		}
	}
	return w
}

// pending is all that a route could still gain outside the plain table: the
// regions it has not called at and, with several trips, the visits not yet on it.
func (e *completion) pending(l *labeller, from *label) (gain float64) {
	for _, r := range l.prices.Regions {
		if r.Price > 0 && from.set.Shared(r.Set) == 0 {
			gain += r.Price
		}
	}
	for v, g := range e.gains {
		if l.class.MaxTrips > 1 && !from.set.Has(int32(v)) {
			gain += g
		}
	}
	return gain
}

// after gives the bounds on leaving a visit with so many stops and litres left on
// the trip. What is pending is still to come off the plain one.
func (e *completion) after(v, stops int32, room model.Litres) (plain, withRegions float64) {
	if len(e.plain) == 0 {
		return e.gains[v], -routing.NoRoad
	}
	stops, grade, withRegions := min(stops, e.depth), int32(room/e.unit), -routing.NoRoad
	if len(e.withRegions) > 0 {
		withRegions = e.at(e.withRegions, stops, grade)[v].best
	}
	return e.at(e.plain, stops, grade)[v].best, withRegions
}
