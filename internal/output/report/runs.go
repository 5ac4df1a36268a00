package report

import (
	"cmp"
	"context"
	"time"

	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/store"
)

// runsAtOnce bounds a page of the history, and the history in a report.
const runsAtOnce = 100

// Runs is a stretch of the run history, newest first.
type Runs struct {
	List []Run
	// Older is the RunFilter.Before that gives the next stretch, or 0 at the end.
	Older int64
}

// Run is one attempt to plan.
type Run struct{ store.RunEntry }

// LoadRuns reads a stretch of the history, with its times in a zone.
func LoadRuns(ctx context.Context, st *store.Store, filter store.RunFilter, zone *time.Location) (Runs, error) {
	filter.Limit = runsAtOnce + 1
	entries, err := st.RunHistory(ctx, filter)
	var runs Runs
	if len(entries) > runsAtOnce {
		entries, runs.Older = entries[:runsAtOnce], entries[runsAtOnce-1].ID
	}
	for _, e := range entries {
		if e.StartedAt = e.StartedAt.In(zone); e.FinishedAt != nil {
			e.FinishedAt = new(e.FinishedAt.In(zone))
		}
		runs.List = append(runs.List, Run{e})
	}
	return runs, err
}

// SeveralRegions says that a row needs its region to be told from the others.
func (r Runs) SeveralRegions() bool {
	for _, entry := range r.List {
		if entry.Region != r.List[0].Region {
			return true
		}
	}
	return false
}

// Started is the date and time of its start.
func (r Run) Started() string { return r.StartedAt.Format(time.DateTime) }

// Took is empty while it runs.
func (r Run) Took() string {
	if r.FinishedAt == nil {
		return ""
	}
	return show.Number(r.FinishedAt.Sub(r.StartedAt).Seconds(), 1) + " s"
}

// Remark is its error, or else its note.
func (r Run) Remark() string { return cmp.Or(r.Error, r.Note) }
