// Package routing is a day in the form that every search works on: visits,
// classes of trucks and tables of legs, with one evaluation of a truck's route.
// Costs here are the objective, in currency units as floats; the money of the
// final plan comes from the model's check.
package routing

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/loading"
	"github.com/fuelplan/fuelplan/solver/model"
)

// NoTruck stands where a truck's index is optional.
const NoTruck = -1

// Visit is one call at a station.
type Visit struct {
	Site   int
	Orders []model.Order
	// Pin and Was are the trucks that a dispatcher and the previous plan chose, or NoTruck.
	Pin, Was int
	// Locked says the visit is on a trip that must stay as it is.
	Locked bool
}

// Instance is a compiled day. Nodes are the visits, then the depots. It is
// read-only, and shared by all threads.
type Instance struct {
	Day    *model.Day
	Visits []Visit
	// N is the number of visits.
	N int32
	Legs
	Classes []*Class
	Types   []*Type

	// By visit: the least litres on board for it, and the least compartments.
	Litres []model.Litres
	Slots  []int32
	// By node: the time spent there before leaving, and the hull of its opening hours.
	Service []int32
	Window  []model.Span
	// Sibling links the visits of one split station in a ring.
	Sibling []int32
	Split   bool
	// Worth has each visit's ordered litres by rank of priority, highest first.
	Worth  [][]Worth
	Levels int
	// Freight is each visit's least freight, which route costs leave out.
	Freight []float64
	// Marks are random numbers whose sum identifies a set of visits.
	Marks []uint64

	// Timed says that some opening hour or shift can be missed.
	Timed bool
	// Extras says that a visit's cost depends on who serves it.
	Extras bool
	// PinCost exceeds any saving that breaking a pin could bring.
	PinCost, ChangeCost, Balance float64

	items      [][]loading.Item
	quantities [][]int32 // by visit and item: an index into a type's ways
	openings   [][]model.Span
	midnight   model.Seconds
}

// Worth is litres ordered at one level of priority.
type Worth struct {
	Level  int
	Litres model.Litres
}

// New compiles the visits for the day's available trucks.
func New(day *model.Day, visits []Visit) *Instance {
	in := &Instance{
		Day: day, Visits: visits, N: int32(len(visits)), midnight: day.NextMidnight(),
		ChangeCost: day.Rules.ChangeCost.Float(), Balance: day.Rules.BalanceWeight.Float(),
	}
	in.compileOrders()
	var sites []int
	for _, visit := range visits {
		sites = append(sites, visit.Site)
	}
	sites = append(sites, in.compileFleet()...)
	in.compileHours(len(sites))
	needsTime := in.Timed || in.Balance > 0 || day.Rules.MaxDriving > 0 ||
		slices.ContainsFunc(in.Classes, func(c *Class) bool { return c.PerSecond > 0 })
	in.Legs = newLegs(day, sites, needsTime)
	in.compileFreight(sites)
	if slices.ContainsFunc(visits, func(v Visit) bool { return v.Pin != NoTruck }) {
		in.PinCost = 2*in.costCeiling() + 1
	}
	return in
}

func (in *Instance) compileOrders() {
	var priorities []int
	for _, visit := range in.Visits {
		for _, o := range visit.Orders {
			priorities = append(priorities, o.Priority)
		}
	}
	descending := func(a, b int) int { return cmp.Compare(b, a) }
	slices.SortFunc(priorities, descending)
	priorities = slices.Compact(priorities)
	in.Levels = len(priorities)

	products, lastAt := map[string]int{}, map[int]int32{}
	for v, visit := range in.Visits {
		var worth []Worth
		var litres model.Litres
		for _, o := range visit.Orders {
			level, _ := slices.BinarySearchFunc(priorities, o.Priority, descending)
			// A call that delivers nothing must still be worth making.
			worth = append(worth, Worth{level, max(o.Litres, 1)})
			litres += o.MinLitres
		}
		in.items = append(in.items, AppendItems(nil, in.Day, products, 0, visit.Orders))
		in.Worth, in.Litres = append(in.Worth, worth), append(in.Litres, litres)
		in.Marks = append(in.Marks, Mix(uint64(v)+1))
		in.Sibling = append(in.Sibling, int32(v))
		if other, split := lastAt[visit.Site]; split {
			in.Sibling[v], in.Sibling[other], in.Split = in.Sibling[other], int32(v), true
		}
		lastAt[visit.Site] = int32(v)
		in.Extras = in.Extras || visit.Pin != NoTruck || visit.Was != NoTruck
	}
}

