package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/solver/internal/rules"
	"github.com/fuelplan/fuelplan/solver/model"
)

// unserved gives each row that is left out, and cannot wait, its reason.
func (e *explainer) unserved() []model.Unserved {
	list := []model.Unserved{}
	for site := len(e.Depots); site < len(e.Depots)+len(e.Stations); site++ {
		first := len(list)
		for _, row := range e.Rows(site) {
			o := &e.Orders[row]
			if e.served[row] || o.LaterCost != nil {
				continue
			}
			why := e.why(site, row)
			u := model.Unserved{Station: o.Station, Product: o.Product, Tank: o.Tank, Cause: why[0].Cause, Reason: rules.Reason(why)}
			at := slices.IndexFunc(list[first:], func(other model.Unserved) bool { other.Litres = 0; return other == u })
			if at < 0 {
				at, list = len(list)-first, append(list, u)
			}
			list[first+at].Litres += o.Litres
		}
	}
	return list
}

// why finds what keeps a row out: a rule that it breaks alone, the station's other
// rows, or what the rest of the plan has taken.
func (e *explainer) why(site, row int) []rules.Obstacle {
	o := &e.Orders[row]
	company := func(include func(other int) bool) []int {
		return slices.DeleteFunc(slices.Clone(e.Rows(site)), func(other int) bool {
			return other != row && (!include(other) || !e.ShareVisit(site, []int{row, other}))
		})
	}
	alike := func(other int) bool { return e.Orders[other].Product == o.Product && e.Orders[other].Tank == o.Tank }
	visit := company(func(other int) bool { return e.served[other] })
	// A row that is too small alone is loaded with the others of its product.
	sets := [][]int{{row}, company(func(other int) bool { return alike(other) && e.served[other] }), company(alike)}
	at := slices.IndexFunc(sets, func(rows []int) bool { return e.Able(e.Working, site, rows, rules.All) })
	if at < 0 && len(sets[1]) > 1 && !e.Rules.SplitOrders {
		return e.whyNotTogether(site, sets[0], visit, e.Obstacles(e.Working, site, sets[1], rules.All))
	} else if at < 0 {
		return e.withOwnVisit(e.whyNotAlone(site, sets[2], row), site, visit)
	}
	rows := sets[at]
	if len(visit) > 1 && !e.Rules.SplitOrders {
		both := slices.Compact(slices.Sorted(slices.Values(slices.Concat(visit, rows))))
		if why := e.Obstacles(e.Working, site, both, rules.All); why != nil {
			return e.whyNotTogether(site, rows, both, why)
		}
		rows = both
	}
	return e.whyNoRoom(site, rows, row)
}

// withOwnVisit adds to a row's obstacles that it would not fit on the station's one visit either.
func (e *explainer) withOwnVisit(why []rules.Obstacle, site int, visit []int) []rules.Obstacle {
	if e.Rules.SplitOrders || len(visit) == 1 || len(e.Obstacles(e.Working, site, visit, rules.All)) <= len(why) {
		return why
	}
	o := rules.Obstacle{Cause: model.CauseTogether, Fault: "it cannot share the visit of the station's other orders", Remedy: "set rules.split_orders"}
	return append(why, withTrucks([]rules.Obstacle{o}, len(e.idle(e.Working)) == 0)...)
}

// pieceRules is what a truck must keep to bring a piece of an order.
var pieceRules = []rules.Rule{rules.Road, rules.Access, rules.Products, rules.Density, rules.Returns, rules.TimeInCompany}

// whyNotAlone explains a row that no truck could bring on one trip.
func (e *explainer) whyNotAlone(site int, item []int, row int) []rules.Obstacle {
	rows := []int{row}
	why := e.Obstacles(e.Working, site, rows, e.left)
	if sum := e.Obstacles(e.Working, site, item, e.left); len(sum) < len(why) {
		why, rows = sum, item
	}
	able := e.ableTrucks(site, rows, pieceRules)
	switch {
	case len(able) == 0:
	case !e.Rules.SplitOrders:
		if _, enough := e.Share(e.idle(able), site, rows, e.taken); enough && len(why) == 1 && why[0].Cause == model.CauseQuantity {
			why[0].Remedy = "set rules.split_orders, or order another amount: " + why[0].Remedy
		} else if enough && len(why) == 1 {
			why[0].Remedy += ", or set rules.split_orders"
		}
	default:
		brought, enough := e.Share(able, site, rows, rules.Taken{})
		if enough {
			return e.whyNotInPieces(able, site, rows, row)
		}
		if why := e.ShareObstacles(able, site, rows, rules.Taken{}); why != nil {
			if beside := e.ShareObstacles(able, site, rows, e.taken); beside != nil {
				why = beside
			}
			return withTrucks(why, len(e.idle(able)) < len(able))
		}
		if len(why) == 1 && (why[0].Cause == model.CauseQuantity || why[0].Cause == model.CausePayload) {
			why[0].Fault += ", nor was a way found to split it over the trucks that may enter the station"
			if !slices.ContainsFunc(able, func(truck int) bool { return e.Hold(truck).Room() >= brought }) {
				why[0].Remedy = fmt.Sprintf("order %s, which they can bring between them", brought)
			}
		}
	}
	return withTrucks(why, why[0].Cause == model.CauseSupply && !e.Able(e.idle(able), site, rows, pieceRules))
}

