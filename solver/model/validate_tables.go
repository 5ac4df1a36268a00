package model

func (d *Day) validateSites(f *Faults) {
	enter := func(at row, column, code string, index int) {
		at.require(code != "", column, "the code is empty")
		if _, taken := d.sites[code]; taken {
			at.fail(column, "the code is used twice; depots and stations share one set of codes")
			return
		}
		d.sites[code] = index
	}
	for i, depot := range d.Depots {
		at := f.row("depots", i, "depot", depot.Code)
		enter(at, "depot", depot.Code, i)
		at.position(depot.Position)
		at.require(depot.Bays >= 0, "bays", "bays must be at least 1")
		at.duration("load_minutes", or(depot.LoadTime, 0))
		at.rate(depot.LitresPerMinute)
	}
	for i, station := range d.Stations {
		at := f.row("stations", i, "station", station.Code)
		enter(at, "station", station.Code, len(d.Depots)+i)
		at.position(station.Position)
		at.hours(d.Date != "", "the opening window", "closes", station.Opens, station.Closes)
		at.duration("service_minutes", or(station.Service, 0))
	}
	if n := len(d.Depots) + len(d.Stations); len(d.Matrix) != 0 && len(d.Matrix) != n*n {
		f.row("matrix", 0, "table", "matrix").fail("", "%d sites need %d distances, not %d", n, n*n, len(d.Matrix))
	}
	for i, metres := range d.Matrix {
		if metres < 0 || Metres(metres) > MaxDistance {
			f.row("matrix", i, "table", "matrix").fail("", "distance %d is not from 0 to %d", metres, MaxDistance)
			break
		}
	}
}

func (d *Day) validateProducts(f *Faults) {
	keptApart := map[string]bool{}
	for i, product := range d.Products {
		at := f.row("products", i, "product", product.Code)
		_, twice := d.densities[product.Code]
		at.require(!twice, "product", "it is listed twice")
		at.require(product.Density >= 0 && product.Density <= 25_000, "kg_per_litre", "kg_per_litre must be above 0 and at most 25 (diesel is about 0.84)")
		d.densities[product.Code] = product.Density
		d.validateApart(at, product, keptApart)
	}
}

func (d *Day) validateTrucks(f *Faults) {
	rostered := map[string]bool{}
	for _, shift := range d.Shifts {
		rostered[shift.Truck] = true
	}
	for i, t := range d.Trucks {
		at := f.row("trucks", i, "truck", t.Code)
		if i == MaxTrucks {
			at.fail("truck", "the fleet is over the limit of %d trucks", MaxTrucks)
			return
		}
		_, twice := d.trucks[t.Code]
		at.require(t.Code != "", "truck", "the code is empty")
		at.require(!twice, "truck", "it is listed twice")
		d.trucks[t.Code] = i
		at.require(d.isDepot(t.Depot), "depot", "depot %q is not among the depots", t.Depot)

		at.require(len(t.Compartments) >= 1 && len(t.Compartments) <= MaxCompartments,
			"compartments_litres", "it has %d compartments; the limit is 1 to %d", len(t.Compartments), MaxCompartments)
		for n, size := range t.Compartments[:min(len(t.Compartments), MaxCompartments)] {
			at.require(size > 0 && size <= MaxLitres, "compartments_litres", "compartment %d must hold from 1 l to %s", n+1, MaxLitres)
		}
		plain := t.Loading == "" || t.Loading == Compartments
		at.require(plain || t.Loading == Metered || t.Loading == Bulk,
			"loading", "loading %q is none of %s, %s and %s", t.Loading, Compartments, Metered, Bulk)
		at.fills(or(t.MinFill, 0), or(t.MaxFill, Whole))
		if least, most := or(t.MinFill, d.Rules.MinFill), or(t.MaxFill, d.Rules.MaxFill); t.MinFill != nil || t.MaxFill != nil {
			at.require(!plain || d.Rules.FillRule == ADRRule || least <= most, "max_fill", "max_fill %s is below min_fill %s", most, least)
		}
		at.require(t.PayloadKg >= 0 && t.PayloadKg <= int64(MaxLitres), "payload_kg", "payload_kg must be from 1 to %d", int64(MaxLitres))

		at.money("cost_per_km", or(t.CostPerKm, 0))
		at.money("cost_per_hour", or(t.CostPerHour, 0))
		at.money("fixed_cost", t.FixedCost)
		at.hours(d.Date != "", "the shift", "shift_end", t.ShiftStart, t.ShiftEnd)
		at.require(t.MaxTrips >= 0 && t.MaxTrips <= MaxTrips, "max_trips", "max_trips must be from 1 to %d", MaxTrips)
		at.require(t.MaxTrips <= 1 || t.ShiftEnd != nil || rostered[t.Code] || t.MaxDuty > 0 || d.Rules.DriverHours != "", "max_trips",
			"max_trips is %d but there is no shift; a second trip needs shift_start and shift_end, rows in shifts, or max_duty_minutes", t.MaxTrips)
		at.duration("max_duty_minutes", t.MaxDuty)
		d.validateLoading(at, &t)
		if t.MaxStops != 0 {
			at.stops(t.MaxStops)
		}
	}
}

