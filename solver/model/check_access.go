package model

// MayEnter reports whether the station at a site admits the truck.
func (d *Day) MayEnter(truck, site int) bool {
	return listed(d.Station(site).Trucks, d.Trucks[truck].Code)
}

func (t *tripCheck) access() {
	for _, site := range t.sites {
		if !t.MayEnter(t.truck, site) {
			t.fault("the truck cannot enter station %s", t.Code(site))
		}
	}
}
