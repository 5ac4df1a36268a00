// Package report holds the figures that people are shown: a day's plan with its
// codes resolved and its sums made, and a period's costs. It writes nothing. Each
// package below it is one format, drawn from these figures alone.
package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Day is one plan with its codes resolved and its sums made.
type Day struct {
	Problem *model.Problem
	Plan    *model.Plan
	// Stored is nil, and Anchor empty, for a plan that is not from the database.
	Stored *Stored
	Anchor string

	Trips    []*Trip
	Rounds   []*Round
	Products []*Product
	Manual   []*Comparison
	// Against is the manual plan whose saving is counted, or nil.
	Against *Comparison
	// Litres and Capacity add up the trips. Top-ups are not in them.
	Litres, Capacity model.Litres
	// Stations and Trucks count those on trips and rounds.
	Stations, Trucks int
	// ExpectedCost is that of the rounds, and TopUpSaving what their cards save
	// over returning only when empty.
	ExpectedCost, TopUpSaving model.Money

	Zone  *time.Location
	Units show.Units

	sites    map[string]*Site
	products map[string]*Product
	trucks   map[string]*model.Truck
	ordered  map[orderKey]model.Litres
}

type orderKey struct{ station, product string }

// Site is a depot or a station.
type Site struct {
	Code, Name string
	// Hours is empty where the station is always open.
	Hours    string
	Position *model.Position
}

// String names the site, with its code unless the name has it already.
func (s *Site) String() string {
	switch {
	case s.Name == "":
		return s.Code
	case s.Name == s.Code, slices.ContainsFunc(strings.Fields(s.Name), func(word string) bool { return strings.EqualFold(word, s.Code) }):
		return s.Name
	}
	return fmt.Sprintf("%s (%s)", s.Name, s.Code)
}

// NewDay works out the figures of a plan of the problem.
func NewDay(problem *model.Problem, plan *model.Plan, units show.Units) *Day {
	d := &Day{Problem: problem, Plan: plan, Units: units, Zone: time.UTC, sites: map[string]*Site{}, trucks: map[string]*model.Truck{}}
	if zone, err := time.LoadLocation(problem.TimeZone); err == nil {
		d.Zone = zone
	}
	for _, depot := range problem.Depots {
		d.sites[depot.Code] = &Site{Code: depot.Code, Name: depot.Name, Position: depot.Position}
	}
	for _, s := range problem.Stations {
		d.sites[s.Code] = &Site{Code: s.Code, Name: s.Name, Hours: openingHours(s), Position: s.Position}
	}
	for i := range problem.Trucks {
		d.trucks[problem.Trucks[i].Code] = &problem.Trucks[i]
	}
	d.ordered = map[orderKey]model.Litres{}
	for _, o := range problem.Orders {
		if !o.TopUp {
			d.ordered[orderKey{o.Station, o.Product}] += o.Litres
		}
	}
	d.nameProducts()
	d.Manual, d.Against = compare(plan.Manual, "")

	stations, trips := map[string]bool{}, map[string]int{}
	for _, t := range plan.Trips {
		trips[t.Truck]++
	}
	for _, planned := range plan.Trips {
		t := d.newTrip(planned, trips[planned.Truck])
		d.Trips, d.Litres, d.Capacity = append(d.Trips, t), d.Litres+t.Cargo.Litres, d.Capacity+t.Cargo.Capacity
		for _, stop := range planned.Stops {
			stations[stop.Station] = true
		}
	}
	for _, planned := range plan.Rounds {
		r := d.newRound(planned)
		d.Rounds, d.ExpectedCost, d.TopUpSaving = append(d.Rounds, r), d.ExpectedCost+r.ExpectedCost, d.TopUpSaving+r.Saving()
		for _, stop := range planned.Stops {
			stations[stop.Station] = true
		}
	}
	d.Stations, d.Trucks = len(stations), len(trips)+len(plan.Rounds)
	return d
}

func openingHours(s model.Station) string {
	switch {
	case s.Opens != nil && s.Closes != nil:
		return s.Opens.String() + "–" + s.Closes.String()
	case s.Opens != nil:
		return "from " + s.Opens.String()
	case s.Closes != nil:
		return "until " + s.Closes.String()
	}
	return ""
}

// Site finds a depot or a station. One that is gone, as in a change, is its bare code.
func (d *Day) Site(code string) *Site {
	return cmp.Or(d.sites[code], &Site{Code: code})
}

