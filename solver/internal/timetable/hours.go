package timetable

import "github.com/fuelplan/fuelplan/solver/model"

// opening is the first moment from which a task's work can start, and by how much
// it could then be put off. That is negative if the work can never start.
func (p *Planner) opening(task *Task, from model.Seconds) (start, slack model.Seconds) {
	start, latest := max(from, task.Window.From), min(task.Window.To, p.duty.To-task.Work)
	hours, taken := task.Hours, task.Taken
	for {
		closes := latest
		if task.Hours != nil {
			for len(hours) > 0 && max(start, hours[0].From)+task.Fit > hours[0].To {
				hours = hours[1:]
			}
			if len(hours) == 0 || !p.duty.Overnight && hours[0].From >= p.duty.Midnight {
				return start, -1
			}
			start, closes = max(start, hours[0].From), min(latest, hours[0].To-task.Fit)
		}
		for len(taken) > 0 && (taken[0].To <= start || task.Work == 0) {
			taken = taken[1:]
		}
		if len(taken) == 0 {
			return start, closes - start
		}
		if start+task.Work <= taken[0].From {
			return start, min(closes, taken[0].From-task.Work) - start
		}
		start = taken[0].To
	}
}
