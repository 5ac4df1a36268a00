package planner

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/policy"
	"github.com/fuelplan/fuelplan/solver/internal/timetable"
	"github.com/fuelplan/fuelplan/solver/model"
)

// risks has what came of driving a round on many simulated days.
type risks []simulatedDay

type simulatedDay struct {
	cost  float64
	trips int
	end   model.Seconds
	// broken names each rule that the day breaks, in the words of a flag.
	broken []string
}

// share is that of the days on which something happens.
func (r risks) share(happens func(simulatedDay) bool) float64 {
	days := 0
	for _, day := range r {
		if happens(day) {
			days++
		}
	}
	return float64(days) / float64(len(r))
}

// highCost is what nine days in ten stay within.
func (r risks) highCost() float64 {
	var sample policy.Sample
	for _, day := range r {
		sample.Costs = append(sample.Costs, day.cost)
	}
	slices.Sort(sample.Costs)
	return sample.Percentile(90)
}

// simulate follows the card through days of random demand. The driver starts as
// planned, and rests and waits as each day demands.
func (p *Planner) simulate(s *solved, days int) (all risks) {
	c := s.tour
	if !slices.ContainsFunc(c.orders, func(o *order) bool { return len(o.outcomes) > 1 }) {
		days = 1
	}
	var tasks, before []timetable.Task
	var sites []int
	var timed simulatedDay
	for run := range s.Runs(days) {
		if tasks, sites = c.runTasks(run, tasks[:0], sites[:0]); !slices.EqualFunc(tasks, before, sameLength) {
			before, timed = append(before[:0], tasks...), p.drive(s, tasks, sites)
		}
		day := timed
		day.cost, day.trips = s.cost+run.Tally.Total(c.money)-s.Tally.Total(c.money), 1+int(run.Tally.Reloads())
		for at, tk := range c.tanks {
			taken := 0
			for _, stop := range run.Taken {
				taken += stop[at]
			}
			if taken > int(tk.allowance) {
				day.broken = append(slices.Clip(day.broken), fmt.Sprintf("allocation: the customers want more %s than the round's %s", tk.product, tk.allowance))
			}
		}
		all = append(all, day)
	}
	return all
}

func sameLength(a, b timetable.Task) bool {
	return a.Drive == b.Drive && a.Work == b.Work && a.Loads == b.Loads
}

// runTasks lists the tasks of one simulated day, and the site of each.
func (c *tour) runTasks(run policy.Run, tasks []timetable.Task, sites []int) ([]timetable.Task, []int) {
	tasks, sites = append(tasks, c.firstTask()), append(sites, c.depot)
	drive := c.stops[0].out.Time
	for at := range c.stops {
		s, driven := &c.stops[at], run.Tally[at]
		tasks, sites = append(tasks, c.stopTask(s, drive, model.Litres(policy.Sum(run.Taken[at])), 0)), append(sites, s.site)
		for range int(driven.RunOuts) {
			again := c.stopTask(s, s.out.Time, 0, 0)
			again.Window = timetable.Anytime
			tasks, sites = append(tasks, c.loadTask(s.back.Time, c.loadTime), again), append(sites, c.depot, s.site)
		}
		if drive = s.next.Time; driven.Restocks > 0 {
			tasks, sites, drive = append(tasks, c.loadTask(s.back.Time, c.loadTime)), append(sites, c.depot), c.stops[at+1].out.Time
		}
	}
	return append(tasks, timetable.Task{Drive: drive, Window: timetable.Anytime}), append(sites, c.end)
}

// drive times one day's tasks. If no timetable keeps the rules, it lets everything
// stay open, and names the rules that are then broken.
func (p *Planner) drive(s *solved, tasks []timetable.Task, sites []int) simulatedDay {
	c := s.tour
	duty := c.duty
	duty.From, duty.Paid = s.times.Start, false
	tasks[0].Window = model.Span{From: s.times.Starts[0], To: s.times.Starts[0]}
	if times := p.timetable.Any(&duty, tasks); times != nil {
		return simulatedDay{end: times.End}
	}
	closes := make([]model.Seconds, len(tasks))
	for i := range tasks {
		task := &tasks[i]
		if closes[i], task.Window.To = task.Window.To, model.Never; task.Hours != nil {
			task.Hours = slices.DeleteFunc(slices.Clone(task.Hours), func(open model.Span) bool {
				return !duty.Overnight && open.From >= duty.Midnight || open.From > duty.To
			})
			if last := len(task.Hours) - 1; last >= 0 {
				closes[i], task.Hours[last].To = min(closes[i], task.Hours[last].To-task.Fit), model.Never
			}
		}
	}
	duty.To, duty.MaxDuty, duty.Limits.MaxDriving = model.Never, 0, 0
	times := p.timetable.Any(&duty, tasks)
	if times == nil {
		return simulatedDay{end: model.Never, broken: []string{"breaks: a stop is too long for the driver's hours"}}
	}
	day := simulatedDay{end: times.End}
	note := func(broken bool, words string) {
		if broken && !slices.Contains(day.broken, words) {
			day.broken = append(day.broken, words)
		}
	}
	since, driven := times.Start, model.Seconds(0)
	if w := duty.Worked; w != nil {
		since, driven = w.Since, w.Driven
	}
	for i, task := range tasks {
		if driven += task.Drive; times.Starts[i] > closes[i] {
			note(true, "opening hours: the truck is too late for "+c.day.Code(sites[i]))
		}
	}
	note(times.End > c.duty.To, "shift: it is kept on average, and overrun")
	note(c.duty.MaxDuty > 0 && times.End-since > c.duty.MaxDuty, "duty: its length is kept on average, and passed")
	note(c.duty.Limits.MaxDriving > 0 && driven > c.duty.Limits.MaxDriving, "driving cap: it is kept on average, and passed")
	return day
}

