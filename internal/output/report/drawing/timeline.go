package drawing

import (
	"fmt"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/fuelplan/fuelplan/internal/output/report"
)

// Timeline has a lane for each truck, with places in percent of its width.
type Timeline struct {
	Ticks []tick
	Lanes []*lane
	// Roomy lanes are tall enough to name their stations.
	Roomy bool
	// Has lists the kinds of stretch that occur, for the key.
	Has map[string]bool

	from, to time.Time
}

type lane struct {
	Truck, Anchor string
	Stretches     []stretch
	Labels        []tick
}

// stretch is a bar, with what it stands for, so that the board can lay it out anew.
type stretch struct {
	bar
	Tour       *report.Tour
	Start, End time.Time
}

// NewTimeline is nil on a day with nothing that has times.
func NewTimeline(d *report.Day) *Timeline {
	tours := slices.DeleteFunc(d.Tours(), func(t *report.Tour) bool { return t.Schedule.LeavesAt.IsZero() })
	if len(tours) == 0 {
		return nil
	}
	from := slices.MinFunc(tours, byStart).Start()
	to := slices.MaxFunc(tours, func(a, b *report.Tour) int { return a.Schedule.ReturnsAt.Compare(b.Schedule.ReturnsAt) }).Schedule.ReturnsAt
	// Not Truncate, which misses the hour in a zone that is half an hour off UTC.
	wall := from.In(d.Zone)
	from = from.Add(-time.Duration(wall.Minute())*time.Minute - time.Duration(wall.Second())*time.Second)
	step := timeStep(to.Sub(from))
	marks := []time.Time{from, from.Add(step)}
	for marks[len(marks)-1].Before(to) {
		marks = append(marks, marks[len(marks)-1].Add(step))
	}

	const roomyLanes = 10
	line := &Timeline{Has: map[string]bool{}, Roomy: d.Trucks <= roomyLanes, from: from, to: marks[len(marks)-1]}
	for _, at := range marks {
		line.Ticks = append(line.Ticks, tick{line.place(at), at.In(d.Zone).Format("15:04")})
	}
	for _, t := range tours {
		line.lane(t) // in the plan's order of trucks
	}
	slices.SortStableFunc(tours, byStart)
	line.addDuties(tours)
	for _, t := range tours {
		line.addTour(t)
	}
	return line
}

func byStart(a, b *report.Tour) int { return a.Start().Compare(b.Start()) }

func (line *Timeline) place(t time.Time) float64 {
	return 100 * report.Ratio(t.Sub(line.from), line.to.Sub(line.from))
}

// addDuties puts a band behind all the tours of each numbered shift or named driver.
func (line *Timeline) addDuties(tours []*report.Tour) {
	type duty struct{ truck, name string }
	ends := map[duty]time.Time{}
	for _, t := range tours {
		ends[duty{t.Schedule.Truck, t.Duty()}] = t.Schedule.ReturnsAt
	}
	for _, t := range tours {
		if key := (duty{t.Schedule.Truck, t.Duty()}); key.name != "" && !ends[key].IsZero() {
			line.add(t, "duty", key.name, t.Start(), ends[key])
			delete(ends, key)
		}
	}
}

// addTour draws later stretches over earlier ones, so that a break shows within a wait.
func (line *Timeline) addTour(t *report.Tour) {
	s, units := t.Schedule, t.Day.Units
	if a := s.Approach; a != nil {
		line.add(t, "approach", fmt.Sprintf("driving empty from %s, %s", t.Origin, units.Distance(a.Distance)), a.LeavesAt, a.ArrivesAt)
	}
	if t.IsRound {
		line.add(t, "expected", t.Title()+", expected times", s.LeavesAt, s.ReturnsAt)
	} else {
		line.add(t, "drive", t.Title()+", "+units.Distance(s.Distance), s.LeavesAt, s.ReturnsAt)
	}
	if t.Wait != nil {
		line.add(t, "wait", "at "+t.From.String()+", "+t.Waiting(), t.Wait.Since, s.LoadsAt)
	}
	line.add(t, "load", "loading at "+t.From.String(), s.LoadsAt, s.LeavesAt)
	for _, v := range t.Visits {
		line.add(t, "wait", "waiting at "+v.Site.String(), v.ArrivesAt, v.StartsAt)
		line.add(t, "load", "likely reload at "+t.From.String(), v.ReloadsAt, v.ReloadedAt)
	}
	for _, b := range s.Breaks {
		line.add(t, "rest", "break", b.StartsAt, b.EndsAt)
	}
	for _, v := range t.Visits {
		line.add(t, "stop", fmt.Sprintf("stop %d, %s", v.Number, v.Site), v.StartsAt, v.LeavesAt)
		if line.Roomy {
			line.lane(t).label((line.place(v.StartsAt)+line.place(v.LeavesAt))/2, v.Station)
		}
	}
}

func (line *Timeline) add(t *report.Tour, class, what string, start, end time.Time) {
	if l := line.lane(t); end.After(start) || class == "stop" {
		line.Has[class] = true
		title := fmt.Sprintf("%s–%s %s", t.Day.Clock(start), t.Day.Clock(end), what)
		l.Stretches = append(l.Stretches, stretch{line.bar(class, title, line.place(start), line.place(end)), t, start, end})
	}
}

func (line *Timeline) bar(class, title string, from, to float64) bar {
	middle, height := 50.0, 60.0
	if line.Roomy {
		middle, height = 66, 38
	}
	switch class {
	case "drive", "approach", "expected":
		height *= 0.4
	case "duty":
		height *= 1.35
	}
	// A browser draws nothing, not even the outline, of a stop with no width.
	return bar{class, title, from, middle - height/2, max(to-from, 0.02), height}
}

// label names a stop, unless its code is long or would run into the one before.
func (l *lane) label(at float64, code string) {
	const longest, perLetter = 8, 1.6
	half := func(text string) float64 { return perLetter * float64(utf8.RuneCountInString(text)) / 2 }
	if n := len(l.Labels); half(code) > longest*perLetter/2 || n > 0 && at-half(code) < l.Labels[n-1].At+half(l.Labels[n-1].Text)+0.5 {
		return
	}
	l.Labels = append(l.Labels, tick{at, code})
}

// Dense lanes are as thin as can be read.
func (line *Timeline) Dense() bool { return len(line.Lanes) > 16 }

// timeStep keeps the labels few enough for a phone.
func timeStep(span time.Duration) time.Duration {
	const most = 6
	for _, minutes := range []int{15, 30, 60, 120, 180, 240, 360} {
		if step := time.Duration(minutes) * time.Minute; span <= most*step {
			return step
		}
	}
	return (span / most).Truncate(12*time.Hour) + 12*time.Hour
}

func (line *Timeline) lane(t *report.Tour) *lane {
	at := slices.IndexFunc(line.Lanes, func(l *lane) bool { return l.Truck == t.Schedule.Truck })
	if at < 0 {
		at, line.Lanes = len(line.Lanes), append(line.Lanes, &lane{Truck: t.Schedule.Truck, Anchor: t.Anchor()})
	}
	return line.Lanes[at]
}
