package solver

import (
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// listVisits makes one visit of each station's orders, or several where they may
// be split, and sets aside what no truck can load.
func (p *planner) listVisits() {
	day := p.day
	tripsTaken := map[*truck]int{}
	for site := len(day.Depots); site < len(day.Depots)+len(day.Stations); site++ {
		orders := p.servable(site)
		for _, o := range day.Demand(site) {
			if !hasProduct(orders, o.Product) {
				p.setAside = append(p.setAside, unserved(p.whyNotAlone(o), o)...)
			}
		}
		if len(orders) == 0 {
			continue
		}
		parts := [][]model.Order{orders}
		if admitted := p.admitted(site); !p.anyCarries(admitted, orders) {
			if parts = nil; day.Rules.SplitOrders {
				parts = p.splitOverFleet(admitted, orders, tripsTaken)
			}
			if parts == nil {
				p.setAside = append(p.setAside, unserved(p.whyNotTogether(site, orders), orders...)...)
			}
		}
		for _, part := range parts {
			p.visits = append(p.visits, routing.Visit{Site: site, Orders: part, Pin: routing.NoTruck, Was: routing.NoTruck})
		}
	}
}

// servable is a station's orders less those that could not be carried even alone.
func (f *fleet) servable(site int) []model.Order {
	return where(f.day.Demand(site), func(o model.Order) bool {
		alone := []model.Order{o}
		return f.anyCarries(f.available, alone) ||
			f.day.Rules.SplitOrders && f.splitOverFleet(f.admitted(site), alone, map[*truck]int{}) != nil
	})
}

func hasProduct(orders []model.Order, product string) bool {
	for i := range orders {
		if orders[i].Product == product {
			return true
		}
	}
	return false
}

func litresOf(orders []model.Order) (least, ordered model.Litres) {
	for i := range orders {
		least, ordered = least+orders[i].MinLitres, ordered+orders[i].Litres
	}
	return least, ordered
}
