package routing

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/loading"
	"github.com/fuelplan/fuelplan/solver/internal/timetable"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Class is the trucks on which a route has the same cost and times. They differ
// only in what they can load, so which of them drives a route is a matching.
type Class struct {
	ID int
	profile
	// Base is the first class that parks and loads at the same sites. A route has the same legs on both.
	Base int
	// Types has at most 64 entries; a set of them is a bit mask.
	Types []*Type
	// Depots are where it may load. Duties are its shifts, and Parks the visits before, between and after them.
	Depots []*Visit
	Duties []timetable.Duty
	Parks  []*Visit
	// MaxTrips is the sum of the shifts' trips, and MaxDriving of their driving.
	MaxTrips   int32
	MaxDriving int64
	// Room, Grams and Slots are the most litres, weight and compartments of any of its types.
	Room  model.Litres
	Grams int64
	Slots int32
	// Plain says that Room is the whole loading test.
	Plain bool
	// Ordered says that the loading test depends on the order of the stops.
	Ordered bool

	// byProduct is 1 if the loading test tells products apart.
	byProduct uint8
	salt      uint64
}

// profile is what the trucks of a class share.
type profile struct {
	Roster
	Loading                    model.Loading
	PerMetre, PerSecond, Fixed float64
}

// Roster is what classes share if a route keeps its legs and times on any of them.
type Roster struct {
	// sites numbers the different depots and shifts.
	sites    int
	MaxStops int32
	// PerLitre is the seconds that unloading a litre takes.
	PerLitre float64
	// Truck is set where a pin, a lock or the previous plan names the class's one truck.
	Truck int
}

// Type is trucks that are alike in everything.
type Type struct {
	ID    int
	Class *Class
	// Bit is the type's place in its class's masks.
	Bit    uint64
	Hold   *loading.Hold
	Grams  int64
	Trucks []int

	ways []*loading.Ways // by quantity; nil where there is no quick test
}

// leastPerMetre steers a truck whose kilometres are free along the shorter way.
const leastPerMetre = 1e-10

// Key is the visit's part of the number that identifies a trip's load.
func (c *Class) Key(v *Visit) uint64 { return v.keys[c.byProduct&1] }

// compileFleet groups the available trucks.
func (in *Instance) compileFleet() {
	day, fleet := in.Day, in.Fleet
	named, gates, returns := map[int]bool{}, map[string][]int{}, false
	for _, st := range in.Stations {
		for _, truck := range append(slices.Clip(st.Was), st.Pin) {
			named[truck] = true
		}
		for _, code := range day.Station(st.Site).Trucks {
			gates[code] = append(gates[code], st.Site)
		}
		returns = returns || slices.ContainsFunc(st.Rows, func(row int) bool { return day.Orders[row].ReturnLitres > 0 })
	}
	for _, lock := range day.Locks {
		if truck, known := day.TruckIndex(lock.Truck); known {
			named[truck] = true
		}
	}
	in.apart = slices.ContainsFunc(day.Products, func(p model.Product) bool { return p.ApartFrom != nil })
	in.overnight = slices.ContainsFunc(fleet.Working, func(truck int) bool { return fleet.Terms[truck].Overnight })
	in.largest = 1
	quickest := math.Inf(1)

	classes, types, rosters := map[profile]*Class{}, map[string]*Type{}, map[string]int{}
	for _, index := range fleet.Working {
		truck, terms := &day.Trucks[index], &fleet.Terms[index]
		p := in.profileOf(index, rosters)
		if named[index] {
			p.Truck = index
		}
		if p.PerLitre < quickest {
			in.quickestPump, quickest = index, p.PerLitre
		}
		likeness := fmt.Sprintf("%v %s %d %q %v", p, in.layout(index), truck.PayloadKg, truck.Products, gates[truck.Code])
		if types[likeness] == nil {
			hold := fleet.Hold(index)
			ordered := hold.Surges() || returns && terms.Loading == model.Bulk
			c := classes[p]
			if c == nil || ordered || len(c.Types) == 64 {
				c = in.newClass(p, terms, ordered)
			}
			if !ordered {
				classes[p] = c
			}
			t := &Type{ID: len(in.Types), Class: c, Bit: 1 << len(c.Types), Hold: hold, Grams: cmp.Or(truck.PayloadKg*1000, math.MaxInt64)}
			c.Types, in.Types, types[likeness] = append(c.Types, t), append(in.Types, t), t
			c.Plain = len(c.Types) == 1 && terms.Loading == model.Bulk && truck.PayloadKg == 0 && !ordered && !in.apart
			c.Room, c.Grams, c.Slots = max(c.Room, hold.Room()), max(c.Grams, t.Grams), max(c.Slots, int32(len(terms.Fills)))
			if terms.Loading == model.Compartments {
				in.largest = max(in.largest, hold.Largest())
			} else {
				c.Slots = math.MaxInt32
			}
			if terms.Loading != model.Compartments || in.apart || len(truck.Dedicated) > 0 {
				c.byProduct = 1
			}
			in.Weighed = in.Weighed || truck.PayloadKg > 0
		}
		types[likeness].Trucks = append(types[likeness].Trucks, index)
	}
}

