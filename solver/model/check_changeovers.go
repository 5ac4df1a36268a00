package model

import "maps"

// Changeover is what it takes to load a product into a compartment that last held another.
func (d *Day) Changeover(from, to string) Changeover { return d.changeovers[[2]string{from, to}] }

// changeovers prices each compartment's change of product. A compartment that
// travels empty still counts as having held its last one.
func (t *tripCheck) changeovers() {
	if t.held == nil {
		t.held = map[int]string{}
		maps.Copy(t.held, t.Trucks[t.truck].LastProducts)
	}
	if t.Loading == Bulk {
		return
	}
	for load := range t.loads {
		if before := t.held[load.Compartment]; before != load.Product && load.Compartment > 0 {
			change := t.Changeover(before, load.Product)
			if change.Never {
				t.fault("compartment %d takes %s after %s, which is forbidden", load.Compartment, load.Product, before)
			}
			t.trip.Cost.Changeovers += change.Cost
			t.changing += change.Time
			t.held[load.Compartment] = load.Product
		}
	}
}
