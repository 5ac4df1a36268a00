package routing

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/loading"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Class is the trucks on which a route has the same cost and times. They differ
// only in what they can load, so which of them drives a route is a matching.
type Class struct {
	ID int
	profile
	// Types has at most 64 entries; a set of them is a bit mask.
	Types []*Type
	// Room and Slots are the most litres and compartments of any of them.
	Room  model.Litres
	Slots int32
	// By visit: the types allowed to serve it, and a number whose sum over a trip
	// identifies its load.
	Admits, Keys []uint64
	// Plain says that Room is the whole loading test.
	Plain bool
	// Ordered says that the loading test depends on the order of the stops.
	Ordered bool
	// Strict says that opening-hour hulls and shifts do not decide alone whether
	// a route is legal, so that it must be driven through.
	Strict bool

	freight []float64
	salt    uint64
}

// profile is what the trucks of a class share.
type profile struct {
	Depot                      int32 // a node
	Loading                    model.Loading
	PerMetre, PerSecond, Fixed float64
	Shift                      model.Span
	Overnight                  bool
	MaxStops, MaxTrips         int32
	// Truck is set where a pin or the previous plan names the class's one truck.
	Truck int
}

// Type is trucks that are alike in everything.
type Type struct {
	ID    int
	Class *Class
	// Bit is the type's place in its class's masks.
	Bit    uint64
	Hold   *loading.Hold
	Trucks []int

	ways []*loading.Ways // by quantity; nil where there is no quick test
}

// compileFleet groups the available trucks, and returns the sites of their depots.
func (in *Instance) compileFleet() []int {
	day := in.Day
	named, gates := map[int]bool{}, map[string][]int{}
	returns := false
	for _, visit := range in.Visits {
		named[visit.Pin], named[visit.Was] = true, true
		for _, code := range day.Station(visit.Site).Trucks {
			gates[code] = append(gates[code], visit.Site)
		}
		returns = returns || slices.ContainsFunc(visit.Orders, func(o model.Order) bool { return o.ReturnLitres > 0 })
	}

	var depots []int
	classes, types := map[profile]*Class{}, map[string]*Type{}
	for index, truck := range day.Trucks {
		if truck.Unavailable {
			continue
		}
		terms := day.Terms(index)
		if !slices.Contains(depots, terms.Depot) {
			depots = append(depots, terms.Depot)
		}
		p := profile{
			Depot: in.N + int32(slices.Index(depots, terms.Depot)), Loading: terms.Loading,
			PerMetre: terms.PerKm.Float() / 1000, PerSecond: terms.PerHour.Float() / 3600, Fixed: terms.Fixed.Float(),
			Shift: terms.Shift, Overnight: terms.Overnight,
			MaxStops: int32(min(terms.MaxStops, len(in.Visits))), MaxTrips: int32(terms.MaxTrips), Truck: NoTruck,
		}
		if named[index] {
			p.Truck = index
		}
		fills := slices.SortedFunc(slices.Values(terms.Fills), func(a, b model.Fill) int { return cmp.Compare(a.Most, b.Most) })
		likeness := fmt.Sprintf("%v %v %d %q %v", p, fills, truck.PayloadKg, truck.Products, gates[truck.Code])
		if types[likeness] == nil {
			hold := loading.NewHold(terms, truck.PayloadKg)
			ordered := hold.Surges() || returns && terms.Loading == model.Bulk
			c := classes[p]
			if c == nil || ordered || len(c.Types) == 64 {
				c = &Class{ID: len(in.Classes), profile: p, Ordered: ordered, salt: Mix(^uint64(len(in.Classes)))}
				in.Classes = append(in.Classes, c)
			}
			if !ordered {
				classes[p] = c
			}
			t := &Type{ID: len(in.Types), Class: c, Bit: 1 << len(c.Types), Hold: hold}
			c.Types, in.Types, types[likeness] = append(c.Types, t), append(in.Types, t), t
			c.Plain = len(c.Types) == 1 && terms.Loading == model.Bulk && truck.PayloadKg == 0 && !ordered
			c.Room, c.Slots = max(c.Room, hold.Room()), max(c.Slots, int32(len(fills)))
		}
		types[likeness].Trucks = append(types[likeness].Trucks, index)
	}
	in.compileLoads()
	in.listWays()
	return depots
}

func (in *Instance) compileLoads() {
	largest := model.Litres(1)
	for _, t := range in.Types {
		if t.Class.Loading == model.Compartments {
			largest = max(largest, t.Hold.Largest())
		}
	}
	weighed := slices.ContainsFunc(in.Day.Trucks, func(t model.Truck) bool { return t.PayloadKg > 0 })
	byQuantity, byProduct := make([]uint64, in.N), make([]uint64, in.N)
	in.Slots = make([]int32, in.N)
	for v, items := range in.items {
		for _, item := range items {
			key := Mix(Mix(Mix(uint64(item.Least)+1)+uint64(item.Most)) + uint64(item.Return))
			if weighed {
				key = Mix(key + uint64(item.Density))
			}
			byQuantity[v] += key
			byProduct[v] += Mix(key + uint64(item.Product))
			in.Slots[v] += int32(min((item.Least+largest-1)/largest, model.MaxCompartments))
		}
	}
	for _, c := range in.Classes {
		c.Keys = byQuantity
		if c.Loading != model.Compartments {
			c.Keys, c.Slots = byProduct, math.MaxInt32
		}
		c.Admits = make([]uint64, in.N)
		for v, visit := range in.Visits {
			for _, t := range c.Types {
				if in.Day.MayEnter(t.Trucks[0], visit.Site) && Carries(in.Day, t.Trucks[0], visit.Orders) {
					c.Admits[v] |= t.Bit
				}
			}
		}
	}
}

// Carries reports whether the truck may carry the orders' products: it and its
// depot have them, and a payload limit has densities to weigh them by.
func Carries(day *model.Day, truck int, orders []model.Order) bool {
	for i := range orders {
		product := orders[i].Product
		if !day.MayCarry(truck, product) || day.Trucks[truck].PayloadKg > 0 && day.Density(product) == 0 {
			return false
		}
	}
	return true
}

// TypeOf is the type of an available truck.
func (in *Instance) TypeOf(truck int) *Type {
	return in.Types[slices.IndexFunc(in.Types, func(t *Type) bool { return slices.Contains(t.Trucks, truck) })]
}
