package report_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/internal/output/report/export"
	"github.com/fuelplan/fuelplan/internal/output/report/formats"
	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/internal/testkit/pgtest"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
	"github.com/fuelplan/fuelplan/scheduler"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

func plan(t testing.TB, db *storetest.DB, dates ...string) {
	t.Helper()
	planner := scheduler.Planner{Store: db.Store, Rules: model.DefaultRules(), Options: model.Options{Iterations: 500, Threads: 1}, TimeZone: "Europe/Athens"}
	for _, date := range dates {
		if _, err := planner.Plan(t.Context(), store.DefaultRegion, date); err != nil {
			t.Fatal(err)
		}
	}
}

// week has the same 3,000 l ordered on five days, of which four are planned: one full
// truck drives 10 + 15 + 20 = 45 km, for 24.75. By hand, "together" does the same, "apart"
// sends two trucks 20 + 40 km for 33, and "short" forgets a station.
func week(t *testing.T) *storetest.DB {
	db := storetest.New(t, storetest.Network, `INSERT INTO manual_plans (delivery_date, plan, truck, stop, station) VALUES
		('2024-03-01', 'apart', 'T1', 1, 'A'), ('2024-03-01', 'apart', 'T2', 1, 'B'),
		('2024-03-01', 'together', 'T1', 1, 'A'), ('2024-03-01', 'together', 'T1', 2, 'B'),
		('2024-03-02', 'apart', 'T1', 1, 'A'), ('2024-03-02', 'apart', 'T2', 1, 'B'),
		('2024-03-02', 'short', 'T1', 1, 'A'), ('2024-03-03', 'short', 'T1', 1, 'A');
		INSERT INTO unavailable (truck, from_date, to_date) VALUES ('T3', '2024-03-01', '2024-03-03')`)
	for day := 1; day <= 5; day++ {
		db.SQL(storetest.Orders(fmt.Sprintf("2024-03-%02d", day)))
	}
	// The first date twice: a version that is not current must not be counted.
	plan(t, db, "2024-03-01", "2024-03-01", "2024-03-02", "2024-03-03", "2024-03-04")
	return db
}

func between(from, to string) report.Query {
	return report.Query{Selection: store.Selection{From: from, To: to}}
}

func on(date string) report.Query {
	return report.Query{Selection: store.Selection{From: date, To: date}, Whole: true}
}

func load(t testing.TB, st *store.Store, q report.Query) *report.Report {
	t.Helper()
	r, err := report.Load(t.Context(), st, q)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func write(t *testing.T, r *report.Report, format formats.Format) string {
	t.Helper()
	var out bytes.Buffer
	if err := formats.Write(&out, r, format); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// columns reads some columns of a CSV table, a row a string with | between the cells.
func columns(t *testing.T, r *report.Report, table string, names ...string) []string {
	t.Helper()
	var out bytes.Buffer
	if err := export.WriteCSV(&out, r, table); err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(out.String(), "\uFEFF"))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var rows []string
	for _, record := range records[1:] {
		var cells []string
		for _, name := range names {
			cells = append(cells, record[slices.Index(records[0], name)])
		}
		rows = append(rows, strings.Join(cells, "|"))
	}
	return rows
}

func same[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), part) {
			t.Errorf("%q is not in:\n%s", part, text)
		}
	}
}

