package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/solver/model"
)

// comparison is a manual plan beside ours.
type comparison struct {
	model.ManualResult
	// Taken marks the one plan whose saving is counted.
	Taken bool
}

// compare takes the comparable manual plan of that name or, with no name, the cheapest.
// The second result is nil where there is none.
func compare(results []model.ManualResult, name string) ([]*comparison, *comparison) {
	var all []*comparison
	var taken *comparison
	for _, result := range results {
		c := &comparison{ManualResult: result}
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

func (c *comparison) Fair() bool { return c.Saving != nil }

// Saved is 0 where the comparison is unfair.
func (c *comparison) Saved() model.Money { return *cmp.Or(c.Saving, new(model.Money)) }

// Share is the saving as a share of the manual plan's cost.
func (c *comparison) Share() float64 { return ratio(c.Saved(), c.Total) }

// Faults lists the first few reasons why the comparison is unfair.
func (c *comparison) Faults() []string {
	const most = 6
	all := c.allFaults()
	if len(all) <= most {
		return all
	}
	return append(slices.Clone(all[:most-1]), fmt.Sprintf("and %d more, which the JSON lists", len(all)-most+1))
}

func (c *comparison) allFaults() []string {
	if len(c.BrokenRules) == 0 && c.Note != "" {
		return []string{c.Note}
	}
	return c.BrokenRules
}

func (c *comparison) why() string { return strings.Join(c.allFaults(), "; ") }
