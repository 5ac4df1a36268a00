// Package sample draws synthetic days for the solver's tests and benchmarks.
package sample

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

var products = []string{"diesel", "unleaded", "heating oil", "premium diesel", "premium unleaded"}

// Fuel draws a day under the core rules: stations around towns, one depot, and a
// truck for every three stations, in a dozen layouts of 7 to 11 compartments.
func Fuel(seed uint64, stations int) *model.Problem {
	r := rand.New(rand.NewPCG(seed, 1))
	p := &model.Problem{Date: "2026-01-15", Rules: model.DefaultRules()}
	p.Depots = []model.Depot{{Code: "D", Position: &model.Position{Lat: 39.5, Lon: 22}}}
	towns := make([]model.Position, 3+stations/25)
	for i := range towns {
		towns[i] = model.Position{Lat: 38.7 + 1.6*r.Float64(), Lon: 21 + 2*r.Float64()}
	}
	for i := range stations {
		town, code := pick(r, towns...), fmt.Sprint("S", i+1)
		p.Stations = append(p.Stations, model.Station{
			Code: code, Position: &model.Position{Lat: town.Lat + 0.06*r.NormFloat64(), Lon: town.Lon + 0.08*r.NormFloat64()},
		})
		for _, product := range r.Perm(len(products))[:pick(r, 1, 1, 2, 2, 3)] {
			p.Orders = append(p.Orders, model.Order{
				Station: code, Product: products[product], Litres: pick[model.Litres](r, 2500, 2500, 3000, 3000, 3500, 4000, 4500, 5000, 6000, 8000),
			})
		}
	}
	layouts := make([][]model.Litres, 12)
	for i := range layouts {
		count := 7 + r.IntN(5)
		for range count {
			layouts[i] = append(layouts[i], model.Litres(25+r.IntN(2*(370/count-25)))*100)
		}
	}
	for i := range stations/3 + 2 {
		p.Trucks = append(p.Trucks, model.Truck{Code: fmt.Sprint("T", i+1), Depot: "D", Compartments: layouts[i%len(layouts)]})
	}
	return p
}

func pick[T any](r *rand.Rand, from ...T) T { return from[r.IntN(len(from))] }

// mixer draws a day on which each rule is in force by chance.
type mixer struct {
	*rand.Rand
	*model.Problem
}

func (m mixer) sometimes() bool { return m.IntN(4) == 0 }

func (m mixer) clock(fromHour, hours int) *model.Clock {
	return new(model.Clock((fromHour*2+m.IntN(2*hours))%48) * 1800)
}

// Mixed draws a day with a random mix of the optional rules, on small trucks, and
// often with more orders than they can take. Orders are never split.
func Mixed(seed uint64, stations, trucks int) *model.Problem {
	m := mixer{rand.New(rand.NewPCG(seed, 2)), &model.Problem{TimeZone: "Europe/Athens", Rules: model.DefaultRules()}}
	m.Date = pick(m.Rand, "2026-01-15", "2026-03-29", "2026-10-25") // the last two change the clocks
	m.rules()
	for i := range pick(m.Rand, 1, 1, 2) {
		depot := model.Depot{Code: fmt.Sprint("D", i+1)}
		if i > 0 && m.sometimes() {
			depot.Products = products[:2]
		}
		m.Depots = append(m.Depots, depot)
	}
	m.fleet(trucks)
	m.stations(stations)
	m.roads()
	return m.Problem
}

func (m mixer) rules() {
	rules := &m.Rules
	rules.MaxStops = pick(m.Rand, 2, 3, 5, model.NoStopLimit)
	rules.LoadTime, rules.ServiceTime = model.Minutes(pick(m.Rand, 0.0, 30)), model.Minutes(pick(m.Rand, 0.0, 20))
	if m.sometimes() {
		rules.FillRule = model.ADRRule
	}
	if m.sometimes() {
		rules.MaxFill = model.ShareOf(0.96)
	}
	if m.sometimes() {
		rules.BreakAfter = model.Minutes(pick(m.Rand, 50.0, 120))
	}
	if m.sometimes() {
		rules.MaxDriving = model.Minutes(pick(m.Rand, 150.0, 240))
	}
	if m.sometimes() {
		rules.CostPerHour = model.MoneyOf(36)
	}
	if m.IntN(8) == 0 {
		rules.BalanceWeight = model.MoneyOf(pick(m.Rand, 5.0, 200))
	}
	if m.IntN(2) == 0 {
		m.Zones = []model.Zone{{PerM3: model.MoneyOf(4.2)}, {From: 40_000, PerM3: model.MoneyOf(2.4), PerM3Km: model.MoneyOf(0.06)}}
	}
	for i, code := range products[:3] {
		m.Products = append(m.Products, model.Product{Code: code, Density: model.Density(840 - 50*i)})
	}
}

