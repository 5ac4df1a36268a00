package bound

import (
	"cmp"
	"math"
	"slices"
)

const (
	leastViolation = 0.05
	// cutsAStation bounds the new cuts of one kind at a station, so that they spread over the day.
	cutsAStation = 3
	largestSet   = 128
	// leastLevel is the level from which a column is looked at for cuts.
	leastLevel = 0.003
)

// driven is a trip of the fractional solution.
type driven struct {
	stations []int32
	level    float64
}

// tripsAt lists the trips of the last solution by station.
func (m *master) tripsAt() [][]driven {
	tripsAt := make([][]driven, len(m.stations))
	for i, level := range m.levels {
		if trip := m.columns[m.active[i]].stations; level >= leastLevel {
			for _, s := range trip {
				tripsAt[s] = append(tripsAt[s], driven{trip, level})
			}
		}
	}
	return tripsAt
}

// violatedCuts finds the cuts that the last solution breaks most.
func (m *master) violatedCuts() []cut {
	tripsAt := m.tripsAt()
	overloaded := m.growSets(tripsAt, func(s *set) cut {
		trips := math.Ceil(s.load.most() - 1e-6)
		return cut{kind: capacity, target: trips, score: trips - s.entries - leastViolation}
	})
	return slices.Concat(m.spread(overloaded), m.spread(m.subsetRowCuts(tripsAt)))
}

func byScore(a, b cut) int { return cmp.Compare(b.score, a.score) }

// spread picks from the best cuts so that no few stations take all the places.
func (m *master) spread(cuts []cut) (chosen []cut) {
	slices.SortStableFunc(cuts, byScore)
	cuts = slices.CompactFunc(cuts, func(a, b cut) bool { return slices.Equal(a.stations, b.stations) })
	uses := make([]int, len(m.stations))
	for _, c := range cuts {
		var used int
		for _, s := range c.stations {
			used += uses[s]
		}
		if used < cutsAStation*len(c.stations) {
			chosen = append(chosen, c)
			for _, s := range c.stations {
				uses[s]++
			}
		}
	}
	return chosen
}

// subsetRowCuts tries each station with every two that often share its trips.
func (m *master) subsetRowCuts(tripsAt [][]driven) (cuts []cut) {
	together := make([]float64, len(m.stations))
	for a, trips := range tripsAt {
		var partners []int32
		clear(together)
		for _, trip := range trips {
			for _, b := range trip.stations {
				if together[b] += trip.level; int(b) != a && together[b] > 0.15 && !slices.Contains(partners, b) {
					partners = append(partners, b)
				}
			}
		}
		if !m.meter.Spend(int64(1 + len(partners)*len(partners)*len(trips)/100)) {
			return nil
		}
		for i, b := range partners {
			for _, c := range partners[:i] {
				violation := together[b] + together[c] - 1
				for _, trip := range tripsAt[b] {
					switch {
					case !slices.Contains(trip.stations, c):
					case slices.Contains(trip.stations, int32(a)):
						violation -= trip.level
					default:
						violation += trip.level
					}
				}
				if violation >= leastViolation {
					cuts = append(cuts, cut{subsetRow, slices.Sorted(slices.Values([]int32{int32(a), b, c})), 1, violation})
				}
			}
		}
	}
	return cuts
}

// load is the least part of a trip that stations take, by each of three measures:
// room, litres and stops.
type load [3]float64

func (l load) most() float64 { return max(l[0], l[1], l[2]) }

func (r *relaxation) leastLoads() []load {
	loads := slices.Repeat([]load{{never, never, never}}, len(r.stations))
	for _, v := range r.vehicles {
		for s, stop := range v.stops {
			if l := &loads[s]; stop.cost < never {
				*l = load{min(l[0], float64(stop.room)/float64(v.room)), min(l[1], stop.fill), min(l[2], 1/float64(v.maxStops))}
			}
		}
	}
	return loads
}

// set sums up some stations: their load, their prices, and how often the last solution enters them.
type set struct {
	load           load
	price, entries float64
}

// growSets grows a set from each station, always by the station that most often
// comes just before or after it, and keeps its best cut if that scores above zero.
// Stations that may be skipped stay out.
func (m *master) growSets(tripsAt [][]driven, cutOf func(*set) cut) (cuts []cut) {
	// links has the level of the legs between the set and each station outside it.
	links := make([]float64, len(m.stations))
	for seed := range int32(len(m.stations)) {
		var members, frontier []int32
		var sum set
		var best cut
		clear(links)
		for s := seed; m.stations[s].skip == never && len(members) < largestSet; {
			members, sum.price, sum.entries, links[s] = append(members, s), sum.price+m.prices[s], sum.entries+1-links[s], -never
			for i, part := range m.loads[s] {
				sum.load[i] += part
			}
			if c := cutOf(&sum); c.score > best.score {
				best = c
				best.stations = members
			}
			for _, trip := range tripsAt[s] {
				at := slices.Index(trip.stations, s)
				for _, next := range trip.stations[max(at-1, 0):min(at+2, len(trip.stations))] {
					if links[next] == 0 && m.stations[next].skip == never {
						frontier = append(frontier, next)
					}
					links[next] += trip.level
				}
			}
			if len(frontier) == 0 {
				break
			}
			s = slices.MaxFunc(frontier, func(a, b int32) int { return cmp.Compare(links[a], links[b]) })
			frontier = slices.DeleteFunc(frontier, func(other int32) bool { return other == s })
		}
		if !m.meter.Spend(int64(1 + len(members)/2)) {
			return nil
		}
		if best.score > 0 {
			best.stations = slices.Sorted(slices.Values(best.stations))
			cuts = append(cuts, best)
		}
	}
	return cuts
}
