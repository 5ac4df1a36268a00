package rounds

import (
	"cmp"
	"context"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

// tape shares Options.Time among the several searches of a day with top-ups, and
// writes down all that the clock decides. That record is the plan's Pace, and
// played back it makes the same decisions with no clock.
type tape struct {
	planTrips TripPlanner

	done  <-chan struct{}
	start time.Time
	// all is 0 where only counted work ends the searches.
	all time.Duration

	replaying bool
	replay    []int64
	record    []int64
}

func newTape(ctx context.Context, options model.Options, planTrips TripPlanner) *tape {
	t := &tape{planTrips: planTrips, done: ctx.Done(), start: time.Now(), replay: options.Pace, replaying: len(options.Pace) > 0}
	if options.Time > 0 || options.Iterations == 0 {
		t.all = cmp.Or(options.Time, time.Minute)
	}
	return t
}

// share is so much of the whole time.
func (t *tape) share(share float64) time.Duration { return time.Duration(share * float64(t.all)) }

func (t *tape) shareOf(d time.Duration) float64 {
	if t.all == 0 {
		return 0
	}
	return float64(d) / float64(t.all)
}

// spent is the share of the time that has passed.
func (t *tape) spent() float64 { return t.shareOf(time.Since(t.start)) }

func (t *tape) cancelled() bool {
	select {
	case <-t.done:
		return true
	default:
		return false
	}
}

// play takes the next entry of the record; past its end there are zeros.
func (t *tape) play() int64 {
	if len(t.replay) == 0 {
		return 0
	}
	entry := t.replay[0]
	t.replay = t.replay[1:]
	return entry
}

// gate answers yes until a share of the time has passed or the search is
// cancelled, and for a grace after that. One entry counts its answers.
func (t *tape) gate(until float64, grace time.Duration) func() bool {
	at, allowed, open := len(t.record), t.play(), true
	t.record = append(t.record, 0)
	var closes time.Time
	return func() bool {
		if open && closes.IsZero() && (t.cancelled() || !t.replaying && t.all > 0 && t.spent() >= until) {
			closes = time.Now().Add(grace)
		}
		open = open && (closes.IsZero() || time.Now().Before(closes)) && (!t.replaying || t.record[at] < allowed)
		if open {
			t.record[at]++
		}
		return open
	}
}

// before reports whether less than a share of the time has passed.
func (t *tape) before(share float64) bool { return t.gate(share, 0)() }

// trips runs planTrips for a share of the time. Its entries are the length of
// that search's own pace, and the pace.
func (t *tape) trips(ctx context.Context, day *model.Day, options model.Options, share float64) (*model.Plan, error) {
	if t.all > 0 {
		options.Time = max(t.share(share), time.Microsecond)
	}
	length := min(max(t.play(), 0), int64(len(t.replay)))
	options.Pace, t.replay = t.replay[:length], t.replay[length:]
	plan, err := t.planTrips(ctx, day, options)
	if err != nil {
		return nil, err
	}
	t.record = append(append(t.record, int64(len(plan.Search.Pace))), plan.Search.Pace...)
	return plan, nil
}
