// Package genetic is a steady-state genetic algorithm over permutations of the
// visits, after Moustaka, Kepaptsoglou, Lagaros and Karlaftis. It is here to
// compare with; the annealer is the better search.
package genetic

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

const (
	population   = 60
	mutationRate = 0.6
	// After so many children in a row that improve on nobody, all but the best start afresh.
	patience = 3000
)

// genome is an order of the visits, and for each visit what starts with it.
type genome struct {
	order    []int32
	starts   []start // by visit
	solution *routing.Solution
}

// start is 0 to carry on, 1 for a new trip, and from 2 for a new truck, of the
// first able type counting on from start - 2.
type start int32

const (
	carryOn start = iota
	newTrip
	newTruck
)

type breeder struct {
	in        *routing.Instance
	evaluator *routing.Evaluator
	random    routing.Random
	locked    []routing.Route
}

// Run breeds until the meter runs out, and offers its solutions to the ranking.
// The locked routes are in all of them. It calls report after each child.
func Run(in *routing.Instance, locked []routing.Route, seed uint64, meter *pace.Meter, ranking *routing.Ranking, report func(child *routing.Solution)) {
	b := breeder{in: in, evaluator: in.NewEvaluator(), random: routing.NewRandom(seed, 0), locked: locked}
	first := in.NewSolution(locked)
	ranking.Offer(first)
	// It serves whole visits only; the search adds what else fits at the end.
	stations := slices.DeleteFunc(slices.Clone(first.Out), func(node int32) bool {
		return in.Stations[node].Whole == nil || first.Deliveries[node] != in.Stations[node].None
	})
	if len(stations) == 0 {
		return
	}
	var herd []*genome // best first
	for barren := 0; meter.Tick(); barren++ {
		if barren == patience {
			herd, barren = herd[:1], 0
		}
		var child *genome
		if len(herd) < population && barren < population {
			child = b.founder(stations)
		} else {
			child = b.cross(b.pick(herd), b.pick(herd))
		}
		child.solution = b.decode(child)
		ranking.Offer(child.solution)
		report(child.solution)

		at := slices.IndexFunc(append(herd, child), func(g *genome) bool { return !g.solution.Better(child.solution.Score) })
		if twin := at < len(herd) && !child.solution.Better(herd[at].solution.Score); !twin && at < population {
			herd, barren = slices.Insert(herd, at, child)[:min(len(herd)+1, population)], 0
		}
	}
}

func (b *breeder) founder(visits []int32) *genome {
	g := &genome{order: slices.Clone(visits), starts: make([]start, b.in.N)}
	routing.Shuffle(&b.random, g.order)
	for range 1 + len(visits)/8 {
		b.restart(g)
	}
	return g
}

// pick is a tournament of two.
func (b *breeder) pick(herd []*genome) *genome {
	return herd[min(b.random.Below(len(herd)), b.random.Below(len(herd)))]
}

// cross keeps a stretch of the mother's order, fills in the rest in the father's, and may mutate.
func (b *breeder) cross(mother, father *genome) *genome {
	from, to := b.stretch(mother)
	kept := make([]bool, b.in.N)
	child := &genome{starts: slices.Clone(father.starts)}
	for _, v := range mother.order[from:to] {
		kept[v], child.starts[v] = true, mother.starts[v]
	}
	child.order = slices.DeleteFunc(slices.Clone(father.order), func(v int32) bool { return kept[v] })
	child.order = slices.Insert(child.order, from, mother.order[from:to]...)

	for b.random.Float() < mutationRate {
		switch from, to := b.stretch(child); b.random.Below(3) {
		case 0:
			slices.Reverse(child.order[from:to])
		case 1:
			child.order[from], child.order[to-1] = child.order[to-1], child.order[from]
		default:
			b.restart(child)
		}
	}
	return child
}

func (b *breeder) stretch(g *genome) (from, to int) {
	i, j := b.random.Below(len(g.order)), b.random.Below(len(g.order))
	return min(i, j), max(i, j) + 1
}

// restart changes what starts with a random visit.
func (b *breeder) restart(g *genome) {
	v := g.order[b.random.Below(len(g.order))]
	if g.starts[v] = start(b.random.Below(3)); g.starts[v] == newTruck {
		g.starts[v] += start(b.random.Below(len(b.in.Types)))
	}
}

// decode cuts the order into legal routes. A visit joins the last trip, else a
// new trip, else a new truck, else it is left out.
func (b *breeder) decode(g *genome) *routing.Solution {
	in := b.in
	routes := slices.Clone(b.locked)
	used := make([]int, len(in.Types))
	for _, r := range routes {
		used[r.Type.ID]++
	}
	ledger := in.NewLedger(routes...)
	// drive gives a route these visits, on its own truck or else on a free one.
	drive := func(r *routing.Route, visits []*routing.Visit, from int) bool {
		for i := range in.Types {
			kind := in.Types[(from+i)%len(in.Types)]
			if kind != r.Type && used[kind.ID] == len(kind.Trucks) || !b.evaluator.FitsRoute(kind, visits) {
				continue
			}
			adapted := kind.Class.Adapt(nil, visits)
			if price, legal := b.evaluator.Evaluate(kind, adapted, routing.Beside{Ledger: ledger, Own: r.Use}); legal {
				if r.Type != nil {
					used[r.Type.ID]--
				}
				used[kind.ID]++
				ledger.Replace(r.Use, price.Use)
				*r = routing.Route{Type: kind, Visits: adapted, Price: price}
				return true
			}
		}
		return false
	}
	join := func(v *routing.Visit, how start) bool {
		if len(routes) == len(b.locked) {
			return false
		}
		last := &routes[len(routes)-1]
		return how != newTrip && drive(last, append(slices.Clip(last.Visits), v), last.Type.ID) ||
			last.Type.Class.MaxTrips > 1 && drive(last, append(slices.Clip(last.Visits), in.Depots[0], v), last.Type.ID)
	}
	for _, node := range g.order {
		var fresh routing.Route
		switch v, how := in.Stations[node].Whole, g.starts[node]; {
		case how < newTruck && join(v, how):
		case drive(&fresh, []*routing.Visit{in.Depots[0], v}, int(max(how-newTruck, 0))):
			routes = append(routes, fresh)
		default:
			join(v, carryOn)
		}
	}
	return in.NewSolution(routes)
}
