package dayfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func lines(rows ...string) string { return strings.Join(rows, "\n") + "\n" }

func TestSubtotalsAndTotalsAreNotOrders(t *testing.T) {
	const head, first, second = "date,station,product,litres", "2026-04-03,S1,diesel,2500", "2026-04-03,S2,heating oil,12000"
	const title = "Orders for 2026-04-03"
	for name, content := range map[string]string{
		"by station":     lines(head, first, ",S1 Total,,2500", second, "2026-04-03,Total for S2,,12000", "Grand Total,,,14500"),
		"by product":     lines(head, first, ",,diesel Total,2500", second, "2026-04-03,S2,Subtotal heating oil,12000"),
		"by date":        lines(head, first, second, "03/04/2026 Total,,,14500"),
		"dated":          lines(head, first, second, "2026-04-03,TOTAL:,,14500"),
		"with a unit":    lines(head, first, second, "Total (litres),,,14500"),
		"in German":      lines(head, first, "S1 Ergebnis,,,2500", second, ",Zwischensumme,,12000", "Gesamtergebnis,,,14500"),
		"in French":      lines(head, first, ",Sous-total,,2500", second, "Total général,,,14500"),
		"in Russian":     lines(head, first, second, "Общий итог,,,14500"),
		"above the rows": lines(head, "Total,,,14500", first, second),
		"Excel's pivot": lines(title, "Sum of litres,Column Labels", "Row Labels,diesel,heating oil,(blank),Grand Total",
			"S1,2500,,,2500", "S2,,12000,,12000", "(blank),,,,", "Grand Total,2500,12000,,14500"),
		"LibreOffice's pivot": lines("Sum - litres,,product", "date,station,diesel,heating oil,Total Result",
			"2026-04-03,S1,2500,,2500", "2026-04-03,S2,,12000,12000", "Total Result,,2500,12000,14500"),
		"sums with units":        lines(title, "station,Sum of diesel (m3),Summe von heating oil (l),Total (l)", "S1,2.5,,2500", "S2,,12000,12000"),
		"units with no brackets": lines(title, "station,diesel hl,heating oil [Gallons (US)],OrderNo,Auftragsnummer", "S1,25,,5010,", "S2,,3170.06,,20"),
		"remarks in a grid":      lines(title, "station,diesel,Bemerkung,heating oil", "S1,2500,vor 10 Uhr,", "S2,,,12000"),
		"a total in Finnish":     lines(title, "station,Yhteensä,diesel,heating oil", "S1,2500,2500,", "S2,12000,,12000", "Yhteensä,14500,2500,12000"),
	} {
		t.Run(name, func(t *testing.T) {
			if got := orderLines(mustRead(t, files{"orders.csv": content}, Options{})); got != smallOrders {
				t.Errorf("got %s", got)
			}
		})
	}
}

func TestAStationOfTheBrandTotalIsNoSubtotal(t *testing.T) {
	orders := lines("date,station,product,litres", "2026-04-03,S1,diesel,2500", "2026-04-03,Total S1,diesel,900")
	got := orderLines(mustRead(t, files{"stations.csv": "station,lat,lon\nS1,,\nTotal S1,39,22\n", "orders.csv": orders}, Options{}))
	if got != "2026-04-03 S1 diesel 2500; 2026-04-03 Total S1 diesel 900" {
		t.Errorf("got %s", got)
	}
	bare := files{"stations.csv": "station,lat,lon\nS1,,\nTotal,39,22\n", "orders.csv": strings.Replace(orders, "Total S1", "Total", 1)}
	if got := orderLines(mustRead(t, bare, Options{})); !strings.HasSuffix(got, "Total diesel 900") {
		t.Errorf("got %s", got)
	}
	wantRefusal(t, files{"orders.csv": strings.Replace(orders, "Total S1", "Total Larissa", 1)}, Options{}, `"Total Larissa" is not in stations.csv`)
}

