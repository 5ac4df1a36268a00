package exact

import (
	"math/bits"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// state stands for what two labels must share for one to rule out the other.
func (l *label) state() uint64 {
	place := uint64(l.node) | uint64(l.stops)<<16 | uint64(l.depot)<<32 | uint64(l.shift)<<48
	return routing.Mix(routing.Mix(routing.Mix(l.set.Key()+place)+uint64(l.worth))+l.key) | 1<<63
}

const probes = 4

// states finds the last label of each state, among those of one length. It tries
// only a few cells for each, so it may forget, which only costs time.
type states []struct {
	state uint64
	last  int32
}

// reset empties the table, and sizes it for the extensions of so many labels.
func (s *states) reset(labels int) {
	size := 1 << min(bits.Len(uint(labels))+4, 21)
	*s = slices.Grow((*s)[:0], size)[:size]
	clear(*s)
}

// last is where the index of a state's last label is kept. It starts at -1.
func (s states) last(state uint64) *int32 {
	cell := &s[state&uint64(len(s)-1)]
	for step := uint64(1); step < probes && cell.state != state && cell.state != 0; step++ {
		cell = &s[(state+step)&uint64(len(s)-1)]
	}
	if cell.state != state {
		cell.state, cell.last = state, -1
	}
	return &cell.last
}
