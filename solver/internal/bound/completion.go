package bound

import "slices"

// completion bounds from below the reduced cost with which a trip can go on from
// a place to its end. It counts only stops and room, and lets places repeat,
// though not at once after one other.
type completion struct {
	// The tables are by stops left, room left and place. Paths start on leaving
	// the place, and onward is the best cost from the arrival there.
	paths  []path
	onward []float64
	// least is the least onward cost in each block of places. It is indexed as they are, but by block.
	least        []float64
	room, places int32
}

// mostPaths bounds the memory of the tables. A day that needs more has trips too long to search.
const mostPaths = 1 << 20

// path is the cheapest way to the end, and the cheapest that starts with another place.
type path struct {
	best, second float64
	via          int32
}

func (c *completion) index(stops, room int32) int { return int(stops*(c.room+1)+room) * int(c.places) }

func (c *completion) at(stops, room int32) []path { return c.paths[c.index(stops, room):][:c.places] }

// complete fills the pricer's tables, and reports whether the meter lasted.
func (p *pricer) complete() bool {
	c := &p.completion
	c.room, c.places = p.vehicle.room, int32(len(p.places))
	size := c.index(p.depth, 0)
	if size > mostPaths {
		p.stopped = true
		return false
	}
	c.paths, c.onward = slices.Grow(c.paths[:0], size)[:size], slices.Grow(c.onward[:0], size)[:size]
	c.least = slices.Grow(c.least[:0], size)[:size]
	least := slices.MinFunc(p.places, func(a, b place) int { return int(a.room - b.room) }).room
	for stops := range p.depth {
		// The stops made so far have taken some of the room.
		mostLeft := c.room - (p.depth-stops)*least
		for room := range mostLeft + 1 {
			p.fillOnward(stops, room)
		}
		for from := range c.places {
			for room := range mostLeft + 1 {
				w := path{p.places[from].finish, never, -1}
				if stops > 0 && room >= least {
					w = p.cheapestPath(w, from, stops, room)
				}
				c.at(stops, room)[from] = w
			}
			if !p.spend(20 * int(mostLeft)) {
				return false
			}
		}
	}
	return true
}

func (p *pricer) fillOnward(stops, room int32) {
	c := &p.completion
	onward, least := c.onward[c.index(stops, room):], c.least[c.index(stops, room):]
	for at := range p.places {
		place := &p.places[at]
		if onward[at] = never; stops > 0 && room >= place.room {
			onward[at] = place.reduced + c.at(stops-1, room-place.room)[at].best
		}
		if at%blockSize == 0 || onward[at] < least[at/blockSize] {
			least[at/blockSize] = onward[at]
		}
	}
}

// worthTrying is a bundle's arcs, or none if no way on through them can cost less than a limit.
func (p *pricer) worthTrying(b *bundle, least []float64, limit float64) []arc {
	if p.work++; b.least+least[b.block] >= limit {
		return nil
	}
	p.work += len(b.arcs)
	return b.arcs
}

func (p *pricer) cheapestPath(w path, from, stops, room int32) path {
	c := &p.completion
	onward, least, bundles := c.onward[c.index(stops, room):], c.least[c.index(stops, room):], p.places[from].bundles
	for i := range bundles {
		for _, arc := range p.worthTrying(&bundles[i], least, w.second) {
			cost := float64(arc.cost) + onward[arc.to]
			if cost >= w.second {
				continue
			}
			to := &p.places[arc.to]
			if next := &c.at(stops-1, room-to.room)[arc.to]; next.via == from {
				cost = float64(arc.cost) + to.reduced + next.second
			}
			if cost < w.best {
				w = path{cost, w.best, arc.to}
			} else if cost < w.second {
				w.second = cost
			}
		}
	}
	return w
}
