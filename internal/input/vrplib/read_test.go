package vrplib

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"github.com/fuelplan/fuelplan/solver/model"
)

var samples = []string{"small.vrp", "fleet.vrp", "windows.vrp", "pickups.vrpspd", "depots.vrp", "trips.vrp"}

func sample(tb testing.TB, name string) string {
	tb.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		tb.Fatal(err)
	}
	return string(text)
}

func parse(tb testing.TB, text string) *Instance {
	tb.Helper()
	in, err := read("x.vrp", strings.NewReader(text))
	if err != nil {
		tb.Fatal(err)
	}
	return in
}

func TestEachTypeRoundsDistancesItsOwnWay(t *testing.T) {
	for name, want := range map[string][]int32{
		"small.vrp":      {0, 5, 10, 1, 4},     // 1.41 and 4.12, to the nearest
		"fleet.vrp":      {0, 141_421, 30_000}, // thousandths
		"windows.vrp":    {0, 36, 144},         // 3.606 and 14.42, cut to tenths
		"pickups.vrpspd": {0, 10_000, 25_000},
		"depots.vrp":     {0, 20_000, 5000, 10_000, 21_024}, // 21.0238, to the nearest thousandth
		"trips.vrp":      {0, 50, 100, 36},
	} {
		if diff := cmp.Diff(want, parse(t, sample(t, name)).Problem.Matrix[:len(want)]); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestTriangularMatricesAreMirrored(t *testing.T) {
	for format, weights := range map[string]string{
		"FULL_MATRIX": "9 1 2 1\n9 3 2 3 9", "LOWER_ROW": "1 2 3", "UPPER_ROW": "1 2 3", "LOWER_DIAG_ROW": "0 1 0 2 3 0", "UPPER_DIAG_ROW": "0 1 2 0 3 0",
	} {
		in := parse(t, "TYPE: CVRP\nDIMENSION: 3\nCAPACITY: 1\nEDGE_WEIGHT_FORMAT: "+format+"\nEDGE_WEIGHT_SECTION\n"+weights+"\nDEMAND_SECTION\n1 0\n2 1\n3 1")
		if diff := cmp.Diff([]int32{0, 1, 2, 1, 0, 3, 2, 3, 0}, in.Problem.Matrix); diff != "" {
			t.Errorf("%s: %s", format, diff)
		}
	}
}

func TestFilesAreReadAsPeopleSaveThem(t *testing.T) {
	plain := sample(t, "windows.vrp")
	utf16, err := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(plain)
	if err != nil {
		t.Fatal(err)
	}
	want := parse(t, plain).Problem
	for _, text := range []string{
		utf16, "\ufeff" + plain, strings.ToLower(plain), strings.ReplaceAll(plain, " ", "\t "), strings.TrimSuffix(plain, "\nEOF\n"),
		strings.ReplaceAll(plain, "\n", " \r\n\r\n"), strings.ReplaceAll(plain, "\n", "\r"), strings.ReplaceAll(plain, "_SECTION", "_SECTION :"),
		strings.Replace(plain, "2 2 3\n3 8 12", "3 8.0 1.2e1\n2 2 3", 1), strings.Replace(plain, "Synthetic", "M\xfcller", 1), plain + "a note",
	} {
		if diff := cmp.Diff(want, parse(t, text).Problem); diff != "" {
			t.Errorf("%.60q: %s", text, diff)
		}
	}
}

func TestFaultsNameTheLineAndTheCause(t *testing.T) {
	for _, c := range []struct{ sample, from, to, want string }{
		{"small.vrp", "CVRP", "TSP", `x.vrp line 3: TYPE "TSP" is not supported`},
		{"small.vrp", "TYPE : CVRP", "", "the header TYPE is missing"},
		{"small.vrp", "EUC_2D", "GEO", `line 5: EDGE_WEIGHT_TYPE "GEO" is not supported`},
		{"small.vrp", "DIMENSION : 5", "DIMENSION : 999999999", "line 4: DIMENSION \"999999999\" is not a whole number from 1 to 5001"},
		{"small.vrp", "DIMENSION : 5", "DIMENSION : 6", "DEMAND_SECTION has no row for node 6 of 6"},
		{"small.vrp", "DIMENSION : 5", "DIMENSION : 4", `line 12: node "5" is not a whole number from 1 to 4`},
		{"small.vrp", "DIMENSION : 5", "", "line 7: NODE_COORD_SECTION needs the header DIMENSION"},
		{"small.vrp", "CAPACITY : 10", "", "neither a header CAPACITY"},
		{"small.vrp", "CAPACITY : 10", "CAPACITY : 10\nCAPACITY : 11", "line 7: CAPACITY is given twice"},
		{"small.vrp", "CAPACITY : 10", "DISTANCE : 200", "limits a route's length"},
		{"small.vrp", "CAPACITY : 10", "VEHICLES_MAX_DISTANCE : 5", "is not supported"},
		{"small.vrp", "CAPACITY : 10", "CAPACITY : 10\nVEHICLES_MAX_DURATION : 5", "needs a TIME_WINDOW_SECTION"},
		{"small.vrp", "DEPOT_SECTION\n1", "DEPOT_SECTION\n1 2", "needs a VEHICLES_DEPOT_SECTION"},
		{"depots.vrp", "1 1\n2 2\n", "1 1\n2 3\n", "vehicle 2 starts at node 3, which is not in DEPOT_SECTION"},
		{"trips.vrp", "DEPOT_SECTION\n1 1", "DEPOT_SECTION\n1 2", "vehicle 1 reloads at node 2"},
		{"small.vrp", "2 3 4", "2 3,5 4", `line 9: x "3,5" is not a number`},
		{"small.vrp", "2 3 4", "2 NaN 4", `line 9: x "NaN" is not a number`},
		{"small.vrp", "2 3 4", "2 3e11 4", "is over the limit"},
		{"small.vrp", "2 3 4", "2 3", "line 9: a row of NODE_COORD_SECTION has 3 numbers separated by spaces (node, x, y), not 2"},
		{"small.vrp", "2 3 4", "3 3 4", "line 10: node 3 is in NODE_COORD_SECTION twice"},
		{"small.vrp", "5 6", "5 -6", `line 18: demand "-6"`},
		{"small.vrp", "5 6", "5 6.5", "is not a whole number"},
		{"small.vrp", "DEPOT_SECTION\n1", "DEPOT_SECTION\n2", "line 20: depot \"2\" is not supported"},
		{"small.vrp", "DEPOT_SECTION", "PRIZE_SECTION", `line 19: the section "PRIZE_SECTION" is not supported`},
		{"small.vrp", "NODE_COORD_SECTION\n", "", "line 7: \"1 0 0\" lies outside any section"},
		{"small.vrp", "CVRP", "VRPTW", "needs a TIME_WINDOW_SECTION"},
		{"fleet.vrp", "VEHICLES: 3", "VEHICLES: 4", "CAPACITY_SECTION has no row for vehicle 4 of 4"},
		{"windows.vrp", "2 10 20", "2 20 10", "line 19: the window of node 2 closes before it opens"},
		{"pickups.vrpspd", "21200 0", "21200", "has 8 distances, and a FULL_MATRIX of 3 nodes has 9"},
		{"pickups.vrpspd", "21200 0", "21200 0 0", "line 13: EDGE_WEIGHT_SECTION has more distances"},
	} {
		_, err := read("x.vrp", strings.NewReader(strings.Replace(sample(t, c.sample), c.from, c.to, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %q for %q the error is %v, want %s", c.to, c.from, err, c.want)
		}
	}
}

func TestAnOversizedFileIsRefusedUnread(t *testing.T) {
	path := filepath.Join(t.TempDir(), "big.vrp")
	if err := errors.Join(os.WriteFile(path, nil, 0o600), os.Truncate(path, maxFileBytes+1)); err != nil {
		t.Fatal(err)
	}
	if _, err := ReadFile(path); err == nil || !strings.Contains(err.Error(), "limit of 256 MB") {
		t.Errorf("got %v", err)
	}
}

func TestInstancesAreKnownByNameOrContent(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{"yes.txt": sample(t, "small.vrp"), "yes.VRP": "", "no.csv": "date,station,product,litres\n"} {
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if got := Detect(path); got != strings.HasPrefix(name, "yes") {
			t.Errorf("%s: %v", name, got)
		}
	}
	if Detect(dir) {
		t.Error("a folder is taken for an instance")
	}
}

func FuzzRead(f *testing.F) {
	for _, name := range samples {
		f.Add(sample(f, name), "Route #1: 2 1")
	}
	f.Fuzz(func(t *testing.T, text, solution string) {
		in, err := read("x.vrp", strings.NewReader(text))
		if err != nil {
			if !strings.HasPrefix(err.Error(), "x.vrp") {
				t.Errorf("the error does not name the file: %v", err)
			}
			return
		}
		if _, err := model.NewDay(in.Problem); err != nil {
			t.Errorf("the model refuses the problem: %v", err)
		}
		if cost, err := in.Price(solution); err == nil && !(cost >= 0) {
			t.Errorf("the cost is %v", cost)
		}
	})
}
