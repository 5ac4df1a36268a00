package timetable

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fuelplan/fuelplan/solver/model"
)

// The brute force lets the driver choose, at every tick of the clock, whether to go on or to stand.
// A tick is a minute, or a quarter of an hour under EU hours, whose limits are all multiples of that.

const minute model.Seconds = 60

type puzzle struct {
	Duty
	tasks []Task
	tick  model.Seconds
}

// progress is how far a duty has come, and the driver's clocks.
type progress struct {
	task int
	// driven and done are within the task, and stood is the length of the present pause.
	driven, done, stood             model.Seconds
	atWheel, atWork, worked, rested model.Seconds
	firstPart                       bool
}

func (p *puzzle) mayStart(t *Task, now model.Seconds) bool {
	return t.Window.From <= now && now <= t.Window.To &&
		(t.Hours == nil || slices.ContainsFunc(t.Hours, func(h model.Span) bool { return h.From <= now && now+t.Fit <= h.To })) &&
		!slices.ContainsFunc(t.Taken, func(h model.Span) bool { return h.From < now+t.Work && now < h.To })
}

func (p *puzzle) stand(s progress) progress {
	if s.worked > 0 {
		s.stood = min(s.stood+p.tick, p.Limits.BreakTime)
	}
	return s
}

// goOn drives or works for a tick, and reports whether that is legal.
func (p *puzzle) goOn(s progress, now model.Seconds) (progress, bool) {
	limits, t := p.Limits, &p.tasks[s.task]
	counts := limits.EU && s.stood >= 15*minute
	if s.stood >= limits.BreakTime || s.firstPart && s.stood >= 30*minute {
		s.atWheel, s.firstPart = 0, false
	} else if counts {
		s.firstPart = true
	}
	if counts {
		s.atWork, s.rested = 0, min(s.rested+s.stood, 45*minute)
	}
	s.stood, s.worked, s.atWork = 0, s.worked+p.tick, s.atWork+p.tick

	legal := now+p.tick <= p.To
	if s.driven < t.Drive {
		if s.driven += p.tick; limits.BreakAfter > 0 {
			s.atWheel += p.tick
		}
	} else {
		legal = legal && (s.done > 0 || p.mayStart(t, now))
		s.done += p.tick
	}
	if s.driven == t.Drive && s.done == t.Work {
		s.task, s.driven, s.done = s.task+1, 0, 0
	}
	overworked := s.atWork > 360*minute || s.worked > 360*minute && s.rested < 30*minute || s.worked > 540*minute && s.rested < 45*minute
	return s, legal && s.atWheel <= limits.BreakAfter && (!limits.EU || !overworked)
}

// shortest is the length of the shortest legal duty, or Never.
func (p *puzzle) shortest() model.Seconds {
	best, since := model.Never, map[progress]model.Seconds{}
	var work model.Seconds
	for _, t := range p.tasks {
		work += t.Drive + t.Work
	}
	for now := p.From; now < p.To; now += p.tick {
		next := map[progress]model.Seconds{}
		since[progress{}] = now
		for s, start := range since {
			if left := work - s.worked; now+left > p.To || now+left-start >= best {
				continue
			}
			if stood := p.stand(s); s.done == 0 {
				next[stood] = max(next[stood], start)
			}
			if on, legal := p.goOn(s, now); legal && on.task == len(p.tasks) {
				best = min(best, now+p.tick-start)
			} else if legal {
				next[on] = max(next[on], start)
			}
		}
		since = next
	}
	if p.MaxDuty > 0 && best > p.MaxDuty {
		return model.Never
	}
	return best
}

// replay follows a timetable minute by minute, and says what is wrong with it.
func (p puzzle) replay(times *Times) error {
	p.tick = minute
	var s progress
	now := times.Start
	for legal := now >= p.From; s.task < len(p.tasks); now += p.tick {
		resting := slices.ContainsFunc(times.Breaks, func(b Break) bool { return b.From <= now && now < b.To })
		begins := s.driven == p.tasks[s.task].Drive && s.done == 0
		switch {
		case !legal || begins && now > times.Starts[s.task] || resting && s.done > 0:
			return fmt.Errorf("task %d breaks a rule by minute %d", s.task, now/minute)
		case resting:
			s = p.stand(s)
		case !begins || now == times.Starts[s.task]:
			if s, legal = p.goOn(s, now); !legal {
				return fmt.Errorf("the driver may not go on at minute %d", now/minute)
			}
		}
	}
	if now != times.End || p.MaxDuty > 0 && now-times.Start > p.MaxDuty {
		return fmt.Errorf("the duty ends at minute %d", now/minute)
	}
	return nil
}

