package loading

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Changeover is what it takes to load a compartment with one product after another.
type Changeover struct {
	Cost  float64
	Time  model.Seconds
	Never bool
}

// residues is the product that each compartment held last, or NoProduct.
type residues [model.MaxCompartments]int

// SetChangeovers gives the price of changing product, as table[from][to], and
// what each compartment held last. Either may be nil. A bulk hold heeds neither.
func (h *Hold) SetChangeovers(table [][]Changeover, last []int) {
	for i := range h.last {
		h.last[i] = NoProduct
	}
	if h.loading != model.Bulk {
		h.changeovers = table
		copy(h.last[:], last)
	}
}

// change is the score of loading one product after another, which is worst if
// that is forbidden. With counted, any change of product is a tie lost.
func (h *Hold) change(from, to int, counted bool) (s score) {
	if from == NoProduct || from == to {
		return s
	}
	if from < len(h.changeovers) && to < len(h.changeovers[from]) {
		c := h.changeovers[from][to]
		if c.Never {
			return worst
		}
		s.cost, s.time = c.Cost, c.Time
	}
	if counted {
		s.ties = 1
	}
	return s
}

// reload returns the score of a trip's changeovers, or worst, and updates what the compartments held.
func (h *Hold) reload(held *residues, items []Item, parts []Part, counted bool) (sum score) {
	for _, part := range parts {
		product := items[part.Item].Product
		change := h.change(held[part.Compartment], product, counted)
		if change == worst {
			return worst
		}
		sum, held[part.Compartment] = sum.plus(change), product
	}
	return sum
}

// changeTable is the changeovers to one day's products. Residues that cost the
// same before each of them are one class, so that the search has fewer states.
// Class 0 is free before all.
type changeTable struct {
	products []int // of the day, which are the columns, and then the other residues
	classes  []int // by product
	columns  int
	scores   []score // by class and column
	// flushes says, by class and column, that loading that product makes a later change cheaper than it would be.
	flushes []bool
}

func (c *changeTable) build(h *Hold, trips []trip, counted bool) {
	c.products, c.classes = c.products[:0], c.classes[:0]
	add := func(product int) {
		if !slices.Contains(c.products, product) {
			c.products = append(c.products, product)
		}
	}
	for k := range trips {
		for _, item := range trips[k].items {
			add(item.Product)
		}
	}
	c.columns = len(c.products)
	for _, product := range h.last[:len(h.slots)] {
		add(product)
	}
	c.scores = sized(c.scores, c.columns)
	clear(c.scores)
	for _, from := range c.products {
		end, class := len(c.scores), 0
		for _, to := range c.products[:c.columns] {
			c.scores = append(c.scores, h.change(from, to, counted))
		}
		for !slices.Equal(c.row(class), c.scores[end:]) {
			class++
		}
		if c.classes = append(c.classes, class); class*c.columns < end {
			c.scores = c.scores[:end]
		}
	}
	c.flushes = sized(c.flushes, len(c.scores))
	for at, first := range c.scores {
		c.flushes[at] = false
		direct, second := c.row(at/c.columns), c.row(c.classes[at%c.columns])
		for to := 0; to < c.columns && first != worst && !c.flushes[at]; to++ {
			c.flushes[at] = second[to] != worst && first.plus(second[to]).less(direct[to])
		}
	}
}

func (c *changeTable) row(class int) []score { return c.scores[class*c.columns:][:c.columns] }

func (c *changeTable) column(product int) int { return slices.Index(c.products, product) }
