package drawing

import (
	"slices"
	"unicode/utf8"

	"github.com/fuelplan/fuelplan/internal/output/report"
)

// label is a site's code, centred at X and standing on Y.
type label struct {
	point
	Text, Class string
}

type box struct{ left, top, right, bottom float64 }

func (a box) overlaps(b box) bool {
	return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom
}

// label puts each code at the first free corner of its mark. A station with no
// free corner goes without, and is named when pointed at.
func (s *Map) label() {
	const letter, height, gap, radius = 8.0, 12.0, 6.0, 4.0
	var stations []mark
	if !s.Crowded {
		stations = slices.Clone(s.Unserved)
		for _, r := range s.Routes {
			stations = append(stations, r.Stops...)
		}
	}
	marks := slices.Concat(s.Depots, stations)
	var taken []box
	for _, m := range marks {
		taken = append(taken, box{m.X - radius, m.Y - radius, m.X + radius, m.Y + radius})
	}
	named := map[*report.Site]bool{}
	for i, m := range marks {
		width := letter * float64(utf8.RuneCountInString(m.Site.Code))
		for _, corner := range []point{{gap, -gap - height}, {-gap - width, -gap - height}, {gap, gap}, {-gap - width, gap}} {
			b := box{m.X + corner.X, m.Y + corner.Y, m.X + corner.X + width, m.Y + corner.Y + height}
			if named[m.Site] || b.left < 0 || b.right > mapWidth || slices.ContainsFunc(taken, b.overlaps) {
				continue
			}
			class := "station"
			if i < len(s.Depots) {
				class = "home"
			}
			s.Labels = append(s.Labels, label{point{b.left + width/2, b.bottom - 1}, m.Site.Code, class})
			taken, named[m.Site] = append(taken, b), true
		}
	}
}
