package model

import (
	"cmp"
	"math"
	"slices"
	"time"
)

// Day is a validated Problem with its defaults applied and its codes indexed.
// Sites are numbered depots first, then stations. It is safe for concurrent use,
// and the Problem must not change under it.
type Day struct {
	*Problem

	calendar    calendar
	sites       map[string]int
	trucks      map[string]int
	densities   map[string]Density
	apart       map[[2]string]bool
	changeovers map[[2]string]Changeover
	stocks      map[stockKey]Stock
	roads       roadIndex
	detours     *detours
	zones       []Zone
	// By site.
	points   []point
	openings [][]Span
	rows     [][]int
	booked   map[int][]Span
	// By truck.
	terms  []Terms
	builds []int
	// hasHours says that when a truck sets out can matter.
	hasHours bool
}

// NewDay validates a problem. Its error is always of the type Faults.
func NewDay(p *Problem) (*Day, error) {
	sites := len(p.Depots) + len(p.Stations)
	d := &Day{
		Problem:     p,
		sites:       make(map[string]int, sites),
		trucks:      make(map[string]int, len(p.Trucks)),
		densities:   make(map[string]Density, len(p.Products)),
		apart:       map[[2]string]bool{},
		changeovers: map[[2]string]Changeover{},
		roads:       newRoadIndex(sites, len(p.Roads)),
	}
	var faults Faults
	var err error
	if d.calendar, err = newCalendar(p.Date, p.TimeZone); err != nil {
		faults = append(faults, Fault{Table: "date", Column: "date", Message: err.Error()})
	}
	p.Rules.validate(&faults)
	for _, validate := range []func(*Faults){
		d.validateSites, d.validateProducts, d.validateTrucks, d.validateOrders, d.validateRoads, d.validateZones,
		d.validateSupply, d.validateHours, d.validateShifts, d.validateChangeovers, d.validateTanks,
	} {
		validate(&faults)
	}
	if len(faults) > 0 {
		return nil, faults
	}

	d.zones = slices.SortedFunc(slices.Values(p.Zones), func(a, b Zone) int { return cmp.Compare(a.From, b.From) })
	for _, depot := range p.Depots {
		d.points = append(d.points, newPoint(depot.Position))
	}
	for _, station := range p.Stations {
		d.points = append(d.points, newPoint(station.Position))
	}
	d.detours = newDetours(d)
	d.listOpenings()
	d.listStocks()
	d.rows = make([][]int, sites)
	d.hasHours = slices.ContainsFunc(d.openings[:len(p.Depots)], func(open []Span) bool { return open != nil })
	for row, o := range p.Orders {
		site := d.sites[o.Station]
		d.hasHours = d.hasHours || d.openings[site] != nil || o.NotAfter != nil
		if !o.TopUp {
			d.rows[site] = append(d.rows[site], row)
		}
	}
	d.listTerms()
	return d, nil
}

// Site finds a depot or a station.
func (d *Day) Site(code string) (int, bool) {
	site, ok := d.sites[code]
	return site, ok
}

// StationSite finds a station.
func (d *Day) StationSite(code string) (int, bool) {
	site, ok := d.sites[code]
	return site, ok && site >= len(d.Depots)
}

// Station is the station at a site.
func (d *Day) Station(site int) *Station { return &d.Stations[site-len(d.Depots)] }

// Code is that of the depot or station at a site.
func (d *Day) Code(site int) string {
	if site < len(d.Depots) {
		return d.Depots[site].Code
	}
	return d.Station(site).Code
}

// TruckIndex finds a truck in Trucks.
func (d *Day) TruckIndex(code string) (int, bool) {
	index, ok := d.trucks[code]
	return index, ok
}

// Demand is a site's fixed orders, one for each product and tank, with rows summed
// and both ends of the range filled in. Top-ups are not among them.
func (d *Day) Demand(site int) []Order {
	var sums []Order
	for _, item := range d.Items(d.rows[site]) {
		o := d.Orders[item.Rows[0]]
		o.MinLitres, o.Litres, o.MaxLitres, o.ReturnLitres = item.Least, item.Litres, item.Most, item.Return
		for _, row := range item.Rows {
			o.Priority = max(o.Priority, d.Orders[row].Priority)
		}
		sums = append(sums, o)
	}
	return sums
}

// Service is the time that a stop at the site takes, whatever its litres.
func (d *Day) Service(site int) Seconds { return or(d.Station(site).Service, d.Rules.ServiceTime) }

// UnloadTime is how long a truck takes to deliver so many litres at a site.
func (d *Day) UnloadTime(truck, site int, litres Litres) Seconds {
	return d.Service(site) + pumping(litres, d.Trucks[truck].LitresPerMinute)
}

// LoadTime is how long it takes to load so many litres at the depot at a site.
func (d *Day) LoadTime(depot int, litres Litres) Seconds {
	return or(d.Depots[depot].LoadTime, d.Rules.LoadTime) + pumping(litres, d.Depots[depot].LitresPerMinute)
}

func pumping(litres Litres, perMinute float64) Seconds {
	if perMinute == 0 {
		return 0
	}
	return Seconds(min(math.Ceil(float64(litres)*60/perMinute-1e-6), float64(MaxDuration)))
}

// NextMidnight is the end of the delivery date.
func (d *Day) NextMidnight() Seconds { return d.calendar.midnight }

// At is the instant so many seconds into the delivery date, in its time zone.
func (d *Day) At(s Seconds) time.Time { return d.calendar.start.Add(time.Duration(s) * time.Second) }

func (d *Day) secondsAt(instant time.Time) Seconds {
	return Seconds(instant.Unix() - d.calendar.start.Unix())
}
