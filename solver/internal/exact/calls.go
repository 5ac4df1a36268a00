package exact

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// maxRows bounds the rows of a station of which every choice is tried, here and in
// finding the most that it can get.
const maxRows = 6

// call is one way to serve a station: a visit with some of its rows, or none.
type call struct {
	visit *routing.Visit
	// worth grows with the litres served, from the highest priority down.
	worth int64
	// cost is what the choice adds to the objective beyond a route's price and the station's floor.
	cost float64
	// savings has, by depot, the most that other litres within the ranges could take off a route's price.
	savings []float64
}

// menu is the calls that a proof chooses from.
type menu struct {
	// By station: its calls with a visit, the call without one or nil, and what is
	// taken off their costs so that none is below zero.
	calls   [][]*call
	skipped []*call
	floors  []float64
	// ranged says that some visit's litres are chosen with the loading.
	ranged bool
}

// newMenu lists the calls that serve a station as well as it can be served or,
// for a fleet that falls short, all calls.
func newMenu(in *routing.Instance, short bool) (*menu, error) {
	worthOf, err := newScale(in, short)
	if err != nil {
		return nil, err
	}
	m := &menu{calls: make([][]*call, in.N), skipped: make([]*call, in.N)}
	for node := range in.N {
		st, floor := &in.Stations[node], math.Inf(1)
		deliveries, err := choices(in, node, short)
		if err != nil {
			return nil, err
		}
		var calls []*call
		for _, d := range deliveries {
			c := &call{worth: worthOf(st.None) - worthOf(d), cost: d.Cost, savings: make([]float64, len(in.Depots))}
			if len(d.Visits) == 0 {
				m.skipped[node] = c
			} else {
				c.visit, m.calls[node] = d.Visits[0], append(m.calls[node], c)
				m.ranged = m.ranged || c.visit.Ranged
				c.findSavings(in)
			}
			calls, floor = append(calls, c), min(floor, c.cost-slices.Max(c.savings))
		}
		for _, c := range calls {
			c.cost -= floor
		}
		m.floors = append(m.floors, floor)
	}
	return m, nil
}

func (m *menu) floor() (sum float64) {
	for _, floor := range m.floors {
		sum += floor
	}
	return sum
}

func choices(in *routing.Instance, node int32, short bool) ([]*routing.Delivery, error) {
	st := &in.Stations[node]
	optional := slices.ContainsFunc(st.Rows, func(row int) bool { return in.Day.Orders[row].LaterCost != nil })
	if !short && !optional && len(st.Together) == len(st.Rows) {
		return []*routing.Delivery{st.Best}, nil
	}
	if rows := len(in.Day.Rows(st.Site)); rows > maxRows {
		return nil, fmt.Errorf("station %s has %d order rows to choose among, and proofs are tried up to %d", in.Day.Code(st.Site), rows, maxRows)
	}
	all := []*routing.Delivery{st.None}
	for chosen := 1; chosen < 1<<len(st.Rows); chosen++ {
		var rows []int
		for i, row := range st.Rows {
			if chosen>>i&1 != 0 {
				rows = append(rows, row)
			}
		}
		all = append(all, in.Delivery(node, []*routing.Visit{in.NewVisit(node, in.Day.Items(rows), true)}))
	}
	if short {
		return all, nil
	}
	return slices.DeleteFunc(all, func(d *routing.Delivery) bool { return !slices.Equal(missed(in, d), missed(in, st.Best)) }), nil
}

func missed(in *routing.Instance, d *routing.Delivery) []model.Litres {
	litres := make([]model.Litres, in.Levels)
	d.AddTo(litres, 1)
	return litres
}

// newScale turns a delivery's missed litres into one number that adds up and ranks
// as they do: each priority is a digit. Unless the fleet is short, all are 0.
func newScale(in *routing.Instance, short bool) (func(*routing.Delivery) int64, error) {
	units, totals, weights := make([]model.Litres, in.Levels), make([]model.Litres, in.Levels), make([]int64, in.Levels)
	for node := range in.Stations {
		for _, w := range in.Stations[node].None.Missed {
			totals[w.Level] += w.Litres
			for rest := w.Litres; rest > 0; {
				units[w.Level], rest = rest, units[w.Level]%rest
			}
		}
	}
	for level, weight := in.Levels-1, int64(1); short && level >= 0; level-- {
		digits := int64(totals[level]/max(units[level], 1)) + 1
		if weight > math.MaxInt64/digits {
			return nil, errors.New("the fleet falls short, and the orders have too many different priorities")
		}
		weights[level], weight = weight, weight*digits
	}
	return func(d *routing.Delivery) (sum int64) {
		for _, w := range d.Missed {
			sum += int64(w.Litres/units[w.Level]) * weights[w.Level]
		}
		return sum
	}, nil
}

func (c *call) findSavings(in *routing.Instance) {
	for d, depot := range in.Depots {
		for _, item := range in.PricedItems([]*routing.Visit{depot, c.visit})[0] {
			c.savings[d] += max(0, -item.Short*float64(item.Want-item.Least), -item.Over*float64(item.Most-item.Want))
		}
	}
}
