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

// Allows reports whether so much driving, in a duty of this length, is within the driver's limits.
func (d *Duty) Allows(driving, length model.Seconds) bool {
	return (d.Limits.MaxDriving == 0 || driving <= d.Limits.MaxDriving) && (d.MaxDuty == 0 || length <= d.MaxDuty)
}
