package routing

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/loading"
	"github.com/fuelplan/fuelplan/solver/internal/rules"
	"github.com/fuelplan/fuelplan/solver/model"
)

// NoTruck stands where a truck's index is optional.
const NoTruck = -1

// Role is what a truck does at a visit.
type Role uint8

// A route is made of trips, each a Load and its Deliver visits, with a Park between two shifts.
const (
	Deliver Role = iota
	Load
	Park
)

// Visit is one call at a site, with all that is done there. It never changes once it is made.
type Visit struct {
	Node int32
	Role Role
	// Locked says the visit is on a trip that must stay as it is.
	Locked bool
	// Ranged says that its litres are chosen with the loading.
	Ranged bool
	// Shared says that the station may have other visits, and Piece that they may share its rows.
	Shared, Piece bool

	// The least that it takes of a truck: litres, weight, compartments and time on site.
	Litres  model.Litres
	Grams   int64
	Slots   int32
	Service int32
	// Work starts from Opens to Closes, though maybe not at all times between, and the goods are there from Ready.
	Opens, Closes, Ready int32
	// Admits has, by class, the types that may serve it.
	Admits []uint64
	// Pin and Was are the trucks that a dispatcher and the previous plan chose.
	Pin int
	Was []int

	Site int
	// Rows index the day's orders, Items sums them, and Want is the litres ordered.
	Rows  []int
	Items []model.Item
	Want  model.Litres
	// Base is the least freight and supply cost of those litres, which route costs leave out.
	Base float64

	// keys are numbers whose sum over a trip identifies its load: by quantities, and with products too.
	keys [2]uint64
	// sequence identifies its items in their order, and id its rows too.
	sequence, id uint64
	items        []loading.Item
	quantities   []int32 // by item: an index into a type's ways; nil if they are not listed
	window       model.Span
	// By depot: the cost beyond Base, and the freight of a litre.
	extra, freight []float64
}

// urgentLitre breaks a tie between ranged orders, so that the less urgent is cut first.
const urgentLitre = 1e-11

// NewVisit makes a visit that brings items to a station. Of a station's visits, the
// one that leads answers for its pin and for the change from the previous plan.
func (in *Instance) NewVisit(node int32, items []model.Item, leads bool) *Visit {
	st, day := &in.Stations[node], in.Day
	v := &Visit{Node: node, Site: st.Site, Items: items, Pin: NoTruck, Shared: st.Divisible, items: in.Fleet.LoadingItems(0, items)}
	if leads {
		v.Pin, v.Was = st.Pin, st.Was
	}
	for i, item := range v.items {
		v.Rows = append(v.Rows, items[i].Rows...)
		for _, row := range items[i].Rows {
			v.items[i].Short = max(v.items[i].Short, item.Short+urgentLitre*float64(in.Levels-1-in.level(day.Orders[row].Priority)))
		}
		v.Litres, v.Want, v.Grams = v.Litres+item.Least, v.Want+item.Want, v.Grams+int64(item.Least)*int64(item.Density)
		v.Ranged = v.Ranged || item.Least < item.Most
		v.Slots += int32(min((item.Least+in.largest-1)/in.largest, model.MaxCompartments))
		key := Mix(Mix(Mix(uint64(item.Least)+1)+uint64(item.Most)) + uint64(item.Return))
		if in.Weighed {
			key = Mix(key + uint64(item.Density))
		}
		v.keys[0], v.keys[1] = v.keys[0]+key, v.keys[1]+Mix(key+uint64(item.Product))
		v.sequence = Mix(v.sequence+key) + uint64(item.Product)
		for _, row := range items[i].Rows {
			v.id = Mix(v.id + v.sequence + uint64(row))
		}
	}
	in.findWays(v)
	slices.Sort(v.Rows)

	timing := day.Timing(v.Rows)
	v.window, v.Ready = timing.Window, int32(timing.Ready)
	v.Service = int32(day.UnloadTime(in.quickestPump, st.Site, v.Litres))
	in.setHours(v, timing.Window)
	in.setPrices(v)
	v.Admits = make([]uint64, len(in.Classes))
	for _, t := range in.Types {
		if truck := t.Trucks[0]; day.MayEnter(truck, st.Site) && in.Fleet.Carries(truck, items) && in.Fleet.Weighs(truck, items) {
			v.Admits[t.Class.ID] |= t.Bit
		}
	}
	return v
}

// NewPiece makes a visit that brings a share of some items.
func (in *Instance) NewPiece(node int32, items []model.Item, share []model.Litres, leads bool) *Visit {
	var cut []model.Item
	for i, item := range items {
		if share[i] != rules.Absent {
			item.Least, item.Litres, item.Most = share[i], share[i], share[i]
			cut = append(cut, item)
		}
	}
	v := in.NewVisit(node, cut, leads)
	v.Piece = true
	return v
}

func (in *Instance) setHours(v *Visit, window model.Span) {
	if hours := in.hoursAt(v.Site); len(hours) > 0 {
		window = model.Span{From: max(window.From, hours[0].From), To: min(window.To, hours[len(hours)-1].To)}
	} else if hours != nil {
		window.To = -1
	}
	v.Opens, v.Closes = int32(window.From), int32(window.To)
}

// hoursAt is the site's hours that some truck could use.
func (in *Instance) hoursAt(site int) []model.Span {
	hours := in.Day.Openings(site)
	for len(hours) > 0 && !in.overnight && hours[len(hours)-1].From >= in.Day.NextMidnight() {
		hours = hours[:len(hours)-1]
	}
	return hours
}

// setPrices prices the ordered litres from each depot.
func (in *Instance) setPrices(v *Visit) {
	const sample = 1_000_000
	v.Base = NoRoad
	for _, depot := range in.Depots {
		cost := NoRoad
		if !in.Day.Depots[depot.Site].Yard && in.Fleet.Stocked(depot.Site, v.Items) {
			cost = 0
			for _, item := range v.Items {
				cost += in.Day.Freight(depot.Site, v.Site, item.Litres).Float() + in.premium(depot, item.Product)*float64(item.Litres)
			}
		}
		v.Base, v.extra = min(v.Base, cost), append(v.extra, cost)
		v.freight = append(v.freight, in.Day.Freight(depot.Site, v.Site, sample).Float()/sample)
	}
	if v.Base == NoRoad {
		v.Base = 0
	}
	for d := range v.extra {
		v.extra[d] -= v.Base
	}
}

// premium is what a litre costs at a depot over the day's cheapest.
func (in *Instance) premium(depot *Visit, product string) float64 {
	return in.Day.Stock(depot.Site, product).Premium.Float() / 1000
}

// Extra is what a visit costs on a class, loaded at a depot's node, beyond its legs:
// dearer freight and supply, a broken pin, a change from the previous plan.
func (in *Instance) Extra(c *Class, depot int32, v *Visit) float64 {
	if !in.Extras {
		return 0
	}
	return v.extra[depot-in.N] + in.moved(v.Pin, v.Was, c.Truck)
}

// moved is the price of giving a station to a truck, or to NoTruck, against its pin and the previous plan.
func (in *Instance) moved(pin int, was []int, truck int) (cost float64) {
	if pin != NoTruck && pin != truck {
		cost += in.PinCost
	}
	if len(was) > 0 && !slices.Contains(was, truck) {
		cost += in.ChangeCost
	}
	return cost
}
