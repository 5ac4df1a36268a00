package anneal

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// One replica may have found the best routes for one town, and another for the next. A graft
// takes a group of routes from another replica in the place of those that serve about the
// same stations, and is then judged like any move. So the population pools what it finds.

// donor is a replica's routes, with the route of each station that is served whole, or else -1.
type donor struct {
	routes  []routing.Route
	routeOf []int32
}

// overlap is how the donor's chosen routes lie over the state's own.
type overlap struct {
	chosen, met []int32
	covered     []int32  // by own route: its stations that are on a chosen one
	grafted     []uint64 // by station: the move in which it was on a chosen one
}

// listDonors shows the replicas each other's routes. A schedule of fixed length is the thesis's, and has no grafts.
func (s *Search) listDonors() {
	if len(s.replicas) == 1 || s.replicas[0].stepLength > 0 || s.locks {
		return
	}
	donors := make([]donor, len(s.replicas))
	for i, replica := range s.replicas {
		d := donor{routes: replica.current(nil), routeOf: slices.Repeat([]int32{-1}, int(s.in.N))}
		for at, r := range d.routes {
			if !slices.ContainsFunc(r.Visits, func(v *routing.Visit) bool { return v.Role == routing.Deliver && v != s.in.Stations[v.Node].Whole }) {
				for node := range stationsOf(r.Visits) {
					d.routeOf[node] = int32(at)
				}
			}
		}
		donors[i], replica.donors = d, donors
	}
}

func stationsOf(visits []*routing.Visit) func(func(int32) bool) {
	return func(yield func(int32) bool) {
		for _, v := range visits {
			if v.Role == routing.Deliver && !yield(v.Node) {
				return
			}
		}
	}
}

func (r *route) stations() (count int32) {
	for i := range r.trips {
		count += r.trips[i].stops
	}
	return count
}

// graft is the move.
func (s *state) graft(threshold float64) bool {
	d := &s.donors[s.random.Below(len(s.donors))]
	chosen := s.chooseGraft(d, threshold)
	if len(chosen) == 0 {
		return false
	}
	s.pending = s.pending[:0]
	s.uncover()
	for _, at := range chosen {
		s.cover(&d.routes[at])
		for node := range stationsOf(d.routes[at].Visits) {
			s.lift(node)
		}
	}
	// What is left of a route that has lost most of its stations is placed anew.
	s.pending = s.pending[:0]
	for _, id := range s.met {
		r := &s.routes[id]
		for i := 0; 2*s.covered[id] > r.stations() && i < len(r.stops); i++ {
			if node := r.stops[i].node; node < s.in.N {
				s.lift(node)
			}
		}
		s.close(r)
	}
	for _, at := range chosen {
		if r := &d.routes[at]; s.freeMask[r.Type.Class.ID] == 0 || !s.try(s.spare(), r.Type.Class, r.Visits) {
			return false
		}
	}
	return s.recreate(threshold, false)
}

func (s *state) uncover() {
	for _, id := range s.met {
		s.covered[id] = 0
	}
	s.met = s.met[:0]
}

// cover adds a donor's route to the overlap.
func (s *state) cover(r *routing.Route) {
	for node := range stationsOf(r.Visits) {
		s.grafted[node] = s.move
		if id := s.routeOf[node]; id >= 0 {
			if s.covered[id]++; s.covered[id] == 1 {
				s.met = append(s.met, id)
			}
		}
	}
}

// chooseGraft grows a group of the donor's routes from a random one, so that it covers own routes
// ever more fully. It returns the stage that promises most, or none if none promises to pass the threshold.
func (s *state) chooseGraft(d *donor, threshold float64) []int32 {
	s.uncover()
	s.chosen = s.chosen[:0]
	best, least, cost := 0, threshold, 0.0
	most := 1 + int(graftShare*s.random.Float()*float64(len(d.routes)))
	for next := d.routeOf[s.random.Below(len(d.routeOf))]; next >= 0 && len(s.chosen) <= min(most, mostGrafted); {
		s.chosen, cost = append(s.chosen, next), cost+d.routes[next].Cost
		s.cover(&d.routes[next])
		// Each station is taken to bear an even share of its route's cost, and each stray to add to it.
		rise, fullest, share := cost, (*route)(nil), 0.0
		for _, id := range s.met {
			r := &s.routes[id]
			covered, all := s.covered[id], r.stations()
			part := float64(covered) / float64(all)
			rise += strayLegs*s.meanLeg*float64(min(covered, all-covered)) - part*r.cost
			if covered < all && part > share {
				fullest, share = r, part
			}
		}
		if rise < least && (fullest != nil || rise < -routing.Tolerance || rise > routing.Tolerance) {
			best, least = len(s.chosen), rise
		}
		next = -1
		for i := 0; fullest != nil && next < 0 && i < len(fullest.stops); i++ {
			if node := fullest.stops[i].node; node < s.in.N && s.grafted[node] != s.move {
				next = d.routeOf[node]
			}
		}
	}
	return s.chosen[:best]
}
