package dayfile

import (
	"cmp"
	"errors"
	"slices"

	"github.com/fuelplan/fuelplan/internal/input/table"
	"github.com/fuelplan/fuelplan/solver/model"
)

// validate judges what no single cell shows.
func (r *reader) validate() {
	known := cmp.Or(r.options.Known, &Known{})
	r.settleApartFrom()
	r.checkSharedCodes(known)
	for _, t := range table.All {
		r.tables.byName[t.Name].checkKeys(r)
	}
	r.checkTanks()
	r.checkModel(known)
	r.noteRegions()
}

func (r *reader) checkSharedCodes(known *Known) {
	t := r.tables
	const shared = "%s is the code of a %s too; depots and stations share one set of codes"
	for i, d := range t.Depots.Rows {
		if _, taken := known.Stations[d.Code]; taken {
			r.fail(t.Depots.place(i, "depot"), shared, quote(d.Code), "station")
		}
	}
	for i, s := range t.Stations.Rows {
		if _, taken := known.Depots[s.Code]; taken || r.codesOf(table.DepotCodes).exact[s.Code] == s.Code && s.Code != "" {
			r.fail(t.Stations.place(i, "station"), shared, quote(s.Code), "depot")
		}
	}
}

// checkModel has the model judge every row, and takes its faults back to their lines.
func (r *reader) checkModel(known *Known) {
	t := r.tables
	p := &model.Problem{
		Date: "1970-01-01", Rules: model.DefaultRules(),
		Products: t.Products.Rows, Trucks: slices.Clip(t.Trucks.Rows), Roads: t.Roads.Rows, Zones: t.Zones.Rows,
		Supply: t.Supply.Rows, Hours: t.Hours.Rows, Shifts: slices.Clip(t.Shifts.Rows), Changeovers: t.Changeovers.Rows, Tanks: t.Tanks.Rows,
	}
	// Whether a truck's fill agrees with the settings is judged when they are known.
	p.Rules.MinFill, p.Rules.DriverHours = 0, r.options.DriverHours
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
	// What the database has stands in by its code alone. Faults of these rows have no place, and are dropped.
	inFiles := distinct(t.Trucks.Rows, func(truck model.Truck) string { return truck.Code })
	for _, code := range r.codesOf(table.TruckCodes).codes {
		if _, found := slices.BinarySearch(inFiles, code); !found {
			p.Trucks = append(p.Trucks, model.Truck{Code: code})
		}
	}
	for truck := range known.Shifts {
		if !slices.ContainsFunc(t.Shifts.Rows, func(s model.Shift) bool { return s.Truck == truck }) {
			p.Shifts = append(p.Shifts, model.Shift{Truck: truck, End: 1})
		}
	}
	r.judge(p, 0)

	// Orders are judged in small lots, as the limit on stations is one of a date and a region.
	const lot = 100
	for from := 0; from < len(t.Orders.Rows); from += lot {
		p := &model.Problem{Date: p.Date, Rules: p.Rules}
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
	var fresh Faults
	for _, fault := range faults {
		if fault.Table == "orders" {
			fault.Row += firstOrder
		} else if len(p.Orders) > 0 {
			continue
		}
		// A cell that could not be read counts as empty, which may upset its neighbours.
		if at, ok := r.tables.placeOf(fault); ok && !r.failedLine(at) && !r.excused[Place{File: at.File, Line: at.Line}] {
			fresh = append(fresh, Fault{at, fault.Message})
		}
	}
	for _, problem := range fresh {
		r.fail(problem.Place, "%s", problem.Message)
	}
}

func (t *Tables) placeOf(f model.Fault) (Place, bool) {
	if rows := t.byName[f.Table]; rows != nil && f.Row >= 0 && f.Row < rows.size() {
		return rows.place(f.Row, f.Column), true
	}
	return Place{}, false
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
