// Package compile turns a day into the instance that the searches work on. It leaves
// out only the rows that no plan could serve; all else is for the search to decide.
package compile

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/internal/rules"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Day compiles a day's fixed orders for its available trucks.
func Day(day *model.Day) *routing.Instance {
	fleet, previous, pins := rules.NewFleet(day), day.PreviousTrucks(), map[string]int{}
	if day.Rules.ChangeCost == 0 {
		previous = nil // Trucks that nothing names can then be swapped freely.
	}
	for _, pin := range day.Pins {
		if truck, known := day.TruckIndex(pin.Truck); known && day.Available(truck) {
			pins[pin.Station] = truck
		}
	}
	var demands []routing.Demand
	for site := len(day.Depots); site < len(day.Depots)+len(day.Stations); site++ {
		demand := screen(fleet, site)
		if len(demand.Rows) == 0 {
			continue
		}
		demand.Pin, demand.Was = routing.NoTruck, previous[site]
		if truck, pinned := pins[day.Code(site)]; pinned && day.MayEnter(truck, site) {
			demand.Pin = truck
		}
		demands = append(demands, demand)
	}
	sortByPlace(day, demands)
	return routing.New(fleet, demands)
}

// possible is the rules as they bind a visit that may share its trip with others.
var possible = []rules.Rule{rules.Road, rules.Access, rules.Products, rules.Density, rules.Returns, rules.Supply, rules.QuantityInCompany, rules.Payload, rules.TimeInCompany}

// everySetUpTo is the most rows of a station of which every set is tried.
const everySetUpTo = 6

// screen finds which of a station's rows can be served at all, and which on one visit.
func screen(f *rules.Fleet, site int) routing.Demand {
	all := f.Rows(site)
	able := func(rows []int) bool { return f.ShareVisit(site, rows) && f.Able(f.Working, site, rows, possible) }
	if len(all) == 0 || able(all) {
		return routing.Demand{Site: site, Rows: all, Together: all}
	}
	d, servable := routing.Demand{Site: site, Tied: len(all) > everySetUpTo}, map[int]bool{}
	for _, rows := range sets(f.Day, all, able) {
		if !able(rows) {
			continue
		}
		for _, row := range rows {
			servable[row] = true
		}
		switch order := compareRows(f.Day, rows, d.Together); {
		case order > 0 || d.Together == nil:
			d.Together, d.Tied = rows, len(all) > everySetUpTo
		case order == 0:
			if d.Tied = true; len(rows) > len(d.Together) {
				d.Together = rows
			}
		}
	}
	for _, item := range f.Items(all) {
		for _, row := range item.Rows {
			// Among many rows, one may be loadable in a set that was not tried.
			if servable[row] || (f.Rules.SplitOrders || len(all) > everySetUpTo) && inPieces(f, site, row, item) {
				d.Rows = append(d.Rows, row)
			}
		}
	}
	if slices.Sort(d.Rows); len(d.Together) < len(d.Rows) && (f.Rules.SplitOrders || !f.ShareVisit(site, d.Rows)) {
		d.Together = nil
	}
	return d
}

// sets lists sets of a station's rows to try as one visit: all of them if they are
// few, and otherwise each row, each item, and the rows taken greedily by rank.
func sets(day *model.Day, all []int, able func([]int) bool) (list [][]int) {
	if len(all) <= everySetUpTo {
		for mask := 1; mask < 1<<len(all)-1; mask++ {
			var rows []int
			for i, row := range all {
				if mask>>i&1 != 0 {
					rows = append(rows, row)
				}
			}
			list = append(list, rows)
		}
		return list
	}
	var greedy []int
	for _, row := range slices.SortedStableFunc(slices.Values(all), func(a, b int) int { return compareRows(day, []int{b}, []int{a}) }) {
		if with := slices.Sorted(slices.Values(append(slices.Clip(greedy), row))); able(with) {
			greedy = with
		}
		list = append(list, []int{row})
	}
	for _, item := range day.Items(all) {
		list = append(list, item.Rows)
	}
	if greedy != nil {
		list = append(list, greedy)
	}
	return list
}

// compareRows is positive if serving a ranks above serving b.
func compareRows(day *model.Day, a, b []int) int {
	missing := func(rows []int) model.Rank {
		rank := model.Rank{Missed: map[int]model.Litres{}}
		for _, row := range rows {
			if o := &day.Orders[row]; o.LaterCost == nil {
				rank.Missed[o.Priority] += max(o.Litres, 1)
			}
		}
		return rank
	}
	return cmp.Compare(missing(a).CompareService(missing(b)), 0)
}

// inPieces reports whether a row that fits no one truck might be brought by several.
func inPieces(f *rules.Fleet, site, row int, item model.Item) bool {
	least := model.MaxLitres
	for call := range f.Calls(f.Working, site, []int{row}) {
		if f.Keeps(call, []rules.Rule{rules.Road, rules.Access, rules.Products, rules.Density, rules.Returns, rules.TimeInCompany}) {
			for _, fill := range f.Terms[call.Truck].Fills {
				if least = min(least, fill.Least); fill.Low > 0 {
					least = 1
				}
			}
		}
	}
	if !f.Rules.SplitOrders {
		return len(item.Rows) > 1 && least <= item.Most
	}
	return 2*least <= item.Most
}
