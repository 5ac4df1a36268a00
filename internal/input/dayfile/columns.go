package dayfile

import (
	"slices"
	"strings"
)

// measure is what a column holds.
type measure int

const (
	text measure = iota
	date
	clock
	// The rest are numbers.
	count
	volume
	distance
	duration
	weight
	amount  // of money
	rate    // of money for a km, an hour or a cubic metre
	share   // from 0 to 1
	density // kg a litre
	degrees
)

// column is a column of a table.
type column struct {
	name     string
	measure  measure
	required bool
	// aliases are other headings for it, squashed and without a unit.
	aliases map[string]bool
}

func need(name string, m measure, aliases string) column {
	c := may(name, m, aliases)
	c.required = true
	return c
}

func may(name string, m measure, aliases string) column {
	return column{name: name, measure: m, aliases: words(name + "," + aliases)}
}

// kind is a kind of table.
type kind struct {
	name    string
	names   map[string]bool // of its file or sheet
	columns []column
}

var (
	dateColumn    = need("date", date, "delivery date, ημερομηνία, ημερομηνία παράδοσης")
	depotColumn   = need("depot", text, "depot code, depot id, αποθήκη, αμαξοστάσιο")
	stationColumn = need("station", text, "stations, station code, station id, customer, πρατήριο, σταθμός, σταθμοί")
	truckColumn   = need("truck", text, "truck code, truck id, vehicle, tanker, φορτηγό, βυτιοφόρο")
	productColumn = need("product", text, "product code, fuel, fuel type, προϊόν, καύσιμο")
	litresColumn  = need("litres", volume, "liters, λίτρα, quantity, qty, amount, volume, ordered, delivered, ποσότητα")
	siteColumns   = []column{
		may("name", text, "station name, depot name, όνομα, επωνυμία"),
		may("lat", degrees, "latitude"), may("lon", degrees, "longitude, lng, long"),
		may("region", text, ""),
	}
)

// The kinds, in the order in which they are read.
var (
	depots   = &kind{"depots", words("depots, depot, αποθήκες"), slices.Concat([]column{depotColumn, may("products", text, "")}, siteColumns)}
	stations = &kind{"stations", words("stations, station, πρατήρια, σταθμοί"), slices.Concat([]column{
		stationColumn, may("opens", clock, "opens at, opening time"), may("closes", clock, "closes at, closing time"),
		may("service_minutes", duration, "service, service time"), may("trucks", text, ""),
	}, siteColumns)}
	products = &kind{"products", words("products, προϊόντα"), []column{
		productColumn, may("kg_per_litre", density, "kg per liter, density, kg/l"), may("un_number", text, "un, un no"),
	}}
	trucks = &kind{"trucks", words("trucks, fleet, φορτηγά, βυτιοφόρα"), []column{
		truckColumn, depotColumn, need("compartments_litres", volume, "compartments, διαμερίσματα"),
		may("loading", text, ""), may("min_fill", share, "minimum fill"), may("max_fill", share, "maximum fill"),
		may("baffled", text, ""), may("payload_kg", weight, "payload"), may("products", text, ""),
		may("cost_per_km", rate, "cost/km"), may("cost_per_hour", rate, "cost/hour"), may("fixed_cost", amount, ""),
		may("shift_start", clock, ""), may("shift_end", clock, ""), may("max_trips", count, ""), may("max_stops", count, ""),
	}}
	unavailable = &kind{"unavailable", words("unavailable"), []column{
		truckColumn, need("from", date, "from date, από"), need("to", date, "to date, until, έως"), may("reason", text, ""),
	}}
	orders = &kind{"orders", words("orders, order, παραγγελίες"), []column{
		dateColumn, stationColumn, productColumn, litresColumn,
		may("min_litres", volume, "min, minimum"), may("max_litres", volume, "max, maximum"), may("return_litres", volume, "return, returns"),
		may("priority", count, "προτεραιότητα"), may("top_up", text, ""), may("spread", share, ""),
	}}
	roads = &kind{"roads", words("roads, distances, αποστάσεις"), []column{
		need("from", text, "origin, από"), need("to", text, "destination, προς"),
		need("km", distance, "kilometres, kilometers, distance, απόσταση, χλμ"),
		may("toll", amount, "tolls, διόδια"), may("minutes", duration, "time, duration, λεπτά"),
	}}
	// tolls and minutes exist only as matrices, which add to the roads.
	tolls   = &kind{name: "tolls", names: words("tolls, διόδια")}
	minutes = &kind{name: "minutes", names: words("minutes, λεπτά")}
	routed  = &kind{"roads_osrm", words("roads osrm"), roads.columns}
	zones   = &kind{"zones", words("zones, ζώνες"), []column{
		need("from_km", distance, "from"), need("per_m3", rate, ""), may("per_m3_km", rate, ""),
	}}
	manualPlans = &kind{"manual_plans", words("manual plans, manual plan, manual"), []column{
		dateColumn, need("plan", text, "plan name"), truckColumn, may("trip", count, ""), need("stop", count, ""), stationColumn,
	}}
	pins       = &kind{"pins", words("pins"), []column{dateColumn, stationColumn, truckColumn}}
	deliveries = &kind{"deliveries", words("deliveries, παραδόσεις"), []column{dateColumn, stationColumn, productColumn, litresColumn}}

	kinds = []*kind{depots, stations, products, trucks, unavailable, orders, roads, tolls, minutes, routed, zones, manualPlans, pins, deliveries}
)

