package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/fuelplan/fuelplan/configs"
	"github.com/fuelplan/fuelplan/internal/service/watch"
	"github.com/fuelplan/fuelplan/scheduler"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

func init() { register(serveCommand) }

// stopLimit is how long serve lives after a signal, even if the database has gone quiet.
const stopLimit = 9 * time.Second

func serveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Run the daemon: plan on a schedule, and serve the pages",
		Long: `Plan the coming day at the times of schedule.cron, catch up on the runs that were
missed, and serve the pages, /healthz, /readyz and /metrics. It upgrades the schema
where needed. Any number of daemons may share one database.

With --demo it serves the demo's data, loading the regional example if there is none,
and a browser on this machine is a dispatcher without signing in.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			settings, err := loadSettings(cmd)
			if err != nil {
				return err
			}
			log := newLogger(cmd, settings)
			ended := make(chan error, 1)
			go func() { ended <- serve(cmd, settings, log) }()
			select {
			case err := <-ended:
				return err
			case <-cmd.Context().Done():
				log.Info("stopping")
			}
			select {
			case err = <-ended:
			case <-time.After(stopLimit):
				log.Warn("stopped without closing the database's connections")
			}
			if errors.Is(err, context.Canceled) {
				return nil
			}
			return err
		},
	}
	configs.AddFlags(cmd.Flags(), append([]string{"http.listen"}, configs.SolverFlags...)...)
	return cmd
}

func serve(cmd *cobra.Command, settings *configs.Settings, log *slog.Logger) error {
	schedule, err := newSchedule(settings)
	if err != nil {
		return err
	}
	st, closeStore, err := connect(cmd, settings, true)
	if err != nil {
		return err
	}
	defer closeStore()
	if settings, err = fillEmptyDemo(cmd, st, settings, log); err != nil {
		return err
	}
	stopHTTP, err := serveHTTP(cmd.Context(), st, newPages(cmd, st, settings, log), settings, log)
	if err != nil {
		return err
	}
	defer stopHTTP()
	hook := watch.NewWebhook(settings.Webhook.URL, log)
	hook.Format, hook.Redact = watch.Format(settings.WebhookFormat), settings.Redact
	defer hook.Close()

	daemon := scheduler.Daemon{
		Planner:       newPlanner(st, settings, log),
		Schedule:      schedule,
		Workers:       settings.Jobs.Workers,
		PollOnly:      settings.Database.PollOnly,
		KeepSnapshots: time.Duration(settings.Retention.SnapshotDays) * 24 * time.Hour,
		KeepReadings:  time.Duration(settings.ReadingDays) * 24 * time.Hour,
		Planned:       func(day store.Day, out *scheduler.Outcome) { hook.Planned(day.Region, out.Plan) },
		AtRisk:        func(day store.Day, tanks []model.TankOutlook) { hook.AtRisk(day.Region, day.Date, tanks) },
		Failed:        func(day store.Day, attempt int, cause error) { hook.Failed(day.Region, day.Date, attempt, cause) },
	}
	return daemon.Run(cmd.Context())
}

func serveHTTP(ctx context.Context, st *store.Store, pages http.Handler, settings *configs.Settings, log *slog.Logger) (stop func(), err error) {
	if settings.HTTP.Listen == "" {
		return func() {}, nil
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", settings.HTTP.Listen)
	if err != nil {
		if slices.ContainsFunc(settings.Values(), func(v configs.Value) bool { return v.Key == "http.listen" && v.Source != "default" }) {
			return nil, fmt.Errorf("http.listen: %w", err)
		}
		// An address that nobody chose is no reason to miss the night.
		log.Warn("planning without pages and metrics; set http.listen to a free address", "error", err)
		return func() {}, nil
	}
	listener, scheme, err := withTLS(listener, settings.Pages)
	if err != nil {
		return nil, err
	}
	mux := http.NewServeMux()
	watch.Mount(mux, watch.Sources{
		Version:  buildVersion(),
		Location: settings.Location(),
		Log:      log,
		Ready: func(request context.Context) error {
			return cmp.Or(ctx.Err(), st.CheckSchema(request), st.CheckWritable(request))
		},
		Regions: func(ctx context.Context, today string) ([]watch.Region, error) { return watchedRegions(ctx, st, today) },
	})
	mux.Handle("/", pages)
	server := &http.Server{
		Handler:           mux,
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       2 * time.Minute,
		WriteTimeout:      2 * time.Minute,
		IdleTimeout:       2 * time.Minute,
		ErrorLog:          slog.NewLogLogger(log.Handler(), slog.LevelWarn),
	}
	log.Info("listening", "url", scheme+"://"+listener.Addr().String())
	go func() {
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			log.Error("the pages are no longer served", "error", err)
		}
	}()
	return func() { _ = server.Close() }, nil
}

func watchedRegions(ctx context.Context, st *store.Store, today string) ([]watch.Region, error) {
	if err := st.CheckWritable(ctx); err != nil {
		return nil, err
	}
	list, err := st.Health(ctx, today)
	if err != nil {
		return nil, err
	}
	counts, err := st.CountTanks(ctx)
	regions := make([]watch.Region, len(list))
	for i, h := range list {
		regions[i] = watch.Region{
			Name: h.Region, Duration: h.Duration, Cost: h.Cost, Saving: h.Saving, Unserved: h.Unserved,
			Failures: h.Failures, UnplannedToday: h.UnplannedToday, UnplannedTomorrow: h.UnplannedTomorrow,
		}
		if at := slices.IndexFunc(counts, func(c store.TankCount) bool { return c.Region == h.Region }); at >= 0 {
			regions[i].Tanks, regions[i].TanksAtRisk, regions[i].TanksInDoubt = counts[at].Tanks, counts[at].AtRisk, counts[at].InDoubt
		}
		if h.LastSuccess != nil {
			regions[i].LastSuccess = *h.LastSuccess
		}
	}
	return regions, err
}
