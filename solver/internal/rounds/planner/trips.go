package planner

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

// The search for rounds gives a shift one round at a time, so it cannot see what a
// round leaves for the next. The search for trips sees a truck's whole day. It is
// given the top-ups as fixed orders, and its trips are then made into rounds.

// Margins lists those that are worth a try in AsFixed. Loads that are full of means
// often run dry, and loads with room to spare may be too many.
func (p *Planner) Margins() []float64 {
	if slices.ContainsFunc(p.calls, func(c *call) bool {
		return slices.ContainsFunc(c.orders, func(o *order) bool { return o.variance > 0 })
	}) {
		return []float64{0, 0.5}
	}
	return []float64{0}
}

// AsFixed is the day of some trucks and rows, with each top-up ordered at its expected
// litres and a margin of so many standard deviations.
func (p *Planner) AsFixed(trucks []int, margin float64, wanted func(row int) bool) (*model.Day, error) {
	problem := *p.day.Problem
	problem.Rules.SplitOrders, problem.Rules.BalanceWeight = false, 0
	problem.ManualPlans, problem.Locks, problem.Previous = nil, nil, nil
	problem.Trucks, problem.Orders = slices.Clone(problem.Trucks), slices.Clone(problem.Orders)
	for truck := range problem.Trucks {
		if !slices.Contains(trucks, truck) {
			problem.Trucks[truck].Unavailable = true
		}
	}
	for row := range problem.Orders {
		// The search for trips passes over top-ups, and so every row keeps its index.
		o := &problem.Orders[row]
		*o = model.Order{Station: o.Station, Product: o.Product, Litres: 1, TopUp: true}
	}
	for _, c := range p.calls {
		if !wanted(c.rows[0]) {
			continue
		}
		for _, sum := range c.orders {
			for _, row := range sum.rows {
				o := p.day.Orders[row]
				if o.TopUp {
					litres := model.Litres(math.Round(sum.expected + margin*math.Sqrt(sum.variance)))
					o.Litres = max(1, litres*max(o.Litres, 1)/max(sum.Litres, model.Litres(len(sum.rows))))
					o.TopUp, o.MinLitres, o.MaxLitres, o.ReturnLitres, o.LaterCost = false, 0, 0, 0, nil
				}
				problem.Orders[row] = o
			}
		}
	}
	return model.NewDay(&problem)
}

// draft is a trip of the day as fixed, and the calls that it makes.
type draft struct {
	model.Trip
	calls []*call
}

func (d draft) isRound() bool { return hasTopUp(d.calls) }

// workday is one truck's trips and rounds. Its rank counts their cost and the calls that were shed.
type workday struct {
	trips  []model.Trip
	rounds []Round
	rank   model.Rank
}

// FromTrips makes rounds of those trips of the day as fixed that have top-ups. It
// keeps the other trips of the same trucks.
func (p *Planner) FromTrips(trips []model.Trip) (kept []model.Trip, rounds []Round) {
	starting, drafts := map[int]*call{}, map[string][]draft{}
	for _, c := range p.calls {
		starting[c.rows[0]] = c
	}
	for _, trip := range trips {
		d := draft{Trip: trip}
		for _, stop := range trip.Stops {
			for _, row := range stop.Orders {
				if c := starting[row]; c != nil {
					d.calls = append(d.calls, c)
				}
			}
		}
		drafts[trip.Truck] = append(drafts[trip.Truck], d)
	}
	f := p.whole.after(nil, nil)
	f.plenty = p.plenty(p.whole.allocations(), make([]bool, len(p.day.Orders)), true)
	for truck, t := range p.day.Trucks {
		if w := p.joined(f, truck, drafts[t.Code]); len(w.rounds) > 0 {
			kept, rounds, f = append(kept, w.trips...), append(rounds, w.rounds...), f.after(w.trips, w.rounds)
		}
	}
	return kept, rounds
}

