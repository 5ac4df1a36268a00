package solver_test

import (
	"encoding/json"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fuelplan/fuelplan/solver/model"
)

// with returns a changed copy of the day.
func (d day) with(change func(*model.Problem)) day {
	d.Helper()
	text, _ := json.Marshal(d.Problem)
	d.Problem = &model.Problem{}
	if err := json.Unmarshal(text, d.Problem); err != nil {
		d.Fatal(err)
	}
	change(d.Problem)
	return d
}

// neverWorse holds that a change which only adds legal plans gives no worse a plan.
func neverWorse(t *testing.T, change func(*model.Problem)) {
	better := 0
	eachDay(t, 3, func(d day) {
		eased := d.with(change)
		before, after := d.solve(thorough), eased.solve(thorough)
		switch order := eased.rank(after).compare(d.rank(before)); {
		case order > 0:
			eased.fail("%s at %v became %s at %v", outline(before.Trips), d.rank(before), outline(after.Trips), eased.rank(after))
		case order < 0:
			better++
		}
	})
	if better < *randomDays/100 {
		t.Errorf("the change helps on only %d days, so it tests too little", better)
	}
}

func TestAnotherTruckNeverGivesAWorsePlan(t *testing.T) {
	neverWorse(t, func(p *model.Problem) {
		extra := p.Trucks[0]
		extra.Code, extra.Unavailable, extra.Depot = "extra", false, p.Depots[len(p.Depots)-1].Code
		p.Trucks = append(p.Trucks, extra)
	})
}

func TestWiderWindowsNeverGiveAWorsePlan(t *testing.T) {
	widen := func(from, to *model.Clock) {
		if from != nil && to != nil && *from < *to {
			*from, *to = max(*from-3600, 0), min(*to+3600, 23*3600+45*60)
		}
	}
	neverWorse(t, func(p *model.Problem) {
		// Rows whose windows come to allow one visit must then share it, which is no freedom.
		for _, s := range p.Stations {
			if p.Rules.SplitOrders || !some(p.Orders, func(o model.Order) bool { return o.Station == s.Code && (o.NotAfter != nil || o.ReadyAt != nil) }) {
				widen(s.Opens, s.Closes)
				for _, h := range p.Hours {
					if h.Site == s.Code {
						widen(h.Opens, h.Closes)
					}
				}
			}
		}
		for _, o := range p.Orders {
			if p.Rules.SplitOrders {
				widen(o.NotBefore, o.NotAfter)
			}
		}
		for _, truck := range p.Trucks {
			widen(truck.ShiftStart, truck.ShiftEnd)
		}
	})
}

func TestAllowingSplitsNeverGivesAWorsePlan(t *testing.T) {
	neverWorse(t, func(p *model.Problem) { p.Rules.SplitOrders = true })
}

// The manual plans are brute force's best and random ones, and the search has no time to find them itself.
func TestNoLegalManualPlanOutranksOurs(t *testing.T) {
	compared := 0
	eachDay(t, 2, func(d day) {
		best := d.bruteForce(1)
		if best == nil || len(best[0].trips) == 0 {
			return
		}
		optimum := model.ManualPlan{Name: "best", Trips: (&model.Plan{Trips: best[0].trips}).Itineraries()}
		for i, trip := range best[0].trips {
			optimum.Trips[i].Depot = trip.Depot
		}
		r := rand.New(rand.NewPCG(d.seed, 4))
		d.ManualPlans = []model.ManualPlan{optimum}
		for _, name := range []string{"a", "b", "c"} {
			manual := model.ManualPlan{Name: name}
			for _, trip := range optimum.Trips {
				stations := slices.Clone(trip.Stations)
				r.Shuffle(len(stations), func(i, j int) { stations[i], stations[j] = stations[j], stations[i] })
				manual.Trips = append(manual.Trips, model.Itinerary{Truck: d.Trucks[r.IntN(len(d.Trucks))].Code, Stations: stations})
			}
			d.ManualPlans = append(d.ManualPlans, manual)
		}
		plan := d.solve(model.Options{Method: model.Anneal, Iterations: 1})
		for _, manual := range plan.Manual {
			if manual.Saving == nil {
				continue
			}
			if compared++; manual.Saving.Float() < -tolerance {
				d.fail("manual plan %s costs %s, and ours %s", manual.Name, manual.Total, plan.Cost.Total)
			}
		}
		if got := d.rank(plan); len(plan.Manual[0].BrokenRules) == 0 && got.compare(best[0].rank) > 0 && d.listsDecideAll() {
			d.fail("%s ranks at %v, after the manual plan %s at %v", outline(plan.Trips), got, outline(best[0].trips), best[0].rank)
		}
	})
	if compared < *randomDays/20 {
		t.Errorf("only %d manual plans are comparable", compared)
	}
}

// listsDecideAll reports whether trucks and stations say all about a plan: which rows go, in which shift and how many litres.
func (d day) listsDecideAll() bool {
	return !d.Rules.SplitOrders && len(d.Orders) == len(d.Stations) && len(d.Shifts) == 0 && !some(d.Orders, func(o model.Order) bool { return o.MinLitres > 0 })
}
