package replenish

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

const (
	cubicMetre = 1000
	// neighbours is over how many of the nearest stations a later detour is averaged.
	neighbours = 2
	// together is by how many days a neighbour's call would be brought forward to share a trip.
	together = 2
)

// prices estimates what deliveries will cost on later days.
type prices struct {
	*stage
	tanked map[int]*station
	// ordering are the sites that have orders and no tanks. They are taken to order again.
	ordering map[int]bool
}

// rate is the cost of carrying fuel to a site, by the truck and depot that do it cheapest.
type rate struct {
	carrier
	// trip is the drive there and back, with loading and one stop.
	trip float64
	// For a litre: its part of that drive and loading on a full truck, and its freight and supply price.
	haul, charges float64
}

func (s *stage) newPrices(stations []*station) *prices {
	p := &prices{s, map[int]*station{}, map[int]bool{}}
	for _, st := range stations {
		p.tanked[st.site] = st
	}
	for _, o := range s.Orders {
		site, _ := s.Site(o.Station)
		p.ordering[site] = true
	}
	return p
}

func price(amount float64) *model.Money { return new(min(model.MoneyOf(amount), model.MaxMoney)) }

func (c carrier) timeCost(t model.LocalTime) float64 {
	return c.perHour.Float() * float64(t) / float64(model.LocalHour)
}

func (p *prices) legCost(c carrier, from, to int) (float64, bool) {
	leg, ok := p.Leg(from, to)
	return leg.Distance.Km()*c.perKm.Float() + leg.Toll.Float() + c.timeCost(model.LocalTime(leg.Time)), ok
}

func (p *prices) rate(crew *crew, site int, product string) (best rate) {
	for i, c := range crew.carriers {
		out, _ := p.legCost(c, c.depot, site)
		back, _ := p.legCost(c, site, c.depot)
		r := rate{carrier: c, trip: out + back + c.fixed.Float() + c.timeCost(p.loadTime(c.depot)+model.LocalTime(p.Service(site)))}
		r.haul = (r.trip - c.timeCost(model.LocalTime(p.Service(site)))) / float64(c.capacity)
		r.charges = (p.Freight(c.depot, site, cubicMetre) + p.premium(c.depot, product)).Float() / cubicMetre
		if i == 0 || r.haul+r.charges < best.haul+best.charges {
			best = r
		}
	}
	return best
}

// premium is what a cubic metre costs at a depot over the date's cheapest price.
func (p *prices) premium(depot int, product string) model.Money {
	byDepot := map[string]*model.Money{}
	for _, date := range []string{"", p.Date} {
		for _, row := range p.Supply {
			if row.Product == product && row.Date == date {
				byDepot[row.Depot] = row.PerM3
			}
		}
	}
	own := or(byDepot[p.Depots[depot].Code], 0)
	cheapest := own
	for _, other := range byDepot {
		cheapest = min(cheapest, or(other, own))
	}
	return own - cheapest
}

// stop is what a call with so many litres, in so many days, will cost beyond their
// haul: the way from a neighbour that is due by then, or else the rest of a whole trip.
func (p *prices) stop(r rate, site int, litres model.Litres, due float64) float64 {
	service := r.timeCost(model.LocalTime(p.Service(site)))
	alone := max(r.trip-r.haul*float64(litres), service)
	nearest := slices.Repeat([]float64{alone}, neighbours)
	for other := len(p.Depots); other < len(p.Depots)+len(p.Stations); other++ {
		if st := p.tanked[other]; other == site || st == nil && !p.ordering[other] || st != nil && st.due() > due+together {
			continue
		}
		if way, ok := p.legCost(r.carrier, other, site); ok && service+way < nearest[len(nearest)-1] {
			nearest[len(nearest)-1] = service + way
			slices.Sort(nearest)
		}
	}
	var sum float64
	for _, cost := range nearest {
		sum += cost
	}
	return sum / neighbours
}

// waiting is what bringing an order on a later day would cost, or nil if it cannot
// wait: this is its last chance, or its tank could run dry before the next.
func (p *prices) waiting(o model.Order) *model.Money {
	site, _ := p.Site(o.Station)
	crew, chances := p.crew(site, o.Product), 0
	for days := 1; days <= horizon && p.dateOf(days) <= model.LocalDate(o.LatestDate); days++ {
		if _, open := p.chance(crew, site, days); open && crew.atStrength(days) {
			chances++
		}
	}
	st := p.tanked[site]
	if chances == 0 || st != nil && slices.ContainsFunc(st.tanks, func(n *need) bool { return n.required && n.Takes(o.Tank, o.Product) }) {
		return nil
	}
	r, litres := p.rate(crew, site, o.Product), float64(o.Litres)
	shared := r.haul*litres + p.stop(r, site, o.Litres, float64(chances))
	// The fewer the chances, the likelier that the order ends on a trip of its own. The
	// price stays under that trip's, so that none is made while a truck could yet pass by.
	cost := min(shared+(r.trip-shared)/float64(int(1)<<chances), 0.99*r.trip)
	return price(cost + r.charges*litres)
}
