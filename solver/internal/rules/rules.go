// Package rules says what keeps one truck from bringing some orders to one station.
// Each rule has a file of its name, with its test and its reason. The searches for
// trips and for rounds are prepared from the tests, and the reasons reach the plan.
package rules

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Call is a trip to one station and back.
type Call struct {
	Truck int
	Turn  model.Turn
	// Depot and Site are where it loads and delivers, and Rows index the day's orders.
	Depot, Site int
	Rows        []int
	Items       []model.Item
}

// Rule is one rule's test of a call, and the obstacles of a call that fails it.
type Rule struct {
	Holds   func(*Fleet, *Call) bool
	Explain func(*Fleet, *Call) []Obstacle
}

// All lists the rules that a call must keep, the cheapest tests first.
var All = AllAfter(nil)

// AllAfter is All for a call that has only what a plan's trips leave of the allocations.
func AllAfter(trips []model.Trip) []Rule {
	return []Rule{Road, Access, Products, Density, Returns, SupplyAfter(trips), Quantity, Payload, Time}
}

// ForRows is a rule as it holds for only some of a call's rows.
func ForRows(rule Rule, rows []int) Rule {
	part := func(f *Fleet, c *Call) *Call {
		part := *c
		part.Rows, part.Items = rows, f.Items(rows)
		return &part
	}
	return Rule{
		Holds:   func(f *Fleet, c *Call) bool { return rule.Holds(f, part(f, c)) },
		Explain: func(f *Fleet, c *Call) []Obstacle { return rule.Explain(f, part(f, c)) },
	}
}

// Obstacle is a fault, and the remedy that takes it away.
type Obstacle struct {
	Cause         model.Cause
	Fault, Remedy string
	// Size says how far off the call is, to choose among obstacles with one cause.
	Size int64
}

func bySize(a, b Obstacle) int { return cmp.Compare(a.Size, b.Size) }

func obstacle(cause model.Cause, remedy, format string, args ...any) []Obstacle {
	return []Obstacle{{Cause: cause, Fault: fmt.Sprintf(format, args...), Remedy: remedy}}
}

const andAlso = "; and also "

// Reason joins obstacles into a sentence whose remedies together take all of them away.
func Reason(obstacles []Obstacle) string {
	var faults, remedies []string
	for _, o := range obstacles {
		faults, remedies = append(faults, o.Fault), append(remedies, o.Remedy)
	}
	return strings.Join(faults, ", and ") + "; " + strings.Join(remedies, andAlso)
}

// Calls yields each way for the trucks to bring some of a site's rows. Of trucks
// that are alike, it yields only the first. The call is good until the next one.
func (f *Fleet) Calls(trucks []int, site int, rows []int) iter.Seq[*Call] {
	return func(yield func(*Call) bool) {
		call := Call{Site: site, Rows: rows, Items: f.Items(rows)}
		seen := make([]bool, 2*f.builds)
		for _, truck := range trucks {
			kind := 2 * f.Build(truck)
			if f.MayEnter(truck, site) {
				kind++
			}
			if seen[kind] {
				continue
			}
			seen[kind], call.Truck = true, truck
			for _, call.Turn = range f.Terms[truck].Turns {
				for _, call.Depot = range f.Terms[truck].LoadsAt {
					if !yield(&call) {
						return
					}
				}
			}
		}
	}
}

// Keeps reports whether a call keeps the rules.
func (f *Fleet) Keeps(call *Call, rules []Rule) bool {
	return !slices.ContainsFunc(rules, func(rule Rule) bool { return !rule.Holds(f, call) })
}

// Able reports whether one of the trucks could bring the rows on a trip of their own.
func (f *Fleet) Able(trucks []int, site int, rows []int, rules []Rule) bool {
	for call := range f.Calls(trucks, site, rows) {
		if f.Keeps(call, rules) {
			return true
		}
	}
	return false
}

// Obstacles gives those of the call that comes nearest to keeping the rules: it
// breaks the fewest, and the latest in the list. It is empty if some call keeps all.
func (f *Fleet) Obstacles(trucks []int, site int, rows []int, rules []Rule) []Obstacle {
	best := obstacle(model.CauseNoTrucks, "add one or end an unavailability", "no truck is available on this date")
	fewest, latest := len(rules)+1, 0
	for call := range f.Calls(trucks, site, rows) {
		var broken []int
		for at := 0; at < len(rules) && len(broken) <= fewest; at++ {
			if !rules[at].Holds(f, call) {
				broken = append(broken, at)
			}
		}
		if len(broken) == 0 {
			return nil
		}
		order := cmp.Or(len(broken)-fewest, latest-broken[0])
		if order > 0 {
			continue
		}
		var found []Obstacle
		for _, at := range broken {
			found = append(found, rules[at].Explain(f, call)...)
		}
		if cmp.Or(order, len(found)-len(best), slices.CompareFunc(found, best, bySize)) < 0 {
			best, fewest, latest = found, len(broken), broken[0]
		}
	}
	return best
}
