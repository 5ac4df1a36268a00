package anneal

// ruin removes strings of stops from trips that lie near each other, after
// Christiaens and Vanden Berghe's SISR, and lists them in s.pending.
func (s *state) ruin(seed int32) {
	perRoute := float64(len(s.members)) / float64(max(len(s.active), 1))
	longest := min(max(min(perRoute, s.longestTrip)-shorterBy, leastLongest), longestString)
	strings := int(fewestStrings + s.random.Float()*moreStrings)

	// Passing over some of the nearest lets a trip meet partners beyond its closest few.
	near, skip := s.near[seed], s.random.Float()
	for i := -1; i < len(near) && strings > 0; i++ {
		v := seed
		if i >= 0 {
			v = near[i]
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

// cut removes a string that holds the stop at an index; some strings
// spare a run in their middle.
func (s *state) cut(r *route, t *trip, at int32, longest float64) {
	length := min(1+int32(s.random.Float()*min(float64(t.stops), longest)), t.stops)
	var spared, spareFrom int32
	if length > 1 && length < t.stops && s.random.Float() < splitRate {
		spared = min(1+int32(s.random.Exponential()*meanSpared), t.stops-length)
		spareFrom = 1 + int32(s.random.Below(int(length-1)))
	}
	span := length + spared
	earliest, last := max(t.first+1, at-span+1), min(at, t.first+t.stops-span+1)
	from := earliest + int32(s.random.Below(int(last-earliest+1)))
	s.touch(r)
	for i := range span {
		if i < spareFrom || i >= spareFrom+spared {
			s.lift(r.stops[from+i].node)
		}
	}
	s.compact(r)
}

func (s *state) lift(v int32) {
	s.assign(v, unplaced)
	s.pending = append(s.pending, v)
}

// recall adds a visit that was left out, with the rest of its station, to those to place.
func (s *state) recall(v int32) {
	for s.routeOf[v] == unplaced && s.loggedIn[v] != s.move {
		s.lift(v)
		v = s.in.Sibling[v]
	}
}

// dropPartial takes out the served visits of split stations that have an
// unplaced one: a station gets all its orders or none.
func (s *state) dropPartial() {
	for _, v := range s.pending {
		if s.routeOf[v] != unplaced {
			continue
		}
		for other := s.in.Sibling[v]; other != v; other = s.in.Sibling[other] {
			if at := s.routeOf[other]; at >= 0 {
				s.touch(&s.routes[at])
				s.assign(other, unplaced)
				s.compact(&s.routes[at])
			}
		}
	}
}
