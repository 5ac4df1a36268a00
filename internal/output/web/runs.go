package web

import (
	"net/http"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/store"
)

var runStatuses = []string{"succeeded", "failed", "running", "skipped"}

func (s *site) runs(w http.ResponseWriter, r *http.Request) error {
	f := readForm(r)
	filter := store.RunFilter{Region: f.text("region"), Status: f.text("status"), Before: int64(f.number("before"))}
	if filter.Status != "" && !slices.Contains(runStatuses, filter.Status) {
		f.refuse("status", "one of "+strings.Join(runStatuses, ", "))
	}
	if f.err != nil {
		return f.err
	}
	regions, err := s.store.ReportRegions(r.Context())
	if err != nil {
		return err
	}
	runs, err := report.LoadRuns(r.Context(), s.store, filter, s.Location)
	if err != nil {
		return err
	}
	return s.render(w, r, "runs page", struct {
		frame
		Filter            store.RunFilter
		Runs              report.Runs
		Regions, Statuses []string
	}{frame{Title: "Run history", Section: "runs", Region: filter.Region}, filter, runs, regions, runStatuses})
}
