package report_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/internal/output/report/formats"
	"github.com/fuelplan/fuelplan/internal/testkit/browsertest"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// terminalDay is a Friday written out by hand. Truck T drives from its yard to the
// one bay of North, which truck M has until 06:40. It reloads at South for its second
// shift. M goes on a round.
func terminalDay() *report.Report {
	const date = "2024-03-01"
	at := func(hour, minute int) time.Time { return time.Date(2024, 3, 1, hour, minute, 0, 0, time.UTC) }
	clock := func(hour int) *model.Clock { return new(model.Clock(hour * 3600)) }
	place := func(lat, lon float64) *model.Position { return &model.Position{Lat: lat, Lon: lon} }
	weekdays, _ := model.ParseWeekdays("mon-fri")
	problem := &model.Problem{
		Date: date,
		Depots: []model.Depot{
			{Code: "Yard", Yard: true, Position: place(39, 22)}, {Code: "North", Bays: 1, Position: place(39.1, 22)}, {Code: "South", Position: place(38.8, 22.2)},
		},
		Stations: []model.Station{{Code: "A", Position: place(39.3, 22.4)}, {Code: "B", Position: place(39.1, 22.6)}, {Code: "H", Position: place(39.2, 21.8)}},
		Trucks: []model.Truck{
			{Code: "T", Depot: "Yard", Compartments: []model.Litres{4000, 2000}, LastProducts: map[int]string{1: "diesel", 2: "petrol"}},
			{Code: "M", Depot: "North", Compartments: []model.Litres{5000, 1000}, Loading: model.Metered, Dedicated: map[int]string{1: "heating oil"}},
		},
		Orders: []model.Order{
			{Station: "A", Product: "diesel", Tank: "1", Litres: 4000, NotAfter: clock(10)}, {Station: "A", Product: "diesel", Tank: "2", Litres: 1900},
			{Station: "A", Product: "petrol", Litres: 4000, NotBefore: clock(14), ReadyAt: clock(13)}, {Station: "B", Product: "diesel", Litres: 2000},
			{Station: "B", Product: "petrol", Tank: "9", Litres: 50},
			{Station: "H", Product: "diesel", Litres: 700}, {Station: "H", Product: "heating oil", Litres: 1200, TopUp: true, Tank: "cellar"},
		},
		Hours: []model.Hours{
			{Site: "A", Days: weekdays, Opens: clock(14), Closes: clock(20)}, {Site: "A", Days: weekdays, Opens: clock(7), Closes: clock(12)},
			{Site: "B", Opens: clock(5), Closes: clock(6)}, {Site: "B", Date: date, Opens: clock(9), Closes: clock(22)},
		},
		Supply: []model.Supply{
			{Depot: "North", Product: "diesel", Date: date, PerM3: new(model.MoneyOf(1205)), Available: new(model.Litres(7000))},
			{Depot: "North", Product: "diesel", PerM3: new(model.MoneyOf(1100))},
		},
		Changeovers: []model.Changeover{{From: "petrol", To: "diesel", Cost: model.MoneyOf(15), Time: model.Minutes(10)}},
	}
	plan := &model.Plan{
		Date: date, Distance: 230_000, Deviation: model.MoneyOf(100), GapPercent: new(0.71),
		Cost:     model.Cost{Total: model.MoneyOf(174.5), Distance: model.MoneyOf(126.5), Supply: model.MoneyOf(33), Changeovers: model.MoneyOf(15)},
		Unserved: []model.Unserved{{Station: "B", Product: "petrol", Tank: "9", Litres: 50, Reason: "it fills no compartment"}},
		Trips: []model.Trip{{
			Truck: "T", Number: 1, Shift: 1, Driver: "early", Depot: "North", ReturnsTo: "Yard", Distance: 102_000,
			Approach: &model.Approach{From: "Yard", Distance: 12_000, LeavesAt: at(6, 0), ArrivesAt: at(6, 15)},
			LoadsAt:  at(6, 40), LeavesAt: at(7, 10), ReturnsAt: at(10, 15),
			Breaks: []model.Break{{StartsAt: at(6, 15), EndsAt: at(6, 30)}, {AfterStop: 1, StartsAt: at(8, 45), EndsAt: at(9, 15)}},
			Stops: []model.Stop{{
				Station: "A", Orders: []int{0, 1}, Distance: 40_000, ArrivesAt: at(8, 0), StartsAt: at(8, 0), LeavesAt: at(8, 45),
				Loads: []model.Load{{Compartment: 1, Product: "diesel", Tank: "1", Litres: 4000}, {Compartment: 2, Product: "diesel", Tank: "2", Litres: 2000}},
			}},
		}, {
			Truck: "T", Number: 2, Shift: 2, Driver: "late", Depot: "South", ReturnsTo: "Yard", Distance: 128_000,
			Approach: &model.Approach{From: "Yard", Distance: 25_000, LeavesAt: at(14, 0), ArrivesAt: at(14, 30)},
			LoadsAt:  at(14, 30), LeavesAt: at(15, 0), ReturnsAt: at(18, 0),
			Stops: []model.Stop{{
				Station: "A", Orders: []int{2}, Via: []string{"B"}, Distance: 50_000, ArrivesAt: at(16, 0), StartsAt: at(16, 0), LeavesAt: at(16, 20),
				Loads: []model.Load{{Compartment: 1, Product: "petrol", Litres: 4000}},
			}, {
				Station: "B", Distance: 13_000, ArrivesAt: at(16, 50), StartsAt: at(16, 50), LeavesAt: at(17, 10),
				Loads: []model.Load{{Compartment: 2, Product: "diesel", Litres: 2000}},
			}},
		}},
		Rounds: []model.Round{{
			Truck: "M", Depot: "North", LoadsAt: at(6, 10), LeavesAt: at(6, 40), ReturnsAt: at(8, 30), Method: "exact",
			Loads: []model.Load{{Compartment: 1, Product: "heating oil", Litres: 5000}, {Compartment: 2, Product: "diesel", Litres: 700}},
			Stops: []model.RoundStop{{
				Station: "H", ArrivesAt: at(7, 20), StartsAt: at(7, 20), LeavesAt: at(7, 50), Card: []string{"go home"},
				Orders: []int{5, 6}, ReloadsAt: at(8, 0), ReloadedAt: at(8, 10),
				Fixed: []model.Quantity{{Product: "diesel", Litres: 700}}, Expected: []model.Quantity{{Product: "heating oil", Litres: 1200}},
			}},
		}},
	}
	r := &report.Report{Query: on(date), Period: report.NewPeriod([]store.DayFigures{{Day: store.Day{Date: date}}}, "")}
	r.Plans = []*report.Day{report.NewDay(problem, plan, r.Units)}
	r.Plans[0].Stored = &report.Stored{Day: store.Day{Date: date}, Version: 1, Current: true}
	return r
}

