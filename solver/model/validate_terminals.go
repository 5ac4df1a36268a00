package model

import (
	"slices"
	"time"
)

// The stated limits of one truck's shifts on a day, and of the products that are kept apart.
const (
	maxShifts = 6
	maxApart  = 64
)

func (r row) date(column, text string) {
	_, err := time.Parse(time.DateOnly, text)
	r.require(text == "" || err == nil, column, "%q is not a date: write YYYY-MM-DD", text)
}

func (r row) rate(perMinute float64) {
	r.require(perMinute == 0 || perMinute >= 1 && perMinute <= float64(MaxLitres), "litres_per_minute", "litres_per_minute must be at least 1")
}

func (d *Day) isDepot(code string) bool {
	site, known := d.sites[code]
	return known && site < len(d.Depots)
}

// validateLoading checks where and with what a truck may load.
func (d *Day) validateLoading(at row, t *Truck) {
	at.rate(t.LitresPerMinute)
	for _, code := range t.LoadsAt {
		if !d.isDepot(code) {
			at.fail("loads_at", "depot %q is not among the depots", code)
		} else if d.Depots[d.sites[code]].Yard {
			at.fail("loads_at", "%q is a yard, where no truck can load", code)
		}
	}
	at.require(!d.isDepot(t.Depot) || slices.ContainsFunc(d.Depots, func(depot Depot) bool { return !depot.Yard }),
		"depot", "it parks at a yard, and there is no depot to load at")
	compartments := func(column string, products map[int]string) {
		for number, product := range products {
			if number < 1 || number > len(t.Compartments) || product == "" {
				at.fail(column, "%s must give products for compartments from 1 to %d", column, len(t.Compartments))
				return
			}
		}
	}
	compartments("dedicated", t.Dedicated)
	compartments("last_products", t.LastProducts)
	at.require(t.Loading != Bulk || len(t.Dedicated) == 0, "dedicated", "a bulk truck has one shared hold; limit its products instead")
	at.require(len(t.Shells) == 0 || slices.EqualFunc(t.Shells, t.Compartments, func(shell, size Litres) bool { return shell >= size && shell <= MaxLitres }),
		"shell_litres", "shell_litres must give a volume for each compartment, no smaller than its size")
	if t.Worked != nil {
		_, known := d.sites[t.Worked.At]
		at.require(known, "worked", "it is at %q, which is neither a depot nor a station", t.Worked.At)
	}
}

func (d *Day) validateSupply(f *Faults) {
	seen := map[[3]string]bool{}
	for i, s := range d.Supply {
		at, key := f.row("supply", i, "supply at", s.Depot), [3]string{s.Depot, s.Product, s.Date}
		at.require(d.isDepot(s.Depot), "depot", "the depot is not among the depots")
		at.require(s.Product != "", "product", "the product is empty")
		at.require(!seen[key], "product", "%s is listed twice for one date", s.Product)
		at.date("date", s.Date)
		at.money("price_per_m3", or(s.PerM3, 0))
		at.require(or(s.Available, 0) >= 0, "available_litres", "available_litres must not be negative")
		seen[key] = true
	}
}

func (d *Day) validateHours(f *Faults) {
	for i, h := range d.Hours {
		at := f.row("hours", i, "hours of", h.Site)
		_, known := d.sites[h.Site]
		at.require(known, "site", "the site is neither a depot nor a station")
		at.require(h.Date == "" || h.Days == 0, "days", "give days or a date, not both")
		at.date("date", h.Date)
		at.hours(d.Date != "", "the opening window", "closes", h.Opens, h.Closes)
	}
}

func (d *Day) validateShifts(f *Faults) {
	counts := map[string]int{}
	for i, s := range d.Shifts {
		at := f.row("shifts", i, "shift of truck", s.Truck)
		_, known := d.trucks[s.Truck]
		at.require(known, "truck", "the truck is not among the trucks")
		at.hours(d.Date != "", "the shift", "end", &s.Start, &s.End)
		if s.Days.Has(d.calendar.wall.Weekday()) {
			counts[s.Truck]++
			at.require(counts[s.Truck] != maxShifts+1, "truck", "the truck has more than %d shifts on one day, which is the limit", maxShifts)
		}
	}
}

func (d *Day) validateChangeovers(f *Faults) {
	for i, c := range d.Changeovers {
		at, key := f.row("changeovers", i, "changeover from", c.From), [2]string{c.From, c.To}
		_, twice := d.changeovers[key]
		at.require(c.From != "" && c.To != "", "to_product", "a product is empty")
		at.require(!twice, "to_product", "the change to %s is listed twice", c.To)
		at.require(c.From != c.To || c == Changeover{From: c.From, To: c.To}, "to_product", "loading the same product again is no change")
		at.money("cost", c.Cost)
		at.duration("minutes", c.Time)
		d.changeovers[key] = c
	}
}

func (d *Day) validateApart(at row, product Product, named map[string]bool) {
	for _, other := range or(product.ApartFrom, nil) {
		at.require(other != product.Code, "apart_from", "it cannot be kept apart from itself")
		d.apart[[2]string{product.Code, other}], named[product.Code], named[other] = true, true, true
	}
	at.require(len(named) <= maxApart || product.ApartFrom == nil, "apart_from", "more than %d products are kept apart, which is the limit", maxApart)
}
