package sample

import (
	"fmt"
	"math/rand/v2"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Working is Mixed with a random mix of the rules of terminals, shifts and compartments
// on top, and with orders that are split, have windows or can wait.
func Working(seed uint64, stations, trucks int) *model.Problem {
	m := mixer{rand.New(rand.NewPCG(seed, 3)), Mixed(seed, stations, trucks)}
	m.Rules.SplitOrders, m.Rules.PayWaiting, m.Rules.FinishByClose = m.sometimes(), m.sometimes(), m.sometimes()
	if m.sometimes() {
		m.Rules.DriverHours, m.Rules.SpeedKmh = model.EUHours, pick(m.Rand, 15.0, 30)
	}
	if m.sometimes() {
		m.Rules.DeviationCost = new(model.MoneyOf(pick(m.Rand, 0.0, 3, 30)))
	}
	m.terminals()
	m.shifts()
	m.compartments()
	m.orders()
	return m.Problem
}

func (m mixer) terminals() {
	bays, pumps, hours, prices, allocations := m.sometimes(), m.sometimes(), m.sometimes(), m.sometimes(), m.sometimes()
	var codes []string
	for i := range m.Depots {
		depot := &m.Depots[i]
		if codes = append(codes, depot.Code); bays {
			depot.Bays, depot.LoadTime = 1+m.IntN(2), new(model.Minutes(40))
		}
		if pumps {
			depot.LitresPerMinute = pick(m.Rand, 300.0, 700)
		}
		if hours {
			m.Hours = append(m.Hours, model.Hours{Site: depot.Code, Opens: m.clock(3, 3), Closes: m.clock(7, 3)}, model.Hours{Site: depot.Code, Opens: m.clock(11, 2)})
		}
		for _, product := range products[:3] {
			supply := model.Supply{Depot: depot.Code, Product: product}
			if prices {
				supply.PerM3 = new(model.MoneyOf(float64(1000 + m.IntN(20))))
			}
			if allocations && m.IntN(2) == 0 {
				supply.Available = new(model.Litres(2+m.IntN(20)) * 1000)
			}
			if prices || allocations {
				m.Supply = append(m.Supply, supply)
			}
		}
	}
	yard, roaming := m.sometimes(), m.sometimes()
	if yard {
		for _, code := range codes {
			m.Roads = append(m.Roads, model.Road{From: "Y", To: code, Distance: model.Metres(1+m.IntN(30)) * 1000})
		}
		m.Depots = append(m.Depots, model.Depot{Code: "Y", Yard: true})
	}
	for i := range m.Trucks {
		if t := &m.Trucks[i]; yard && m.IntN(2) == 0 {
			t.Depot = "Y"
		} else if roaming {
			t.LoadsAt = codes
		}
	}
}

func (m mixer) shifts() {
	shifts, duties, pumps := m.sometimes(), m.sometimes(), m.sometimes()
	for i := range m.Trucks {
		t := &m.Trucks[i]
		if shifts && m.IntN(2) == 0 {
			t.MaxTrips = 1 + m.IntN(2)
			m.Shifts = append(m.Shifts,
				model.Shift{Truck: t.Code, Start: *m.clock(4, 2), End: *m.clock(11, 3), Driver: fmt.Sprint("early ", i)},
				model.Shift{Truck: t.Code, Start: *m.clock(13, 2), End: *m.clock(20, 8), Driver: fmt.Sprint("late ", i)})
		}
		if duties {
			t.MaxDuty = model.Minutes(pick(m.Rand, 180.0, 300, 600))
		}
		if pumps {
			t.LitresPerMinute = pick(m.Rand, 200.0, 450)
		}
	}
}

func (m mixer) compartments() {
	if m.sometimes() {
		m.Changeovers = []model.Changeover{
			{From: products[1], To: products[0], Never: m.IntN(2) == 0, Cost: model.MoneyOf(15)},
			{From: products[2], To: products[0], Cost: model.MoneyOf(6), Time: model.Minutes(10)},
		}
	}
	if m.sometimes() {
		m.Products[2].ApartFrom = &[]string{products[1]}
	}
	dedicated := m.sometimes()
	for i := range m.Trucks {
		t := &m.Trucks[i]
		if dedicated && t.Loading != model.Bulk {
			t.Dedicated = map[int]string{1: products[m.IntN(3)]}
		}
		if m.IntN(2) == 0 {
			t.LastProducts = map[int]string{1: products[m.IntN(3)], 2: products[m.IntN(3)], 3: products[m.IntN(3)]}
		}
	}
}

func (m mixer) orders() {
	windows, ready, later, rows := m.sometimes(), m.sometimes(), m.sometimes(), m.sometimes()
	for i := range m.Orders {
		if o := m.Orders[i]; rows && m.sometimes() {
			o.Tank, o.Priority = pick(m.Rand, "", "second"), m.IntN(2)
			m.Orders = append(m.Orders, o)
		}
	}
	for i := range m.Orders {
		o := &m.Orders[i]
		if from := pick(m.Rand, 5, 12); windows && m.IntN(2) == 0 {
			o.NotBefore, o.NotAfter = m.clock(from, 2), m.clock(from+2, 4)
		}
		if ready && m.sometimes() {
			o.ReadyAt = m.clock(6, 4)
		}
		if later && m.IntN(2) == 0 {
			o.LaterCost = new(model.MoneyOf(pick(m.Rand, 10.0, 40, 150)))
		}
		if m.Rules.SplitOrders && m.IntN(6) == 0 {
			o.Litres, o.MinLitres, o.MaxLitres = 4*o.Litres, 4*o.MinLitres, 4*o.MaxLitres
		}
	}
}
