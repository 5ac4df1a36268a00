package exact

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/partition"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// MaxLabels is the labels that one listing may hold. Each takes about 300 bytes of the process's memory.
type MaxLabels int

// Thrifty is for an optional proof of a larger day, whose failure should not exhaust a small machine.
const (
	Ample   MaxLabels = 2_500_000
	Thrifty MaxLabels = 500_000
)

// labeller finds the routes whose reduced cost is under a limit, by dynamic
// programming over sets of stations.
type labeller struct {
	extender
	meter     *pace.Meter
	maxLabels MaxLabels

	prices *partition.Prices
	// limit is the reduced cost that a route must be under, and worst the same for a label's estimate.
	limit, worst float64
	shared       [][]sharedPrice // by station
	whole        bool

	completion completion
	states     states
	found      map[identity]int
	columns    []pricedColumn
	// The labels in hand are kept here, so that none is allocated.
	from, next, home label
	// searched has the best route, if any, of each set whose cheapest label proved too hopeful.
	searched map[identity]pricedColumn
}

func newLabeller(in *routing.Instance, meter *pace.Meter, maxLabels MaxLabels) *labeller {
	return &labeller{extender: extender{in: in, evaluator: in.NewEvaluator()}, meter: meter, maxLabels: maxLabels}
}

// serve chooses the calls that routes are made of.
func (l *labeller) serve(short bool) (err error) {
	l.menu, err = newMenu(l.in, short)
	l.searched = map[identity]pricedColumn{}
	return err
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
	worth int64
	// callCosts is the part of the cost that is not the route's price.
	reduced, callCosts float64
}

// losesTo reports whether a route of some worth and cost is better than the column's.
func (c *pricedColumn) losesTo(worth int64, cost float64) bool {
	return outcome{worth, cost}.beats(outcome{c.worth, c.Cost})
}

// list returns the best route of each set of stations on each type, if its reduced
// cost is under the limit, the lowest first. With a beam above 0 it extends only so
// many routes of each length, and whole says whether the list is complete even so.
func (l *labeller) list(prices *partition.Prices, limit float64, beam, most int) (_ []pricedColumn, whole bool, _ error) {
	l.prices, l.limit, l.found, l.columns, l.whole = prices, limit, map[identity]int{}, nil, true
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
	for _, l.class = range l.in.Classes {
		if !l.meter.Spend(l.completion.prepare(l)) {
			return nil, false, errOutOfTime
		}
		groups := []uint64{1<<len(l.class.Types) - 1}
		if l.ranged {
			groups = groups[:0]
			for _, t := range l.class.Types {
				groups = append(groups, t.Bit)
			}
		}
		for _, types := range groups {
			if err := l.listTypes(types, beam, most); err != nil {
				return nil, false, err
			}
		}
	}
	for i := range l.columns {
		if !l.verify(&l.columns[i]) {
			return nil, false, errOutOfTime
		}
	}
	// A station that may be left out is a column too, on a type of its own.
	for node := 0; node < len(l.skipped) && len(prices.Types) > len(l.in.Types); node++ {
		if call := l.skipped[node]; call != nil {
			c := partition.Column{Set: partition.Set{}.With(int32(node)), Cost: call.cost, Type: len(l.in.Types)}
			l.columns = append(l.columns, pricedColumn{Column: c, reduced: prices.Reduced(&c)})
		}
	}
	list := slices.DeleteFunc(l.columns, func(c pricedColumn) bool { return c.reduced >= limit })
	slices.SortStableFunc(list, func(a, b pricedColumn) int { return cmp.Compare(a.reduced, b.reduced) })
	return list, l.whole, nil
}

func (l *labeller) listTypes(types uint64, beam, most int) error {
	l.labels = append(l.labels[:0], l.first(types))
	for from, to := 0, 1; from < to; from, to = to, len(l.labels) {
		l.states.reset(to - from)
		l.worst = l.limit
		for at := from; at < to; at++ {
			if !l.meter.Spend(2) {
				return errOutOfTime
			}
			if l.advance(int32(at)); len(l.labels) > min(int(l.maxLabels), 6*most) || len(l.columns) > most {
				return errTooMany
			}
			if longer := len(l.labels) - to; beam > 0 && (longer > 3*beam || longer > beam && at == to-1) {
				l.narrow(to, beam)
			}
		}
	}
	return nil
}

// narrow keeps only the most promising of the labels from an index on, and lets in none that is worse.
func (l *labeller) narrow(first, beam int) {
	longest := l.labels[first:]
	estimates := make([]float64, len(longest))
	for i := range longest {
		estimates[i] = longest[i].estimate
	}
	slices.Sort(estimates)
	l.worst, l.whole, l.labels = estimates[beam-1], false, l.labels[:first]
	clear(l.states)
	for i := range longest {
		if l.next = longest[i]; l.next.estimate <= l.worst && len(l.labels) < first+2*beam {
			l.add(&l.next)
		}
	}
}

