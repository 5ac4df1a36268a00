// Package routing is a day in the form that every search works on: stations and
// their visits, classes of trucks and tables of legs, with one evaluation of a
// truck's route. Costs here are the objective, in currency units as floats; the
// money of the final plan comes from the model's check.
package routing

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/rules"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Instance is a compiled day. Nodes are the stations, then the sites where trucks
// load or park. It is read-only, and shared by all threads.
type Instance struct {
	Day   *model.Day
	Fleet *rules.Fleet
	// N is the number of stations.
	N        int32
	Stations []Station
	// Depots has the Load visit of each node from N on.
	Depots []*Visit
	Legs
	Classes []*Class
	Types   []*Type
	// Levels is the number of different priorities.
	Levels int
	// PinCost exceeds any saving that breaking a pin could bring.
	PinCost, ChangeCost, Balance float64
	Features

	nodes       map[int]int32 // by site
	priorities  []int         // by level
	allocations []allocation
	// booked is the bays and forecourts that the day has given away already, or nil.
	booked       *Use
	largest      model.Litres              // of the compartments
	quickestPump int                       // a truck
	quantities   map[[2]model.Litres]int32 // numbered from 1
	// overnight says that some shift passes midnight, and apart that some products may not share a trip.
	overnight, apart bool
}

// Features says which rules are in force, so that the searches can skip the others.
type Features struct {
	// Timed says that some hour or shift can be missed, and Weighed that some truck has a payload.
	Timed, Weighed bool
	// Extras says that a visit's cost depends on who serves it, or from where.
	Extras bool
	// Strict says that a route can be illegal though it keeps the spans from Opens to Closes.
	Strict bool
	// Irregular says that this is so even for a route that is within the driver's limits and needs no break.
	Irregular bool
	// Nonlinear says that a route can cost other than the sum of its legs and extras.
	Nonlinear bool
	// Coupled says that routes compete for bays, forecourts or allocations.
	Coupled bool
	// Rationed says that a ranged order may have to be cut for an allocation, or for the time that its litres take.
	Rationed bool
	// Divisible says that some station may have several visits.
	Divisible bool
}

// New compiles the stations for the day's available trucks.
func New(fleet *rules.Fleet, demands []Demand) *Instance {
	day := fleet.Day
	in := &Instance{
		Day: day, Fleet: fleet, N: int32(len(demands)), nodes: map[int]int32{},
		ChangeCost: day.Rules.ChangeCost.Float(), Balance: day.Rules.BalanceWeight.Float(),
	}
	var sites []int
	for node, demand := range demands {
		in.Stations, in.nodes[demand.Site], sites = append(in.Stations, Station{Demand: demand}), int32(node), append(sites, demand.Site)
		for _, row := range demand.Rows {
			in.priorities = append(in.priorities, day.Orders[row].Priority)
		}
	}
	slices.SortFunc(in.priorities, descending)
	in.priorities = slices.Compact(in.priorities)
	in.Levels = len(in.priorities)

	in.compileFleet()
	in.listAllocations()
	in.listBookings()
	for _, depot := range in.Depots {
		sites = append(sites, depot.Site)
	}
	in.noteFeatures()
	in.Legs = newLegs(day, sites, in.Timed || in.Strict || in.Balance > 0 || slices.ContainsFunc(in.Classes, func(c *Class) bool { return c.PerSecond > 0 }))
	if slices.ContainsFunc(demands, func(d Demand) bool { return d.Pin != NoTruck }) {
		in.PinCost = 2*in.costCeiling() + 1
	}
	for node := range in.N {
		in.compileStation(node)
		st := &in.Stations[node]
		in.Divisible = in.Divisible || st.Divisible
		in.Extras = in.Extras || st.Pin != NoTruck || len(st.Was) > 0
	}
	in.listWays()
	return in
}

func descending(a, b int) int { return cmp.Compare(b, a) }

func (in *Instance) level(priority int) int {
	level, _ := slices.BinarySearchFunc(in.priorities, priority, descending)
	return level
}

// Node finds a site among the instance's.
func (in *Instance) Node(site int) (int32, bool) {
	node, known := in.nodes[site]
	return node, known
}

