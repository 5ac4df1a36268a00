package replenish

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// arrivalSlack is how long after the first possible moment of a later day a truck
// is counted on, since not every station can be a first stop.
const arrivalSlack = 2 * model.LocalHour

// need is a tank as the date finds it.
type need struct {
	*model.Tank
	site   int
	crew   *crew
	levels model.Levels
	// today is when a truck can be there. It is the whole date if none can.
	today span
	// dry is when the tank could run dry, or the end of the horizon. dryExpected may be nil.
	dry         model.LocalTime
	dryExpected *model.LocalTime
	// relief is when the next chance comes, and required says that the tank could run dry before it.
	relief   model.LocalTime
	required bool
	// least takes the tank past the next chance, and room is sure to fit at notBefore.
	least, room model.Litres
	// The bounds on the arrival; 0 is none.
	notBefore, notAfter model.LocalTime
	// ordered says that a person's order takes the place of ours.
	ordered bool
}

func (n *need) daysLeft() float64 { return max(inDays(n.dry-n.today.from), 0) }

// smallestDrop is the least that is worth connecting a hose for.
func (n *need) smallestDrop() model.Litres { return max(min(n.Capacity/10, n.crew.largest/10), 1) }

// wantsOrder lets a required tank order even what no truck can load, so that the plan says why.
func (n *need) wantsOrder() bool {
	return !n.ordered && !n.Skip && n.room >= n.smallestDrop() && (n.required || n.room >= n.crew.smallest)
}

// station is the tanks of one site.
type station struct {
	site  int
	tanks []*need
	// called says that a truck comes anyway.
	called bool
	// The next call is due in left days, and would be in cycle days if the tanks were filled now.
	left, cycle float64
}

// due is in how many days the station will need a call, as far as is known before the search.
func (st *station) due() float64 {
	if st.called {
		return st.cycle
	}
	return st.left
}

// stations looks at every tank that has a forecast.
func (s *stage) stations() (stations []*station) {
	bySite := map[int]*station{}
	for i := range s.Tanks {
		if tank := &s.Tanks[i]; tank.Forecast != nil {
			n := s.need(tank)
			if bySite[n.site] == nil {
				bySite[n.site] = &station{site: n.site, left: math.Inf(1), cycle: math.Inf(1)}
				stations = append(stations, bySite[n.site])
			}
			bySite[n.site].tanks = append(bySite[n.site].tanks, n)
		}
	}
	orders := groupBy(s.Orders, func(o model.Order) string { return o.Station })
	wanted := map[string]bool{}
	for _, pin := range s.Pins {
		wanted[pin.Station] = true
	}
	for _, lock := range s.Locks {
		for _, code := range lock.Stations {
			wanted[code] = true
		}
	}
	for _, st := range stations {
		code := s.Station(st.site).Code
		own := orders[code]
		st.called = wanted[code] || slices.ContainsFunc(own, func(o model.Order) bool { return o.LatestDate <= s.Date && o.LaterCost == nil })
		var daily, truckload float64
		for _, n := range st.tanks {
			n.ordered = slices.ContainsFunc(own, func(o model.Order) bool { return n.Takes(o.Tank, o.Product) })
			sales := max(float64(n.Forecast.Daily), 1)
			st.left, st.cycle = min(st.left, n.daysLeft()), min(st.cycle, n.daysLeft()+float64(n.room)/sales)
			st.called = st.called || n.required && !n.Skip
			daily, truckload = daily+sales, max(truckload, float64(n.crew.largest))
		}
		st.cycle = max(min(st.cycle, st.left+truckload/daily), 1)
	}
	return stations
}

