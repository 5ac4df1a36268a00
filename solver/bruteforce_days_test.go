package solver_test

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/fuelplan/fuelplan/solver/model"
)

// mixer draws a tiny synthetic day on which each rule is in force by chance.
//
// Its trucks hold a dozen litres or so, at prices a thousand times the usual, so
// that brute force can try every litre. Only under the ADR rule, which needs
// large compartments, are its litres whole thousands; the rules that could make
// other amounts better are then off. Times are quarters of an hour, but for pumping.
type mixer struct {
	*rand.Rand
	*model.Problem
	unit model.Litres
	odds int // a rule is on once in so many days
}

var fuels = []string{"diesel", "petrol", "heating oil"}

func tinyDay(seed uint64) *model.Problem {
	m := mixer{rand.New(rand.NewPCG(seed, 3)), &model.Problem{TimeZone: "Europe/Athens", Rules: model.DefaultRules()}, 1, 3 + int(seed%4)*2}
	m.Date = oneOf(m, "2026-01-15", "2026-01-15", "2026-03-29", "2026-10-25") // the last two change the clocks
	if m.Rules.SplitOrders = seed%3 == 0; !m.Rules.SplitOrders && m.IntN(8) == 0 {
		m.Rules.FillRule, m.unit = model.ADRRule, 1000
	}
	m.rules()
	m.depots()
	m.fleet()
	m.shifts()
	m.stations()
	m.orders()
	m.roads()
	return m.Problem
}

func oneOf[T any](m mixer, from ...T) T { return from[m.IntN(len(from))] }

func (m mixer) sometimes() bool { return m.IntN(m.odds) == 0 }

func (m mixer) often() bool { return m.IntN(2) == 0 }

// toTheLitre is sometimes, on a day of single litres.
func (m mixer) toTheLitre() bool { return m.unit == 1 && m.sometimes() }

func (m mixer) litres(least, most int) model.Litres {
	return model.Litres(least+m.IntN(most-least+1)) * m.unit
}

// perM3 turns one of these prices of a unit into that of a cubic metre.
func (m mixer) perM3(prices ...float64) model.Money {
	return model.MoneyOf(oneOf(m, prices...) * 1000 / float64(m.unit))
}

func (m mixer) minutes(lengths ...float64) model.Seconds { return model.Minutes(oneOf(m, lengths...)) }

// clock is a quarter of an hour within so many hours from one.
func (m mixer) clock(hour, hours int) *model.Clock {
	return new(model.Clock((4*hour+m.IntN(4*hours))%96) * 900)
}

func (m mixer) weekdays() model.Weekdays {
	days, _ := model.ParseWeekdays(oneOf(m, "mon-sun", "mon-sun", "mon-fri", "sat|sun"))
	return days
}

func (m mixer) rules() {
	r := &m.Rules
	r.MaxStops, r.LoadTime, r.ServiceTime = oneOf(m, 2, 3, model.NoStopLimit), m.minutes(0, 30, 45), m.minutes(0, 15, 60)
	if r.SplitOrders {
		r.MaxStops = 2
	}
	r.MinFill, r.FinishByClose, r.PayWaiting = model.ShareOf(oneOf(m, 0.8, 0.8, 0.5)), m.sometimes(), m.sometimes()
	r.DeviationCost = new(m.perM3(1000, 1000, 30, 3))
	if m.toTheLitre() && m.often() {
		r.MaxFill = model.ShareOf(0.9)
	}
	if m.sometimes() {
		r.DriverHours = model.EUHours
	} else if m.sometimes() {
		r.BreakAfter = m.minutes(60, 120)
	}
	if m.sometimes() {
		r.MaxDriving = m.minutes(180, 300, 600)
	}
	if r.PayWaiting || m.sometimes() {
		r.CostPerHour = model.MoneyOf(36)
	}
	if m.sometimes() && m.often() {
		r.BalanceWeight = model.MoneyOf(oneOf(m, 5.0, 200))
	}
	if m.often() {
		m.Zones = []model.Zone{{PerM3: m.perM3(4.2)}, {From: 40_000, PerM3: m.perM3(2.4), PerM3Km: m.perM3(0.06)}}
	}
	for i, code := range fuels {
		m.Products = append(m.Products, model.Product{Code: code, Density: model.Density(840 - 50*i)})
	}
	if m.sometimes() {
		m.Products[m.IntN(2)].ApartFrom = &[]string{fuels[2]}
	}
	if m.toTheLitre() {
		for _, from := range fuels {
			for _, to := range fuels {
				if from != to && m.IntN(3) > 0 {
					m.Changeovers = append(m.Changeovers, model.Changeover{From: from, To: to, Cost: model.MoneyOf(oneOf(m, 0.0, 8, 40)), Time: m.minutes(0, 0, 30)})
					if m.IntN(4) == 0 {
						m.Changeovers[len(m.Changeovers)-1] = model.Changeover{From: from, To: to, Never: true}
					}
				}
			}
		}
	}
}

