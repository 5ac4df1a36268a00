// Package web serves the read-only pages: a day's plan, its printable sheets, a
// period's costs and the run history. They are made on the server and run no script.
package web

import (
	"bytes"
	"cmp"
	"embed"
	"errors"
	"html/template"
	"log/slog"
	"net/http"
	"time"

	"github.com/fuelplan/fuelplan/internal/output/report/page"
	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/store"
)

// Options are the settings of the pages.
type Options struct {
	// Password is asked for by HTTP basic authentication, with any user name.
	// Without one, the pages answer only to a loopback name.
	Password string
	// Location is the zone of "today" and of the runs' times. Nil is UTC.
	Location *time.Location
	Units    show.Units
	// Log may be nil.
	Log *slog.Logger
}

//go:embed templates/*.html
var templateFiles embed.FS

type site struct {
	Options
	store     *store.Store
	templates *template.Template
}

// New gives the pages, to be mounted at "/".
func New(st *store.Store, options Options) http.Handler {
	options.Location, options.Log = cmp.Or(options.Location, time.UTC), cmp.Or(options.Log, slog.New(slog.DiscardHandler))
	s := &site{Options: options, store: st}
	s.templates = template.Must(page.Templates(options.Units).Funcs(template.FuncMap{"link": link}).ParseFS(templateFiles, "templates/*.html"))

	mux := http.NewServeMux()
	for pattern, handle := range map[string]func(http.ResponseWriter, *http.Request) error{
		"/{$}":               s.home,
		"/day":               s.home,
		"/day/{date}":        s.day,
		"/day/{date}/sheets": s.sheets,
		"/period":            s.period,
		"/runs":              s.runs,
		"/download/{format}": s.download,
		"/":                  func(http.ResponseWriter, *http.Request) error { return errNoPage },
	} {
		mux.HandleFunc("GET "+pattern, func(w http.ResponseWriter, r *http.Request) {
			if err := handle(w, r); err != nil {
				s.fail(w, r, err)
			}
		})
	}
	return guard(options.Password, mux)
}

var errNoPage = errors.New("there is no page at this address")

// frame is what every page has around its content.
type frame struct {
	Title, Section string
	// Region is kept from page to page.
	Region string
}

// render writes a page whole or not at all.
func (s *site) render(w http.ResponseWriter, status int, name string, data any) error {
	var body bytes.Buffer
	if err := s.templates.ExecuteTemplate(&body, name, data); err != nil {
		return err
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(status)
	_, _ = body.WriteTo(w) // fails only when the reader has left
	return nil
}

// fail shows what is wrong with a request. What is wrong with the server goes only to the log.
func (s *site) fail(w http.ResponseWriter, r *http.Request, err error) {
	failure := struct {
		frame
		Cause string
	}{Cause: err.Error()}
	var status int
	switch _, refused := errors.AsType[store.Refusal](err); {
	case r.Context().Err() != nil:
		return
	case errors.Is(err, errNoPage):
		status, failure.Title = http.StatusNotFound, "Not found"
	case refused:
		status, failure.Title = http.StatusBadRequest, "That cannot be shown"
	default:
		s.Log.Error("a page failed", "path", r.URL.Path, "error", err)
		status, failure.Title = http.StatusServiceUnavailable, "The plans cannot be read just now"
		failure.Cause = "try again in a moment; the daemon's log has the cause"
	}
	if err := s.render(w, status, "error page", failure); err != nil {
		http.Error(w, failure.Title, status)
	}
}
