package dayfile

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"github.com/fuelplan/fuelplan/solver/model"
)

const smallOrders = "2026-04-03 S1 diesel 2500; 2026-04-03 S2 heating oil 12000"

func TestOrdersAsPeopleSaveThemGiveTheCleanOrders(t *testing.T) {
	const head = "date,station,product,litres\n"
	list := func(date, first, second string) string {
		return fmt.Sprintf("date;station;product;litres\n%s;S1;diesel;%s\n%[1]s;S2;heating oil;%[3]s\n", date, first, second)
	}
	for name, c := range map[string]struct {
		content string
		options Options
	}{
		"any case, any order, more columns": {content: "Notes,LITERS,Product ,Station,Delivery Date\nx,2500,diesel,S1,2026-04-03\n,12000,heating oil,S2,2026-04-03\n"},
		"title, blank rows and totals":      {content: "Orders, week 14\nDate:,2026-04-01\n\n" + head + ",,,\n2026-04-03,S1,diesel,2500\n" + head + "2026-04-03, S2 ,heating\u00a0 oil,12000\nTotal,,,14500\n"},
		"Greek headings":                    {content: "ΗΜΕΡΟΜΗΝΙΑ;Πρατήριο;Προϊόν;Λίτρα\n3 Απρ 2026;S1;diesel;2500\n3 Απριλίου 2026;S2;heating oil;12000\n"},
		"cubic metres":                      {content: "date;station;product;Quantity (m³)\n2026-04-03;S1;diesel;2,5\n2026-04-03;S2;heating oil;12\n"},
		"cubic metres to three places":      {content: "date,station,product,m3\n2026-04-03,S1,diesel,2.500\n2026-04-03,S2,heating oil,12.000\n"},
		"a row of units":                    {content: "date,station,product,quantity\n,-,-,[m3]\n2026-04-03,S1,diesel,2.5\n2026-04-03,S2,heating oil,12\n"},
		"units in the cells":                {content: list("2026-04-03", "2500 l", "12 m³")},
		"spaces and apostrophes":            {content: list("2026/4/3", "2\u202f500", "12'000")},
		"a neighbour shows the comma":       {content: list("20260403", "2.500", "12.000,00")},
		"a neighbour shows the point":       {content: list("Apr 3, 2026", "2,500", "12,000.0")},
		"the option gives the comma":        {content: list("03.04.2026", "2.500", "12.000"), options: Options{Decimal: "comma", DateOrder: "dmy"}},
		"the option gives the point":        {content: list("4/3/26 0:00", "2,500", "12,000"), options: Options{Decimal: "point", DateOrder: "mdy"}},
		"quoted thousands":                  {content: head + "03-Apr-26,S1,diesel,\"2,500\"\n\"Friday, 3 April 2026\",S2,heating oil,\"12,000\"\n"},
		"serial dates and exponents":        {content: list("46115", "2.5E+03", "12000.0")}, // 2026-01-01 is 46023, and 3 April 92 days on
		"a timestamp":                       {content: list("2026-04-03T00:00:00+03:00", "2500", "12000")},
		"no date column":                    {content: "station,product,litres\nS1,diesel,2500\nS2,heating oil,12000\n", options: Options{Date: "2026-04-03"}},
		"a grid":                            {content: "date,station,name,diesel,heating oil,Total\n2026-04-03,S1,Ring,2500,-,2500\n2026-04-03,S2,,0,12000,12000\n2026-04-03,S19,,,,\n"},
		"a grid as Volos prints it":         {content: "Ζήτηση 2026-04-03 (σε κυβικά μέτρα)\nΣταθμοί;diesel;heating oil\nS1;2,5;\nS2;;12\nΣύνολο;2,5;12\n"},
		"a grid below a labelled date":      {content: "Date:,2026-04-03\nstation,diesel m³,heating oil [l]\nS1,2.5,\nS2,,12000\n"},
		"a grid with its unit in a corner":  {content: "station (m3),diesel,heating oil\nS1,2.5,\nS2,,12\n", options: Options{Date: "2026-04-03"}},
		"a grid with an empty corner":       {content: ",diesel,heating oil\nS1,2500,\nS2,,12000\n", options: Options{Date: "2026-04-03"}},
	} {
		t.Run(name, func(t *testing.T) {
			if got := orderLines(mustRead(t, files{"orders.csv": c.content}, c.options)); got != smallOrders {
				t.Errorf("got %s", got)
			}
		})
	}
}

