package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/fuelplan/fuelplan/configs"
	"github.com/fuelplan/fuelplan/examples"
	"github.com/fuelplan/fuelplan/internal/input/importer"
	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/internal/output/report/formats"
	"github.com/fuelplan/fuelplan/store"
)

func init() { register(demoCommand) }

// demoMark ends the demo's report, and tells it from a file that is the user's.
const demoMark = "<!-- Written by fuelplan demo, which will replace it. -->\n"

func demoCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "demo",
		Short: "Plan a real day on a local PostgreSQL, beside its manual plans",
		Long: `Start a PostgreSQL server of the demo's own, load a real day of a distributor in
Volos, run the nightly pass on it, print the plan, and write it as fuelplan-demo.html.

Each run starts afresh. The demo never opens your database, and plans by the
default rules whatever your settings say. Give other commands --demo to work on its data.`,
		Args: cobra.NoArgs,
		RunE: runDemo,
	}
}

func runDemo(cmd *cobra.Command, _ []string) error {
	settings, err := loadSettings(cmd)
	if err != nil {
		return err
	}
	fmt.Fprintln(cmd.ErrOrStderr(), "Starting the demo's own PostgreSQL, apart from any data of yours.")
	db, err := openFreshDemo(cmd)
	if err != nil {
		return err
	}
	defer db.Close()
	st, err := store.Open(cmd.Context(), db.URL)
	if err != nil {
		return err
	}
	defer st.Close()

	fmt.Fprintln(cmd.ErrOrStderr(), "Loading the Volos day, and running the nightly pass.")
	stored, err := planVolos(cmd.Context(), st, settings, newLogger(cmd, settings))
	if err != nil {
		return err
	}
	out := cmd.OutOrStdout()
	fmt.Fprint(out, "\nOne real day of a fuel distributor in Volos, Greece, beside the plans made by hand.\n\n")
	if err := formats.Write(out, stored, formats.Terminal); err != nil {
		return err
	}
	var html bytes.Buffer
	if err := formats.Write(&html, stored, formats.HTML); err != nil {
		return err
	}
	path, err := writeDemoReport(append(html.Bytes(), demoMark...))
	if err != nil {
		return fmt.Errorf("write the demo's report: %w", err)
	}
	_, err = fmt.Fprintf(out, `
Open the report in a browser:
  %[3]s

Look at the tables with psql:
  %[1]s psql --demo
  %[1]s psql --demo -- -c 'SELECT * FROM cost_report'
  %[1]s psql --demo -- -c 'SELECT truck, stop, station, product, compartment, litres FROM assignments'

Try next:
  %[1]s report --demo --date %[2]s --format sheets -o sheets.html   # loading sheets to print
  %[1]s serve --demo   # the daemon, with its pages at http://%[4]s
  %[1]s init my-day    # a folder for your own fleet and orders
`, programName(), stored.From, printable(path), configs.Default().HTTP.Listen)
	return err
}

// planVolos runs the daemon's pass, and reads back what it stored. Of the user's
// settings it takes only the time zone.
func planVolos(ctx context.Context, st *store.Store, settings *configs.Settings, log *slog.Logger) (*report.Report, error) {
	if err := st.Migrate(ctx); err != nil {
		return nil, err
	}
	imported, err := importer.Import(ctx, st, importer.Request{FS: examples.FS, Paths: []string{"volos"}})
	if err != nil {
		return nil, err
	}
	planner, date := newPlanner(st, configs.Default(), log), imported.Dates[0]
	planner.TimeZone = settings.Schedule.Timezone
	if _, err := planner.Plan(ctx, store.DefaultRegion, date); err != nil {
		return nil, err
	}
	return report.Load(ctx, st, report.Query{Selection: store.Selection{From: date, To: date}, Whole: true, Location: settings.Location(), Units: units(settings)})
}

// writeDemoReport writes to the working folder or, where it may not, to a temporary one.
func writeDemoReport(content []byte) (string, error) {
	if folder, err := os.Getwd(); err == nil {
		if path, err := writeBesideOthers(folder, content); err == nil {
			return path, nil
		}
	}
	folder, err := os.MkdirTemp("", "fuelplan-demo-")
	if err != nil {
		return "", err
	}
	return writeBesideOthers(folder, content)
}

// writeBesideOthers takes the first name that is free or holds an earlier demo's report.
func writeBesideOthers(folder string, content []byte) (string, error) {
	for n := 1; ; n++ {
		path := filepath.Join(folder, "fuelplan-demo.html")
		if n > 1 {
			path = filepath.Join(folder, fmt.Sprintf("fuelplan-demo-%d.html", n))
		}
		mode := os.O_EXCL
		if isDemoReport(path) {
			mode = os.O_TRUNC
		}
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|mode, 0o666)
		if errors.Is(err, fs.ErrExist) {
			continue
		}
		if err != nil {
			return "", err
		}
		_, err = file.Write(content)
		return path, errors.Join(err, file.Close())
	}
}

func isDemoReport(path string) bool {
	const largest = 1 << 20
	if info, err := os.Lstat(path); err != nil || !info.Mode().IsRegular() || info.Size() > largest {
		return false
	}
	content, err := os.ReadFile(path)
	return err == nil && bytes.HasSuffix(content, []byte(demoMark))
}
