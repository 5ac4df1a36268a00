package rules

import (
	"fmt"
	"maps"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/timetable"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Taken is the bays, forecourts and allocations that a plan uses. The zero value is none.
type Taken struct {
	booked bookings
	drawn  map[[2]string]model.Litres
}

// TakenBy sums what some trips use.
func TakenBy(day *model.Day, trips []model.Trip) Taken {
	return Taken{bookingsOf(day, trips), drawnBy(trips)}
}

// shuttle sends trucks to one station, each on as many trips as it can make, until they have brought some rows.
type shuttle struct {
	*Fleet
	Split
	Taken
	call Call
	// These lift a limit, to find the one that is in the way.
	anySupply, anyHour, anyBay bool
}

// Share reports how many litres of some rows the trucks could bring between them, on
// trips to that station alone, and whether that is enough. It may miss a way that is.
func (f *Fleet) Share(trucks []int, site int, rows []int, taken Taken) (model.Litres, bool) {
	s := shuttle{Fleet: f, call: Call{Site: site, Rows: rows}}
	enough := s.run(trucks, taken)
	var litres model.Litres
	for item := range s.Items {
		litres += sumOf(s.Shares, item)
	}
	return litres, enough
}

// ShareObstacles names the allocations, bays or hours that alone keep the trucks from sharing
// some rows. It is empty if they can share them, or if more trucks are what it takes.
func (f *Fleet) ShareObstacles(trucks []int, site int, rows []int, taken Taken) (found []Obstacle) {
	brought, enough := f.Share(trucks, site, rows, taken)
	if enough {
		return nil
	}
	call := Call{Site: site, Rows: rows}
	if s := (shuttle{Fleet: f, call: call, anySupply: true}); len(f.Supply) > 0 && s.run(trucks, taken) {
		for depot := range f.Depots {
			key := [2]string{f.Code(depot), s.call.Items[0].Product}
			if stock := f.Stock(depot, key[1]); stock.Limited && s.drawn[key] > stock.Available {
				found = append(found, overdrawn(key[0], key[1], stock.Available-taken.drawn[key], s.drawn[key]))
			}
		}
		return found
	}
	if s := (shuttle{Fleet: f, call: call, anyHour: true}); s.run(trucks, taken) {
		return obstacle(model.CauseHours, f.moreHours(&call), "one truck unloads at a time, and only %s can be brought in the hours in which the station takes it", brought)
	}
	if s := (shuttle{Fleet: f, call: call, anyBay: true}); s.run(trucks, taken) {
		for depot := range f.Depots {
			if code := f.Code(depot); f.Bays(depot) > 0 && len(s.booked[code]) > len(taken.booked[code]) {
				remedy := fmt.Sprintf("add bays at depot %s", code)
				found = append(found, obstacle(model.CauseBays, remedy, "depot %s has too few bays to load it all in time", code)...)
			}
		}
	}
	return found
}

func (s *shuttle) run(trucks []int, taken Taken) bool {
	s.call.Items = s.Fleet.Items(s.call.Rows)
	s.Split, s.Taken = Split{Items: s.LoadingItems(0, s.call.Items)}, Taken{bookings{}, map[[2]string]model.Litres{}}
	maps.Copy(s.booked, taken.booked)
	maps.Copy(s.drawn, taken.drawn)
	for _, s.call.Truck = range trucks {
		var free model.Seconds
		for _, s.call.Turn = range s.Terms[s.call.Truck].Turns {
			s.call.Turn.From = max(s.call.Turn.From, free)
			if free = max(free, s.shift()); s.enough() {
				return true
			}
		}
	}
	return false
}

func (s *shuttle) enough() bool {
	_, enough := s.Done()
	return enough
}

// shift fills the call's shift with trips, books them, and returns when the truck is home.
func (s *shuttle) shift() model.Seconds {
	var tasks []timetable.Task
	var sites []int
	var times timetable.Times
	for trips := 0; trips < s.call.Turn.MaxTrips && !s.enough(); trips++ {
		if !slices.ContainsFunc(s.Terms[s.call.Truck].LoadsAt, func(depot int) bool {
			s.call.Depot = depot
			with, timed := s.addTrip(tasks)
			if timed != nil {
				tasks, sites, times = with, append(sites, depot, s.call.Site), timed.Clone()
			}
			return timed != nil
		}) {
			break
		}
	}
	for i, site := range sites {
		s.booked.add(s.Code(site), model.Span{From: times.Starts[i], To: times.Starts[i] + tasks[i].Work})
	}
	return times.End
}

// addTrip puts the call after a shift's tasks, with as much as the truck can take.
// The timetable is nil if that is nothing, or if there is no time.
func (s *shuttle) addTrip(before []timetable.Task) ([]timetable.Task, *timetable.Times) {
	call := s.call
	if len(before) > 0 {
		call.Turn.Start = call.Site
	}
	if !s.Keeps(&call, []Rule{Road, Access, Products, Density, Returns}) {
		return nil, nil
	}
	offer := Offer{Hold: s.Hold(call.Truck), Aim: 1}
	key := func(item int) [2]string { return [2]string{s.Code(call.Depot), s.call.Items[item].Product} }
	for i, item := range call.Items {
		most := model.MaxLitres
		if stock := s.Stock(call.Depot, item.Product); stock.Limited && !s.anySupply {
			most = stock.Available - s.drawn[key(i)]
		}
		offer.Items, offer.Most = append(offer.Items, i), append(offer.Most, most)
	}
	share, floor := s.Try(&s.loader, offer)
	if share == nil {
		return nil, nil
	}
	call.Items = nil
	for _, litres := range share {
		call.Items = append(call.Items, model.Item{Least: max(litres, 0)})
	}
	duty, trip := s.trip(&call)
	if !s.anyBay {
		trip[loads].Taken = AppendFull(nil, s.booked[s.Code(call.Depot)], s.Bays(call.Depot))
	}
	if trip[unloads].Taken = s.booked[s.Code(call.Site)]; s.anyHour {
		trip[unloads].Hours, trip[unloads].Window = nil, timetable.Anytime
	}
	tasks := slices.Concat(before, trip)
	times := s.planner.Any(&duty, tasks)
	if times != nil {
		s.Keep(share, floor)
		for i, litres := range share {
			s.drawn[key(i)] += max(litres, 0)
		}
	}
	return tasks[:len(tasks)-1], times
}
