package dayfile

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/solver/model"
)

// register is the codes of one kind, from the files and from Options.Known.
type register struct {
	noun  string
	where string
	codes []string
	has   map[string]bool
	// unsure says a file of them could not be read.
	unsure bool
}

func newRegister[T any](r *reader, k *kind, table *Table[T], code func(T) string, known map[string]string) *register {
	g := &register{noun: strings.TrimSuffix(k.name, "s"), has: map[string]bool{}, unsure: r.unread[k]}
	var where []string
	for _, part := range table.Parts {
		where = append(where, part.Name)
	}
	for _, row := range table.Rows {
		g.codes = append(g.codes, code(row))
	}
	if r.options.Known != nil {
		for _, code := range slices.Sorted(maps.Keys(known)) {
			if !slices.ContainsFunc(table.Parts, func(p *Part) bool { return p.Source == known[code] }) {
				g.codes = append(g.codes, code)
			}
		}
		if len(where) == 0 || len(g.codes) > len(table.Rows) {
			where = append(where, "the database")
		}
	}
	for _, code := range g.codes {
		g.has[code] = true
	}
	g.where = strings.Join(where, " or ")
	return g
}

// refer checks a code that a row uses.
func refer[T any](r *reader, table *Table[T], row int, column, code string, g *register) {
	if g.has[code] || code == "" {
		return
	}
	at := table.place(row, column)
	if g.unsure {
		r.excused[Place{File: at.File, Line: at.Line}] = true
	} else if !r.cells[at] && !r.full(at.File) {
		r.fail(at, "%s %s is not in %s%s", g.noun, quote(code), g.where, DidYouMean(code, g.codes))
	}
}

// unique reports each row whose key an earlier row has.
func unique[T any, K comparable](r *reader, table *Table[T], column, what string, key func(T) K) {
	first := make(map[K]int, len(table.Rows))
	for i, row := range table.Rows {
		if earlier, twice := first[key(row)]; !twice {
			first[key(row)] = i
		} else if at := table.place(i, column); !r.failedLine(at) {
			r.fail(at, "%s is listed twice; the first is at %s", what, table.place(earlier, ""))
		}
	}
}

func (r *reader) validate() {
	t := r.tables
	r.excused = map[Place]bool{}
	known := cmp.Or(r.options.Known, &Known{})
	depot := newRegister(r, depots, &t.Depots, func(d Depot) string { return d.Code }, known.Depots)
	station := newRegister(r, stations, &t.Stations, func(s Station) string { return s.Code }, known.Stations)
	truck := newRegister(r, trucks, &t.Trucks, func(t model.Truck) string { return t.Code }, known.Trucks)
	r.checkKeys()
	r.checkFleet(known, depot, truck)
	r.checkDatedRows(station, truck)

	site := &register{
		noun: "site", where: "the depots or the stations", codes: slices.Concat(depot.codes, station.codes),
		has: maps.Clone(depot.has), unsure: depot.unsure || station.unsure,
	}
	maps.Copy(site.has, station.has)
	for i, road := range t.Roads.Rows {
		refer(r, &t.Roads, i, "from", road.From, site)
		refer(r, &t.Roads, i, "to", road.To, site)
	}
	r.checkModel(known)
	r.noteSpellings()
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
		for _, code := range codes {
			refer(r, &t.Stations, i, "trucks", code, truck)
		}
	}
	for i, row := range t.Trucks.Rows {
		refer(r, &t.Trucks, i, "depot", row.Depot, depot)
	}
	for i, row := range t.Unavailable.Rows {
		refer(r, &t.Unavailable, i, "truck", row.Truck, truck)
	}
}

func (r *reader) checkDatedRows(station, truck *register) {
	t := r.tables
	for i, row := range t.Orders.Rows {
		refer(r, &t.Orders, i, "station", row.Station, station)
	}
	for i, row := range t.Deliveries.Rows {
		refer(r, &t.Deliveries, i, "station", row.Station, station)
	}
	gone := map[string]bool{}
	for i, row := range t.ManualPlans.Rows {
		refer(r, &t.ManualPlans, i, "station", row.Station, station)
		// A manual plan outlives its trucks, and is then shown as breaking a rule.
		if !truck.has[row.Truck] && !truck.unsure && !gone[row.Truck] && len(gone) < maxListed {
			gone[row.Truck] = true
			r.note("%s: truck %s is not in %s%s", t.ManualPlans.place(i, ""), quote(row.Truck), truck.where, DidYouMean(row.Truck, truck.codes))
		}
	}
	for i, row := range t.Pins.Rows {
		refer(r, &t.Pins, i, "station", row.Station, station)
		refer(r, &t.Pins, i, "truck", row.Truck, truck)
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

// noteSpellings points out products that are probably one. Products need not be
// listed anywhere, so a slip of the pen would otherwise make a new one.
func (r *reader) noteSpellings() {
	t := r.tables
	listed := distinct(t.Products.Rows, func(p model.Product) string { return p.Code })
	named := map[string]bool{}
	for _, o := range t.Orders.Rows {
		named[o.Product] = true
	}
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
		case twice:
			r.note("%s and %s are planned as two products", quote(other), quote(product))
		case len(listed) > 0 && !slices.Contains(listed, product):
			r.note("product %s is not in %s%s", quote(product), t.Products.Parts[0].Name, DidYouMean(product, listed))
		}
		spelt[squash(product)] = product
	}
}
