package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/fuelplan/fuelplan/configs"
	"github.com/fuelplan/fuelplan/internal/input/dayfile"
	"github.com/fuelplan/fuelplan/internal/input/vrplib"
	"github.com/fuelplan/fuelplan/internal/output/report/terminal"
	"github.com/fuelplan/fuelplan/solver"
	"github.com/fuelplan/fuelplan/solver/model"
)

func init() { register(solveCommand) }

// solveRun is one run of the solve command.
type solveRun struct {
	cmd      *cobra.Command
	started  time.Time
	settings *configs.Settings

	asJSON  bool
	trucks  []string
	date    deliveryDate
	region  string
	reading dayfile.Options
}

func solveCommand() *cobra.Command {
	run := solveRun{started: time.Now()}
	cmd := &cobra.Command{
		Use:   "solve PATH",
		Short: "Plan a day folder, a workbook or a VRPLIB file, with no database",
		Long: `solve plans one date of a day folder or a workbook, by the fuelplan.yaml that lies
with it, and compares the plan with the manual ones. For a VRPLIB file it prints
a VRPLIB solution.

--time covers the whole command. Ctrl-C ends the search and prints the best plan.`,
		Example: "  fuelplan solve examples/volos\n  fuelplan solve examples/volos --trucks 1,4 --json",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			run.cmd = cmd
			if run.settings, err = loadSettings(cmd, settingsBeside(cmd, args[0])); err != nil {
				return err
			}
			if vrplib.Detect(args[0]) {
				return run.benchmarkFile(args[0])
			}
			return blameFiles(run.day(args[0]))
		},
	}
	flags := cmd.Flags()
	configs.AddFlags(flags, configs.SolverFlags...)
	flags.BoolVar(&run.asJSON, "json", false, "Print the plan as JSON")
	flags.StringSliceVar(&run.trucks, "trucks", nil, "Plan with only these `trucks`, such as 1,4")
	flags.Var(&run.date, "date", "The date to plan, where the orders have several or none: YYYY-MM-DD, today or tomorrow")
	flags.StringVar(&run.region, "region", "", "The `region` to plan, where several have orders")
	addReadingFlags(cmd, &run.reading)
	return cmd
}

func (r *solveRun) day(path string) error {
	r.reading.Date = r.date.in(r.settings.Location())
	applySettings(&r.reading, r.settings)
	tables, err := dayfile.Read(r.reading, path)
	if err != nil {
		return err
	}
	printNotes(r.cmd, tables.Notes...)
	day := dayfile.Day{Date: r.reading.Date, Region: r.region, TimeZone: r.settings.Schedule.Timezone, Rules: r.settings.Rules()}
	if dates := tables.Dates(); len(dates) == 0 {
		day.Date = cmp.Or(day.Date, daysFromToday(r.settings.Location(), 1))
	} else if day.Date != "" && !slices.Contains(dates, day.Date) && !tables.PlansWithoutOwnOrders(day.Date) {
		printNotes(r.cmd, fmt.Sprintf("there are no orders for %s; they run from %s to %s", day.Date, dates[0], dates[len(dates)-1]))
	}
	whole, err := tables.Problem(day)
	if err != nil {
		return err
	}
	if whole = solver.Screen(whole); whole.LooksAhead() {
		made, err := solver.MakeOrders(whole)
		if err != nil {
			return tables.Locate(whole, err)
		}
		whole = made
	}
	problem, plan, err := r.solve(whole)
	if err != nil {
		return tables.Locate(whole, err)
	}
	return r.print(plan, func() error { return terminal.PrintPlan(r.cmd.OutOrStdout(), problem, plan, units(r.settings)) })
}

func (r *solveRun) benchmarkFile(path string) error {
	if r.date != "" || r.region != "" {
		return badInput(errors.New("a VRPLIB file has no dates and no regions; leave out --date and --region"))
	}
	instance, err := vrplib.ReadFile(path)
	if err != nil {
		return badInput(err)
	}
	_, plan, err := r.solve(instance.Problem)
	if err != nil {
		return err
	}
	return r.print(plan, func() error { return instance.WriteSolution(r.cmd.OutOrStdout(), plan) })
}

// solve plans with the chosen trucks. The manual plans were made with the whole
// fleet, so they are judged against that.
func (r *solveRun) solve(whole *model.Problem) (*model.Problem, *model.Plan, error) {
	problem := whole
	if r.cmd.Flags().Changed("trucks") {
		var err error
		if problem, err = withTrucks(whole, r.trucks); err != nil {
			return nil, nil, badInput(err)
		}
	}
	options := r.settings.Options()
	if options.Time > 0 {
		// Some is kept for printing. Time must stay above 0, which would mean a minute.
		printing := options.Time/100 + time.Duration(len(problem.Orders))*20*time.Microsecond
		options.Time = max(options.Time-printing-time.Since(r.started), time.Millisecond)
	}
	bar := newSearchBar(r.cmd.ErrOrStderr())
	options.Progress = bar.search
	plan, err := solver.Solve(r.cmd.Context(), problem, options)
	bar.close()
	switch {
	case err != nil:
		return nil, nil, err
	case r.cmd.Context().Err() != nil:
		printNotes(r.cmd, "the search was interrupted; this is the best plan it had found")
	}
	if problem != whole && len(whole.ManualPlans) > 0 {
		err = solver.Compare(whole, plan)
	}
	return problem, plan, err
}

// withTrucks copies a problem, with all but the named trucks unavailable.
func withTrucks(whole *model.Problem, codes []string) (*model.Problem, error) {
	problem := *whole
	problem.Trucks = slices.Clone(whole.Trucks)
	fleet := make([]string, len(problem.Trucks))
	for i := range problem.Trucks {
		fleet[i], problem.Trucks[i].Unavailable = problem.Trucks[i].Code, true
	}
	if len(codes) == 0 {
		return nil, errors.New("--trucks names no truck")
	}
	for _, code := range codes {
		code = strings.TrimSpace(code)
		switch at := slices.Index(fleet, code); {
		case at < 0:
			return nil, fmt.Errorf("--trucks: truck %q is not in the fleet%s", code, dayfile.DidYouMean(code, fleet))
		case whole.Trucks[at].Unavailable:
			return nil, fmt.Errorf("--trucks: truck %q is unavailable on %s", code, whole.Date)
		default:
			problem.Trucks[at].Unavailable = false
		}
	}
	return &problem, nil
}

func (r *solveRun) print(plan *model.Plan, asText func() error) error {
	write := asText
	if r.asJSON {
		encoder := json.NewEncoder(r.cmd.OutOrStdout())
		encoder.SetIndent("", "  ")
		write = func() error { return encoder.Encode(plan) }
	}
	if err := write(); err != nil {
		return fmt.Errorf("print the plan: %w", err)
	}
	if len(plan.Unserved) > 0 {
		return errUnserved
	}
	return nil
}
