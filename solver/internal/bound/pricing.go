package bound

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// pricer searches a vehicle's trips, depth first, for those with a reduced cost
// below zero. For each that it finds, it lowers the prices of the trip's stations
// until the reduced cost is zero. Prices only fall, so what it has passed stays
// passed, and after a whole search no trip of the vehicle undercuts the prices.
// A pricer serves one goroutine.
type pricer struct {
	*relaxation
	load loadTest

	meter   *pace.Meter
	work    int // not yet counted by the meter
	stopped bool

	prices prices
	*cutPrices
	// reach is how many of a station's neighbours may follow it. Short of
	// everywhere, the search is a quick one that proves nothing.
	reach      int
	neighbours [][]int32
	columns    []column

	// Of the present search. The tariff includes the rent of the truck.
	index      int
	vehicle    *vehicle
	tariff     tariff
	places     []place
	placeOf    []int32 // by station, or -1
	arcs       []arc
	bundles    []bundle
	depth      int32
	completion completion
	successors []successors // by the completion's index
	listed     int
	scratch    []successor
	trip       []int32 // stations
	onTrip     []bool  // by station
	seen       []label
	searches   uint64
}

// label is a trip as far as one place. Its key stands for its set of stations.
type label struct {
	key  uint64
	cost float64
	now  model.Seconds
	// The stops and the room that are left.
	stops, room int32
}

// successors lists the places to go on to for less than the limit.
type successors struct {
	list  []successor
	limit float64
}

type successor struct {
	place int32
	bound float64
}

const (
	everywhere = -1
	// quickWidth is how many successors a quick search tries.
	quickWidth = 4
	// mostListed bounds the successors held.
	mostListed = 1 << 20
	// Work is counted in looks at an arc, of about a nanosecond each.
	workOfTick, workOfLabel = 2000, 250
)

func newPricer(r *relaxation, neighbours [][]int32, meter *pace.Meter) *pricer {
	n := len(r.stations)
	return &pricer{
		relaxation: r, load: r.newLoadTest(), meter: meter, neighbours: neighbours,
		placeOf: make([]int32, n), onTrip: make([]bool, n), seen: make([]label, min(n*n, 1<<14)),
	}
}

// spend counts work, and reports whether the meter has lasted.
func (p *pricer) spend(work int) bool {
	if p.work += work; p.work >= workOfTick && !p.stopped {
		p.stopped, p.work = !p.meter.Spend(int64(p.work/workOfTick)), p.work%workOfTick
	}
	return !p.stopped
}

// search goes through a vehicle's trips, and reports whether the meter lasted.
func (p *pricer) search(index int) bool {
	v := &p.vehicles[index]
	p.index, p.vehicle, p.tariff = index, v, v.cost.plus(-p.prices[len(p.stations)+v.fleet], v.share)
	if p.listPlaces(); !p.spend(100*len(p.stations)) || p.depth == 0 || !p.listArcs() || !p.complete() {
		return !p.stopped
	}
	p.successors = slices.Grow(p.successors[:0], len(p.completion.paths))[:len(p.completion.paths)]
	p.forgetSuccessors()
	p.searches++
	start := label{key: routing.Mix(p.searches << 32), cost: p.tariff.perTrip, now: v.shift.From, stops: p.depth, room: v.room}
	for at := range int32(len(p.places)) {
		p.visit(start, v.depot, at)
	}
	return !p.stopped
}

func (p *pricer) forgetSuccessors() {
	p.listed = 0
	for i := range p.successors {
		p.successors[i] = successors{limit: -never}
	}
}

// earned is the sum of the prices of the trip's stations.
func (p *pricer) earned() (sum float64) {
	for _, s := range p.trip {
		sum += p.prices[s]
	}
	return sum
}