func TestTheTerminalShowsDepotsShiftsAndTanks(t *testing.T) {
	out := write(t, terminalDay(), formats.Terminal)
	contains(t, out,
		"B: 50 l of petrol for tank 9", "Truck T, trip 1 of 2 (shift 1, driver early)",
		"Yard 06:00 drive empty to load break 06:15–06:30, 15 min North 06:15 07:10 12.0 wait for a bay until 06:40",
		"4,000 l diesel into tank 1 2,000 l diesel into tank 2 (1,900 l ordered) visit 1 of 2 break 08:45–09:15, 30 min Yard 10:15 50.0", // 102 - 12 - 40
		"Compartment 2 changes from petrol to diesel; allow 10 min.", "Compartment 1 changes from diesel to petrol.",
		"South 14:30 15:00 25.0 1 A", "4,000 l petrol via B goods ready at 13:00 visit 2 of 2", "2,000 l diesel served in part",
		"1 H at about 07:20, 700 l diesel, about 1,200 l heating oil into tank cellar, then likely to reload at about 08:00",
		"North diesel 6,700 7,000 1,205.00", "1 top-up round, with the fixed orders on board",
		"Fuel above the cheapest price 33.00 Changeovers 15.00 Total 174.50", "Deviation from the ordered quantities, which is not money and not in the total: 100.00",
		"at most 0.8% above the best possible")
	same(t, strings.Count(out, "changes from"), 2)
}