func TestWhatCanBeReadTwoWaysIsRefusedWithTheWayOut(t *testing.T) {
	const head = "date;station;product;litres\n"
	for _, c := range []struct{ file, content, want string }{
		{"orders.csv", head + "03/04/2026;S1;diesel;2500\n", `orders.csv line 2, column date: "03/04/2026" is 2026-04-03 with the day first and 2026-03-04 with the month first; pass --date-order`},
		{"orders.csv", head + "03/04/2026;S1;diesel;1\n13/04/2026;S1;diesel;1\n04/13/2026;S1;diesel;1\n", "--date-order"},
		{"orders.csv", head + "2026-04-03;S1;diesel;2.500\n", `line 2, column litres: "2.500" is 2.5 with a decimal point and 2500 with a decimal comma; pass --decimal`},
		{"orders.csv", "date,station,product,litres\n2026-04-03,S1,diesel,3.000\n", "--decimal"},
		{"orders.csv", "date,station,product,litres,spread\n2026-04-03,S1,diesel,3.000,0.25\n", "--decimal"},
		{"orders.csv", "date,station,product,litres\n2026-04-03,S1,diesel,2,500\n", "must be in quotes"},
		{"orders.csv", head + "2026-04-03;S1;diesel;2,5\n", `name the column "litres (m3)"`},
		{"orders.csv", "date,station,product,quantity\n2026-04-03,S1,diesel,3\n", `"quantity" has no unit`},
		{"orders.csv", "date,station,product,quantity (gallons)\n2026-04-03,S1,diesel,3\n", "US or imperial gallons"},
		{"orders.csv", "date,station,product,quantity (kg)\n2026-04-03,S1,diesel,3\n", "give litres or m³"},
		{"orders.csv", "date,station,product,litres,Litres\n2026-04-03,S1,diesel,3,4\n", "both give litres"},
		{"orders.csv", "date,station,diesel\n2026-04-03,S1,3\n", "may be litres or cubic metres"},
		{"orders.csv", "station,diesel\nS1,3000\n", "pass --date"},
		{"orders.csv", "Orders of 03/04/2026\nstation,diesel\nS1,3000\n", "--date-order"},
		{"roads.csv", "from;to;km\nD;S1;12.345\n", "--decimal"},
		{"roads.csv", "from,to,km\nD,S1,\"12,345\"\n", "--decimal"},
		{"roads.csv", "from,to,km,duration\nD,S1,12,900\n", `"duration" has no unit`},
		{"stations.csv", "station,opens\nS1,0.30\nS2,\n", "HH:MM"},
		{"stations.csv", "station,opens\nS1,6\nS2,\n", "HH:MM"},
		{"trucks.csv", "truck,depot,compartments_litres\nT1,D,4 300 4 600\n", `"4 300" may be one compartment or two`},
		{"trucks.csv", "truck,depot,compartments_litres,min fill (%)\nT1,D,4300,0.8\n", "may be a percentage or a fraction"},
		{"orders.csv", "date,station,product,litres,priority\n2026-04-03,S1,diesel,900,1\n2026-04-03,S1,diesel,2,500,\n", "line 3: the row has 6 cells"},
		{"Orders.xlsx", "", "both Orders.xlsx and orders.csv hold the orders"},
	} {
		wantRefusal(t, files{c.file: c.content}, Options{}, c.want)
	}
}

func TestAGridGivesTheProblemOfItsListWhateverTheOrderOfItsColumns(t *testing.T) {
	var problems []*model.Problem
	for _, orders := range []string{
		"date,station,product,litres\n2026-04-03,S2,a,300\n2026-04-03,S1,a,100\n2026-04-03,S1,b,200\n",
		"date,station,b,a\n2026-04-03,S1,200,100\n2026-04-03,S2,,300\n",
	} {
		p, err := mustRead(t, files{"orders.csv": orders}, Options{}).Problem(Day{})
		if err != nil || len(p.Orders) != 3 {
			t.Fatal(p, err)
		}
		problems = append(problems, p)
	}
	if diff := cmp.Diff(problems[0], problems[1]); diff != "" {
		t.Error(diff)
	}
}

func TestOneUnmistakableDateSettlesItsFile(t *testing.T) {
	for second, want := range map[string]string{"13/04/2026": "2026-04-03", "04/13/2026": "2026-03-04"} {
		tables := mustRead(t, files{"orders.csv": "date,station,product,litres\n03/04/2026,S1,diesel,1\n" + second + ",S1,diesel,1\n"}, Options{})
		if got := tables.Dates(); got[0] != want || got[1] != "2026-04-13" {
			t.Errorf("beside %s: %v", second, got)
		}
	}
}