// hours gives a site a morning and an afternoon by weekday, and perhaps other hours on the date.
func (m mixer) hours(site string) {
	m.Hours = append(m.Hours, model.Hours{Site: site, Opens: m.clock(5, 3), Closes: m.clock(8, 2)},
		model.Hours{Site: site, Days: m.weekdays(), Opens: m.clock(11, 3), Closes: m.clock(14, 5)})
	if m.IntN(5) == 0 {
		m.Hours = append(m.Hours, oneOf(m, model.Hours{Site: site, Date: m.Date}, model.Hours{Site: site, Date: m.Date, Opens: m.clock(7, 3), Closes: m.clock(10, 3)}))
	}
}

func (m mixer) depots() {
	bays, prices, allocations, pumps := m.sometimes(), m.sometimes(), m.sometimes(), m.toTheLitre()
	for i := range oneOf(m, 1, 1, 2) {
		d := model.Depot{Code: fmt.Sprint("D", i+1)}
		if i > 0 && m.sometimes() {
			d.Products = fuels[:2]
		}
		if bays {
			d.Bays, d.LoadTime = 1, new(m.minutes(30, 60))
		}
		if pumps {
			d.LitresPerMinute = 1
		}
		if m.sometimes() && m.often() {
			m.hours(d.Code)
		}
		for _, product := range fuels {
			s := model.Supply{Depot: d.Code, Product: product, Date: oneOf(m, "", m.Date)}
			if prices {
				s.PerM3 = new(m.perM3(100, 102, 110))
			}
			if allocations && m.often() {
				s.Available = new(m.litres(0, 14))
			}
			if prices || allocations {
				m.Supply = append(m.Supply, s)
			}
		}
		m.Depots = append(m.Depots, d)
	}
	if m.sometimes() {
		m.Depots = append(m.Depots, model.Depot{Code: "Y", Yard: true})
	}
}

func (m mixer) fleet() {
	modes, costs, payloads, pumps := m.often() || m.unit > 1, m.sometimes(), m.toTheLitre(), m.toTheLitre()
	for i := range oneOf(m, 1, 2, 2, 3) {
		t := model.Truck{Code: fmt.Sprint("T", i+1), Depot: oneOf(m, m.Depots...).Code, Loading: model.Compartments, RecentTrips: m.IntN(3)}
		for range oneOf(m, 1, 2, 3, 3) {
			t.Compartments = append(t.Compartments, oneOf[model.Litres](m, 2, 3, 4, 5, 5, 6)*m.unit)
		}
		if modes {
			t.Loading, t.MaxStops = oneOf(m, model.Compartments, model.Metered, model.Bulk), oneOf(m, 0, 0, 0, 1)
		}
		if m.unit > 1 { // 20% and 80% of this shell are whole thousands
			if t.Compartments[0] = 10_000; t.Loading == model.Bulk {
				t.Compartments = t.Compartments[:1]
			}
			t.Shells, t.Baffled = t.Compartments, m.IntN(5) == 0
		}
		if costs {
			t.CostPerKm, t.FixedCost = new(model.MoneyOf(oneOf(m, 0.4, 0.7))), model.MoneyOf(oneOf(m, 0.0, 25, 60))
		}
		if payloads {
			t.PayloadKg = oneOf[int64](m, 0, 5, 8)
		}
		if pumps {
			t.LitresPerMinute = 1
		}
		if len(m.Depots) > 1 && !m.Depots[1].Yard && m.often() {
			t.LoadsAt = []string{"D1", "D2"}
		}
		if m.sometimes() && m.IntN(3) == 0 {
			t.Products = fuels[:2]
		}
		if t.Loading != model.Bulk && m.sometimes() && m.often() {
			t.Dedicated = map[int]string{len(t.Compartments): oneOf(m, fuels...)}
		}
		if t.Loading != model.Bulk && len(m.Changeovers) > 0 {
			t.LastProducts = map[int]string{1: oneOf(m, fuels...), len(t.Compartments): oneOf(m, fuels...)}
		}
		t.Unavailable = m.IntN(20) == 0
		m.Trucks = append(m.Trucks, t)
	}
}

// shifts gives the fleet at most four trips, or three where orders are split.
func (m mixer) shifts() {
	spare := 4 - len(m.Trucks)
	if m.Rules.SplitOrders {
		spare--
	}
	for i, timed := 0, m.IntN(3) > 0; i < len(m.Trucks) && timed; i++ {
		t := &m.Trucks[i]
		if m.sometimes() {
			t.MaxDuty = m.minutes(180, 300, 480)
		}
		switch start := oneOf(m, 1, 6, 6, 6, 20); {
		case spare > 0 && m.sometimes():
			m.Shifts = append(m.Shifts, model.Shift{Truck: t.Code, Start: *m.clock(5, 2), End: *m.clock(10, 3), Driver: "early"},
				model.Shift{Truck: t.Code, Start: *m.clock(13, 2), End: *m.clock(18, 9), Days: m.weekdays(), Driver: "late"})
			spare--
		case m.IntN(5) > 0:
			extra := m.IntN(min(spare, 2) + 1)
			t.ShiftStart, t.ShiftEnd, t.MaxTrips, spare = m.clock(start, 1), m.clock(start+5, 9), 1+extra, spare-extra
		}
	}
}

