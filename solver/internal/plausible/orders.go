package plausible

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/solver/model"
)

const (
	// fewLitres is less than a tanker sets out for, and more than it holds in cubic metres.
	fewLitres model.Litres = 50
	// tankerLitres is a size that can only be in litres.
	tankerLitres model.Litres = 500
)

// quantities finds cubic metres that were written as litres. A day whose trucks and
// orders are all small is in a unit of its own, and is left alone.
func (s *screening) quantities() {
	var largestOrder model.Litres
	inLitres := s.inLitres()
	var orders, trucks examples
	for _, o := range s.Orders {
		largestOrder = max(largestOrder, o.Litres)
		if o.Litres > 0 && o.Litres < fewLitres && o.Why == "" && inLitres {
			orders.add("station %s orders %s of %s", o.Station, o.Litres, o.Product)
		}
	}
	for _, t := range s.Trucks {
		if len(t.Compartments) == 0 {
			continue
		}
		if least := slices.Min(t.Compartments); least < fewLitres && (len(s.Orders) == 0 || largestOrder >= tankerLitres) {
			trucks.add("truck %s has a compartment of %s", t.Code, least)
		}
	}
	s.report(&orders, "%s, which is very little: were cubic metres meant?")
	s.report(&trucks, "%s, which is very small: were cubic metres meant?")
}

// repeatedOrders finds rows that are alike in every column. They are all planned, as they may be meant.
func (s *screening) repeatedOrders() {
	seen := map[string]int{}
	var repeated examples
	for _, o := range s.Orders {
		o.ID, o.History = 0, nil
		row, _ := json.Marshal(o) // an order has nothing that cannot be written
		if seen[string(row)]++; seen[string(row)] == 2 {
			repeated.add("%s of %s for station %s", o.Litres, o.Product, o.Station)
		}
	}
	s.report(&repeated, "some order rows are identical, and all of them count; was an export pasted or loaded twice? They are: %s")
}

// spellings finds products that are probably one. Files have them made one as they are read, but SQL does not.
func (s *screening) spellings() {
	named := map[string]bool{}
	add := func(products ...string) {
		for _, product := range products {
			named[product] = true
		}
	}
	for _, o := range s.Orders {
		add(o.Product)
	}
	for _, t := range s.Trucks {
		add(t.Products...)
		add(slices.Collect(maps.Values(t.Dedicated))...)
	}
	for _, d := range s.Depots {
		add(d.Products...)
	}
	for _, supply := range s.Supply {
		add(supply.Product)
	}
	for _, c := range s.Changeovers {
		add(c.From, c.To)
	}
	listed := map[string]bool{}
	for _, p := range s.Products {
		named[p.Code], listed[p.Code] = true, true
	}
	first := map[string]string{}
	var pairs examples
	for _, product := range slices.Sorted(maps.Keys(named)) {
		key := strings.ToLower(strings.ReplaceAll(product, " ", ""))
		if other, met := first[key]; !met {
			first[key] = product
		} else if !listed[other] || !listed[product] {
			pairs.add("%q and %q", other, product)
		}
	}
	s.report(&pairs, "%s differ only in case or spacing, and are planned as different products")
}
