// Package edit changes a dispatched plan by hand. It prices each place that a stop or an
// order could be moved to, or names the rule that forbids it, and makes the move.
// Only the trucks that a move touches are loaded and timed anew.
package edit

import (
	"slices"
	"time"

	"github.com/fuelplan/fuelplan/solver/internal/assemble"
	"github.com/fuelplan/fuelplan/solver/internal/compile"
	"github.com/fuelplan/fuelplan/solver/internal/manual"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/internal/underway"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Desk holds the trips that are not loaded yet. It serves one goroutine, and one move.
type Desk struct {
	rest *underway.Rest
	// in lets no truck set out before now. day, by which the plan is checked, allows it
	// from when the plan did, because the trucks that a move leaves alone keep their times.
	in     *routing.Instance
	day    *model.Day
	e      *routing.Evaluator
	ledger *routing.Ledger
	// tours is by the truck's index.
	tours []*tour
	// rounds are the open top-up rounds whose trucks are in service. They stay as they are.
	rounds []model.Round
	// removed has the reason for each row that was taken off its trip.
	removed map[int]string
}

// tour is one truck's trips: as stops that can be rearranged, and as they stand in the plan.
type tour struct {
	truck   int
	trips   []trip
	written []model.Trip
	cost    model.Money
	use     *routing.Use
}

type trip struct {
	// number is the trip's in the dispatched plan, and depot is empty where it may be chosen anew.
	number, shift int
	depot         string
	// free is when the truck is back from the top-up round before it, if there is one.
	free   model.Seconds
	visits []*routing.Visit
}

// noNode marks a visit to a station that no truck could serve from now on.
const noNode = -1

// New lays out the open part of a plan, and brings it in line with the orders and trucks of today.
func New(rest *underway.Rest) (*Desk, error) {
	fromNow, asPlanned := *rest.Problem, *rest.Problem
	fromNow.Previous, asPlanned.Previous, asPlanned.From = nil, rest.Open.Itineraries(), rest.Open.From
	asPlanned.Pins = slices.DeleteFunc(slices.Clone(asPlanned.Pins), func(pin model.Pin) bool {
		return slices.ContainsFunc(rest.Open.Rounds, func(round model.Round) bool {
			return round.Truck == pin.Truck && slices.ContainsFunc(round.Stops, func(stop model.RoundStop) bool { return stop.Station == pin.Station })
		})
	})
	now, err := model.NewDay(&fromNow)
	if err != nil {
		return nil, err
	}
	d := &Desk{rest: rest, in: compile.Day(now), removed: map[int]string{}}
	if asPlanned.From == fromNow.From {
		// Nothing that a Day derives depends on the pins or on the previous plan.
		d.day = new(*now)
		d.day.Problem = &asPlanned
	} else if d.day, err = model.NewDay(&asPlanned); err != nil {
		return nil, err
	}
	d.e, d.ledger = d.in.NewEvaluator(), d.in.NewLedger()
	for truck := range d.day.Trucks {
		d.tours = append(d.tours, &tour{truck: truck})
	}
	for _, round := range rest.Open.Rounds {
		if truck, known := d.day.TruckIndex(round.Truck); known && !d.day.Trucks[truck].Unavailable {
			d.rounds = append(d.rounds, round)
		}
	}
	for _, round := range d.rounds {
		loading := model.Trip{Depot: round.Depot, LoadsAt: round.LoadsAt, LeavesAt: round.LeavesAt, Stops: []model.Stop{{Loads: round.Loads}}}
		d.ledger.Replace(nil, d.in.UseOf([]model.Trip{loading}))
	}
	d.readTrips()
	return d, nil
}

func (d *Desk) code(t *tour) string { return d.day.Trucks[t.truck].Code }

func (d *Desk) roundsOf(t *tour) []model.Round {
	return slices.DeleteFunc(slices.Clone(d.rounds), func(round model.Round) bool { return round.Truck != d.code(t) })
}

// freeAt is when a truck is back from the rounds that begin before a time, or 0.
func (d *Desk) freeAt(truck string, before time.Time) (free model.Seconds) {
	for _, round := range d.rounds {
		if round.Truck == truck && round.LoadsAt.Before(before) {
			free = max(free, model.Seconds(round.ReturnsAt.Unix()-d.day.At(0).Unix()))
		}
	}
	return free
}

// whole makes the visit that brings all of some rows to a station.
func (d *Desk) whole(site int, rows []int) *routing.Visit {
	node, compiled := d.in.Node(site)
	if !compiled {
		return &routing.Visit{Node: noNode, Site: site, Rows: rows, Items: d.day.Items(rows)}
	}
	if whole := d.in.Stations[node].Whole; whole != nil && slices.Equal(whole.Rows, rows) {
		return whole
	}
	return d.in.NewVisit(node, d.day.Items(rows), false)
}

// piece makes the visit that brings a share of some rows.
func (d *Desk) piece(site int, rows []int, litres func(model.Item) model.Litres) *routing.Visit {
	v := d.whole(site, rows)
	if v.Node == noNode {
		return v
	}
	share := make([]model.Litres, len(v.Items))
	for i, item := range v.Items {
		share[i] = litres(item)
	}
	return d.in.NewPiece(v.Node, v.Items, share, false)
}

// arrange loads and times other trips for a tour's truck, beside the rest of the plan.
// It returns nil if that cannot be done.
func (d *Desk) arrange(t *tour, trips []trip) *tour {
	next := &tour{truck: t.truck, trips: trips}
	if len(trips) == 0 {
		return next
	}
	others := routing.Beside{Ledger: d.ledger, Own: t.use}
	route, ok := d.route(t, trips, others)
	if ok {
		route.Price, ok = d.e.Timetable(route.Type, route.Visits, others)
	}
	if !ok || len(d.write(next, assemble.Trips(d.in, d.e, t.truck, route))) > 0 {
		return nil
	}
	return next
}

func (d *Desk) route(t *tour, trips []trip, others routing.Beside) (routing.Route, bool) {
	drafts := make([]manual.Draft, len(trips))
	for i, trip := range trips {
		if slices.ContainsFunc(trip.visits, func(v *routing.Visit) bool { return v.Node == noNode }) {
			return routing.Route{}, false
		}
		drafts[i] = manual.Draft{Truck: d.code(t), Depot: trip.depot, Visits: trip.visits}
		if trip.free > 0 {
			first := *trip.visits[0]
			first.Ready = max(first.Ready, int32(trip.free))
			drafts[i].Visits = append([]*routing.Visit{&first}, trip.visits[1:]...)
		}
	}
	return manual.Arrange(d.in, d.e, drafts, others)
}

// write checks and prices trips as a tour's own, and lists the rules that they break.
func (d *Desk) write(t *tour, trips []model.Trip) []string {
	checked, broken := d.day.CheckPart(trips, d.roundsOf(t))
	t.written, t.cost, t.use = checked.Trips, checked.Cost.Total, d.in.UseOf(checked.Trips)
	return broken
}

// replace puts a tour in the place of its truck's.
func (d *Desk) replace(t *tour) {
	d.ledger.Replace(d.tours[t.truck].use, t.use)
	d.tours[t.truck] = t
}

// without gives trips less some of their visits, and less the trips that are then empty.
func without(trips []trip, drop func(*routing.Visit) bool) (kept []trip) {
	for _, trip := range trips {
		if slices.ContainsFunc(trip.visits, drop) {
			trip.visits, trip.depot = slices.DeleteFunc(slices.Clone(trip.visits), drop), ""
		}
		if len(trip.visits) > 0 {
			kept = append(kept, trip)
		}
	}
	return kept
}
