package report

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/store"
)

// usualDays is the length of a period that is given no start.
const usualDays = 31

// Query says what a report covers. With neither From nor To it is the 31 days that
// end on the last planned date. With one of them it is open at the other end.
type Query struct {
	store.Selection
	// Whole asks for the plans themselves, and not only their totals. It needs From and To to be one date.
	Whole bool
	// Manual names the manual plan to compare with. Empty takes each day's cheapest comparable one.
	Manual string
	// Location is the zone of the times at which things were planned and approved.
	Location *time.Location
	Units    show.Units
}

// Report is what the database holds for a Query.
type Report struct {
	// Query has both ends of the period filled in.
	Query
	Period *Period
	// Plans is empty unless the query asks for them whole.
	Plans []*Day
	// Unplanned lists the days that have orders but no plan.
	Unplanned []store.Day
	Runs      Runs
	// Regions lists all that there are.
	Regions []string

	made time.Time
}

// Load reads a report. A query that names what is not there gets a store.Refusal.
func Load(ctx context.Context, st *store.Store, q Query) (*Report, error) {
	q.Location = cmp.Or(q.Location, time.UTC)
	r := &Report{Query: q, made: time.Now().In(q.Location)}
	var err error
	if r.Regions, err = st.ReportRegions(ctx); err != nil {
		return nil, err
	}
	if err := r.settle(ctx, st); err != nil {
		return nil, err
	}
	figures, unplanned, err := st.Figures(ctx, r.Selection)
	if err != nil {
		return nil, err
	}
	if r.Version > 0 && len(figures) == 0 {
		return nil, refuse("%s has no %s", r.From, versionName(r.Version, r.Alternative))
	}
	r.Period, r.Unplanned = NewPeriod(figures, r.Manual), unplanned
	if r.Whole {
		// By version, so that they are the plans of the totals even if a run ends meanwhile.
		for _, day := range r.Period.Days {
			if err := r.readPlan(ctx, st, day); err != nil {
				return nil, err
			}
		}
	}
	r.Runs, err = LoadRuns(ctx, st, store.RunFilter{From: r.From, To: r.To, Region: r.Region}, r.Location)
	return r, err
}

func refuse(format string, args ...any) error { return store.Refusal(fmt.Sprintf(format, args...)) }

// settle checks the query, and fills in the ends of the period.
func (r *Report) settle(ctx context.Context, st *store.Store) error {
	for _, date := range []string{r.From, r.To} {
		if parsed, err := time.Parse(time.DateOnly, date); date != "" && (err != nil || parsed.Year() < 1) {
			return refuse("%q is not a date: write YYYY-MM-DD", date)
		}
	}
	switch {
	case r.Region != "" && !slices.Contains(r.Regions, r.Region):
		return refuse("there is no region %q; there are: %s", r.Region, strings.Join(r.Regions, ", "))
	case r.To != "" && r.From > r.To:
		return refuse("the period ends on %s, before it starts on %s", r.To, r.From)
	case r.Version > 0 && r.Region == "" && len(r.Regions) > 1:
		return refuse("each region has its own versions: name one of %s", strings.Join(r.Regions, ", "))
	case r.From != "" && r.To != "":
		return nil
	}
	today := r.made.Format(time.DateOnly)
	dates, err := st.PlannedAround(ctx, store.Day{Date: today, Region: r.Region})
	switch last := cmp.Or(dates.Last, today); {
	case r.To != "":
		r.From = min(cmp.Or(dates.First, r.To), r.To)
	case r.From != "":
		r.To = max(last, r.From)
	default:
		r.From, r.To = max(AddDays(last, 1-usualDays), "0001-01-01"), last
	}
	return err
}

// CheckManual refuses a manual plan's name that no day of the report has, where days have others.
func (r *Report) CheckManual() error {
	if names := r.Period.Names; r.Manual != "" && len(names) > 0 && !slices.Contains(names, r.Manual) {
		return refuse("no day of %s has a manual plan %q; there are: %s", r.Span(), r.Manual, strings.Join(names, ", "))
	}
	return nil
}

// Span is the date or the dates covered.
func (r *Report) Span() string {
	if r.From == r.To {
		return r.From
	}
	return r.From + " to " + r.To
}

// Missing warns of the days that have orders but no plan, if there are any.
func (r *Report) Missing() string {
	const most = 8
	var days []string
	for _, d := range r.Unplanned[:min(len(r.Unplanned), most)] {
		if len(r.Regions) > 1 {
			d.Date += " (" + d.Region + ")"
		}
		days = append(days, d.Date)
	}
	if more := len(r.Unplanned) - most; more > 0 {
		days = append(days, fmt.Sprintf("and %d more", more))
	}
	if len(days) == 0 {
		return ""
	}
	return "Orders but no plan: " + strings.Join(days, ", ") + "."
}

// Made is when the report was read from the database.
func (r *Report) Made() string { return r.made.Format(minuteLayout + " MST") }
