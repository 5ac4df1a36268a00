package partition

import (
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
)

// Prices are the duals. A column's reduced cost is its cost less the prices of
// its visits, of its type, of the regions it calls at, and of the cuts of which
// it serves two. A cut's price is negative.
type Prices struct {
	Visits, Types []float64
	Regions, Cuts []SetPrice
	// Bound plus the reduced costs of a solution's columns is at most its cost.
	Bound float64
	// Routes is the most columns that a solution can have.
	Routes float64
}

// SetPrice is a set of visits with a price.
type SetPrice struct {
	Set   Set
	Price float64
}

// Reduced is a column's reduced cost.
func (p *Prices) Reduced(c *Column) float64 {
	var buffer [MaxVisits]uint16
	cost := c.Cost - p.Types[c.Type] - sum(p.Visits, c.Set.appendTo(buffer[:0]))
	for _, r := range p.Regions {
		if c.Set.Shared(r.Set) > 0 {
			cost -= r.Price
		}
	}
	for _, cut := range p.Cuts {
		if c.Set.Shared(cut.Set) >= 2 {
			cost -= cut.Price
		}
	}
	return cost
}

// Relax solves the linear programme. It returns nil if the meter runs out.
func (m *Master) Relax(meter *pace.Meter) *Prices {
	if result, _ := m.lp.solve(math.Inf(1), meter); result != solved {
		return nil
	}
	duals := m.lp.duals
	p := &Prices{Visits: slices.Clone(duals[:m.visits])}
	for _, price := range p.Visits {
		p.Bound += price
	}
	// Every route calls at the first region, so its price goes with the types'.
	for kind, trucks := range m.trucks {
		price := min(0, duals[m.visits+kind])
		p.Types, p.Bound = append(p.Types, price+duals[m.firstRegion()]), p.Bound+price*float64(trucks)
		p.Routes += float64(trucks)
	}
	p.Routes = max(1, min(p.Routes, float64(m.regions[0].most)))
	for i, r := range m.regions {
		price := duals[m.firstRegion()+i]
		if p.Bound += min(price*float64(r.fewest), price*float64(r.most)); i > 0 && price != 0 {
			p.Regions = append(p.Regions, SetPrice{r.set, price})
		}
	}
	for i, cut := range m.cuts {
		if price := duals[m.firstCut()+i]; price < -1e-9 {
			p.Cuts, p.Bound = append(p.Cuts, SetPrice{cut, price}), p.Bound+price
		}
	}
	return p
}