// joined is fitted, with two drafts as one round wherever that is no worse. The card then decides on the reload.
func (p *Planner) joined(f *fleet, truck int, drafts []draft) workday {
	best := p.fitted(f, truck, drafts)
	for at := 0; at+1 < len(drafts) && p.inTime(Build); at++ {
		first, second := drafts[at], drafts[at+1]
		if first.calls = slices.Concat(first.calls, second.calls); first.Shift != second.Shift || !first.isRound() {
			continue
		}
		fewer := slices.Replace(slices.Clone(drafts), at, at+2, first)
		if w := p.fitted(f, truck, fewer); len(w.rounds) > 0 && w.rank.Compare(best.rank) <= 0 {
			best, drafts, at = w, fewer, at-1
		}
	}
	return best
}

// fitted sheds trips, and calls of rounds, until the truck can drive the rest.
func (p *Planner) fitted(f *fleet, truck int, drafts []draft) workday {
	drafts, missed := slices.Clone(drafts), map[int]model.Litres{}
	miss := func(calls ...*call) {
		for _, c := range calls {
			missed[c.priority] += model.Litres(c.worth())
		}
	}
	for slices.ContainsFunc(drafts, draft.isRound) && p.inTime(Build) {
		w, failed := p.follow(f, truck, drafts)
		if failed == len(drafts) {
			w.rank.Missed = missed
			return w
		}
		d := &drafts[failed]
		if d.isRound() {
			var least *call
			d.calls, least = withoutLeast(d.calls)
			miss(least)
		}
		if !d.isRound() {
			miss(d.calls...)
			drafts = slices.Delete(drafts, failed, failed+1)
		}
	}
	for _, d := range drafts {
		miss(d.calls...)
	}
	return workday{rank: model.Rank{Missed: missed}}
}

// follow writes out a truck's drafts in order, and counts how many it could.
func (p *Planner) follow(f *fleet, truck int, drafts []draft) (w workday, done int) {
	for at, d := range drafts {
		rest, end := f.after(w.trips, w.rounds), p.day.Trucks[truck].Depot
		if at+1 < len(drafts) && drafts[at+1].Shift == d.Shift {
			end = drafts[at+1].Depot
		}
		if !d.isRound() {
			trip, ok := rest.retimed(d.Trip)
			if !ok {
				return w, at
			}
			trip.ReturnsTo = end
			w.trips = append(w.trips, trip)
			continue
		}
		t := rest.tanker(truck, d.Shift)
		if t == nil {
			return w, at
		}
		s, _ := p.solve(t.bound(d.Trip, end), d.calls)
		if s == nil {
			return w, at
		}
		w.rounds = append(w.rounds, s.write())
	}
	checked, broken := f.day.CheckWithRounds(w.trips, Plain(w.rounds))
	if broken != nil {
		return w, len(drafts) - 1
	}
	w.rank.Objective = checked.Cost.Total + checked.Deviation + Cost(checked.Trips, w.rounds)
	w.trips = checked.Trips
	return w, len(drafts)
}

// retimed gives a trip at its own times or, if a round has made it late, at the earliest that it can keep.
func (f *fleet) retimed(trip model.Trip) (model.Trip, bool) {
	checked, broken := f.day.CheckTimetable([]model.Trip{trip})
	if broken != nil {
		checked, broken = f.day.Check([]model.Trip{trip})
	}
	if broken != nil {
		return trip, false
	}
	return checked.Trips[0], true
}

// bound holds the tanker to a trip's depot, and has it end at another. Where the
// length of the duty counts, it prefers the trip's start, which allows for the later ones.
func (t *tanker) bound(trip model.Trip, end string) *tanker {
	depot, _ := t.day.Site(trip.Depot)
	t.end, _ = t.day.Site(end)
	t.loadings = slices.DeleteFunc(slices.Clone(t.loadings), func(l loading) bool { return l.depot != depot })
	if duty := &t.duty; duty.Worked == nil && (duty.Paid || duty.MaxDuty > 0 && duty.MaxDuty < duty.To-duty.From) {
		start := cmp.Or(trip.Approach, &model.Approach{LeavesAt: trip.LoadsAt}).LeavesAt
		duty.Usual = model.Seconds(start.Sub(t.day.At(0)) / time.Second)
	}
	return t
}
