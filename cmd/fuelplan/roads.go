package main

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fuelplan/fuelplan/configs"
	"github.com/fuelplan/fuelplan/internal/input/dayfile"
	"github.com/fuelplan/fuelplan/internal/input/osrm"
	"github.com/fuelplan/fuelplan/solver/model"
)

func init() { register(roadsCommand) }

// roadsRun is one run of the roads command.
type roadsRun struct {
	cmd     *cobra.Command
	server  osrm.Server
	reading dayfile.Options
}

func roadsCommand() *cobra.Command {
	var run roadsRun
	cmd := &cobra.Command{
		Use:   "roads [DIR]",
		Short: "Fill in missing distances and minutes from your own OSRM server",
		Long: `roads asks an OSRM server for the roads that are missing between sites with
coordinates, and for the minutes of roads that have none. It changes no distance,
toll or time that you have entered. There is no default server.

With DIR it writes that day folder's ` + dayfile.RoutedFile + `; without, the database.`,
		Example: "  fuelplan roads --osrm-url http://localhost:5000 myday",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			run.cmd = cmd
			return run.start(args)
		},
	}
	flags := cmd.Flags()
	configs.AddFlags(flags, "osrm.url")
	flags.IntVar(&run.server.Batch, "batch", osrm.DefaultBatch, "The most `sites` on each side of one request's table")
	flags.Int64Var((*int64)(&run.server.MaxSnap), "max-snap", 500, "Flag and leave out a site that is more `metres` than this from a road")
	flags.StringSliceVar(&run.reading.Reroute, "refresh", nil, "Ask again for the roads of these `sites`, whose coordinates have changed")
	addReadingFlags(cmd, &run.reading)
	return cmd
}

func (r *roadsRun) start(args []string) error {
	var beside []string
	if len(args) == 1 {
		if !isFolder(args[0]) {
			return badInput(fmt.Errorf("%s is not a folder; name a day folder, or nothing for the database", args[0]))
		}
		beside = []string{settingsBeside(r.cmd, args[0])}
	}
	settings, err := loadSettings(r.cmd, beside...)
	if err != nil {
		return err
	}
	applySettings(&r.reading, settings)
	switch r.server.URL = settings.OSRM.URL; {
	case r.server.URL == "":
		return badInput(errors.New("there is no default OSRM server; name your own with --osrm-url or the setting osrm.url"))
	case r.server.Batch < 1 || r.server.Batch > 1000:
		return badInput(errors.New("--batch must be from 1 to 1000"))
	case r.server.MaxSnap < 1:
		return badInput(errors.New("--max-snap must be at least 1"))
	case len(args) == 1:
		return r.fillFolder(args[0])
	}
	return r.fillDatabase(settings)
}

func (r *roadsRun) fillFolder(folder string) error {
	r.reading.Known = &dayfile.Known{} // roads need no trucks or orders
	tables, err := dayfile.Read(r.reading, folder)
	if err != nil {
		return blameFiles(err)
	}
	printNotes(r.cmd, tables.Notes...)
	regions := map[string][]osrm.Site{}
	for _, d := range tables.Depots.Rows {
		regions[d.Region] = append(regions[d.Region], osrm.Site{Code: d.Code, Position: d.Position})
	}
	for _, s := range tables.Stations.Rows {
		regions[s.Region] = append(regions[s.Region], osrm.Site{Code: s.Code, Position: s.Position})
	}
	if err := r.checkSites(regions); err != nil {
		return err
	}
	routed := tables.Routed
	err = r.fill(regions, tables.Roads.Rows, func(roads []model.Road) error {
		routed = append(routed, roads...)
		return nil
	})
	// What came before a failure is kept, so that the next run goes on from there.
	if len(routed) > len(tables.Routed) || err == nil && len(r.reading.Reroute) > 0 {
		err = errors.Join(err, dayfile.WriteRouted(folder, routed))
	}
	return err
}

