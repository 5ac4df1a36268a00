package scheduler

import (
	"log/slog"
	"strings"
	"time"
)

func secondsSince(t time.Time) float64 { return float64(time.Since(t).Milliseconds()) / 1000 }

// logOutcome gives the cost in parts, each manual plan beside it, and whatever needs a person.
func logOutcome(log *slog.Logger, out *Outcome, started time.Time) {
	plan := out.Plan
	if plan == nil {
		log.Info("run skipped", "reason", out.Note)
		return
	}
	cost := plan.Cost
	stored := log
	if plan.Bound != nil && plan.GapPercent != nil {
		stored = log.With("bound", plan.Bound.Float(), "gap_percent", *plan.GapPercent)
	}
	stored.Info("plan stored", "version", out.Version, "current", out.Current,
		slog.Group("cost", "total", cost.Total.Float(), "distance", cost.Distance.Float(), "tolls", cost.Tolls.Float(),
			"freight", cost.Freight.Float(), "fixed", cost.Fixed.Float(), "time", cost.Time.Float(),
			"supply", cost.Supply.Float(), "changeovers", cost.Changeovers.Float()),
		"deviation", plan.Deviation.Float(), "km", plan.Distance.Km(), "trips", len(plan.Trips), "unserved", len(plan.Unserved),
		"proven_optimal", plan.ProvenOptimal, "seconds", secondsSince(started))
	if out.Note != "" {
		log.Warn("run note", "note", out.Note)
	}
	for _, manual := range plan.Manual {
		with := log.With("plan", manual.Name, "cost", manual.Total.Float())
		switch {
		case manual.Saving != nil:
			with.Info("manual plan", "saving", manual.Saving.Float())
		case len(manual.BrokenRules) > 0:
			with.Warn("manual plan not comparable", "broken_rules", strings.Join(manual.BrokenRules, "; "))
		default:
			with.Warn("manual plan not comparable", "note", manual.Note)
		}
	}
	for _, round := range plan.Rounds {
		log.Info("top-up round", "truck", round.Truck, "stops", len(round.Stops), "expected_cost", round.ExpectedCost.Float(),
			"saving", (round.WhenEmptyCost - round.ExpectedCost).Float())
		for _, flag := range round.Flags {
			log.Warn("rule not honoured by a round", "truck", round.Truck, "flag", flag)
		}
	}
	for _, u := range plan.Unserved {
		log.Warn("order unserved", "station", u.Station, "product", u.Product, "litres", int64(u.Litres), "reason", u.Reason)
	}
	for _, note := range plan.Notes {
		log.Warn("plan note", "note", note)
	}
}
