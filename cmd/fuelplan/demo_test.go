package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/fuelplan/fuelplan/internal/testkit/browsertest"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
)

// runIn runs the program in a folder, and gives what it printed. It must succeed.
func runIn(t *testing.T, folder string, env []string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := fuelplanCommand(t, env, args...)
	cmd.Dir, cmd.Stderr = folder, &stderr
	stdout, err := cmd.Output()
	if err != nil {
		t.Fatalf("fuelplan %v: %v\n%s", args, err, &stderr)
	}
	return string(stdout)
}

// followHints runs the commands that the program has suggested, and gives what they print.
func followHints(t *testing.T, folder string, env []string, printed, but string) string {
	t.Helper()
	var all strings.Builder
	for line := range strings.Lines(printed) {
		hint, isHint := strings.CutPrefix(strings.TrimSpace(line), binary(t)+" ")
		if hint, _, _ = strings.Cut(hint, "#"); !isHint || strings.HasPrefix(hint, but+" ") {
			continue
		}
		words, quoted, _ := strings.Cut(hint, "'")
		args := strings.Fields(words)
		if quoted != "" {
			args = append(args, strings.TrimSuffix(quoted, "'"))
		}
		all.WriteString(runIn(t, folder, env, args...))
	}
	return all.String()
}

func wantPrinted(t *testing.T, printed string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(printed, part) {
			t.Errorf("%q is not in:\n%s", part, printed)
		}
	}
}

func TestTheDemoRunsTwiceAndTouchesNothingOfTheUsers(t *testing.T) {
	t.Parallel()
	users := storetest.New(t, storetest.Network, storetest.Orders("2024-03-01"))
	env := []string{"FUELPLAN_DATABASE_URL=" + users.URL, "FUELPLAN_RULES_COST_PER_KM=9"}
	folder := t.TempDir()
	theirs, ours := filepath.Join(folder, "fuelplan-demo.html"), filepath.Join(folder, "fuelplan-demo-2.html")
	if err := os.WriteFile(theirs, []byte("my notes"), 0o600); err != nil {
		t.Fatal(err)
	}

	var printed string
	for range 2 {
		printed = runIn(t, folder, env, "demo")
		wantPrinted(t, printed, "version 1", "366.05", "394.56", "28.51", "372.26", "370.78", "heating oil", filepath.Base(ours))
	}
	if kept, _ := os.ReadFile(theirs); string(kept) != "my notes" {
		t.Errorf("the user's file now holds %.40q", kept)
	}
	if files, _ := os.ReadDir(folder); len(files) != 2 {
		t.Errorf("two runs left %v", files)
	}
	wantPrinted(t, followHints(t, folder, env, printed, "serve"), "saving_percent", "366.045", "premium diesel")
	users.Want(`SELECT (SELECT count(*) FROM orders), (SELECT count(*) FROM stations), (SELECT count(*) FROM run_history)`, "2|3|0")

	b := browsertest.Start(t)
	b.Open("file://" + ours)
	b.Want("main", "Cost 366.05", "manual 1", "Truck 1", "Run history")
	b.WantCount("a[href]:not([href^='#'])", 0)
	b.WantFit()
	b.WantQuiet("file://" + ours)
}

func TestANewcomerGetsFromInitToAPrintedSheet(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	hints := runIn(t, folder, nil, "init", "my-day")

	// The newcomer puts in a station of their own, and then types what init suggested.
	stations := filepath.Join(folder, "my-day", "stations.csv")
	content, err := os.ReadFile(stations)
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(string(content), "\n")
	cells := strings.Split(lines[1], ",")
	cells[1] = "Πρατήριο Αγριάς"
	lines[1] = strings.Join(cells, ",")
	if err := os.WriteFile(stations, []byte(strings.Join(lines, "\n")), 0o600); err != nil {
		t.Fatal(err)
	}
	followHints(t, folder, nil, hints, "")

	b, sheets := browsertest.Start(t), "file://"+filepath.Join(folder, "sheets.html")
	b.Open(sheets)
	b.Want(".sheet", "Πρατήριο Αγριάς", "diesel UN 1202", "unleaded UN 1203", "6,000 l")
	if pages, trips := b.PrintedPages(chromedp.PaperA4), len(b.Texts(".sheet")); trips == 0 || pages != trips {
		t.Errorf("%d sheets print on %d pages", trips, pages)
	}
	b.WantQuiet(sheets)
}
