package anneal

import "github.com/fuelplan/fuelplan/solver/internal/routing"

const (
	poolBits = 16
	// longestPooled bounds a pooled route's nodes; long routes seldom recombine.
	longestPooled = 22
)

// pool remembers the routes of the solutions that a thread has accepted, for
// recombining. It is a direct-mapped table in which a later route displaces an
// earlier, since a cooling search only gets better.
type pool [1 << poolBits]pooled

type pooled struct {
	mark   uint64
	cost   float64
	class  int32
	length int32
	nodes  [longestPooled]int16
}

// note adds the routes that the move just made has changed.
func (p *pool) note(s *state) {
	for _, id := range s.touchLog {
		r := &s.routes[id]
		if r.empty() || len(r.stops) > longestPooled+2 || r.cost == r.saved.cost {
			continue
		}
		s.nodes = r.nodes(s.nodes[:0])
		p.add(s.in, r.class, s.nodes, r.cost)
	}
}

func (p *pool) add(in *routing.Instance, c *routing.Class, nodes []int32, cost float64) {
	mark := in.Mark(nodes) + uint64(c.ID)
	entry := &p[mark%uint64(len(p))]
	if entry.mark == mark && entry.cost <= cost {
		return
	}
	entry.mark, entry.cost, entry.class, entry.length = mark, cost, int32(c.ID), int32(len(nodes))
	for i, node := range nodes {
		entry.nodes[i] = int16(node)
	}
}
