// Package board lays out a plan for the dispatchers' board: its trips with what has
// become of them, what is on no trip, a timeline and a map that name the same things.
package board

import (
	"fmt"
	"slices"
	"time"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// truckColours is the size of the style sheet's palette.
const truckColours = 8

// Live is how the day stands now, whenever its plan was made.
type Live struct {
	Now       time.Time
	Orders    []store.BookedOrder
	Results   []store.StopResult
	Catalogue store.Catalogue
}

// Board is a plan, ready to be drawn.
type Board struct {
	*report.Day
	// Cards has the trips and the top-up rounds.
	Cards   []*Card
	Waiting []*Waiting
	// Idle lists the trucks that have no trip, and Out those that are out of service.
	Idle, Out []store.FleetTruck
	// Stops counts all stops, and Ended those that are done or have failed.
	Stops, Ended int
	// UnderWay says that a trip has been loaded.
	UnderWay bool
	// Timeline and Map are nil where there is nothing to draw.
	Timeline *Timeline
	Map      *Map

	colours map[string]int // by truck
}

// Card is a trip or a top-up round.
type Card struct {
	*report.Tour
	Truck string
	// Number is 0 for a round.
	Number, Colour int
	Cost           model.Money
	Stops          []*Stop
	// Last says that the truck has no later trip.
	Last                         bool
	Locked, Loaded, OutOfService bool
}

// Stop is a visit, and what has become of it.
type Stop struct {
	*report.Visit
	Card *Card
	// The Status of the result is empty until the trip is loaded.
	Result store.StopResult
}

// New lays out a day. Only the current plan is shown with what has happened since.
func New(day *report.Day, live Live) *Board {
	b := &Board{Day: day, colours: map[string]int{}}
	if !day.Stored.Current {
		live.Results = nil
	}
	for _, trip := range day.Trips {
		b.addCard(&Card{Tour: &trip.Tour, Number: trip.Number, Cost: trip.Cost.Total, Locked: trip.Locked}, live)
	}
	for _, round := range day.Rounds {
		b.addCard(&Card{Tour: &round.Tour, Cost: round.ExpectedCost}, live)
	}
	for _, truck := range live.Catalogue.Trucks {
		var last *Card
		for _, card := range b.Cards {
			if card.Truck == truck.Code {
				card.OutOfService, last = truck.Unavailable, card
			}
		}
		switch {
		case truck.Unavailable:
			b.Out = append(b.Out, truck)
		case last == nil:
			b.Idle = append(b.Idle, truck)
		default:
			last.Last = true
		}
	}
	b.listWaiting(live)
	b.Timeline, b.Map = newTimeline(b, live.Now), newMap(b)
	return b
}

func (b *Board) addCard(card *Card, live Live) {
	card.Truck = card.Schedule.Truck
	if _, known := b.colours[card.Truck]; !known {
		b.colours[card.Truck] = len(b.colours) % truckColours
	}
	card.Colour = b.colours[card.Truck]
	for _, visit := range card.Visits {
		stop := &Stop{Visit: visit, Card: card}
		if at := slices.IndexFunc(live.Results, func(r store.StopResult) bool {
			return r.Truck == card.Truck && r.Trip == card.Number && r.Station == visit.Station
		}); at >= 0 {
			stop.Result, card.Loaded, b.UnderWay = live.Results[at], true, true
		}
		if b.Stops++; stop.Result.EndedAt != nil {
			b.Ended++
		}
		card.Stops = append(card.Stops, stop)
	}
	b.Cards = append(b.Cards, card)
}

// Find gives the stop, or else the waiting orders, that a pick names. Both are nil if it names nothing.
func (b *Board) Find(pick model.Pick) (*Stop, *Waiting) {
	for _, card := range b.Cards {
		for _, stop := range card.Stops {
			if card.Truck == pick.Truck && card.Number == pick.Trip && stop.Station == pick.Station {
				return stop, nil
			}
		}
	}
	for _, w := range b.Waiting {
		if pick.Unplanned && w.Site.Code == pick.Station {
			return nil, w.only(pick.Product)
		}
	}
	return nil, nil
}

// PlaceName says a place in words.
func (b *Board) PlaceName(p model.Place) string {
	trips := 0
	for _, card := range b.Cards {
		if card.Truck == p.Truck && !card.IsRound {
			trips++
		}
	}
	switch {
	case p.Truck == "":
		return "Off the plan"
	case trips == 0:
		return fmt.Sprintf("Truck %s, which is idle", p.Truck)
	case p.NewTrip && p.Trip > trips:
		return fmt.Sprintf("Truck %s, a new last trip", p.Truck)
	case p.NewTrip:
		return fmt.Sprintf("Truck %s, a new trip before trip %d", p.Truck, p.Trip)
	case trips == 1:
		return fmt.Sprintf("Truck %s, stop %d", p.Truck, p.Stop)
	}
	return fmt.Sprintf("Truck %s, trip %d, stop %d", p.Truck, p.Trip, p.Stop)
}

// Movable reports whether the stop can be dragged. What is aboard stays there, unless the truck has broken down.
func (s *Stop) Movable() bool {
	return !s.Card.IsRound && s.Result.EndedAt == nil && (!s.Card.Loaded || s.Card.OutOfService)
}

// Line is one product for one tank at a stop.
type Line struct {
	Product *report.Product
	Tank    string
	// Litres is what was recorded as delivered, or else what is planned. An Estimate is neither.
	Litres   model.Litres
	Estimate bool
}

// Lines lists what the stop delivers, for the form that records it.
func (s *Stop) Lines() []Line {
	var lines []Line
	find := func(product, tank string) *Line {
		at := slices.IndexFunc(lines, func(l Line) bool { return l.Product.Name == product && l.Tank == tank })
		if at < 0 {
			at, lines = len(lines), append(lines, Line{Product: s.Card.Day.Product(product), Tank: tank})
		}
		return &lines[at]
	}
	for _, load := range s.Loads {
		find(load.Product, load.Tank).Litres += load.Litres
	}
	if s.Card.IsRound {
		for _, drop := range s.Drops {
			line := find(drop.Product.Name, "")
			line.Litres, line.Estimate = line.Litres+drop.Litres, line.Estimate || drop.TopUp
		}
	}
	for _, real := range s.Result.Delivered {
		line := find(real.Product, real.Tank)
		line.Litres, line.Estimate = real.Litres, false
	}
	return lines
}

// Date is the calendar day on which the stop is planned to end.
func (s *Stop) Date() string {
	if s.LeavesAt.IsZero() {
		return s.Card.Day.Plan.Date
	}
	return s.LeavesAt.In(s.Card.Day.Zone).Format(time.DateOnly)
}

// EndedAt is the recorded time of day, or empty.
func (s *Stop) EndedAt() string {
	if s.Result.EndedAt == nil {
		return ""
	}
	return s.Card.Day.Clock(*s.Result.EndedAt)
}
