package bound

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/internal/timetable"
	"github.com/fuelplan/fuelplan/solver/model"
)

func (a *adapter) depotNode(depot *routing.Visit) int32 {
	return depot.Node - a.in.N + int32(len(a.stations))
}

func (a *adapter) addVehicle(t truck, meanWork model.Seconds) {
	c, terms := t.Class, &a.in.Fleet.Terms[t.Trucks[0]]
	gauge, loading := newGauge(terms, t.Hold.Room()), model.Seconds(t.depot.Service)
	v := vehicle{
		fleet: t.ID, depot: a.depotNode(t.depot), ends: []int32{a.depotNode(c.Parks[len(c.Duties)])},
		shift: terms.Shift, maxStops: c.MaxStops, room: gauge.units,
		cost:  tariff{c.PerSecond * float64(loading), terms.PerKm.Float() / 1000, c.PerSecond, c.PerSecond},
		share: tariff{perTrip: 1 / float64(c.MaxTrips)},
	}
	var hours model.Seconds
	approach, drive := never, model.Never
	for i, duty := range c.Duties {
		hours += min(duty.To-duty.From, cmp.Or(duty.MaxDuty, model.Never))
		from := a.depotNode(c.Parks[i])
		approach, drive = min(approach, a.leg(&v.cost, from, v.depot)), min(drive, a.drive(from, v.depot))
	}
	if slices.ContainsFunc(c.Duties, func(d timetable.Duty) bool { return d.MaxTrips > 1 }) {
		// The drive to a later trip's depot counts with the trip before it.
		approach, drive = 0, 0
		for _, depot := range c.Depots {
			v.ends = append(v.ends, a.depotNode(depot))
		}
	}
	v.shift.From = max(v.shift.From+drive, model.Seconds(t.depot.Opens)) + loading
	// A truck's day runs out of either trips or time, and its fixed cost is spread over that.
	if c.MaxTrips > 1 && int64(c.MaxTrips)*int64(meanWork) > int64(hours) && hours > 0 {
		second := 1 / float64(hours)
		v.share = tariff{second * float64(loading+drive), 0, second, second}
	}
	v.cost.perTrip += approach
	v.cost = v.cost.plus(c.Fixed, v.share)
	for s := range a.visits {
		v.stops = append(v.stops, a.stop(t, gauge, &a.visits[s]))
		t.savings = append(t.savings, a.saving(t, &a.visits[s]))
	}
	a.vehicles, a.trucks = append(a.vehicles, v), append(a.trucks, t)
}

func (a *adapter) stop(t truck, gauge *gauge, v *visit) stop {
	in, room := a.in, t.Hold.Room()
	s := stop{service: model.Seconds(v.Service), fill: float64(v.Litres) / float64(max(room, 1))}
	depots := []*routing.Visit{t.depot}
	switch {
	case a.split:
		// Each row may come from another depot, on another truck.
		if depots = in.Depots; !in.Day.MayEnter(t.Trucks[0], v.Site) {
			return stop{cost: never}
		}
	case v.Admits[t.Class.ID]&t.Bit == 0 || v.Litres > room || !in.Fleet.Stocked(t.depot.Site, v.Items):
		return stop{cost: never}
	case len(v.Items) == 0 && len(v.extras) > 1 && !in.Day.ShareVisit(v.Site, v.extras):
		depots = in.Depots
	default:
		s.service = in.Day.UnloadTime(t.Trucks[0], v.Site, v.Litres)
	}
	for _, item := range v.Items {
		s.room += gauge.room(item.Least, item.Most)
	}
	for _, row := range v.Rows {
		s.cost += a.carriage(row, v.Site, depots)
	}
	for _, row := range v.extras {
		cost := a.carriage(row, v.Site, depots)
		if later := in.Day.Orders[row].LaterCost; later != nil {
			cost = min(cost, later.Float())
		}
		s.cost += cost
	}
	if len(v.was) > 0 && !slices.Contains(v.was, t.Class.Truck) {
		s.cost += in.ChangeCost
	}
	return s
}

// carriage is the least freight, supply and deviation cost of a row from any of some depots.
func (a *adapter) carriage(row, site int, depots []*routing.Visit) float64 {
	day, least := a.in.Day, never
	item := day.Items([]int{row})[0]
	for _, depot := range depots {
		if day.Depots[depot.Site].Yard || !day.Stocks(depot.Site, item.Product) {
			continue
		}
		least = min(least, a.bring(item, item.Least, depot.Site, site), a.bring(item, item.Litres, depot.Site, site))
	}
	return least
}

// bring is the cost of delivering so many of an item's litres.
func (a *adapter) bring(item model.Item, litres model.Litres, depot, site int) float64 {
	day := a.in.Day
	perM3 := day.Stock(depot, item.Product).Premium.Float()*float64(litres) + item.DeviationCost.Float()*float64(item.Litres-litres)
	return day.Freight(depot, site, litres).Float() + perM3/1000
}

func (a *adapter) saving(t truck, v *visit) (sum float64) {
	for i := 0; v.Ranged && i < len(v.Rows); i++ {
		item := a.in.Day.Items(v.Rows[i : i+1])[0]
		sum += max(0, a.bring(item, item.Litres, t.depot.Site, v.Site)-a.bring(item, item.Least, t.depot.Site, v.Site))
	}
	return sum
}

// newLoadTest asks the search's own test and price of a loading, where they hold
// for any order of the stops. A load that the loader gives up on counts as fitting.
func (a *adapter) newLoadTest() loadTest {
	evaluator := a.in.NewEvaluator()
	priced := !a.in.Fleet.HasChangeovers()
	var stops []*routing.Visit
	return func(index int, trip []int32) (cost float64, work int) {
		const remembered, tested, loaded = 100, 600, 2000
		t := a.trucks[index]
		var key uint64
		var litres model.Litres
		var grams int64
		stops = append(stops[:0], t.depot)
		for _, s := range trip {
			if v := a.visits[s].Visit; len(v.Items) > 0 {
				stops, key, litres, grams = append(stops, v), key+t.Class.Key(v), litres+v.Litres, grams+v.Grams
			}
		}
		if litres > t.Hold.Room() || grams > t.Grams {
			return never, remembered
		}
		if t.Class.Ordered || len(stops) == 1 {
			return 0, remembered
		}
		verdicts := evaluator.Recall(t.Class, key)
		if work = remembered; verdicts.Known&t.Bit == 0 {
			if evaluator.Learn(verdicts, t.Type, stops[1:]); evaluator.GaveUp {
				verdicts.Yes, evaluator.GaveUp = verdicts.Yes|t.Bit, false
			}
			work = tested
		}
		if verdicts.Yes&t.Bit == 0 {
			return never, work
		}

		// The stops are priced at their cheapest litres, and a loading from the ordered ones.
		stops = stops[:1]
		for _, s := range trip {
			if v := &a.visits[s]; len(v.extras) == 0 && !v.copy {
				stops, cost = append(stops, v.Visit), cost+t.savings[s]
			}
		}
		if !priced || !a.in.Priced(stops) {
			return 0, work
		}
		slices.SortFunc(stops[1:], func(u, v *routing.Visit) int { return u.Rows[0] - v.Rows[0] })
		loads, ok := evaluator.Loads(t.Type, stops, false)
		if evaluator.GaveUp {
			// The evaluator remembers the price but not the doubt.
			priced, evaluator.GaveUp = false, false
		}
		if !priced || !ok {
			return 0, work + loaded
		}
		return max(cost+loads[0].Cost, 0), work + loaded
	}
}
