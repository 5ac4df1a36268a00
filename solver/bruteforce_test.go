package solver

import (
	"cmp"
	"encoding/json"
	"flag"
	"math"
	"slices"
	"testing"

	"github.com/fuelplan/fuelplan/solver/internal/sample"
	"github.com/fuelplan/fuelplan/solver/model"
)

var randomDays = flag.Int("days", 250, "how many random days to hold against brute force")

// outcome is a plan's rank: the litres served at priorities 2, 1 and 0, and its objective.
type outcome struct {
	served [3]model.Litres
	cost   float64
}

func (o outcome) compare(p outcome) int {
	return cmp.Or(slices.Compare(p.served[:], o.served[:]), cmp.Compare(o.cost, p.cost))
}

// oracle tries every plan of a small day. It knows the rules only through the
// model's check and the loading test, which have their own brute force.
type oracle struct {
	*fleet
	calls []call
}

func newOracle(t *testing.T, p *model.Problem) *oracle {
	t.Helper()
	day, err := model.NewDay(p)
	if err != nil {
		t.Fatal(err)
	}
	o := &oracle{fleet: newFleet(day)}
	for i, station := range p.Stations {
		site := len(p.Depots) + i
		orders := where(day.Demand(site), func(order model.Order) bool { return o.anyCarries(o.available, []model.Order{order}) })
		if len(orders) > 0 && o.anyCarries(o.admitted(site), orders) {
			o.calls = append(o.calls, call{station.Code, orders})
		}
	}
	return o
}

// rank prices freight by the ordered litres, as the objective does.
func (o *oracle) rank(plan *model.Plan) outcome {
	r := outcome{cost: (plan.Cost.Routing() + plan.Balance).Float()}
	for _, trip := range plan.Trips {
		depot, _ := o.day.Site(trip.Depot)
		for _, stop := range trip.Stops {
			site, _ := o.day.Site(stop.Station)
			for _, order := range o.calls[slices.IndexFunc(o.calls, func(c call) bool { return c.station == stop.Station })].orders {
				r.served[2-order.Priority] += order.Litres
				r.cost += o.day.Freight(depot, site, order.Litres).Float()
			}
		}
	}
	return r
}

// duty is a legal day for one truck.
type duty struct {
	outcome
	stations int // a set
	work     float64
}

func (o *oracle) duties(t *truck) []duty {
	var list []duty
	var grow func(done []model.Trip, open []call, stations int)
	grow = func(done []model.Trip, open []call, stations int) {
		if len(open) > 0 {
			trip, _ := o.load(t, open)
			trips := append(slices.Clip(done), trip)
			if plan, broken := o.day.Check(trips); len(broken) == 0 {
				d := duty{outcome: o.rank(&plan), stations: stations}
				for _, trip := range plan.Trips {
					d.work += float64(trip.Work)
				}
				if list = append(list, d); len(trips) < t.terms.MaxTrips {
					grow(trips, nil, stations)
				}
			}
		}
		for i, c := range o.calls {
			if stations>>i&1 == 0 && len(open) < t.terms.MaxStops {
				grow(done, append(slices.Clip(open), c), stations|1<<i)
			}
		}
	}
	grow(nil, nil, 0)
	slices.SortFunc(list, func(a, b duty) int {
		return cmp.Or(a.stations-b.stations, cmp.Compare(a.work, b.work), a.compare(b.outcome))
	})
	return slices.CompactFunc(list, func(a, b duty) bool { return a.stations == b.stations && a.work == b.work })
}

// best gives the best outcome of each grouping of stations, best first.
func (o *oracle) best() []outcome {
	var choices [][]duty
	for _, t := range o.available {
		choices = append(choices, o.duties(t))
	}
	groupings := map[[4]int]outcome{}
	var choose func(truck, taken int, chosen []duty)
	choose = func(truck, taken int, chosen []duty) {
		if truck < len(choices) {
			choose(truck+1, taken, chosen)
			for _, d := range choices[truck] {
				if d.stations&taken == 0 {
					choose(truck+1, taken|d.stations, append(chosen, d))
				}
			}
			return
		}
		var sum outcome
		var mean float64
		var grouping [4]int
		for i, d := range chosen {
			mean, grouping[i] = mean+d.work/float64(len(chosen)), d.stations
		}
		for _, d := range chosen {
			off := (d.work - mean) / mean
			sum.cost += d.cost + o.day.Rules.BalanceWeight.Float()*off*off
			for level := range sum.served {
				sum.served[level] += d.served[level]
			}
		}
		slices.Sort(grouping[:])
		if old, known := groupings[grouping]; !known || sum.compare(old) < 0 {
			groupings[grouping] = sum
		}
	}
	choose(0, 0, nil)
	var list []outcome
	for _, r := range groupings {
		list = append(list, r)
	}
	slices.SortFunc(list, outcome.compare)
	return list
}

func sameOutcome(a, b outcome) bool { return a.served == b.served && math.Abs(a.cost-b.cost) < 0.001 }

// Solve verifies each plan, so every method is also held to break no rule.
func TestSmallDaysWithMixedRulesMatchBruteForce(t *testing.T) {
	t.Parallel()
	var short, whole, proven int
	// The best plan of day 796 makes an extra trip only to even out the work.
	seeds := []uint64{796}
	for seed := range uint64(*randomDays) {
		seeds = append(seeds, seed)
	}
	for _, seed := range seeds {
		p := sample.Mixed(seed, 3+int(seed%3), 1+int(seed/3%3))
		o := newOracle(t, p)
		want := o.best()
		fail := func(format string, args ...any) {
			t.Helper()
			day, _ := json.Marshal(p)
			t.Errorf("day %d: "+format+"\n%s", append(append([]any{seed}, args...), day)...)
		}
		for _, method := range []model.Method{model.Auto, model.Anneal, model.Genetic} {
			options := model.Options{Method: method, Iterations: 6000, Threads: 1, Seed: seed}
			switch method {
			case model.Genetic:
				options.Iterations = 200
			case model.Auto:
				options.Iterations, options.Alternatives = 20_000, 2
			}
			plan, err := Solve(t.Context(), p, options)
			if err != nil {
				fail("%s: %v", method, err)
				continue
			}
			got := o.rank(plan)
			if method != model.Genetic && !sameOutcome(got, want[0]) || got.compare(want[0]) < 0 && !sameOutcome(got, want[0]) {
				fail("%s gives %v, and brute force %v", method, got, want[0])
			}
			if method != model.Auto {
				continue
			}
			if plan.ProvenOptimal != (p.Rules.BalanceWeight == 0) && len(plan.Trips) > 0 {
				fail("proven is %v: %s", plan.ProvenOptimal, plan.Search.Unproven)
			}
			served := len(trucksByStation(plan.Itineraries()))
			if served < len(o.calls) {
				short++
				continue
			}
			if whole++; !plan.ProvenOptimal {
				continue
			}
			proven++
			next := where(want[1:min(3, len(want))], func(r outcome) bool { return r.served == want[0].served })
			if !slices.EqualFunc(plan.Alternatives, next, func(a model.Plan, b outcome) bool { return sameOutcome(o.rank(&a), b) }) {
				fail("the %d alternatives are not %v", len(plan.Alternatives), next)
			}
		}
	}
	if least := *randomDays / 5; min(short, whole, proven) < least {
		t.Errorf("%d days fall short, %d are served whole and %d of those proven: the draw tests too little", short, whole, proven)
	}
}
