package dayfile

import (
	"cmp"
	"math"
	"regexp"
	"strings"

	"github.com/fuelplan/fuelplan/solver/model"
)

// fill reads every row of a sheet into its table.
func fill[T any](c *cursor, table *Table[T], read func(*cursor) T) {
	table.open(c.src, c.names())
	for line := range c.lines() {
		table.add(line, read(c))
	}
}

func (c *cursor) readRows() {
	switch t := c.tables; c.src.kind {
	case depots:
		fill(c, &t.Depots, readDepot)
	case stations:
		fill(c, &t.Stations, readStation)
	case products:
		fill(c, &t.Products, readProduct)
	case trucks:
		fill(c, &t.Trucks, readTruck)
	case unavailable:
		fill(c, &t.Unavailable, readAbsence)
	case orders:
		fill(c, &t.Orders, readOrder)
	case roads:
		fill(c, &t.Roads, readRoad)
	case routed:
		c.readRouted()
	case zones:
		fill(c, &t.Zones, readZone)
	case manualPlans:
		fill(c, &t.ManualPlans, readManualStop)
	case pins:
		fill(c, &t.Pins, readPin)
	case deliveries:
		fill(c, &t.Deliveries, readDelivery)
	}
}

func readDepot(c *cursor) Depot {
	return Depot{model.Depot{
		Code: c.text("depot"), Name: c.text("name"), Position: c.position(), Products: c.codes("products"),
	}, cmp.Or(c.text("region"), DefaultRegion)}
}

func readStation(c *cursor) Station {
	return Station{model.Station{
		Code: c.text("station"), Name: c.text("name"), Position: c.position(),
		Opens: c.clock("opens"), Closes: c.clock("closes"), Service: optional(c, "service_minutes", model.Minutes),
		Trucks: c.codes("trucks"),
	}, cmp.Or(c.text("region"), DefaultRegion)}
}

func (c *cursor) position() *model.Position {
	lat, hasLat := c.real("lat")
	lon, hasLon := c.real("lon")
	if hasLat != hasLon && !c.failedLine(c.place("")) {
		c.fail(c.place(""), "give both lat and lon, or neither")
	}
	if !hasLat || !hasLon {
		return nil
	}
	return &model.Position{Lat: lat, Lon: lon}
}

var unNumber = regexp.MustCompile(`(?i)^(?:UN ?)?(\d)[., ]?(\d{3})(?:[.,]0+)?$`)

func readProduct(c *cursor) model.Product {
	p := model.Product{Code: c.text("product"), UNNumber: c.text("un_number")}
	// A spreadsheet takes 1202 for a quantity, and may write it as 1,202 or 1202.0.
	if m := unNumber.FindStringSubmatch(p.UNNumber); m != nil {
		p.UNNumber = m[1] + m[2]
	}
	if d := optional(c, "kg_per_litre", model.DensityOf); d != nil {
		if p.Density = *d; p.Density == 0 {
			c.fail(c.place("kg_per_litre"), "the density must be above 0; leave it empty if it is not known")
		}
	}
	return p
}

func readTruck(c *cursor) model.Truck {
	t := model.Truck{
		Code: c.text("truck"), Depot: c.text("depot"), Compartments: c.compartments(),
		Loading: model.Loading(strings.ToLower(c.text("loading"))),
		MinFill: optional(c, "min_fill", model.ShareOf), MaxFill: optional(c, "max_fill", model.ShareOf),
		Baffled: c.flag("baffled"), PayloadKg: c.integer("payload_kg", 1), Products: c.codes("products"),
		CostPerKm: optional(c, "cost_per_km", model.MoneyOf), CostPerHour: optional(c, "cost_per_hour", model.MoneyOf),
		FixedCost:  value(c, "fixed_cost", model.MoneyOf),
		ShiftStart: c.clock("shift_start"), ShiftEnd: c.clock("shift_end"), MaxTrips: int(c.integer("max_trips", 1)),
		MaxStops: model.NoStopLimit,
	}
	if !strings.EqualFold(c.text("max_stops"), "none") {
		t.MaxStops = int(c.integer("max_stops", 1))
	}
	return t
}

func (c *cursor) compartments() []model.Litres {
	f, cell := c.cell("compartments_litres")
	items := f.items(cell)
	if len(items) > model.MaxCompartments {
		c.failAt(f, "there are %d compartments, and the limit is %d", len(items), model.MaxCompartments)
		return nil
	}
	sizes := make([]model.Litres, len(items))
	for i, item := range items {
		litres, _ := c.whole(f, item)
		sizes[i] = model.Litres(litres)
		if i > 0 && f.factor == 1 && len(items[i-1]) < 3 && len(item) == 3 && !strings.ContainsAny(cell, "|;/,") {
			c.failAt(f, "%s may be one compartment or two; write no spaces inside a number, or part the compartments with |",
				quote(items[i-1]+" "+item))
		}
	}
	return sizes
}

func readAbsence(c *cursor) Absence {
	a := Absence{Truck: c.text("truck"), From: c.day("from"), To: c.day("to"), Reason: c.text("reason")}
	if a.To != "" && a.To < a.From {
		c.fail(c.place("to"), "%s is before %s", a.To, a.From)
	}
	return a
}

func readOrder(c *cursor) Order {
	o := Order{c.day("date"), model.Order{
		Station: c.text("station"), Product: c.text("product"), Litres: c.litres("litres", 0),
		MinLitres: c.litres("min_litres", 1), MaxLitres: c.litres("max_litres", 1), ReturnLitres: c.litres("return_litres", 0),
	}}
	c.orderTerms(&o)
	if o.Litres == 0 && o.ReturnLitres == 0 && !c.cells[c.place("return_litres")] {
		c.fail(c.place("litres"), "an order needs litres above 0, or return_litres above 0")
	}
	return o
}

// orderTerms reads the columns that a row of a grid can have too.
func (c *cursor) orderTerms(o *Order) {
	o.Priority, o.TopUp = int(c.integer("priority", math.MinInt32)), c.flag("top_up")
	o.Spread = optional(c, "spread", model.ShareOf)
}

func (c *cursor) litres(name string, least int64) model.Litres {
	return model.Litres(c.integer(name, least))
}

func readRoad(c *cursor) model.Road {
	return model.Road{
		From: c.site(c.text("from")), To: c.site(c.text("to")), Distance: value(c, "km", model.Kilometres),
		Toll: value(c, "toll", model.MoneyOf), Time: optional(c, "minutes", model.Minutes),
	}
}

func readZone(c *cursor) model.Zone {
	return model.Zone{
		From:  value(c, "from_km", model.Kilometres),
		PerM3: value(c, "per_m3", model.MoneyOf), PerM3Km: value(c, "per_m3_km", model.MoneyOf),
	}
}

func readManualStop(c *cursor) ManualStop {
	return ManualStop{
		Date: c.day("date"), Plan: c.text("plan"), Truck: c.text("truck"),
		Trip: max(1, int(c.integer("trip", 1))), Stop: int(c.integer("stop", 0)), Station: c.text("station"),
	}
}

func readPin(c *cursor) Pin {
	return Pin{c.day("date"), model.Pin{Station: c.text("station"), Truck: c.text("truck")}}
}

func readDelivery(c *cursor) Delivery {
	return Delivery{Date: c.day("date"), Station: c.text("station"), Product: c.text("product"), Litres: c.litres("litres", 0)}
}