func TestPeriod(t *testing.T) {
	t.Parallel()
	db := week(t)
	march := between("2024-03-01", "2024-03-31")

	t.Run("the saving counts only comparable days, against the cheapest", func(t *testing.T) {
		r := load(t, db.Store, march)
		same(t, columns(t, r, "days", "delivery_date", "version", "plan_cost", "manual_plan", "saving", "cumulative_saving"), []string{
			"2024-03-01|2|24.75|together|0|0", "2024-03-02|1|24.75|apart|8.25|8.25", "2024-03-03|1|24.75|||8.25", "2024-03-04|1|24.75|||8.25",
		})
		// 8.25 / (24.75 + 33) = 14.29%, and 99 / 12 m³ = 8.25.
		same(t, columns(t, r, "summary", "planned_days", "compared_days", "unplanned_days", "saving", "saving_percent", "plan_cost", "cost_per_m3", "km", "fill_percent"),
			[]string{"4|2|1|8.25|14.29|99|8.25|180|100"})
		for _, format := range []formats.Format{formats.Terminal, formats.HTML} {
			contains(t, write(t, r, format), "counts 2 of 4 planned days, against the cheapest comparable manual plan", "Orders but no plan: 2024-03-05.")
		}
	})
	t.Run("a named manual plan is taken where it is comparable", func(t *testing.T) {
		q := march
		q.Manual = "apart"
		contains(t, write(t, load(t, db.Store, q), formats.Terminal), "Saving: 16.50 (25.0%)", "2 of 4 planned days, against the manual plan “apart”")
		q.Manual = "short"
		same(t, columns(t, load(t, db.Store, q), "summary", "compared_days", "saving"), []string{"0|"})
	})
	t.Run("an unfair manual plan says why", func(t *testing.T) {
		same(t, columns(t, load(t, db.Store, on("2024-03-02")), "manual_plans", "manual_plan", "manual_cost", "saving", "counted", "why_not_comparable"),
			[]string{"apart|33|8.25|true|", "short|11||false|station B is left out"})
	})
	t.Run("a truck's days count only where it was available", func(t *testing.T) {
		r := load(t, db.Store, march)
		same(t, columns(t, r, "trucks", "truck", "capacity_litres", "days_available"), []string{"T1|3000|4", "T2|3000|4", "T3|3000|1"})
		used := slices.DeleteFunc(columns(t, r, "trucks", "truck", "trips", "km"), func(row string) bool { return strings.HasSuffix(row, "|0|0") })
		db.Want(`SELECT truck, count(*), sum(km) FROM trips GROUP BY truck ORDER BY truck`, used...)
	})
	t.Run("open ends follow the planned dates", func(t *testing.T) {
		same(t, load(t, db.Store, between("", "")).Span(), "2024-02-03 to 2024-03-04")
		same(t, load(t, db.Store, between("2024-03-02", "")).Span(), "2024-03-02 to 2024-03-04")
		same(t, load(t, db.Store, between("", "2024-03-02")).Span(), "2024-03-01 to 2024-03-02")
	})
	t.Run("the JSON has the summary and the whole plan", func(t *testing.T) {
		var got struct {
			Summary struct{ Saving float64 }
			Plans   []model.Plan
		}
		if err := json.Unmarshal([]byte(write(t, load(t, db.Store, on("2024-03-02")), formats.JSON)), &got); err != nil {
			t.Fatal(err)
		}
		same(t, got.Summary.Saving, 8.25)
		same(t, got.Plans[0].Distance, model.Kilometres(45))
	})
	t.Run("an earlier version is marked", func(t *testing.T) {
		q := on("2024-03-01")
		q.Version = 1
		for _, format := range []formats.Format{formats.Terminal, formats.HTML, formats.Sheets} {
			contains(t, write(t, load(t, db.Store, q), format), "version 1", "This is not the current plan")
		}
	})
	t.Run("what is not there is refused", func(t *testing.T) {
		for want, selection := range map[string]store.Selection{
			"before it starts":  {From: "2024-03-02", To: "2024-03-01"},
			"is not a date":     {From: "2024-02-30"},
			`no region "north"`: {Region: "north"},
			"has no version 7":  {From: "2024-03-01", To: "2024-03-01", Version: 7},
		} {
			_, err := report.Load(t.Context(), db.Store, report.Query{Selection: selection})
			if refusal, ok := errors.AsType[store.Refusal](err); !ok || !strings.Contains(string(refusal), want) {
				t.Errorf("%+v gave %v, want a refusal with %q", selection, err, want)
			}
		}
	})
	t.Run("the reader role can make every report", func(t *testing.T) {
		db.SQL(`CREATE ROLE report_clerk LOGIN IN ROLE fuelplan_reader`)
		t.Cleanup(func() { db.SQL(`DROP ROLE report_clerk`) })
		st, err := store.Open(t.Context(), pgtest.As(db.URL, "report_clerk"))
		if err != nil {
			t.Fatal(err)
		}
		defer st.Close()
		contains(t, write(t, load(t, st, between("", "")), formats.Terminal), "8.25")
		contains(t, write(t, load(t, st, on("2024-03-02")), formats.Terminal), "8.25")
	})
}

func TestEveryFormatCopesWithNoPlansAndWithAnEmptyDay(t *testing.T) {
	t.Parallel()
	db := storetest.New(t)
	check := func(q report.Query, words string) {
		t.Helper()
		r := load(t, db.Store, q)
		for _, format := range formats.All() {
			if out := write(t, r, format); out == "" || format != formats.XLSX && strings.Contains(out, "NaN") {
				t.Errorf("format %s gave %q", format, out)
			}
		}
		contains(t, write(t, r, formats.Terminal), words)
	}
	check(between("", ""), "There is no plan for")
	plan(t, db, "2024-03-01")
	check(on("2024-03-01"), "There are no orders")
	check(between("", ""), "There is no saving to show")
}

