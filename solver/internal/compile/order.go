package compile

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// sortByPlace orders stations so that near ones have near numbers, which keeps the
// legs that a move reads in the processor's cache. It halves them again and again
// between two that lie far apart, and so needs no coordinates.
func sortByPlace(day *model.Day, stations []routing.Demand) {
	if len(stations) <= 8 {
		return
	}
	apart := func(a, b int) model.Metres {
		leg, _ := day.Leg(a, b)
		return leg.Distance
	}
	farthest := func(from int) int {
		return slices.MaxFunc(stations, func(a, b routing.Demand) int { return cmp.Compare(apart(from, a.Site), apart(from, b.Site)) }).Site
	}
	end := farthest(stations[0].Site)
	start := farthest(end)
	side := make(map[int]model.Metres, len(stations))
	for _, station := range stations {
		side[station.Site] = apart(start, station.Site) - apart(end, station.Site)
	}
	slices.SortStableFunc(stations, func(a, b routing.Demand) int { return cmp.Compare(side[a.Site], side[b.Site]) })
	sortByPlace(day, stations[:len(stations)/2])
	sortByPlace(day, stations[len(stations)/2:])
}
