package solver_test

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

const tolerance = 0.001

// rank is the ordered litres left out at priorities 2, 1 and 0, the pins broken, and the objective.
type rank struct {
	missed    [3]model.Litres
	pins      int
	objective float64
}

func (r rank) compare(o rank) int {
	if math.Abs(r.objective-o.objective) < tolerance {
		o.objective = r.objective
	}
	return cmp.Or(slices.Compare(r.missed[:], o.missed[:]), r.pins-o.pins, cmp.Compare(r.objective, o.objective))
}

// item is rows of one station, product and tank that are delivered as their sum.
type item struct {
	rows                       []int
	station, product, tank     string
	least, want, most, returns model.Litres
	deviation                  float64 // for a litre
	delivered                  model.Litres
}

// tour is a trip of the plan being tried.
type tour struct {
	truck, shift int
	depot        string
	drops        []drop
	loading      []draw
	changing     int // minutes
}

// answer is a legal plan.
type answer struct {
	rank
	trips []model.Trip
	// grouping says which stations share a truck.
	grouping string
}

// trial is the search through all plans that serve one set of items.
type trial struct {
	*oracle
	items  []*item
	base   rank // of leaving the other rows out
	tours  []tour
	duties []duty
	keep   int
	best   []answer
}

// solve returns the best plan of each grouping of stations, for so many of the best that serve
// the most. It returns nil for the odd day that has too many plans to try.
func (o *oracle) solve(keep int) []answer {
	type choice struct {
		rank
		rows uint
	}
	var choices []choice
	for rows := range uint(1) << len(o.Orders) {
		c := choice{rows: rows}
		for row, order := range o.Orders {
			if rows>>row&1 == 0 && order.LaterCost != nil {
				c.objective += order.LaterCost.Float()
			} else if rows>>row&1 == 0 {
				c.missed[2-order.Priority] += order.Litres
			}
		}
		choices = append(choices, c)
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return a.compare(b.rank) })
	t := trial{oracle: o, keep: keep}
	for _, c := range choices {
		if len(t.best) > 0 && t.best[0].missed != c.missed {
			break
		}
		t.base = c.rank
		if t.group(c.rows, nil); t.steps <= 0 {
			return nil
		}
	}
	return t.best
}

// group tries each way to sum the rows into items.
func (t *trial) group(rows uint, groups [][]int) {
	if rows == 0 {
		t.items = nil
		for _, group := range groups {
			t.items = append(t.items, t.sum(group))
		}
		t.nextShift(0, -1, nil, t.base.objective)
		return
	}
	row := bits.TrailingZeros(rows)
	for i, group := range groups {
		if a, b := t.Orders[group[0]], t.Orders[row]; a.Station == b.Station && a.Product == b.Product && a.Tank == b.Tank {
			with := slices.Clone(groups)
			with[i] = append(slices.Clip(group), row)
			t.group(rows&(rows-1), with)
		}
	}
	t.group(rows&(rows-1), append(slices.Clip(groups), []int{row}))
}

func (o *oracle) sum(rows []int) *item {
	first := o.Orders[rows[0]]
	sum := &item{rows: rows, station: first.Station, product: first.Product, tank: first.Tank}
	for _, row := range rows {
		r := o.Orders[row]
		sum.least, sum.want, sum.most = sum.least+cmp.Or(r.MinLitres, r.Litres), sum.want+r.Litres, sum.most+cmp.Or(r.MaxLitres, r.Litres)
		sum.returns += r.ReturnLitres
		sum.deviation = max(sum.deviation, valueOr(r.DeviationCost, valueOr(o.Rules.DeviationCost, model.MoneyOf(1000))).Float()/1000)
	}
	return sum
}

// bound is the objective that a plan must stay below, if it gives the trucks before this one no more work.
func (t *trial) bound(truck int) float64 {
	if len(t.best) < t.keep {
		return math.Inf(1)
	}
	switch last, broken := t.best[t.keep-1], t.brokenPins(truck); {
	case broken < last.pins:
		return math.Inf(1)
	case broken > last.pins:
		return math.Inf(-1)
	default:
		return last.objective - tolerance
	}
}

// brokenPins counts the pins that can no longer be kept once the trucks before this one are planned.
func (t *trial) brokenPins(truck int) (broken int) {
	for _, pin := range t.Pins {
		pinned := slices.IndexFunc(t.Trucks, func(t model.Truck) bool { return t.Code == pin.Truck })
		kept := some(t.tours, func(r tour) bool {
			return r.truck == pinned && some(r.drops, func(d drop) bool { return d.station == pin.Station })
		})
		if !kept && (pinned < truck || !some(t.items, func(i *item) bool { return i.station == pin.Station })) {
			broken++
		}
	}
	return broken
}

