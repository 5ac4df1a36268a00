package exact

import (
	"fmt"
	"math/bits"

	"github.com/fuelplan/fuelplan/solver/internal/partition"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// maxShort bounds the stations of a day on which not all can be served.
const maxShort = 20

// outcome ranks a way to serve a set of stations.
type outcome struct {
	worth int64
	cost  float64
}

func (o outcome) beats(p outcome) bool {
	return o.worth > p.worth || o.worth == p.worth && o.cost < p.cost
}

// proveShort settles a day on which the fleet may fall short. It lists every
// route and finds, a truck at a time, the best way to serve each set of stations.
func (p *prover) proveShort() error {
	in := p.in
	if in.N > maxShort {
		return fmt.Errorf("no plan found serves all %d stations, and the choice of whom to leave out is proven only up to %d", in.N, maxShort)
	}
	if err := p.serve(true); err != nil {
		return err
	}
	free := &partition.Prices{Visits: make([]float64, in.N), Types: make([]float64, len(in.Types))}
	listed, _, err := p.list(free, routing.NoRoad/2, 0, maxColumns)
	if err != nil {
		return err
	}
	masks, byType := make([]int, len(listed)), make([][]int32, len(in.Types))
	for at, c := range listed {
		for v := range in.N {
			if c.Set.Has(v) {
				masks[at] |= 1 << v
			}
		}
		byType[c.Type] = append(byType[c.Type], int32(at))
	}

	// With no trucks, every station of a set is left out.
	all := 1<<in.N - 1
	best, before := make([]outcome, all+1), make([]outcome, all+1)
	for set := 1; set <= all; set++ {
		best[set].cost = best[set&(set-1)].cost + p.skipped[bits.TrailingZeros(uint(set))].cost
	}
	var choices [][]int32 // by truck and set: the route it drives, plus one
	for _, kind := range in.Types {
		for range min(len(kind.Trucks), int(in.N)) {
			choice := make([]int32, all+1)
			copy(before, best)
			for _, at := range byType[kind.ID] {
				route, c := masks[at], &listed[at]
				if !p.meter.Spend(int64(1 + all>>bits.OnesCount(uint(route))/1000)) {
					return errOutOfTime
				}
				for others := all &^ route; ; others = (others - 1) & (all &^ route) {
					if sum := (outcome{before[others].worth + c.worth, before[others].cost + c.Cost}); sum.beats(best[others|route]) {
						best[others|route], choice[others|route] = sum, at+1
					}
					if others == 0 {
						break
					}
				}
			}
			choices = append(choices, choice)
		}
	}

	var columns []partition.Column
	set := all
	for truck := len(choices) - 1; truck >= 0; truck-- {
		if at := choices[truck][set] - 1; at >= 0 {
			columns, set = append(columns, listed[at].Column), set&^masks[at]
		}
	}
	p.offer(columns, best[all].cost)
	return nil
}