// whyNotInPieces explains rows that the trucks could share, if the rest of the plan left them the means.
func (e *explainer) whyNotInPieces(able []int, site int, rows []int, row int) []rules.Obstacle {
	if why := e.ShareObstacles(able, site, rows, e.taken); why != nil {
		return withTrucks(why, len(e.idle(able)) < len(able))
	}
	if _, enough := e.Share(e.idle(able), site, rows, e.taken); enough {
		return notPlaced
	}
	return e.fleetUsedUp(able, row, "add trucks like "+strings.Join(e.codes(able), ", "))
}

func (e *explainer) whyNotTogether(site int, rows, both []int, why []rules.Obstacle) []rules.Obstacle {
	o := rules.Obstacle{Cause: why[0].Cause, Fault: "the station gets one visit, and beside its other orders " + why[0].Fault, Remedy: "move it to another day"}
	if o.Cause == model.CauseQuantity || o.Cause == model.CauseTogether {
		var litres model.Litres
		for _, row := range both {
			litres += e.Orders[row].Litres
		}
		o.Cause, o.Fault = model.CauseTogether, fmt.Sprintf("the station's %d orders (%s in all) fit no single truck together", len(both), litres)
	}
	fresh, kept := e.fresh(rows), append(slices.Clip(e.left), e.bays)
	if !e.Able(e.Working, site, fresh, kept) {
		return []rules.Obstacle{o}
	}
	o.Remedy += ", or set rules.split_orders"
	return withTrucks([]rules.Obstacle{o}, !e.Able(e.idle(e.Working), site, fresh, append(kept, e.changeovers)))
}

func (e *explainer) idle(trucks []int) []int {
	return slices.DeleteFunc(slices.Clone(trucks), func(truck int) bool { return e.trips[e.Trucks[truck].Code] > 0 })
}

// fresh is the rows that the plan does not serve.
func (e *explainer) fresh(rows []int) []int {
	return slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return e.served[row] })
}

// withTrucks completes a remedy that may not be enough where the trucks are busy.
func withTrucks(why []rules.Obstacle, busy bool) []rules.Obstacle {
	if busy {
		why[len(why)-1].Remedy += ", and add a truck if the others are full"
	}
	return why
}

var notPlaced = []rules.Obstacle{{Cause: model.CauseCancelled, Fault: "the search was stopped before it was placed", Remedy: "plan again"}}

// whyNoRoom explains rows that some trucks could bring, if the rest of the plan left them the means.
func (e *explainer) whyNoRoom(site int, rows []int, row int) []rules.Obstacle {
	able, fresh := e.ableTrucks(site, rows, rules.All), e.fresh(rows)
	idle, kept := e.idle(able), append(slices.Clip(e.left), e.bays)
	if len(fresh) < len(rows) {
		// The visit has its bay, and the served rows have their litres.
		idle, kept = nil, append(slices.Clip(rules.All), rules.ForRows(e.supply, fresh), rules.ChangeoversAfter(nil))
	}
	if len(idle) > 0 {
		if why := e.Obstacles(idle, site, rows, kept); why == nil {
			return notPlaced
		} else if !e.Able(able, site, rows, kept) || why[0].Cause == model.CauseChangeover {
			return why
		}
	}
	if why := e.Obstacles(able, site, rows, kept); why != nil {
		return withTrucks(why, true)
	}
	able = e.ableTrucks(site, rows, kept)
	spare := slices.DeleteFunc(slices.Clone(able), func(truck int) bool {
		return e.trips[e.Trucks[truck].Code] >= e.Terms[truck].MaxTrips*len(e.Terms[truck].Turns)
	})
	if len(spare) > 0 && len(fresh) == len(rows) {
		if why := e.Obstacles(spare, site, rows, []rules.Rule{rules.Quantity, rules.Payload, rules.Time, e.changeovers}); len(why) == 1 && why[0].Cause == model.CauseChangeover {
			why[0].Remedy = "add a clean truck like it"
			return why
		}
	}
	return e.fleetUsedUp(able, row, "add a truck like "+e.Trucks[able[0]].Code)
}

func (e *explainer) fleetUsedUp(able []int, row int, remedy string) []rules.Obstacle {
	o, codes := rules.Obstacle{Cause: model.CauseFleet, Fault: "the fleet is used up", Remedy: remedy}, e.codes(able)
	if len(able) > len(codes) {
		codes = append(codes, fmt.Sprintf("and %d more", len(able)-len(codes)))
	}
	if len(e.topServed) > 0 {
		if e.topServed[0] > e.Orders[row].Priority {
			o.Cause, o.Fault = model.CausePriority, o.Fault+", and orders of higher priority went first"
		}
		if len(e.Locks) == 0 {
			o.Remedy += fmt.Sprintf(", or raise its priority above %d", e.topServed[0])
		}
	}
	o.Fault += fmt.Sprintf(": every truck that could carry the station's orders (%s) is full or out of time", strings.Join(codes, ", "))
	return []rules.Obstacle{o}
}

// codes names the first few of some trucks.
func (e *explainer) codes(trucks []int) (codes []string) {
	for _, truck := range trucks[:min(len(trucks), 5)] {
		codes = append(codes, e.Trucks[truck].Code)
	}
	return codes
}

// ableTrucks lists the trucks that could bring the rows on a trip of their own.
func (e *explainer) ableTrucks(site int, rows []int, kept []rules.Rule) []int {
	builds := map[int]bool{}
	for call := range e.Calls(e.Working, site, rows) {
		if !builds[e.Build(call.Truck)] && e.Keeps(call, kept) {
			builds[e.Build(call.Truck)] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(e.Working), func(truck int) bool { return !builds[e.Build(truck)] || !e.MayEnter(truck, site) })
}