// visit extends the trip from a node to a place, and then in every way that might end below zero.
func (p *pricer) visit(l label, from, at int32) {
	place := &p.places[at]
	s := place.station
	if l.now = max(l.now+p.drive(from, s), place.window.From); l.now > place.window.To || l.now+place.service > p.vehicle.shift.To {
		return
	}
	l.now, l.stops, l.room = l.now+place.service, l.stops-1, l.room-place.room
	l.cost += p.reducedLeg(from, s) + place.cost
	for _, penalty := range p.penalties[s] {
		if p.onTrip[penalty.others[0]] != p.onTrip[penalty.others[1]] {
			l.cost += penalty.cost
		}
	}
	path := &p.completion.at(l.stops, l.room)[at]
	rest := path.best
	if path.via >= 0 && p.onTrip[p.places[path.via].station] {
		rest = path.second
	}
	if !p.spend(workOfLabel) || l.cost+rest-p.earned()-p.prices[s] >= -tolerance {
		return
	}
	l.key += routing.Mix(uint64(s) + 1)
	p.trip, p.onTrip[s] = append(p.trip, s), true
	if !p.dominated(l, s) {
		p.extend(l, at)
	}
	p.trip, p.onTrip[s] = p.trip[:len(p.trip)-1], false
}

// extend loads the trip, and then ends it and goes on from its last place.
func (p *pricer) extend(l label, at int32) {
	loading, work := p.load(p.index, p.trip)
	if !p.spend(work) || loading == never {
		return
	}
	place := &p.places[at]
	if reduced := l.cost + loading + place.finish - p.earned(); reduced < -tolerance && l.now+place.driveHome <= p.vehicle.shift.To {
		if p.prices.lower(p.trip, -reduced); len(p.columns) < columnsAStation*len(p.stations)/mostPricers {
			p.columns = append(p.columns, p.column(loading))
		}
	}
	if l.stops == 0 {
		return
	}
	// Prices that fall meanwhile leave the limit too high, which only costs time.
	limit := p.earned() - l.cost - loading - tolerance
	for _, next := range p.successorsOf(at, l.stops, l.room, limit) {
		if next.bound < limit && !p.onTrip[p.places[next.place].station] && !p.stopped {
			p.visit(l, place.station, next.place)
		}
	}
}

// successorsOf lists the successors that are bounded under a limit, and perhaps
// more. In a quick search it lists the cheapest few.
func (p *pricer) successorsOf(from, stops, room int32, limit float64) []successor {
	c := &p.completion
	known := &p.successors[c.index(stops, room)+int(from)]
	if limit <= known.limit {
		return known.list
	}
	// The margin saves listing them again for each trip that is a little cheaper.
	limit += max(0, limit-c.at(stops, room)[from].best) / 2
	quick := p.reach != everywhere
	if quick {
		limit = never
	}
	list, worst := p.scratch[:0], limit
	onward, least := c.onward[c.index(stops, room):], c.least[c.index(stops, room):]
	for _, b := range p.places[from].bundles {
		for _, arc := range p.worthTrying(&b, least, worst) {
			bound := float64(arc.cost) + onward[arc.to]
			if bound >= worst {
				continue
			}
			if list = append(list, successor{arc.to, bound}); quick {
				for i := len(list) - 1; i > 0 && list[i-1].bound > bound; i-- {
					list[i-1], list[i] = list[i], list[i-1]
				}
				if len(list) > quickWidth {
					list, worst = list[:quickWidth], list[quickWidth-1].bound
				}
			}
		}
	}
	p.spend(200)
	if p.listed += len(list); p.listed > mostListed {
		p.forgetSuccessors()
	}
	p.scratch, *known = list, successors{slices.Clone(list), limit}
	return known.list
}

// dominated reports whether the same stations, in another order, were searched on
// from the last one at no higher a cost and no later. The table may forget.
func (p *pricer) dominated(l label, last int32) bool {
	if len(p.trip) < 3 || l.stops < 2 {
		return false
	}
	l.key += routing.Mix(^uint64(last))
	old := &p.seen[l.key%uint64(len(p.seen))]
	if old.key == l.key && old.cost <= l.cost && old.now <= l.now {
		return true
	}
	*old = l
	return false
}

// column is the present trip.
func (p *pricer) column(loading float64) column {
	v := p.vehicle
	c := column{stations: slices.Clone(p.trip), fleet: int32(v.fleet), cost: v.cost.perTrip + loading, share: v.share.perTrip}
	here := v.depot
	for _, s := range p.trip {
		service := float64(v.stops[s].service)
		c.cost += p.leg(&v.cost, here, s) + v.stops[s].cost + v.cost.service*service
		c.share += v.share.driving*float64(p.drive(here, s)) + v.share.service*service
		here = s
	}
	cost, drive := p.finish(&v.cost, v, here)
	c.cost, c.share = c.cost+cost, c.share+v.share.driving*float64(drive)
	return c
}