// advance extends a label on this trip, ends its route, and extends it on a new trip.
func (l *labeller) advance(at int32) {
	from := &l.from
	if *from = l.labels[at]; from.call != nil {
		if from.stops < l.class.MaxStops {
			l.extend(from, at)
		}
		if !l.endTrip(from) {
			return
		}
		l.finish(from)
	}
	if from.call == nil || l.class.MaxTrips > 1 {
		for *from = range l.newTrips(*from) {
			l.extend(from, at)
		}
	}
}

// finish drives a label home, and keeps its route for each type on which it is the best so far.
func (l *labeller) finish(last *label) {
	home := &l.home
	if *home = *last; !l.goHome(home) {
		return
	}
	var column *pricedColumn
	for rest := home.types; rest != 0; rest &= rest - 1 {
		kind := l.firstType(rest).ID
		reduced := home.reduced - l.prices.Types[kind]
		if reduced >= l.limit {
			continue
		}
		at, known := l.found[identity{home.set, kind}]
		if known && !l.columns[at].losesTo(home.worth, home.cost) {
			continue
		}
		if !known {
			at, l.found[identity{home.set, kind}], l.columns = len(l.columns), len(l.columns), append(l.columns, pricedColumn{})
		}
		if column == nil {
			column = new(l.column(home))
			column.Route = slices.Clone(column.Route)
		}
		column.Type, column.reduced = kind, reduced
		l.columns[at] = *column
	}
}

// column is a label's route, which is good until the next trip or route is listed.
func (l *labeller) column(home *label) pricedColumn {
	c := pricedColumn{Column: partition.Column{Set: home.set, Cost: home.cost, Route: l.route(home)}, worth: home.worth}
	for _, step := range l.chain {
		c.callCosts += step.call.cost
	}
	return c
}

func (l *labeller) bestTypePrice(types uint64) float64 {
	best := math.Inf(-1)
	for ; types != 0; types &= types - 1 {
		best = max(best, l.prices.Types[l.firstType(types).ID])
	}
	return best
}

func (l *labeller) extend(from *label, parent int32) {
	in, c := l.in, l.class
	legs := l.completion.legs[in.At(from.node, 0):][:in.N]
	typePrice, pending := l.bestTypePrice(from.types), l.completion.pending(l, from)
	for v := range in.N {
		room := c.Room - from.litres - l.completion.litres[v]
		if room < 0 || from.set.Has(v) {
			continue
		}
		// Most stations are ruled out by their cheapest call.
		earned := l.prices.Visits[v]
		plain, withRegions := l.completion.after(v, c.MaxStops-from.stops-1, room)
		if from.reduced+legs[v]-earned+plain-pending-typePrice >= l.worst {
			continue
		}
		left := pending
		for _, s := range l.shared[v] {
			if from.set.Shared(s.Set) == s.before {
				earned, left = earned+s.Price, left-max(s.Price, 0)
			}
		}
		rest := max(plain-left, withRegions)
		if from.reduced+legs[v]-earned+rest-typePrice >= l.worst {
			continue
		}
		for _, call := range l.calls[v] {
			if !l.hasRoom(from, call.visit) {
				continue
			}
			next := &l.next
			*next = *from
			if next.reduced -= earned; !l.deliver(next, parent, call) || !l.load(next) {
				continue
			}
			if next.estimate = next.reduced + rest - l.bestTypePrice(next.types); next.estimate < l.worst {
				l.add(next)
			}
		}
	}
}

func (l *labeller) add(next *label) {
	if next.stops == l.class.MaxStops && l.class.MaxTrips == 1 {
		// It can only go home, so it need not be held.
		if l.meter.Tick(); l.endTrip(next) {
			l.finish(next)
		}
		return
	}
	state := next.state()
	if l.ranged {
		// What the trip's loading costs depends on whose the litres are.
		for _, v := range l.trip(next)[1:] {
			for _, row := range v.Rows {
				state += routing.Mix(^uint64(row))
			}
		}
	}
	last := l.states.last(state)
	for at := *last; at >= 0; at = l.labels[at].sameState {
		old := &l.labels[at]
		if dominates(old, next) {
			return
		}
		if dominates(next, old) {
			next.sameState = old.sameState
			*old = *next
			return
		}
	}
	next.sameState, *last = *last, int32(len(l.labels))
	l.labels = append(l.labels, *next)
}