func TestAnUnknownHeadingOverNumbersIsAskedAbout(t *testing.T) {
	for content, want := range map[string]string{
		"date,station,Kod,Mängd\n2026-04-03,S1,100,6000\n2026-04-03,S2,200,4000\n":        `"Kod" would be read as a product`,
		"date,station,Tuote,Määrä\n2026-04-03,S1,diesel,6000\n":                           "    headings:\n      orders:\n        product: ",
		"date,station,Σ,diesel,petrol\n2026-04-03,S1,7000,6000,1000\n2026-04-03,S2,0,,\n": "the sum of the other columns",
		"date,station,diesel,SO\n2026-04-03,S1,6000,5010\n2026-04-03,S2,,5020\n":          "has a number in every row",
		"date,station,diesel,Tilaus\n2026-04-03,S1,6000,5011\n2026-04-03,S2,900,\n":       "look like codes",
		"date,station,diesel kg\n2026-04-03,S1,6000\n":                                    "is not in a unit that can be read",
		"date,station,product,litres,unit\n2026-04-03,S1,diesel,60,drums\n":               `unit "drums" cannot be read`,
		"date,station,Antal\n2026-04-03,S1,6000\n":                                        "has a number in every row",
		"date,station,diesel,Hinta\n2026-04-03,S1,6000,7200\n2026-04-03,S2,,100\n":        `"Hinta" would be read as a product`,
		"date,station,diesel,diesel stock\n2026-04-03,S1,6000,\n2026-04-03,S2,,900\n":     `"diesel stock" would be read as a product`,
		"date,station,diesel,Evo\n2026-04-03,S1,6000,lots\n2026-04-03,S2,,900\n":          `"lots" is not a number`,
		"Orders for 2026-04-03\nRow Labels,Sum of litres\nS1,6000\n":                      `there is no column "product"`,
	} {
		wantRefusal(t, files{"orders.csv": content}, Options{}, want)
	}
	brands := "date,station,Evo,Ultra,DERV\n2026-04-03,S1,2500,,700\n2026-04-03,S2,,900,800\n"
	if got := orderLines(mustRead(t, files{"orders.csv": brands}, Options{})); !strings.HasPrefix(got, "2026-04-03 S1 Evo 2500; 2026-04-03 S1 DERV 700; 2026-04-03 S2 Ultra 900") {
		t.Errorf("got %s", got)
	}
}

func TestTheDeliveryDateIsToldFromOtherDates(t *testing.T) {
	const undated = "station,product,litres\nS1,diesel,2500\nS2,heating oil,12000\n"
	twoDates := func(head, first, second string) string {
		return lines(head+",station,product,litres", first+","+second+",S1,diesel,2500", first+","+second+",S2,heating oil,12000")
	}
	for _, content := range []string{
		twoDates("Date,Req. delivery", "2026-04-01", "2026-04-03"),
		twoDates("Due date,Date", "2026-04-03", "2026-04-01"),
		twoDates("Bestelldatum,Liefertermin", "2026-04-01", "2026-04-03"),
		twoDates("Order date,Ship date", "2026-04-01", "3 Apr 2026"),
		twoDates("Date,Payment due", "2026-04-03", "2026-05-03"),
		twoDates("Date,Requested", "Fri 2026-04-03", "2026-04-01"),
		twoDates("Date,Last delivery", "2026-04-03", "2026-03-20"),
		twoDates("Date,Delivery no.", "2026-04-03", "46001"),
		"Date,Date required,station,diesel,heating oil\n2026-04-01,2026-04-03,S1,2500,\n2026-04-01,2026-04-03,S2,,12000\n",
		"Printed on 2026-04-02 18:05\nOrders for 2026-04-03\n" + undated,
		"Order list 2026-04-02\nDelivery date:,2026-04-03\n" + undated,
		"Bestellungen für Freitag 3. April 2026\n" + undated,
		"Pedidos del 3 de abril de 2026\n" + undated,
		"Commandes du 3 avril 2026\n" + undated,
		"Orders 03-Apr-26\n" + undated,
	} {
		if got := orderLines(mustRead(t, files{"orders.csv": content}, Options{})); got != smallOrders {
			t.Errorf("%s gave %s", content, got)
		}
	}
	wantNote(t, mustRead(t, files{"orders.csv": twoDates("Date,Toimitus", "2026-04-01", "2026-04-03")}, Options{}), `"Toimitus" has later dates`)
	for content, want := range map[string]string{
		"Printed 2026-04-02\n" + undated:                           `there is no column "date"`,
		"Deliveries 2026-04-02 to 2026-04-08\n" + undated:          `there is no column "date"`,
		twoDates("Due date,Ship date", "2026-04-03", "2026-04-02"): "headings.orders.date",
	} {
		wantRefusal(t, files{"orders.csv": content}, Options{}, want)
	}
}

func TestAReadingsDateMayHaveAColumnOfItsOwn(t *testing.T) {
	const tanks = "station,tank,product,capacity_litres\nS1,1,diesel,9000\n"
	for _, content := range []string{
		"station,tank,date,time,litres\nS1,1,13/03/2026,8:15 PM,750\n",
		"station,tank,Reading date,volume (m3)\nS1,1,2026-03-13 20:15,0.75\n",
		"station,tank,date,time,litres\nS1,1,2026-03-13,2026-03-13T20:15:00,750\n",
	} {
		row := mustRead(t, files{"tanks.csv": tanks, "readings.csv": content}, Options{}).Readings.Rows[0]
		if got := fmt.Sprint(row.Time, " ", row.Litres); got != "2026-03-13 20:15 750 l" {
			t.Errorf("%s gave %s", content, got)
		}
	}
	wantRefusal(t, files{"tanks.csv": tanks, "readings.csv": "station,tank,date,litres\nS1,1,2026-03-13,750\n"}, Options{}, "not a date with a time")
}

