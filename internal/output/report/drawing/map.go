package drawing

import (
	"math"
	"slices"
	"strconv"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/solver/model"
)

const (
	mapWidth, mapMargin = 600.0, 30.0
	mapLow, mapHigh     = 260.0, 520.0
	routeColours        = 8
	// namedStations and namedRoutes are the most that can be labelled and still be read.
	namedStations, namedRoutes = 40, 12
	kmPerDegree                = 111.195
)

// Map draws the routes as straight lines between their stops, north up.
type Map struct {
	Height           float64
	Routes           []route
	Depots, Unserved []mark
	Labels           []label
	// Crowded drops the stations' labels and the key.
	Crowded bool
	// Missing counts the stops that have no coordinates.
	Missing int
	// ScaleTo is where the scale bar ends, and ScaleY its level.
	ScaleTo, ScaleY float64
	ScaleText       string
}

type route struct {
	Title, Anchor string
	Colour        int
	Round         bool
	// Loop is the whole way; Between only from the first stop to the last.
	Loop, Between string
	Stops         []mark
}

type mark struct {
	point
	Site *report.Site
}

// NewMap is nil unless a station of the plan has coordinates.
func NewMap(d *report.Day) *Map {
	tours := d.Tours()
	var depots, stations, passed, unserved []*report.Site
	for _, t := range tours {
		for _, depot := range []*report.Site{t.Origin, t.From, t.To} {
			if depot != nil && !slices.Contains(depots, depot) {
				depots = append(depots, depot)
			}
		}
		stations, passed = append(stations, stationsOf(t)...), append(passed, pathOf(t)...)
	}
	for _, u := range d.Plan.Unserved {
		unserved = append(unserved, d.Site(u.Station))
	}
	if len(positions(stations)) == 0 {
		return nil
	}

	s := &Map{Crowded: len(stations) > namedStations || len(tours) > namedRoutes, Missing: len(stations) - len(positions(stations))}
	project := s.fit(positions(slices.Concat(passed, unserved)), d.Units.Distances())
	marks := func(sites []*report.Site) (list []mark, path []point) {
		for _, site := range sites {
			if site.Position != nil {
				list, path = append(list, mark{project(*site.Position), site}), append(path, project(*site.Position))
			}
		}
		return list, path
	}
	s.Depots, _ = marks(depots)
	s.Unserved, _ = marks(slices.Compact(unserved))
	for i, t := range tours {
		stops, between := marks(stationsOf(t))
		_, loop := marks(pathOf(t))
		s.Routes = append(s.Routes, route{t.Title(), t.Anchor(), i % routeColours, t.IsRound, points(loop), points(between), stops})
	}
	s.label()
	return s
}

func stationsOf(t *report.Tour) []*report.Site {
	var sites []*report.Site
	for _, v := range t.Visits {
		sites = append(sites, v.Site)
	}
	return sites
}

// pathOf lists every site that a tour passes, in order.
func pathOf(t *report.Tour) []*report.Site {
	path := []*report.Site{t.From}
	if t.Origin != nil {
		path = []*report.Site{t.Origin, t.From}
	}
	for _, v := range t.Visits {
		for _, code := range v.Via {
			path = append(path, t.Day.Site(code))
		}
		path = append(path, v.Site)
	}
	return append(path, t.To)
}

func positions(sites []*report.Site) []model.Position {
	var list []model.Position
	for _, s := range sites {
		if s.Position != nil {
			list = append(list, *s.Position)
		}
	}
	return list
}

// fit sizes the map to the positions, and gives the projection onto it.
func (s *Map) fit(all []model.Position, unit show.Measure) func(model.Position) point {
	origin := all[0]
	inKm := func(p model.Position) point {
		east := math.Remainder(p.Lon-origin.Lon, 360) // the short way, also across the date line
		return point{east * kmPerDegree * math.Cos(origin.Lat*math.Pi/180), (origin.Lat - p.Lat) * kmPerDegree}
	}
	var low, high point
	for _, p := range all {
		at := inKm(p)
		low, high = point{min(low.X, at.X), min(low.Y, at.Y)}, point{max(high.X, at.X), max(high.Y, at.Y)}
	}
	const leastKm = 1
	scale := min((mapWidth-2*mapMargin)/max(high.X-low.X, leastKm), (mapHigh-2*mapMargin)/max(high.Y-low.Y, leastKm))
	drawn := max((high.Y-low.Y)*scale+2*mapMargin, mapLow)
	bar := roundStep(50 / scale / unit.Size)
	s.Height, s.ScaleY, s.ScaleTo = drawn+16, drawn+4, 12+bar*unit.Size*scale
	s.ScaleText = strconv.FormatFloat(bar, 'g', 6, 64) + " " + unit.Sign
	return func(p model.Position) point {
		at := inKm(p)
		return point{mapWidth/2 + (at.X-(low.X+high.X)/2)*scale, drawn/2 + (at.Y-(low.Y+high.Y)/2)*scale}
	}
}
