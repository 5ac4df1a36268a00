package report

import (
	"fmt"
	"slices"
	"time"
)

// timeline has a lane for each truck, with places in percent of its width.
type timeline struct {
	Ticks []tick
	Lanes []*lane
	// Has lists the kinds of stretch that occur, for the key.
	Has map[string]bool
}

type lane struct {
	Truck, Anchor string
	Stretches     []bar
}

// Timeline is nil on a day with no trips. Rounds are not in it: they have no fixed times.
func (d *day) Timeline() *timeline {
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
	wall := from.In(d.zone)
	from = from.Add(-time.Duration(wall.Minute())*time.Minute - time.Duration(wall.Second())*time.Second)
	step := timeStep(to.Sub(from))
	steps := max((to.Sub(from)+step-1)/step, 1)
	place := func(t time.Time) float64 { return 100 * ratio(t.Sub(from), steps*step) }

	line := &timeline{Has: map[string]bool{}}
	for i := range steps + 1 {
		at := from.Add(i * step)
		line.Ticks = append(line.Ticks, tick{place(at), at.In(d.zone).Format("15:04")})
	}
	for _, t := range d.Trips {
		l := line.lane(t)
		add := func(class, what string, start, end time.Time) {
			if end.After(start) || class == "stop" {
				line.Has[class] = true
				l.Stretches = append(l.Stretches, bar{
					Class: class, Title: fmt.Sprintf("%s–%s %s", d.clock(start), d.clock(end), what), X: place(start), Width: place(end) - place(start),
				})
			}
		}
		add("drive", fmt.Sprintf("%s, %s km", t.Title(), km(t.Distance)), t.LeavesAt, t.ReturnsAt)
		add("load", "loading at "+t.From.String(), t.LoadsAt, t.LeavesAt)
		for _, c := range t.Calls {
			add("wait", "waiting at "+c.Site.String(), c.ArrivesAt, c.StartsAt)
		}
		for _, b := range t.Breaks {
			add("rest", "break", b.StartsAt, b.EndsAt)
		}
		for _, c := range t.Calls {
			add("stop", fmt.Sprintf("stop %d, %s", c.Number, c.Site), c.StartsAt, c.LeavesAt)
		}
	}
	return line
}

// timeStep keeps the labels few enough for a phone.
func timeStep(span time.Duration) time.Duration {
	const most = 6
	for _, minutes := range []time.Duration{15, 30, 60, 120, 180, 240, 360} {
		if step := minutes * time.Minute; span <= most*step {
			return step
		}
	}
	return (span/most/(12*time.Hour) + 1) * 12 * time.Hour
}

func (line *timeline) lane(t *trip) *lane {
	at := slices.IndexFunc(line.Lanes, func(l *lane) bool { return l.Truck == t.Truck })
	if at < 0 {
		at, line.Lanes = len(line.Lanes), append(line.Lanes, &lane{Truck: t.Truck, Anchor: t.Anchor()})
	}
	return line.Lanes[at]
}
