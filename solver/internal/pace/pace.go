// Package pace shares a search's time or iterations among its stages, and
// records the work each did. The clock reaches the search only through that
// record, so feeding it back repeats a timed or cancelled search move for move.
package pace

import (
	"context"
	"fmt"
	"math"
	"runtime/debug"
	"sync"
	"time"
)

// Unlimited is a count that never runs out.
const Unlimited = math.MaxInt64

// Budget is what a stage may spend. It serves one goroutine.
type Budget struct {
	*journal
	until time.Time // zero for no deadline
	ticks int64
	// counted says that ticks are shared out among stages, and the deadline is not.
	counted bool
}

type journal struct {
	done      <-chan struct{}
	replaying bool
	replay    []int64
	meters    []*Meter
}

// New starts a budget. With iterations above 0 the work is counted, and the
// deadline only cuts it short. A record, if given, overrides both.
func New(ctx context.Context, deadline time.Time, iterations int64, record []int64) *Budget {
	b := &Budget{journal: &journal{done: ctx.Done(), replay: record, replaying: len(record) > 0}, until: deadline, ticks: Unlimited}
	if iterations > 0 {
		b.ticks, b.counted = iterations, true
	}
	return b
}

// Part takes a share of what is left, but no more than so many ticks.
func (b *Budget) Part(share float64, most int64) *Budget {
	part := *b
	if b.counted {
		part.ticks = min(int64(math.Ceil(float64(b.ticks)*share)), b.ticks, most)
		b.ticks -= part.ticks
		return &part
	}
	if now := time.Now(); now.Before(b.until) {
		part.until = now.Add(time.Duration(float64(b.until.Sub(now)) * share))
	}
	if part.ticks = most; b.ticks != Unlimited {
		part.ticks = min(int64(math.Ceil(float64(b.ticks)*share)), most)
		b.ticks -= part.ticks
	}
	return &part
}

// Beside gives work that is not iterations a share of the time left or, where
// work is counted, ticks in proportion to the iterations left.
func (b *Budget) Beside(share, ticksPerIteration float64) *Budget {
	if b.counted {
		part := *b
		part.ticks = int64(min(float64(b.ticks)*share*ticksPerIteration, 1<<62))
		return &part
	}
	uncapped := Budget{journal: b.journal, until: b.until, ticks: Unlimited}
	return uncapped.Part(share, Unlimited)
}

// Meters spends the whole budget on n goroutines that work side by side.
func (b *Budget) Meters(n int) []*Meter {
	meters := make([]*Meter, n)
	for i := range meters {
		m := &Meter{done: b.done, until: b.until, limit: b.ticks}
		if b.ticks != Unlimited {
			m.limit = (b.ticks + int64(n-1-i)) / int64(n)
		}
		if b.replaying {
			m.until, m.limit = time.Time{}, 0
			if at := len(b.meters); at < len(b.replay) {
				m.limit = b.replay[at]
			}
		}
		meters[i], b.meters = m, append(b.meters, m)
	}
	return meters
}

// Meter spends the whole budget on the calling goroutine.
func (b *Budget) Meter() *Meter { return b.Meters(1)[0] }

// Before is the budget less the last share of its time.
func (b *Budget) Before(share float64) *Budget {
	part := *b
	if left := time.Until(b.until); left > 0 {
		part.until = b.until.Add(-time.Duration(float64(left) * share))
	}
	return &part
}

// Reserve takes the last share of the time off the budget, for work that is not iterations.
// The function that it returns starts that work's budget, which is no longer for starting early.
// Where work is counted, it has ticks in proportion to the iterations.
func (b *Budget) Reserve(share, ticksPerIteration float64) func() *Budget {
	if b.counted {
		part := b.Beside(share, ticksPerIteration)
		return func() *Budget { return part }
	}
	end, length := b.until, time.Duration(float64(max(time.Until(b.until), 0))*share)
	b.until = end.Add(-length)
	return func() *Budget {
		return &Budget{journal: b.journal, until: end.Add(-max(time.Until(end)-length, 0)), ticks: Unlimited}
	}
}

// Extra gives work that is not counted among the iterations so many ticks, in the time left.
func (b *Budget) Extra(ticks int64) *Budget {
	if b.counted {
		ticks = min(ticks, b.ticks)
	}
	return &Budget{journal: b.journal, until: b.until, ticks: ticks}
}

// Grace is a meter for work that must be done whatever the clock says. It stops
// only a while after the search is cancelled.
func (b *Budget) Grace(while time.Duration) *Meter {
	m := (&Budget{journal: b.journal, ticks: Unlimited}).Meter()
	m.grace = while
	return m
}

// Spent reports whether nothing is left.
func (b *Budget) Spent() bool { return !b.Meter().Tick() }

// Record lists the work done so far.
func (b *Budget) Record() []int64 {
	record := make([]int64, len(b.meters))
	for i, m := range b.meters {
		record[i] = m.count
	}
	return record
}

// Meter counts the work of one goroutine in one stage.
type Meter struct {
	done         <-chan struct{}
	until        time.Time
	grace        time.Duration
	count, limit int64
	look         int64    // the count at which to look at the clock again
	_            [64]byte // keeps the meters of two threads off one cache line
}

// lookEvery is so many ticks of a few microseconds each.
const lookEvery = 32

// Tick reports whether one more unit of work may be done, and counts it.
func (m *Meter) Tick() bool { return m.Spend(1) }

// Spend is Tick for a piece of work worth several.
func (m *Meter) Spend(ticks int64) bool {
	if m.count >= m.limit {
		return false
	}
	if m.count >= m.look {
		m.look = m.count + lookEvery
		if m.interrupted() {
			m.limit = m.count
			return false
		}
	}
	m.count += ticks
	return true
}

func (m *Meter) interrupted() bool {
	select {
	case <-m.done:
		if m.grace == 0 {
			return true
		}
		m.done, m.until = nil, time.Now().Add(m.grace)
		return false
	default:
		return !m.until.IsZero() && !time.Now().Before(m.until)
	}
}

// Count is the work done.
func (m *Meter) Count() int64 { return m.count }

// Together runs n pieces of work side by side, and waits for them. A panic in one is
// raised again here, where the caller can recover from it.
func Together(n int, work func(i int)) {
	panics := make([]any, n)
	var running sync.WaitGroup
	for i := range n {
		running.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					panics[i] = fmt.Sprintf("%v\n%s", cause, debug.Stack())
				}
			}()
			work(i)
		})
	}
	running.Wait()
	for _, cause := range panics {
		if cause != nil {
			panic(cause)
		}
	}
}
