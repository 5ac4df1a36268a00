// Package bound finds a cost below which no plan can go. It relaxes the day to a
// choice of trips, and looks for a price for each station such that no trip costs
// less than its stations' prices. The sum of such prices is the bound. They come
// from column generation, and every round that ends gives a bound of its own.
package bound

import (
	"slices"
	"time"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// longTrip is the mean number of stops past which trips are too many to search.
const longTrip = 10

// Searches reports whether work can raise a day's bound above the radial one, which takes none.
func Searches(in *routing.Instance, solution *routing.Solution) bool {
	var trips, stops int
	for _, r := range solution.Routes {
		for _, trip := range routing.Trips(r.Visits) {
			trips, stops = trips+1, stops+len(trip)
		}
	}
	return !in.Day.Rules.SplitOrders && in.N <= mostStations && stops <= longTrip*trips
}

// LeastTime is a low guess at the processor time of the first round of a search. Less is spent in vain.
func LeastTime(in *routing.Instance) (least time.Duration) {
	const eachStop = 350 * time.Microsecond
	for _, t := range in.Types {
		least += time.Duration(len(t.Class.Depots)*int(in.N)) * eachStop
	}
	return least
}

// Of gives an objective below which no legal plan can go that serves the same rows
// as the solution, optional rows aside. It works on one goroutine for each meter, and
// holds however soon they run out. Only a large day can then be left without one.
func Of(in *routing.Instance, solution *routing.Solution, meters []*pace.Meter) (_ model.Money, found bool) {
	work := &allowance{freeTicks, meters[0]}
	a := relax(in, solution, work)
	if a == nil {
		return 0, false
	}
	cost := a.constant + unservable(in)
	if len(a.stations) > 0 && len(a.vehicles) > 0 {
		radial := a.radialPrices(work)
		if radial == nil {
			return 0, false
		}
		if !Searches(in, solution) {
			meters = nil
		}
		cost += a.solve(radial, Objective(in, solution).Float()-cost, meters)
	}
	// The check rounds each price to a millionth.
	return model.MoneyOf(max(0, cost-1e-5*float64(len(in.Day.Orders)))), true
}

// allowance lets the first few hundredths of a second of work go on whatever the meter says.
type allowance struct {
	free  int
	meter *pace.Meter
}

const freeTicks = 30_000

func (a *allowance) spend(ticks int) bool {
	a.free -= ticks
	return a.free >= 0 || a.meter.Spend(int64(ticks))
}

// Objective is that of a solution's plan.
func Objective(in *routing.Instance, solution *routing.Solution) model.Money {
	cost := solution.Cost + unservable(in)
	for _, st := range in.Stations {
		if st.Pin != routing.NoTruck {
			cost -= in.PinCost
		}
	}
	for _, r := range solution.Routes {
		for _, v := range r.Visits {
			if v.Role == routing.Deliver && v.Pin != routing.NoTruck && v.Pin == r.Type.Class.Truck {
				cost += in.PinCost
			}
		}
	}
	return in.Total(cost)
}

// unservable is what every plan pays for the rows that no truck can bring.
func unservable(in *routing.Instance) (cost float64) {
	day := in.Day
	if in.Fleet.GaveUp() {
		return 0
	}
	previous := day.PreviousTrucks()
	for site := range len(day.Depots) + len(day.Stations) {
		node, searched := in.Node(site)
		if !searched && len(previous[site]) > 0 {
			cost += in.ChangeCost
		}
		for _, row := range day.Rows(site) {
			if later := day.Orders[row].LaterCost; later != nil && (!searched || !slices.Contains(in.Stations[node].Rows, row)) {
				cost += later.Float()
			}
		}
	}
	return cost
}
