package model

// Density is 0 where the product has none.
func (d *Day) Density(product string) Density { return d.densities[product] }

// payload weighs the truck as it leaves the depot and each stop.
func (t *tripCheck) payload() {
	payload := t.Trucks[t.truck].PayloadKg
	if payload == 0 {
		return
	}
	var grams int64
	take := func(product string, litres Litres) {
		if t.Density(product) == 0 {
			t.fault("the truck has a payload limit, and %s has no density", product)
		}
		grams += int64(litres) * int64(t.Density(product))
	}
	light := func(place string) bool {
		if grams > payload*1000 {
			t.fault("it leaves %s with %d kg, over its payload of %d kg", place, (grams+999)/1000, payload)
		}
		return grams <= payload*1000
	}
	for load := range t.loads {
		take(load.Product, load.Litres)
	}
	ok := light("the depot")
	for _, stop := range t.trip.Stops {
		for _, load := range stop.Loads {
			grams -= int64(load.Litres) * int64(t.Density(load.Product))
		}
		for _, back := range stop.Returns {
			take(back.Product, back.Litres)
		}
		ok = ok && light("station "+stop.Station)
	}
}
