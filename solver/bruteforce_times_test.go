package solver_test

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// task is a drive, or loading or unloading at a site, which starts within a window.
type task struct {
	site    string // empty for a drive
	minutes int
	window  span
	trip    int
}

// duty is what one driver is to do in a shift.
type duty struct {
	truck *model.Truck
	shift span
	tasks []task
	// barred lists the minutes at which the truck leaves a site to others.
	barred []booking
}

type booking struct {
	site   string
	minute int
}

// timetable is when each task of a duty starts, and the breaks before or during each.
type timetable struct {
	span
	starts []int
	breaks [][]span
}

// clocks count a driver's minutes: since the last break that counted, and in all.
type clocks struct {
	atWheel, atWork, worked, rested int
	halfRested                      bool // the 15 minutes of a split break are taken
}

// moment is how far a duty has come, with the step that led there.
type moment struct {
	clocks
	now      int
	previous *moment
	task     int
	rests    bool
	from     int
}

// mayWork is how long the driver may go on without a break.
func (o *oracle) mayWork(c clocks, driving bool) int {
	left, atWheel := never, minutes(o.Rules.BreakAfter)
	if o.Rules.DriverHours == model.EUHours {
		left, atWheel = 6*60-c.atWork, 270
		if c.rested < 30 {
			left = min(left, 6*60-c.worked)
		} else if c.rested < 45 {
			left = min(left, 9*60-c.worked)
		}
	}
	if driving && atWheel > 0 {
		left = min(left, atWheel-c.atWheel)
	}
	return left
}

// rests lists the moments after each kind of break.
func (o *oracle) rests(m *moment, task int) (after []*moment) {
	lengths := []int{15, 30, 45}
	if o.Rules.DriverHours != model.EUHours {
		if lengths = []int{minutes(o.Rules.BreakTime)}; o.Rules.BreakAfter == 0 {
			return nil
		}
	}
	for _, length := range lengths {
		c := clocks{atWheel: m.atWheel, worked: m.worked, rested: min(m.rested+length, 45), halfRested: true}
		if length == lengths[len(lengths)-1] || m.halfRested && length == 30 {
			c.atWheel, c.halfRested = 0, false
		}
		after = append(after, &moment{clocks: c, now: m.now + length, previous: m, task: task, rests: true, from: m.now})
	}
	return after
}

// soonest is the first minute from now on at which a task can start.
func (o *oracle) soonest(d *duty, t task, now int) int {
	if t.site == "" {
		return now
	}
	midnight := o.when(1, 0)
	for _, open := range o.hours[t.site] {
		start := max(now, open.from, t.window.from)
		for barred := true; barred; {
			barred = false
			for _, b := range d.barred {
				if b.site == t.site && start <= b.minute && b.minute < start+t.minutes {
					start, barred = b.minute+1, true
				}
			}
		}
		if o.Rules.FinishByClose && o.depot(t.site).Code == "" {
			open.to -= t.minutes
		}
		if start <= min(open.to, t.window.to) && (open.from < midnight || d.shift.to > midnight && d.shift.to < never) {
			return start
		}
	}
	return never
}

// finish is the earliest end of a duty that starts no sooner than a minute, over
// every choice of breaks, or nil. Being earlier with the same clocks is never worse.
func (o *oracle) finish(d *duty, start int) *moment {
	moments := []*moment{{now: start}}
	for i, t := range d.tasks {
		var next []*moment
		var work func(m *moment, left int)
		work = func(m *moment, left int) {
			from, stretch := o.soonest(d, t, m.now), min(left, o.mayWork(m.clocks, t.site == ""))
			if stretch < left && (t.site != "" || stretch <= 0) || from+left > min(d.shift.to, never-1) {
				return
			}
			after := &moment{clocks: m.clocks, now: from + stretch, previous: m, task: i, from: from}
			if after.atWork, after.worked = m.atWork+stretch, m.worked+stretch; t.site == "" {
				after.atWheel += stretch
			}
			if stretch < left {
				for _, rested := range o.rests(after, i) {
					work(rested, left-stretch)
				}
			} else if same := slices.IndexFunc(next, func(m *moment) bool { return m.clocks == after.clocks }); same < 0 {
				next = append(next, after)
			} else if after.now < next[same].now {
				next[same] = after
			}
		}
		for _, m := range moments {
			if work(m, t.minutes); i > 0 {
				for _, rested := range o.rests(m, i) {
					work(rested, t.minutes)
				}
			}
		}
		if moments, o.steps = next, o.steps-len(next); len(moments) == 0 || o.steps <= 0 {
			return nil
		}
	}
	return slices.MinFunc(moments, func(a, b *moment) int { return a.now - b.now })
}

