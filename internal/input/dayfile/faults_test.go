package dayfile

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestAllProblemsAreListedAtOnceAndNoneTwice(t *testing.T) {
	_, err := readDay(files{
		"stations.csv": "station,lat,lon,opens,closes,trucks\nS1,95,22,,,\nS2,39,,,,T1 T3\nS19,,,08:00,08:00,\nS1,,,,,\nD,,,,,\n",
		"trucks.csv":   "truck,depot,compartments_litres,max_trips,loading\nT1,d,3000,,\nT2,D,5000,2,piped\nT4,D,,,\n",
		"orders.csv": "date,station,product,litres,min_litres\n2026-04-03,S91,diesel,2500,\n2026-02-30,S2,,lots,\n" +
			"\n2026-04-03,S2,diesel,0,\n2026-04-03,S2,diesel,2000,2500\n2026-04-03,S2,#REF!,-5,\n",
		"roads.csv":       "from,to,km\nD,S1,-1\nD,S2,2\nD,S2,3\n",
		"unavailable.csv": "truck,from,to\nT1,2026-04-03,2026-04-01\n",
	}, Options{})
	want := `the files have these problems:
  orders.csv line 2, column station: station "S91" is not in stations.csv (did you mean "S19"?)
  orders.csv line 3, column date: "2026-02-30" is not a date; write it as YYYY-MM-DD
  orders.csv line 3, column product: the cell is empty
  orders.csv line 3, column litres: "lots" is not a number
  orders.csv line 5, column litres: an order needs litres above 0, or return_litres above 0
  orders.csv line 6, column min_litres: order of station "S2": min_litres 2,500 l excludes the 2,000 l ordered
  orders.csv line 7, column product: the cell holds the spreadsheet error "#REF!"
  orders.csv line 7, column litres: "-5" must be at least 0
  roads.csv line 2, column km: road from D to S1: km must be from 0 to 100000
  roads.csv line 4, column to: road from D to S2: it is listed twice
  stations.csv line 2, column lat: station "S1": latitude 95 is not from -90 to 90
  stations.csv line 3, column trucks: truck "T3" is not in trucks.csv (did you mean "T1"?)
  stations.csv line 3: give both lat and lon, or neither
  stations.csv line 4, column closes: station "S19": the opening window from 08:00 to 08:00 has no length; leave both empty for all day
  stations.csv line 5, column station: the station is listed twice; the first is at stations.csv line 2
  stations.csv line 6, column station: "D" is the code of a depot too; depots and stations share one set of codes
  trucks.csv line 2, column depot: depot "d" is not in depots.csv (did you mean "D"?)
  trucks.csv line 3, column loading: truck "T2": loading "piped" is none of compartments, metered and bulk
  trucks.csv line 3, column max_trips: truck "T2": max_trips is 2 but there is no shift; a second trip needs shift_start and shift_end, rows in shifts, or max_duty_minutes
  trucks.csv line 4, column compartments_litres: the cell is empty
  unavailable.csv line 2, column to: 2026-04-01 is before 2026-04-03`
	if diff := cmp.Diff(want, err.Error()); diff != "" {
		t.Error(diff)
	}
}

func TestAFileThatCannotBeReadIsTheOnlyOneBlamed(t *testing.T) {
	for content, want := range map[string]string{
		"": "stations.csv: it is empty; even with no rows it needs its header",
		"statoin\nS1\n": `the files have these problems:
  stations.csv line 1: there is no column "station"; is "statoin" meant to be it?
  stations.csv line 1: to read the file by its own headings, add these lines to the settings (fuelplan.yaml):
    headings:
      stations:
        station: "statoin"`,
		"\xd0\xcf\x11\xe0":    "stations.csv: this is an old .xls workbook or one with a password; save it as .xlsx with no password, or as CSV",
		"station\nS1,x\nS2\n": "stations.csv line 2: the row has 2 cells and the header 1; a cell that holds a ',' must be in quotes",
		"-":                   "day: a day needs stations.csv, stations.xlsx or a sheet named stations",
	} {
		if _, err := readDay(files{"stations.csv": content, "roads.csv": "from,to,km\nD,S1,1\n"}, Options{}); err == nil || err.Error() != want {
			t.Errorf("%q: %v", content, err)
		}
	}
}

func TestAnUnknownSiteInTheRoadsIsReportedOnce(t *testing.T) {
	_, err := readDay(files{"roads.csv": ",D,S1,S9\nD,0,1,2\nS1,1,0,3\nS9,2,3,0\n"}, Options{})
	if problems, _ := errors.AsType[Faults](err); len(problems) != 1 || !strings.Contains(err.Error(), `site "S9"`) {
		t.Error(err)
	}
}

func TestLimitsAreNamed(t *testing.T) {
	wantRefusal(t, files{"trucks.csv": "truck,depot,compartments_litres\nT1,D," + strings.Repeat("1000 ", 21) + "\n"}, Options{}, "21 compartments, and the limit is 20")
	wantRefusal(t, files{"depots.csv": "depot,name\nD," + strings.Repeat("x", 501) + "\n"}, Options{}, "limit of 500 bytes")
	_, err := readDay(files{"orders.csv": smallDay["orders.csv"] + strings.Repeat("2026-04-03,S1,diesel,x\n", 1000)}, Options{})
	if problems, _ := errors.AsType[Faults](err); len(problems) != maxListed+1 || !strings.Contains(err.Error(), "more problems than the 200 listed") {
		t.Errorf("%d problems are listed", len(problems))
	}
	wantRefusal(t, nil, Options{Decimal: "dot", DateOrder: "ymd", Encoding: "greekish"}, "--decimal", "--date-order", "--encoding")
}

func TestWhatIsPassedOverIsNoted(t *testing.T) {
	tables := mustRead(t, files{
		"orders.csv":       "date,station,product,litres,prioirty\n2026-04-03,S1,diesel,2500,1\n2026-04-03,S2,Diesel,2500,1\n",
		"orders-old.csv":   smallDay["orders.csv"],
		"depots.csv":       "depot,products\nD,\"diesel, unleaded\"\n",
		"stations.csv":     "station,region\nS1,\nS2,Default\n",
		"manual_plans.csv": "date,plan,truck,stop,station\n2026-04-03,a,T9,1,S1\n",
	}, Options{})
	want := []string{
		`"orders-old.csv": not read, as it is not named for a table`,
		`"diesel, unleaded" is taken as one product; separate several with |`,
		`orders.csv: columns not read: "prioirty" (did you mean "priority"?)`,
		`product "Diesel" is taken for "diesel"`,
		`manual_plans.csv line 2: truck "T9" is not in trucks.csv (did you mean "T1"?)`,
		`the region "Default" has stations but no depot in depots.csv (did you mean "default"?)`,
	}
	if diff := cmp.Diff(want, tables.Notes); diff != "" {
		t.Error(diff)
	}
}
