package dayfile

import (
	"fmt"
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

const (
	tanksFile   = "station,tank,product,capacity_litres,daily_litres\nS1,01,diesel,20000,2400\nS1,02,petrol,10000,\n"
	readingHead = "station,tank,time,litres\n"
)

func problemOn(t *testing.T, changed files, date string) *model.Problem {
	t.Helper()
	p, err := mustRead(t, changed, Options{}).Problem(Day{Date: date, Rules: model.DefaultRules()})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestTanksNeedNoOrdersAndAreForecastFromTheReadingsBeforeTheDate(t *testing.T) {
	p := problemOn(t, files{
		"orders.csv": "-", "tanks.csv": tanksFile,
		"readings.csv":    readingHead + "S1,1,2026-04-02 20:00,7000.4\nS1,1,2026-04-03 08:00,500\nS1,2,2026-04-02 20:00,-1\n",
		"deliveries.csv":  "date,station,product,litres,tank,time\n2026-04-02,S1,diesel,3000,,22:30\n",
		"unavailable.csv": "truck,from,to\nT1,2026-04-05,2026-04-05\n",
	}, "2026-04-03")
	f := p.Tanks[0].Forecast
	if got := fmt.Sprint(f.ReadAt, f.Litres, f.Daily, f.Deliveries, p.Tanks[1].Forecast, p.Absences); got !=
		"2026-04-02 20:00 7,000 l 2,400 l [{2026-04-02 22:30 3,000 l}] <nil> [{T1 2026-04-05 2026-04-05}]" {
		t.Error(got)
	}
}

func TestAReadingsTimeIsReadAsPeopleAndSpreadsheetsWriteIt(t *testing.T) {
	for _, cell := range []string{
		"2026-03-25 20:30", "2026-03-25T20:30:00", "25/03/2026 20:30", "3/25/26 8:30 PM", "25.03.2026 20:30:00.000", "46106.8541666667",
		"2026-03-25T18:30:00Z", "2026-03-25 13:30-05", "2026-03-26T00:00+05:30",
	} {
		tables := mustRead(t, files{"tanks.csv": tanksFile, "readings.csv": readingHead + "S1,01," + cell + ",5\n"}, Options{Zone: time.FixedZone("", 2*3600)})
		if got := tables.Readings.Rows[0].Time.String(); got != "2026-03-25 20:30" {
			t.Errorf("%q is read as %s", cell, got)
		}
	}
}

func TestBadTanksAndReadingsAreRefusedByPlace(t *testing.T) {
	for row, phrase := range map[string]string{
		"S1,3,2026-03-25 20:30,5":  `station "S1" has no tank "3"`,
		"S1,01,2026-03-25,5":       "not a date with a time",
		"S1,01,20:30,5":            "not a date with a time",
		"S1,01,03/04/2026 20:30,5": "--date-order",
	} {
		wantRefusal(t, files{"tanks.csv": tanksFile, "readings.csv": readingHead + row + "\n"}, Options{}, "readings.csv line 2", phrase)
	}
	wantRefusal(t, files{"readings.csv": readingHead}, Options{}, "readings need tanks.csv")
	wantRefusal(t, files{"tanks.csv": "station,tank,product,capacity_litres,safe_fill_litres\nS1,1,diesel,9000,9500\n"}, Options{},
		"tanks.csv line 2", "capacity of 9,000 l")
}

func TestAnOrderIsOfferedOnEachOfItsDaysUntilItIsDelivered(t *testing.T) {
	changed := files{"orders.csv": "date,station,product,litres,latest_date\n2026-04-03,S1,diesel,2500,2026-04-05\n2026-04-03,S1,diesel,3000,\n"}
	want := func(date string, rows int) {
		t.Helper()
		if orders := problemOn(t, changed, date).Orders; len(orders) != rows {
			t.Errorf("%s has the orders %+v, want %d", date, orders, rows)
		}
	}
	changed["deliveries.csv"] = "date,station,product,litres\n2026-04-03,S1,diesel,3000\n"
	want("2026-04-02", 0)
	want("2026-04-05", 1)
	want("2026-04-06", 0)
	changed["deliveries.csv"] += "2026-04-04,S1,diesel,2500\n"
	want("2026-04-05", 0)
}

func TestATopUpCarriesAsManyDeliveriesAsFromTheDatabase(t *testing.T) {
	deliveries := "date,station,product,litres\n"
	for n := 1; n <= 60; n++ {
		deliveries += fmt.Sprintf("%s,S1,diesel,%d\n", time.Date(2026, 1, n, 0, 0, 0, 0, time.UTC).Format(time.DateOnly), n)
	}
	orders := "date,station,product,litres,top_up\n2026-04-03,S1,diesel,900,yes\n"
	p, err := mustRead(t, files{"orders.csv": orders, "deliveries.csv": deliveries}, Options{}).Problem(Day{})
	if err != nil {
		t.Fatal(err)
	}
	if got := p.Orders[0].History; len(got) != 50 || got[0] != 11 {
		t.Errorf("the history is %v", got)
	}
}
