package solver

import (
	"context"
	"errors"

	"github.com/fuelplan/fuelplan/solver/model"
)

// ErrOutOfReach marks a day that the exact method cannot prove.
var ErrOutOfReach = errors.New("the exact method cannot prove this day")

// planTrips plans the fixed orders and leaves the top-ups alone.
func planTrips(context.Context, *model.Day, model.Options) (*model.Plan, error) {
	return nil, errors.New("the search is not written yet")
}
