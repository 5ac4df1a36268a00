package model

// Freight is the tariff for carrying litres from a depot to a station's site.
func (d *Day) Freight(depot, site int, litres Litres) Money {
	if len(d.zones) == 0 {
		return 0
	}
	leg, _ := d.Leg(depot, site)
	var perM3 Money
	for _, zone := range d.zones {
		if zone.From <= leg.Distance {
			perM3 = zone.PerM3 + zone.PerM3Km.times(int64(leg.Distance), 1000)
		}
	}
	return perM3.times(int64(litres), 1000)
}
