// Package exact proves a day's optimum. It bounds the cost from below by a linear
// programme over all legal routes, generated as they are needed; lists every
// route that could be part of a cheaper plan; and searches those to the end.
//
// It works on a relaxation, in which trucks do not compete for bays or allocations
// and a route whose best timing is in doubt counts as legal at its least cost. A
// plan is proven only if it meets the optimum of that.
package exact

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/partition"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

const (
	maxTypes = 128
	// maxColumns bounds the routes listed for the final search.
	maxColumns = 600_000
	// Routes are listed as soon as there are few in the gap.
	fewColumns = 50_000
	// A quick search for routes extends so many of each length.
	quickBeam = 1000
)

var (
	errOutOfTime = errors.New("the time ran out before the proof was complete")
	errTooMany   = errors.New("too many routes come close to the best plan to list them all")
	errTiming    = errors.New("a better plan may exist, since the proof does not try every timetable and loading of a route")
	errCoupled   = errors.New("a better plan may exist, since the proof does not share out the bays and the allocations")
)

// Reach returns why the method cannot take on the instance from a start, or nil.
func Reach(in *routing.Instance, start []routing.Route) error {
	locked := func(r routing.Route) bool {
		return slices.ContainsFunc(r.Visits, func(v *routing.Visit) bool { return v.Locked })
	}
	switch {
	case in.N > partition.MaxVisits:
		return fmt.Errorf("it has %d stations to serve, and proofs are tried up to %d", in.N, partition.MaxVisits)
	case len(in.Types) > maxTypes:
		return fmt.Errorf("it has %d kinds of truck, and proofs are tried up to %d", len(in.Types), maxTypes)
	case in.Balance > 0:
		return errors.New("rules.balance_weight makes each route's cost depend on all the others")
	case in.Day.Rules.SplitOrders:
		return errors.New("rules.split_orders allows several visits to a station, and proofs cover one")
	case in.Divisible:
		return errors.New("the windows of a station's orders call for several visits, and proofs cover one")
	case slices.ContainsFunc(start, locked):
		return errors.New("it has locked trips")
	}
	return nil
}

// Proof is a score that no legal solution beats.
type Proof struct {
	routing.Score
	// Relaxed, if set, says why the ranking may still lack a solution, the best or another.
	Relaxed error
}

// Holds reports whether a solution is proven the best.
func (p *Proof) Holds(s *routing.Solution) bool {
	return !(routing.Score{Missed: p.Missed, Cost: p.Cost + partition.Precision}).Better(s.Score)
}

type prover struct {
	*labeller
	ranking *routing.Ranking
	// unmet is the best choice of routes that could not be driven at its cost, or nil.
	unmet *Proof
	// tooWide is a gap that held too many routes to list.
	tooWide float64
}

// Prove improves a ranking of legal solutions until it holds the best there are. Its
// error says why the proof failed; the ranking may have improved even so.
func Prove(in *routing.Instance, ranking *routing.Ranking, meter *pace.Meter, maxLabels MaxLabels) (*Proof, error) {
	p := prover{labeller: newLabeller(in, meter, maxLabels), ranking: ranking, tooWide: math.Inf(1)}
	switch err := p.prove(); {
	case err != nil:
		return nil, err
	case p.evaluator.GaveUp:
		return nil, errors.New("some loads have too many ways into the compartments to try them all")
	case in.Fleet.GaveUp() && leavesRowsOut(in):
		return nil, errors.New("an order was set aside without trying every way to load it or to place the driver's breaks")
	case p.unmet == nil || len(ranking.Solutions) == ranking.Size && p.unmet.Holds(ranking.Solutions[ranking.Size-1]):
		return &Proof{Score: ranking.Best().Score}, nil
	case p.unmet.Holds(ranking.Best()):
		return &Proof{ranking.Best().Score, p.unmet.Relaxed}, nil
	}
	return p.unmet, nil
}

// leavesRowsOut reports whether the instance takes some rows for impossible, alone or together.
func leavesRowsOut(in *routing.Instance) bool {
	rows := 0
	for site := range len(in.Day.Depots) + len(in.Day.Stations) {
		rows += len(in.Day.Rows(site))
	}
	for _, st := range in.Stations {
		rows -= len(st.Together)
	}
	return rows > 0
}

func (p *prover) prove() error {
	in, ranking := p.in, p.ranking
	if len(ranking.Best().Out) > 0 {
		if err := p.proveShort(); err != nil || len(ranking.Best().Out) > 0 || ranking.Size == 1 {
			return err
		}
	}
	if err := p.serve(false); err != nil {
		return err
	}
	var trucks []int
	for _, kind := range in.Types {
		trucks = append(trucks, len(kind.Trucks))
	}
	if slices.ContainsFunc(p.skipped, func(c *call) bool { return c != nil }) {
		trucks = append(trucks, int(in.N))
	}
	master := partition.New(int(in.N), trucks, 2*(ranking.Best().Cost-p.floor())+1)
	for _, solution := range ranking.Solutions {
		if len(solution.Out) == 0 {
			master.Add(p.columnsOf(solution))
		}
	}
	return p.solve(master)
}

