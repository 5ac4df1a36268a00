package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/fuelplan/fuelplan/configs"
	"github.com/fuelplan/fuelplan/examples"
	"github.com/fuelplan/fuelplan/internal/input/importer"
	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/internal/output/report/formats"
	"github.com/fuelplan/fuelplan/internal/service/localpg"
	"github.com/fuelplan/fuelplan/store"
)

func init() { register(demoCommand) }

// demoMark ends the demo's report, and tells it from a file that is the user's.
const demoMark = "<!-- Written by fuelplan demo, which will replace it. -->\n"

// demoSearch keeps a day that cannot be proven from holding up the demo.
const demoSearch = 10 * time.Second

// demoDays introduces each example that the demo can show.
var demoDays = map[string]string{
	"volos":    "One real day of a fuel distributor in Volos, Greece, beside the plans made by hand.",
	"regional": "A synthetic day of a regional distributor, with two terminals, a yard, day and night shifts, and orders made from tank readings.",
}

func demoCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "demo [volos|regional]",
		Short: "Plan an example day on a local PostgreSQL, and write its report",
		Long: `Start a PostgreSQL server of the demo's own, load an example, run the nightly pass
on it, print the plan, and write it as fuelplan-demo.html.

The default example, volos, is a real day of a distributor beside its manual plans.
regional is a synthetic one with two terminals, a yard, day and night shifts, and
tanks whose orders are made from their readings.

Each run starts afresh. The demo never opens your database, and plans by the
example's rules whatever your settings say. Give other commands --demo to work on its data.`,
		ValidArgs: slices.Sorted(maps.Keys(demoDays)),
		Args:      cobra.MaximumNArgs(1),
		RunE:      runDemo,
	}
}

func runDemo(cmd *cobra.Command, args []string) error {
	name := "volos"
	if len(args) > 0 {
		name = args[0]
	}
	if demoDays[name] == "" {
		return badInput(fmt.Errorf("the demo has no example %q; it has: %s", name, strings.Join(cmd.ValidArgs, ", ")))
	}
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

	fmt.Fprintf(cmd.ErrOrStderr(), "Loading examples/%s, and running the nightly pass.\n", name)
	stored, err := planExample(cmd.Context(), st, name, settings, newLogger(cmd, settings))
	if err != nil {
		return err
	}
	out := cmd.OutOrStdout()
	fmt.Fprintf(out, "\n%s\n\n", demoDays[name])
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
  %[1]s serve --demo   # the daemon, with the dispatchers' board at http://%[4]s
  %[1]s init my-day    # a folder for your own fleet and orders
`, programName(), stored.From, printable(path), configs.Default().HTTP.Listen)
	return err
}

// demoSettingsPath is where the demo keeps its example's settings, for the commands that are given --demo.
func demoSettingsPath() (string, error) {
	home, err := localpg.DataFolder()
	return filepath.Join(home, demoServerFolder+".yaml"), err
}

// installDemoSettings puts an example's settings there, and reads them with nothing of the user's.
func installDemoSettings(name string) (*configs.Settings, error) {
	content, err := examples.FS.ReadFile(name + "/fuelplan.yaml")
	if err != nil {
		return nil, err
	}
	path, err := demoSettingsPath()
	if err != nil {
		return nil, err
	}
	if err := os.WriteFile(path, content, 0o666); err != nil {
		return nil, fmt.Errorf("write the demo's settings: %w", err)
	}
	return configs.Load(configs.Sources{Files: []string{path}, NoEnvironment: true})
}

// planExample runs the daemon's pass, and reads back what it stored. Of the user's
// settings it takes only the time zone and the units of the report.
func planExample(ctx context.Context, st *store.Store, name string, user *configs.Settings, log *slog.Logger) (*report.Report, error) {
	own, err := installDemoSettings(name)
	if err != nil {
		return nil, err
	}
	if err := st.Migrate(ctx); err != nil {
		return nil, err
	}
	imported, err := importer.Import(ctx, st, importer.Request{FS: examples.FS, Paths: []string{name}})
	if err != nil {
		return nil, err
	}
	planner, date := newPlanner(st, own, log), imported.Dates[0]
	planner.TimeZone, planner.Options.Time = user.Schedule.Timezone, demoSearch
	if _, err := planner.Plan(ctx, store.DefaultRegion, date); err != nil {
		return nil, err
	}
	shown := units(user)
	shown.Currency = cmp.Or(shown.Currency, own.Report.Currency)
	return report.Load(ctx, st, report.Query{Selection: store.Selection{From: date, To: date}, Whole: true, Location: user.Location(), Units: shown})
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