// nextShift plans the shifts after one of a truck's, and the later trucks. cost is all but that of time and deviation.
func (t *trial) nextShift(truck, shift int, held map[int]string, cost float64) {
	if truck == len(t.Trucks) {
		t.judge(cost)
		return
	}
	if shift < 0 {
		held = t.Trucks[truck].LastProducts
	}
	if shift++; shift == len(t.turns[truck]) {
		t.nextShift(truck+1, -1, nil, cost)
		return
	}
	t.nextTrip(truck, shift, 0, t.Trucks[truck].Depot, held, cost)
}

// canFinish reports whether the trips that are left have room for what is still owed.
func (t *trial) canFinish(truck, shift, trips int) bool {
	var room model.Litres
	for i := truck; i < len(t.Trucks); i++ {
		room += t.Trucks[i].Capacity() * model.Litres(max(t.Trucks[i].MaxTrips, 1)*len(t.turns[i]))
	}
	room -= t.Trucks[truck].Capacity() * model.Litres(max(t.Trucks[truck].MaxTrips, 1)*shift+trips)
	for _, i := range t.items {
		room -= max(i.least-i.delivered, 0)
	}
	return room >= 0
}

// drive prices a leg, which is endless if it cannot be driven.
func (t *trial) drive(truck int, from, to string) float64 {
	leg, ok := t.legs[[2]string{from, to}]
	if !ok {
		return math.Inf(1)
	}
	return leg.km*valueOr(t.Trucks[truck].CostPerKm, t.Rules.CostPerKm).Float() + leg.toll
}

// nextTrip goes home from a site after so many trips of a shift, or else loads again.
func (t *trial) nextTrip(truck, shift, trips int, here string, held map[int]string, cost float64) {
	vehicle := &t.Trucks[truck]
	if !t.canFinish(truck, shift, trips) {
		return
	}
	if home := cost + t.drive(truck, here, vehicle.Depot); trips == 0 {
		t.nextShift(truck, shift, held, cost)
	} else if home < t.bound(truck) && t.canFinish(truck, shift+1, 0) {
		if d := t.dutyOf(trips, vehicle.Depot); t.schedule(&d) != nil {
			t.duties = append(t.duties, d)
			t.nextShift(truck, shift, held, home)
			t.duties = t.duties[:len(t.duties)-1]
		}
	}
	if trips == max(vehicle.MaxTrips, 1) || trips > 0 && t.schedule(new(t.dutyOf(trips, here))) == nil {
		return
	}
	if len(t.tours) == 0 || t.tours[len(t.tours)-1].truck != truck {
		cost += vehicle.FixedCost.Float()
	}
	for _, depot := range t.Depots {
		if !t.loadsAt(vehicle, depot) {
			continue
		}
		r := tour{truck: truck, shift: shift, depot: depot.Code}
		t.nextStop(r, 0, depot.Code, cost+t.drive(truck, here, depot.Code), func(r tour, cost float64) {
			for _, r.loading = range t.loadingsOf(vehicle, r.drops) {
				if price, takes, after, ok := t.changeOver(vehicle, held, r.drops, r.loading); ok {
					r.changing = takes
					t.tours = append(t.tours, r)
					t.nextTrip(truck, shift, trips+1, r.drops[len(r.drops)-1].station, after, cost+price)
					t.tours = t.tours[:len(t.tours)-1]
				}
			}
		})
	}
}

// nextStop tries each further stop of a trip, and hands on each trip that it makes.
func (t *trial) nextStop(r tour, stop int, here string, cost float64, done func(tour, float64)) {
	vehicle := &t.Trucks[r.truck]
	if limit := cmp.Or(vehicle.MaxStops, t.Rules.MaxStops); stop == limit {
		return
	}
	for _, station := range t.Stations {
		if !allows(station.Trucks, vehicle.Code) {
			continue
		}
		var bring func(r tour, from int, cost float64)
		bring = func(r tour, from int, cost float64) {
			for n := from; n < len(t.items) && cost < t.bound(r.truck) && t.steps > 0; n++ {
				i := t.items[n]
				if i.station != station.Code || !t.mayJoin(r, stop, i) {
					continue
				}
				least, price := i.least, t.perLitre(r.depot, i.station, i.product)
				if t.Rules.SplitOrders {
					least = t.unit
				}
				for litres := min(i.most-i.delivered, t.roomFor(r, i.product)); litres >= least; litres -= t.unit {
					t.steps--
					with, cost := r, cost+price*float64(litres)
					with.drops, i.delivered = append(slices.Clip(r.drops), drop{i, stop, litres}), i.delivered+litres
					// Only under the ADR rule may a trip fit where a part of it does not.
					if t.Rules.FillRule == model.ADRRule || len(t.loadingsOf(vehicle, with.drops)) > 0 {
						if t.Rules.SplitOrders || t.needsOwnVisit(with) {
							done(with, cost)
							t.nextStop(with, stop+1, station.Code, cost, done)
						}
						bring(with, n+1, cost)
					}
					i.delivered -= litres
				}
			}
		}
		bring(r, 0, cost+t.drive(r.truck, here, station.Code))
	}
}

