package web

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"time"

	"github.com/fuelplan/fuelplan/internal/output/report/page"
	"github.com/fuelplan/fuelplan/store"
)

// protect tells the browser to trust nothing but our own files, and refuses what another site makes it send.
func (s *site) protect(next http.Handler) http.Handler {
	crossSite := http.NewCrossOriginProtection()
	crossSite.SetDenyHandler(s.serve(func(http.ResponseWriter, *http.Request) error {
		return statusError{http.StatusForbidden, "Refused", "this request came from another site, so nothing was changed"}
	}))
	next, policy := crossSite.Handler(next), s.contentPolicy()+"; frame-ancestors 'none'"
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", policy)
		header.Set("X-Content-Type-Options", "nosniff")
		// With no-referrer, browsers hide the origin of our own forms too, and tile servers turn the map away.
		header.Set("Referrer-Policy", "strict-origin")
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("Cache-Control", "no-store")
		next.ServeHTTP(w, r)
	})
}

func (s *site) contentPolicy() string {
	images := "data:"
	if tiles, err := url.Parse(s.TileURL); err == nil && tiles.Host != "" {
		images += " " + tiles.Scheme + "://" + tiles.Host
	}
	return "default-src 'none'; style-src 'self' " + page.StyleSource() + "; script-src 'self'; connect-src 'self'; img-src " + images +
		"; base-uri 'none'; form-action 'self'"
}

// visitor is whoever makes a request. One who only reads by the shared password, or at a loopback name, has no name.
type visitor struct {
	store.User
	SignedIn bool
	// CanSignIn says that there are users.
	CanSignIn bool
}

// Dispatches reports whether the visitor may change things.
func (v visitor) Dispatches() bool { return v.Role == store.Dispatcher }

type visitorKey struct{}

func visitorOf(r *http.Request) visitor {
	v, _ := r.Context().Value(visitorKey{}).(visitor)
	return v
}

// admit lets in only those who may read the pages.
func (s *site) admit(next http.Handler) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		user, anyUsers, err := s.store.SignedIn(r.Context(), tokenHash(r))
		if err != nil {
			return err
		}
		v := visitor{User: user, SignedIn: user.Name != "", CanSignIn: anyUsers}
		_, _, givesPassword := r.BasicAuth()
		opensPage := r.Method == http.MethodGet && strings.Contains(r.Header.Get("Accept"), "text/html")
		switch {
		case v.SignedIn:
		case s.Password != "" && (givesPassword || !anyUsers || !opensPage):
			// A script that reads by the shared password is asked for it, whether or not there are users.
			if err := s.checkSharedPassword(w, r); err != nil {
				return err
			}
			v.Role = store.Reader
		case anyUsers || s.RequireSignIn:
			return askToSignIn(w, r)
		case !isLoopbackName(r.Host):
			return statusError{http.StatusForbidden, "Refused", "without http.password or users, these pages answer only at localhost, 127.0.0.1 or [::1]"}
		case s.Guest != "":
			v.Name, v.Role = s.Guest, store.Dispatcher
		default:
			v.Role = store.Reader
		}
		next.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), visitorKey{}, v)))
		return nil
	}
}

var errTooManyGuesses = statusError{http.StatusTooManyRequests, "Too many wrong passwords", "wait a minute, and try again"}

func (s *site) checkSharedPassword(w http.ResponseWriter, r *http.Request) error {
	if _, given, gives := r.BasicAuth(); gives {
		accepted, limited := s.sharedPasswords.Try(time.Now(), "", r.RemoteAddr, func() bool { return samePassword(given, s.Password) })
		if limited {
			w.Header().Set("Retry-After", "60")
			return errTooManyGuesses
		} else if accepted {
			return nil
		}
	}
	w.Header().Set("WWW-Authenticate", `Basic realm="fuelplan", charset="UTF-8"`)
	return statusError{http.StatusUnauthorized, "A password is needed", "these pages need the password in http.password, and any user name will do"}
}

func dispatchersOnly(handle handler) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		if !visitorOf(r).Dispatches() {
			return statusError{
				http.StatusForbidden, "Only a dispatcher may do that",
				"nothing was changed. Sign in as a dispatcher; `fuelplan user add NAME --role dispatcher` adds one",
			}
		}
		return handle(w, r)
	}
}

// samePassword compares digests, so that its time tells neither the password's letters nor its length.
func samePassword(given, want string) bool {
	a, b := sha256.Sum256([]byte(given)), sha256.Sum256([]byte(want))
	return subtle.ConstantTimeCompare(a[:], b[:]) == 1
}

// isLoopbackName stops a foreign web site from reading the pages through the
// dispatcher's browser by pointing its own name at 127.0.0.1.
func isLoopbackName(hostAndPort string) bool {
	host := strings.TrimSuffix((&url.URL{Host: hostAndPort}).Hostname(), ".")
	address, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && address.IsLoopback()
}
