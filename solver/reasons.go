package solver

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/solver/internal/loading"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// reason is why orders are unserved, and what would mend it.
type reason struct {
	cause model.Cause
	text  string
}

func because(cause model.Cause, format string, args ...any) reason {
	return reason{cause, fmt.Sprintf(format, args...)}
}

func unserved(why reason, orders ...model.Order) []model.Unserved {
	list := make([]model.Unserved, len(orders))
	for i, o := range orders {
		list[i] = model.Unserved{Station: o.Station, Product: o.Product, Litres: o.Litres, Cause: why.cause, Reason: why.text}
	}
	return list
}

// whyNotAlone explains an order that no truck can carry even alone.
func (f *fleet) whyNotAlone(o model.Order) reason {
	alone := []model.Order{o}
	trucks := where(slices.Collect(eachBuild(f.available)), func(t *truck) bool { return f.day.MayCarry(t.index, o.Product) })
	switch {
	case len(f.available) == 0:
		return because(model.CauseNoTrucks, "no truck is available on this date; add one or end an unavailability")
	case len(trucks) == 0:
		return because(model.CauseProduct, "no available truck may carry %s from its depot; add it to the products of a truck and its depot", o.Product)
	}
	if o.ReturnLitres > 0 || o.Litres == 0 {
		trucks = where(trucks, func(t *truck) bool { return t.terms.Loading == model.Bulk })
		if !slices.ContainsFunc(trucks, func(t *truck) bool { return t.hold.Room() >= o.ReturnLitres }) {
			return because(model.CauseReturns, "no available truck with bulk loading has room for the %s handed back; collect it apart", o.ReturnLitres)
		}
	}
	if why, heavy := f.whyTooHeavy(trucks, alone); heavy {
		return why
	}

	var room model.Litres
	for _, t := range trucks {
		room = max(room, t.hold.Room())
	}
	if o.MinLitres > room {
		advice := "divide the order or set rules.split_orders"
		if f.day.Rules.SplitOrders {
			advice = "nor can it be split over the trucks that may enter the station; order less or add trips"
		}
		return because(model.CauseQuantity, "%s is more than the largest available truck holds (%s); %s", o.Litres, room, advice)
	}
	rule := " to " + f.day.Rules.MinFill.String()
	if f.day.Rules.FillRule == model.ADRRule || slices.ContainsFunc(trucks, func(t *truck) bool { return t.MinFill != nil }) {
		rule = " as the fill rule asks"
	}
	text := fmt.Sprintf("%s fills no compartment of an available truck%s", o.Litres, rule)
	if slices.ContainsFunc(trucks, func(t *truck) bool {
		return slices.ContainsFunc(t.terms.Fills, func(fill model.Fill) bool { return fill.Most < o.Litres })
	}) {
		text = fmt.Sprintf("%s fills no set of compartments of an available truck%s", o.Litres, rule)
	}
	if nearest := f.nearestLoadable(trucks, o); nearest > 0 {
		text += fmt.Sprintf("; the nearest loadable quantity is %s", nearest)
	}
	return reason{model.CauseQuantity, text}
}

// nearestLoadable is 0 where no quantity at all can be loaded.
func (f *fleet) nearestLoadable(trucks []*truck, o model.Order) model.Litres {
	o.MinLitres, o.MaxLitres = 1, model.MaxLitres
	var nearest model.Litres
	least := model.MaxLitres
	for _, t := range f.carriers(trucks, []model.Order{o}) {
		if trip, off := f.load(t, []call{{orders: []model.Order{o}}}); off < least {
			least, nearest = off, 0
			for _, load := range trip.Stops[0].Loads {
				nearest += load.Litres
			}
		}
	}
	return nearest
}

// whyTooHeavy reports whether only a payload keeps the orders off the trucks.
func (f *fleet) whyTooHeavy(trucks []*truck, orders []model.Order) (reason, bool) {
	var payload int64
	for _, t := range trucks {
		if t.PayloadKg > payload && f.loader.Fits(loading.NewHold(t.terms, 0), f.itemsOf(orders)) {
			payload = t.PayloadKg
		}
	}
	var out, back int64
	for _, o := range orders {
		density := int64(f.day.Density(o.Product))
		if density == 0 && payload > 0 {
			return because(model.CausePayload, "%s has no density, and the trucks that could load it have a payload limit; give its kg_per_litre in products", o.Product), true
		}
		out, back = out+int64(o.Litres)*density, back+int64(o.ReturnLitres)*density
	}
	return because(model.CausePayload, "the load weighs %d kg, and no available truck with room for it has a payload over %d kg; order less",
		(max(out, back)+999)/1000, payload), payload > 0
}

