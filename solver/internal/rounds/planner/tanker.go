package planner

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/router"
	"github.com/fuelplan/fuelplan/solver/model"
)

// tanker is an available metered truck.
type tanker struct {
	model.Terms
	*model.Truck
	index int // in the day's trucks
	kind  int
	// usable is what each compartment may hold on a round, and size their sum.
	usable []model.Litres
	size   model.Litres
	// largestFirst lists the compartments.
	largestFirst []int
	// tripStops bounds the stops between two calls at the depot, and stops the round's.
	tripStops, stops int
	// timeCap is the shorter of the shift and the cap on a round.
	timeCap model.Seconds
}

func newTankers(day *model.Day) []*tanker {
	// A truck that an access list or a pin names has no stand-in.
	named := map[string]bool{}
	for _, station := range day.Stations {
		for _, code := range station.Trucks {
			named[code] = true
		}
	}
	for _, pin := range day.Pins {
		named[pin.Truck] = true
	}
	var tankers []*tanker
	kinds := map[string]int{}
	for i := range day.Trucks {
		truck := &day.Trucks[i]
		if truck.Unavailable || truck.Loading != model.Metered {
			continue
		}
		terms := day.Terms(i)
		t := &tanker{Terms: terms, Truck: truck, index: i, tripStops: terms.MaxStops}
		t.stops = min(min(terms.MaxStops, router.MostStops)*terms.MaxTrips, router.MostStops)
		t.timeCap = min(cmp.Or(day.Rules.TopUp.MaxTime, model.Never), terms.Shift.To-terms.Shift.From)
		for at, fill := range terms.Fills {
			// The meter may leave any level behind, so a forbidden band is never entered.
			usable := fill.Most
			if fill.Least > fill.Low+1 {
				usable = fill.Low
			}
			t.usable, t.size, t.largestFirst = append(t.usable, usable), t.size+usable, append(t.largestFirst, at)
		}
		slices.SortStableFunc(t.largestFirst, func(a, b int) int { return cmp.Compare(t.usable[b], t.usable[a]) })
		key := fmt.Sprintf("%v %q %d", terms, truck.Products, truck.PayloadKg)
		if named[truck.Code] {
			key = "named " + truck.Code
		}
		if _, known := kinds[key]; !known {
			kinds[key] = len(kinds)
		}
		t.kind = kinds[key]
		tankers = append(tankers, t)
	}
	return tankers
}

// tank is the part of a truck that one product has for a round.
type tank struct {
	product string
	// mean, variance and most are those of the round's demand.
	mean, variance, most float64
	litres               model.Litres
}

// cover is how well the tank meets its demand if it holds so many litres.
func (t *tank) cover(litres model.Litres) float64 {
	return float64(litres) / (t.mean + math.Sqrt(t.variance))
}

// enough has a quarter to spare, as real demand strays from its distribution.
func (t *tank) enough() bool { return float64(t.litres) >= 1.25*t.most }

// layout gives a truck's compartments to the products of a round.
type layout struct {
	tanks []tank
	// holds is each compartment's tank, or empty.
	holds [model.MaxCompartments]int
	// light says that the payload leaves part of the compartments unfilled.
	light bool
}

const empty = -1

// arrange makes the product that is covered worst as well covered as it can, and
// leaves empty the compartments that no demand could need. It fails where a
// product would get nothing.
func (l *layout) arrange(day *model.Day, t *tanker, calls []*call) bool {
	l.tanks = l.tanks[:0]
	for _, c := range calls {
		for _, u := range c.topUps {
			at := l.find(u.Product)
			if at < 0 {
				at, l.tanks = len(l.tanks), append(l.tanks, tank{product: u.Product})
			}
			tk := &l.tanks[at]
			tk.mean, tk.variance, tk.most = tk.mean+u.expected, tk.variance+u.variance, tk.most+u.most
		}
	}
	for _, at := range t.largestFirst {
		if l.holds[at] = l.neediest(); l.holds[at] != empty {
			l.tanks[l.holds[at]].litres += t.usable[at]
		}
	}
	for more := len(l.tanks) > 1; more; {
		more = l.trade(t)
	}
	return l.lighten(day, t) && !slices.ContainsFunc(l.tanks, func(tk tank) bool { return tk.litres < 1 })
}

func (l *layout) find(product string) int {
	for at := range l.tanks {
		if l.tanks[at].product == product {
			return at
		}
	}
	return empty
}

// neediest is the tank that is covered worst, or empty if all have enough.
func (l *layout) neediest() int {
	worst := empty
	for at := range l.tanks {
		tk := &l.tanks[at]
		if !tk.enough() && (worst == empty || tk.cover(tk.litres) < l.tanks[worst].cover(l.tanks[worst].litres)) {
			worst = at
		}
	}
	return worst
}

// trade gives the neediest tank another's compartment, perhaps for one of its
// own, if both are then covered better than it was.
func (l *layout) trade(t *tanker) bool {
	worst := l.neediest()
	if worst == empty {
		return false
	}
	needy := &l.tanks[worst]
	best, taken, given := needy.cover(needy.litres), empty, empty
	for take, size := range t.usable {
		if l.holds[take] == worst || l.holds[take] == empty {
			continue
		}
		other := &l.tanks[l.holds[take]]
		for give := empty; give < len(t.usable); give++ {
			gain := size
			if give != empty {
				if gain -= t.usable[give]; l.holds[give] != worst || gain <= 0 {
					continue
				}
			}
			if cover := min(needy.cover(needy.litres+gain), other.cover(other.litres-gain)); cover > best {
				best, taken, given = cover, take, give
			}
		}
	}
	if taken == empty {
		return false
	}
	other, gain := l.holds[taken], t.usable[taken]
	if given != empty {
		l.holds[given], gain = other, gain-t.usable[given]
	}
	l.holds[taken], needy.litres, l.tanks[other].litres = worst, needy.litres+gain, l.tanks[other].litres-gain
	return true
}

// lighten keeps the payload by taking from the products that are covered best.
func (l *layout) lighten(day *model.Day, t *tanker) bool {
	if l.light = false; t.PayloadKg == 0 {
		return true
	}
	litres := func(tk *tank, cover float64) model.Litres {
		return model.Litres(min(float64(tk.litres), max(1, cover/tk.cover(1))))
	}
	fits := func(cover float64) bool {
		var grams int64
		for at := range l.tanks {
			grams += int64(litres(&l.tanks[at], cover)) * int64(day.Density(l.tanks[at].product))
		}
		return grams <= t.PayloadKg*1000
	}
	if l.light = !fits(math.Inf(1)); !l.light {
		return true
	}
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
func (l *layout) loads(t *tanker) []model.Load {
	var loads []model.Load
	left := slices.Clone(l.tanks)
	for at, usable := range t.usable {
		if l.holds[at] == empty {
			continue
		}
		tk := &left[l.holds[at]]
		if litres := min(usable, tk.litres); litres > 0 {
			tk.litres -= litres
			loads = append(loads, model.Load{Compartment: at + 1, Product: tk.product, Litres: litres})
		}
	}
	return loads
}
