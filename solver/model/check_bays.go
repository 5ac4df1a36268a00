package model

import (
	"cmp"
	"slices"
)

// Bays is how many trucks can load or unload at a site at once; 0 is no limit.
func (d *Day) Bays(site int) int {
	if site < len(d.Depots) {
		return d.Depots[site].Bays
	}
	return 1
}

func (c *checker) bays() {
	for site := range c.points {
		spans, bays := c.taken[site], c.Bays(site)
		if bays == 0 || len(spans) <= bays {
			continue
		}
		slices.SortFunc(spans, func(a, b Span) int { return cmp.Compare(a.From, b.From) })
		var ends []Seconds
		for _, span := range spans {
			ends = append(slices.DeleteFunc(ends, func(end Seconds) bool { return end <= span.From }), span.To)
			if len(ends) <= bays {
				continue
			}
			if when := c.At(span.From).Format("15:04"); site < len(c.Depots) {
				c.breaks("%d trucks load at depot %s at %s, and it has bays for %d", len(ends), c.Code(site), when, bays)
			} else {
				c.breaks("two trucks unload at station %s at %s", c.Code(site), when)
			}
			break
		}
	}
}
