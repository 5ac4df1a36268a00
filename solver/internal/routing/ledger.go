package routing

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/rules"
	"github.com/fuelplan/fuelplan/solver/internal/timetable"
	"github.com/fuelplan/fuelplan/solver/model"
)

// allocation is a limit on one product at one depot.
type allocation struct {
	depot   int32
	product string
	litres  model.Litres
}

func (in *Instance) listAllocations() {
	for _, depot := range in.Depots {
		for _, product := range in.Fleet.Products {
			if stock := in.Day.Stock(depot.Site, product); stock.Limited {
				in.allocations = append(in.allocations, allocation{depot.Node, product, stock.Available})
			}
		}
	}
}

func (in *Instance) allocationOf(depot int32, product string) int {
	return slices.IndexFunc(in.allocations, func(a allocation) bool { return a.depot == depot && a.product == product })
}

// Use is what one route takes of the things that routes compete for. It never changes once it is made.
type Use struct {
	// Times has the timetable of each shift that has trips.
	Times    []timetable.Times
	bookings []booking
	drawn    []model.Litres // by allocation
}

// booking is a truck's time in a bay or on a forecourt.
type booking struct {
	node int32
	model.Span
	by *Use
}

// Ledger sums the Use of the routes of one solution. A nil Ledger is empty.
type Ledger struct {
	bookings []booking // by node and then by time
	drawn    []model.Litres
}

// NewLedger starts a ledger with the day's own bookings and some routes.
func (in *Instance) NewLedger(routes ...Route) *Ledger {
	l := &Ledger{drawn: make([]model.Litres, len(in.allocations))}
	l.Replace(nil, in.booked)
	for _, r := range routes {
		l.Replace(nil, r.Use)
	}
	return l
}

// listBookings notes when trucks that are not in the problem take a bay or a forecourt.
func (in *Instance) listBookings() {
	use := &Use{}
	for site, node := range in.nodes {
		for _, span := range in.Day.Booked(site) {
			if in.Day.Bays(site) > 0 {
				use.bookings = append(use.bookings, booking{node: node, Span: span})
			}
		}
	}
	if use.bookings != nil {
		slices.SortFunc(use.bookings, func(a, b booking) int { return cmp.Or(byNodeAndTime(a, b), cmp.Compare(a.To, b.To)) })
		in.booked = use
	}
}

func byNodeAndTime(a, b booking) int {
	if a.node != b.node {
		return int(a.node - b.node)
	}
	return cmp.Compare(a.From, b.From)
}

// Replace takes one route's use out, and puts another in. Either may be nil.
func (l *Ledger) Replace(old, use *Use) {
	if old == use {
		return
	}
	if old != nil {
		if len(old.bookings) > 0 {
			l.bookings = slices.DeleteFunc(l.bookings, func(b booking) bool { return b.by == old })
		}
		for a, litres := range old.drawn {
			l.drawn[a] -= litres
		}
	}
	if use != nil {
		for _, b := range use.bookings {
			at, _ := slices.BinarySearchFunc(l.bookings, b, byNodeAndTime)
			b.by = use
			l.bookings = slices.Insert(l.bookings, at, b)
		}
		for a, litres := range use.drawn {
			l.drawn[a] += litres
		}
	}
}

// Beside is the other routes of a solution: its ledger, less the use of the route in hand.
type Beside struct {
	Ledger *Ledger
	Own    *Use
}

// Left is how much of a product the other routes leave at a depot's node.
func (in *Instance) Left(b Beside, depot int32, product string) model.Litres {
	if a := in.allocationOf(depot, product); a >= 0 {
		return in.left(b, a)
	}
	return model.MaxLitres
}

func (in *Instance) left(b Beside, a int) model.Litres {
	left := in.allocations[a].litres
	if b.Ledger != nil {
		left -= b.Ledger.drawn[a]
		if b.Own != nil {
			left += b.Own.drawn[a]
		}
	}
	return left
}

// taken lists when the other routes leave no room at a visit's site.
func (e *Evaluator) taken(b Beside, v *Visit) []model.Span {
	if b.Ledger == nil {
		return nil
	}
	all := b.Ledger.bookings
	at, _ := slices.BinarySearchFunc(all, booking{node: v.Node, Span: model.Span{From: -model.Never}}, byNodeAndTime)
	for e.booked = e.booked[:0]; at < len(all) && all[at].node == v.Node; at++ {
		if all[at].by != b.Own {
			e.booked = append(e.booked, all[at].Span)
		}
	}
	from := len(e.full)
	e.full = rules.AppendFull(e.full, e.booked, e.in.Day.Bays(v.Site))
	return e.full[from:]
}

// books reports whether a visit must have its site to itself, or one of few bays.
func (in *Instance) books(v *Visit) bool {
	return in.Coupled && (v.Shared || in.Day.Bays(v.Site) > 0 && (v.Role == Load || in.booked != nil && in.Day.Booked(v.Site) != nil))
}

// UseOf is the Use of trips that have their times and loads already.
func (in *Instance) UseOf(trips []model.Trip) *Use {
	use, midnight := &Use{drawn: make([]model.Litres, len(in.allocations))}, in.Day.At(0).Unix()
	book := func(code string, from, to int64) (int32, bool) {
		site, known := in.Day.Site(code)
		node, compiled := in.nodes[site]
		if known && compiled && in.Coupled && from < to {
			use.bookings = append(use.bookings, booking{node: node, Span: model.Span{From: model.Seconds(from - midnight), To: model.Seconds(to - midnight)}})
		}
		return node, known && compiled
	}
	for _, trip := range trips {
		depot, compiled := book(trip.Depot, trip.LoadsAt.Unix(), trip.LeavesAt.Unix())
		for _, stop := range trip.Stops {
			book(stop.Station, stop.StartsAt.Unix(), stop.LeavesAt.Unix())
			for _, load := range stop.Loads {
				if a := in.allocationOf(depot, load.Product); a >= 0 && compiled {
					use.drawn[a] += load.Litres
				}
			}
		}
	}
	return use
}
