package store

import (
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/internal/input/table"
)

// importTable is an input table as an import's statements need it.
type importTable struct {
	declared *table.Table
	removal
	key, values []string
	// same is the condition that the rows t and s have one key.
	same string
	// dated says that a file speaks only for the dates it spans.
	dated bool
}

func newImportTable(t *table.Table) importTable {
	it := importTable{declared: t, removal: removals[t]}
	var same []string
	for _, c := range t.Columns {
		if !c.Key {
			it.values = append(it.values, c.SQL)
			continue
		}
		pattern := "t.# = s.#"
		if !c.Required && c.Get() == nil {
			pattern = "coalesce(t.#::text, '') = coalesce(s.#::text, '')" // IS NOT DISTINCT FROM cannot be hashed
		}
		it.key, same = append(it.key, c.SQL), append(same, importColumns([]string{c.SQL}, pattern, ""))
	}
	it.same = strings.Join(same, " AND ")
	it.dated = slices.Contains(it.key, "delivery_date")
	return it
}

// removal has the exceptions to the rule that a file removes just the rows that it
// has dropped. In its conditions, t is the table's row and s a row of the file.
type removal struct {
	// displaced is another source's row that a row of the file makes void.
	displaced string
	// inUse is a row that must stay, for the reason given.
	inUse, because string
}

var removals = map[*table.Table]removal{
	table.Depots.Table: {inUse: `EXISTS (SELECT FROM fuelplan.trucks u WHERE u.depot = t.depot)`, because: "trucks belong to them"},
	table.Stations.Table: {
		inUse: `(EXISTS (SELECT FROM fuelplan.orders u WHERE u.station = t.station)
			OR EXISTS (SELECT FROM fuelplan.deliveries u WHERE u.station = t.station)
			OR EXISTS (SELECT FROM fuelplan.tanks u WHERE u.station = t.station)
			OR EXISTS (SELECT FROM fuelplan.manual_plans u WHERE u.station = t.station))`,
		because: "orders, deliveries, tanks or manual plans name them",
	},
	// A road listed one way serves both, which the router's way back would prevent.
	table.Roads.Table: {displaced: `t.source = '` + routedSource + `' AND t.from_site = s.to_site AND t.to_site = s.from_site`},
	// Two versions of a plan must not blend into one that nobody made.
	table.ManualPlans.Table: {
		displaced: `t.source IS NOT NULL AND t.delivery_date = s.delivery_date AND t.plan = s.plan AND (t.truck = s.truck OR t.station = s.station)`,
	},
}

// routedSource is the source of the roads that an OSRM server gave.
const routedSource = "osrm"

// importColumns writes a pattern for each column, with # standing for its quoted name and ? for the plain one.
func importColumns(columns []string, pattern, separator string) string {
	parts := make([]string, len(columns))
	for i, column := range columns {
		parts[i] = strings.NewReplacer("#", `"`+column+`"`, "?", column).Replace(pattern)
	}
	return strings.Join(parts, separator)
}
