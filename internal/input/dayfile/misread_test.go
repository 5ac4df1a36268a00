package dayfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

func wantNote(t *testing.T, tables *Tables, phrase string) {
	t.Helper()
	if !strings.Contains(strings.Join(tables.Notes, "\n"), phrase) {
		t.Errorf("no note has %q: %q", phrase, tables.Notes)
	}
}

func TestOrdersFromAnERPOrAPivotTableGiveTheCleanOrders(t *testing.T) {
	athens, err := time.LoadLocation("Europe/Athens")
	if err != nil {
		t.Fatal(err)
	}
	list := func(head, first, second string) string { return head + "\n" + first + "\n" + second + "\n" }
	const head, title = "date,station,product,litres", "Orders for 2026-04-03\n"
	// A US gallon is 3.785411784 l and an imperial one 4.54609 l.
	for name, c := range map[string]struct {
		content string
		options Options
	}{
		"a grand total":         {content: title + list("station,diesel,heating oil,Grand Total", "S1,2500,,2500", "S2,,12000,12000") + "Grand Total,2500,12000,14500"},
		"a pivot table":         {content: title + list("Row Labels,Sum of diesel,Sum of heating oil", "S1,2500,", "S2,,12000")},
		"order numbers":         {content: title + list("station,Order no.,diesel,heating oil", "S1,4711,2500,", "S2,4712,,12000")},
		"a total as a product":  {content: list(head, "2026-04-03,S1,diesel,2500", "2026-04-03,S2,heating oil,12000") + "2026-04-03,S2,Total,12000"},
		"a date of ordering":    {content: list("Date,Delivery date,station,product,litres", "2026-04-01,2026-04-03,S1,diesel,2500", "2026-04-02,2026-04-03,S2,heating oil,12000")},
		"a date in the title":   {content: "Orders for April 3rd, 2026\n" + list("station,product,litres", "S1,diesel,2500", "S2,heating oil,12000")},
		"a unit in the title":   {content: "Orders in m³\n" + list("date,station,product,qty", "2026-04-03,S1,diesel,2.5", "2026-04-03,S2,heating oil,12")},
		"a figure in the title": {content: "Orders, total 14.5 m3\n" + list(head, "2026-04-03,S1,diesel,2500", "2026-04-03,S2,heating oil,12000")},
		"a column of units":     {content: list("date,station,product,Quantity,Mengeneinheit", "2026-04-03,S1,diesel,2500,L", "2026-04-03,S2,heating oil,12,M3")},
		"units beside litres":   {content: list(head+",unit", "2026-04-03,S1,diesel,2500,", "2026-04-03,S2,heating oil,120,hl")},
		"units in a grid":       {content: title + list("station,UoM,diesel,heating oil", "S1,l,2500,", "S2,m3,,12")},
		"money beside litres":   {content: list("date,station,product,Amount,Quantity (l)", "2026-04-03,S1,diesel,3100,2500", "2026-04-03,S2,heating oil,9,12000")},
		"US gallons":            {content: title + list("station,diesel (US gal),heating oil US gallons", "S1,660.43,", "S2,,3170.06")},
		"imperial gallons":      {content: "Imperial gallons\n" + list("date,station,product,gallons", "2026-04-03,S1,diesel,549.92", "2026-04-03,S2,heating oil,2639.63")},
		"the settings' gallon": {
			content: list(head, "2026-04-03,S1,diesel,660.43 gal", "2026-04-03,S2,heating oil,3170.06 gal"), options: Options{VolumeUnit: "us_gallons"},
		},
		"timestamps": {
			content: list(head, "2026-04-02T21:00:00.000Z,S1,diesel,2500", "2026-04-03 23:30:00-05:00,S2,heating oil,12000"), options: Options{Zone: athens},
		},
		"the date asked for": {content: list(head, "03.04.2026,S1,diesel,2500", "03.04.2026,S2,heating oil,12000"), options: Options{Date: "2026-04-03"}},
		"its own headings": {
			content: list("Date,Ημέρα,Kunde,Ware,Menge", "2026-01-01,2026-04-03,S1,diesel,2.5", "2026-01-01,2026-04-03,S2,heating oil,12"),
			options: Options{Headings: map[string]string{
				"orders.date": "ΗΜΕΡΑ", "orders.station": "Client|Kunde", "orders.product": "Ware", "orders.litres": "Menge (m3)",
			}},
		},
	} {
		t.Run(name, func(t *testing.T) {
			if got := orderLines(mustRead(t, files{"orders.csv": c.content}, c.options)); got != smallOrders {
				t.Errorf("got %s", got)
			}
		})
	}
}

