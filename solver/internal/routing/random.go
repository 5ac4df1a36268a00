package routing

import (
	"math"
	"math/bits"
)

// Random is a SplitMix64 generator. The search draws tens of millions of numbers
// a second, and unlike math/rand this inlines; its sequence is also fixed for
// good, which replaying stored runs relies on.
type Random uint64

// NewRandom gives each stream of a seed its own sequence.
func NewRandom(seed uint64, stream int) Random { return Random(Mix(Mix(seed+1) + uint64(stream))) }

// Next is 64 random bits.
func (r *Random) Next() uint64 {
	*r += 0x9E3779B97F4A7C15
	return Mix(uint64(*r))
}

// Below is from 0 to n-1.
func (r *Random) Below(n int) int {
	high, _ := bits.Mul64(r.Next(), uint64(n))
	return int(high)
}

// Float is from 0 up to but not including 1.
func (r *Random) Float() float64 { return float64(r.Next()>>11) * 0x1p-53 }

// Exponential has mean 1.
func (r *Random) Exponential() float64 { return -math.Log(1 - r.Float()) }

// Shuffle puts a list in random order.
func Shuffle[T any](r *Random, nodes []T) {
	for i := len(nodes) - 1; i > 0; i-- {
		j := r.Below(i + 1)
		nodes[i], nodes[j] = nodes[j], nodes[i]
	}
}
