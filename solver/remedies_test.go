package solver_test

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/solver/model"
)

// advised is a day on which a dispatcher does what the reason for an unserved order advises.
type advised struct {
	*model.Problem
	model.Unserved
}

// wanted is the ID that marks the rows for which the reason is given.
const wanted = 1

func (a advised) concerns(o model.Order) bool {
	return o.Station == a.Station && o.Product == a.Product && o.Tank == a.Tank
}

func (a advised) eachRow(change func(*model.Order)) {
	for i := range a.Orders {
		if a.Orders[i].ID == wanted {
			change(&a.Orders[i])
		}
	}
}

// named is the first thing of a kind that the reason names.
func (a advised) named(kind string) string {
	return regexp.MustCompile(kind + ` (?:of truck )?([DTY]\d?)\b`).FindStringSubmatch(a.Reason)[1]
}

func (a advised) truck(code string) *model.Truck {
	return &a.Trucks[slices.IndexFunc(a.Trucks, func(t model.Truck) bool { return t.Code == code })]
}

func (a advised) depot(code string) *model.Depot {
	return &a.Depots[slices.IndexFunc(a.Depots, func(d model.Depot) bool { return d.Code == code })]
}

func (a advised) station() *model.Station {
	return &a.Stations[slices.IndexFunc(a.Stations, func(s model.Station) bool { return s.Code == a.Station })]
}

// addLike adds a clean truck with the shifts and the access of another.
func (a advised) addLike(code string) {
	like := *a.truck(code)
	like.LastProducts, like.Code = nil, fmt.Sprint("like", len(a.Trucks))
	for _, shift := range a.Shifts {
		if shift.Truck == code {
			shift.Truck = like.Code
			a.Shifts = append(a.Shifts, shift)
		}
	}
	for i, s := range a.Stations {
		if slices.Contains(s.Trucks, code) {
			a.Stations[i].Trucks = append(a.Stations[i].Trucks, like.Code)
		}
	}
	a.Trucks = append(a.Trucks, like)
}

func (a advised) openAllDay(site string) {
	a.Hours = append(slices.DeleteFunc(a.Hours, func(h model.Hours) bool { return h.Site == site }),
		model.Hours{Site: site, Opens: new(model.Clock(0)), Closes: new(model.Clock(86_400))})
}

func litresIn(text string) model.Litres {
	litres, _ := strconv.Atoi(strings.ReplaceAll(text, ",", ""))
	return model.Litres(litres)
}

// remedies says how to follow each piece of advice. Advice to bring the order some
// other way has nothing to follow.
var remedies = map[string]func(a advised, named string){
	`move (?:it|one) to another day|order them for different days|collect it apart|add a later shift|serve it from a nearer depot|add a truck (?:with a larger payload|that can load it)`: nil,

	`add one or end an unavailability`: nil,
	`add a truck like (\w+)`:           func(a advised, code string) { a.addLike(code) },
	`add trucks like (.*)`: func(a advised, codes string) {
		for _, code := range slices.Repeat(strings.Split(codes, ", "), 5) {
			a.addLike(code)
		}
	},
	`add a clean truck(?: like it)?`:  func(a advised, _ string) { a.addLike(a.named("truck")) },
	`allow the change in changeovers`: func(a advised, _ string) { a.Changeovers = nil },
	`raise its priority above (\d)`: func(a advised, above string) {
		a.eachRow(func(o *model.Order) { o.Priority = int(litresIn(above)) + 1 })
	},
	`set rules.split_orders`: func(a advised, _ string) { a.Rules.SplitOrders = true },
	`(?:(?:order another amount: )?the nearest loadable quantity is|order) ([\d,]+) l(?:, which they can bring between them)?`: func(a advised, litres string) {
		isWanted := func(o model.Order) bool { return o.ID == wanted }
		row := find(a.Orders, isWanted)
		row.Litres, row.MinLitres, row.MaxLitres = litresIn(litres), 0, 0
		a.Orders = append(slices.DeleteFunc(a.Orders, isWanted), row)
	},
	`admit truck (\w+)`:                     func(a advised, code string) { a.station().Trucks = append(a.station().Trucks, code) },
	`add it to the products of truck (\w+)`: func(a advised, code string) { a.truck(code).Products = append(a.truck(code).Products, a.Product) },
	`add it to the products of depot (\w+)`: func(a advised, code string) { a.depot(code).Products = append(a.depot(code).Products, a.Product) },
	`free enough of them`:                   func(a advised, _ string) { a.truck(a.named("compartments")).Dedicated = nil },
	`add a bay`:                             func(a advised, _ string) { a.depot(a.named("depot")).Bays++ },
	`lengthen the depot's hours`:            func(a advised, _ string) { a.openAllDay(a.named("depot")) },
	`lengthen (?:its|the station's) hours|give it hours on this date`: func(a advised, _ string) { a.openAllDay(a.Station) },
	`widen the order's window`: func(a advised, _ string) {
		a.eachRow(func(o *model.Order) { o.NotBefore, o.NotAfter = nil, nil })
	},
	`lengthen its shift`: func(a advised, _ string) {
		truck := a.truck(a.named("truck"))
		if truck.ShiftEnd != nil {
			*truck.ShiftEnd = *truck.ShiftStart - 900
		}
		for i, shift := range a.Shifts {
			if shift.Truck == truck.Code {
				a.Shifts[i].End = shift.Start - 900
			}
		}
	},
	`raise its max_duty_minutes if the law allows`:      func(a advised, _ string) { a.truck(a.named("driver")).MaxDuty = 24 * 3600 },
	`raise rules.max_driving_minutes if the law allows`: func(a advised, _ string) { a.Rules.MaxDriving = 24 * 3600 },
	`raise the allocation at (\w+ to [\d,]+) l`: func(a advised, named string) {
		depot, litres, _ := strings.Cut(named, " to ")
		for i, s := range a.Supply {
			if s.Depot == depot && s.Product == a.Product {
				a.Supply[i].Available = new(litresIn(litres))
			}
		}
	},
	`add bays at depot (\w+)`: func(a advised, code string) { a.depot(code).Bays = 0 },
	`add the road`: func(a advised, _ string) {
		from, to := a.named("depot"), a.Station
		if !strings.Contains(a.Reason, "and the station") {
			from, to = a.named("between"), from
		}
		a.Roads = append(a.Roads, model.Road{From: from, To: to, Distance: 1000, Time: new(model.Minutes(1))})
	},
	`coordinates for both`: nil,
}

