// Package partition chooses, from candidate routes, the cheapest set that serves
// each visit once within the fleet. It is a branch and cut on a dual simplex,
// with subset-row cuts (Jepsen and others) and Ryan and Foster's branching.
package partition

import (
	"math"
	"math/bits"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// MaxVisits is the most visits that a Set holds.
const MaxVisits = 128

// Precision is the saving below which a solution does not count as cheaper.
const Precision = 2e-4

// Set is a set of visits.
type Set struct{ low, high uint64 }

// With adds a visit.
func (s Set) With(v int32) Set {
	if v < 64 {
		return Set{s.low | 1<<v, s.high}
	}
	return Set{s.low, s.high | 1<<(v-64)}
}

// Has reports whether a visit is in the set.
func (s Set) Has(v int32) bool {
	if v < 64 {
		return s.low>>v&1 != 0
	}
	return s.high>>(v-64)&1 != 0
}

// Shared counts the visits in both sets.
func (s Set) Shared(o Set) int {
	return bits.OnesCount64(s.low&o.low) + bits.OnesCount64(s.high&o.high)
}

func (s Set) appendTo(rows []uint16) []uint16 {
	for word, rest := range [2]uint64{s.low, s.high} {
		for ; rest != 0; rest &= rest - 1 {
			rows = append(rows, uint16(64*word+bits.TrailingZeros64(rest)))
		}
	}
	return rows
}

// Column is a candidate route on one type of truck.
type Column struct {
	Set  Set
	Cost float64
	Type int
	// Nodes is the caller's; it is carried along unread.
	Nodes []int32
}

// noType marks a stand-in column, which keeps the programme feasible at a price.
const noType = -1

// Master is the linear programme over the columns known so far. Its rows are the
// visits, the types, the number of routes, the excluded solutions and the cuts.
type Master struct {
	lp       simplex
	visits   int
	trucks   []int
	columns  []Column
	known    map[identity]int
	excluded [][]Set
	// cuts are triples of visits; at most one route can serve two of a triple.
	cuts         []Set
	fewest, most int
	standIn      float64
}

type identity struct {
	set  Set
	kind int
}

// New starts a master with no routes. The ceiling must be above the cost of any
// solution that is of interest.
func New(visits int, trucks []int, ceiling float64) *Master {
	m := &Master{visits: visits, trucks: trucks, most: visits, standIn: ceiling}
	m.layOut(m.standIns(), nil)
	return m
}

func (m *Master) standIns() []Column {
	columns := []Column{{Cost: m.standIn, Type: noType}}
	for v := range m.visits {
		columns = append(columns, Column{Set: Set{}.With(int32(v)), Cost: m.standIn, Type: noType})
	}
	return columns
}

func (m *Master) countRow() int { return m.visits + len(m.trucks) }
func (m *Master) firstCut() int { return m.countRow() + 1 + len(m.excluded) }

// layOut builds the programme afresh from columns. tight lists the cuts that
// bind; with the columns that were basic, it recovers the basis.
func (m *Master) layOut(columns []Column, tight map[Set]bool) {
	lp := &m.lp
	var wereBasic []Column
	var wanted []int32
	for _, j := range lp.head {
		if int(j) >= len(lp.rhs) {
			wereBasic = append(wereBasic, m.column(j))
		} else if int(j) <= m.countRow() {
			wanted = append(wanted, j)
		}
	}
	*lp = simplex{}
	addRow := func(limit, slack float64) {
		lp.live = append(lp.live, int32(len(lp.rhs)))
		lp.vars = append(lp.vars, variable{rows: []uint16{uint16(len(lp.rhs))}, upper: slack})
		lp.rhs = append(lp.rhs, limit)
	}
	// A slack's upper bound is out of reach, so that at the optimum a dual has its proper sign.
	for range m.visits {
		addRow(1, 0)
	}
	for _, trucks := range m.trucks {
		addRow(float64(trucks), float64(trucks)+1)
	}
	addRow(float64(m.visits), 0)
	for _, sets := range m.excluded {
		wanted = append(wanted, int32(len(lp.rhs)))
		addRow(float64(len(sets)-1), float64(len(sets)))
	}
	for _, cut := range m.cuts {
		if !tight[cut] {
			wanted = append(wanted, int32(len(lp.rhs)))
		}
		addRow(1, 2)
	}
	m.Count(m.fewest, m.most)
	m.columns, m.known = nil, make(map[identity]int, len(columns))
	m.Add(columns)
	for _, c := range wereBasic {
		if at, ok := m.known[identity{c.Set, c.Type}]; ok {
			wanted = append(wanted, int32(len(lp.rhs)+at))
		}
	}
	lp.rebuild(wanted)
}

func (m *Master) column(j int32) Column { return m.columns[int(j)-len(m.lp.rhs)] }

// Count keeps the number of routes in a range.
func (m *Master) Count(fewest, most int) {
	m.fewest, m.most = fewest, most
	slack := &m.lp.vars[m.countRow()]
	slack.lower, slack.upper = float64(m.visits-most), float64(m.visits-fewest)
}

// Add takes in columns, and returns how many were new or cheaper than their like.
func (m *Master) Add(columns []Column) (added int) {
	lp := &m.lp
	var arena []uint16
	for _, c := range columns {
		nudged := c.Cost + Precision/4/float64(m.visits)*float64(routing.Mix(c.Set.low^routing.Mix(c.Set.high+uint64(c.Type+2)))>>11)*0x1p-53
		if at, known := m.known[identity{c.Set, c.Type}]; known {
			if c.Cost < m.columns[at].Cost-routing.Tolerance {
				m.columns[at], lp.vars[len(lp.rhs)+at].cost = c, nudged
				added++
			}
			continue
		}
		if cap(arena)-len(arena) < len(lp.rhs) {
			arena = make([]uint16, 0, 8*len(lp.rhs))
		}
		from := len(arena)
		arena = m.rowsOf(arena, c)
		m.known[identity{c.Set, c.Type}], m.columns = len(m.columns), append(m.columns, c)
		lp.live = append(lp.live, int32(len(lp.vars)))
		// The rows keep a column at or under 1; a bound of 2 leaves their duals to say so.
		lp.vars = append(lp.vars, variable{rows: arena[from:len(arena):len(arena)], cost: nudged, upper: 2})
		added++
	}
	return added
}

func (m *Master) rowsOf(rows []uint16, c Column) []uint16 {
	rows = c.Set.appendTo(rows)
	if c.Type == noType {
		if c.Set == (Set{}) {
			rows = append(rows, uint16(m.countRow()))
		}
		return rows
	}
	rows = append(rows, uint16(m.visits+c.Type), uint16(m.countRow()))
	for i, sets := range m.excluded {
		if slices.Contains(sets, c.Set) {
			rows = append(rows, uint16(m.countRow()+1+i))
		}
	}
	for i, cut := range m.cuts {
		if c.Set.Shared(cut) >= 2 {
			rows = append(rows, uint16(m.firstCut()+i))
		}
	}
	return rows
}

// Exclude rules out the solutions that group the visits as this one does.
func (m *Master) Exclude(solution []Column) {
	sets := make([]Set, len(solution))
	for i, c := range solution {
		sets[i] = c.Set
	}
	tight := m.tightCuts()
	m.excluded = append(m.excluded, sets)
	m.layOut(m.columns, tight)
}

// Prices are the duals. A column's reduced cost is its cost, less its visits'
// and its type's prices, plus the penalty of each cut of which it serves two.
type Prices struct {
	Visits, Types []float64
	Cuts          []Cut
	// Bound plus the reduced costs of a solution's columns is at most its cost.
	Bound float64
	// Routes is the number of routes in the fractional solution.
	Routes float64
}

// Cut is a triple of visits with its penalty.
type Cut struct {
	Set     Set
	Penalty float64
}

// Reduced is a column's reduced cost.
func (p *Prices) Reduced(c *Column) float64 {
	var buffer [MaxVisits]uint16
	cost := c.Cost - p.Types[c.Type] - sum(p.Visits, c.Set.appendTo(buffer[:0]))
	for _, cut := range p.Cuts {
		if c.Set.Shared(cut.Set) >= 2 {
			cost += cut.Penalty
		}
	}
	return cost
}

// Relax solves the linear programme. It returns nil if the meter runs out.
func (m *Master) Relax(meter *pace.Meter) *Prices {
	lp := &m.lp
	if result, _ := lp.solve(math.Inf(1), meter); result != solved {
		return nil
	}
	count := lp.duals[m.countRow()]
	p := &Prices{Visits: slices.Clone(lp.duals[:m.visits]), Routes: m.routes()}
	p.Bound = min(count*float64(m.fewest), count*float64(m.most))
	for _, price := range p.Visits {
		p.Bound += price
	}
	for kind, trucks := range m.trucks {
		price := min(0, lp.duals[m.visits+kind])
		p.Types, p.Bound = append(p.Types, price+count), p.Bound+price*float64(trucks)
	}
	for i, cut := range m.cuts {
		if price := lp.duals[m.firstCut()+i]; price < -1e-9 {
			p.Cuts, p.Bound = append(p.Cuts, Cut{cut, -price}), p.Bound+price
		}
	}
	return p
}

// used is a column's level in the fractional solution.
type used struct {
	variable int32
	level    float64
}

func (m *Master) support() []used {
	var list []used
	for r, j := range m.lp.head {
		if int(j) >= len(m.lp.rhs) && m.lp.values[r] > 1e-6 {
			list = append(list, used{j, m.lp.values[r]})
		}
	}
	return list
}

func (m *Master) routes() (count float64) {
	for _, u := range m.support() {
		if m.column(u.variable).Type != noType {
			count += u.level
		}
	}
	return count
}

// Size is the number of columns.
func (m *Master) Size() int { return len(m.columns) }

// Trim drops the columns whose reduced cost is above a limit.
func (m *Master) Trim(limit float64) {
	var kept []Column
	for at, c := range m.columns {
		if c.Type == noType || m.lp.reduced[len(m.lp.rhs)+at] <= limit {
			kept = append(kept, c)
		}
	}
	m.layOut(kept, m.tightCuts())
}
