package model

import (
	"cmp"
	"slices"
)

// A round keeps the rules of a trip with its first load, and those of time with its
// expected timetable. That counts each drive to the depot and each reload by its chance.
var roundRules = []func(*tripCheck){
	(*tripCheck).limits, (*tripCheck).roundLimits, (*tripCheck).depot, (*tripCheck).access, (*tripCheck).products,
	(*tripCheck).firstLoad, (*tripCheck).payload, (*tripCheck).changeovers, (*tripCheck).draws, (*tripCheck).driveRound,
}

// follows reports whether the trip's truck drives the round earlier.
func (t *Trip) follows(round Round) bool {
	return round.Truck == t.Truck && round.LoadsAt.Before(t.LoadsAt)
}

// roundsBefore checks the rounds that a trip follows, or for nil all that are left.
func (c *checker) roundsBefore(trip *Trip) {
	c.waiting = slices.DeleteFunc(c.waiting, func(round Round) bool {
		due := trip == nil || trip.follows(round)
		if due {
			c.checkRound(&round)
		}
		return due
	})
}

// after gives the shift and the place in which a trip's truck starts its next work, as a trip, or nil.
func (c *checker) after(trip, next *Trip) *Trip {
	at := slices.IndexFunc(c.waiting, func(round Round) bool { return round.Truck == trip.Truck && (next == nil || next.follows(round)) })
	switch {
	case at >= 0 && !c.waiting[at].LoadsAt.IsZero():
		round := &c.waiting[at]
		return &Trip{Shift: round.Shift, Depot: cmp.Or(round.Approach, &Approach{From: round.Depot}).From}
	case next == nil && c.unfinished:
		return &Trip{Shift: trip.Shift, Depot: cmp.Or(trip.ReturnsTo, trip.Depot)}
	}
	return next
}

// roundEnds lets a round end away from where its truck parks only if more work follows in the shift.
func (c *checker) roundEnds() {
	for _, round := range c.plan.Rounds {
		truck, known := c.trucks[round.Truck]
		end := cmp.Or(round.ReturnsTo, round.Depot)
		if !known || end == c.Trucks[truck].Depot ||
			slices.ContainsFunc(c.plan.Trips, func(trip Trip) bool { return trip.Shift == round.Shift && trip.follows(round) }) ||
			slices.ContainsFunc(c.plan.Rounds, func(next Round) bool {
				return next.Truck == round.Truck && next.Shift == round.Shift && next.LoadsAt.After(round.LoadsAt)
			}) {
			continue
		}
		c.breaks("truck %s ends its shift at %s, and parks at %s", round.Truck, end, c.Trucks[truck].Depot)
	}
}

func (c *checker) checkRound(round *Round) {
	t := tripCheck{checker: c, truckDay: c.dayOf(round.Truck), round: round}
	if t.truckDay == nil {
		return
	}
	t.rounds++
	t.given = &Trip{
		Truck: round.Truck, Depot: round.Depot, Shift: round.Shift, Approach: round.Approach, LoadsAt: round.LoadsAt,
		Stops: []Stop{{Loads: round.Loads}}, Breaks: round.Breaks,
	}
	t.trip = Trip{Truck: round.Truck, Number: t.rounds, Stops: t.given.Stops}
	for _, stop := range round.Stops {
		site, known := c.StationSite(stop.Station)
		if !known {
			t.fault("station %s is unknown", stop.Station)
			return
		}
		t.sites = append(t.sites, site)
	}
	if !slices.ContainsFunc(round.Stops, func(stop RoundStop) bool { return len(stop.Expected) > 0 }) {
		t.fault("it has no top-up")
		return
	}
	for _, rule := range roundRules {
		rule(&t)
	}
	for i := range round.Stops {
		t.roundOrders(i)
	}
}

