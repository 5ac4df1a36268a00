package anneal

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/internal/rules"
	"github.com/fuelplan/fuelplan/solver/model"
)

// division is a visit on its way to being placed in pieces.
type division struct {
	rules.Split
	whole *routing.Visit
	leads bool
	// least asks for one piece, of the fewest litres that the ranges allow.
	least  bool
	pieces []*routing.Visit
}

// placePieces divides a visit's litres among trips, while the move's change stays under
// the limit. Where orders may not be split it makes one piece, cut within its range.
func (s *state) placePieces(whole *routing.Visit, leads bool, limit float64, least bool) []*routing.Visit {
	d := division{Split: rules.Split{Items: s.in.Fleet.LoadingItems(0, whole.Items)}, whole: whole, leads: leads, least: least}
	split, enough := s.in.Day.Rules.SplitOrders && !least, false
	for done := false; !done && len(d.pieces) < mostPieces && s.addPiece(&d, limit, !split); {
		if done, enough = d.Done(); enough && (!split || !s.thorough && s.random.Next()&1 == 0) {
			break
		}
	}
	if enough {
		for _, at := range d.Settle(1 + s.random.Below(len(d.pieces))) {
			r, index := s.locate(d.pieces[at])
			piece := s.in.NewPiece(whole.Node, whole.Items, d.Shares[at], leads && at == 0)
			s.visits = r.visits(s.visits[:0])
			if s.visits[index-1] = piece; !s.try(r, r.class, s.visits) {
				enough = false
				break
			}
			d.pieces[at] = piece
		}
	}
	if enough && d.InRange() {
		return d.pieces
	}
	for _, piece := range d.pieces {
		r, _ := s.locate(piece)
		s.withdraw(r, piece)
	}
	return nil
}

// addPiece puts as much of the rest as fits on a trip where a litre is cheap.
func (s *state) addPiece(d *division, limit float64, last bool) bool {
	in, whole := s.in, d.whole
	ask := rules.Offer{Aim: 1, Last: last, Push: s.random.Next()&1 == 0 && len(s.out) > 0}
	var rest model.Litres
	for i := range d.Items {
		if d.Rest(i) != rules.Absent {
			ask.Items, rest = append(ask.Items, i), rest+d.Rest(i)
		}
	}
	routing.Shuffle(&s.random, ask.Items)
	if d.least {
		ask.Aim = 0
	} else if s.random.Float() < aimLowRate {
		if ask.Aim = min(1, 0.2+s.random.Float()); !last {
			ask.Items = ask.Items[:1+s.random.Below(len(ask.Items))]
		}
	}

	// A probe of one litre finds the trips with any room.
	share := slices.Repeat([]model.Litres{rules.Absent}, len(d.Items))
	share[ask.Items[0]] = min(1, d.Items[ask.Items[0]].Want)
	leads := d.leads && len(d.pieces) == 0
	probe, greedy := in.NewPiece(whole.Node, whole.Items, share, leads), s.greedy
	s.greedy = false
	s.lookNearby(probe, limit-s.change)
	s.lookAtAll(probe)
	s.offerNewTrips(probe)
	s.offerNewRoutes(probe)
	s.greedy = greedy
	s.pieceOffers = append(s.pieceOffers[:0], s.offers...)
	offers := s.pieceOffers
	for i := range offers {
		o := &offers[i]
		o.cost = (o.cost + s.meanLeg/10) / float64(max(1, min(rest, s.roomOn(o)))) * (0.3 + s.random.Float())
	}
	slices.SortFunc(offers, func(a, b offer) int { return cmp.Compare(a.cost, b.cost) })
	s.pieceOffers = offers

	tries := pieceTries
	if s.thorough {
		tries *= 8
	}
	for i := 0; i < len(offers) && tries > 0; i++ {
		o := &offers[i]
		if !s.describe(&ask, o, probe, d) {
			continue
		}
		tries--
		share, floor := d.Try(&s.evaluator.Loader, ask)
		if share == nil {
			continue
		}
		piece := in.NewPiece(whole.Node, whole.Items, share, leads)
		o.exact = true
		if _, done := s.accept(piece, o, limit-s.change); done {
			d.Keep(share, floor)
			d.pieces = append(d.pieces, piece)
			return true
		}
	}
	return false
}

// describe fills in an offer's truck, load and allocations. It refuses a trip that has a piece already.
func (s *state) describe(ask *rules.Offer, o *offer, probe *routing.Visit, d *division) bool {
	c, r, depot := o.class, s.spare(), o.depot
	ask.Others, ask.Stop = nil, 0
	if o.route != newRoute {
		r = &s.routes[o.route]
	}
	if o.trip != newTrip {
		t := &r.trips[o.trip]
		s.other = r.tripVisits(s.other[:0], t)
		if slices.ContainsFunc(s.other, func(v *routing.Visit) bool { return slices.Contains(d.pieces, v) }) {
			return false
		}
		ask.Others, ask.Stop, depot = slices.Clone(s.evaluator.ItemsOf(s.other)), int(o.after-t.first), r.stops[t.first].Visit
	}
	kind, free := r.kind, s.freeMask[c.ID]&probe.Admits[c.ID]
	if free != 0 && (kind == nil || kind.Class != c || s.random.Below(4) == 0) {
		for range s.random.Below(bits.OnesCount64(free)) {
			free &= free - 1
		}
		kind = c.Types[bits.TrailingZeros64(free)]
	}
	if kind == nil {
		return false
	}
	ask.Hold, ask.Most = kind.Hold, ask.Most[:0]
	for i, item := range d.whole.Items {
		most, one := s.in.Left(routing.Beside{Ledger: s.ledger}, depot.Node, item.Product), d.whole.Items[i:i+1]
		if fleet := s.in.Fleet; !fleet.Stocked(depot.Site, one) || !fleet.Carries(kind.Trucks[0], one) || !fleet.Weighs(kind.Trucks[0], one) {
			most = -1
		}
		ask.Most = append(ask.Most, most)
	}
	return true
}
