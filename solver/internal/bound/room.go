package bound

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// gauge measures a truck's room in a few whole units, for the completion bound.
// Where orders have compartments of their own, a compartment counts one unit for
// being one and more for its size, since a trip runs out of either. An order takes
// the fewest units of any compartments that it can fill.
type gauge struct {
	units int32
	// holds has, by units, the litres that compartments of so many can carry. It is
	// nil for a shared hold, whose unit is so many litres.
	holds [][]stretch
	unit  model.Litres
}

type stretch struct{ least, most model.Litres }

const (
	sharedUnits = 32
	// A compartment of the truck's mean size counts so many units for its size.
	sizeUnits = 2.5
	// Stretches this near each other are joined, which keeps their number small.
	joined model.Litres = 20
)

func newGauge(terms *model.Terms, room model.Litres) *gauge {
	if terms.Loading != model.Compartments || room == 0 {
		return &gauge{units: sharedUnits, unit: room/sharedUnits + 1}
	}
	g := &gauge{holds: [][]stretch{{{}}}}
	for _, fill := range terms.Fills {
		units := 1 + int32(math.Round(sizeUnits*float64(fill.Most)*float64(len(terms.Fills))/float64(room)))
		g.holds = append(g.holds, make([][]stretch, units)...)
		for before := g.units; before >= 0; before-- {
			with := g.holds[before+units]
			for _, s := range g.holds[before] {
				with = append(with, stretch{s.least + fill.Least, s.most + fill.Most}, stretch{s.least, s.most + fill.Low})
			}
			g.holds[before+units] = join(with)
		}
		g.units += units
	}
	return g
}

func join(stretches []stretch) (all []stretch) {
	slices.SortFunc(stretches, func(a, b stretch) int { return cmp.Compare(a.least, b.least) })
	for _, s := range stretches {
		if last := len(all) - 1; last >= 0 && s.least <= all[last].most+joined {
			all[last].most = max(all[last].most, s.most)
		} else {
			all = append(all, s)
		}
	}
	return all
}

// room is no more than the units that some litres in a range take.
func (g *gauge) room(least, most model.Litres) int32 {
	if g.holds == nil {
		return int32(least / g.unit)
	}
	for units, stretches := range g.holds {
		if slices.ContainsFunc(stretches, func(s stretch) bool { return s.least <= most && s.most >= least }) {
			return int32(units)
		}
	}
	return g.units + 1
}
