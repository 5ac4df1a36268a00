package anneal

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// neighbours is the length of each station's list of nearest stations.
const neighbours = 96

// tables is what the threads of a search read and never write.
type tables struct {
	in  *routing.Instance
	mix mix

	// By station: its nearest, the least that it costs on a truck of its own, and whether some of its rows can wait.
	near    [][]int32
	alone   []float64
	mayWait []bool
	// rough says that the day has orders made from tanks, whose ranges are wide and whose prices are estimates.
	rough bool
	// leastTrip has, by base and station, the least that a trip of its own adds to a route, and ownTrip its least cost.
	leastTrip [][]detour
	ownTrip   []float64
	// orders are traits to sort stations by before placing them; nil is random.
	orders [][]float64
	// rank sorts stations by priority.
	rank []float64
	// urgency multiplies the penalty at each level of priority.
	urgency []float64
	// By class: some others with the same roster, the most litres that any of those
	// holds, and the longest that its drivers can be on duty.
	related     [][]*routing.Class
	relatedRoom []model.Litres
	onDuty      []int64
	// largest has, by base, the most that a trip can have of each thing.
	largest     []trip
	longestTrip float64
	// meanLeg is the scale of the temperatures, measured on the first solution.
	meanLeg float64
	// splitRate is the chance that a station which could go whole is tried in pieces.
	splitRate float64

	// bare says that litres are the whole loading test; rich, that a route has
	// time, tolls or extras to sum; priced, that a detour costs more than its metres.
	bare, rich, priced bool
	// Some trip is locked, some row can wait, some truck has a choice of depots.
	locks, postpones, choosesDepots, reloads bool
}

type detour struct{ metres, seconds, loading int32 }

func newTables(in *routing.Instance, moves model.Moves) *tables {
	t := &tables{in: in, mix: newMix(in, moves), bare: !in.Strict, locks: len(in.Day.Locks) > 0}
	t.priced, t.splitRate = in.Tolls != nil || in.Balance > 0, min(varyRate, max(leastSplitRate, 1/float64(in.N)))
	t.largest = make([]trip, len(in.Classes))
	for _, c := range in.Classes {
		most := &t.largest[c.Base]
		most.litres, most.slots, most.grams = max(most.litres, c.Room), max(most.slots, c.Slots), max(most.grams, c.Grams)
		t.reloads = t.reloads || c.MaxTrips > 1
		t.priced, t.bare, t.choosesDepots = t.priced || c.PerSecond > 0, t.bare && c.Plain, t.choosesDepots || len(c.Depots) > 1
		t.longestTrip = max(t.longestTrip, float64(c.MaxStops))
		var related []*routing.Class
		room, onDuty := c.Room, int64(0)
		for _, other := range in.Classes {
			if len(related) < classesTried && other != c && other.Roster == c.Roster {
				related, room = append(related, other), max(room, other.Room)
			}
		}
		for _, duty := range c.Duties {
			onDuty += int64(min(duty.To-duty.From, cmp.Or(duty.MaxDuty, model.Never)))
		}
		t.related, t.relatedRoom, t.onDuty = append(t.related, related), append(t.relatedRoom, room), append(t.onDuty, onDuty)
	}
	for _, st := range in.Stations {
		t.bare = t.bare && !st.Flexible && !slices.Contains(st.Whole.Admits, 0)
		t.mayWait = append(t.mayWait, slices.ContainsFunc(st.Rows, func(row int) bool { return in.Day.Orders[row].LaterCost != nil }))
	}
	t.rough = slices.ContainsFunc(in.Day.Orders, func(o model.Order) bool { return o.Why != "" })
	t.rich, t.postpones = t.priced || in.Extras || in.Strict, slices.Contains(t.mayWait, true)
	for level := range in.Levels {
		t.urgency = append(t.urgency, math.Pow(10, float64(min(in.Levels-1-level, 3))))
	}
	t.listNeighbours()
	t.listTraits()
	return t
}

// roundTrip is the cost of the legs and the least work of a trip with one stop, between two nodes.
func (t *tables) roundTrip(c *routing.Class, from int32, depot, v *routing.Visit, to int32) float64 {
	cost := t.in.LegCost(c, depot.Node, v.Node) + t.in.LegCost(c, v.Node, to) + c.PerSecond*float64(depot.Service+v.Service)
	if from != depot.Node {
		cost += t.in.LegCost(c, from, depot.Node)
	}
	return cost
}