func TestAnOptionForOneFileLeavesTheCleanOnesAlone(t *testing.T) {
	for _, options := range []Options{{}, {Decimal: "comma", Encoding: "windows-1253"}} {
		tables := mustRead(t, files{"roads.csv": "from,to,km\nD,S1,12.345\n", "depots.csv": "depot;name;lat;lon\nD;Βόλος;39.361;22,942\n"}, options)
		want := model.Depot{Code: "D", Name: "Βόλος", Position: &model.Position{Lat: 39.361, Lon: 22.942}}
		if got := roadLines(tables.Roads.Rows); got != "D>S1 12345m" || !cmp.Equal(tables.Depots.Rows[0].Depot, want) {
			t.Errorf("with %+v: %s, %+v", options, got, tables.Depots.Rows[0])
		}
	}
}

// Whatever the locale, a distance is read as it was meant or refused, and with
// the option it is always read.
func TestNumbersAreNeverMisread(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		mark := rapid.SampledFrom([]string{"point", "comma"}).Draw(t, "mark")
		decimal, other := ".", ","
		if mark == "comma" {
			decimal, other = other, decimal
		}
		group := rapid.SampledFrom([]string{"", other, "\u00a0", "'"}).Draw(t, "group")
		content, want := "from;to;km\n", []model.Metres{}
		for _, to := range []string{"S1", "S2", "S19"} {
			km, metres := rapid.IntRange(0, 99_999).Draw(t, "km"), rapid.SampledFrom([]int{0, 500, 250, 125}).Draw(t, "metres")
			cell := fmt.Sprint(km)
			if km >= 1000 {
				cell = fmt.Sprintf("%d%s%03d", km/1000, group, km%1000)
			}
			if metres > 0 {
				cell += decimal + strings.TrimRight(fmt.Sprint(metres), "0")
			}
			content, want = content+"D;"+to+";"+cell+"\n", append(want, model.Metres(km*1000+metres))
		}
		for _, options := range []Options{{}, {Decimal: mark}} {
			tables, err := readDay(files{"roads.csv": content}, options)
			if err != nil && options.Decimal == "" && strings.Contains(err.Error(), "--decimal") {
				continue
			} else if err != nil {
				t.Fatal(err)
			}
			for i, road := range tables.Roads.Rows {
				if road.Distance != want[i] {
					t.Fatalf("%q gave %d m, not %d", content, road.Distance, want[i])
				}
			}
		}
	})
}

func TestTimesOfDay(t *testing.T) {
	for cell, want := range map[string]string{
		"6:30": "06:30", "06:30:15": "06:30:15", "6:30 PM": "18:30", "12:15 am": "00:15", "12 pm": "12:00", "6:30:00 μμ": "18:30",
		"0.75": "18:00", "0,270833333": "06:30", "1899-12-30 06:30:00": "06:30",
	} {
		tables := mustRead(t, files{"stations.csv": "station;opens\nS1;" + cell + "\nS2;\n"}, Options{})
		if got := tables.Stations.Rows[0].Opens.String(); got != want {
			t.Errorf("%s gave %s, not %s", cell, got, want)
		}
	}
}

func TestCompartmentsAndShares(t *testing.T) {
	for _, content := range []string{
		"truck;depot;compartments (m3);min fill\nT1;D;4,3 2 2,95;75%\n",
		"truck;depot;Compartments (litres);Min fill (%)\nT1;D;4 300 | 2 000 | 2 950;75\n",
		"truck,depot,CompartmentsLitres,MinFill\nT1,D,\"4300, 2000, 2950\",.75\n",
	} {
		got := mustRead(t, files{"trucks.csv": content}, Options{}).Trucks.Rows[0]
		if !cmp.Equal(got.Compartments, []model.Litres{4300, 2000, 2950}) || *got.MinFill != 750_000 {
			t.Errorf("%q gave %v, %v", content, got.Compartments, got.MinFill)
		}
	}
}

func TestCodesThatASpreadsheetTookForNumbersAreFound(t *testing.T) {
	const orders = "date,station,product,litres\n2026-04-03,7,diesel,1\n2026-04-03,18.0,diesel,2\n"
	tables := mustRead(t, files{"stations.csv": "station\n007\n18\n", "orders.csv": orders}, Options{})
	if got := orderLines(tables); got != "2026-04-03 007 diesel 1; 2026-04-03 18 diesel 2" || len(tables.Notes) != 1 {
		t.Errorf("got %s with the notes %q", got, tables.Notes)
	}
	wantRefusal(t, files{"stations.csv": "station\n007\n07\n18\n", "orders.csv": orders}, Options{}, `station "7" is not in`)
}

