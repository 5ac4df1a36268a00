package dayfile

import (
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/fuelplan/fuelplan/internal/input/table"
	"github.com/fuelplan/fuelplan/solver/model"
)

// RoutedFile is the file of a day folder that holds the roads from a router. It is
// apart from roads.csv, which is the user's own and is never rewritten.
const RoutedFile = "roads_osrm.csv"

// formulaStarts are the first characters that get an apostrophe before them, so
// that a spreadsheet shows the code and does not run it.
const formulaStarts = "=+-@'"

// readRouted lays the router's roads beneath the user's: they serve the pairs that
// have no road either way, and give minutes to the roads that have none.
func (c *cursor) readRouted() {
	t := c.tables
	own := make(map[[2]string]int, len(t.Roads.Rows))
	for i, road := range t.Roads.Rows {
		own[[2]string{road.From, road.To}] = i
	}
	timed := false
	t.Roads.open(c.src, []string{"from", "to", "km", "toll", "minutes"})
	// The file may name sites that have since gone, which is no fault.
	for _, f := range c.fields {
		f.column = &column{Column: f.Column}
		f.Refers = ""
	}
	sites, next := c.codesOf(table.SiteCodes), rowReader(c, table.Roads)
	for line := range c.lines() {
		road := *next()
		var from, to bool
		road.From, from = c.resolve(sites, strings.TrimPrefix(road.From, "'"))
		road.To, to = c.resolve(sites, strings.TrimPrefix(road.To, "'"))
		if !from || !to || slices.Contains(c.options.Reroute, road.From) || slices.Contains(c.options.Reroute, road.To) {
			continue
		}
		t.Routed = append(t.Routed, road)
		i, there := own[[2]string{road.From, road.To}]
		_, back := own[[2]string{road.To, road.From}]
		switch {
		case !there && !back:
			t.Roads.add(line, road)
		case there && t.Roads.Rows[i].Time == nil:
			t.Roads.Rows[i].Time, timed = road.Time, true
		}
	}
	for _, part := range t.Roads.Parts {
		if timed && !slices.Contains(part.Columns, "minutes") {
			part.Columns = append(part.Columns, "minutes")
		}
	}
}

// WriteRouted replaces a folder's RoutedFile, whole or not at all. Of two roads
// with the same ends, the later counts.
func WriteRouted(folder string, roads []model.Road) error {
	file, err := os.CreateTemp(folder, ".roads-*")
	if err != nil {
		return fmt.Errorf("write %s: %w", RoutedFile, err)
	}
	last := make(map[[2]string]int, len(roads))
	for i, road := range roads {
		last[[2]string{road.From, road.To}] = i
	}
	code := func(code string) string {
		if strings.ContainsAny(code[:1], formulaStarts) {
			return "'" + code
		}
		return code
	}
	w := csv.NewWriter(file)
	_ = w.Write([]string{"from", "to", "km", "minutes"}) // Error reports it
	for i, road := range roads {
		if last[[2]string{road.From, road.To}] != i {
			continue
		}
		minutes := ""
		if road.Time != nil {
			minutes = strconv.FormatFloat(road.Time.Minutes(), 'f', 2, 64) // two places keep every second
		}
		_ = w.Write([]string{code(road.From), code(road.To), strconv.FormatFloat(road.Distance.Km(), 'f', -1, 64), minutes})
	}
	w.Flush()
	if err = errors.Join(w.Error(), file.Chmod(0o644), file.Sync(), file.Close()); err == nil {
		err = os.Rename(file.Name(), filepath.Join(folder, RoutedFile))
	}
	if err != nil {
		return errors.Join(fmt.Errorf("write %s: %w", RoutedFile, err), os.Remove(file.Name()))
	}
	return nil
}
