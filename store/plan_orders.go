package store

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// orderTrace follows a plan back to the order rows behind it. Rows are known by
// their index in Problem.Orders.
type orderTrace struct {
	orders    []model.Order
	byStation map[string][]int
	// placed marks the rows that a stop, a round or an unserved entry has claimed.
	placed []bool
}

func newOrderTrace(orders []model.Order) orderTrace {
	t := orderTrace{orders, map[string][]int{}, make([]bool, len(orders))}
	for row, order := range orders {
		t.byStation[order.Station] = append(t.byStation[order.Station], row)
	}
	return t
}

func (t orderTrace) where(rows []int, keep func(model.Order) bool) []int {
	return slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return !keep(t.orders[row]) })
}

func (t orderTrace) place(rows []int) []int {
	for _, row := range rows {
		t.placed[row] = true
	}
	return rows
}

// ids leaves out the orders that no row of the table stands behind, such as those made from tank readings.
func (t orderTrace) ids(rows []int) []int64 {
	ids := []int64{}
	for _, row := range rows {
		if id := t.orders[row].ID; id != 0 {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	return ids
}

func (t orderTrace) stop(stop model.Stop) []int {
	if len(stop.Orders) > 0 {
		return t.place(stop.Orders)
	}
	return t.place(t.where(t.byStation[stop.Station], func(o model.Order) bool {
		return !o.TopUp && (slices.ContainsFunc(stop.Loads, func(l model.Load) bool { return l.Product == o.Product }) ||
			slices.ContainsFunc(stop.Returns, func(q model.Quantity) bool { return q.Product == o.Product }))
	}))
}

// ofTank narrows rows to one tank. Where none of them names it, they all go together.
func (t orderTrace) ofTank(rows []int, tank string) []int {
	if own := t.where(rows, func(o model.Order) bool { return o.Tank == tank }); len(own) > 0 {
		return own
	}
	return rows
}

func (t orderTrace) load(stopRows []int, load model.Load) []int {
	return t.ofTank(t.where(stopRows, func(o model.Order) bool { return o.Product == load.Product }), load.Tank)
}

func (t orderTrace) roundStop(stop model.RoundStop) []int {
	if len(stop.Orders) > 0 {
		return t.place(stop.Orders)
	}
	return t.place(t.where(t.byStation[stop.Station], func(o model.Order) bool {
		return o.TopUp && slices.ContainsFunc(stop.Expected, func(q model.Quantity) bool { return q.Product == o.Product })
	}))
}

func (t orderTrace) unplaced(rows []int) []int {
	return slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return t.placed[row] })
}

// unserved gives the rows of each entry, once the stops and rounds have claimed
// theirs. Entries that differ only in their reason share their rows out by litres.
func (t orderTrace) unserved(entries []model.Unserved) [][]int {
	type subject struct {
		station, product, tank string
		topUp                  bool
	}
	alike := map[subject][]int{}
	var subjects []subject
	for i, u := range entries {
		key := subject{u.Station, u.Product, u.Tank, u.TopUp}
		if alike[key] == nil {
			subjects = append(subjects, key)
		}
		alike[key] = append(alike[key], i)
	}
	rowsOf := make([][]int, len(entries))
	for _, key := range subjects {
		rows := t.place(t.ofTank(t.where(t.unplaced(t.byStation[key.station]), func(o model.Order) bool {
			return o.Product == key.product && o.TopUp == key.topUp && o.LaterCost == nil
		}), key.tank))
		var sums []model.Litres
		for _, i := range alike[key] {
			sums = append(sums, entries[i].Litres)
		}
		for n, share := range t.shareOut(rows, sums) {
			rowsOf[alike[key][share]] = append(rowsOf[alike[key][share]], rows[n])
		}
	}
	return rowsOf
}

// shareOutSteps bounds the search of shareOut, which a station's few rows never come near.
const shareOutSteps = 100_000

// shareOut says to which of the sums each row belongs, so that the litres add up.
// Earlier rows go to earlier sums where there is a choice, and all to the first where there is no way.
func (t orderTrace) shareOut(rows []int, sums []model.Litres) []int {
	shares, steps := make([]int, len(rows)), 0
	var fits func(n int) bool
	fits = func(n int) bool {
		if n == len(rows) {
			return true
		}
		litres := t.orders[rows[n]].Litres
		for share := 0; share < len(sums) && steps < shareOutSteps; share++ {
			// A row that only hands goods back belongs to an entry of no litres, if there is one.
			if steps++; litres > sums[share] || litres == 0 && sums[share] > 0 && slices.Contains(sums, 0) {
				continue
			}
			shares[n], sums[share] = share, sums[share]-litres
			if fits(n + 1) {
				return true
			}
			sums[share] += litres
		}
		return false
	}
	if !fits(0) {
		clear(shares)
	}
	return shares
}

// later gives the optional rows that nothing has claimed.
func (t orderTrace) later() (rows []int) {
	for row, order := range t.orders {
		if order.LaterCost != nil && !t.placed[row] {
			rows = append(rows, row)
		}
	}
	return rows
}
