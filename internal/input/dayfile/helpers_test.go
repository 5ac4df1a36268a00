package dayfile

import (
	"fmt"
	"maps"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/xuri/excelize/v2"

	"github.com/fuelplan/fuelplan/solver/model"
)

type files = map[string]string

var smallDay = files{
	"depots.csv":   "depot\nD\n",
	"stations.csv": "station\nS1\nS2\nS19\n",
	"trucks.csv":   "truck,depot,compartments_litres\nT1,D,3000 4000\nT2,D,5000\n",
	"orders.csv":   "date,station,product,litres\n2026-04-03,S1,diesel,2500\n2026-04-03,S2,heating oil,12000\n",
}

// readDay reads smallDay with some files replaced; "-" removes one.
func readDay(changed files, options Options) (*Tables, error) {
	all := maps.Clone(smallDay)
	maps.Copy(all, changed)
	fsys := fstest.MapFS{}
	for name, content := range all {
		if content != "-" {
			fsys["day/"+name] = &fstest.MapFile{Data: []byte(content)}
		}
	}
	return ReadFS(fsys, "day", options)
}

func mustRead(tb testing.TB, changed files, options Options) *Tables {
	tb.Helper()
	tables, err := readDay(changed, options)
	if err != nil {
		tb.Fatal(err)
	}
	return tables
}

func wantRefusal(t *testing.T, changed files, options Options, phrases ...string) {
	t.Helper()
	_, err := readDay(changed, options)
	if err == nil {
		t.Fatalf("%q was accepted", changed)
	}
	for _, phrase := range phrases {
		if !strings.Contains(err.Error(), phrase) {
			t.Errorf("the error lacks %q:\n%v", phrase, err)
		}
	}
}

func orderLines(tables *Tables) string {
	var lines []string
	for _, o := range tables.Orders.Rows {
		lines = append(lines, fmt.Sprintf("%s %s %s %d", o.Date, o.Station, o.Product, o.Litres))
	}
	return strings.Join(lines, "; ")
}

func roadLines(roads []model.Road) string {
	var lines []string
	for _, r := range roads {
		line := fmt.Sprintf("%s>%s %dm", r.From, r.To, r.Distance)
		if r.Toll != 0 {
			line += " toll " + r.Toll.String()
		}
		if r.Time != nil {
			line += fmt.Sprintf(" %ds", *r.Time)
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "; ")
}

type page struct {
	name string
	rows [][]any
}

func workbook(tb testing.TB, edit func(*excelize.File) error, pages ...page) string {
	tb.Helper()
	must := func(err error) {
		if err != nil {
			tb.Fatal(err)
		}
	}
	book := excelize.NewFile()
	must(book.SetSheetName("Sheet1", pages[0].name))
	for _, p := range pages {
		_, err := book.NewSheet(p.name)
		must(err)
		for i, row := range p.rows {
			must(book.SetSheetRow(p.name, fmt.Sprint("A", i+1), &row))
		}
	}
	if edit != nil {
		must(edit(book))
	}
	content, err := book.WriteToBuffer()
	must(err)
	return content.String()
}
