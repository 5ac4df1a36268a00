package model

import "math"

// Leg is the drive from one site to another.
type Leg struct {
	Distance Metres
	Toll     Money
	Time     Seconds
	// Estimated says there is no road, and coordinates gave the distance.
	Estimated bool
}

const earthRadiusMetres = 6_371_008.8

// Leg reports the drive between two sites, and false if it cannot be driven. With
// neither a road nor coordinates, it is the shortest way through other sites.
func (d *Day) Leg(from, to int) (Leg, bool) {
	if leg, ok := d.directLeg(from, to); ok {
		return leg, true
	}
	return d.detours.leg(from, to)
}

func (d *Day) directLeg(from, to int) (Leg, bool) {
	if from == to {
		return Leg{}, true
	}
	at := d.roads.find(from, to)
	if at < 0 {
		at = d.roads.find(to, from)
	}
	var leg Leg
	switch a, b := &d.points[from], &d.points[to]; {
	case at >= 0:
		road := &d.Roads[at]
		leg = Leg{Distance: road.Distance, Toll: road.Toll}
		if road.Time != nil {
			leg.Time = *road.Time
			return leg, true
		}
	case len(d.Matrix) > 0:
		leg.Distance = Metres(d.Matrix[from*len(d.points)+to])
	case a.known && b.known:
		dx, dy, dz := a.x-b.x, a.y-b.y, a.z-b.z
		angle := 2 * math.Asin(min(1, math.Sqrt(dx*dx+dy*dy+dz*dz)/2))
		leg = Leg{Distance: Metres(angle*earthRadiusMetres*d.Rules.RoadFactor + 0.5), Estimated: true}
	default:
		return Leg{}, false
	}
	// Rounded up, so that a plan is never late by the seconds rounded away.
	leg.Time = Seconds(math.Ceil(float64(leg.Distance)*3.6/d.Rules.SpeedKmh - 1e-6))
	return leg, true
}

// point is a position on the unit sphere.
type point struct {
	x, y, z float64
	known   bool
}

func newPoint(p *Position) point {
	if p == nil {
		return point{}
	}
	sinLat, cosLat := math.Sincos(p.Lat * math.Pi / 180)
	sinLon, cosLon := math.Sincos(p.Lon * math.Pi / 180)
	return point{cosLat * cosLon, cosLat * sinLon, sinLat, true}
}

// roadIndex finds a road by its ends: in a table where roads are dense, else in a map.
type roadIndex struct {
	sites  int
	table  []int32 // index + 1
	sparse map[int]int32
}

func newRoadIndex(sites, roads int) roadIndex {
	if roads*16 >= sites*sites {
		return roadIndex{sites: sites, table: make([]int32, sites*sites)}
	}
	return roadIndex{sites: sites, sparse: make(map[int]int32, roads)}
}

func (r *roadIndex) add(from, to, index int) bool {
	if r.find(from, to) >= 0 {
		return false
	}
	if r.table != nil {
		r.table[from*r.sites+to] = int32(index + 1)
	} else {
		r.sparse[from*r.sites+to] = int32(index + 1)
	}
	return true
}

func (r *roadIndex) find(from, to int) int {
	if r.table != nil {
		return int(r.table[from*r.sites+to]) - 1
	}
	if len(r.sparse) == 0 {
		return -1
	}
	return int(r.sparse[from*r.sites+to]) - 1
}
