// Package web serves the pages: the dispatchers' board with a day's orders and
// versions, a day's report and sheets, a period's costs and the run history. They
// are made on the server and work as plain forms; a little script adds dragging and the map's zoom.
package web

import (
	"cmp"
	"context"
	"embed"
	"html/template"
	"log/slog"
	"net/http"
	"time"

	"github.com/fuelplan/fuelplan/internal/input/dayfile"
	"github.com/fuelplan/fuelplan/internal/output/report/page"
	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/internal/service/accounts"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// Options are the settings of the pages.
type Options struct {
	// Password lets anyone read who gives it by HTTP basic authentication, with any user name.
	// With neither a password nor users, the pages can be read at a loopback name.
	Password string
	// RequireSignIn closes that last way in.
	RequireSignIn bool
	// Guest, if set, makes those who come in that way dispatchers of this name. It is for the demo.
	Guest string
	// SignInLasts is 12 hours if 0.
	SignInLasts time.Duration

	// Editor prices and stores the board's moves.
	Editor Editor
	// Reading says how uploaded files are read.
	Reading dayfile.Options
	// SearchTime is the longest that a search takes, or 0 if that is not known.
	SearchTime time.Duration
	// TileURL is the address of the map's street tiles, with {z}, {x} and {y}, and TileCredit their attribution.
	TileURL, TileCredit string

	// Location is the zone of "today" and of the runs' times. Nil is UTC.
	Location *time.Location
	Units    show.Units
	// Log may be nil.
	Log *slog.Logger
}

// Editor changes a day's current plan by hand. The scheduler's Planner is one.
type Editor interface {
	Offers(ctx context.Context, seen store.Seen, pick model.Pick) ([]model.Offer, error)
	Move(ctx context.Context, seen store.Seen, pick model.Pick, place model.Place, who string) (string, error)
}

var (
	//go:embed templates/*.html
	templateFiles embed.FS
	//go:embed static
	staticFiles embed.FS
)

type site struct {
	Options
	store     *store.Store
	templates *template.Template
	// The two kinds of password are counted apart, so that a slow hash holds up no reader.
	signIns, sharedPasswords accounts.Guesses
}

// handler is a page. It has written nothing if it returns an error.
type handler func(http.ResponseWriter, *http.Request) error

// New gives the pages, to be mounted at "/".
func New(st *store.Store, options Options) http.Handler {
	options.Location, options.Log = cmp.Or(options.Location, time.UTC), cmp.Or(options.Log, slog.New(slog.DiscardHandler))
	options.SignInLasts = cmp.Or(options.SignInLasts, 12*time.Hour)
	s := &site{Options: options, store: st}
	s.templates = template.Must(page.Templates(options.Units).Funcs(template.FuncMap{
		"link": link, "policy": s.contentPolicy, "signedMoney": s.signedMoney, "versionName": versionName,
		"minute": func(t time.Time) string { return t.In(s.Location).Format("2 Jan 15:04") },
	}).ParseFS(templateFiles, "templates/*.html"))

	guarded := http.NewServeMux()
	for pattern, handle := range map[string]handler{
		"/{$}":                   s.home,
		"/day":                   s.latest("/day/"),
		"/day/{date}":            s.day,
		"/day/{date}/sheets":     s.sheets,
		"/board":                 s.latest("/board/"),
		"/board/{date}":          s.board,
		"/board/{date}/panel":    s.panel,
		"/board/{date}/state":    s.state,
		"/board/{date}/versions": s.versions,
		"/orders":                s.latest("/orders/"),
		"/orders/{date}":         s.orders,
		"/tanks":                 s.latest("/tanks/"),
		"/tanks/{date}":          s.tanks,
		"/period":                s.period,
		"/runs":                  s.runs,
		"/download/{format}":     s.download,
		"/":                      func(http.ResponseWriter, *http.Request) error { return errNoPage },
	} {
		guarded.Handle("GET "+pattern, s.serve(handle))
	}
	for pattern, handle := range map[string]handler{
		"/board/{date}":          s.deciding(s.board),
		"/board/{date}/versions": s.deciding(s.versions),
		"/orders/{date}":         s.deciding(s.orders),
		"/tanks/{date}":          s.deciding(s.tanks),
		"/orders/{date}/upload":  s.upload,
	} {
		guarded.Handle("POST "+pattern, s.serve(dispatchersOnly(handle)))
	}

	mux := http.NewServeMux()
	mux.Handle("GET /static/{file}", http.FileServerFS(staticFiles))
	mux.Handle("GET /login", s.serve(s.signInPage))
	mux.Handle("POST /login", s.serve(s.signIn))
	mux.Handle("POST /logout", s.serve(s.signOut))
	mux.Handle("/", s.serve(s.admit(guarded)))
	return s.protect(mux)
}

func (s *site) serve(handle handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if err := handle(w, r); err != nil {
			s.fail(w, r, err)
		}
	})
}
