package edit

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// option is an offer, and the tour that would carry it out.
type option struct {
	model.Offer
	tour *tour
}

// mover puts one pick in different places.
type mover struct {
	*Desk
	held
	// saved is what the truck that it comes from saves without it. If that truck's
	// other trips would then break a rule, stuck names it, and the pick stays on the desk's tour.
	saved  model.Money
	stuck  string
	pinned string
}

// lift takes a pick off its tour.
func (d *Desk) lift(pick model.Pick) (*mover, error) {
	h, err := d.take(pick)
	if err != nil {
		return nil, err
	}
	m := &mover{Desk: d, held: h, pinned: d.pinnedTo(h)}
	if h.from == nil {
		return m, nil
	}
	if err := d.mayLeave(h); err != nil {
		return nil, err
	}
	if left := d.arrange(h.from, m.others(h.from)); left != nil {
		m.saved = h.from.cost - left.cost
		d.replace(left)
	} else {
		m.stuck = fmt.Sprintf("truck %s cannot do without it: %s", h.origin.Truck, d.whyNot(h.from, m.others(h.from), -1))
	}
	return m, nil
}

// others is a tour's trips without the pick.
func (m *mover) others(t *tour) []trip {
	if m.from == nil || t.truck != m.from.truck {
		return t.trips
	}
	return without(m.from.trips, func(v *routing.Visit) bool { return v == m.was })
}

// Offers lists every place for a pick: off the plan, at each stop of each trip, and as a new trip.
func (d *Desk) Offers(pick model.Pick) ([]model.Offer, error) {
	m, err := d.lift(pick)
	if err != nil {
		return nil, err
	}
	var offers []model.Offer
	if m.visit == m.was {
		offers = append(offers, m.off())
	}
	for _, t := range d.tours {
		for _, o := range m.options(t) {
			offers = append(offers, o.Offer)
		}
	}
	return offers, nil
}

func (m *mover) off() model.Offer {
	o := model.Offer{Extra: -m.saved, Broken: m.stuck}
	if m.visit.Piece {
		o.Extra, o.Broken = 0, "it brings only a part of an order, which is served whole or not at all"
	}
	return o
}

// options lists the places on one truck.
func (m *mover) options(t *tour) (list []option) {
	code, loaded, trips, barred := m.code(t), m.rest.Loaded(m.code(t)), m.others(t), m.barred(t)
	add := func(place model.Place, broken string, at int, changed trip) string {
		o := option{Offer: model.Offer{Place: place, Broken: broken}}
		if o.Truck = code; broken == "" {
			next := slices.Insert(slices.Clone(trips), at, changed)
			if !place.NewTrip {
				next = slices.Delete(next, at+1, at+2)
			}
			if o.tour = m.arrange(t, next); o.tour != nil {
				o.Extra = o.tour.cost - t.cost - m.saved
			} else {
				o.Broken = m.whyNot(t, next, at)
			}
		}
		list = append(list, o)
		return o.Broken
	}
	stays := m.visit == m.was && t.truck == m.from.truck
	for number := 1; number <= loaded; number++ {
		add(model.Place{Trip: number, Stop: 1}, "the trip is loaded already", 0, trip{})
	}
	for at, on := range trips {
		broken, visit := barred, m.visit
		if m.locked(t, on) && (m.from == nil || code != m.origin.Truck || on.number != m.origin.Trip) {
			broken = cmp.Or(broken, "the trip is locked")
		}
		first, last := 0, len(on.visits)
		if there := slices.IndexFunc(on.visits, func(v *routing.Visit) bool { return v.Site == visit.Site }); there >= 0 {
			visit, first, last = m.merge(on.visits[there]), there, there
			on.visits = slices.Delete(slices.Clone(on.visits), there, there+1)
		}
		for stop := first; stop <= last; stop++ {
			if stays && on.number == m.origin.Trip && stop+1 == m.origin.Stop {
				continue
			}
			changed := trip{number: on.number, shift: on.shift, free: on.free, visits: slices.Insert(slices.Clone(on.visits), stop, visit)}
			if why := add(model.Place{Trip: on.number, Stop: stop + 1}, broken, at, changed); why != "" && !m.fitsInSomeOrder(t, changed) {
				broken = why
			}
		}
	}
	for at := range len(trips) + 1 {
		alone := trip{number: m.nextNumber(t), free: m.freeAt(code, m.day.At(model.Never))}
		if at < len(trips) {
			alone = trips[at]
		} else if at > 0 {
			alone.shift = trips[at-1].shift
		}
		alone.depot, alone.visits = "", []*routing.Visit{m.visit}
		if !stays || len(trips) == len(m.from.trips) || alone.number != m.origin.Trip+1 {
			add(model.Place{Trip: alone.number, NewTrip: true, Stop: 1}, cmp.Or(barred, m.noTripLeft(t, trips)), at, alone)
		}
	}
	return list
}

// nextNumber is the number after that of the truck's last trip in the dispatched plan.
func (m *mover) nextNumber(t *tour) int {
	last := m.rest.Loaded(m.code(t))
	for _, trip := range m.rest.Open.Trips {
		if trip.Truck == m.code(t) {
			last = max(last, trip.Number)
		}
	}
	return last + 1
}

// merge makes one visit of the pick and another to the same station.
func (m *mover) merge(other *routing.Visit) *routing.Visit {
	rows, both := union(m.visit.Rows, other.Rows), slices.Concat(m.visit.Items, other.Items)
	elsewhere := slices.ContainsFunc(m.stopsAt(other.Site), func(h held) bool {
		return h.was != other && h.was != m.was && len(union(rows, h.was.Rows)) < len(rows)+len(h.was.Rows)
	})
	if !elsewhere {
		return m.whole(other.Site, rows)
	}
	return m.piece(other.Site, rows, func(item model.Item) (sum model.Litres) {
		for _, part := range both {
			if part.Product == item.Product && part.Tank == item.Tank {
				sum += part.Litres
			}
		}
		return sum
	})
}

// fitsInSomeOrder reports whether another order of a trip's stops is worth a try.
func (m *mover) fitsInSomeOrder(t *tour, changed trip) bool {
	if len(changed.visits) > m.in.Fleet.Terms[t.truck].MaxStops || slices.ContainsFunc(changed.visits, func(v *routing.Visit) bool { return v.Node == noNode }) ||
		!m.in.Day.Available(t.truck) {
		return false
	}
	kind := m.in.TypeOf(t.truck)
	return kind.Class.Ordered || m.e.FitsTrip(kind, changed.visits)
}
