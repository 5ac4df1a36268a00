package exact

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/partition"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Room is the labels that one listing may hold. Each takes about 300 bytes of the process's memory.
type Room int

// Thrifty is for an optional proof of a larger day, whose failure should not exhaust a small machine.
const (
	Ample   Room = 2_500_000
	Thrifty Room = 500_000
)

// label is a route from the depot as far as one visit.
type label struct {
	set           partition.Set
	cost, reduced float64
	// estimate is the least reduced cost with which the route could end.
	estimate float64
	driver   driver
	types    uint64 // the types that can load it

	// Of the present trip.
	key          uint64
	litres       model.Litres
	stops, slots int32

	last, trips       int32
	parent, sameState int32 // sameState is the next label with the same state, or -1
}

// state is what two labels must share for one to rule out the other.
type state struct {
	set         partition.Set
	key         uint64
	last, stops int32
}

// labeller finds the routes whose reduced cost is under a limit, by dynamic
// programming over sets of visits.
type labeller struct {
	in     *routing.Instance
	packer *routing.Evaluator
	meter  *pace.Meter
	room   Room

	prices *partition.Prices
	limit  float64
	shared [][]sharedPrice // by visit
	whole  bool

	class      *routing.Class
	legs       []float64 // the class's cost of each leg and of the visit at its end
	completion completion
	labels     []label
	states     map[state]int32
	nodes      []int32

	found map[identity]pricedColumn
}

// sharedPrice is earned by the visit that has so many of the set before it: none
// for a region, one for a cut.
type sharedPrice struct {
	partition.SetPrice
	before int
}

type identity struct {
	set  partition.Set
	kind int
}

type pricedColumn struct {
	partition.Column
	reduced float64
	order   int
}

// list returns routes of reduced cost under the limit, the lowest first. With a
// beam above 0 it extends only so many routes of each length, and whole says
// whether the list is complete even so.
func (l *labeller) list(prices *partition.Prices, limit float64, beam, most int) (_ []pricedColumn, whole bool, _ error) {
	l.prices, l.limit, l.found, l.whole = prices, limit, map[identity]pricedColumn{}, true
	l.shared = make([][]sharedPrice, l.in.N)
	for before, list := range [][]partition.SetPrice{prices.Regions, prices.Cuts} {
		for _, priced := range list {
			for v := range l.in.N {
				if priced.Set.Has(v) {
					l.shared[v] = append(l.shared[v], sharedPrice{priced, before})
				}
			}
		}
	}
	for _, c := range l.in.Classes {
		if err := l.listClass(c, beam, most); err != nil {
			return nil, false, err
		}
	}
	list := make([]pricedColumn, len(l.found))
	for _, c := range l.found {
		list[c.order] = c
	}
	slices.SortStableFunc(list, func(a, b pricedColumn) int { return cmp.Compare(a.reduced, b.reduced) })
	return list, l.whole, nil
}

func (l *labeller) listClass(c *routing.Class, beam, most int) error {
	in := l.in
	l.class, l.legs = c, l.legs[:0]
	for from := range in.Size {
		for to := range in.Size {
			cost := in.LegCost(c, from, to) + c.PerSecond*float64(visit(in, from).Service)
			if to < in.N {
				cost += in.Extra(c, home(c), visit(in, to))
			}
			l.legs = append(l.legs, cost)
		}
	}
	if !l.meter.Spend(l.completion.prepare(l)) {
		return errOutOfTime
	}
	l.labels = append(l.labels[:0], label{
		cost: c.Fixed, reduced: c.Fixed, driver: driver{Now: c.Duties[0].From + model.Seconds(c.Depots[0].Service)}, types: 1<<len(c.Types) - 1, last: home(c), trips: 1, parent: -1,
	})
	for level := []int32{0}; len(level) > 0; {
		first := int32(len(l.labels))
		clear(l.states)
		for _, at := range level {
			if !l.meter.Spend(2) {
				return errOutOfTime
			}
			if l.advance(at); len(l.labels) > min(int(l.room), 6*most) || len(l.found) > most {
				return errTooMany
			}
		}
		level = level[:0]
		for at := first; at < int32(len(l.labels)); at++ {
			if l.labels[at].types != 0 {
				level = append(level, at)
			}
		}
		if beam > 0 && len(level) > beam {
			slices.SortFunc(level, func(a, b int32) int { return cmp.Or(cmp.Compare(l.labels[a].estimate, l.labels[b].estimate), int(a-b)) })
			level, l.whole = level[:beam], false
		}
	}
	return nil
}

