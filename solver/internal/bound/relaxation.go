package bound

import (
	"math"

	"github.com/fuelplan/fuelplan/solver/model"
)

// never is the cost of what cannot be done.
var never = math.Inf(1)

// relaxation is a day with fewer rules than the real one. Every trip of a legal
// plan is a trip here too, at no higher a cost, so a bound on this day bounds the
// real one. Nodes are the stations, then the depots.
type relaxation struct {
	stations []station
	// The legs are square tables by node, a row for each origin. Seconds and
	// tolls may be nil.
	nodes           int
	metres, seconds []int32
	tolls           []float64

	// fleets counts the trucks of each type.
	fleets   []float64
	vehicles []vehicle
	// newLoadTest makes a test for one goroutine.
	newLoadTest func() loadTest
}

// loadTest gives the least cost of loading a trip, or never, and the work that it
// took to find. It must ignore the order of the stops, and ask no more for a part
// of a trip than for the whole.
type loadTest func(vehicle int, trip []int32) (cost float64, work int)

type station struct {
	// Service starts within the window.
	window model.Span
	// skip is the cost of leaving the station out, or never.
	skip float64
}

// vehicle is a type of truck that loads at one depot.
type vehicle struct {
	fleet int
	// A trip starts at the depot, and finishes at any of the ends.
	depot int32
	ends  []int32
	// A trip leaves the depot and reaches its end within the shift.
	shift    model.Span
	maxStops int32
	// room is the units that the stops of a trip may take in all.
	room int32

	// cost is a trip's cost, and share is the part of one truck's day that it takes.
	cost, share tariff
	// stops is by station.
	stops []stop
}

// tariff is a measure of a trip that adds up along it.
type tariff struct {
	perTrip, perMetre float64
	// By the second, of driving and of service.
	driving, service float64
}

// plus is the tariff with a multiple of another added.
func (t tariff) plus(times float64, o tariff) tariff {
	return tariff{t.perTrip + times*o.perTrip, t.perMetre + times*o.perMetre, t.driving + times*o.driving, t.service + times*o.service}
}

// stop is the least that one vehicle's visit to one station takes.
type stop struct {
	// cost comes on top of the tariff. It is never where the vehicle cannot serve the station.
	cost    float64
	service model.Seconds
	room    int32
	// fill is the station's litres over the vehicle's room.
	fill float64
}

// leg is the cost of a drive by a tariff, with its toll.
func (r *relaxation) leg(t *tariff, from, to int32) float64 {
	at := int(from)*r.nodes + int(to)
	cost := t.perMetre * float64(r.metres[at])
	if r.seconds != nil {
		cost += t.driving * float64(r.seconds[at])
	}
	if r.tolls != nil {
		cost += r.tolls[at]
	}
	return cost
}

func (r *relaxation) drive(from, to int32) model.Seconds {
	if r.seconds == nil {
		return 0
	}
	return model.Seconds(r.seconds[int(from)*r.nodes+int(to)])
}

// finish is the cheapest and the quickest way from a station to an end of a trip.
func (r *relaxation) finish(t *tariff, v *vehicle, from int32) (cost float64, drive model.Seconds) {
	cost, drive = never, model.Never
	for _, end := range v.ends {
		cost, drive = min(cost, r.leg(t, from, end)), min(drive, r.drive(from, end))
	}
	return cost, drive
}