func TestOpeningHoursAsPeopleWriteThem(t *testing.T) {
	tables := mustRead(t, files{"hours.csv": "site,days,from,to\nS1,Mo-We,06:00,14:00\nS1,Weekends,closed,closed\n"}, Options{})
	got, err := json.Marshal(tables.Hours.Rows)
	if want := `[{"site":"S1","days":"mon|tue|wed","opens":"06:00","closes":"14:00"},{"site":"S1","days":"sat|sun"}]`; err != nil || string(got) != want {
		t.Errorf("got %s", got)
	}
	wantRefusal(t, files{"hours.csv": "site,mon,tue\nS1,06:00-14:00,6-14\n"}, Options{}, "every row would close its site")
}

func TestARowWithNoCodeIsRefused(t *testing.T) {
	for name, content := range map[string]string{
		"depots.csv": "depot,name\nD,\n,a\n", "stations.csv": "station,name\nS1,\n,a\nS2,\n", "products.csv": "product,un_number\na,\n,1202\n",
		"trucks.csv": "truck,depot,compartments_litres\nT1,D,900\n,D,900\n",
	} {
		wantRefusal(t, files{name: content, "pins.csv": "date,station,truck\n2026-04-03,S1,T1\n"}, Options{}, name+" line 3", "the cell is empty")
	}
}

func TestATitleGivesHoursOnlyWhereItMeansTheUnit(t *testing.T) {
	const stations = "\nstation,service\nS1,0.5\nS2,\n"
	if got := *mustRead(t, files{"stations.csv": "Service times in hours" + stations}, Options{}).Stations.Rows[0].Service; got != 1800 {
		t.Errorf("got %d s", got)
	}
	wantRefusal(t, files{"stations.csv": "Opening hours" + stations}, Options{}, "has no unit")
}

func TestFormatsThatShowAClockOrAUnit(t *testing.T) {
	stations := workbook(t, func(f *excelize.File) error {
		return errors.Join(styled(f, "B2", "C2", `00\:00`), styled(f, "B3", "B3", `0.0\ "hrs"_)`))
	}, page{"stations", [][]any{{"station", "service_minutes", "opens"}, {"S1", 130, 630}, {"S2", 0.5}}})
	rows := mustRead(t, files{"stations.csv": "-", "stations.xlsx": stations}, Options{}).Stations.Rows
	if got := fmt.Sprint(*rows[0].Service, rows[0].Opens, *rows[1].Service); got != "5400 06:30 1800" {
		t.Errorf("got %s", got)
	}
}

func TestAMergedSizeServesEachRowAndAMergedQuantityIsAskedAbout(t *testing.T) {
	merged := func(name string, rows ...[]any) string {
		return workbook(t, func(f *excelize.File) error { return f.MergeCell(name, "A2", "A3") }, page{name, rows})
	}
	tanks := merged("tanks", []any{"capacity_litres", "station", "tank", "product"}, []any{9000, "S1", 1, "a"}, []any{nil, "S1", 2, "b"})
	if got := mustRead(t, files{"tanks.xlsx": tanks}, Options{}).Tanks.Rows[1].Capacity; got != 9000 {
		t.Errorf("the second tank holds %v", got)
	}
	orders := merged("orders", []any{"return_litres", "date", "station", "product", "litres"},
		[]any{500, "2026-04-03", "S1", "a", 900}, []any{nil, "2026-04-03", "S1", "b", 900})
	wantRefusal(t, files{"orders.csv": "-", "orders.xlsx": orders}, Options{}, "is in a merged cell")
}

func TestHiddenColumnsAndSheetsAreNamed(t *testing.T) {
	book := workbook(t, func(f *excelize.File) error {
		return errors.Join(f.SetColVisible("orders", "D:F", false), f.SetSheetVisible("roads", false))
	},
		page{"orders", [][]any{{"date", "station", "diesel", "heating oil"}, {"2026-04-03", "S1", 2500}, {"2026-04-03", "S2", nil, 12000}}},
		page{"roads", [][]any{{"from", "to", "km"}, {"D", "S1", 3}}})
	tables := mustRead(t, files{"orders.csv": "-", "orders.xlsx": book}, Options{})
	if got := orderLines(tables); got != smallOrders || len(tables.Roads.Rows) > 0 {
		t.Errorf("got %s and the roads %v", got, tables.Roads.Rows)
	}
	wantNote(t, tables, "hidden columns are read with the others: \"D\"")
	wantNote(t, tables, `the sheet "roads" is hidden`)
}
