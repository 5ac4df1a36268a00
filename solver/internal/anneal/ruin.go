package anneal

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// ruin removes strings of stops from trips that lie near each other, after
// Christiaens and Vanden Berghe's SISR, and lists them in s.pending.
func (s *state) ruin(seed int32) {
	longest := s.longestCut(len(s.members), len(s.active))
	strings := int(fewestStrings + s.random.Float()*moreStrings)

	// Passing over some of the nearest lets a trip meet partners beyond its closest few.
	near, skip := s.near[seed], s.random.Float()
	for i := -1; i < len(near) && strings > 0; i++ {
		v := seed
		if i >= 0 {
			v = near[i]
		}
		if s.postpones && s.routeOf[v] == unplaced && i < nearWaiting && s.in.Stations[v].Optional && s.random.Next()&1 == 0 {
			s.lift(v)
		}
		if s.routeOf[v] < 0 || i >= 0 && s.random.Float() < skip {
			continue
		}
		r := &s.routes[s.routeOf[v]]
		if r.touched == s.move && r.class.MaxTrips == 1 {
			continue
		}
		if at, t := r.find(v); !t.locked {
			s.cut(r, t, at, longest)
			strings--
		}
	}
}

// longestCut is the most stops in a string, where so many stations are on so many routes.
func (t *tables) longestCut(stations, routes int) float64 {
	perRoute := float64(stations) / float64(max(routes, 1))
	return min(max(min(perRoute, t.longestTrip)-shorterBy, leastLongest), longestString)
}

// cut removes a string that holds the stop at an index; some strings
// spare a run in their middle.
func (s *state) cut(r *route, t *trip, at int32, longest float64) {
	length := min(1+int32(s.random.Float()*min(float64(t.stops), longest)), t.stops)
	var spared, spareFrom int32
	if length > 1 && length < t.stops && s.random.Float() < spareRate {
		spared = min(1+int32(s.random.Exponential()*meanSpared), t.stops-length)
		spareFrom = 1 + int32(s.random.Below(int(length-1)))
	}
	span := length + spared
	earliest, last := max(t.first+1, at-span+1), min(at, t.first+t.stops-span+1)
	from := earliest + int32(s.random.Below(int(last-earliest+1)))
	for i := range span {
		if i < spareFrom || i >= spareFrom+spared {
			s.lift(r.stops[from+i].node)
		}
	}
	if length == t.stops {
		from = 0
	}
	s.close(r)
	r.gap = from
}

// lift takes a station off its route's books, and lists it to be placed again.
func (s *state) lift(node int32) {
	if s.routeOf[node] == unplaced && s.loggedIn[node] == s.move {
		return
	}
	if was, best := s.delivery(node), s.in.Stations[node].Best; was != best {
		s.change -= s.loss(node, was)
		s.assign(node, unplaced)
		if s.deliveries[node] = best; len(was.Visits) > 1 {
			s.strays = append(s.strays, node)
		}
	}
	s.assign(node, unplaced)
	s.pending = append(s.pending, node)
}

// takeOut lifts a station wherever it is, unless it is locked.
func (s *state) takeOut(node int32) {
	at := s.routeOf[node]
	if s.locked(node) {
		return
	}
	if s.lift(node); at >= 0 {
		s.close(&s.routes[at])
	}
}

// close drops the lifted visits from a route, and their stations' other visits from theirs.
func (s *state) close(r *route) {
	s.touch(r)
	s.compact(r)
	for at := len(s.active) - 1; len(s.strays) > 0 && at >= 0; at-- {
		other := &s.routes[s.active[at]]
		if slices.ContainsFunc(other.stops, func(at stop) bool { return slices.Contains(s.strays, at.node) }) {
			s.touch(other)
			s.compact(other)
		}
	}
	s.strays = s.strays[:0]
}

func (s *state) locked(node int32) bool {
	return s.locks && slices.ContainsFunc(s.delivery(node).Visits, func(v *routing.Visit) bool { return v.Locked })
}
