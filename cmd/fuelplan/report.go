package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/fuelplan/fuelplan/configs"
	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/internal/output/report/export"
	"github.com/fuelplan/fuelplan/internal/output/report/formats"
	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/store"
)

func init() { register(reportCommand) }

// reportRequest is the command line of `fuelplan report`.
type reportRequest struct {
	report.Query
	date                  *deliveryDate
	from, to              deliveryDate
	format, output, table string
	asJSON                bool
	truck                 string
}

func reportCommand() *cobra.Command {
	var r reportRequest
	cmd := &cobra.Command{
		Use:   "report",
		Short: "Show cost against manual plans, or print a date's loading sheets",
		Long: `Report on the stored plans of a date or a period. With no dates, the period is the
31 days that end on the last planned date.

A period's saving counts only the days that have a comparable manual plan. Where
a day has several, it takes the cheapest, or the one named by --manual.`,
		Example: `  fuelplan report
  fuelplan report --date tomorrow
  fuelplan report --date tomorrow --format sheets -o sheets.html
  fuelplan report --from 2024-03-01 --to 2024-03-31 -o march.xlsx`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			format, err := r.check(cmd)
			if err != nil {
				return badInput(err)
			}
			return withStore(cmd, func(st *store.Store, settings *configs.Settings) error { return r.run(cmd, st, settings, format) })
		},
	}
	r.date = addDateFlag(cmd, "One date, with its trips and loading")
	flags := cmd.Flags()
	flags.Var(&r.from, "from", "First date of a period")
	flags.Var(&r.to, "to", "Last date of a period")
	flags.StringVar(&r.Region, "region", "", "Only this region")
	flags.StringVar(&r.Manual, "manual", "", "Compare with the manual plan of this `name`, not with each day's cheapest")
	flags.StringVar(&r.format, "format", "", "One of "+formatNames()+"; by default the output's extension, or table")
	flags.BoolVar(&r.asJSON, "json", false, "The same as --format json")
	flags.StringVarP(&r.output, "output", "o", "", "Write to this `file`, not to standard output")
	flags.StringVar(&r.table, "table", "", "What a CSV file holds: "+strings.Join(export.Tables(true), ", ")+" (default days)")
	flags.StringVar(&r.truck, "truck", "", "Only this truck's sheets")
	flags.IntVar(&r.Version, "version", 0, "A version of the date's plan, not the current one")
	flags.IntVar(&r.Alternative, "alternative", 0, "An alternative of that version")
	return cmd
}

// units are those in which the settings ask that figures be shown.
func units(settings *configs.Settings) show.Units { return show.Units(settings.Report) }

func formatNames() string {
	var names []string
	for _, format := range formats.All() {
		names = append(names, string(format))
	}
	return strings.Join(names, ", ")
}

// check refuses flags that make no sense together, before any database is started.
func (r *reportRequest) check(cmd *cobra.Command) (formats.Format, error) {
	format := formats.Format(strings.ToLower(r.format))
	byExtension := formats.Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(r.output), ".")))
	switch {
	case r.asJSON && format != "" && format != formats.JSON:
		return "", fmt.Errorf("--json and --format %s ask for two formats: give one", format)
	case r.asJSON:
		format = formats.JSON
	case format != "":
	case slices.Contains(formats.All(), byExtension):
		format = byExtension
	case byExtension != "" && byExtension != "txt":
		return "", fmt.Errorf("%s names no format that a report has: give --format, one of %s", r.output, formatNames())
	case r.table != "":
		format = formats.CSV
	default:
		format = formats.Terminal
	}

	r.Whole = *r.date != ""
	stdout, isFile := cmd.OutOrStdout().(*os.File)
	switch {
	case !slices.Contains(formats.All(), format):
		return "", fmt.Errorf("--format %q is none of %s", r.format, formatNames())
	case r.Whole && (r.from != "" || r.to != ""):
		return "", errors.New("give --date, or --from and --to, not both")
	case r.Version < 0 || r.Alternative < 0 || max(r.Version, r.Alternative) >= 1<<31:
		return "", errors.New("--version and --alternative count from 1")
	case r.Alternative > 0 && r.Version == 0:
		return "", errors.New("--alternative needs --version; `fuelplan versions` lists both")
	case !r.Whole && r.Version > 0:
		return "", errors.New("--version needs --date")
	case !r.Whole && format == formats.Sheets:
		return "", errors.New("--format sheets needs --date")
	case r.truck != "" && format != formats.Sheets:
		return "", errors.New("--truck needs --format sheets")
	case r.table != "" && format != formats.CSV:
		return "", errors.New("--table needs --format csv; the other formats hold every table")
	case r.table != "" && !slices.Contains(export.Tables(true), r.table):
		return "", fmt.Errorf("--table %q is none of %s", r.table, strings.Join(export.Tables(true), ", "))
	case r.table != "" && !slices.Contains(export.Tables(r.Whole), r.table):
		return "", fmt.Errorf("--table %s needs --date", r.table)
	case format == formats.XLSX && r.output == "" && isFile && term.IsTerminal(int(stdout.Fd())):
		return "", errors.New("a workbook is not for a terminal: add -o report.xlsx")
	}
	return format, nil
}

func (r *reportRequest) run(cmd *cobra.Command, st *store.Store, settings *configs.Settings, format formats.Format) error {
	r.Location, r.Units = settings.Location(), units(settings)
	date := r.date.in(r.Location)
	r.From, r.To = cmp.Or(date, r.from.in(r.Location)), cmp.Or(date, r.to.in(r.Location))
	priceManualPlans(cmd, st)
	loaded, err := report.Load(cmd.Context(), st, r.Query)
	if err != nil {
		return err
	}
	if r.Whole && len(loaded.Plans) == 0 {
		return badInput(fmt.Errorf("%s has no plan; make one with `%s plan --date %[1]s`", date, programName()))
	}
	if err := loaded.CheckManual(); err != nil {
		return err
	}
	if r.truck != "" {
		if err := loaded.KeepTruck(r.truck, 0); err != nil {
			return err
		}
	}

	// In memory first, so that a failure leaves an earlier file as it was.
	var content bytes.Buffer
	if r.table != "" {
		err = export.WriteCSV(&content, loaded, r.table)
	} else {
		err = formats.Write(&content, loaded, format)
	}
	if err != nil {
		return err
	}
	if r.output == "" || r.output == "-" {
		_, err = content.WriteTo(cmd.OutOrStdout())
		return err
	}
	if err := os.WriteFile(r.output, content.Bytes(), 0o666); err != nil {
		return fmt.Errorf("write the report: %w", err)
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "Wrote %s.\n", printable(r.output))
	return nil
}