func TestRoadMatrices(t *testing.T) {
	tables := mustRead(t, files{
		"roads.csv":   "Distances (km)\n\nFrom / to;D;S1;S2\nD;0;2,9;3\nS1;3,1;0;-\nS2;;0,5;0\n",
		"tolls.csv":   ",D,S1,S2\nD,0,4.2,0\nS1,,0,1.5\nS2,,,0\n",
		"minutes.csv": ",D,S1\nD,0,5\nS1,6,0\n",
	}, Options{})
	want := "D>S1 2900m toll 4.200 300s; D>S2 3000m; S1>D 3100m toll 4.200 360s; S2>S1 500m toll 1.500"
	if got := roadLines(tables.Roads.Rows); got != want {
		t.Errorf("got %s", got)
	}
	if got := roadLines(mustRead(t, files{"roads.csv": "metres,D,S1\nD,0,2900\nS1,,0\n"}, Options{}).Roads.Rows); got != "D>S1 2900m" {
		t.Errorf("in metres: %s", got)
	}
	numbered := files{"stations.csv": "station\nS1\nS2\n01\n", "roads.csv": ",D,01\nD,0,2\n1,3,0\n", "tolls.csv": ",D,1.0\nD,0,4\n1.0,4,0\n"}
	if got := roadLines(mustRead(t, numbered, Options{}).Roads.Rows); got != "D>01 2000m toll 4.000; 01>D 3000m toll 4.000" {
		t.Errorf("with a code written in three ways: %s", got)
	}
	wantRefusal(t, files{"roads.csv": ",D,S1\nD,0,x\nS1,2,0\n"}, Options{}, `roads.csv line 2, column S1: "x" is not a number`)
	wantRefusal(t, files{"roads.csv": "from,to,km\nD,S1,3\n", "tolls.csv": ",D,S1,S2\nD,0,1,2\nS1,3,0,\n"}, Options{},
		`line 2, column S2: there is no road from "D" to "S2"`, "line 3, column D: 3 differs from the way back")
}

func TestAWorkbookWithASheetForEachTableIsADay(t *testing.T) {
	date := time.Date(2026, 4, 3, 0, 0, 0, 0, time.UTC)
	book := workbook(t, func(f *excelize.File) error { return f.SetSheetVisible("zones", false) },
		page{"Read me", [][]any{{"Our day"}}},
		page{"Depots", [][]any{{"depot"}, {"D"}}},
		page{"Stations", [][]any{{"Our stations"}, {}, {"station", "opens", "closes"}, {"S1", 0.25, 14*time.Hour + 30*time.Minute}, {"S2"}}},
		page{"Fleet", [][]any{{"truck", "depot", "compartments_litres", "baffled"}, {1, "D", 5000, true}}},
		page{"Orders April", [][]any{{"date", "station", "product", "m3"}, {date, "S1", "diesel", 2.5}, {"2026-04-03", "S2", "heating oil", 1.2 * 10.000000000000002}}},
		page{"Roads", [][]any{{"from", "to", "km"}, {"D", "S1", 12.345}, {"D", "S2", "7,5"}}},
		page{"zones", [][]any{{"nonsense"}}})
	tables := mustRead(t, files{"depots.csv": "-", "stations.csv": "-", "trucks.csv": "-", "orders.csv": "-", "april.xlsx": book, "~$april.xlsx": "lock"}, Options{})
	station, truck := tables.Stations.Rows[0], tables.Trucks.Rows[0]
	got := fmt.Sprint(orderLines(tables), " | ", roadLines(tables.Roads.Rows), " | ", station.Opens, station.Closes, " ", truck.Code, " ", truck.Baffled)
	if want := smallOrders + " | D>S1 12345m; D>S2 7500m | 06:00 14:30 1 true"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestWorkbookTraps(t *testing.T) {
	head := []any{"date", "station", "product", "litres", "priority"}
	as := func(book string) files { return files{"orders.csv": "-", "orders.xlsx": book} }
	rows := [][]any{head, {46115 - 1462, "S1", "diesel", 2500}}

	from1904 := workbook(t, func(f *excelize.File) error {
		return f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(true)})
	}, page{"Cover", [][]any{{"Weekly export"}}}, page{"Data", rows})
	if got := orderLines(mustRead(t, as(from1904), Options{})); got != "2026-04-03 S1 diesel 2500" {
		t.Errorf("dates from 1904, behind a cover sheet: %s", got)
	}
	wantRefusal(t, as(workbook(t, nil, page{"Monday", rows}, page{"Tuesday", rows})), Options{}, "another sheet holds the orders too")
	wantRefusal(t, as(workbook(t, nil, page{"Data", [][]any{head, {46115, "S1", "diesel", "2.500"}}})), Options{}, "--decimal")
}
