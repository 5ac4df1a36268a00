package routing

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// NoRoad is the toll of a leg that cannot be driven. A cost this high is illegal.
const NoRoad = 1e18

// Legs are square tables by node, a row for each origin. The tables named To are
// transposed, so that the legs into one node lie side by side too.
type Legs struct {
	Size             int32
	Metres, MetresTo []int32
	// Seconds is nil where no rule or cost needs time.
	Seconds, SecondsTo []int32
	// Tolls is nil where every leg is open and free.
	Tolls []float64
}

func newLegs(day *model.Day, sites []int, needsTime bool) Legs {
	n := len(sites)
	l := Legs{Size: int32(n), Metres: make([]int32, n*n)}
	if needsTime {
		l.Seconds = make([]int32, n*n)
	}
	for a, from := range sites {
		for b, to := range sites {
			leg, open := day.Leg(from, to)
			l.Metres[a*n+b] = int32(leg.Distance)
			if needsTime {
				l.Seconds[a*n+b] = int32(leg.Time)
			}
			if open && leg.Toll == 0 {
				continue
			}
			if l.Tolls == nil {
				l.Tolls = make([]float64, n*n)
			}
			if l.Tolls[a*n+b] = leg.Toll.Float(); !open {
				l.Tolls[a*n+b] = NoRoad
			}
		}
	}
	if slices.Equal(l.Seconds, l.Metres) {
		l.Seconds = l.Metres
	}
	l.MetresTo, l.SecondsTo = l.Metres, l.Seconds
	if len(day.Roads) > 0 || len(day.Matrix) > 0 {
		l.MetresTo, l.SecondsTo = transposed(l.Metres, n), transposed(l.Seconds, n)
	}
	return l
}

// transposed returns the table itself where it is symmetric.
func transposed(table []int32, n int) []int32 {
	turned := make([]int32, len(table))
	for at, x := range table {
		turned[at%n*n+at/n] = x
	}
	if slices.Equal(table, turned) {
		return table
	}
	return turned
}

// Row is one node's line of a table.
func (l *Legs) Row(table []int32, node int32) []int32 {
	return table[int(node)*int(l.Size):][:l.Size]
}

// At is the index of a leg in the tables.
func (l *Legs) At(from, to int32) int { return int(from)*int(l.Size) + int(to) }

// LegCost is the cost of the drive from one node to another.
func (in *Instance) LegCost(c *Class, from, to int32) float64 {
	at := in.At(from, to)
	cost := c.PerMetre * float64(in.Metres[at])
	if in.Tolls != nil {
		cost += in.Tolls[at]
	}
	if c.PerSecond > 0 {
		cost += c.PerSecond * float64(in.Seconds[at])
	}
	return cost
}