func TestNoNumberIsDroppedOrBecomesAProductUnasked(t *testing.T) {
	for content, want := range map[string]string{
		"date,station,Artikel,Menge\n2026-04-03,S1,10,6000\n":                               "    headings:\n      orders:\n        product: \"its heading\"\n        litres: ",
		"date,station,Tuote,Määrä\n2026-04-03,S1,1234,6000\n2026-04-03,S2,1235,4000\n":      `"Tuote" would be read as a product of a grid, but its numbers look like codes`,
		"date,station,diesel,Tilaus\n2026-04-03,S1,6000,4500012\n":                          "look like codes",
		"date,station,a,b,Samtals\n2026-04-03,S1,6000,1000,7000\n":                          "the sum of the other columns",
		"date,station,diesel,diesel price\n2026-04-03,S1,6000,1200\n":                       `"diesel price" would be read as a product`,
		"date,station,diesel,,petrol\n2026-04-03,S1,6000,4000,3000\n":                       `"4000" stands in column 4, which has no heading`,
		"date,station,diesel,Samtals\n2026-04-03,S1,6000,6000\n":                            "the sum of the other columns",
		"station,2026-04-03,Friday\nS1,6000,4000\n":                                         `"Friday" would be read as a product`,
		"date,station,diesel,Diesel\n2026-04-03,S1,6000,4000\n":                             "has two columns",
		"date,station,product,litres\n2026-04-03,S1,diesel Total,6000\n":                    "looks like a total",
		"date,station,product,qty,unit\n2026-04-03,S1,a,900,l\n2026-04-03,S1,a,900,kg\n":    `line 3, column litres: the row's unit "kg" cannot be read`,
		"date,station,product,qty,unit\n2026-04-03,S1,a,900,l\n2026-04-03,S1,a,900,\n":      `line 3, column litres: the column "qty" has no unit`,
		"Orders (m3)\ndate,station,product,litres\n2026-04-03,S1,diesel,6\n":                "the title names another unit",
		"date,station,product,litres,ready_at\n2026-04-03,S1,diesel,900,2026-04-02 22:00\n": "is not on the row's date",
	} {
		wantRefusal(t, files{"orders.csv": content}, Options{}, want)
	}
	wantRefusal(t, files{"products.csv": "product\nP1\n", "orders.csv": "date,station,P1,Extra\n2026-04-03,S1,6000,100\n"}, Options{}, "not a known product")
	wantNote(t, mustRead(t, files{"stations.csv": "station,,name\nS1,39.5,\nS2,,\n"}, Options{}), `"39.5" stands in column 2`)
}

func TestEveryMeasureTakesItsOtherUnits(t *testing.T) {
	tables := mustRead(t, files{
		"depots.csv":   "depot,loading time,loading rate (m3/h)\nD,0:20,120\n",
		"stations.csv": "station,service time\nS1,1h 15min\nS2,00:07:30\n",
		"trucks.csv": "truck,depot,compartments,cost per mile (USD),payload (lb),pump rate (US gal/min),max duty (h)\n" +
			"T1,D,1000|500 US gal,$1.609344,22046,100,9\n",
		"roads.csv":  "Distances in miles\nfrom,to,distance,hours\nD,S1,10,0.5\n",
		"supply.csv": "depot,product,price (EUR/l),allocation (m3)\n,,€,\nD,diesel,€1.25,30\n",
	}, Options{})
	depot, truck, supply := tables.Depots.Rows[0], tables.Trucks.Rows[0], tables.Supply.Rows[0]
	got := fmt.Sprintln(*depot.LoadTime, math.Round(depot.LitresPerMinute), *tables.Stations.Rows[0].Service, *tables.Stations.Rows[1].Service,
		truck.Compartments, truck.CostPerKm, truck.PayloadKg, math.Round(truck.LitresPerMinute), truck.MaxDuty, roadLines(tables.Roads.Rows), supply.PerM3, supply.Available)
	if want := "1200 2000 4500 450 [3,786 l 1,893 l] 1.000 10000 379 32400 D>S1 16093m 1800s 1250.000 30,000 l\n"; got != want {
		t.Errorf("got  %swant %s", got, want)
	}
	wantRefusal(t, files{"supply.csv": "depot,product,price\nD,diesel,1.25\n"}, Options{}, `"price" has no unit`)
	wantRefusal(t, files{"stations.csv": "station,service_minutes\nS1,45:00\nS2,\n"}, Options{}, "is not a number")
}