// advance ends a route at the depot, and extends it on this trip and on a new one.
func (l *labeller) advance(at int32) {
	in, c, from := l.in, l.class, l.labels[at]
	if from.stops < c.MaxStops {
		l.extend(&from, at)
	}
	if from.stops == 0 {
		return
	}
	back, leg := from, l.legs[in.At(from.last, home(c))]
	if leg >= routing.NoRoad || !back.driver.drive(in, c, from.last, home(c)) ||
		c.Ordered && !l.packer.FitsTrip(c.Types[0], visits(in, nil, l.route(at, from.stops))) {
		return
	}
	back.cost, back.reduced = from.cost+leg, from.reduced+leg
	var nodes []int32
	for rest := back.types; rest != 0; rest &= rest - 1 {
		kind := c.Types[bits.TrailingZeros64(rest)].ID
		reduced := back.reduced - l.prices.Types[kind]
		if reduced >= l.limit {
			continue
		}
		old, known := l.found[identity{back.set, kind}]
		if known && old.Cost <= back.cost {
			continue
		}
		if !known {
			old.order = len(l.found)
		}
		if nodes == nil {
			nodes = slices.Clone(l.route(at, math.MaxInt32))
		}
		l.found[identity{back.set, kind}] = pricedColumn{partition.Column{Set: back.set, Cost: back.cost, Type: kind, Nodes: nodes}, reduced, old.order}
	}
	if back.trips < c.MaxTrips {
		back.last, back.trips, back.key, back.litres, back.stops, back.slots = home(c), back.trips+1, 0, 0, 0, 0
		l.extend(&back, at)
	}
}

// route lists a label's last so many nodes. The result is good until the next call.
func (l *labeller) route(at, length int32) []int32 {
	l.nodes = l.nodes[:0]
	for ; l.labels[at].parent >= 0 && int32(len(l.nodes)) < length; at = l.labels[at].parent {
		here := &l.labels[at]
		if l.nodes = append(l.nodes, here.last); here.stops == 1 && here.trips > 1 && int32(len(l.nodes)) < length {
			l.nodes = append(l.nodes, home(l.class))
		}
	}
	slices.Reverse(l.nodes)
	return l.nodes
}

func (l *labeller) bestTypePrice(types uint64) float64 {
	best := math.Inf(-1)
	for ; types != 0; types &= types - 1 {
		best = max(best, l.prices.Types[l.class.Types[bits.TrailingZeros64(types)].ID])
	}
	return best
}

func (l *labeller) extend(from *label, parent int32) {
	in, c := l.in, l.class
	legs := l.legs[in.At(from.last, 0):][:in.N]
	typePrice, pending := l.bestTypePrice(from.types), l.completion.pending(l, from)
	for v := range in.N {
		litres := from.litres + visit(in, v).Litres
		if litres > c.Room || from.set.Has(v) || legs[v] >= routing.NoRoad || from.slots+visit(in, v).Slots > c.Slots {
			continue
		}
		reduced := from.reduced + legs[v] - l.prices.Visits[v]
		plain, withRegions := l.completion.after(v, c.MaxStops-from.stops-1, c.Room-litres)
		if reduced+plain-pending-typePrice >= l.limit {
			continue
		}
		left := pending
		for _, s := range l.shared[v] {
			if from.set.Shared(s.Set) == s.before {
				reduced, left = reduced-s.Price, left-max(s.Price, 0)
			}
		}
		rest := max(plain-left, withRegions)
		if reduced+rest-typePrice >= l.limit {
			continue
		}
		next := label{
			set: from.set.With(v), cost: from.cost + legs[v], reduced: reduced, driver: from.driver,
			types: from.types & visit(in, v).Admits[c.ID], key: from.key, litres: litres, stops: from.stops + 1, slots: from.slots + visit(in, v).Slots,
			last: v, trips: from.trips, parent: parent,
		}
		if c.Ordered {
			next.key = routing.Mix(next.key)
		}
		if next.key += c.Key(visit(in, v)); !next.driver.drive(in, c, from.last, v) {
			continue
		}
		l.load(&next)
		if next.estimate = reduced + rest - l.bestTypePrice(next.types); next.types != 0 && next.estimate < l.limit {
			l.add(next)
		}
	}
}

// load rules out the types that cannot take the label's trip. An ordered class
// is tested only when the trip ends, since a part of its trip may not fit alone.
func (l *labeller) load(next *label) {
	c := l.class
	if c.Plain || c.Ordered {
		return
	}
	verdicts := l.packer.Recall(c, next.key)
	if unknown := next.types &^ verdicts.Known; unknown != 0 {
		l.route(next.parent, next.stops-1)
		l.nodes = append(l.nodes, next.last)
		for ; unknown != 0; unknown &= unknown - 1 {
			l.packer.Learn(verdicts, c.Types[bits.TrailingZeros64(unknown)], visits(l.in, nil, l.nodes))
		}
	}
	next.types &= verdicts.Yes
}

func (l *labeller) add(next label) {
	key := state{next.set, next.key, next.last, next.stops}
	first, known := l.states[key]
	if !known {
		first = -1
	}
	for at := first; at >= 0; at = l.labels[at].sameState {
		old := &l.labels[at]
		if l.dominates(old, &next) {
			return
		}
		if l.dominates(&next, old) {
			next.sameState = old.sameState
			*old = next
			return
		}
	}
	next.sameState, l.states[key] = first, int32(len(l.labels))
	l.labels = append(l.labels, next)
}

// dominates reports whether a can go on in every way that b can, for no more.
func (l *labeller) dominates(a, b *label) bool {
	if a.cost > b.cost || a.trips > b.trips || b.types&^a.types != 0 || a.driver.Driven > b.driver.Driven {
		return false
	}
	switch {
	case !l.in.Timed:
		return true
	default:
		return a.driver.Now <= b.driver.Now
	}
}
