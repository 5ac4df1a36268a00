package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Tour is what a trip and a top-up round have in common: one truck loads at a
// depot, calls at stations and comes back. Its times are wall clocks, and are empty
// in a round that was stored without any.
type Tour struct {
	Day *Day
	// Schedule has the same places and times as plain values. A round's are expected ones.
	Schedule model.Trip
	IsRound  bool
	// Origin is where the empty truck sets out, or nil if it is at the depot already.
	// From is where it loads, and To where it ends.
	Origin, From, To *Site
	// The truck SetsOut from its Origin, Reaches the depot, and starts Loading.
	SetsOut, Reaches, Loading, Leaves, Returns string
	// Wait is nil unless the truck stands at the depot before it loads.
	Wait *DepotWait
	// EarlyRests are the breaks before it leaves the depot, and Rests those after the last stop.
	EarlyRests, Rests []string
	Cargo             *Cargo
	Visits            []*Visit

	title, anchor string
}

// DepotWait is the time from reaching the depot to loading.
type DepotWait struct {
	Since time.Time
	// ForBay says that other trucks have every bay until then.
	ForBay bool
}

func (d *Day) newTour(planned model.Trip, title, anchor string) Tour {
	t := Tour{
		Day: d, Schedule: planned, title: title, anchor: anchor, Cargo: d.newCargo(planned.Truck),
		From: d.Site(planned.Depot), To: d.Site(cmp.Or(planned.ReturnsTo, planned.Depot)),
		Loading: d.Clock(planned.LoadsAt), Leaves: d.Clock(planned.LeavesAt), Returns: d.Clock(planned.ReturnsAt),
	}
	if a := planned.Approach; a != nil {
		t.Origin, t.SetsOut, t.Reaches = d.Site(a.From), d.Clock(a.LeavesAt), d.Clock(a.ArrivesAt)
	}
	for i, stop := range planned.Stops {
		t.Visits = append(t.Visits, d.newVisit(planned.Truck, stop, i+1))
	}
	for _, b := range planned.Breaks {
		list := &t.Rests
		if b.StartsAt.Before(planned.LeavesAt) {
			list = &t.EarlyRests
		} else if b.AfterStop < len(t.Visits) {
			list = &t.Visits[b.AfterStop].Rests
		}
		*list = append(*list, fmt.Sprintf("%s–%s, %s", d.Clock(b.StartsAt), d.Clock(b.EndsAt), show.Duration(seconds(b.EndsAt.Sub(b.StartsAt)))))
	}
	return t
}

func seconds(d time.Duration) model.Seconds { return model.Seconds(d / time.Second) }

// Title names the tour by its truck.
func (t *Tour) Title() string { return t.title }

// Anchor is the tour's place in a page.
func (t *Tour) Anchor() string { return t.Day.Anchor + "-" + t.anchor }

// Start is when the truck sets out for the depot or, if it is there, starts loading.
func (t *Tour) Start() time.Time {
	if a := t.Schedule.Approach; a != nil {
		return a.LeavesAt
	}
	return t.Schedule.LoadsAt
}

// Duty is such as "shift 2, driver N1". It is empty where the truck has one shift and no named driver.
func (t *Tour) Duty() string {
	var parts []string
	if t.Schedule.Shift > 0 {
		parts = append(parts, fmt.Sprintf("shift %d", t.Schedule.Shift))
	}
	if t.Schedule.Driver != "" {
		parts = append(parts, "driver "+t.Schedule.Driver)
	}
	return strings.Join(parts, ", ")
}

// Waiting says until when the truck stands at the depot, or is empty.
func (t *Tour) Waiting() string {
	switch {
	case t.Wait == nil:
		return ""
	case t.Wait.ForBay:
		return "wait for a bay until " + t.Loading
	}
	return "wait until " + t.Loading
}

// Tours lists the trips and then the rounds.
func (d *Day) Tours() []*Tour {
	var tours []*Tour
	for _, t := range d.Trips {
		tours = append(tours, &t.Tour)
	}
	for _, r := range d.Rounds {
		tours = append(tours, &r.Tour)
	}
	return tours
}

// linkTours finds what no tour knows by itself: the wait and the compartments'
// products that its truck's last one left it, and its place among a station's visits.
func (d *Day) linkTours() {
	tours := d.Tours()
	slices.SortStableFunc(tours, func(a, b *Tour) int { return a.Start().Compare(b.Start()) })
	last, held, visits := map[string]*Tour{}, map[string]map[int]string{}, map[string][]*Visit{}
	for _, t := range tours {
		truck := t.Schedule.Truck
		if last[truck] == nil {
			if held[truck] = map[int]string{}; d.trucks[truck] != nil {
				maps.Copy(held[truck], d.trucks[truck].LastProducts)
			}
		}
		t.Wait = d.depotWait(t, last[truck], tours)
		d.markChangeovers(t.Cargo, held[truck])
		last[truck] = t
		for _, v := range t.Visits {
			visits[v.Station] = append(visits[v.Station], v)
		}
	}
	for _, list := range visits {
		slices.SortStableFunc(list, func(a, b *Visit) int { return a.StartsAt.Compare(b.StartsAt) })
		for i, v := range list {
			v.nth, v.of = i+1, len(list)
		}
	}
	d.Stations, d.Trucks = len(visits), len(last)
}

// depotWait leaves out the time between two shifts, and a stay that is all a break.
func (d *Day) depotWait(t, before *Tour, all []*Tour) *DepotWait {
	var wait DepotWait
	switch s := t.Schedule; {
	case s.Approach != nil:
		wait.Since = s.Approach.ArrivesAt
	case before != nil && before.Schedule.Shift == s.Shift && !before.Schedule.ReturnsAt.IsZero():
		wait.Since = before.Schedule.ReturnsAt
	default:
		return nil
	}
	loads := t.Schedule.LoadsAt
	idle := loads.Sub(wait.Since)
	for _, b := range t.Schedule.Breaks {
		if !b.StartsAt.Before(wait.Since) && !b.EndsAt.After(loads) {
			idle -= b.EndsAt.Sub(b.StartsAt)
		}
	}
	if idle < time.Minute {
		return nil
	}
	busy := 0
	for _, other := range all {
		if other.From == t.From && other.Schedule.LoadsAt.Before(loads) && !other.Schedule.LeavesAt.Before(loads) {
			busy++
		}
	}
	wait.ForBay = t.From.bays > 0 && busy >= t.From.bays
	return &wait
}
