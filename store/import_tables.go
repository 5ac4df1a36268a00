package store

import "strings"

// importTable says how the rows of an input table are told apart and who may remove them.
// In its conditions, t is the table's row and s a row of the file.
type importTable struct {
	name        string
	key, values []string
	// repeats says that rows may share a key, and are told apart by an id.
	repeats bool
	// dated says that a file speaks only for the dates it spans.
	dated bool
	// whole says that the table is one thing, which a file replaces.
	whole bool
	// lasting says that a row left over does no harm, and its loss would. A copy of
	// the file in another folder then stands in for it only if it has every row.
	lasting bool
	// displaced is another source's row that a row of the file makes void.
	displaced string
	// inUse is a row that must stay, for the reason given.
	inUse, because string
}

// importTables is in the order of the foreign keys.
var importTables = []importTable{
	{
		name: "depots", key: []string{"depot"}, values: strings.Fields("name lat lon products region"), lasting: true,
		inUse: `EXISTS (SELECT FROM fuelplan.trucks u WHERE u.depot = t.depot)`, because: "trucks belong to them",
	},
	{
		name: "stations", key: []string{"station"}, lasting: true,
		values: strings.Fields("name lat lon opens closes service_minutes trucks region"),
		inUse: `(EXISTS (SELECT FROM fuelplan.orders u WHERE u.station = t.station)
			OR EXISTS (SELECT FROM fuelplan.deliveries u WHERE u.station = t.station)
			OR EXISTS (SELECT FROM fuelplan.manual_plans u WHERE u.station = t.station))`,
		because: "orders, deliveries or manual plans name them",
	},
	{name: "products", key: []string{"product"}, values: strings.Fields("kg_per_litre un_number"), lasting: true},
	{
		name: "trucks", key: []string{"truck"},
		values: strings.Fields(`depot compartments_litres loading min_fill max_fill baffled payload_kg products
			cost_per_km cost_per_hour fixed_cost shift_start shift_end max_trips max_stops`),
	},
	{name: "unavailable", key: strings.Fields("truck from_date to_date"), values: []string{"reason"}},
	{
		name: "roads", key: strings.Fields("from_site to_site"), values: strings.Fields("km toll minutes"), lasting: true,
		// A road listed one way serves both, which the router's way back would prevent.
		displaced: `t.source = '` + routedSource + `' AND t.from_site = s.to_site AND t.to_site = s.from_site`,
	},
	{name: "zones", key: []string{"from_km"}, values: strings.Fields("per_m3 per_m3_km"), whole: true},
	{
		name: "orders", key: strings.Fields("delivery_date station product"), repeats: true, dated: true,
		values: strings.Fields("litres min_litres max_litres return_litres priority top_up spread"),
	},
	{name: "deliveries", key: strings.Fields("delivery_date station product"), values: []string{"litres"}, repeats: true, dated: true},
	{
		name: "manual_plans", key: strings.Fields("delivery_date plan truck trip stop"), values: []string{"station"}, dated: true,
		// Two versions of a plan must not blend into one that nobody made.
		displaced: `t.source IS NOT NULL AND t.delivery_date = s.delivery_date AND t.plan = s.plan AND (t.truck = s.truck OR t.station = s.station)`,
	},
	{name: "pins", key: strings.Fields("delivery_date station"), values: []string{"truck"}, dated: true},
}

// routedSource is the source of the roads that an OSRM server gave.
const routedSource = "osrm"

// importColumns writes a pattern for each column, with # standing for its name.
func importColumns(columns []string, pattern, separator string) string {
	parts := make([]string, len(columns))
	for i, column := range columns {
		parts[i] = strings.ReplaceAll(pattern, "#", column)
	}
	return strings.Join(parts, separator)
}
