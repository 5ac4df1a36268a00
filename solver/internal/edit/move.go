package edit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/solver/internal/explain"
	"github.com/fuelplan/fuelplan/solver/internal/rules"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Move puts a pick in a place, or in the cheapest of those that the place leaves open. It returns
// the checked plan for the rest of the day and a line about the change, or a model.Forbidden.
func (d *Desk) Move(pick model.Pick, place model.Place) (plan *model.Plan, detail string, err error) {
	m, err := d.lift(pick)
	if err != nil {
		return nil, "", err
	}
	if place.Truck == "" {
		detail, err = m.takeOff()
	} else {
		detail, err = m.put(place)
	}
	if err != nil {
		return nil, "", err
	}
	if plan, err = d.plan(); err != nil {
		return nil, "", err
	}
	return plan, detail + d.alsoRemoved(plan, m.visit.Rows), nil
}

func (m *mover) takeOff() (string, error) {
	if m.visit != m.was {
		return "", forbid("that order of station %s is on no trip already", m.station)
	}
	if broken := m.off().Broken; broken != "" {
		return "", forbid("station %s cannot be taken off the plan: %s", m.station, broken)
	}
	m.remove(m.visit.Rows, "a dispatcher took it off truck "+m.origin.Truck)
	return fmt.Sprintf("station %s is taken off truck %s", m.station, m.origin.Truck), nil
}

func (m *mover) put(place model.Place) (string, error) {
	truck, known := m.day.TruckIndex(place.Truck)
	if !known {
		return "", forbid("truck %q is not in the fleet", place.Truck)
	}
	t := m.tours[truck]
	options := slices.DeleteFunc(m.options(t), func(o option) bool {
		anyTrip := place.Trip == 0 && !place.NewTrip
		return !anyTrip && (o.NewTrip != place.NewTrip && (place.NewTrip || place.Trip != m.nextNumber(t)) || cmp.Or(place.Trip, o.Trip) != o.Trip) ||
			cmp.Or(place.Stop, o.Stop) != o.Stop
	})
	legal := slices.DeleteFunc(slices.Clone(options), func(o option) bool { return o.Broken != "" })
	same := func(a, b int) bool { return a == 0 || a == b }
	there := m.visit == m.was && place.Truck == m.origin.Truck && !place.NewTrip && same(place.Trip, m.origin.Trip) && same(place.Stop, m.origin.Stop)
	switch {
	case there && !slices.ContainsFunc(legal, func(o option) bool { return o.Extra < 0 }):
		return "", forbid("station %s is on truck %s already, as stop %d of trip %d", m.station, place.Truck, m.origin.Stop, m.origin.Trip)
	case len(options) == 0:
		return "", forbid("truck %s has no such trip, or the trip no such stop", place.Truck)
	case len(legal) == 0:
		return "", forbid("station %s cannot go on truck %s: %s", m.station, place.Truck, causes(options))
	}
	best := slices.MinFunc(legal, func(a, b option) int { return cmp.Compare(a.Extra, b.Extra) })
	m.replace(best.tour)

	number := m.rest.Loaded(place.Truck) + 1
	for _, trip := range best.tour.trips {
		if trip.number < best.Trip {
			number++
		}
	}
	from := "is put on"
	if m.from != nil && m.origin.Truck != place.Truck {
		from = fmt.Sprintf("is moved from truck %s to", m.origin.Truck)
	} else if m.visit == m.was {
		from = "is moved within"
	}
	return fmt.Sprintf("station %s %s truck %s, as stop %d of trip %d", m.station, from, place.Truck, best.Stop, number), nil
}

// causes gives the rule that forbids each trip among some options, and a new trip.
func causes(options []option) string {
	var named, distinct []string
	seen := map[string]bool{}
	for _, o := range options {
		where := fmt.Sprint("on trip ", o.Trip)
		if o.NewTrip {
			where = "as a new trip"
		}
		if !seen[where] && !slices.Contains(distinct, o.Broken) {
			named, distinct = append(named, where+", "+o.Broken), append(distinct, o.Broken)
		}
		seen[where] = true
	}
	if len(distinct) == 1 {
		return distinct[0]
	}
	return strings.Join(named, "; ")
}

// plan writes the tours as a plan, and checks all of it.
func (d *Desk) plan() (*model.Plan, error) {
	var trips []model.Trip
	for _, t := range d.tours {
		trips = append(trips, t.written...)
	}
	plan, _ := d.day.CheckWithRounds(trips, d.rounds)
	explain.Plan(rules.NewFleet(d.day), &plan)
	d.explainUnserved(&plan)
	if err := d.day.Verify(&plan); err != nil {
		return nil, forbid("%v; plan the day again", err)
	}
	return &plan, nil
}

// explainUnserved mends the reasons that speak of a search, where there was none, and adds those of the top-ups.
func (d *Desk) explainUnserved(plan *model.Plan) {
	const remedy = "; move it onto a trip, or plan again"
	for i := range plan.Unserved {
		u := &plan.Unserved[i]
		if u.Cause == model.CauseCancelled || u.Cause == model.CauseFleet || u.Cause == model.CausePriority {
			u.Cause, u.Reason = d.whyLeft(*u, remedy)
		}
	}
	for row, o := range d.day.Orders {
		if !o.TopUp || d.roundOf(row) != nil {
			continue
		}
		u := model.Unserved{Station: o.Station, Product: o.Product, Tank: o.Tank, TopUp: true}
		u.Cause, u.Reason = d.whyLeft(u, "; plan again to put it on a round")
		at := slices.IndexFunc(plan.Unserved, func(other model.Unserved) bool { other.Litres = 0; return other == u })
		if at < 0 {
			at, plan.Unserved = len(plan.Unserved), append(plan.Unserved, u)
		}
		plan.Unserved[at].Litres += o.Litres
	}
}

func (d *Desk) whyLeft(u model.Unserved, remedy string) (model.Cause, string) {
	site, _ := d.day.StationSite(u.Station)
	for _, row := range d.day.Rows(site) {
		if o := &d.day.Orders[row]; d.removed[row] != "" && o.Product == u.Product && o.Tank == u.Tank && !u.TopUp {
			return model.CauseDispatch, d.removed[row] + remedy
		}
	}
	for _, before := range d.rest.Open.Unserved {
		if before.Station == u.Station && before.Product == u.Product && before.Tank == u.Tank && before.TopUp == u.TopUp {
			return before.Cause, before.Reason
		}
	}
	for _, round := range d.rest.Open.Rounds {
		if slices.ContainsFunc(round.Stops, func(stop model.RoundStop) bool { return stop.Station == u.Station }) && len(d.rounds) < len(d.rest.Open.Rounds) {
			return model.CauseDispatch, "truck " + round.Truck + " is out of service" + remedy
		}
	}
	if d.rest.Failed(u.Station) {
		return model.CauseDispatch, "its stop failed" + remedy
	}
	return model.CauseDispatch, "it came after the plan was made" + remedy
}

// alsoRemoved names the stations, other than the one moved, that have lost their trips.
func (d *Desk) alsoRemoved(plan *model.Plan, moved []int) string {
	var stations []string
	for row, served := range d.day.Served(plan.Trips) {
		if station := d.day.Orders[row].Station; !served && d.removed[row] != "" && !slices.Contains(moved, row) && !slices.Contains(stations, station) {
			stations = append(stations, station)
		}
	}
	if len(stations) == 0 {
		return ""
	}
	return "; these could not stay on their trips, and are now on none: " + strings.Join(stations, ", ")
}
