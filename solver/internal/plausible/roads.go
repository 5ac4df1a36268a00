package plausible

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

const (
	// nearKm is the distance within which coordinates say nothing of a road.
	nearKm = 2
	// A road is suspect beyond longTimes the great circle plus longKm: more than the way round a fjord.
	longTimes, longKm = 5, 60
	// Where most are metresTimes the great circle, their unit is wrong. A few may mean "do not drive here".
	metresTimes = 100
	// No road is shorter than the great circle, but coordinates are rough.
	shortTimes = 0.8
	// Roads that are mostly below this share of the great circle are not in km.
	milesTimes = 0.97
	// The speeds of a lorry, in km/h.
	slowest, fastest = 3, 200
)

// roadFindings are the roads that look wrong, by the way in which they do.
type roadFindings struct {
	metres, zero, noTime, long, short, slow, fast examples
	// measured counts the roads that coordinates can judge, and shorter those below milesTimes.
	measured, shorter int
	inMetres          bool
}

// roads takes away the distances and times that cannot be right, so that the way back,
// the coordinates or the usual speed stand in for them.
func (s *screening) roads() {
	if len(s.Roads) == 0 {
		return
	}
	depots, stations := s.placed()
	points := map[string]point{}
	for _, at := range slices.Concat(depots, stations) {
		points[at.code] = at.point
	}
	// straight is the great circle, and below 0 where it is not known.
	straight := func(road *model.Road) float64 {
		if a, known := points[road.From]; known {
			if b, known := points[road.To]; known {
				return chordKm(a.chord2(b))
			}
		}
		return -1
	}
	back, f := s.waysBack(), roadFindings{inMetres: s.mostlyInMetres(straight)}
	var kept []model.Road // nil until a road is changed
	for i, road := range s.Roads {
		var reverse *model.Road
		if hasZero(road) {
			reverse = back[[2]string{road.To, road.From}]
		}
		keep := road.From == road.To || f.judgeDistance(road, reverse, straight(&road))
		if keep && road.From != road.To && road.Time != nil {
			road.Time = f.judgeTime(road, reverse)
		}
		if kept == nil && (!keep || road != s.Roads[i]) {
			kept = append(make([]model.Road, 0, len(s.Roads)), s.Roads[:i]...)
		}
		if kept != nil && keep {
			kept = append(kept, road)
		}
	}
	if kept != nil {
		s.Roads = kept
	}
	s.report(&f.metres, "some roads are far longer than the straight line, as if given in metres, and are estimated from coordinates instead: %s")
	s.report(&f.zero, "some roads of 0 km join sites that lie apart, and are taken as not filled in: %s")
	s.report(&f.noTime, "some roads take 0 minutes, which is taken as not filled in: %s")
	s.report(&f.long, "some roads are far longer than the straight line; check them and their sites' coordinates: %s")
	if f.measured >= 3 && f.shorter*4 > f.measured*3 {
		s.doubt("", "most roads are shorter than the straight line between their sites; are they in miles, or in minutes?")
	} else {
		s.report(&f.short, "some roads are shorter than the straight line; check them and their sites' coordinates: %s")
	}
	s.report(&f.slow, "some roads are slower than walking; are their minutes seconds? %s")
	s.report(&f.fast, "some roads are faster than any truck; are their minutes hours, or their km metres? %s")
}

// mostlyInMetres judges by a sample of the roads.
func (s *screening) mostlyInMetres(straight func(*model.Road) float64) bool {
	votes := 0
	for i := 0; i < len(s.Roads); i += 1 + len(s.Roads)/1000 {
		if km, direct := s.Roads[i].Distance.Km(), straight(&s.Roads[i]); km > 0 && direct > 0.1 && km > metresTimes*direct {
			votes++
		} else if km > 0 && direct > 0.1 {
			votes--
		}
	}
	return votes > 0
}

func hasZero(road model.Road) bool {
	return road.From != road.To && (road.Distance == 0 || road.Time != nil && *road.Time == 0)
}

// waysBack finds the reverse of each road that has a zero.
func (s *screening) waysBack() map[[2]string]*model.Road {
	back := map[[2]string]*model.Road{}
	for _, road := range s.Roads {
		if hasZero(road) {
			back[[2]string{road.To, road.From}] = nil
		}
	}
	for i := 0; i < len(s.Roads) && len(back) > 0; i++ {
		ends := [2]string{s.Roads[i].From, s.Roads[i].To}
		if _, wanted := back[ends]; wanted {
			back[ends] = &s.Roads[i]
		}
	}
	return back
}

// judgeDistance reports whether a road can stay. The great circle is below 0 where it is not known.
func (f *roadFindings) judgeDistance(road model.Road, reverse *model.Road, direct float64) bool {
	const against = "%s to %s has %.1f km against %.1f"
	km := road.Distance.Km()
	switch {
	case km == 0 && (direct > nearKm || reverse != nil && reverse.Distance.Km() > nearKm):
		f.zero.add("%s to %s", road.From, road.To)
		return false
	case direct < 0, km < 0, road.Distance > model.MaxDistance:
		return true
	case f.inMetres && km > metresTimes*direct:
		f.metres.add(against, road.From, road.To, km, direct)
		return false
	case km > longTimes*direct+longKm:
		f.long.add(against, road.From, road.To, km, direct)
	case km < shortTimes*direct-nearKm:
		f.short.add(against, road.From, road.To, km, direct)
	}
	if direct > nearKm {
		if f.measured++; km < milesTimes*direct {
			f.shorter++
		}
	}
	return true
}

// judgeTime gives the time that a road is to have.
func (f *roadFindings) judgeTime(road model.Road, reverse *model.Road) *model.Seconds {
	const takes = "%s to %s takes %.4g minutes for %.1f km"
	switch km, minutes := road.Distance.Km(), road.Time.Minutes(); {
	case minutes == 0 && km > nearKm:
		f.noTime.add("%s to %s", road.From, road.To)
		if reverse != nil && !hasZero(*reverse) {
			return reverse.Time
		}
		return nil
	case minutes > 120 && km < slowest*minutes/60:
		f.slow.add(takes, road.From, road.To, minutes, km)
	case minutes > 0 && km > nearKm+fastest*minutes/60:
		f.fast.add(takes, road.From, road.To, minutes, km)
	}
	return road.Time
}
