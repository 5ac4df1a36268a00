package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Comparison is a manual plan beside ours.
type Comparison struct {
	model.ManualResult
	// Taken marks the one plan whose saving is counted.
	Taken bool
}

// compare takes the comparable manual plan of that name or, with no name, the cheapest.
// The second result is nil where there is none.
func compare(results []model.ManualResult, name string) ([]*Comparison, *Comparison) {
	var all []*Comparison
	var taken *Comparison
	for _, result := range results {
		c := &Comparison{ManualResult: result}
		all = append(all, c)
		if c.Fair() && (name == "" || name == c.Name) && (taken == nil || c.Total < taken.Total) {
			taken = c
		}
	}
	if taken != nil {
		taken.Taken = true
	}
	return all, taken
}

// Fair reports whether the plan is legal and serves the same orders as ours.
func (c *Comparison) Fair() bool { return c.Saving != nil }

// Saved is 0 where the comparison is unfair.
func (c *Comparison) Saved() model.Money { return *cmp.Or(c.Saving, new(model.Money)) }

// Share is the saving as a share of the manual plan's cost.
func (c *Comparison) Share() float64 { return Ratio(c.Saved(), c.Total) }

// Faults lists the first few reasons why the comparison is unfair.
func (c *Comparison) Faults() []string {
	const most = 6
	all := c.allFaults()
	if len(all) <= most {
		return all
	}
	return append(slices.Clone(all[:most-1]), fmt.Sprintf("and %d more, which the JSON lists", len(all)-most+1))
}

func (c *Comparison) allFaults() []string {
	if len(c.BrokenRules) == 0 && c.Note != "" {
		return []string{c.Note}
	}
	return c.BrokenRules
}

// Why gives every reason why the comparison is unfair.
func (c *Comparison) Why() string { return strings.Join(c.allFaults(), "; ") }
