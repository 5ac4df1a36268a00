package watch

import (
	"context"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

func describe(name, help string, labels ...string) *prometheus.Desc {
	return prometheus.NewDesc("fuelplan_"+name, help, labels, nil)
}

var (
	buildInfo   = describe("build_info", "Always 1; the label has the daemon's version.", "version")
	databaseUp  = describe("database_up", "1 if the database answered this scrape and could store a plan. If not, the figures by region are missing.")
	localTime   = describe("local_time_of_day_seconds", "The wall clock in the schedule's time zone, in seconds after 00:00.")
	lastSuccess = describe("last_success_timestamp_seconds", "When the last successful run finished; 0 if there was none.", "region")
	duration    = describe("last_run_duration_seconds", "How long the last successful run took.", "region")
	cost        = describe("last_plan_cost", "Cost of the last successful run's plan.", "region")
	saving      = describe("last_plan_saving", "Its saving over the cheapest comparable manual plan; missing if there is none.", "region")
	unserved    = describe("last_plan_unserved_orders", "Orders that it leaves unserved.", "region")
	failures    = describe("run_failures_total", "Failed runs, of all daemons.", "region")
	unplanned   = describe("unplanned_orders", "Orders of today or tomorrow while that date has no plan.", "region", "day")
	atRisk      = describe("tanks_at_risk", "Tanks that could run dry before their next delivery; missing for a region with no tanks.", "region")
	inDoubt     = describe("tanks_in_doubt", "Tanks whose readings are stale or doubtful; missing for a region with no tanks.", "region")
)

func metricsHandler(from Sources) http.Handler {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collector{from}, collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	// Each scrape takes a connection, and planning must not wait for one.
	return promhttp.HandlerFor(registry, promhttp.HandlerOpts{MaxRequestsInFlight: 3, ErrorHandling: promhttp.ContinueOnError})
}

type collector struct{ Sources }

// Describe leaves the collector unchecked, as its metrics depend on the database.
func (collector) Describe(chan<- *prometheus.Desc) {}

// Collect reads the database.
func (c collector) Collect(out chan<- prometheus.Metric) {
	emit := func(desc *prometheus.Desc, kind prometheus.ValueType, value float64, labels ...string) {
		metric, err := prometheus.NewConstMetric(desc, kind, value, labels...)
		if err != nil {
			metric = prometheus.NewInvalidMetric(desc, err)
		}
		out <- metric
	}
	gauge := func(desc *prometheus.Desc, value float64, labels ...string) {
		emit(desc, prometheus.GaugeValue, value, labels...)
	}
	now := c.Now().In(c.Location)
	hour, minute, second := now.Clock()
	gauge(buildInfo, 1, c.Version)
	gauge(localTime, float64(hour*3600+minute*60+second))

	ctx, cancel := context.WithTimeout(context.Background(), checkTimeout)
	defer cancel()
	regions, err := c.Regions(ctx, now.Format(time.DateOnly))
	if err != nil {
		c.Log.Warn("cannot read the metrics", "error", err)
		gauge(databaseUp, 0)
		return
	}
	gauge(databaseUp, 1)
	for _, r := range regions {
		emit(failures, prometheus.CounterValue, float64(r.Failures), r.Name)
		gauge(unplanned, float64(r.UnplannedToday), r.Name, "today")
		gauge(unplanned, float64(r.UnplannedTomorrow), r.Name, "tomorrow")
		if r.Tanks > 0 {
			gauge(atRisk, float64(r.TanksAtRisk), r.Name)
			gauge(inDoubt, float64(r.TanksInDoubt), r.Name)
		}
		if r.LastSuccess.IsZero() {
			gauge(lastSuccess, 0, r.Name)
			continue
		}
		gauge(lastSuccess, float64(r.LastSuccess.Unix()), r.Name)
		gauge(duration, r.Duration.Seconds(), r.Name)
		gauge(cost, r.Cost.Float(), r.Name)
		gauge(unserved, float64(r.Unserved), r.Name)
		if r.Saving != nil {
			gauge(saving, r.Saving.Float(), r.Name)
		}
	}
}
