package scheduler

import (
	"context"
	"time"

	"github.com/fuelplan/fuelplan/solver"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// PriceManualPlans prices the manual plans that were added or changed after their date
// was planned, by that day's own orders, trucks and rules. It plans nothing, and
// returns the days that it has priced.
func PriceManualPlans(ctx context.Context, st *store.Store) ([]store.Day, error) {
	return st.RepriceManualPlans(ctx, func(problem *model.Problem, plan *model.Plan) {
		if err := solver.Compare(problem, plan); err != nil {
			plan.Manual = nil
			for _, manual := range problem.ManualPlans {
				plan.Manual = append(plan.Manual, model.ManualResult{Name: manual.Name, BrokenRules: []string{}, Note: "it cannot be priced: " + err.Error()})
			}
		}
	})
}

// keepPricing runs apart from the sweep, so that years of manual plans, imported at once, hold up no night.
func (d *Daemon) keepPricing(ctx context.Context, every time.Duration) {
	var lastError string
	for {
		days, err := PriceManualPlans(ctx, d.Planner.Store)
		for _, day := range days {
			d.Planner.log().Info("manual plans priced", "date", day.Date, "region", day.Region)
		}
		if err == nil {
			lastError = ""
		} else if ctx.Err() == nil && err.Error() != lastError {
			lastError = err.Error()
			d.Planner.log().Warn("the manual plans are not priced yet", "error", err)
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(every):
		}
	}
}
