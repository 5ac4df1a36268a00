package anneal

import (
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// neighbours is the length of each visit's list of nearest visits.
const neighbours = 96

// tables is what the threads of a search read and never write.
type tables struct {
	in  *routing.Instance
	mix mix

	near [][]int32
	// alone is the least that a visit costs on a truck of its own, freight included.
	alone []float64
	// orders are traits to sort visits by before placing them; nil is random.
	orders [][]float64
	// rank sorts visits by priority.
	rank []float64
	// urgency multiplies the penalty at each level of priority.
	urgency []float64
	// kin lists, by class, those on which a route keeps its legs and times.
	kin         [][]*routing.Class
	kinRoom     []model.Litres
	longestTrip float64
	// meanLeg is the scale of the temperatures, measured on the first solution.
	meanLeg float64

	// bare says that litres are the whole loading test; rich, that a route has
	// time, tolls or extras to sum; priced, that a detour costs more than its metres.
	bare, rich, priced, locks bool
}

func newTables(in *routing.Instance, moves model.Moves) *tables {
	t := &tables{in: in, mix: newMix(in, moves), bare: true}
	t.priced = in.Tolls != nil || in.Balance > 0
	for _, c := range in.Classes {
		t.priced = t.priced || c.PerSecond > 0
		t.bare = t.bare && c.Plain && !slices.Contains(c.Admits, 0)
		t.longestTrip = max(t.longestTrip, float64(c.MaxStops))
		var kin []*routing.Class
		room := c.Room
		for _, other := range in.Classes {
			if len(kin) < classesTried && other != c && t.related(c, other) {
				kin, room = append(kin, other), max(room, other.Room)
			}
		}
		t.kin, t.kinRoom = append(t.kin, kin), append(t.kinRoom, room)
	}
	t.rich = t.priced || in.Extras
	t.locks = slices.ContainsFunc(in.Visits, func(v routing.Visit) bool { return v.Locked })
	for level := range in.Levels {
		t.urgency = append(t.urgency, math.Pow(10, float64(min(in.Levels-1-level, 3))))
	}
	t.listNeighbours()
	t.listTraits()
	return t
}

func (t *tables) related(a, b *routing.Class) bool {
	return a.Depot == b.Depot && a.Shift == b.Shift && a.Overnight == b.Overnight && a.Truck == b.Truck &&
		a.MaxStops == b.MaxStops && a.MaxTrips == b.MaxTrips
}

func (t *tables) roundTrip(c *routing.Class, v int32) float64 {
	return t.in.LegCost(c, c.Depot, v) + t.in.LegCost(c, v, c.Depot) + t.in.Extra(c, v)
}

// apart is how far two nodes lie from each other, both ways.
func (t *tables) apart(a, b int32) int64 {
	in := t.in
	at := in.At(a, b)
	if in.Gaps && min(in.Tolls[at], in.Tolls[in.At(b, a)]) >= routing.NoRoad {
		return 1 << 31
	}
	if in.Seconds != nil && in.Classes[0].PerMetre == 0 {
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

func (t *tables) listTraits() {
	in := t.in
	trait := func(of func(v int32) float64) []float64 {
		values := make([]float64, in.N)
		for v := range in.N {
			values[v] = of(v)
		}
		return values
	}
	t.alone = trait(func(v int32) float64 {
		least := math.Inf(1)
		for _, c := range in.Classes {
			if cost := c.Fixed + t.roundTrip(c, v); c.Admits[v] != 0 && in.Litres[v] <= c.Room && cost < routing.NoRoad {
				least = min(least, cost)
			}
		}
		if math.IsInf(least, 1) {
			least = 0
		}
		return least + in.Freight[v]
	})
	t.rank = trait(func(v int32) float64 {
		return float64(slices.MinFunc(in.Worth[v], func(a, b routing.Worth) int { return a.Level - b.Level }).Level)
	})
	largest := trait(func(v int32) float64 { return -float64(in.Litres[v]) })
	nearest := trait(func(v int32) float64 { return t.alone[v] - in.Freight[v] })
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
		tightest := trait(func(v int32) float64 { return float64(in.Window[v].To - in.Window[v].From) })
		opening := trait(func(v int32) float64 { return float64(in.Window[v].From) })
		closing := trait(func(v int32) float64 { return -float64(in.Window[v].To) })
		t.orders = append(t.orders, tightest, tightest, opening, opening, closing, closing)
	}
}
