// Package bench measures solvers over a folder of day folders and VRPLIB files.
// Every run is a process of its own, so its time and memory are what a user sees.
package bench

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/fuelplan/fuelplan/internal/input/vrplib"
)

// Case is one day or instance.
type Case struct {
	name, path string
	// vrplibType is empty for a day.
	vrplibType string
	reference
}

// family is the group over which gaps are averaged.
func (c Case) family() string {
	if c.vrplibType == "" && c.status != "" {
		return "days, " + c.status
	}
	return cmp.Or(c.vrplibType, "days")
}

// Find lists the cases in a folder whose names match, with their references,
// family by family.
func Find(dir string, match *regexp.Regexp) ([]Case, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	references, err := readReferences(filepath.Join(dir, "reference.tsv"))
	if err != nil {
		return nil, err
	}
	var cases []Case
	for _, entry := range entries {
		c := Case{name: entry.Name(), path: filepath.Join(dir, entry.Name())}
		isInstance := vrplib.Detect(c.path)
		if isInstance {
			c.name = strings.TrimSuffix(c.name, filepath.Ext(c.name))
		} else if !isDay(c.path) {
			continue
		}
		if !match.MatchString(c.name) {
			continue
		}
		if isInstance {
			in, err := vrplib.ReadFile(c.path)
			if err != nil {
				return nil, err
			}
			c.vrplibType = in.Type
		}
		c.reference = references[c.name]
		cases = append(cases, c)
	}
	natural := collate.New(language.Und, collate.Numeric)
	slices.SortFunc(cases, func(a, b Case) int {
		return cmp.Or(strings.Compare(a.family(), b.family()), natural.CompareString(a.name, b.name))
	})
	return cases, nil
}

func isDay(path string) bool {
	entries, _ := os.ReadDir(path)
	return slices.ContainsFunc(entries, func(e os.DirEntry) bool { return strings.HasPrefix(strings.ToLower(e.Name()), "orders.") })
}
