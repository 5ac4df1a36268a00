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
}

type lane struct {
	Truck, Anchor string
	Stretches     []bar
	Labels        []tick
}

// NewTimeline is nil on a day with no trips. Rounds are not in it: they have no fixed times.
func NewTimeline(d *report.Day) *Timeline {
	if len(d.Trips) == 0 {
		return nil
	}
	from, to := d.Trips[0].LoadsAt, d.Trips[0].ReturnsAt
	for _, t := range d.Trips {
		if t.LoadsAt.Before(from) {
			from = t.LoadsAt
		}
		if t.ReturnsAt.After(to) {
			to = t.ReturnsAt
		}
	}
	// Not Truncate, which misses the hour in a zone that is half an hour off UTC.
	wall := from.In(d.Zone)
	from = from.Add(-time.Duration(wall.Minute())*time.Minute - time.Duration(wall.Second())*time.Second)
	step := timeStep(to.Sub(from))
	marks := []time.Time{from, from.Add(step)}
	for marks[len(marks)-1].Before(to) {
		marks = append(marks, marks[len(marks)-1].Add(step))
	}
	place := func(t time.Time) float64 { return 100 * report.Ratio(t.Sub(from), marks[len(marks)-1].Sub(from)) }

	const roomyLanes = 10
	line := &Timeline{Has: map[string]bool{}, Roomy: d.Trucks-len(d.Rounds) <= roomyLanes}
	for _, at := range marks {
		line.Ticks = append(line.Ticks, tick{place(at), at.In(d.Zone).Format("15:04")})
	}
	for _, t := range d.Trips {
		l := line.lane(t)
		add := func(class, what string, start, end time.Time) {
			if end.After(start) || class == "stop" {
				line.Has[class] = true
				l.Stretches = append(l.Stretches, line.stretch(class, fmt.Sprintf("%s–%s %s", d.Clock(start), d.Clock(end), what), place(start), place(end)))
			}
		}
		add("drive", fmt.Sprintf("%s, %s", t.Title(), d.Units.Distance(t.Distance)), t.LeavesAt, t.ReturnsAt)
		add("load", "loading at "+t.From.String(), t.LoadsAt, t.LeavesAt)
		for _, c := range t.Visits {
			add("wait", "waiting at "+c.Site.String(), c.ArrivesAt, c.StartsAt)
		}
		for _, b := range t.Breaks {
			add("rest", "break", b.StartsAt, b.EndsAt)
		}
		for _, c := range t.Visits {
			add("stop", fmt.Sprintf("stop %d, %s", c.Number, c.Site), c.StartsAt, c.LeavesAt)
			if line.Roomy {
				l.label((place(c.StartsAt)+place(c.LeavesAt))/2, c.Station)
			}
		}
	}
	return line
}

func (line *Timeline) stretch(class, title string, from, to float64) bar {
	middle, height := 50.0, 60.0
	if line.Roomy {
		middle, height = 66, 38
	}
	if class == "drive" {
		height *= 0.4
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

func (line *Timeline) lane(t *report.Trip) *lane {
	at := slices.IndexFunc(line.Lanes, func(l *lane) bool { return l.Truck == t.Truck })
	if at < 0 {
		at, line.Lanes = len(line.Lanes), append(line.Lanes, &lane{Truck: t.Truck, Anchor: t.Anchor()})
	}
	return line.Lanes[at]
}
