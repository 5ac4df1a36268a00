package model

const (
	// adrFreeSize is the largest shell that ADR 4.3.2.2.4 leaves free.
	adrFreeSize Litres = 7500
	// usableShare is what ADR 4.3.2.2.1 leaves of a shell for these fuels, at the least.
	usableShare Share = 960_000
)

// fills says what each of the truck's compartments may hold on the road.
func (d *Day) fills(t *Truck) []Fill {
	sizes, shells := t.Compartments, t.Shells
	if t.Loading == Bulk {
		if sizes = []Litres{sum(sizes)}; len(shells) > 0 {
			shells = []Litres{sum(shells)}
		}
	}
	fills, maxFill := make([]Fill, len(sizes)), or(t.MaxFill, d.Rules.MaxFill)
	for at, size := range sizes {
		fill := Fill{Least: 1, Most: size * Litres(maxFill) / million}
		switch {
		case d.Rules.FillRule == ADRRule:
			// A size that may be filled to the brim is a usable one. Its shell is then
			// known only to lie in a range, and each limit takes the safer end.
			least, most := size, size
			if len(shells) > 0 {
				least, most = shells[at], shells[at]
			} else if maxFill == Whole {
				most = size * million / Litres(usableShare)
			}
			if most > adrFreeSize && !t.Baffled {
				fill.Low, fill.Least = min(least/5, fill.Most), (most*4+4)/5
			}
		case t.Loading == "" || t.Loading == Compartments:
			fill.Least = max(1, (size*Litres(or(t.MinFill, d.Rules.MinFill))+million-1)/million)
		}
		fills[at] = fill
	}
	return fills
}