func TestTheTerminalSaysWhichCompartmentsAMeteredStopDrawsOn(t *testing.T) {
	r := terminalDay()
	problem, plan := r.Plans[0].Problem, r.Plans[0].Plan
	problem.Trucks[0].Loading = model.Metered
	plan.Trips[0].Stops[0].Loads[1].Tank = "1"
	day := report.NewDay(problem, plan, r.Units)
	day.Stored, r.Plans[0] = r.Plans[0].Stored, day
	contains(t, write(t, r, formats.Terminal), "4,000 l diesel from compartment 1 into tank 1 2,000 l diesel from compartment 2 into tank 1")
}

func TestTheTablesHaveDepotsShiftsAndTanks(t *testing.T) {
	r := terminalDay()
	same(t, columns(t, r, "trips", "depot", "shift", "driver", "approach_from", "approach_km", "approach_leaves_at", "returns_to"),
		[]string{"North|1|early|Yard|12|2024-03-01 06:00:00|Yard", "South|2|late|Yard|25|2024-03-01 14:00:00|Yard"})
	same(t, columns(t, r, "loads", "station", "tank", "changed_from", "via"), []string{"A|1||", "A|2|petrol|", "A||diesel|B", "B|||"})
	same(t, columns(t, r, "breaks", "driver", "minutes"), []string{"early|15", "early|30"})
	same(t, columns(t, r, "rounds", "loads_at", "approach_km", "returns_to"), []string{"2024-03-01 06:10:00||North"})
	same(t, columns(t, r, "driver_cards", "expected", "fixed"), []string{"1,200 l heating oil|700 l diesel"})
	same(t, columns(t, r, "supply", "depot", "product", "litres", "available_litres", "price_per_m3"),
		[]string{"North|diesel|6700|7000|1205", "North|heating oil|5000||", "South|diesel|2000||", "South|petrol|4000||"})
}

func open(t *testing.T, b *browsertest.Browser, r *report.Report, format formats.Format) {
	t.Helper()
	path := filepath.Join(t.TempDir(), string(format)+".html")
	if err := os.WriteFile(path, []byte(write(t, r, format)), 0o600); err != nil {
		t.Fatal(err)
	}
	b.Open("file://" + path)
}

func TestThePageAndTheSheetsShowDepotsShiftsAndTanks(t *testing.T) {
	t.Parallel()
	b := browsertest.Start(t)
	open(t, b, terminalDay(), formats.HTML)
	b.Want(".marks", "at most 0.8% above the best possible")
	b.Want(".figures", "Stations 3 by 2 of 2 trucks")
	b.Want(".trip", "shift 2, driver late", "Load at North; wait for a bay until 06:40", "End at Yard at 10:15", "diesel tank 2", "via B", "06:40 to about 08:30")
	b.Want(".supply", "diesel 6,700 7,000 1,205.00")
	stretches := browsertest.Run(b, chromedp.Evaluate[string](`[...document.querySelectorAll('.timeline rect')].map(r => r.textContent).join('; ')`))
	contains(t, stretches, "06:00–10:15 shift 1, driver early", "14:00–18:00 shift 2, driver late", "06:00–06:15 driving empty from Yard",
		"06:15–06:40 at North, wait for a bay", "14:30–15:00 loading at South", "06:40–08:30 Truck M, top-up round", "07:20–07:50 stop 1, H",
		"08:00–08:10 likely reload at North")
	b.WantCount(".map .depot", 3)
	b.WantFit()

	open(t, b, terminalDay(), formats.Sheets)
	b.Want(".sheet", "shift 1, driver early", "Load at North", "Compartment 2 changes from petrol to diesel; allow 10 min.",
		"Drive empty from Yard at 06:00 to North, 12.0 km", "open 07:00–12:00, 14:00–20:00 · due until 10:00 · visit 1 of 2", "open 09:00–22:00 · served in part",
		"On to Yard", "goods ready at 13:00", "Compartment 1 is only for heating oil.", "700 l diesel, about 1,200 l heating oil")
	same(t, b.PrintedPages(chromedp.PaperA4), 3)
	b.WantFit()
}