// roundLimits counts a round as one trip and its expected reloads, to the nearest.
// They may pass max_trips only where the shift has nothing but the top-ups of one round.
func (t *tripCheck) roundLimits() {
	round, caps := t.round, t.Rules.TopUp
	if t.Loading != Metered {
		t.fault("a round needs a metered truck")
	}
	if caps.MaxCost > 0 && round.ExpectedCost > caps.MaxCost {
		t.fault("its expected cost of %s is over the cap of %s", round.ExpectedCost, caps.MaxCost)
	}
	if caps.MaxTime > 0 && round.ExpectedTime > caps.MaxTime {
		t.fault("its expected %.0f minutes are over the cap of %.0f", round.ExpectedTime.Minutes(), caps.MaxTime.Minutes())
	}
	if limit := int64(t.MaxStops) * int64(t.MaxTrips); int64(len(round.Stops)) > limit {
		t.fault("it has %d stops, and may have 1 to %d", len(round.Stops), limit)
	}
	shared, stops := t.dutyTrips > 1 || t.turn.Worked != nil, 0
	for i, stop := range round.Stops {
		if stop.RunOuts < 0 || stop.Restocks < 0 || stop.Restocks > Whole || stop.Restocks > 0 && i+1 == len(round.Stops) {
			t.fault("its chances of a reload after station %s make no sense", stop.Station)
		}
		if stops++; stops == t.MaxStops+1 && t.timed() {
			t.fault("it makes more than %d stops without a call at the depot", t.MaxStops)
		}
		if shared = shared || len(stop.Fixed) > 0; stop.Restocks == Whole {
			stops = 0
		}
	}
	if t.dutyTrips += int((round.reloads() + Whole/2) / Whole); shared && t.dutyTrips > t.turn.MaxTrips {
		t.fault("with its expected reloads the shift has %d trips, and max_trips is %d", t.dutyTrips, t.MaxTrips)
	}
}

func (r *Round) reloads() (sum Share) {
	for _, stop := range r.Stops {
		sum += stop.RunOuts + stop.Restocks
	}
	return sum
}

// litres gives how much of a product the round loads first, is expected to top up, and must deliver.
func (r *Round) litres(product string) (loaded, expected, fixed Litres) {
	for _, load := range r.Loads {
		if load.Product == product {
			loaded += load.Litres
		}
	}
	for _, stop := range r.Stops {
		expected, fixed = expected+litresOf(stop.Expected, product), fixed+litresOf(stop.Fixed, product)
	}
	return loaded, expected, fixed
}

func litresOf(list []Quantity, product string) (sum Litres) {
	for _, q := range list {
		if q.Product == product {
			sum += q.Litres
		}
	}
	return sum
}

// Metered is the most that a compartment may hold if a meter can leave any level in it.
func (f Fill) Metered() Litres {
	if f.Least > f.Low+1 {
		return f.Low
	}
	return f.Most
}

func (t *tripCheck) firstLoad() {
	used := map[int]bool{}
	for _, load := range t.round.Loads {
		if load.Compartment < 1 || load.Compartment > len(t.Fills) {
			t.fault("there is no compartment %d", load.Compartment)
			continue
		}
		if most := t.Fills[load.Compartment-1].Metered(); load.Litres < 1 || load.Litres > most {
			t.fault("compartment %d is loaded with %s; on a round it may hold 1 l to %s", load.Compartment, load.Litres, most)
		}
		if used[load.Compartment] {
			t.fault("compartment %d is loaded twice", load.Compartment)
		}
		used[load.Compartment] = true
	}
	for _, stop := range t.round.Stops {
		for _, q := range slices.Concat(stop.Expected, stop.Fixed) {
			// The chances are rounded, so a thousandth of a load is let pass.
			if loaded, _, fixed := t.round.litres(q.Product); loaded == 0 {
				t.fault("station %s takes %s, and none is loaded", stop.Station, q.Product)
			} else if fixed*Litres(Whole) > loaded*Litres(Whole+t.round.reloads()+Whole/1000) {
				t.fault("its loads of %s cannot bring the %s that are ordered", q.Product, fixed)
			}
		}
	}
}

// draws books all that the round may draw of each allocation.
func (t *tripCheck) draws() {
	seen := map[string]bool{}
	for _, load := range t.round.Loads {
		if seen[load.Product] || !t.Stock(t.from, load.Product).Limited {
			continue
		}
		seen[load.Product] = true
		loaded, expected, fixed := t.round.litres(load.Product)
		allowed := litresOf(t.round.Allowance, load.Product)
		if need := max(loaded, expected+fixed); allowed < need {
			t.fault("it may draw %s of %s, and needs %s", allowed, load.Product, need)
		}
		t.drawn[stockKey{t.from, load.Product}] += allowed
	}
}

