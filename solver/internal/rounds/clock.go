package rounds

import (
	"cmp"
	"context"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

// clock shares Options.Time among the several searches of a day with top-ups, and
// writes down all that the clock decides. That record is the plan's Pace, and
// played back it makes the same decisions with no clock.
type clock struct {
	planTrips TripPlanner

	done  <-chan struct{}
	start time.Time
	// all is 0 where only counted work ends the searches.
	all time.Duration

	// over is when the time was first seen to be up, or the run cancelled.
	over time.Time

	replaying bool
	replay    []int64
	record    []int64
}

func newClock(ctx context.Context, options model.Options, planTrips TripPlanner) *clock {
	c := &clock{planTrips: planTrips, done: ctx.Done(), start: time.Now(), replay: options.Pace, replaying: len(options.Pace) > 0}
	if options.Time > 0 || options.Iterations == 0 {
		c.all = cmp.Or(options.Time, time.Minute)
	}
	return c
}

// share is so much of the whole time.
func (c *clock) share(share float64) time.Duration { return time.Duration(share * float64(c.all)) }

func (c *clock) shareOf(d time.Duration) float64 {
	if c.all == 0 {
		return 0
	}
	return float64(d) / float64(c.all)
}

// spent is the share of the time that has passed.
func (c *clock) spent() float64 { return c.shareOf(time.Since(c.start)) }

func (c *clock) cancelled() bool {
	select {
	case <-c.done:
		return true
	default:
		return false
	}
}

// play takes the next entry of the record; past its end there are zeros.
func (c *clock) play() int64 {
	if len(c.replay) == 0 {
		return 0
	}
	entry := c.replay[0]
	c.replay = c.replay[1:]
	return entry
}

// gate answers yes until a share of the time has passed or the search is
// cancelled, and for a grace after that. Once the whole run is over, all gates
// share one grace. One entry counts its answers.
func (c *clock) gate(until float64, grace time.Duration) func() bool {
	at, allowed, open := len(c.record), c.play(), true
	c.record = append(c.record, 0)
	var closes time.Time
	return func() bool {
		if open && closes.IsZero() && c.passed(until) {
			if c.over.IsZero() && c.passed(1) {
				c.over = time.Now()
			}
			closes = cmp.Or(c.over, time.Now()).Add(grace)
		}
		open = open && (closes.IsZero() || time.Now().Before(closes)) && (!c.replaying || c.record[at] < allowed)
		if open {
			c.record[at]++
		}
		return open
	}
}

func (c *clock) passed(share float64) bool {
	return c.cancelled() || !c.replaying && c.all > 0 && c.spent() >= share
}

// before reports whether less than a share of the time has passed.
func (c *clock) before(share float64) bool { return c.gate(share, 0)() }

// trips runs planTrips for a share of the time. Its entries are the length of
// that search's own pace, and the pace.
func (c *clock) trips(ctx context.Context, day *model.Day, options model.Options, share float64) (*model.Plan, error) {
	if c.all > 0 {
		options.Time = max(c.share(share), time.Microsecond)
	}
	length := min(max(c.play(), 0), int64(len(c.replay)))
	options.Pace, c.replay = c.replay[:length], c.replay[length:]
	plan, err := c.planTrips(ctx, day, options)
	if err != nil {
		return nil, err
	}
	c.record = append(append(c.record, int64(len(plan.Search.Pace))), plan.Search.Pace...)
	return plan, nil
}
