package exact

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/partition"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// label is a route as far as one visit. It keeps only the rules that add up along
// the way, so its cost is the least that the route can have, and it may be illegal.
type label struct {
	set           partition.Set
	worth         int64
	cost, reduced float64
	// estimate is the least reduced cost with which the route could end.
	estimate float64
	types    uint64 // those that can load it
	call     *call
	node     int32

	// Of the present shift. Busy is the driving and the work.
	shift, trips      int32
	now, driven, busy int32

	// Of the present trip. The key stands for its load.
	depot        int32
	stops, slots int32
	key          uint64
	litres       model.Litres

	parent, sameState int32 // sameState is the next label with the same state, or -1
}

// extender makes the labels of one class's routes.
type extender struct {
	in *routing.Instance
	*menu
	evaluator *routing.Evaluator
	class     *routing.Class
	labels    []label
	// For the last route listed.
	chain  []*label
	visits []*routing.Visit
}

// first is the label of a truck that has not set out.
func (x *extender) first(types uint64) label {
	c := x.class
	return label{cost: c.Fixed, reduced: c.Fixed, types: types, node: c.Parks[0].Node, now: int32(c.Duties[0].From), parent: -1}
}

func (l *label) pay(cost float64) { l.cost, l.reduced = l.cost+cost, l.reduced+cost }

// goTo drives to a visit and does its work, and reports whether that can be on time.
func (x *extender) goTo(l *label, v *routing.Visit, opens, closes int32) bool {
	in, from := x.in, l.node
	l.pay(in.LegCost(x.class, from, v.Node) + x.class.PerSecond*float64(v.Service))
	if l.node = v.Node; in.Seconds == nil || !in.Timed && !in.Strict {
		return l.cost < routing.NoRoad/2
	}
	duty, leg := &x.class.Duties[l.shift], in.Seconds[in.At(from, v.Node)]
	limits := &duty.Limits
	l.now += leg
	if limits.MaxDriving > 0 || limits.BreakAfter > 0 {
		if l.driven += leg; limits.MaxDriving > 0 && l.driven > int32(limits.MaxDriving) {
			return false
		}
	}
	if limits.BreakAfter > 0 || duty.MaxDuty > 0 {
		// However the breaks are placed, the driving so far has needed so many.
		length := l.busy + leg
		if l.busy = length + v.Service; limits.BreakAfter > 0 {
			length += max(l.driven-1, 0) / int32(limits.BreakAfter) * int32(limits.BreakTime)
		}
		if l.now = max(l.now, int32(duty.From)+length); duty.MaxDuty > 0 && length > int32(duty.MaxDuty) {
			return false
		}
	}
	start := max(l.now, opens)
	l.now = start + v.Service
	return start <= min(closes, int32(duty.To)) && l.cost < routing.NoRoad/2
}

// goHome ends the present shift.
func (x *extender) goHome(l *label) bool {
	return x.goTo(l, x.class.Parks[len(x.class.Duties)], 0, int32(model.Never))
}

// newTrips yields the label loaded for one more trip: at each depot, in this shift or a later one.
func (x *extender) newTrips(from label) iter.Seq[label] {
	return func(yield func(label) bool) {
		c := x.class
		for from.stops, from.slots, from.key, from.litres = 0, 0, 0, 0; ; {
			for i := 0; i < len(c.Depots) && int(from.trips) < c.Duties[from.shift].MaxTrips; i++ {
				l, depot := from, c.Depots[i]
				if l.depot, l.trips = depot.Node, l.trips+1; x.goTo(&l, depot, depot.Opens, depot.Closes) && !yield(l) {
					return
				}
			}
			if int(from.shift)+1 == len(c.Duties) || from.trips > 0 && !x.goHome(&from) {
				return
			}
			from.shift, from.trips, from.driven, from.busy = from.shift+1, 0, 0, 0
			from.node, from.now = c.Parks[from.shift].Node, max(from.now, int32(c.Duties[from.shift].From))
		}
	}
}