// mayJoin reports whether an item may be brought to a stop of a trip.
func (t *trial) mayJoin(r tour, stop int, i *item) bool {
	apart := func(a, b string) bool { return slices.Contains(valueOr(t.product(a).ApartFrom, nil), b) }
	return (t.Rules.SplitOrders || i.delivered == 0) && allows(t.Trucks[r.truck].Products, i.product) && allows(t.depot(r.depot).Products, i.product) &&
		!some(r.drops, func(d drop) bool {
			return d.item == i || d.stop == stop && d.product == i.product && d.tank == i.tank || apart(d.product, i.product) || apart(i.product, d.product)
		})
}

// roomFor is the litres of a product that the truck's size and the depot's allocation leave for a trip.
func (t *trial) roomFor(r tour, product string) model.Litres {
	room, left := t.Trucks[r.truck].Capacity(), valueOr(t.supply(r.depot, product).Available, model.MaxLitres)
	for _, d := range r.drops {
		room -= d.litres
	}
	for _, other := range append(slices.Clip(t.tours), r) {
		for _, d := range other.drops {
			if other.depot == r.depot && d.product == product {
				left -= d.litres
			}
		}
	}
	return min(room, left)
}

// visits lists the rows of each stop of a trip.
func (r tour) visits() (rows [][]int) {
	for _, d := range r.drops {
		if d.stop == len(rows) {
			rows = append(rows, nil)
		}
		rows[d.stop] = append(rows[d.stop], d.rows...)
	}
	return rows
}

// needsOwnVisit reports whether the windows of a trip's last stop keep it from every earlier visit to its station.
func (t *trial) needsOwnVisit(r tour) bool {
	var visits [][]int
	for _, other := range append(slices.Clip(t.tours), r) {
		visits = append(visits, other.visits()...)
	}
	last := visits[len(visits)-1]
	station := t.Orders[last[0]].Station
	return !some(visits[:len(visits)-1], func(rows []int) bool {
		if t.Orders[rows[0]].Station != station {
			return false
		}
		window, ready := t.timing(slices.Concat(rows, last))
		if soonest := never; ready > 0 {
			for _, depot := range t.Depots {
				if leg, ok := t.legs[[2]string{depot.Code, station}]; ok && !depot.Yard {
					soonest = min(soonest, ready+minutes(valueOr(depot.LoadTime, t.Rules.LoadTime))+leg.minutes)
				}
			}
			window.from = max(window.from, soonest)
		}
		return some(t.hours[station], func(open span) bool { return max(open.from, window.from) <= min(open.to, window.to) })
	})
}

// timing is when unloading may start for all of some rows, and when their goods are ready.
func (o *oracle) timing(rows []int) (window span, ready int) {
	window.to = never
	for _, row := range rows {
		r := &o.Orders[row]
		own := o.between(0, r.NotBefore, r.NotAfter)
		window, ready = span{max(window.from, own.from), min(window.to, own.to)}, max(ready, o.when(0, valueOr(r.ReadyAt, 0)))
	}
	if window.from == window.to { // windows that only touch
		window.to--
	}
	return window, ready
}

