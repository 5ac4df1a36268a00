package bound

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// place is a station that the vehicle of a search can serve.
type place struct {
	station, room      int32
	window             model.Span
	service, driveHome model.Seconds
	// cost is that of the stop and finish that of the way to the end. Reduced is
	// the cost less the station's price when the search began.
	cost, finish, reduced float64
	bundles               []bundle
}

// bundle is the arcs from one place into one block of places, and the least of their
// costs. Stations are numbered by where they lie, so most bundles can be passed over whole.
type bundle struct {
	arcs  []arc
	block int32
	least float64
}

const blockSize = 16

// arc leads to another place. Its cost is rounded down, and serves only in bounds.
type arc struct {
	to   int32
	cost float32
}

// nearest lists each station and so many others, the nearest first.
func (r *relaxation) nearest(nearby int) [][]int32 {
	lists := make([][]int32, len(r.stations))
	for from := range lists {
		metres := r.metres[from*r.nodes:][:len(lists)]
		var list []int32
		for to := range int32(len(lists)) {
			if len(list) <= nearby || metres[to] < metres[list[nearby]] {
				at, _ := slices.BinarySearchFunc(list, metres[to], func(s, far int32) int { return cmp.Compare(metres[s], far) })
				list = slices.Insert(list[:min(len(list), nearby)], min(at, nearby), to)
			}
		}
		lists[from] = list
	}
	return lists
}

// listPlaces also finds the depth: the most stops that a trip can make.
func (p *pricer) listPlaces() {
	v := p.vehicle
	p.places = p.places[:0]
	var fills []float64
	var rooms []int32
	for s, stop := range v.stops {
		if p.placeOf[s] = -1; stop.cost == never || stop.room > v.room {
			continue
		}
		at := place{
			station: int32(s), room: stop.room, window: p.stations[s].window, service: stop.service,
			cost: stop.cost + p.tariff.service*float64(stop.service),
		}
		at.finish, at.driveHome = p.finish(&p.tariff, v, at.station)
		at.reduced, p.placeOf[s] = at.cost-p.prices[s], int32(len(p.places))
		p.places, fills, rooms = append(p.places, at), append(fills, stop.fill), append(rooms, stop.room)
	}
	slices.Sort(fills)
	slices.Sort(rooms)
	p.depth = 0
	for fill, room := 0.0, int32(0); int(p.depth) < len(fills) && p.depth < v.maxStops; p.depth++ {
		if fill, room = fill+fills[p.depth], room+rooms[p.depth]; fill > 1+1e-9 || room > v.room {
			break
		}
	}
}

// listArcs joins the places that can follow each other in time: all of them, or
// in a quick search the nearby ones. It reports whether the meter lasted.
func (p *pricer) listArcs() bool {
	p.arcs, p.bundles = p.arcs[:0], p.bundles[:0]
	n := int32(len(p.places))
	for i := range n {
		from, firstArc, firstBundle := &p.places[i], len(p.arcs), len(p.bundles)
		if p.reach != everywhere {
			near := p.neighbours[from.station]
			for _, station := range near[:min(len(near), 1+p.reach)] {
				p.join(from, p.placeOf[station])
			}
			p.bundles = append(p.bundles, bundle{arcs: p.arcs[firstArc:], least: -never})
		}
		// The place's own block comes first, since it is the likeliest to rule out the others.
		for step, blocks := int32(0), p.blocks(); p.reach == everywhere && step < blocks; step++ {
			b, first := bundle{block: (i/blockSize + step) % blocks, least: never}, len(p.arcs)
			for to := b.block * blockSize; to < min(n, (b.block+1)*blockSize); to++ {
				b.least = min(b.least, p.join(from, to))
			}
			b.arcs = p.arcs[first:]
			p.bundles = append(p.bundles, b)
		}
		if from.bundles = p.bundles[firstBundle:]; !p.spend(8 * (len(p.arcs) - firstArc)) {
			return false
		}
	}
	return true
}

func (p *pricer) blocks() int32 { return (int32(len(p.places)) + blockSize - 1) / blockSize }

// join adds the arc to a place, and returns its cost, or never if there is none.
func (p *pricer) join(from *place, to int32) float64 {
	if to < 0 || &p.places[to] == from {
		return never
	}
	next := &p.places[to]
	if max(from.window.From, p.vehicle.shift.From)+from.service+p.drive(from.station, next.station) > next.window.To {
		return never
	}
	cost := p.reducedLeg(from.station, next.station)
	rounded := float32(cost - math.Abs(cost)*0x1p-23)
	p.arcs = append(p.arcs, arc{to, rounded})
	return float64(rounded)
}

// reducedLeg is the cost of a leg to a station, less the prices of the cuts that it enters.
func (p *pricer) reducedLeg(from, to int32) float64 {
	cost := p.leg(&p.tariff, from, to)
	if len(p.rebates) > 0 {
		cost -= p.rebates[int(from)*p.nodes+int(to)]
	}
	return cost
}
