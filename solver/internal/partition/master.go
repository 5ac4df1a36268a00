package partition

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// noType marks an artificial column, which keeps the programme feasible at a price.
const noType = -1

// Master is the linear programme over the columns known so far. Its rows are the
// visits, the types, the regions, the excluded solutions and the cuts.
type Master struct {
	lp         simplex
	visits     int
	trucks     []int
	artificial float64
	// regions starts with the region of all visits.
	regions  []region
	excluded [][]Set
	// cuts are triples of visits; at most one route can serve two of a triple.
	cuts []Set

	columns []Column // the artificial ones first
	known   map[identity]int
}

type identity struct {
	set  Set
	kind int
}

// New starts a master with no routes. The ceiling must be above the cost of any
// solution that is of interest.
func New(visits int, trucks []int, ceiling float64) *Master {
	var all Set
	for v := range int32(visits) {
		all = all.With(v)
	}
	m := &Master{visits: visits, trucks: trucks, artificial: ceiling, regions: []region{{all, 0, visits}}}
	m.rebuild(nil, nil)
	return m
}

func (m *Master) firstRegion() int { return m.visits + len(m.trucks) }
func (m *Master) firstCut() int    { return m.firstRegion() + len(m.regions) + len(m.excluded) }

func (m *Master) column(j int32) *Column { return &m.columns[int(j)-len(m.lp.rhs)] }

func (m *Master) basicColumns() (columns []Column) {
	for _, j := range m.lp.head {
		if int(j) >= len(m.lp.rhs) {
			columns = append(columns, *m.column(j))
		}
	}
	return columns
}

// rebuild builds the programme afresh from columns, after any change to its rows,
// and recovers as much of the basis as it can. It shares no memory with the old
// programme, so a copy of a master is rebuilt to separate it from the original.
func (m *Master) rebuild(columns []Column, change func()) {
	wereBasic, tight, oldRows := m.basicColumns(), m.tightCuts(), m.firstRegion()+len(m.regions)
	wanted := slices.DeleteFunc(slices.Clone(m.lp.head), func(j int32) bool { return int(j) >= oldRows })
	if change != nil {
		change()
	}
	m.lp, m.columns, m.known = simplex{}, nil, make(map[identity]int, len(columns))
	lp := &m.lp
	addRow := func(limit, lower, upper int, slack bool) {
		row := len(lp.rhs)
		if slack {
			wanted = append(wanted, int32(row))
		}
		lp.add(variable{rows: []uint16{uint16(row)}, lower: float64(lower), upper: float64(upper)})
		lp.rhs = append(lp.rhs, float64(limit))
	}
	// A slack's upper bound is out of reach, so that at the optimum a dual has its proper sign.
	for range m.visits {
		addRow(1, 0, 0, false)
	}
	for _, trucks := range m.trucks {
		addRow(trucks, 0, trucks+1, false)
	}
	for _, r := range m.regions {
		addRow(r.most, 0, r.most-r.fewest, len(lp.rhs) >= oldRows)
	}
	for _, sets := range m.excluded {
		addRow(len(sets)-1, 0, len(sets), true)
	}
	for _, cut := range m.cuts {
		addRow(1, 0, 2, !tight[cut])
	}
	for row := range m.firstRegion() + len(m.regions) {
		if row < m.visits || row >= m.firstRegion() {
			m.columns = append(m.columns, Column{Type: noType})
			lp.add(variable{rows: []uint16{uint16(row)}, cost: m.artificial, upper: float64(m.visits + 1)})
		}
	}
	m.Add(columns)
	for _, c := range wereBasic {
		if at, ok := m.known[identity{c.Set, c.Type}]; ok {
			wanted = append(wanted, int32(len(lp.rhs)+at))
		}
	}
	lp.rebuild(wanted)
}

// Add takes in columns, and returns how many were new or cheaper than their like.
func (m *Master) Add(columns []Column) (added int) {
	lp := &m.lp
	var rows []uint16
	for _, c := range columns {
		chance := float64(routing.Mix(c.Set.Key()+uint64(c.Type+2))>>11) * 0x1p-53
		perturbed := c.Cost + chance*Precision/4/float64(m.visits)
		switch at, known := m.known[identity{c.Set, c.Type}]; {
		case c.Type == noType:
		case !known:
			rows = m.rowsOf(rows[:0], c)
			m.known[identity{c.Set, c.Type}], m.columns = len(m.columns), append(m.columns, c)
			// The rows keep a column at or under 1; a bound of 2 leaves their duals to say so.
			lp.add(variable{rows: slices.Clone(rows), cost: perturbed, upper: 2})
			added++
		case c.Cost < m.columns[at].Cost-routing.Tolerance:
			m.columns[at], lp.vars[len(lp.rhs)+at].cost = c, perturbed
			added++
		}
	}
	return added
}

func (m *Master) rowsOf(rows []uint16, c Column) []uint16 {
	rows = append(c.Set.appendTo(rows), uint16(m.visits+c.Type))
	row := uint16(m.firstRegion())
	next := func(in bool) {
		if in {
			rows = append(rows, row)
		}
		row++
	}
	for _, r := range m.regions {
		next(c.Set.Shared(r.set) > 0)
	}
	for _, sets := range m.excluded {
		next(slices.Contains(sets, c.Set))
	}
	for _, cut := range m.cuts {
		next(c.Set.Shared(cut) >= 2)
	}
	return rows
}

// exclude rules out the solutions that group the visits as this one does.
func (m *Master) exclude(solution []Column) {
	sets := make([]Set, len(solution))
	for i, c := range solution {
		sets[i] = c.Set
	}
	m.rebuild(m.columns, func() { m.excluded = append(slices.Clip(m.excluded), sets) })
}

// Trim keeps the programme small after a relaxation, by dropping the columns
// with the highest reduced costs.
func (m *Master) Trim() {
	keep := 10*m.visits + 200
	if len(m.columns) < 2*keep {
		return
	}
	reduced := m.lp.reduced[len(m.lp.rhs):]
	limit := max(slices.Sorted(slices.Values(reduced))[keep], Precision)
	var kept []Column
	for at, c := range m.columns {
		if reduced[at] <= limit {
			kept = append(kept, c)
		}
	}
	m.rebuild(kept, nil)
	m.lp.refresh()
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
