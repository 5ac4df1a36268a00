package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fuelplan/fuelplan/configs"
	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/scheduler"
	"github.com/fuelplan/fuelplan/solver"
	"github.com/fuelplan/fuelplan/store"
)

func init() { register(replayCommand) }

func replayCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "replay [RUN]",
		Short: "Repeat a stored run, and say whether the plan matches",
		Long: `Solve a stored run again from its snapshot, settings, seed and iteration count.
Name it by its run_id in run_history, or by the date of its plan. Nothing is
stored. The exit status is 1 if the plan differs.`,
		Example: "  fuelplan replay 42\n  fuelplan replay --date 2024-03-01",
		Args:    cobra.MaximumNArgs(1),
	}
	date, region := addDateFlag(cmd, "Replay the run that made this date's plan"), addRegionFlag(cmd)
	version := cmd.Flags().Int32("version", 0, "The plan's version (default the current one)")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if byDate := *date != ""; byDate == (len(args) == 1) || !byDate && (*region != "" || *version != 0) {
			return badInput(errors.New("name the run either by its number or with --date; `fuelplan status` lists the last runs"))
		}
		var run int64
		if len(args) == 1 {
			if run, err = strconv.ParseInt(args[0], 10, 64); err != nil {
				return badInput(fmt.Errorf("%q is not a run's number", args[0]))
			}
		}
		return withStore(cmd, func(st *store.Store, settings *configs.Settings) error {
			if day := (store.Day{Date: date.in(settings.Location())}); day.Date != "" {
				if day.Region, err = st.Region(cmd.Context(), *region); err != nil {
					return err
				}
				if run, err = st.RunOf(cmd.Context(), day, int(*version)); err != nil {
					return err
				}
			}
			return replay(cmd, st, run, units(settings))
		})
	}
	return cmd
}

func replay(cmd *cobra.Command, st *store.Store, run int64, units show.Units) error {
	rec, err := st.Recording(cmd.Context(), run)
	if err != nil {
		return err
	}
	out := cmd.OutOrStdout()
	if now := solver.SearchVersion(); rec.SearchVersion != now {
		fmt.Fprintf(out, "The search has changed since run %d: that was version %d, and this is version %d.\n"+
			"The same input is planned again, but not move for move, so another plan is no fault.\n", run, rec.SearchVersion, now)
	}
	again, differences, err := scheduler.Replay(cmd.Context(), rec)
	if err != nil {
		return fmt.Errorf("replay run %d: %w", run, err)
	}
	if len(differences) > 0 {
		return fmt.Errorf("run %d does not match: %s", run, strings.Join(differences, "; "))
	}
	fmt.Fprintf(out, "Run %d matches: the same plan for %s, at a cost of %s", run, again.Date, units.Money(again.Cost.Total))
	if search := rec.Plan.Search; search != nil && rec.SearchVersion == solver.SearchVersion() {
		fmt.Fprintf(out, " (seed %d, iterations %d, threads %d)", search.Seed, search.Iterations, search.Threads)
	}
	fmt.Fprintln(out, ".")
	return nil
}