// schedule finds a legal timetable, the shortest if waiting is paid, or nil.
func (o *oracle) schedule(d *duty) *timetable {
	key := binary.AppendVarint([]byte(d.truck.Code), int64(d.shift.from))
	for _, t := range d.tasks {
		key = append(key, t.site...)
		for _, n := range [...]int{t.minutes, t.window.from, t.window.to} {
			key = binary.AppendVarint(key, int64(n))
		}
	}
	if best, known := o.duties[string(key)]; known && d.barred == nil {
		return best
	}
	longest, driving := minutes(d.truck.MaxDuty), minutes(o.Rules.MaxDriving)
	if o.Rules.DriverHours == model.EUHours {
		longest, driving = cmp.Or(longest, 13*60), cmp.Or(driving, 9*60)
	}
	longest, driving = cmp.Or(longest, never), cmp.Or(driving, never)
	for _, t := range d.tasks {
		if t.site == "" {
			driving -= t.minutes
		}
	}
	var best *timetable
	for start := d.shift.from; driving >= 0 && start < 48*60; {
		start = o.soonest(d, d.tasks[0], start)
		end := o.finish(d, start)
		if end == nil {
			break
		}
		if end.now-start <= longest {
			if best, longest = end.timetable(start, len(d.tasks)), end.now-start-o.grain; !o.Rules.PayWaiting || longest < end.worked {
				break
			}
		}
		// A later start ends no sooner.
		start = max(start+o.grain, end.now-longest)
	}
	if d.barred == nil {
		o.duties[string(key)] = best
	}
	return best
}

func (m *moment) timetable(start, tasks int) *timetable {
	t := &timetable{span: span{start, m.now}, starts: make([]int, tasks), breaks: make([][]span, tasks)}
	for ; m.previous != nil; m = m.previous {
		if m.rests {
			t.breaks[m.task] = slices.Insert(t.breaks[m.task], 0, span{m.from, m.now})
		} else {
			t.starts[m.task] = m.from
		}
	}
	return t
}

// timeCost is the price of a duty's time.
func (o *oracle) timeCost(d *duty, t *timetable) float64 {
	paid := t.to - t.from
	if !o.Rules.PayWaiting {
		paid = d.work()
	}
	return float64(paid) / 60 * valueOr(d.truck.CostPerHour, o.Rules.CostPerHour).Float()
}

func (d *duty) work() (sum int) {
	for _, t := range d.tasks {
		sum += t.minutes
	}
	return sum
}

// scheduleAll finds the cheapest timetables, below a cost, that never crowd a site.
// Of the trucks that crowd one at some minute, one must keep away then.
func (o *oracle) scheduleAll(duties []duty, below float64) (best []*timetable, cost float64) {
	tables := make([]*timetable, len(duties))
	for i := range duties {
		if tables[i] = o.schedule(&duties[i]); tables[i] == nil {
			return nil, 0
		}
		cost += o.timeCost(&duties[i], tables[i])
	}
	if cost >= below {
		return nil, 0
	}
	where, crowd := o.crowding(duties, tables)
	if crowd == nil {
		return tables, cost
	}
	for _, i := range crowd {
		others := slices.Clone(duties)
		others[i].barred = append(slices.Clip(others[i].barred), where)
		if found, price := o.scheduleAll(others, below); found != nil {
			best, below = found, price-tolerance
		}
	}
	return best, below + tolerance
}

// crowding finds a minute at which more duties use a site than it has room for.
func (o *oracle) crowding(duties []duty, tables []*timetable) (booking, []int) {
	for i, d := range duties {
		for k, t := range d.tasks {
			room, last := 1, tables[i].starts[k]+t.minutes-1
			if depot := o.depot(t.site); depot.Code != "" {
				room = cmp.Or(depot.Bays, never)
			}
			var crowd []int
			for j, other := range duties {
				for n, u := range other.tasks {
					if start := tables[j].starts[n]; t.site != "" && u.site == t.site && start <= last && last < start+u.minutes {
						crowd = append(crowd, j)
					}
				}
			}
			if len(crowd) > room {
				return booking{t.site, last}, crowd
			}
		}
	}
	return booking{}, nil
}
