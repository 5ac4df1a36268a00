package bound

import "slices"

// cut is a rule that whole trips keep and fractions of trips may break.
type cut struct {
	kind     cutKind
	stations []int32 // sorted
	target   float64
	// score says how much the cut promises to raise the bound.
	score float64
}

type cutKind int

const (
	// A subset-row cut has three stations. At most one trip serves two of them.
	subsetRow cutKind = iota
	// A capacity cut has trips enter its stations as often as their load needs.
	capacity
	// The two sides of a branch have trips enter the stations at least, or at most, so often.
	atLeast
	atMost
)

func (c *cut) has(station int32) bool {
	_, found := slices.BinarySearch(c.stations, station)
	return found
}

func (c *cut) coefficient(trip []int32) float32 {
	var members, entries int
	before := false
	for _, s := range trip {
		inside := c.has(s)
		if inside {
			members++
		}
		if inside && !before {
			entries++
		}
		before = inside
	}
	if c.kind == subsetRow {
		return float32(members / 2)
	}
	return float32(entries)
}

func (m *master) firstCut() int { return len(m.stations) + len(m.fleets) }

// setCuts gives the master these prices and cuts, and then some new cuts. It drops
// those with no price, unless a branch rests on them, and reports whether the meter lasted.
func (m *master) setCuts(p prices, cuts []cut, fresh ...cut) bool {
	first := m.firstCut()
	m.rows, m.prices, m.cuts = m.rows[:first], slices.Clone(p[:first]), nil
	clear(m.cutsAt)
	for i, c := range cuts {
		if p[first+i] != 0 || c.kind == atLeast || c.kind == atMost {
			m.addCut(c, p[first+i])
		}
	}
	for _, c := range fresh {
		same := func(i int32) bool {
			return m.cuts[i].kind == c.kind && m.cuts[i].target == c.target && slices.Equal(m.cuts[i].stations, c.stations)
		}
		if !slices.ContainsFunc(m.cutsAt[c.stations[0]], same) {
			m.addCut(c, 0)
		}
	}
	for i := range m.columns {
		if !m.meter.Tick() {
			return false
		}
		m.enter(&m.columns[i])
	}
	return true
}

func (m *master) addCut(c cut, price float64) {
	r := row{target: c.target, highest: never}
	if c.kind == subsetRow || c.kind == atMost {
		r = row{target: c.target, lowest: -never}
	}
	for _, s := range c.stations {
		m.cutsAt[s] = append(m.cutsAt[s], int32(len(m.cuts)))
	}
	m.cuts, m.rows, m.prices = append(m.cuts, c), append(m.rows, r), append(m.prices, price)
}

// cutPrices is the cuts' prices in the form that pricing needs.
type cutPrices struct {
	// rebates is by leg, and empty if there are none: the prices of the sets that the leg enters.
	rebates []float64
	// penalties is by station.
	penalties [][]penalty
}

// penalty is paid at a station if just one of two others is on the trip before it.
type penalty struct {
	others [2]int32
	cost   float64
}

func (p *cutPrices) read(m *master) {
	p.rebates, p.penalties = p.rebates[:0], make([][]penalty, len(m.stations))
	entering := make([]float64, m.nodes)
	for i, c := range m.cuts {
		switch price := m.prices[m.firstCut()+i]; {
		case price == 0:
		case c.kind == subsetRow:
			for at, s := range c.stations {
				p.penalties[s] = append(p.penalties[s], penalty{[2]int32{c.stations[(at+1)%3], c.stations[(at+2)%3]}, -price})
			}
		default:
			if len(p.rebates) == 0 {
				p.rebates = append(p.rebates, make([]float64, m.nodes*m.nodes)...)
			}
			for _, from := range c.stations {
				entering[from] += price
				for _, to := range c.stations {
					p.rebates[int(from)*m.nodes+int(to)] -= price
				}
			}
		}
	}
	for at := 0; at < len(p.rebates); at += m.nodes {
		for to, price := range entering {
			p.rebates[at+to] += price
		}
	}
}
