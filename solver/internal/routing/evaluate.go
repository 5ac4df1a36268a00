package routing

import (
	"iter"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/loading"
	"github.com/fuelplan/fuelplan/solver/internal/timetable"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Evaluator prices routes and tests their rules. It serves one goroutine.
type Evaluator struct {
	Packer
	planner  timetable.Planner
	loadings []loadings

	// Scratch space.
	duty         timetable.Duty
	loads        []loading.Loaded
	tasks        []timetable.Task
	visits       []*Visit // by task
	booked, full []model.Span
	drawn        []model.Litres
}

// NewEvaluator makes an evaluator with a memory sized for the instance.
func (in *Instance) NewEvaluator() *Evaluator {
	return &Evaluator{Packer: in.newPacker(), drawn: make([]model.Litres, len(in.allocations))}
}

// Price is what a route costs and takes.
type Price struct {
	Cost float64
	Work model.Seconds
	// Use is nil unless the instance is coupled, or the route is for the printed plan.
	Use *Use
}

// Trips yields the index of each trip's Load visit in a route, and its deliveries.
func Trips(route []*Visit) iter.Seq2[int, []*Visit] {
	return func(yield func(int, []*Visit) bool) {
		for at := 0; at < len(route); {
			end := at + 1
			for end < len(route) && route[end].Role == Deliver {
				end++
			}
			if end > at+1 && !yield(at, route[at+1:end]) {
				return
			}
			at = end
		}
	}
}

// Shifts yields the part of a route that falls in each shift that has trips.
func Shifts(route []*Visit) iter.Seq2[int, []*Visit] {
	return func(yield func(int, []*Visit) bool) {
		for shift := 0; len(route) > 0; shift++ {
			end := 0
			for end < len(route) && route[end].Role != Park {
				end++
			}
			if end > 0 && !yield(shift, route[:end]) {
				return
			}
			route = route[min(end+1, len(route)):]
		}
	}
}

// Evaluate drives a route on a type, beside other routes, and reports whether it
// keeps every rule but those that FitsRoute tests. The route must suit the type's
// class, as Adapt leaves it, and have no trip without a delivery.
func (e *Evaluator) Evaluate(t *Type, route []*Visit, others Beside) (Price, bool) {
	return e.evaluate(t, route, others, false)
}

// Timetable is Evaluate with the times that are best for the printed plan.
func (e *Evaluator) Timetable(t *Type, route []*Visit, others Beside) (Price, bool) {
	return e.evaluate(t, route, others, true)
}

// walk is the state of one evaluation.
type walk struct {
	Price
	kind   *Type
	others Beside
	// loads has the loading of the trips still to come, if it is priced.
	loads []loading.Loaded
	timed bool
}

func (e *Evaluator) evaluate(t *Type, route []*Visit, others Beside, final bool) (Price, bool) {
	in, c := e.in, t.Class
	w := walk{Price: Price{Cost: c.Fixed}, kind: t, others: others, timed: final || in.Timed || in.Strict}
	if in.Priced(route) {
		var ok bool
		if w.loads, ok = e.Loads(t, route, false); !ok {
			return Price{}, false
		}
	}
	clear(e.drawn)
	var use Use
	free := model.Seconds(0)
	for shift, part := range Shifts(route) {
		before := w.Work
		if !e.drive(&w, shift, part) {
			return Price{}, false
		}
		paid := w.Work - before
		if w.timed {
			duty := &c.Duties[shift]
			times := e.time(c, shift, free, final)
			if times == nil {
				return Price{}, false
			}
			if free = times.End; duty.Paid {
				paid = duty.PaidTime(times)
			}
			if final || in.Coupled {
				use.Times = append(use.Times, times.Clone())
				e.book(&use, times)
			}
		}
		w.Cost += c.PerSecond * float64(paid)
	}
	if final || in.Coupled {
		w.Use = &Use{Times: use.Times, bookings: use.bookings, drawn: slices.Clone(e.drawn)}
	}
	return w.Price, w.Cost < NoRoad
}

// drive prices the trips of one shift, but for their time, and lists their tasks.
func (e *Evaluator) drive(w *walk, shift int, part []*Visit) bool {
	in, c := e.in, w.kind.Class
	e.tasks, e.visits, e.full = e.tasks[:0], e.visits[:0], e.full[:0]
	here, trips := c.Parks[shift], 0
	goTo := func(v *Visit, task timetable.Task) {
		at := in.At(here.Node, v.Node)
		w.Cost += c.PerMetre * float64(in.Metres[at])
		if in.Tolls != nil {
			w.Cost += in.Tolls[at]
		}
		if in.Seconds != nil {
			task.Drive = model.Seconds(in.Seconds[at])
		} else if w.timed {
			leg, _ := in.Day.Leg(here.Site, v.Site)
			task.Drive = leg.Time
		}
		if here, w.Work = v, w.Work+task.Drive+task.Work; in.books(v) {
			task.Taken = e.taken(w.others, v)
		}
		if w.timed {
			e.tasks, e.visits = append(e.tasks, task), append(e.visits, v)
		}
	}
	for at, stops := range Trips(part) {
		if trips++; trips > c.Duties[shift].MaxTrips || int32(len(stops)) > c.MaxStops {
			return false
		}
		depot := part[at]
		var loaded loading.Loaded
		if w.loads != nil {
			loaded, w.loads = w.loads[0], w.loads[1:]
			// The loader's price has the time of the changeovers in it, which is paid for with the rest.
			w.Cost += loaded.Cost - c.PerSecond*float64(loaded.Time)
		}
		load := len(e.tasks)
		goTo(depot, timetable.Task{Window: timetable.Anytime, Hours: in.Day.Openings(depot.Site), Loads: true})
		var aboard model.Litres
		var ready int32
		for _, v := range stops {
			litres := v.Want
			if loaded.Litres != nil || len(e.drawn) > 0 {
				if litres = e.draw(w, depot, v, &loaded); litres < 0 {
					return false
				}
			}
			aboard, ready = aboard+litres, max(ready, v.Ready)
			w.Cost += in.Extra(c, depot.Node, v)
			goTo(v, in.Fleet.UnloadTask(w.kind.Trucks[0], v.Site, litres, v.window))
		}
		work := in.Day.LoadTime(depot.Site, aboard) + loaded.Time
		if w.Work += work; w.timed {
			e.tasks[load].Work, e.tasks[load].Window.From = work, model.Seconds(ready)
		}
	}
	goTo(c.Parks[len(c.Duties)], timetable.Task{Window: timetable.Anytime})
	return true
}

// draw takes a visit's litres off the front of a loading, and off the allocations.
// It returns their sum, or -1 if an allocation is overdrawn.
func (e *Evaluator) draw(w *walk, depot, v *Visit, loaded *loading.Loaded) (sum model.Litres) {
	for i := range v.Items {
		litres := v.Items[i].Litres
		if loaded.Litres != nil {
			litres, loaded.Litres = loaded.Litres[0], loaded.Litres[1:]
		}
		if a := e.in.allocationOf(depot.Node, v.Items[i].Product); a >= 0 {
			if e.drawn[a] += litres; e.drawn[a] > e.in.left(w.others, a) {
				return -1
			}
		}
		sum += litres
	}
	return sum
}

// time finds the timetable of the listed tasks, for a truck that is free from a time on.
func (e *Evaluator) time(c *Class, shift int, free model.Seconds, final bool) *timetable.Times {
	duty := &c.Duties[shift]
	if free > duty.From || final {
		e.duty, duty = *duty, &e.duty
		duty.From = max(duty.From, free)
	}
	times := e.planner.Any(duty, e.tasks)
	if times == nil || !final {
		return times
	}
	if shift+1 < len(c.Duties) {
		// A better timetable must not keep the truck from the next driver.
		duty.To = min(duty.To, max(c.Duties[shift+1].From, times.End))
	}
	return e.planner.Best(duty, e.tasks)
}

func (e *Evaluator) book(use *Use, times *timetable.Times) {
	for i, v := range e.visits {
		if work := e.tasks[i].Work; work > 0 && e.in.books(v) {
			use.bookings = append(use.bookings, booking{node: v.Node, Span: model.Span{From: times.Starts[i], To: times.Starts[i] + work}})
		}
	}
}

// Ties is what tells apart routes that cost the same, in this order.
type Ties struct {
	NextDay, Metres, Waiting int64
	// LaterShifts sums the indexes of the shifts that have trips. NewProducts counts
	// the orders of a product that the truck's trip before did not carry.
	LaterShifts, NewProducts int64
	// Ordinary sums the litres, each times its level of priority, so that a short allocation goes to the urgent.
	Ordinary int64
}

// Plus adds another's ties so many times.
func (t Ties) Plus(o Ties, times int64) Ties {
	return Ties{t.NextDay + times*o.NextDay, t.Metres + times*o.Metres, t.Waiting + times*o.Waiting,
		t.LaterShifts + times*o.LaterShifts, t.NewProducts + times*o.NewProducts, t.Ordinary + times*o.Ordinary}
}

// Compare is negative if t ranks before o.
func (t Ties) Compare(o Ties) int {
	order := func(t Ties) []int64 {
		return []int64{t.NextDay, t.Metres, t.Waiting, t.Ordinary, t.LaterShifts, t.NewProducts}
	}
	return slices.Compare(order(t), order(o))
}

// Ties measures a legal route.
func (e *Evaluator) Ties(t *Type, route []*Visit, others Beside) (ties Ties) {
	c := t.Class
	for shift, part := range Shifts(route) {
		here := c.Parks[shift]
		for _, v := range part {
			ties.Metres, here = ties.Metres+int64(e.in.Metres[e.in.At(here.Node, v.Node)]), v
		}
		ties.Metres += int64(e.in.Metres[e.in.At(here.Node, c.Parks[len(c.Duties)].Node)])
		ties.LaterShifts += int64(shift)
	}
	var before uint64
	for _, stops := range Trips(route) {
		var aboard uint64
		for _, item := range e.ItemsOf(stops) {
			product := uint64(1) << (item.Product % 64)
			if aboard |= product; before != 0 && before&product == 0 {
				ties.NewProducts++
			}
		}
		before = aboard
		for _, v := range stops {
			ties.Ordinary += int64(v.Want) * int64(e.in.Stations[v.Node].Level)
		}
	}
	if !e.in.Timed && !e.in.Coupled {
		return ties
	}
	if price, ok := e.Timetable(t, route, others); ok {
		ties.Waiting = -int64(price.Work)
		for _, times := range price.Use.Times {
			ties.NextDay, ties.Waiting = ties.NextDay+int64(times.NextDay), ties.Waiting+int64(times.End-times.Start)
		}
	}
	return ties
}
