package model

import (
	"fmt"
	"slices"
	"time"
)

// TopUpRules are the settings for orders whose quantity is known only on arrival.
type TopUpRules struct {
	// Step is the grid on which litres are counted.
	Step Litres `json:"step_litres"`
	// Spread serves orders that state none.
	Spread Share `json:"spread"`
	// MinHistory is how many recorded deliveries replace the estimate.
	MinHistory int `json:"min_history"`
	// RunOutCost is charged each time a truck runs dry at a station.
	RunOutCost Money `json:"run_out_cost"`
	// MaxCost and MaxTime cap a round's expected cost and time; 0 is no cap.
	MaxCost Money   `json:"max_cost"`
	MaxTime Seconds `json:"max_seconds"`
}

func defaultTopUpRules() TopUpRules {
	return TopUpRules{Step: 200, Spread: ShareOf(0.25), MinHistory: 5, MaxTime: Minutes(480)}
}

func (r TopUpRules) validate(at row) {
	at.require(r.Step >= 1 && r.Step <= 100_000, "top_up.step_litres", "top_up.step_litres must be from 1 to 100000")
	at.require(r.Spread >= 0 && r.Spread <= Whole, "top_up.spread", "top_up.spread must be from 0 to 1")
	at.require(r.MinHistory >= 1, "top_up.min_history", "top_up.min_history must be at least 1")
	at.money("top_up.run_out_cost", r.RunOutCost)
	at.money("top_up.max_cost", r.MaxCost)
	at.duration("top_up.max_minutes", r.MaxTime)
}

// Round is a metered truck's tour of top-ups, which may bring fixed orders too. Its
// cost is an expectation, and is kept apart from the cost of the trips. The truck
// may drive trips or other rounds before and after it.
type Round struct {
	Truck string `json:"truck"`
	// Number counts the truck's rounds from 1.
	Number int `json:"round,omitempty"`
	// Depot is where the round loads and reloads.
	Depot string `json:"depot"`
	// Shift, Driver, Approach and ReturnsTo are as in a Trip.
	Shift     int       `json:"shift,omitempty"`
	Driver    string    `json:"driver,omitempty"`
	Approach  *Approach `json:"approach,omitempty"`
	ReturnsTo string    `json:"returns_to,omitempty"`
	// The times after LeavesAt are expected ones: each reload counts by its chance.
	// They are all zero in a plan that was stored before rounds had times.
	LoadsAt   time.Time `json:"loads_at,omitzero"`
	LeavesAt  time.Time `json:"leaves_at,omitzero"`
	ReturnsAt time.Time `json:"returns_at,omitzero"`
	Breaks    []Break   `json:"breaks,omitempty"`
	// Loads is what to load before setting out.
	Loads []Load      `json:"loads"`
	Stops []RoundStop `json:"stops"`
	// Allowance is the most that the round may draw in all, of each product that has an allocation.
	Allowance []Quantity `json:"allowance,omitempty"`
	// Distance is the round driven with no return to the depot that it can avoid.
	Distance Metres `json:"km"`
	// ExpectedTime is loading, driving, service and breaks, without waiting.
	ExpectedTime Seconds `json:"expected_seconds"`
	ExpectedCost Money   `json:"expected_cost"`
	// WhenEmptyCost is the expected cost if the driver returns only when empty.
	WhenEmptyCost Money `json:"when_empty_cost"`
	// HighCost is the cost that nine days in ten stay within, by simulation.
	HighCost Money `json:"high_cost"`
	// ExpectedReloads is how often the truck comes back for more, on average.
	ExpectedReloads float64 `json:"expected_reloads"`
	// Method says how the policy was found: "exact" or "heuristic".
	Method string `json:"method"`
	// Flags gives the risk of each rule that the round keeps only on average, and
	// names those that it does not apply.
	Flags []string `json:"flags,omitempty"`
}

// RoundStop is one station of a round, with its part of the driver's card.
type RoundStop struct {
	Station string `json:"station"`
	// The truck waits from ArrivesAt to StartsAt. LeavesAt allows for a reload that is not likely.
	ArrivesAt time.Time `json:"arrives_at,omitzero"`
	StartsAt  time.Time `json:"starts_at,omitzero"`
	LeavesAt  time.Time `json:"leaves_at,omitzero"`
	// Expected has the mean of each top-up, and Fixed the fixed orders that the
	// stop delivers. Either may be empty.
	Expected []Quantity `json:"expected"`
	Fixed    []Quantity `json:"fixed,omitempty"`
	// Orders lists the rows that the stop serves, by their index in Problem.Orders.
	Orders []int `json:"orders,omitempty"`
	// RunOuts is how often the truck runs dry here and comes back to finish, on
	// average. Restocks is the chance that it goes to the next stop through the depot.
	RunOuts  Share `json:"run_outs,omitempty"`
	Restocks Share `json:"restocks,omitempty"`
	// Where the two sum to a half or more, the reload is likely and has a time of its own.
	ReloadsAt  time.Time `json:"reloads_at,omitzero"`
	ReloadedAt time.Time `json:"reloaded_at,omitzero"`
	// FromHistory lists the products whose recorded deliveries replaced the estimate.
	FromHistory []string `json:"from_history,omitempty"`
	// Card tells the driver what to do after this stop, a sentence a line.
	Card []string `json:"card"`
}

// Quantity is so many litres of a product.
type Quantity struct {
	Product string `json:"product"`
	Litres  Litres `json:"litres"`
}