// apart is how far two nodes lie from each other, both ways.
func (t *tables) apart(a, b int32) int64 {
	in := t.in
	at := in.At(a, b)
	if in.Tolls != nil && in.Tolls[at] >= routing.NoRoad {
		return 1 << 31
	}
	if c := in.Classes[0]; in.Seconds != nil && c.PerSecond > 1000*c.PerMetre {
		return int64(in.Seconds[at]) + int64(in.SecondsTo[at])
	}
	return int64(in.Metres[at]) + int64(in.MetresTo[at])
}

func (t *tables) listNeighbours() {
	const nodeBits = 20
	n := t.in.N
	count := min(int(n)-1, neighbours)
	all := make([]int32, 0, int(n)*count)
	var keys []int64
	for v := range n {
		// Only candidates nearer than the present last are kept, and sorted now and then.
		keys = keys[:0]
		limit := int64(math.MaxInt64)
		for u := range n {
			if key := t.apart(v, u)<<nodeBits | int64(u); u != v && key < limit {
				if keys = append(keys, key); len(keys) == 3*count {
					slices.Sort(keys)
					keys, limit = keys[:count], keys[count-1]
				}
			}
		}
		slices.Sort(keys)
		for _, key := range keys[:count] {
			all = append(all, int32(key&(1<<nodeBits-1)))
		}
		t.near = append(t.near, all[len(all)-count:])
	}
}

// listLeastTrips takes a new trip to go from a depot to the station, and on to wherever the truck next loads or parks.
func (t *tables) listLeastTrips() {
	in := t.in
	t.leastTrip = make([][]detour, len(in.Classes))
	for _, c := range in.Classes {
		if c.Base != c.ID {
			continue
		}
		ends := slices.Concat(c.Depots, c.Parks[1:])
		for node := range in.N {
			least := detour{math.MaxInt32, int32(model.Never), int32(model.Never)}
			for _, depot := range c.Depots {
				for _, end := range ends {
					via := func(legs []int32) int32 {
						if legs == nil {
							return 0
						}
						return legs[in.At(depot.Node, node)] + legs[in.At(node, end.Node)] - legs[in.At(depot.Node, end.Node)]
					}
					least = detour{min(least.metres, via(in.Metres)), min(least.seconds, via(in.Seconds)), min(least.loading, depot.Service)}
				}
			}
			t.leastTrip[c.ID] = append(t.leastTrip[c.ID], least)
		}
	}
}

func (t *tables) listTraits() {
	in := t.in
	trait := func(of func(v int32) float64) []float64 {
		values := make([]float64, in.N)
		for v := range in.N {
			values[v] = of(v)
		}
		return values
	}
	// A station with no whole visit is sorted as if it had one for all its rows.
	visits := make([]*routing.Visit, in.N)
	for node, st := range in.Stations {
		if visits[node] = st.Whole; st.Whole == nil {
			visits[node] = in.NewVisit(int32(node), in.Day.Items(st.Rows), true)
		}
	}
	t.alone = trait(func(node int32) float64 {
		least, v, flexible := routing.NoRoad, visits[node], in.Stations[node].Flexible
		for _, c := range in.Classes {
			for _, depot := range c.Depots {
				if flexible || v.Admits[c.ID] != 0 && v.Litres <= c.Room {
					least = min(least, c.Fixed+t.roundTrip(c, c.Parks[0].Node, depot, v, c.Parks[len(c.Duties)].Node))
				}
			}
		}
		if least >= routing.NoRoad {
			return 0
		}
		return least
	})
	t.listLeastTrips()
	t.ownTrip = trait(func(node int32) float64 {
		least := routing.NoRoad
		for _, c := range in.Classes {
			d := t.leastTrip[c.Base][node]
			least = min(least, c.PerMetre*float64(d.metres)+c.PerSecond*float64(d.seconds+d.loading+visits[node].Service))
		}
		return least - routing.Tolerance
	})
	t.rank = trait(func(v int32) float64 { return float64(in.Stations[v].Level) })
	largest := trait(func(v int32) float64 { return -float64(visits[v].Litres) })
	nearest := t.alone
	if len(in.Classes) > 1 {
		nearest = trait(func(v int32) float64 {
			least := int64(math.MaxInt64)
			for depot := in.N; depot < in.Size; depot++ {
				least = min(least, t.apart(v, depot))
			}
			return float64(least)
		})
	}
	farthest := trait(func(v int32) float64 { return -nearest[v] })
	t.orders = [][]float64{farthest, farthest, nearest, nil, nil, nil, nil, largest, largest, largest, largest}
	if in.Timed {
		tightest := trait(func(v int32) float64 { return float64(visits[v].Closes - visits[v].Opens) })
		opening := trait(func(v int32) float64 { return float64(visits[v].Opens) })
		closing := trait(func(v int32) float64 { return -float64(visits[v].Closes) })
		t.orders = append(t.orders, tightest, tightest, opening, opening, closing, closing)
	}
}
