package rules

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/loading"
	"github.com/fuelplan/fuelplan/solver/internal/timetable"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Fleet is a day's trucks, prepared for questions about single calls. Its tests serve one goroutine.
type Fleet struct {
	*model.Day
	// Terms is by truck, and Working lists the trucks that are available.
	Terms   []model.Terms
	Working []int
	// Products lists all that is ordered, loaded or dedicated; the loader knows each by its index.
	Products []string

	numbers     map[string]int
	changeovers [][]loading.Changeover
	builds      int
	// By build: the hold, and the same with no payload.
	holds, weightless []*loading.Hold
	loader            loading.Loader
	planner           timetable.Planner
	quickest          map[way][]model.Seconds
}

// NewFleet prepares a day's trucks.
func NewFleet(day *model.Day) *Fleet {
	f := &Fleet{Day: day, numbers: map[string]int{}, quickest: map[way][]model.Seconds{}}
	number := func(product string) {
		if _, known := f.numbers[product]; !known && product != "" {
			f.numbers[product], f.Products = len(f.Products), append(f.Products, product)
		}
	}
	for _, o := range day.Orders {
		number(o.Product)
	}
	for truck, t := range day.Trucks {
		f.Terms, f.builds = append(f.Terms, day.Terms(truck)), max(f.builds, day.Build(truck)+1)
		if day.Available(truck) {
			f.Working = append(f.Working, truck)
		}
		for at := range t.Compartments {
			number(t.Dedicated[at+1])
			number(t.LastProducts[at+1])
		}
	}
	f.holds, f.weightless = make([]*loading.Hold, f.builds), make([]*loading.Hold, f.builds)
	f.listChangeovers()
	return f
}

// Hold is a truck's compartments, prepared for the loader.
func (f *Fleet) Hold(truck int) *loading.Hold {
	if f.holds[f.Build(truck)] == nil {
		f.holds[f.Build(truck)] = f.newHold(truck, f.Trucks[truck].PayloadKg, f.Trucks[truck].LastProducts)
	}
	return f.holds[f.Build(truck)]
}

// CleanHold is a truck's hold as if it had held nothing before.
func (f *Fleet) CleanHold(truck int) *loading.Hold {
	return f.newHold(truck, f.Trucks[truck].PayloadKg, nil)
}

func (f *Fleet) newHold(truck int, payloadKg int64, last map[int]string) *loading.Hold {
	hold := loading.NewHold(f.Terms[truck], payloadKg)
	for number, product := range f.Trucks[truck].Dedicated {
		hold.Dedicate(number-1, f.numbers[product])
	}
	f.setChangeovers(hold, truck, last)
	return hold
}

// LoadingItems gives a stop's items in the loader's form, priced by their deviation alone.
func (f *Fleet) LoadingItems(stop int, items []model.Item) []loading.Item {
	list := make([]loading.Item, len(items))
	for i, item := range items {
		// Where straying is free, the ordered litres are still the first choice.
		price := max(item.DeviationCost.Float()/1000, 1e-12)
		list[i] = loading.Item{
			Stop: stop, Product: f.numbers[item.Product], Density: f.Density(item.Product),
			Least: item.Least, Want: item.Litres, Most: item.Most, Return: item.Return, Short: price, Over: price,
			Rough: len(item.Rows) > 0 && f.Orders[item.Rows[0]].Why != "",
		}
	}
	return list
}

// GaveUp reports whether some test so far may have refused a call that is possible.
func (f *Fleet) GaveUp() bool { return f.loader.GaveUp || f.planner.GaveUp }

// everyTruck reports whether something is true of all the available trucks.
func (f *Fleet) everyTruck(holds func(truck int) bool) bool {
	return !slices.ContainsFunc(f.Working, func(truck int) bool { return !holds(truck) })
}
