package planner

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/policy"
	"github.com/fuelplan/fuelplan/solver/internal/timetable"
	"github.com/fuelplan/fuelplan/solver/model"
)

// A round's expected timetable counts each drive to the depot and each reload by its
// chance. A likely reload is a task of its own, and needs an open depot and a bay.

// chances are those of a reload at a stop, as the plan states them.
func chances(driven policy.Driven) (runOuts, restocks model.Share) {
	share := func(x float64) model.Share { return model.Share(math.Round(x*1e4)) * (model.Whole / 1e4) }
	return share(driven.RunOuts), share(driven.Restocks)
}

func part(share model.Share, length model.Seconds) model.Seconds {
	return (model.Seconds(share)*length + model.Seconds(model.Whole/2)) / model.Seconds(model.Whole)
}

func (c *tour) loadTask(drive, work model.Seconds) timetable.Task {
	task := c.rules.LoadTask(c.depot, 0, 0)
	task.Drive, task.Work, task.Taken = drive, work, c.full(c.depot)
	return task
}

func (c *tour) firstTask() timetable.Task {
	task := c.loadTask(c.approach.Time, c.loadTime+c.changeTime)
	task.Window.From = c.ready
	return task
}

// stopTask unloads so many litres, and takes so much longer.
func (c *tour) stopTask(s *stop, drive model.Seconds, litres model.Litres, longer model.Seconds) timetable.Task {
	task := c.rules.UnloadTask(c.index, s.site, litres, s.window)
	if task.Drive, task.Work, task.Taken = drive, task.Work+longer, c.full(s.site); c.day.Rules.FinishByClose {
		task.Fit = task.Work
	}
	return task
}

// tasks lists the expected timetable's, in the room of others.
func (c *tour) tasks(tally policy.Tally, tasks []timetable.Task) []timetable.Task {
	tasks = append(tasks[:0], c.firstTask())
	drive := c.stops[0].out.Time
	for at := range c.stops {
		s := &c.stops[at]
		runOuts, restocks := chances(tally[at])
		there, reloading := part(runOuts+restocks, s.back.Time), part(runOuts+restocks, c.loadTime)
		again := part(runOuts, c.day.Service(s.site))
		if runOuts+restocks >= model.Whole/2 {
			tasks, drive = append(tasks, c.stopTask(s, drive, s.litres, again), c.loadTask(there, reloading)), 0
		} else {
			tasks, drive = append(tasks, c.stopTask(s, drive, s.litres, again+reloading)), there
		}
		if drive += part(runOuts, s.out.Time) + part(model.Whole-restocks, s.next.Time); restocks > 0 {
			drive += part(restocks, c.stops[at+1].out.Time)
		}
	}
	return append(tasks, timetable.Task{Drive: drive, Window: timetable.Anytime})
}

// outlook is what a round is expected to take.
type outlook struct {
	cost float64
	// work is loading, driving and service, and busy has the breaks too.
	work, busy, driving model.Seconds
	// legal says that the round keeps every rule.
	legal bool
}

// look judges a tour that is driven as a tally says. The search raises its figures by
// caution before it holds them to a limit.
func (p *Planner) look(c *tour, tally policy.Tally, caution float64) outlook {
	p.tasks = c.tasks(tally, p.tasks)
	return p.judgeTasks(c, tally, caution, false)
}

// schedule gives a solved round the timetable to print. Where an earlier start costs
// nothing, it leaves time before each closing for a reload that is not expected.
func (p *Planner) schedule(s *solved) {
	for _, quarters := range []model.Seconds{0, 1, 2, 4} {
		p.tasks = s.tour.tasks(s.Tally, p.tasks)
		if quarters > 0 && !s.tour.leaveTime(s.Tally, p.tasks, quarters) {
			return
		}
		o := p.judgeTasks(s.tour, s.Tally, 1, true)
		if quarters > 0 && (!o.legal || o.cost > s.cost || p.times.End > s.times.End) {
			return
		}
		if s.outlook = o; !o.legal {
			return
		}
		s.tasks, s.times = slices.Clone(p.tasks), p.times.Clone()
	}
}

// leaveTime brings each closing forward by so many quarters of the longest reload
// that may come before it, and reports whether there is any.
func (c *tour) leaveTime(tally policy.Tally, tasks []timetable.Task, quarters model.Seconds) bool {
	var spare model.Seconds
	at := 0
	for i := range tasks {
		task := &tasks[i]
		if task.Window.To < model.Never {
			task.Window.To -= spare
		}
		if task.Delivers {
			if s := &c.stops[at]; tally[at].RunOuts > 0 || tally[at].Restocks > 0 && tally[at].Restocks < 1 {
				spare = max(spare, (s.back.Time+c.loadTime+s.out.Time)*quarters/4)
			}
			at++
		}
		task.Fit += spare
	}
	tasks[len(tasks)-1].Window.To = c.duty.To - spare
	return spare > 0
}

// judgeTasks holds p.tasks against the rules. With printed set, p.times is then the timetable to print.
func (p *Planner) judgeTasks(c *tour, tally policy.Tally, caution float64, printed bool) outlook {
	o := outlook{cost: c.sure + tally.Total(c.money)}
	timed := printed || c.duty.Limits.BreakAfter > 0 || c.duty.Worked != nil
	raised := func(s model.Seconds) model.Seconds { return model.Seconds(math.Round(float64(s) * caution)) }
	for i := range p.tasks {
		task := &p.tasks[i]
		o.work, o.driving = o.work+task.Drive+task.Work, o.driving+task.Drive
		task.Drive, task.Work = raised(task.Drive), raised(task.Work)
		timed = timed || task.Hours != nil || task.Taken != nil || task.Window != timetable.Anytime
	}
	var reloads model.Share
	for _, driven := range tally {
		runOuts, restocks := chances(driven)
		reloads += runOuts + restocks
	}
	o.busy = o.work
	duty, caps := &c.duty, &c.day.Rules.TopUp
	within := func(value, limit model.Seconds) bool { return limit == 0 || value <= limit }
	switch {
	case (c.hasFixed || duty.Worked != nil) && int((reloads+model.Whole/2)/model.Whole) >= duty.MaxTrips,
		!within(raised(o.driving), duty.Limits.MaxDriving), !within(raised(o.work), duty.MaxDuty), raised(o.work) > duty.To-duty.From:
		return o
	case timed:
		find := p.timetable.Any
		if p.work += len(p.tasks); printed {
			find = p.timetable.Best
		}
		if p.times = find(duty, p.tasks); p.times == nil {
			return o
		}
		for _, rest := range p.times.Breaks {
			o.busy += rest.To - rest.From
		}
		if duty.Paid {
			o.cost += float64(duty.PaidTime(p.times)-raised(o.work)) * c.perSecond()
		}
	}
	o.legal = within(raised(o.busy), caps.MaxTime) &&
		model.MoneyOf(o.cost*caution) <= cmp.Or(caps.MaxCost, math.MaxInt64)
	return o
}
