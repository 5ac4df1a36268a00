package plausible

import (
	"maps"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Figures that look as if they were given in another unit. All are planned as they stand.

const (
	// fewKg is less than any tanker carries, and more than it carries in tonnes.
	fewKg = 100
	// A stop takes longer than shortestStop, and a time kept as a fraction of a day is less.
	shortestStop, longestStop model.Seconds = 6, 8 * 3600
	// priceTimes is far more than two depots' prices differ by.
	priceTimes = 100
)

func (s *screening) tanks() {
	var small examples
	for _, t := range s.Tanks {
		if t.Capacity > 0 && t.Capacity < 4*fewLitres {
			small.add("tank %s of station %s holds %s", t.Code, t.Station, t.Capacity)
		}
	}
	for _, row := range s.Supply {
		if row.Available != nil && *row.Available > 0 && *row.Available < 4*fewLitres {
			small.add("depot %s has %s of %s", row.Depot, *row.Available, row.Product)
		}
	}
	if s.inLitres() {
		s.report(&small, "%s, which is very little: were cubic metres meant?")
	}
}

// inLitres is false for a day whose trucks are all so small that it is in a unit of its own.
func (s *screening) inLitres() bool {
	return len(s.Trucks) == 0 || slices.ContainsFunc(s.Trucks, hasTankerSize)
}

func hasTankerSize(t model.Truck) bool {
	return slices.ContainsFunc(t.Compartments, func(size model.Litres) bool { return size >= tankerLitres })
}

// prices finds a price by the litre among prices by the cubic metre.
func (s *screening) prices() {
	byProduct := map[string][]model.Supply{}
	for _, row := range s.Supply {
		if row.PerM3 != nil && *row.PerM3 > 0 {
			byProduct[row.Product] = append(byProduct[row.Product], row)
		}
	}
	byPrice := func(a, b model.Supply) int { return int(*a.PerM3 - *b.PerM3) }
	var apart examples
	for _, product := range slices.Sorted(maps.Keys(byProduct)) {
		low, high := slices.MinFunc(byProduct[product], byPrice), slices.MaxFunc(byProduct[product], byPrice)
		if *high.PerM3 > priceTimes**low.PerM3 {
			apart.add("%s costs %.2f at depot %s and %.2f at depot %s", product, low.PerM3.Float(), low.Depot, high.PerM3.Float(), high.Depot)
		}
	}
	s.report(&apart, "%s: are both prices for a cubic metre?")
}

func (s *screening) payloads() {
	var light examples
	for _, t := range s.Trucks {
		if t.PayloadKg > 0 && t.PayloadKg < fewKg && hasTankerSize(t) {
			light.add("truck %s carries %d kg", t.Code, t.PayloadKg)
		}
	}
	s.report(&light, "%s, which is very little: were tonnes meant?")
}

func (s *screening) times() {
	var odd examples
	judge := func(kind, code string, time *model.Seconds) {
		if time != nil && *time > 0 && (*time < shortestStop || *time > longestStop) {
			odd.add("%s %s takes %.4g minutes", kind, code, time.Minutes())
		}
	}
	for _, d := range s.Depots {
		judge("loading at depot", d.Code, d.LoadTime)
	}
	for _, station := range s.Stations {
		judge("a stop at station", station.Code, station.Service)
	}
	s.report(&odd, "%s: is that in minutes?")
}
