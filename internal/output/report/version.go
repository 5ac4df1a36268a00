package report

import (
	"context"
	"fmt"
	"slices"

	"github.com/fuelplan/fuelplan/store"
)

const minuteLayout = "2006-01-02 15:04"

// Stored is the place of a stored plan among its date's versions.
type Stored struct {
	store.Day
	Version, Alternative int
	Current, Stale       bool
	// ShowRegion is false for a user who has only one.
	ShowRegion bool
	Planned    string
	// Chosen and Approved say by whom and when, or are empty.
	Chosen, Approved string
}

// readPlan adds a day's plan, whole, to the report.
func (r *Report) readPlan(ctx context.Context, st *store.Store, day *PeriodDay) error {
	p, err := st.StoredPlan(ctx, day.Day, day.Version, day.Alternative)
	if p == nil {
		return err
	}
	d := NewDay(p.Problem, p.Plan, r.Units)
	d.Manual, d.Against = compare(p.Plan.Manual, r.Manual)
	d.Stored = &Stored{
		Day: p.Day, Version: p.Version, Alternative: p.Alternative, Current: p.Current, Stale: p.Stale,
		ShowRegion: len(r.Regions) > 1, Planned: p.PlannedAt.In(r.Location).Format(minuteLayout),
	}
	if p.ChosenAt != nil {
		d.Stored.Chosen = fmt.Sprintf("by %s at %s", p.ChosenBy, p.ChosenAt.In(r.Location).Format(minuteLayout))
	}
	if p.ApprovedAt != nil {
		d.Stored.Approved = fmt.Sprintf("by %s at %s", p.ApprovedBy, p.ApprovedAt.In(r.Location).Format(minuteLayout))
	}
	// Several regions share one file, so their anchors must differ.
	d.Anchor = fmt.Sprintf("p%d", len(r.Plans)+1)
	r.Plans = append(r.Plans, d)
	if d.Dispatch = day.Dispatch; d.Dispatch == nil || !d.Dispatch.Edited() {
		return nil
	}
	return d.Dispatch.readEdits(ctx, st)
}

func versionName(version, alternative int) string {
	if alternative > 0 {
		return fmt.Sprintf("version %d, alternative %d", version, alternative)
	}
	return fmt.Sprintf("version %d", version)
}

// Name is such as "version 2, alternative 1".
func (s *Stored) Name() string { return versionName(s.Version, s.Alternative) }

// Warning is empty for a plan that trucks may be loaded from.
func (s *Stored) Warning() string {
	switch {
	case !s.Current:
		return "This is not the current plan. Do not load from it."
	case s.Stale:
		return "This plan is stale: since it was made, orders have changed or one of its trucks has become unavailable."
	}
	return ""
}

// KeepTruck drops from the plans every trip and round but one truck's, for its
// sheets. A trip above 0 keeps that trip alone. The totals stay the whole day's.
func (r *Report) KeepTruck(truck string, number int) error {
	left := 0
	for _, d := range r.Plans {
		d.Trips = slices.DeleteFunc(d.Trips, func(t *Trip) bool { return t.Truck != truck || number > 0 && t.Number != number })
		d.Rounds = slices.DeleteFunc(d.Rounds, func(r *Round) bool { return r.Truck != truck || number > 0 })
		left += len(d.Trips) + len(d.Rounds)
	}
	switch {
	case left > 0:
		return nil
	case number > 0:
		return refuse("truck %s makes no trip %d on %s", truck, number, r.From)
	}
	return refuse("truck %s does not go out on %s", truck, r.From)
}

// SheetCount is how many trips and rounds there are to print.
func (r *Report) SheetCount() int {
	n := 0
	for _, d := range r.Plans {
		n += len(d.Trips) + len(d.Rounds)
	}
	return n
}
