package dayfile

import (
	"cmp"
	"errors"

	"github.com/fuelplan/fuelplan/solver/model"
)

// unique reports each row whose key an earlier row has.
func unique[T any, K comparable](r *reader, table *Table[T], column, what string, key func(T) K) {
	first := make(map[K]int, len(table.Rows))
	for i, row := range table.Rows {
		if earlier, twice := first[key(row)]; !twice {
			first[key(row)] = i
		} else if at := table.place(i, column); !r.failedLine(at) && !r.failedLine(table.place(earlier, "")) {
			r.fail(at, "%s is listed twice; the first is at %s", what, table.place(earlier, ""))
		}
	}
}

func (r *reader) validate() {
	t := r.tables
	r.excused = map[Place]bool{}
	known := cmp.Or(r.options.Known, &Known{})
	r.checkFleet(known, r.depots, r.trucks)
	r.checkDatedRows(r.stations, r.trucks)
	for i := range t.Roads.Rows {
		refer(r, &t.Roads, i, "from", &t.Roads.Rows[i].From, r.sites)
		refer(r, &t.Roads, i, "to", &t.Roads.Rows[i].To, r.sites)
	}
	r.checkKeys()
	r.checkModel(known)
	r.noteSpellings()
	r.noteRegions()
}

func (r *reader) checkKeys() {
	t := r.tables
	unique(r, &t.Depots, "depot", "the depot", func(d Depot) string { return d.Code })
	unique(r, &t.Stations, "station", "the station", func(s Station) string { return s.Code })
	unique(r, &t.Trucks, "truck", "the truck", func(t model.Truck) string { return t.Code })
	unique(r, &t.Products, "product", "the product", func(p model.Product) string { return p.Code })
	unique(r, &t.Unavailable, "from", "this period of the truck", func(a Absence) Absence { a.Reason = ""; return a })
	unique(r, &t.ManualPlans, "stop", "this stop of the trip", func(s ManualStop) ManualStop { s.Station = ""; return s })
	unique(r, &t.Pins, "station", "the station's pin for this date", func(p Pin) Pin { p.Truck = ""; return p })
}

func (r *reader) checkFleet(known *Known, depot, truck *register) {
	t := r.tables
	const shared = "%s is the code of a %s too; depots and stations share one set of codes"
	for i, d := range t.Depots.Rows {
		if _, taken := known.Stations[d.Code]; taken {
			r.fail(t.Depots.place(i, "depot"), shared, quote(d.Code), "station")
		}
	}
	for i := range t.Stations.Rows {
		s := &t.Stations.Rows[i]
		if _, taken := known.Depots[s.Code]; taken || depot.has[s.Code] && s.Code != "" {
			r.fail(t.Stations.place(i, "station"), shared, quote(s.Code), depot.noun)
		}
		// Spaces part the trucks too, except inside the code of one.
		var codes []string
		for _, item := range s.Trucks {
			if truck.has[item] {
				codes = append(codes, item)
			} else {
				codes = append(codes, splitList(item, " ,;")...)
			}
		}
		s.Trucks = codes
		for n := range codes {
			refer(r, &t.Stations, i, "trucks", &codes[n], truck)
		}
	}
	for i := range t.Trucks.Rows {
		row := &t.Trucks.Rows[i]
		refer(r, &t.Trucks, i, "depot", &row.Depot, depot)
	}
	for i := range t.Unavailable.Rows {
		row := &t.Unavailable.Rows[i]
		refer(r, &t.Unavailable, i, "truck", &row.Truck, truck)
	}
}

