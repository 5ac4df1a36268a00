package rules

import (
	"cmp"
	"slices"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

// bookings has, by the code of a site, when trucks load or unload there, in order.
type bookings map[string][]model.Span

func bookingsOf(day *model.Day, trips []model.Trip) bookings {
	booked, midnight := bookings{}, day.At(0)
	book := func(site string, from, to time.Time) {
		booked.add(site, model.Span{From: model.Seconds(from.Sub(midnight) / time.Second), To: model.Seconds(to.Sub(midnight) / time.Second)})
	}
	for _, trip := range trips {
		book(trip.Depot, trip.LoadsAt, trip.LeavesAt)
		for _, stop := range trip.Stops {
			book(stop.Station, stop.StartsAt, stop.LeavesAt)
		}
	}
	return booked
}

func (b bookings) add(site string, span model.Span) {
	at, _ := slices.BinarySearchFunc(b[site], span, func(a, b model.Span) int { return cmp.Compare(a.From, b.From) })
	b[site] = slices.Insert(slices.Clip(b[site]), at, span)
}

// BaysAfter is the rule that a call finds a bay to load in, and the station's forecourt, free of a plan's
// trips. It speaks only of a call that has a timetable otherwise.
func BaysAfter(day *model.Day, trips []model.Trip) Rule {
	booked := bookingsOf(day, trips)
	free := func(f *Fleet, c *Call, sites ...int) bool {
		duty, tasks := f.trip(c)
		for task, site := range sites {
			tasks[task].Taken = AppendFull(nil, booked[f.Code(site)], f.Bays(site))
		}
		return f.planner.Any(&duty, tasks) != nil
	}
	return Rule{
		Holds: func(f *Fleet, c *Call) bool { return free(f, c, c.Depot, c.Site) || !free(f, c) },
		Explain: func(f *Fleet, c *Call) []Obstacle {
			truck := f.Trucks[c.Truck].Code
			if free(f, c, c.Depot) {
				return obstacle(model.CauseBays, f.moreHours(c), "another truck unloads at the station whenever truck %s could", truck)
			}
			return obstacle(model.CauseBays, "add a bay", "the bays of depot %s are taken whenever truck %s could load in time", f.Code(c.Depot), truck)
		},
	}
}

// AppendFull appends the times at which all of a site's bays are booked. The
// bookings are in order of their starts, and never exceed the bays; 0 bays is no limit.
func AppendFull(full, booked []model.Span, bays int) []model.Span {
	if bays == 0 || len(booked) < bays {
		return full
	}
	var buffer [16]model.Seconds
	ends := buffer[:0]
	for _, span := range booked {
		if span.From == span.To {
			continue
		}
		ends = append(slices.DeleteFunc(ends, func(end model.Seconds) bool { return end <= span.From }), span.To)
		if len(ends) >= bays {
			full = append(full, model.Span{From: span.From, To: slices.Min(ends)})
		}
	}
	return full
}
