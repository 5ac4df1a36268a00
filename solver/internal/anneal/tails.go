package anneal

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// A ruin leaves gaps in routes that lie near each other. Joining the stops before one gap
// to those after another exchanges two tails (2-opt*), with the room and the time that the
// ruin has freed. Placing stops one by one would never move so many together.

// tail is a route's visits, cut at its gap.
type tail struct {
	visits []*routing.Visit
	// The gap's trip has the deliveries from first to end, and the gap is before at.
	first, at, end int
	// The litres of that trip before the gap, and after it.
	ahead, behind model.Litres
}

func (s *state) tailOf(r *route, buffer *[]*routing.Visit) (t tail, ok bool) {
	if r.gap == 0 || r.empty() || s.in.Divisible && r.class.MaxTrips > 1 || int(r.gap) >= len(r.stops) || r.stops[r.gap-1].Role == routing.Park {
		return t, false
	}
	*buffer = r.visits((*buffer)[:0])
	t = tail{visits: *buffer, first: int(r.gap) - 1, at: int(r.gap) - 1, end: int(r.gap) - 1}
	for ; t.visits[t.first-1].Role == routing.Deliver; t.first-- {
		t.ahead += t.visits[t.first-1].Litres
	}
	for ; t.end < len(t.visits) && t.visits[t.end].Role == routing.Deliver; t.end++ {
		t.behind += t.visits[t.end].Litres
	}
	return t, !t.visits[t.first].Locked
}

// crossTails exchanges the tails of two ruined routes where that looks legal, or gives
// the tail of one to an idle truck. It reports false if it has left the move half made.
func (s *state) crossTails() bool {
	count := len(s.touchLog)
	i := s.random.Below(count)
	a := &s.routes[s.touchLog[i]]
	p, ok := s.tailOf(a, &s.moved)
	if !ok {
		return true
	}
	if count == 1 || s.random.Float() < newTailRate {
		c := a.class
		if s.freeMask[c.ID] == 0 || p.at == p.first || p.at == p.end || c.MaxTrips > 1 {
			return true
		}
		s.visits = append(append(s.visits[:0], p.visits[p.first-1]), p.visits[p.at:]...)
		return s.try(a, c, p.visits[:p.at]) && s.try(s.spare(), c, s.visits)
	}
	b := &s.routes[s.touchLog[(i+1+s.random.Below(count-1))%count]]
	q, ok := s.tailOf(b, &s.target)
	if !ok {
		return true
	}
	if !s.in.Timed && s.random.Next()&1 == 0 {
		slices.Reverse(q.visits[q.first:q.end])
		q.at, q.ahead, q.behind = q.first+q.end-q.at, q.behind, q.ahead
	}
	if p.ahead+q.behind > a.class.Room || q.ahead+p.behind > b.class.Room ||
		int32(p.at-p.first+q.end-q.at) > a.class.MaxStops || int32(q.at-q.first+p.end-p.at) > b.class.MaxStops {
		return true
	}
	if s.in.Timed && (!s.reaches(&a.stops[a.gap-1], &b.stops[b.gap]) || !s.reaches(&b.stops[b.gap-1], &a.stops[a.gap])) {
		return true
	}
	if len(a.class.Duties)+len(b.class.Duties) == 2 && s.random.Float() < dayTailRate {
		p.end, q.end = len(p.visits), len(q.visits)
	}
	if !s.try(a, a.class, s.joined(a.class, &p, &q)) {
		return true
	}
	return s.try(b, b.class, s.joined(b.class, &q, &p))
}

// reaches reports whether a truck that leaves one stop is at another in time.
func (s *state) reaches(from, to *stop) bool {
	return from.leave+s.in.Seconds[s.in.At(from.node, to.node)] <= to.latest
}

// joined lists a route's visits with another's tail in the place of its own.
func (s *state) joined(c *routing.Class, own, other *tail) []*routing.Visit {
	s.visits = append(append(append(s.visits[:0], own.visits[:own.at]...), other.visits[other.at:other.end]...), own.visits[own.end:]...)
	return tidy(c.Adapt(s.visits[:0], s.visits))
}