// dutyOf lists the tasks of the last so many trips, which make up a shift, and of the drive to its end.
func (t *trial) dutyOf(trips int, end string) duty {
	first := len(t.tours) - trips
	vehicle := &t.Trucks[t.tours[first].truck]
	d, here := duty{truck: vehicle, shift: t.turns[t.tours[first].truck][t.tours[first].shift]}, vehicle.Depot
	goTo := func(site string, trip int) {
		if site != here {
			d.tasks, here = append(d.tasks, task{minutes: t.legs[[2]string{here, site}].minutes, trip: trip}), site
		}
	}
	pump := func(drops []drop, stop int, rate float64) (takes int) {
		for _, d := range drops {
			if rate > 0 && (stop < 0 || d.stop == stop) {
				takes += int(float64(d.litres) / rate)
			}
		}
		return takes
	}
	for n := first; n < len(t.tours); n++ {
		r := t.tours[n]
		depot, visits := t.depot(r.depot), r.visits()
		_, ready := t.timing(slices.Concat(visits...))
		goTo(r.depot, max(n-1, first))
		takes := minutes(valueOr(depot.LoadTime, t.Rules.LoadTime)) + pump(r.drops, -1, depot.LitresPerMinute) + r.changing
		d.tasks = append(d.tasks, task{r.depot, takes, span{ready, never}, n})
		for stop, rows := range visits {
			station := t.station(t.Orders[rows[0]].Station)
			window, _ := t.timing(rows)
			goTo(station.Code, n)
			takes = minutes(valueOr(station.Service, t.Rules.ServiceTime)) + pump(r.drops, stop, vehicle.LitresPerMinute)
			d.tasks = append(d.tasks, task{station.Code, takes, window, n})
		}
	}
	goTo(end, len(t.tours)-1)
	return d
}

// judge keeps the plan being tried, if it is whole, can be timed and is among the best.
func (t *trial) judge(cost float64) {
	for _, i := range t.items {
		if i.delivered < i.least {
			return
		}
		cost += i.deviation * math.Abs(float64(i.delivered-i.want))
	}
	cost += t.balance()
	tables, time := t.scheduleAll(t.duties, t.bound(len(t.Trucks))-cost)
	if tables == nil {
		return
	}
	a := answer{rank: rank{t.base.missed, t.brokenPins(len(t.Trucks)), cost + time}, trips: t.write(tables)}
	a.grouping = groupingOf(a.trips)
	t.best = append(t.best, a)
	slices.SortStableFunc(t.best, func(a, b answer) int { return a.compare(b.rank) })
	met := map[string]bool{}
	t.best = slices.DeleteFunc(t.best, func(a answer) bool {
		again := met[a.grouping]
		met[a.grouping] = true
		return again || len(met) > t.keep
	})
}

func (t *trial) balance() (sum float64) {
	work, mean := map[*model.Truck]float64{}, 0.0
	for _, d := range t.duties {
		work[d.truck] += float64(d.work())
	}
	for _, minutes := range work {
		mean += minutes / float64(len(work))
	}
	for _, minutes := range work {
		sum += (minutes - mean) * (minutes - mean) / (mean * mean)
	}
	return sum * t.Rules.BalanceWeight.Float()
}

func groupingOf(trips []model.Trip) string {
	byTruck := map[string][]string{}
	for _, trip := range trips {
		for _, stop := range trip.Stops {
			byTruck[trip.Truck] = append(byTruck[trip.Truck], stop.Station)
		}
	}
	var groups []string
	for _, stations := range byTruck {
		slices.Sort(stations)
		groups = append(groups, fmt.Sprint(slices.Compact(stations)))
	}
	slices.Sort(groups)
	return fmt.Sprint(groups)
}

// write gives the plan being tried as trips with their loads and times.
func (t *trial) write(tables []*timetable) []model.Trip {
	trips := make([]model.Trip, len(t.tours))
	for n, d := range t.duties {
		for k, task := range d.tasks {
			trip, start := &trips[task.trip], t.at(tables[n].starts[k])
			for _, rest := range tables[n].breaks[k] {
				trip.Breaks = append(trip.Breaks, model.Break{StartsAt: t.at(rest.from), EndsAt: t.at(rest.to)})
			}
			switch {
			case task.site == "" && k == 0:
				trip.Approach = &model.Approach{LeavesAt: start}
			case task.site == t.tours[task.trip].depot:
				trip.Truck, trip.Depot, trip.LoadsAt = d.truck.Code, task.site, start
			case task.site != "":
				trip.Stops = append(trip.Stops, model.Stop{Station: task.site, StartsAt: start})
			}
		}
	}
	for n, r := range t.tours {
		if len(t.turns[r.truck]) > 1 {
			trips[n].Shift = r.shift + 1
		}
		for i, d := range r.drops {
			stop := &trips[n].Stops[d.stop]
			if stop.Orders = append(stop.Orders, d.rows...); d.returns > 0 {
				stop.Returns = append(stop.Returns, model.Quantity{Product: d.product, Litres: d.returns})
			}
			for compartment, given := range r.loading {
				if given != nil && given[i] > 0 {
					stop.Loads = append(stop.Loads, model.Load{Compartment: compartment + 1, Product: d.product, Tank: d.tank, Litres: given[i]})
				}
			}
		}
	}
	return trips
}
