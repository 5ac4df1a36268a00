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
	in     *routing.Instance
	packer *routing.Packer
	random routing.Random
	locked []routing.Route
}

// Run breeds until the meter runs out, and offers its solutions to the ranking.
// The locked routes are in all of them. It calls report after each child.
func Run(in *routing.Instance, locked []routing.Route, seed uint64, meter *pace.Meter, ranking *routing.Ranking, report func(child *routing.Solution)) {
	b := breeder{in: in, packer: in.NewPacker(), random: routing.NewRandom(seed, 0), locked: locked}
	first := in.NewSolution(locked)
	ranking.Offer(in, first)
	if len(first.Out) == 0 {
		return
	}
	var herd []*genome // best first
	for barren := 0; meter.Tick(); barren++ {
		if barren == patience {
			herd, barren = herd[:1], 0
		}
		var child *genome
		if len(herd) < population && barren < population {
			child = b.founder(first.Out)
		} else {
			child = b.cross(b.pick(herd), b.pick(herd))
		}
		child.solution = b.decode(child)
		ranking.Offer(in, child.solution)
		report(child.solution)

		at := slices.IndexFunc(append(herd, child), func(g *genome) bool { return !g.solution.Better(child.solution.Score) })
		if twin := at < len(herd) && !child.solution.Better(herd[at].solution.Score); !twin && at < population {
			herd, barren = slices.Insert(herd, at, child)[:min(len(herd)+1, population)], 0
		}
	}
}

func (b *breeder) founder(visits []int32) *genome {
	g := &genome{order: slices.Clone(visits), starts: make([]start, b.in.N)}
	b.random.Shuffle(g.order)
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
	// drive gives a route these nodes, on its own truck or else on a free one.
	drive := func(r *routing.Route, nodes []int32, from int) bool {
		for i := range in.Types {
			kind := in.Types[(from+i)%len(in.Types)]
			if kind != r.Type && used[kind.ID] == len(kind.Trucks) || !b.packer.Fits(kind, nodes) {
				continue
			}
			if _, _, legal := in.Price(kind.Class, nodes); legal {
				if r.Type != nil {
					used[r.Type.ID]--
				}
				used[kind.ID]++
				*r = routing.Route{Type: kind, Nodes: nodes}
				return true
			}
		}
		return false
	}
	join := func(v int32, how start) bool {
		if len(routes) == len(b.locked) {
			return false
		}
		last := &routes[len(routes)-1]
		return how != newTrip && drive(last, append(slices.Clip(last.Nodes), v), last.Type.ID) ||
			last.Type.Class.MaxTrips > 1 && drive(last, append(slices.Clip(last.Nodes), in.N, v), last.Type.ID)
	}
	for _, v := range g.order {
		var fresh routing.Route
		switch how := g.starts[v]; {
		case how < newTruck && join(v, how):
		case drive(&fresh, []int32{v}, int(max(how-newTruck, 0))):
			routes = append(routes, fresh)
		default:
			join(v, carryOn)
		}
	}
	solution := in.NewSolution(routes)
	if slices.ContainsFunc(solution.Out, func(v int32) bool { return !slices.Contains(solution.Out, in.Sibling[v]) }) {
		// A split station gets all its visits or none.
		return in.NewSolution(b.locked)
	}
	return solution
}
