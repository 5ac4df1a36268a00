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
		k.columns = append(k.columns, column{c, words(c.Name + "," + c.Headings)})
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
	orders, roads, deliveries = kindNamed("orders"), kindNamed("roads"), kindNamed("deliveries")
)

// unit is a unit that a heading or a cell may name, as a multiple of the
// measure's own. A factor of 0 marks one that is known and not accepted.
type unit struct {
	measure table.Measure
	factor  float64
	names   map[string]bool
}

var units = []unit{
	{table.Volume, 1, words("l, lt, ltr, litre, litres, liter, liters, λίτρα")},
	{table.Volume, 1000, words("m3, cbm, cubic metres, cubic meters, κυβικά, κυβικά μέτρα")},
	{table.Volume, 0, words("gal, gallons, kg, t, tonnes, tons, hl")},
	{table.Distance, 1, words("km, kilometres, kilometers, χλμ, χιλιόμετρα")},
	{table.Distance, 0.001, words("m, metres, meters, μέτρα")},
	{table.Distance, 1.609344, words("mi, miles")},
	{table.Duration, 1, words("min, mins, minutes, λεπτά")},
	{table.Duration, 60, words("h, hours, ώρες")},
	{table.Duration, 1.0 / 60, words("s, sec, seconds")},
	{table.Weight, 1, words("kg")},
	{table.Weight, 1000, words("t, tonnes")},
	{table.Amount, 1, words("eur, euro, euros, ευρώ")},
	{table.Rate, 1, words("eur, euro, euros, ευρώ")},
	{table.Density, 1, words("kg/l")},
	{table.Density, 0.001, words("kg/m3")},
	{table.Flow, 1, words("l/min, lpm")},
	{table.Degrees, 1, words("deg, degrees")},
}

// factorOf looks up a unit by its squashed name.
func factorOf(m table.Measure, name string) (factor float64, known bool) {
	for _, u := range units {
		if u.measure == m && u.names[name] {
			return u.factor, true
		}
	}
	return 0, false
}

// splitUnit takes a unit off the end of folded words: "min litres" gives "min" and 1.
func splitUnit(m table.Measure, folded []string) (rest []string, factor float64, found bool) {
	for n := min(2, len(folded)); n > 0; n-- {
		cut := len(folded) - n
		if factor, known := factorOf(m, strings.Join(folded[cut:], "")); known {
			return folded[:cut], factor, true
		}
	}
	return folded, 1, false
}

// match reports whether a heading names the column, and whether it states a unit.
func (c *column) match(heading string) (factor float64, stated, ok bool) {
	folded := strings.Fields(fold(heading))
	rest, factor, stated := splitUnit(c.Measure, folded)
	stem := strings.Join(rest, "")
	switch {
	case c.aliases[strings.Join(folded, "")]:
		if c.Measure == table.Share && strings.Contains(heading, "%") {
			return 0.01, true, true
		}
		return factor, stated || squash(heading) == squash(c.Name), true
	case stated && stem == "":
		return factor, true, c.Name == "litres" && factor != 0 || c.Name == "km"
	case stated:
		return factor, true, c.aliases[stem] || c.aliases[strings.TrimSuffix(stem, "in")]
	}
	// A remark in brackets is passed over, unless it could be the unit of a number.
	before, _, remark := strings.Cut(heading, "(")
	return 1, false, remark && c.Measure < table.Count && c.aliases[squash(before)]
}
