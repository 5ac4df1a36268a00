// Package spec reads the JSON that describes a round. It is strict: a fault is
// named by its line, its path and its cause.
package spec

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/policy"
)

// The stated limits of a file.
const (
	mostUnits     = 100_000
	mostProducts  = 20
	mostCustomers = 1000
	// mostToOrder bounds the customers of a cost matrix.
	mostToOrder = 500
	// mostOutcomes bounds the entries of all customers' distributions.
	mostOutcomes = 2_000_000
	mostCost     = 1e12
)

// defaultDiscount serves a discounted round that states none.
const defaultDiscount = 0.95

// Spec is a file's truck and customers.
type Spec struct {
	// Round has every customer, in the file's order. It has no Prices if the
	// order is to be chosen.
	policy.Round
	// Names are the customers' and ProductNames the products'; either may be empty.
	Names, ProductNames []string
	// UnitLitres is 0 where the unit is not stated.
	UnitLitres int
	Penalty    float64

	// Costs, from row to column with the depot first, asks for the order to be
	// chosen. Times is optional. A missing road is infinite.
	Costs, Times [][]float64
	Trucks       int
	// MaxCost and MaxTime are infinite where there is no cap.
	MaxCost, MaxTime float64

	// Notes say what was mended or assumed.
	Notes []string

	outcomes int
}

// Read reads UTF-8 JSON.
func Read(text []byte) (*Spec, error) {
	root, err := parse(text)
	if err != nil {
		return nil, err
	}
	root.object("capacity", "compartments", "products", "unit_litres", "horizon", "discount", "penalty",
		"depot_costs", "return_costs", "next_costs", "costs", "times", "trucks", "max_cost", "max_time",
		"demand", "joint", "returns", "customers")
	s := &Spec{Penalty: root.get("penalty").number(0, mostCost)}
	if unit := root.get("unit_litres"); unit != nil {
		s.UnitLitres = unit.whole(1, mostUnits)
	}
	s.readHorizon(root)
	customers := s.readNetwork(root)
	s.readCustomers(root, customers)
	s.readTruck(root)
	if root.file.err != nil {
		return nil, root.file.err
	}
	return s, nil
}

func (s *Spec) note(format string, args ...any) {
	const mostNotes = 10
	if len(s.Notes) < mostNotes {
		s.Notes = append(s.Notes, fmt.Sprintf(format, args...))
	}
}

func (s *Spec) readHorizon(root *value) {
	horizon, discount := root.get("horizon"), root.get("discount")
	switch s.Horizon = cmp.Or(policy.Horizon(strings.ToLower(horizon.name())), policy.Finite); s.Horizon {
	case policy.Finite, policy.Average:
		discount.fail(`it needs the horizon "discounted"`)
	case policy.Discounted:
		if s.Discount = discount.number(0.01, 0.9999); discount == nil {
			s.Discount = defaultDiscount
			s.note("no discount is given, so each visit weighs %v of the one before", defaultDiscount)
		}
	default:
		horizon.fail("%q is none of finite, average and discounted", s.Horizon)
	}
}

// readNetwork gives the number of customers.
func (s *Spec) readNetwork(root *value) int {
	if root.get("costs") != nil {
		return s.readMatrices(root)
	}
	for _, key := range []string{"times", "trucks", "max_cost", "max_time"} {
		root.get(key).fail("it needs the matrix costs, from which the stops are ordered and shared")
	}
	out := root.need("depot_costs").numbers(1, mostCustomers, mostCost)
	back := out
	if given := root.get("return_costs"); given != nil {
		back = given.numbers(len(out), len(out), mostCost)
	}
	legs, why := len(out), "a repeating round has one from the last customer to the first"
	if s.Horizon == policy.Finite {
		legs, why = legs-1, "a finite round has none after the last customer"
	}
	var next []float64
	if legs > 0 || root.get("next_costs") != nil {
		if next = root.need("next_costs").numbers(0, mostCustomers, mostCost); len(next) != legs {
			root.get("next_costs").fail("the list has %d entries, and %d customers need %d: %s", len(next), len(out), legs, why)
		}
	}
	if !root.ok() {
		return 0
	}
	next = append(next, 0)
	for stop := range out {
		s.Prices = append(s.Prices, policy.Price{Out: out[stop], Back: back[stop], Next: next[stop], RunOut: s.Penalty})
	}
	return len(out)
}

func (s *Spec) readMatrices(root *value) int {
	for _, key := range []string{"depot_costs", "return_costs", "next_costs"} {
		root.get(key).fail("it fixes the order of the stops, and costs asks for one to be chosen; give only one of them")
	}
	if s.Horizon != policy.Finite {
		root.get("horizon").fail("stops are ordered only for a finite round")
	}
	s.Costs = matrix(root.get("costs"), 2, mostToOrder+1)
	s.Times = matrix(root.get("times"), len(s.Costs), len(s.Costs))
	for from := 0; root.ok() && from < len(s.Times); from++ {
		for to, time := range s.Times[from] {
			if from != to && math.IsInf(time, 1) != math.IsInf(s.Costs[from][to], 1) {
				root.get("times").items[from].items[to].fail("it must be null exactly where the cost is")
			}
		}
	}
	limit := func(key string) float64 {
		if root.get(key) == nil {
			return math.Inf(1)
		}
		return root.get(key).number(0, mostCost)
	}
	if s.MaxCost, s.MaxTime = limit("max_cost"), limit("max_time"); s.Times == nil {
		root.get("max_time").fail("it needs the matrix times")
	}
	if s.Trucks = len(s.Costs) - 1; root.get("trucks") != nil {
		s.Trucks = min(s.Trucks, root.get("trucks").whole(1, mostUnits))
	}
	return max(len(s.Costs)-1, 0)
}

func matrix(v *value, least, most int) [][]float64 {
	var rows [][]float64
	for from, row := range v.list(least, most) {
		var costs []float64
		for to, cell := range row.list(len(v.items), len(v.items)) {
			switch {
			case cell.token != nil:
				costs = append(costs, cell.number(0, mostCost))
			case from != to && (from == 0 || to == 0):
				cell.fail("the truck may have to reload from any customer, so a leg to or from the depot cannot be null")
			default:
				costs = append(costs, math.Inf(1))
			}
		}
		rows = append(rows, costs)
	}
	return rows
}

func (s *Spec) readTruck(root *value) {
	capacity, compartments := root.get("capacity"), root.get("compartments")
	if compartments == nil {
		s.Capacity = root.need("capacity").whole(1, mostUnits)
	} else {
		capacity.fail("it is one hold, and compartments gives each product its own; give only one of them")
		if s.Returns {
			compartments.fail("returns need one hold; give capacity instead")
		}
		for _, size := range compartments.list(s.Products, s.Products) {
			s.Tanks = append(s.Tanks, size.whole(1, mostUnits))
		}
	}
	if s.Products == 1 && !s.Returns && s.Tanks == nil {
		s.Tanks = []int{s.Capacity}
	}
	for _, product := range root.get("products").list(s.Products, s.Products) {
		name := product.name()
		if slices.Contains(s.ProductNames, name) {
			product.fail("%q is listed twice", name)
		}
		s.ProductNames = append(s.ProductNames, name)
	}
}
