package rules

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/solver/internal/timetable"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Time is the rule that the call has a timetable: within the hours, the shift and the driver's limits.
var Time = Rule{
	Holds: func(f *Fleet, c *Call) bool {
		duty, tasks := f.trip(c)
		return f.planner.Any(&duty, tasks) != nil
	},
	Explain: (*Fleet).explainTime,
}

// TimeInCompany is Time for a call that may share its trip, or bring only a part of the litres.
// Roads need not obey the triangle inequality, so the way past other stations can be the quicker.
var TimeInCompany = Rule{Explain: Time.Explain, Holds: func(f *Fleet, c *Call) bool {
	light := *c
	if f.Rules.SplitOrders {
		light.Items = nil
	}
	duty, tasks := f.trip(&light)
	if ok := f.planner.Any(&duty, tasks) != nil; ok || len(f.Roads)+len(f.Matrix) == 0 {
		return ok
	}
	tasks[loads].Drive, tasks[unloads].Drive = f.quickestWay(way{c.Turn.Start, false})[c.Depot], f.quickestWay(way{c.Depot, false})[c.Site]
	tasks[returns].Drive = f.quickestWay(way{f.Terms[c.Truck].Depot, true})[c.Site]
	return f.planner.Any(&duty, tasks) != nil
}}

// The tasks of a call.
const loads, unloads, returns = 0, 1, 2

func (f *Fleet) trip(c *Call) (timetable.Duty, []timetable.Task) {
	terms, timing := &f.Terms[c.Truck], f.Timing(c.Rows)
	litres, _ := litresOf(c.Items)
	drive := func(from, to int) model.Seconds {
		leg, _ := f.Leg(from, to)
		return leg.Time
	}
	load, unload := f.LoadTask(c.Depot, litres, timing.Ready), f.UnloadTask(c.Truck, c.Site, litres, timing.Window)
	load.Drive, unload.Drive = drive(c.Turn.Start, c.Depot), drive(c.Depot, c.Site)
	return timetable.NewDuty(f.Day, terms, c.Turn), []timetable.Task{load, unload, {Drive: drive(c.Site, terms.Depot), Window: timetable.Anytime}}
}

// LoadTask is the loading of so many litres at the depot at a site.
func (f *Fleet) LoadTask(depot int, litres model.Litres, ready model.Seconds) timetable.Task {
	return timetable.Task{Work: f.LoadTime(depot, litres), Window: model.Span{From: ready, To: model.Never}, Hours: f.Openings(depot), Loads: true}
}

// UnloadTask is a truck's stop at a site with so many litres.
func (f *Fleet) UnloadTask(truck, site int, litres model.Litres, window model.Span) timetable.Task {
	task := timetable.Task{Work: f.UnloadTime(truck, site, litres), Window: window, Hours: f.Openings(site), Delivers: true}
	if f.Rules.FinishByClose {
		task.Fit = task.Work
	}
	return task
}

