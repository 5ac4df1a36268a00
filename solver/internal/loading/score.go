package loading

import (
	"math"

	"github.com/fuelplan/fuelplan/solver/model"
)

// score ranks loadings, by its fields in order. It counts from the best that each
// item could get alone, so it is never negative.
type score struct {
	cost float64
	time model.Seconds
	// ties is the litres off the best amounts or, where those are settled, the changes of product.
	ties int64
}

var worst = score{cost: math.MaxFloat64 / 2, time: math.MaxInt64 / 2}

func (a score) plus(b score) score { return score{a.cost + b.cost, a.time + b.time, a.ties + b.ties} }

func (a score) less(b score) bool {
	if math.Abs(a.cost-b.cost) > rounding(b.cost) {
		return a.cost < b.cost
	}
	return a.time < b.time || a.time == b.time && a.ties < b.ties
}

// exceeds reports whether a takes more money or more time than b.
func (a score) exceeds(b score) bool { return a.cost > b.cost+rounding(b.cost) || a.time > b.time }

// rounding is how far two sums of the same prices may differ.
func rounding(cost float64) float64 { return 1e-9 + 1e-13*cost }

func (item Item) ranged() bool { return item.Least < item.Most }

// ideal is the item's cheapest amount.
func (item *Item) ideal() model.Litres {
	switch {
	case item.Short < 0:
		return item.Least
	case item.Over < 0:
		return item.Most
	}
	return min(max(item.Want, item.Least), item.Most)
}

func (item *Item) cost(litres model.Litres) float64 {
	if litres < item.Want {
		return item.Short * float64(item.Want-litres)
	}
	return item.Over * float64(litres-item.Want)
}

// excess is how much worse an amount is than the ideal.
func (item *Item) excess(litres model.Litres) score {
	ideal := item.ideal()
	return score{cost: item.cost(litres) - item.cost(ideal), ties: int64(max(litres-ideal, ideal-litres))}
}

// slope is what each litre adds to the cost on the way from one amount to
// another, and the amount up to which that holds.
func (item *Item) slope(from, to model.Litres) (price float64, end model.Litres) {
	switch {
	case from < to && from < item.Want:
		return -item.Short, min(to, item.Want)
	case from < to:
		return item.Over, to
	case from > item.Want:
		return -item.Over, max(to, item.Want)
	}
	return item.Short, to
}
