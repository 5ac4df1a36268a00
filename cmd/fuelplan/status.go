package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/fuelplan/fuelplan/configs"
	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/scheduler"
	"github.com/fuelplan/fuelplan/store"
)

func init() { register(statusCommand) }

const statusRuns = 10

// serviceStatus is what `status` shows. Its JSON is that of --json.
type serviceStatus struct {
	SchemaVersion int64             `json:"schema_version"`
	DaemonRunning bool              `json:"daemon_running"`
	NextRun       time.Time         `json:"next_firing"`
	NextDate      string            `json:"next_delivery_date"`
	Runs          []store.RunRecord `json:"last_runs"`
	Days          []dayStatus       `json:"days"`
}

type dayStatus struct {
	store.Coverage
	Problems []string `json:"problems"`
}

func statusCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "status",
		Short: "Show the next run, the last runs, and what is wrong with tomorrow's data",
		Long: `Show the schema version, the next scheduled run and the last runs. Tomorrow, and the date
of the next run, are planned briefly without storing anything, to list the
orders that would go unserved while there is still time to correct them.`,
		Args: cobra.NoArgs,
	}
	date := addDateFlag(cmd, "Look at this date's data instead")
	asJSON := cmd.Flags().Bool("json", false, "Print JSON")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return withStore(cmd, func(st *store.Store, settings *configs.Settings) error {
			schedule, err := newSchedule(settings)
			if err != nil {
				return err
			}
			next := schedule.Next(time.Now())
			dates := slices.Compact(slices.Sorted(slices.Values([]string{daysFromToday(settings.Location(), 1), next.Date})))
			if *date != "" {
				dates = []string{date.in(settings.Location())}
			}
			s := serviceStatus{NextRun: next.At, NextDate: next.Date}
			if err := s.read(cmd.Context(), newPlanner(st, settings, nil), dates); err != nil {
				return err
			}
			if *asJSON {
				return json.NewEncoder(cmd.OutOrStdout()).Encode(s)
			}
			return s.print(cmd.OutOrStdout(), settings.Location(), units(settings))
		})
	}
	return cmd
}

func (s *serviceStatus) read(ctx context.Context, planner scheduler.Planner, dates []string) (err error) {
	st := planner.Store
	if s.SchemaVersion, _, err = st.SchemaVersion(ctx); err != nil {
		return err
	}
	if s.DaemonRunning, err = st.DaemonRunning(ctx); err != nil {
		return err
	}
	runs, err := st.LastRuns(ctx, statusRuns)
	if err != nil {
		return err
	}
	s.Runs = append([]store.RunRecord{}, runs...)
	for _, date := range dates {
		regions, err := st.Coverage(ctx, date)
		if err != nil {
			return err
		}
		for _, c := range regions {
			problems, err := planner.Rehearse(ctx, store.Day{Region: c.Region, Date: date})
			if err != nil {
				return err
			}
			if c.Stale {
				problems = append(problems, "the plan is stale: its orders or trucks have changed, and `fuelplan replan` brings it up to date")
			}
			s.Days = append(s.Days, dayStatus{c, append([]string{}, problems...)})
		}
	}
	return nil
}

func (s *serviceStatus) print(w io.Writer, zone *time.Location, units show.Units) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	daemon := "running"
	if !s.DaemonRunning {
		daemon = "none is running; nothing is planned until `fuelplan serve` is started"
	}
	fmt.Fprintf(table, "Schema version\t%d\nDaemon\t%s\n", s.SchemaVersion, daemon)
	fmt.Fprintf(table, "Next run\t%s %s, for delivery on %s\n\n", s.NextRun.Format(time.DateTime), zone, s.NextDate)

	if len(s.Runs) == 0 {
		fmt.Fprintln(table, "Last runs: none yet.")
	} else {
		fmt.Fprintln(table, "Last runs\n  run\tstarted\tdate\tkind\tstatus\tresult")
	}
	for _, run := range s.Runs {
		result := cmp.Or(run.Error, run.Note)
		if run.Cost != nil {
			result = fmt.Sprintf("version %d, cost %s %s", run.Version, units.Money(*run.Cost), run.Note)
		}
		fmt.Fprintf(table, "  %d\t%s\t%s\t%s\t%s\t%s\n", run.ID, run.StartedAt.In(zone).Format(minuteLayout),
			oneLine(dayName(run.Date, run.Region)), run.Kind, run.Status, oneLine(result))
	}
	for _, day := range s.Days {
		plan := "no plan yet"
		if day.Version > 0 {
			plan = fmt.Sprintf("plan version %d", day.Version)
		}
		if day.Approved {
			plan += ", approved"
		}
		fmt.Fprintf(table, "\n%s: order rows %d, %s\n", dayName(day.Date, day.Region), day.Orders, plan)
		for _, problem := range day.Problems {
			fmt.Fprintln(table, "  -", oneLine(problem))
		}
		if len(day.Problems) == 0 {
			fmt.Fprintln(table, "  No problems found.")
		}
	}
	return table.Flush()
}
