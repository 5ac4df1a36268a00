package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/solver/model"
)

// PerCubicMetre is the cost of the fixed orders for each m³ delivered.
func (d *Day) PerCubicMetre() model.Money { return perCubicMetre(d.Plan.Cost.Total, d.Litres) }

// CostPart is one kind of cost, with its share of the total.
type CostPart struct {
	Name   string
	Amount model.Money
	Share  float64
}

// CostParts lists the parts of the cost that are not zero.
func (d *Day) CostParts() []CostPart {
	c := d.Plan.Cost
	var parts []CostPart
	add := func(name string, amount model.Money) {
		if amount != 0 {
			parts = append(parts, CostPart{name, amount, Ratio(amount, c.Total)})
		}
	}
	add("Distance", c.Distance)
	add("Tolls", c.Tolls)
	add("Freight", c.Freight)
	add("Fixed cost of trucks", c.Fixed)
	add("Working time", c.Time)
	add("Fuel above the cheapest price", c.Supply)
	add("Changeovers", c.Changeovers)
	return parts
}

// Terms explains what the search weighed besides the money.
func (d *Day) Terms() []string {
	var terms []string
	add := func(name string, amount model.Money) {
		if amount != 0 {
			terms = append(terms, fmt.Sprintf("%s, which is not money and not in the total: %s.", name, show.Units{}.Money(amount)))
		}
	}
	add("Balance term", d.Plan.Balance)
	add("Deviation from the ordered quantities", d.Plan.Deviation)
	add("Price of the orders left for a later day", d.Plan.Later)
	return terms
}

// Gap is such as "at most 0.8% above the best possible". It is empty where
// the plan has no bound, and where it is proven optimal.
func (d *Day) Gap() string {
	if d.Plan.GapPercent == nil || d.Plan.ProvenOptimal {
		return ""
	}
	// Rounded up, so that "at most" stays true.
	return "at most " + show.Number(math.Ceil(*d.Plan.GapPercent*10-1e-9)/10, 1) + "% above the best possible"
}

// Proof says whether a better plan can exist. It is empty where there is nothing to say.
func (d *Day) Proof() string {
	switch search := d.Plan.Search; {
	case len(d.Trips) == 0:
		return ""
	case d.Stored != nil && d.Stored.Alternative > 0:
		return fmt.Sprintf("An alternative, at an extra cost of %s over the best plan found.", d.Units.Money(d.Plan.ExtraCost))
	case d.Dispatch != nil && d.Dispatch.Edited():
		return fmt.Sprintf("Made by editing %s, which the optimiser found.", versionName(d.Dispatch.OptimisedVersion, 0))
	case d.Plan.ProvenOptimal:
		return "Proven optimal: no better plan of the fixed orders exists."
	case d.Gap() != "" && search != nil && search.Unproven != "":
		return "The best plan found, " + d.Gap() + ". It is not proven optimal: " + strings.TrimSuffix(search.Unproven, ".") + "."
	case d.Gap() != "":
		return "The best plan found, " + d.Gap() + "."
	case search != nil && search.Unproven != "":
		return "The best plan found, not proven optimal: " + strings.TrimSuffix(search.Unproven, ".") + "."
	}
	return "The best plan found, not proven optimal."
}

// Effort says how the plan was found, or is empty.
func (d *Day) Effort() string {
	s := d.Plan.Search
	if s == nil || s.Method == "" {
		return ""
	}
	moves := ""
	if s.Iterations > 0 {
		moves = ", " + show.Count(int(s.Iterations), "move")
	}
	return fmt.Sprintf("Method %s%s, seed %d, %s.", s.Method, moves, s.Seed, show.Count(s.Threads, "thread"))
}