// Clock is the time on the wall, with "+1" on the day after the delivery date.
func (d *Day) Clock(t time.Time) string {
	t = t.In(d.Zone)
	if days := DaysBetween(d.Plan.Date, t.Format(time.DateOnly)); days != 0 {
		return fmt.Sprintf("%s%+d", t.Format("15:04"), days)
	}
	return t.Format("15:04")
}

// Empty reports whether the day had no orders.
func (d *Day) Empty() bool { return len(d.Trips)+len(d.Rounds)+len(d.Plan.Unserved) == 0 }

// Fill is the share of the trucks' capacity that the trips load.
func (d *Day) Fill() float64 { return Ratio(d.Litres, d.Capacity) }

// PerCubicMetre is the cost of the fixed orders for each m³ delivered.
func (d *Day) PerCubicMetre() model.Money { return perCubicMetre(d.Plan.Cost.Total, d.Litres) }

// CostPart is one kind of cost, with its share of the total.
type CostPart struct {
	Name   string
	Amount model.Money
	Share  float64
}

// CostParts lists the parts of the cost that are not zero.
func (d *Day) CostParts() []CostPart {
	c := d.Plan.Cost
	var parts []CostPart
	add := func(name string, amount model.Money) {
		if amount != 0 {
			parts = append(parts, CostPart{name, amount, Ratio(amount, c.Total)})
		}
	}
	add("Distance", c.Distance)
	add("Tolls", c.Tolls)
	add("Freight", c.Freight)
	add("Fixed cost of trucks", c.Fixed)
	add("Working time", c.Time)
	return parts
}

// Proof says whether a better plan can exist. It is empty where there is nothing to say.
func (d *Day) Proof() string {
	switch search := d.Plan.Search; {
	case len(d.Trips) == 0:
		return ""
	case d.Stored != nil && d.Stored.Alternative > 0:
		return fmt.Sprintf("An alternative, at an extra cost of %s over the best plan found.", d.Units.Money(d.Plan.ExtraCost))
	case d.Plan.ProvenOptimal:
		return "Proven optimal: no better plan of the fixed orders exists."
	case search != nil && search.Unproven != "":
		return "The best plan found, not proven optimal: " + strings.TrimSuffix(search.Unproven, ".") + "."
	}
	return "The best plan found, not proven optimal."
}

// Estimates warns of legs that have no road, if there are any.
func (d *Day) Estimates() string {
	if d.Plan.EstimatedLegs == 0 {
		return ""
	}
	return fmt.Sprintf("Estimated from coordinates, for lack of a road: %s.", show.Count(d.Plan.EstimatedLegs, "leg"))
}

// Differences says in a line how another plan's trips differ from this one's.
func (d *Day) Differences(other model.Plan) string {
	const most = 3
	ours := d.Plan.Itineraries()
	var lines []string
	for _, theirs := range other.Itineraries() {
		if !slices.ContainsFunc(ours, func(i model.Itinerary) bool {
			return i.Truck == theirs.Truck && slices.Equal(i.Stations, theirs.Stations)
		}) {
			lines = append(lines, fmt.Sprintf("truck %s: %s", theirs.Truck, strings.Join(theirs.Stations, " → ")))
		}
	}
	if len(lines) > most {
		lines = append(lines[:most], "and "+show.Count(len(lines)-most, "more trip"))
	}
	return strings.Join(lines, "; ")
}

// OrderText says what an unserved order asked for.
func (d *Day) OrderText(u model.Unserved) string {
	if u.TopUp {
		return fmt.Sprintf("a top-up of about %s of %s", d.Units.Volume(u.Litres), u.Product)
	}
	return fmt.Sprintf("%s of %s", d.Units.Volume(u.Litres), u.Product)
}

// TruckOrNone names one side of a change.
func TruckOrNone(truck string) string {
	if truck == "" {
		return "no truck"
	}
	return "truck " + truck
}

// Effort says how the plan was found, or is empty.
func (d *Day) Effort() string {
	s := d.Plan.Search
	if s == nil || s.Method == "" {
		return ""
	}
	moves := ""
	if s.Iterations > 0 {
		moves = ", " + show.Count(int(s.Iterations), "move")
	}
	return fmt.Sprintf("Method %s%s, seed %d, %s.", s.Method, moves, s.Seed, show.Count(s.Threads, "thread"))
}
