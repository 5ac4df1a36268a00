// Package report holds the figures that people are shown: a day's plan with its
// codes resolved and its sums made, and a period's costs. It writes nothing. Each
// package below it is one format, drawn from these figures alone.
package report

import (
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
	// Dispatch is nil unless the plan is the current one.
	Dispatch *Dispatch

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
	// ordersAt has each station's fixed rows, by their index in Problem.Orders.
	ordersAt map[string][]int
}

// NewDay works out the figures of a plan of the problem.
func NewDay(problem *model.Problem, plan *model.Plan, units show.Units) *Day {
	d := &Day{Problem: problem, Plan: plan, Units: units, Zone: time.UTC, ordersAt: map[string][]int{}, trucks: map[string]*model.Truck{}}
	if zone, err := time.LoadLocation(problem.TimeZone); err == nil {
		d.Zone = zone
	}
	d.nameSites()
	for i := range problem.Trucks {
		d.trucks[problem.Trucks[i].Code] = &problem.Trucks[i]
	}
	for i, o := range problem.Orders {
		if !o.TopUp {
			d.ordersAt[o.Station] = append(d.ordersAt[o.Station], i)
		}
	}
	d.nameProducts()
	d.Manual, d.Against = compare(plan.Manual, "")

	trips := map[string]int{}
	for _, t := range plan.Trips {
		trips[t.Truck] = max(trips[t.Truck], t.Number)
	}
	for _, planned := range plan.Trips {
		t := d.newTrip(planned, trips[planned.Truck])
		d.Trips, d.Litres, d.Capacity = append(d.Trips, t), d.Litres+t.Cargo.Litres, d.Capacity+t.Cargo.Capacity
	}
	for _, planned := range plan.Rounds {
		r := d.newRound(planned)
		d.Rounds, d.ExpectedCost, d.TopUpSaving = append(d.Rounds, r), d.ExpectedCost+r.ExpectedCost, d.TopUpSaving+r.Saving()
	}
	d.linkTours()
	return d
}

// Clock is the time on the wall, with "+1" on the day after the delivery date.
// It is empty for the zero time.
func (d *Day) Clock(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	t = t.In(d.Zone)
	if days := DaysBetween(d.Plan.Date, t.Format(time.DateOnly)); days != 0 {
		return fmt.Sprintf("%s%+d", t.Format("15:04"), days)
	}
	return t.Format("15:04")
}

// Empty reports whether the day had no orders.
func (d *Day) Empty() bool { return len(d.Trips)+len(d.Rounds)+len(d.Plan.Unserved) == 0 }

// FixedOnRounds reports whether the cost of the rounds covers fixed orders too.
func (d *Day) FixedOnRounds() bool {
	return slices.ContainsFunc(d.Rounds, func(r *Round) bool {
		return slices.ContainsFunc(r.Stops, func(stop model.RoundStop) bool { return len(stop.Fixed) > 0 })
	})
}

// Fill is the share of the trucks' capacity that the trips load.
func (d *Day) Fill() float64 { return Ratio(d.Litres, d.Capacity) }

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
	text := d.Units.Volume(u.Litres) + " of " + u.Product
	if u.TopUp {
		text = "a top-up of about " + text
	}
	if u.Tank != "" {
		text += " for tank " + u.Tank
	}
	return text
}

// TruckOrNone names one side of a change.
func TruckOrNone(truck string) string {
	if truck == "" {
		return "no truck"
	}
	return "truck " + truck
}
