// Package card puts quantities and restocking policies into a driver's words.
package card

import (
	"fmt"
	"strings"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/policy"
	"github.com/fuelplan/fuelplan/solver/model"
)

// RoundDone is the card of the last stop.
const RoundDone = "return to the depot; the round is done"

// Wording has the words of one round.
type Wording struct {
	Products []string
	// Litres is the size of a unit, or 0 where units have no name.
	Litres model.Litres
	// Refill is what the driver does at the depot.
	Refill string
}

// Amount is so many units.
func (w Wording) Amount(units int) string {
	if w.Litres == 0 {
		return fmt.Sprint(units)
	}
	return (model.Litres(units) * w.Litres).String()
}

// Of is so many units of a product.
func (w Wording) Of(units, product int) string {
	if w.Products[product] == "" {
		return w.Amount(units)
	}
	return w.Amount(units) + " of " + w.Products[product]
}

// After says what to do after a stop, a sentence for each condition.
func (w Wording) After(r *policy.Round, card *policy.Card, stop int) []string {
	if stop == len(card.Stops) {
		return []string{RoundDone}
	}
	restock, line := "return to the depot and "+w.Refill, card.Stops[stop]
	var sentences []string
	switch {
	case line.Total > policy.Sum(r.Tanks):
		return []string{restock}
	case line.Total > 0 && r.Products == 1:
		sentences = append(sentences, "under "+w.Of(line.Total, 0)+", "+restock)
	case line.Total > 0:
		sentences = append(sentences, "under "+w.Amount(line.Total)+" in all, "+restock)
	}
	for _, corner := range line.Corners {
		var conditions []string
		for product, units := range corner {
			if units <= r.Tanks[product] {
				conditions = append(conditions, "under "+w.Of(units, product))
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

// SomeOf lists the first few names, and counts the rest.
func SomeOf(names []string) string {
	const named = 5
	if len(names) > named {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:named], ", "), len(names)-named)
	}
	return strings.Join(names, ", ")
}
