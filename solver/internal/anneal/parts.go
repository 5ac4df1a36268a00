package anneal

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// A station need not be served whole. It may get only some of its rows, and it may
// get them on several visits, where their windows or the settings allow that. A set
// of a station's rows is a mask, in which row i has bit i modulo 64.

// part is the visit that brings a set of a station's rows, and the delivery if it is the only one.
type part struct {
	visit *routing.Visit
	alone *routing.Delivery
	// shares says that the rows' windows allow one visit.
	shares bool
}

type partKey struct {
	rows  uint64
	node  int32
	leads bool
}

// maxParts bounds the parts that a thread remembers.
const maxParts = 1 << 16

func (s *state) part(key partKey) part {
	p, known := s.parts[key]
	if !known {
		st := &s.in.Stations[key.node]
		var rows []int
		for i, row := range st.Rows {
			if key.rows>>(i%64)&1 != 0 {
				rows = append(rows, row)
			}
		}
		if p.visit = st.Whole; !key.leads || !slices.Equal(rows, st.Together) {
			p.visit = s.in.NewVisit(key.node, s.in.Day.Items(rows), key.leads)
		}
		if p.alone, p.shares = st.Best, s.in.Day.ShareVisit(st.Site, rows); p.visit != st.Whole {
			p.alone = s.in.Delivery(key.node, []*routing.Visit{p.visit})
		}
		if len(s.parts) == maxParts {
			clear(s.parts)
		}
		s.parts[key] = p
	}
	return p
}

// inParts reports whether parts can cost less than the whole, though the whole could be served.
func (s *state) inParts(st *routing.Station) bool {
	return s.in.Day.Rules.SplitOrders && s.random.Float() < 2*s.splitRate || st.Tied || s.mayWait[st.Whole.Node]
}

// varies decides whether to try parts before the whole.
func (s *state) varies(st *routing.Station, short bool) bool {
	rate := 0.0
	if s.thorough {
		return false
	}
	if short || st.Tied || s.mayWait[st.Whole.Node] {
		rate = varyRate
	} else if s.in.Day.Rules.SplitOrders {
		rate = s.splitRate
	}
	return rate > 0 && s.random.Float() < rate
}

// placeParts serves as much of a station as it finds room for. With vary it aims for less, or for more visits.
func (s *state) placeParts(node int32, limit float64, vary bool) bool {
	st := &s.in.Stations[node]
	rest := ^uint64(0) >> (64 - min(len(st.Rows), 64))
	split := s.in.Day.Rules.SplitOrders
	if vary && (!split || s.random.Next()&1 == 0) || s.mayWait[node] && !s.thorough && s.random.Next()&1 == 0 {
		rest = cmp.Or(rest&s.random.Next(), rest&^s.optionalRows(st), rest)
	}
	limit += s.change
	var visits []*routing.Visit
	var last part
	for rest != 0 && (st.Divisible || visits == nil) {
		group := s.group(node, rest, split && vary)
		served := group
		for _, rows := range s.choices(node, group) {
			p := s.part(partKey{rows, node, visits == nil})
			if !split && slices.ContainsFunc(visits, func(v *routing.Visit) bool { return s.in.Day.ShareVisit(st.Site, slices.Concat(v.Rows, p.visit.Rows)) }) {
				continue
			}
			if placed := s.placeRows(p.visit, visits == nil, limit, vary); placed != nil {
				visits, last, served = append(visits, placed...), p, rows
				break
			}
		}
		rest &^= served
	}
	if visits == nil {
		s.assign(node, unplaced)
		return false
	}
	delivery := last.alone
	if len(visits) > 1 || visits[0] != last.visit {
		delivery = s.in.Delivery(node, visits)
	}
	r, _ := s.locate(visits[0])
	s.assign(node, r.id)
	s.deliveries[node] = delivery
	s.change += s.loss(node, delivery)
	return true
}

// placeRows places a visit as it is, or else in pieces, while the move's change stays under the limit.
func (s *state) placeRows(v *routing.Visit, leads bool, limit float64, vary bool) (pieces []*routing.Visit) {
	split, cut := s.in.Day.Rules.SplitOrders, v.Ranged && s.in.Rationed
	if cut && s.sparing {
		return s.placePieces(v, leads, limit, true)
	}
	if (!split || !vary || s.random.Next()&1 == 0) && s.place(v, limit-s.change, true) {
		return []*routing.Visit{v}
	}
	if split || cut {
		pieces = s.placePieces(v, leads, limit, false)
	}
	if pieces == nil && cut {
		pieces = s.placePieces(v, leads, limit, true)
	}
	return pieces
}

func (s *state) optionalRows(st *routing.Station) (rows uint64) {
	for i, row := range st.Rows {
		if s.in.Day.Orders[row].LaterCost != nil {
			rows |= 1 << (i % 64)
		}
	}
	return rows
}

// group picks rows that can share a visit: as many as can be, or with few only some.
func (s *state) group(node int32, rows uint64, few bool) (group uint64) {
	if !few && s.part(partKey{rows, node, true}).shares {
		return rows
	}
	var buffer [64]uint64
	each := buffer[:0]
	for ; rows != 0; rows &= rows - 1 {
		each = append(each, rows&-rows)
	}
	routing.Shuffle(&s.random, each)
	for _, row := range each {
		if group == 0 || (!few || s.random.Next()&1 == 0) && s.part(partKey{group | row, node, true}).shares {
			group |= row
		}
	}
	return group
}

// choices lists the group and a few sets of its rows, those that serve most first.
func (s *state) choices(node int32, group uint64) []uint64 {
	s.sets = append(s.sets[:0], group)
	sets, tries := s.sets, partTries
	if s.thorough {
		tries = 64
		for rows := group; rows != 0 && rows&-rows != group; rows &= rows - 1 {
			sets = append(sets, rows&-rows)
		}
	}
	for range min(tries, 4*(bits.OnesCount64(group)-1)) {
		if rows := group & s.random.Next(); rows != 0 && !slices.Contains(sets, rows) {
			sets = append(sets, rows)
		}
	}
	routing.Shuffle(&s.random, sets[1:])
	missed := func(rows uint64) (urgency float64) {
		for _, w := range s.part(partKey{rows, node, true}).alone.Missed {
			urgency += s.urgency[w.Level] * float64(w.Litres)
		}
		return urgency
	}
	slices.SortStableFunc(sets[1:], func(a, b uint64) int { return cmp.Compare(missed(a), missed(b)) })
	s.sets = sets
	return sets
}

// locate finds a visit that the move under way has placed.
func (s *state) locate(v *routing.Visit) (*route, int) {
	for _, id := range s.touchLog {
		if at := slices.IndexFunc(s.routes[id].stops, func(at stop) bool { return at.Visit == v }); at >= 0 {
			return &s.routes[id], at
		}
	}
	return nil, 0
}

// roomOn is about the litres that an offer's trip could still take.
func (s *state) roomOn(o *offer) model.Litres {
	if o.trip == newTrip {
		return o.class.Room
	}
	return o.class.Room - s.routes[o.route].trips[o.trip].litres
}
