package underway

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// gone stands for a row of the plan that is no longer ordered.
const gone = -1

// subject is what a row orders, whatever its litres.
type subject struct {
	station, product, tank string
	topUp                  bool
}

func subjectOf(o *model.Order) subject { return subject{o.Station, o.Product, o.Tank, o.TopUp} }

// matchRows finds each row that a plan was made from among the rows of today. An import
// may have given a row a new ID, so those that are left over are paired by what they order.
func matchRows(planned, today []model.Order) []int {
	free := map[subject][]int{}
	for row := range today {
		key := subjectOf(&today[row])
		free[key] = append(free[key], row)
	}
	matches := slices.Repeat([]int{gone}, len(planned))
	for _, same := range []func(a, b *model.Order) bool{
		func(a, b *model.Order) bool { return a.ID != 0 && a.ID == b.ID },
		func(a, b *model.Order) bool { return a.Litres == b.Litres },
		func(_, _ *model.Order) bool { return true },
	} {
		for row := range planned {
			key := subjectOf(&planned[row])
			if at := slices.IndexFunc(free[key], func(other int) bool { return same(&planned[row], &today[other]) }); at >= 0 && matches[row] == gone {
				matches[row] = free[key][at]
				free[key] = slices.Delete(free[key], at, at+1)
			}
		}
	}
	return matches
}

// nameRows gives a plan in which every stop lists its rows. Those stored by early releases list none.
func nameRows(plan *model.Plan, orders []model.Order) *model.Plan {
	rowsAt := func(station string, serves func(model.Order) bool) (rows []int) {
		for row, o := range orders {
			if o.Station == station && serves(o) {
				rows = append(rows, row)
			}
		}
		return rows
	}
	has := func(list []model.Quantity, product string) bool {
		return slices.ContainsFunc(list, func(q model.Quantity) bool { return q.Product == product })
	}
	named := renumber(plan, func(row int) []int { return []int{row} })
	for _, trip := range named.Trips {
		for i := range trip.Stops {
			if stop := &trip.Stops[i]; len(stop.Orders) == 0 {
				stop.Orders = rowsAt(stop.Station, func(o model.Order) bool {
					return !o.TopUp && (has(stop.Returns, o.Product) || slices.ContainsFunc(stop.Loads, func(l model.Load) bool { return l.Product == o.Product }))
				})
			}
		}
	}
	for _, round := range named.Rounds {
		for i := range round.Stops {
			if stop := &round.Stops[i]; len(stop.Orders) == 0 {
				stop.Orders = rowsAt(stop.Station, func(o model.Order) bool { return o.TopUp && has(stop.Expected, o.Product) })
			}
		}
	}
	return named
}

// renumber copies a plan down to its stops, and replaces each of their rows.
func renumber(plan *model.Plan, replace func(row int) []int) *model.Plan {
	all := func(rows []int) (others []int) {
		for _, row := range rows {
			others = append(others, replace(row)...)
		}
		slices.Sort(others)
		return slices.Compact(others)
	}
	p := *plan
	p.Trips, p.Rounds = slices.Clone(p.Trips), slices.Clone(p.Rounds)
	for i := range p.Trips {
		stops := slices.Clone(p.Trips[i].Stops)
		for s := range stops {
			stops[s].Orders = all(stops[s].Orders)
		}
		p.Trips[i].Stops = stops
	}
	for i := range p.Rounds {
		stops := slices.Clone(p.Rounds[i].Stops)
		for s := range stops {
			stops[s].Orders = all(stops[s].Orders)
		}
		p.Rounds[i].Stops = stops
	}
	return &p
}

// listOf is a row as a list, which is empty if the row is gone.
func listOf(row int) []int {
	if row == gone {
		return nil
	}
	return []int{row}
}
