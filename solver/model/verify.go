package model

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Verify returns an error unless the plan and its alternatives break no rule,
// state their true costs and times, and either serve each order or give a reason.
func (d *Day) Verify(p *Plan) error {
	checked, broken := d.CheckWithRounds(p.Trips, p.Rounds)
	if checked.Cost != p.Cost || checked.Distance != p.Distance || checked.Balance != p.Balance || checked.Later != p.Later ||
		checked.Deviation != p.Deviation && !p.predatesRows() {
		broken = append(broken, fmt.Sprintf("the plan states %s for %v km, but costs %s for %v km",
			p.Cost.Total+p.Deviation, p.Distance.Km(), checked.Cost.Total+checked.Deviation, checked.Distance.Km()))
	}
	if len(broken) == 0 && !slices.Equal(timetable(checked.Trips), timetable(p.Trips)) {
		broken = append(broken, "the plan's times are not those of its trips")
	}
	broken = slices.Concat(broken, d.unexplained(p))
	if len(broken) > 0 {
		return errors.New("the plan is illegal: " + strings.Join(broken, "; "))
	}
	for i := range p.Alternatives {
		if err := d.Verify(&p.Alternatives[i]); err != nil {
			return fmt.Errorf("alternative %d: %w", i+1, err)
		}
	}
	return nil
}

// predatesRows reports whether the plan has the stored form of schema 9, which
// names no order rows and states no deviation.
func (p *Plan) predatesRows() bool {
	return p.Deviation == 0 && len(p.Trips) > 0 && len(p.Trips[0].Stops) > 0 && len(p.Trips[0].Stops[0].Orders) == 0
}

func timetable(trips []Trip) []int64 {
	var times []int64
	for _, trip := range trips {
		times = append(times, trip.LoadsAt.Unix(), trip.LeavesAt.Unix(), trip.ReturnsAt.Unix())
		if a := trip.Approach; a != nil {
			times = append(times, a.LeavesAt.Unix(), a.ArrivesAt.Unix())
		}
		for _, stop := range trip.Stops {
			times = append(times, stop.ArrivesAt.Unix(), stop.StartsAt.Unix(), stop.LeavesAt.Unix())
		}
		for _, rest := range trip.Breaks {
			times = append(times, rest.StartsAt.Unix(), rest.EndsAt.Unix())
		}
	}
	return times
}

// unexplained holds the plan's list of unserved orders against the rows that it leaves out.
func (d *Day) unexplained(p *Plan) []string {
	type item struct {
		station, product, tank string
		topUp                  bool
	}
	// Litres count one more than they are, so that a call with nothing to deliver counts too.
	left, explained, served := map[item]Litres{}, map[item]Litres{}, d.ServedBy(p)
	var items []item
	for row, o := range d.Orders {
		key := item{o.Station, o.Product, o.Tank, o.TopUp}
		if _, listed := left[key]; !listed {
			left[key], items = 0, append(items, key)
		}
		if !served[row] && (o.TopUp || o.LaterCost == nil) {
			left[key] = max(left[key], 1) + o.Litres
		}
	}
	for _, u := range p.Unserved {
		if key := (item{u.Station, u.Product, u.Tank, u.TopUp}); u.Reason != "" {
			explained[key] = max(explained[key], 1) + u.Litres
		}
	}
	var broken []string
	for _, key := range items {
		switch {
		case explained[key] > left[key]:
			broken = append(broken, fmt.Sprintf("station %s: %s is both served and unserved", key.station, key.product))
		case explained[key] < left[key]:
			broken = append(broken, fmt.Sprintf("station %s: %s is left out with no reason", key.station, key.product))
		}
	}
	return broken
}
