package timetable

import "github.com/fuelplan/fuelplan/solver/model"

// length is how long the driver is on duty.
func (p *Planner) length(t *Times) model.Seconds {
	if w := p.duty.Worked; w != nil {
		return t.End - w.Since
	}
	return t.End - t.Start
}

func (p *Planner) tooLong(t *Times) bool { return p.duty.MaxDuty > 0 && p.length(t) > p.duty.MaxDuty }

// PaidTime is the part of a timetable that is paid for where waiting is.
func (d *Duty) PaidTime(t *Times) model.Seconds {
	if d.Worked != nil {
		return t.End - d.From
	}
	return t.End - t.Start
}
