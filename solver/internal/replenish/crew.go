package replenish

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

// crew is the trucks that can bring one product to a station. Stations that admit
// the same trucks share one.
type crew struct {
	// carriers and each day's duties are listed once, however many trucks are alike.
	carriers []carrier
	duties   [horizon + 1][]duty
	// working counts the trucks of each day, and today has the duties of each truck on the date.
	working [horizon + 1]int
	today   map[int][]duty
	// The least that one of them can deliver into a tank, and the most that one carries.
	smallest, largest model.Litres
	// layouts has the compartments that can hold the product, largest first, once for trucks that are alike.
	layouts [][]model.Fill
}

// carrier is a truck that loads at one depot, as far as the price of a litre goes.
type carrier struct {
	depot                 int
	capacity              model.Litres
	perKm, perHour, fixed model.Money // fixed is a trip's part
}

// duty is a shift of a truck that sets out from home and loads at a depot.
type duty struct {
	home, depot int
	shift       span
}

// span is a stretch of time, ends included.
type span struct{ from, to model.LocalTime }

func (s *stage) crew(site int, product string) *crew {
	key := fmt.Sprintf("%q %q", product, s.Station(site).Trucks)
	if c, known := s.crews[key]; known {
		return c
	}
	c := &crew{today: map[int][]duty{}, smallest: model.MaxLitres}
	s.crews[key] = c
	for i := range s.Trucks {
		truck := &s.Trucks[i]
		depots := s.loadingDepots(truck, product)
		fills, capacity := s.holds(i, product)
		if !s.MayEnter(i, site) || len(depots) == 0 || capacity == 0 {
			continue
		}
		c.smallest, c.largest = min(c.smallest, fills[len(fills)-1].Least), max(c.largest, capacity)
		if !slices.ContainsFunc(c.layouts, func(known []model.Fill) bool { return slices.Equal(known, fills) }) {
			c.layouts = append(c.layouts, fills)
		}
		for _, depot := range depots {
			c.carriers = appendNew(c.carriers, carrier{
				depot, capacity, or(truck.CostPerKm, s.Rules.CostPerKm), or(truck.CostPerHour, s.Rules.CostPerHour),
				truck.FixedCost / model.Money(min(max(truck.MaxTrips, 1), usualTrips)),
			})
		}
		home, _ := s.Site(truck.Depot)
		for days := range c.duties {
			shifts := s.shiftsOn(truck, days)
			c.working[days] += min(len(shifts), 1)
			for _, shift := range shifts {
				for _, depot := range depots {
					if c.duties[days] = appendNew(c.duties[days], duty{home, depot, shift}); days == 0 {
						c.today[i] = append(c.today[i], duty{home, depot, shift})
					}
				}
			}
		}
	}
	return c
}

// usualTrips is over how many trips a truck that may make several spreads its fixed cost.
const usualTrips = 2

// atStrength reports whether a day can be relied on. On a holiday with a skeleton
// fleet, one tank could be served but not all that were left for it.
func (c *crew) atStrength(days int) bool { return 2*c.working[days] >= slices.Max(c.working[:]) }

// loadable is about the most that one of the trucks can bring without exceeding a tank's room.
func (c *crew) loadable(room model.Litres) (best model.Litres) {
	for _, fills := range c.layouts {
		var least, most model.Litres
		for _, fill := range fills {
			if least+fill.Least <= room {
				least, most = least+fill.Least, most+fill.Most
			}
		}
		best = max(best, min(most, room, c.largest))
	}
	return best
}

func appendNew[T comparable](list []T, value T) []T {
	if slices.Contains(list, value) {
		return list
	}
	return append(list, value)
}

func listed(list []string, code string) bool { return len(list) == 0 || slices.Contains(list, code) }

// loadingDepots lists the sites where a truck can load a product.
func (s *stage) loadingDepots(truck *model.Truck, product string) (sites []int) {
	home, _ := s.Site(truck.Depot)
	for site, depot := range s.Depots {
		allowed := slices.Contains(truck.LoadsAt, depot.Code) || len(truck.LoadsAt) == 0 && (site == home || s.Depots[home].Yard)
		if allowed && !depot.Yard && listed(depot.Products, product) && listed(truck.Products, product) {
			sites = append(sites, site)
		}
	}
	return sites
}

// holds gives a truck's compartments for a product, by falling least fill, and the most that it can carry.
func (s *stage) holds(index int, product string) (fills []model.Fill, most model.Litres) {
	truck := &s.Trucks[index]
	for n, fill := range s.Terms(index).Fills {
		if fill.Low > 0 || truck.Loading == model.Metered {
			fill.Least = 1
		}
		if cmp.Or(truck.Dedicated[n+1], product) == product {
			fills, most = append(fills, fill), most+fill.Most
		}
	}
	slices.SortFunc(fills, func(a, b model.Fill) int { return cmp.Compare(b.Least, a.Least) })
	switch density := int64(s.Density(product)); {
	case truck.PayloadKg == 0:
		return fills, most
	case density == 0:
		return nil, 0
	default:
		return fills, min(most, model.Litres(truck.PayloadKg*1000/density))
	}
}

// shiftsOn lists the shifts that a truck starts so many days after the date.
func (s *stage) shiftsOn(truck *model.Truck, days int) (shifts []span) {
	midnight := s.dateOf(days)
	date := midnight.Format(time.DateOnly)
	if days == 0 && truck.Unavailable ||
		slices.ContainsFunc(s.absences[truck.Code], func(a model.Absence) bool { return a.From <= date && date <= a.To }) {
		return nil
	}
	rows := s.shifts[truck.Code]
	if len(rows) == 0 {
		start := truck.ShiftStart
		if start == nil && truck.ShiftEnd == nil {
			start = &s.Rules.DayStart
		}
		shift := spanOf(midnight, start, truck.ShiftEnd)
		if truck.ShiftEnd == nil {
			shift.to += model.LocalDay // It may come home after midnight.
		}
		return []span{shift}
	}
	for _, row := range rows {
		if row.Days.Has(midnight.Weekday()) {
			shifts = append(shifts, spanOf(midnight, &row.Start, &row.End))
		}
	}
	return shifts
}

// spanOf is a stretch that starts on a day and may cross midnight.
func spanOf(midnight model.LocalTime, from, to *model.Clock) span {
	s := span{midnight + model.LocalTime(or(from, 0)), midnight + model.LocalTime(or(to, model.Clock(model.LocalDay)))}
	if s.to < s.from {
		s.to += model.LocalDay
	}
	return s
}
