package exact

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/partition"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// maxShort bounds the visits of a day on which not all can be served.
const maxShort = 20

// proveShort settles a day on which the fleet may fall short. It lists every
// route and finds, a truck at a time, the least cost of serving each set of visits.
func (p *prover) proveShort() error {
	in := p.in
	if slices.ContainsFunc(in.Stations, func(st routing.Station) bool { return st.Flexible }) {
		return errors.New("not every order is served, and the proof does not cover serving only some of a station's")
	}
	if in.N > maxShort {
		return fmt.Errorf("no plan found serves all %d stations, and the choice of whom to leave out is proven only up to %d", in.N, maxShort)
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

	all := 1<<in.N - 1
	costs, before := make([]float64, all+1), make([]float64, all+1)
	for set := 1; set <= all; set++ {
		costs[set] = math.Inf(1)
	}
	var choices [][]int32 // by truck and set: the route it drives, plus one
	for _, kind := range in.Types {
		for range min(len(kind.Trucks), int(in.N)) {
			choice := make([]int32, all+1)
			copy(before, costs)
			for _, at := range byType[kind.ID] {
				route, cost := masks[at], listed[at].Cost
				if !p.meter.Spend(int64(1 + all>>len(listed[at].Nodes)/1000)) {
					return errOutOfTime
				}
				for others := all &^ route; ; others = (others - 1) & (all &^ route) {
					if sum := before[others] + cost; sum < costs[others|route] {
						costs[others|route], choice[others|route] = sum, at+1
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
	for truck, set := len(choices)-1, p.bestSet(costs); truck >= 0; truck-- {
		if at := choices[truck][set] - 1; at >= 0 {
			columns, set = append(columns, listed[at].Column), set&^masks[at]
		}
	}
	p.offer(columns)
	return nil
}

// bestSet is the servable set of visits that ranks first.
func (p *prover) bestSet(costs []float64) int {
	var best, score routing.Score
	best.Missed, score.Missed = make([]model.Litres, p.in.Levels), make([]model.Litres, p.in.Levels)
	chosen := 0
	for set, cost := range costs {
		if math.IsInf(cost, 1) {
			continue
		}
		clear(score.Missed)
		score.Cost = cost
		for v := range p.in.N {
			d := p.in.Stations[v].Best
			if set>>v&1 == 0 {
				d = p.in.Stations[v].None
			}
			d.AddTo(score.Missed, 1)
			score.Cost += d.Cost
		}
		if set == 0 || score.Better(best) {
			best, score, chosen = score, best, set
		}
	}
	return chosen
}
