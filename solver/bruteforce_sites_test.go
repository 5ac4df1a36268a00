package solver_test

import (
	"cmp"
	"slices"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

// oracle tries every plan of a tiny day. It follows the manual, and reads nothing
// but the Problem: its roads, hours, fills and prices are all its own. Its times
// are minutes from the start of the delivery date.
type oracle struct {
	*model.Problem
	// unit is the step in which litres are tried, and grain that of a duty's start.
	unit     model.Litres
	grain    int
	steps    int // left of the budget
	start    time.Time
	legs     map[[2]string]leg
	hours    map[string][]span // by site
	turns    [][]span          // the shifts, by truck
	clock    map[int]int       // by minute on the wall
	loadings map[string][][]draw
	duties   map[string]*timetable
}

const never = 1 << 20

type span struct{ from, to int }

type leg struct {
	km, toll float64
	minutes  int
}

func newOracle(p *model.Problem) *oracle {
	zone, _ := time.LoadLocation(p.TimeZone)
	o := &oracle{Problem: p, unit: 1, grain: 15, steps: 300_000, hours: map[string][]span{}, clock: map[int]int{}, loadings: map[string][][]draw{}, duties: map[string]*timetable{}}
	o.start, _ = time.ParseInLocation(time.DateOnly, p.Date, zone)
	if p.Rules.FillRule == model.ADRRule {
		o.unit = 1000
	}
	if some(p.Trucks, func(t model.Truck) bool { return t.LitresPerMinute > 0 }) || some(p.Depots, func(d model.Depot) bool { return d.LitresPerMinute > 0 }) {
		o.grain = 1
	}
	var sites []string
	for _, depot := range p.Depots {
		sites, o.hours[depot.Code] = append(sites, depot.Code), o.openings(depot.Code, nil, nil)
	}
	for _, station := range p.Stations {
		sites, o.hours[station.Code] = append(sites, station.Code), o.openings(station.Code, station.Opens, station.Closes)
	}
	for i := range p.Trucks {
		o.turns = append(o.turns, o.shifts(&p.Trucks[i]))
	}
	o.listLegs(sites)
	return o
}

func some[T any](list []T, is func(T) bool) bool { return slices.ContainsFunc(list, is) }

func find[T any](list []T, is func(T) bool) (found T) {
	if at := slices.IndexFunc(list, is); at >= 0 {
		return list[at]
	}
	return found
}

func valueOr[T any](value *T, fallback T) T { return *cmp.Or(value, &fallback) }

func allows(list []string, code string) bool { return len(list) == 0 || slices.Contains(list, code) }

func minutes(s model.Seconds) int { return int(s / 60) }

// listLegs takes the road where there is one, and else the shortest chain of roads.
func (o *oracle) listLegs(sites []string) {
	o.legs = map[[2]string]leg{}
	for _, back := range []bool{true, false} {
		for _, road := range o.Roads {
			ends := [2]string{road.From, road.To}
			if back {
				ends = [2]string{road.To, road.From}
			}
			o.legs[ends] = leg{road.Distance.Km(), road.Toll.Float(), minutes(*road.Time)}
		}
	}
	for _, site := range sites {
		o.legs[[2]string{site, site}] = leg{}
	}
	chains := map[[2]string]leg{}
	for ends, road := range o.legs {
		chains[ends] = road
	}
	for _, via := range sites {
		for _, from := range sites {
			for _, to := range sites {
				a, there := chains[[2]string{from, via}]
				b, on := chains[[2]string{via, to}]
				if known, joined := chains[[2]string{from, to}]; there && on && (!joined || a.km+b.km < known.km) {
					chains[[2]string{from, to}] = leg{a.km + b.km, a.toll + b.toll, a.minutes + b.minutes}
				}
			}
		}
	}
	for ends, chain := range chains {
		if _, direct := o.legs[ends]; !direct {
			o.legs[ends] = chain
		}
	}
}

func (o *oracle) at(minute int) time.Time { return o.start.Add(time.Duration(minute) * time.Minute) }

// when is the first minute at which the wall shows a time, or a later one, so many days after the date.
func (o *oracle) when(days int, clock model.Clock) int {
	wall := days*24*60 + int(clock)/60
	if minute, known := o.clock[wall]; known {
		return minute
	}
	_, before := o.start.Zone()
	for minute := wall - 60; ; minute += 15 {
		if _, now := o.at(minute).Zone(); minute+(now-before)/60 >= wall {
			o.clock[wall] = minute
			return minute
		}
	}
}

// between is a stretch that starts on a day, and may cross midnight.
func (o *oracle) between(days int, from, to *model.Clock) span {
	s := span{o.when(days, valueOr(from, 0)), never}
	if to != nil {
		if *to < valueOr(from, 0) {
			days++
		}
		s.to = o.when(days, *to)
	}
	return s
}

// openings lists when a site is open, from the night before to the day after.
func (o *oracle) openings(site string, opens, closes *model.Clock) (open []span) {
	rows := slices.DeleteFunc(slices.Clone(o.Hours), func(h model.Hours) bool { return h.Site != site })
	if len(rows) == 0 && opens == nil {
		return []span{{0, never}}
	} else if len(rows) == 0 {
		rows = []model.Hours{{Opens: opens, Closes: closes}}
	}
	for days := -1; days <= 1; days++ {
		day := o.start.AddDate(0, 0, days)
		date := day.Format(time.DateOnly)
		dated := some(rows, func(h model.Hours) bool { return h.Date == date })
		for _, h := range rows {
			if h.Opens != nil && (h.Date == date || !dated && h.Date == "" && h.Days.Has(day.Weekday())) {
				open = append(open, o.between(days, h.Opens, h.Closes))
			}
		}
	}
	slices.SortFunc(open, func(a, b span) int { return a.from - b.from })
	return slices.DeleteFunc(open, func(s span) bool { return s.to <= 0 })
}

// shifts lists a truck's shifts of the date, in order.
func (o *oracle) shifts(t *model.Truck) (list []span) {
	if !some(o.Shifts, func(s model.Shift) bool { return s.Truck == t.Code }) {
		list = []span{o.between(0, t.ShiftStart, t.ShiftEnd)}
		if t.ShiftStart == nil && len(o.Hours) == 0 && !some(o.Stations, func(s model.Station) bool { return s.Opens != nil }) &&
			!some(o.Orders, func(r model.Order) bool { return r.NotAfter != nil }) {
			list[0].from = o.when(0, o.Rules.DayStart)
		}
	}
	for _, s := range o.Shifts {
		if s.Truck == t.Code && s.Days.Has(o.start.Weekday()) {
			list = append(list, o.between(0, &s.Start, &s.End))
		}
	}
	slices.SortFunc(list, func(a, b span) int { return a.from - b.from })
	if t.Unavailable {
		return nil
	}
	return list
}

func (o *oracle) depot(code string) model.Depot {
	return find(o.Depots, func(d model.Depot) bool { return d.Code == code })
}

func (o *oracle) station(code string) model.Station {
	return find(o.Stations, func(s model.Station) bool { return s.Code == code })
}

func (o *oracle) product(code string) model.Product {
	return find(o.Products, func(p model.Product) bool { return p.Code == code })
}

func (o *oracle) loadsAt(t *model.Truck, d model.Depot) bool {
	if len(t.LoadsAt) > 0 {
		return slices.Contains(t.LoadsAt, d.Code)
	}
	return !d.Yard && (d.Code == t.Depot || o.depot(t.Depot).Yard)
}

// supply is the row that holds for a product at a depot on the date.
func (o *oracle) supply(depot, product string) model.Supply {
	on := func(date string) model.Supply {
		return find(o.Supply, func(s model.Supply) bool { return s.Depot == depot && s.Product == product && s.Date == date })
	}
	return cmp.Or(on(o.Date), on(""))
}

// perLitre is the freight and the supply cost of a litre from a depot to a station.
func (o *oracle) perLitre(depot, station, product string) float64 {
	var perM3 float64
	km := o.legs[[2]string{depot, station}].km
	for _, zone := range o.Zones {
		if zone.From.Km() <= km {
			perM3 = zone.PerM3.Float() + zone.PerM3Km.Float()*km
		}
	}
	if price := o.supply(depot, product).PerM3; price != nil {
		cheapest := *price
		for _, other := range o.Depots {
			if allows(other.Products, product) {
				cheapest = min(cheapest, valueOr(o.supply(other.Code, product).PerM3, cheapest))
			}
		}
		perM3 += (*price - cheapest).Float()
	}
	return perM3 / 1000
}
