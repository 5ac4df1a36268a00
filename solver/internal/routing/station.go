package routing

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Demand is a station as the searches are to see it.
type Demand struct {
	Site int
	// Rows lists the orders that some plan might serve, and Together the most of them that
	// one visit can bring. That is empty where several visits can bring more.
	Rows, Together []int
	// Tied says that another choice of rows could rank as high as Together.
	Tied bool
	// Pin and Was are the trucks that a dispatcher and the previous plan chose.
	Pin int
	Was []int
}

// Station is a node of the instance.
type Station struct {
	Demand
	// Whole is the visit that brings Together, or nil.
	Whole *Visit
	// Best is the most that the station can get, and None is nothing.
	Best, None *Delivery
	// Divisible says that it may have several visits, and Flexible that Whole is not the only way to serve it.
	Divisible, Flexible bool
	// Optional says that all its rows can wait for another day.
	Optional bool
	// Base is that of a visit with all its rows, and Level its highest rank of priority.
	Base  float64
	Level int
}

// Delivery is what a station gets from its visits.
type Delivery struct {
	Visits []*Visit
	// Missed is the litres left out, of the rows that cannot wait. Litres is their sum,
	// and Share that as a part of the station's.
	Missed []Worth
	Litres model.Litres
	Share  float64
	// Cost is what the objective gains by it, beyond the routes and the station's Base.
	Cost float64
	// Short says that the station could get more of the rows that cannot wait.
	Short bool
}

// Worth is litres ordered at one level of priority, where 0 is the highest.
type Worth struct {
	Level  int
	Litres model.Litres
}

// visitCost keeps a station from being split for no gain.
const visitCost = 10 * Tolerance

func (in *Instance) compileStation(node int32) {
	st, day := &in.Stations[node], in.Day
	st.Optional, st.Level = true, in.Levels
	for i, row := range st.Rows {
		if o := &day.Orders[row]; o.LaterCost == nil {
			st.Optional, st.Level = false, min(st.Level, in.level(o.Priority))
		}
		st.Divisible = st.Divisible || i > 0 && !day.ShareVisit(st.Site, st.Rows[:i+1])
	}
	st.Divisible = st.Divisible || day.Rules.SplitOrders
	all := in.NewVisit(node, day.Items(st.Rows), true)
	if st.Base = all.Base; len(st.Together) == len(st.Rows) {
		st.Whole = all
	} else if len(st.Together) > 0 {
		st.Whole = in.NewVisit(node, day.Items(st.Together), true)
	}
	st.Flexible = st.Divisible || len(st.Rows) > 1 || all.Ranged && in.Rationed
	if st.Best = (&Delivery{}); st.Whole != nil {
		st.Best = in.Delivery(node, []*Visit{st.Whole})
		st.Best.Short = false
	}
	st.None = in.Delivery(node, nil)
}

// Delivery sums up what a station gets from some visits.
func (in *Instance) Delivery(node int32, visits []*Visit) *Delivery {
	st, day := &in.Stations[node], in.Day
	d := &Delivery{Visits: visits, Cost: -st.Base + visitCost*float64(max(len(visits)-1, 0))}
	if len(visits) == 0 {
		d.Cost += in.moved(st.Pin, st.Was, NoTruck)
	}
	pieces := map[int]model.Litres{} // by an item's first row
	for _, v := range visits {
		d.Cost += v.Base
		for i := 0; v.Piece && i < len(v.Items); i++ {
			pieces[v.Items[i].Rows[0]] += v.Items[i].Litres
		}
	}
	for _, v := range visits {
		for i := 0; v.Piece && i < len(v.Items); i++ {
			if litres, open := pieces[v.Items[i].Rows[0]]; open {
				ordered := day.Items(v.Items[i].Rows)[0]
				d.Cost += ordered.DeviationCost.Float() / 1000 * float64(max(litres-ordered.Litres, ordered.Litres-litres))
				delete(pieces, ordered.Rows[0])
			}
		}
	}

	var all model.Litres
	for _, row := range st.Rows {
		// A call that delivers nothing must still be worth making.
		o := &day.Orders[row]
		litres, served := max(o.Litres, 1), slices.ContainsFunc(visits, func(v *Visit) bool { return slices.Contains(v.Rows, row) })
		if o.LaterCost == nil {
			all += litres
		}
		switch {
		case served:
		case o.LaterCost != nil:
			d.Cost += o.LaterCost.Float()
		default:
			d.Missed, d.Litres = append(d.Missed, Worth{in.level(o.Priority), litres}), d.Litres+litres
		}
	}
	d.Share = float64(d.Litres) / float64(max(all, 1))
	if len(d.Missed) > 0 {
		more := make([]model.Litres, in.Levels)
		d.AddTo(more, 1)
		st.Best.AddTo(more, -1)
		first := slices.IndexFunc(more, func(litres model.Litres) bool { return litres != 0 })
		d.Short = first >= 0 && more[first] > 0
	}
	return d
}

// AddTo counts the missed litres, so many times, by level.
func (d *Delivery) AddTo(missed []model.Litres, times model.Litres) {
	for _, w := range d.Missed {
		missed[w.Level] += times * w.Litres
	}
}