// follow takes the first or the last choice in each piece of advice. It reports
// whether there was something to follow in all, and any that it does not know.
func (a advised) follow(last bool) (followed bool, unknown string) {
	_, advice, _ := strings.Cut(a.Reason, "; ")
	for piece := range strings.SplitSeq(advice, "; and also ") {
		piece, more := strings.CutSuffix(piece, ", and add a truck if the others are full")
		for i, trucks := 0, len(a.Trucks); more && i < trucks; i++ {
			a.addLike(a.Trucks[i].Code)
		}
		choices := strings.Split(piece, ", or ")
		choice, known := choices[0], false
		if last {
			choice = choices[len(choices)-1]
		}
		for pattern, remedy := range remedies {
			if match := regexp.MustCompile("^(?:" + pattern + ")$").FindStringSubmatch(choice); match != nil && remedy == nil {
				return false, ""
			} else if match != nil {
				remedy(a, match[len(match)-1])
				known = true
			}
		}
		if !known {
			return false, choice
		}
	}
	return true, ""
}

// crowded reports whether the reason blames the rest of the plan.
func crowded(u model.Unserved) bool {
	return strings.Contains(u.Reason, "one visit") || strings.Contains(u.Reason, "one truck unloads") || slices.Contains([]model.Cause{
		model.CauseFleet, model.CausePriority, model.CauseTogether, model.CauseSupply, model.CauseBays, model.CauseChangeover,
	}, u.Cause)
}

func (d day) served(plan *model.Plan) []bool {
	served := make([]bool, len(d.Orders))
	for _, trip := range plan.Trips {
		for _, stop := range trip.Stops {
			for _, row := range stop.Orders {
				served[row] = true
			}
		}
	}
	return served
}

// advise gives the day on which the advice for an order is followed, if it can be. The day's
// other unserved orders are left out, as they would vie for the same remedy, and so are
// the served ones where the reason is the order's own.
func (d day) advise(plan *model.Plan, u model.Unserved, last bool) (mended day, followed bool) {
	var unknown string
	mended = d.with(func(p *model.Problem) {
		a, orders := advised{p, u}, p.Orders
		p.Orders = nil
		for row, served := range d.served(plan) {
			o := orders[row]
			if !served && a.concerns(o) && o.LaterCost == nil {
				o.ID = wanted
			}
			if o.ID == wanted || served && crowded(u) {
				p.Orders = append(p.Orders, o)
			}
		}
		followed, unknown = a.follow(last)
	})
	if unknown != "" {
		d.fail("the test cannot follow %q in %q", unknown, u.Reason)
	}
	return mended, followed
}

// quick is enough to serve what can be served on a tiny day, if not at the least cost.
var quick = model.Options{Method: model.Anneal, Iterations: 500}

func TestEachRemedyServesItsOrder(t *testing.T) {
	causes := map[model.Cause]int{}
	eachDay(t, 2, func(d day) {
		plan := d.solve(quick)
		for _, u := range plan.Unserved {
			for choice := range min(2, 1+strings.Count(u.Reason, ", or ")) {
				mended, followed := d.advise(plan, u, choice > 0)
				if !followed {
					continue
				}
				causes[u.Cause]++
				helps := false
				for row, served := range mended.served(mended.solve(quick)) {
					helps = helps || served && mended.Orders[row].ID == wanted
				}
				if !helps {
					d.fail("%s of %s at %s is still unserved after choice %d of %q: %s", u.Litres, u.Product, u.Station, choice+1, u.Reason, outline(plan.Trips))
				}
			}
		}
	})
	if t.Log(causes); *randomDays >= 100 && len(causes) < 8 {
		t.Error("the draw tests too few causes")
	}
}
