package rules

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/loading"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Split divides a station's items among trips, to the litre. Each trip takes as much as
// it can, and notes how much less would still fill its compartments. A later trip
// may use that slack where the rest alone would be too little to load.
type Split struct {
	Items []loading.Item
	// Shares has each trip's litres by item, and floors the least that it could take.
	Shares, floors [][]model.Litres
}

// Offer is a trip that could take a share.
type Offer struct {
	Hold *loading.Hold
	// Others is the trip's load so far, and Stop the new stop's place among its stops.
	Others []loading.Item
	Stop   int
	// Items lists those to try, in order. Aim is the part of the rest to aim for, and
	// Most caps each item's litres unless it is nil.
	Items []int
	Aim   float64
	Most  []model.Litres
	// Last asks for all that is still needed, and Push lets the share cut the others' ranges.
	Last, Push bool
}

func sumOf(shares [][]model.Litres, item int) (litres model.Litres) {
	for _, share := range shares {
		litres += max(share[item], 0)
	}
	return litres
}

// Absent is the share of an item that a trip has no part in.
const Absent model.Litres = -1

// Rest is what is still to be taken of an item, or Absent.
func (s *Split) Rest(item int) model.Litres {
	rest := s.Items[item].Want - sumOf(s.Shares, item)
	if rest <= 0 && s.taken(item) {
		return Absent
	}
	return rest
}

func (s *Split) taken(item int) bool {
	return slices.ContainsFunc(s.Shares, func(share []model.Litres) bool { return share[item] != Absent })
}

// Done reports whether the shares reach the ordered litres, and Enough whether they reach the ranges.
func (s *Split) Done() (done, enough bool) {
	done, enough = true, true
	for i, item := range s.Items {
		done, enough = done && s.Rest(i) == Absent, enough && s.taken(i) && sumOf(s.Shares, i) >= item.Least
	}
	return done, enough
}

// InRange reports whether no item's shares are over its range.
func (s *Split) InRange() bool {
	for i, item := range s.Items {
		if sumOf(s.Shares, i) > item.Most {
			return false
		}
	}
	return true
}

// Try works out what a trip could take. It is nil if that is nothing.
func (s *Split) Try(loader *loading.Loader, o Offer) (share, floor []model.Litres) {
	at := slices.IndexFunc(append(slices.Clip(o.Others), loading.Item{Stop: o.Stop}), func(item loading.Item) bool { return item.Stop >= o.Stop })
	trip := slices.Clone(o.Others)
	for i := at; i < len(trip); i++ {
		trip[i].Stop++
	}
	var chosen []int
	for _, i := range o.Items {
		item, wanted := s.item(i, o)
		if !wanted && o.Last {
			return nil, nil
		} else if !wanted {
			continue
		}
		if with := slices.Insert(slices.Clone(trip), at+len(chosen), item); item.Least <= item.Most && loader.Fits(o.Hold, with) {
			trip, chosen = with, append(chosen, i)
		} else if o.Last {
			return nil, nil
		}
	}
	if len(chosen) == 0 {
		return nil, nil
	}
	loaded, ok := loader.Cheapest(o.Hold, [][]loading.Item{trip})
	if !ok {
		return nil, nil
	}
	least := loader.Slack(o.Hold, trip, loaded[0])
	share, floor = slices.Repeat([]model.Litres{Absent}, len(s.Items)), make([]model.Litres, len(s.Items))
	for n, i := range chosen {
		share[i], floor[i] = loaded[0].Litres[at+n], min(least[at+n], loaded[0].Litres[at+n])
	}
	return share, floor
}

// item is the rest of an item as the loader is to see it.
func (s *Split) item(i int, o Offer) (loading.Item, bool) {
	item, rest := s.Items[i], s.Rest(i)
	item.Stop = o.Stop
	if rest == Absent || item.Return > 0 || item.Want == 0 {
		// What is handed back goes with the whole item.
		return item, rest != Absent && (o.Most == nil || o.Most[i] >= item.Least)
	}
	needed := item.Least - sumOf(s.Shares, i)
	item.Least, item.Want, item.Most = 1, max(1, model.Litres(float64(rest)*o.Aim)), item.Most-sumOf(s.floors, i)
	if o.Last {
		item.Least = max(needed, 1)
	}
	if o.Aim < 1 {
		item.Want = max(item.Want/100*100, min(item.Want, 100))
		item.Most = min(item.Most, max(item.Want, item.Least-1+o.Hold.Largest()))
	}
	if o.Most != nil {
		item.Most = min(item.Most, o.Most[i])
	}
	item.Want, item.Short = max(min(item.Want, item.Most), item.Least), 1e-6
	if o.Push {
		item.Short = 1e6
	}
	item.Over = item.Short / 100
	if o.Aim < 1 {
		item.Over = item.Short
	}
	return item, true
}

// Keep adds a share that Try gave, or with a nil floor one that must stay as it is.
func (s *Split) Keep(share, floor []model.Litres) {
	if floor == nil {
		floor = share
	}
	s.Shares, s.floors = append(s.Shares, share), append(s.floors, floor)
}

// Settle takes what is over the ordered litres off the shares, from one of them
// on, and reports which it has changed.
func (s *Split) Settle(first int) (changed []int) {
	for n := range s.Shares {
		at := (first + n) % len(s.Shares)
		share := slices.Clone(s.Shares[at])
		for i, item := range s.Items {
			share[i] -= max(0, min(sumOf(s.Shares, i)-item.Want, share[i]-s.floors[at][i]))
		}
		if !slices.Equal(share, s.Shares[at]) {
			s.Shares[at], changed = share, append(changed, at)
		}
	}
	return changed
}
