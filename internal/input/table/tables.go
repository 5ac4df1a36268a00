package table

import (
	"regexp"
	"strings"

	"github.com/fuelplan/fuelplan/solver/model"
)

// All lists the tables, each after those that its foreign keys name.
var All = []*Table{
	Depots.Table, Stations.Table, Products.Table, Trucks.Table, Unavailable.Table, Roads.Table, Zones.Table,
	Supply.Table, Hours.Table, Shifts.Table, Changeovers.Table,
	Orders.Table, Deliveries.Table, ManualPlans.Table, Pins.Table, Tanks.Table, Readings.Table,
}

// Depots are where trucks load or park.
var Depots = declare(Table{Name: "depots", Names: "depot, αποθήκες", Row: "the depot", Lasting: true}, func(d *Depot) []Column {
	return []Column{
		depot(&d.Code).refers("").key(),
		siteName(&d.Name), lat(&d.Position), lon(&d.Position),
		may("products", Text, &d.Products, "").refers(ProductCodes),
		region(&d.Region),
		may("loads", Flag, negated{&d.Yard}, ""),
		may("bays", Count, &d.Bays, "loading bays").positive(),
		may("load_minutes", Duration, &d.LoadTime, "load, load time, loading time"),
		flow(&d.LitresPerMinute, "loading rate"),
	}
}).checked(func(d *Depot) (string, string) { return checkPosition(d.Position) })

// Stations are the places that order fuel.
var Stations = declare(Table{Name: "stations", Names: "station, πρατήρια, σταθμοί", Row: "the station", Lasting: true}, func(s *Station) []Column {
	return []Column{
		station(&s.Code).refers("").key(),
		siteName(&s.Name), lat(&s.Position), lon(&s.Position),
		opens(&s.Opens), closes(&s.Closes),
		may("service_minutes", Duration, &s.Service, "service, service time"),
		may("trucks", Text, &s.Trucks, "").refers(TruckCodes),
		region(&s.Region),
	}
}).checked(func(s *Station) (string, string) { return checkPosition(s.Position) })

// Products describe the fuels.
var Products = declare(Table{Name: "products", Names: "προϊόντα", Row: "the product", Lasting: true}, func(p *model.Product) []Column {
	return []Column{
		product(&p.Code).refers("").key(),
		may("kg_per_litre", Density, &p.Density, "kg per liter, density, kg/l").positive(),
		may("un_number", Text, &p.UNNumber, "un, un no").tidied(unNumber).byDefault(""),
		may("apart_from", Text, &p.ApartFrom, "").refers(ProductCodes),
	}
})

// Trucks are the fleet.
var Trucks = declare(Table{Name: "trucks", Names: "fleet, φορτηγά, βυτιοφόρα", Row: "the truck"}, func(t *model.Truck) []Column {
	return []Column{
		truck(&t.Code).refers("").key(),
		depot(&t.Depot),
		need("compartments_litres", Volume, &t.Compartments, "compartments, διαμερίσματα"),
		may("loading", Text, &t.Loading, "").tidied(strings.ToLower).byDefault(model.Compartments),
		may("min_fill", Share, &t.MinFill, "minimum fill"),
		may("max_fill", Share, &t.MaxFill, "maximum fill"),
		may("baffled", Flag, &t.Baffled, ""),
		may("payload_kg", Weight, &t.PayloadKg, "payload").positive(),
		may("products", Text, &t.Products, "").refers(ProductCodes),
		may("cost_per_km", PerDistance, &t.CostPerKm, ""),
		may("cost_per_hour", Amount, &t.CostPerHour, "cost/hour"),
		may("fixed_cost", Amount, &t.FixedCost, ""),
		may("shift_start", Clock, &t.ShiftStart, ""),
		may("shift_end", Clock, &t.ShiftEnd, ""),
		may("max_trips", Count, &t.MaxTrips, "").positive().byDefault(1.0),
		may("max_stops", Count, stopLimit{&t.MaxStops}, "").positive().orWord("none"),
		may("shell_litres", Volume, &t.Shells, "shell, shells"),
		may("dedicated", Text, byCompartment{&t.Dedicated}, "").refers(ProductCodes),
		may("last_products", Text, byCompartment{&t.LastProducts}, "").refers(ProductCodes),
		may("loads_at", Text, &t.LoadsAt, "").refers(DepotCodes),
		flow(&t.LitresPerMinute, "unloading rate, pump rate"),
		may("max_duty_minutes", Duration, &t.MaxDuty, "max duty").positive(),
	}
})

