// Package exact proves a day's optimum. It bounds the cost from below by a linear
// programme over all legal routes, generated as they are needed; lists every
// route that could be part of a cheaper plan; and searches those to the end.
package exact

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/partition"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

const (
	maxTypes = 128
	// maxColumns bounds the routes listed for the final search.
	maxColumns = 600_000
	// Routes are listed as soon as there are few in the gap.
	fewColumns = 50_000
)

var (
	errOutOfTime = errors.New("the time ran out before the proof was complete")
	errTooMany   = errors.New("too many routes come close to the best plan to list them all")
)

// Reach returns why the method cannot take on the instance, or nil.
func Reach(in *routing.Instance) error {
	switch {
	case in.N > partition.MaxVisits:
		return fmt.Errorf("it has %d stations to serve, and proofs are tried up to %d", in.N, partition.MaxVisits)
	case len(in.Types) > maxTypes:
		return fmt.Errorf("it has %d kinds of truck, and proofs are tried up to %d", len(in.Types), maxTypes)
	case in.Balance > 0:
		return errors.New("rules.balance_weight makes each route's cost depend on all the others")
	case in.Divisible:
		return errors.New("a station may have several visits, which the proof does not cover")
	case in.Nonlinear || in.Day.Rules.FinishByClose || in.Timed && in.Day.DriverLimits().BreakAfter > 0 || len(in.Day.Hours) > 0 ||
		slices.ContainsFunc(in.Day.Orders, func(o model.Order) bool {
			return o.LaterCost != nil || o.NotBefore != nil || o.NotAfter != nil || o.ReadyAt != nil
		}) ||
		slices.ContainsFunc(in.Stations, func(st routing.Station) bool { return st.Tied || len(st.Rows) > len(st.Together) }) ||
		slices.ContainsFunc(in.Classes, func(c *routing.Class) bool {
			return len(c.Duties) > 1 || c.Duties[0].MaxDuty > 0 || len(c.Depots) > 1 || c.Depots[0].Node != c.Parks[0].Node
		}):
		return errors.New("it has rules that the proof does not cover")
	case len(in.Day.Locks) > 0:
		return errors.New("it has locked trips")
	}
	return nil
}

type prover struct {
	labeller
	ranking *routing.Ranking
	// tooWide is a gap that held too many routes to list.
	tooWide float64
}

// Prove improves a ranking of legal solutions until it holds the best there are.
// Its error says why the proof failed; the ranking may have improved even so.
func Prove(in *routing.Instance, ranking *routing.Ranking, meter *pace.Meter, room Room) error {
	p := prover{ranking: ranking, tooWide: math.Inf(1)}
	p.labeller = labeller{in: in, packer: in.NewEvaluator(), meter: meter, room: room, states: map[state]int32{}}
	if len(ranking.Best().Out) > 0 {
		if err := p.proveShort(); err != nil || len(ranking.Best().Out) > 0 || ranking.Size == 1 {
			return err
		}
	}
	var trucks []int
	for _, kind := range in.Types {
		trucks = append(trucks, len(kind.Trucks))
	}
	master := partition.New(int(in.N), trucks, 2*ranking.Best().Cost+1)
	for _, solution := range ranking.Solutions {
		master.Add(p.columnsOf(solution))
	}
	return p.solve(master)
}

func (p *prover) columnsOf(solution *routing.Solution) []partition.Column {
	columns := make([]partition.Column, len(solution.Routes))
	for i, r := range solution.Routes {
		columns[i] = partition.Column{Type: r.Type.ID, Cost: r.Cost}
		for _, v := range r.Visits[1:] {
			node := v.Node
			columns[i].Nodes = append(columns[i].Nodes, node)
			if node < p.in.N {
				columns[i].Set = columns[i].Set.With(node)
			}
		}
	}
	return columns
}

func (p *prover) offer(columns []partition.Column) {
	routes := make([]routing.Route, len(columns))
	for i, c := range columns {
		kind := p.in.Types[c.Type]
		routes[i] = routing.Route{Type: kind, Visits: visits(p.in, []*routing.Visit{kind.Class.Depots[0]}, c.Nodes)}
		routes[i].Price, _ = p.packer.Evaluate(kind, routes[i].Visits, routing.Beside{})
	}
	p.ranking.Offer(p.in.NewSolution(routes))
}

// cutoff is the cost that a solution must beat to enter the ranking.
func (p *prover) cutoff() float64 {
	if last := p.ranking.Solutions[len(p.ranking.Solutions)-1]; len(p.ranking.Solutions) == p.ranking.Size && len(last.Out) == 0 {
		return last.Cost
	}
	return routing.NoRoad
}

// solve finds the best solutions within a master's regions.
func (p *prover) solve(master *partition.Master) error {
	var gap float64
	var prices *partition.Prices
	var branches []*partition.Master
	for lastGap, slow := math.Inf(1), 0; ; lastGap = gap {
		var err error
		if prices, gap, err = p.generate(master); err != nil || gap < partition.Precision {
			return err
		}
		if branches = master.BranchOnFleet(); branches != nil {
			break
		}
		if gap < 0.8*p.tooWide {
			if err := p.finish(master, prices, gap, fewColumns); !errors.Is(err, errTooMany) {
				return err
			}
			p.tooWide = gap
		}
		if gap > 0.93*lastGap {
			slow++
		}
		if slow >= 2 || !master.AddCuts() {
			branches = master.BranchOnRegion(gap, p.meter)
			break
		}
	}
	if branches == nil {
		return p.finish(master, prices, gap, maxColumns)
	}
	if err := p.solve(branches[0]); err != nil {
		return err
	}
	return p.solve(branches[1])
}

// generate adds routes to the master until none has a negative reduced cost, and
// returns the gap from its bound up to the cut-off.
func (p *prover) generate(master *partition.Master) (prices *partition.Prices, gap float64, err error) {
	for {
		if prices = master.Relax(p.meter); prices == nil {
			return nil, 0, errOutOfTime
		}
		master.Trim()
		for _, beam := range []int{100, 2000, 0} {
			listed, whole, err := p.list(prices, partition.Negative, beam, maxColumns)
			if err != nil {
				return nil, 0, err
			}
			least := partition.Negative
			if len(listed) > 0 {
				least = listed[0].reduced
			}
			gap = p.cutoff() - prices.Bound - least*float64(p.in.N)
			if (!whole || gap >= partition.Precision) && master.Add(varied(listed, int(p.in.N))) > 0 {
				break
			}
			if whole {
				return prices, gap, nil
			}
		}
	}
}

// varied picks from the best columns so that no few visits take all the places.
func varied(listed []pricedColumn, visits int) []partition.Column {
	var columns []partition.Column
	uses := map[int32]int{}
	for _, c := range listed {
		if slices.ContainsFunc(c.Nodes, func(node int32) bool { return int(node) < visits && uses[node] < 4 }) {
			columns = append(columns, c.Column)
			for _, node := range c.Nodes {
				uses[node]++
			}
		}
	}
	return columns
}

// finish lists every route in the gap, unless there are more than most, and searches them.
func (p *prover) finish(master *partition.Master, prices *partition.Prices, gap float64, most int) error {
	listed, _, err := p.list(prices, gap, 0, most)
	if err != nil {
		return err
	}
	columns := make([]partition.Column, len(listed))
	for i := range listed {
		columns[i] = listed[i].Column
	}
	if !master.Solve(columns, partition.Goal{Solutions: p.ranking.Size, Cutoff: p.cutoff, Found: p.offer}, p.meter) {
		return errOutOfTime
	}
	return nil
}
