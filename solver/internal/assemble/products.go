package assemble

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// likeTrucksTried bounds the trucks with which one route may change.
const likeTrucksTried = 64

// keepProducts moves routes among trucks that are alike, and as much used, so that
// more of each first load goes into compartments that held its product last.
func keepProducts(in *routing.Instance, routes []routing.Route, trucks []int) {
	day := in.Day
	if !slices.ContainsFunc(day.Trucks, func(t model.Truck) bool { return len(t.LastProducts) > 0 }) {
		return
	}
	loads, routeOf := make([][]model.Quantity, len(routes)), map[int]int{}
	for i, r := range routes {
		loads[i], routeOf[trucks[i]] = firstLoad(r), i
	}
	changed := func(route, truck int) model.Litres { return changedLitres(&day.Trucks[truck], loads[route]) }
	for i, r := range routes {
		like, from := r.Type.Trucks, slices.Index(r.Type.Trucks, trucks[i])
		for n := 1; n < min(len(like), likeTrucksTried) && changed(i, trucks[i]) > 0; n++ {
			own, other := trucks[i], like[(from+n)%len(like)]
			gain := changed(i, own) - changed(i, other)
			j, busy := routeOf[other]
			if busy {
				gain += changed(j, other) - changed(j, own)
			}
			if gain <= 0 || !busy && day.Trucks[other].RecentTrips > day.Trucks[own].RecentTrips {
				continue
			}
			if delete(routeOf, own); busy {
				trucks[j], routeOf[own] = own, j
			}
			trucks[i], routeOf[other] = other, i
		}
	}
}

// firstLoad sums a route's first trip by product.
func firstLoad(r routing.Route) (load []model.Quantity) {
	for _, stops := range routing.Trips(r.Visits) {
		for _, v := range stops {
			for _, item := range v.Items {
				at := slices.IndexFunc(load, func(q model.Quantity) bool { return q.Product == item.Product })
				if at < 0 {
					at, load = len(load), append(load, model.Quantity{Product: item.Product})
				}
				load[at].Litres += item.Litres
			}
		}
		break
	}
	return load
}

// changedLitres is the least of a load that must follow another product in a truck's compartments.
func changedLitres(truck *model.Truck, load []model.Quantity) (litres model.Litres) {
	room := func(product string) (sum model.Litres) {
		for at, size := range truck.Compartments {
			if truck.LastProducts[at+1] == product {
				sum += size
			}
		}
		return sum
	}
	for _, q := range load {
		litres += max(q.Litres-room(q.Product), 0)
	}
	return max(litres-room(""), 0)
}