func (in *Instance) profileOf(truck int, rosters map[string]int) profile {
	terms := &in.Fleet.Terms[truck]
	turns := slices.Clone(terms.Turns)
	for i := range turns {
		turns[i].Driver = ""
	}
	sites := fmt.Sprintf("%d %v %#v %d", terms.Depot, terms.LoadsAt, turns, terms.MaxDuty)
	if _, known := rosters[sites]; !known {
		rosters[sites] = len(rosters)
	}
	p := profile{
		Roster:  Roster{sites: rosters[sites], MaxStops: int32(min(terms.MaxStops, len(in.Day.Orders))), Truck: NoTruck},
		Loading: terms.Loading, PerMetre: max(terms.PerKm.Float()/1000, leastPerMetre), PerSecond: terms.PerHour.Float() / 3600, Fixed: terms.Fixed.Float(),
	}
	if rate := in.Day.Trucks[truck].LitresPerMinute; rate > 0 {
		p.PerLitre = 60 / rate
	}
	return p
}

// layout describes a truck's compartments as far as they matter to the search.
func (in *Instance) layout(index int) string {
	truck, fills := &in.Day.Trucks[index], in.Fleet.Terms[index].Fills
	if len(truck.Dedicated) > 0 || len(truck.LastProducts) > 0 && in.Fleet.HasChangeovers() {
		return fmt.Sprint(fills, truck.Dedicated, truck.LastProducts)
	}
	return fmt.Sprint(slices.SortedFunc(slices.Values(fills), func(a, b model.Fill) int { return cmp.Compare(a.Most, b.Most) }))
}

func (in *Instance) newClass(p profile, terms *model.Terms, ordered bool) *Class {
	c := &Class{ID: len(in.Classes), profile: p, Ordered: ordered, salt: Mix(^uint64(len(in.Classes)))}
	in.Classes = append(in.Classes, c)
	for _, site := range terms.LoadsAt {
		c.Depots = append(c.Depots, in.depot(site))
	}
	closes := model.Never
	park := func(site int, opens model.Seconds) {
		c.Parks = append(c.Parks, &Visit{Node: in.depot(site).Node, Site: site, Role: Park, Opens: int32(opens), Closes: int32(closes)})
	}
	for _, turn := range terms.Turns {
		duty := timetable.NewDuty(in.Day, terms, turn)
		park(turn.Start, turn.From)
		c.Duties, closes = append(c.Duties, duty), turn.To
		c.MaxTrips, c.MaxDriving = c.MaxTrips+int32(turn.MaxTrips), c.MaxDriving+int64(cmp.Or(duty.Limits.MaxDriving, model.Never))
	}
	park(terms.Depot, 0)
	c.Base = slices.IndexFunc(in.Classes, func(o *Class) bool {
		return slices.Equal(o.Depots, c.Depots) && slices.EqualFunc(o.Parks, c.Parks, func(a, b *Visit) bool { return a.Node == b.Node })
	})
	return c
}

// depot gives the Load visit of a depot's site, and a node if it has none yet.
func (in *Instance) depot(site int) *Visit {
	if node, known := in.nodes[site]; known {
		return in.Depots[node-in.N]
	}
	v := &Visit{Node: in.N + int32(len(in.Depots)), Site: site, Role: Load, Service: int32(in.Day.LoadTime(site, 0)), id: Mix(^uint64(site))}
	in.setHours(v, timetable.Anytime)
	in.nodes[site], in.Depots = v.Node, append(in.Depots, v)
	return v
}

// TypeOf is the type of an available truck.
func (in *Instance) TypeOf(truck int) *Type {
	return in.Types[slices.IndexFunc(in.Types, func(t *Type) bool { return slices.Contains(t.Trucks, truck) })]
}

// Adapt appends a route as a class would drive it: with no more shifts than it has,
// and with a trip whose depot it may not use loaded at the first one that it may.
func (c *Class) Adapt(to, route []*Visit) []*Visit {
	shift := 0
	for _, v := range route {
		switch {
		case v.Role == Load && !slices.Contains(c.Depots, v):
			v = c.Depots[0]
		case v.Role == Park:
			if shift++; shift >= len(c.Duties) {
				continue
			}
			v = c.Parks[shift]
		}
		to = append(to, v)
	}
	return to
}