func TestDegreesWithMinutesAndSeconds(t *testing.T) {
	// 44'16.8" is 0.738 of a degree.
	for cell, want := range map[string]float64{
		`39°44'16.8"N`: 39.738, "39º 44′ 16,8″ S": -39.738, "N 39 44.28": 39.738, "-39:44:16.8": -39.738, "39.738° S": -39.738,
		"39.738N": 39.738, "39 44 16.8": 39.738, "39.738°": 39.738, "-0°44.28'": -0.738,
	} {
		got := mustRead(t, files{"depots.csv": "depot\tlat\tlon\nD\t" + cell + "\t22°30'W\n"}, Options{}).Depots.Rows[0].Position
		if math.Abs(got.Lat-want) > 1e-9 || got.Lon != -22.5 {
			t.Errorf("%s gave %v", cell, got)
		}
	}
	for cell, want := range map[string]string{"22°17'E": "swapped", "39°61'N": "not a number of degrees", "39.5°30'": "not a number of degrees", "3944N": "not a number of degrees"} {
		if _, err := readDay(files{"depots.csv": "depot\tlat\tlon\nD\t" + cell + "\t22\n"}, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", cell, err)
		}
	}
}

func TestProductsThatDifferInCaseOrSpacingAreOneUnlessBothAreListed(t *testing.T) {
	day := files{
		"trucks.csv": "truck,depot,compartments_litres,dedicated\nT1,D,3000,1=Heating oil\n",
		"orders.csv": "date,station,product,litres\n2026-04-03,S1,HEATINGOIL,1\n2026-04-03,S1,Diesel,2\n2026-04-03,S1,diesel,3\n",
	}
	for listed, want := range map[string]string{"-": "Heating oil Diesel Diesel", "product\nDiesel\ndiesel\nheating oil\n": "heating oil Diesel diesel"} {
		day["products.csv"] = listed
		tables := mustRead(t, day, Options{})
		rows := tables.Orders.Rows
		if got := rows[0].Product + " " + rows[1].Product + " " + rows[2].Product; got != want || tables.Trucks.Rows[0].Dedicated[1] != rows[0].Product {
			t.Errorf("got %s and %v, want %s", got, tables.Trucks.Rows[0].Dedicated, want)
		}
	}
}

func TestATriangleOfZerosIsNotFilledIn(t *testing.T) {
	tables := mustRead(t, files{
		"roads.csv":   "km,D,S1,S2\nD,0,4,20\nS1,0,0,23\nS2,0,0,0\n",
		"minutes.csv": ",D,S1,S2\nD,0,0,0\nS1,5,0,0\nS2,21,24,0\n",
	}, Options{})
	if got, want := roadLines(tables.Roads.Rows), "D>S1 4000m 300s; D>S2 20000m 1260s; S1>S2 23000m 1440s"; got != want {
		t.Errorf("got %s", got)
	}
	wantNote(t, tables, "roads.csv: one triangle of the matrix has only zeros")
}

func TestAFileThatWasMeantToBeReadIsReadOrNamed(t *testing.T) {
	tables := mustRead(t, files{"roads.csv.txt": "from,to,km\nD,S1,3\n", "orders.csv.txt": "x", "zones.json": "{}", "pins": "x", "shift.txt": "x"}, Options{})
	if got := roadLines(tables.Roads.Rows); got != "D>S1 3000m" {
		t.Errorf("the roads are %s", got)
	}
	for _, name := range []string{"orders.csv.txt", "zones.json", "pins", "shift.txt"} {
		wantNote(t, tables, quote(name)+": not read")
	}
}

func TestTheCellsOfHoursShiftsAndChangeovers(t *testing.T) {
	tables := mustRead(t, files{
		"trucks.csv":      "truck,depot,compartments_litres,dedicated\nT1,D,3000 4000,\"2 = diesel, 1: heating oil\"\n",
		"hours.csv":       "site,days,opens,closes\nS1,Mon to Wed,2026-04-03 06:00,14h30\nD,daily,,12:00\n",
		"changeovers.csv": "from,to,cost\na,b,Never\nb,a,12.5\n",
	}, Options{})
	got, err := json.Marshal([]any{tables.Trucks.Rows[0].Dedicated, tables.Hours.Rows, tables.Changeovers.Rows})
	if want := `[{"1":"heating oil","2":"diesel"},[{"site":"S1","days":"mon|tue|wed","opens":"06:00","closes":"14:30"},{"site":"D","closes":"12:00"}],` +
		`[{"from_product":"a","to_product":"b","never":true},{"from_product":"b","to_product":"a","cost":12.5}]]`; err != nil || string(got) != want {
		t.Errorf("got %s", got)
	}
	const trucks = "truck,depot,compartments_litres,dedicated\nT1,D,3000 4000,"
	for _, c := range []struct{ file, content, want string }{
		{"trucks.csv", trucks + "diesel\n", "must give each compartment once"},
		{"trucks.csv", trucks + "1=diesel|1=petrol\n", "must give each compartment once"},
		{"trucks.csv", trucks + "1=diesel|petrol\n", "must give each compartment once"},
		{"hours.csv", "site,days\nS1,mon-fry\n", `hours.csv line 2, column days: "mon-fry" is not a day`},
		{"hours.csv", "site\nS91\n", `site "S91" is not in`},
		{"supply.csv", "depot,product\nD,diesel\nD,Diesel\n", "line 3, column date: this product of the depot is listed twice"},
		{"shifts.csv", "truck,start,end\nT9,06:00,14:00\n", `truck "T9" is not in trucks.csv`},
	} {
		wantRefusal(t, files{c.file: c.content}, Options{}, c.want)
	}
}

