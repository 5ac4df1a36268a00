// Package replenish is the stage before the search that looks past the date. It
// makes orders from the tanks' forecasts, and it gives each order that can wait
// the price of waiting, so that the search serves it early only where that is cheap.
package replenish

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// horizon is how many days ahead a chance to deliver is looked for.
const horizon = 14

// stage is one date being looked at.
type stage struct {
	*model.Day
	start model.LocalTime
	crews map[string]*crew
	// By site or truck code, the rows that the problem has for it.
	hours    map[string][]model.Hours
	shifts   map[string][]model.Shift
	absences map[string][]model.Absence
}

// Orders gives the day's order rows, in their places, followed by those made from
// its tanks, and reports whether it changed anything. Its own result it leaves as it is.
func Orders(day *model.Day) (orders []model.Order, changed bool) {
	canWait := func(o model.Order) bool { return o.LatestDate > day.Date && o.LaterCost == nil && !o.TopUp }
	made := slices.ContainsFunc(day.Orders, func(o model.Order) bool { return o.Why != "" })
	if made || !day.LooksAhead() {
		return day.Orders, false
	}
	s := newStage(day)
	stations := s.stations()
	s.setDeadlines(stations)
	prices := s.newPrices(stations)
	orders = slices.Clone(day.Orders)
	for i, o := range orders {
		if canWait(o) {
			orders[i].LaterCost = prices.waiting(o)
			changed = changed || orders[i].LaterCost != nil
		}
	}
	for _, st := range stations {
		orders = append(orders, prices.stationOrders(st)...)
	}
	return orders, changed || len(orders) > len(day.Orders)
}

func newStage(day *model.Day) *stage {
	return &stage{
		Day: day, start: model.LocalDate(day.Date), crews: map[string]*crew{},
		hours:    groupBy(day.Hours, func(h model.Hours) string { return h.Site }),
		shifts:   groupBy(day.Shifts, func(s model.Shift) string { return s.Truck }),
		absences: groupBy(day.Absences, func(a model.Absence) string { return a.Truck }),
	}
}

func (s *stage) dateOf(days int) model.LocalTime {
	return s.start + model.LocalTime(days)*model.LocalDay
}

func inDays(t model.LocalTime) float64 { return float64(t) / float64(model.LocalDay) }

func groupBy[T any](rows []T, key func(T) string) map[string][]T {
	groups := map[string][]T{}
	for _, row := range rows {
		groups[key(row)] = append(groups[key(row)], row)
	}
	return groups
}

func or[T any](value *T, fallback T) T {
	if value == nil {
		return fallback
	}
	return *value
}
