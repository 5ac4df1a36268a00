package edit

import (
	"fmt"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/internal/underway"
	"github.com/fuelplan/fuelplan/solver/model"
)

// readTrips fills the tours. A truck whose trips no longer suit its orders or its
// hours is loaded and timed anew, and loses the stops that it cannot make.
func (d *Desk) readTrips() {
	stated, stale := map[int][]model.Trip{}, map[int]bool{}
	brought, stops := d.brought()
	for _, planned := range d.rest.Open.Trips {
		truck, known := d.day.TruckIndex(planned.Truck)
		next := trip{number: planned.Number, shift: planned.Shift, depot: planned.Depot, free: d.freeAt(planned.Truck, planned.LoadsAt)}
		for _, stop := range planned.Stops {
			site, isStation := d.day.StationSite(stop.Station)
			items := d.day.Items(stop.Orders)
			split := slices.ContainsFunc(items, func(item model.Item) bool { return stops[item.Rows[0]] > 1 })
			changed := len(items) == 0 || slices.ContainsFunc(items, func(item model.Item) bool {
				return brought[item.Rows[0]] < item.Least || brought[item.Rows[0]] > item.Most
			}) || !sameGoods(stop, items)
			switch stale[truck] = stale[truck] || known && changed; {
			case !isStation || len(items) == 0:
			case !known || d.day.Trucks[truck].Unavailable:
				d.remove(stop.Orders, "truck "+planned.Truck+" is out of service")
			case split && changed:
				d.remove(stop.Orders, "it has changed since it was split over several trucks")
			case split:
				next.visits = append(next.visits, d.piece(site, stop.Orders, func(item model.Item) model.Litres { return underway.LitresOf(stop, item) }))
			default:
				next.visits = append(next.visits, d.whole(site, stop.Orders))
			}
		}
		if known {
			stated[truck] = append(stated[truck], planned)
		}
		if len(next.visits) > 0 {
			d.tours[truck].trips = append(d.tours[truck].trips, next)
		}
	}
	for truck, t := range d.tours {
		if len(stated[truck]) > 0 {
			stale[truck] = len(d.write(t, stated[truck])) > 0 || stale[truck]
			d.ledger.Replace(nil, t.use)
		}
	}
	for truck, t := range d.tours {
		if stale[truck] {
			d.replace(d.salvage(t, t.trips))
		}
	}
	d.dropRemoved()
}

// brought sums the litres and counts the stops of each item of the open trips, by its first row.
func (d *Desk) brought() (litres map[int]model.Litres, stops map[int]int) {
	litres, stops = map[int]model.Litres{}, map[int]int{}
	for _, trip := range d.rest.Open.Trips {
		for _, stop := range trip.Stops {
			for _, item := range d.day.Items(stop.Orders) {
				litres[item.Rows[0]] += underway.LitresOf(stop, item)
				stops[item.Rows[0]]++
			}
		}
	}
	return litres, stops
}

// sameGoods reports whether a stop brings nothing but its items, and takes back what they hand back.
func sameGoods(stop model.Stop, items []model.Item) bool {
	var returns model.Litres
	for _, item := range items {
		returns += item.Return
	}
	for _, back := range stop.Returns {
		returns -= back.Litres
	}
	return returns == 0 && !slices.ContainsFunc(stop.Loads, func(load model.Load) bool {
		return !slices.ContainsFunc(items, func(item model.Item) bool { return item.Product == load.Product && item.Tank == load.Tank })
	})
}

func (d *Desk) remove(rows []int, why string) {
	for _, row := range rows {
		if d.removed[row] == "" {
			d.removed[row] = why
		}
	}
}

// salvage arranges trips whole if it can, and otherwise with each stop that still fits, in their order.
func (d *Desk) salvage(t *tour, trips []trip) *tour {
	if whole := d.arrange(t, trips); whole != nil {
		return whole
	}
	best, kept := d.arrange(t, nil), map[*routing.Visit]bool{}
	for _, trip := range trips {
		for _, v := range trip.visits {
			kept[v] = true
			if next := d.arrange(t, without(trips, func(v *routing.Visit) bool { return !kept[v] })); next != nil {
				best = next
				continue
			}
			kept[v] = false
			d.remove(v.Rows, fmt.Sprintf("truck %s can no longer bring it", d.code(t)))
		}
	}
	return best
}

// dropRemoved takes the other pieces of the removed rows off their trips, since a row is served whole or not at all.
func (d *Desk) dropRemoved() {
	lost := func(v *routing.Visit) bool {
		return slices.ContainsFunc(v.Rows, func(row int) bool { return d.removed[row] != "" })
	}
	for again := len(d.removed) > 0; again; {
		again = false
		for _, t := range d.tours {
			for _, trip := range t.trips {
				if at := slices.IndexFunc(trip.visits, lost); at >= 0 && d.tours[t.truck] == t {
					d.remove(trip.visits[at].Rows, "another part of the station's orders was taken off its trip")
					d.replace(d.salvage(t, without(t.trips, func(v *routing.Visit) bool { return v == trip.visits[at] })))
					again = true
				}
			}
		}
	}
}
