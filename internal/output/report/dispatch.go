package report

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// Dispatch sets a day's current plan, which is the one dispatched, between the
// optimiser's plan that it was made from and what was delivered.
type Dispatch struct {
	store.DispatchFigures
	Day *PeriodDay
	// Edits lead from the one plan to the other. They are read only for a Query.Whole.
	Edits []store.PlanEdit
}

// Edited reports whether the dispatched plan is other than the optimiser's best.
func (d *Dispatch) Edited() bool { return d.Day.Version != d.OptimisedVersion || d.Day.Alternative > 0 }

// Differs reports whether there is more to show than one plan: an edit, or a record.
func (d *Dispatch) Differs() bool { return d != nil && (d.Edited() || d.Delivered != nil) }

// EditCost is what the dispatched plan costs more than the optimiser's.
func (d *Dispatch) EditCost() model.Money { return d.Day.Cost.Total - d.OptimisedCost }

// Progress counts the stops by what has become of them. It is empty where nothing is recorded.
func (d *Dispatch) Progress() string {
	if d.Delivered == nil {
		return ""
	}
	text := fmt.Sprintf("%d done", d.Done)
	if d.Failed > 0 {
		text += fmt.Sprintf(", %d failed", d.Failed)
	}
	if d.Open > 0 {
		text += fmt.Sprintf(", %d open", d.Open)
	}
	return text
}

// Columns has a row for each figure: its name, and its value as optimised, as dispatched
// and as delivered. The kilometres really driven are not known, so once every stop has a
// record, the dispatched cost is spread over the litres delivered.
func (d *Dispatch) Columns(u show.Units) [][]string {
	day := d.Day
	var litres, unitCost string
	if d.Delivered != nil {
		if litres = u.Volume(*d.Delivered); d.Open == 0 && *d.Delivered > 0 {
			unitCost = u.UnitCost(perCubicMetre(day.Cost.Total, *d.Delivered))
		}
	}
	rows := [][]string{
		{"Plan", versionName(d.OptimisedVersion, 0), versionName(day.Version, day.Alternative), ""},
		{"Cost", u.Money(d.OptimisedCost), u.Money(day.Cost.Total), ""},
		{"Distance", u.Distance(d.OptimisedDistance), u.Distance(day.Distance), ""},
		{"Fuel", u.Volume(d.OptimisedLitres), u.Volume(day.Litres), litres},
		{"Cost per " + u.Lot(), u.UnitCost(perCubicMetre(d.OptimisedCost, d.OptimisedLitres)), u.UnitCost(day.PerCubicMetre()), unitCost},
		{"Orders not served", strconv.Itoa(d.OptimisedUnserved), strconv.Itoa(day.Unserved), ""},
	}
	if d.Delivered != nil {
		rows = append(rows, []string{"Stops", "", strconv.Itoa(d.Done + d.Failed + d.Open), d.Progress()})
	}
	if d.TopUps > 0 {
		rows = append(rows, []string{"Top-ups", "", "", u.Volume(d.TopUps)})
	}
	return rows
}

// readEdits follows the versions back from the dispatched one, and so leaves out the edits that were undone.
func (d *Dispatch) readEdits(ctx context.Context, st *store.Store) error {
	all, err := st.PlanEdits(ctx, d.Day.Day)
	version, alternative, unexplained := d.Day.Version, d.Day.Alternative, d.EditCost()
	for _, edit := range slices.Backward(all) {
		if edit.Version == version {
			d.Edits = append(d.Edits, edit)
			version, alternative, unexplained = edit.BasedOnVersion, edit.BasedOnAlternative, unexplained-edit.CostChange
		}
	}
	if alternative > 0 {
		d.Edits = append(d.Edits, store.PlanEdit{Version: version, Detail: fmt.Sprintf("alternative %d is chosen", alternative), CostChange: unexplained})
	}
	slices.Reverse(d.Edits)
	return err
}

// DispatchTotals add up the days of a period.
type DispatchTotals struct {
	// Days lists those that were edited or have records, and Edited and Recorded count each kind.
	Days             []*Dispatch
	Edited, Recorded int
	// OptimisedCost and EditCost are of all days.
	OptimisedCost, EditCost model.Money
	// Sent and Delivered are the litres, and Failed the stops, of the recorded days.
	Sent, Delivered model.Litres
	Failed          int
}

func (t *DispatchTotals) add(d *Dispatch) {
	t.OptimisedCost, t.EditCost = t.OptimisedCost+d.OptimisedCost, t.EditCost+d.EditCost()
	if d.Differs() {
		t.Days = append(t.Days, d)
	}
	if d.Edited() {
		t.Edited++
	}
	if d.Delivered != nil {
		t.Recorded, t.Sent, t.Delivered, t.Failed = t.Recorded+1, t.Sent+d.Day.Litres, t.Delivered+*d.Delivered, t.Failed+d.Failed
	}
}

// DispatchSummary says in a sentence each what the edits cost and what was delivered.
func (p *Period) DispatchSummary(u show.Units) []string {
	t, days := p.Dispatch, show.Count(len(p.Days), p.Unit())
	edits, delivered := "No plan was edited.", "No delivery is recorded."
	if t.Edited > 0 {
		edits = fmt.Sprintf("Edits on %d of %s cost %s (%s), from %s optimised to %s dispatched.", t.Edited, days,
			u.Money(t.EditCost), show.FinePercent(Ratio(t.EditCost, t.OptimisedCost)), u.Money(t.OptimisedCost), u.Money(t.OptimisedCost+t.EditCost))
	}
	if t.Recorded > 0 {
		delivered = fmt.Sprintf("Deliveries are recorded on %d of %s: %s of the %s dispatched, with %s.", t.Recorded, days,
			u.Volume(t.Delivered), u.Volume(t.Sent), show.Count(t.Failed, "failed stop"))
	}
	return []string{edits, delivered}
}
