package dayfile

import (
	"maps"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/internal/input/table"
	"github.com/fuelplan/fuelplan/solver/model"
)

// noteSpellings points out products that are probably one. Products need not be
// listed anywhere, so a slip of the pen would otherwise make a new one.
func (r *reader) noteSpellings() {
	t := r.tables
	listed := distinct(t.Products.Rows, func(p model.Product) string { return p.Code })
	named := map[string]bool{}
	for _, o := range t.Orders.Rows {
		named[o.Product] = true
	}
	ordered := maps.Clone(named)
	for _, truck := range t.Trucks.Rows {
		for _, product := range truck.Products {
			named[product] = true
		}
	}
	for _, depot := range t.Depots.Rows {
		for _, product := range depot.Products {
			named[product] = true
		}
	}
	spelt := map[string]string{}
	for _, product := range slices.Sorted(maps.Keys(named)) {
		other, twice := spelt[squash(product)]
		switch {
		case len(t.Notes) >= maxListed:
			return
		case !ordered[product] && strings.ContainsAny(product, ",;") && !slices.Contains(listed, product):
			r.note("%s is taken as one product; part several with |", quote(product))
		case twice:
			r.note("%s and %s are planned as two products", quote(other), quote(product))
		case len(listed) > 0 && !slices.Contains(listed, product):
			r.note("product %s is not in %s%s", quote(product), t.Products.Parts[0].Name, DidYouMean(product, listed))
		}
		spelt[squash(product)] = product
	}
}

// noteRegions points out stations that no truck will be planned for.
func (r *reader) noteRegions() {
	served := distinct(r.tables.Depots.Rows, func(d table.Depot) string { return d.Region })
	for _, region := range distinct(r.tables.Stations.Rows, func(s table.Station) string { return s.Region }) {
		if len(served) > 0 && !slices.Contains(served, region) {
			r.note("the region %s has stations but no depot in %s%s", quote(region), r.tables.Depots.Parts[0].Name, DidYouMean(region, served))
		}
	}
}
