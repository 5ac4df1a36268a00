package bound

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// adapter relaxes an instance, for the plans that serve the same rows as one solution.
// Optional rows stay a choice, and pins and locks do not count.
type adapter struct {
	*relaxation
	in     *routing.Instance
	served []bool // by row
	// split says that a row may come in several visits, which only the radial bound allows for.
	split bool
	// visits is by station, and trucks by vehicle.
	visits []visit
	trucks []truck
	// constant is what every such plan pays besides the cost of the relaxation.
	constant float64
}

// visit is what a station of the relaxation surely gets.
type visit struct {
	*routing.Visit
	// extras are the rows that it may get too, and was the trucks that it keeps at no cost.
	extras, was []int
	// copy says that the visit stands for a further one, whose rows are paid for with the first.
	copy bool
}

type truck struct {
	*routing.Type
	depot *routing.Visit
	// savings has, by station, what its stop costs less than the ordered litres would.
	savings []float64
}

// mostStops bounds the memory of the pairs of a vehicle and a station.
const mostStops = 3_000_000

// relax returns nil if the day is too large, or the allowance runs out.
func relax(in *routing.Instance, solution *routing.Solution, work *allowance) *adapter {
	a := &adapter{in: in, served: make([]bool, len(in.Day.Orders)), split: in.Day.Rules.SplitOrders}
	a.relaxation = &relaxation{newLoadTest: a.newLoadTest}
	for _, d := range solution.Deliveries {
		for _, v := range d.Visits {
			for _, row := range v.Rows {
				a.served[row] = true
			}
		}
	}
	for node := range in.N {
		a.addStation(node)
	}
	a.listLegs()
	tripTime := meanWork(solution)
	for _, t := range in.Types {
		a.fleets = append(a.fleets, float64(len(t.Trucks)))
		for _, depot := range t.Class.Depots {
			if len(a.vehicles)*len(a.stations) > mostStops || !work.spend(20+len(a.stations)/2) {
				return nil
			}
			if t.Class.MaxTrips > 0 {
				a.addVehicle(truck{Type: t, depot: depot}, tripTime)
			}
		}
	}
	a.takeOutConstants()
	return a
}

// meanWork is the working time of the solution's trips.
func meanWork(solution *routing.Solution) model.Seconds {
	var work, trips model.Seconds
	for _, r := range solution.Routes {
		work += r.Work
		for range routing.Trips(r.Visits) {
			trips++
		}
	}
	return work / max(trips, 1)
}

// addStation makes a station of the relaxation for each visit that a node can have.
func (a *adapter) addStation(node int32) {
	day, st := a.in.Day, &a.in.Stations[node]
	rows := slices.DeleteFunc(slices.Clone(st.Rows), func(row int) bool { return !a.served[row] && day.Orders[row].LaterCost == nil })
	if len(rows) == 0 && len(st.Was) > 0 {
		a.constant += a.in.ChangeCost
	}
	groups := a.groups(st.Site, rows)
	for _, group := range groups {
		v, s := visit{}, station{skip: never}
		sure := slices.DeleteFunc(slices.Clone(group), func(row int) bool { return day.Orders[row].LaterCost != nil })
		if len(sure) == 0 {
			s.skip = a.later(group)
		}
		if len(group) == 1 && !a.split {
			sure = group
		}
		if len(groups) == 1 && !a.split && len(st.Was) > 0 {
			v.was, s.skip = st.Was, s.skip+a.in.ChangeCost
		}
		v.extras = slices.DeleteFunc(slices.Clone(group), func(row int) bool { return slices.Contains(sure, row) })
		copies := 0
		if !a.split && !day.ShareVisit(st.Site, group) {
			// Which rows go together is open, so the visits are known to bring none.
			sure, v.extras, copies = nil, group, len(group)-1
		}
		v.Visit = a.in.NewVisit(node, a.items(sure, v.extras), false)
		s.window = model.Span{From: model.Seconds(v.Opens), To: model.Seconds(v.Closes)}
		a.stations, a.visits = append(a.stations, s), append(a.visits, v)
		for range copies {
			a.stations, a.visits = append(a.stations, station{s.window, 0}), append(a.visits, visit{Visit: v.Visit, copy: true})
		}
	}
}

// groups divides a site's rows so that no visit can bring rows of two groups.
func (a *adapter) groups(site int, rows []int) (groups [][]int) {
	if len(rows) > 0 && (a.split || a.in.Day.ShareVisit(site, rows)) {
		return [][]int{rows}
	}
	for _, row := range rows {
		joined := []int{row}
		groups = slices.DeleteFunc(groups, func(group []int) bool {
			meets := slices.ContainsFunc(group, func(other int) bool {
				both := a.in.Day.Timing([]int{row, other}).Window
				return both.From <= both.To
			})
			if meets {
				joined = append(joined, group...)
			}
			return meets
		})
		groups = append(groups, joined)
	}
	return groups
}

// items sums the sure rows, with room in their ranges for the extras that would share their compartments.
func (a *adapter) items(sure, extras []int) []model.Item {
	items := a.in.Day.Items(sure)
	for _, extra := range a.in.Day.Items(extras) {
		if at := slices.IndexFunc(items, func(item model.Item) bool { return item.Product == extra.Product && item.Tank == extra.Tank }); at >= 0 {
			items[at].Most += extra.Most
		}
	}
	return items
}

func (a *adapter) later(rows []int) (cost float64) {
	for _, row := range rows {
		if later := a.in.Day.Orders[row].LaterCost; later != nil {
			cost += later.Float()
		}
	}
	return cost
}

// listLegs shares the instance's tables, unless the stations are not its nodes.
func (a *adapter) listLegs() {
	in := a.in
	var nodes []int32
	same := len(a.visits) == int(in.N)
	for s, v := range a.visits {
		nodes, same = append(nodes, v.Node), same && int(v.Node) == s
	}
	for _, depot := range in.Depots {
		nodes = append(nodes, depot.Node)
	}
	if a.nodes, a.metres, a.seconds, a.tolls = len(nodes), in.Metres, in.Seconds, in.Tolls; !same {
		a.metres, a.seconds, a.tolls = among(in, in.Metres, nodes), among(in, in.Seconds, nodes), among(in, in.Tolls, nodes)
	}
}

func among[T any](in *routing.Instance, table []T, nodes []int32) []T {
	if table == nil {
		return nil
	}
	part := make([]T, 0, len(nodes)*len(nodes))
	for _, from := range nodes {
		for _, to := range nodes {
			part = append(part, table[in.At(from, to)])
		}
	}
	return part
}

// takeOutConstants moves what every plan pays out of the relaxation, which leaves it the routing cost.
func (a *adapter) takeOutConstants() {
	for s := range a.stations {
		least := a.stations[s].skip
		for _, v := range a.vehicles {
			least = min(least, v.stops[s].cost)
		}
		a.constant, a.stations[s].skip = a.constant+least, a.stations[s].skip-least
		for _, v := range a.vehicles {
			v.stops[s].cost -= least
		}
	}
}