// driveRound follows the expected timetable. A round that was stored without one is
// held to its shift alone, and must have the truck to itself.
func (t *tripCheck) driveRound() {
	round := t.round
	for _, site := range t.sites {
		if _, ok := t.Leg(t.from, site); !ok {
			t.fault("there is no road between the depot and station %s", t.Code(site))
		}
	}
	if !t.timed() {
		if t.trips+t.rounds > 1 || round.ExpectedTime > t.turn.To-t.turn.From || len(round.Stops[0].Orders) > 0 {
			t.fault("it has no times")
		}
		t.now, t.dutyTrips = t.turn.To, t.MaxTrips
		return
	}
	estimated, ends := t.plan.EstimatedLegs, t.depotOf(&Trip{Depot: cmp.Or(round.ReturnsTo, round.Depot)})
	places := append(slices.Clone(t.sites), ends)
	t.approach()
	var ready Seconds
	for _, stop := range round.Stops {
		ready = max(ready, t.Timing(t.roundRows(stop)).Ready)
	}
	loading := t.LoadTime(t.from, t.given.Stops[0].litres())
	if start, open := t.workAt(t.from, Span{ready, Never}, round.LoadsAt, loading+t.changing, 0); !open {
		t.fault("it loads at depot %s at %s, outside its hours or before the goods are ready", round.Depot, t.At(start).Format("15:04"))
	}
	stated, derived := []Seconds{t.secondsAt(round.LoadsAt), t.secondsAt(round.LeavesAt)}, []Seconds{t.now - loading - t.changing, t.now}
	t.goTo(t.sites[0], 0)
	for i, stop := range round.Stops {
		stated = append(stated, t.secondsAt(stop.ArrivesAt), t.secondsAt(stop.StartsAt), t.secondsAt(stop.LeavesAt))
		derived = append(derived, t.now)
		start, end := t.topUpAt(i, places[i+1], loading)
		derived = append(derived, start, end)
	}
	busy := t.trip.Work
	for _, rest := range t.trip.Breaks {
		busy += t.secondsAt(rest.EndsAt) - t.secondsAt(rest.StartsAt)
	}
	if !slices.Equal(append(stated, t.secondsAt(round.ReturnsAt), round.ExpectedTime), append(derived, t.now, busy)) {
		t.fault("its times are not those of its stops and reloads")
	}
	t.here, t.paidUntil, t.plan.EstimatedLegs = ends, t.now, estimated
	t.onDuty()
	t.drivingCap()
}

// topUpAt serves a stop, gives the start and end of that, and goes on to the next site.
func (t *tripCheck) topUpAt(i, next int, loading Seconds) (start, end Seconds) {
	stop, site := t.round.Stops[i], t.sites[i]
	part := func(share Share, length Seconds) Seconds { return (Seconds(share)*length + million/2) / million }
	drive := func(share Share, from, to int) Seconds {
		leg, ok := t.Leg(from, to)
		if !ok && share > 0 {
			t.fault("there is no road from %s to %s", t.Code(from), t.Code(to))
		}
		return part(share, leg.Time)
	}
	var litres Litres
	for _, q := range slices.Concat(stop.Expected, stop.Fixed) {
		litres += q.Litres
	}
	reloads := stop.RunOuts + stop.Restocks
	length, likely := t.UnloadTime(t.truck, site, litres)+part(stop.RunOuts, t.Service(site)), reloads >= Whole/2
	if !likely {
		length += part(reloads, loading)
	}
	start, open := t.workAt(site, t.Timing(t.roundRows(stop)).Window, stop.StartsAt, length, i)
	if end = t.now; !open {
		t.fault("it serves station %s at %s, outside its hours or its orders' window", stop.Station, t.At(start).Format("15:04"))
	}
	t.driveFor(drive(reloads, site, t.from), i+1)
	if likely {
		start, open := t.workAt(t.from, Span{To: Never}, stop.ReloadsAt, part(reloads, loading), i+1)
		if !open || start != t.secondsAt(stop.ReloadsAt) || t.now != t.secondsAt(stop.ReloadedAt) {
			t.fault("it cannot reload at depot %s at %s", t.round.Depot, stop.ReloadsAt.Format("15:04"))
		}
	}
	t.driveFor(drive(stop.RunOuts, t.from, site)+drive(stop.Restocks, t.from, next)+drive(Whole-stop.Restocks, site, next), i+1)
	return start, end
}

