// Package partition chooses, from candidate routes, the cheapest set that serves
// each visit once within the fleet. It is a branch and cut on a dual simplex,
// with subset-row cuts (Jepsen and others) and Ryan and Foster's branching.
package partition

import (
	"math/bits"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// MaxVisits is the most visits that a Set holds.
const MaxVisits = 128

// Precision is the saving below which a solution does not count as cheaper.
const Precision = 2e-4

// Negative is the reduced cost under which a column is worth adding.
const Negative = -1e-6

// Set is a set of visits.
type Set struct{ low, high uint64 }

// With adds a visit.
func (s Set) With(v int32) Set {
	if v < 64 {
		return Set{s.low | 1<<v, s.high}
	}
	return Set{s.low, s.high | 1<<(v-64)}
}

// Has reports whether a visit is in the set.
func (s Set) Has(v int32) bool {
	if v < 64 {
		return s.low>>v&1 != 0
	}
	return s.high>>(v-64)&1 != 0
}

// Shared counts the visits in both sets.
func (s Set) Shared(o Set) int {
	return bits.OnesCount64(s.low&o.low) + bits.OnesCount64(s.high&o.high)
}

// Key is a number that stands for the set.
func (s Set) Key() uint64 { return routing.Mix(s.low ^ routing.Mix(s.high+1)) }

func (s Set) appendTo(rows []uint16) []uint16 {
	for word, rest := range [2]uint64{s.low, s.high} {
		for ; rest != 0; rest &= rest - 1 {
			rows = append(rows, uint16(64*word+bits.TrailingZeros64(rest)))
		}
	}
	return rows
}

// Column is a candidate route on one type of truck.
type Column struct {
	Set  Set
	Cost float64
	Type int
	// Route is carried along unread.
	Route []*routing.Visit
}

func costOf(solution []Column) (cost float64) {
	for _, c := range solution {
		cost += c.Cost
	}
	return cost
}