// whyNotTogether explains orders that can each be carried, but by no one truck that may enter.
func (f *fleet) whyNotTogether(site int, orders []model.Order) reason {
	station, admitted := f.day.Station(site), f.admitted(site)
	gate := strings.Join(station.Trucks, ", ")
	if len(admitted) == 0 {
		return because(model.CauseAccess, "none of the trucks that can enter the station (%s) is available", gate)
	}
	if f.anyCarries(f.available, orders) {
		return because(model.CauseAccess, "no available truck that can enter the station (%s) can carry its orders, though another could; change the orders or admit more trucks", gate)
	}
	advice := "move one to another day or set rules.split_orders"
	if f.day.Rules.SplitOrders {
		advice = "nor can they be split over the available trucks; move one to another day"
	}
	stocked := where(slices.Collect(eachBuild(admitted)), func(t *truck) bool {
		return !slices.ContainsFunc(orders, func(o model.Order) bool { return !f.day.MayCarry(t.index, o.Product) })
	})
	if len(stocked) == 0 {
		return because(model.CauseProduct, "no single truck and depot has all of the station's products; %s", advice)
	}
	if why, heavy := f.whyTooHeavy(stocked, orders); heavy {
		return why
	}
	_, litres := litresOf(orders)
	return because(model.CauseTogether, "the station's %d orders (%s in all) fit no single truck together; %s", len(orders), litres, advice)
}

// leftOut explains a visit that can be loaded but is not in the plan, and lists
// the station's orders. topServed is the highest priority in the plan.
func (p *planner) leftOut(visit routing.Visit, topServed int) []model.Unserved {
	orders := p.servable(visit.Site)
	able := p.carriers(p.admitted(visit.Site), visit.Orders)
	var why reason
	stage := -1
	for t := range eachBuild(able) {
		// The truck that gets furthest gives the most useful reason.
		if obstacle, reached := p.whyNotDriven(t, visit.Site); reached > stage {
			why, stage = obstacle, reached
		}
		if why.text == "" {
			break
		}
	}
	if why.text != "" {
		return unserved(why, orders...)
	}
	codes := make([]string, 0, 6)
	for _, t := range able[:min(len(able), 5)] {
		codes = append(codes, t.Code)
	}
	if len(able) > len(codes) {
		codes = append(codes, fmt.Sprintf("and %d more", len(able)-len(codes)))
	}
	busy := fmt.Sprintf("every truck that could carry the station's orders (%s) is full or out of time", strings.Join(codes, ", "))
	if topServed > topPriority(orders) {
		return unserved(because(model.CausePriority, "the fleet is used up, and orders of higher priority went first: %s; add a truck or a trip, or raise its priority", busy), orders...)
	}
	return unserved(because(model.CauseFleet, "the fleet is used up: %s; add a truck or a trip, or raise its priority", busy), orders...)
}

func topPriority(orders []model.Order) int {
	return slices.MaxFunc(orders, func(a, b model.Order) int { return cmp.Compare(a.Priority, b.Priority) }).Priority
}

// whyNotDriven follows a truck straight to a station and back. It returns the
// first obstacle, if there is one, and how many tests came before it.
func (f *fleet) whyNotDriven(t *truck, site int) (reason, int) {
	day := f.day
	code := day.Station(site).Code
	there, open := day.Leg(t.terms.Depot, site)
	back, _ := day.Leg(site, t.terms.Depot)
	if !open {
		return because(model.CauseNoRoad, "there is no road between depot %s and the station, and no trip reaches it by way of others; add the road, or coordinates for both", t.Depot), 0
	}
	if driving, limit := there.Time+back.Time, day.Rules.MaxDriving; limit > 0 && driving > limit {
		return because(model.CauseDriving, "the drive there and back takes %.0f minutes, over the daily driving cap of %.0f", driving.Minutes(), limit.Minutes()), 1
	}
	timed, _ := day.Check([]model.Trip{{Truck: t.Code, Stops: []model.Stop{{Station: code}}}})
	trip := timed.Trips[0]
	start := trip.Stops[0].StartsAt
	with := func(breaks []model.Break) string {
		if len(breaks) == 0 {
			return ""
		}
		return fmt.Sprintf(" with %.0f minutes of breaks", day.Rules.BreakTime.Minutes()*float64(len(breaks)))
	}
	if openings := day.Openings(site); openings != nil && !slices.ContainsFunc(openings, func(s model.Span) bool {
		return !start.Before(day.At(s.From)) && !start.After(day.At(s.To))
	}) {
		return because(model.CauseHours, "the station closes at %s, and truck %s cannot be there before %s%s; lengthen its hours or start a shift earlier",
			day.Station(site).Closes, t.Code, start.Format("15:04"), with(where(trip.Breaks, func(b model.Break) bool { return b.AfterStop == 0 }))), 2
	}
	if end := day.At(t.terms.Shift.To); trip.ReturnsAt.After(end) {
		return because(model.CauseShift, "truck %s would be back at %s%s, after its shift ends at %s, and no other truck can do it in time; lengthen a shift",
			t.Code, trip.ReturnsAt.Format("15:04"), with(trip.Breaks), end.Format("15:04")), 3
	}
	return reason{}, 4
}
