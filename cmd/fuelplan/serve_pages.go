package main

import (
	"crypto/tls"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/fuelplan/fuelplan/configs"
	"github.com/fuelplan/fuelplan/internal/output/web"
	"github.com/fuelplan/fuelplan/store"
)

func newPages(cmd *cobra.Command, st *store.Store, settings *configs.Settings, log *slog.Logger) http.Handler {
	options := web.Options{
		Password: settings.HTTP.Password, RequireSignIn: settings.Pages.RequireSignIn,
		SignInLasts: time.Duration(settings.Pages.SignInHours) * time.Hour,
		SearchTime:  settings.Options().Time, TileURL: settings.Pages.TileURL, TileCredit: settings.Pages.TileCredit,
		Editor:   newPlanner(st, settings, log),
		Location: settings.Location(), Units: units(settings), Log: log,
	}
	applySettings(&options.Reading, settings)
	if demo, _ := cmd.Flags().GetBool("demo"); demo {
		options.Guest = "demo"
	}
	return web.New(st, options)
}

// fillEmptyDemo lets `serve --demo` be the first command that someone runs. It gives
// the settings to go on with, which then have the example's rules.
func fillEmptyDemo(cmd *cobra.Command, st *store.Store, settings *configs.Settings, log *slog.Logger) (*configs.Settings, error) {
	if demo, _ := cmd.Flags().GetBool("demo"); !demo {
		return settings, nil
	}
	planned, err := st.PlannedAround(cmd.Context(), store.Day{Date: daysFromToday(settings.Location(), 0)})
	if err != nil {
		return nil, err
	}
	known, err := st.Catalogue(cmd.Context(), store.Day{Region: store.DefaultRegion, Date: daysFromToday(settings.Location(), 0)})
	if err != nil || planned.First != "" || len(known.Stations) > 0 {
		return settings, err
	}
	log.Info("the demo is empty, so its regional example is loaded and planned")
	if _, err := planExample(cmd.Context(), st, "regional", settings, log); err != nil {
		return nil, err
	}
	return loadSettings(cmd)
}

// withTLS wraps a listener if there is a certificate. The files are read again for each
// connection, so that a renewal needs no restart; while they do not match, the last pair serves.
func withTLS(listener net.Listener, pages configs.Pages) (_ net.Listener, scheme string, err error) {
	if pages.TLSCertificate == "" {
		return listener, "http", nil
	}
	var last atomic.Pointer[tls.Certificate]
	load := func() error {
		pair, err := tls.LoadX509KeyPair(pages.TLSCertificate, pages.TLSKey)
		if err == nil {
			last.Store(&pair)
		}
		return err
	}
	if err := load(); err != nil {
		_ = listener.Close() // it has served nothing
		return nil, "", badInput(fmt.Errorf("http.tls_certificate and http.tls_key: %w", err))
	}
	return tls.NewListener(listener, &tls.Config{
		MinVersion: tls.VersionTLS12,
		GetCertificate: func(*tls.ClientHelloInfo) (*tls.Certificate, error) {
			_ = load() // a renewal may be half written
			return last.Load(), nil
		},
	}), "https", nil
}
