package policy

// Tally says how often a policy drives each leg of a round, by stop.
type Tally []Driven

// Driven is what follows the first call at one stop, on average.
type Driven struct {
	// RunOuts counts the returns to the depot to finish this stop.
	RunOuts float64
	// Onward leads straight to the next stop, and Restocks through the depot.
	Onward, Restocks float64
}

// Total prices a finite round. Prices need not be those that shaped the policy.
func (t Tally) Total(prices []Price) float64 {
	total := prices[0].Out + prices[len(prices)-1].Back
	for stop, driven := range t {
		price := prices[stop]
		total += driven.RunOuts * (price.Back + price.Out + price.RunOut)
		if driven.Onward > 0 {
			total += driven.Onward * price.Next
		}
		if driven.Restocks > 0 {
			total += driven.Restocks * (price.Back + prices[stop+1].Out)
		}
	}
	return total
}

// Reloads is how often the truck comes back for more.
func (t Tally) Reloads() float64 {
	reloads := 0.0
	for _, driven := range t {
		reloads += driven.RunOuts + driven.Restocks
	}
	return reloads
}

// Evaluate follows a policy through a finite round exactly. Check the round's Size first.
func Evaluate(r *Round, p Policy) Tally { return follow(r, p, nil) }

// follow carries the probability of each state from stop to stop. It shows
// arrived those after each first call, before it asks the policy about them.
func follow(r *Round, p Policy, arrived func(stop int, f *field)) Tally {
	states := newBox(r.tops())
	f := &field{box: newBox(states.top)}
	chance, tally := make([]float64, states.cells), make(Tally, len(r.Demands))
	cell, leave := make([]int, len(states.top)), make([]int, len(states.top))
	stock := cell[:r.Products]

	copy(leave, states.top)
	copy(leave, p.First())
	chance[states.index(leave)] = 1
	for stop, demand := range r.Demands {
		f.reset(demand)
		states.rows(&f.box, cell, func(at, wideAt, length int) { copy(f.values[wideAt:], chance[at:at+length]) })
		f.convolve(demand, true)
		chooses, driven := stop < r.Decisions(), &tally[stop]
		if chooses && arrived != nil {
			arrived(stop, f)
		}
		clear(chance)
		copy(cell, f.low)
		for _, weight := range f.values {
			if weight > 0 {
				space := r.space(cell)
				d := r.debt(stock, space)
				driven.RunOuts += weight * float64(d.trips)
				if chooses {
					action := p.Decide(stop, stock, space, leave[:r.Products])
					if action.viaDepot() {
						driven.Restocks += weight
					} else {
						driven.Onward += weight
					}
					if r.Returns {
						leave[r.Products] = [...]int{GoOn: cell[r.Products], Restock: r.Capacity, OneTrip: r.Capacity - d.left, TwoTrips: r.Capacity}[action]
					}
					chance[states.index(leave)] += weight
				}
			}
			f.step(cell)
		}
	}
	return tally
}

// Shortest is the least that any policy can drive, whatever the demand.
func Shortest(prices []Price) float64 {
	total := prices[0].Out + prices[len(prices)-1].Back
	for at, price := range prices[:len(prices)-1] {
		total += min(price.Next, price.Back+prices[at+1].Out)
	}
	return total
}
