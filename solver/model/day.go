package model

import (
	"cmp"
	"slices"
	"time"
)

// Day is a validated Problem with its defaults applied and its codes indexed.
// Sites are numbered depots first, then stations. It is safe for concurrent use,
// and the Problem must not change under it.
type Day struct {
	*Problem

	calendar  calendar
	sites     map[string]int
	trucks    map[string]int
	densities map[string]Density
	roads     roadIndex
	points    []point
	zones     []Zone
	detours   []func() []Metres // by depot
	openings  [][]Span          // by site
	demands   [][]Order         // by site
	builds    []int             // by truck
	hasHours  bool
}

// NewDay validates a problem. Its error is always of the type Faults.
func NewDay(p *Problem) (*Day, error) {
	sites := len(p.Depots) + len(p.Stations)
	d := &Day{
		Problem:   p,
		sites:     make(map[string]int, sites),
		trucks:    make(map[string]int, len(p.Trucks)),
		densities: make(map[string]Density, len(p.Products)),
		roads:     newRoadIndex(sites, len(p.Roads)),
	}
	var faults Faults
	var err error
	if d.calendar, err = newCalendar(p.Date, p.TimeZone); err != nil {
		faults = append(faults, Fault{Table: "date", Column: "date", Message: err.Error()})
	}
	p.Rules.validate(&faults)
	d.validateSites(&faults)
	d.validateProducts(&faults)
	d.validateTrucks(&faults)
	d.validateOrders(&faults)
	d.validateRoads(&faults)
	d.validateZones(&faults)
	d.validateTanks(&faults)
	if len(faults) > 0 {
		return nil, faults
	}

	d.zones = slices.SortedFunc(slices.Values(p.Zones), func(a, b Zone) int { return cmp.Compare(a.From, b.From) })
	d.points, d.openings, d.demands = make([]point, sites), make([][]Span, sites), make([][]Order, sites)
	for i, depot := range p.Depots {
		d.points[i] = newPoint(depot.Position)
		d.detours = append(d.detours, d.shortestFrom(i))
	}
	for i, station := range p.Stations {
		d.points[len(p.Depots)+i] = newPoint(station.Position)
		if station.Opens != nil || station.Closes != nil {
			d.openings[len(p.Depots)+i] = d.calendar.openings(station.Opens, station.Closes)
		}
	}
	for _, order := range p.Orders {
		d.hasHours = d.hasHours || d.openings[d.sites[order.Station]] != nil
		if !order.TopUp {
			d.addDemand(order)
		}
	}
	d.listBuilds()
	return d, nil
}

func (d *Day) addDemand(o Order) {
	o.MinLitres, o.MaxLitres = cmp.Or(o.MinLitres, o.Litres), cmp.Or(o.MaxLitres, o.Litres)
	list := &d.demands[d.sites[o.Station]]
	at := slices.IndexFunc(*list, func(sum Order) bool { return sum.Product == o.Product })
	if at < 0 {
		*list = append(*list, o)
		return
	}
	sum := &(*list)[at]
	sum.Litres += o.Litres
	sum.MinLitres += o.MinLitres
	sum.MaxLitres += o.MaxLitres
	sum.ReturnLitres += o.ReturnLitres
	sum.Priority = max(sum.Priority, o.Priority)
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

// TruckIndex finds a truck in Trucks.
func (d *Day) TruckIndex(code string) (int, bool) {
	index, ok := d.trucks[code]
	return index, ok
}

// Demand is a site's fixed orders, one a product, with rows summed and both
// ends of the range filled in. Top-ups are not among them.
func (d *Day) Demand(site int) []Order { return d.demands[site] }

// Density is 0 where the product has none.
func (d *Day) Density(product string) Density { return d.densities[product] }

// Service is the time a stop at the site takes.
func (d *Day) Service(site int) Seconds { return or(d.Station(site).Service, d.Rules.ServiceTime) }

// Openings lists when service may start at a site, in order; nil is always.
// Those that begin at NextMidnight or later serve only overnight shifts.
func (d *Day) Openings(site int) []Span { return d.openings[site] }

// NextMidnight is the end of the delivery date.
func (d *Day) NextMidnight() Seconds {
	if !d.calendar.dated {
		return Never
	}
	return d.calendar.elapsed(1, 0)
}

// At is the instant so many seconds into the delivery date, in its time zone.
func (d *Day) At(s Seconds) time.Time { return d.calendar.start.Add(time.Duration(s) * time.Second) }