func (d *Day) validateOrders(f *Faults) {
	ordering := map[string]bool{}
	for i, o := range d.Orders {
		at := f.row("orders", i, "order of station", o.Station)
		_, known := d.StationSite(o.Station)
		at.require(known, "station", "the station is not among the stations")
		at.require(o.Product != "", "product", "the product is empty")
		at.require(o.Litres >= 0 && o.Litres <= MaxLitres, "litres", "litres must be from 1 l to %s", MaxLitres)
		at.require(o.ReturnLitres >= 0 && o.ReturnLitres <= MaxLitres, "return_litres", "return_litres must be from 0 to %s", MaxLitres)
		at.require(o.MinLitres >= 0 && o.MinLitres <= max(o.Litres, 0), "min_litres", "min_litres %s excludes the %s ordered", o.MinLitres, o.Litres)
		at.require(o.MaxLitres == 0 || o.MaxLitres >= o.Litres, "max_litres", "max_litres %s excludes the %s ordered", o.MaxLitres, o.Litres)
		at.require(o.MaxLitres <= MaxLitres, "max_litres", "max_litres is over the limit of %s", MaxLitres)
		at.require(or(o.Spread, 0) >= 0 && or(o.Spread, 0) <= Whole, "spread", "spread must be from 0 to 1")
		at.hours(d.Date != "", "the order's window", "not_after", o.NotBefore, o.NotAfter)
		at.hours(d.Date != "", "ready_at", "ready_at", o.ReadyAt, nil)
		at.date("latest_date", o.LatestDate)
		at.money("later_cost", or(o.LaterCost, 0))
		at.money("deviation_cost", or(o.DeviationCost, 0))
		if ordering[o.Station] = true; len(ordering) > MaxStations {
			at.fail("station", "more than %d stations order on one date, which is the limit; plan them as separate regions", MaxStations)
			return
		}
	}
}

func (d *Day) validateRoads(f *Faults) {
	for i, road := range d.Roads {
		at := row{f, "roads", i, func() string { return "road from " + road.From + " to " + road.To + ": " }}
		from, knownFrom := d.sites[road.From]
		to, knownTo := d.sites[road.To]
		if !knownFrom {
			at.fail("from", "%q is neither a depot nor a station", road.From)
		}
		if !knownTo {
			at.fail("to", "%q is neither a depot nor a station", road.To)
		}
		if road.Distance < 0 || road.Distance > MaxDistance {
			at.fail("km", "km must be from 0 to %.0f", MaxDistance.Km())
		}
		at.money("toll", road.Toll)
		at.duration("minutes", or(road.Time, 0))
		if knownFrom && knownTo && !d.roads.add(from, to, i) {
			at.fail("to", "it is listed twice")
		}
	}
}

func (d *Day) validateZones(f *Faults) {
	starts := map[Metres]bool{}
	for i, zone := range d.Zones {
		at := f.row("zones", i, "zone from km", decimal(int64(zone.From), 3))
		at.require(zone.From >= 0 && zone.From <= MaxDistance, "from_km", "from_km must be from 0 to %.0f", MaxDistance.Km())
		at.require(!starts[zone.From], "from_km", "it is listed twice")
		starts[zone.From] = true
		at.money("per_m3", zone.PerM3)
		at.money("per_m3_km", zone.PerM3Km)
	}
}
