package main

import (
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/fuelplan/fuelplan/configs"
	"github.com/fuelplan/fuelplan/internal/input/importer"
	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/scheduler"
	"github.com/fuelplan/fuelplan/store"
)

func init() { register(importCommand) }

func importCommand() *cobra.Command {
	var request importer.Request
	var date deliveryDate
	cmd := &cobra.Command{
		Use:   "import PATH…",
		Short: "Load a day folder, a workbook or single files into the database",
		Long: `import loads CSV and XLSX files in one transaction: all of them, or nothing.

Importing a file again makes the database agree with it: changed rows are
changed and dropped rows are removed. Rows of other files, and rows written by
SQL, stay.`,
		Example: "  fuelplan import myday\n  fuelplan import --dry-run orders.xlsx",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			request.Paths = paths
			return withStore(cmd, func(st *store.Store, settings *configs.Settings) error {
				request.Reading.Date = date.in(settings.Location())
				return runImport(cmd, st, settings, request)
			})
		},
	}
	flags := cmd.Flags()
	flags.BoolVar(&request.DryRun, "dry-run", false, "Show what would change, and change nothing")
	flags.BoolVar(&request.Replace, "replace", false, "Remove what other files brought to the same tables, on the same dates")
	flags.BoolVar(&request.Add, "add", false, "Count these orders on top of another file's for the same date, station and product")
	flags.Var(&date, "date", "The date of files that have no date column; a file with no rows for it withdraws those it had")
	addReadingFlags(cmd, &request.Reading)
	return cmd
}

func runImport(cmd *cobra.Command, st *store.Store, settings *configs.Settings, request importer.Request) error {
	var settingsNotes []string
	for _, path := range request.Paths {
		path = settingsBeside(cmd, path)
		if _, err := os.Stat(path); err != nil {
			continue
		}
		folder, err := configs.Load(configs.Sources{Files: []string{path}})
		if err != nil {
			settingsNotes = append(settingsNotes, fmt.Sprintf("import does not use %s, but solve would refuse it: %v", path, err))
			continue
		}
		applySettings(&request.Reading, folder)
		settingsNotes = append(settingsNotes, differentRules(path, folder, settings)...)
	}
	applySettings(&request.Reading, settings)
	result, err := importer.Import(cmd.Context(), st, request)
	if err != nil {
		return blameFiles(err)
	}
	printNotes(cmd, result.Notes...)
	for _, change := range result.Changes {
		for _, note := range change.Notes {
			printNotes(cmd, change.Name+": "+note)
		}
	}
	printNotes(cmd, settingsNotes...)
	_, err = io.WriteString(cmd.OutOrStdout(), describeImport(result, request.DryRun))
	if !request.DryRun {
		priceManualPlans(cmd, st)
	}
	return err
}

// priceManualPlans does at once what a daemon would do within seconds. If it fails, the work stays queued.
func priceManualPlans(cmd *cobra.Command, st *store.Store) {
	days, err := scheduler.PriceManualPlans(cmd.Context(), st)
	if len(days) > 0 {
		printNotes(cmd, "priced the manual plans of "+show.Count(len(days), "planned day")+", without planning again")
	}
	if err != nil {
		printNotes(cmd, err.Error())
	}
}

func describeImport(result *importer.Result, dryRun bool) string {
	var out, details strings.Builder
	table := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "file\ttable\tadded\tchanged\tremoved\tunchanged")
	var touched int64
	for _, c := range result.Changes {
		fmt.Fprintf(table, "%s\t%s\t%d\t%d\t%d\t%d\n", printable(c.Name), c.Table, c.Added, c.Changed, c.Removed, c.Unchanged)
		touched += c.Added + c.Changed + c.Removed
		for _, detail := range c.Details {
			// What a real import adds is in the file for all to see; what it overwrites is not.
			if dryRun || !strings.HasPrefix(detail, "add ") {
				fmt.Fprintf(&details, "%s: %s\n", c.Table, printable(detail))
			}
		}
	}
	_ = table.Flush() // a strings.Builder does not fail
	if details.Len() > 0 {
		out.WriteString("\n" + details.String())
	}
	switch {
	case dryRun:
		out.WriteString("\nThis was a dry run: nothing has changed.\n")
	case touched == 0:
		out.WriteString("\nThe database had all of this already.\n")
	case len(result.Dates) > 0:
		fmt.Fprintf(&out, "\nImported. To plan now: %s plan --date %s\n", programName(), result.Dates[len(result.Dates)-1])
	default:
		out.WriteString("\nImported.\n")
	}
	return out.String()
}

// differentRules warns that a folder's rules stay behind: the database holds none.
func differentRules(path string, folder, inForce *configs.Settings) []string {
	var differences []string
	for i, own := range folder.Values() {
		shapesPlan := strings.HasPrefix(own.Key, "rules.") || own.Key == "schedule.timezone"
		if !shapesPlan || !strings.HasPrefix(own.Source, path) {
			continue
		}
		if used := inForce.Values()[i]; !sameSetting(own.Text, used.Text) {
			differences = append(differences, fmt.Sprintf("%s is %s, not %s", own.Key, own.Text, used.Text))
		}
	}
	if len(differences) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("settings are not imported, and those of %s differ from the ones that plan and serve would use here: %s. "+
		"To plan by them, pass --config %s or copy them to the daemon's settings", path, strings.Join(differences, "; "), shellArgument(path))}
}

func sameSetting(a, b string) bool {
	x, errA := strconv.ParseFloat(a, 64)
	y, errB := strconv.ParseFloat(b, 64)
	return strings.EqualFold(a, b) || errA == nil && errB == nil && x == y
}