// roundRows lists the rows that a stop of a round serves. One that names none
// serves the station's top-ups of the products that it expects.
func (d *Day) roundRows(stop RoundStop) (rows []int) {
	if len(stop.Orders) > 0 {
		return slices.DeleteFunc(slices.Clone(stop.Orders), func(row int) bool {
			return row < 0 || row >= len(d.Orders) || d.Orders[row].Station != stop.Station
		})
	}
	for row, o := range d.Orders {
		if o.TopUp && o.Station == stop.Station && slices.ContainsFunc(stop.Expected, func(q Quantity) bool { return q.Product == o.Product }) {
			rows = append(rows, row)
		}
	}
	return rows
}

// fixedStop is what a stop of a round does for fixed orders, as the stop of a trip.
func (d *Day) fixedStop(stop RoundStop) Stop {
	fixed := Stop{Station: stop.Station, Orders: slices.DeleteFunc(d.roundRows(stop), func(row int) bool { return d.Orders[row].TopUp })}
	for _, item := range d.Items(fixed.Orders) {
		fixed.Loads = append(fixed.Loads, Load{Product: item.Product, Litres: item.Litres, Tank: item.Tank})
	}
	return fixed
}

// roundOrders holds a stop's quantities against its rows. Fixed orders get their ordered litres.
func (t *tripCheck) roundOrders(i int) {
	stop := t.round.Stops[i]
	rows, fixed := t.roundRows(stop), t.fixedStop(stop)
	if len(rows) < max(len(stop.Orders), 1) {
		t.fault("its stop at station %s names an order that is not the station's", stop.Station)
	}
	var ordered []Quantity
	for _, load := range fixed.Loads {
		ordered = append(ordered, Quantity{load.Product, load.Litres})
	}
	for _, q := range slices.Concat(ordered, stop.Fixed) {
		if got, want := litresOf(stop.Fixed, q.Product), litresOf(ordered, q.Product); got != want {
			t.fault("station %s gets %s of %s, and ordered %s", stop.Station, got, q.Product, want)
		}
	}
	if len(fixed.Orders) > 0 {
		t.visits[t.sites[i]] = append(t.visits[t.sites[i]], fixed)
	}
	var wanted, expected []string
	for _, row := range rows {
		if o := &t.Orders[row]; o.TopUp {
			wanted = append(wanted, o.Product)
		}
	}
	for _, q := range stop.Expected {
		expected = append(expected, q.Product)
	}
	slices.Sort(wanted)
	if slices.Sort(expected); !slices.Equal(slices.Compact(wanted), expected) {
		t.fault("station %s has top-ups of %q, and the stop expects %q", stop.Station, slices.Compact(wanted), expected)
	}
}

// topUps lets no top-up be served twice, and those of a station come on one visit where they can.
func (c *checker) topUps() {
	visits := map[string][][]int{}
	for _, round := range c.plan.Rounds {
		for _, stop := range round.Stops {
			site, _ := c.StationSite(stop.Station)
			rows := slices.DeleteFunc(c.roundRows(stop), func(row int) bool { return !c.Orders[row].TopUp })
			if len(rows) == 0 {
				continue
			}
			for _, other := range visits[stop.Station] {
				if slices.ContainsFunc(rows, func(row int) bool { return slices.Contains(other, row) }) {
					c.breaks("station %s has one top-up, and gets it twice", stop.Station)
				} else if !c.Rules.SplitOrders && c.ShareVisit(site, slices.Concat(rows, other)) {
					c.breaks("station %s is visited twice for its top-ups", stop.Station)
				}
			}
			visits[stop.Station] = append(visits[stop.Station], rows)
		}
	}
}

// Deliveries gives all of a plan's stops for fixed orders: its trips, and a trip for
// each round that brings any. Those have only a truck, stations, rows and litres.
func (d *Day) Deliveries(p *Plan) []Trip {
	trips := slices.Clip(p.Trips)
	for _, round := range p.Rounds {
		trip := Trip{Truck: round.Truck}
		for _, stop := range round.Stops {
			if len(stop.Fixed) > 0 {
				trip.Stops = append(trip.Stops, d.fixedStop(stop))
			}
		}
		if len(trip.Stops) > 0 {
			trips = append(trips, trip)
		}
	}
	return trips
}

// ServedBy reports, for each row of Orders, whether a trip or a round of the plan serves it.
func (d *Day) ServedBy(p *Plan) []bool {
	served := d.Served(p.Trips)
	for _, round := range p.Rounds {
		for _, stop := range round.Stops {
			for _, row := range d.roundRows(stop) {
				served[row] = true
			}
		}
	}
	return served
}