func (m mixer) fleet(trucks int) {
	modes, shifts, costs, payloads := m.IntN(2) == 0, m.IntN(2) == 0, m.sometimes(), m.sometimes()
	for i := range trucks {
		t := model.Truck{Code: fmt.Sprint("T", i+1), Depot: pick(m.Rand, m.Depots...).Code, RecentTrips: m.IntN(3)}
		for range 3 + m.IntN(4) {
			t.Compartments = append(t.Compartments, pick[model.Litres](m.Rand, 2000, 2500, 3000, 3000, 4000, 5000, 8000))
		}
		if modes {
			t.Loading = pick(m.Rand, model.Compartments, model.Metered, model.Bulk)
			t.MaxStops = pick(m.Rand, 0, 0, 1, model.NoStopLimit)
		}
		if shifts && !m.sometimes() {
			start := pick(m.Rand, 1, 6, 6, 20)
			t.ShiftStart, t.ShiftEnd, t.MaxTrips = m.clock(start, 1), m.clock(start+4, 6), 1+m.IntN(3)
		}
		if costs {
			t.CostPerKm, t.FixedCost = new(model.MoneyOf(pick(m.Rand, 0.4, 0.7))), model.MoneyOf(pick(m.Rand, 0.0, 25, 60))
		}
		if payloads {
			t.PayloadKg = pick[int64](m.Rand, 0, 6000, 9000)
		}
		if m.IntN(10) == 0 {
			t.Products = products[1:3]
		}
		t.Unavailable = m.IntN(12) == 0
		m.Trucks = append(m.Trucks, t)
	}
}

func (m mixer) stations(stations int) {
	hours, gates, ranges, priorities := m.IntN(3) == 0, m.sometimes(), m.sometimes(), m.IntN(3) == 0
	returns := m.IntN(2) == 0 && slices.ContainsFunc(m.Trucks, func(t model.Truck) bool { return t.Loading == model.Bulk })
	for i := range stations {
		s := model.Station{Code: fmt.Sprint("S", i+1)}
		if hours && !m.sometimes() {
			opens := pick(m.Rand, 2, 6, 8, 22)
			s.Opens, s.Closes = m.clock(opens, 2), m.clock(opens+2, 6)
		}
		if gates && m.sometimes() {
			s.Trucks = []string{pick(m.Rand, m.Trucks...).Code}
		}
		m.Stations = append(m.Stations, s)
		for _, product := range m.Perm(3)[:pick(m.Rand, 1, 1, 2)] {
			o := model.Order{Station: s.Code, Product: products[product], Litres: pick[model.Litres](m.Rand, 900, 1600, 2000, 2400, 2500, 3000, 4000, 4500, 7000)}
			if ranges && m.IntN(2) == 0 {
				o.MinLitres, o.MaxLitres = o.Litres-model.Litres(m.IntN(9))*100, o.Litres+model.Litres(m.IntN(9))*100
			}
			if priorities {
				o.Priority = m.IntN(3)
			}
			if returns && m.sometimes() {
				o.ReturnLitres = pick[model.Litres](m.Rand, 1000, 9000)
			}
			m.Orders = append(m.Orders, o)
		}
	}
}

// roads need not be there, be the same both ways or obey the triangle inequality.
func (m mixer) roads() {
	var sites []string
	for _, depot := range m.Depots {
		sites = append(sites, depot.Code)
	}
	for _, station := range m.Stations {
		sites = append(sites, station.Code)
	}
	gaps, oneWay, tolls := m.sometimes(), m.sometimes(), m.sometimes()
	road := func(from, to string) {
		r := model.Road{From: from, To: to, Distance: model.Metres(5+m.IntN(70)) * 1000}
		if tolls && m.sometimes() {
			r.Toll, r.Time = model.MoneyOf(4.2), new(model.Minutes(r.Distance.Km()/2))
		}
		m.Roads = append(m.Roads, r)
	}
	for i, from := range sites {
		for _, to := range sites[:i] {
			if gaps && m.sometimes() {
				continue
			}
			if road(from, to); oneWay {
				road(to, from)
			}
		}
	}
}
