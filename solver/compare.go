package solver

import "github.com/fuelplan/fuelplan/solver/model"

// Compare prices and checks a problem's manual plans beside a plan and its
// alternatives. Solve has done so already; Compare is for a plan that was made
// with only part of the fleet, to hold the manual plans against all of it.
func Compare(problem *model.Problem, plan *model.Plan) error {
	day, err := model.NewDay(problem)
	if err != nil {
		return err
	}
	compareManual(day, plan)
	return nil
}