// flags gives the risk of each rule that a round of the plan keeps only on average,
// and names those that it does not apply.
func (p *Planner) flags(plan *model.Plan, round Round, r risks) (flags []string) {
	risk := func(words string, happens func(simulatedDay) bool) {
		if share := r.share(happens); share > 0 {
			flags = append(flags, words+" on "+percent(share)+" of days")
		}
	}
	var broken []string
	for _, day := range r {
		broken = append(broken, day.broken...)
	}
	slices.Sort(broken)
	for _, words := range slices.Compact(broken) {
		risk(words, func(day simulatedDay) bool { return slices.Contains(day.broken, words) })
	}
	c := round.solved.tour
	next, later := after(plan, &round.Round)
	risk(fmt.Sprintf("max_trips: reloads take the truck past its limit of %d", c.terms.MaxTrips), func(day simulatedDay) bool { return day.trips+later > c.duty.MaxTrips })
	if later > 0 {
		risk("next load: the truck is over 5 minutes late for its next start at "+next.Format("15:04"), func(day simulatedDay) bool {
			return c.day.At(day.end).Sub(next) > 5*time.Minute
		})
	}
	return append(flags, p.notApplied(plan, round)...)
}

// after gives how many trips and rounds follow a round in its shift, and when the first sets out.
func after(plan *model.Plan, round *model.Round) (next time.Time, count int) {
	note := func(truck string, shift int, approach *model.Approach, start time.Time) {
		if truck != round.Truck || shift != round.Shift || !start.After(round.LoadsAt) {
			return
		}
		if approach != nil {
			start = approach.LeavesAt
		}
		if count++; count == 1 || start.Before(next) {
			next = start
		}
	}
	for _, trip := range plan.Trips {
		note(trip.Truck, trip.Shift, trip.Approach, trip.LoadsAt)
	}
	for _, other := range plan.Rounds {
		note(other.Truck, other.Shift, other.Approach, other.LoadsAt)
	}
	return next, count
}

func (p *Planner) notApplied(plan *model.Plan, round Round) (flags []string) {
	flag := func(holds bool, format string, args ...any) {
		if holds {
			flags = append(flags, fmt.Sprintf(format, args...))
		}
	}
	rules, c := &p.day.Rules, round.solved.tour
	var returns, twice []string
	for at, s := range c.stops {
		station := p.day.Code(s.site)
		if slices.ContainsFunc(s.orders, func(o *order) bool { return o.ReturnLitres > 0 }) {
			returns = append(returns, station)
		}
		if len(round.Stops[at].Fixed) == 0 && len(p.day.Rows(s.site)) > 0 && slices.ContainsFunc(p.day.Deliveries(plan), func(trip model.Trip) bool {
			return slices.ContainsFunc(trip.Stops, func(stop model.Stop) bool { return stop.Station == station })
		}) {
			twice = append(twice, station)
		}
		for _, pin := range p.day.Pins {
			flag(pin.Station == station && pin.Truck != c.Code, "pin: station %s is pinned to truck %s, which cannot take its top-up today", station, pin.Truck)
		}
	}
	flag(returns != nil, "returns: a round takes nothing back; collect separately at %s", strings.Join(returns, ", "))
	flag(twice != nil, "one visit: the fixed orders of %s come on another visit", strings.Join(twice, ", "))
	flag(rules.BalanceWeight > 0, "balance: rounds are not evened out")
	flag(len(p.day.Previous) > 0, "change_cost: rounds are planned afresh, and may differ from the previous plan's")
	flag(p.step != rules.TopUp.Step, "step_litres: the card is worked out in steps of up to %s, as a truck may span at most %d", p.step, mostSteps)
	return flags
}

func percent(share float64) string {
	if share < 0.01 {
		return "under 1%"
	}
	if share > 0.1 {
		// The simulation is good for no more than this.
		share = math.Round(20*share) / 20
	}
	return fmt.Sprintf("about %.0f%%", 100*share)
}
