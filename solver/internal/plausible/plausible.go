// Package plausible finds data that is legal but absurd: a site in the sea, roads in
// metres, an order of 6 litres. It reads only a problem and its plan, so that files
// and the database are held to one standard.
package plausible

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

const (
	// shown is how many examples a doubt names.
	shown = 5
	// mostSites is how many sites that were set aside get a note of their own.
	mostSites = 20
)

// screening is a copy of a problem. A list is cloned before it is changed.
type screening struct {
	model.Problem
}

// Screen gives the problem with its Doubts, and without the coordinates and roads that
// cannot be right. It leaves its argument alone, and a second screening changes nothing.
// The problem need not be valid or whole. Benchmarks, which have no date, are not judged.
func Screen(p *model.Problem) *model.Problem {
	if p.Date == "" {
		return p
	}
	s := &screening{*p}
	s.sites()
	s.roads()
	s.quantities()
	s.tanks()
	s.prices()
	s.payloads()
	s.times()
	s.repeatedOrders()
	s.spellings()
	if len(s.Doubts) == 0 {
		return p
	}
	return &s.Problem
}

func (s *screening) doubt(site, format string, args ...any) {
	if d := (model.Doubt{Site: site, Text: fmt.Sprintf(format, args...)}); !slices.Contains(s.Doubts, d) {
		s.Doubts = append(slices.Clip(s.Doubts), d)
	}
}

// examples gathers the first few of many findings of one kind.
type examples struct {
	first []string
	count int
}

func (e *examples) add(format string, args ...any) {
	if e.count++; e.count <= shown {
		e.first = append(e.first, fmt.Sprintf(format, args...))
	}
}

func (e *examples) String() string {
	if e.count > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(e.first, "; "), e.count-shown)
	}
	return strings.Join(e.first, "; ")
}

// report adds one doubt for all the examples, if there are any.
func (s *screening) report(e *examples, format string) {
	if e.count > 0 {
		s.doubt("", format, e)
	}
}

// longestTrip is longer than any driver's duty.
const longestTrip = 24 * time.Hour

// Annotate puts a screened problem's doubts first in the notes of its plan and of the
// alternatives, with the trips that last days. A site that was set aside becomes the
// reason for the orders that no road reaches.
func Annotate(p *model.Problem, plan *model.Plan) {
	var notes []string
	sites := 0
	for _, d := range p.Doubts {
		if d.Site != "" {
			sites++
		}
		if d.Site == "" || sites <= mostSites {
			notes = append(notes, d.Text)
		}
	}
	if sites > mostSites {
		notes = append(notes, fmt.Sprintf("the coordinates of %d more sites cannot be right either", sites-mostSites))
	}
	var long examples
	for _, trip := range plan.Trips {
		if length := trip.ReturnsAt.Sub(trip.LoadsAt); length > longestTrip && p.Date != "" {
			long.add("trip %d of truck %s takes %.0f hours for %.0f km", trip.Number, trip.Truck, length.Hours(), trip.Distance.Km())
		}
	}
	for _, round := range plan.Rounds {
		if length := time.Duration(round.ExpectedTime) * time.Second; length > longestTrip && p.Date != "" {
			long.add("the round of truck %s takes %.0f hours", round.Truck, length.Hours())
		}
	}
	if long.count > 0 {
		notes = append(notes, long.String()+", which is more than a day: check the coordinates, the roads' units and the service times")
	}
	plan.Notes = append(slices.DeleteFunc(notes, func(note string) bool { return slices.Contains(plan.Notes, note) }), plan.Notes...)
	if sites > 0 {
		explain(p, plan.Unserved)
	}
	for i := range plan.Alternatives {
		Annotate(p, &plan.Alternatives[i])
	}
}

func explain(p *model.Problem, unserved []model.Unserved) {
	reasons, hasRoad := map[string]string{}, map[string]bool{}
	for _, d := range p.Doubts {
		reasons[d.Site] = d.Text
	}
	for i := range p.Roads {
		hasRoad[p.Roads[i].From], hasRoad[p.Roads[i].To] = true, true
	}
	// With all its depots set aside, a day has no road to any station.
	depots := len(p.Depots) > 0 && !slices.ContainsFunc(p.Depots, func(d model.Depot) bool { return reasons[d.Code] == "" })
	for i := range unserved {
		u := &unserved[i]
		site := u.Station
		if reasons[site] == "" && depots {
			site = p.Depots[0].Code
		}
		if reasons[site] != "" && (u.Cause == model.CauseNoRoad || !hasRoad[site]) {
			u.Cause, u.Reason = model.CauseNoRoad, reasons[site]
		}
	}
}
