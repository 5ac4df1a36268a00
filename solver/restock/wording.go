package restock

import (
	"fmt"
	"strings"

	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/solver/restock/internal/policy"
)

const roundDone = "return to the depot; the round is done"

// wording puts quantities and cards into a driver's words.
type wording struct {
	products []string
	// litres is the size of a unit, or 0 where units have no name.
	litres model.Litres
	refill string
}

func (w wording) amount(units int) string {
	if w.litres == 0 {
		return fmt.Sprint(units)
	}
	return (model.Litres(units) * w.litres).String()
}

func (w wording) of(units, product int) string {
	if w.products[product] == "" {
		return w.amount(units)
	}
	return w.amount(units) + " of " + w.products[product]
}

// card says what to do after a stop, a sentence for each condition.
func (w wording) card(r *policy.Round, card *policy.Card, stop int) []string {
	if stop == len(card.Stops) {
		return []string{roundDone}
	}
	restock, line := "return to the depot and "+w.refill, card.Stops[stop]
	var sentences []string
	switch {
	case line.Total > sum(r.Tanks):
		return []string{restock}
	case line.Total > 0 && r.Products == 1:
		sentences = append(sentences, "under "+w.of(line.Total, 0)+", "+restock)
	case line.Total > 0:
		sentences = append(sentences, "under "+w.amount(line.Total)+" in all, "+restock)
	}
	for _, corner := range line.Corners {
		var conditions []string
		for product, units := range corner {
			if units <= r.Tanks[product] {
				conditions = append(conditions, "under "+w.of(units, product))
			}
		}
		if conditions == nil {
			return []string{restock}
		}
		sentences = append(sentences, strings.Join(conditions, " and ")+", "+restock)
	}
	if sentences == nil {
		return []string{"go on"}
	}
	return sentences
}

func sum(units []int) int {
	total := 0
	for _, n := range units {
		total += n
	}
	return total
}
