package model

import "slices"

// depotOf is the site where a trip of the truck loads.
func (t *tripCheck) depotOf(trip *Trip) int {
	if site, known := t.Site(trip.Depot); known && site < len(t.Depots) {
		return site
	}
	if len(t.LoadsAt) == 0 {
		return t.Depot
	}
	return t.LoadsAt[0]
}

func (t *tripCheck) depot() {
	t.from = t.depotOf(t.given)
	t.trip.Depot = t.Code(t.from)
	if t.given.Depot != "" && t.given.Depot != t.trip.Depot {
		t.fault("depot %s is unknown", t.given.Depot)
	} else if !slices.Contains(t.LoadsAt, t.from) {
		t.fault("the truck may not load at %s", t.trip.Depot)
	}
}
