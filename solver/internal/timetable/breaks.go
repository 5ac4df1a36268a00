package timetable

import "github.com/fuelplan/fuelplan/solver/model"

// Under EU hours a break from driving may be split into a quarter and then a half
// of an hour. Work passes six hours only after half an hour of breaks, and nine
// only after three quarters; it never runs for more than six without a quarter.
const (
	quarter, half, threeQuarters model.Seconds = 900, 1800, 2700
	sixHours, nineHours          model.Seconds = 6 * 3600, 9 * 3600
)

// NeedsNoBreak reports whether a fresh driver may drive and work so long with no break.
func (d *Duty) NeedsNoBreak(driving, work model.Seconds) bool {
	return (d.Limits.BreakAfter == 0 || driving <= d.Limits.BreakAfter) && (!d.Limits.EU || work <= sixHours)
}

// driver counts a duty's driving and work: in all, and since the last break that counted.
type driver struct {
	model.DriverLimits
	driven, atWheel, worked, atWork, rested model.Seconds
	// split says that the first part of a break from driving is taken.
	split bool
}

func newDriver(duty *Duty) driver {
	d := driver{DriverLimits: duty.Limits}
	if w := duty.Worked; w != nil {
		d.driven, d.atWheel, d.worked, d.atWork, d.rested, d.split = w.Driven, w.AtWheel, w.Work, w.AtWork, w.Rested, w.Split
	}
	return d
}

func (d *driver) mayDrive(time model.Seconds) bool {
	return d.MaxDriving == 0 || d.driven+time <= d.MaxDriving
}

func (d *driver) work(time model.Seconds) { d.worked, d.atWork = d.worked+time, d.atWork+time }

func (d *driver) drive(time model.Seconds) {
	d.driven, d.atWheel = d.driven+time, d.atWheel+time
	d.work(time)
}

// allowance is how long the driver may go on working or driving, and the break that is then due.
func (d *driver) allowance(driving bool) (left, due model.Seconds) {
	left = model.Never
	if driving && d.BreakAfter > 0 {
		left, due = max(d.BreakAfter-d.atWheel, 0), d.fullBreak()
	}
	if !d.EU {
		return left, due
	}
	work, rest := sixHours-d.atWork, quarter
	if d.rested < half {
		work, rest = sixHours-d.worked, max(half-d.rested, quarter)
	} else if d.rested < threeQuarters {
		work = min(work, nineHours-d.worked)
	}
	if work = max(work, 0); work < left {
		return work, rest
	}
	return left, due
}

// fullBreak is the break after which driving counts from 0 again.
func (d *driver) fullBreak() model.Seconds {
	if d.split {
		return half
	}
	return d.BreakTime
}

func (d *driver) rest(length model.Seconds) {
	if length >= d.fullBreak() {
		d.atWheel, d.split = 0, false
	} else {
		d.split = true
	}
	d.atWork, d.rested = 0, d.rested+length
}

// restFor lengthens a break that is due until a piece of work can be done in one go.
func (d *driver) restFor(work, due model.Seconds) model.Seconds {
	if d.worked+work > nineHours {
		return max(due, threeQuarters-d.rested)
	}
	return due
}

// longest is the break beyond which a longer one gains nothing.
func (d *driver) longest() model.Seconds {
	switch {
	case d.BreakAfter == 0 || d.worked == 0:
		return 0
	case d.EU:
		return max(d.fullBreak(), threeQuarters-d.rested)
	case d.atWheel == 0:
		return 0
	}
	return d.BreakTime
}

// useful is the break that a wait gives for nothing.
func (d *driver) useful(wait model.Seconds) model.Seconds {
	if longest := d.longest(); wait >= longest {
		return longest
	}
	if d.EU && wait >= quarter {
		return wait
	}
	return 0
}

// choices is an odometer over the pauses at which a driver could rest longer than
// need be. Each wheel says by how many steps.
type choices struct {
	steps, most [12]uint8
	met         int
}

// lengthen gives the break that the present choices make of the next pause.
func (c *choices) lengthen(d *driver, length model.Seconds) model.Seconds {
	longest := d.longest()
	if length >= longest || c.met == len(c.steps) {
		return length
	}
	step := longest
	if d.EU {
		step = quarter
	}
	at := c.met
	c.met, c.most[at] = at+1, uint8((longest+step-1)/step-length/step)
	if c.steps[at] == 0 {
		return length
	}
	// The longest break is tried first, since it is the likeliest to help.
	return min(length/step*step+model.Seconds(c.most[at]+1-c.steps[at])*step, longest)
}

// next turns the odometer, and reports whether there is another way.
func (c *choices) next() bool {
	clear(c.steps[c.met:])
	for at := c.met - 1; at >= 0; at-- {
		if c.steps[at]++; c.steps[at] <= c.most[at] {
			return true
		}
		c.steps[at] = 0
	}
	return false
}