// styled gives a range of the one sheet a number format.
func styled(f *excelize.File, from, to, code string) error {
	style, err := f.NewStyle(&excelize.Style{CustomNumFmt: &code})
	return errors.Join(err, f.SetCellStyle(f.GetSheetName(0), from, to, style))
}

func TestAWorkbooksNumbersMeanWhatTheirFormatsShow(t *testing.T) {
	stations := workbook(t, func(f *excelize.File) error {
		return errors.Join(styled(f, "B2", "C2", "h:mm"), styled(f, "B3", "B3", "[h]:mm"), styled(f, "C3", "C3", "[$-409]h:mm AM/PM"))
	}, page{"stations", [][]any{{"station", "service_minutes", "closes"}, {"S1", 0.5 / 24, 1}, {"S2", 25.0 / 24, 46115.75}}})
	orders := workbook(t, func(f *excelize.File) error {
		return errors.Join(styled(f, "B1", "B1", "dd/mm/yyyy"), styled(f, "C3", "C3", `0.0 "m³"`), styled(f, "C4", "C4", "#,##0"))
	}, page{"orders", [][]any{{"Orders for", 46115}, {"station", "product", "litres"}, {"S1", "diesel", 2.5}, {"S2", "heating oil", 12000}}})
	tables := mustRead(t, files{"stations.csv": "-", "stations.xlsx": stations, "orders.csv": "-", "orders.xlsx": orders}, Options{})
	rows := tables.Stations.Rows
	if got := fmt.Sprint(*rows[0].Service, rows[0].Closes, *rows[1].Service, rows[1].Closes, " ", orderLines(tables)); got != "1800 24:00 90000 18:00 "+smallOrders {
		t.Errorf("got %s", got)
	}
}

func TestMergedCellsAndHiddenRows(t *testing.T) {
	head := []any{"date", "station", "product", "litres"}
	rows := [][]any{head, {"2026-04-03", "S19", "diesel", 900}, {nil, "S1", "diesel", 2500}, {nil, "S2", "heating oil", 12000}}
	read := func(rows [][]any, edit func(*excelize.File) error) files {
		return files{"orders.csv": "-", "orders.xlsx": workbook(t, edit, page{"orders", rows})}
	}
	hide := func(f *excelize.File) error {
		return errors.Join(f.MergeCell("orders", "A2", "A4"), f.SetRowVisible("orders", 2, false))
	}
	filtered := mustRead(t, read(rows, func(f *excelize.File) error { return errors.Join(hide(f), f.AutoFilter("orders", "A1:D4", nil)) }), Options{})
	if got := orderLines(filtered); got != smallOrders {
		t.Errorf("under a filter: %s", got)
	}
	wantNote(t, filtered, "rows hidden by its filter are not read (1 of them)")
	hidden := mustRead(t, read(rows, hide), Options{})
	if got := orderLines(hidden); got != "2026-04-03 S19 diesel 900; "+smallOrders {
		t.Errorf("hidden by hand: %s", got)
	}
	wantNote(t, hidden, "hidden rows are read with the others (1 of them)")

	wantRefusal(t, read(rows, func(f *excelize.File) error { return errors.Join(hide(f), f.MergeCell("orders", "D3", "D4")) }), Options{},
		`line 4, column litres: "2500" is in a merged cell`)
	grid := [][]any{{"date", "station", "diesel", nil, "petrol"}, {"2026-04-03", "S1", 6000, 4000, 3000}}
	wantRefusal(t, read(grid, func(f *excelize.File) error { return f.MergeCell("orders", "C1", "D1") }), Options{}, `"4000" stands in column 4`)
}
