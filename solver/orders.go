package solver

import (
	"github.com/fuelplan/fuelplan/solver/internal/plausible"
	"github.com/fuelplan/fuelplan/solver/internal/replenish"
	"github.com/fuelplan/fuelplan/solver/model"
)

// MakeOrders gives the problem as Solve plans it: with orders made from its tanks
// after its own, and with a price of waiting on those that are good until a later
// date. Call it first to check, store or show a plan, whose stops refer to those
// rows. It does not change its argument, and returns its own result as it is.
func MakeOrders(problem *model.Problem) (*model.Problem, error) {
	day, err := dayWithOrders(plausible.Screen(problem))
	if err != nil {
		return nil, err
	}
	return day.Problem, nil
}

func dayWithOrders(problem *model.Problem) (*model.Day, error) {
	day, err := model.NewDay(problem)
	if err != nil {
		return nil, err
	}
	orders, changed := replenish.Orders(day)
	if !changed {
		return day, nil
	}
	made := *problem
	made.Orders = orders
	return model.NewDay(&made)
}