// explainTime lifts every limit, and puts them back one by one. A limit that then fails is an obstacle, and stays lifted.
func (f *Fleet) explainTime(c *Call) (found []Obstacle) {
	full, given := f.trip(c)
	duty, tasks := full, slices.Clone(given)
	duty.To, duty.MaxDuty, duty.Limits.MaxDriving, duty.Paid = model.Never, 0, 0, false
	tasks[loads].Hours, tasks[unloads].Hours, tasks[unloads].Window = nil, nil, timetable.Anytime
	truck := f.Trucks[c.Truck].Code
	if f.planner.Any(&duty, tasks) == nil {
		return obstacle(model.CauseDriving, "shorten it", "its loading or unloading takes longer than a driver may work without a break")
	}
	// heldUp says what keeps the truck from loading any sooner, if that is not the truck itself.
	heldUp := func(t timetable.Times) string {
		switch start := t.Starts[loads]; {
		case start <= full.From+given[loads].Drive:
			return ""
		case start == given[loads].Window.From:
			return " (the goods are ready at " + f.clock(start) + ")"
		case slices.ContainsFunc(given[loads].Hours, func(open model.Span) bool { return open.From == start }):
			return fmt.Sprintf(" (depot %s opens at %s)", f.Code(c.Depot), f.clock(start))
		}
		return ""
	}
	restore := func(limit func(), why func(before timetable.Times) []Obstacle) {
		before, dutyBefore, tasksBefore := f.planner.Any(&duty, tasks).Clone(), duty, slices.Clone(tasks)
		if limit(); f.planner.Any(&duty, tasks) == nil {
			duty, tasks = dutyBefore, tasksBefore
			found = append(found, why(before)...)
		}
	}
	restore(func() { duty.Limits = full.Limits }, func(timetable.Times) []Obstacle {
		driving := tasks[loads].Drive + tasks[unloads].Drive + tasks[returns].Drive
		return sized(driving, obstacle(model.CauseDriving, "raise rules.max_driving_minutes if the law allows, or serve it from a nearer depot",
			"the drive there and back takes %.0f minutes, over the daily driving cap of %.0f", driving.Minutes(), full.Limits.MaxDriving.Minutes()))
	})
	restore(func() { tasks[loads] = given[loads] }, func(t timetable.Times) []Obstacle {
		const remedy = "lengthen the depot's hours"
		if hours := given[loads].Hours; len(hours) == 0 || hours[0].From >= f.NextMidnight() {
			return obstacle(model.CauseHours, remedy, "depot %s is closed on this date", f.Code(c.Depot))
		}
		return obstacle(model.CauseHours, remedy, "depot %s is closed from %s on, when truck %s could first load%s", f.Code(c.Depot), f.clock(t.Starts[loads]), truck, heldUp(t))
	})
	late := func(t timetable.Times, fault, remedy string) []Obstacle {
		return sized(t.Starts[unloads], obstacle(model.CauseHours, remedy, "%s, and truck %s cannot be there before %s%s%s",
			fault, truck, f.clock(t.Starts[unloads]), withBreaks(t, unloads), heldUp(t)))
	}
	restore(func() { tasks[unloads].Hours = given[unloads].Hours }, func(t timetable.Times) []Obstacle {
		hours := slices.DeleteFunc(slices.Clone(given[unloads].Hours), func(s model.Span) bool { return s.From >= f.NextMidnight() })
		if len(hours) == 0 {
			return obstacle(model.CauseHours, "give it hours on this date", "the station is closed on this date")
		}
		fault := "the station closes at " + f.clock(hours[len(hours)-1].To)
		if tasks[unloads].Fit > 0 {
			fault += fmt.Sprintf(", unloading takes %.0f minutes and must end by then", tasks[unloads].Fit.Minutes())
		}
		return late(t, fault, "lengthen its hours")
	})
	restore(func() { tasks[unloads].Window = given[unloads].Window }, func(t timetable.Times) []Obstacle {
		if window := given[unloads].Window; t.Starts[unloads] > window.To {
			return late(t, "the order is wanted by "+f.clock(window.To), "widen the order's window")
		}
		return obstacle(model.CauseHours, "widen the order's window", "the station is closed throughout the order's window")
	})
	restore(func() { duty.To = full.To }, func(t timetable.Times) []Obstacle {
		remedy := "lengthen its shift"
		if t.End-full.From >= 24*3600 && f.Date != "" {
			remedy = "add a later shift"
		}
		return sized(t.End-full.To, obstacle(model.CauseShift, remedy, "truck %s would be back at %s%s, after its shift ends at %s%s",
			truck, f.clock(t.End), withBreaks(t, returns), f.clock(full.To), cmp.Or(f.waitsAtGate(t, tasks), heldUp(t))))
	})
	restore(func() { duty.MaxDuty = full.MaxDuty }, func(timetable.Times) []Obstacle {
		t := f.planner.Best(&duty, slices.Clone(tasks))
		return sized(t.End-t.Start, obstacle(model.CauseDuty, "raise its max_duty_minutes if the law allows",
			"the trip would keep the driver of truck %s on duty for over %.0f minutes", truck, full.MaxDuty.Minutes()))
	})
	return found
}

// waitsAtGate says that a call is late because the station cannot be served sooner, or is empty.
func (f *Fleet) waitsAtGate(t timetable.Times, tasks []timetable.Task) string {
	start, task := t.Starts[unloads], tasks[unloads]
	if start > t.Starts[loads]+tasks[loads].Work+task.Drive &&
		(start == task.Window.From || slices.ContainsFunc(task.Hours, func(open model.Span) bool { return open.From == start })) {
		return " (it cannot unload before " + f.clock(start) + ")"
	}
	return ""
}

// moreHours is the remedy for a station that has too little time to take its deliveries.
func (f *Fleet) moreHours(c *Call) string {
	var remedies []string
	if f.Openings(c.Site) != nil {
		remedies = append(remedies, "lengthen the station's hours")
	}
	if f.Timing(c.Rows).Window != timetable.Anytime {
		remedies = append(remedies, "widen the order's window")
	}
	return cmp.Or(strings.Join(remedies, andAlso), "move it to another day")
}

func sized(size model.Seconds, found []Obstacle) []Obstacle {
	found[0].Size = int64(size)
	return found
}

func (f *Fleet) clock(s model.Seconds) string {
	if s > f.NextMidnight() {
		return f.At(s).Format("15:04 on 2 January")
	}
	return f.At(s).Format("15:04")
}

func withBreaks(t timetable.Times, upTo int) string {
	var rest model.Seconds
	for _, b := range t.Breaks {
		if b.Task <= upTo {
			rest += b.To - b.From
		}
	}
	if rest == 0 {
		return ""
	}
	return fmt.Sprintf(" with %.0f minutes of breaks", rest.Minutes())
}

// way is the drives from a site, or back to it.
type way struct {
	site int
	back bool
}

// quickestWay is the least driving between a site and each other, by Dijkstra's method.
func (f *Fleet) quickestWay(w way) []model.Seconds {
	if f.quickest[w] != nil {
		return f.quickest[w]
	}
	sites := len(f.Depots) + len(f.Stations)
	times, settled := slices.Repeat([]model.Seconds{model.Never}, sites), make([]bool, sites)
	times[w.site] = 0
	for here := w.site; here >= 0; {
		next := -1
		settled[here] = true
		for site := range sites {
			if settled[site] || site >= len(f.Depots) && len(f.Rows(site)) == 0 {
				continue
			}
			from, to := here, site
			if w.back {
				from, to = to, from
			}
			if leg, ok := f.Leg(from, to); ok {
				times[site] = min(times[site], times[here]+leg.Time)
			}
			if times[site] < model.Never && (next < 0 || times[site] < times[next]) {
				next = site
			}
		}
		here = next
	}
	f.quickest[w] = times
	return times
}
