package manual

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/internal/rules"
	"github.com/fuelplan/fuelplan/solver/model"
)

// reading is one way to take some itineraries.
type reading struct {
	drafts []Draft
	// routes has the legal ones, by truck, and failed lists the other trucks.
	routes map[string]routing.Route
	failed []string
	cost   float64
}

// reader makes readings. An itinerary does not say how a station's orders are
// divided, nor which truck has a bay or a cheap allocation first, so it tries several.
type reader struct {
	in     *routing.Instance
	e      *routing.Evaluator
	random routing.Random
	// locked lists the stations on locked trips.
	locked map[string]bool
}

// mostReadings bounds those tries, for a small plan.
const mostReadings = 40

func newReader(in *routing.Instance) *reader { return &reader{in: in, e: in.NewEvaluator()} }

func (r *reader) read(trips []model.Itinerary) (best reading) {
	r.random = routing.NewRandom(0, 0)
	tries := 1
	if r.in.Coupled || r.in.Divisible {
		tries = max(4, mostReadings/(1+len(trips)/20))
	}
	for try := range tries {
		next := r.arrange(r.draft(trips, try > 0), try > 0)
		if try == 0 || cmp.Or(len(next.failed)-len(best.failed), cmp.Compare(next.cost, best.cost-routing.Tolerance)) < 0 {
			best = next
		}
	}
	return best
}

func (r *reader) arrange(drafts []Draft, vary bool) reading {
	read, ledger := reading{drafts: drafts, routes: map[string]routing.Route{}}, r.in.NewLedger()
	trucks, byTruck := byTruck(drafts)
	if vary {
		routing.Shuffle(&r.random, trucks)
	}
	var routes []routing.Route
	for _, truck := range trucks {
		if route, ok := Arrange(r.in, r.e, byTruck[truck], routing.Beside{Ledger: ledger}); ok {
			read.routes[truck], routes = route, append(routes, route)
			ledger.Replace(nil, route.Use)
		} else {
			read.failed = append(read.failed, truck)
		}
	}
	read.cost = r.in.NewSolution(routes).Cost
	return read
}

func byTruck(drafts []Draft) (trucks []string, trips map[string][]Draft) {
	trips = map[string][]Draft{}
	for _, draft := range drafts {
		if trips[draft.Truck] == nil {
			trucks = append(trucks, draft.Truck)
		}
		trips[draft.Truck] = append(trips[draft.Truck], draft)
	}
	return trucks, trips
}

// list gives the legal routes in the order of their trucks' first trips.
func (read reading) list() (routes []routing.Route) {
	trucks, _ := byTruck(read.drafts)
	for _, truck := range trucks {
		if route, legal := read.routes[truck]; legal {
			routes = append(routes, route)
		}
	}
	return routes
}

// place is a stop among the drafts.
type place struct{ trip, stop int }

// draft gives each stop its rows and litres.
func (r *reader) draft(trips []model.Itinerary, vary bool) []Draft {
	in := r.in
	drafts, places := make([]Draft, len(trips)), map[int32][]place{}
	var nodes []int32
	for i, trip := range trips {
		drafts[i] = Draft{Truck: trip.Truck, Depot: trip.Depot, Visits: make([]*routing.Visit, len(trip.Stations))}
		for stop, code := range trip.Stations {
			site, isStation := in.Day.StationSite(code)
			if node, served := in.Node(site); isStation && served {
				if places[node] == nil {
					nodes = append(nodes, node)
				}
				places[node] = append(places[node], place{i, stop})
			}
		}
	}
	// Stations with one visit go first, so that the divided ones can fill what they leave.
	slices.SortStableFunc(nodes, func(a, b int32) int { return min(len(places[a]), 2) - min(len(places[b]), 2) })
	for _, node := range nodes {
		st, at := &in.Stations[node], places[node]
		if vary {
			routing.Shuffle(&r.random, at)
		}
		visits := []*routing.Visit{st.Whole}
		if groups := r.groups(st); len(groups) == len(at) && len(at) > 1 || st.Whole == nil && len(at) == 1 {
			visits = nil
			for i, rows := range groups[:len(at)] {
				visits = append(visits, in.NewVisit(node, in.Day.Items(rows), i == r.leader(st, drafts, at)))
			}
		} else if len(at) > 1 && in.Day.Rules.SplitOrders {
			visits = r.divide(node, drafts, at, vary)
		}
		for i, v := range visits {
			if v != nil && r.locked[in.Day.Code(st.Site)] {
				v = new(*v)
				v.Locked = true
			}
			drafts[at[i].trip].Visits[at[i].stop] = v
		}
	}
	return drafts
}

