package model

// loading follows what is on board from the rack to the last stop.
func (c *checker) loading(dr *driver, trip *Trip, fault faulter) {
	levels := make([]Litres, len(dr.Fills))
	products := make([]string, len(dr.Fills))
	payload := c.Trucks[dr.truck].PayloadKg
	var grams int64
	weigh := func(product string, litres Litres) int64 { return int64(litres) * int64(c.Density(product)) }
	handle := func(product string) {
		if !c.MayCarry(dr.truck, product) {
			fault("the truck or its depot lacks %s", product)
		}
		if payload > 0 && c.Density(product) == 0 {
			fault("the truck has a payload limit, and %s has no density", product)
		}
	}

	for _, stop := range trip.Stops {
		for _, load := range stop.Loads {
			at := load.Compartment - 1
			if load.Compartment == 0 {
				fault("its orders have no legal loading on this truck")
				return
			}
			if at < 0 || at >= len(levels) {
				fault("there is no compartment %d", load.Compartment)
				return
			}
			handle(load.Product)
			switch {
			case load.Litres < 0 || load.Litres == 0 && dr.Loading != Bulk:
				fault("compartment %d delivers %s", load.Compartment, load.Litres)
			case dr.Loading == Compartments && products[at] != "":
				fault("compartment %d is used twice", load.Compartment)
			case dr.Loading == Metered && products[at] != "" && products[at] != load.Product:
				fault("compartment %d mixes %s and %s", load.Compartment, products[at], load.Product)
			}
			products[at] = load.Product
			levels[at] += load.Litres
			grams += weigh(load.Product, load.Litres)
		}
	}

	legal := func(place string) bool {
		ok := true
		for at, level := range levels {
			if fill := dr.Fills[at]; !fill.Allows(level) {
				fault("compartment %d leaves %s with %s; it may hold %s to %s", at+1, place, level, fill.Least, fill.Most)
				ok = false
			}
		}
		if payload > 0 && grams > payload*1000 {
			fault("it leaves %s with %d kg, over its payload of %d kg", place, (grams+999)/1000, payload)
			ok = false
		}
		return ok
	}
	ok := legal("the depot")
	for _, stop := range trip.Stops {
		for _, load := range stop.Loads {
			levels[load.Compartment-1] -= load.Litres
			grams -= weigh(load.Product, load.Litres)
		}
		for _, back := range stop.Returns {
			if dr.Loading != Bulk {
				fault("station %s hands back %s, which needs a bulk truck", stop.Station, back.Product)
				continue
			}
			handle(back.Product)
			levels[0] += back.Litres
			grams += weigh(back.Product, back.Litres)
		}
		ok = ok && legal("station "+stop.Station)
	}
}
