package loading

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Load returns one trip's loading nearest to the wanted litres, and the litres by which it misses them in all.
func (l *Loader) Load(h *Hold, items []Item) (parts []Part, off model.Litres, ok bool) {
	trips := [][]Item{slices.Clone(items)}
	for i := range items {
		trips[0][i].Short, trips[0][i].Over = 1, 1
	}
	loads, ok := l.Cheapest(h, trips)
	if !ok {
		return nil, 0, false
	}
	return l.Final(h, trips, loads, 10)[0].Parts, model.Litres(loads[0].Cost), true
}
