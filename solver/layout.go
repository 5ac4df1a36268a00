package solver

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// sortByPlace orders visits so that near ones have near numbers, which keeps the
// legs that a move reads in the processor's cache. It halves them again and again
// between two that lie far apart, and so needs no coordinates.
func sortByPlace(day *model.Day, visits []routing.Visit) {
	if len(visits) <= 8 {
		return
	}
	apart := func(a, b int) model.Metres {
		leg, _ := day.Leg(a, b)
		return leg.Distance
	}
	farthest := func(from int) int {
		return slices.MaxFunc(visits, func(a, b routing.Visit) int { return cmp.Compare(apart(from, a.Site), apart(from, b.Site)) }).Site
	}
	end := farthest(visits[0].Site)
	start := farthest(end)
	side := make(map[int]model.Metres, len(visits))
	for _, visit := range visits {
		side[visit.Site] = apart(start, visit.Site) - apart(end, visit.Site)
	}
	slices.SortStableFunc(visits, func(a, b routing.Visit) int { return cmp.Compare(side[a.Site], side[b.Site]) })
	sortByPlace(day, visits[:len(visits)/2])
	sortByPlace(day, visits[len(visits)/2:])
}
