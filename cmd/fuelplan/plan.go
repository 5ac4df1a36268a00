package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/fuelplan/fuelplan/configs"
	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/internal/output/report/terminal"
	"github.com/fuelplan/fuelplan/scheduler"
	"github.com/fuelplan/fuelplan/solver"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

func init() {
	register(planCommand)
	register(replanCommand)
}

func planCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "plan",
		Short: "Plan a date now, as the daemon would",
		Long: `Plan a delivery date from the database, and store the plan as its current version.
Earlier versions are kept. Pins and locks hold. A failed run changes nothing.`,
		Example: "  fuelplan plan --date 2024-03-01",
	}
	return planningCommand(cmd, func(p scheduler.Planner, day store.Day) (*scheduler.Outcome, error) {
		return p.Plan(cmd.Context(), day.Region, day.Date)
	})
}

func replanCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "replan",
		Short: "Plan a date again with few changes, and show what changed",
		Long: `Plan a date again after a late order or a breakdown. A station leaves its truck
only where it must, or where that saves more than rules.change_cost.
Trips that are recorded as loaded are kept, and go on from their last recorded stop.
With --from, no other trip sets out before that time.`,
		Example: "  fuelplan replan --date tomorrow\n  fuelplan replan --date today --from 10:00",
	}
	who := addByFlag(cmd)
	var from clockFlag
	cmd.Flags().Var(&from, "from", "Plan only the rest of the day, from this local time")
	return planningCommand(cmd, func(p scheduler.Planner, day store.Day) (*scheduler.Outcome, error) {
		if from.clock != nil {
			return p.PlanRest(cmd.Context(), day.Region, day.Date, *from.clock, *who)
		}
		return p.Replan(cmd.Context(), day.Region, day.Date, *who)
	})
}

// planningCommand runs a pass for each region. One region's failure does not stop the others.
func planningCommand(cmd *cobra.Command, pass func(scheduler.Planner, store.Day) (*scheduler.Outcome, error)) *cobra.Command {
	date := addDateFlag(cmd, "Delivery date, by default the one that a scheduled run now would plan")
	region := cmd.Flags().String("region", "", "Plan only this region")
	asJSON := cmd.Flags().Bool("json", false, "Print each region's plan as a line of JSON")
	configs.AddFlags(cmd.Flags(), configs.SolverFlags...)
	cmd.Args = cobra.NoArgs
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return withStore(cmd, func(st *store.Store, settings *configs.Settings) error {
			regions, err := regionsToPlan(cmd, st, *region)
			if err != nil {
				return err
			}
			day := store.Day{Date: cmp.Or(date.in(settings.Location()), daysFromToday(settings.Location(), settings.Schedule.DaysAhead))}
			planner := newPlanner(st, settings, newLogger(cmd, settings))
			planner.Solve = solveWithBar(cmd.ErrOrStderr())
			var failures, unserved error
			for _, day.Region = range regions {
				out, err := pass(planner, day)
				if err == nil {
					err = printOutcome(cmd.OutOrStdout(), day, out, units(settings), *asJSON)
				}
				switch {
				case err != nil && len(regions) == 1, err != nil && cmd.Context().Err() != nil:
					return err
				case err != nil:
					failures = errors.Join(failures, fmt.Errorf("region %s: %w", day.Region, err))
				case len(out.Plan.Unserved) > 0:
					unserved = errUnserved
				}
			}
			return cmp.Or(failures, unserved)
		})
	}
	return cmd
}

// solveWithBar clears its bar before the pass logs again.
func solveWithBar(w io.Writer) func(context.Context, *model.Problem, model.Options) (*model.Plan, error) {
	return func(ctx context.Context, problem *model.Problem, options model.Options) (*model.Plan, error) {
		bar := newSearchBar(w)
		defer bar.close()
		options.Progress = bar.search
		return solver.Solve(ctx, problem, options)
	}
}

func regionsToPlan(cmd *cobra.Command, st *store.Store, named string) ([]string, error) {
	if named == "" {
		return st.Regions(cmd.Context())
	}
	region, err := st.Region(cmd.Context(), named)
	return []string{region}, err
}

// dayName leaves out the region where the user has never named one.
func dayName(date, region string) string {
	if region == store.DefaultRegion {
		return date
	}
	return fmt.Sprintf("%s, region %s", date, printable(region))
}

func printOutcome(w io.Writer, day store.Day, out *scheduler.Outcome, units show.Units, asJSON bool) error {
	if asJSON {
		return json.NewEncoder(w).Encode(struct {
			*model.Plan
			Region  string `json:"region"`
			Version int    `json:"version"`
			Current bool   `json:"current"`
			RunID   int64  `json:"run_id"`
		}{out.Plan, day.Region, out.Version, out.Current, out.RunID})
	}
	if err := terminal.PrintPlan(w, out.Problem, out.Plan, units); err != nil {
		return err
	}
	fmt.Fprintln(w)
	if len(out.Problem.Previous) > 0 && len(out.Plan.Changes) == 0 {
		fmt.Fprintln(w, "No station changes trucks.")
	}
	fmt.Fprintf(w, "Stored as version %d of %s (run %d).\n", out.Version, dayName(day.Date, day.Region), out.RunID)
	if out.Note != "" {
		fmt.Fprintf(w, "Note: %s.\n", out.Note)
	}
	return nil
}
