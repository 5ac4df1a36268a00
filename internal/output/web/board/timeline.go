package board

import (
	"slices"
	"time"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/internal/output/report/drawing"
)

// Timeline has the stretches of the report's timeline, by trip, with every stop named. Places are in percent of its width.
type Timeline struct {
	Hours []Hour
	Lanes []*Lane
	// Now is the place of the present moment, or 0 if that is not on the timeline.
	Now float64
	// Has lists the kinds of stretch that occur, for the key.
	Has map[string]bool

	from, to time.Time
}

// Hour is a line of the grid.
type Hour struct {
	At   float64
	Text string
}

// Lane is one truck's day.
type Lane struct {
	Truck string
	Trips []*LaneTrip
}

// LaneTrip is a trip on its truck's lane. Its Span is all of it.
type LaneTrip struct {
	*Card
	Span      Stretch
	Stretches []Stretch
	Marks     []*Mark
}

// Stretch is a while in which a truck does one thing.
type Stretch struct {
	Class, Title string
	X, Width     float64
}

// Mark is a stop. Names are written above and below the lane in turn, and each has the Room up to the next on its side.
type Mark struct {
	*Stop
	X, Width, Room float64
	Below          bool
}

func newTimeline(b *Board, now time.Time) *Timeline {
	drawn := drawing.NewTimeline(b.Day)
	if drawn == nil {
		return nil
	}
	line := &Timeline{Has: drawn.Has}
	line.fit(b)
	if now.After(line.from) && now.Before(line.to) {
		line.Now = line.place(now)
	}
	cards := map[*report.Tour]*Card{}
	for _, card := range b.Cards {
		cards[card.Tour] = card
	}
	for _, from := range drawn.Lanes {
		lane := &Lane{Truck: from.Truck}
		for _, s := range from.Stretches {
			if s.Class != "stop" && s.Class != "duty" {
				trip := lane.trip(cards[s.Tour])
				trip.Stretches = append(trip.Stretches, line.stretch(s.Class, s.Title, s.Start, s.End))
			} else {
				lane.trip(cards[s.Tour])
			}
		}
		line.markStops(lane)
		line.Lanes = append(line.Lanes, lane)
	}
	return line
}

// fit spans the whole hours in which trucks are out.
func (line *Timeline) fit(b *Board) {
	for _, card := range b.Cards {
		if start := card.Start(); !start.IsZero() && (line.from.IsZero() || start.Before(line.from)) {
			line.from = start
		}
		if card.Schedule.ReturnsAt.After(line.to) {
			line.to = card.Schedule.ReturnsAt
		}
	}
	wall := line.from.In(b.Zone)
	line.from = line.from.Add(-time.Duration(wall.Minute())*time.Minute - time.Duration(wall.Second())*time.Second)
	const mostHours = 16
	step := (line.to.Sub(line.from) / mostHours).Truncate(time.Hour) + time.Hour
	line.to = line.from.Add(line.to.Sub(line.from).Truncate(time.Hour) + time.Hour)
	for at := line.from; at.Before(line.to); at = at.Add(step) {
		line.Hours = append(line.Hours, Hour{line.place(at), at.In(b.Zone).Format("15:04")})
	}
}

func (line *Timeline) place(t time.Time) float64 {
	return 100 * report.Ratio(t.Sub(line.from), line.to.Sub(line.from))
}

// stretch has some width even if it takes no time, because a browser would draw nothing.
func (line *Timeline) stretch(class, title string, start, end time.Time) Stretch {
	return Stretch{class, title, line.place(start), max(line.place(end)-line.place(start), 0.02)}
}

func (l *Lane) trip(card *Card) *LaneTrip {
	at := slices.IndexFunc(l.Trips, func(t *LaneTrip) bool { return t.Card == card })
	if at < 0 {
		at, l.Trips = len(l.Trips), append(l.Trips, &LaneTrip{Card: card})
	}
	return l.Trips[at]
}

func (line *Timeline) markStops(lane *Lane) {
	slices.SortStableFunc(lane.Trips, func(a, b *LaneTrip) int { return a.Start().Compare(b.Start()) })
	var marks []*Mark
	for _, trip := range lane.Trips {
		trip.Span = line.stretch("", "", trip.Start(), trip.Schedule.ReturnsAt)
		for _, stop := range trip.Stops {
			at := line.stretch("", "", stop.StartsAt, stop.LeavesAt)
			mark := &Mark{Stop: stop, X: at.X, Width: at.Width, Room: 100 - at.X, Below: len(marks)%2 == 1}
			if len(marks) >= 2 {
				before := marks[len(marks)-2]
				before.Room = max(mark.X-before.X-0.3, 0)
			}
			marks, trip.Marks = append(marks, mark), append(trip.Marks, mark)
		}
	}
}
