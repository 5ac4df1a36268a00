package solver

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

const (
	// splitTries bounds the search for a station's division; it ends sooner when
	// the trucks' sizes show that no fewer visits could do.
	splitTries = 120
	// splitCarriers is how many trips, largest first, a division may draw on.
	splitCarriers = 24
	// An order is divided at a multiple of splitStep, so that the litres stay round.
	splitStep model.Litres = 50
)

// carrier is a trip that could take a part of a station's orders.
type carrier struct {
	room  model.Litres
	takes func([]model.Order) bool
}

// splitOverFleet divides orders over as few visits as it can, or returns nil. It
// prefers trips that other split stations have not already counted on.
func (f *fleet) splitOverFleet(trucks []*truck, orders []model.Order, tripsTaken map[*truck]int) [][]model.Order {
	trucks = slices.SortedStableFunc(slices.Values(trucks), func(a, b *truck) int { return cmp.Compare(b.hold.Room(), a.hold.Room()) })
	for _, taken := range []map[*truck]int{tripsTaken, {}} {
		var carriers []carrier
		var owners []*truck
		for _, t := range trucks {
			for trip := taken[t]; trip < t.terms.MaxTrips && len(carriers) < splitCarriers; trip++ {
				owners = append(owners, t)
				carriers = append(carriers, carrier{t.hold.Room(), func(part []model.Order) bool { return f.carries(t, part) }})
			}
		}
		var parts [][]model.Order
		for at, part := range split(carriers, orders) {
			if len(part) > 0 {
				parts = append(parts, part)
				taken[owners[at]]++
			}
		}
		if parts != nil || len(tripsTaken) == 0 {
			return parts
		}
	}
	return nil
}

// split gives each carrier its part of the orders, using as few as it can, or
// returns nil. It fills carriers in random orders, and keeps the best outcome.
func split(carriers []carrier, orders []model.Order) [][]model.Order {
	order := make([]int32, len(carriers))
	for at := range order {
		order[at] = int32(at)
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(carriers[b].room, carriers[a].room) })
	need, _ := litresOf(orders)
	fewest := 0
	for ; need > 0 && fewest < len(order); fewest++ {
		need -= carriers[order[fewest]].room
	}
	if need > 0 {
		return nil
	}

	s := splitter{carriers: carriers, random: routing.NewRandom(0, 0), most: len(carriers) + 1}
	orders = slices.Clone(orders)
	for try := 0; try < splitTries && s.most > max(fewest, 2); try++ {
		s.try(order, orders, try >= splitTries/3)
		s.random.Shuffle(order[:min(len(order), fewest+try/2)])
		for i := range orders {
			j := s.random.Below(i + 1)
			orders[i], orders[j] = orders[j], orders[i]
		}
	}
	return s.best
}

type splitter struct {
	carriers []carrier
	random   routing.Random
	best     [][]model.Order
	most     int // the visits of the best division
}

// try fills the carriers in turn: with whole orders first, then with as much of
// the others as fits. With slack it leaves random room, for when full trucks
// leave a rest that nothing can take.
func (s *splitter) try(order []int32, orders []model.Order, slack bool) {
	parts, used := make([][]model.Order, len(s.carriers)), 0
	for turn, at := range order {
		if used+2 >= s.most {
			return
		}
		c := s.carriers[at]
		// finish ends the division if one later carrier takes all the rest.
		finish := func(part, rest []model.Order) bool {
			need, _ := litresOf(rest)
			for _, last := range order[turn+1:] {
				if len(part) > 0 && need <= s.carriers[last].room && s.carriers[last].takes(rest) {
					parts[at], parts[last] = part, rest
					s.best, s.most = parts, used+2
					return true
				}
			}
			return false
		}
		var part, rest []model.Order
		for _, o := range orders {
			if (!slack || s.random.Below(4) > 0) && c.takes(append(slices.Clip(part), o)) {
				part = append(part, o)
			} else {
				rest = append(rest, o)
			}
		}
		if len(rest) == 0 {
			continue
		}
		if finish(part, rest) {
			return
		}
		for i, o := range rest {
			var fitting []model.Litres
			loaded, _ := litresOf(part)
			step := splitStep * max(1, min(o.Litres, c.room)/splitStep/1000)
			for litres := min(o.Litres-1, c.room-loaded) / step * step; litres > 0; litres -= step {
				first, second := divide(o, litres)
				if with := append(slices.Clip(part), first); c.takes(with) {
					if rest[i], fitting = second, append(fitting, litres); finish(with, rest) {
						return
					}
				}
			}
			if rest[i] = o; len(fitting) > 0 {
				pick := 0
				if slack {
					pick = s.random.Below(1 + s.random.Below(len(fitting)))
				}
				first, second := divide(o, fitting[pick])
				part, rest[i] = append(part, first), second
			}
		}
		if len(part) > 0 {
			parts[at], orders, used = part, rest, used+1
		}
	}
}

// divide cuts so many litres off an order. The range and any return stay with the rest.
func divide(o model.Order, litres model.Litres) (first, rest model.Order) {
	first, rest = o, o
	first.MinLitres, first.Litres, first.MaxLitres, first.ReturnLitres = litres, litres, litres, 0
	rest.MinLitres, rest.Litres, rest.MaxLitres = max(o.MinLitres-litres, 1), o.Litres-litres, o.MaxLitres-litres
	return first, rest
}