func (m mixer) stations() {
	hours, weekly, gates, pins := m.sometimes(), m.sometimes(), m.sometimes(), m.sometimes()
	count := 2 + m.IntN(3)
	if m.Rules.SplitOrders {
		count = 1 + m.IntN(3)
	}
	for i := range count {
		s := model.Station{Code: fmt.Sprint("S", i+1)}
		if opens := oneOf(m, 2, 6, 8, 22); weekly && m.often() {
			m.hours(s.Code)
		} else if hours && m.IntN(4) > 0 {
			s.Opens, s.Closes = m.clock(opens, 2), m.clock(opens+2, 6)
		}
		if gates && m.often() {
			s.Trucks = []string{oneOf(m, m.Trucks...).Code}
		}
		if pins && m.often() {
			m.Pins = append(m.Pins, model.Pin{Station: s.Code, Truck: oneOf(m, m.Trucks...).Code})
		}
		m.Stations = append(m.Stations, s)
	}
}

func (m mixer) orders() {
	ranges, priorities, windows, ready, tanks, optional := m.IntN(3) == 0, m.IntN(3) == 0, m.sometimes(), m.sometimes(), m.sometimes(), m.sometimes()
	returns := !m.Rules.SplitOrders && m.sometimes() && some(m.Trucks, func(t model.Truck) bool { return t.Loading == model.Bulk })
	rows, largest := min(len(m.Stations)+m.IntN(3), 5), 6
	if m.Rules.SplitOrders {
		rows, largest = min(rows, 3), 11
	} else if m.unit > 1 {
		largest = 9
	}
	for row := range rows {
		o := model.Order{Station: oneOf(m, m.Stations...).Code, Product: oneOf(m, fuels[0], fuels[0], fuels[1], fuels[2]), Litres: m.litres(2, largest)}
		if row < len(m.Stations) {
			o.Station = m.Stations[row].Code
		}
		if ranges && m.often() {
			o.MinLitres, o.MaxLitres = max(m.unit, o.Litres-m.litres(0, 2)), o.Litres+m.litres(0, 2)
		}
		if priorities {
			o.Priority = m.IntN(3)
		}
		if hour := oneOf(m, 6, 9, 13); windows && m.often() {
			o.NotBefore, o.NotAfter = m.clock(hour, 1), m.clock(hour+1, 3)
		}
		if ready && m.often() {
			o.ReadyAt = m.clock(7, 5)
		}
		if tanks {
			o.Tank = oneOf(m, "1", "2")
		}
		if optional && m.often() {
			o.LaterCost = new(model.MoneyOf(oneOf(m, 5.0, 40, 200)))
		}
		if returns && m.often() {
			o.ReturnLitres = m.litres(1, 8)
		}
		m.Orders = append(m.Orders, o)
	}
}

// roads join places on a plane. Unless orders are split, where a litre left in
// passing would buy a short cut, they may be missing, unlike both ways, tolled or roundabout.
func (m mixer) roads() {
	var sites []string
	for _, depot := range m.Depots {
		sites = append(sites, depot.Code)
	}
	for _, station := range m.Stations {
		sites = append(sites, station.Code)
	}
	width := oneOf(m, 60.0, 60, 120)
	if m.Rules.DriverHours == model.EUHours {
		width = oneOf(m, 120.0, 240)
	}
	places := make([]complex128, len(sites))
	for i := range places {
		places[i] = complex(width*m.Float64(), width*m.Float64())
	}
	odd := func() bool { return !m.Rules.SplitOrders && m.sometimes() }
	gaps, oneWay, tolls := odd(), odd(), odd()
	road := func(from, to int) {
		km := 1 + math.Hypot(real(places[from]-places[to]), imag(places[from]-places[to]))
		if oneWay {
			km *= 1 + m.Float64()
		}
		r := model.Road{From: sites[from], To: sites[to], Distance: model.Kilometres(km), Time: new(model.Minutes(15 * math.Ceil(km/15)))}
		if tolls && m.IntN(3) == 0 {
			r.Toll, r.Time = model.MoneyOf(4.2), new(model.Minutes(15*math.Ceil(km/30)))
		}
		m.Roads = append(m.Roads, r)
	}
	for from := range sites {
		for to := range from {
			if gaps && m.IntN(3) == 0 {
				continue
			}
			if road(from, to); oneWay {
				road(to, from)
			}
		}
	}
}
