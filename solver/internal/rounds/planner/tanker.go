package planner

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/router"
	"github.com/fuelplan/fuelplan/solver/internal/rules"
	"github.com/fuelplan/fuelplan/solver/internal/timetable"
	"github.com/fuelplan/fuelplan/solver/model"
)

// fleet is the metered trucks, the allocations and the bays as some part of a plan leaves them.
type fleet struct {
	day     *model.Day
	rules   *rules.Fleet
	tankers []*tanker
	// plenty is each product's allocations over the litres that wait for it. A
	// product is missing if some depot has it without limit.
	plenty map[string]float64
	taken  map[int][]model.Span // by site
}

// tanker is a metered truck in one of its shifts, or in what is left of that.
type tanker struct {
	*fleet
	*model.Truck
	terms model.Terms
	duty  timetable.Duty
	index int // in the day's trucks
	// Tankers of one kind can stand in for each other, and share able.
	kind int
	able map[*call]bool
	// usable is what each compartment may hold on a round, and size their sum.
	usable []model.Litres
	size   model.Litres
	// byTurn lists the compartments as they are given out: the dedicated, then the largest.
	byTurn []int
	suits  map[string]suited
	// loadings are the ways to start a round, and stops the most that it may have.
	loadings []loading
	stops    int
	// end is the site where the round ends: where the truck parks, or loads next.
	end int
}

// loading is where a round loads, and whether it does without changeovers that cost anything.
type loading struct {
	depot   int
	thrifty bool
}

// after is the fleet, with no tankers yet, once it has driven trips and rounds.
func (f *fleet) after(trips []model.Trip, rounds []Round) *fleet {
	return &fleet{day: f.day.Rest(trips, Plain(rounds)), rules: f.rules, plenty: f.plenty, taken: map[int][]model.Span{}}
}

func (f *fleet) withTankers() *fleet {
	day := f.day
	// A truck that an access list or a pin names has no stand-in.
	named := map[string]bool{}
	for _, station := range day.Stations {
		for _, code := range station.Trucks {
			named[code] = true
		}
	}
	for _, pin := range day.Pins {
		named[pin.Truck] = true
	}
	kinds := map[string]*tanker{}
	for truck := range day.Trucks {
		for _, t := range f.tankersOf(truck) {
			key := fmt.Sprint(day.Build(truck), t.duty.Number)
			if named[t.Code] {
				key += " " + t.Code
			}
			if first := kinds[key]; first != nil {
				t.kind, t.able = first.kind, first.able
			} else {
				t.kind, kinds[key] = len(kinds), t
			}
			f.tankers = append(f.tankers, t)
		}
	}
	return f
}

func (f *fleet) tankersOf(truck int) (tankers []*tanker) {
	if !f.day.Available(truck) || f.day.Trucks[truck].Loading != model.Metered {
		return nil
	}
	t := tanker{fleet: f, Truck: &f.day.Trucks[truck], terms: f.day.Terms(truck), index: truck, suits: map[string]suited{}}
	t.end = t.terms.Depot
	t.stops = min(min(t.terms.MaxStops, router.MostStops)*t.terms.MaxTrips, router.MostStops)
	for at, fill := range t.terms.Fills {
		t.usable, t.size, t.byTurn = append(t.usable, fill.Metered()), t.size+fill.Metered(), append(t.byTurn, at)
	}
	slices.SortStableFunc(t.byTurn, func(a, b int) int {
		return cmp.Or(cmp.Compare(min(len(t.Dedicated[b+1]), 1), min(len(t.Dedicated[a+1]), 1)), cmp.Compare(t.usable[b], t.usable[a]))
	})
	for _, depot := range t.terms.LoadsAt {
		if t.changes() {
			t.loadings = append(t.loadings, loading{depot, true})
		}
		t.loadings = append(t.loadings, loading{depot, false})
	}
	for _, turn := range t.terms.Turns {
		t.duty, t.able = timetable.NewDuty(f.day, &t.terms, turn), map[*call]bool{}
		tankers = append(tankers, new(t))
	}
	return tankers
}

// tanker is nil if nothing is left of the truck's shift.
func (f *fleet) tanker(truck, shift int) *tanker {
	for _, t := range f.tankersOf(truck) {
		if t.duty.Number == shift {
			return t
		}
	}
	return nil
}

// changes reports whether loading the truck can call for a changeover.
func (t *tanker) changes() bool { return len(t.LastProducts) > 0 && len(t.day.Changeovers) > 0 }

// allocations sums, for each product that is limited wherever the trucks can load it, what is left.
func (f *fleet) allocations() map[string]float64 {
	left := map[string]float64{}
	for _, row := range f.day.Supply {
		total := 0.0
		for depot := range f.day.Depots {
			if !f.day.Stocks(depot, row.Product) || !slices.ContainsFunc(f.tankers, func(t *tanker) bool { return slices.Contains(t.terms.LoadsAt, depot) }) {
				continue
			}
			if stock := f.day.Stock(depot, row.Product); stock.Limited {
				total += float64(stock.Available)
			} else {
				total = never
			}
		}
		if total < never {
			left[row.Product] = total
		}
	}
	return left
}

// allowance is how much of a depot's allocation a round may draw for one product: what
// it expects and, as far as that leaves enough for other orders, all that it is likely to need.
func (t *tanker) allowance(depot int, tk *tank) model.Litres {
	stock := t.day.Stock(depot, tk.product)
	if !stock.Limited {
		return noLimit
	}
	const deviations = 4
	litres := min(tk.most, tk.mean+deviations*math.Sqrt(tk.variance))
	if plenty, scarce := t.plenty[tk.product]; scarce {
		litres = min(litres, plenty*tk.mean)
	}
	allowed := min(stock.Available, max(model.Litres(litres), tk.stated, 1))
	if odd := allowed % t.day.Rules.RackStep(); odd < allowed && tk.spares(allowed, odd) {
		return allowed - odd
	}
	return allowed
}

const noLimit = model.Litres(math.MaxInt32)

// full lists when the trucks planned so far leave a site no bay.
func (f *fleet) full(site int) []model.Span {
	booked, bays := f.day.Booked(site), f.day.Bays(site)
	if bays == 0 || len(booked) < bays {
		return nil
	}
	if _, known := f.taken[site]; !known {
		f.taken[site] = rules.AppendFull(nil, slices.SortedFunc(slices.Values(booked), func(a, b model.Span) int { return cmp.Compare(a.From, b.From) }), bays)
	}
	return f.taken[site]
}
