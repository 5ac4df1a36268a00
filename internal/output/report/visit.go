package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Visit is a stop, with the breaks that come before it.
type Visit struct {
	model.Stop
	Number int
	Site   *Site
	Rests  []string
	// Starts is empty unless the truck has to wait.
	Arrives, Starts, Leaves string
	Drops, HandsBack        []*Drop
	Pinned                  bool
	// Card is a round's advice for after this stop.
	Card []string
	// ReloadsAt and ReloadedAt are zero unless a round is likely to reload after this stop.
	ReloadsAt, ReloadedAt time.Time

	day *Day
	// It is the nth of so many visits to the station on this day.
	nth, of int
}

// Drop is one product for one tank at one stop.
type Drop struct {
	Product *Product
	// Tank is empty where the order names none.
	Tank   string
	Litres model.Litres
	// Ordered is 0 unless it differs from Litres, as in a range or a split.
	Ordered model.Litres
	// Why is the reason of an order that was made from the tank's level. It takes the place of Ordered.
	Why string
	// TopUp says that Litres is only what the tank is expected to take.
	TopUp bool
	from  []int
}

func (d *Day) newVisit(truck string, stop model.Stop, number int) *Visit {
	v := &Visit{
		Stop: stop, Number: number, Site: d.Site(stop.Station), Arrives: d.Clock(stop.ArrivesAt), Leaves: d.Clock(stop.LeavesAt),
		Pinned: slices.Contains(d.Problem.Pins, model.Pin{Station: stop.Station, Truck: truck}), day: d,
	}
	if starts := d.Clock(stop.StartsAt); starts != v.Arrives {
		v.Starts = starts
	}
	for _, back := range stop.Returns {
		v.HandsBack = append(v.HandsBack, &Drop{Product: d.Product(back.Product), Litres: back.Litres})
	}
	return v
}

// Shared is the compartment that a drop comes from, if the stop's product and tank
// take several drops, as they can on a metered truck. Otherwise it is 0.
func (v *Visit) Shared(drop *Drop) int {
	if len(drop.from) == 0 || !slices.ContainsFunc(v.Drops, func(other *Drop) bool {
		return other != drop && other.Product.Name == drop.Product.Name && other.Tank == drop.Tank
	}) {
		return 0
	}
	return drop.from[0]
}

// unload adds a load to the line of its product and tank. A meter must know how much
// to take from each compartment, so there each load has a line of its own.
func (v *Visit) unload(p *Product, load model.Load, metered bool) {
	at := slices.IndexFunc(v.Drops, func(have *Drop) bool { return have.Product.Name == p.Name && have.Tank == load.Tank })
	if at < 0 || metered {
		at, v.Drops = len(v.Drops), append(v.Drops, &Drop{Product: p, Tank: load.Tank})
	}
	v.Drops[at].Litres += load.Litres
	v.Drops[at].from = append(v.Drops[at].from, load.Compartment)
}

// orders lists the rows that the stop serves or, where it names none, the station's fixed ones.
func (v *Visit) orders() []model.Order {
	indexes := v.Orders
	if len(indexes) == 0 {
		indexes = v.day.ordersAt[v.Station]
	}
	var rows []model.Order
	for _, i := range indexes {
		// Rows that the solver made from tanks may be missing from the problem.
		if i < len(v.day.Problem.Orders) {
			rows = append(rows, v.day.Problem.Orders[i])
		}
	}
	return rows
}

// markOrdered notes the order on the last line of each product and tank that gets more or less, or whose order is ours.
func (v *Visit) markOrdered() {
	type line struct{ product, tank string }
	ordered, brought, last := map[line]model.Litres{}, map[line]model.Litres{}, map[line]*Drop{}
	why := map[line]string{}
	for _, o := range v.orders() {
		key := line{o.Product, o.Tank}
		ordered[key], why[key] = ordered[key]+o.Litres, o.Why
	}
	for _, drop := range v.Drops {
		key := line{drop.Product.Name, drop.Tank}
		brought[key], last[key] = brought[key]+drop.Litres, drop
	}
	for key, drop := range last {
		if drop.Why = why[key]; drop.Why == "" && ordered[key] != brought[key] {
			drop.Ordered = ordered[key]
		}
	}
}

// Remarks tell how the truck gets there, that the station gets more or less than this
// visit brings, and that a reload is likely to follow.
func (v *Visit) Remarks() []string {
	var remarks, via []string
	for _, code := range v.Via {
		via = append(via, v.day.Site(code).String())
	}
	if len(via) > 0 {
		remarks = append(remarks, "via "+strings.Join(via, ", "))
	}
	var ready model.Clock
	for _, o := range v.orders() {
		ready = max(ready, *cmp.Or(o.ReadyAt, &ready))
	}
	if ready > 0 {
		remarks = append(remarks, "goods ready at "+ready.String())
	}
	if v.of > 1 {
		remarks = append(remarks, fmt.Sprintf("visit %d of %d", v.nth, v.of))
	}
	if slices.ContainsFunc(v.day.Plan.Unserved, func(u model.Unserved) bool { return u.Station == v.Station }) {
		remarks = append(remarks, "served in part")
	}
	if !v.ReloadsAt.IsZero() {
		remarks = append(remarks, "then likely to reload at about "+v.day.Clock(v.ReloadsAt))
	}
	return remarks
}

// Due is the window that the stop's orders ask for, or is empty.
func (v *Visit) Due() string {
	var windows []string
	for _, o := range v.orders() {
		if w := window(o.NotBefore, o.NotAfter); w != "" && !slices.Contains(windows, w) {
			windows = append(windows, w)
		}
	}
	return strings.Join(windows, " and ")
}

// Hours is when the station is open on the day of the visit. It is empty where it always is.
func (v *Visit) Hours() string {
	if v.StartsAt.IsZero() {
		return v.Site.hoursOn(v.day.Plan.Date)
	}
	return v.Site.hoursOn(v.StartsAt.In(v.day.Zone).Format(time.DateOnly))
}
