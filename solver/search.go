package solver

import (
	"fmt"

	"github.com/fuelplan/fuelplan/solver/internal/anneal"
	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// result is the solutions found, best first.
type result struct {
	solutions []*routing.Solution
	proven    bool
	model.Search
}

func search(in *routing.Instance, given []routing.Route, options model.Options, budget *pace.Budget) (result, error) {
	annealer := anneal.New(in, options, given)
	if options.Method == model.Exact {
		return result{}, fmt.Errorf("%w", ErrOutOfReach)
	}
	annealer.Run(budget.Part(1, 2000*int64(in.N)*int64(in.N)))
	found := result{solutions: annealer.Ranking.Solutions}
	for i, s := range found.solutions {
		found.solutions[i] = annealer.Complete(s)
	}
	found.Method, found.Iterations, found.Trace = model.Anneal, annealer.Iterations, annealer.Trace
	return found, nil
}