// newPuzzle draws a duty of one or two trips, with hours and bookings around the times at which it could be at each site.
func newPuzzle(seed uint64) *puzzle {
	r := rand.New(rand.NewPCG(seed, 1))
	p := &puzzle{tick: minute, Duty: Duty{Midnight: model.Never}}
	ticks := func(least, most int) model.Seconds { return model.Seconds(least+r.IntN(most-least+1)) * p.tick }
	switch seed % 3 {
	case 0:
		p.tick, p.Limits = 15*minute, model.DriverLimits{EU: true, BreakAfter: 270 * minute, BreakTime: 45 * minute}
	case 1:
		p.Limits = model.DriverLimits{BreakAfter: ticks(4, 14), BreakTime: ticks(2, 4)}
	}
	now := ticks(0, 12)
	for i := range 2 + r.IntN(5) {
		t := Task{Drive: ticks(min(i, 1), 7), Work: ticks(1, 4), Window: Anytime, Loads: i%3 == 0, Delivers: i%3 > 0}
		now += t.Drive + ticks(0, 3)
		around := model.Span{From: max(now-ticks(0, 4), 0), To: now + ticks(0, 5)}
		switch r.IntN(6) {
		case 0:
			t.Window = around
		case 1:
			later := around.To + ticks(1, 8)
			t.Hours, t.Fit = []model.Span{around, {From: later, To: later + ticks(2, 10)}}, t.Work*model.Seconds(r.IntN(2))
		case 2:
			t.Taken = []model.Span{{From: around.From, To: around.To + p.tick}}
		}
		p.tasks, now = append(p.tasks, t), now+t.Work
	}
	p.tasks = append(p.tasks, Task{Drive: ticks(1, 7), Window: Anytime})
	if p.To, p.Usual = now+ticks(2, 20), ticks(0, 10); r.IntN(3) == 0 {
		p.MaxDuty = max(now-ticks(0, 12), p.tick)
	}
	return p
}

// Without breaks the planner is exact. With them it tries a bounded number of ways to rest, and seldom misses the best.
func TestTimetablesAreLegalAndAsShortAsBruteForceFinds(t *testing.T) {
	const puzzles = 300
	var planner Planner
	var possible, rested, longer int
	for seed := range uint64(puzzles) {
		p := newPuzzle(seed)
		want := p.shortest()
		if want < model.Never {
			possible++
		}
		// Any looks for the shortest duty where that is paid, and Best always.
		for _, p.Paid = range []bool{true, false} {
			plan := planner.Best
			if p.Paid {
				plan = planner.Any
			}
			times := plan(&p.Duty, slices.Clone(p.tasks))
			if times == nil {
				if want < model.Never {
					t.Errorf("nothing is found for puzzle %d, which can be done in %d minutes: %+v", seed, want/minute, p)
				}
				continue
			}
			if err := p.replay(times); err != nil {
				t.Errorf("puzzle %d gets %+v, but %v: %+v", seed, times, err, p)
			}
			switch got := times.End - times.Start; {
			case got < want || got > want+p.Limits.BreakTime:
				t.Errorf("puzzle %d takes %d minutes, want %d: %+v, %+v", seed, got/minute, want/minute, times, p)
			case got > want:
				longer++
			}
			rested += min(len(times.Breaks), 1)
		}
	}
	if longer > rested/20 {
		t.Errorf("%d of the %d timetables with breaks are longer than need be", longer, rested)
	}
	if possible < puzzles/3 || possible > puzzles*9/10 || rested < puzzles/2 {
		t.Errorf("the draw tests too little: %d are possible, and %d timetables have a break", possible, rested)
	}
}
