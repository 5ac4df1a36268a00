package solver

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// chooser settles which trucks drive a solution's routes, among those on which
// each costs the same: first the one that loads nearest to the ordered litres,
// then the one used least in recent days.
type chooser struct {
	*planner
	packer *routing.Packer
	routes []routing.Route
	costs  []float64
	// offs remembers, by route and type, the litres off the orders, or unfit.
	offs map[[2]int]model.Litres
}

const unfit model.Litres = 1 << 60

func (p *planner) chooseTrucks(routes []routing.Route) []*truck {
	if len(routes) == 0 {
		return nil
	}
	c := chooser{planner: p, packer: p.in.NewPacker(), routes: slices.Clone(routes), offs: map[[2]int]model.Litres{}}
	for _, r := range routes {
		cost, _, _ := p.in.Price(r.Type.Class, r.Nodes)
		c.costs = append(c.costs, cost)
	}
	c.loadNearer()
	if slices.ContainsFunc(p.available, func(t *truck) bool { return t.RecentTrips != p.available[0].RecentTrips }) {
		return c.leastUsed()
	}
	chosen, taken := make([]*truck, len(routes)), map[*routing.Type]int{}
	for i, r := range c.routes {
		chosen[i] = p.trucks[r.Type.Trucks[taken[r.Type]]]
		taken[r.Type]++
	}
	return chosen
}

func (c *chooser) off(route int, kind *routing.Type) model.Litres {
	off, known := c.offs[[2]int{route, kind.ID}]
	if known {
		return off
	}
	nodes := c.routes[route].Nodes
	if cost, _, legal := c.in.Price(kind.Class, nodes); !legal || cost > c.costs[route]+routing.Tolerance || !c.packer.Fits(kind, nodes) {
		off = unfit
	} else if slices.ContainsFunc(nodes, c.ranged) {
		_, off = c.loadRoute(c.trucks[kind.Trucks[0]], nodes)
	}
	c.offs[[2]int{route, kind.ID}] = off
	return off
}

func (c *chooser) ranged(node int32) bool {
	return node < c.in.N && slices.ContainsFunc(c.visits[node].Orders, func(o model.Order) bool { return o.MinLitres < o.MaxLitres })
}

// loadNearer moves routes to free trucks, and swaps trucks, while that brings
// the loads nearer to the orders.
func (c *chooser) loadNearer() {
	used := map[*routing.Type]int{}
	for _, r := range c.routes {
		used[r.Type]++
	}
	for improved := true; improved; {
		improved = false
		for i := range c.routes {
			r := &c.routes[i]
			for _, kind := range c.in.Types {
				if c.off(i, r.Type) == 0 {
					break
				}
				gain := c.off(i, r.Type) - c.off(i, kind)
				if gain > 0 && used[kind] < len(kind.Trucks) {
					used[r.Type]--
					used[kind]++
					r.Type, improved = kind, true
				}
				for j := 0; j < len(c.routes) && gain > 0 && r.Type != kind; j++ {
					if other := &c.routes[j]; other.Type == kind && c.off(j, r.Type)-c.off(j, kind) < gain {
						r.Type, other.Type, improved = kind, r.Type, true
					}
				}
			}
		}
	}
}

// leastUsed takes trucks in order of recent use, each if an augmenting path
// finds it a route. The sets of trucks that can be matched form a matroid, so
// this greedy order gives the least use in all.
func (c *chooser) leastUsed() []*truck {
	kinds := map[*truck]*routing.Type{}
	for _, kind := range c.in.Types {
		for _, index := range kind.Trucks {
			kinds[c.trucks[index]] = kind
		}
	}
	chosen := make([]*truck, len(c.routes))
	tried := map[*routing.Type]bool{}
	suits := func(route int, t *truck) bool { return c.off(route, kinds[t]) <= c.off(route, c.routes[route].Type) }
	var seat func(t *truck) bool
	seat = func(t *truck) bool {
		if tried[kinds[t]] {
			return false
		}
		tried[kinds[t]] = true
		for route, holder := range chosen {
			if holder == nil && suits(route, t) {
				chosen[route] = t
				return true
			}
		}
		for route, holder := range chosen {
			if holder != nil && !tried[kinds[holder]] && suits(route, t) && seat(holder) {
				chosen[route] = t
				return true
			}
		}
		return false
	}
	byUse := func(a, b *truck) int { return cmp.Compare(a.RecentTrips, b.RecentTrips) }
	for _, t := range slices.SortedStableFunc(slices.Values(c.available), byUse) {
		if slices.Contains(chosen, nil) && seat(t) {
			clear(tried)
		}
	}
	return chosen
}