func (in *Instance) noteFeatures() {
	day, limits := in.Day, in.Day.DriverLimits()
	var shared, pumped, ranged bool
	hours := func(site int) {
		spans := in.hoursAt(site)
		in.Timed = in.Timed || spans != nil
		in.Irregular = in.Irregular || len(spans) > 1 || len(spans) == 1 && (spans[0].From >= day.NextMidnight() || day.Rules.FinishByClose)
	}
	for _, st := range in.Stations {
		hours(st.Site)
		shared = shared || day.Rules.SplitOrders || !day.ShareVisit(st.Site, st.Rows)
		for _, row := range st.Rows {
			o := &day.Orders[row]
			in.Timed = in.Timed || o.NotBefore != nil || o.NotAfter != nil || o.ReadyAt != nil
			in.Strict = in.Strict || o.ReadyAt != nil
			ranged = ranged || cmp.Or(o.MinLitres, o.Litres) < cmp.Or(o.MaxLitres, o.Litres)
		}
	}
	for _, depot := range in.Depots {
		hours(depot.Site)
		d := &day.Depots[depot.Site]
		pumped, in.Coupled = pumped || d.LitresPerMinute > 0, in.Coupled || d.Bays > 0
		in.Extras = in.Extras || len(d.Products) > 0 || len(in.Depots) > 1 && len(day.Zones)+len(day.Supply) > 0
	}
	for _, c := range in.Classes {
		pumped = pumped || c.PerLitre > 0
		for _, duty := range c.Duties {
			in.Timed = in.Timed || duty.To < model.Never
			in.Strict, in.Irregular = in.Strict || duty.MaxDuty > 0, in.Irregular || len(c.Duties) > 1
			in.Nonlinear = in.Nonlinear || duty.Paid || duty.Worked != nil
		}
	}
	unloads := pumped || day.Rules.ServiceTime > 0 || slices.ContainsFunc(day.Stations, func(s model.Station) bool { return s.Service != nil })
	in.Coupled = in.Coupled || shared && unloads || len(in.allocations) > 0 || in.booked != nil
	in.Rationed = ranged && (pumped || len(in.allocations) > 0)
	in.Nonlinear = in.Nonlinear || pumped || ranged || in.Coupled || in.Fleet.HasChangeovers()
	in.Irregular = in.Irregular || in.Nonlinear
	in.Strict = in.Strict || in.Irregular || limits.MaxDriving > 0 || in.Timed && limits.BreakAfter > 0
}

// costCeiling is above the cost of any plan, pins aside.
func (in *Instance) costCeiling() float64 {
	var dearest Class
	var leg, changeover, premium float64
	for _, c := range in.Classes {
		dearest.PerMetre, dearest.PerSecond, dearest.Fixed = max(dearest.PerMetre, c.PerMetre), max(dearest.PerSecond, c.PerSecond), max(dearest.Fixed, c.Fixed)
	}
	for from := range in.Size {
		for to := range in.Size {
			if cost := in.LegCost(&dearest, from, to); cost < NoRoad {
				leg = max(leg, cost)
			}
		}
	}
	day := in.Day
	for _, c := range day.Changeovers {
		changeover = max(changeover, model.MaxCompartments*c.Cost.Float())
	}
	for _, s := range day.Supply {
		if site, _ := day.Site(s.Depot); s.PerM3 != nil {
			premium = max(premium, day.Stock(site, s.Product).Premium.Float()/1000)
		}
	}
	const twoDays = 48 * 3600
	visit := 3*leg + dearest.Fixed + dearest.PerSecond*twoDays + changeover + in.ChangeCost + in.Balance*float64(in.N)
	var ceiling float64
	for _, st := range in.Stations {
		for _, item := range day.Items(st.Rows) {
			ceiling += visit + float64(item.Most)*premium + float64(item.Most-item.Least)*item.DeviationCost.Float()/1000
			for _, depot := range in.Depots {
				ceiling += day.Freight(depot.Site, st.Site, item.Most).Float()
			}
		}
		for _, row := range st.Rows {
			if later := day.Orders[row].LaterCost; later != nil {
				ceiling += later.Float()
			}
		}
	}
	return ceiling
}

// Mix scrambles a number (the SplitMix64 finaliser).
func Mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xBF58476D1CE4E5B9
	x = (x ^ x>>27) * 0x94D049BB133111EB
	return x ^ x>>31
}
