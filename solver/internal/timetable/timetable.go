// Package timetable holds the rules of time for every search. Given a driver's
// shift and the legs and work in it, it finds when to set out, wait and rest.
package timetable

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Task is a drive and the work at its end. A duty's last task is the drive home.
type Task struct {
	Drive, Work model.Seconds
	// The work starts within Window and within one of Hours, unless that is nil.
	Window model.Span
	Hours  []model.Span
	// Fit is how much of the work must be done by closing.
	Fit model.Seconds
	// Taken lists, in order, when other trucks leave the place no room.
	Taken []model.Span
	// Loads says that the task starts a trip, and Delivers that it is a stop.
	Loads, Delivers bool
}

// Anytime is the window of a task that has none.
var Anytime = model.Span{To: model.Never}

// Duty is the terms of one shift.
type Duty struct {
	model.Turn
	Limits  model.DriverLimits
	MaxDuty model.Seconds
	// Midnight ends the delivery date.
	Midnight model.Seconds
	// Paid says that the whole duty is paid for, so that the shortest is wanted.
	Paid bool
}

// NewDuty gives the terms of one of a truck's shifts.
func NewDuty(day *model.Day, terms *model.Terms, turn model.Turn) Duty {
	return Duty{
		Turn: turn, Limits: day.DriverLimits(), MaxDuty: terms.MaxDuty, Midnight: day.NextMidnight(),
		Paid: day.Rules.PayWaiting && terms.PerHour > 0,
	}
}

// Times is a duty's timetable.
type Times struct {
	// The truck sets out at Start and is home at End.
	Start, End model.Seconds
	// Starts has the start of each task's work.
	Starts []model.Seconds
	Breaks []Break
	// NextDay counts the stops after midnight.
	NextDay int
}

// Break is a rest on the way to a task, or in the wait for it.
type Break struct {
	Task   int
	OnRoad bool
	model.Span
}

// Clone makes a copy that the Planner will not overwrite.
func (t *Times) Clone() Times {
	c := *t
	c.Starts, c.Breaks = slices.Clone(t.Starts), slices.Clone(t.Breaks)
	return c
}

// Planner holds scratch space, and serves one goroutine. The Times that it returns
// are good until its next call.
type Planner struct {
	// GaveUp is set when an answer of Any is not sure: a duty that was refused may have
	// a timetable, or a paid one a shorter one. Only the caller clears it.
	GaveUp bool
	// partial says that the last search left some starts or ways to rest untried.
	partial bool

	duty  *Duty
	tasks []Task
	// drive is the last attempt, and best the one that is kept, if found.
	drive, best attempt
	found       bool
	choices     choices
}

// The attempts at one timetable are bounded: so many starts, each with so many ways to rest.
const mostStarts, mostWays = 12, 32

// Any finds a legal timetable as quickly as it can, or returns nil. If the duty is paid, it is the shortest.
func (p *Planner) Any(duty *Duty, tasks []Task) *Times {
	p.duty, p.tasks, p.found, p.partial = duty, tasks, false, false
	p.search(duty.From, duty.Paid, 0)
	if p.GaveUp = p.GaveUp || p.partial && (!p.found || duty.Paid); !p.found {
		return nil
	}
	return &p.best.Times
}

// Best is Any for the printed plan. It delivers on the date, waits least, sets out
// near the usual hour, and loads each trip as late as costs nothing. It changes the tasks.
func (p *Planner) Best(duty *Duty, tasks []Task) *Times {
	if p.Any(duty, tasks) == nil {
		return nil
	}
	p.search(duty.From, true, duty.Usual)
	if duty.Usual > duty.From {
		p.search(duty.Usual, true, duty.Usual)
	}
	for i := range tasks {
		if tasks[i].Loads {
			p.loadLater(i)
		}
	}
	return &p.best.Times
}

// search tries ever later starts, for as long as they take away waiting or come nearer to the usual one.
func (p *Planner) search(start model.Seconds, thorough bool, usual model.Seconds) {
	for range mostStarts {
		if !p.tryBreaks(start, thorough) || p.found && !thorough {
			return
		}
		a := &p.drive
		idle, idleSlack := a.slack(0, len(p.tasks), false)
		waits, slack := a.slack(0, len(p.tasks), true)
		switch early := usual - a.Start; {
		case min(idle, idleSlack) > 0:
			start = a.Start + min(idle, idleSlack)
		case min(max(waits, early), slack) > 0:
			start = a.Start + min(max(waits, early), slack)
		case waits > 0:
			// Some task is at its closing time: it may have later hours.
			start = a.Start + 60
		default:
			return
		}
	}
	p.partial = true
}

// tryBreaks drives from one start with different ways to rest, and keeps what is
// best. If any is on time, it leaves the soonest home in p.drive and returns true.
func (p *Planner) tryBreaks(start model.Seconds, thorough bool) bool {
	p.choices = choices{}
	soonest, end, stopped := p.choices, model.Never+1, false
	for way := range mostWays {
		before := p.choices
		onTime := p.follow(start)
		if onTime {
			if p.keep(); p.found && !thorough {
				return true
			}
			if p.drive.End < end {
				soonest, end = before, p.drive.End
			}
		}
		// The choices are all that matter only for plain breaks in a duty whose length is free.
		plain := !p.duty.Limits.EU && p.duty.MaxDuty == 0 && !p.duty.Paid && p.choices.met < len(p.choices.steps)
		p.partial = p.partial || p.drive.stopped && !plain || way == mostWays-1
		// Resting longer than need be pays only by sparing a later break.
		if stopped = stopped || p.drive.stopped; !stopped || !p.choices.next() {
			if onTime && soonest == before {
				return true
			}
			break
		}
	}
	p.choices = soonest
	return end <= model.Never && p.follow(start)
}

func (p *Planner) keep() {
	a, d := &p.drive, p.duty
	if p.tooLong(&a.Times) {
		return
	}
	if p.found {
		b := &p.best
		length, date := cmp.Compare(p.length(&a.Times), p.length(&b.Times)), cmp.Compare(a.NextDay, b.NextDay)
		if d.Paid {
			length, date = date, length
		}
		// An hour too early is as bad as three too late.
		off := func(t *attempt) model.Seconds { return max(t.Start-d.Usual, 3*(d.Usual-t.Start)) }
		if cmp.Or(date, length, cmp.Compare(off(a), off(b))) >= 0 {
			return
		}
	}
	p.best.set(a)
	p.found = true
}

// loadLater moves a trip's waits to the time before it is loaded.
func (p *Planner) loadLater(load int) {
	end := load + 1
	for end < len(p.tasks) && !p.tasks[end].Loads {
		end++
	}
	waits, slack := p.best.slack(load+1, end, true)
	delay := min(waits, slack, p.best.pauses[load].slack)
	if delay <= 0 {
		return
	}
	var before attempt
	before.set(&p.best)
	window := p.tasks[load].Window
	p.tasks[load].Window.From, p.found = before.Starts[load]+delay, false
	if p.tryBreaks(before.Start, true); !p.found || p.best.End > before.End || p.best.NextDay > before.NextDay {
		p.best, p.tasks[load].Window, p.found = before, window, true
	}
}
