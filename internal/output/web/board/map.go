package board

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/solver/model"
)

// mapSize is the longer side of the box that holds all sites, in the drawing's units.
const mapSize = 1000

// Map has the routes as straight lines in the Web Mercator projection, which street tiles use too.
type Map struct {
	ViewBox string
	// A point of the drawing, divided by Scale and added to the origin, is a point of
	// the world, which is a square with sides of 1.
	OriginX, OriginY, Scale float64
	Routes                  []Route
	Depots                  []Point[*report.Site]
	Waiting                 []Point[*Waiting]
	// Missing counts the stops that have no coordinates.
	Missing int

	lon float64
}

// Route is a trip on the map. Loop is all of it, and Between only the way from its first stop to its last.
type Route struct {
	*Card
	Loop, Between string
	Points        []Point[*Stop]
}

// Point is something that has a place on the map.
type Point[T any] struct {
	Of   T
	X, Y float64
}

func newMap(b *Board) *Map {
	var depots, stations []*report.Site
	for _, card := range b.Cards {
		for _, depot := range []*report.Site{card.Origin, card.From, card.To} {
			if depot != nil && depot.Position != nil && !slices.Contains(depots, depot) {
				depots = append(depots, depot)
			}
		}
		for _, stop := range card.Stops {
			stations = append(stations, stop.Site)
		}
	}
	m := &Map{Missing: len(stations)}
	for _, w := range b.Waiting {
		stations = append(stations, w.Site)
	}
	if stations = slices.DeleteFunc(stations, func(s *report.Site) bool { return s.Position == nil }); len(stations) == 0 {
		return nil
	}
	m.fit(slices.Concat(stations, depots))
	for _, depot := range depots {
		m.Depots = append(m.Depots, point(m, depot, depot))
	}
	for _, w := range b.Waiting {
		if w.Site.Position != nil {
			m.Waiting = append(m.Waiting, point(m, w, w.Site))
		}
	}
	for _, card := range b.Cards {
		m.addRoute(card)
	}
	return m
}

func (m *Map) addRoute(card *Card) {
	route := Route{Card: card}
	var sites []*report.Site
	for _, stop := range card.Stops {
		if stop.Site.Position != nil {
			sites, route.Points = append(sites, stop.Site), append(route.Points, point(m, stop, stop.Site))
			m.Missing--
		}
	}
	route.Between, route.Loop = m.line(sites), m.line(slices.Concat([]*report.Site{card.Origin, card.From}, sites, []*report.Site{card.To}))
	m.Routes = append(m.Routes, route)
}

func (m *Map) line(sites []*report.Site) string {
	var text strings.Builder
	for _, site := range sites {
		if site != nil && site.Position != nil {
			p := point(m, site, site)
			fmt.Fprintf(&text, "%.2f,%.2f ", p.X, p.Y)
		}
	}
	return text.String()
}

func point[T any](m *Map, of T, site *report.Site) Point[T] {
	x, y := m.inWorld(*site.Position)
	return Point[T]{of, (x - m.OriginX) * m.Scale, (y - m.OriginY) * m.Scale}
}

// inWorld takes the short way from the first site, also across the date line.
func (m *Map) inWorld(p model.Position) (x, y float64) {
	const edge = 85.05 // the latitude at which the square ends
	lon, lat := m.lon+math.Remainder(p.Lon-m.lon, 360), min(max(p.Lat, -edge), edge)
	return lon/360 + 0.5, 0.5 - math.Asinh(math.Tan(lat*math.Pi/180))/(2*math.Pi)
}

func (m *Map) fit(sites []*report.Site) {
	m.lon = sites[0].Position.Lon
	m.OriginX, m.OriginY = m.inWorld(*sites[0].Position)
	right, bottom := m.OriginX, m.OriginY
	for _, site := range sites {
		x, y := m.inWorld(*site.Position)
		m.OriginX, m.OriginY, right, bottom = min(m.OriginX, x), min(m.OriginY, y), max(right, x), max(bottom, y)
	}
	const (
		leastSide = 1.0 / 20000 // two kilometres at the equator
		margin    = 0.07 * mapSize
	)
	m.Scale = mapSize / max(right-m.OriginX, bottom-m.OriginY, leastSide)
	m.ViewBox = fmt.Sprintf("%.0f %.0f %.0f %.0f", -margin, -margin, (right-m.OriginX)*m.Scale+2*margin, (bottom-m.OriginY)*m.Scale+2*margin)
}
