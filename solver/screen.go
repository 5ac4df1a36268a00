package solver

import (
	"github.com/fuelplan/fuelplan/solver/internal/plausible"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Screen gives the problem that Solve plans: without the coordinates and roads that
// cannot be right, and with Doubts that name all that is legal but absurd in it. It is
// for callers that check or store a plan with its problem. The problem need not be whole.
func Screen(problem *model.Problem) *model.Problem { return plausible.Screen(problem) }
