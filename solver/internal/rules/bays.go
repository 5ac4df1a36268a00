package rules

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// BaysAfter is the rule that a call finds a bay to load in, and the station's forecourt, free of a plan's trips.
func BaysAfter(day *model.Day, trips []model.Trip) Rule {
	booked, midnight := map[string][]model.Span{}, day.At(0).Unix()
	book := func(site string, from, to int64) {
		booked[site] = append(booked[site], model.Span{From: model.Seconds(from - midnight), To: model.Seconds(to - midnight)})
	}
	for _, trip := range trips {
		book(trip.Depot, trip.LoadsAt.Unix(), trip.LeavesAt.Unix())
		for _, stop := range trip.Stops {
			book(stop.Station, stop.StartsAt.Unix(), stop.LeavesAt.Unix())
		}
	}
	for _, spans := range booked {
		slices.SortFunc(spans, func(a, b model.Span) int { return cmp.Compare(a.From, b.From) })
	}
	free := func(f *Fleet, c *Call, sites ...int) bool {
		duty, tasks := f.trip(c)
		for task, site := range sites {
			tasks[task].Taken = AppendFull(nil, booked[f.Code(site)], f.Bays(site))
		}
		return f.planner.Any(&duty, tasks) != nil
	}
	return Rule{
		Holds: func(f *Fleet, c *Call) bool { return free(f, c, c.Depot, c.Site) },
		Explain: func(f *Fleet, c *Call) []Obstacle {
			truck := f.Trucks[c.Truck].Code
			if free(f, c, c.Depot) {
				return obstacle(model.CauseBays, "lengthen the station's hours", "another truck unloads at the station whenever truck %s could", truck)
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