func (s *stage) need(tank *model.Tank) *need {
	site, _ := s.Site(tank.Station)
	n := &need{Tank: tank, site: site, crew: s.crew(site, tank.Product), levels: tank.Levels(s.dateOf(horizon + 1))}
	heel, safeFill := tank.Limits()
	today, open := s.chance(n.crew, site, 0)
	if !open {
		today = span{s.start, s.dateOf(1) - 1}
	}
	next := s.nextChance(n.crew, site)
	n.relief = min(next.from+arrivalSlack, next.to)
	var earliest *model.LocalTime
	n.dryExpected, earliest = n.levels.RunsOut(heel, s.start)
	n.today, n.dry = today, or(earliest, s.dateOf(horizon+1))
	// Where no truck can come on the date, an order would only be unserved. It is
	// made all the same if no truck can ever come, so that the plan says why.
	if !open && next.from < s.dateOf(horizon) {
		return n
	}
	n.required = n.dry < n.relief

	// Room must be left for the deliveries that are planned for later.
	roomAt := func(at model.LocalTime) model.Litres {
		fullest := n.levels.At(at).High
		for _, later := range tank.Forecast.Deliveries {
			if later.At > at {
				fullest = max(fullest, n.levels.At(later.At).High)
			}
		}
		room := max(safeFill-model.Litres(fullest)-s.doubtMargin(tank), 0)
		if s.Rules.SplitOrders || n.crew.largest == 0 {
			return room
		}
		return min(room, n.crew.largest)
	}
	if n.room = roomAt(today.from); !n.required {
		return n
	}
	// A tank that sells fast may have room for what it needs only later in the day.
	for at := today.from; ; at += model.LocalHour {
		n.least = max(model.Litres(tank.Forecast.MostSold(at, n.relief)-(n.levels.At(at).Low-float64(heel))), 1)
		if n.room = roomAt(at); at > today.from {
			n.notBefore = at
		}
		if n.room >= min(max(n.least, n.crew.smallest), n.crew.largest) || at+2*model.LocalHour > min(n.dry, today.to, s.dateOf(1)) {
			break
		}
	}
	if tank.Forecast.Doubt != "" && n.room < n.crew.smallest {
		n.required = false // Nothing is sure to fit. The tank is named as at risk, so that someone reads it.
	}
	return n
}

// doubtMargin is room that a doubtful tank is not trusted to have.
func (s *stage) doubtMargin(tank *model.Tank) model.Litres {
	if tank.Forecast.Doubt == "" {
		return 0
	}
	// The older the reading, the likelier a delivery that nobody recorded.
	const perDay, most = 0.03, 0.5
	heel, safeFill := tank.Limits()
	age := inDays(s.start - tank.Forecast.ReadAt)
	return model.Litres(float64(safeFill-heel) * min(perDay*(1+max(age, 0)), most))
}

// setDeadlines asks that each tank that could run dry on the date be reached before
// that. A deadline that cannot be kept would leave the tank with nothing, so trucks are
// sent out in thought, to the driest station first, and no deadline is before their arrival.
func (s *stage) setDeadlines(stations []*station) {
	const leeway = model.LocalHour / 2
	var pressing []*need
	for _, st := range stations {
		for _, n := range st.tanks {
			if n.required && n.wantsOrder() && n.dry < min(n.today.to, s.dateOf(1)) {
				pressing = append(pressing, n)
			}
		}
	}
	slices.SortStableFunc(pressing, func(a, b *need) int { return cmp.Compare(a.dry, b.dry) })
	free, trips, reached := map[int]model.LocalTime{}, map[int]int{}, map[int]model.LocalTime{}
	for _, n := range pressing {
		if reached[n.site] == 0 {
			truck, home := -1, model.LocalTime(0)
			for i := range s.Trucks {
				for _, d := range n.crew.today[i] {
					d.shift.from = max(d.shift.from, free[i], s.start+model.LocalTime(s.From))
					if w, ok := s.window(d, n.site); ok && trips[i] < max(s.Trucks[i].MaxTrips, 1) && (truck < 0 || w.from < reached[n.site]) {
						truck, reached[n.site], home = i, w.from, w.from+s.wayHome(d, n.site)
					}
				}
			}
			if truck < 0 {
				continue
			}
			free[truck], trips[truck] = home+leeway, trips[truck]+1
		}
		if deadline := max(n.dry, reached[n.site]+leeway, n.notBefore+leeway); deadline < min(n.today.to, s.dateOf(1)) {
			n.notAfter = deadline
		}
	}
}
