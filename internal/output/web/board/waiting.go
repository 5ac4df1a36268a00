package board

import (
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// Waiting is a station's orders that are on no trip.
type Waiting struct {
	Site   *report.Site
	Orders []WaitingOrder
	// TopUp says that all are top-ups, which only the planner puts on a round.
	TopUp bool
	// Product is set if the station's other orders have been left aside.
	Product string
}

// WaitingOrder is an order that the plan leaves out, or that came after it.
type WaitingOrder struct {
	Product *report.Product
	Litres  model.Litres
	// Reason is empty for an order that came after the plan.
	Reason string
}

func (b *Board) listWaiting(live Live) {
	add := func(station, product string, litres model.Litres, topUp bool, reason string) {
		at := slices.IndexFunc(b.Waiting, func(w *Waiting) bool { return w.Site.Code == station })
		if at < 0 {
			at, b.Waiting = len(b.Waiting), append(b.Waiting, &Waiting{Site: b.liveSite(station, live), TopUp: true})
		}
		w := b.Waiting[at]
		w.Orders, w.TopUp = append(w.Orders, WaitingOrder{b.Product(product), litres, reason}), w.TopUp && topUp
	}
	for _, o := range live.Orders {
		listed := func(u model.Unserved) bool { return u.Station == o.Station && u.Product == o.Product }
		switch {
		case !b.Stored.Current:
		case o.Status == "waiting":
			add(o.Station, o.Product, o.Litres, o.TopUp, "")
		case o.Status == "failed" && !slices.ContainsFunc(b.Plan.Unserved, listed):
			add(o.Station, o.Product, o.Litres, o.TopUp, strings.TrimSuffix("its stop failed: "+o.Reason, ": "))
		}
	}
	for _, u := range b.Plan.Unserved {
		if !b.Stored.Current || !b.cancelled(u, live.Orders) {
			add(u.Station, u.Product, u.Litres, u.TopUp, u.Reason)
		}
	}
}

// cancelled reports whether the rows of an unserved order were in the order book, and are no longer.
func (b *Board) cancelled(u model.Unserved, book []store.BookedOrder) bool {
	gone := slices.ContainsFunc(b.Problem.Orders, func(o model.Order) bool {
		return o.ID != 0 && o.Station == u.Station && o.Product == u.Product && !slices.ContainsFunc(book, func(row store.BookedOrder) bool { return row.ID == o.ID })
	})
	return gone && !slices.ContainsFunc(book, func(o store.BookedOrder) bool {
		return o.Station == u.Station && o.Product == u.Product && o.Reason != ""
	})
}

// liveSite also knows the stations that had no order when the plan was made.
func (b *Board) liveSite(code string, live Live) *report.Site {
	if at := slices.IndexFunc(live.Catalogue.Stations, func(s model.Station) bool { return s.Code == code }); at >= 0 {
		station := live.Catalogue.Stations[at]
		return &report.Site{Code: code, Name: station.Name, Position: station.Position}
	}
	return b.Site(code)
}

// only narrows the orders to one product, if one is named.
func (w *Waiting) only(product string) *Waiting {
	if product == "" {
		return w
	}
	part := &Waiting{Site: w.Site, TopUp: w.TopUp, Product: product}
	part.Orders = slices.DeleteFunc(slices.Clone(w.Orders), func(o WaitingOrder) bool { return o.Product.Name != product })
	if len(part.Orders) == 0 {
		return nil
	}
	return part
}