// checkWithRounds is CheckTimetable for a whole plan.
func (d *Day) checkWithRounds(p *Plan) (Plan, []string) {
	c := roundChecker{Day: d, waiting: map[orderKey]bool{}}
	for _, o := range d.Orders {
		c.waiting[orderKey{o.Station, o.Product, o.TopUp}] = true
	}
	for _, round := range p.Rounds {
		if truck, known := d.trucks[round.Truck]; known {
			c.round(truck, round)
		}
	}
	checked, broken := d.CheckTimetable(p.Trips)
	return checked, append(broken, c.broken...)
}

// roundChecker checks what is certain about a round before it sets out.
type roundChecker struct {
	*Day
	waiting map[orderKey]bool // the orders that no round has taken yet
	broken  []string
}

func (c *roundChecker) round(truck int, round Round) {
	fault := func(format string, args ...any) {
		c.broken = append(c.broken, fmt.Sprintf("the round of truck %s: %s", round.Truck, fmt.Sprintf(format, args...)))
	}
	terms, caps := c.Terms(truck), c.Rules.TopUp
	if round.Depot != c.Trucks[truck].Depot {
		fault("it loads at %s, which is not the truck's depot", round.Depot)
	}
	if limit := int64(terms.MaxStops) * int64(terms.MaxTrips); len(round.Stops) == 0 || int64(len(round.Stops)) > limit {
		fault("it has %d stops, and may have 1 to %d", len(round.Stops), limit)
	}
	if caps.MaxCost > 0 && round.ExpectedCost > caps.MaxCost {
		fault("its expected cost of %s is over the cap of %s", round.ExpectedCost, caps.MaxCost)
	}
	if caps.MaxTime > 0 && round.ExpectedTime > caps.MaxTime || round.ExpectedTime > terms.Shift.To-terms.Shift.From {
		fault("its expected %.0f minutes are over the cap or the shift", round.ExpectedTime.Minutes())
	}
	onBoard := c.firstLoad(truck, terms.Fills, round.Loads, fault)
	for _, stop := range round.Stops {
		site, known := c.StationSite(stop.Station)
		if !known {
			fault("station %s is unknown", stop.Station)
			continue
		}
		if !c.MayEnter(truck, site) {
			fault("the truck cannot enter station %s", stop.Station)
		}
		if _, ok := c.Leg(terms.Depot, site); !ok {
			fault("there is no road between the depot and station %s", stop.Station)
		}
		for _, expected := range stop.Expected {
			key := orderKey{stop.Station, expected.Product, true}
			if !c.waiting[key] {
				fault("station %s has no top-up of %s, or gets it twice", stop.Station, expected.Product)
			}
			if !slices.Contains(onBoard, expected.Product) {
				fault("station %s takes %s, and none is loaded", stop.Station, expected.Product)
			}
			c.waiting[key] = false
		}
	}
}

// firstLoad checks what leaves the rack, and lists its products.
func (c *roundChecker) firstLoad(truck int, fills []Fill, loads []Load, fault faulter) []string {
	var products []string
	var grams int64
	payload, used := c.Trucks[truck].PayloadKg, map[int]bool{}
	for _, load := range loads {
		if load.Compartment < 1 || load.Compartment > len(fills) {
			fault("there is no compartment %d", load.Compartment)
			continue
		}
		// The meter may leave any level behind, so every level down to empty must be legal.
		fill := fills[load.Compartment-1]
		most := fill.Most
		if fill.Least > fill.Low+1 {
			most = fill.Low
		}
		if load.Litres < 1 || load.Litres > most {
			fault("compartment %d is loaded with %s; on a round it may hold 1 l to %s", load.Compartment, load.Litres, most)
		}
		if used[load.Compartment] {
			fault("compartment %d is loaded twice", load.Compartment)
		}
		if !c.MayCarry(truck, load.Product) {
			fault("the truck or its depot lacks %s", load.Product)
		}
		if payload > 0 && c.Density(load.Product) == 0 {
			fault("the truck has a payload limit, and %s has no density", load.Product)
		}
		used[load.Compartment], products = true, append(products, load.Product)
		grams += int64(load.Litres) * int64(c.Density(load.Product))
	}
	if payload > 0 && grams > payload*1000 {
		fault("it leaves with %d kg, over its payload of %d kg", (grams+999)/1000, payload)
	}
	return products
}

type faulter func(format string, args ...any)

// orderKey names an order once its rows are summed.
type orderKey struct {
	station, product string
	topUp            bool
}

// unaccountedTopUps lists the top-ups that are not exactly one of served and
// explained, and the trucks booked twice.
func (d *Day) unaccountedTopUps(p *Plan) []string {
	var broken []string
	served, explained, booked := map[orderKey]bool{}, map[orderKey]bool{}, map[string]bool{}
	for _, trip := range p.Trips {
		booked[trip.Truck] = true
	}
	for _, round := range p.Rounds {
		truck, known := d.trucks[round.Truck]
		if !known || !d.Available(truck) || d.Trucks[truck].Loading != Metered || booked[round.Truck] {
			broken = append(broken, fmt.Sprintf("a round needs a free metered truck, and truck %s is not one", round.Truck))
		}
		booked[round.Truck] = true
		for _, stop := range round.Stops {
			for _, expected := range stop.Expected {
				served[orderKey{stop.Station, expected.Product, true}] = true
			}
		}
	}
	for _, u := range p.Unserved {
		explained[orderKey{u.Station, u.Product, u.TopUp}] = u.Reason != ""
	}
	for _, o := range d.Orders {
		switch key := (orderKey{o.Station, o.Product, true}); {
		case !o.TopUp || served[key] != explained[key]:
		case served[key]:
			broken = append(broken, fmt.Sprintf("station %s: %s is both served and unserved", o.Station, o.Product))
		default:
			broken = append(broken, fmt.Sprintf("station %s: %s is left out with no reason", o.Station, o.Product))
		}
	}
	return slices.Compact(broken)
}
