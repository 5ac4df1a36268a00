package report_test

import (
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/internal/output/report/formats"
	"github.com/fuelplan/fuelplan/internal/testkit/browsertest"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// sendApart stores a dispatcher's edit that gives each station a truck of its own: 20 + 40 km, for 33.
func sendApart(t *testing.T, db *storetest.DB, date, detail string) {
	t.Helper()
	day := store.Day{Region: store.DefaultRegion, Date: date}
	current, err := db.ReadDispatch(t.Context(), day)
	if err != nil {
		t.Fatal(err)
	}
	in, err := db.ReadInput(t.Context(), day, store.Settings{Rules: current.Rules, TimeZone: current.TimeZone})
	if err != nil {
		t.Fatal(err)
	}
	edited, err := storetest.TruckEach(t.Context(), in.Problem, model.Options{})
	if err == nil {
		_, err = db.SaveMove(t.Context(), store.Revision{Of: current, Input: in, Revision: model.Revision{Problem: in.Problem, Plan: edited, Detail: detail}}, "night desk")
	}
	if err != nil {
		t.Fatal(err)
	}
}

// Each day's optimum costs 24.75. The first is edited and recorded stop by stop, the
// second has only an imported delivery, the third's edit is undone, and the fourth is untouched.
func TestTheOptimisedTheDispatchedAndTheDeliveredStandSideBySide(t *testing.T) {
	t.Parallel()
	db := week(t)
	sendApart(t, db, "2024-03-01", "a move that is undone")
	db.SQL(`SELECT choose_plan('2024-03-01', 2)`)
	sendApart(t, db, "2024-03-01", "B goes on T2")
	sendApart(t, db, "2024-03-03", "a move that is undone")
	db.SQL(`SELECT choose_plan('2024-03-03', 1);
		SELECT record_delivered('2024-03-01', 'B', litres => 1650), record_failed('2024-03-01', 'A', 'closed');
		INSERT INTO deliveries (delivery_date, station, product, litres) VALUES ('2024-03-02', 'A', 'diesel', 990)`)

	const figures = "optimised_version version optimised_cost dispatched_cost edit_cost dispatched_km delivered_litres stops_done stops_failed stops_open"
	want := []string{"2|4|24.75|33|8.25|60|1650|1|1|0", "1|1|24.75|24.75|0|45|990|1|0|1", "1|1|24.75|24.75|0|45||||", "1|1|24.75|24.75|0|45||||"}
	period, day := load(t, db.Store, between("2024-03-01", "2024-03-04")), load(t, db.Store, on("2024-03-01"))
	same(t, columns(t, period, "dispatch", strings.Fields(figures)...), want)
	db.Want(`SELECT `+strings.NewReplacer("edit_cost", "edit_cost::float8", " ", ", ").Replace(figures)+
		` FROM dispatch_report ORDER BY delivery_date`, want...)
	db.Want(`SELECT DISTINCT optimised_cost, edit_cost, delivered_litres FROM cost_report WHERE delivery_date = '2024-03-01'`, "24.75|8.25|1650")
	same(t, columns(t, day, "edits", "version", "detail", "asked_by", "cost_change"), []string{"4|B goes on T2|night desk|8.25"})

	// 8.25 / 99 = 8.3%, and 33 / 1.65 m³ = 20.
	summary := []string{
		"24.75 33.00 8.25 3,000 l 1,650 l 1 done, 1 failed", "Edits on 1 of 4 days cost 8.25 (8.3%), from 99.00 optimised to 107.25 dispatched.",
		"Deliveries are recorded on 2 of 4 days: 2,640 l of the 6,000 l dispatched, with 1 failed stop.",
	}
	sides := []string{"Cost 24.75 33.00", "Fuel 3,000 l 3,000 l 1,650 l", "Cost per m³ 8.25 11.00 20.00"}
	contains(t, write(t, period, formats.Terminal), summary...)
	contains(t, write(t, day, formats.Terminal), append(sides, "4 B goes on T2 night desk 8.25")...)

	b := browsertest.Start(t)
	open(t, b, period, formats.HTML)
	b.Want(".dispatch", summary...)
	b.WantFit()
	open(t, b, day, formats.HTML)
	b.Want(".dispatch", sides...)
	b.Want(".edits", "B goes on T2 by night desk 8.25")
	b.WantFit()
}
