package dayfile

import (
	"strings"

	"github.com/fuelplan/fuelplan/internal/input/table"
)

// column is a table's column with its headings ready for matching.
type column struct {
	table.Column
	// aliases are its headings, squashed and without a unit.
	aliases map[string]bool
	// stem is its name less the unit, which takes any other unit: "cost" in cost_per_km.
	stem string
}

// kind is what a file or sheet may hold: a table, or an addition to the roads.
type kind struct {
	name    string
	names   map[string]bool // of its file or sheet
	columns []column
}

func newKind(name, names string, columns []table.Column) *kind {
	k := &kind{name: name, names: words(name + "," + names)}
	for _, c := range columns {
		stem, _, _ := splitUnit(c.Measure, unitWords(c.Measure, c.Name))
		k.columns = append(k.columns, column{c, words(c.Name + "," + c.Headings), strings.Join(stem, " ")})
	}
	return k
}

var (
	// tolls and minutes exist only as matrices.
	tolls   = newKind("tolls", "διόδια", nil)
	minutes = newKind("minutes", "λεπτά", nil)
	routed  = newKind("roads_osrm", "", table.Roads.Columns)

	// kinds is in the order of reading.
	kinds = func() (all []*kind) {
		for _, t := range table.All {
			all = append(all, newKind(t.Name, t.Names, t.Columns))
		}
		return append(all, tolls, minutes, routed)
	}()

	depots, stations, trucks  = kindNamed("depots"), kindNamed("stations"), kindNamed("trucks")
	products, tanks, hours    = kindNamed("products"), kindNamed("tanks"), kindNamed("hours")
	orders, roads, deliveries = kindNamed("orders"), kindNamed("roads"), kindNamed("deliveries")
)

// formatRemarks say how a number is written, and change nothing of its value.
var formatRemarks = words("hh:mm, h:mm, hh:mm:ss, dms, dd, decimal, decimal degrees, wgs84, n, e")

// match reports whether a heading names the column, and whether it states a unit.
func (c *column) match(heading string) (factor float64, stated, ok bool) {
	folded := unitWords(c.Measure, heading)
	rest, factor, stated := splitUnit(c.Measure, folded)
	stem := strings.TrimSuffix(strings.Join(rest, " "), " in")
	switch {
	case c.aliases[strings.Join(folded, "")]:
		if c.Measure == table.Share && strings.Contains(heading, "%") {
			return 0.01, true, true
		}
		return factor, stated || squash(heading) == squash(c.Name), true
	case stated && stem == c.stem:
		return factor, true, stem != "" || factor != unusable
	case stated:
		return factor, true, c.aliases[squash(stem)]
	case c.Measure == table.Volume && len(folded) > 1: // as in "litres ordered"
		if factor, stated = factorOf(c.Measure, folded[0]); stated && c.aliases[strings.Join(folded[1:], "")] {
			return factor, true, true
		}
	}
	// A remark in brackets is passed over, unless it could be the unit of a number.
	before, remark, found := strings.Cut(heading, "(")
	return 1, false, found && (!c.Measure.IsNumber() || formatRemarks[squash(remark)]) && c.aliases[squash(before)]
}

// matchOwn is match for the headings that the settings give the column, separated by bars.
// The unit may be written there, where the file's heading has none.
func (c *column) matchOwn(heading, own string) (factor float64, stated, ok bool) {
	for _, text := range splitList(own, "|") {
		rest, factor, stated := splitUnit(c.Measure, unitWords(c.Measure, text))
		if name := squash(heading); heading == text || name != "" && (name == squash(text) || name == strings.Join(rest, "")) {
			return factor, stated, true
		}
		if rest, factor, stated := splitUnit(c.Measure, unitWords(c.Measure, heading)); stated && strings.Join(rest, "") == squash(text) {
			return factor, true, true
		}
	}
	return 1, false, false
}
