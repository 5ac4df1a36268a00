// Package exact proves a day's optimum. It bounds the cost from below by a linear
// programme over all legal routes, generated as they are needed; lists every
// route that could be part of a cheaper plan; and searches those to the end.
package exact

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"time"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/partition"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

const (
	maxTypes = 128
	// maxColumns bounds the routes listed for the final search.
	maxColumns = 600_000
	// negative is the reduced cost under which a route is worth adding.
	negative = -1e-6
)

var (
	errOutOfTime = errors.New("the time ran out before the proof was complete")
	errTooMany   = errors.New("too many routes come close to the best plan to list them all")
)
var dbg = os.Getenv("DBG") != ""
var t0 = time.Now()

// Reach returns why the method cannot take on the instance, or nil.
func Reach(in *routing.Instance) error {
	switch {
	case in.N > partition.MaxVisits:
		return fmt.Errorf("it has %d stations to serve, and proofs are tried up to %d", in.N, partition.MaxVisits)
	case len(in.Types) > maxTypes:
		return fmt.Errorf("it has %d kinds of truck, and proofs are tried up to %d", len(in.Types), maxTypes)
	case in.Balance > 0:
		return errors.New("rules.balance_weight makes each route's cost depend on all the others")
	case in.Split:
		return errors.New("a station's orders are split, and the division is chosen before the search")
	case slices.ContainsFunc(in.Visits, func(v routing.Visit) bool { return v.Locked }):
		return errors.New("it has locked trips")
	}
	return nil
}

type prover struct {
	lister
	ranking *routing.Ranking
	master  *partition.Master
	trucks  []int
}

// Prove improves a ranking of legal solutions until it holds the best there are.
// Its error says why the proof failed; the ranking may have improved even so.
func Prove(in *routing.Instance, ranking *routing.Ranking, meter *pace.Meter) error {
	p := prover{lister: lister{in: in, packer: in.NewPacker(), meter: meter, states: map[state]int32{}}, ranking: ranking}
	if len(ranking.Best().Out) > 0 {
		if err := p.proveShort(); err != nil || len(ranking.Best().Out) > 0 || ranking.Size == 1 {
			return err
		}
	}
	for _, kind := range in.Types {
		p.trucks = append(p.trucks, len(kind.Trucks))
	}
	p.master = partition.New(int(in.N), p.trucks, 2*ranking.Best().Cost+1)
	for _, solution := range ranking.Solutions {
		p.master.Add(p.columnsOf(solution))
	}
	return p.within(0, int(in.N))
}

func (p *prover) columnsOf(solution *routing.Solution) []partition.Column {
	columns := make([]partition.Column, len(solution.Routes))
	for i, r := range solution.Routes {
		columns[i] = partition.Column{Type: r.Type.ID, Nodes: r.Nodes}
		columns[i].Cost, _, _ = p.in.Price(r.Type.Class, r.Nodes)
		for _, node := range r.Nodes {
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
		routes[i] = routing.Route{Type: p.in.Types[c.Type], Nodes: c.Nodes}
	}
	p.ranking.Offer(p.in, p.in.NewSolution(routes))
}

// cutoff is the cost that a solution must beat to enter the ranking.
func (p *prover) cutoff() float64 {
	if last := p.ranking.Solutions[len(p.ranking.Solutions)-1]; len(p.ranking.Solutions) == p.ranking.Size && len(last.Out) == 0 {
		return last.Cost
	}
	return routing.NoRoad
}

// within settles the solutions that have from fewest to most routes.
func (p *prover) within(fewest, most int) error {
	p.master.Count(fewest, most)
	for lastGap, slow := math.Inf(1), 0; ; {
		prices, slack, err := p.generate()
		if err != nil {
			return err
		}
		gap := p.cutoff() - prices.Bound + slack
		if dbg {
			fmt.Println(time.Since(t0), fewest, most, "gap", gap, "routes", prices.Routes, "cuts", len(prices.Cuts), "cols", p.master.Size(), "labels", len(p.labels))
		}
		if gap < partition.Precision {
			return nil
		}
		if routes := prices.Routes; math.Abs(routes-math.Round(routes)) > 1e-4 && int(routes) >= fewest && int(routes) < most {
			if err := p.within(int(routes)+1, most); err != nil {
				return err
			}
			return p.within(fewest, int(routes))
		}

		// Cuts go on while they pay, or until few enough routes are left in the gap.
		if gap > 0.95*lastGap {
			slow++
		}
		lastGap = gap
		last := slow >= 4 || !p.master.Tighten()
		limit := 20_000
		if last {
			limit = maxColumns
		}
		switch listed, result := p.list(prices, gap, 0, limit); {
		case result == complete:
			return p.finish(listed, fewest, most)
		case result == outOfTime:
			return errOutOfTime
		case last:
			return errTooMany
		}
	}
}

// generate adds routes to the master until none has a negative reduced cost. The
// slack allows for those within rounding of zero.
func (p *prover) generate() (prices *partition.Prices, slack float64, err error) {
	for {
		if prices = p.master.Relax(p.meter); prices == nil {
			return nil, 0, errOutOfTime
		}
		for _, beam := range []int{100, 2000, 0} {
			listed, result := p.list(prices, negative, beam, maxColumns)
			switch result {
			case outOfTime:
				return nil, 0, errOutOfTime
			case tooMany:
				return nil, 0, errTooMany
			case complete, narrowed:
			}
			if p.master.Size() > 40*int(p.in.N)+1000 {
				p.master.Trim(p.ranking.Best().Cost / float64(p.in.N) / 4)
			}
			if p.master.Add(varied(listed, int(p.in.N))) > 0 {
				break
			}
			if result == complete {
				least := negative
				if len(listed) > 0 {
					least = listed[0].reduced
				}
				return prices, -least * float64(p.in.N), nil
			}
		}
	}
}

// varied picks from the best candidates so that no few visits take all the places.
func varied(listed []candidate, visits int) []partition.Column {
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

// finish searches a list that has every route of every solution under the cut-off.
func (p *prover) finish(listed []candidate, fewest, most int) error {
	columns := make([]partition.Column, len(listed))
	for i := range listed {
		columns[i] = listed[i].Column
	}
	if dbg {
		fmt.Println(time.Since(t0), "listed", len(listed), "labels", len(p.labels))
	}
	master := p.master.Restricted(columns, p.cutoff(), p.meter)
	if master == nil {
		return errOutOfTime
	}
	if dbg {
		fmt.Println(time.Since(t0), "restricted", master.Size())
	}
	for range p.ranking.Size {
		best, complete := master.Branch(p.cutoff(), p.meter)
		if best != nil {
			p.offer(best)
		}
		if dbg {
			fmt.Println(time.Since(t0), "branched", p.cutoff())
		}
		if !complete {
			return errOutOfTime
		}
		if best == nil {
			break
		}
		master.Exclude(best)
	}
	return nil
}
