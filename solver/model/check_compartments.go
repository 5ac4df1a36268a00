package model

// compartments follows the level in each compartment from the rack to the last stop.
func (t *tripCheck) compartments() {
	levels, products := make([]Litres, len(t.Fills)), make([]string, len(t.Fills))
	for load := range t.loads {
		at := load.Compartment - 1
		switch {
		case load.Compartment == 0:
			t.fault("its orders have no legal loading on this truck")
			return
		case at < 0 || at >= len(levels):
			t.fault("there is no compartment %d", load.Compartment)
			return
		case load.Litres < 0 || load.Litres == 0 && t.Loading != Bulk:
			t.fault("compartment %d delivers %s", load.Compartment, load.Litres)
		case t.Loading == Compartments && products[at] != "":
			t.fault("compartment %d is used twice", load.Compartment)
		case t.Loading == Metered && products[at] != "" && products[at] != load.Product:
			t.fault("compartment %d mixes %s and %s", load.Compartment, products[at], load.Product)
		}
		products[at] = load.Product
		levels[at] += load.Litres
	}

	legal := func(place string) bool {
		ok := true
		for at, level := range levels {
			if fill := t.Fills[at]; !fill.Allows(level) {
				t.fault("compartment %d leaves %s with %s; it may hold %s to %s", at+1, place, level, fill.Least, fill.Most)
				ok = false
			}
		}
		return ok
	}
	ok := legal("the depot")
	for _, stop := range t.trip.Stops {
		for _, load := range stop.Loads {
			levels[load.Compartment-1] -= load.Litres
		}
		for _, back := range stop.Returns {
			if t.Loading != Bulk {
				t.fault("station %s hands back %s, which needs a bulk truck", stop.Station, back.Product)
				continue
			}
			levels[0] += back.Litres
		}
		ok = ok && legal("station "+stop.Station)
	}
}