func (r *reader) checkDatedRows(station, truck *register) {
	t := r.tables
	for i := range t.Orders.Rows {
		row := &t.Orders.Rows[i]
		refer(r, &t.Orders, i, "station", &row.Station, station)
	}
	for i := range t.Deliveries.Rows {
		row := &t.Deliveries.Rows[i]
		refer(r, &t.Deliveries, i, "station", &row.Station, station)
	}
	gone := map[string]bool{}
	for i := range t.ManualPlans.Rows {
		row := &t.ManualPlans.Rows[i]
		refer(r, &t.ManualPlans, i, "station", &row.Station, station)
		// A manual plan outlives its trucks, and is then shown as breaking a rule.
		if !r.resolve(truck, &row.Truck) && row.Truck != "" && !truck.unsure && !gone[row.Truck] && len(gone) < maxListed {
			gone[row.Truck] = true
			r.note("%s: truck %s is not in %s%s", t.ManualPlans.place(i, ""), quote(row.Truck), truck.where, DidYouMean(row.Truck, truck.codes))
		}
	}
	for i := range t.Pins.Rows {
		row := &t.Pins.Rows[i]
		refer(r, &t.Pins, i, "station", &row.Station, station)
		refer(r, &t.Pins, i, "truck", &row.Truck, truck)
	}
}

// checkModel has the model judge every row, and takes its faults back to their lines.
func (r *reader) checkModel(known *Known) {
	t := r.tables
	p := &model.Problem{
		Date: "2000-01-01", Rules: model.DefaultRules(),
		Products: t.Products.Rows, Trucks: t.Trucks.Rows, Roads: t.Roads.Rows, Zones: t.Zones.Rows,
	}
	// Whether a truck's fill agrees with the settings is judged when they are known.
	p.Rules.MinFill = 0
	listed := map[string]bool{}
	for _, d := range t.Depots.Rows {
		p.Depots, listed[d.Code] = append(p.Depots, d.Depot), true
	}
	for _, s := range t.Stations.Rows {
		p.Stations, listed[s.Code] = append(p.Stations, s.Station), true
	}
	for code := range known.Depots {
		if !listed[code] {
			p.Depots, listed[code] = append(p.Depots, model.Depot{Code: code}), true
		}
	}
	for code := range known.Stations {
		if !listed[code] {
			p.Stations = append(p.Stations, model.Station{Code: code})
		}
	}
	r.judge(p, 0)

	// Orders are judged in small lots, as the limit on stations is one of a date and a region.
	const lot = 100
	for from := 0; from < len(t.Orders.Rows); from += lot {
		p := &model.Problem{Rules: p.Rules}
		for _, order := range t.Orders.Rows[from:min(from+lot, len(t.Orders.Rows))] {
			p.Orders = append(p.Orders, order.Order)
		}
		for _, code := range distinct(p.Orders, func(o model.Order) string { return o.Station }) {
			p.Stations = append(p.Stations, model.Station{Code: cmp.Or(code, "?")})
		}
		r.judge(p, from)
	}
}

// judge reports a problem's faults. Its orders start at the given row of the table.
func (r *reader) judge(p *model.Problem, firstOrder int) {
	_, err := model.NewDay(p)
	faults, _ := errors.AsType[model.Faults](err)
	var fresh Problems
	for _, fault := range faults {
		if fault.Table == "orders" {
			fault.Row += firstOrder
		} else if len(p.Orders) > 0 {
			continue
		}
		// A cell that could not be read counts as empty, which may upset its neighbours.
		if at, ok := r.tables.placeOf(fault); ok && !r.failedLine(at) && !r.excused[Place{File: at.File, Line: at.Line}] {
			fresh = append(fresh, Problem{at, fault.Message})
		}
	}
	for _, problem := range fresh {
		r.fail(problem.Place, "%s", problem.Message)
	}
}

func (t *Tables) placeOf(f model.Fault) (Place, bool) {
	switch f.Table {
	case "depots":
		return placeIn(&t.Depots, f)
	case "stations":
		return placeIn(&t.Stations, f)
	case "products":
		return placeIn(&t.Products, f)
	case "trucks":
		return placeIn(&t.Trucks, f)
	case "orders":
		return placeIn(&t.Orders, f)
	case "roads":
		return placeIn(&t.Roads, f)
	case "zones":
		return placeIn(&t.Zones, f)
	}
	return Place{}, false
}

func placeIn[T any](table *Table[T], f model.Fault) (Place, bool) {
	if f.Row >= len(table.Rows) {
		return Place{}, false
	}
	return table.place(f.Row, f.Column), true
}
