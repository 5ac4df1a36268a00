// Package watch lets operations see that the daemon does its job: health and
// readiness checks, Prometheus metrics, and a webhook for what needs a person.
package watch

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Sources are where the answers come from. Nothing is counted in memory, so the
// figures are right after a restart, and the same from every daemon.
type Sources struct {
	Version string
	// Location decides which date is today.
	Location *time.Location
	Log      *slog.Logger
	// Ready fails while the daemon could not plan.
	Ready func(context.Context) error
	// Regions reads the database. The date is YYYY-MM-DD.
	Regions func(ctx context.Context, today string) ([]Region, error)
	// Now is time.Now if nil.
	Now func() time.Time
}

// Region is the state of one region's planning.
type Region struct {
	Name string
	// LastSuccess is zero if no run has succeeded. The next four describe that run.
	LastSuccess time.Time
	Duration    time.Duration
	Cost        model.Money
	// Saving is nil without a comparable manual plan.
	Saving   *model.Money
	Unserved int
	// Failures counts all the failed runs on record.
	Failures int64
	// UnplannedToday and UnplannedTomorrow count the date's orders if it has no plan.
	UnplannedToday, UnplannedTomorrow int
	Tanks, TanksAtRisk, TanksInDoubt  int
}

// checkTimeout is less than Prometheus's usual timeout of 10 s, so that a hung
// database shows as such and not as a daemon that is down.
const checkTimeout = 5 * time.Second

// Mount serves /healthz, /readyz and /metrics.
func Mount(mux *http.ServeMux, from Sources) {
	if from.Now == nil {
		from.Now = time.Now
	}
	if from.Log == nil {
		from.Log = slog.New(slog.DiscardHandler)
	}
	// A restart would not repair the database, so health does not depend on it.
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { answer(w, http.StatusOK, "ok") })
	mux.HandleFunc("GET /readyz", func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithTimeout(r.Context(), checkTimeout)
		defer cancel()
		if err := from.Ready(ctx); err != nil {
			// The cause names hosts and roles, and this page has no password.
			from.Log.Warn("not ready", "error", err)
			answer(w, http.StatusServiceUnavailable, "not ready; the log has the cause")
			return
		}
		answer(w, http.StatusOK, "ready")
	})
	mux.Handle("GET /metrics", metricsHandler(from))
}

func answer(w http.ResponseWriter, status int, text string) {
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	w.Header().Set("Cache-Control", "no-store")
	w.WriteHeader(status)
	fmt.Fprintln(w, text)
}
