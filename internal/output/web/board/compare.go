package board

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Difference is a station that two plans serve differently.
type Difference struct {
	Site     *report.Site
	Old, New string
	// Moved says that it is on other trucks, and not only at another place, time or quantity.
	Moved bool
}

// service is how one plan serves a station.
type service struct {
	site           *report.Site
	trucks, visits []string
}

// Compare lists the stations that two plans serve differently, first those that change trucks.
func Compare(before, after *report.Day) []Difference {
	was, order := services(before, nil)
	is, order := services(after, order)
	var moved, shifted []Difference
	for _, station := range order {
		a, b := was[station], is[station]
		d := Difference{Site: b.site, Old: a.String(), New: b.String(), Moved: !slices.Equal(a.trucks, b.trucks)}
		if d.Site == nil {
			d.Site = a.site
		}
		switch {
		case d.Moved:
			moved = append(moved, d)
		case d.Old != d.New:
			shifted = append(shifted, d)
		}
	}
	return append(moved, shifted...)
}

// services also adds the stations that are not yet in order.
func services(d *report.Day, order []string) (map[string]service, []string) {
	all := map[string]service{}
	for _, tour := range d.Tours() {
		for _, v := range tour.Visits {
			var litres model.Litres
			for _, drop := range v.Drops {
				litres += drop.Litres
			}
			visit := fmt.Sprintf("%s, stop %d", tour.Title(), v.Number)
			if v.Arrives != "" {
				visit += " at " + v.Arrives
			}
			s := all[v.Station]
			all[v.Station] = service{v.Site, append(s.trucks, tour.Schedule.Truck), append(s.visits, visit+", "+d.Units.Volume(litres))}
			if !slices.Contains(order, v.Station) {
				order = append(order, v.Station)
			}
		}
	}
	return all, order
}

func (s service) String() string {
	if len(s.visits) == 0 {
		return "on no trip"
	}
	return strings.Join(s.visits, "; ")
}