// AppendItems adds a stop's orders to a trip's items, numbering products as it meets them.
func AppendItems(items []loading.Item, day *model.Day, products map[string]int, stop int, orders []model.Order) []loading.Item {
	for _, o := range orders {
		if _, known := products[o.Product]; !known {
			products[o.Product] = len(products)
		}
		items = append(items, loading.Item{
			Stop: stop, Product: products[o.Product], Density: day.Density(o.Product),
			Least: o.MinLitres, Want: o.Litres, Most: o.MaxLitres, Return: o.ReturnLitres,
		})
	}
	return items
}

func (in *Instance) compileHours(nodes int) {
	overnight := slices.ContainsFunc(in.Classes, func(c *Class) bool { return c.Overnight })
	in.Service, in.Window = make([]int32, nodes), make([]model.Span, nodes)
	in.openings = make([][]model.Span, nodes)
	strict := in.Day.Rules.MaxDriving > 0
	for node := range nodes {
		in.Service[node], in.Window[node] = int32(in.Day.Rules.LoadTime), model.Span{To: model.Never}
		if node >= len(in.Visits) {
			continue
		}
		site := in.Visits[node].Site
		in.Service[node] = int32(in.Day.Service(site))
		spans := in.Day.Openings(site)
		for len(spans) > 1 && !overnight && spans[len(spans)-1].From >= in.midnight {
			spans = spans[:len(spans)-1]
		}
		if len(spans) > 0 {
			in.openings[node], in.Timed = spans, true
			in.Window[node] = model.Span{From: spans[0].From, To: spans[len(spans)-1].To}
			strict = strict || len(spans) > 1 || spans[0].From >= in.midnight
		}
	}
	for _, c := range in.Classes {
		in.Timed = in.Timed || c.Shift.To < model.Never
	}
	for _, c := range in.Classes {
		c.Strict = strict || c.Ordered || in.Timed && in.Day.Rules.BreakAfter > 0
	}
}

// compileFreight prices the ordered litres, not the delivered ones, so that the
// search gains nothing by delivering less.
func (in *Instance) compileFreight(sites []int) {
	byDepot := make([][]float64, len(sites)-len(in.Visits))
	for d := range byDepot {
		byDepot[d] = make([]float64, in.N)
	}
	in.Freight = make([]float64, in.N)
	for v, visit := range in.Visits {
		for d := range byDepot {
			for _, o := range visit.Orders {
				byDepot[d][v] += in.Day.Freight(sites[len(in.Visits)+d], visit.Site, o.Litres).Float()
			}
			if d == 0 || byDepot[d][v] < in.Freight[v] {
				in.Freight[v] = byDepot[d][v]
			}
		}
		for d := range byDepot {
			byDepot[d][v] -= in.Freight[v]
			in.Extras = in.Extras || byDepot[d][v] > 0
		}
	}
	for _, c := range in.Classes {
		c.freight = byDepot[c.Depot-in.N]
	}
}

// costCeiling is above the cost of any plan, pins aside.
func (in *Instance) costCeiling() float64 {
	var dearest Class
	var freight float64
	for _, c := range in.Classes {
		dearest.PerMetre, dearest.PerSecond = max(dearest.PerMetre, c.PerMetre), max(dearest.PerSecond, c.PerSecond)
		dearest.Fixed, freight = max(dearest.Fixed, c.Fixed), max(freight, slices.Max(c.freight))
	}
	var leg float64
	for from := range in.Size {
		for to := range in.Size {
			if cost := in.LegCost(&dearest, from, to); cost < NoRoad {
				leg = max(leg, cost)
			}
		}
	}
	return float64(in.N) * (2*leg + dearest.Fixed + freight + in.ChangeCost + in.Balance*float64(in.N))
}

// Extra is what a visit costs on a class beyond its legs: freight from a dearer
// depot, a broken pin, a change from the previous plan.
func (in *Instance) Extra(c *Class, v int32) float64 {
	if !in.Extras {
		return 0
	}
	cost, visit := c.freight[v], &in.Visits[v]
	if visit.Pin != NoTruck && visit.Pin != c.Truck {
		cost += in.PinCost
	}
	if visit.Was != NoTruck && visit.Was != c.Truck {
		cost += in.ChangeCost
	}
	return cost
}

// Mix scrambles a number (the SplitMix64 finaliser).
func Mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xBF58476D1CE4E5B9
	x = (x ^ x>>27) * 0x94D049BB133111EB
	return x ^ x>>31
}
