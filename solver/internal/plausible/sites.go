package plausible

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Distances in km along the great circle. A station's is that to its nearest depot,
// and the usual one is the median of those.
const (
	earthRadiusKm = 6371.0088
	// A station is far off beyond farKm, if that is also farTimes the usual distance.
	farKm, farTimes = 150, 8
	// It cannot be right beyond wrongKm and wrongTimes the usual, or beyond neverKm.
	wrongKm, wrongTimes, neverKm = 600, 15, 2000
	// Lat and lon are swapped where swapping them back brings a far site this many times nearer.
	swapTimes = 4
)

// point is a position on the unit sphere.
type point struct{ x, y, z float64 }

func pointAt(lat, lon float64) point {
	sinLat, cosLat := math.Sincos(lat * math.Pi / 180)
	sinLon, cosLon := math.Sincos(lon * math.Pi / 180)
	return point{cosLat * cosLon, cosLat * sinLon, sinLat}
}

func (p point) chord2(q point) float64 {
	return (p.x-q.x)*(p.x-q.x) + (p.y-q.y)*(p.y-q.y) + (p.z-q.z)*(p.z-q.z)
}

func chordKm(chord2 float64) float64 {
	return 2 * math.Asin(min(1, math.Sqrt(chord2)/2)) * earthRadiusKm
}

// site is a depot or a station that has coordinates.
type site struct {
	kind, code string
	index      int // among the depots or the stations
	model.Position
	point
}

// placed lists the sites whose coordinates are on the globe. Validation refuses the others.
func (s *screening) placed() (depots, stations []site) {
	add := func(list []site, kind, code string, index int, p *model.Position) []site {
		if p == nil || !(math.Abs(p.Lat) <= 90 && math.Abs(p.Lon) <= 180) {
			return list
		}
		return append(list, site{kind, code, index, *p, pointAt(p.Lat, p.Lon)})
	}
	for i, d := range s.Depots {
		depots = add(depots, "depot", d.Code, i, d.Position)
	}
	for i, station := range s.Stations {
		stations = add(stations, "station", station.Code, i, station.Position)
	}
	return depots, stations
}

// nearestKm is the distance to the nearest of the sites, apart from the one named.
func nearestKm(from point, sites []site, except string) float64 {
	least := math.Inf(1)
	for i := range sites {
		if sites[i].code != except {
			least = min(least, from.chord2(sites[i].point))
		}
	}
	return chordKm(least)
}

// swappedKm is nearestKm for a site with its lat and lon exchanged.
func (at site) swappedKm(sites []site) float64 {
	if math.Abs(at.Lon) > 90 {
		return math.Inf(1)
	}
	return nearestKm(pointAt(at.Lon, at.Lat), sites, at.code)
}

func (at site) isZero() bool { return at.Position == model.Position{} }

// sites takes away the coordinates that cannot be right. Such a site is still served if its roads are listed.
func (s *screening) sites() {
	depots, stations := s.placed()
	cloned := false
	setAside := func(at site, why string, args ...any) bool {
		if !cloned {
			s.Depots, s.Stations, cloned = slices.Clone(s.Depots), slices.Clone(s.Stations), true
		}
		if at.kind == "depot" {
			s.Depots[at.index].Position = nil
		} else {
			s.Stations[at.index].Position = nil
		}
		s.doubt(at.code, "%s %s is at lat %v, lon %v, "+why+"; until its coordinates are corrected, only listed roads lead to it",
			append([]any{at.kind, at.code, at.Lat, at.Lon}, args...)...)
		return true
	}

	// 0,0 is what an empty cell becomes on its way through other programs.
	if others := slices.DeleteFunc(slices.Concat(depots, stations), site.isZero); len(others) == 0 && len(stations) > 0 && len(depots) > 0 ||
		len(others) > 0 && nearestKm(pointAt(0, 0), others, "") > wrongKm {
		zero := func(at site) bool { return at.isZero() && setAside(at, "which is in the Atlantic") }
		depots, stations = slices.DeleteFunc(depots, zero), slices.DeleteFunc(stations, zero)
	}

	// Two stations that are near each other outvote a depot.
	if slices.ContainsFunc(stations, func(at site) bool { return nearestKm(at.point, stations, at.code) < farKm }) {
		depots = slices.DeleteFunc(depots, func(at site) bool {
			switch km := nearestKm(at.point, stations, ""); {
			case km > 2*farKm && at.swappedKm(stations) < min(km/swapTimes, farKm/2):
				return setAside(at, "%.0f km from the nearest station: its lat and lon look swapped, or else all of theirs", km)
			case km > neverKm:
				return setAside(at, "%.0f km from the nearest station", km)
			}
			return false
		})
	}
	anchors, anchor := depots, "the nearest depot"
	if len(depots) == 0 && len(stations) > 2 {
		anchors, anchor = []site{middle(stations)}, "the other stations"
	}
	if len(anchors) == 0 || len(stations) == 0 {
		return
	}

	distances := make([]float64, len(stations))
	for i, at := range stations {
		distances[i] = nearestKm(at.point, anchors, "")
	}
	// Stations that cannot be right have no say in what is usual, though they may be most.
	usual := median(slices.DeleteFunc(slices.Clone(distances), func(km float64) bool { return km > neverKm }))
	var far examples
	for i, at := range stations {
		switch km := distances[i]; {
		case km <= farKm:
		case km > min(neverKm, swapTimes*usual) && at.swappedKm(anchors) < min(km/swapTimes, max(farKm/2, 3*usual)):
			setAside(at, "%.0f km from %s: its lat and lon look swapped", km, anchor)
		case km > min(neverKm, max(wrongKm, wrongTimes*usual)):
			setAside(at, "%.0f km from %s", km, anchor)
		case km > wrongKm, km > farTimes*usual && nearestKm(at.point, stations, at.code) > farKm/2:
			far.add("station %s is %.0f km from %s", at.code, km, anchor)
		}
	}
	s.report(&far, "%s, which is far: check the coordinates")
}

// middle is a place amid most of the sites, wherever the others are.
func middle(sites []site) site {
	along := func(axis func(site) float64) float64 {
		values := make([]float64, len(sites))
		for i, at := range sites {
			values[i] = axis(at)
		}
		return median(values)
	}
	p := point{along(func(at site) float64 { return at.x }), along(func(at site) float64 { return at.y }), along(func(at site) float64 { return at.z })}
	return slices.MinFunc(sites, func(a, b site) int { return cmp.Compare(a.chord2(p), b.chord2(p)) })
}

// median sorts the values, and gives the lower of two in the middle, or 0 for none.
func median(values []float64) float64 {
	if slices.Sort(values); len(values) == 0 {
		return 0
	}
	return values[(len(values)-1)/2]
}
