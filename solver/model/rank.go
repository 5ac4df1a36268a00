package model

import (
	"cmp"
	"maps"
	"slices"
)

// Rank is what the trips of plans for one day are compared by, in this order.
type Rank struct {
	// Missed is the ordered litres of the fixed orders left out, by priority.
	Missed     map[int]Litres
	BrokenPins int
	// Objective is the money and the deviation, balance, change and later terms.
	Objective Money
}

// Rank ranks a checked plan.
func (d *Day) Rank(p *Plan) Rank {
	rank := Rank{Missed: map[int]Litres{}, Objective: p.Cost.Total + p.Deviation + p.Balance + p.Later}
	deliveries := d.Deliveries(p)
	for row, served := range d.Served(deliveries) {
		if o := &d.Orders[row]; !served && !o.TopUp && o.LaterCost == nil {
			rank.Missed[o.Priority] += max(o.Litres, 1)
		}
	}
	visited := map[Pin]bool{}
	for _, trip := range deliveries {
		for _, stop := range trip.Stops {
			visited[Pin{stop.Station, trip.Truck}] = true
		}
	}
	for _, pin := range d.Pins {
		if site, known := d.StationSite(pin.Station); known && len(d.rows[site]) > 0 && !visited[pin] {
			rank.BrokenPins++
		}
	}
	for site, trucks := range d.PreviousTrucks() {
		if !slices.ContainsFunc(trucks, func(truck int) bool { return visited[Pin{d.Code(site), d.Trucks[truck].Code}] }) {
			rank.Objective += d.Rules.ChangeCost
		}
	}
	return rank
}

// PreviousTrucks has, by the site of each station with fixed orders, the trucks that
// served it in the previous plan and are still available. Losing all of them is a change.
func (d *Day) PreviousTrucks() map[int][]int {
	trucks := map[int][]int{}
	for _, trip := range d.Previous {
		truck, known := d.trucks[trip.Truck]
		for _, station := range trip.Stations {
			if site, ok := d.StationSite(station); ok && known && d.Available(truck) && len(d.rows[site]) > 0 {
				trucks[site] = append(trucks[site], truck)
			}
		}
	}
	return trucks
}

// CompareService is negative if r serves more than o, from the highest priority down.
func (r Rank) CompareService(o Rank) int {
	priorities := slices.AppendSeq(slices.Collect(maps.Keys(r.Missed)), maps.Keys(o.Missed))
	slices.Sort(priorities)
	for _, priority := range slices.Backward(priorities) {
		if order := cmp.Compare(r.Missed[priority], o.Missed[priority]); order != 0 {
			return order
		}
	}
	return 0
}

// Compare is negative if r ranks before o.
func (r Rank) Compare(o Rank) int {
	return cmp.Or(r.CompareService(o), cmp.Compare(r.BrokenPins, o.BrokenPins), cmp.Compare(r.Objective, o.Objective))
}