// unit is a unit that a heading or a cell may name, as a multiple of the
// measure's own. A factor of 0 marks one that is known and not accepted.
type unit struct {
	measure measure
	factor  float64
	names   map[string]bool
}

var units = []unit{
	{volume, 1, words("l, lt, ltr, litre, litres, liter, liters, λίτρα")},
	{volume, 1000, words("m3, cbm, cubic metres, cubic meters, κυβικά, κυβικά μέτρα")},
	{volume, 0, words("gal, gallons, kg, t, tonnes, tons, hl")},
	{distance, 1, words("km, kilometres, kilometers, χλμ, χιλιόμετρα")},
	{distance, 0.001, words("m, metres, meters, μέτρα")},
	{distance, 1.609344, words("mi, miles")},
	{duration, 1, words("min, mins, minutes, λεπτά")},
	{duration, 60, words("h, hours, ώρες")},
	{duration, 1.0 / 60, words("s, sec, seconds")},
	{weight, 1, words("kg")},
	{weight, 1000, words("t, tonnes")},
	{amount, 1, words("eur, euro, euros, ευρώ")},
	{rate, 1, words("eur, euro, euros, ευρώ")},
	{density, 1, words("kg/l")},
	{density, 0.001, words("kg/m3")},
	{degrees, 1, words("deg, degrees")},
}

// factorOf looks up a unit by its squashed name.
func factorOf(m measure, name string) (factor float64, known bool) {
	for _, u := range units {
		if u.measure == m && u.names[name] {
			return u.factor, true
		}
	}
	return 0, false
}

// splitUnit takes a unit off the end of folded words: "min litres" gives "min" and 1.
func splitUnit(m measure, folded []string) (rest []string, factor float64, found bool) {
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
	rest, factor, stated := splitUnit(c.measure, folded)
	stem := strings.Join(rest, "")
	switch {
	case c.aliases[strings.Join(folded, "")]:
		if c.measure == share && strings.Contains(heading, "%") {
			return 0.01, true, true
		}
		return factor, stated || squash(heading) == squash(c.name), true
	case stated && stem == "":
		return factor, true, c.name == "litres" && factor != 0 || c.name == "km"
	case stated:
		return factor, true, c.aliases[stem] || c.aliases[strings.TrimSuffix(stem, "in")]
	}
	// A remark in brackets is passed over, unless it could be the unit of a number.
	before, _, remark := strings.Cut(heading, "(")
	return 1, false, remark && c.measure < count && c.aliases[squash(before)]
}
