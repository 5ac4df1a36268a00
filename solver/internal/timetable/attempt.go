package timetable

import "github.com/fuelplan/fuelplan/solver/model"

// attempt is one way through a duty.
type attempt struct {
	Times
	pauses []pause // by task
	// stopped says that a break fell due, and so cost time.
	stopped bool
}

// pause is the wait before a task, the part of it that is no break, and how much later its work could start.
type pause struct{ wait, idle, slack model.Seconds }

func (a *attempt) set(o *attempt) {
	starts, breaks, pauses := a.Starts[:0], a.Breaks[:0], a.pauses[:0]
	starts, breaks, pauses = append(starts, o.Starts...), append(breaks, o.Breaks...), append(pauses, o.pauses...)
	*a = *o
	a.Starts, a.Breaks, a.pauses = starts, breaks, pauses
}

// slack sums the waiting in a run of tasks, with the breaks in it or without, and
// says by how much the run can be delayed before a task misses its hours.
func (a *attempt) slack(from, to int, withBreaks bool) (waiting, slack model.Seconds) {
	slack = model.Never
	for _, p := range a.pauses[from:to] {
		if waiting += p.idle; withBreaks {
			waiting += p.wait - p.idle
		}
		slack = min(slack, waiting+p.slack)
	}
	return waiting, slack
}

// follow drives the duty from a start, with the present choices of breaks, and reports whether it is on time.
func (p *Planner) follow(start model.Seconds) bool {
	a, d := &p.drive, p.duty
	a.Starts, a.Breaks, a.pauses = a.Starts[:0], a.Breaks[:0], a.pauses[:0]
	a.Start, a.NextDay, a.stopped, p.choices.met = start, 0, false, 0
	driver, now := newDriver(d), start
	rest := func(task int, onRoad bool, length model.Seconds) {
		a.Breaks = append(a.Breaks, Break{task, onRoad, model.Span{From: now, To: now + length}})
		driver.rest(length)
	}
	for i := range p.tasks {
		task := &p.tasks[i]
		if !driver.mayDrive(task.Drive) {
			a.stopped = false
			return false
		}
		for left := task.Drive; ; {
			allowed, due := driver.allowance(true)
			stretch := min(left, allowed)
			driver.drive(stretch)
			if now, left = now+stretch, left-stretch; left == 0 {
				break
			}
			due = p.choices.lengthen(&driver, due)
			rest(i, true, due)
			now, a.stopped = now+due, true
		}

		var due model.Seconds
		if allowed, length := driver.allowance(false); allowed < task.Work {
			due, a.stopped = driver.restFor(task.Work, length), true
		}
		begin, slack := p.opening(task, now+due)
		if i == 0 && task.Drive == 0 && d.Worked == nil && due == 0 {
			// The driver is not on duty before the first loading.
			a.Start, now = begin, begin
		}
		wait := pause{wait: begin - now, idle: begin - now}
		if wait.wait > 0 && slack >= 0 {
			free := driver.useful(wait.wait)
			length := p.choices.lengthen(&driver, free)
			if length > free {
				begin, slack = p.opening(task, now+length)
			}
			if length > 0 {
				rest(i, false, length)
			}
			wait.wait, wait.idle = begin-now-due, begin-now-length
		}
		if allowed, _ := driver.allowance(false); slack < 0 || allowed < task.Work {
			return false
		}
		if task.Delivers && begin >= d.Midnight {
			a.NextDay++
		}
		wait.slack = slack
		a.Starts, a.pauses = append(a.Starts, begin), append(a.pauses, wait)
		driver.work(task.Work)
		now = begin + task.Work
	}
	a.End = now
	return true
}