// callCost is the least that a call adds to a route that loads at a depot's node, beyond its leg and its time.
func (x *extender) callCost(c *call, depot int32) float64 {
	return c.cost - c.savings[depot-x.in.N] + x.in.Extra(x.class, depot, c.visit)
}

// hasRoom is the quickest test of whether a call can join the label's trip.
func (x *extender) hasRoom(l *label, v *routing.Visit) bool {
	return l.litres+v.Litres <= x.class.Room && l.slots+v.Slots <= x.class.Slots && l.types&v.Admits[x.class.ID] != 0
}

// deliver adds a call to the label's trip, and reports whether it can be on time.
func (x *extender) deliver(l *label, parent int32, c *call) bool {
	v := c.visit
	l.set, l.worth, l.types, l.call, l.parent = l.set.With(v.Node), l.worth+c.worth, l.types&v.Admits[x.class.ID], c, parent
	l.stops, l.slots, l.litres = l.stops+1, l.slots+v.Slots, l.litres+v.Litres
	if x.class.Ordered {
		l.key = routing.Mix(l.key)
	}
	l.key += x.class.Key(v)
	l.pay(x.callCost(c, l.depot))
	return x.goTo(l, v, v.Opens, v.Closes)
}

// load rules out the types that cannot take the label's trip, and reports whether any is left.
// An ordered class is tested only when the trip ends, since a part of its trip may not fit alone.
func (x *extender) load(l *label) bool {
	if c := x.class; !c.Plain && !c.Ordered {
		verdicts := x.evaluator.Recall(c, l.key)
		for unknown := l.types &^ verdicts.Known; unknown != 0; unknown &= unknown - 1 {
			x.evaluator.Learn(verdicts, x.firstType(unknown), x.trip(l)[1:])
		}
		l.types &= verdicts.Yes
	}
	return l.types != 0
}

func (x *extender) firstType(types uint64) *routing.Type {
	return x.class.Types[bits.TrailingZeros64(types)]
}

// endTrip finishes the loading of the label's trip, and reports whether it fits.
// Where litres have ranges, a label has one type, whose loading has a price.
func (x *extender) endTrip(l *label) bool {
	t := x.firstType(l.types)
	if x.class.Ordered && !x.evaluator.FitsTrip(t, x.trip(l)[1:]) {
		return false
	}
	if !x.ranged || x.in.Fleet.HasChangeovers() {
		return true
	}
	loads, ok := x.evaluator.Loads(t, x.trip(l), false)
	for i := 0; ok && i < len(x.chain); i++ {
		l.pay(x.chain[i].call.savings[l.depot-x.in.N])
	}
	if ok {
		l.pay(loads[0].Cost)
	}
	return ok
}

// trip lists the depot and the stops of the label's trip. The result is good until the next trip or route.
func (x *extender) trip(l *label) []*routing.Visit { return x.list(l, false) }

// route lists all the label's visits.
func (x *extender) route(l *label) []*routing.Visit { return x.list(l, true) }

func (x *extender) list(l *label, whole bool) []*routing.Visit {
	for x.chain = x.chain[:0]; l.call != nil && (whole || len(x.chain) == 0 || x.chain[len(x.chain)-1].stops > 1); l = &x.labels[l.parent] {
		x.chain = append(x.chain, l)
	}
	x.visits = x.visits[:0]
	shift := int32(0)
	for _, l := range slices.Backward(x.chain) {
		for ; whole && shift < l.shift; shift++ {
			x.visits = append(x.visits, x.class.Parks[shift+1])
		}
		if l.stops == 1 {
			x.visits = append(x.visits, x.in.Depots[l.depot-x.in.N])
		}
		x.visits = append(x.visits, l.call.visit)
	}
	return x.visits
}

// dominates reports whether a can go on in every way that b can, for no more. They have the same state.
func dominates(a, b *label) bool {
	return a.cost <= b.cost && a.trips <= b.trips && b.types&^a.types == 0 && a.now <= b.now && a.driven <= b.driven && a.busy <= b.busy
}