// Unavailable has the dates on which trucks are off the road.
var Unavailable = declare(Table{Name: "unavailable", Row: "this period of the truck"}, func(a *Absence) []Column {
	return []Column{
		truck(&a.Truck).key(),
		need("from", Date, &a.From, "from date, από").inSQL("from_date").key(),
		need("to", Date, &a.To, "to date, until, έως").inSQL("to_date").key(),
		may("reason", Text, &a.Reason, "").byDefault(""),
	}
}).checked(func(a *Absence) (column, fault string) {
	if a.To < a.From {
		fault = a.To + " is before " + a.From
	}
	return "to", fault
})

// Roads join the sites.
var Roads = declare(Table{Name: "roads", Names: "distances, αποστάσεις", Lasting: true}, func(r *model.Road) []Column {
	return []Column{
		need("from", Text, &r.From, "origin, από").refers(SiteCodes).inSQL("from_site").key(),
		need("to", Text, &r.To, "destination, προς").refers(SiteCodes).inSQL("to_site").key(),
		need("km", Distance, &r.Distance, "kilometres, kilometers, distance, απόσταση, χλμ"),
		may("toll", Amount, &r.Toll, "tolls, διόδια"),
		may("minutes", Duration, &r.Time, "time, duration, λεπτά"),
	}
})

// Zones are the freight tariff.
var Zones = declare(Table{Name: "zones", Names: "ζώνες", Whole: true}, func(z *model.Zone) []Column {
	return []Column{
		need("from_km", Distance, &z.From, "from").key(),
		need("per_m3", PerVolume, &z.PerM3, ""),
		may("per_m3_km", Amount, &z.PerM3Km, ""),
	}
})

// Supply has the depots' prices and allocations.
var Supply = declare(Table{Name: "supply", Names: "supplies", Row: "this product of the depot"}, func(s *model.Supply) []Column {
	return []Column{
		depot(&s.Depot).key(), product(&s.Product).key(), oneDate(&s.Date),
		may("price_per_m3", PerVolume, &s.PerM3, "price"),
		may("available_litres", Volume, &s.Available, "available, allocation"),
	}
})

// Hours say when sites are open.
var Hours = declare(Table{Name: "hours", Names: "opening hours, ωράρια", Row: "this opening of the site"}, func(h *model.Hours) []Column {
	return []Column{
		need("site", Text, &h.Site, "site code, station, depot").refers(SiteCodes).key(),
		days(&h.Days), oneDate(&h.Date), opens(&h.Opens).also("from, open from, start").key(), closes(&h.Closes).also("to, until, open until, end"),
	}
})

// Shifts are the drivers' turns on the trucks.
var Shifts = declare(Table{Name: "shifts", Names: "βάρδιες", Row: "this shift of the truck"}, func(s *model.Shift) []Column {
	return []Column{
		truck(&s.Truck).key(),
		need("start", Clock, &s.Start, "shift start, starts, start time, from").key(),
		need("end", Clock, &s.End, "shift end, ends, end time, finish, to"),
		days(&s.Days),
		may("driver", Text, &s.Driver, "driver name, οδηγός"),
	}
})

// Changeovers say what a change of product in a compartment takes.
var Changeovers = declare(Table{Name: "changeovers", Row: "this changeover"}, func(c *model.Changeover) []Column {
	return []Column{
		need("from_product", Text, &c.From, "from").refers(ProductCodes).key(),
		need("to_product", Text, &c.To, "to").refers(ProductCodes).key(),
		may("cost", Amount, costOrNever{c}, "").orWord(never),
		may("minutes", Duration, &c.Time, "time, duration, λεπτά"),
	}
})

// Orders are the order book.
var Orders = declare(Table{Name: "orders", Names: "order, παραγγελίες", Repeats: true}, func(o *Order) []Column {
	return []Column{
		deliveryDate(&o.Date), station(&o.Station).key(), product(&o.Product).key(), litres(&o.Litres),
		may("min_litres", Volume, &o.MinLitres, "min, minimum").positive(),
		may("max_litres", Volume, &o.MaxLitres, "max, maximum").positive(),
		may("return_litres", Volume, &o.ReturnLitres, "return, returns"),
		may("priority", Count, &o.Priority, "προτεραιότητα").signed(),
		may("top_up", Flag, &o.TopUp, ""),
		may("spread", Share, &o.Spread, ""),
		tank(&o.Tank).optional(),
		may("not_before", Clock, &o.NotBefore, ""),
		may("not_after", Clock, &o.NotAfter, ""),
		may("ready_at", Clock, &o.ReadyAt, ""),
		may("latest_date", Date, &o.LatestDate, ""),
	}
}).checked(func(o *Order) (column, fault string) {
	if o.LatestDate != "" && o.LatestDate < o.Date {
		return "latest_date", o.LatestDate + " is before the delivery date, " + o.Date
	}
	if o.Litres == 0 && o.ReturnLitres == 0 {
		fault = "an order needs litres above 0, or return_litres above 0"
	}
	return "litres", fault
})

