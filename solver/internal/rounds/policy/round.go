// Package policy finds when a truck should go back to the depot on a round
// whose demands it learns only on arrival. Quantities are whole units.
//
// One recursion serves every model. A state is what is on board when the truck
// sets off for a stop; a stop's demand moves it within a larger box, whose
// negative part is what the customer is still owed. Solve runs the recursion
// backwards, Evaluate runs a given policy forwards, and Simulate drives one
// over random demand with bookkeeping of its own.
package policy

import "slices"

// Horizon says whether a round repeats, and what is then minimised.
type Horizon string

// The horizons. The empty value is Finite.
const (
	Finite     Horizon = "finite"
	Average    Horizon = "average"
	Discounted Horizon = "discounted"
)

// Round is a truck and its stops, in order.
type Round struct {
	Products int
	// Capacity is one hold for all products. Tanks, if set, gives each product a
	// fixed compartment instead.
	Capacity int
	Tanks    []int
	// Returns says that customers hand goods back, into the one hold.
	Returns bool

	Demands []Demand // by stop
	Prices  []Price  // by stop

	Horizon Horizon
	// Discount is the weight of a visit against the one before, for Discounted.
	Discount float64
}

// Price is what the legs around one stop cost, in money, time or distance.
type Price struct {
	// Out is from the depot to the stop, and Back the other way.
	Out, Back float64
	// Next is to the following stop: infinite where the way is through the depot.
	Next float64
	// RunOut is charged, beside Back and Out, for each return to finish this stop.
	RunOut float64
}

// Action is what the driver does after the first call at a stop.
type Action uint8

// The actions. The last two are for a customer who is still owed something.
const (
	// GoOn drives to the next stop.
	GoOn Action = iota
	// Restock drives there through the depot.
	Restock
	// OneTrip fetches what is owed, comes back, and goes on.
	OneTrip
	// TwoTrips fetches what is owed, comes back, and restocks.
	TwoTrips
)

func (a Action) String() string {
	return [...]string{"go_on", "restock", "one_trip", "two_trips"}[a]
}

func (a Action) viaDepot() bool { return a == Restock || a == TwoTrips }

func actionOf(owing, viaDepot bool) Action {
	action := GoOn
	if owing {
		action = OneTrip
	}
	if viaDepot {
		action++
	}
	return action
}

// Policy decides a round.
type Policy interface {
	// First is the load to set out with.
	First() []int
	// Decide chooses after the first call at a stop. Negative stock is owed to the
	// customer, and negative space is returns left behind. It writes into leave the
	// stock with which the truck then sets off for the next stop.
	Decide(stop int, stock []int, space int, leave []int) Action
}

func (r *Round) repeats() bool { return r.Horizon == Average || r.Horizon == Discounted }

// Decisions is the number of stops after which there is a choice.
func (r *Round) Decisions() int {
	if r.repeats() {
		return len(r.Demands)
	}
	return len(r.Demands) - 1
}

func (r *Round) after(stop int) int { return (stop + 1) % len(r.Demands) }

func (r *Round) discount() float64 {
	if r.Horizon == Discounted {
		return r.Discount
	}
	return 1
}

// size is all that the truck holds.
func (r *Round) size() int {
	if r.Tanks != nil {
		return Sum(r.Tanks)
	}
	return r.Capacity
}

// tops is the largest value on each axis of a state. The axes are the products'
// stocks and then, with returns, the room that returns have not taken. So every
// demand lowers its axis.
func (r *Round) tops() []int {
	if r.Tanks != nil {
		return r.Tanks
	}
	axes := r.Products
	if r.Returns {
		axes++
	}
	return slices.Repeat([]int{r.Capacity}, axes)
}

// space is the free space in a hold at a cell; negative is returns left behind.
func (r *Round) space(cell []int) int {
	if !r.Returns {
		return 0
	}
	space := cell[r.Products]
	for _, stock := range cell[:r.Products] {
		space -= max(stock, 0)
	}
	return space
}

// debt is what a customer still waits for.
type debt struct {
	// trips is the returns to the depot that it takes: one, unless the debt is
	// beyond the truck. All but the last are full.
	trips int
	// owed and left are what the last trip brings and collects, in a hold.
	owed, left int
}

func (r *Round) debt(stock []int, space int) debt {
	var d debt
	if r.Tanks != nil {
		for product, units := range stock {
			if units < 0 {
				d.trips = max(d.trips, (r.Tanks[product]-1-units)/r.Tanks[product])
			}
		}
		return d
	}
	for _, units := range stock {
		d.owed -= min(units, 0)
	}
	d.left = max(-space, 0)
	if d.trips = min(d.owed+d.left, 1); max(d.owed, d.left) > r.Capacity {
		d.trips = (max(d.owed, d.left) + r.Capacity - 1) / r.Capacity
		done := (d.trips - 1) * r.Capacity
		d.owed, d.left = max(d.owed-done, 0), max(d.left-done, 0)
	}
	return d
}

// refilled writes what fixed compartments hold once a debt is settled. They are
// filled on each trip, and give up only what the earlier trips left owing.
func (r *Round) refilled(stock []int, trips int, leave []int) {
	for product, size := range r.Tanks {
		leave[product] = size + min(stock[product]+(trips-1)*size, 0)
	}
}

// Sum adds up the units of all products.
func Sum(units []int) int {
	total := 0
	for _, n := range units {
		total += n
	}
	return total
}