func TestNamesStayTextInSpreadsheets(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders("2024-03-01"),
		`UPDATE stations SET name = CASE station WHEN 'A' THEN '=1+1' ELSE 'Βόλος <script>' END`)
	plan(t, db, "2024-03-01")
	r := load(t, db.Store, on("2024-03-01"))

	same(t, slices.Sorted(slices.Values(columns(t, r, "loads", "station_name", "litres"))), []string{"'=1+1|1000", "Βόλος <script>|2000"})
	var greek bytes.Buffer
	if err := export.WriteCSV(&greek, r, "loads"); err != nil || !strings.HasPrefix(greek.String(), "\uFEFFdelivery_date,") {
		t.Errorf("a file with Greek in it needs the mark by which Excel knows UTF-8: %.20q, %v", greek.String(), err)
	}
	if plain := write(t, r, formats.CSV); !strings.HasPrefix(plain, "delivery_date,") {
		t.Errorf("an ASCII file starts with %.20q", plain)
	}

	book, err := excelize.OpenReader(strings.NewReader(write(t, r, formats.XLSX)))
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	var names []string
	for _, cell := range []string{"G2", "G3"} {
		name, _ := book.GetCellValue("loads", cell)
		formula, _ := book.GetCellFormula("loads", cell)
		kind, _ := book.GetCellType("loads", cell)
		if names = append(names, name); formula != "" || kind != excelize.CellTypeInlineString {
			t.Errorf("%q is stored as type %v with the formula %q", name, kind, formula)
		}
	}
	same(t, slices.Sorted(slices.Values(names)), []string{"=1+1", "Βόλος <script>"})
	for _, c := range []struct{ sheet, cell, want string }{
		{"days", "A2", "2024-03-01"}, {"days", "D2", "24.75"}, {"trips", "L2", "2024-03-01 06:00"}, // the wall clock in Athens
	} {
		got, _ := book.GetCellValue(c.sheet, c.cell)
		same(t, got, c.want)
	}
}

func TestRunHistoryIsPagedWithoutLoss(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, `INSERT INTO runs (delivery_date, region, kind) SELECT '2024-03-01', 'default', 'manual' FROM generate_series(1, 250)`)
	next, filter := int64(250), store.RunFilter{}
	for range 3 {
		runs, err := report.LoadRuns(t.Context(), db.Store, filter, time.UTC)
		if err != nil {
			t.Fatal(err)
		}
		for _, run := range runs.List {
			same(t, run.ID, next)
			next--
		}
		filter.Before = runs.Older
	}
	same(t, []int64{next, filter.Before}, []int64{0, 0})
}

func TestPeopleSeeTheirUnitsAndProgramsEveryDecimal(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders("2024-03-01"), `UPDATE trucks SET cost_per_km = 0.555`)
	plan(t, db, "2024-03-01")
	day, period := on("2024-03-01"), between("", "")
	day.Units = show.Units{Currency: "$", VolumeUnit: "us_gallons", DistanceUnit: "miles"}
	period.Units = day.Units
	metric := regexp.MustCompile(`\d l\b|\bkm\b|Litres|m³|24\.975`)
	// 45 km at 0.555 cost 24.975. They are 27.96 miles, and 3,000 l are 792.5 US gallons.
	for _, c := range []struct {
		query  report.Query
		format formats.Format
		want   []string
	}{
		{day, formats.Terminal, []string{"28.0 mi, 793 gal (100% full), cost $24.98", "US gal"}},
		{day, formats.HTML, []string{"$24.98", "28.0 mi", "$31.51 per 1,000 gal"}},
		{day, formats.Sheets, []string{"28.0 mi", "in all <b>793 gal"}},
		{period, formats.Terminal, []string{"Miles", "$31.51 $24.98"}},
		{period, formats.HTML, []string{"793 gal planned"}},
	} {
		out := write(t, load(t, db.Store, c.query), c.format)
		if contains(t, out, c.want...); metric.MatchString(out) {
			t.Errorf("format %s still has %q", c.format, metric.FindAllString(out, -1))
		}
	}
	r := load(t, db.Store, day)
	same(t, columns(t, r, "days", "plan_cost", "litres", "km"), []string{"24.975|3000|45"})
	book, err := excelize.OpenReader(strings.NewReader(write(t, r, formats.XLSX)))
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	shown, _ := book.GetCellValue("days", "D2")
	kept, _ := book.GetCellValue("days", "D2", excelize.Options{RawCellValue: true})
	same(t, []string{shown, kept}, []string{"$24.98", "24.975"})
}
