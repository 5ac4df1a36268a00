package spec

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/policy"
)

// wants is what the file, or one customer in it, says about demand.
type wants struct {
	// taken covers every product, and the returns too if they are part of a joint table.
	taken     policy.Demand
	withGoods bool
	returned  policy.Table
}

func (s *Spec) readCustomers(root *value, count int) {
	common := s.readWants(root)
	listed := root.get("customers").list(count, count)
	total := 0
	for i := 0; i < count && root.ok(); i++ {
		place, own := root, wants{}
		if listed != nil {
			place = listed[i].object("name", "demand", "joint", "returns")
			own = s.readWants(place)
		}
		if own.taken == nil {
			own.taken, own.withGoods = common.taken, common.withGoods
		}
		switch {
		case own.taken == nil:
			place.fail("demand is missing; give demand or joint, for all customers or for each")
		case own.withGoods && own.returned != nil:
			place.get("returns").fail("the joint table has returns already")
		case !own.withGoods && own.returned == nil:
			own.returned = common.returned
		}
		demand := slices.Clone(own.taken)
		if own.returned != nil {
			demand = append(demand, own.returned.On(s.Products))
		}
		for _, part := range demand {
			total += len(part.Outcomes)
		}
		s.count(place, total)
		s.Returns = s.Returns || own.withGoods || own.returned != nil
		s.Demands, s.Names = append(s.Demands, demand), append(s.Names, place.get("name").name())
	}
}

func (s *Spec) count(v *value, outcomes int) {
	if outcomes > mostOutcomes {
		v.fail("the distributions have more than %d entries in all, which is the limit; count in a larger unit", mostOutcomes)
	}
}

func (s *Spec) readWants(v *value) wants {
	var w wants
	demand, joint := v.get("demand"), v.get("joint")
	for product, item := range demand.list(1, mostProducts) {
		w.taken = append(w.taken, s.table(item).On(product))
	}
	if demand != nil {
		s.products(demand, len(w.taken))
		joint.fail("give demand or joint, not both")
	}
	if joint.ok() {
		part := s.joint(joint)
		w.taken, w.withGoods = policy.Demand{part}, len(part.Axes) > s.Products
	}
	if returns := v.get("returns"); returns != nil {
		if w.returned = s.table(returns); w.withGoods {
			returns.fail("the joint table has returns already")
		}
	}
	return w
}

func (s *Spec) products(v *value, count int) {
	if s.Products = cmp.Or(s.Products, count); count != s.Products {
		v.fail("this has %d products, and an earlier demand has %d", count, s.Products)
	}
}

// table reads one distribution. It is certain to be 0 where the file is wrong.
func (s *Spec) table(v *value) policy.Table {
	if v.object("pmf", "binomial", "uniform", "history", "estimate").ok() && len(v.items) != 1 {
		v.fail("a distribution is exactly one of pmf, binomial, uniform, history and estimate")
	}
	if !v.ok() {
		return policy.Table{1}
	}
	var t policy.Table
	switch form := v.items[0]; form.key {
	case "pmf":
		t = form.numbers(1, mostUnits+1, 1)
		s.checkSum(form, t.Sum())
	case "binomial":
		form.object("n", "p")
		t = policy.Binomial(form.need("n").whole(0, mostUnits), form.need("p").number(0, 1))
	case "uniform":
		form.object("min", "max")
		least := form.get("min").whole(0, mostUnits)
		t = policy.Uniform(least, form.need("max").whole(least, mostUnits))
	case "history":
		t = policy.Observed(form.numbers(1, mostUnits, mostUnits))
	case "estimate":
		form.object("mean", "spread")
		t = policy.Estimated(form.need("mean").number(0, mostUnits/10), form.need("spread").number(0, 1))
	}
	s.outcomes += len(t)
	if s.count(v, s.outcomes); !v.ok() {
		return policy.Table{1}
	}
	return t.Normal()
}

// checkSum lets pass what rounding to three decimals explains.
func (s *Spec) checkSum(v *value, sum float64) {
	switch off := math.Abs(sum - 1); {
	case off > 0.001+1e-9:
		v.fail("the probabilities sum to %.6g, not 1", sum)
	case off > 1e-9 && v.ok():
		s.note("the probabilities of %s sum to %.10g, and were scaled to 1", v.path(), sum)
	}
}

// joint reads a matrix, with the first of two products by row and the second by
// column, or a list of outcomes.
func (s *Spec) joint(v *value) policy.Part {
	var part policy.Part
	var sum float64
	add := func(p float64, units ...int) {
		if sum += p; p > 0 {
			part.Outcomes = append(part.Outcomes, policy.Outcome{Units: units, P: p})
		}
	}
	rows, returns := v.list(1, mostUnits), false
	for x, row := range rows {
		if rows[0].isList() {
			s.products(row, 2)
			for y, p := range row.numbers(0, mostUnits, 1) {
				add(p, x, y)
			}
			continue
		}
		var units []int
		for _, item := range row.object("demand", "returns", "p").need("demand").list(1, mostProducts) {
			units = append(units, item.whole(0, mostUnits))
		}
		s.products(row, len(units))
		returns = returns || row.get("returns") != nil
		add(row.need("p").number(0, 1), append(units, row.get("returns").whole(0, mostUnits))...)
	}
	if s.checkSum(v, sum); !v.ok() {
		return policy.Part{}
	}
	for axis := range s.Products {
		part.Axes = append(part.Axes, axis)
	}
	if returns {
		part.Axes = append(part.Axes, s.Products)
	}
	for i, outcome := range part.Outcomes {
		part.Outcomes[i] = policy.Outcome{Units: outcome.Units[:len(part.Axes)], P: outcome.P / sum}
	}
	return part
}
