package bench

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

// instance has two customers on a line: one route costs 20, and two cost 30.
const instance = "TYPE: CVRP\nDIMENSION: 3\nCAPACITY: 9\nNODE_COORD_SECTION\n1 0 0\n2 5 0\n3 10 0\nDEMAND_SECTION\n1 0\n2 1\n3 1\n"

func folderOf(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o700)); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// suiteOf runs the folder's script "own" as fuelplan, whose seed is its seventh argument.
func suiteOf(t *testing.T, dir string, peers ...string) Suite {
	t.Helper()
	cases, err := Find(dir, regexp.MustCompile(`\d`))
	if err != nil {
		t.Fatal(err)
	}
	suite := Suite{Cases: cases, Solvers: []Solver{Own(dir + "/own")}, Seeds: 2, Time: 1500 * time.Millisecond, Threads: 1, Parallel: 2, Progress: io.Discard}
	for _, text := range peers {
		peer, err := ParsePeer(strings.ReplaceAll(text, "DIR", dir))
		if err != nil {
			t.Fatal(err)
		}
		suite.Solvers = append(suite.Solvers, peer)
	}
	return suite
}

// expectTable leaves out time, steps and memory, which vary.
func expectTable(t *testing.T, results *Results, want ...string) {
	t.Helper()
	var got []string
	for row := range strings.Lines(results.TSV()) {
		cells := strings.Split(strings.TrimSuffix(row, "\n"), "\t")
		got = append(got, strings.Join(append(cells[:8], cells[11:]...), "|"))
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestDaysAreJudgedOnRoutingCost(t *testing.T) {
	dir := folderOf(t, map[string]string{
		"day-100/orders.csv": "", "day-20/orders.csv": "", "day-3/orders.csv": "", "unmatched/orders.csv": "", "not-a-day-1/x": "",
		"reference.tsv": "day\trouting_cost\tstatus\told\nday-20\t100\toptimal\t110\nday-100\t50\toptimal\n",
		"own": `#!/bin/sh
[ "$7" = 1 ] && echo '{"cost": {"total": 600, "freight": 500}, "proven_optimal": true}' || echo '{"cost": {"total": 602, "freight": 500}}'`,
	})
	expectTable(t, suiteOf(t, dir).Run(t.Context()),
		"name|reference|cost|gap %|best %|worst %|reached|proven|old % (stored)",
		"day-3||101.000|||||1/2|",
		"mean of days||||||||",
		"day-20|100|101.000|1.000|0.000|2.000|1/2|1/2|10.000",
		"day-100|50|101.000|102.000|100.000|104.000|0/2|1/2|",
		"mean of days, optimal|||51.500|||||10.000 (1 of 2)")
}

func TestEverySolutionIsCheckedAndPricedAnew(t *testing.T) {
	dir := folderOf(t, map[string]string{
		"line2.vrp":     instance,
		"reference.tsv": "\ufeffinstance\tbest_known\tpaper_gap\r\nline2\t20\t0.40\r\n",
		"own":           "#!/bin/sh\necho '{\"cost\": {\"total\": 1}, \"trips\": [{\"truck\": \"1\", \"stops\": [{\"station\": \"1\"}, {\"station\": \"2\"}]}]}'",
		"boaster":       "#!/bin/sh\n[ $3 = 1.5 ] && printf 'Route #1: 1\\nRoute #2: 2\\nCost 5\\n' >$2",
		"cheat":         "#!/bin/sh\necho 'Route #1: 1'",
	})
	results := suiteOf(t, dir, "boaster:cvrp=DIR/boaster {file} {solution} {seconds}", "cheat=DIR/cheat {file}", "other:VRPTW=DIR/cheat {file}").Run(t.Context())
	expectTable(t, results,
		"name|reference|cost|gap %|best %|worst %|reached|proven|boaster %|cheat %|other %|paper % (stored)",
		"line2|20|20.000|0.000|0.000|0.000|2/2|0/2|50.000|2 of 2 failed||0.400",
		"mean of CVRP|||0.000|||||50.000|||0.400")
	if results.Failed() != 0 || !strings.HasPrefix(results.Markdown(), "| name | reference |") {
		t.Errorf("%d failed, and the Markdown is %s", results.Failed(), results.Markdown())
	}
}

func TestAFailedRunIsNotAveragedAway(t *testing.T) {
	dir := folderOf(t, map[string]string{
		"day-1/orders.csv": "", "reference.tsv": "day\trouting_cost\nday-1\t100\n",
		"own": "#!/bin/sh\n[ $7 = 1 ] || { echo out of fuel >&2; exit 3; }\necho '{\"cost\": {\"total\": 100}}'",
	})
	var progress strings.Builder
	suite := suiteOf(t, dir)
	suite.Progress = &progress
	results := suite.Run(t.Context())
	expectTable(t, results, "name|reference|cost|gap %|best %|worst %|reached|proven", "day-1|100|100.000|1 of 2 failed|0.000|0.000|1/2|0/2", "mean of days|||||||")
	if results.Failed() != 1 || !strings.Contains(progress.String(), `seed 2: failed: exit status 3: "out of fuel"`) {
		t.Errorf("%d failed, and the progress is %s", results.Failed(), progress.String())
	}
}

func TestCancellingEndsAHungSolver(t *testing.T) {
	dir := folderOf(t, map[string]string{"day-1/orders.csv": "", "own": "#!/bin/sh\nsleep 600"})
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	expectTable(t, suiteOf(t, dir).Run(ctx), "name|reference|cost|gap %|best %|worst %|reached|proven")
}

func TestPeakMemoryIsTheChildsOwn(t *testing.T) {
	ballast := bytes.Repeat([]byte{1}, 100<<20)
	_, small, err := measure(t.Context(), []string{"sleep", "0.1"})
	if err != nil || small.peak >= int64(len(ballast))/2 {
		t.Errorf("sleep took %d bytes: %v", small.peak, err)
	}
	_, large, err := measure(t.Context(), []string{"dd", "if=/dev/zero", "of=/dev/null", "bs=200000000", "count=1"})
	if err != nil || large.peak < 200e6 || large.peak > 250e6 {
		t.Errorf("a buffer of 200 MB took %d bytes: %v", large.peak, err)
	}
}

func TestBadReferencesAndPeersAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"day,routing_cost\na,1":           "line 1: the header needs",
		"day\trouting_cost\na\t1,5":       `line 2: routing_cost "1,5" is not a number`,
		"day\trouting_cost\na\t1\n\na\t2": `line 4: "a" is listed twice`,
	} {
		if _, err := Find(folderOf(t, map[string]string{"reference.tsv": text}), regexp.MustCompile("")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
	for text, want := range map[string]string{"cat {file}": "NAME=COMMAND", "a=cat": "{file}", "a:TSP=cat {file}": `type "TSP"`, "a=./missing {file}": "no such file"} {
		if _, err := ParsePeer(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