func (r *roadsRun) fillDatabase(settings *configs.Settings) error {
	ctx := r.cmd.Context()
	st, closeStore, err := openStore(r.cmd, settings)
	if err != nil {
		return err
	}
	defer closeStore()
	network, err := st.ReadNetwork(ctx, r.reading.Reroute)
	if err != nil {
		return err
	}
	regions := map[string][]osrm.Site{}
	for _, s := range network.Sites {
		regions[s.Region] = append(regions[s.Region], osrm.Site{Code: s.Code, Position: s.Position})
	}
	if err := r.checkSites(regions); err != nil {
		return err
	}
	return r.fill(regions, network.Roads, func(roads []model.Road) error { return st.AddRoads(ctx, roads) })
}

func (r *roadsRun) checkSites(regions map[string][]osrm.Site) error {
	var codes []string
	placed := 0
	for _, site := range slices.Concat(slices.Collect(maps.Values(regions))...) {
		if codes = append(codes, site.Code); site.Position != nil {
			placed++
		}
	}
	if placed < 2 {
		return badInput(errors.New("fewer than two depots and stations have lat and lon, so there is nothing to ask the server"))
	}
	for _, code := range r.reading.Reroute {
		if !slices.Contains(codes, code) {
			return badInput(fmt.Errorf("--refresh: %q is neither a depot nor a station%s", code, dayfile.DidYouMean(code, codes)))
		}
	}
	return nil
}

// fill works region by region, as no truck drives from one to another.
func (r *roadsRun) fill(regions map[string][]osrm.Site, roads []model.Road, save func([]model.Road) error) error {
	for _, region := range slices.Sorted(maps.Keys(regions)) {
		bar := newCounter(r.cmd.ErrOrStderr(), "roads")
		found, err := r.server.Fill(r.cmd.Context(), regions[region], roads, func(batch []model.Road) error {
			bar.add(len(batch))
			return save(batch)
		})
		bar.close()
		if errors.Is(err, osrm.ErrTooManySites) {
			return badInput(err)
		}
		if err != nil {
			return fmt.Errorf("%w (the %d roads found so far are kept; run the command again for the rest)", err, found.Added)
		}
		if len(regions) > 1 {
			fmt.Fprintf(r.cmd.OutOrStdout(), "Region %s\n", printable(region))
		}
		if _, err := io.WriteString(r.cmd.OutOrStdout(), printable(describeRoads(found))); err != nil {
			return err
		}
	}
	return nil
}

func describeRoads(found *osrm.Report) string {
	const shown = 20
	var out strings.Builder
	fmt.Fprintf(&out, "Roads added: %d. Roads given their minutes: %d. Requests: %d.\n", found.Added, found.Timed, found.Requests)
	for _, code := range slices.Sorted(maps.Keys(found.Far)) {
		fmt.Fprintf(&out, "%s is %d m from the nearest road and got no roads: check its lat and lon (are they swapped?), or raise --max-snap.\n",
			code, found.Far[code])
	}
	if n := len(found.Unplaced); n > 0 {
		fmt.Fprintf(&out, "Sites with no coordinates, which got no roads (%d): %s\n", n, strings.Join(found.Unplaced[:min(n, shown)], ", "))
	}
	if n := len(found.NoRoute); n > 0 {
		fmt.Fprintf(&out, "Pairs with no route one way or both, which got no road (%d); plans estimate these legs from coordinates:\n", n)
		for _, pair := range found.NoRoute[:min(n, shown)] {
			fmt.Fprintf(&out, "  %s and %s\n", pair[0], pair[1])
		}
	}
	if n := len(found.Impossible); n > 0 {
		fmt.Fprintf(&out, "Pairs for which the server's answer is no possible drive, and was left out (%d); enter these roads yourself:\n", n)
		for _, pair := range found.Impossible[:min(n, shown)] {
			fmt.Fprintf(&out, "  %s to %s: %v m in %v s\n", pair.From, pair.To, pair.Metres, pair.Seconds)
		}
	}
	return out.String()
}