func (p *prover) columnsOf(solution *routing.Solution) (columns []partition.Column) {
	for _, r := range solution.Routes {
		c := partition.Column{Type: r.Type.ID, Route: r.Visits, Cost: r.Cost}
		for _, v := range r.Visits {
			if v.Role == routing.Deliver {
				c.Set, c.Cost = c.Set.With(v.Node), c.Cost+solution.Deliveries[v.Node].Cost-p.floors[v.Node]
			}
		}
		columns = append(columns, c)
	}
	return columns
}

// offer drives a choice of columns side by side, and ranks the solution if it is legal.
func (p *prover) offer(columns []partition.Column, cost float64) {
	var chosen, driven []routing.Route
	ledger, relaxed := p.in.NewLedger(), errTiming
	for _, c := range columns {
		if c.Route == nil {
			continue
		}
		r := routing.Route{Type: p.in.Types[c.Type], Visits: c.Route}
		chosen = append(chosen, r)
		var legal bool
		if r.Price, legal = p.evaluator.Evaluate(r.Type, r.Visits, routing.Beside{Ledger: ledger}); legal {
			driven = append(driven, r)
			ledger.Replace(nil, r.Use)
		}
	}
	if p.in.Coupled {
		relaxed = errCoupled
	}
	proof, solution := &Proof{p.in.NewSolution(chosen).Score, relaxed}, p.in.NewSolution(driven)
	if proof.Cost = cost + p.floor(); !proof.Holds(solution) && (p.unmet == nil || proof.Better(p.unmet.Score)) {
		p.unmet = proof
	}
	p.ranking.Offer(solution)
}

// cutoff is the cost that a choice of columns must beat to matter.
func (p *prover) cutoff() float64 {
	cutoff := routing.NoRoad
	if last := p.ranking.Solutions[len(p.ranking.Solutions)-1]; len(p.ranking.Solutions) == p.ranking.Size && len(last.Out) == 0 {
		cutoff = last.Cost
	}
	if p.unmet != nil && !p.unmet.Holds(p.ranking.Best()) {
		cutoff = min(cutoff, p.unmet.Cost)
	}
	return cutoff - p.floor()
}

// solve finds the best solutions within a master's regions.
func (p *prover) solve(master *partition.Master) error {
	var branches []*partition.Master
	for lastGap, slow := math.Inf(1), 0; ; {
		narrow := max(0.8*p.tooWide, partition.Precision)
		prices, gap, err := p.generate(master, narrow)
		if err != nil || gap < partition.Precision {
			return err
		}
		if branches = master.BranchOnFleet(); branches != nil {
			break
		}
		if gap < narrow {
			if err := p.finish(master, prices, gap, fewColumns); !errors.Is(err, errTooMany) {
				return err
			}
			p.tooWide = gap
		}
		if gap > 0.93*lastGap {
			slow++
		}
		if lastGap = gap; slow >= 2 || !master.AddCuts() {
			branches = master.BranchOnRegion(gap, p.meter)
			break
		}
	}
	if branches == nil {
		prices, gap, err := p.generate(master, math.Inf(1))
		if err != nil || gap < partition.Precision {
			return err
		}
		return p.finish(master, prices, gap, maxColumns)
	}
	if err := p.solve(branches[0]); err != nil {
		return err
	}
	return p.solve(branches[1])
}

// generate adds routes to the master until none has a negative reduced cost, and
// returns the gap from its bound up to the cut-off. A gap that is not under narrow
// serves only to cut and to branch, so it comes from a quick search and may be too small.
func (p *prover) generate(master *partition.Master, narrow float64) (prices *partition.Prices, gap float64, err error) {
	for {
		if prices = master.Relax(p.meter); prices == nil {
			return nil, 0, errOutOfTime
		}
		master.Trim()
		for _, beam := range []int{100, quickBeam, 20_000, 0} {
			if gap = p.cutoff() - prices.Bound; (beam == 0 || beam > quickBeam) && gap >= narrow {
				return prices, gap, nil
			}
			// Where the bound is past the cut-off, only routes that could bring it back matter.
			least := min(partition.Negative, gap/prices.Routes)
			listed, whole, err := p.list(prices, least, beam, maxColumns)
			if err != nil {
				return nil, 0, err
			}
			if len(listed) > 0 {
				least = listed[0].reduced
			}
			gap -= least * prices.Routes
			if (!whole || gap >= partition.Precision) && master.Add(varied(listed)) > 0 {
				break
			}
			if whole {
				return prices, gap, nil
			}
		}
	}
}

// varied picks from the best columns so that no few visits take all the places.
func varied(listed []pricedColumn) []partition.Column {
	var columns []partition.Column
	uses := map[int32]int{}
	for _, c := range listed {
		if c.Route == nil || slices.ContainsFunc(c.Route, func(v *routing.Visit) bool { return v.Role == routing.Deliver && uses[v.Node] < 4 }) {
			columns = append(columns, c.Column)
			for _, v := range c.Route {
				uses[v.Node]++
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