// HistoryLength is how many of a station's latest deliveries describe a top-up.
const HistoryLength = 50

// Deliveries are what was really delivered.
var Deliveries = declare(Table{Name: "deliveries", Names: "παραδόσεις", Repeats: true}, func(d *Delivery) []Column {
	return []Column{
		deliveryDate(&d.Date), station(&d.Station).key(), product(&d.Product).key(), litres(&d.Litres),
		tank(&d.Tank).optional(), may("time", Clock, &d.Time, "delivery time, ώρα"),
	}
})

// ManualPlans are the dispatchers' own plans.
var ManualPlans = declare(Table{Name: "manual_plans", Names: "manual plan, manual", Row: "this stop of the trip"}, func(s *ManualStop) []Column {
	return []Column{
		deliveryDate(&s.Date),
		need("plan", Text, &s.Plan, "plan name").key(),
		truck(&s.Truck).loosely().key(), // a manual plan outlives its trucks, and is then shown as breaking a rule
		may("trip", Count, &s.Trip, "").positive().byDefault(1.0).key(),
		need("stop", Count, &s.Stop, "").key(),
		station(&s.Station),
		depot(&s.Depot).optional().loosely(),
	}
})

// Pins tie stations to trucks.
var Pins = declare(Table{Name: "pins", Row: "the station's pin for this date"}, func(p *Pin) []Column {
	return []Column{deliveryDate(&p.Date), station(&p.Station).key(), truck(&p.Truck)}
})

// The columns that several tables have.

// DeliveryDate has the headings that win over a bare "date", which is then the date of ordering.
const DeliveryDate = "delivery date, delivery day, date of delivery, deliver on, requested delivery date, deliv date, " +
	"ημερομηνία παράδοσης, lieferdatum, date de livraison, fecha de entrega, data di consegna"

func deliveryDate(date *string) Column {
	return need("date", Date, date, "ημερομηνία, "+DeliveryDate).inSQL("delivery_date").key()
}

func oneDate(date *string) Column { return may("date", Date, date, "ημερομηνία").key() }

func days(days *model.Weekdays) Column {
	return may("days", Days, days, "day, weekday, weekdays, ημέρες").key()
}

func opens(at **model.Clock) Column { return may("opens", Clock, at, "opens at, opening time, open") }

func closes(at **model.Clock) Column {
	return may("closes", Clock, at, "closes at, closing time, close")
}

func flow(rate *float64, headings string) Column {
	return may("litres_per_minute", Flow, rate, headings).positive()
}

func depot(code *string) Column {
	return need("depot", Text, code, "depot code, depot id, αποθήκη, αμαξοστάσιο").refers(DepotCodes)
}

func station(code *string) Column {
	return need("station", Text, code, "stations, station code, station id, customer, ship to, row labels, πρατήριο, σταθμός, σταθμοί").refers(StationCodes)
}

func truck(code *string) Column {
	return need("truck", Text, code, "truck code, truck id, vehicle, tanker, φορτηγό, βυτιοφόρο").refers(TruckCodes)
}

func product(code *string) Column {
	return need("product", Text, code, "product code, material, article, grade, fuel, fuel type, προϊόν, καύσιμο").refers(ProductCodes)
}

func litres(litres *model.Litres) Column {
	return need("litres", Volume, litres, "liters, λίτρα, quantity, qty, order quantity, order qty, amount, volume, ordered, delivered, ποσότητα")
}

func siteName(name *string) Column {
	return may("name", Text, name, "station name, depot name, όνομα, επωνυμία").byDefault("")
}

func lat(p **model.Position) Column { return may("lat", Degrees, coordinate{p, false}, "latitude") }

func lon(p **model.Position) Column {
	return may("lon", Degrees, coordinate{p, true}, "longitude, lng, long")
}

func region(name *string) Column { return may("region", Text, name, "").byDefault(DefaultRegion) }

var unDigits = regexp.MustCompile(`(?i)^(?:UN ?)?(\d)[., ]?(\d{3})(?:[.,]0+)?$`)

// unNumber undoes what a spreadsheet does to 1202, which it may write as 1,202 or 1202.0.
func unNumber(cell string) string { return unDigits.ReplaceAllString(cell, "$1$2") }