// leader is the visit that answers for a station's pin and previous truck.
func (r *reader) leader(st *routing.Station, drafts []Draft, at []place) int {
	return max(0, slices.IndexFunc(at, func(p place) bool {
		truck, known := r.in.Day.TruckIndex(drafts[p.trip].Truck)
		return known && (truck == st.Pin || st.Pin == routing.NoTruck && slices.Contains(st.Was, truck))
	}))
}

// groups divides a station's rows among the fewest visits that their windows allow, the earliest first.
func (r *reader) groups(st *routing.Station) (groups [][]int) {
	day := r.in.Day
	closes := func(row int) model.Seconds { return day.Timing([]int{row}).Window.To }
	for _, row := range slices.SortedStableFunc(slices.Values(st.Rows), func(a, b int) int { return cmp.Compare(closes(a), closes(b)) }) {
		if at := slices.IndexFunc(groups, func(rows []int) bool { return day.ShareVisit(st.Site, append(slices.Clip(rows), row)) }); at >= 0 {
			groups[at] = append(groups[at], row)
		} else {
			groups = append(groups, []int{row})
		}
	}
	for _, rows := range groups {
		slices.Sort(rows)
	}
	return groups
}

// divide splits a station's orders among its stops. If it cannot, the first gets them all.
func (r *reader) divide(node int32, drafts []Draft, at []place, vary bool) []*routing.Visit {
	in, st := r.in, &r.in.Stations[node]
	items := in.Day.Items(st.Rows)
	undivided := []*routing.Visit{in.NewVisit(node, items, true)}
	split := rules.Split{Items: in.Fleet.LoadingItems(0, items)}
	for n, p := range at {
		truck, known := in.Day.TruckIndex(drafts[p.trip].Truck)
		if !known {
			return undivided
		}
		placed := func(visits []*routing.Visit) []*routing.Visit {
			return slices.DeleteFunc(slices.Clone(visits), func(v *routing.Visit) bool { return v == nil })
		}
		visits := drafts[p.trip].Visits
		offer := rules.Offer{Hold: in.Fleet.Hold(truck), Others: slices.Clone(r.e.ItemsOf(placed(visits))), Stop: len(placed(visits[:p.stop])), Aim: 1, Last: n == len(at)-1}
		for i := range items {
			if split.Rest(i) != rules.Absent && in.Fleet.Carries(truck, items[i:i+1]) {
				offer.Items = append(offer.Items, i)
			}
		}
		if vary && !offer.Last && len(offer.Items) > 0 {
			routing.Shuffle(&r.random, offer.Items)
			offer.Items, offer.Aim = offer.Items[:1+r.random.Below(len(offer.Items))], min(1, 0.2+1.3*r.random.Float())
		}
		share, floor := split.Try(&r.e.Loader, offer)
		if share == nil {
			return undivided
		}
		split.Keep(share, floor)
	}
	split.Settle(0)
	if _, enough := split.Done(); !enough || !split.InRange() {
		return undivided
	}
	visits := make([]*routing.Visit, len(at))
	for i, share := range split.Shares {
		visits[i] = in.NewPiece(node, items, share, i == r.leader(st, drafts, at))
	}
	return visits
}
