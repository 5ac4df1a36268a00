package planner

import (
	"iter"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// suited has a bit for each compartment: those that may take a product, those that
// take it at no cost, and those that held it last.
type suited struct{ may, free, held uint32 }

func (t *tanker) suited(product string) suited {
	s, known := t.suits[product]
	if known {
		return s
	}
	for at := range t.usable {
		only, last := t.Dedicated[at+1], t.LastProducts[at+1]
		change := t.changeover(at, product)
		if only != "" && only != product || change.Never {
			continue
		}
		if s.may |= 1 << at; change.Cost == 0 && change.Time == 0 {
			s.free |= 1 << at
		}
		if last == product {
			s.held |= 1 << at
		}
	}
	t.suits[product] = s
	return s
}

func (t *tanker) changeover(compartment int, product string) model.Changeover {
	if last := t.LastProducts[compartment+1]; last != product {
		return t.day.Changeover(last, product)
	}
	return model.Changeover{}
}

// tank is the part of a truck that one product has for a round.
type tank struct {
	product string
	suited
	// mean, variance and most are those of the round's demand, and stated its mean as the plan rounds it.
	mean, variance, most      float64
	stated, allowance, litres model.Litres
	// fixed says that all of the demand is fixed orders.
	fixed bool
	// drawn says that the first load takes the whole allowance, so that no reload can help.
	// lasts is the demand that calls for no reload: the litres, or then any.
	drawn bool
	lasts model.Litres
}

// cover is how well the tank meets its demand if it holds so many litres.
func (t *tank) cover(litres model.Litres) float64 {
	return float64(litres) / (t.mean + math.Sqrt(t.variance))
}

// spares reports whether a few of so many litres can go: they are not the ones that
// cover the mean or the largest demand, or a part of a demand that is known.
func (t *tank) spares(litres, few model.Litres) bool {
	uncovers := func(need float64) bool { return float64(litres-few) < need && need <= float64(litres) }
	return !uncovers(float64(t.stated)) && !uncovers(t.most) && (t.variance > 0 || litres >= t.stated)
}

// spare is how far a load may exceed the largest demand, as real demand strays from its distribution.
const spare = 1.25

func (t *tank) enough() bool { return t.litres >= min(t.useful(), t.allowance) }

// useful is the most that the round could want.
func (t *tank) useful() model.Litres {
	if t.fixed {
		return t.stated
	}
	return model.Litres(math.Ceil(spare * t.most))
}

// layout gives a truck's compartments to the products of a round.
type layout struct {
	tanks []tank
	// holds is each compartment's tank, or empty.
	holds [model.MaxCompartments]int
	// light says that the payload, an allocation or a small demand leaves part of the compartments unfilled.
	light bool
}

const empty = -1

// arrange makes the product that is covered worst as well covered as it can, and
// leaves empty the compartments that no demand could need. It fails where the
// products cannot all be loaded.
func (l *layout) arrange(t *tanker, way loading, orders []*order) bool {
	if !l.listTanks(t, way, orders) {
		return false
	}
	for _, at := range t.byTurn {
		l.holds[at] = empty
		l.give(t, at, func(tk *tank) bool { return tk.free>>at&1 == 1 })
	}
	for _, at := range t.byTurn {
		if l.holds[at] == empty && t.changes() {
			l.give(t, at, func(tk *tank) bool { return tk.may>>at&1 == 1 })
		}
	}
	for more := len(l.tanks) > 1; more; {
		more = l.trade(t)
	}
	if len(t.LastProducts) > 0 {
		l.keepProducts(t)
	}
	l.light = false
	for at := range l.tanks {
		tk := &l.tanks[at]
		most := tk.allowance
		if tk.fixed || t.day.Depots[way.depot].LitresPerMinute > 0 {
			// A compartment is filled for top-ups, unless the litres cost time at the rack.
			most = min(most, tk.useful())
		}
		if tk.litres > most {
			tk.litres, l.light = most, true
		}
	}
	if !l.lighten(t) || slices.ContainsFunc(l.tanks, func(tk tank) bool { return tk.litres < 1 }) {
		return false
	}
	if l.light {
		l.roundDown(t)
	}
	for at := range l.tanks {
		tk := &l.tanks[at]
		tk.lasts, tk.drawn = tk.litres, tk.litres >= tk.stated && tk.allowance-tk.litres < t.day.Rules.RackStep()
		if tk.drawn {
			tk.lasts = max(tk.litres, model.Litres(tk.most))
		}
	}
	return true
}

// roundDown gives the rack round litres for each compartment that is partly filled.
func (l *layout) roundDown(t *tanker) {
	for load := range l.loads(t) {
		tk, odd := &l.tanks[l.holds[load.Compartment-1]], load.Litres%t.day.Rules.RackStep()
		if load.Litres < t.usable[load.Compartment-1] && odd < load.Litres && tk.spares(tk.litres, odd) {
			tk.litres -= odd
		}
	}
}

func (l *layout) listTanks(t *tanker, way loading, orders []*order) bool {
	l.tanks = l.tanks[:0]
	for _, o := range orders {
		at := l.find(o.Product)
		if at < 0 {
			at, l.tanks = len(l.tanks), append(l.tanks, tank{product: o.Product, suited: t.suited(o.Product), fixed: true})
		}
		tk := &l.tanks[at]
		tk.fixed = tk.fixed && !o.TopUp
		tk.mean, tk.variance, tk.most, tk.stated = tk.mean+o.expected, tk.variance+o.variance, tk.most+o.most, tk.stated+o.litres()
	}
	for at := range l.tanks {
		tk := &l.tanks[at]
		if way.thrifty {
			tk.may = tk.free
		}
		tk.allowance = t.allowance(way.depot, tk)
		if tk.allowance < tk.stated || !t.day.Stocks(way.depot, tk.product) ||
			slices.ContainsFunc(l.tanks[:at], func(other tank) bool { return t.day.KeptApart(other.product, tk.product) }) {
			return false
		}
	}
	return true
}

func (l *layout) find(product string) int {
	for at := range l.tanks {
		if l.tanks[at].product == product {
			return at
		}
	}
	return empty
}

// give hands an empty compartment to the neediest tank that it suits.
func (l *layout) give(t *tanker, compartment int, suits func(*tank) bool) {
	if at := l.neediest(suits); at != empty {
		l.holds[compartment] = at
		l.tanks[at].litres += t.usable[compartment]
	}
}

// neediest is the one of some tanks that is covered worst, or empty if all have enough.
func (l *layout) neediest(among func(*tank) bool) int {
	worst := empty
	for at := range l.tanks {
		tk := &l.tanks[at]
		if !tk.enough() && among(tk) && (worst == empty || tk.cover(tk.litres) < l.tanks[worst].cover(l.tanks[worst].litres)) {
			worst = at
		}
	}
	return worst
}

// trade gives the neediest tank another's compartment, perhaps for one of its own
// or a spare one, if both are then covered better than it was.
func (l *layout) trade(t *tanker) bool {
	worst := l.neediest(func(*tank) bool { return true })
	if worst == empty {
		return false
	}
	needy := &l.tanks[worst]
	best, taken, given := needy.cover(needy.litres), empty, empty
	for take, size := range t.usable {
		if l.holds[take] == worst || l.holds[take] == empty || needy.may>>take&1 == 0 {
			continue
		}
		other := &l.tanks[l.holds[take]]
		for give := empty; give < len(t.usable); give++ {
			gain, loss := size, size
			if give != empty {
				if l.holds[give] != worst && l.holds[give] != empty || other.may>>give&1 == 0 {
					continue
				}
				if loss -= t.usable[give]; l.holds[give] == worst {
					gain = loss
				}
			}
			if cover := min(needy.cover(needy.litres+gain), other.cover(other.litres-loss)); cover > best {
				best, taken, given = cover, take, give
			}
		}
	}
	if taken == empty {
		return false
	}
	if given != empty {
		l.move(t, given, l.holds[taken])
	}
	l.move(t, taken, worst)
	return true
}

func (l *layout) move(t *tanker, compartment, to int) {
	if from := l.holds[compartment]; from != empty {
		l.tanks[from].litres -= t.usable[compartment]
	}
	l.holds[compartment] = to
	l.tanks[to].litres += t.usable[compartment]
}

// keepProducts swaps compartments of one size, so that they keep their products where that is free.
func (l *layout) keepProducts(t *tanker) {
	const barred = 100
	burden := func(at, compartment int) uint32 {
		if at == empty {
			return 0
		}
		tk := &l.tanks[at]
		return barred*(^tk.may>>compartment&1) + 3*(^tk.free>>compartment&1) + ^tk.held>>compartment&1
	}
	for a, size := range t.usable {
		for b := range t.usable {
			if x, y := l.holds[a], l.holds[b]; t.usable[b] == size && burden(x, b)+burden(y, a) < burden(x, a)+burden(y, b) {
				l.holds[a], l.holds[b] = y, x
			}
		}
	}
}

// lighten keeps the payload by taking from the products that are covered best. To
// take from a known demand would make a reload certain, so that comes last.
func (l *layout) lighten(t *tanker) bool {
	if t.PayloadKg == 0 {
		return true
	}
	keepKnown := true
	litres := func(tk *tank, cover float64) model.Litres {
		if keepKnown && tk.variance == 0 && tk.litres >= tk.stated {
			cover = max(cover, 1+1e-9)
		}
		return model.Litres(min(float64(tk.litres), max(1, cover/tk.cover(1))))
	}
	fits := func(cover float64) bool {
		var grams int64
		for at := range l.tanks {
			grams += int64(litres(&l.tanks[at], cover)) * int64(t.day.Density(l.tanks[at].product))
		}
		return grams <= t.PayloadKg*1000
	}
	if fits(never) {
		return true
	}
	// The other products should still have half of what they need.
	l.light, keepKnown = true, fits(0.5)
	low, high := 0.0, 0.0
	for at := range l.tanks {
		high = max(high, l.tanks[at].cover(l.tanks[at].litres))
	}
	for range 40 {
		if middle := (low + high) / 2; fits(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	ok := fits(low)
	for at := range l.tanks {
		l.tanks[at].litres = litres(&l.tanks[at], low)
	}
	return ok
}

// loads fills each product's compartments from the front.
func (l *layout) loads(t *tanker) iter.Seq[model.Load] {
	return func(yield func(model.Load) bool) {
		var loaded [model.MaxCompartments]model.Litres // by tank
		for compartment, usable := range t.usable {
			at := l.holds[compartment]
			if at == empty {
				continue
			}
			litres := min(usable, l.tanks[at].litres-loaded[at])
			if loaded[at] += litres; litres > 0 && !yield(model.Load{Compartment: compartment + 1, Product: l.tanks[at].product, Litres: litres}) {
				return
			}
		}
	}
}

// holdsExpected reports whether the first load has all that is expected of each product.
func (l *layout) holdsExpected() bool {
	return !slices.ContainsFunc(l.tanks, func(tk tank) bool { return tk.litres < tk.stated })
}
